//! Which calls to make: the instances of a function, and inputs that meet its precondition.

use num_bigint::BigInt;
use rustydl_kernel::{Obligation, Options, Subject, evaluated};
use rustydl_lower::{Entry, Program};

use crate::native::{Call, Native, Specimen};
use rustydl_logic::{
    Contract, Definitions, Entry as Formula, Function, FunctionKind, Op, Rust, Side, Signature,
    Term, Trust, Ty, TyKind, Unsupported,
};
use rustydl_refute::{Counterexample, Input, Sampler, at_instance, hidden, show};
use rustydl_solver::{Limits, Outcome, Solver};

use crate::Verdict;
use crate::harness::hides_mut;

/// How many inputs a function gets, over all its instances. Only runs vouch for what is assumed.
const INPUTS_IF_PROVED: usize = 256;
const INPUTS_IF_ASSUMED: usize = 1024;
/// How many numbers of an input the solver is asked to vary.
const MAX_VARIED: usize = 4;
const STEPS_PER_CASE: u64 = 4 * Limits::QUICK;

/// The inputs of one compiled instance.
pub(crate) struct Batch {
    /// It has the cases that the verdict is about.
    pub function: Function,
    pub call: Call,
    pub inputs: Vec<Input>,
    /// For a counterexample: whether its run says just what this instance must do.
    pub is_exact: bool,
}

pub(crate) fn plan(
    native: &Native,
    program: &Program,
    entry: &Entry,
    verdict: &Verdict,
) -> Result<Vec<Batch>, String> {
    let count = match verdict {
        Verdict::Refuted(found) => return replay(native, entry, found).map(|batch| vec![batch]),
        Verdict::Proved(_) => INPUTS_IF_PROVED,
        Verdict::Assumed => INPUTS_IF_ASSUMED,
    };
    let specimens = native.specimens(entry)?;
    let (mut batches, mut obstacle) = (Vec::new(), None);
    for specimen in &specimens {
        let sampled = subject(specimen).and_then(|function| {
            let mut sampler = Sampler::new(function, count / specimens.len());
            suggest_models(&mut sampler, function, program.pointer_bits() as u8);
            split(native, specimen, function, sampler.inputs(&specimen.literals))
        });
        match sampled {
            Ok(found) => batches.extend(found),
            Err(reason) => obstacle = obstacle.or(Some(reason)),
        }
    }
    if batches.is_empty() {
        return Err(obstacle.unwrap_or(
            "no input was found that can be built and surely meets its precondition".into(),
        ));
    }
    Ok(batches)
}

fn replay(native: &Native, entry: &Entry, found: &Counterexample) -> Result<Batch, String> {
    if !found.run.is_observable {
        return Err("its counterexample breaks an annotation, which no run shows".into());
    }
    const MAX_VALUES: usize = 100_000;
    if found.input.0.iter().any(|value| value.size() > MAX_VALUES) {
        return Err("its counterexample is too large to be passed to compiled code".into());
    }
    let specimens = native.specimens(entry)?;
    let same = specimens.iter().find(|it| it.function.name == found.function.name);
    let specimen = same.unwrap_or(&specimens[0]);
    let function = subject(specimen)?;
    let input = at_instance(function, &found.input).filter(|_| same.is_none());
    let input = input.or(same.map(|_| found.input.clone()));
    let input = hidden(function, &input.ok_or("its counterexample fits no instance at hand")?);
    let mut batch = split(native, specimen, function, vec![input])?.remove(0);
    // The interpreter takes such a callee at its contract's word.
    let is_run = |callee: &Function| matches!(callee.trust, Trust::Proved | Trust::Model);
    batch.is_exact =
        same.is_some() && batch.inputs[0] == found.input && found.run.callees.iter().all(is_run);
    Ok(batch)
}

/// One batch for each choice of const generics.
fn split(
    native: &Native,
    specimen: &Specimen,
    function: Function,
    inputs: Vec<Input>,
) -> Result<Vec<Batch>, String> {
    let mut batches: Vec<Batch> = Vec::new();
    for input in inputs {
        let constants = &input.0[..function.constants.len()];
        match batches.iter_mut().find(|batch| batch.inputs[0].0.starts_with(constants)) {
            Some(batch) => batch.inputs.push(input),
            None => {
                let typed = constants.iter().zip(&function.constants);
                let shown: Vec<String> = typed.map(|(value, it)| show(value, it.ty())).collect();
                let call = native.call(
                    specimen,
                    &shown,
                    function.params.iter().any(|it| hides_mut(it.ty)),
                )?;
                batches.push(Batch { function, call, inputs: vec![input], is_exact: true });
            }
        }
    }
    Ok(batches)
}

