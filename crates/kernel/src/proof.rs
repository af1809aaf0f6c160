//! Proofs, and the theorems that closed ones give.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Claim, Entry, Flags, FormulaId, Name, Op, Sequent, Term, Ty, TyKind, work};

use crate::borrows::history::History;
use crate::certificate::Checker;
use crate::context::{Checked, Context, Dependency, require, require_formula};
use crate::obligation::Obligation;
use crate::rules::execution::Execution;
use crate::rules::{calls, lemma, loops, merge, simplify, summaries};
use crate::step::{Branch, Step};
use crate::taclets::apply;
use crate::taclets::{RuleBase, Standing};

/// Goals are numbered in the order in which steps make them, from the root 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct GoalId(pub u32);

#[derive(Clone, Debug)]
pub struct Goal {
    pub sequent: Sequent,
    pub label: Option<Claim>,
    /// The goal that the step which made this one was applied to.
    pub parent: Option<GoalId>,
    /// Where in [`Proof::steps`] the step is that works on it. A merge works on two goals.
    pub step: Option<usize>,
    history: History,
}

#[derive(Clone, Debug)]
pub struct Applied {
    pub goal: GoalId,
    pub step: Step,
    children: Range<u32>,
    dependencies: Vec<Dependency>,
}

impl Applied {
    pub fn children(&self) -> impl ExactSizeIterator<Item = GoalId> + DoubleEndedIterator + use<> {
        self.children.clone().map(GoalId)
    }

    /// The goals that it works on.
    pub fn goals(&self) -> impl Iterator<Item = GoalId> + use<> {
        let other = if let Step::Merge { other, .. } = self.step { Some(other) } else { None };
        [self.goal].into_iter().chain(other)
    }
}

/// A tree of goals, in which merges let two branches share what follows.
#[derive(Clone, Debug)]
pub struct Proof {
    rules: Arc<RuleBase>,
    obligation: Obligation,
    goals: Vec<Goal>,
    steps: Vec<Applied>,
    open: BTreeSet<GoalId>,
}

impl Proof {
    pub const ROOT: GoalId = GoalId(0);

    pub fn new(rules: Arc<RuleBase>, obligation: Obligation) -> Proof {
        let is_own = obligation.function().is_some_and(|function| !function.is_ghost);
        let history = History { is_own, ..History::default() };
        let sequent = obligation.sequent().clone();
        let goals = vec![Goal { sequent, label: None, parent: None, step: None, history }];
        Proof { rules, obligation, goals, steps: Vec::new(), open: [Proof::ROOT].into() }
    }

    pub fn rules(&self) -> &Arc<RuleBase> {
        &self.rules
    }

    pub fn obligation(&self) -> &Obligation {
        &self.obligation
    }

