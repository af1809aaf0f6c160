//! The interpreter's state: variables, places and the budget of steps.

mod calls;
mod data;
mod exit;
mod formulas;
mod loops;
mod operators;
mod patterns;
mod programs;
mod quantifiers;
mod runs;

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustydl_logic::{Claim, Function, Op, Span, Term, Ty, Var, work};

use crate::value::{Place, Step, Value};

/// Bounds the native stack that a run needs: at most 32 MB in an unoptimised build.
const MAX_DEPTH: u32 = 2500;
/// What a step costs on the meter of all work.
const WORK_PER_STEP: u64 = 7;

#[derive(Clone, Copy, Default, Debug)]
pub struct Options {
    /// A run that overflows decides nothing.
    pub ignore_overflow: bool,
}

/// Fixes what the logic leaves open: symbols, unassigned variables, `x / 0` and the like.
pub trait Interpretation {
    /// The same question must always get the same answer.
    fn value(&self, op: Op, args: &[Value], sort: Ty) -> Value;
}

/// A claim that was false when a run reached it.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub claim: Claim,
    /// The names in its text, with their types and values. A `&mut` is what it points to.
    pub state: Vec<(String, Ty, Value)>,
    /// The calls that led there, innermost first.
    pub calls: Vec<Span>,
    pub decisions: Vec<(Term, bool)>,
}

/// Why an expression has no value.
#[derive(Debug)]
pub(crate) enum Stop {
    Break(Term, Value),
    Continue(Term),
    Return(Value),
    Panic(Box<Failure>),
    /// Control has come where the compiler says that it cannot.
    Unreachable,
    /// An assumption is false.
    Excluded,
    /// A loop scope has put a formula in the place of the modality.
    Replaced(Value),
    Undecided(&'static str),
}

pub(crate) type Outcome<T = Value> = Result<T, Stop>;

#[derive(Clone, Default)]
struct Frame {
    id: u32,
    values: FxHashMap<Var, Value>,
    /// The variables in scope, for reports.
    visible: Vec<Var>,
    /// The state that `Old` reads.
    entry: Option<Rc<Vec<Frame>>>,
    /// The function that runs here, and its variant at entry if that is being checked.
    running: Option<(Function, Option<Value>)>,
    call: Option<Span>,
}

pub struct Machine<'a> {
    options: Options,
    interpretation: Option<&'a dyn Interpretation>,
    steps: u64,
    depth: u32,
    /// Never empty, with rising ids.
    frames: Vec<Frame>,
    next_frame: u32,
    /// Set inside `Old`.
    past: Option<Rc<Vec<Frame>>>,
    constants: FxHashMap<Term, Value>,
    bound: Vec<Value>,
    /// How many conditions of unknown truth enclose the term in hand.
    speculation: u32,
    /// How many enclosing quantifiers stand for several values at once.
    sweeps: u32,
    applications: FxHashMap<(Function, Vec<Value>), Value>,
    /// The variables and values that last decided a quantifier.
    witnesses: Vec<(String, Ty, Value)>,
    /// A modality knows no contracts of callees, and every assertion counts in it.
    in_modality: bool,
    pub(crate) checks_loops: bool,
    /// Whether a `#[trusted]` function is its body, where that can be lowered, and not its contract.
    pub runs_trusted_code: bool,
    /// The first assertion or precondition that was false. The run goes on after it.
    pub(crate) violation: Option<Failure>,
    /// Likewise for invariants and variants.
    pub(crate) broken_annotation: Option<Failure>,
    /// The functions with a contract that were called.
    pub(crate) callees: Vec<Function>,
    /// Each `If` of the running calls with its outcome, and each `Arm` that was taken.
    decisions: Vec<(Term, bool)>,
    /// A hash of each branch taken.
    pub(crate) branches: Vec<u64>,
}

