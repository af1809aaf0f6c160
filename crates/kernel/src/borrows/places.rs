//! The places that references stand for, and all that can be reached from a value.

use rustydl_logic::{Function, Op, Term, Ty, TyKind, Unsupported, Var};

use crate::context::Checked;
use crate::rules::definitions::in_bounds;
use crate::state::{State, nowhere};

pub(crate) const MAX_DEPTH: usize = 24;
pub(crate) const MAX_REFERENCES: usize = 64;

pub(crate) fn untraceable() -> Unsupported {
    Unsupported { construct: "a `&mut` whose target cannot be followed".into(), span: None }
}

/// A place with a path of known shape, and the Rust type of what it holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub reference: Term,
    pub ty: Ty,
    /// Only elements are written.
    pub keeps_length: bool,
    /// When this place is meant. Otherwise the reference points elsewhere, or does not exist.
    pub condition: Term,
}

/// When the path of a place leads to a part of its variable. That of a dead reference need not.
pub(crate) struct Validity {
    pub variants: Term,
    pub indices: Term,
}

pub(crate) fn both(a: Term, b: Term) -> Term {
    if a == b { a } else { a.and(b).fold() }
}

/// Nothing can change the length of a slice. A box of one can be replaced.
pub(crate) fn is_unsized(ty: Ty) -> bool {
    matches!(ty.written(), TyKind::Slice(_) | TyKind::Str)
}

impl Place {
    /// The places that an evaluated reference can stand for, where the condition holds.
    pub fn all_of(reference: Term, condition: Term) -> Option<Vec<Place>> {
        let at = |reference, ty, condition| Place {
            reference,
            ty,
            keeps_length: is_unsized(ty),
            condition,
        };
        match reference.view() {
            (Op::RefM, [place]) if place.op() == Op::VarPlace => {
                Some(vec![Place { condition, ..Place::of_variable(place.args()[0].as_var()?) }])
            }
            (Op::RefM, [place]) => {
                let part = |whole: Place| {
                    let ty = match place.op() {
                        Op::FieldPlace(field) => {
                            *whole.ty.fields(field.variant)?.get(field.index as usize)?
                        }
                        Op::ElementPlace => whole.ty.element()?,
                        Op::RangePlace => Ty::new(TyKind::Slice(whole.ty.element()?)),
                        _ => return None,
                    };
                    Some(at(reference.with_subterm(&[0, 0], whole.reference), ty, whole.condition))
                };
                Place::all_of(*place.args().first()?, condition)?.into_iter().map(part).collect()
            }
            (Op::Ite, &[test, a, b]) => {
                let then = Place::all_of(a, both(condition, test))?;
                Some([then, Place::all_of(b, both(condition, test.negated().fold()))?].concat())
            }
            (Op::Uninit(sort), _) => {
                Place::all_of(Term::borrow(Op::VarPlace, &[Term::var(nowhere(sort)?)]), condition)
            }
            _ => Place::all_of(reference.exposed()?, condition),
        }
    }

    pub fn of_variable(variable: Var) -> Place {
        let reference = Term::borrow(Op::VarPlace, &[Term::var(variable)]);
        let (ty, condition) = (variable.ty, Term::bool(true));
        Place { reference, ty, keeps_length: is_unsized(ty), condition }
    }

    /// The references to this place and to each one around it, the variable last.
    fn path(self) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(self.reference), |&reference| parent(reference))
    }

    pub fn root(self) -> Option<Var> {
        self.path().last()?.subterm(&[0, 0])?.as_var()
    }

    pub fn validity(self, state: State) -> Option<Validity> {
        let (mut variants, mut indices) = (Vec::new(), Vec::new());
        for (reference, whole) in self.path().zip(self.path().skip(1)) {
            let whole = state.read(whole)?;
            let length = || whole.length().fold();
            match reference.args()[0].view() {
                (Op::FieldPlace(field), _) => variants.push(whole.is_variant(field.variant).fold()),
                (Op::ElementPlace, &[_, index]) => indices.push(in_bounds(index, length())),
                (Op::RangePlace, &[_, from, to]) => indices.extend([
                    Term::int(0).at_most(from),
                    from.at_most(to),
                    to.at_most(length()),
                ]),
                _ => return None,
            }
        }
        Some(Validity { variants: Term::all(variants), indices: Term::all(indices).fold_all() })
    }

    /// Whether this is a larger place around the other one.
    pub fn surrounds(self, other: Place) -> bool {
        other.path().skip(1).any(|reference| reference == self.reference)
    }

    /// Whether the paths alone show that the places have nothing in common.
    pub fn is_apart_from(self, other: Place) -> bool {
        let steps = |place: Place| {
            let mut steps: Vec<Op> = place.path().map(|it| it.args()[0].op()).collect();
            steps.reverse();
            steps
        };
        let are_siblings = |(a, b): (Op, Op)| {
            matches!((a, b), (Op::FieldPlace(a), Op::FieldPlace(b))
                if a.variant == b.variant && a.index != b.index)
        };
        let first_difference = steps(self).into_iter().zip(steps(other)).find(|(a, b)| a != b);
        self.root() != other.root() || first_difference.is_some_and(are_siblings)
    }

    pub fn name(self) -> String {
        name(self.reference)
    }
}

fn parent(reference: Term) -> Option<Term> {
    let place = reference.args().first().filter(|place| place.op() != Op::VarPlace)?;
    place.args().first().copied()
}

fn name(reference: Term) -> String {
    let place = reference.args()[0];
    let Some(parent) = parent(reference) else {
        return place.args()[0].as_var().map_or("x".into(), |var| var.name.to_string());
    };
    let whole = name(parent);
    match (place.op(), parent.sort().referent()) {
        (Op::FieldPlace(field), Some(of)) => field_name(&whole, of, field.variant, field.index),
        _ => format!("{whole}_part"),
    }
}

