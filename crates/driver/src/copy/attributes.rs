//! Which attributes leave the item under them as it is written.

use std::ops::Range;

use super::Imports;
use super::tokens::Tokens;
use crate::embedded::CONTRACTS_NAMES;

/// No macro can take the name of one of these.
const BUILT_IN: &str = "allow automatically_derived cfg clippy cold deny deprecated doc expect \
    export_name forbid inline link_section macro_export macro_use must_use no_mangle \
    non_exhaustive path repr rustfmt target_feature track_caller warn";
/// Our attributes that accept [`BLANK_CLAUSE`] as their argument.
const CLAUSES: &str = "ensures requires spec variant";
const OTHER_CONTRACTS: &str = "after_expiry invariant lemma logic pure refine_trait_spec strictly_pure \
    terminates trusted verified";
const STD_DERIVES: &str = "Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd";

/// In a copy, the contracts crate drops a clause with this argument. Another crate's attribute of
/// the same name would reject it.
pub(super) const BLANK_CLAUSE: &str = "@";
/// Tells the contracts crate that it is expanding a copy.
pub(crate) const COPY_VARIABLE: &str = "RUSTYDL_BLANK_CLAUSES";

pub(super) fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

/// What stands before an item. The ranges are of tokens.
#[derive(Default)]
pub(super) struct Attributes {
    /// Whether a macro that we do not know may read the item.
    pub has_unknown: bool,
    /// Contracts and doc comments, each as a whole.
    pub annotations: Vec<Range<usize>>,
    /// The arguments of the clauses among them.
    pub clauses: Vec<Range<usize>>,
    /// The last word of each trait of `std` that is derived, and its whole path.
    pub derived: Vec<(usize, Range<usize>)>,
}

impl Attributes {
    /// Reads those from `start` on, and says where they end.
    pub fn read(tokens: &Tokens, start: usize, imports: Imports) -> (Attributes, usize) {
        let (mut found, mut at) = (Attributes::default(), start);
        loop {
            let end = match [0, 1, 2].map(|ahead| tokens.at(at + ahead)) {
                _ if tokens.is_doc_comment(at) => {
                    found.annotations.push(at..at + 1);
                    at + 1
                }
                ["#", "[", _] => {
                    let end = tokens.next(at + 1);
                    found.add(tokens, tokens.inside(at + 1), Some(at..end), imports);
                    end
                }
                ["#", "!", "["] => tokens.next(at + 2),
                _ => return (found, at),
            };
            at = end;
        }
    }

    /// `whole` is `None` if the attribute is part of another.
    fn add(
        &mut self,
        tokens: &Tokens,
        content: Range<usize>,
        whole: Option<Range<usize>>,
        imports: Imports,
    ) {
        let (first, name) = (tokens.at(content.start), last_of_path(tokens, content.start));
        let arguments = (tokens.at(name + 1) == "(").then(|| tokens.inside(name + 1));
        let parts = || arguments.clone().map_or(Vec::new(), |it| tokens.split_at_commas(it));
        let is_ours = |names| {
            imports.contracts
                && is_among(names, tokens.at(name))
                && (name == content.start || CONTRACTS_NAMES.contains(&first))
        };
        match first {
            "cfg_attr" | "unsafe" => {
                for part in parts().into_iter().skip(usize::from(first == "cfg_attr")) {
                    self.add(tokens, part, None, imports);
                }
            }
            "derive" => {
                for path in parts() {
                    let last = last_of_path(tokens, path.start);
                    let is_std = last == path.start || is_among("core std", tokens.at(path.start));
                    self.has_unknown |= !is_std || !is_among(STD_DERIVES, tokens.at(last));
                    self.derived.push((last, path));
                }
            }
            _ if is_ours(CLAUSES) || is_ours(OTHER_CONTRACTS) => {
                if let Some(whole) = whole {
                    self.annotations.push(whole);
                    self.clauses.extend(arguments.filter(|_| is_ours(CLAUSES)));
                }
            }
            _ => {
                let is_plain = name == content.start || is_among("clippy rustfmt", first);
                self.has_unknown |= !is_plain || !is_among(BUILT_IN, first);
            }
        }
    }
}

fn last_of_path(tokens: &Tokens, mut word: usize) -> usize {
    while [tokens.at(word + 1), tokens.at(word + 2)] == [":", ":"] {
        word += 3;
    }
    word
}
