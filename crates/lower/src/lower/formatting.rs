//! Panics and `format_args!`. The text takes no part in a proof; the code that makes it does.
//!
//! That code runs when the `Arguments` are used, which may be never or often. The operands cannot
//! change meanwhile, so it is followed where they are made: as it runs if they are used at once,
//! and otherwise as ghost code, which must end and must not panic.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{BinOp, ClaimKind, Name, Rust, Term, Ty};

use super::{Lowered, Lowering, sequence};
use crate::items::ItemKind;
use crate::resolve::{Instance, TraitRef};
use crate::thir::{ExprId, ExprKind, Literal, PatKind, Stmt};
use crate::types::{DefId, Head, Type};

/// What a [`Lowering`] knows about the uses of `format_args!`.
#[derive(Default)]
pub(crate) struct Messages {
    /// Whether the body is for a proof that allows a panic. Any other shows that none is reached.
    pub are_followed: bool,
    /// Whether such a proof needs more than has been lowered.
    pub are_omitted: bool,
    uses: FxHashMap<ExprId, Use>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    /// Every operand is formatted.
    Print,
    /// Formatting stops when the writer fails.
    Write,
    Panic,
    Never,
    Unknown,
}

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

fn format_path(of_trait: &str) -> DefId {
    DefId::known(&format!("core::fmt::{of_trait}"))
}

/// The trait with which a function that starts a panic formats the references that it gets.
fn shown_by_panic(def: &DefId) -> Option<&'static str> {
    match def.name() {
        name if name.ends_with("_display") => Some("Display"),
        name if name.starts_with("assert_") => Some("Debug"),
        _ => None,
    }
}

impl<'l> Lowering<'l> {
    /// A call of one of the functions that start a panic.
    pub(super) fn panic(&mut self, def: &DefId, args: &[ExprId]) -> Lowered<Term> {
        if self.lowerer.is_constant(&self.def) {
            return Ok(super::readings::rejected());
        }
        let mut effects = Vec::new();
        for &arg in args {
            self.note_use(arg, Use::Panic);
            let shown = shown_by_panic(def).and_then(|of_trait| {
                match self.resolved(self.body[arg].ty).parts() {
                    (Head::Ref, [shown]) => Some((shown.clone(), format_path(of_trait))),
                    _ => None,
                }
            });
            let value = match self.value(arg) {
                // Only a jump out of the message, or a write in it, could keep the panic from failing.
                Err(_)
                    if !self.messages.are_followed
                        && !self.body.any_within(arg, &|kind| kind.jumps_or_writes()) =>
                {
                    self.messages.are_omitted = true;
                    continue;
                }
                value => value?,
            };
            effects
                .push((value, shown.filter(|(ty, of_trait)| !self.formats_plainly(ty, of_trait))));
        }
        let (mut statements, mut formatting) = (Vec::new(), Vec::new());
        for (value, shown) in effects {
            self.messages.are_omitted |= shown.is_some();
            match shown.filter(|_| self.messages.are_followed) {
                Some((ty, of_trait)) => {
                    let value = self.store(value, &mut statements);
                    formatting.extend(self.formatting(
                        self.dereference(value),
                        &ty,
                        &of_trait,
                        Use::Panic,
                    )?);
                }
                None => statements.push(value),
            }
        }
        statements.extend(formatting.into_iter().map(|code| self.aside(code)));
        let (kind, template) = self.panic_claim(args);
        Ok(sequence(&statements, self.node(Rust::Panic(kind, Name::new(&template)), &[])))
    }

    /// Notes what a call does with the `format_args!` that is its last argument.
    pub(super) fn note_formatting(&mut self, def: &DefId, generics: &[Type], args: &[ExprId]) {
        let is_users = |ty: &Type| !matches!(ty.head(), Head::Adt(writer) if writer.is_model());
        let how = match def.path() {
            "std::io::stdio::_print" | "std::io::stdio::_eprint" | "alloc::fmt::format" => {
                Use::Print
            }
            _ if def.is_std() && def.name() == "write_fmt" && !generics.iter().any(is_users) => {
                Use::Write
            }
            _ => return,
        };
        args.last().into_iter().for_each(|&arg| self.note_use(arg, how));
    }

    /// Notes a `format_args!` whose value a statement drops, or binds to a name that nothing reads.
    pub(super) fn note_unused(&mut self, stmt: &Stmt) {
        let is_read = |local| {
            self.body
                .exprs
                .iter()
                .any(|expr| matches!(expr.kind, ExprKind::Var(read) if read == local))
        };
        let (Stmt::Expr(value) | Stmt::Let { value: Some(value), .. }) = stmt else { return };
        let is_unused = || match stmt {
            Stmt::Expr(_) => true,
            Stmt::Let { pattern, .. } => match pattern.kind {
                PatKind::Binding { local, inner: None, .. } => !is_read(local),
                ref other => matches!(other, PatKind::Wild),
            },
        };
        if self.expansion_in(*value).is_some() && is_unused() {
            self.note_use(*value, Use::Never);
        }
    }

