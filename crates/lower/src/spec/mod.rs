//! Specifications: from the dead code that the macros of the contracts crate leave in a body, to
//! contracts, loop annotations and ghost statements.
//!
//! A clause is lowered like any expression, and [`evaluate`] turns that program into a term.

mod after_panic;
mod builtins;
mod clauses;
mod contracts;
mod evaluate;
mod for_loops;
mod functions;
mod ghost;
mod instances;
mod library;
mod loops;
mod owed_invariants;
mod rotation;
mod side_file;
mod type_invariants;
mod variants;

use std::sync::OnceLock;

use rustydl_logic::{ClaimKind, Function, Rust, Source, Term, Ty};
use rustydl_thir::markers;

use crate::lower::{Lowered, Lowering};
use crate::resolve::Memo;
use crate::thir::{ExprId, ExprKind, MatchSource};
use crate::types::{DefId, Type};
pub(crate) use functions::Specified;
use markers::Marker;
pub(crate) use markers::{is_marker, specified_function};
pub(crate) use side_file::SideFile;

/// What the code that is being lowered may use.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    /// It runs, so it can use nothing that exists only in the logic.
    #[default]
    Program,
    /// Only the proof runs it. Its variables must keep to their types.
    Ghost,
    /// It becomes a term.
    Formula,
}

/// What a [`Lowering`] knows about the specifications around the current expression.
#[derive(Default)]
pub(crate) struct Context {
    pub mode: Mode,
    /// What the user wrote it as. A closure of a clause is lowered as a program, and a model or an
    /// instance at `Int` as ghost code.
    written_as: Mode,
    /// Whether parameters stand for their values at entry.
    in_contract: bool,
    /// What `iterations()` is in each enclosing `for` loop.
    iterations: Vec<Term>,
    /// The `body_invariant!`s and `body_variant!`s that no loop has claimed yet.
    in_body: rotation::InBody,
}

/// What all functions of one compilation share.
#[derive(Default)]
pub(crate) struct Tables {
    has_invariant: Memo<Type, bool>,
    invariant_predicates: Memo<(Type, Type), Lowered<Function>>,
    /// An associated constant that may break a type invariant.
    invalid_constant: Memo<(), Option<DefId>>,
    pub side_file: OnceLock<Source>,
    marked: Memo<DefId, bool>,
    pub entries: Memo<DefId, Lowered<Function>>,
}

impl Lowering<'_> {
    /// Lowers the expression if specifications have a say in it.
    pub fn specified(&mut self, id: ExprId) -> Option<Lowered<Term>> {
        let body = self.body;
        match &body[id].kind {
            ExprKind::If { .. } => Marker::at(body, id).map(|marker| self.marker(id, marker)),
            ExprKind::Block(block) => self.loop_with_attributes(block),
            ExprKind::Loop { .. } => Some(self.annotated_loop(id, &[])),
            ExprKind::Match { source: MatchSource::For, .. } => self.for_loop(id),
            ExprKind::Call { .. } => self.special_form(id),
            _ => None,
        }
    }

    fn marker(&mut self, id: ExprId, marker: Marker) -> Lowered<Term> {
        let payload = marker.payload;
        match marker.kind {
            "assert" => {
                let claim = self.claims(payload, ClaimKind::Assertion, "cannot show `{}`")?;
                Ok(self.statement_about(Rust::Assert, claim, payload))
            }
            "assume" => self.assumption(payload),
            "body_invariant" | "body_variant" => self.in_loop_body(marker),
            "ghost" => self.ghost_block(payload),
            "snapshot" => self.snapshot(payload),
            "formula" => {
                let ty = self.ty(self.body[id].ty)?;
                match self.term(payload) {
                    // A model's formula is for specifications, and only they may fail for it.
                    Err(_) if self.def.is_model() => Ok(self.inexpressible(ty)),
                    term => self.logical_value(term?, ty),
                }
            }
            "equal" => {
                let equal = self.logical_equality(payload)?;
                self.logical_value(equal, Ty::bool())
            }
            "logic" => self.expect_logic("a definition").and_then(|()| self.branch(payload)),
            _ if markers::of_function(self.body).any(|own| own.payload == payload) => {
                Ok(Term::empty_block())
            }
            kind => self.unsupported(format!("the annotation `{kind}` in this place")),
        }
    }

    /// A program that no specification accepts, and that no proof gets past.
    fn inexpressible(&mut self, ty: Ty) -> Term {
        let (never, absent) = (self.node(Rust::Unreachable, &[]), Term::rust(Rust::Absent, &[]));
        let tag = self.fresh_tag();
        self.node(Rust::Loop(ty), &[tag, never, absent, absent])
    }

    pub fn written_as(&self) -> Mode {
        if self.spec.mode == Mode::Formula { Mode::Formula } else { self.spec.written_as }
    }

    fn in_mode<T>(&mut self, mode: Mode, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.spec.mode, mode);
        let lowered = lower(self);
        self.spec.mode = outer;
        lowered
    }
}
