//! Using a contract where there is no call.

use rustydl_logic::{Claim, ClaimKind, Entry, Function, FunctionKind, Panics, Sequent, Side, Term};

use super::calls::{Use, cases_of};
use super::execution::{assume, ranges};
use crate::borrows::unknown::Unknowns;
use crate::context::{Checked, Context, Dependency, require, require_formula, require_proper};
use crate::state::State;
use crate::step::Branch;

/// Uses the contract of a function that changes nothing, at any arguments.
///
/// ```text
/// Γ ⟹ in_type(args) ∧ pre(args), Δ        Γ, post(args, result) ⟹ Δ
/// ───────────────────────────────────────────────────────────────────
/// Γ ⟹ Δ
/// ```
///
/// The function terminates and cannot panic, so some `result` exists. Its proof must not assume
/// what holds only where code runs, since no such call need ever happen.
pub(crate) fn by_lemma(
    goal: &Sequent,
    function: Function,
    args: &[Term],
    below: Option<Term>,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    args.iter().try_for_each(|&arg| require_proper(arg).map(drop))?;
    let mut variables = function.params.iter().chain([&function.result]);
    require(!variables.any(|it| it.ty.holds_mut()), "a lemma cannot have a `&mut`")?;
    require(function.kind != FunctionKind::Logic, "a logic function is no lemma")?;
    require(!function.assumes_running(), "its proof may assume that it runs, so it is no lemma")?;
    let used = Use::new(
        function,
        cases_of(function)?,
        args.to_vec(),
        State::default(),
        function.span,
        context,
    )?;
    require(used.cases.iter().all(|it| it.panics == Panics::Banned), "a lemma cannot panic")?;
    let decreasing = below.is_some();
    context.dependencies.push(Dependency::Contract { function, decreasing, must_terminate: true });
    let label = |text: &str| {
        Some(Claim::new(ClaimKind::Branch, &format!("{text} `{}`", function.item), None))
    };
    let (mut shown, mut sequent) = (goal.clone(), goal.clone());
    let formula = require_formula(used.precondition(true, below))?;
    shown.add(Entry { side: Side::Succedent, formula, origin: None });
    let mut unknown = Unknowns::new(State::default(), context);
    let (_, promised) = used.outcome(&mut unknown, false, false)?;
    assume(&mut sequent, &[ranges(&unknown.ranges), (promised, label("the lemma"))])?;
    Ok(vec![
        Branch { label: label("precondition of"), sequent: shown },
        Branch { label: label("use"), sequent },
    ])
}
