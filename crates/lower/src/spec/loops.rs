//! The invariants and variants of `loop` and `while`.

use rustydl_logic::{ClaimKind, Rust, Term, Ty};

use super::contracts::both;
use super::markers::{self, Marker};
use crate::lower::{Lowered, Lowering};
use crate::thir::{Block, ExprId, ExprKind};

pub(super) const INVARIANT: &str = "the invariant `{}`";

/// What is claimed of one loop.
#[derive(Clone, Copy)]
pub(super) struct Annotations {
    /// The user's, at the head of the loop.
    pub invariant: Option<Term>,
    /// What holds wherever the body is.
    pub supplied: Term,
    pub variant: Option<Term>,
}

impl Lowering<'_> {
    /// The block that the macros put around a loop and its annotations.
    pub(super) fn loop_with_attributes(&mut self, block: &Block) -> Option<Lowered<Term>> {
        let markers: Vec<Marker> =
            markers::leading(self.body, block).take_while(|marker| marker.is_on_loop()).collect();
        if markers.is_empty() || markers.len() != block.stmts.len() {
            return None;
        }
        let mut id = self.body.peel(block.value?);
        // The compiler reborrows a reference that the loop yields, which changes nothing.
        if let ExprKind::Borrow { place, .. } = self.body[id].kind
            && let ExprKind::Deref(inner) = self.body[self.body.peel(place)].kind
            && self.body[inner].ty == self.body[id].ty
        {
            id = self.body.peel(inner);
        }
        Some(self.at(self.body[id].span.as_ref(), |this| this.annotated_loop(id, &markers)))
    }

    pub(super) fn annotated_loop(&mut self, id: ExprId, markers: &[Marker]) -> Lowered<Term> {
        let ExprKind::Loop { scope, body } = self.body[id].kind else {
            return self.unsupported("an invariant or a variant on what is no loop");
        };
        let (annotations, ty) = (self.annotations(markers)?, self.ty(self.body[id].ty)?);
        let outer = std::mem::take(&mut self.spec.in_body);
        let (tag, body) = self.targeted(scope, |this| this.branch(body))?;
        let in_body = std::mem::replace(&mut self.spec.in_body, outer);
        Ok(self.finished_loop(ty, tag, body, annotations, &in_body))
    }

    pub(super) fn annotations(&mut self, markers: &[Marker]) -> Lowered<Annotations> {
        let mut all = Annotations { invariant: None, supplied: Term::bool(true), variant: None };
        for marker in markers {
            if marker.kind == "invariant" && self.def.is_model() {
                // It may speak of a closure that no formula can express, and is then left out.
                let claims = self.claims(marker.payload, ClaimKind::Hint, INVARIANT);
                all.invariant = all.invariant.into_iter().chain(claims.ok()).reduce(both);
            } else if marker.kind == "invariant" {
                let claims = self.claims(marker.payload, ClaimKind::Invariant, INVARIANT)?;
                all.invariant = Some(all.invariant.map_or(claims, |first| both(first, claims)));
            } else if all.variant.replace(self.measure(marker.payload)?).is_some() {
                return self.unsupported("a second variant; write a tuple");
            }
        }
        Ok(all)
    }

    pub(super) fn plain_loop(&self, ty: Ty, tag: Term, body: Term, claims: Annotations) -> Term {
        let absent = Term::rust(Rust::Absent, &[]);
        let invariant = match claims.invariant {
            None if claims.supplied == Term::bool(true) => absent,
            None => claims.supplied,
            Some(written) => both(claims.supplied, written),
        };
        self.node(Rust::Loop(ty), &[tag, body, invariant, claims.variant.unwrap_or(absent)])
    }
}