/// The specimen's function with its cases as contracts, and a body even if its own has no lowering.
fn subject(specimen: &Specimen) -> Result<Function, String> {
    struct Parts(Function, Vec<Contract>);
    impl Definitions for Parts {
        fn body(&self, _: Function) -> Result<Term, Unsupported> {
            Ok(self.0.body().unwrap_or_else(|_| Term::rust(Rust::Unreachable, &[])))
        }

        fn contracts(&self, _: Function) -> Result<Vec<Contract>, Unsupported> {
            Ok(self.1.clone())
        }

        fn meaning(&self, _: Function) -> Result<Option<Term>, Unsupported> {
            Ok(None)
        }
    }
    let function = specimen.function;
    let is_logical = |ty: Ty| matches!(ty.kind(), TyKind::Integer | TyKind::Seq(_));
    if function.params.iter().chain([&function.result]).any(|it| it.ty.contains(is_logical)) {
        return Err("it has values that exist only in proofs".into());
    }
    let signature = Signature { kind: FunctionKind::Program, ..Signature::clone(&function) };
    Ok(Function::new(signature, Parts(function, specimen.cases.clone())))
}

/// Asks for a model of each precondition, and for others on either side of it.
fn suggest_models(sampler: &mut Sampler, function: Function, pointer_bits: u8) {
    let options = Options { pointer_bits, ..Options::default() };
    let rules = rustydl_calculus::rules();
    for (at, case) in function.cases().unwrap_or_default().iter().enumerate() {
        if case.requires.as_bool().is_some() {
            continue;
        }
        let Ok(obligation) = Obligation::of(Subject::Contract(function, at), options) else {
            continue;
        };
        let is_starved = sampler.is_starved();
        let at_entry = |term: Term| evaluated(term, obligation.entry());
        let mut solver = Solver::new(rules, options);
        let mut solve = |extra: Option<Term>| {
            (solver.steps() < STEPS_PER_CASE).then_some(())?;
            let mut goal = obligation.sequent().clone();
            if let Some(formula) = extra {
                goal.add(Formula { side: Side::Antecedent, formula, origin: None });
            }
            // The solver passes over the program, so its model is one of the assumptions.
            let Outcome::Open { model, .. } = solver.solve(&goal, &Limits::steps(Limits::QUICK))
            else {
                return None;
            };
            sampler
                .suggest(&|term| model.value(term.sort_error().is_none().then(|| at_entry(term))?));
            Some(model)
        };
        let Some(first) = solve(None) else { continue };
        let distances: &[u32] =
            if is_starved { &[0, 2, 4, 7, 10, 15, 20, 30, 45, 62] } else { &[0] };
        for number in numbers(function).into_iter().take(MAX_VARIED).map(at_entry) {
            let value = first.value(number).and_then(Term::as_int).cloned().unwrap_or(BigInt::ZERO);
            for (op, sign) in [(Op::Ge, 1), (Op::Le, -1)] {
                for &bits in distances {
                    let bound = Term::int(&value + (BigInt::from(sign) << bits));
                    if solve(Some(Term::new(op, &[number, bound]))).is_none() {
                        break;
                    }
                }
            }
        }
    }
}

/// The integers and lengths among the parameters and their fields.
fn numbers(function: Function) -> Vec<Term> {
    fn collect(term: Term, ty: Ty, depth: u32, found: &mut Vec<Term>) {
        match ty.kind() {
            TyKind::Int(_) => found.push(term),
            TyKind::Shared(of) => collect(term.deref_shared(), *of, depth, found),
            TyKind::Mut(of) => collect(term.deref_mutable(), *of, depth, found),
            _ if ty.element().is_some() => found.push(term.length()),
            _ if depth < 2 && ty.variant_count() == Some(1) => {
                for (index, &of) in (0..).zip(ty.fields(0).unwrap_or(&[])) {
                    collect(term.select(0, index), of, depth + 1, found);
                }
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    function.params.iter().for_each(|&it| collect(Term::var(it), it.ty, 0, &mut found));
    found
}
