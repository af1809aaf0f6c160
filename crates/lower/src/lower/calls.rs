//! Calls: of functions, closures and constructors, and of what `std` macros expand to.

use rustydl_logic::{Flags, Rust, Term, Ty, TyKind};

use super::functions::without_impl;
use super::places::temporary;
use super::{Lowered, Lowering, sequence};
use crate::resolve::{Instance, Target};
use crate::spec::Specified;
use crate::thir::{ExprId, ExprKind};
use crate::types::{DefId, Head, Type};

impl<'l> Lowering<'l> {
    /// If the expression calls a function by its path: that function, and the arguments.
    pub fn called(&self, id: ExprId) -> Option<(&'l DefId, &'l [ExprId])> {
        let body = self.body;
        let ExprKind::Call { callee, args, .. } = &body[id].kind else { return None };
        let Head::FnItem(def) = body.types[body[*callee].ty.0].head() else { return None };
        Some((def, args))
    }

    pub(super) fn call(&mut self, callee: ExprId, args: &[ExprId], ty: Ty) -> Lowered<Term> {
        let callee_ty = self.resolved(self.body[callee].ty);
        let (Head::FnItem(def), generics) = callee_ty.parts() else {
            self.here(callee_ty.inside())?;
            return self.unsupported(format!("a call of a `{callee_ty}`"));
        };
        let effects = match self.body[callee].kind {
            ExprKind::ZeroSized => Vec::new(),
            _ => vec![self.value(callee)?],
        };
        if def.is_std()
            && let Some(expansion) = self.macro_call(def, args, ty)?
        {
            return Ok(sequence(&effects, expansion));
        }
        self.note_formatting(def, generics, args);
        let args = self.arguments(def, generics, args)?;
        let call = self.apply(def, generics, &args, ty)?;
        if call.sort() != ty.sort() && call.ty() != Ty::never() {
            return self.unsupported(format!(
                "`{def}`, whose model gives a `{}` and not a `{ty}`",
                call.ty()
            ));
        }
        Ok(sequence(&effects, call))
    }

    /// The calls that `std`'s macros make, whose arguments are not all lowered.
    fn macro_call(&mut self, def: &DefId, args: &[ExprId], ty: Ty) -> Lowered<Option<Term>> {
        if ty == Ty::never() && super::formatting::is_panic(def) {
            return self.panic(def, args).map(Some);
        }
        // Derived comparisons end in it.
        if def.path() == "core::intrinsics::unreachable" {
            return Ok(Some(self.node(Rust::Unreachable, &[])));
        }
        // `vec![a, b]` writes the array into an uninitialised box.
        if let ("alloc::boxed::box_assume_init_into_vec_unsafe", [boxed]) = (def.path(), args)
            && let Some((write, &[_, array])) = self.called(*boxed)
            && write.path() == "alloc::intrinsics::write_box_via_move"
        {
            let array = self.value(array)?;
            return Ok(Some(self.node(Rust::Coerce(ty), &[array])));
        }
        Ok(None)
    }

    /// Applies a function to arguments that are already lowered. `ty` is the type of the result.
    pub fn apply(
        &mut self,
        def: &DefId,
        generics: &[Type],
        args: &[Term],
        ty: Ty,
    ) -> Lowered<Term> {
        if let Some(constructor) = self.resolver().constructor(def, generics) {
            return self.construct(ty, self.here(constructor)?.1 as u32, args);
        }
        if def.is_intrinsic() {
            return self.intrinsic(def.name(), generics, args, ty);
        }
        if let Some(operation) = self.logical_operation(def, generics, args, ty)? {
            return Ok(operation);
        }
        if def.is_std()
            && let Some(built_in) = self.built_in(def, generics, args, ty)?
        {
            return Ok(built_in);
        }
        let target = self.here(self.resolver().target(def, generics, &self.def))?;
        match self.trusted_call(&target, args, ty) {
            Some(call) => self.check_can_run(&target, &format!("a call of `{def}`")).map(|()| call),
            None => self.call_target(&target, args),
        }
    }

    /// A call of the impl, model or specification that `def` resolves to.
    pub fn call_by_path(&mut self, def: &DefId, generics: &[Type], args: &[Term]) -> Lowered<Term> {
        let target = self.here(self.resolver().target(def, generics, &self.def))?;
        self.call_target(&target, args)
    }

    fn call_target(&mut self, target: &Target, args: &[Term]) -> Lowered<Term> {
        let function = self.callee(target)?;
        if let Target::Abstract(_) = target
            && !Specified::new(self.lowerer, target).is_specified()
        {
            return self.unsupported(without_impl(&function.name));
        }
        if !function
            .params
            .iter()
            .map(|param| param.ty.sort())
            .eq(args.iter().map(|arg| arg.sort()))
        {
            return self.unsupported(format!(
                "a call of `{}`, whose parameters do not fit",
                function.name
            ));
        }
        self.specified_call(target, function, args)
    }

