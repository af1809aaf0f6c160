//! Carries out the commands of a script as steps of the kernel.

use rustydl_kernel::{Application, GoalId, Position, Proof, Step};
use rustydl_logic::{Claim, ClaimKind, Entry, FormulaId, Op, Side, Term, Ty};
use rustydl_verdict::Target;

use super::automation::Automation;
use super::goals::is_claim;
use super::read::Reader;
use super::shown::Shown;
use crate::script::{Action, CommandError, Locator, Macro, Quoted, Site};

pub(super) type Done<T> = Result<T, CommandError>;

/// The rule sets whose taclets take a formula apart.
const SPLITTING: [&str; 3] = ["alpha", "beta", "delta"];

pub(super) struct Tactics<'a> {
    pub proof: &'a mut Proof,
    pub target: &'a Target,
    pub automation: &'a Automation<'a>,
}

pub(super) fn whole(formula: FormulaId) -> Position {
    Position { formula, path: Vec::new() }
}

impl Tactics<'_> {
    /// Returns the action as a script should record it. `goals` is not empty.
    pub fn perform(&mut self, goals: &[GoalId], action: &Action) -> Done<Action> {
        match action {
            Action::Run(name) => {
                goals.iter().try_for_each(|&goal| self.automation.run(self.proof, goal, *name))?;
            }
            Action::Invariant { keep_given, formulas, variant } => {
                self.give_invariant(goals, *keep_given, formulas, variant.as_ref())?;
            }
            Action::Unroll => self.unroll(goals)?,
            Action::Inline(function) => self.inline(goals, function)?,
            Action::Contract(function) => self.use_contract(goals, Some(function))?,
            _ => {
                let goal = self.unlabelled(goals[0])?;
                return self.perform_on_formulas(goal, action);
            }
        }
        Ok(action.clone())
    }

    fn perform_on_formulas(&mut self, goal: GoalId, action: &Action) -> Done<Action> {
        match action {
            Action::Apply { rule, at, using, with } => {
                return self.apply_named(goal, rule, at.as_ref(), using, with);
            }
            Action::Split(at) => return self.split(goal, at).map(Action::Split),
            Action::Hide(at) => return self.hide_named(goal, at).map(Action::Hide),
            Action::Instantiate { at, terms } => return self.instantiate(goal, at.as_ref(), terms),
            Action::Rewrite { equation, reversed, at } => {
                return self.rewrite(goal, equation, *reversed, at.as_ref());
            }
            Action::Unfold(at) => return self.unfold(goal, at).map(Action::Unfold),
            Action::Cut(text) => {
                let formula = self.reader(goal).value(text, Some(Ty::bool()))?;
                self.cut(goal, formula, &format!("the cut {text}"))?;
            }
            Action::Cases(text) => {
                let formula = self.reader(goal).value(text, Some(Ty::bool()))?;
                self.rule(goal, "caseSplit", None, &[("phi", formula)])?;
            }
            Action::Induction(subject) => self.induction(goal, subject)?,
            Action::Use(call) => self.use_lemma(goal, call)?,
            _ => unreachable!("`perform` takes the commands about programs"),
        }
        Ok(action.clone())
    }

    pub fn shown(&self, goal: GoalId) -> Shown {
        Shown::new(&self.proof.goal(goal).sequent)
    }

    pub fn reader(&self, goal: GoalId) -> Reader<'_> {
        Reader::new(self.proof, self.target, goal)
    }

    pub fn entries(&self, goal: GoalId) -> Vec<(FormulaId, Entry)> {
        self.proof.goal(goal).sequent.iter().collect()
    }

    /// The formula that was added last. Only for a goal that a step has just added one to.
    pub fn newest(&self, goal: GoalId) -> Done<(FormulaId, Entry)> {
        let newest = self.proof.goal(goal).sequent.iter().next_back();
        newest.ok_or_else(|| CommandError::new("the goal is empty"))
    }

    pub fn step(&mut self, goal: GoalId, step: Step) -> Done<Vec<GoalId>> {
        self.proof.apply(goal, step).map_err(|reason| CommandError::new(reason.to_string()))
    }

    pub fn rule(
        &mut self,
        goal: GoalId,
        name: &str,
        position: Option<Position>,
        given: &[(&str, Term)],
    ) -> Done<Vec<GoalId>> {
        let given = given.iter().map(|&(name, term)| (name.into(), term)).collect();
        self.step(goal, Step::Taclet(Application { given, ..Application::new(name, position) }))
    }

    /// Takes the labels off whole formulas, where they would keep rules from matching.
    pub fn unlabelled(&mut self, mut goal: GoalId) -> Done<GoalId> {
        let is_labelled =
            |(_, entry): &(FormulaId, Entry)| matches!(entry.formula.op(), Op::Label(_));
        while let Some((id, _)) = self.entries(goal).into_iter().find(is_labelled) {
            goal = self.step(goal, Step::Unlabel(id))?[0];
        }
        Ok(goal)
    }

    pub fn hide(&mut self, goal: GoalId, id: FormulaId) -> Done<GoalId> {
        let entry = self.proof.goal(goal).sequent.get(id);
        let is_left = entry.is_some_and(|entry| entry.side == Side::Antecedent);
        let name = if is_left { "hideLeft" } else { "hideRight" };
        Ok(self.rule(goal, name, Some(whole(id)), &[])?[0])
    }

    /// Hides those formulas of `before` that pass `test` from the later goal `goal`.
    pub fn hide_all(
        &mut self,
        goal: GoalId,
        before: GoalId,
        test: impl Fn(Entry) -> bool,
    ) -> Done<GoalId> {
        let mut unwanted = self.entries(before).into_iter().filter(|(_, entry)| test(*entry));
        unwanted.try_fold(goal, |goal, (id, _)| self.hide(goal, id))
    }

    /// Returns the goal that shows the formula, without the claims made so far, and the goal that
    /// uses it.
    pub fn cut(&mut self, goal: GoalId, formula: Term, what: &str) -> Done<[GoalId; 2]> {
        let span = self.target.span();
        let claim = Claim::new(ClaimKind::Script, &format!("{what} may not hold"), span);
        let both = self.rule(goal, "cut", None, &[("phi", formula.labelled(claim))])?;
        let show = self.hide_all(both[0], goal, is_claim)?;
        Ok([self.unlabelled(show)?, self.unlabelled(both[1])?])
    }

    fn hide_named(&mut self, goal: GoalId, at: &Locator) -> Done<Locator> {
        let shown = self.shown(goal);
        let formulas: Vec<Site> = shown.text.whole_formulas().collect();
        let site = shown.text.find_one(Some(at), &formulas, "formula")?;
        self.hide(goal, shown.position(site).formula)?;
        Ok(shown.text.recorded(Some(at), site, &formulas))
    }

    /// The step that takes a formula apart, if there is one.
    pub fn splitting_step(&self, goal: GoalId, formula: FormulaId) -> Option<Step> {
        let splits =
            |sets: &[rustydl_logic::Name]| sets.iter().any(|it| SPLITTING.contains(&it.as_str()));
        let taclets = self.proof.rules().iter().filter(|taclet| splits(&taclet.rule_sets));
        taclets
            .map(|taclet| Step::Taclet(Application::new(taclet.name, Some(whole(formula)))))
            .find(|step| self.proof.preview(goal, step).is_ok())
    }

    fn split(&mut self, goal: GoalId, at: &Locator) -> Done<Locator> {
        let shown = self.shown(goal);
        let step = |site: Site| self.splitting_step(goal, shown.position(site).formula);
        let formulas: Vec<Site> =
            shown.text.whole_formulas().filter(|&it| step(it).is_some()).collect();
        let site = shown.text.find_one(Some(at), &formulas, "formula that can be split")?;
        if let Some(step) = step(site) {
            self.step(goal, step)?;
        }
        Ok(shown.text.recorded(Some(at), site, &formulas))
    }

    fn instantiate(
        &mut self,
        goal: GoalId,
        at: Option<&Locator>,
        terms: &[Quoted],
    ) -> Done<Action> {
        let shown = self.shown(goal);
        let is_open = |site: &Site| instantiable(shown.entry(*site)).is_some();
        let formulas: Vec<Site> = shown.text.whole_formulas().filter(is_open).collect();
        let what = "assumed `forall` or claimed `exists`";
        let site = shown.text.find_one(at, &formulas, what)?;
        let (mut current, mut formula) = (goal, (shown.position(site).formula, shown.entry(site)));
        for (index, text) in terms.iter().enumerate() {
            let Some((rule, sort)) = instantiable(formula.1) else {
                return Err(CommandError::about(text, "no quantifier is left for this value"));
            };
            let value = self.reader(goal).value(text, Some(sort))?;
            current = self.rule(current, rule, Some(whole(formula.0)), &[("t", value)])?[0];
            let instance = self.newest(current)?;
            if index > 0 {
                current = self.hide(current, formula.0)?;
            }
            formula = instance;
        }
        Ok(Action::Instantiate {
            at: Some(shown.text.recorded(at, site, &formulas)),
            terms: terms.to_vec(),
        })
    }

    fn use_lemma(&mut self, goal: GoalId, call: &Quoted) -> Done<()> {
        let (function, args) = self.reader(goal).call(call)?;
        let decreasing = self.is_recursive_call(function);
        let both = self.step(goal, Step::Lemma { function, args, decreasing })?;
        let precondition = self.hide_all(both[0], goal, is_claim)?;
        self.automation.run(self.proof, precondition, Macro::Close)
    }

    pub fn is_recursive_call(&self, callee: rustydl_logic::Function) -> bool {
        let obligation = self.proof.obligation();
        let is_own = obligation.function().is_some_and(|own| own.item == callee.item);
        is_own && obligation.measure().is_some()
    }
}

/// The rule that gives a value to the formula's quantifier, and the sort of that value.
pub(super) fn instantiable(entry: Entry) -> Option<(&'static str, Ty)> {
    match (entry.side, entry.formula.op()) {
        (Side::Antecedent, Op::Forall(binder)) => Some(("allLeft", binder.ty.sort())),
        (Side::Succedent, Op::Exists(binder)) => Some(("exRight", binder.ty.sort())),
        _ => None,
    }
}
