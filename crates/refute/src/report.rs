//! A failing run, as people read it.

use rustydl_logic::{Claim, Function, Span, Term, Ty, TyKind};

use crate::input::{Input, slot_name, slots};
use crate::machine::Failure;
use crate::opaque::blanked;
use crate::run::Run;
use crate::show::show;
use crate::value::Value;

/// How a counterexample gives the values of opaque types that no expression builds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Placeholders {
    /// It has no such value.
    None,
    /// As `_`: the run fails whatever they are.
    AnyValue,
    /// As `<value 0>`, `<value 1>` and so on: it may matter which of them are equal.
    Numbered,
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub function: Function,
    /// What is false. Its span is in the user's code.
    pub claim: Claim,
    /// The const generics and the parameters, with their values in Rust syntax.
    pub inputs: Vec<(String, String)>,
    /// The values, at the moment of failure, of the variables that the failing code names.
    pub state: Vec<(String, String)>,
    pub placeholders: Placeholders,
    /// The calls that lead to the failure, innermost first.
    pub calls: Vec<Span>,
    /// The last `If`s on the way with their outcomes, and the `Arm`s that were taken, oldest first.
    pub decisions: Vec<(Term, bool)>,
    pub input: Input,
    pub run: Run,
}

impl Counterexample {
    pub(crate) fn new(
        function: Function,
        input: Input,
        placeholders: Placeholders,
        failure: Failure,
        run: Run,
    ) -> Self {
        let shown = |value: &Value, ty: Ty| match placeholders {
            Placeholders::AnyValue => blanked(value, ty),
            _ => value.clone(),
        };
        let inputs = slots(function).into_iter().zip(&input.0);
        let inputs = inputs
            .map(|(slot, value)| (slot_name(slot), show(&shown(value, slot.ty()), slot.ty())));
        let state = failure
            .state
            .into_iter()
            .map(|(name, ty, value)| current(name, ty, &shown(&value, ty)));
        Counterexample {
            function,
            claim: failure.claim,
            inputs: inputs.collect(),
            state: state.collect(),
            placeholders,
            calls: failure.calls,
            decisions: failure.decisions,
            input,
            run,
        }
    }
}

/// `*r = 1` says better than `r = &mut 1` what a `&mut` has done.
fn current(name: String, ty: Ty, value: &Value) -> (String, String) {
    match ty.written() {
        TyKind::Mut(of) => (format!("*{name}"), show(value, *of)),
        _ => (name, show(value, ty)),
    }
}