    fn note_use(&mut self, value: ExprId, how: Use) {
        self.messages.uses.extend(self.expansion_in(value).map(|expansion| (expansion, how)));
    }

    /// The `format_args!` that the expression is, or that it wraps in `Some` as `assert_eq!` does.
    fn expansion_in(&self, id: ExprId) -> Option<ExprId> {
        match &self.body[id].kind {
            _ if self.is_format_arguments(id) => Some(id),
            ExprKind::Use(inner) => self.expansion_in(*inner),
            ExprKind::Block(block) if block.scope.is_none() => self.expansion_in(block.value?),
            ExprKind::Adt { fields, .. } if let [(_, only)] = fields[..] => self.expansion_in(only),
            _ => None,
        }
    }

    fn panic_claim(&self, args: &[ExprId]) -> (ClaimKind, String) {
        if !self.def.is_model() {
            let name = self
                .span()
                .and_then(|span| span.text().split_once('!'))
                .map_or("", |(name, _)| name);
            return match name.contains("assert") {
                true => (ClaimKind::Assertion, "`{}` can fail".to_owned()),
                false => (ClaimKind::Panic, "`{}` can be reached".to_owned()),
            };
        }
        let Some(message) = args
            .iter()
            .find_map(|&arg| self.message(arg))
            .filter(|text| !text.starts_with("assertion failed"))
        else {
            return (ClaimKind::Panic, "`{}` can panic".to_owned());
        };
        let kinds = [
            ("overflow", ClaimKind::Overflow),
            ("zero", ClaimKind::Division),
            ("out of", ClaimKind::Bounds),
        ];
        let kind = kinds
            .iter()
            .find(|(word, _)| message.contains(word))
            .map_or(ClaimKind::Panic, |&(_, kind)| kind);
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
        let value = |stmt: &Stmt| match stmt {
            Stmt::Let { value, otherwise: None, .. } => Some(&self.body[(*value)?].kind),
            _ => None,
        };
        let [operands, formatters] = &block.stmts[..] else { return None };
        let (ExprKind::Tuple(operands), ExprKind::Array(formatters)) =
            (value(operands)?, value(formatters)?)
        else {
            return None;
        };
        // Only the compiler can name these, so a user's macro of the same shape has none.
        let is_formatter = |&id: &ExprId| {
            self.called(self.body.peel(id))
                .is_some_and(|(def, _)| def.path().starts_with("core::fmt::rt::"))
        };
        (!formatters.is_empty() && formatters.iter().all(is_formatter))
            .then_some((operands, formatters))
    }

    pub(super) fn format_arguments(&mut self, id: ExprId) -> Lowered<Term> {
        let text = || self.called(self.body.peel(id)).map(|(_, text)| (text, &[][..]));
        let (operands, formatters) = self.format_operands(id).or_else(text).unwrap_or_default();
        let mut statements = self.values(operands)?;
        let ty = self.ty(self.body[id].ty)?;
        let arguments = self.construct(ty, 0, &[])?;
        let mut how = self.messages.uses.get(&id).copied().unwrap_or(Use::Unknown);
        if matches!(how, Use::Panic | Use::Write)
            && !formatters.iter().all(|&it| self.is_plain_formatter(it))
        {
            self.messages.are_omitted = true;
            how = if self.messages.are_followed { Use::Unknown } else { how };
        }
        if how == Use::Panic {
            return Ok(sequence(&statements, arguments));
        }
        let mut stored = Vec::new();
        let operands: Vec<Term> =
            statements.iter().map(|value| self.store(*value, &mut stored)).collect();
        // A width is checked when the `Arguments` are made, before anything is formatted.
        let (widths, others): (Vec<ExprId>, Vec<ExprId>) =
            formatters.iter().partition(|&&formatter| self.is_width(formatter));
        for formatter in widths.into_iter().chain(others) {
            stored.extend(self.formatter(formatter, &operands, how)?);
        }
        if stored.len() > operands.len() {
            statements = stored;
        }
        Ok(sequence(&statements, arguments))
    }

