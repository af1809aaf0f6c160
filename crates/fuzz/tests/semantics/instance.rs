//! What it means for one step to be sound.
//!
//! If a goal is false in a model, then one of the goals that the step leaves is false in that
//! model, for some values of the constants that the step brings in.

use std::sync::Arc;

use rustydl_kernel::{Branch, Obligation, Options, Proof, RuleBase, State, Step};
use rustydl_logic::{Entry, Op, Sequent, Side, Term, Ty};
use rustydl_refute::Value;

use crate::model::Model;

/// A step on a goal that is false in the model.
#[derive(Clone)]
pub struct Instance {
    pub goal: Sequent,
    pub step: Step,
    pub model: Model,
}

pub enum Check {
    /// The kernel does not take the step.
    Refused,
    Undecided,
    /// With the goal that is still false, its position among the new ones, and its model.
    Sound(Sequent, usize, Model),
    Unsound(String),
}

pub fn proof_of(goal: &Sequent, rules: &Arc<RuleBase>) -> Option<Proof> {
    Some(Proof::new(rules.clone(), Obligation::problem(goal.clone(), Options::default()).ok()?))
}

impl Instance {
    pub fn check(&self, rules: &Arc<RuleBase>) -> Check {
        let branches = proof_of(&self.goal, rules).map(|it| it.preview(Proof::ROOT, &self.step));
        let Some(Ok(branches)) = branches else { return Check::Refused };
        self.check_branches(&branches, |branch| self.extensions(branch))
    }

    /// `extensions` gives the models to try for a goal, or `None` if it cannot list them.
    pub fn check_branches(
        &self,
        branches: &[Branch],
        extensions: impl Fn(&Sequent) -> Option<Vec<Model>>,
    ) -> Check {
        let mut is_decided = true;
        for (at, Branch { sequent, .. }) in branches.iter().enumerate() {
            let models = extensions(sequent);
            is_decided &= models.is_some();
            for model in models.unwrap_or_default() {
                match model.refutes(self.new_entries(sequent)) {
                    Some(true) => return Check::Sound(sequent.clone(), at, model),
                    truth => is_decided &= truth.is_some(),
                }
            }
        }
        if !is_decided {
            return Check::Undecided;
        }
        let left: Vec<String> = branches.iter().map(|branch| branch.sequent.to_string()).collect();
        let Instance { goal, step, model } = self;
        Check::Unsound(format!(
            "{step:?}\nturns the false goal\n{goal}\ninto the true goals\n{}\nin {model:?}",
            left.join("\n--\n")
        ))
    }

    pub fn new_entries(&self, after: &Sequent) -> Vec<Entry> {
        let changed = after.iter().filter(|&(id, entry)| self.goal.get(id) != Some(entry));
        changed.map(|(_, entry)| entry).collect()
    }

    pub fn new_constants(&self, term: Term) -> Vec<Term> {
        let mut found = Vec::new();
        term.walk(|part| {
            let is_new = part.serial() > self.goal.serial();
            found.extend((is_new && matches!(part.view(), (Op::Symbol(_), []))).then_some(part));
            is_new
        });
        found
    }

    /// A new constant may be either truth value, the witness of a quantifier, the side of an equation
    /// or what a variable held. Any other value does as well as the one that chance gives it.
    pub fn extensions(&self, after: &Sequent) -> Option<Vec<Model>> {
        let entries = self.new_entries(after);
        let mut models = vec![self.model.clone()];
        for constant in self.new_constants(Term::all(entries.iter().map(|entry| entry.formula))) {
            let mut values = Vec::new();
            if constant.sort() == Ty::bool() {
                values.extend([false, true].map(Value::Bool));
            }
            let assumed = entries.iter().filter(|entry| entry.side == Side::Antecedent);
            for entry in self.goal.iter().map(|(_, entry)| entry).chain(assumed.copied()) {
                values.extend(candidate(entry.formula, constant).map(|term| self.model.eval(term)));
            }
            for (id, entry) in after.iter() {
                let before = self.goal.get(id).map(|entry| State::split(entry.formula).0);
                let forgotten = forgotten_by(entry.formula, constant).zip(before);
                values.extend(forgotten.map(|(var, state)| self.model.eval(state.applied_to(var))));
            }
            if !values.iter().all(Value::is_known) {
                return None;
            }
            let extended = models
                .iter()
                .flat_map(|model| values.iter().map(|value| model.with(constant, value.clone())));
            models.extend(extended.collect::<Vec<_>>());
        }
        Some(models)
    }
}

fn candidate(formula: Term, constant: Term) -> Option<Term> {
    let term = match formula.view() {
        (Op::Updated, &[update, target]) => update.updates(candidate(target, constant)?),
        (Op::Forall(_) | Op::Exists(_), _) => Term::new(Op::Witness, &[formula]),
        (Op::Eq, &[term, named] | &[named, term]) if named == constant => term,
        _ => return None,
    };
    (term.sort() == constant.sort()).then_some(term)
}

/// The variable that the formula assigns the constant to.
fn forgotten_by(formula: Term, constant: Term) -> Option<Term> {
    let mut found = None;
    formula.walk(|term| {
        if let (Op::Elementary, &[var, value]) = term.view()
            && value == constant
        {
            found = Some(var);
        }
        term.serial() >= constant.serial()
    });
    found
}
