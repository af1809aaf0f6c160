//! Runs pipelines with the models, in the interpreter, along every way that they leave open.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use rustydl_logic::{
    Contract, Definitions, Function, Op, Rust, Signature, Symbol, Term, Trust, Ty, Unsupported,
};
use rustydl_refute::{Ending, Input, Interpretation, Machine, Value, Verdict};

use crate::Trial;
use crate::trace::{FUEL, Trace};

const STEPS: u64 = 2_000_000;
const MAX_WAYS: usize = 2000;

/// How the models did, from best to worst.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Fit {
    Exact,
    /// One of the ways that a proof must follow is that of `std`.
    Covered,
    /// It is that of `std` up to a point beyond which nothing is claimed.
    Undecided,
    Unsupported(String),
    Wrong(String),
}

/// Copies of functions, in which `note` and the models' `either` are symbols that we interpret.
#[derive(Clone, Default)]
pub struct Tapped(Arc<Mutex<HashMap<Function, Function>>>);

struct Copy(Tapped, Function);

impl Tapped {
    pub fn copy(&self, function: Function) -> Function {
        let mut copies = self.0.lock().unwrap();
        let copy = || Function::new(Signature::clone(&function), Copy(self.clone(), function));
        *copies.entry(function).or_insert_with(copy)
    }

    fn rewritten(&self, code: Term) -> Term {
        code.replace(&mut |part| {
            let Some(Rust::Call(callee)) = part.as_rust() else { return None };
            let args: Vec<Term> = part.args().iter().map(|&arg| self.rewritten(arg)).collect();
            let name = callee.item.as_str();
            if name != "note" && !(callee.trust == Trust::Model && name.ends_with("either")) {
                return Some(Term::rust(Rust::Call(self.copy(callee)), &args));
            }
            let bound = (0..).zip(&args).map(|(at, arg)| Term::new(Op::Bound(at, arg.sort()), &[]));
            let symbol = Symbol::new(name, args.iter().map(|it| it.sort()).collect(), Ty::bool());
            let question = Term::new(Op::Symbol(symbol), &bound.collect::<Vec<_>>());
            Some(Term::rust(Rust::Primitive(Ty::bool()), &[&[question], &args[..]].concat()))
        })
    }
}

impl Definitions for Copy {
    fn body(&self, _: Function) -> Result<Term, Unsupported> {
        Ok(self.0.rewritten(self.1.body()?))
    }

    fn contracts(&self, _: Function) -> Result<Vec<Contract>, Unsupported> {
        self.1.contracts().map(<[_]>::to_vec)
    }

    fn meaning(&self, _: Function) -> Result<Option<Term>, Unsupported> {
        self.1.meaning()
    }
}

/// Records the calls of one run. It takes the given choices first, and then says no.
#[derive(Default)]
struct Recorder {
    calls: RefCell<Vec<(usize, usize)>>,
    choices: RefCell<Vec<bool>>,
    /// For each choice made, how many calls came before it.
    asked: RefCell<Vec<usize>>,
}

impl Interpretation for Recorder {
    fn value(&self, op: Op, args: &[Value], _: Ty) -> Value {
        let number = |value: &Value| usize::try_from(value.as_int().unwrap()).unwrap();
        match (op, args) {
            (Op::Symbol(_), [tag, value]) => {
                let mut calls = self.calls.borrow_mut();
                calls.push((number(tag), number(value)));
                Value::Bool(calls.len() < FUEL)
            }
            (Op::Symbol(_), []) => {
                let (mut choices, at) = (self.choices.borrow_mut(), self.asked.borrow().len());
                self.asked.borrow_mut().push(self.calls.borrow().len());
                if at == choices.len() {
                    choices.push(false);
                }
                Value::Bool(choices[at])
            }
            _ => Value::Unknown,
        }
    }
}

pub fn compare(pipeline: Function, trial: &Trial, expected: &Trace) -> Fit {
    let fields = trial.input.iter().map(|&field| Value::int(field)).collect();
    let input = Input(vec![Value::int(trial.consumer), Value::data(0, fields)]);
    let (mut choices, mut first, mut is_undecided) = (Vec::new(), None, false);
    for _ in 0..MAX_WAYS {
        let recorder = Recorder { choices: choices.into(), ..Recorder::default() };
        let mut machine = Machine::new(STEPS, Default::default()).interpreting(&recorder);
        let run = rustydl_refute::run(&mut machine, pipeline, &input);
        let trace =
            Trace { calls: recorder.calls.take(), panicked: run.ending == Ending::Panicked };
        match run.verdict {
            Verdict::Undecided(_) if machine.steps_left() == 0 => {}
            Verdict::Undecided(_) => is_undecided |= trace.leads_to(expected),
            // The interpreter goes on after the assertion that stops a proof.
            Verdict::Failed(claim) if claim.template.as_str().contains("how `std` is written") => {
                is_undecided = true;
            }
            _ if trace.agrees_with(expected) => {
                return if recorder.asked.borrow().is_empty() { Fit::Exact } else { Fit::Covered };
            }
            _ => {}
        }
        // A choice after the first wrong call cannot mend it.
        let is_in_time = |&before: &usize| {
            Trace { calls: trace.calls[..before].to_vec(), panicked: false }.leads_to(expected)
        };
        choices = recorder.choices.take();
        choices.truncate(recorder.asked.borrow().partition_point(is_in_time));
        first.get_or_insert((trace, run.verdict));
        while choices.pop_if(|choice| *choice).is_some() {}
        match choices.last_mut() {
            Some(last) if !is_undecided => *last = true,
            _ => break,
        }
    }
    if is_undecided {
        return Fit::Undecided;
    }
    let (found, verdict) = first.expect("there was a run");
    Fit::Wrong(format!(
        "on {:?}\n  std:    {expected:?}\n  models: {found:?} {verdict:?}",
        trial.input
    ))
}
