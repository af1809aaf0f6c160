//! The places that a loop body can write.

use rustydl_logic::{BindingMode, Flags, Op, Pattern, Rust, Term, TermSet, Ty, TyKind, Var};

use crate::borrows::places::{Place, is_unsized, outermost, reachable, untraceable};
use crate::context::Checked;
use crate::rules::simplify::evaluated;
use crate::state::{State, is_mutable_reference};

/// Every write goes to a place that the body assigns or borrows mutably, or through a `&mut` that
/// it copies out of a variable. So it is enough to look at those, in the state before the loop.
pub(crate) struct Footprint {
    /// The variables that the body declares.
    pub locals: Vec<Var>,
    /// Those that it declares, and that may have a value from before.
    pub rebound: Vec<Var>,
    pub written: Vec<Place>,
    /// Those of the written places that a reference made in the body can point into.
    pub lent: Vec<Place>,
}

struct Scan {
    state: State,
    locals: TermSet,
    seen: TermSet,
    assigned: Vec<Place>,
    lent: Vec<Place>,
}

/// A reference to each place that the body can write, with the place's type.
pub fn written_places(body: Term, state: State) -> Checked<Vec<(Term, Ty)>> {
    Ok(Footprint::of(body, state)?.written.iter().map(|it| (it.reference, it.ty)).collect())
}

impl Footprint {
    pub fn of(body: Term, state: State) -> Checked<Footprint> {
        let mut locals = Vec::new();
        body.walk(|node| {
            if let Op::Pattern(Pattern::Bind(_)) | Op::Rust(Rust::Declare) = node.op() {
                locals.extend(node.args()[0].as_var());
            }
            true
        });
        // One that already has a value may be read before the body assigns it again.
        let is_new = |var: &Var| state.get(*var) == Term::var(*var);
        let (locals, rebound): (Vec<Var>, Vec<Var>) = locals.into_iter().partition(is_new);
        let mut scan = Scan {
            state,
            locals: locals.iter().copied().map(Term::var).collect(),
            seen: TermSet::default(),
            assigned: Vec::new(),
            lent: Vec::new(),
        };
        scan.expression(body)?;
        for &var in &rebound {
            let written = scan.places(Term::var(var))?;
            scan.assigned.extend(written);
        }
        let written = outermost(&[scan.assigned, scan.lent.clone()].concat());
        Ok(Footprint { locals, rebound, written, lent: scan.lent })
    }
}

impl Scan {
    fn expression(&mut self, node: Term) -> Checked<()> {
        if !self.seen.insert(node) {
            return Ok(());
        }
        if node.is_place() {
            self.copies(node)?;
            return self.operands_of(node);
        }
        let (Op::Rust(construct), args) = node.view() else { return Ok(()) };
        let (place, rest) = match (construct, args) {
            (Rust::Value(ty) | Rust::Primitive(ty), _) if ty.holds_mut() => {
                self.term(args[0])?;
                (None, &args[1..])
            }
            (Rust::Assign | Rust::AssignOp(_), [place, ..]) => {
                let written = self.places(*place)?;
                self.assigned.extend(written);
                (Some(*place), &args[1..])
            }
            (Rust::BorrowMut, &[place]) => (Some(self.borrows(place)?), &args[1..]),
            (Rust::Borrow | Rust::Len(_), &[place]) => (Some(place), &args[1..]),
            (Rust::Let | Rust::Test, &[pattern, place]) => {
                (Some(self.matches(pattern, place)?), &args[2..])
            }
            (Rust::Match, [place, arms @ ..]) => {
                arms.iter().try_for_each(|arm| self.matches(arm.args()[0], *place).map(drop))?;
                (Some(*place), arms)
            }
            (Rust::Frame | Rust::BlockScope | Rust::Round | Rust::LoopScope, _) => {
                return Err("the loop body is already being executed".into());
            }
            _ => (None, args),
        };
        place.into_iter().try_for_each(|place| self.operands_of(place))?;
        rest.iter().try_for_each(|&arg| self.expression(arg))
    }

