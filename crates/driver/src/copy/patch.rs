//! After an edit inside functions, prints those alone and keeps the rest of the last trees.

use rustc_hash::FxHashMap;

use super::attributes::is_among;
use super::edits::{Change, Edits};
use super::numbers::link_constants;
use super::outline::{Macros, Outline};
use super::stubs::{Fate, Function, Stubs};
use super::text::{Span, label_length};
use super::{File, Sources, Trees};

const PLACE_MACROS: &str = "column dbg line";

impl Sources<'_> {
    /// The trees of these sources, given those of `earlier` ones. The compiler has accepted both.
    pub fn patched(&self, earlier: &[File], trees: Trees) -> Option<Trees> {
        let names = || self.files.iter().map(|file| file.name.as_str());
        if !trees.is_renumbered || !names().eq(earlier.iter().map(|file| &file.name)) {
            return None;
        }
        let outlines = self.outlines();
        let edits =
            |(index, before): (usize, &File)| match before.content == self.files[index].content {
                true => Some(Edits::default()),
                false => Edits::between(&before.outline(self.imports)?, outlines[index].as_ref()?),
            };
        let edits: Vec<Edits> = earlier.iter().enumerate().map(edits).collect::<Option<_>>()?;
        let moves: FxHashMap<_, _> =
            names().zip(&edits).filter(|(_, edits)| edits.moves_something()).collect();
        let hir = with_spans_moved(trees.hir, &moves);
        let stubs = Stubs::new(self, &outlines, &hir)?;
        let change = |function: &Function| edits[function.file].change(function.index);
        // The comparison would miss it: the type behind an `impl Trait` is in no other body.
        if stubs.entangled.iter().any(|function| change(function) == Change::Edited) {
            return None;
        }
        let asks_for_places = self.may_ask_for_places(&outlines);
        let printed = stubs.print(|function| {
            match (change(function), function.outline.macros_in(function.body)) {
                (Change::Edited, _) => Fate::Printed,
                (Change::Moved, Macros::Plain | Macros::Unknown) if asks_for_places => {
                    Fate::Printed
                }
                // It may `include!` code that has moved.
                (_, Macros::Unknown) if asks_for_places && !moves.is_empty() => Fate::Printed,
                // Another crate's macro may read files of which the compiler knows nothing.
                (_, Macros::Unknown) if self.imports.others => Fate::Printed,
                _ => Fate::Kept,
            }
        })?;
        let thir = printed.merged_with(&with_spans_moved(trees.thir, &moves))?;
        let hir = link_constants(&hir, &thir).filter(|linked| *linked == hir)?;
        Some(Trees { thir, hir, is_renumbered: true })
    }

    /// Whether a macro may expand to the line or the column of its call.
    fn may_ask_for_places(&self, outlines: &[Option<Outline>]) -> bool {
        let asks = |(file, outline): (&File, &Option<Outline>)| match outline {
            Some(Outline { tokens, .. }) => {
                tokens.all().any(|it| is_among(PLACE_MACROS, tokens.at(it)))
            }
            None => PLACE_MACROS.split(' ').any(|name| file.mentions(name)),
        };
        self.imports.others || self.files.iter().zip(outlines).any(asks)
    }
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
