//! Whether a crate can tell a copy from its source, or notice that its code has moved.
//!
//! No procedural macro but ours runs, so each name that the compiler resolves is a token in a file
//! of the crate or of a crate that it links to. Macros can pass a name on and imports can rename
//! it, so the token counts wherever it stands.

use std::fs;

use memchr::memmem;

use super::Sources;
use super::attributes::is_among;
use super::tokens::Tokens;

/// Features that add no kind of item, and no way to make a name or to look at the source.
const PLAIN_FEATURES: &str = "box_patterns doc_auto_cfg doc_cfg never_type proc_macro_hygiene \
    register_tool stmt_expr_attributes test";
/// With this feature, a dependency's `macro_rules` can make any name.
const MAKES_NAMES: &str = "macro_metavar_expr_concat";
const QUOTES: &str = "include_bytes include_str";
/// `caller` is that of `Location`, which constants can call.
const PLACES: &str = "caller caller_location column dbg line";

impl Sources<'_> {
    /// Whether its items cannot depend on the text of its bodies.
    pub(super) fn can_be_copied(&self) -> bool {
        // `include!` can take its path from a quoted file.
        let may_be_told_apart = self.may_name(MAKES_NAMES)
            || self.any_file(may_expand_to_export)
            || self.may_quote_files() && self.may_name("include");
        has_plain_features(&self.files[0].content) && !may_be_told_apart
    }

    /// Whether it may hold a file as data, which may be one of its source files.
    pub(super) fn may_quote_files(&self) -> bool {
        self.may_name(QUOTES)
    }

    /// Whether a value or a type may depend on a line or a column.
    pub(super) fn may_observe_places(&self) -> bool {
        self.may_name(PLACES)
    }

    fn may_name(&self, names: &str) -> bool {
        self.any_file(|content| has_name(content, names))
    }

    fn any_file(&self, test: impl Fn(&[u8]) -> bool) -> bool {
        let is_in_linked = |path| fs::read(path).map_or(true, |content| test(&content));
        self.files.iter().any(|file| test(&file.content)) || self.linked.iter().any(is_in_linked)
    }
}

fn tokens_of(content: &[u8]) -> Option<Tokens<'_>> {
    Tokens::of(str::from_utf8(content).ok()?)
}

fn has_name(content: &[u8], names: &str) -> bool {
    if !names.split(' ').any(|name| memmem::find(content, name.as_bytes()).is_some()) {
        return false;
    }
    let Some(tokens) = tokens_of(content) else { return true };
    // The crate's own documentation goes into no tree, and no macro reads the top of a file.
    let is_documentation =
        |&hash: &usize| tokens.are_at(hash, &["#", "!", "[", "doc", "=", "include_str"]);
    let documentation: Vec<_> = tokens
        .outermost(tokens.all())
        .filter(is_documentation)
        .map(|it| it..tokens.next(it + 2))
        .collect();
    let mut named = tokens.all().filter(|&token| is_among(names, tokens.name(token)));
    named.any(|token| !documentation.iter().any(|attribute| attribute.contains(&token)))
}

/// Whether a macro may make an exported one, which reaches out of the body that calls it.
fn may_expand_to_export(content: &[u8]) -> bool {
    if memmem::find(content, b"macro_export").is_none() {
        return false;
    }
    let Some(tokens) = tokens_of(content) else { return true };
    let group_after =
        |bang: usize| [bang + 1, bang + 2].into_iter().find(|&it| tokens.opens_group(it));
    let bangs = tokens.all().filter(|&token| tokens.at(token) == "!");
    let mut inside = bangs.filter_map(group_after).flat_map(|open| tokens.inside(open));
    inside.any(|token| tokens.name(token) == "macro_export")
}

fn has_plain_features(root: &[u8]) -> bool {
    if memmem::find(root, b"feature").is_none() {
        return true;
    }
    let Some(tokens) = tokens_of(root) else { return false };
    let is_list = |&word: &usize| tokens.name(word) == "feature" && tokens.opens_group(word + 1);
    let mut listed = tokens.all().filter(is_list).flat_map(|word| tokens.inside(word + 1));
    listed.all(|token| tokens.at(token) == "," || is_among(PLAIN_FEATURES, tokens.at(token)))
}
