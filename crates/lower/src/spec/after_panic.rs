//! `panics(b)` sees the state that a panic leaves, and some models do not keep that of `std`.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Function, FunctionKind, Panics, Rust, Term, Unsupported};

use super::{Specified, markers};
use crate::lower::{Lowered, Lowerer};
use crate::types::DefId;

impl Specified<'_> {
    /// Fails if the contract speaks of the state after a panic, and `body` runs such a model.
    pub(super) fn check_state_after_panic(&self, function: Function, body: Term) -> Lowered<()> {
        // A function in formulas cannot panic, and its contract depends on its body.
        if function.kind != FunctionKind::Program || !self.may_demand_panic() {
            return Ok(());
        }
        let mut cases = function.contracts()?.iter();
        if !cases
            .any(|it| it.panics == Panics::Required && it.ensures.unlabelled() != Term::bool(true))
        {
            return Ok(());
        }
        self.lowerer.check_state_after_panic(body)
    }

    /// Looks at the text alone: lowering a contract can need the bodies of other functions.
    fn may_demand_panic(&self) -> bool {
        let holders = self.own.iter().chain(&self.inherited);
        let bodies = holders.filter_map(|holder| self.lowerer.crates().body(&holder.def).ok());
        let mut all = bodies.flat_map(markers::of_function);
        all.any(|marker| marker.kind == "panics" || marker.kind.starts_with("case"))
    }
}

impl Lowerer {
    /// Fails if `body` runs such a model.
    pub(crate) fn check_state_after_panic(self: &Arc<Self>, body: Term) -> Lowered<()> {
        const MAX_CALLEES: usize = 5000;
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(body, None)]);
        while let Some((code, outermost)) = pending.pop() {
            let mut calls = Vec::new();
            code.walk(|part| {
                if let Some(Rust::Call(callee)) = part.as_rust()
                    && seen.insert(callee)
                {
                    calls.push((callee, outermost.or(part.span())));
                }
                true
            });
            for (callee, span) in calls {
                if self.is_marker(callee) || seen.len() > MAX_CALLEES {
                    let construct = "`panics(..)` with a condition, beside a function of `std` \
                                     whose state after a panic is not modelled";
                    return Err(Unsupported { construct: construct.into(), span });
                }
                if let (Ok([]), Ok(code)) = (callee.contracts(), self.code(callee)) {
                    pending.push((code.term, span));
                }
            }
        }
        Ok(())
    }

    fn is_marker(&self, function: Function) -> bool {
        let instance = self.instances.get(&function, || None);
        // An adapter of `std` may count an item before it runs a closure, or afterwards.
        let iterates =
            |def: &DefId| def.segments().next() == Some("iter") && def.segments().count() > 2;
        instance.is_some_and(|it| {
            it.def.is_model() && (it.def.name() == "state_after_panic" || iterates(&it.def))
        })
    }
}