    /// Indexed by [`GoalId`].
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }

    /// Panics if the goal is not of this proof.
    pub fn goal(&self, id: GoalId) -> &Goal {
        &self.goals[id.0 as usize]
    }

    /// In the order in which they were applied, which replays them.
    pub fn steps(&self) -> &[Applied] {
        &self.steps
    }

    pub fn open_goals(&self) -> impl DoubleEndedIterator<Item = GoalId> + '_ {
        self.open.iter().copied()
    }

    pub fn is_open(&self, id: GoalId) -> bool {
        self.open.contains(&id)
    }

    /// The goals that a step would leave.
    pub fn preview(&self, id: GoalId, step: &Step) -> Checked<Vec<Branch>> {
        self.premises(id, step).map(|(branches, ..)| branches)
    }

    /// Gives the new goals. A refused step changes nothing.
    pub fn apply(&mut self, id: GoalId, step: Step) -> Checked<Vec<GoalId>> {
        require(self.is_open(id), "the goal is not open")?;
        let (branches, dependencies, history) = self.premises(id, &step)?;
        let first = self.goals.len() as u32;
        for Branch { label, sequent } in branches {
            let history = history.clone();
            self.goals.push(Goal { sequent, label, parent: Some(id), step: None, history });
        }
        let children = first..self.goals.len() as u32;
        let applied = Applied { goal: id, step, children, dependencies };
        for done in applied.goals() {
            self.goals[done.0 as usize].step = Some(self.steps.len());
            self.open.remove(&done);
        }
        self.open.extend(applied.children());
        let children = applied.children().collect();
        self.steps.push(applied);
        Ok(children)
    }

    /// Takes back all steps after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        while self.steps.len() > count
            && let Some(last) = self.steps.pop()
        {
            self.open.split_off(&GoalId(last.children.start));
            self.goals.truncate(last.children.start as usize);
            for reopened in last.goals() {
                self.goals[reopened.0 as usize].step = None;
                self.open.insert(reopened);
            }
        }
    }

    /// What the steps so far rest on, each once.
    pub fn dependencies(&self) -> Vec<Dependency> {
        let mut seen = FxHashSet::default();
        let all = self.steps.iter().flat_map(|step| &step.dependencies).copied();
        all.filter(|&dependency| seen.insert(dependency)).collect()
    }

    pub fn theorem(&self) -> Option<Theorem> {
        self.open.is_empty().then(|| Theorem {
            obligation: self.obligation.clone(),
            dependencies: self.dependencies(),
        })
    }

    fn premises(
        &self,
        id: GoalId,
        step: &Step,
    ) -> Checked<(Vec<Branch>, Vec<Dependency>, History)> {
        work::tick(200);
        let goal = self.goals.get(id.0 as usize).ok_or("there is no such goal")?;
        let (sequent, options, given) = (&goal.sequent, self.obligation.options(), step.given());
        let mut context = Context::new(options, sequent.serial());
        let mut history = goal.history.clone();
        for &term in &given {
            context.avoid(term)?;
            // Writing to one lender and reading another would show that they differ.
            let may_tell_apart =
                self.obligation.may_alias() && term.has(Flags::UPDATE | Flags::MODALITY);
            require(
                !may_tell_apart,
                "two `&mut`s may be the same here, so a step cannot bring in an update",
            )?;
            let has_program = term.has(Flags::MODALITY);
            history.is_own &= !has_program;
            if has_program || matches!(step, Step::LoopInvariant(..)) {
                // It would see the variables that symbolic execution takes to be private.
                let reason = "a quantifier over references cannot stand beside a program";
                require(!quantifies_over_references(term), reason)?;
            }
        }
        let running = |at: &FormulaId| Execution::at(sequent, *at).ok_or("expected a program");
        let below = |decreasing: bool| match self.obligation.measure() {
            None if decreasing => Err("the function has no variant"),
            measure => Ok(measure.filter(|_| decreasing)),
        };
        let branches = match step {
            Step::Taclet(application) => {
                let taclet = self.rule(application.rule)?;
                history.is_own &=
                    taclet.standing == Standing::Calculus || !mentions_program(taclet);
                apply::apply(taclet, application, sequent, &mut context)?
            }
            Step::Simplify(at) => rewritten(sequent, *at, |entry| {
                Some(Entry { formula: simplify::simplified(entry.formula), ..entry })
            })?,
            // A label means what the formula in it means.
            Step::Unlabel(at) => rewritten(sequent, *at, |entry| match entry.formula.view() {
                (Op::Label(claim), &[formula]) => {
                    Some(Entry { formula, origin: Some(claim), ..entry })
                }
                _ => None,
            })?,
            Step::LoopInvariant(at, spec) => {
                loops::by_invariant(sequent, &running(at)?, spec, &history, &mut context)?
            }
            Step::Contract { formula, decreasing } => {
                let (below, is_own) = (below(*decreasing)?, history.is_own);
                calls::by_contract(sequent, &running(formula)?, below, is_own, &mut context)?
            }
            Step::Summary(at, summary) => {
                let (run, is_own) = (running(at)?, history.is_own);
                summaries::by_summary(sequent, &run, summary, &self.rules, is_own, &mut context)?
            }
            Step::Lemma { function, args, decreasing } => {
                lemma::by_lemma(sequent, *function, args, below(*decreasing)?, &mut context)?
            }
            Step::Merge { formula, other } => {
                require(*other != id && self.is_open(*other), "the other goal is not open")?;
                let other = self.goal(*other);
                history.join(&other.history);
                context = Context::new(options, sequent.serial().max(other.sequent.serial()));
                let sequent = merge::merged(sequent, &other.sequent, *formula, &mut context)?;
                vec![Branch { label: None, sequent }]
            }
            Step::Certificate(certificate) => {
                let mut checker = Checker::new(&self.rules, options, sequent);
                checker.clauses(certificate)?;
                context = checker.into_context();
                Vec::new()
            }
            Step::Oracle(solver, facts) => {
                let mut checker = Checker::new(&self.rules, options, sequent);
                facts.iter().try_for_each(|fact| checker.clause(fact, &[]).map(drop))?;
                context = checker.into_context();
                context.dependencies.push(Dependency::Oracle(*solver));
                Vec::new()
            }
        };
        context.unassigned.iter().for_each(|&lender| history.declared.insert_mut(lender));
        context.executed.into_iter().for_each(|statement| history.note(statement));
        Ok((branches, context.dependencies, history))
    }

    fn rule(&self, name: Name) -> Checked<&crate::Taclet> {
        Ok(self.rules.get(name).ok_or_else(|| format!("there is no rule `{name}`"))?)
    }
}

pub(crate) fn quantifies_over_references(term: Term) -> bool {
    let is_reference = |ty: Ty| matches!(ty.kind(), TyKind::Mut(_) | TyKind::Place(_));
    let mut found = false;
    term.walk(|part| {
        if let Op::Forall(binder) | Op::Exists(binder) = part.op() {
            found |= binder.ty.contains(is_reference);
        }
        part.has(Flags::QUANTIFIER)
    });
    found
}

fn mentions_program(taclet: &crate::Taclet) -> bool {
    let mut found = false;
    for premise in &taclet.premises {
        let replaced: Vec<Term> = match &premise.replace {
            Some(crate::Replacement::Term(term)) => vec![*term],
            Some(crate::Replacement::Formulas(all)) => all.iter().map(|it| it.1).collect(),
            None => Vec::new(),
        };
        for term in premise.add.iter().map(|it| it.1).chain(replaced) {
            term.walk(|part| {
                found |= matches!(part.op(), Op::Modal(_) | Op::SchemaModal);
                true
            });
        }
    }
    found
}

fn rewritten(
    goal: &Sequent,
    at: FormulaId,
    rewrite: impl Fn(Entry) -> Option<Entry>,
) -> Checked<Vec<Branch>> {
    let old = goal.get(at).ok_or("the goal has no such formula")?;
    let new = rewrite(old).filter(|&new| new != old).ok_or("the step changes nothing")?;
    require_formula(new.formula)?;
    let mut sequent = goal.clone();
    sequent.put(at, new);
    Ok(vec![Branch { label: None, sequent }])
}

/// Evidence that an obligation follows from some dependencies. Only a closed proof makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    obligation: Obligation,
    dependencies: Vec<Dependency>,
}

impl Theorem {
    pub fn obligation(&self) -> &Obligation {
        &self.obligation
    }

    pub fn dependencies(&self) -> &[Dependency] {
        &self.dependencies
    }

    /// Whether it shows termination, provided that the functions that it uses terminate.
    pub fn terminates(&self) -> bool {
        self.obligation.claims_termination()
            && !self.dependencies.contains(&Dependency::MissingVariant)
    }
}
