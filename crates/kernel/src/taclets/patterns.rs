//! What it means for a place to match a pattern.

use rustydl_logic::{BindingMode, Field, Op, Pattern, Rust, Term, Ty};

/// The patterns directly inside one, each with the part of the place that it is matched against.
fn parts(pattern: Term, place: Term) -> Option<Vec<(Term, Term)>> {
    let (Op::Pattern(kind), inner) = pattern.view() else { return None };
    let part = |at: u32| {
        let position = |term: Term| term.fold().as_program(Ty::integer());
        let from_end = |count| Some(position(place.length_of_place()?.minus(Term::int(count))));
        let (from_start, remaining) = (position(Term::int(at)), inner.len() as u32 - at);
        Some(match kind {
            Pattern::Variant(_, variant) => {
                Term::rust(Rust::Field(Field { variant, index: at }), &[place])
            }
            Pattern::Deref => Term::rust(Rust::Deref, &[place]),
            Pattern::Slice(Some(rest)) if at == rest => {
                Term::rust(Rust::Range, &[place, from_start, from_end(remaining - 1)?])
            }
            Pattern::Slice(Some(rest)) if at > rest => {
                Term::rust(Rust::At, &[place, from_end(remaining)?])
            }
            Pattern::Slice(_) => Term::rust(Rust::At, &[place, from_start]),
            _ => place,
        })
    };
    let subpatterns = (0..).zip(inner).filter(|(_, it)| matches!(it.op(), Op::Pattern(_)));
    subpatterns.map(|(at, &subpattern)| Some((subpattern, part(at)?))).collect()
}

/// The formula that says that a simple place matches.
pub fn pattern_matches(pattern: Term, place: Term) -> Option<Term> {
    let (Op::Pattern(kind), args) = pattern.view() else { return None };
    let inner = parts(pattern, place)?.into_iter().map(|(it, part)| pattern_matches(it, part));
    let inner: Vec<Term> = inner.collect::<Option<_>>()?;
    let own = match kind {
        Pattern::Or => return Some(Term::any(inner)),
        Pattern::Wild | Pattern::Bind(_) | Pattern::Deref => Term::bool(true),
        Pattern::Constant => place.value()?.equals(args[0].value()?),
        Pattern::Range => {
            args[0].value()?.at_most(place.value()?).and(place.value()?.at_most(args[1].value()?))
        }
        Pattern::Variant(_, variant) => place.value()?.is_variant(variant).fold(),
        Pattern::Slice(None) => place.length_of_place()?.equals(Term::int(args.len())),
        Pattern::Slice(Some(_)) => Term::int(args.len() - 1).at_most(place.length_of_place()?),
    };
    Some(Term::all([own].into_iter().chain(inner)))
}

/// The statements that give the variables of a matching pattern their values.
pub(crate) fn bindings(pattern: Term, place: Term) -> Option<Vec<Term>> {
    let parts = parts(pattern, place)?;
    let mut statements = Vec::new();
    if pattern.op() == Op::Pattern(Pattern::Or) {
        let mut chain: Option<Term> = None;
        for &(alternative, _) in parts.iter().rev() {
            let own = bindings(alternative, place)?;
            if own.is_empty() {
                return Some(own);
            }
            let own = Term::block(&own, Term::empty_block());
            let test = pattern_matches(alternative, place)?.as_program(Ty::bool());
            let test = test.at(alternative.span());
            chain = Some(chain.map_or(own, |later| Term::rust(Rust::If, &[test, own, later])));
        }
        return Some(chain.into_iter().collect());
    }
    if let (Op::Pattern(Pattern::Bind(mode)), [variable, _]) = pattern.view() {
        let value = match mode {
            BindingMode::Value => place,
            BindingMode::Ref => Term::rust(Rust::Borrow, &[place]),
            BindingMode::RefMut => Term::rust(Rust::BorrowMut, &[place]),
        };
        statements.push(Term::assign(*variable, value).at(pattern.span()));
    }
    for (inner, part) in parts {
        statements.extend(bindings(inner, part)?);
    }
    Some(statements)
}

/// A `match` on a simple place as an `if let`. The compiler has shown that some arm matches, so a
/// last one without a guard needs no test.
pub(crate) fn first_arm(matching: Term) -> Option<Term> {
    let (&place, arms) = matching.args().split_first()?;
    if !place.is_simple() || !place.is_place() {
        return None;
    }
    let Some((arm, others)) = arms.split_first() else {
        return Some(Term::rust(Rust::Unreachable, &[]).at(matching.span()));
    };
    let &[pattern, guard, body] = arm.args() else { return None };
    let is_guarded = guard.value().and_then(Term::as_bool) != Some(true);
    let on_place = |construct| Term::rust(construct, &[pattern, place]).at(pattern.span());
    if others.is_empty() && !is_guarded {
        return Some(Term::block(&[on_place(Rust::Let)], body));
    }
    let test = on_place(Rust::Test);
    let condition = if is_guarded { Term::rust(Rust::And, &[test, guard]) } else { test };
    let otherwise = matching.with_args(&[&[place], others].concat());
    Some(Term::rust(Rust::If, &[condition, body, otherwise]).at(arm.span().or(matching.span())))
}
