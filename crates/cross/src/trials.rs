//! The runs of one function, held against its verdict.

use std::time::{Duration, Instant};

use rustydl_logic::{ClaimKind, Function, Op, TyKind};
use rustydl_refute::{
    Input, Judgement, Machine, Observation, Options, Trial, Verdict as Interpreted, run, show,
};

use crate::complaints::Failure;
use crate::inputs::Batch;
use crate::process::{Answer, Process};
use crate::wire::{self, Reply};
use crate::{Behaviour, Discrepancy, Proved, Report, Verdict};

const TIME_PER_RUN: Duration = Duration::from_millis(100);
/// For a counterexample, and for the first and smallest input of a function that is said to end.
const TIME_PER_LONG_RUN: Duration = Duration::from_secs(1);
const TIME_PER_FUNCTION: Duration = Duration::from_secs(20);
const MAX_TIMEOUTS: u32 = 3;
const MAX_DEATHS: u32 = 24;
const STEPS_PER_JUDGEMENT: u64 = 50_000;
/// A proved function's runs end when their judgements have taken this many steps.
const STEPS_PER_FUNCTION: u64 = 400_000;
/// For an assumed function, or a counterexample.
const MANY_STEPS: u64 = 4_000_000;
/// After a timeout, only inputs that the interpreter gets through in these are tried.
const FEW_STEPS: u64 = 3000;

pub(crate) struct Trials<'a> {
    verdict: &'a Verdict,
    report: Report,
    timeouts: u32,
    deaths: u32,
    steps: u64,
    time: Duration,
    /// The first reason why a call was not made, or does not count.
    obstacle: Option<String>,
}

