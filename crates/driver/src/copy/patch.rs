//! After an edit inside functions, prints those alone and keeps the rest of the last trees.
//!
//! In the copy that is printed, each function whose tree is kept has `loop {}` for a body. All
//! else is printed again: constants, `const fn`s, what macros generate. It must come out as it
//! was, and each function must keep its type, or the whole crate is printed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{BLANK_CLAUSE, is_among};
use super::edits::{Change, Edits};
use super::numbers::{Numbers, link_constants};
use super::outline::{Macros, Outline};
use super::text::{Section, Span, label_length, sections};
use super::tokens::{Position, Tokens};
use super::{File, Sources, Trees};

/// What becomes of the last tree of a function, and of those of the closures in it.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Replaced,
}

impl Sources<'_> {
    /// The trees of these sources, given those of `earlier` ones. The compiler has accepted both.
    pub fn patched(&self, earlier: &[File], trees: Trees) -> Option<Trees> {
        let outlines = self.outlines();
        let can_be_patched = trees.is_renumbered
            && self.files.iter().map(|it| &it.name).eq(earlier.iter().map(|it| &it.name))
            && !outlines.iter().flatten().any(|outline| may_quote_source(&outline.tokens));
        if !can_be_patched {
            return None;
        }
        let edits =
            |(index, before): (usize, &File)| match before.content == self.files[index].content {
                true => Some(Edits::default()),
                false => Edits::between(&before.outline(self.imports)?, outlines[index].as_ref()?),
            };
        let edits: Vec<Edits> = earlier.iter().enumerate().map(edits).collect::<Option<_>>()?;
        let names = self.files.iter().map(|file| file.name.as_str());
        let moves: FxHashMap<&str, &Edits> =
            names.zip(&edits).filter(|it| it.1.moves_something()).collect();
        let hir = with_spans_moved(trees.hir, &moves);
        let numbers = Numbers::of(&hir)?;
        let (copies, fates) = self.plan(&outlines, &edits, &numbers.items)?;
        let printed = self.print_bodies(copies)?;
        if printed.item_count != Some(numbers.items.len()) {
            return None;
        }
        let last = with_spans_moved(trees.thir, &moves);
        let thir = merged(&last, &numbers.for_bodies(&printed.text)?, &fates)?;
        let hir = link_constants(&hir, &thir).filter(|linked| *linked == hir)?;
        Some(Trees { thir, hir, is_renumbered: true })
    }

    /// The text of each file in the copy, and the fate of each function by its path.
    #[expect(clippy::type_complexity)]
    fn plan<'t>(
        &self,
        outlines: &[Option<Outline>],
        edits: &[Edits],
        items: &[Section<'t>],
    ) -> Option<(Vec<Option<String>>, FxHashMap<&'t str, Fate>)> {
        let functions = functions_by_end(items);
        let asks_for_places = self.imports.others
            || self.files.iter().zip(outlines).any(|(file, outline)| match outline {
                Some(Outline { tokens, .. }) => {
                    tokens.all().any(|it| is_among("column dbg line", tokens.at(it)))
                }
                None => file.is_rust(),
            });
        let (mut copies, mut fates) = (Vec::new(), FxHashMap::default());
        for ((file, outline), edits) in self.files.iter().zip(outlines).zip(edits) {
            let mut blanks = Vec::new();
            let Some(outline) = outline else {
                copies.push(None);
                continue;
            };
            for (index, function) in outline.plain_functions().enumerate() {
                let (line, column) = outline.tokens.position(function.item.end - 1);
                let paths = match functions.get(&(file.name.as_str(), (line, column + 1))) {
                    Some(Some(paths)) => paths,
                    Some(None) if edits.change(index) == Change::Edited => return None,
                    _ => continue,
                };
                let fate = match (edits.change(index), outline.macros_in(function)) {
                    (Change::Edited, _) => Fate::Replaced,
                    (Change::Moved, Macros::Plain | Macros::Unknown) if asks_for_places => {
                        Fate::Replaced
                    }
                    // Another crate's macro may read files of which the compiler knows nothing.
                    (_, Macros::Unknown) if self.imports.others => Fate::Replaced,
                    _ => Fate::Kept,
                };
                if fate == Fate::Kept {
                    blanks.extend(function.code.iter().map(|code| (code.clone(), "loop{}")));
                    blanks.extend(
                        function.attributes.clauses.iter().map(|it| (it.clone(), BLANK_CLAUSE)),
                    );
                }
                fates.extend(paths.iter().map(|&path| (path, fate)));
            }
            copies.push(Some(outline.tokens.blanked(blanks)));
        }
        Some((copies, fates))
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

/// Whether the crate may hold one of its own source files as data.
fn may_quote_source(tokens: &Tokens) -> bool {
    tokens.all().filter(|&it| matches!(tokens.at(it), "include_str" | "include_bytes")).any(
        |name| {
            let file = tokens.at(name + 3);
            !file.starts_with('"') || file.ends_with(".rs\"") || file.contains('\\')
        },
    )
}

fn with_spans_moved(text: String, moves: &FxHashMap<&str, &Edits>) -> String {
    if moves.is_empty() {
        return text;
    }
    let (mut out, mut done) = (String::with_capacity(text.len() + text.len() / 64), 0);
    for context in memchr::memmem::find_iter(text.as_bytes(), " (#") {
        let start = memchr::memrchr(b'\n', &text.as_bytes()[..context]).map_or(0, |end| end + 1);
        let line = text[start..].lines().next().unwrap_or_default();
        if start >= done
            && let Some(span) = Span::of_line(line)
            && let Some(moved) = moves.get(span.file).map(|edits| edits.moved(span))
            && moved != span
        {
            out.extend([&text[done..start + label_length(line)], &moved.text()]);
            done = start + line.len();
        }
    }
    out + &text[done..]
}

/// The bodies in the order of `printed`. `None` if it differs from `last` where it should not.
fn merged(last: &str, printed: &str, fates: &FxHashMap<&str, Fate>) -> Option<String> {
    let mut out = String::with_capacity(last.len() + (1 << 16));
    let (last, printed) = (sections(last)?, sections(printed)?);
    let is_of_one_item = |first: &Section, second: &Section| first.id.item() == second.id.item();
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
        let fate = fates.get(now[0].id.item());
        let fits = match fate {
            Some(_) => {
                before[0].id.item() == now[0].id.item() && signature(before) == signature(now)
            }
            None => before.iter().map(|it| it.text).eq(now.iter().map(|it| it.text)),
        };
        if !fits {
            return None;
        }
        out.extend(if fate == Some(&Fate::Kept) { before } else { now }.iter().map(|it| it.text));
    }
    last.next().is_none().then_some(out)
}
