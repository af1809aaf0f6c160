//! What a body means depends on what runs it. That allocation succeeds, that a constant has a value
//! and that a `str` is valid are facts about compiled code, and a logic function panics only there.
//!
//! A body is lowered once, as compiled code. Other code calls a *copy* of it in which those parts
//! are rewritten. A function that reaches no such part needs no copy.

use std::sync::Arc;

use rustydl_logic::{
    BinOp, Claim, ClaimKind, Contract, Definitions, Function, FunctionKind, Name, Op, Panics, Rust,
    Signature, Term, Trust, Ty, Unsupported, Var,
};

use super::constants::may_have_value;
use super::reached::Part;
use super::{Lowered, Lowerer, Lowering, Mentions, Section, any, specifying};
use crate::resolve::{Memo, Target};
use crate::spec::Specified;
use crate::types::DefId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reading {
    /// Only the proof runs it. What compiled code assumes is checked, and logic functions work.
    Ghost,
    /// It runs, but specifications use its contract at any arguments. Assumptions are checked.
    Pure,
    /// rustc runs it, and rejects an instance in which it panics.
    Constant,
    /// It may panic, and must then finish formatting its message.
    Panicking,
}

/// A function's body before the function's own reading is applied.
#[derive(Clone)]
pub(crate) struct Code {
    pub term: Term,
    pub omits_message: bool,
}

#[derive(Clone)]
pub(super) struct Origin {
    pub target: Target,
    /// The function that it is a copy of.
    pub copied: Option<(Function, Reading)>,
}

#[derive(Default)]
pub(super) struct Readings {
    origins: Memo<Function, Option<Origin>>,
    code: Memo<Function, Lowered<Code>>,
    pub reached: Memo<(Function, Part), bool>,
    pub modest: Memo<DefId, bool>,
    copies: Memo<(Function, Reading), Function>,
    /// The assumed formulas that hold whether or not anything runs.
    pub truths: Memo<Term, bool>,
}

/// `false` in compiled code, and `true` in specifications and ghost code.
pub(crate) fn proving() -> Term {
    Term::rust(Rust::Coerce(Ty::bool()), &[specifying()])
}

impl Lowerer {
    pub(super) fn note_origin(&self, function: Function, target: &Target) {
        self.readings
            .origins
            .get(&function, || Some(Origin { target: target.clone(), copied: None }));
    }

    pub(super) fn target_of(&self, function: Function) -> Option<Target> {
        self.origin(function).map(|origin| origin.target)
    }

    /// Whether it is a copy in which what its original assumes is checked.
    pub(crate) fn is_checked_copy(&self, function: Function) -> bool {
        let copied = self.origin(function).and_then(|origin| origin.copied);
        copied.is_some_and(|(original, reading)| {
            matches!(reading, Reading::Ghost | Reading::Pure) || self.is_checked_copy(original)
        })
    }

    pub(super) fn origin(&self, function: Function) -> Option<Origin> {
        self.readings.origins.get(&function, || None)
    }

    /// The body as it is verified and inlined.
    pub(super) fn read_body(
        self: &Arc<Self>,
        function: Function,
        target: &Target,
    ) -> Lowered<Term> {
        self.check_is_grounded(function)?;
        let specified = Specified::new(self, target);
        let may_panic = specified.has_cases()
            && function
                .contracts()
                .is_ok_and(|cases| cases.iter().any(|case| case.panics != Panics::Banned));
        let mut body =
            if may_panic { self.with_messages(function)? } else { self.code(function)?.term };
        // The contract of a model is given, so its body only ever runs.
        if let Some(reading) =
            self.own_reading(&specified, function).filter(|_| function.trust != Trust::Model)
        {
            body = self.read_as(reading, body)?;
        }
        self.with_ghost_code_read(body)
    }

    /// The reading of a function whose contract is used where nothing runs.
    pub(super) fn own_reading(
        self: &Arc<Self>,
        specified: &Specified,
        function: Function,
    ) -> Option<Reading> {
        if specified.is_for_proofs() {
            return Some(Reading::Ghost);
        }
        let is_applied = (function.kind != FunctionKind::Program
            || specified.implements_pure_method())
            && !self.claims_only_its_type(function);
        (is_applied || specified.is_lemma()).then_some(Reading::Pure)
    }

