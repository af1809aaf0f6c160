//! Using a user's axioms, and those of their taclets that have `\heuristics`.

use rustydl_kernel::{Application, GoalId, Position, Standing, Step, Taclet};
use rustydl_logic::{FormulaId, Op, Sequent, Term};
use rustydl_solver::Limits;

use crate::execute::connective_rule;
use crate::prover::Prover;

const MAX_APPLICATIONS: usize = 300;
const MAX_POSITIONS: usize = 5_000;

fn collect(
    term: Term,
    at: &mut Position,
    wanted: Op,
    found: &mut Vec<Position>,
    visited: &mut usize,
) {
    *visited += 1;
    if *visited > MAX_POSITIONS {
        return;
    }
    if term.op() == wanted || matches!(wanted, Op::Schema(_) | Op::SchemaForall | Op::SchemaExists)
    {
        found.push(at.clone());
    }
    for (index, &arg) in (0..).zip(term.args()) {
        at.path.push(index);
        collect(arg, at, wanted, found, visited);
        at.path.pop();
    }
}

fn applications(taclet: &Taclet, goal: &Sequent) -> Vec<Application> {
    let mut positions = Vec::new();
    for (formula, entry) in goal.iter() {
        let Some(pattern) = taclet.find else { break };
        let mut root = Position { formula, path: Vec::new() };
        collect(entry.formula, &mut root, pattern.op(), &mut positions, &mut 0);
    }
    let positions = positions.into_iter().map(Some).chain(taclet.find.is_none().then_some(None));
    let mut assumed: Vec<Vec<FormulaId>> = vec![Vec::new()];
    for &(side, _) in &taclet.assumes {
        let longer = |ids: &Vec<FormulaId>| {
            goal.side(side).map(|(id, _)| [ids.as_slice(), &[id]].concat()).collect::<Vec<_>>()
        };
        assumed = assumed.iter().flat_map(longer).take(MAX_POSITIONS).collect();
    }
    let each = |position: Option<Position>| {
        let plain = Application { simplify: true, ..Application::new(taclet.name, position) };
        assumed.iter().map(move |ids| Application { assumes: ids.clone(), ..plain.clone() })
    };
    positions.flat_map(each).take(MAX_POSITIONS).collect()
}

impl Prover<'_> {
    /// Leaves the goal as it was, unless it can close it.
    pub fn closes_by_user_rules(&mut self, goal: GoalId) -> bool {
        let is_automatic = |it: &&Taclet| {
            it.standing != Standing::Calculus && (!it.rule_sets.is_empty() || it.find.is_none())
        };
        let taclets: Vec<&Taclet> = self.rules.iter().filter(is_automatic).collect();
        let has_sides = taclets.iter().any(|it| it.side.is_some() || !it.assumes.is_empty());
        let (start, mut pending) = (self.proof.steps().len(), vec![goal]);
        while let Some(next) = pending.pop() {
            let may_go_on =
                self.proof.steps().len() < start + MAX_APPLICATIONS && !self.is_cancelled();
            let step =
                taclets.iter().filter(|_| may_go_on).find_map(|it| self.useful_step(it, next));
            let children = match step {
                Some(step) => self.apply(next, step).ok(),
                // A taclet for a whole formula sees its parts only after they are taken apart.
                None if may_go_on && has_sides => self.take_apart(next),
                None => None,
            };
            match children {
                Some(children) => pending.extend(children),
                None if next != goal && self.solve(next, Limits::THOROUGH / 4).is_ok() => {}
                None => {
                    self.proof.truncate(start);
                    return false;
                }
            }
        }
        true
    }

    fn take_apart(&mut self, goal: GoalId) -> Option<Vec<GoalId>> {
        let (id, rule) =
            self.sequent(goal).iter().find_map(|(id, it)| Some((id, connective_rule(it)?)))?;
        self.apply_to(goal, rule, id)
    }

    /// An application after which each goal has a formula that this one lacks.
    fn useful_step(&self, taclet: &Taclet, goal: GoalId) -> Option<Step> {
        let sequent = self.sequent(goal);
        let is_new = |side, formula| sequent.side(side).all(|(_, it)| it.formula != formula);
        applications(taclet, sequent).into_iter().map(Step::Taclet).find(|step| {
            self.proof.preview(goal, step).is_ok_and(|branches| {
                let adds = |it: &Sequent| it.iter().any(|(_, it)| is_new(it.side, it.formula));
                branches.iter().all(|branch| adds(&branch.sequent))
            })
        })
    }
}