    /// Looks at the indices of a place, or at the expression that it is a part of.
    fn operands_of(&mut self, place: Term) -> Checked<()> {
        match place.args() {
            _ if !place.is_place() => self.expression(place),
            [] => Ok(()),
            [base, indices @ ..] => {
                self.operands_of(*base)?;
                indices.iter().try_for_each(|&index| self.expression(index))
            }
        }
    }

    /// A term of the logic may hand out any reference that it can see.
    fn term(&mut self, term: Term) -> Checked<()> {
        let mut variables = Vec::new();
        term.walk(|part| {
            variables.extend(part.as_var().map(|_| part));
            true
        });
        variables.into_iter().try_for_each(|variable| self.borrows(variable).map(drop))
    }

    fn matches(&mut self, pattern: Term, place: Term) -> Checked<Term> {
        let mut moves_reference = false;
        pattern.walk(|part| {
            let by_value = part.op() == Op::Pattern(Pattern::Bind(BindingMode::Value));
            moves_reference |= by_value && part.args()[0].ty().holds_mut();
            true
        });
        match pattern.view() {
            (Op::Pattern(Pattern::Deref), &[inner]) if place.is_place() => {
                self.matches(inner, Term::rust(Rust::Deref, &[place]))?;
            }
            _ if pattern.has(Flags::WRITES) => drop(self.borrows(place)?),
            _ if moves_reference => self.copies(place)?,
            _ => {}
        }
        Ok(place)
    }

    fn borrows(&mut self, place: Term) -> Checked<Term> {
        let lent = self.places(place)?;
        self.lent.extend(lent);
        self.copies(place).map(|()| place)
    }

    /// The references in the place's value may be used from now on.
    fn copies(&mut self, place: Term) -> Checked<()> {
        if let Some((fixed, _)) = self.fixed_part(place).filter(|_| place.ty().holds_mut()) {
            let value = evaluated(fixed.value().ok_or_else(untraceable)?, self.state);
            self.lent.extend(reachable([(value, fixed.ty())], self.state)?);
        }
        Ok(())
    }

    fn places(&mut self, place: Term) -> Checked<Vec<Place>> {
        let Some((fixed, lost)) = self.fixed_part(place) else { return Ok(Vec::new()) };
        let reference = evaluated(fixed.reference().ok_or_else(untraceable)?, self.state);
        let mut places = Place::all_of(reference, Term::bool(true)).ok_or_else(untraceable)?;
        if lost.is_some() && fixed.ty().holds_mut() {
            let value = self.state.read(reference).ok_or_else(untraceable)?;
            self.lent.extend(reachable([(value, fixed.ty())], self.state)?);
        }
        let only_elements =
            is_unsized(fixed.ty()) || matches!(lost, Some(Rust::Index | Rust::At | Rust::Range));
        places.iter_mut().for_each(|place| place.keeps_length |= only_elements);
        Ok(places)
    }

    /// The longest start of a place without an index or a field of an enum, and the step after it.
    /// There is none if the place is rooted in a local or a temporary.
    fn fixed_part(&self, place: Term) -> Option<(Term, Option<Rust>)> {
        let (Op::Rust(step), [base, ..]) = place.view() else {
            return (place.as_var().is_some() && !self.locals.contains(&place))
                .then_some((place, None));
        };
        if !place.is_place() {
            return None;
        }
        let is_enum = base.ty().variant_count() != Some(1);
        let is_shared = matches!(base.ty().kind(), TyKind::Shared(_));
        Some(match (self.fixed_part(*base)?, step) {
            ((fixed, Some(lost)), _) => (fixed, Some(lost)),
            (_, Rust::Deref) if is_mutable_reference(*base) || is_shared => (place, None),
            (_, Rust::Field(_)) if !is_enum => (place, None),
            _ => (*base, Some(step)),
        })
    }
}
