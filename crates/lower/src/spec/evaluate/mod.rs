//! Turns a program without loops into the term for its value.
//!
//! Arithmetic is mathematical, and a check that would fail leaves an unknown value. A variable
//! that the program does not declare stands for itself. Logic and pure functions become
//! applications; every other callee is evaluated in place.

mod operators;
mod patterns;
mod places;

use rustc_hash::FxHashMap;
use rustydl_logic::{
    Flags, Function, FunctionKind, Op, Rust, Span, Symbol, Term, Trust, Ty, TyKind, Unsupported,
    Var,
};

use operators::{choose, conjunction, negation};

/// How many program nodes one formula may take, with those of its callees.
const MAX_STEPS: u32 = 200_000;
const MAX_CALL_DEPTH: usize = 48;
const SURELY_FAILS: &str = "a specification with a check that surely fails";

/// What `old` makes of the variables that a function has at its entry.
pub(super) type EntryValues = FxHashMap<Var, Term>;

/// The variables that the program declares, each with the number of its call as its serial.
type Store = FxHashMap<Var, Term>;

enum Stop {
    /// Control has jumped.
    Left,
    /// A check has failed on some path, and the others have jumped. The nearest branch ignores that
    /// path, and takes its other side.
    Skipped,
    /// That branch was decided by literals, so its other side was not looked at. A generic clause
    /// has the value of that side, which its instances must not contradict.
    SurelyFails,
    Refused(Unsupported),
}

type Flow<T> = Result<T, Stop>;

/// A labelled block, or without a tag a function's body.
struct Exit {
    tag: Option<Term>,
    ty: Ty,
    path_length: usize,
    /// The first one whose condition holds is taken.
    jumps: Vec<Jump>,
}

struct Jump {
    condition: Term,
    value: Term,
    store: Store,
}

/// An unknown value that depends on what a `&mut` lends, so that no specification may keep it.
const STATEFUL: &str = "{stateful}";

#[derive(Default)]
struct Evaluator<'a> {
    store: Store,
    /// The conditions of the branches around this point.
    path: Vec<Term>,
    exits: Vec<Exit>,
    /// The calls in progress, each with its number.
    calls: Vec<(Function, u32)>,
    steps: u32,
    span: Option<Span>,
    /// A read that has no right answer. It refuses the clause, even if folding drops it.
    doubt: std::cell::Cell<Option<&'static str>>,
    has_stateful: bool,
    /// Set inside `old`.
    entry: Option<&'a EntryValues>,
}

/// The value of `program`, which is of the type: in the current state, or at the function's entry.
pub(super) fn value(
    program: Term,
    ty: Ty,
    entry: Option<&EntryValues>,
) -> Result<Term, Unsupported> {
    Evaluator { entry, ..Evaluator::default() }.run(program, ty)
}

/// What a `&mut` lends.
pub(super) fn lent(reference: Term) -> Term {
    Evaluator::default().lent(reference)
}

