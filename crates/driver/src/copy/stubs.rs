//! Prints the bodies of some functions from a copy in which the others have `loop {}` for a body.
//!
//! All else is printed too: constants, `const fn`s, what macros generate. It must come out the same
//! each time, and each function must keep its type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Sources;
use super::attributes::BLANK_CLAUSE;
use super::numbers::Numbers;
use super::outline::{Body, Outline};
use super::text::{Section, sections};
use super::tokens::Position;

/// Whether a function and its closures get new trees, or keep those that they have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Printed,
    Kept,
}

pub(super) struct Function<'a> {
    /// The position of its file, and its own among the plain functions there.
    pub file: usize,
    pub index: usize,
    pub body: &'a Body,
    paths: Vec<&'a str>,
}

pub(super) struct Stubs<'a> {
    sources: &'a Sources<'a>,
    outlines: &'a [Option<Outline<'a>>],
    numbers: Numbers<'a>,
    /// Those that can be stubs, in the order of the source.
    pub functions: Vec<Function<'a>>,
    /// Those on whose body other code can depend.
    pub entangled: Vec<Function<'a>>,
}

pub(super) struct Printed<'a> {
    pub thir: String,
    fates: FxHashMap<&'a str, Fate>,
}

impl<'a> Stubs<'a> {
    /// `items` are those of the sources.
    pub fn new(
        sources: &'a Sources,
        outlines: &'a [Option<Outline>],
        items: &'a str,
    ) -> Option<Stubs<'a>> {
        // `file!()` would name the copy of an absolute root.
        if !sources.has_relative_root() || sources.may_quote_files() {
            return None;
        }
        let numbers = Numbers::of(items)?;
        let mut declared = functions_by_end(&numbers.items);
        let (mut functions, mut entangled) = (Vec::new(), Vec::new());
        for (file, outline) in
            outlines.iter().enumerate().filter_map(|(file, it)| Some((file, it.as_ref()?)))
        {
            for (index, body) in outline.plain_functions().enumerate() {
                let (line, column) = outline.tokens.position(body.item.end - 1);
                let function = |paths| Function { file, index, body, paths };
                match declared.remove(&(sources.files[file].name.as_str(), (line, column + 1))) {
                    Some(Some(paths)) => functions.push(function(paths)),
                    Some(None) => entangled.push(function(Vec::new())),
                    None => {}
                }
            }
        }
        Some(Stubs { sources, outlines, numbers, functions, entangled })
    }

    /// `None` if the copy does not compile, or has other items than the source.
    pub fn print(&self, mut fate_of: impl FnMut(&Function) -> Fate) -> Option<Printed<'a>> {
        let (mut blanks, mut fates) = (vec![Vec::new(); self.outlines.len()], FxHashMap::default());
        for function in &self.functions {
            let (fate, Body { code, attributes, .. }) = (fate_of(function), function.body);
            if fate == Fate::Kept {
                blanks[function.file].extend(code.iter().map(|it| (it.clone(), "loop{}")));
                blanks[function.file]
                    .extend(attributes.clauses.iter().map(|it| (it.clone(), BLANK_CLAUSE)));
            }
            fates.extend(function.paths.iter().map(|&path| (path, fate)));
        }
        let copy = |(outline, blanks): (&Option<Outline>, _)| {
            Some(outline.as_ref()?.tokens.blanked(blanks))
        };
        let bodies =
            self.sources.print_bodies(self.outlines.iter().zip(blanks).map(copy).collect())?;
        Some(Printed { thir: self.numbers.for_bodies(&bodies)?, fates })
    }
}

impl Printed<'_> {
    /// With the bodies of `last` in place of the stubs. `None` if the two differ where they should not.
    pub fn merged_with(self, last: &str) -> Option<String> {
        let mut out = String::with_capacity(last.len() + (1 << 16));
        let (last, printed) = (sections(last)?, sections(&self.thir)?);
        let is_of_one_item =
            |first: &Section, second: &Section| first.id.item() == second.id.item();
        let mut last = last.chunk_by(is_of_one_item);
        for now in printed.chunk_by(is_of_one_item) {
            let before = last.next()?;
            let signature = |bodies: &[Section<'_>]| {
                bodies
                    .iter()
                    .find(|body| !body.id.is_anonymous())
                    .and_then(|it| it.signature())
                    .map(str::to_owned)
            };
            let fate = self.fates.get(now[0].id.item());
            let fits = match fate {
                Some(_) => {
                    before[0].id.item() == now[0].id.item() && signature(before) == signature(now)
                }
                None => before.iter().map(|it| it.text).eq(now.iter().map(|it| it.text)),
            };
            if !fits {
                return None;
            }
            out.extend(
                if fate == Some(&Fate::Kept) { before } else { now }.iter().map(|it| it.text),
            );
        }
        last.next().is_none().then_some(out)
    }
}

/// The paths of the functions that end at each place; a file can be a module twice. `None` if other
/// code can depend on the body of one: it runs at compile time, decides a type or declares items.
fn functions_by_end<'t>(
    items: &[Section<'t>],
) -> FxHashMap<(&'t str, Position), Option<Vec<&'t str>>> {
    let parents: FxHashSet<&str> = items.iter().map(|item| item.id.item_above()).collect();
    let is_const_holder = |item: &&Section| {
        matches!(item.kind(), "Impl" | "Trait")
            && item.text.lines().any(|line| matches!(line, "constness: Const," | "Const,"))
    };
    let const_holders: FxHashSet<&str> =
        items.iter().filter(is_const_holder).map(|it| it.id.path).collect();
    let mut functions = FxHashMap::default();
    for item in items.iter().filter(|item| item.is_function()) {
        let Some(extent) = item.extent() else { continue };
        let stands_alone = item.text.contains("\nconstness: NotConst,\nasyncness: NotAsync,")
            && !item.text.contains("OpaqueDef")
            && !parents.contains(item.id.path)
            && !const_holders.contains(item.id.parent());
        let paths = functions.entry((extent.file, extent.end)).or_insert_with(|| Some(Vec::new()));
        match paths {
            Some(paths) if stands_alone => paths.push(item.id.path),
            _ => *paths = None,
        }
    }
    functions
}
