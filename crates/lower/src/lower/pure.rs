//! Pure functions that may keep what compiled code assumes.
//!
//! A specification can apply a pure function to what no run has, such as a `str` cut inside a
//! character, so its contract must be proved without those assumptions. But one with no
//! postcondition and no recursion claims only that its result is of its type, and its definition
//! can see to that.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Function, FunctionKind, Op, Rust, Term, Trust, Ty, TyKind, Unsupported};

use super::constants::has_value;
use super::reached::MAX_REACHED;
use super::{Lowered, Lowerer, Mentions};
use crate::resolve::Target;
use crate::spec::Specified;

impl Lowerer {
    /// All instances share one proof, and so one answer.
    pub(super) fn claims_only_its_type(self: &Arc<Self>, function: Function) -> bool {
        let Some(Target::Body(instance)) =
            self.target_of(function).filter(|_| function.trust == Trust::Proved)
        else {
            return false;
        };
        let decide = || {
            let target = Target::Body(self.resolver.at_own_params(&instance.def));
            !Specified::new(self, &target).promises_something()
                && self.function(&target).is_ok_and(|generic| {
                    // With a `&mut`, which a type parameter can hold, it has no definition.
                    let is_open = |ty: Ty| matches!(ty.kind(), TyKind::Opaque(_) | TyKind::Mut(_));
                    let mut variables = generic.params.iter().chain([&generic.result]);
                    !variables.any(|variable| variable.ty.contains(is_open))
                        && has_value(generic.result.ty)
                        && !self.may_call_itself(generic)
                })
        };
        self.readings.modest.get(&instance.def, || Mentions::unrecorded(decide))
    }

    /// The meaning of a pure function, kept within its type where only assumptions show that it is.
    pub fn within_type(self: &Arc<Self>, function: Function, meaning: Term) -> Term {
        let ty = function.result.ty;
        if !self.claims_only_its_type(function) || !self.assumes_running(function) {
            return meaning;
        }
        meaning.in_type(ty).fold().ite(meaning, Term::constant("{some value}", ty)).fold()
    }

    /// A pure function without a meaning stands for the result of its run. So no value in that run
    /// may come from a formula about the function itself.
    pub(super) fn check_is_grounded(self: &Arc<Self>, start: Function) -> Lowered<()> {
        if start.kind != FunctionKind::Pure
            || start.trust != Trust::Proved
            || start.meaning()?.is_some()
        {
            return Ok(());
        }
        // Each function comes with whether a formula has led to it.
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(start, false)]);
        while let Some((function, is_applied)) = pending.pop() {
            if is_applied && function == start || seen.len() > MAX_REACHED {
                let construct =
                    "a pure function whose result rests on a formula about itself".into();
                return Err(Unsupported { construct, span: start.span });
            }
            let code = Mentions::unrecorded(|| self.code(function));
            let mut parts = Vec::from_iter(code.ok().map(|code| code.term));
            while let Some(part) = parts.pop() {
                part.walk(|part| {
                    let next = match part.view() {
                        (Op::Rust(Rust::Assert | Rust::Assume(_) | Rust::Ghost), _) => {
                            return false;
                        }
                        (Op::Rust(Rust::Loop(_)), &[_, body, ..]) => {
                            parts.push(body);
                            return false;
                        }
                        (Op::Rust(Rust::Call(callee)), _) => (callee, is_applied),
                        (Op::Apply(callee), _) => (callee, true),
                        _ => return true,
                    };
                    if seen.insert(next) {
                        pending.push(next);
                    }
                    true
                });
            }
        }
        Ok(())
    }

    fn may_call_itself(self: &Arc<Self>, start: Function) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![start]);
        while let Some(function) = pending.pop() {
            let mut callees = Vec::new();
            match self.target_of(function) {
                Some(Target::Abstract(method)) => {
                    callees = self.generic_implementations(&method.def)
                }
                Some(Target::Body(_)) if let Ok(code) = self.code(function) => {
                    code.term.walk(|part| {
                        if let Some(Rust::Call(callee)) = part.as_rust() {
                            callees.push(callee);
                        }
                        true
                    })
                }
                _ => {}
            }
            if seen.len() > MAX_REACHED || callees.iter().any(|callee| callee.item == start.item) {
                return true;
            }
            pending.extend(callees.into_iter().filter(|&callee| seen.insert(callee)));
        }
        false
    }
}
