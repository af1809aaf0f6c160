//! Internal to rustydl, with no stable API: a second opinion from rustc.
//!
//! A copy of the crate gets a harness beside each function and is compiled once. The process that
//! results reads inputs and answers with outcomes, which the interpreter holds against the contract.
//!
//! - The outcome of a call is always the compiled code's. The lowered body only excuses a run, or
//!   tells that it would take long.
//! - A run that hits a cap, or whose judgement is uncertain, is never a discrepancy.
//! - No proof rests on this crate.

mod additions;
mod compile;
mod complaints;
mod harness;
mod inputs;
mod mirror;
pub mod native;
mod process;
mod trials;
mod wire;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustydl_logic::Claim;
use rustydl_lower::{Entry, Program};
use rustydl_refute::Counterexample;

use compile::Compiler;
use inputs::Batch;
use native::Native;
use trials::Trials;

/// What the verifier says of a function.
#[derive(Clone, Debug)]
pub enum Verdict {
    Proved(Proved),
    /// A `#[trusted]` function or an `#[extern_spec]`.
    Assumed,
    Refuted(Box<Counterexample>),
}

/// Which runs a proof speaks of.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proved {
    pub terminates: bool,
    /// Not of those that overflow.
    pub ignores_overflow: bool,
    /// Not of those that break a `prusti_assume!`.
    pub has_assumptions: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The calls that came to an end and were judged.
    pub runs: u64,
    /// Why there were none, or fewer than planned.
    pub note: Option<String>,
    pub discrepancy: Option<Discrepancy>,
}

/// A call on which the compiled code and the verdict disagree.
#[derive(Clone, Debug)]
pub struct Discrepancy {
    /// The function with its generic arguments.
    pub instance: String,
    /// The const generics and the parameters, with their values in Rust syntax.
    pub inputs: Vec<(String, String)>,
    /// The result, and what the `&mut` parameters point to afterwards.
    pub outputs: Vec<(String, String)>,
    pub behaviour: Behaviour,
}

#[derive(Clone, Debug)]
pub enum Behaviour {
    Panics {
        message: String,
        place: String,
    },
    Breaks(Claim),
    /// Of a counterexample.
    KeepsItsContract,
    /// Of a counterexample, whose const generics rustc rejects with this message.
    DoesNotCompile(String),
}

/// Runs the compiled code of each function, and gives a report on each. It needs a large stack.
pub fn cross_check(program: &Program, verdicts: &[(Entry, Verdict)]) -> Vec<Report> {
    let native = Native::new(program);
    let mut trials: Vec<Trials> = verdicts.iter().map(|(_, it)| Trials::new(it)).collect();
    let mut by_crate: BTreeMap<usize, Vec<(usize, Batch)>> = BTreeMap::new();
    for (at, (entry, verdict)) in verdicts.iter().enumerate() {
        let planned =
            catch_unwind(AssertUnwindSafe(|| inputs::plan(&native, program, entry, verdict)));
        match planned.unwrap_or_else(|_| Err("a bug in rustydl stopped it".into())) {
            Ok(batches) => {
                for batch in batches {
                    by_crate.entry(batch.call.site.krate).or_default().push((at, batch));
                }
            }
            Err(reason) => trials[at].skip(reason),
        }
    }
    for (krate, batches) in by_crate {
        let calls: Vec<&Batch> = batches.iter().map(|(_, batch)| batch).collect();
        let mut built = Compiler::new(&native).map(|compiler| compiler.build(krate, &calls));
        for (number, (at, batch)) in batches.iter().enumerate() {
            match built.as_mut().map_err(|failure| &*failure).and_then(|it| it.process_for(number))
            {
                Ok(process) => trials[*at].run(process, number, batch),
                Err(failure) => trials[*at].not_compiled(batch, failure),
            }
        }
    }
    trials.into_iter().map(Trials::report).collect()
}
