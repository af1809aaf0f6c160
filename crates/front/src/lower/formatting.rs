//! Panics and `format_args!`. The text takes no part in a proof; the code that makes it does.

use rustc_hash::FxHashSet;
use rustydl_logic::{BinOp, Name, Rust, Term};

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

impl<'l> Lowering<'l> {
    /// A call of one of the functions that start a panic.
    pub(super) fn panic(&mut self, args: &[ExprId]) -> Lowered<Term> {
        // rustc refuses a program that uses a constant whose evaluation panics.
        if matches!(self.lowerer.crates().kind(&self.def), Some(ItemKind::Const))
            || self.def.name().starts_with("{constant#")
        {
            let never = self.node(Rust::Assume(None), &[Term::bool(false)]);
            return Ok(sequence(&[never], self.node(Rust::Unreachable, &[])));
        }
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
    fn format_operands(&self, id: ExprId) -> Option<(&'l [ExprId], &'l [ExprId])> {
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
        let text = || self.called(self.body.peel(id)).map(|(_, text)| (text, &[][..]));
        let (operands, formatters) = self.format_operands(id).or_else(text).unwrap_or_default();
        let mut statements = self.values(operands)?;
        if self.panicking {
            return Ok(sequence(&statements, Term::empty_block()));
        }
        let mut stored = Vec::new();
        let operands: Vec<Term> =
            statements.iter().map(|value| self.store(*value, &mut stored)).collect();
        for formatter in formatters {
            stored.extend(self.formatter(*formatter, &operands)?);
        }
        if stored.len() > operands.len() {
            statements = stored;
        }
        Ok(sequence(&statements, Term::empty_block()))
    }

    /// What the formatter of one of the operands runs, if that can matter.
    fn formatter(&mut self, id: ExprId, operands: &[Term]) -> Lowered<Option<Term>> {
        let (Some((def, &[mut operand])), ExprKind::Call { callee, .. }) =
            (self.called(id), &self.body[id].kind)
        else {
            return self.unsupported("this formatter");
        };
        while let ExprKind::Borrow { place: inner, .. } | ExprKind::Deref(inner) =
            self.body[operand].kind
        {
            operand = inner;
        }
        let mut place = match self.body[operand].kind {
            ExprKind::Field { index, .. } if index < operands.len() => {
                self.dereference(operands[index])
            }
            _ => return self.unsupported("this formatter"),
        };
        if def.name() == "from_usize" {
            let limit = Term::int(u16::MAX).as_program(place.ty());
            let panic = self.node(
                Rust::Panic("panic".into(), "a width or precision in `{}` can be too large".into()),
                &[],
            );
            let too_large = self.node(Rust::Binary(BinOp::Gt), &[place, limit]);
            return Ok(Some(self.node(Rust::If, &[too_large, panic, Term::empty_block()])));
        }
        let formatter = self.resolved(self.body[*callee].ty);
        let (Some(of_trait), Some(mut ty)) = (format_trait(def.name()), formatter.args().first())
        else {
            return self.unsupported("formatting a pointer");
        };
        while let (Head::Ref | Head::RefMut | Head::Box, [target]) = ty.parts() {
            place = if *ty.head() == Head::Box { place } else { self.dereference(place) };
            ty = target;
        }
        let of_trait = DefId::known(&format!("core::fmt::{of_trait}"));
        if !matches!(ty.head(), Head::Adt(def) if !def.is_model())
            || self.is_derived(ty, &of_trait)?
        {
            return self.check_formatter(ty, &of_trait, &mut FxHashSet::default()).map(|()| None);
        }
        let method = Type::new(
            Head::FnItem(DefId::known(&format!("{}::fmt", of_trait.path()))),
            vec![ty.clone()],
        );
        let args = [
            self.borrow(false, place),
            self.construct(self.here(self.lowerer.ty(&method))?, 0, &[])?,
        ];
        match self.lowerer.crates().bodies_named("format_with").iter().find(|def| def.is_model()) {
            Some(runner) => self.call_by_path(runner, &[ty.clone(), method], &args).map(Some),
            None => self.unsupported("hand-written formatting"),
        }
    }

    fn is_derived(&self, ty: &Type, of_trait: &DefId) -> Lowered<bool> {
        let chosen = self.here(
            self.resolver()
                .select(&TraitRef { of_trait: of_trait.clone(), args: vec![ty.clone()] }),
        )?;
        let kind = chosen.and_then(|chosen| self.lowerer.crates().kind(&chosen.def));
        Ok(matches!(kind, Some(ItemKind::Impl { derived: true, .. })))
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
                if seen.len() > MAX_TYPES || !self.is_derived(ty, of_trait)? {
                    return self
                        .unsupported(format!("formatting a `{ty}` by hand inside another value"));
                }
                self.here(self.resolver().fields(&Instance::new(def, args)))?.concat()
            }
            (_, args) => args.to_vec(),
        };
        parts.iter().try_for_each(|part| self.check_formatter(part, of_trait, seen))
    }
}
