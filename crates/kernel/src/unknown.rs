//! Unknown values: of parameters, of results, and of what a loop or call may have changed.

use rustydl_logic::{Op, Term, Ty, TyKind, Unsupported};

use crate::context::{Checked, Context};
use crate::definitions::typed;
use crate::state::{State, exposed, nowhere};

const MAX_DEPTH: usize = 24;
const MAX_REFERENCES: usize = 64;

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
}

impl Place {
    /// The places that an evaluated reference can stand for.
    pub fn all_of(reference: Term) -> Option<Vec<Place>> {
        let at = |reference, ty: Ty| {
            let keeps_length = matches!(ty.kind(), TyKind::Slice(_) | TyKind::Str);
            Place { reference, ty, keeps_length }
        };
        match reference.view() {
            (Op::RefM, [place]) if place.op() == Op::VarPlace => {
                Some(vec![at(reference, place.args()[0].ty())])
            }
            (Op::RefM, [place]) => {
                let part = |whole: Place| {
                    let ty = match place.op() {
                        Op::FieldPlace(field) => {
                            *whole.ty.fields(field.variant)?.get(field.index as usize)?
                        }
                        Op::ElementPlace => whole.ty.element()?,
                        _ => Ty::new(TyKind::Slice(whole.ty.element()?)),
                    };
                    Some(at(reference.with_subterm(&[0, 0], whole.reference), ty))
                };
                Place::all_of(*place.args().first()?)?.into_iter().map(part).collect()
            }
            (Op::Ite, &[_, a, b]) => Some([Place::all_of(a)?, Place::all_of(b)?].concat()),
            (Op::Uninit(sort), _) => {
                Place::all_of(Term::borrow(Op::VarPlace, &[Term::var(nowhere(sort)?)]))
            }
            _ => Place::all_of(exposed(reference)?),
        }
    }

    pub fn parent(reference: Term) -> Option<Term> {
        let place = reference.args().first().filter(|place| place.op() != Op::VarPlace)?;
        place.args().first().copied()
    }

    fn name(reference: Term) -> String {
        let place = reference.args()[0];
        let Some(parent) = Place::parent(reference) else {
            return place.args()[0].as_var().map_or("x".into(), |var| var.name.to_string());
        };
        let name = Place::name(parent);
        match (place.op(), parent.sort().referent()) {
            (Op::FieldPlace(field), Some(of)) => field_name(&name, of, field.variant, field.index),
            _ => format!("{name}_part"),
        }
    }
}

fn field_name(whole: &str, ty: Ty, variant: u32, index: u32) -> String {
    let TyKind::Adt(adt) = ty.kind() else { return format!("{whole}_{index}") };
    format!("{whole}_{}", adt.variants()[variant as usize].field_names[index as usize])
}

/// The mutable references directly in a value, each with the condition that it exists.
pub(crate) fn references(value: Term, through_shared: bool) -> Checked<Vec<(Term, Term)>> {
    let mut found = Vec::new();
    let mut pending = vec![(Term::bool(true), value, 0)];
    while let Some((exists, value, depth)) = pending.pop() {
        let sort = value.sort();
        let is_absent = exists.as_bool() == Some(false) || matches!(value.op(), Op::Uninit(_));
        if !sort.holds_mut() || is_absent {
            continue;
        }
        if depth > MAX_DEPTH || found.len() + pending.len() > MAX_REFERENCES {
            return Err(untraceable().into());
        }
        let mut look_at = |also: Term, part: Term| {
            pending.push((exists.and(also.fold()).fold(), part.fold(), depth + 1));
        };
        match (sort.kind(), value.view()) {
            (TyKind::Mut(_), _) => found.push((exists, value)),
            (TyKind::Shared(_), _) if !through_shared => {}
            (TyKind::Shared(_), _) => look_at(Term::bool(true), value.deref_shared()),
            (TyKind::Seq(_), (Op::Ite, &[condition, a, b])) => {
                look_at(condition, a);
                look_at(condition.negated(), b);
            }
            (TyKind::Seq(_), _) => {
                let length = value.length().fold().as_int().and_then(|it| usize::try_from(it).ok());
                for at in 0..length.filter(|&it| it <= MAX_REFERENCES).ok_or_else(untraceable)? {
                    look_at(Term::bool(true), value.get(Term::int(at)));
                }
            }
            _ => {
                for variant in 0..sort.variant_count().unwrap_or(0) {
                    for index in 0..sort.fields(variant).map_or(0, <[Ty]>::len) as u32 {
                        look_at(value.is_variant(variant), value.select(variant, index));
                    }
                }
            }
        }
    }
    Ok(found)
}

