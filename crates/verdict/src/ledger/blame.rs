//! Why a closed proof is not enough. No verdict depends on this module.

use rustydl_protocol::{Finding, Note, Place};

use super::{Account, Ledger, Position, node};
use crate::dependencies::{Doubt, Standing};
use crate::evidence::Facet;
use crate::link::Mention;

fn finding_at(kind: &str, message: String, place: Option<&Place>) -> Finding {
    Finding { place: place.cloned(), ..Finding::new(kind, message, None) }
}

impl Ledger {
    /// One finding for each used function that is in doubt, at the place of its use.
    pub(super) fn explain(
        &self,
        position: Position,
        own_doubt: Doubt,
        total: bool,
    ) -> Vec<Finding> {
        let Account { heading, attempt: Some((statement, remarks)), .. } = &self.accounts[position]
        else {
            return Vec::new();
        };
        let own_place = heading.place.as_ref();
        let total = total || statement.contracts.must_terminate;
        let mut findings = if total { remarks.loops_without_variant.clone() } else { Vec::new() };
        for link in statement.links() {
            let Mention::Function { name, place } = &link.mention else { continue };
            let edge = self.edge(link);
            let doubt = match self.graph.standing(edge.used) {
                Some(Standing { divergence, .. }) if total || edge.logical => *divergence,
                Some(Standing { doubt, .. }) => *doubt,
                None => Some(Doubt::Unproved(edge.used)),
            };
            // Its own loops have been named above.
            let Some(doubt) =
                doubt.filter(|&it| it != Doubt::Partial(node(position, Facet::Contracts)))
            else {
                continue;
            };
            let what = if link.facet == Facet::Contracts { "contract" } else { "definition" };
            let (kind, message) = match doubt {
                Doubt::Unproved(_) => (
                    "dependency",
                    format!("this relies on the {what} of `{name}`, which is not proved"),
                ),
                _ if edge.used / 2 == position => {
                    ("variant", "this recursion is not shown to end".into())
                }
                _ => (
                    "dependency",
                    format!("this relies on `{name}`, which is not shown to terminate"),
                ),
            };
            let finding =
                self.blame(finding_at(kind, message, place.as_ref().or(own_place)), doubt);
            findings.extend((!findings.contains(&finding)).then_some(finding));
        }
        for link in statement.links() {
            let (Mention::Taclet, Some(lemma)) = (&link.mention, &link.justifier) else { continue };
            let standing = self.graph.standing(self.edge(link).used);
            if standing.is_none_or(|standing| standing.divergence.is_some()) {
                let name = &lemma.name;
                let message = format!("this applies the lemma `{name}`, which is not proved");
                let mut finding = finding_at("dependency", message, own_place);
                finding.notes.push(Note { text: "the lemma".into(), place: lemma.place.clone() });
                findings.push(finding.with_help("prove it, or drop `\\lemma` to assume it"));
            }
        }
        if findings.is_empty() {
            let message = format!("`{}` is not shown to terminate", heading.name);
            findings.push(self.blame(finding_at("variant", message, own_place), own_doubt));
        }
        findings
    }

    /// Points at the function that `doubt` starts from.
    fn blame(&self, mut finding: Finding, doubt: Doubt) -> Finding {
        let (Doubt::Unproved(blamed) | Doubt::Partial(blamed) | Doubt::Circular(blamed, _)) = doubt;
        let Some(account) = self.accounts.get(blamed / 2) else {
            return finding;
        };
        let name = &account.heading.name;
        let (text, help) = match doubt {
            Doubt::Unproved(_) => {
                let status = account.own_status();
                let help =
                    format!("prove `{name}`, or mark it `#[trusted]` to assume its contract");
                (format!("`{name}` is {status}"), help)
            }
            Doubt::Partial(_) => (
                format!("`{name}` is not shown to terminate"),
                format!("give each loop and recursion of `{name}` a `#[variant]`"),
            ),
            Doubt::Circular(user, used) if user / 2 == used / 2 => (
                format!("`{name}` is recursive"),
                format!("give `{name}` a `#[variant]` that each recursive use lowers"),
            ),
            Doubt::Circular(_, used) => (
                format!("`{name}` uses `{}` on a cycle", self.heading(used / 2).name),
                "give each function of the cycle a `#[variant]` that every use lowers".into(),
            ),
        };
        let note = Note { text, place: account.heading.place.clone() };
        finding.notes.extend((note.place != finding.place).then_some(note));
        finding.with_help(help)
    }
}
