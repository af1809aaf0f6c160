//! Decides the traits of the models' module `intrinsics`, which let a model skip code that is known
//! to do nothing of interest. In doubt, a type does not have them.

use rustc_hash::FxHashSet;

use super::{Instance, Resolver, TraitRef};
use crate::items::ItemKind;
use crate::thir::{BindingMode, ExprKind, Pat, PatKind, Stmt};
use crate::types::{DefId, Head, Type};

const EQ: &str = "core::cmp::PartialEq";
const CLONE: &str = "core::clone::Clone";
const DEBUG: &str = "core::fmt::Debug";
/// Bounds the search in a type that unfolds for ever.
const MAX_TYPES: usize = 500;

impl Resolver {
    /// Whether the goal holds, if its trait is one of those.
    pub(super) fn intrinsic_trait(&self, goal: &TraitRef) -> Option<bool> {
        let subject = &goal.args[0];
        goal.of_trait.is_model().then_some(())?;
        match goal.of_trait.name() {
            "PlainEq" => Some(self.compares_plainly(subject)),
            "PlainClone" => Some(self.clones_plainly(subject)),
            "ClonesAfresh" => Some(
                matches!(subject.head(), Head::Adt(def) if !def.is_model())
                    || self.clones_plainly(subject),
            ),
            "Stateless" => Some(self.is_stateless(subject)),
            "HandHinted" => Some(self.hints_by_hand(subject)),
            "Short" => Some(self.is_short(subject)),
            _ => None,
        }
    }

    pub fn compares_plainly(&self, ty: &Type) -> bool {
        self.is_plain(ty, EQ, &mut FxHashSet::default())
    }

    pub fn clones_plainly(&self, ty: &Type) -> bool {
        self.is_plain(ty, CLONE, &mut FxHashSet::default())
    }

    pub(super) fn shows_plainly(&self, ty: &Type) -> bool {
        self.is_plain(ty, DEBUG, &mut FxHashSet::default())
    }

    /// Whether the trait works field by field, all the way down.
    fn is_plain(&self, ty: &Type, of_trait: &str, seen: &mut FxHashSet<Type>) -> bool {
        let parts = match ty.parts() {
            _ if !seen.insert(ty.clone()) => return true,
            _ if seen.len() > MAX_TYPES => return false,
            (Head::Bool | Head::Char | Head::Int(_) | Head::Str | Head::Never, _) => return true,
            (Head::Ref, _) if of_trait == CLONE => return true,
            _ if self.is_overridden_in_field(ty, &DefId::known(of_trait)) => return false,
            (Head::Array, args) => args[..1].to_vec(),
            (Head::Tuple | Head::Slice | Head::Ref | Head::Vec | Head::Box, args) => args.to_vec(),
            (Head::Adt(def), args) if self.is_derived(ty, def, of_trait) => {
                let Ok(fields) = self.fields(&Instance::new(def, args)) else { return false };
                // A container that is modelled without its contents still shows them.
                let hidden = if def.is_model() && of_trait == DEBUG { args } else { &[] };
                [&fields.concat(), hidden].concat()
            }
            _ => return false,
        };
        parts.iter().all(|part| self.is_plain(part, of_trait, seen))
    }

    /// A mirror's `==` and `clone` do what derived ones would.
    fn is_derived(&self, ty: &Type, def: &DefId, of_trait: &str) -> bool {
        if def.is_model() {
            return def.name() != "Opaque" || of_trait == DEBUG;
        }
        let goal = self.trait_ref(&DefId::known(of_trait), ty.clone(), &[]);
        let chosen = self.select(&goal).ok().flatten();
        let kind = chosen.and_then(|chosen| self.crates.kind(&chosen.def));
        matches!(kind, Some(ItemKind::Impl { derived: true, .. }))
    }

    fn is_stateless(&self, ty: &Type) -> bool {
        let changes = |kind: &ExprKind| match kind {
            ExprKind::Assign(..) | ExprKind::AssignOp(..) | ExprKind::Unknown(_) => true,
            ExprKind::Borrow { mutable, .. } => *mutable,
            ExprKind::Let { pattern, .. } => borrows_mutably(pattern),
            ExprKind::Match { arms, .. } => arms.iter().any(|arm| borrows_mutably(&arm.pattern)),
            ExprKind::Block(block) => block.stmts.iter().any(|stmt| match stmt {
                Stmt::Let { pattern, otherwise, .. } => {
                    otherwise.is_some() || borrows_mutably(pattern)
                }
                Stmt::Expr(_) => false,
            }),
            _ => false,
        };
        match ty.head() {
            Head::FnItem(_) => true,
            Head::Param { .. } | Head::Associated(_) | Head::Outside(_) => false,
            Head::Closure(def) => {
                let body = self.crates.body(def);
                body.is_ok_and(|body| !body.exprs.iter().any(|expr| changes(&expr.kind)))
            }
            Head::Ref | Head::RefMut | Head::Box => self.is_stateless(&ty.args()[0]),
            _ => !ty.contains(|head| {
                matches!(head, Head::Closure(_)) && !self.is_stateless(&Type::leaf(head.clone()))
            }),
        }
    }
}

fn borrows_mutably(pattern: &Pat) -> bool {
    match &pattern.kind {
        PatKind::Binding { mode, inner, .. } => {
            *mode == BindingMode::RefMut || inner.as_deref().is_some_and(borrows_mutably)
        }
        PatKind::Fields { fields, .. } => fields.iter().any(|(_, field)| borrows_mutably(field)),
        PatKind::Deref(inner) => borrows_mutably(inner),
        PatKind::Or(alternatives) => alternatives.iter().any(borrows_mutably),
        PatKind::Sequence { prefix, rest, suffix } => {
            prefix.iter().chain(rest.as_deref()).chain(suffix).any(borrows_mutably)
        }
        PatKind::Unknown(_) => true,
        _ => false,
    }
}
