//! Pure functions that may keep what compiled code assumes.
//!
//! A specification can apply a pure function to what no run has, such as a `str` cut inside a
//! character, so its contract must be proved without those assumptions. But one with no
//! postcondition and no recursion claims only that its result is of its type, and its definition
//! can see to that.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Function, Rust, Term, Trust};

use super::constants::has_value;
use super::readings::MAX_REACHED;
use super::{Lowerer, Mentions};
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
                    has_value(generic.result.ty) && !self.may_call_itself(generic)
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
