//! Panics and `format_args!`. The text takes no part in a proof; the code that makes it does.

use rustc_hash::FxHashSet;
use rustydl_logic::{Name, Rust, Term};

use super::{Lowered, Lowering, sequence};
use crate::items::ItemKind;
use crate::resolve::{Instance, TraitRef};
use crate::thir::{ExprId, ExprKind, Literal, Stmt};
use crate::types::{DefId, Head, Type};

pub(super) fn is_panic(def: &DefId) -> bool {
    matches!(def.parent_path(), "core::panicking" | "std::panicking" | "std::rt")
        || def.path() == "std::panic::panic_any"
}

/// The trait that `core::fmt::rt::Argument::NAME` formats with.
fn format_trait(constructor: &str) -> Option<&'static str> {
    Some(match constructor {
        "new_display" => "Display",
        "new_debug" | "new_debug_noop" => "Debug",
        "new_binary" => "Binary",
        "new_octal" => "Octal",
        "new_lower_hex" => "LowerHex",
        "new_upper_hex" => "UpperHex",
        "new_lower_exp" => "LowerExp",
        "new_upper_exp" => "UpperExp",
        _ => return None,
    })
}

impl Lowering<'_> {
    /// A call of one of the functions that start a panic.
    pub(super) fn panic(&mut self, args: &[ExprId]) -> Lowered<Term> {
        let was_panicking = std::mem::replace(&mut self.panicking, true);
        let effects = args.iter().filter_map(|&arg| match self.value(arg) {
            // Only a jump out of the message, or a write in it, could change the outcome.
            Err(_) if !self.body.any_within(arg, &|kind| kind.jumps_or_writes()) => None,
            lowered => Some(lowered),
        });
        let effects: Lowered<Vec<Term>> = effects.collect();
        self.panicking = was_panicking;
        let (kind, template) = self.panic_claim(args);
        Ok(sequence(&effects?, self.node(Rust::Panic(kind.into(), Name::new(&template)), &[])))
    }

    fn panic_claim(&self, args: &[ExprId]) -> (&'static str, String) {
        if !self.def.is_model() {
            let name = self
                .span()
                .and_then(|span| span.text().split_once('!'))
                .map_or("", |(name, _)| name);
            return match name.contains("assert") {
                true => ("assertion", "`{}` can fail".to_owned()),
                false => ("panic", "`{}` can be reached".to_owned()),
            };
        }
        let Some(message) = args
            .iter()
            .find_map(|&arg| self.message(arg))
            .filter(|text| !text.starts_with("assertion failed"))
        else {
            return ("panic", "`{}` can panic".to_owned());
        };
        let kinds = [("overflow", "overflow"), ("zero", "division"), ("out of", "bounds")];
        let kind =
            kinds.iter().find(|(word, _)| message.contains(word)).map_or("panic", |(_, kind)| kind);
        (kind, format!("`{{}}` can panic: {message}"))
    }

    fn message(&self, id: ExprId) -> Option<&str> {
        match &self.body[self.body.peel(id)].kind {
            ExprKind::Literal(Literal::Str(text)) => Some(text),
            ExprKind::Call { args, .. } => self.message(*args.first()?),
            ExprKind::Borrow { place: inner, .. } | ExprKind::Deref(inner) => self.message(*inner),
            _ => None,
        }
    }

    /// Whether this is what `format_args!` expands to: a call of a constructor of `Arguments`,
    /// perhaps after a tuple of the operands and an array of their formatters.
    pub(super) fn is_format_arguments(&self, id: ExprId) -> bool {
        let Head::Printed(path) = self.body.types[self.body[id].ty.0].head() else { return false };
        if !path.ends_with("::Arguments") {
            return false;
        }
        let call = match &self.body[id].kind {
            ExprKind::Block(block) if let Some(value) = block.value => {
                let is_expansion = block.stmts.is_empty() || self.format_operands(id).is_some();
                // The user's own block may hold the expansion, and is not it.
                if !is_expansion || !self.body[id].span.as_ref().is_some_and(|span| span.from_macro)
                {
                    return false;
                }
                self.body.peel(value)
            }
            _ => id,
        };
        self.called(call).is_some_and(|(def, _)| {
            def.parent_path().starts_with("core::fmt::{impl#")
                && matches!(def.name(), "new" | "from_str" | "from_str_nonconst")
        })
    }

    /// The operands and the formatters of an expansion that has any.
    fn format_operands(&self, id: ExprId) -> Option<(&'_ [ExprId], &'_ [ExprId])> {
        let ExprKind::Block(block) = &self.body[id].kind else { return None };
        let [Stmt::Let { value: Some(operands), .. }, Stmt::Let { value: Some(formatters), .. }] =
            &block.stmts[..]
        else {
            return None;
        };
        match (&self.body[*operands].kind, &self.body[*formatters].kind) {
            (ExprKind::Tuple(operands), ExprKind::Array(formatters)) => {
                Some((operands, formatters))
            }
            _ => None,
        }
    }

    pub(super) fn format_arguments(&mut self, id: ExprId) -> Lowered<Term> {
        let (operands, formatters) =
            self.format_operands(id).map(|(a, b)| (a.to_vec(), b.to_vec())).unwrap_or_default();
        let effects = self.values(&operands)?;
        for formatter in formatters.into_iter().filter(|_| !self.panicking).collect::<Vec<_>>() {
            let (Some((def, _)), ExprKind::Call { callee, .. }) =
                (self.called(formatter), &self.body[formatter].kind)
            else {
                return self.unsupported("this formatter");
            };
            let (Some(of_trait), [ty]) = (
                format_trait(def.name()),
                &self.resolved(self.body[*callee].ty).args().to_vec()[..],
            ) else {
                return self.unsupported(
                    "formatting a pointer, or with a width or precision that is computed",
                );
            };
            self.check_formatter(
                ty,
                &DefId::known(&format!("core::fmt::{of_trait}")),
                &mut FxHashSet::default(),
            )?;
        }
        Ok(sequence(&effects, Term::empty_block()))
    }

    /// Fails unless formatting the type runs only code of `std` and derived code.
    fn check_formatter(
        &self,
        ty: &Type,
        of_trait: &DefId,
        seen: &mut FxHashSet<Type>,
    ) -> Lowered<()> {
        const MAX_TYPES: usize = 500;
        let parts = match ty.parts() {
            _ if !seen.insert(ty.clone()) => return Ok(()),
            (Head::Outside(what), _) => return self.unsupported(&**what),
            (Head::Param { owner, index, .. }, _)
                if self.lowerer.crates().params(owner)[*index].const_ty.is_some() =>
            {
                return Ok(());
            }
            (Head::Param { .. } | Head::Associated(_), _) => {
                return self.unsupported(format!(
                    "formatting a `{ty}`, whose `{}` may do anything",
                    of_trait.name()
                ));
            }
            (Head::Adt(def), args) if !def.is_model() => {
                let chosen = self.here(
                    self.resolver()
                        .select(&TraitRef { of_trait: of_trait.clone(), args: vec![ty.clone()] }),
                )?;
                match chosen.and_then(|chosen| self.lowerer.crates().kind(&chosen.def)) {
                    Some(ItemKind::Impl { derived: true, .. }) if seen.len() < MAX_TYPES => {
                        self.here(self.resolver().fields(&Instance::new(def, args)))?.concat()
                    }
                    _ => {
                        return self.unsupported(format!(
                            "formatting with the hand-written `{}` of `{ty}`",
                            of_trait.name()
                        ));
                    }
                }
            }
            (_, args) => args.to_vec(),
        };
        parts.iter().try_for_each(|part| self.check_formatter(part, of_trait, seen))
    }
}