/// Every place that whoever holds the values can write.
pub(crate) fn reachable(values: &[Term], state: State) -> Checked<Vec<Place>> {
    let (mut places, mut pending) = (Vec::new(), values.to_vec());
    while let Some(value) = pending.pop() {
        for (_, reference) in references(value, false)? {
            for place in Place::all_of(reference).ok_or_else(untraceable)? {
                if !places.contains(&place) {
                    pending.push(state.read(place.reference).ok_or_else(untraceable)?);
                    places.push(place);
                }
            }
        }
    }
    Ok(places)
}

/// Leaves out the places that lie within others, and orders the rest by name.
pub(crate) fn outermost(places: &[Place]) -> Vec<Place> {
    let mut kept: Vec<Place> = Vec::new();
    for &place in places {
        let mut around =
            std::iter::successors(Place::parent(place.reference), |&it| Place::parent(it));
        if around.any(|whole| places.iter().any(|other| other.reference == whole)) {
            continue;
        }
        match kept.iter_mut().find(|other| other.reference == place.reference) {
            Some(same) => same.keeps_length &= place.keeps_length,
            None => kept.push(place),
        }
    }
    kept
}

/// A state that is being filled with unknown values.
pub(crate) struct Unknowns<'a> {
    pub context: &'a mut Context,
    pub state: State,
    /// That the new values belong to their types.
    pub ranges: Vec<Term>,
    /// What else is known about them.
    pub facts: Vec<Term>,
    /// The sorts that the new references point to.
    pub lent: Vec<Ty>,
}

