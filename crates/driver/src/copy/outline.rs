//! Finds the parts of a source file that its declarations do not depend on.
//!
//! It goes into modules, impls, traits, bodies and the right sides of `macro_rules`. It stays out
//! of all that a macro gets to read: the arguments of a call, and an item under an unknown attribute.

use std::ops::Range;

use super::Imports;
use super::attributes::{Attributes, is_among};
use super::tokens::Tokens;

/// Each level takes some stack.
const MAX_DEPTH: u32 = 64;
/// The derives that nest one level deeper for each field, and how many fields are quick to print.
const DEEP_DERIVES: [(&str, usize); 3] = [("Ord", 16), ("PartialOrd", 16), ("PartialEq", 48)];
const ITEM_WORDS: &str = "enum extern impl macro_rules mod static struct trait type use";
/// Macros of `std` and of the contracts crate that declare nothing.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne body_invariant body_variant cfg concat \
    debug_assert debug_assert_eq debug_assert_ne eprint eprintln format format_args formula ghost \
    matches panic print println proof_assert prusti_assert prusti_assume stringify todo \
    unimplemented unreachable vec write writeln";
const WORDS_BEFORE_OPERAND: &str =
    "become break const if in match move mut return static use while yield";

/// All ranges are of tokens.
pub(super) struct Outline<'t> {
    pub tokens: Tokens<'t>,
    pub bodies: Vec<Body>,
    pub wide_types: Vec<WideType>,
}

/// The body of a function, or the value of a constant or static.
pub(super) struct Body {
    /// Its code, which is all but the items in it.
    pub code: Vec<Range<usize>>,
    /// Whether it has no braces of its own, so that something must take its place.
    pub is_bare: bool,
    pub attributes: Attributes,
    /// Whether it is that of a function which is written out, and has no items inside.
    pub is_plain_function: bool,
    /// The whole item, with its attributes.
    pub item: Range<usize>,
}

/// A type with so many fields that its derived comparisons are slow to print.
pub(super) struct WideType {
    pub fields: Vec<Range<usize>>,
    pub deep_derives: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Macros {
    None,
    Plain,
    Unknown,
}

impl<'t> Outline<'t> {
    pub fn of(text: &'t str, imports: Imports) -> Option<Outline<'t>> {
        let tokens = Tokens::of(text)?;
        let mut scan =
            Scan { tokens: &tokens, imports, bodies: Vec::new(), wide_types: Vec::new() };
        scan.items(tokens.all(), Within { depth: 0, is_macro: false });
        let Scan { bodies, wide_types, .. } = scan;
        Some(Outline { tokens, bodies, wide_types })
    }

    /// Which macros the item calls, going by their names.
    pub fn macros_in(&self, body: &Body) -> Macros {
        let tokens = &self.tokens;
        let is_call = |&name: &usize| {
            tokens.at(name + 1) == "!"
                && matches!(tokens.at(name + 2), "(" | "[" | "{")
                && tokens.is_word(name)
                && !is_among(WORDS_BEFORE_OPERAND, tokens.at(name))
        };
        let kind = |name| match is_among(PLAIN_MACROS, tokens.at(name)) {
            true => Macros::Plain,
            false => Macros::Unknown,
        };
        body.item.clone().filter(is_call).map(kind).max().unwrap_or(Macros::None)
    }
}

#[derive(Clone, Copy)]
struct Within {
    depth: u32,
    is_macro: bool,
}

struct Scan<'s, 't> {
    tokens: &'s Tokens<'t>,
    imports: Imports,
    bodies: Vec<Body>,
    wide_types: Vec<WideType>,
}

impl Scan<'_, '_> {
    /// Scans the items or statements in `range`, and returns where the items are.
    fn items(&mut self, range: Range<usize>, within: Within) -> Vec<Range<usize>> {
        let (tokens, mut at, mut found) = (self.tokens, range.start, Vec::new());
        let within = Within { depth: within.depth + 1, ..within };
        while at < range.end && within.depth < MAX_DEPTH {
            let (attributes, head) = Attributes::read(tokens, at, self.imports);
            let is_read = attributes.has_unknown;
            if let Some(end) = self.item(at, attributes, head..range.end, within) {
                found.push(at..end);
                at = end;
            } else if within.is_macro
                && [tokens.at(head), tokens.at(head + 1)] == ["$", "("]
                && !is_read
            {
                self.items(tokens.inside(head + 1), within);
                at = tokens.next(head + 1) + 1;
            } else {
                let end = tokens
                    .outermost(head..range.end)
                    .find(|&it| matches!(tokens.at(it), ";" | "{"));
                at = end.map_or(range.end, |end| tokens.next(end));
            }
        }
        found
    }

