//! A contract's judgement of a call that was made elsewhere, by compiled code.

use rustydl_logic::{Claim, ClaimKind, Contract, Function, Op, Panics, Term, TyKind};

use crate::input::Input;
use crate::machine::Machine;
use crate::run::MUST_PANIC;
use crate::value::Value;

/// How a call ended. A reference is what it points to.
#[derive(Clone, Debug)]
pub struct Observation {
    /// `None` if it panicked.
    pub result: Option<Value>,
    /// The arguments, with what their `&mut`s point to afterwards. The rest may be unknown.
    pub left: Vec<Value>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Judgement {
    Kept,
    /// Nothing is certainly wrong.
    Undecided,
    Panicked,
    Broken(Claim),
}

/// A call that has begun, with its precondition evaluated.
pub struct Trial<'m, 'a> {
    machine: &'m mut Machine<'a>,
    function: Function,
    arguments: Vec<Value>,
    /// The cases whose precondition is certainly true.
    cases: Vec<Contract>,
    /// Whether another case may apply too.
    is_partial: bool,
}

impl<'m, 'a> Trial<'m, 'a> {
    /// Fails unless the input certainly meets a precondition, with the fewest false conjuncts.
    pub fn begin(
        machine: &'m mut Machine<'a>,
        function: Function,
        input: &Input,
    ) -> Result<Trial<'m, 'a>, usize> {
        let (constants, values) = input.0.split_at(function.constants.len());
        for (&constant, value) in function.constants.iter().zip(constants) {
            machine.define(constant, value.clone());
        }
        let typed = values.iter().zip(&function.params);
        let arguments: Vec<_> = typed.map(|(value, it)| machine.argument(value, it.ty)).collect();
        machine.enter(function, &arguments, None);
        let (mut cases, mut is_partial, mut fewest_false) = (Vec::new(), false, usize::MAX);
        for case in function.cases().map_err(|_| usize::MAX)? {
            let truths: Vec<_> =
                case.requires.conjuncts().iter().map(|&part| machine.holds(part)).collect();
            let false_ones = truths.iter().filter(|&&truth| truth == Some(false)).count();
            fewest_false = fewest_false.min(false_ones);
            match truths.contains(&None) {
                _ if false_ones > 0 => {}
                true => is_partial = true,
                false => cases.push(case),
            }
        }
        if cases.is_empty() {
            return Err(fewest_false);
        }
        Ok(Trial { machine, function, arguments, cases, is_partial })
    }

    pub fn judge(self, observed: &Observation) -> Judgement {
        let Trial { machine, function, arguments, cases, is_partial } = self;
        machine.remember_entry();
        for ((argument, param), left) in arguments.iter().zip(&function.params).zip(&observed.left)
        {
            machine.leave_argument(argument, param.ty, left);
        }
        let result = observed.result.as_ref().map(|it| machine.argument(it, function.result.ty));
        machine.prepare_exit(function, &arguments, result.unwrap_or(Value::Unknown));
        let claim = |template| Claim::new(ClaimKind::Postcondition, template, function.span);
        let mut is_certain = !is_partial;
        for case in cases {
            match (case.panics, observed.result.is_none()) {
                (Panics::Banned, true) => return Judgement::Panicked,
                (Panics::Allowed, true) => continue,
                (Panics::Required, false) => return Judgement::Broken(claim(MUST_PANIC)),
                _ => {}
            }
            let visible = visible_part(case.ensures);
            is_certain &= visible == case.ensures;
            match machine.check(visible, claim("the postcondition does not hold")) {
                Ok(is_true) => is_certain &= is_true,
                Err(claim) => return Judgement::Broken(claim),
            }
        }
        if is_certain { Judgement::Kept } else { Judgement::Undecided }
    }
}

fn needs_places(term: Term) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= match part.view() {
            (Op::Eq, [left, _]) => left.sort().holds_mut(),
            (op, _) => op == Op::Mutating,
        };
        !found
    });
    found
}

/// What follows from a claim without knowing where a `&mut` points, which a run does not show.
fn visible_part(claim: Term) -> Term {
    let is_plain_mut =
        |term: Term| matches!(term.sort().kind(), TyKind::Mut(of) if !of.holds_mut());
    match claim.view() {
        _ if !needs_places(claim) => claim,
        (Op::Label(_) | Op::And, _) => claim.map_args(visible_part),
        (Op::Eq, &[left, right])
            if is_plain_mut(left) && !needs_places(left) && !needs_places(right) =>
        {
            left.deref_mutable().equals(right.deref_mutable())
        }
        _ => Term::bool(true),
    }
}
