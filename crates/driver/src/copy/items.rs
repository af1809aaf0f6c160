//! Prints the items of a crate from a copy without bodies.

use super::attributes::BLANK_CLAUSE;
use super::numbers::{Numbers, link_constants};
use super::outline::{Body, Outline};
use super::text::{Section, renumbered, sections};
use super::{Sources, Trees};
use crate::dump::Bodies;

/// A body of so many tokens may be slow to print, so it is the last that is given its chance.
const LONG_BODY: usize = 600;

/// Which bodies a copy lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blanking {
    All,
    /// It keeps the short ones in which a macro may declare an item.
    Cautious,
}

#[derive(Clone, Copy, PartialEq)]
enum WideTypes {
    WithoutFields,
    WithoutDeepDerives,
}

impl Sources<'_> {
    #[cfg(test)]
    pub(super) fn without_bodies(&self) -> Vec<Option<String>> {
        copies(&self.outlines(), Blanking::All, WideTypes::WithoutFields)
    }

    /// `None` if the copy does not compile.
    pub fn items(&self, blanking: Blanking) -> Option<String> {
        let outlines = self.outlines();
        let print = |wide_types| self.print_items(copies(&outlines, blanking, wide_types));
        let items = print(WideTypes::WithoutFields)?;
        match outlines.iter().flatten().any(|outline| !outline.wide_types.is_empty()) {
            true => with_types_of(&items, &print(WideTypes::WithoutDeepDerives)?),
            false => Some(items),
        }
    }
}

/// Joins the items of a copy to the bodies of the source, unless they show that the two differ.
pub(crate) fn joined(items: &str, bodies: &Bodies) -> Option<Trees> {
    let thir = Numbers::of(items)?.for_bodies(bodies)?;
    Some(Trees { hir: link_constants(items, &thir)?, thir, is_renumbered: true })
}

fn copies(
    outlines: &[Option<Outline>],
    blanking: Blanking,
    wide_types: WideTypes,
) -> Vec<Option<String>> {
    outlines.iter().map(|outline| Some(blanked(outline.as_ref()?, blanking, wide_types))).collect()
}

fn blanked(outline: &Outline, blanking: Blanking, wide_types: WideTypes) -> String {
    let is_blanked = |body: &&Body| match blanking {
        Blanking::All => true,
        Blanking::Cautious => body.item.len() > LONG_BODY || !outline.may_hide_items(body),
    };
    let mut blanks = Vec::new();
    // The items are printed before types are checked, so any value will do, or none.
    for body in outline.bodies.iter().filter(is_blanked) {
        let filler = if body.is_bare { "0" } else { "" };
        blanks.extend(body.code.iter().map(|code| (code.clone(), filler)));
        blanks.extend(body.attributes.clauses.iter().map(|it| (it.clone(), BLANK_CLAUSE)));
    }
    for wide in &outline.wide_types {
        let parts = match wide_types {
            WideTypes::WithoutFields => &wide.fields,
            WideTypes::WithoutDeepDerives => &wide.deep_derives,
        };
        blanks.extend(parts.iter().map(|part| (part.clone(), "")));
    }
    outline.tokens.blanked(blanks)
}

/// `items` with the structs and enums of `other`. The two count their impls differently, so a type
/// that is declared inside one may have two paths. It then stays, unless it has lost its fields.
fn with_types_of(items: &str, other: &str) -> Option<String> {
    let numbers = Numbers::of(items)?;
    let is_type = |item: &Section| matches!(item.kind(), "Struct" | "Enum");
    let mut types = sections(other)?.into_iter().filter(is_type);
    let text = |item: &Section| {
        if !is_type(item) {
            return Some(item.text.to_owned());
        }
        let whole = types.next().filter(|whole| whole.extent() == item.extent())?;
        match whole.id.path == item.id.path {
            true => renumbered(whole.text, numbers.root, |id| Some(numbers.in_body(id))),
            false => (whole.text.lines().count() == item.text.lines().count())
                .then(|| item.text.to_owned()),
        }
    };
    numbers.items.iter().map(text).collect()
}
