//! The steps of a proof, as plain data.

use std::sync::Arc;

use rustydl_logic::{Claim, FormulaId, Function, Name, Sequent, Span, Term};

use crate::certificate::{Certificate, Inference};
use crate::proof::GoalId;
use crate::rules::summaries::Summary;

/// A subterm of a goal.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Position {
    pub formula: FormulaId,
    /// Child positions, from the formula down.
    pub path: Vec<u32>,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Application {
    pub rule: Name,
    /// For a taclet with `\find`.
    pub position: Option<Position>,
    /// One formula for each of the taclet's `\assumes`.
    pub assumes: Vec<FormulaId>,
    /// The values of schema variables that matching does not find.
    pub given: Vec<(Name, Term)>,
    /// Whether updates are applied in the formulas that the step makes.
    pub simplify: bool,
}

impl Application {
    pub fn new(rule: impl Into<Name>, position: Option<Position>) -> Application {
        let (assumes, given) = (Vec::new(), Vec::new());
        Application { rule: rule.into(), position, assumes, given, simplify: false }
    }
}

#[derive(Clone, PartialEq, Debug)]
pub struct LoopSpec {
    /// Over the program's variables. Any formula is sound, whatever the source says.
    pub invariant: Term,
    pub variant: Option<Term>,
    /// Where to report that the variant fails.
    pub variant_span: Option<Span>,
    /// Whether the references in what the loop writes are shown to stay the same. If not, they
    /// become unknown, and so does all that they could point into.
    pub keeps_references: bool,
}

#[derive(Clone, PartialEq, Debug)]
pub enum Step {
    Taclet(Application),
    /// Applies the updates in a formula and computes with its literals.
    Simplify(FormulaId),
    /// Takes the label off a formula. It becomes the formula's origin.
    Unlabel(FormulaId),
    LoopInvariant(FormulaId, LoopSpec),
    /// Uses the contract of the next call. If `decreasing`, the callee's variant must be below that
    /// of the function being proved.
    Contract {
        formula: FormulaId,
        decreasing: bool,
    },
    /// Uses a proposed contract for the next call.
    Summary(FormulaId, Summary),
    Lemma {
        function: Function,
        args: Vec<Term>,
        decreasing: bool,
    },
    /// Replaces this goal and another by one. The formula is the same in both, but for its update.
    Merge {
        formula: FormulaId,
        other: GoalId,
    },
    Certificate(Arc<Certificate>),
    /// Closes the goal on the word of this solver, which was also given these facts. The theorem
    /// says so.
    Oracle(Name, Vec<Inference>),
}

impl Step {
    /// The terms that do not come from the goal.
    pub(crate) fn given(&self) -> Vec<Term> {
        match self {
            Step::Taclet(application) => application.given.iter().map(|it| it.1).collect(),
            Step::LoopInvariant(_, spec) => {
                [spec.invariant].into_iter().chain(spec.variant).collect()
            }
            Step::Lemma { args, .. } => args.clone(),
            _ => Vec::new(),
        }
    }
}

/// A goal that a step leaves.
#[derive(Clone, Debug)]
pub struct Branch {
    pub label: Option<Claim>,
    pub sequent: Sequent,
}