impl<'a> Trials<'a> {
    pub fn new(verdict: &'a Verdict) -> Trials<'a> {
        let (report, time) = (Report::default(), Duration::ZERO);
        Trials { verdict, report, timeouts: 0, deaths: 0, steps: 0, time, obstacle: None }
    }

    pub fn skip(&mut self, reason: impl Into<String>) {
        self.obstacle.get_or_insert_with(|| reason.into());
    }

    pub fn not_compiled(&mut self, batch: &Batch, failure: &Failure) {
        if matches!(self.verdict, Verdict::Refuted(_)) && batch.is_exact && failure.rejects_instance
        {
            let behaviour = Behaviour::DoesNotCompile(failure.message.clone());
            self.report.discrepancy =
                Some(discrepancy(batch.function, &batch.inputs[0], None, behaviour));
        }
        self.skip(&failure.message);
    }

    pub fn run(&mut self, process: &mut Process, case: usize, batch: &Batch) {
        let is_proved = matches!(self.verdict, Verdict::Proved(_));
        for input in &batch.inputs {
            if self.report.discrepancy.is_some()
                || self.timeouts >= MAX_TIMEOUTS
                || self.deaths >= MAX_DEATHS
                || self.steps >= if is_proved { STEPS_PER_FUNCTION } else { MANY_STEPS }
                || self.time >= TIME_PER_FUNCTION
            {
                return;
            }
            if self.timeouts > 0 && interpret(batch.function, input, FEW_STEPS).is_none() {
                self.steps += FEW_STEPS;
                continue;
            }
            let started = Instant::now();
            let request = wire::request(case, &input.0[batch.function.constants.len()..]);
            match process.ask(&request, self.cap()) {
                Ok(Answer::Line(line)) => match wire::reply(&line, batch.function) {
                    Some(Reply::Ended(observed, panic)) => {
                        self.judge(batch, input, &observed, panic)
                    }
                    Some(Reply::Refused(reason)) => self.skip(reason),
                    None => self.skip("its harness gave an answer that cannot be read"),
                },
                Ok(Answer::OutOfTime) => self.timeouts += 1,
                Ok(Answer::Died) => self.deaths += 1,
                Err(cause) => return self.skip(format!("its harness cannot be started: {cause}")),
            }
            self.time += started.elapsed();
        }
    }

    fn cap(&self) -> Duration {
        let may_diverge = matches!(self.verdict, Verdict::Proved(proved) if !proved.terminates);
        let is_first = self.report.runs == 0 && self.timeouts == 0;
        if is_first && !may_diverge { TIME_PER_LONG_RUN } else { TIME_PER_RUN }
    }

    fn judge(
        &mut self,
        batch: &Batch,
        input: &Input,
        observed: &Observation,
        panic: (String, String),
    ) {
        let function = batch.function;
        let steps = if matches!(self.verdict, Verdict::Refuted(_)) {
            MANY_STEPS
        } else {
            STEPS_PER_JUDGEMENT
        };
        let mut machine = Machine::new(steps, Options::default());
        // A counterexample is judged as the interpreter judged it when it was found.
        machine.runs_trusted_code = !matches!(self.verdict, Verdict::Refuted(_));
        let judgement = Trial::begin(&mut machine, function, input).map(|it| it.judge(observed));
        self.steps += steps - machine.steps_left();
        let (place, message) = panic;
        let is_overflow = message.contains("overflow");
        let behaviour = match judgement {
            Ok(Judgement::Panicked) => Some(Behaviour::Panics { message, place }),
            Ok(Judgement::Broken(claim)) => Some(Behaviour::Breaks(claim)),
            Ok(Judgement::Kept) => Some(Behaviour::KeepsItsContract),
            Ok(Judgement::Undecided) => None,
            Err(_) => return self.skip("its precondition is not surely met at an instance"),
        };
        let fails = matches!(behaviour, Some(Behaviour::Panics { .. } | Behaviour::Breaks(_)));
        let disagrees = match self.verdict {
            Verdict::Proved(proved)
                if fails && is_excused(*proved, function, input, is_overflow) =>
            {
                return self.skip("its runs break what its proof assumes");
            }
            Verdict::Proved(_) | Verdict::Assumed => fails,
            Verdict::Refuted(_) if !fails && (behaviour.is_none() || !batch.is_exact) => {
                self.report.note =
                    Some("the run neither confirms nor rules out the counterexample".into());
                false
            }
            Verdict::Refuted(_) => !fails,
        };
        self.report.runs += 1;
        let behaviour = behaviour.filter(|_| disagrees);
        self.report.discrepancy =
            behaviour.map(|it| discrepancy(function, input, Some(observed), it));
    }

    pub fn report(self) -> Report {
        let terminates = matches!(self.verdict, Verdict::Proved(proved) if proved.terminates);
        let doubt = if terminates { ", though it is proved to end" } else { "" };
        let calls =
            |count: u32| if count == 1 { "1 call".to_owned() } else { format!("{count} calls") };
        let mut notes = Vec::from_iter(self.report.note);
        notes.extend(self.obstacle.filter(|_| self.report.runs == 0));
        notes.extend(
            (self.timeouts > 0).then(|| format!("{} ran out of time{doubt}", calls(self.timeouts))),
        );
        notes.extend(
            (self.deaths > 0)
                .then(|| format!("{} ran out of memory or stack, or aborted", calls(self.deaths))),
        );
        Report { note: (!notes.is_empty()).then(|| notes.join("; ")), ..self.report }
    }
}

/// What the lowered body does, unless that takes more steps.
fn interpret(function: Function, input: &Input, steps: u64) -> Option<Interpreted> {
    let mut machine = Machine::new(steps, Options::default());
    let verdict = run(&mut machine, function, input).verdict;
    (machine.steps_left() > 0).then_some(verdict)
}

/// Whether a failing run may be one that the proof does not speak of.
fn is_excused(proved: Proved, function: Function, input: &Input, is_overflow: bool) -> bool {
    if !proved.ignores_overflow && !proved.has_assumptions {
        return false;
    }
    let interpreted = interpret(function, input, STEPS_PER_JUDGEMENT);
    let overflows = matches!(interpreted, Some(Interpreted::Failed(claim)) if claim.kind == ClaimKind::Overflow);
    let meets_assumptions =
        matches!(interpreted, Some(Interpreted::Passed | Interpreted::Failed(_)));
    proved.ignores_overflow && (is_overflow || overflows)
        || proved.has_assumptions && !meets_assumptions
}

fn discrepancy(
    function: Function,
    input: &Input,
    observed: Option<&Observation>,
    behaviour: Behaviour,
) -> Discrepancy {
    let constants = function.constants.iter().map(|constant| match constant.op() {
        Op::Symbol(symbol) => (symbol.name, constant.ty()),
        _ => ("_".into(), constant.ty()),
    });
    let slots = constants.chain(function.params.iter().map(|param| (param.name, param.ty)));
    let inputs = slots.zip(&input.0).map(|((name, ty), value)| (name.to_string(), show(value, ty)));
    let mut outputs = Vec::new();
    if let Some(Observation { result: Some(result), left }) = observed {
        let result = show(result, function.result.ty);
        outputs.extend((result != "()").then(|| ("result".to_owned(), result)));
        for (param, value) in function.params.iter().zip(left) {
            if let TyKind::Mut(of) = param.ty.written() {
                outputs.push((format!("*{}", param.name), show(value, *of)));
            }
        }
        outputs.retain(|(_, value)| value != "_");
    }
    Discrepancy {
        instance: function.name.to_string(),
        inputs: inputs.collect(),
        outputs,
        behaviour,
    }
}
