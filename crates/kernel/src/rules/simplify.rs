//! The built-in rule that applies updates: the paper's table of simplifications, all at once.

use rustc_hash::FxHashMap;
use rustydl_logic::{Flags, Op, Symbol, Term, Ty};

use crate::state::State;

/// The term with its updates applied as far as they can be, and its literals computed.
///
/// ```text
/// Γ ⟹ φ', Δ
/// ──────────   and likewise in the antecedent
/// Γ ⟹ φ, Δ
/// ```
///
/// Each rewriting that leads from `φ` to `φ'` keeps the value of its term in every state.
pub fn simplified(term: Term) -> Term {
    Evaluator { revisits_states: true, ..Evaluator::default() }.evaluate(term, State::default())
}

/// The value of the term in a state.
pub fn evaluated(term: Term, state: State) -> Term {
    Evaluator::default().evaluate(term, state)
}

/// The same, where `Old` reads another state.
pub(crate) fn evaluated_since(term: Term, state: State, old: State) -> Term {
    Evaluator { old: Some(old), ..Evaluator::default() }.evaluate(term, state)
}

#[derive(Default)]
struct Evaluator {
    old: Option<State>,
    /// Whether to look into an update that already has the shape of a state.
    revisits_states: bool,
    done: FxHashMap<(Term, State), Term>,
}

impl Evaluator {
    fn evaluate(&mut self, term: Term, state: State) -> Term {
        match term.view() {
            (Op::Var(var), _) => return state.get(var),
            (Op::VarPlace, _) | (_, []) => return term,
            _ => {}
        }
        if let Some(&value) = self.done.get(&(term, state)) {
            return value;
        }
        let value = self.compute(term, state);
        self.done.insert((term, state), value);
        value
    }

    fn compute(&mut self, term: Term, state: State) -> Term {
        let is_empty = state == State::default();
        match term.view() {
            _ if term.has(Flags::ILL_SORTED) => state.applied_to(term),
            (Op::Modal(_) | Op::Witness, _) => state.applied_to(term),
            (Op::Old, &[inner]) => match self.old {
                Some(old) => self.evaluate(inner, old),
                None => state.applied_to(term),
            },
            (Op::DerefM, &[reference]) => {
                let reference = self.evaluate(reference, state);
                let unknown = if is_empty { reference.deref_mutable() } else { term };
                state.read(reference).unwrap_or_else(|| state.applied_to(unknown))
            }
            (Op::Forall(_) | Op::Exists(_), &[body]) => {
                let shift = |state: State| State::of(state.update().shifted(1)).unwrap_or(state);
                let outer = self.old;
                self.old = outer.map(shift);
                let body = self.evaluate(body, shift(state));
                self.old = outer;
                term.with_args(&[body]).fold()
            }
            (Op::Elementary, &[var, value]) => term.with_args(&[var, self.evaluate(value, state)]),
            (Op::Updated, &[update, target]) => {
                let as_is = State::of(update).filter(|_| is_empty && !self.revisits_states);
                match as_is.or_else(|| self.assign(update, state, state)) {
                    Some(inner) => self.evaluate(target, inner),
                    None => {
                        let target = self.evaluate(target, State::default());
                        self.under_unknown_write(update, target, state)
                    }
                }
            }
            _ => term.map_args(|arg| self.evaluate(arg, state)).fold(),
        }
    }

    /// Carries out an update on `into`, reading its right-hand sides in `from`.
    fn assign(&mut self, update: Term, from: State, into: State) -> Option<State> {
        match update.view() {
            (Op::Skip, _) => Some(into),
            (Op::Elementary, &[var, value]) => into.set(var.as_var()?, self.evaluate(value, from)),
            (Op::Mutating, &[reference, value]) => {
                into.write(self.evaluate(reference, from), self.evaluate(value, from))
            }
            (Op::Parallel, &[left, right]) => {
                let into = self.assign(left, from, into)?;
                self.assign(right, from, into)
            }
            (Op::Updated, &[first, second]) => {
                let from = self.assign(first, from, from)?;
                self.assign(second, from, into)
            }
            _ => None,
        }
    }

