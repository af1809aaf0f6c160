//! References whose place is not known: one that a call returns, one that a loop moves, and one
//! that is hidden in a value of an opaque type.
//!
//! Such a reference gets a lender of its own, which *stands in* for the real place, and all that it
//! could point into is forgotten. The forgotten value is the one that the owner has when the borrow
//! ends. That is sound as long as nothing can tell the stand-in from the real place:
//!
//! 1. The borrow checker keeps running code away from the owner until the borrow ends. So rustc must
//!    have checked the program as a whole, and no reference that was borrowed from the unknown one
//!    may keep its real place.
//! 2. No snapshot reads the owner, since the borrow checker does not see snapshots.
//! 3. No claim rests on two references being different.
//! 4. What is written through the stand-in holds no reference. The real one would not move.

use rustydl_logic::{Flags, Op, Rust, Term, TermSet, Ty, TyKind, Unsupported, Var};

use crate::borrows::places::{Place, loans};
use crate::borrows::unknown::{Keeps, Lender, Unknowns};
use crate::context::Checked;
use crate::rules::execution::Execution;
use crate::state::State;

pub(crate) fn is_opaque(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Opaque(_))
}

/// Whether a `&mut` to the sort can point into a value of the type.
fn may_lend(owner: Ty, sort: Ty) -> bool {
    // One item can be lent as a slice, and an opaque type can be any other.
    let mut sorts = std::iter::successors(Some(sort), |sort| sort.element());
    let is_unknown = |ty: Ty| ty.contains(is_opaque);
    sorts.any(|sort| {
        let may_be_it = |part: Ty| part.is_alike(sort) || is_unknown(part) || is_unknown(sort);
        owner.owns(|part| !part.holds_mut() && may_be_it(part))
    })
}

/// Those of the places that a new reference of `unknown` may point into. With `is_hidden`, there
/// is one more, of any sort.
pub(crate) fn owners(unknown: &Unknowns, places: &[Place], is_hidden: bool) -> Vec<Place> {
    let is_owner = |place: &Place| {
        is_hidden || unknown.lenders.iter().any(|it| may_lend(place.ty, it.variable.ty.sort()))
    };
    places.iter().copied().filter(is_owner).collect()
}

/// The stand-ins that another one may point into. References in one value are usable at the same
/// time, and so is a result with all others.
fn lent_stand_ins(unknown: &Unknowns) -> Vec<Lender> {
    let is_lent = |owner: &Lender| {
        let mut others = unknown.lenders.iter().filter(|other| other.holder != owner.holder);
        owner.holder.is_some()
            && others.any(|it| may_lend(owner.variable.ty, it.variable.ty.sort()))
    };
    unknown.lenders.iter().copied().filter(is_lent).collect()
}

pub(crate) fn forget_lent_stand_ins(unknown: &mut Unknowns) -> Checked<()> {
    lent_stand_ins(unknown).into_iter().try_for_each(|lender| {
        unknown.havoc(Place::of_variable(lender.variable), Keeps::References, lender.is_typed)
    })
}

/// Checks the four conditions for the stand-ins of `unknown`, and for forgetting `owners`.
pub(crate) fn admit(
    run: &Execution,
    unknown: &Unknowns,
    owners: &[Place],
    is_own: bool,
) -> Checked<()> {
    if unknown.lenders.is_empty() && owners.is_empty() {
        return Ok(());
    }
    let program = run.focus.replaced_by(run.focus.statement);
    let lent = lent_stand_ins(unknown).into_iter();
    let lent: Vec<Place> = lent.map(|it| Place::of_variable(it.variable)).collect();
    let obstacle = if !is_own {
        "in a program that rustc has not checked as a whole"
    } else if snapshot_reads(program, owners, run.state)
        || snapshot_reads(program, &lent, unknown.state)
    {
        "beside a `snapshot!` of what it may point into"
    } else if tells_places_apart(program) || tells_places_apart(run.post) {
        "beside a claim that compares references"
    } else if unknown.lenders.iter().any(|it| it.variable.ty.holds_mut()) {
        "and which points to another `&mut`"
    } else {
        return Ok(());
    };
    refuse(run, obstacle)
}

