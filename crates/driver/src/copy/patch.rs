//! After an edit inside functions, prints those alone and keeps the rest of the last trees.

use rustc_hash::FxHashMap;

use super::edits::Edits;
use super::numbers::link_constants;
use super::stubs::{Fate, Function, Stubs};
use super::text::{Span, label_length};
use super::{File, Sources, Trees};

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
        if !moves.is_empty() && self.may_observe_places() {
            return None;
        }
        let hir = with_spans_moved(trees.hir, &moves);
        let stubs = Stubs::new(self, &outlines, &hir)?;
        let is_edited = |function: &Function| edits[function.file].is_edited(function.index);
        // The comparison would miss it: the type behind an `impl Trait` is in no other body.
        if stubs.entangled.iter().any(is_edited) {
            return None;
        }
        let printed = stubs.print(|it| if is_edited(it) { Fate::Printed } else { Fate::Kept })?;
        let thir = printed.merged_with(&with_spans_moved(trees.thir, &moves))?;
        let hir = link_constants(&hir, &thir).filter(|linked| *linked == hir)?;
        Some(Trees { thir, hir, is_renumbered: true })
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