impl<'a> Machine<'a> {
    pub fn new(steps: u64, options: Options) -> Machine<'a> {
        Machine {
            options,
            interpretation: None,
            steps,
            depth: 0,
            frames: vec![Frame::default()],
            next_frame: 1,
            past: None,
            constants: FxHashMap::default(),
            bound: Vec::new(),
            speculation: 0,
            sweeps: 0,
            applications: FxHashMap::default(),
            witnesses: Vec::new(),
            in_modality: false,
            checks_loops: false,
            runs_trusted_code: false,
            violation: None,
            broken_annotation: None,
            callees: Vec::new(),
            decisions: Vec::new(),
            branches: Vec::new(),
        }
    }

    pub fn interpreting(self, interpretation: &'a dyn Interpretation) -> Machine<'a> {
        Machine { interpretation: Some(interpretation), ..self }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps
    }

    /// Gives a value to a symbol without arguments.
    pub fn define(&mut self, constant: Term, value: Value) {
        self.constants.insert(constant, value);
    }

    pub fn assign(&mut self, var: Var, value: Value) {
        self.frame_mut().values.insert(var, value);
    }

    /// Whether the budget still held this many steps.
    fn spend(&mut self, steps: usize) -> bool {
        work::tick(WORK_PER_STEP * (steps as u64).min(self.steps.max(1)));
        self.steps = self.steps.saturating_sub(steps as u64);
        self.steps > 0
    }

    /// Does something that may be given up, and keeps half of the budget for what follows.
    pub(crate) fn sparingly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let reserve = self.steps / 2;
        self.steps -= reserve;
        let result = work(self);
        self.steps += reserve;
        result
    }

    fn unspecified(&self, op: Op, args: &[Value], sort: Ty) -> Value {
        match self.interpretation {
            Some(interpretation) if args.iter().all(Value::is_known) => {
                interpretation.value(op, args, sort.sort())
            }
            _ => Value::Unknown,
        }
    }

    fn uninit(&self, ty: Ty) -> Value {
        self.unspecified(Op::Uninit(ty.sort()), &[], ty)
    }

    fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    fn frame_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    fn declare(&mut self, var: Var, value: Value) {
        self.frame_mut().visible.push(var);
        self.assign(var, value);
    }

    /// Starts a call, in which the parameters have these values.
    pub(crate) fn enter(&mut self, function: Function, arguments: &[Value], call: Option<Span>) {
        let frame = Frame {
            id: self.next_frame,
            values: function.params.iter().copied().zip(arguments.iter().cloned()).collect(),
            visible: function.params.clone(),
            entry: None,
            running: Some((function, None)),
            call,
        };
        self.frames.push(frame);
        self.next_frame += 1;
    }

    /// Makes the current state the one that `Old` reads.
    pub(crate) fn remember_entry(&mut self) {
        self.spend(self.frames.iter().map(|frame| frame.values.len()).sum());
        self.frame_mut().entry = Some(Rc::new(self.frames.clone()));
    }

    pub(crate) fn place_of(&self, root: Var) -> Place {
        Place { frame: self.frame().id, root, path: Vec::new() }
    }

    fn stored(&self, frame: u32, var: Var) -> Value {
        let find = |frames: &[Frame]| frames[position(frames, frame)?].values.get(&var).cloned();
        let found = self.past.as_ref().and_then(|past| find(past)).or_else(|| find(&self.frames));
        found.unwrap_or_else(|| self.unspecified(Op::Var(var), &[], var.ty))
    }

    fn variable(&self, var: Var) -> Value {
        self.stored(self.frame().id, var)
    }

    pub(crate) fn read(&mut self, place: &Place) -> Value {
        let (mut value, mut ty) = (self.stored(place.frame, place.root), place.root.ty);
        for step in &place.path {
            value = self.part(&value, ty, step);
            ty = type_after(ty, step);
        }
        value
    }

    /// A place whose call has ended is left alone.
    fn write(&mut self, place: &Place, value: Value) {
        let Some(at) = position(&self.frames, place.frame) else { return };
        let whole = if place.path.is_empty() {
            value
        } else {
            // Taken out, so that it is changed in place and not copied.
            let before = self.frames[at].values.remove(&place.root);
            let before = before.unwrap_or_else(|| self.stored(place.frame, place.root));
            self.replaced(before, place.root.ty, &place.path, value)
        };
        self.frames[at].values.insert(place.root, whole);
    }

    /// The same value with each `&mut` replaced by what it points to.
    pub(crate) fn resolved(&mut self, mut value: Value, ty: Ty) -> Value {
        if !ty.holds_mut() {
            return value;
        }
        if let Value::Mut(place) = &value {
            let lent = self.read(place);
            return self.resolved(lent, crate::input::pointee(ty));
        }
        for (index, part_ty) in crate::input::part_types(&value, ty).into_iter().enumerate() {
            let part = self.resolved(value.parts()[index].clone(), part_ty);
            if let Some(parts) = value.parts_mut() {
                parts[index] = part;
            }
        }
        value
    }

    /// Describes a claim that is false here. One inside a model of `std` is placed at the call.
    pub(crate) fn failure(&mut self, claim: Claim) -> Failure {
        let is_users = |span: &Span| !span.source.is_model;
        let (mut span, mut at) = (claim.span, self.frames.len() - 1);
        while !span.as_ref().is_some_and(is_users) && self.frames[at].call.is_some() {
            (span, at) = (self.frames[at].call, at - 1);
        }
        let claim = Claim::of(rustydl_logic::ClaimData { span, ..*claim });
        let calls = self.frames[..=at].iter().rev().filter_map(|frame| frame.call);
        let calls = calls.filter(is_users).collect();
        let witnesses = std::mem::take(&mut self.witnesses);
        let mut state: Vec<(String, Ty, Value)> = Vec::new();
        let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
        for word in span.map_or("", Span::text).split(is_separator) {
            if state.iter().any(|(name, ..)| name == word) {
                continue;
            }
            let Frame { id, visible, .. } = &self.frames[at];
            if let Some(witness) = witnesses.iter().find(|(name, ..)| name == word) {
                state.push(witness.clone());
            } else if let Some(&var) = visible.iter().rev().find(|var| var.name.as_str() == word) {
                let value = self.resolved(self.stored(*id, var), var.ty);
                state.push((word.to_owned(), var.ty, value));
            }
        }
        state.retain(|(.., value)| value.is_known());
        let decisions = self.decisions[self.decisions.len().saturating_sub(64)..].to_vec();
        Failure { claim, state, calls, decisions }
    }

    /// The first conjunct that is false, or else whether all are true.
    pub(crate) fn check(&mut self, formula: Term, fallback: Claim) -> Result<bool, Claim> {
        let mut certain = true;
        for conjunct in formula.conjuncts() {
            self.witnesses.clear();
            let truth = match conjunct.view() {
                (Op::Label(claim), &[inner]) => self.check(inner, claim)?,
                _ => match self.sparingly(|machine| machine.eval(conjunct)) {
                    Value::Bool(false) => return Err(first_label(conjunct).unwrap_or(fallback)),
                    value => value.is_known(),
                },
            };
            certain &= truth;
        }
        Ok(certain)
    }

    /// Sets the variables for a postcondition, in which a parameter is its entry value.
    pub(crate) fn prepare_exit(&mut self, function: Function, arguments: &[Value], result: Value) {
        self.frame_mut().visible.clear();
        for (&param, argument) in function.params.iter().zip(arguments) {
            self.declare(param, argument.clone());
        }
        self.declare(function.result, result);
    }
}

fn first_label(formula: Term) -> Option<Claim> {
    let mut found = None;
    formula.walk(|term| {
        if let (None, Op::Label(claim)) = (found, term.op()) {
            found = Some(claim);
        }
        found.is_none()
    });
    found
}

fn position(frames: &[Frame], id: u32) -> Option<usize> {
    match frames.last() {
        Some(last) if last.id == id => Some(frames.len() - 1),
        _ => frames.binary_search_by_key(&id, |frame| frame.id).ok(),
    }
}

fn type_after(ty: Ty, step: &Step) -> Ty {
    let part = match step {
        Step::Field(field) => {
            ty.fields(field.variant).and_then(|fields| fields.get(field.index as usize).copied())
        }
        Step::Element(_) => ty.element(),
        Step::Range(..) => Some(ty),
    };
    part.unwrap_or_else(Ty::any)
}

fn reference(place: Place) -> Value {
    Value::Mut(Arc::new(place))
}
