//! Variables, and reading and writing through `&mut`.

use rustydl_logic::{Flags, Op, Rust, Term, TyKind, Var};

use super::operators::choose;
use super::{Evaluator, Flow};
use crate::lower::{any, writes};

impl Evaluator<'_> {
    /// The variable as the present call has it.
    pub(super) fn own(&self, variable: Var) -> Var {
        variable.with_serial(self.calls.last().map_or(1, |&(_, number)| number))
    }

    pub(super) fn bind(&mut self, variable: Term, value: Term) {
        if let Some(variable) = variable.as_var() {
            self.store.insert(self.own(variable), value);
        }
    }

    /// The value of a term of the logic in this state.
    pub(super) fn read(&self, term: Term) -> Term {
        term.replace(&mut |part| match part.view() {
            (Op::Var(variable), _) => Some(self.variable(variable)),
            (Op::VarPlace, &[variable]) => Some(self.place_of(variable)),
            (Op::DerefM, &[reference]) => Some(self.lent(self.read(reference))),
            (Op::Old, &[inner]) => Some(part.with_args(&[self.with_bound_names(inner)])),
            _ => None,
        })
        .fold_all()
    }

    pub(super) fn with_loans_read(&self, term: Term) -> Term {
        term.replace(&mut |part| match part.view() {
            (Op::DerefM, &[reference]) => Some(self.lent(self.with_loans_read(reference))),
            (op, _) => (op == Op::Old || !part.has(Flags::DEREF_MUT)).then_some(part),
        })
    }

    fn with_bound_names(&self, term: Term) -> Term {
        term.replace(&mut |part| {
            let value = *self.store.get(&self.own(part.as_var()?))?;
            if depends_on_state(value) {
                self.doubt
                    .set(Some("a name inside `old` whose value depends on the present state"));
            }
            Some(value)
        })
    }

    fn variable(&self, variable: Var) -> Term {
        let itself = Term::var(variable);
        let bound = self.store.get(&self.own(variable)).copied();
        bound.or_else(|| self.entry?.get(&variable).copied()).unwrap_or_else(|| {
            let marks = self.entry.is_some() && variable.ty.holds_mut();
            if marks { Term::new(Op::Old, &[itself]) } else { itself }
        })
    }

    fn place_of(&self, variable: Term) -> Term {
        let own = variable.as_var().map(|variable| self.own(variable));
        let declared = own.filter(|own| self.store.contains_key(own));
        Term::new(Op::VarPlace, &[declared.map_or(variable, Term::var)])
    }

    /// What is behind either kind of reference.
    pub(super) fn referent(&self, reference: Term) -> Term {
        match reference.sort().kind() {
            TyKind::Mut(_) => self.lent(reference),
            _ => reference.deref_shared().fold(),
        }
    }

    pub(super) fn lent(&self, reference: Term) -> Term {
        let (op, base, bounds) = match reference.view() {
            (Op::Ite, &[condition, then, otherwise]) => {
                return choose(condition, self.lent(then), self.lent(otherwise));
            }
            (Op::RefM, &[place]) => match place.view() {
                (Op::FieldPlace(field), [base]) => (Op::Select(field), *base, &[][..]),
                (Op::ElementPlace, [base, index @ ..]) => (Op::Get, *base, index),
                (Op::RangePlace, [base, bounds @ ..]) => (Op::Subsequence, *base, bounds),
                (Op::VarPlace, &[variable]) => return self.content(variable),
                _ => return self.unresolved(reference),
            },
            // A reference that came out of `old` shows what it lent then.
            _ if let Some(plain) = out_of_old(reference) => {
                return Term::new(Op::Old, &[plain.deref_mutable()]);
            }
            _ if !holds_earlier_reference(reference) => return self.unresolved(reference),
            _ if let Some(choice) = reference.exposed() => return self.lent(choice),
            _ => {
                self.doubt.set(Some("a read through a `&mut` that may come from `old`"));
                return reference.deref_mutable();
            }
        };
        Term::folded(op, &[&[self.lent(base)], bounds].concat())
    }

    /// The read is left to the program's state, which has no variable of a specification.
    fn unresolved(&self, reference: Term) -> Term {
        if reference.serial() > 0 {
            self.doubt.set(Some("a `&mut` to a variable of a specification"));
        }
        reference.deref_mutable()
    }

    fn content(&self, variable: Term) -> Term {
        let Some(named) = variable.as_var() else { return variable };
        let outer = || self.entry?.get(&named);
        self.store.get(&named).or_else(outer).copied().unwrap_or(variable)
    }

    /// A `&mut` to a place, or to a new temporary for any other expression.
    pub(super) fn reference(&mut self, place: Term) -> Flow<Term> {
        let op = match place.view() {
            (Op::Var(_), _) => return Ok(Term::new(Op::RefM, &[self.place_of(place)])),
            (Op::Rust(Rust::Deref), &[lent]) if matches!(lent.ty().kind(), TyKind::Mut(_)) => {
                return self.value(lent);
            }
            (Op::Rust(Rust::Index | Rust::At | Rust::Range), [_, bounds @ ..])
                if bounds.iter().any(|it| writes(*it)) =>
            {
                return self.refuse("an index that writes, in a specification");
            }
            (Op::Rust(Rust::Field(field)), _) => Op::FieldPlace(field),
            (Op::Rust(Rust::Index | Rust::At), _) => Op::ElementPlace,
            (Op::Rust(Rust::Range), _) => Op::RangePlace,
            _ => {
                let value = self.value(place)?;
                self.steps += 1;
                let temporary = Term::var(Var::new("{temporary}", self.steps, place.ty()));
                self.bind(temporary, value);
                return self.reference(temporary);
            }
        };
        let base = self.reference(place.args()[0])?;
        Ok(Term::borrow(op, &[vec![base], self.all(&place.args()[1..])?].concat()))
    }

    pub(super) fn write(&mut self, reference: Term, value: Term) -> Flow<()> {
        let place = match reference.view() {
            (Op::Ite, &[condition, then, otherwise]) => {
                self.write(then, choose(condition, value, self.lent(then)))?;
                return self.write(otherwise, choose(condition, self.lent(otherwise), value));
            }
            (Op::RefM, &[place]) => place,
            _ => reference,
        };
        match place.view() {
            (Op::VarPlace, &[variable])
                if let Some(slot) = variable.as_var().and_then(|own| self.store.get_mut(&own)) =>
            {
                *slot = value;
                Ok(())
            }
            (Op::FieldPlace(field), &[base]) => {
                let whole = self.lent(base);
                let count = whole.sort().fields(field.variant).map_or(0, <[_]>::len) as u32;
                let part = |index| match index == field.index {
                    true => value,
                    false => whole.select(field.variant, index).fold(),
                };
                let fields: Vec<Term> = (0..count).map(part).collect();
                // On the side of a choice that is not taken, the variant may be another.
                let written = Term::construct(whole.sort(), field.variant, &fields);
                self.write(base, choose(whole.is_variant(field.variant).fold(), written, whole))
            }
            (Op::ElementPlace, &[base, index]) => {
                self.write(base, self.lent(base).set(index, value).fold())
            }
            (Op::RangePlace, &[base, from, _]) => {
                self.write(base, Term::new(Op::Splice, &[self.lent(base), from, value]))
            }
            _ => self.refuse("a specification that writes the program's state"),
        }
    }
}

/// Whether it may mean something else under `Old`.
fn depends_on_state(term: Term) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= part.op() == Op::DerefM || part.as_var().is_some_and(|it| !it.ty.holds_mut());
        !matches!(part.op(), Op::Old | Op::VarPlace)
    });
    found
}

fn holds_earlier_reference(reference: Term) -> bool {
    let mut found = false;
    reference.walk(|part| {
        found |= part.op() == Op::Old && part.sort().holds_mut();
        part.has(Flags::OLD) && part.sort().holds_mut()
    });
    found
}

/// The same path without its `Old`, if it starts from one and its indices are the same in all states.
fn out_of_old(reference: Term) -> Option<Term> {
    match reference.view() {
        (Op::Old, &[plain]) => Some(plain),
        (Op::Select(_) | Op::Get | Op::Subsequence | Op::DerefS | Op::RefS, [base, rest @ ..])
            if !rest.iter().any(|&bound| any(bound, |part| part.as_var().is_some())) =>
        {
            Some(reference.with_args(&[&[out_of_old(*base)?], rest].concat()))
        }
        _ => None,
    }
}
