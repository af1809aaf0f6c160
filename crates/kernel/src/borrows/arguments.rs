//! What the borrow checker shows about the arguments of a call, for programs that it has not seen
//! as a whole. A contract is proved for references that are exclusive, and that point to values of
//! their types.

use rustydl_logic::{Claim, ClaimKind, Function, Span, Term, Ty, TyKind};

use crate::borrows::places::{Loan, is_nowhere, loans, untraceable};
use crate::context::{Checked, require};
use crate::rules::definitions::typed;
use crate::state::State;

pub(crate) struct Unchecked {
    loans: Vec<Loan>,
    state: State,
}

impl Unchecked {
    /// Fails if the references may overlap, or point to places of other types.
    pub fn arguments(function: Function, args: &[Term], state: State) -> Checked<Unchecked> {
        let values = args.iter().zip(&function.params);
        let loans = loans(values.map(|(&arg, it)| (arg, it.ty, Term::bool(true))), state, true)?;
        for (at, loan) in loans.iter().enumerate() {
            let rivals = loans[..at].iter().filter(|other| !(loan.is_shared && other.is_shared));
            for &place in &loan.places {
                let mut others = rivals.clone().flat_map(|other| &other.places);
                let is_exclusive = others.all(|&other| place.is_apart_from(other));
                require(is_exclusive, "two `&mut` among the arguments may point to one place")?;
                require(!place.root().is_some_and(is_nowhere), "a `&mut` may have no value")?;
                let fits = can_stand_for(place.ty, loan.declared);
                require(fits, "a `&mut` among the arguments points to a place of another type")?;
            }
        }
        Ok(Unchecked { loans, state })
    }

    /// That each reference points to a part of its variable, and to a value of its type.
    pub fn requirements(&self, proves_ranges: bool, span: Option<Span>) -> Checked<Term> {
        let template = "a `&mut` argument of `{}` may not point to a value of its type";
        let mut claims = Vec::new();
        for place in self.loans.iter().flat_map(|loan| &loan.places) {
            let valid = place.validity(self.state).ok_or_else(untraceable)?;
            let content = self.state.read(place.reference).ok_or_else(untraceable)?;
            let in_type = proves_ranges.then(|| typed(content, place.ty));
            let all = Term::all([valid.variants, valid.indices].into_iter().chain(in_type));
            claims.push(place.condition.implies(all).fold());
        }
        Ok(Term::all(claims).labelled(Claim::new(ClaimKind::Precondition, template, span)).fold())
    }
}

fn can_stand_for(place: Ty, declared: Ty) -> bool {
    let is_slice = matches!(declared.kind(), TyKind::Slice(_));
    place == declared || is_slice && place.element() == declared.element()
}