    /// If `rest` starts with an item, scans it and returns its end. Its attributes begin at `start`.
    fn item(
        &mut self,
        start: usize,
        attributes: Attributes,
        rest: Range<usize>,
        within: Within,
    ) -> Option<usize> {
        let tokens = self.tokens;
        let keyword = self.keyword(rest.clone())?;
        let rest = keyword + 1..rest.end;
        let last = match tokens.at(keyword) {
            "const" | "static" | "type" | "use" => {
                tokens.outermost(rest.clone()).find(|&it| tokens.at(it) == ";")?
            }
            _ => {
                self.outside_angles(rest.clone()).find(|&it| matches!(tokens.at(it), ";" | "{"))?
            }
        };
        let item = start..tokens.next(last);
        let end = item.end;
        if attributes.has_unknown {
            return Some(end);
        }
        match (tokens.at(keyword), tokens.at(last)) {
            ("fn", "{") if self.ends_header(keyword, last) => {
                self.body(item, attributes, last, false, within)
            }
            ("const" | "static", _) => {
                let equals = self.outside_angles(keyword..last).find(|&it| tokens.at(it) == "=");
                match equals.map(|equals| equals + 1) {
                    Some(open) if tokens.at(open) == "{" && tokens.next(open) == last => {
                        self.body(item, attributes, open, true, within)
                    }
                    Some(value) if !self.has_items(value..last) => {
                        let code = std::iter::once(value..last).collect();
                        self.bodies.push(Body {
                            code,
                            is_bare: true,
                            attributes,
                            is_plain_function: false,
                            item,
                        })
                    }
                    _ => {}
                }
            }
            ("impl" | "mod" | "trait", "{") if self.ends_header(keyword, last) => {
                self.items(tokens.inside(last), within);
            }
            ("macro_rules", "{") => {
                for right in
                    tokens.outermost(tokens.inside(last)).filter(|&it| tokens.at(it - 1) == ">")
                {
                    self.items(tokens.inside(right), Within { is_macro: true, ..within });
                }
            }
            (kind @ ("struct" | "enum"), _) if kind == "struct" || !within.is_macro => {
                self.wide_types.extend(self.wide_type(&attributes, keyword, last))
            }
            _ => {}
        }
        Some(end)
    }

    /// The word that says what kind of item starts here.
    fn keyword(&self, rest: Range<usize>) -> Option<usize> {
        let (tokens, mut at) = (self.tokens, rest.start);
        while at < rest.end {
            let is_named = tokens.is_word(at + 1) || tokens.at(at + 1) == "$";
            at = match (tokens.at(at), tokens.at(at + 1)) {
                ("pub", "(") => tokens.next(at + 1),
                ("extern", abi) if abi.ends_with('"') && tokens.at(at + 2) == "fn" => at + 2,
                ("const" | "extern", "fn") | ("const", "async" | "extern" | "unsafe") => at + 1,
                ("pub" | "async" | "unsafe", _) => at + 1,
                // `$visibility`
                ("$", _) if at == rest.start && tokens.is_word(at + 1) => at + 2,
                ("const" | "enum" | "fn" | "mod" | "static" | "struct" | "trait" | "type", _)
                    if is_named =>
                {
                    return Some(at);
                }
                ("union", _)
                    if matches!(tokens.at(at + 2), "{" | "<") && tokens.is_word(at + 1) =>
                {
                    return Some(at);
                }
                ("extern" | "impl" | "use", _) | ("macro_rules", "!") => return Some(at),
                _ => return None,
            };
        }
        None
    }

    /// The outermost tokens that are not between `<` and `>`. It stops at a brace that cannot be a
    /// generic argument, since the angles were then no brackets.
    fn outside_angles(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let (tokens, mut depth) = (self.tokens, 0_usize);
        let step = move |token: usize| {
            match tokens.at(token) {
                "<" => depth += 1,
                ">" if tokens.at(token - 1) != "-" => depth = depth.checked_sub(1)?,
                "{" if depth > 0 && !matches!(tokens.at(token - 1), "<" | "," | "=") => {
                    return None;
                }
                ";" if depth > 0 => return None,
                _ => {}
            }
            Some((depth == 0).then_some(token))
        };
        tokens.outermost(range).map_while(step).flatten()
    }

    /// Whether the brace `open` surely belongs to the item of `keyword`. It does not in
    /// `fn f() -> unit! {}`, and may not in `fn f() $body struct S {}`.
    fn ends_header(&self, keyword: usize, open: usize) -> bool {
        let tokens = self.tokens;
        let may_be_a_body = |token: usize| {
            let is_expected =
                is_among("& + , : dyn fn for impl mod mut trait where", tokens.at(token - 1))
                    || [tokens.at(token - 2), tokens.at(token - 1)] == ["-", ">"];
            tokens.at(token) == "$" && !is_expected
        };
        let is_argument = tokens.at(open - 1) == "!" && tokens.is_word(open - 2);
        // `impl<T> $name<T> {`: what follows the generics of an impl is a type.
        let skipped =
            usize::from(tokens.at(keyword) == "impl" && tokens.at(keyword + 1) == "<") * 2;
        let mut header = self.outside_angles(keyword + 1..open).skip(skipped);
        !is_argument && !header.any(|token| token >= 2 && may_be_a_body(token))
    }

    fn body(
        &mut self,
        item: Range<usize>,
        attributes: Attributes,
        open: usize,
        is_constant: bool,
        within: Within,
    ) {
        let code = self.code(self.tokens.inside(open), within);
        if !code.iter().any(|part| self.has_items(part.clone())) {
            let is_plain_function = !is_constant && !within.is_macro && code.len() == 1;
            self.bodies.push(Body { code, is_bare: false, attributes, is_plain_function, item });
        }
    }

