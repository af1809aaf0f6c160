//! Finds the parts of a source file that its declarations do not depend on.
//!
//! It goes into modules, impls, traits and bodies. It stays out of all that a macro gets to read or
//! to arrange: a call, a definition, and an item under an unknown attribute.

use std::ops::Range;

use rustc_hash::FxHashSet;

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
    /// The tokens that start an item, follow its attributes or end a list of items. No macro sees the
    /// gap before one.
    pub seams: FxHashSet<usize>,
}

/// The body of a function, or the value of a constant or static.
pub(super) struct Body {
    /// Its code, which is all but the items in it.
    pub code: Vec<Range<usize>>,
    /// Whether it has no braces of its own, so that something must take its place.
    pub is_bare: bool,
    pub attributes: Attributes,
    /// Whether it is that of a function which has no items inside.
    pub is_plain_function: bool,
    /// The whole item, with its attributes.
    pub item: Range<usize>,
}

/// A type with so many fields that its derived comparisons are slow to print.
pub(super) struct WideType {
    pub fields: Vec<Range<usize>>,
    pub deep_derives: Vec<Range<usize>>,
}

impl<'t> Outline<'t> {
    pub fn of(text: &'t str, imports: Imports) -> Option<Outline<'t>> {
        let tokens = Tokens::of(text)?;
        let mut scan = Scan {
            tokens: &tokens,
            imports,
            bodies: Vec::new(),
            wide_types: Vec::new(),
            seams: FxHashSet::default(),
        };
        scan.items(tokens.all(), 0);
        let Scan { bodies, wide_types, seams, .. } = scan;
        Some(Outline { tokens, bodies, wide_types, seams })
    }

    /// A guess from the names of the macros that it calls, on which only speed depends.
    pub fn may_hide_items(&self, body: &Body) -> bool {
        let tokens = &self.tokens;
        body.item
            .clone()
            .any(|it| calls_macro(tokens, it) && !is_among(PLAIN_MACROS, tokens.at(it)))
    }
}

fn calls_macro(tokens: &Tokens, name: usize) -> bool {
    tokens.at(name + 1) == "!"
        && tokens.opens_group(name + 2)
        && tokens.is_word(name)
        && !is_among(WORDS_BEFORE_OPERAND, tokens.at(name))
}

struct Scan<'s, 't> {
    tokens: &'s Tokens<'t>,
    imports: Imports,
    bodies: Vec<Body>,
    wide_types: Vec<WideType>,
    seams: FxHashSet<usize>,
}

impl Scan<'_, '_> {
    /// Scans the items or statements in `range`, and returns where the items are.
    fn items(&mut self, range: Range<usize>, depth: u32) -> Vec<Range<usize>> {
        let (tokens, mut at, mut found) = (self.tokens, range.start, Vec::new());
        self.seams.insert(range.end);
        while at < range.end && depth < MAX_DEPTH {
            let (attributes, head) = Attributes::read(tokens, at, self.imports);
            self.seams.extend([at, head]);
            self.seams.extend(attributes.annotations.iter().map(|annotation| annotation.end));
            if let Some(end) = self.item(at, attributes, head..range.end, depth + 1) {
                found.push(at..end);
                at = end;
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
        depth: u32,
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
            ("fn", "{") if self.ends_header(last) => {
                self.body(item, attributes, last, false, depth)
            }
            ("const" | "static", _) => {
                let equals = self.outside_angles(keyword..last).find(|&it| tokens.at(it) == "=");
                match equals.map(|equals| equals + 1) {
                    Some(open) if tokens.at(open) == "{" && tokens.next(open) == last => {
                        self.body(item, attributes, open, true, depth)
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
            ("impl" | "mod" | "trait", "{") if self.ends_header(last) => {
                self.items(tokens.inside(last), depth);
            }
            ("struct" | "enum", _) if self.ends_header(last) => {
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
            let is_named = tokens.is_word(at + 1);
            at = match (tokens.at(at), tokens.at(at + 1)) {
                ("pub", "(") => tokens.next(at + 1),
                ("extern", abi) if abi.ends_with('"') && tokens.at(at + 2) == "fn" => at + 2,
                ("const" | "extern", "fn") | ("const", "async" | "extern" | "unsafe") => at + 1,
                ("pub" | "async" | "unsafe", _) => at + 1,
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

    /// Whether the brace `open` surely belongs to its item. It does not in `fn f() -> unit! {}`.
    fn ends_header(&self, open: usize) -> bool {
        !(self.tokens.at(open - 1) == "!" && self.tokens.is_word(open - 2))
    }

    fn body(
        &mut self,
        item: Range<usize>,
        attributes: Attributes,
        open: usize,
        is_constant: bool,
        depth: u32,
    ) {
        let (tokens, inside) = (self.tokens, self.tokens.inside(open));
        let items = self.items(inside.clone(), depth);
        let starts = [inside.start].into_iter().chain(items.iter().map(|item| item.end));
        let ends = items.iter().map(|item| item.start).chain([inside.end]);
        let code: Vec<_> = starts.zip(ends).map(|(start, end)| start..end).collect();
        // A macro in the code may declare what a macro in the items uses. Then the copy could gain
        // an item for the one that it loses, and counting them would not tell.
        let may_expand = |parts: &[Range<usize>]| {
            parts
                .iter()
                .cloned()
                .flatten()
                .any(|it| tokens.at(it) == "#" || calls_macro(tokens, it))
        };
        let is_entangled = may_expand(&items) && may_expand(&code);
        if !is_entangled && !code.iter().any(|part| self.has_items(part.clone())) {
            let is_plain_function = !is_constant && items.is_empty();
            self.bodies.push(Body { code, is_bare: false, attributes, is_plain_function, item });
        }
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
            _ => {
                let mut header =
                    self.outside_angles(keyword..last).take_while(|&it| tokens.at(it) != "where");
                header.find(is_list).into_iter().collect()
            }
        };
        let width = |&list: &usize| tokens.split_at_commas(tokens.inside(list)).len();
        let width = lists.iter().map(width).max()?;
        let is_deep = |name| DEEP_DERIVES.iter().any(|&(deep, most)| deep == name && width > most);
        let derived = attributes.derived.iter().filter(|(name, _)| is_deep(tokens.at(*name)));
        let with_comma =
            |path: &Range<usize>| path.start..path.end + usize::from(tokens.at(path.end) == ",");
        let deep_derives: Vec<_> = derived.map(|(_, path)| with_comma(path)).collect();
        // A derive puts a bound on a field of the type `T::Item`.
        let may_be_bounded = |token| tokens.are_at(token, &[":", ":"]) || tokens.at(token) == "!";
        let has_bounded_fields = tokens.at(keyword + 2) == "<"
            && lists.iter().any(|&list| tokens.inside(list).any(may_be_bounded));
        let fields = lists.iter().map(|&list| tokens.inside(list)).collect();
        (!deep_derives.is_empty() && !has_bounded_fields)
            .then_some(WideType { fields, deep_derives })
    }
}
