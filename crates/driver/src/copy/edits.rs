//! Compares two versions of a file: which functions were edited, and where all else has moved.

use std::ops::Range;

use super::outline::{Body, Outline};
use super::text::Span;
use super::tokens::Position;

#[derive(Default)]
pub(super) struct Edits {
    /// For each of [`Outline::plain_functions`]. Empty if the file is as it was.
    is_edited: Vec<bool>,
    /// The old and the new position of each token that has moved otherwise than the one before it.
    anchors: Vec<(Position, Position)>,
}

impl Outline<'_> {
    pub fn plain_functions(&self) -> impl Iterator<Item = &Body> {
        self.bodies.iter().filter(|body| body.is_plain_function)
    }

    /// The tokens that no edit may change.
    fn declarations(&self) -> Vec<usize> {
        let mut is_declaration = vec![true; self.tokens.all().end];
        for part in self.plain_functions().flat_map(editable) {
            is_declaration[part].fill(false);
        }
        self.tokens.all().filter(|&token| is_declaration[token]).collect()
    }
}

fn editable(function: &Body) -> impl Iterator<Item = Range<usize>> {
    function.attributes.annotations.iter().chain(&function.code).cloned()
}

impl Edits {
    /// `None` if more has changed than the code and contracts of functions, and the gaps between
    /// items. Other gaps count, since `stringify!` shows them.
    pub fn between(old: &Outline, new: &Outline) -> Option<Edits> {
        let is_same = |&(before, after): &(usize, usize)| {
            old.tokens.at(before) == new.tokens.at(after)
                && (old.tokens.gap_before(before) == new.tokens.gap_before(after)
                    || old.seams.contains(&before) && new.seams.contains(&after))
        };
        let positions = |&(before, after): &(usize, usize)| {
            (old.tokens.position(before), new.tokens.position(after))
        };
        let (before, after) = (old.declarations(), new.declarations());
        if before.len() != after.len()
            || old.plain_functions().count() != new.plain_functions().count()
        {
            return None;
        }
        let mut pairs = Vec::from_iter(before.into_iter().zip(after));
        if !pairs.iter().all(is_same) {
            return None;
        }
        let mut edits = Edits::default();
        for (before, after) in old.plain_functions().zip(new.plain_functions()) {
            // Our attributes compare the columns of a function's lines.
            let ((_, from), (_, to)) = positions(&(before.item.start, after.item.start));
            let is_kept =
                from == to && old.tokens.text_of(&before.item) == new.tokens.text_of(&after.item);
            if is_kept {
                pairs.extend(before.item.clone().zip(after.item.clone()));
            }
            edits.is_edited.push(!is_kept);
        }
        pairs.sort();
        for (from, to) in pairs.iter().map(positions) {
            if moved(edits.anchors.last(), from) != to {
                edits.anchors.push((from, to));
            }
        }
        Some(edits)
    }

    pub fn is_edited(&self, function: usize) -> bool {
        self.is_edited.get(function) == Some(&true)
    }

    pub fn moves_something(&self) -> bool {
        !self.anchors.is_empty()
    }

    /// A span starts with the token at its start, and ends with the token before its end.
    pub fn moved<'t>(&self, span: Span<'t>) -> Span<'t> {
        let last = |count: usize| self.anchors[..count].last();
        let start = moved(last(self.anchors.partition_point(|it| it.0 <= span.start)), span.start);
        let end = moved(last(self.anchors.partition_point(|it| it.0 < span.end)), span.end);
        // An empty span marks the end of a token.
        Span { start: if span.start == span.end { end } else { start }, end, ..span }
    }
}

/// Where a position goes that lies at or after the anchor.
fn moved(anchor: Option<&(Position, Position)>, (line, column): Position) -> Position {
    match anchor {
        Some((from, to)) if line == from.0 => (to.0, column - from.1 + to.1),
        Some((from, to)) => (line - from.0 + to.0, column),
        None => (line, column),
    }
}