/// Fails if the rest of the program can use a reference that may have been borrowed from one to the
/// targets. It would write the owner while the stand-in is still to be used.
pub(crate) fn check_no_reborrow(run: &Execution, targets: &[Place], state: State) -> Checked<()> {
    let is_inside = |place: &Place| {
        targets.iter().any(|&target| !place.is_apart_from(target) && !place.surrounds(target))
    };
    let mut found = false;
    run.focus.replaced_by(run.focus.statement).walk(|part| {
        found |= part.as_var().is_some_and(|variable| leads_to(variable, state, is_inside));
        part.has(Flags::VAR) && !found
    });
    if found { refuse(run, "and from which another may still be borrowed") } else { Ok(()) }
}

/// Whether the references in a variable can lead to such a place. One without a value gets it from
/// running code, or from a snapshot.
fn leads_to(variable: Var, state: State, test: impl Fn(&Place) -> bool) -> bool {
    let value = state.get(variable);
    match loans([(value, variable.ty, Term::bool(true))], state, true) {
        Ok(loans) => loans.iter().flat_map(|loan| &loan.places).any(test),
        Err(_) => value != Term::var(variable),
    }
}

pub(crate) fn refuse(run: &Execution, obstacle: &str) -> Checked<()> {
    let construct = format!("a `&mut` whose place is not known, {obstacle}");
    Err(Unsupported { construct, span: run.focus.user_span() }.into())
}

/// Whether a term of the logic brings something of the places into a variable of the program.
/// Ghost code keeps nothing beyond its block.
fn snapshot_reads(program: Term, places: &[Place], state: State) -> bool {
    let is_owner = |root: Option<Var>| places.iter().any(|place| place.root() == root);
    let sees_owner = |variable: Var| {
        is_owner(Some(variable)) || leads_to(variable, state, |place| is_owner(place.root()))
    };
    let mut found = false;
    program.walk(|node| {
        if let (Op::Rust(Rust::Value(_)), &[term]) = node.view() {
            term.walk(|part| {
                found |= part.as_var().is_some_and(sees_owner);
                !part.is_rigid()
            });
        }
        matches!(node.op(), Op::Rust(construct) if construct != Rust::Ghost) && !found
    });
    found
}

/// Whether the formula compares references, or writes through one.
pub(crate) fn depends_on_places(formula: Term) -> bool {
    let mut found = false;
    formula.walk(|term| {
        found |= looks_at_places(term) || matches!(term.op(), Op::Modal(_));
        !found
    });
    found
}

fn looks_at_places(term: Term) -> bool {
    let is_place =
        |arg: &Term| arg.sort().holds_mut() || matches!(arg.sort().kind(), TyKind::Place(_));
    match term.op() {
        Op::Eq | Op::Inside | Op::Apply(_) | Op::Symbol(_) => term.args().iter().any(is_place),
        op => op == Op::Mutating,
    }
}

/// Whether a claim, or one of a program's, can hold just because two references are different.
/// What shows references to be the same stays true if more of them are.
pub(crate) fn tells_places_apart(claim: Term) -> bool {
    let (mut seen, mut pending) = (TermSet::default(), vec![claim]);
    while let Some(term) = pending.pop() {
        let (claimed, others): (&[Term], &[Term]) = match term.view() {
            _ if !seen.insert(term) => continue,
            (Op::Rust(Rust::Value(_) | Rust::Assume(_)), parts) => (&[], parts),
            (Op::Rust(Rust::Primitive(_)), parts) => (&parts[1..], &parts[..1]),
            (Op::Rust(Rust::Loop(_)), parts) => (&parts[..3], &parts[3..]),
            (Op::Rust(_) | Op::Pattern(_), parts) => (parts, &[]),
            (Op::And | Op::Or | Op::Label(_) | Op::Forall(_) | Op::Exists(_), parts) => {
                (parts, &[])
            }
            (Op::Implies | Op::Ite, parts) => (&parts[1..], &parts[..1]),
            (Op::Eq, sides) => (&[], sides),
            _ => (&[], std::slice::from_ref(&term)),
        };
        if others.iter().any(|&part| depends_on_places(part)) {
            return true;
        }
        pending.extend(claimed);
    }
    false
}