    /// `{state}{update}target`, where the update writes through a reference whose place is unknown.
    fn under_unknown_write(&mut self, update: Term, target: Term, state: State) -> Term {
        let written = (update.op() == Op::Mutating).then(|| (update.args()[0], update.args()[1]));
        match (target.view(), written) {
            _ if target.is_rigid() => target,
            // The write cannot change a variable whose type does not contain that of the value.
            ((Op::Var(var), _), Some((_, value))) if !may_hold(var.ty, value.sort()) => {
                state.get(var)
            }
            ((Op::DerefM, &[read]), Some((reference, value)))
                if read == reference
                    && read.as_var().is_some()
                    && value.sort().element().is_none() =>
            {
                let reference = self.evaluate(reference, state);
                let outside = Symbol::new("<outside>", vec![reference.sort()], value.sort());
                let outside = Term::new(Op::Symbol(outside), &[reference]);
                reference.is_proper().ite(self.evaluate(value, state), outside).fold()
            }
            _ if is_rigid_operator(target) && !target.is_quantifier() => {
                target.map_args(|arg| self.under_unknown_write(update, arg, state)).fold()
            }
            _ => state.applied_to(update.updates(target)),
        }
    }
}

/// Whether a part of a value of the type, not behind a reference, can have the sort.
fn may_hold(ty: Ty, sort: Ty) -> bool {
    ty.sort() == sort || ty.referent().is_none() && ty.contains(|part| part.sort() == sort)
}

/// Whether an update in front of the term can move to its children.
pub(crate) fn is_rigid_operator(term: Term) -> bool {
    let op = term.op();
    let reads_state = matches!(op, Op::Var(_) | Op::DerefM | Op::Old | Op::Modal(_) | Op::Updated);
    !reads_state && !matches!(op, Op::VarPlace | Op::Witness) && term.sort() != Ty::update()
}

/// `{update}target` with the update moved one level down.
pub(crate) fn apply_on_rigid(update: Term, target: Term) -> Option<Term> {
    let inner = update.shifted(u32::from(target.is_quantifier()));
    match target.op() {
        Op::VarPlace => Some(target),
        _ => is_rigid_operator(target).then(|| target.map_args(|arg| inner.updates(arg))),
    }
}

fn parts(update: Term) -> Vec<Term> {
    match update.view() {
        (Op::Parallel, &[left, right]) => [parts(left), parts(right)].concat(),
        _ => vec![update],
    }
}

/// The update without the elementary ones whose variable and position fail the test.
fn filtered(update: Term, keeps: impl Fn(Term, &[Term]) -> bool) -> Option<Term> {
    let all = parts(update);
    let is_kept =
        |at: &usize| all[*at].op() != Op::Elementary || keeps(all[*at].args()[0], &all[at + 1..]);
    let kept: Vec<Term> = (0..all.len()).filter(is_kept).map(|at| all[at]).collect();
    let joined = kept.iter().copied().reduce(|left, right| Term::new(Op::Parallel, &[left, right]));
    (kept.len() < all.len()).then(|| joined.unwrap_or(State::default().update()))
}

pub(crate) fn drop_overridden(update: Term) -> Option<Term> {
    let assigns = |part: &Term, var| part.op() == Op::Elementary && part.args()[0] == var;
    filtered(update, |var, later| !later.iter().any(|part| assigns(part, var)))
}

pub(crate) fn drop_effectless(update: Term, target: Term) -> Option<Term> {
    let mut sees_lenders = false;
    target.walk(|term| {
        sees_lenders |= term.op() == Op::DerefM || term.ty().holds_mut();
        !sees_lenders
    });
    filtered(update, |var, _| sees_lenders || target.mentions(var))
}
