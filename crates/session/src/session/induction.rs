//! Induction over the integers, as a cut and the taclet `induction`.

use rustydl_kernel::GoalId;
use rustydl_logic::{Entry, FormulaId, Op, Side, Term, Ty};

use super::goals::is_claim;
use super::tactics::{Done, Tactics, whole};
use crate::script::{CommandError, Macro, Quoted};

impl Tactics<'_> {
    pub(super) fn induction(&mut self, goal: GoalId, text: &Quoted) -> Done<()> {
        let subject = self.reader(goal).value(text, None)?;
        match subject.op() {
            Op::Forall(binder) if binder.ty.sort() == Ty::integer() => {
                let [show, _] =
                    self.cut(goal, subject, &format!("the induction formula {text}"))?;
                self.base_and_step(show)
            }
            _ if subject.sort() == Ty::integer() => self.generalise(goal, subject, text),
            _ => Err(CommandError::about(text, "expected an integer, or a `forall` over one")),
        }
    }

    /// Proves the part of the goal that speaks of `subject` for every integer in its place.
    fn generalise(&mut self, goal: GoalId, subject: Term, text: &Quoted) -> Done<()> {
        let is_involved = |entry: Entry| entry.formula.mentions(subject);
        let entries = self.entries(goal);
        let involved = |side| {
            let entries = entries.iter().map(|(_, entry)| *entry);
            entries.filter(move |it| it.side == side && (is_involved(*it) || is_claim(*it)))
        };
        if !involved(Side::Succedent).any(is_involved) {
            return Err(CommandError::about(text, "no conclusion of the goal mentions this term"));
        }
        let formulas = |side| involved(side).map(|entry| entry.formula);
        let (assumed, claimed) =
            (Term::all(formulas(Side::Antecedent)), Term::any(formulas(Side::Succedent)));
        let body = if assumed.as_bool() == Some(true) { claimed } else { assumed.implies(claimed) };
        let what = format!("the induction on {text}");
        let [show, using] = self.cut(goal, Term::forall(subject, body), &what)?;
        let show = self.hide_all(show, goal, |entry| is_involved(entry) && !is_claim(entry))?;
        self.base_and_step(show)?;

        let (general, _) = self.newest(using)?;
        let using = self.rule(using, "allLeft", Some(whole(general)), &[("t", subject)])?[0];
        let using = self.hide(using, general)?;
        self.automation.run(self.proof, using, Macro::Close)
    }

    /// Applies induction to the newest formula, and takes both goals apart down to the hypothesis.
    fn base_and_step(&mut self, goal: GoalId) -> Done<()> {
        let (formula, _) = self.newest(goal)?;
        for case in self.rule(goal, "induction", Some(whole(formula)), &[])? {
            let mut current = self.rule(case, "allRight", Some(whole(formula)), &[])?[0];
            while let Some((rule, id)) = self.next_alpha(current, formula) {
                current = self.rule(current, rule, Some(whole(id)), &[])?[0];
            }
        }
        Ok(())
    }

    fn next_alpha(&self, goal: GoalId, since: FormulaId) -> Option<(&'static str, FormulaId)> {
        self.proof.goal(goal).sequent.since(since).find_map(|(id, entry)| {
            match (entry.side, entry.formula.op()) {
                (Side::Succedent, Op::Implies) => Some(("impRight", id)),
                (Side::Antecedent, Op::And) => Some(("andLeft", id)),
                _ => None,
            }
        })
    }
}