    pub fn code(self: &Arc<Self>, function: Function) -> Lowered<Code> {
        self.readings.code.get(&function, || match self.origin(function) {
            Some(Origin { copied: Some((original, Reading::Panicking)), .. }) => {
                Ok(Code { term: self.with_messages(original)?, omits_message: false })
            }
            Some(Origin { copied: Some((original, reading)), .. }) => {
                let code = self.code(original)?;
                Ok(Code { term: self.read_as(reading, code.term)?, ..code })
            }
            Some(Origin { target: target @ Target::Body(_), .. }) => {
                let lower = || Specified::new(self, &target).body(function, false);
                let code = self.mentions.record(function, Section::Body, lower)?;
                match self.is_instance_of_constant(target.instance()) {
                    true => Ok(Code { term: self.read_as(Reading::Constant, code.term)?, ..code }),
                    false => Ok(code),
                }
            }
            _ => function.body().map(|term| Code { term, omits_message: false }),
        })
    }

    pub(super) fn with_messages(self: &Arc<Self>, function: Function) -> Lowered<Term> {
        let mut code = self.code(function)?;
        if let Some(origin) = self.origin(function).filter(|_| code.omits_message) {
            let lower = || Specified::new(self, &origin.target).body(function, true);
            code = self.mentions.record(function, Section::Body, lower)?;
        }
        self.read_as(Reading::Panicking, code.term)
    }

    pub(super) fn with_ghost_code_read(self: &Arc<Self>, body: Term) -> Lowered<Term> {
        if !any(body, |part| part.as_rust() == Some(Rust::Ghost)) {
            return Ok(body);
        }
        rewritten(body, &mut |part| {
            let (Op::Rust(Rust::Ghost), &[code]) = part.view() else { return Ok(None) };
            let read = match code.view() {
                (Op::Rust(Rust::Ghost), &[aside]) => self.read_as(Reading::Pure, aside)?,
                _ => self.read_as(Reading::Ghost, code)?,
            };
            Ok(Some(part.with_args(&[self.with_ghost_code_read(read)?])))
        })
    }

    fn read_as(self: &Arc<Self>, reading: Reading, program: Term) -> Lowered<Term> {
        let checks = matches!(reading, Reading::Ghost | Reading::Pure);
        let mut operations = 0;
        rewritten(program, &mut |part| {
            Ok(match part.view() {
                (Op::Rust(Rust::Call(callee)), args) => {
                    let callee = self
                        .callee_in(reading, callee)
                        .map_err(|construct| Unsupported { construct, span: part.span() })?;
                    Some(Term::rust(Rust::Call(callee), args).at(part.span()))
                }
                _ if checks && self.is_assumption(part) => Some(checked(part)),
                _ if reading == Reading::Ghost && part == proving() => {
                    Some(Term::bool(true).as_program(Ty::bool()))
                }
                (Op::Rust(Rust::Panic(..)), _) if reading == Reading::Constant => Some(rejected()),
                (Op::Rust(Rust::Binary(op)), _) if reading == Reading::Constant => {
                    operations += 1;
                    unfailing(op, part, operations)
                }
                _ => None,
            })
        })
    }

    pub(super) fn is_assumption(&self, part: Term) -> bool {
        part.as_rust() == Some(Rust::Assume(None))
            && !self.readings.truths.get(&part.args()[0], || false)
    }

    /// The function that code of this reading calls in place of `callee`.
    fn callee_in(self: &Arc<Self>, reading: Reading, callee: Function) -> Result<Function, String> {
        let Some(origin) = self.origin(callee) else { return Ok(callee) };
        let is_inlined = callee.contracts().is_ok_and(<[_]>::is_empty);
        let reaches = |part| self.reaches(callee, part);
        let needs_copy = match reading {
            Reading::Ghost | Reading::Pure if reaches(Part::Assumption) => {
                // A contract, or the mere existence of a result, may owe itself to the assumption.
                let has_claim = !is_inlined
                    && callee.trust != Trust::Model
                    && callee.kind != FunctionKind::Pure;
                if has_claim || !may_have_value(callee.result.ty) {
                    return Err(format!(
                        "a call of `{}` in ghost code, a lemma or a pure function, as its proof may \
                         assume that it runs; it could be `#[pure]` or a `#[lemma]`",
                        callee.item
                    ));
                }
                true
            }
            Reading::Ghost => is_inlined && reaches(Part::Logic),
            Reading::Pure => false,
            Reading::Constant => is_inlined,
            Reading::Panicking => is_inlined && reaches(Part::Message),
        };
        Ok(if needs_copy { self.copy(callee, origin.target, reading) } else { callee })
    }

