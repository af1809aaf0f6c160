//! One run of a function, judged by its contract.

use rustydl_logic::{Claim, ClaimKind, Contract, Flags, Function, Panics};

use crate::input::Input;
use crate::library::{Form, has_form};
use crate::machine::{Failure, Machine, Stop};
use crate::value::Value;

pub(crate) const MUST_PANIC: &str = "the function returns where it must panic";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Verdict {
    /// The input is not one that the contract speaks of: so many conjuncts exclude it.
    Excluded(usize),
    /// The run met nothing that is certainly wrong.
    Passed,
    /// The run could not go on, for this reason.
    Undecided(&'static str),
    Failed(Claim),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Ending {
    /// It did not start or was cut short.
    Unknown,
    Panicked,
    /// The result, and the arguments as they were left. A `&mut` is what it points to.
    Returned(Value, Vec<Value>),
}

#[derive(Clone, Debug)]
pub struct Run {
    pub verdict: Verdict,
    pub ending: Ending,
    /// Whether the ending alone breaks the contract, so that compiled code shows the fault.
    pub is_observable: bool,
    /// The functions with a contract that the code called. The fault may be theirs.
    pub callees: Vec<Function>,
    pub(crate) failure: Option<Failure>,
    pub(crate) broken_annotation: Option<Failure>,
}

/// Runs the function on a new machine, which keeps what is left of its budget.
pub fn run(machine: &mut Machine, function: Function, input: &Input) -> Run {
    let mut run = Run {
        verdict: Verdict::Passed,
        ending: Ending::Unknown,
        is_observable: false,
        callees: Vec::new(),
        failure: None,
        broken_annotation: None,
    };
    if let Err(verdict) = run.perform(machine, function, input) {
        run.verdict = verdict;
    }
    run.failure = machine.violation.take().or(run.failure);
    run.callees = std::mem::take(&mut machine.callees);
    run.broken_annotation = machine.broken_annotation.take();
    if let Some(failure) = &run.failure {
        run.verdict = Verdict::Failed(failure.claim);
    }
    run
}

impl Run {
    fn perform(
        &mut self,
        machine: &mut Machine,
        function: Function,
        input: &Input,
    ) -> Result<(), Verdict> {
        let unsupported = |_| Verdict::Undecided("an unsupported construct");
        let (body, cases) =
            (function.body().map_err(unsupported)?, function.cases().map_err(unsupported)?);
        let (constants, values) = input.0.split_at(function.constants.len());
        for (&constant, value) in function.constants.iter().zip(constants) {
            machine.define(constant, value.clone());
        }
        let params = || function.params.iter().map(|param| param.ty);
        if values.iter().zip(params()).any(|(value, ty)| has_form(value, ty, &Form::Internal)) {
            return Err(Verdict::Excluded(1));
        }
        let arguments: Vec<Value> =
            values.iter().zip(params()).map(|(value, ty)| machine.argument(value, ty)).collect();
        machine.enter(function, &arguments, None);
        let cases = applicable(machine, cases)?;
        if body.has(Flags::OLD) || cases.iter().any(|case| case.ensures.has(Flags::OLD)) {
            machine.remember_entry();
        }
        machine.check_recursion(cases.first(), None);
        let (result, mut panic) = match machine.returning(body) {
            Ok(result) => (result, None),
            Err(Stop::Panic(failure)) => (Value::Unknown, Some(*failure)),
            Err(Stop::Excluded) => return Err(Verdict::Excluded(1)),
            Err(Stop::Undecided(reason)) => return Err(Verdict::Undecided(reason)),
            Err(_) => return Err(Verdict::Undecided("a path that cannot exist")),
        };
        self.ending = match panic {
            Some(_) => Ending::Panicked,
            None => {
                let left = arguments.iter().zip(params());
                let left = left.map(|(value, ty)| machine.resolved(value.clone(), ty)).collect();
                Ending::Returned(machine.resolved(result.clone(), function.result.ty), left)
            }
        };
        machine.prepare_exit(function, &arguments, result);
        let claim = |template| Claim::new(ClaimKind::Postcondition, template, function.span);
        self.failure = cases.iter().find_map(|case| match (case.panics, panic.is_some()) {
            (Panics::Banned, true) => panic.take(),
            (Panics::Allowed, true) => None,
            (Panics::Required, false) => {
                let failure = machine.failure(claim(MUST_PANIC));
                Some(Failure { state: Vec::new(), ..failure })
            }
            _ => {
                let broken = machine.check(case.ensures, claim("the postcondition does not hold"));
                broken.err().map(|claim| machine.failure(claim))
            }
        });
        self.is_observable = self.failure.is_some();
        Ok(())
    }
}

/// The cases whose precondition is certainly true, of which there must be one.
fn applicable(machine: &mut Machine, mut cases: Vec<Contract>) -> Result<Vec<Contract>, Verdict> {
    let mut fewest_false = usize::MAX;
    cases.retain(|case| {
        let truths: Vec<_> =
            case.requires.conjuncts().iter().map(|&part| machine.holds(part)).collect();
        fewest_false =
            fewest_false.min(truths.iter().filter(|&&truth| truth == Some(false)).count());
        truths.iter().all(|&truth| truth == Some(true))
    });
    match fewest_false {
        _ if !cases.is_empty() => Ok(cases),
        0 => Err(Verdict::Undecided("a precondition of unknown truth")),
        count => Err(Verdict::Excluded(count)),
    }
}
