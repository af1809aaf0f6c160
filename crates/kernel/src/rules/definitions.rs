//! The facts about operators that a taclet cannot state, since they depend on a type or an arity.

use num_bigint::BigInt;
use rustydl_logic::{Binder, Op, Term, Ty, TyKind};

use crate::context::{Checked, Context, Integers, Options};

/// A true formula about the root of a closed term:
///
/// | root | formula |
/// |---|---|
/// | `InRange`, `InType`, `Wrap`, `Is` | `term = what it means`, one level deep |
/// | `Ite` | `if condition then term = a else term = b` |
/// | `Tuple`, `Construct` | its variant, and `select(term) = field` for each field |
/// | `Sequence`, `Text` | `canonical(term)`, its length and `get(term, i) = element` for each |
/// | `Inside` | `reason -> term`, by one step from the smaller towards the larger |
/// | `Apply` | `term = meaning`; if the function is recursive, `guard -> term = meaning` |
pub(crate) fn definition(term: Term, context: &mut Context) -> Checked<Term> {
    let elements = |values: Vec<Term>| {
        let length = term.length().equals(Term::int(values.len()));
        let each = values.iter().enumerate().map(|(at, &it)| term.get(Term::int(at)).equals(it));
        Term::all([Term::new(Op::Canonical, &[term]), length].into_iter().chain(each))
    };
    let fields = |variant: u32| {
        let each = (0..).zip(term.args()).map(move |(at, &it)| term.select(variant, at).equals(it));
        Term::all([has_variant(term, variant)].into_iter().chain(each))
    };
    Ok(match term.view() {
        (Op::InRange(int), &[value]) => term.equals(between(int.min(), value, int.max())),
        (Op::InType(ty), &[value]) => term.equals(in_type(value, ty, context.options)),
        (Op::Wrap(int), &[value]) => {
            let (min, modulus) = (Term::int(int.min()), Term::int(BigInt::from(1) << int.bits));
            let remainder = Term::new(Op::Mod, &[value.minus(min).fold(), modulus]);
            term.equals(if int.signed { remainder.plus(min) } else { remainder })
        }
        (Op::Is(variant), &[value]) => {
            let count = value.sort().fields(variant).map_or(0, <[Ty]>::len) as u32;
            let fields: Vec<Term> = (0..count).map(|at| value.select(variant, at)).collect();
            term.equals(value.equals(Term::construct(value.sort(), variant, &fields)))
        }
        (Op::Ite, &[condition, a, b]) => condition.ite(term.equals(a), term.equals(b)),
        (Op::Tuple, _) => fields(0),
        (Op::Construct(_, variant), _) => fields(variant),
        (Op::Sequence(_), values) => elements(values.to_vec()),
        (Op::Text(text), _) => elements(text.bytes().map(Term::int).collect()),
        (Op::Inside, &[smaller, larger]) => reason_inside(smaller, larger).implies(term),
        (Op::Apply(function), args) => crate::rules::functions::unfolded(function, args, context)?,
        _ => return Err("the operator has no definition".into()),
    })
}

fn has_variant(value: Term, variant: u32) -> Term {
    let is_only = value.sort().variant_count() == Some(1);
    if is_only { Term::bool(true) } else { value.is_variant(variant) }
}

pub(crate) fn one_variant(value: Term) -> Checked<Term> {
    // A sort is never empty, even if the enum is. `InType` is false for such a value.
    let count = value.sort().variant_count().filter(|&count| count > 0).ok_or("no variants")?;
    let (mut later, mut facts) = (value.is_variant(count - 1), Vec::new());
    for variant in (0..count - 1).rev() {
        facts.push(value.is_variant(variant).and(later).negated());
        later = value.is_variant(variant).or(later);
    }
    facts.push(later);
    Ok(Term::all(facts.into_iter().rev()))
}

fn between(min: BigInt, value: Term, max: BigInt) -> Term {
    Term::int(min).at_most(value).and(value.at_most(Term::int(max)))
}

pub(crate) fn in_bounds(index: Term, length: Term) -> Term {
    Term::int(0).at_most(index).and(index.less(length))
}

