//! Whether a call is inlined or replaced by its contract.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_kernel::{Execution, Focus, GoalId, Position, Step, evaluated};
use rustydl_logic::{Flags, Function, FunctionKind, Op, Rust, Term, Trust};

use crate::Stop;
use crate::plan::Approach;
use crate::prover::Prover;
use crate::specifications::Specifications;

const MAX_INLINED: u32 = 20_000;
const MAX_RECURSION: usize = 70;
const MAX_RECURSIVE_CALLS: u32 = 600;
const MAX_FUNCTIONS: usize = 5_000;

/// Which functions speak of which, in their bodies, contracts or meanings.
#[derive(Default)]
pub(crate) struct CallGraph {
    direct: RefCell<FxHashMap<Function, Vec<Function>>>,
    reaches: RefCell<FxHashMap<(Function, Function), bool>>,
}

impl CallGraph {
    fn used_by(&self, function: Function) -> Vec<Function> {
        let compute = || {
            let clauses = function.contracts().into_iter().flatten();
            let clauses = clauses.flat_map(|case| [case.requires, case.ensures]);
            let parts = function.body().into_iter().chain(function.meaning().into_iter().flatten());
            let mut used = Vec::new();
            for part in parts.chain(clauses) {
                part.walk(|term| {
                    if let Op::Apply(other) | Op::Rust(Rust::Call(other)) = term.op() {
                        used.push(other);
                    }
                    term.has(Flags::APPLY | Flags::BRANCHES)
                });
            }
            used
        };
        self.direct.borrow_mut().entry(function).or_insert_with(compute).clone()
    }

    fn search(&self, from: Function, is_target: impl Fn(Function) -> bool) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), self.used_by(from));
        while let Some(next) = pending.pop() {
            if is_target(next) || seen.len() > MAX_FUNCTIONS {
                return true;
            }
            if seen.insert(next) {
                pending.extend(self.used_by(next));
            }
        }
        false
    }

    /// Whether `from` is an instance of `target`, or leads to one.
    pub fn mentions(&self, from: Function, target: Function) -> bool {
        let compute = || self.search(from, |other| other.item == target.item);
        from.item == target.item
            || *self.reaches.borrow_mut().entry((from, target)).or_insert_with(compute)
    }

    fn is_recursive(&self, function: Function) -> bool {
        let compute = || self.search(function, |other| other == function);
        *self.reaches.borrow_mut().entry((function, function)).or_insert_with(compute)
    }
}

/// Whether some argument is a number or a constructor, on which a recursion may come to its end.
fn has_known_argument(run: &Execution) -> bool {
    let is_known = |mut value: Term| {
        while value.op() == Op::RefS {
            value = value.args()[0];
        }
        let has_known_length =
            value.sort().element().is_some() && value.length().fold().as_int().is_some();
        matches!(value.op(), Op::Int(_) | Op::Construct(..)) || has_known_length
    };
    let args = run.assignment().map_or(&[][..], |(_, call)| call.args());
    args.iter().filter_map(|arg| arg.value()).any(|value| is_known(evaluated(value, run.state)))
}

impl Prover<'_> {
    pub fn call(
        &mut self,
        goal: GoalId,
        position: Position,
        callee: Function,
        focus: &Focus,
    ) -> Result<Vec<GoalId>, Stop> {
        let formula = position.formula;
        let run = Execution::at(self.sequent(goal), formula);
        let cases = callee.cases().map_err(Stop::Unsupported)?;
        let own = self.proof.obligation().function();
        let is_specified = callee.contracts().is_ok_and(|written| !written.is_empty())
            || !matches!(callee.trust, Trust::Proved | Trust::Model)
            || callee.kind == FunctionKind::Pure && self.is_opaque(callee);
        let is_own = own.is_some_and(|own| own.item == callee.item);
        if self.plan.uses_summaries
            && let Some(summary) = Specifications::summary(self.proof, callee)
            && let Ok(goals) = self.apply(goal, Step::Summary(formula, summary))
        {
            self.record.has_used_summaries = true;
            return Ok(goals);
        }
        if run.is_none() || !is_specified && !is_own && self.record.inlined < MAX_INLINED {
            let span = focus.span();
            let is_same_call =
                |node: &&Term| node.as_rust() == Some(Rust::Frame) && node.span() == span;
            let depth = focus.around.iter().filter(is_same_call).count();
            // A recursion is cut at a function that can have a proof of its own.
            let has_proof = callee.trust == Trust::Proved && !callee.item.contains("{closure");
            let recurses = depth > 0 && has_proof && self.calls.is_recursive(callee);
            let is_unrolling = self.plan.approach == Approach::Unrolling || run.is_none();
            let may_end = is_unrolling || run.as_ref().is_some_and(has_known_argument);
            if recurses && may_end && self.prunes(goal) {
                return Ok(Vec::new());
            }
            let is_deep =
                depth >= MAX_RECURSION || self.record.unbounded_unrollings >= MAX_RECURSIVE_CALLS;
            if !recurses || may_end && !is_deep {
                self.record.inlined += 1;
                self.record.unbounded_unrollings += u32::from(recurses);
                match self.execute_by(goal, "inlineCall", position) {
                    Err(Stop::Stuck(_)) => {}
                    inlined => return inlined,
                }
            } else if is_unrolling {
                return Err(Stop::OutOfSteps);
            }
            self.record.has_havocked = true;
        }
        let decreasing = self.proof.obligation().measure().is_some()
            && cases.iter().all(|case| case.variant.is_some())
            && own.is_some_and(|own| self.calls.mentions(callee, own));
        Ok(self.apply(goal, Step::Contract { formula, decreasing })?)
    }

    /// Whether inlining a pure function would lose the link to its uses in specifications.
    fn is_opaque(&self, function: Function) -> bool {
        !matches!(function.meaning(), Ok(Some(_))) || self.calls.is_recursive(function)
    }
}
