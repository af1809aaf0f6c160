//! `verify --html`: the workbench's views, with their data inside the page.

use std::collections::BTreeMap;
use std::io;

use indexmap::IndexSet;
use rustydl_engine::{Outcome, Settings};
use rustydl_protocol::Status;
use rustydl_protocol::view::{Formula, Goal, Tree};
use rustydl_protocol::workbench::{Overview, Proof, Report};
use rustydl_session::script::CommandError;
use rustydl_session::{Progress, Session};
use rustydl_verdict::{Project, Target};

use crate::overview::{own_sources, summary};
use crate::page::page;

/// Each goal holds the rest of the program, so a report cannot afford them all in a long proof.
const MAX_GOALS_PER_PROOF: usize = 400;
const MAX_FORMULA_BYTES_PER_PROOF: usize = 400_000;

/// The proofs of a report, while it is being made.
#[derive(Default)]
struct Proofs {
    proofs: BTreeMap<String, Proof>,
    goals: BTreeMap<String, BTreeMap<usize, (Goal, Vec<usize>)>>,
    formulas: IndexSet<Formula>,
}

/// A self-contained page for the `outcomes` of `targets`. It builds their proofs again.
pub fn report(
    project: &Project,
    targets: &[Target],
    outcomes: &[Outcome],
    settings: &Settings,
) -> io::Result<String> {
    let results = || targets.iter().zip(outcomes);
    let mut all = Proofs::default();
    for (target, _) in results().filter(|(_, outcome)| has_proof(outcome)) {
        // A proof that cannot be built is left out, and its verdict says why.
        for session in Session::all(target, settings.semantics()).into_iter().flatten() {
            all.add(session).ok();
        }
    }
    let report = Report {
        overview: Overview {
            revision: 0,
            generation: 0,
            title: project.title().to_string(),
            error: None,
            functions: results().map(|(target, found)| summary(target, Some(found))).collect(),
            progress: None,
        },
        sources: own_sources(project).collect(),
        proofs: all.proofs,
        goals: all.goals,
        formulas: all.formulas.into_iter().collect(),
    };
    page(Some(&serde_json::to_string(&report)?))
}

fn has_proof(outcome: &Outcome) -> bool {
    let broke_off = outcome.failures.iter().any(|f| matches!(&*f.kind, "timeout" | "internal"));
    !broke_off && !matches!(outcome.status(), Status::Trusted | Status::Unsupported)
}

impl Proofs {
    fn add(&mut self, mut session: Session) -> Result<(), CommandError> {
        let progress = Progress::default();
        session.resume(None, &progress)?;
        session.automate(&progress)?;
        let name = session.name().to_owned();
        let (mut goals, mut bytes) = (BTreeMap::new(), 0);
        for node in by_importance(&session.view().tree).into_iter().take(MAX_GOALS_PER_PROOF) {
            let mut goal = session.goal(node)?;
            let known = self.formulas.len();
            let indices = goal.formulas.drain(..).map(|f| self.formulas.insert_full(f).0).collect();
            goals.insert(node, (goal, indices));
            bytes += self.formulas[known..].iter().map(|f| f.text.len()).sum::<usize>();
            if bytes > MAX_FORMULA_BYTES_PER_PROOF {
                break;
            }
        }
        self.goals.insert(name.clone(), goals);
        self.proofs.insert(name, Proof { view: session.view(), revision: 0, warning: None });
        Ok(())
    }
}

/// The root and the open goals, then what the tree shows unfolded, then the routine steps.
fn by_importance(tree: &Tree) -> Vec<usize> {
    let mut is_leaf = vec![true; tree.nodes.len()];
    for parent in tree.nodes.iter().filter_map(|node| node.parent) {
        is_leaf[parent] = false;
    }
    let mut order: Vec<usize> = (0..tree.nodes.len()).collect();
    order.sort_by_key(|&index| {
        let node = &tree.nodes[index];
        match node.parent.map(|parent| &tree.nodes[parent]) {
            None => 0,
            Some(_) if node.rule.is_none() => 0,
            Some(parent) if node.command.is_some() || parent.statement != node.statement => 1,
            Some(_) if node.label.is_some() || is_leaf[index] => 2,
            Some(_) => 3,
        }
    });
    order
}
