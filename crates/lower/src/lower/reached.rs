//! What running a function can meet, and so where its body or its contract may be used.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Flags, Function, FunctionKind, Rust, Term, Trust};

use super::readings::{Code, Origin, Reading, proving};
use super::{Lowered, Lowerer, Mentions, any};
use crate::resolve::Target;
use crate::spec::Specified;
use crate::types::DefId;

pub(super) const MAX_REACHED: usize = 5000;

/// A part of a body that some reading rewrites.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Assumption,
    /// A model's use of what exists only for specifications.
    Logic,
    /// Formatting that only a proof about a panic has to follow.
    Message,
}

impl Lowerer {
    /// Whether the proof of the function's contracts may assume that the function runs.
    pub fn assumes_running(self: &Arc<Self>, function: Function) -> bool {
        self.reaches(function, Part::Assumption)
    }

    /// Callers are read as if a function with a contract were used by it. So its body may replace a
    /// call only if it has no part that their reading would have rewritten.
    pub(super) fn why_not_inlined(
        self: &Arc<Self>,
        function: Function,
        target: &Target,
        allows_panic: bool,
    ) -> Option<&'static str> {
        let has_contract = !function.contracts().is_ok_and(<[_]>::is_empty);
        let is_trusted = matches!(function.trust, Trust::Trusted | Trust::External);
        if !has_contract && !is_trusted {
            return None;
        }
        let Ok(code) = self.code(function) else { return Some("its body is not supported") };
        if function.trust == Trust::Model && code.term.has(Flags::LOOP) {
            return Some("its body is only one of the ways in which `std` may keep its contract");
        }
        let has = |wanted| {
            self.callees_in(&code, wanted)
                .is_none_or(|callees| callees.into_iter().any(|it| self.reaches(it, wanted)))
        };
        let is_pure_model = function.trust == Trust::Model
            && self.own_reading(&Specified::new(self, target), function).is_some();
        if (is_trusted || is_pure_model) && has(Part::Assumption) {
            return Some("its body assumes that it runs, and callers count on its contract alone");
        }
        (allows_panic && (has(Part::Message) || self.check_state_after_panic(code.term).is_err()))
            .then_some("its body does not tell exactly what a panic does, so use its contract")
    }

    /// The body for a proof that may speak of a panic and the state after it.
    pub fn panicking_body(self: &Arc<Self>, function: Function) -> Lowered<Term> {
        self.check_state_after_panic(function.body()?)?;
        self.with_ghost_code_read(self.with_messages(function)?)
    }

    /// Whether it can reach an obligation, ghost code or an omitted message. In doubt it can.
    pub fn may_fail_in_proof_only(self: &Arc<Self>, start: Function) -> bool {
        let (mut seen, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
        while let Some(function) = pending.pop() {
            let Ok(code) = self.code(function) else { continue };
            let is_for_proof = |it: Term| matches!(it.as_rust(), Some(Rust::Assert | Rust::Ghost));
            match self.callees_in(&code, Part::Message) {
                Some(callees) if seen.len() < MAX_REACHED && !any(code.term, is_for_proof) => {
                    pending.extend(callees.into_iter().filter(|&callee| seen.insert(callee)))
                }
                _ => return true,
            }
        }
        false
    }

    /// Whether running the function can meet such a part. In doubt it can.
    pub(super) fn reaches(self: &Arc<Self>, start: Function, wanted: Part) -> bool {
        let search = || {
            let (mut seen, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
            while let Some(function) = pending.pop() {
                match self.callees_without(function, wanted) {
                    Some(callees) if seen.len() < MAX_REACHED => {
                        pending.extend(callees.into_iter().filter(|&callee| seen.insert(callee)))
                    }
                    _ => return true,
                }
            }
            false
        };
        self.readings.reached.get(&(start, wanted), || Mentions::unrecorded(search))
    }

    pub(super) fn generic_implementations(self: &Arc<Self>, method: &DefId) -> Vec<Function> {
        let at_own_params =
            |def| self.function(&Target::Body(self.resolver.at_own_params(def))).ok();
        self.implementations(method).filter_map(at_own_params).collect()
    }

    /// Where the search goes on from this function; `None` if it has the part itself.
    fn callees_without(
        self: &Arc<Self>,
        function: Function,
        wanted: Part,
    ) -> Option<Vec<Function>> {
        let Some(Origin { target, copied }) = self.origin(function) else {
            return Some(Vec::new());
        };
        let specified = Specified::new(self, &target);
        let has_proof = || !function.contracts().is_ok_and(<[_]>::is_empty);
        let is_checked = match copied {
            Some((_, reading)) => matches!(reading, Reading::Ghost | Reading::Pure),
            None => {
                self.own_reading(&specified, function).is_some()
                    && (function.trust != Trust::Model || has_proof())
            }
        };
        let is_taken_on_trust = matches!(function.trust, Trust::Trusted | Trust::External);
        if is_checked && wanted == Part::Assumption
            || is_taken_on_trust
            || wanted != Part::Assumption && has_proof()
        {
            return Some(Vec::new());
        }
        if let Target::Abstract(method) = &target {
            // The contract of a pure method holds at any arguments, and it cannot be inlined.
            let is_pure = function.kind != FunctionKind::Program;
            return Some(if is_pure {
                Vec::new()
            } else {
                self.generic_implementations(&method.def)
            });
        }
        let Ok(code) = self.code(function) else {
            // No proof gets through this body, but the generic one may have a proof.
            let has_generic_proof = specified.is_specified()
                && function.trust == Trust::Proved
                && function.name != function.item;
            return (!has_generic_proof).then(Vec::new);
        };
        let mut callees = self.callees_in(&code, wanted)?;
        // The proof is about the generic body, which may assume more.
        if wanted == Part::Assumption && function.trust == Trust::Proved && specified.is_specified()
        {
            let generic = self.resolver.at_own_params(&target.instance().def);
            callees.extend(self.function(&Target::Body(generic)));
        }
        Some(callees)
    }

    /// What the code calls; `None` if it has the part itself.
    fn callees_in(&self, code: &Code, wanted: Part) -> Option<Vec<Function>> {
        let (mut callees, mut found) = (Vec::new(), wanted == Part::Message && code.omits_message);
        code.term.walk(|part| {
            found |= wanted == Part::Assumption && self.is_assumption(part)
                || wanted == Part::Logic && part == proving();
            if let Some(Rust::Call(callee)) = part.as_rust() {
                callees.push(callee);
            }
            part.as_rust() != Some(Rust::Ghost)
        });
        (!found).then_some(callees)
    }
}
