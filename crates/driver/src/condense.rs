//! Shrinks the compiler's text to what its reader needs: no indentation, no unused fields, and a
//! mark before each definition.

/// Starts the header line of each definition in condensed text.
pub const SECTION: char = '\x0c';

fn is_unused(label: &str) -> bool {
    matches!(
        label,
        "temp_scope_id"
            | "hir_id"
            | "hir_ref_id"
            | "user_ty"
            | "extra"
            | "ty_span"
            | "fn_span"
            | "vis_span"
            | "colon_span"
            | "where_clause_span"
            | "remainder_scope"
            | "init_scope"
            | "infer_args"
            | "has_delayed_lints"
            | "has_where_clause_predicates"
            | "lifetime_elision_allowed"
            | "pure_wrt_drop"
            | "adt_def"
            | "alloc_id"
            | "inject_use_span"
            | "from_hir_call"
            | "is_primary"
            | "is_shorthand"
            | "span_ext"
            | "tokens"
    )
}

/// Condenses `-Zunpretty=thir-flat` text.
pub fn condense_thir(text: &str) -> String {
    let mut out = String::with_capacity(text.len() / 4);
    let mut rest = text;
    let mut in_scope = false;
    while let Some(line) = next_line(&mut rest) {
        match line {
            "            kind: Scope {" => in_scope = true,
            "        }," => in_scope = false,
            _ if line.starts_with("DefId(") => out.push(SECTION),
            _ => {}
        }
        // A scope repeats the type and the span of its contents.
        keep(line, &mut rest, &mut out, |label| in_scope && matches!(label, "ty" | "span"));
    }
    out
}

/// Condenses `-Zunpretty=hir-tree` text to the declaration of each item, without its bodies.
pub fn condense_hir(text: &str) -> String {
    /// Only the spans of constants, items and signatures are read. The last two are indented less.
    const BELOW_SIGNATURE: &str = "                            ";
    let next_owner = memchr::memmem::Finder::new("\nDefId(");
    let mut out = String::new();
    let (mut rest, mut in_constant) = (text, false);
    while let Some(header) = next_line(&mut rest) {
        if let Some(owner) = header.strip_suffix(" => OwnerNodes {") {
            out.push(SECTION);
            out.extend([owner, ":\n"]);
            while !rest.starts_with("    parents: ")
                && let Some(line) = next_line(&mut rest)
            {
                in_constant |= line.ends_with("AnonConst {");
                keep(line, &mut rest, &mut out, |label| {
                    label == "span" && line.starts_with(BELOW_SIGNATURE) && !in_constant
                });
                in_constant &= !unindented(line).starts_with("span: ");
            }
            rest = next_owner.find(rest.as_bytes()).map_or("", |at| &rest[at + 1..]);
        }
    }
    out
}

/// Adds the line to `out`, or else drops it together with the rest of the value that it opens.
fn keep(line: &str, rest: &mut &str, out: &mut String, unused_here: impl Fn(&str) -> bool) {
    let content = unindented(line);
    let unwanted = |label| is_unused(label) || unused_here(label);
    let label = content.bytes().position(|byte| !matches!(byte, b'a'..=b'z' | b'_'));
    if !label.is_some_and(|end| content[end..].starts_with(": ") && unwanted(&content[..end])) {
        match content.strip_prefix("span: ").and_then(|_| content.rsplit_once(" (#")) {
            // The number of a macro's expansion depends on all the expansions before it.
            Some((place, context)) if context != "0)," => out.extend([place, " (#1),\n"]),
            _ => out.extend([content, "\n"]),
        }
    } else if content.ends_with(['(', '[', '{']) {
        let depth = |line: &str| line.len() - unindented(line).len();
        while next_line(rest).is_some_and(|inner| depth(inner) > depth(line)) {}
    }
}

fn next_line<'t>(rest: &mut &'t str) -> Option<&'t str> {
    let end = memchr::memchr(b'\n', rest.as_bytes())?;
    let line = &rest[..end];
    *rest = &rest[end + 1..];
    Some(line)
}

fn unindented(line: &str) -> &str {
    let mut rest = line;
    while let Some(shorter) = rest.strip_prefix("                ") {
        rest = shorter;
    }
    rest.trim_ascii_start()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unused_field_goes_with_all_its_lines() {
        let text = "DefId(f):\nA {\n    user_ty: Some(\n        ty: u8,\n    ),\n    ty: u8,\n}\n";
        assert_eq!(condense_thir(text), "\x0cDefId(f):\nA {\nty: u8,\n}\n");
    }
}