    /// What the language itself defines, and the commonest operations on sequences.
    fn built_in(
        &mut self,
        def: &DefId,
        generics: &[Type],
        args: &[Term],
        ty: Ty,
    ) -> Lowered<Option<Term>> {
        let subject = generics.first().map(Type::head);
        let referent = || self.dereference(args[0]);
        let is_sequence = || {
            args[0].ty().referent().is_some_and(|target| {
                matches!(target.written(), TyKind::Vec(_) | TyKind::Slice(_) | TyKind::Str)
            })
        };
        let is_inherent = |module: &str| {
            def.parent_path().strip_prefix(module).is_some_and(|rest| rest.starts_with("::{impl#"))
        };
        Ok(Some(match (def.path(), args) {
            (
                "core::ops::function::Fn::call" | "core::ops::function::FnMut::call_mut",
                [callee, arguments],
            ) => {
                return self.call_value(self.dereference(*callee), &generics[0], *arguments, ty);
            }
            ("core::ops::function::FnOnce::call_once", [callee, arguments]) => {
                return self.call_value(temporary(*callee), &generics[0], *arguments, ty);
            }
            ("core::intrinsics::discriminant_value", _) => {
                self.discriminant(referent(), &generics[0], ty)?
            }
            ("core::intrinsics::unreachable", []) => self.node(Rust::Unreachable, &[]),
            ("core::hint::must_use", [value]) => *value,
            ("std::io::stdio::_print" | "std::io::stdio::_eprint", [text]) => {
                sequence(&[*text], Term::empty_block())
            }
            ("core::clone::Clone::clone", _) if self.clones_by_copy(&generics[0]) => referent(),
            ("core::ops::deref::Deref::deref" | "core::ops::deref::DerefMut::deref_mut", _)
                if matches!(subject, Some(Head::Vec | Head::Box)) =>
            {
                self.node(Rust::Coerce(ty), args)
            }
            // An index that writes could change which sequence is meant.
            (
                "core::ops::index::Index::index" | "core::ops::index::IndexMut::index_mut",
                [_, index],
            ) if subject == Some(&Head::Vec)
                && index.ty() == self.lowerer.usize()
                && !index.has(Flags::WRITES) =>
            {
                self.borrow(
                    def.name() == "index_mut",
                    self.node(Rust::Index, &[referent(), *index]),
                )
            }
            (_, [value]) if def.name() == "new" && is_inherent("alloc::boxed") => *value,
            (_, [_])
                if def.name() == "len"
                    && ["alloc::vec", "core::slice", "core::str"].into_iter().any(is_inherent)
                    && is_sequence() =>
            {
                self.node(Rust::Len(ty), &[referent()])
            }
            _ => return Ok(None),
        }))
    }

    fn clones_by_copy(&self, ty: &Type) -> bool {
        match ty.parts() {
            (Head::Bool | Head::Char | Head::Int(_) | Head::Ref | Head::FnItem(_), _) => true,
            (Head::Closure(def), args) => {
                let captures = self.lowerer.capture_types(&Instance::new(def, args));
                captures.is_ok_and(|captures| {
                    captures.iter().all(|capture| self.clones_by_copy(capture))
                })
            }
            _ => false,
        }
    }

    /// Calls the closure or function item at `place`. `None` if it is a generic parameter.
    fn call_value(
        &mut self,
        place: Term,
        callee: &Type,
        arguments: Term,
        ty: Ty,
    ) -> Lowered<Option<Term>> {
        let (head, generics) = callee.parts();
        let args = match (head, arguments.as_rust()) {
            (Head::Box, _) => return self.call_value(place, &generics[0], arguments, ty),
            (Head::Ref | Head::RefMut, _) => {
                return self.call_value(self.dereference(place), &generics[0], arguments, ty);
            }
            (_, Some(Rust::Tuple)) => arguments.args(),
            _ => return self.unsupported("a call with a tuple in place of its arguments"),
        };
        match head {
            Head::FnItem(def) => Ok(Some(sequence(&[place], self.apply(def, generics, args, ty)?))),
            Head::Closure(def) => {
                let target = Target::Body(Instance::new(def, generics));
                let closure =
                    match self.callee(&target)?.params.first().map(|closure| closure.ty.kind()) {
                        Some(TyKind::Shared(_)) => self.borrow(false, place),
                        Some(TyKind::Mut(_)) => self.borrow(true, place),
                        _ => place,
                    };
                self.call_target(&target, &[&[closure], args].concat()).map(Some)
            }
            _ => Ok(None),
        }
    }
}