/// Whether `InType` can be false for a value of the type's sort.
pub(crate) fn is_restricted(ty: Ty) -> bool {
    match ty.kind() {
        TyKind::Bool | TyKind::Integer | TyKind::Mut(_) => false,
        TyKind::Shared(inner) => is_restricted(*inner),
        TyKind::Tuple(fields) => fields.iter().any(|&field| is_restricted(field)),
        _ => true,
    }
}

pub(crate) fn typed(value: Term, ty: Ty) -> Term {
    match (value.view(), ty.kind()) {
        _ if !is_restricted(ty) => Term::bool(true),
        ((Op::RefS, &[inner]), TyKind::Shared(of)) => typed(inner, *of),
        _ => value.in_type(ty),
    }
}

fn in_type(value: Term, ty: Ty, options: Options) -> Term {
    let unbounded = options.integers == Integers::Unbounded;
    let sequence = |length: Term| {
        let element = ty.element().unwrap_or(ty);
        let index = Term::new(Op::Bound(0, Ty::integer()), &[]);
        let each = in_bounds(index, value.length()).implies(typed(value.get(index), element));
        let binder = Binder { name: "i".into(), ty: Ty::integer() };
        let elements = Term::new(Op::Forall(binder), &[each.fold()]).fold();
        Term::all([Term::new(Op::Canonical, &[value]), length, elements])
    };
    let fits_memory = || match ty.element() {
        Some(item) if !unbounded => item.fit_memory(value.length(), options.pointer_bits),
        _ => Term::bool(true),
    };
    match ty.kind() {
        TyKind::Int(int) if unbounded && int.signed => Term::bool(true),
        TyKind::Int(_) if unbounded => Term::int(0).at_most(value),
        TyKind::Int(int) => between(int.min(), value, int.max()),
        TyKind::Char => between(0.into(), value, 0xD7FF.into()).or(between(
            0xE000.into(),
            value,
            0x10FFFF.into(),
        )),
        TyKind::Never => Term::bool(false),
        // Nothing is known of it, not even that it has a value.
        TyKind::Opaque(_) => value.in_type(ty),
        TyKind::Shared(of) => typed(value.deref_shared(), *of),
        TyKind::Array(_, length) => {
            sequence(value.length().equals(*length).and(fits_memory()).fold())
        }
        TyKind::Seq(_) => sequence(Term::bool(true)),
        TyKind::Slice(_) | TyKind::Vec(_) | TyKind::Str => sequence(fits_memory()),
        TyKind::Tuple(_) | TyKind::Adt(_) => {
            let count = ty.variant_count().unwrap_or(0);
            let of_variant = |variant: u32| {
                let fields = (0..).zip(ty.fields(variant).unwrap_or(&[]));
                let all = Term::all(fields.map(|(at, &of)| typed(value.select(variant, at), of)));
                if count == 1 { all } else { value.is_variant(variant).implies(all).fold() }
            };
            if count == 0 { Term::bool(false) } else { Term::all((0..count).map(of_variant)) }
        }
        _ => Term::bool(true),
    }
}

/// A value that can be endless is no larger than its parts, so no step leads into one.
fn reason_inside(smaller: Term, larger: Term) -> Term {
    let inside = |part: Term| Term::new(Op::Inside, &[part, larger]);
    let (exists, whole) = match smaller.view() {
        (Op::Select(field), &[whole]) if whole.sort().has_finite_value() => {
            (has_variant(whole, field.variant), whole)
        }
        (Op::Get, &[whole, index]) => (in_bounds(index, whole.length()), whole),
        (Op::DerefS, &[whole]) if !whole.sort().may_close_cycle() => (Term::bool(true), whole),
        (Op::Ite, &[condition, a, b]) => return condition.ite(inside(a), inside(b)),
        _ => return Term::bool(false),
    };
    let same = (whole.sort() == larger.sort()).then(|| whole.equals(larger));
    Term::all([exists, Term::any(same.into_iter().chain([inside(whole)]))])
}