impl<'a> Unknowns<'a> {
    pub fn new(state: State, context: &'a mut Context) -> Unknowns<'a> {
        Unknowns { context, state, ranges: Vec::new(), facts: Vec::new(), lent: Vec::new() }
    }

    /// Any value of the type. Each `&mut` in it gets a lender of its own.
    pub fn value(&mut self, name: &str, ty: Ty) -> Checked<Term> {
        self.make(name, ty, None, Term::bool(true), 0)
    }

    /// With `like`, the new value has the same references as that one.
    fn make(
        &mut self,
        name: &str,
        ty: Ty,
        like: Option<Term>,
        exists: Term,
        depth: usize,
    ) -> Checked<Term> {
        if depth > MAX_DEPTH || self.lent.len() > MAX_REFERENCES {
            return Err(untraceable().into());
        }
        let is_product = ty.variant_count() == Some(1);
        match (ty.kind(), like) {
            (TyKind::Shared(of), _) if like.is_none() || !ty.holds_mut() => {
                Ok(self.make(name, *of, None, exists, depth + 1)?.ref_shared())
            }
            _ if ty == Ty::unit() => Ok(Term::new(Op::Tuple, &[])),
            _ if !ty.holds_mut() => {
                let value = self.context.fresh_constant(name, ty);
                self.ranges.push(exists.implies(typed(value, ty)).fold());
                Ok(value)
            }
            (_, Some(like)) if !is_product => Ok(like),
            (TyKind::Mut(of), _) => {
                self.lent.push(of.sort());
                let content = self.make(name, *of, None, exists, depth + 1)?;
                let lender = self.context.fresh_variable(&format!("{name}_target"), *of);
                self.state = self.state.set(lender, content).ok_or_else(untraceable)?;
                Ok(Term::borrow(Op::VarPlace, &[Term::var(lender)]))
            }
            (TyKind::Array(of, length), _) => {
                let length = length.as_int().and_then(|it| usize::try_from(it).ok());
                let each = (0..length.ok_or_else(untraceable)?)
                    .map(|at| self.make(&format!("{name}_{at}"), *of, None, exists, depth + 1));
                Ok(Term::new(Op::Sequence(of.sort()), &each.collect::<Checked<Vec<Term>>>()?))
            }
            _ => {
                let count = ty.variant_count().ok_or_else(untraceable)?;
                let (mut remaining, mut choices) = (exists, Vec::new());
                for variant in 0..count {
                    let is_chosen = match variant + 1 == count {
                        true => Term::bool(true),
                        false => {
                            self.context.fresh_constant(&format!("{name}_is_{variant}"), Ty::bool())
                        }
                    };
                    let exists = remaining.and(is_chosen).fold();
                    let mut fields = Vec::new();
                    for (index, &of) in (0..).zip(ty.fields(variant).unwrap_or(&[])) {
                        let like = like.map(|like| like.select(variant, index).fold());
                        let name = field_name(name, ty, variant, index);
                        fields.push(self.make(&name, of, like, exists, depth + 1)?);
                    }
                    choices.push((is_chosen, Term::construct(ty, variant, &fields)));
                    remaining = remaining.and(is_chosen.negated()).fold();
                }
                let (_, last) = choices.pop().ok_or_else(untraceable)?;
                Ok(choices.into_iter().rfold(last, |rest, (is_chosen, it)| is_chosen.ite(it, rest)))
            }
        }
    }

    /// Gives a place an unknown value. With `keeps_references`, the parts of it that
    /// [`Unknowns::kept`] lists stay as they are.
    pub fn overwrite(&mut self, place: Place, keeps_references: bool) -> Checked<()> {
        let old = self.state.read(place.reference).ok_or_else(untraceable)?;
        let name = Place::name(place.reference);
        // Before its first assignment a variable has no value, and its type may have none either.
        let is_unassigned = is_unassigned(old) || name.starts_with('<');
        let exists = Term::bool(!is_unassigned || !may_be_empty(place.ty));
        let like = Some(old).filter(|_| keeps_references);
        let new =
            self.make(name.strip_suffix("_target").unwrap_or(&name), place.ty, like, exists, 0)?;
        if place.keeps_length {
            self.facts.push(new.length().equals(old.length().fold()));
        }
        self.state = self.state.write(place.reference, new).ok_or_else(untraceable)?;
        Ok(())
    }

    /// A new reference may point into any of these places, and writes through it will not reach
    /// them. So nothing that is known about them now may be used later.
    pub fn forget_lenders(&mut self, places: &[Place]) -> Checked<()> {
        let lent = self.lent.clone();
        let may_lend =
            |place: &&Place| lent.iter().any(|&sort| crate::simplify::may_hold(place.ty, sort));
        places.iter().filter(may_lend).try_for_each(|&place| self.overwrite(place, true))
    }

    /// The parts of a value that `overwrite` keeps.
    pub fn kept(value: Term) -> Vec<Term> {
        match value.sort().fields(0) {
            _ if !value.sort().holds_mut() => Vec::new(),
            Some(fields) if value.sort().variant_count() == Some(1) => (0..fields.len() as u32)
                .flat_map(|at| Unknowns::kept(value.select(0, at)))
                .collect(),
            _ => vec![value],
        }
    }
}

fn is_unassigned(value: Term) -> bool {
    let mut found = false;
    value.walk(|term| {
        found |= matches!(term.op(), Op::Uninit(_) | Op::Var(_)) && term.sort() == value.sort();
        term.op() == Op::Ite
    });
    found
}

fn may_be_empty(ty: Ty) -> bool {
    ty.contains(|part| matches!(part.kind(), TyKind::Never | TyKind::Adt(_) | TyKind::Opaque(_)))
}
