//! Replacing a call by the body of its function.

use rustydl_logic::{Flags, Panics, Rust, Term, Trust, Var};

use super::calls::{callee, renamed};
use crate::context::{Checked, Context, Dependency, require};

/// The program that the taclet `inlineCall` puts in place of `target = call`.
///
/// ```text
/// Γ ⟹ {U} ⟨π p' = args; frame!(v, v = body') ω⟩ φ
/// ────────────────────────────────────────────────
/// Γ ⟹ {U} ⟨π v = f(args); ω⟩ φ
/// ```
///
/// The primes give the parameters `p` and all other variables of the body a fresh serial, so the
/// callee shares no variable with its caller or with another call.
pub(crate) fn inlined(
    target: Term,
    call: Term,
    panics: Panics,
    context: &mut Context,
) -> Checked<Term> {
    let function = callee(call)?;
    require(function.trust != Trust::Trait, "the impl that is called is not known")?;
    let body = function.body()?;
    if let Some(reason) = function.why_not_inlined(panics != Panics::Banned) {
        return Err(reason.into());
    }
    require(!body.has(Flags::OLD), "the body speaks of `old`, so the function needs a contract")?;
    context.dependencies.push(Dependency::Body(function));
    let serial = context.fresh_serial();
    let pass = |(param, &arg): (&Var, &Term)| {
        Term::assign(Term::var(param.with_serial(serial)), arg).at(call.span())
    };
    let passed: Vec<Term> = function.params.iter().zip(call.args()).map(pass).collect();
    let frame = Term::rust(Rust::Frame, &[target, Term::assign(target, renamed(body, serial))]);
    Ok(Term::block(&passed, frame.at(call.span())))
}