    fn copy(self: &Arc<Self>, original: Function, target: Target, reading: Reading) -> Function {
        self.readings.copies.get(&(original, reading), || {
            let suffix = match reading {
                Reading::Ghost => "ghost",
                Reading::Pure => "pure",
                Reading::Constant => "const",
                Reading::Panicking => "panicking",
            };
            let name = Name::new(&format!("{}#{suffix}", original.name));
            let signature =
                Signature { name, kind: FunctionKind::Program, ..Signature::clone(&original) };
            let copy = self.make_function(signature, Copied { lowerer: self.clone(), original });
            self.instances.get(&copy, || Some(target.instance().clone()));
            self.readings
                .origins
                .get(&copy, || Some(Origin { target, copied: Some((original, reading)) }));
            copy
        })
    }
}

impl Lowering<'_> {
    /// Code that may run, and of which the proof must learn nothing. It is ghost code in which
    /// logic functions do not work.
    pub(super) fn aside(&self, code: Term) -> Term {
        self.node(Rust::Ghost, &[self.node(Rust::Ghost, &[code])])
    }
}

/// Rewrites each node after its children. Ghost code is one node, as it has a reading of its own.
fn rewritten(
    program: Term,
    rewrite: &mut impl FnMut(Term) -> Lowered<Option<Term>>,
) -> Lowered<Term> {
    if !matches!(program.op(), Op::Rust(_)) || program.is_simple() && !program.mentions(proving()) {
        return Ok(program);
    }
    let mut node = program;
    if program.as_rust() != Some(Rust::Ghost) {
        let args: Vec<Term> =
            program.args().iter().map(|&arg| rewritten(arg, rewrite)).collect::<Lowered<_>>()?;
        if args != program.args() {
            node = program.with_args(&args);
        }
    }
    Ok(rewrite(node)?.unwrap_or(node))
}

/// Proves an assumption before it is made. Nothing can show that the code runs, and the
/// interpreter cannot tell, so an input that breaks the assumption is no counterexample.
fn checked(assumption: Term) -> Term {
    let template = "this needs what is assumed only of code that runs, such as that memory \
                    suffices or that a constant does not panic";
    let runs = Term::constant("{runs}", Ty::bool());
    let claim =
        assumption.args()[0].or(runs).labelled(Claim::new(ClaimKind::Assertion, template, None));
    Term::block(&[Term::rust(Rust::Assert, &[claim]).at(assumption.span())], assumption)
}

/// What stands for a panic in a constant: no instance that gets here compiles.
pub(super) fn rejected() -> Term {
    let never = Term::rust(Rust::Assume(None), &[Term::bool(false)]);
    Term::block(&[never], Term::rust(Rust::Unreachable, &[]))
}

/// An operation in a constant, after the assumption that it does not fail.
fn unfailing(op: BinOp, operation: Term, number: u32) -> Option<Term> {
    let int = operation.ty().as_int()?;
    let operand = |index: u32| {
        Var::new("{operand}", 2 * number + index, operation.args()[index as usize].ty())
    };
    let [left, right] = [0, 1].map(|index| Term::var(operand(index)));
    let fits = |op| Term::new(Op::InRange(int), &[Term::new(op, &[left, right])]);
    let succeeds = match op {
        BinOp::Add => fits(Op::Add),
        BinOp::Sub => fits(Op::Sub),
        BinOp::Mul => fits(Op::Mul),
        BinOp::Div | BinOp::Rem => right.equals(Term::int(0)).negated(),
        BinOp::Shl | BinOp::Shr => right.less(Term::int(int.bits)),
        _ => return None,
    };
    let store = |index: u32| Term::let_var(operand(index), operation.args()[index as usize]);
    let statements = [store(0), store(1), Term::rust(Rust::Assume(None), &[succeeds])];
    Some(Term::block(&statements, operation.with_args(&[left, right])))
}

struct Copied {
    lowerer: Arc<Lowerer>,
    original: Function,
}

impl Definitions for Copied {
    fn body(&self, function: Function) -> Lowered<Term> {
        self.lowerer.mentions.record(function, Section::Body, || Mentions::note(self.original));
        self.lowerer.with_ghost_code_read(self.lowerer.code(function)?.term)
    }

    fn contracts(&self, _: Function) -> Lowered<Vec<Contract>> {
        Ok(Vec::new())
    }

    fn meaning(&self, _: Function) -> Lowered<Option<Term>> {
        Ok(None)
    }
}