pub(crate) fn field_name(whole: &str, ty: Ty, variant: u32, index: u32) -> String {
    let TyKind::Adt(adt) = ty.kind() else { return format!("{whole}_{index}") };
    format!("{whole}_{}", adt.variants()[variant as usize].field_names[index as usize])
}

/// A `&mut` in a value.
pub(crate) struct Loan {
    pub places: Vec<Place>,
    /// What the type of the value says that it points to.
    pub declared: Ty,
    /// Whether it lies behind a shared reference, and so cannot write.
    pub is_shared: bool,
}

/// The mutable references directly in a value of the type, where `exists` holds.
fn loans_in(value: Term, ty: Ty, exists: Term, through_shared: bool) -> Checked<Vec<Loan>> {
    let mut found = Vec::new();
    let mut pending = vec![(exists, value, ty, false, 0)];
    while let Some((exists, value, ty, is_shared, depth)) = pending.pop() {
        if !ty.holds_mut() || exists.as_bool() == Some(false) {
            continue;
        }
        if depth > MAX_DEPTH || found.len() + pending.len() > MAX_REFERENCES {
            return Err(untraceable().into());
        }
        let is_shared = is_shared || matches!(ty.kind(), TyKind::Shared(_));
        let mut look_at = |also: Term, part: Term, ty: Ty| {
            pending.push((both(exists, also.fold()), part.fold(), ty, is_shared, depth + 1));
        };
        match (ty.kind(), ty.element(), value.view()) {
            (&TyKind::Mut(declared), ..) => {
                let mut places = Place::all_of(value, exists).ok_or_else(untraceable)?;
                places.iter_mut().for_each(|place| place.keeps_length |= is_unsized(declared));
                found.push(Loan { places, declared, is_shared });
            }
            (TyKind::Shared(_), ..) if !through_shared => {}
            (&TyKind::Shared(of), ..) => look_at(Term::bool(true), value.deref_shared(), of),
            (_, Some(_), (Op::Ite, &[condition, a, b])) => {
                look_at(condition, a, ty);
                look_at(condition.negated(), b, ty);
            }
            (_, Some(element), _) => {
                let length = value.length().fold().as_int().and_then(|it| usize::try_from(it).ok());
                for at in 0..length.filter(|&it| it <= MAX_REFERENCES).ok_or_else(untraceable)? {
                    look_at(Term::bool(true), value.get(Term::int(at)), element);
                }
            }
            _ => {
                for variant in 0..ty.variant_count().unwrap_or(0) {
                    for (index, &of) in (0..).zip(ty.fields(variant).unwrap_or(&[])) {
                        look_at(value.is_variant(variant), value.select(variant, index), of);
                    }
                }
            }
        }
    }
    Ok(found)
}

/// The mutable references in the values, and in all that those point to.
pub(crate) fn loans(
    values: impl IntoIterator<Item = (Term, Ty, Term)>,
    state: State,
    through_shared: bool,
) -> Checked<Vec<Loan>> {
    let mut pending: Vec<_> = values.into_iter().map(|it| (it, false, 0)).collect();
    let mut found = Vec::new();
    while let Some(((value, ty, exists), is_shared, depth)) = pending.pop() {
        if depth > MAX_DEPTH || found.len() > MAX_REFERENCES * MAX_REFERENCES {
            return Err(untraceable().into());
        }
        for mut loan in loans_in(value, ty, exists, through_shared)? {
            loan.is_shared |= is_shared;
            for place in &loan.places {
                let content = state.read(place.reference).ok_or_else(untraceable)?;
                let content = (content, loan.declared, place.condition);
                pending.push((content, loan.is_shared, depth + 1));
            }
            found.push(loan);
        }
    }
    Ok(found)
}

/// Every place that whoever holds these values of these types can write.
pub(crate) fn reachable(
    values: impl IntoIterator<Item = (Term, Ty)>,
    state: State,
) -> Checked<Vec<Place>> {
    let values = values.into_iter().map(|(value, ty)| (value, ty, Term::bool(true)));
    Ok(loans(values, state, false)?.into_iter().flat_map(|loan| loan.places).collect())
}

/// The same for the arguments of a call.
pub(crate) fn lent_to(function: Function, args: &[Term], state: State) -> Checked<Vec<Place>> {
    reachable(args.iter().zip(&function.params).map(|(&arg, param)| (arg, param.ty)), state)
}

/// Whether the variable is what references that do not exist point to.
pub(crate) fn is_nowhere(variable: Var) -> bool {
    nowhere(Ty::new(TyKind::Mut(variable.ty))) == Some(variable)
}

/// The same places, each once, and without those that lie within another whenever they are meant.
/// One that remains within another comes before it.
pub(crate) fn outermost(places: &[Place]) -> Vec<Place> {
    let mut merged: Vec<Place> = Vec::new();
    for &place in places {
        match merged.iter_mut().find(|other| other.reference == place.reference) {
            Some(same) => {
                same.keeps_length &= place.keeps_length;
                if same.condition != place.condition {
                    same.condition = same.condition.or(place.condition).fold();
                }
            }
            None => merged.push(place),
        }
    }
    let around = |place: Place| {
        let merged = &merged;
        place.path().skip(1).filter_map(move |it| merged.iter().find(|whole| whole.reference == it))
    };
    let is_covered = |place: &Place| {
        around(*place).any(|whole| [Term::bool(true), place.condition].contains(&whole.condition))
    };
    let mut kept: Vec<Place> = merged.iter().copied().filter(|it| !is_covered(it)).collect();
    kept.sort_by_key(|&place| std::cmp::Reverse(around(place).count()));
    kept
}