impl Evaluator<'_> {
    fn run(mut self, program: Term, ty: Ty) -> Result<Term, Unsupported> {
        self.span = program.span();
        let checked = self.until_exit(None, ty, program).and_then(|value| {
            if value.serial() > 0 {
                return self.refuse("a `&mut` to a variable of a specification");
            }
            if let Some(construct) = self.doubt.get() {
                return self.refuse(construct);
            }
            let is_stateful =
                |part: Term| matches!(part.op(), Op::Symbol(it) if it.name.as_str() == STATEFUL);
            if self.has_stateful && crate::lower::any(value, is_stateful) {
                return self.refuse("the rest of an iterator whose closure reads through a `&mut`");
            }
            match value.sort_error() {
                Some(error) => self.refuse(&format!("a specification in which {error}")),
                None => Ok(value),
            }
        });
        match checked {
            Ok(value) => Ok(value),
            Err(Stop::Left | Stop::Skipped) => Ok(Term::uninit(ty)),
            Err(Stop::SurelyFails) => Err(self.unsupported(SURELY_FAILS)),
            Err(Stop::Refused(unsupported)) => Err(unsupported),
        }
    }

    fn refuse<T>(&self, construct: &str) -> Flow<T> {
        Err(Stop::Refused(self.unsupported(construct)))
    }

    fn unsupported(&self, construct: &str) -> Unsupported {
        let inside = self.calls.first().map(|(function, _)| format!(" (in `{}`)", function.item));
        let construct = format!("{construct}{}", inside.unwrap_or_default());
        Unsupported { construct, span: self.span }
    }

    fn all(&mut self, programs: &[Term]) -> Flow<Vec<Term>> {
        programs.iter().map(|&program| self.value(program)).collect()
    }

    fn value(&mut self, mut program: Term) -> Flow<Term> {
        while let (Op::Rust(Rust::Seq), &[statement, rest]) = program.view() {
            self.value(statement)?;
            program = rest;
        }
        if self.calls.is_empty() {
            self.span = program.span().or(self.span);
        }
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return self.refuse("a specification that is too large once its calls are expanded");
        }
        let unit = Term::new(Op::Tuple, &[]);
        let Op::Rust(construct) = program.op() else { return Ok(self.read(program)) };
        match (construct, program.args()) {
            (Rust::Let, &[pattern, place]) => self.test(pattern, place).map(|_| unit),
            (Rust::Test, &[pattern, place]) => self.test(pattern, place),
            (Rust::Declare, &[variable]) => {
                self.bind(variable, Term::uninit(variable.ty()));
                Ok(unit)
            }
            (Rust::Assign | Rust::AssignOp(_), &[place, value]) => {
                let mut value = self.value(value)?;
                let reference = self.reference(place)?;
                if let Rust::AssignOp(op) = construct {
                    value = operators::binary(op, place.ty(), self.lent(reference), value);
                }
                self.write(reference, value).map(|()| unit)
            }
            (Rust::If, &[condition, then, otherwise]) => {
                let condition = self.value(condition)?;
                self.branch(condition, |me| me.value(then), |me| me.value(otherwise))
            }
            (Rust::And, &[left, right]) => {
                let left = self.value(left)?;
                self.branch(left, |me| me.value(right), |_| Ok(Term::bool(false)))
            }
            (Rust::Or, &[left, right]) => {
                let left = self.value(left)?;
                self.branch(left, |_| Ok(Term::bool(true)), |me| me.value(right))
            }
            (Rust::Match, [place, arms @ ..]) => {
                let lends = arms.iter().any(|arm| arm.args()[0].has(Flags::WRITES));
                let subject = self.subject(*place, lends)?;
                self.arms(subject, arms)
            }
            (Rust::Labeled(ty), &[tag, body]) => self.until_exit(Some(tag), ty, body),
            (Rust::Break, &[tag, value]) => {
                let value = self.value(value)?;
                self.jump(Some(tag), Some(value))
            }
            (Rust::Return, &[value]) => {
                let value = self.value(value)?;
                self.jump(None, Some(value))
            }
            (Rust::Panic(..), _) => self.panic(),
            (Rust::Unreachable, _) => Err(Stop::Skipped),
            (Rust::Assert | Rust::Assume(_) | Rust::Ghost, _) => Ok(unit),
            (Rust::Call(function), arguments) => {
                let arguments = self.all(arguments)?;
                self.call(function, &arguments)
            }
            (Rust::Loop(_) | Rust::Continue, _) => {
                self.refuse("a loop in a specification, outside a `#[pure]` function")
            }
            _ => self.operation(construct, program),
        }
    }

    fn branch(
        &mut self,
        condition: Term,
        then: impl FnOnce(&mut Self) -> Flow<Term>,
        otherwise: impl FnOnce(&mut Self) -> Flow<Term>,
    ) -> Flow<Term> {
        if let Some(is_true) = condition.as_bool() {
            return match if is_true { then(self) } else { otherwise(self) } {
                Err(Stop::Skipped) => Err(Stop::SurelyFails),
                flow => flow,
            };
        }
        let before = self.store.clone();
        let first = self.under(condition, then)?;
        let store = std::mem::replace(&mut self.store, before);
        match (first, self.under(negation(condition), otherwise)?) {
            (Ok(value), second) => Ok(self.merge(Jump { condition, value, store }, second.ok())),
            (Err(Stop::Skipped), Err(_)) => Err(Stop::Skipped),
            (Err(_), second) => second,
        }
    }

    /// The outer flow ends the evaluation, and the inner one only this path.
    fn under(
        &mut self,
        condition: Term,
        evaluate: impl FnOnce(&mut Self) -> Flow<Term>,
    ) -> Flow<Flow<Term>> {
        self.path.push(condition);
        let flow = evaluate(self);
        self.path.pop();
        match flow {
            Err(stop @ (Stop::SurelyFails | Stop::Refused(_))) => Err(stop),
            flow => Ok(flow),
        }
    }

    /// Joins a way to this point with the present one, if there is one.
    fn merge(&mut self, way: Jump, present: Option<Term>) -> Term {
        let Some(present) = present else {
            self.store = way.store;
            return way.value;
        };
        for (variable, value) in way.store {
            let slot = self.store.entry(variable).or_insert(value);
            *slot = choose(way.condition, value, *slot);
        }
        choose(way.condition, way.value, present)
    }

    fn until_exit(&mut self, tag: Option<Term>, ty: Ty, body: Term) -> Flow<Term> {
        self.exits.push(Exit { tag, ty, path_length: self.path.len(), jumps: Vec::new() });
        let flow = self.value(body);
        let jumps = self.exits.pop().map_or(Vec::new(), |exit| exit.jumps);
        let mut value = match flow {
            Err(Stop::Left) => None,
            Err(Stop::Skipped) => Some(Term::uninit(ty)),
            flow => Some(flow?),
        };
        for jump in jumps.into_iter().rev() {
            value = Some(self.merge(jump, value));
        }
        value.ok_or(Stop::Left)
    }

    fn jump(&mut self, tag: Option<Term>, value: Option<Term>) -> Flow<Term> {
        let same = |exit: &Exit| exit.tag.map(Term::op) == tag.map(Term::op);
        let Some(target) = self.exits.iter().rposition(same) else {
            return self.refuse("a jump out of a specification");
        };
        let from = self.exits[target].path_length;
        let mut conditions = self.path[from..].to_vec();
        // Control may have left one of the blocks in between already.
        for inner in &self.exits[target + 1..] {
            conditions.extend(inner.jumps.iter().map(|jump| negation(jump.condition)));
        }
        let exit = &mut self.exits[target];
        let value = value.unwrap_or_else(|| Term::uninit(exit.ty));
        exit.jumps.push(Jump {
            condition: conjunction(conditions),
            value,
            store: self.store.clone(),
        });
        Err(Stop::Left)
    }

    /// A check of `std` is skipped, like the one in `a[i]`. The user's own panic has no value.
    fn panic(&mut self) -> Flow<Term> {
        let in_model = |function: Function| function.span.is_some_and(|span| span.source.is_model);
        match self.calls.last() {
            Some(&(function, _)) if in_model(function) => Err(Stop::Skipped),
            _ => self.jump(None, None),
        }
    }

    fn call(&mut self, function: Function, arguments: &[Term]) -> Flow<Term> {
        if *function.result.ty.kind() == TyKind::Never {
            return self.panic();
        }
        if function.kind != FunctionKind::Program {
            return Ok(Term::new(Op::Apply(function), arguments));
        }
        let is_recursive = self.calls.iter().any(|&(caller, _)| caller == function);
        let is_assumed = matches!(function.trust, Trust::Trusted | Trust::Trait);
        if is_recursive || is_assumed || self.calls.len() == MAX_CALL_DEPTH {
            let name = function.item;
            return self.refuse(&format!("`{name}` in a specification, as it is not `#[pure]`"));
        }
        let body = match (stated_result(function), function.body()) {
            (Some(result), _) => result.as_program(function.result.ty),
            (None, Ok(body)) => body,
            (None, Err(unsupported)) => return self.refuse(&unsupported.construct),
        };
        let number = self.steps + 1;
        self.calls.push((function, number));
        for (&parameter, &argument) in function.params.iter().zip(arguments) {
            self.bind(Term::var(parameter), argument);
        }
        let result = match self.until_exit(None, function.result.ty, body) {
            Err(Stop::Left) => Term::uninit(function.result.ty),
            Err(Stop::SurelyFails) if arguments.iter().any(|it| it.sort().holds_mut()) => {
                return self.refuse(SURELY_FAILS);
            }
            Err(Stop::SurelyFails) => unspecified(function, arguments),
            flow => flow?,
        };
        self.calls.pop();
        self.store.retain(|variable, _| variable.serial != number);
        Ok(result)
    }
}

/// Some function of the arguments, of which nothing is known.
fn unspecified(function: Function, arguments: &[Term]) -> Term {
    let name = format!("{{{}}}", function.name);
    let sorts = arguments.iter().map(|argument| argument.sort()).collect();
    Term::new(Op::Symbol(Symbol::new(name.as_str(), sorts, function.result.ty.sort())), arguments)
}

/// The `t` of a model that writes nothing and promises `result == t`.
pub(super) fn stated_result(function: Function) -> Option<Term> {
    if function.trust != Trust::Model || function.params.iter().any(|param| param.ty.holds_mut()) {
        return None;
    }
    let [contract] = function.contracts().ok()? else { return None };
    let result = Term::var(function.result);
    contract.ensures.unlabelled().conjuncts().into_iter().find_map(|part| match part.view() {
        (Op::Eq, &[left, right]) if left == result && !right.mentions(result) => Some(right),
        _ => None,
    })
}
