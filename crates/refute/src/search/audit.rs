//! Whether a solver's model really makes a goal false.
//!
//! A solver knows products, bits, definitions and quantifiers only by the axioms that it has used so
//! far. The interpreter knows what they mean.

use std::cell::Cell;

use rustydl_logic::{Op, Sequent, Side, Term, Ty, TyKind};

use super::model::{Model, value_from};
use crate::machine::{Interpretation, Machine, Options};
use crate::value::{Value, all};

const STEPS: u64 = 400_000;
const MAX_LENGTH: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Audit {
    /// The values meet the assumptions and break the claim.
    Confirmed,
    /// They break an assumption or meet the claim.
    Wrong,
    Undecided,
}

pub fn audit(goal: &Sequent, model: Model) -> Audit {
    let is_cut_short = Cell::new(false);
    let watched = |term: Term| {
        let answer = model(term);
        let is_long = answer.and_then(Term::as_int).is_some_and(|it| *it > MAX_LENGTH.into());
        is_cut_short.set(is_cut_short.get() || is_long && term.op() == Op::Len);
        answer
    };
    // What the model leaves open is filled in, which can confirm it but not show it wrong.
    let completed = |leaf: Term| value_from(&watched, leaf, MAX_LENGTH);
    if is_false(goal, model, completed) == Some(true) && !is_cut_short.get() {
        return Audit::Confirmed;
    }
    match is_false(goal, model, |leaf| literal_value(model(leaf)?)) {
        Some(false) => Audit::Wrong,
        _ => Audit::Undecided,
    }
}

fn is_false(goal: &Sequent, model: Model, value: impl Fn(Term) -> Option<Value>) -> Option<bool> {
    let symbols = Symbols(model);
    let mut machine = Machine::new(STEPS, Options::default()).interpreting(&symbols);
    Term::all(goal.iter().map(|(_, entry)| entry.formula)).walk(|term| {
        let is_leaf = matches!(term.view(), (Op::Symbol(_) | Op::Var(_), []));
        if is_leaf
            && !term.ty().holds_mut()
            && let Some(value) = value(term)
        {
            match term.as_var() {
                Some(var) => machine.assign(var, value),
                None => machine.define(term, value),
            }
        }
        true
    });
    all(goal.iter().map(|(_, entry)| {
        let truth = machine.sparingly(|machine| machine.holds(entry.formula))?;
        Some(truth == (entry.side == Side::Antecedent))
    }))
}

fn literal_value(literal: Term) -> Option<Value> {
    literal.as_int().cloned().map(Value::Int).or(literal.as_bool().map(Value::Bool))
}

/// The functions without a definition, at the arguments for which the model has a value.
struct Symbols<'a>(Model<'a>);

impl Interpretation for Symbols<'_> {
    fn value(&self, op: Op, args: &[Value], sort: Ty) -> Value {
        let literal = |value: &Value| {
            value.as_int().cloned().map(Term::int).or(value.as_bool().map(Term::bool))
        };
        let is_function = matches!(op, Op::Symbol(_) | Op::Apply(_));
        let is_scalar = matches!(sort.kind(), TyKind::Integer | TyKind::Bool);
        let args: Option<Vec<Term>> = args.iter().map(literal).collect();
        let applied = args.filter(|_| is_function && is_scalar).map(|args| Term::new(op, &args));
        let answer = applied.filter(|term| term.sort_error().is_none()).and_then(self.0);
        answer.and_then(literal_value).unwrap_or(Value::Unknown)
    }
}
