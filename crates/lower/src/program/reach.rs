//! Lowers all that a proof can need: the contracts of its callees, and the bodies of those that have
//! none. So a construct that is not supported shows before any search.

use std::sync::PoisonError;

use rustc_hash::FxHashSet;
use rustydl_logic::{Function, FunctionKind, Rust, Unsupported};

use super::Program;

const MAX_FUNCTIONS: usize = 5000;

/// The functions that a proof of this one can need, starting with itself.
pub fn reachable(function: Function) -> Result<Vec<Function>, Unsupported> {
    reachable_through(function, |_| true)
}

fn reachable_through(
    function: Function,
    is_wanted: impl Fn(Function) -> bool,
) -> Result<Vec<Function>, Unsupported> {
    let (mut found, mut next) = (vec![function], 0);
    let mut seen = FxHashSet::from_iter([function]);
    while let Some(&current) = found.get(next).filter(|_| next < MAX_FUNCTIONS) {
        next += 1;
        let is_run = current.contracts()?.is_empty() || current == function;
        if is_run && current.kind != FunctionKind::Logic {
            current.body()?.walk(|part| {
                if let Some(Rust::Call(callee)) = part.as_rust()
                    && seen.insert(callee)
                    && is_wanted(callee)
                {
                    found.push(callee);
                }
                true
            });
        }
    }
    Ok(found)
}

impl Program {
    /// Like [`reachable`], but it looks at no callee for a second time.
    pub fn check_supported(&self, function: Function) -> Result<(), Unsupported> {
        let supported = || self.lowerer.supported.lock().unwrap_or_else(PoisonError::into_inner);
        let found = reachable_through(function, |callee| !supported().contains(&callee))?;
        if found.len() <= MAX_FUNCTIONS {
            supported().extend(found);
        }
        Ok(())
    }
}
