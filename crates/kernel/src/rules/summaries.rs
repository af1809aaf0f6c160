//! Contracts that nobody wrote. Whoever proposes one for a call also gives its proof.

use std::fmt;
use std::sync::Arc;

use rustydl_logic::{
    Contract, Flags, Function, FunctionKind, Op, Sequent, Term, Trust, Ty, TyKind,
};

use super::calls::{Call, callee};
use super::execution::Execution;
use crate::context::{Checked, Context, Dependency, require, require_formula};
use crate::obligation::Subject;
use crate::proof::Proof;
use crate::step::Branch;
use crate::taclets::RuleBase;

/// A contract for a function that has none. Terms are hash-consed, so it is its own digest.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Proposal {
    pub requires: Term,
    pub ensures: Term,
}

impl Proposal {
    /// Fails unless it is a contract that the function could have been given.
    pub(crate) fn contract_for(self, function: Function) -> Checked<Contract> {
        let is_plain = function.kind == FunctionKind::Program
            && function.trust == Trust::Proved
            && !function.is_ghost
            && function.contracts()?.is_empty();
        require(is_plain, "only the user's running code without a contract can be given one")?;
        for (clause, result) in [(self.requires, None), (self.ensures, Some(function.result))] {
            let (mut is_foreign, mut is_value) = (require_formula(clause)?.serial() > 0, true);
            clause.walk(|part| {
                let variable = part.as_var();
                is_foreign |=
                    variable.is_some_and(|it| !function.params.contains(&it)) && variable != result;
                let binds_reference =
                    matches!(part.op(), Op::Forall(it) | Op::Exists(it) if it.ty.holds_mut());
                is_value &= part.op() != Op::Witness
                    && !binds_reference
                    && !part.sort().contains(is_reference);
                true
            });
            require(
                !is_foreign,
                "a proposed contract may speak only of the parameters and result",
            )?;
            let has_state = clause.has(Flags::UPDATE | Flags::MODALITY | Flags::OLD);
            require(is_value && !has_state, "a proposed contract may speak only of values")?;
        }
        Ok(Contract { requires: self.requires, ensures: self.ensures, ..Contract::empty() })
    }
}

fn is_reference(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Mut(_) | TyKind::Place(_))
}

/// A proposal with its closed proof.
#[derive(Clone)]
pub struct Summary {
    function: Function,
    proposal: Proposal,
    proof: Arc<Proof>,
    dependencies: Arc<[Dependency]>,
}

impl Summary {
    pub fn of(proof: Proof) -> Checked<Summary> {
        let Subject::Proposal(function, proposal) = proof.obligation().subject() else {
            return Err("the proof is not about a proposed contract".into());
        };
        let dependencies = proof.theorem().ok_or("the proof is not closed")?.dependencies().into();
        Ok(Summary { function, proposal, proof: Arc::new(proof), dependencies })
    }

    pub fn function(&self) -> Function {
        self.function
    }

    pub fn proposal(&self) -> Proposal {
        self.proposal
    }

    pub fn proof(&self) -> &Proof {
        &self.proof
    }
}

impl PartialEq for Summary {
    fn eq(&self, other: &Summary) -> bool {
        Arc::ptr_eq(&self.proof, &other.proof)
    }
}

impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} for {:?}", self.proposal, self.function)
    }
}

/// `useSummary`: the rule for contracts, with a proposed one.
///
/// ```text
/// pre ⟹ ⟨f(params)⟩ post        Γ ⟹ {U} pre        Γ, {U}{A} post ⟹ {U}{A}{v := result} ⟨π ω⟩ φ
/// ───────────────────────────────────────────────────────────────────────────────────────────────
/// Γ ⟹ {U} ⟨π v = f(args); ω⟩ φ
/// ```
///
/// The first premise is closed before the step exists, so no summary rests on itself. What its proof
/// depends on, this one does too, as if the body had been inlined.
pub(crate) fn by_summary(
    goal: &Sequent,
    run: &Execution,
    summary: &Summary,
    rules: &Arc<RuleBase>,
    is_own: bool,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    let (_, call) = run.assignment().ok_or("the next statement is no call")?;
    require(callee(call)? == summary.function, "the summary is of another function")?;
    let is_alike = Arc::ptr_eq(summary.proof.rules(), rules)
        && summary.proof.obligation().options() == context.options;
    require(is_alike, "the summary was proved under other rules or options")?;
    require(is_own && !run.focus.is_ghost(), "a summary serves only a function's own code")?;
    context.dependencies.push(Dependency::Body(summary.function));
    context.dependencies.extend(summary.dependencies.iter());
    let contract = summary.proposal.contract_for(summary.function)?;
    Call::new(goal, run, vec![contract], true, context)?.premises(None, context)
}
