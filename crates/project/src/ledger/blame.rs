//! Why a closed proof is not enough. No verdict depends on this module.

use rustydl_logic::{Function, Op, Rust, Span, Term};

use super::{Account, Ledger, Position, node};
use crate::attempt::Facet;
use crate::dependencies::{Doubt, Standing};
use crate::outcome::{Finding, Note, Status};
use crate::target::Target;

impl Ledger {
    /// One finding for each used function that is in doubt, at the place of its use.
    pub(super) fn explain(
        &self,
        position: Position,
        own_doubt: Doubt,
        total: bool,
    ) -> Vec<Finding> {
        let Account { target, edges, attempt, lemmas } = &self.accounts[position];
        let total = total || attempt.as_ref().is_some_and(|it| it.contracts.must_terminate);
        let endless = attempt.iter().flat_map(|attempt| &attempt.loops_without_variant);
        let mut findings: Vec<Finding> = endless.filter(|_| total).cloned().collect();
        for &(function, edge) in edges {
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
            let name = target.name_of(function.item);
            let what = if edge.used % 2 == 0 { "contract" } else { "definition" };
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
            let span = place_of_use(target, function).or(target.span());
            let finding = self.blame(Finding::new(kind, message, span), doubt);
            findings.extend((!findings.contains(&finding)).then_some(finding));
        }
        for &lemma in lemmas {
            let standing = self.graph.standing(node(lemma, Facet::Contracts));
            if standing.is_none_or(|standing| standing.divergence.is_some()) {
                let (name, span) = (self.target(lemma).name(), self.target(lemma).span());
                let message = format!("this applies the lemma `{name}`, which is not proved");
                let mut finding = Finding::new("dependency", message, target.span());
                finding.notes.push(Note::new("the lemma", span));
                findings.push(finding.with_help("prove it, or drop `\\lemma` to assume it"));
            }
        }
        if findings.is_empty() {
            let message = format!("`{}` is not shown to terminate", target.name());
            findings.push(self.blame(Finding::new("variant", message, target.span()), own_doubt));
        }
        findings
    }

    /// Points at the function that `doubt` starts from.
    fn blame(&self, mut finding: Finding, doubt: Doubt) -> Finding {
        let (Doubt::Unproved(blamed) | Doubt::Partial(blamed) | Doubt::Circular(blamed, _)) = doubt;
        let Some(Account { target, attempt, .. }) = self.accounts.get(blamed / 2) else {
            return finding;
        };
        let name = target.name();
        let (text, help) = match doubt {
            Doubt::Unproved(_) => {
                let status = attempt.as_ref().map_or(Status::Open, |attempt| attempt.status);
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
                format!("`{name}` uses `{}` on a cycle", self.target(used / 2).name()),
                "give each function of the cycle a `#[variant]` that every use lowers".into(),
            ),
        };
        let note = Note::new(text, target.span());
        finding.notes.extend((note.place != finding.place).then_some(note));
        finding.with_help(help)
    }
}

/// The first call of `used` in the target's body, or the first clause that mentions it.
fn place_of_use(target: &Target, used: Function) -> Option<Span> {
    let function = target.function().ok()?;
    let contracts = function.contracts().ok()?.iter().flat_map(|c| [c.requires, c.ensures]);
    let is_use =
        |term: Term| term.op() == Op::Apply(used) || term.as_rust() == Some(Rust::Call(used));
    let mut found = None;
    for root in function.body().into_iter().chain(contracts) {
        root.walk(|term| {
            found = found.or_else(|| match term.op() {
                Op::Label(claim) => {
                    let mut mentions = false;
                    term.walk(|part| {
                        mentions |= is_use(part);
                        !mentions
                    });
                    claim.span.filter(|_| mentions)
                }
                _ => term.span().filter(|_| is_use(term)),
            });
            found.is_none()
        });
    }
    found
}
