//! Rewriting with equations, and unfolding definitions.

use rustydl_kernel::{Application, GoalId, Position, Step};
use rustydl_logic::{Entry, FormulaId, Op, Side, Term};

use super::goals::is_claim;
use super::tactics::{Done, Tactics, whole};
use crate::script::{Action, CommandError, Locator, Macro, Site};

/// A shared term can occur exponentially often; one command rewrites this many occurrences.
const MAX_OCCURRENCES: usize = 500;

/// The side of an assumed equation that rewriting looks for.
pub(super) fn rewritten_side(entry: Entry, reversed: bool) -> Option<Term> {
    match (entry.side, entry.formula.view()) {
        (Side::Antecedent, (Op::Eq, sides)) => Some(sides[usize::from(reversed)]),
        _ => None,
    }
}

impl Tactics<'_> {
    pub(super) fn rewrite(
        &mut self,
        goal: GoalId,
        equation: &Locator,
        reversed: bool,
        at: Option<&Locator>,
    ) -> Done<Action> {
        let shown = self.shown(goal);
        let side = |site: Site| rewritten_side(shown.entry(site), reversed);
        let equations: Vec<Site> =
            shown.text.whole_formulas().filter(|&it| side(it).is_some()).collect();
        let chosen = shown.text.find_one(Some(equation), &equations, "assumed equation")?;
        let id = shown.position(chosen).formula;
        let places =
            shown.sites(|it| it.formula != chosen.formula && Some(shown.term(it)) == side(chosen));
        let at = match at {
            None if self.rewrite_everywhere(goal, id, reversed) != goal => None,
            None => {
                return Err(CommandError::new("no other formula has that side of the equation"));
            }
            Some(_) => {
                let site = shown.text.find_one(at, &places, "occurrence of that side")?;
                self.replace(goal, id, reversed, shown.position(site))?;
                Some(shown.text.recorded(at, site, &places))
            }
        };
        Ok(Action::Rewrite {
            equation: shown.text.recorded(Some(equation), chosen, &equations),
            reversed,
            at,
        })
    }

    fn replace(
        &mut self,
        goal: GoalId,
        equation: FormulaId,
        reversed: bool,
        at: Position,
    ) -> Done<GoalId> {
        let application =
            Application::new(if reversed { "applyEqReverse" } else { "applyEq" }, Some(at));
        Ok(self.step(goal, Step::Taclet(Application { assumes: vec![equation], ..application }))?
            [0])
    }

    /// Leaves the occurrences that the kernel refuses, such as those in another state.
    fn rewrite_everywhere(&mut self, goal: GoalId, equation: FormulaId, reversed: bool) -> GoalId {
        let entry = self.proof.goal(goal).sequent.get(equation);
        let Some(old) = entry.and_then(|entry| rewritten_side(entry, reversed)) else {
            return goal;
        };
        let places = self.occurrences(goal, old).into_iter().filter(|at| at.formula != equation);
        places.fold(goal, |goal, at| self.replace(goal, equation, reversed, at).unwrap_or(goal))
    }

    fn occurrences(&self, goal: GoalId, wanted: Term) -> Vec<Position> {
        let entries = self.entries(goal).into_iter();
        let mut pending: Vec<_> = entries.map(|(id, entry)| (whole(id), entry.formula)).collect();
        let mut found = Vec::new();
        while let Some((at, term)) = pending.pop().filter(|_| found.len() < MAX_OCCURRENCES) {
            if term == wanted {
                found.push(at);
            } else if term.as_rust().is_none() && term.mentions(wanted) {
                let child = |index| Position { path: [&at.path[..], &[index]].concat(), ..at };
                pending.extend((0..).map(child).zip(term.args().iter().copied()));
            }
        }
        found
    }

    /// Unfolds every call that `at` describes.
    pub(super) fn unfold(&mut self, mut goal: GoalId, at: &Locator) -> Done<Locator> {
        let shown = self.shown(goal);
        let is_call = |term: Term| matches!(term.op(), Op::Apply(_)) && term.loose() == 0;
        let calls = shown.sites(|site| is_call(shown.term(site)));
        let mut found = shown.text.find(at, &calls);
        let mut recorded = at.clone();
        if found.is_empty() || matches!(at, Locator::Number(_)) {
            let site = shown.text.find_one(Some(at), &calls, "call without a bound variable")?;
            let is_other = |other: &Site| *other == site || shown.term(*other) != shown.term(site);
            let rivals: Vec<Site> = calls.iter().copied().filter(is_other).collect();
            (found, recorded) = (vec![site], shown.text.describe(site, &rivals));
        }
        // Larger calls come first: unfolding one inside them would change them.
        let mut terms: Vec<Term> = Vec::new();
        for term in found.into_iter().map(|site| shown.term(site)) {
            terms.extend((!terms.contains(&term)).then_some(term));
        }
        terms.sort_by_key(|term| std::cmp::Reverse(term.size()));
        for term in terms {
            if let Some(position) = self.occurrences(goal, term).into_iter().next() {
                goal = self.unfold_at(goal, position)?;
            }
        }
        Ok(recorded)
    }

    fn unfold_at(&mut self, goal: GoalId, position: Position) -> Done<GoalId> {
        let mut current = self.rule(goal, "definition", Some(position), &[])?[0];
        let (equation, entry) = self.newest(current)?;
        // The definition of a recursive function holds where its precondition does.
        if entry.formula.op() == Op::Implies {
            let both = self.rule(current, "impLeft", Some(whole(equation)), &[])?;
            let guard = self.hide_all(both[0], goal, is_claim)?;
            self.automation.run(self.proof, guard, Macro::Close)?;
            current = both[1];
        }
        let rewritten = self.rewrite_everywhere(current, equation, false);
        if rewritten == current { Ok(current) } else { self.hide(rewritten, equation) }
    }
}