    /// The inside of a block without its items, and without the braces of the blocks that hold one.
    fn code(&mut self, inside: Range<usize>, within: Within) -> Vec<Range<usize>> {
        let items = self.items(inside.clone(), within);
        let starts = [inside.start].into_iter().chain(items.iter().map(|item| item.end));
        let ends = items.iter().map(|item| item.start).chain([inside.end]);
        let mut code = Vec::new();
        for (mut start, end) in starts.zip(ends) {
            for open in self.plain_blocks(start..end) {
                if within.depth < MAX_DEPTH && self.has_items(self.tokens.inside(open)) {
                    code.push(start..open);
                    code.extend(self.code(
                        self.tokens.inside(open),
                        Within { depth: within.depth + 1, ..within },
                    ));
                    start = self.tokens.next(open);
                }
            }
            code.push(start..end);
        }
        code
    }

    /// The outermost braces that are surely compiled, and are no part of a closure, a constant or a
    /// macro's call. Those would be in the paths of the items inside.
    fn plain_blocks(&self, statements: Range<usize>) -> Vec<usize> {
        let (tokens, mut is_plain, mut blocks) = (self.tokens, true, Vec::new());
        let ends_operand = |token: usize| {
            matches!(tokens.at(token), ")" | "]")
                || tokens.at(token).starts_with(|c: char| c.is_ascii_digit())
                || tokens.is_word(token) && !is_among(WORDS_BEFORE_OPERAND, tokens.at(token))
        };
        for token in tokens.outermost(statements) {
            match (tokens.at(token - 1), tokens.at(token)) {
                (_, ";") => is_plain = true,
                (_, "#" | "$" | "async" | "gen") => is_plain = false,
                ("|", "|") if tokens.is_joint(token - 1) => {}
                (_, "|") => is_plain &= ends_operand(token - 1),
                ("!" | "<" | "," | "const", "{") => {}
                (_, "{") if is_plain => blocks.push(token),
                _ => {}
            }
        }
        blocks
    }

    /// Whether code has an item at any depth, or an inner attribute, which is about the item around it.
    fn has_items(&self, mut code: Range<usize>) -> bool {
        let tokens = self.tokens;
        code.any(|token| match tokens.at(token) {
            "#" => tokens.at(token + 1) == "!",
            "const" => tokens.at(token + 2) == ":",
            "fn" => tokens.is_word(token + 1),
            word => tokens.is_word(token) && is_among(ITEM_WORDS, word),
        })
    }

    fn wide_type(&self, attributes: &Attributes, keyword: usize, last: usize) -> Option<WideType> {
        let tokens = self.tokens;
        let is_list = |&token: &usize| matches!(tokens.at(token), "(" | "{");
        let lists: Vec<usize> = match (tokens.at(keyword), tokens.at(last)) {
            ("enum", "{") => {
                // Not the brackets of a discriminant.
                let variants = tokens.split_at_commas(tokens.inside(last)).into_iter();
                variants
                    .map(|it| Attributes::read(tokens, it.start, self.imports).1 + 1)
                    .filter(is_list)
                    .collect()
            }
            (_, "{") => vec![last],
            _ => self.outside_angles(keyword..last).find(is_list).into_iter().collect(),
        };
        let width = |&list: &usize| match tokens
            .inside(list)
            .any(|it| [tokens.at(it), tokens.at(it + 1)] == ["$", "("])
        {
            true => usize::MAX,
            false => tokens.split_at_commas(tokens.inside(list)).len(),
        };
        let width = lists.iter().map(width).max()?;
        let is_deep = |name| DEEP_DERIVES.iter().any(|&(deep, most)| deep == name && width > most);
        let derived = attributes.derived.iter().filter(|(name, _)| is_deep(tokens.at(*name)));
        let with_comma =
            |path: &Range<usize>| path.start..path.end + usize::from(tokens.at(path.end) == ",");
        let deep_derives: Vec<_> = derived.map(|(_, path)| with_comma(path)).collect();
        // A derive puts a bound on a field of the type `T::Item`, and another crate's on any.
        let header: Vec<&str> = (keyword..lists[0]).map(|token| tokens.at(token)).collect();
        let may_be_bounded =
            |token| match [tokens.at(token), tokens.at(token + 1), tokens.at(token + 2)] {
                [first, ":", ":"] => {
                    first == ">" || tokens.is_word(token) && header.contains(&first)
                }
                [sign, ..] => matches!(sign, "!" | "$"),
            };
        let name = keyword + 1 + usize::from(tokens.at(keyword + 1) == "$");
        let has_bounded_fields = !matches!(tokens.at(name + 1), "(" | "{")
            && (self.imports.others
                || lists.iter().any(|&list| tokens.inside(list).any(may_be_bounded)));
        let fields = lists.iter().map(|&list| tokens.inside(list)).collect();
        (!deep_derives.is_empty() && !has_bounded_fields)
            .then_some(WideType { fields, deep_derives })
    }
}
