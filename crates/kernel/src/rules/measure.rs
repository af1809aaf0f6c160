//! The well-founded order in which variants shrink.

use rustydl_logic::{Op, Term, TyKind};

/// A variant with the references in it replaced by what they point to, and sequences by lengths.
pub(crate) fn measure(variant: Term) -> Term {
    match variant.sort().kind() {
        TyKind::Shared(_) => measure(variant.deref_shared().fold()),
        TyKind::Mut(_) => measure(variant.deref_mutable()),
        TyKind::Seq(_) => variant.length(),
        TyKind::Bool => variant.ite(Term::int(1), Term::int(0)),
        TyKind::Tuple(parts) => {
            let each = (0..parts.len() as u32).map(|at| measure(variant.select(0, at).fold()));
            Term::new(Op::Tuple, &each.collect::<Vec<Term>>())
        }
        _ => variant,
    }
}

/// That one measure is below another. Integers stop at zero, and tuples are in lexical order.
pub(crate) fn is_below(new: Term, old: Term) -> Term {
    match (new.sort().kind(), old.sort().kind()) {
        (TyKind::Integer, TyKind::Integer) => Term::int(0).at_most(old).and(new.less(old)),
        (TyKind::Adt(_), TyKind::Adt(_)) => Term::new(Op::Inside, &[new, old]),
        (TyKind::Tuple(a), TyKind::Tuple(b)) if a.len() == b.len() => {
            (0..a.len() as u32).rfold(Term::bool(false), |later, at| {
                let (new, old) = (new.select(0, at).fold(), old.select(0, at).fold());
                let same =
                    if new.sort() == old.sort() { new.equals(old) } else { Term::bool(false) };
                Term::any([is_below(new, old), same.and(later).fold()])
            })
        }
        _ => Term::bool(false),
    }
}
