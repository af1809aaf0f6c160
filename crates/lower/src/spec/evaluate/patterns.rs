//! Matching. Selectors are total, so a pattern binds its variables whether or not it matches.

use rustydl_logic::{BindingMode, Field, Flags, Op, Pattern, Term, Ty, TyKind};

use super::operators::{choose, conjunction, length};
use super::{Evaluator, Flow, Jump, Stop};

#[derive(Clone, Copy)]
pub(super) struct Subject {
    value: Term,
    ty: Ty,
    /// A `&mut` to it, if a `ref mut` may need one.
    reference: Option<Term>,
}

impl Subject {
    fn part(self, ty: Ty, read: Op, place: Op, bounds: &[Term]) -> Subject {
        let on = |base: Term| [&[base], bounds].concat();
        let reference = self.reference.map(|base| Term::borrow(place, &on(base)));
        Subject { value: Term::folded(read, &on(self.value)), ty, reference }
    }
}

impl Evaluator<'_> {
    pub(super) fn subject(&mut self, place: Term, lends: bool) -> Flow<Subject> {
        let reference = if lends { Some(self.reference(place)?) } else { None };
        let value = match reference {
            Some(reference) => self.lent(reference),
            None => self.value(place)?,
        };
        Ok(Subject { value, ty: place.ty(), reference })
    }

    pub(super) fn test(&mut self, pattern: Term, place: Term) -> Flow<Term> {
        let subject = self.subject(place, pattern.has(Flags::WRITES))?;
        self.matches(pattern, subject)
    }

    pub(super) fn arms(&mut self, subject: Subject, arms: &[Term]) -> Flow<Term> {
        let Some((&[pattern, guard, body], rest)) =
            arms.split_first().map(|(arm, rest)| (arm.args(), rest))
        else {
            return Err(Stop::Skipped);
        };
        if !rest.is_empty() && crate::lower::writes(guard) {
            return self.refuse("a guard that writes, in a specification");
        }
        let fits = self.matches(pattern, subject)?;
        let is_guarded = guard.value().and_then(Term::as_bool) != Some(true);
        // Arithmetic can leave the type, of which alone rustc has shown that the arms cover it.
        let is_number = |part: Term| {
            matches!(part.op(), Op::Pattern(Pattern::Range | Pattern::Constant))
                && part.args()[0].sort() == Ty::integer()
        };
        let may_miss = is_guarded || crate::lower::any(pattern, is_number);
        if rest.is_empty() && (!may_miss || body.ty() == Ty::never()) {
            return self.value(body);
        }
        let taken = self.branch(fits, |me| me.value(guard), |_| Ok(Term::bool(false)))?;
        let others = |me: &mut Self| match rest {
            [] => Ok(Term::uninit(body.ty())),
            _ => me.arms(subject, rest),
        };
        self.branch(taken, |me| me.value(body), others)
    }

    fn matches(&mut self, pattern: Term, subject: Subject) -> Flow<Term> {
        let value = subject.value;
        let Op::Pattern(kind) = pattern.op() else { return self.refuse("this pattern") };
        Ok(match (kind, pattern.args()) {
            (Pattern::Wild, _) => Term::bool(true),
            (Pattern::Bind(mode), &[variable, inner]) => {
                let bound = match (mode, subject.reference) {
                    (BindingMode::Value, _) => value,
                    (BindingMode::Ref, _) => value.ref_shared().fold(),
                    (BindingMode::RefMut, Some(reference)) => reference,
                    (BindingMode::RefMut, None) => return self.refuse("this `ref mut`"),
                };
                self.bind(variable, bound);
                self.matches(inner, subject)?
            }
            (Pattern::Constant, &[constant]) => value.equals(self.value(constant)?).fold(),
            (Pattern::Range, &[low, high]) => {
                let bounds = [self.value(low)?.at_most(value), value.at_most(self.value(high)?)];
                conjunction(bounds.map(Term::fold))
            }
            (Pattern::Variant(ty, variant), fields) => {
                let mut parts = vec![value.is_variant(variant).fold()];
                let types = ty.fields(variant).unwrap_or_default();
                for (index, (&inner, &ty)) in (0..).zip(fields.iter().zip(types)) {
                    let field = Field { variant, index };
                    let part = subject.part(ty, Op::Select(field), Op::FieldPlace(field), &[]);
                    parts.push(self.matches(inner, part)?);
                }
                conjunction(parts)
            }
            (Pattern::Deref, &[inner]) if let Some(ty) = subject.ty.referent() => {
                let reference = matches!(subject.ty.kind(), TyKind::Mut(_)).then_some(value);
                self.matches(inner, Subject { value: self.referent(value), ty, reference })?
            }
            (Pattern::Slice(rest), items) if let Some(element) = subject.ty.element() => {
                self.slice(subject, element, items, rest.map(|position| position as usize))?
            }
            (Pattern::Or, alternatives) => {
                let mut any = Term::bool(false);
                for &alternative in alternatives.iter().rev() {
                    let later = self.store.clone();
                    let condition = self.matches(alternative, subject)?;
                    let store = std::mem::replace(&mut self.store, later);
                    self.merge(Jump { condition, value, store }, Some(value));
                    any = choose(condition, Term::bool(true), any);
                }
                any
            }
            _ => return self.refuse("this pattern"),
        })
    }

    fn slice(
        &mut self,
        subject: Subject,
        element: Ty,
        items: &[Term],
        rest: Option<usize>,
    ) -> Flow<Term> {
        let length = length(subject.value, subject.ty);
        let from_end = |position: usize| length.minus(Term::int(items.len() - position)).fold();
        let mut parts = vec![match rest {
            Some(_) => Term::int(items.len() - 1).at_most(length).fold(),
            None => length.equals(Term::int(items.len())).fold(),
        }];
        for (position, &item) in items.iter().enumerate() {
            let part = if rest == Some(position) {
                let bounds = [Term::int(position), from_end(position + 1)];
                let ty = Ty::new(TyKind::Slice(element));
                subject.part(ty, Op::Subsequence, Op::RangePlace, &bounds)
            } else {
                let is_suffix = rest.is_some_and(|rest| rest < position);
                let index = if is_suffix { from_end(position) } else { Term::int(position) };
                subject.part(element, Op::Get, Op::ElementPlace, &[index])
            };
            parts.push(self.matches(item, part)?);
        }
        Ok(conjunction(parts))
    }
}