    /// What the formatter of one of the operands runs, if that can matter.
    fn formatter(&mut self, id: ExprId, operands: &[Term], how: Use) -> Lowered<Option<Term>> {
        let Some((_, &[mut operand])) = self.called(id) else {
            return self.unsupported("this formatter");
        };
        while let ExprKind::Borrow { place: inner, .. } | ExprKind::Deref(inner) =
            self.body[operand].kind
        {
            operand = inner;
        }
        let place = match self.body[operand].kind {
            ExprKind::Field { index, .. } if index < operands.len() => {
                self.dereference(operands[index])
            }
            _ => return self.unsupported("this formatter"),
        };
        if self.is_width(id) {
            let limit = Term::int(u16::MAX).as_program(place.ty());
            let panic = self.node(
                Rust::Panic(
                    ClaimKind::Panic,
                    "a width or precision in `{}` can be too large".into(),
                ),
                &[],
            );
            let too_large = self.node(Rust::Binary(BinOp::Gt), &[place, limit]);
            return Ok(Some(self.node(Rust::If, &[too_large, panic, Term::empty_block()])));
        }
        if how == Use::Never {
            return Ok(None);
        }
        let Some((ty, of_trait)) = self.formatted_by(id) else {
            return self.unsupported("formatting a pointer");
        };
        match self.formatting(place, &ty, &of_trait, how)? {
            Some(code) if how == Use::Unknown => Ok(Some(self.perhaps(self.aside(code)))),
            code => Ok(code),
        }
    }

    /// Runs the statement or does not, so that a failure in it is no counterexample.
    fn perhaps(&self, statement: Term) -> Term {
        let flag = Term::constant("{formats}", Ty::bool()).as_program(Ty::bool());
        self.node(Rust::If, &[flag, statement, Term::empty_block()])
    }

    /// The type that a formatter shows, and the trait that it uses.
    fn formatted_by(&mut self, formatter: ExprId) -> Option<(Type, DefId)> {
        let ExprKind::Call { callee, .. } = self.body[formatter].kind else { return None };
        let of_trait = format_trait(self.called(formatter)?.0.name())?;
        Some((self.resolved(self.body[callee].ty).args().first()?.clone(), format_path(of_trait)))
    }

    fn is_width(&self, formatter: ExprId) -> bool {
        self.called(formatter).is_some_and(|(def, _)| def.name() == "from_usize")
    }

    fn is_plain_formatter(&mut self, formatter: ExprId) -> bool {
        self.is_width(formatter)
            || self
                .formatted_by(formatter)
                .is_some_and(|(ty, of_trait)| self.formats_plainly(&ty, &of_trait))
    }

    fn formats_plainly(&self, ty: &Type, of_trait: &DefId) -> bool {
        self.check_formatter(ty, of_trait, &mut FxHashSet::default()).is_ok()
    }

    /// The hand-written code that formats a place, if there is any.
    fn formatting(
        &mut self,
        mut place: Term,
        mut ty: &Type,
        of_trait: &DefId,
        how: Use,
    ) -> Lowered<Option<Term>> {
        while let (Head::Ref | Head::RefMut | Head::Box, [target]) = ty.parts()
            && !self.resolver().is_overridden_pointer(ty, of_trait)
        {
            place = if *ty.head() == Head::Box { place } else { self.dereference(place) };
            ty = target;
        }
        let is_by_hand = match ty.head() {
            Head::Adt(def) if !def.is_model() => !self.is_derived(ty, of_trait)?,
            head => matches!(head, Head::Ref | Head::RefMut | Head::Box),
        };
        if !is_by_hand {
            return self.check_formatter(ty, of_trait, &mut FxHashSet::default()).map(|()| None);
        }
        let method = Type::new(
            Head::FnItem(DefId::known(&format!("{}::fmt", of_trait.path()))),
            vec![ty.clone()],
        );
        let args = [
            self.borrow(false, place),
            self.construct(self.here(self.lowerer.ty(&method))?, 0, &[])?,
        ];
        let runner = if how == Use::Write { "perhaps_format_with" } else { "format_with" };
        match self.lowerer.crates().bodies_named(runner).iter().find(|def| def.is_model()) {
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
        let by_hand =
            || self.unsupported(format!("formatting a `{ty}` by hand inside another value"));
        let parts = match ty.parts() {
            _ if !seen.insert(ty.clone()) => return Ok(()),
            _ if seen.len() > MAX_TYPES => return by_hand(),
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
            _ if self.resolver().is_overridden_in_field(ty, of_trait) => return by_hand(),
            (Head::Adt(def), args) if !def.is_model() => {
                if !self.is_derived(ty, of_trait)? {
                    return by_hand();
                }
                self.here(self.resolver().fields(&Instance::new(def, args)))?.concat()
            }
            // An adapter of `std` may show an item that it holds, whose type is none of its arguments.
            (Head::Adt(def), args) => {
                [args, &self.here(self.resolver().fields(&Instance::new(def, args)))?.concat()]
                    .concat()
            }
            (_, args) => args.to_vec(),
        };
        parts.iter().try_for_each(|part| self.check_formatter(part, of_trait, seen))
    }
}
