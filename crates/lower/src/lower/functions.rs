//! The logic's `Function` for each instance.

use std::sync::Arc;

use rustydl_logic::{
    Contract, Definitions, Function, FunctionKind, Name, Signature, Term, TyKind, Unsupported, Var,
};

use super::{Lowered, Lowerer, Lowering, Mentions, Section, sequence};
use crate::items::ItemKind;
use crate::resolve::{Instance, Target};
use crate::spec::Specified;
use crate::thir::{BindingMode, PatKind};
use crate::types::{CONTRACTS, DefId, Head, Type};

struct Definition {
    lowerer: Arc<Lowerer>,
    target: Target,
    /// Whether it is verified and never called.
    is_entry: bool,
}

impl Definition {
    fn lower<T>(
        &self,
        function: Function,
        section: Section,
        work: impl FnOnce(Specified) -> T,
    ) -> T {
        let lowerer = &self.lowerer;
        lowerer.mentions.record(function, section, || work(Specified::new(lowerer, &self.target)))
    }
}

impl Definitions for Definition {
    fn body(&self, function: Function) -> Lowered<Term> {
        match &self.target {
            Target::Body(_) => self.lowerer.read_body(function, &self.target),
            Target::Abstract(_) => {
                Err(Unsupported { construct: without_impl(&function.name), span: function.span })
            }
        }
    }

    fn contracts(&self, function: Function) -> Lowered<Vec<Contract>> {
        self.lower(function, Section::Contracts, |it| {
            it.check_impl_can_run()?;
            if self.is_entry { it.own_contracts(function) } else { it.contracts(function) }
        })
    }

    fn meaning(&self, function: Function) -> Lowered<Option<Term>> {
        self.lower(function, Section::Meaning, |it| it.meaning(function))
    }

    fn assumes_running(&self, function: Function) -> bool {
        function.kind == FunctionKind::Program && self.lowerer.assumes_running(function)
    }

    fn why_not_inlined(&self, function: Function, allows_panic: bool) -> Option<&'static str> {
        Mentions::unrecorded(|| self.lowerer.why_not_inlined(function, &self.target, allows_panic))
    }
}

pub(super) fn without_impl(name: &str) -> String {
    format!(
        "a call of `{}`, which has no contract and whose impl depends on a generic parameter",
        name.trim_start_matches(':')
    )
}

/// Whether a written type has a reference that the logic may not see, or that ties two lifetimes.
fn may_hide_reference(ty: &Type) -> bool {
    let is_reference = |head: &Head| matches!(head, Head::Ref | Head::RefMut);
    match ty.parts() {
        (Head::Tuple | Head::Array, parts) => parts.iter().any(may_hide_reference),
        (Head::Named(def), parts) if def.is_std() && matches!(def.name(), "Option" | "Result") => {
            parts.iter().any(may_hide_reference)
        }
        (_, parts) => parts.iter().any(|part| part.contains(is_reference)),
    }
}

impl Lowerer {
    pub fn function(self: &Arc<Self>, target: &Target) -> Lowered<Function> {
        self.functions
            .get(target, || self.new_function(target, false))
            .inspect(|&it| Mentions::note(it))
    }

    /// The instance to verify. Where callers run a body that has contracts, it is not theirs.
    pub fn entry_function(self: &Arc<Self>, def: &DefId) -> Lowered<Function> {
        let target = Target::Body(self.resolver.at_own_params(def));
        if self.resolver.cannot_be_called(target.instance()) {
            let construct = "a method whose bounds in the trait fail for this impl".into();
            return Err(Unsupported { construct, span: self.span_of(def) });
        }
        let is_unseen = |method: Instance| {
            !method.def.is_std() && self.crates().crate_of(&method.def).is_none()
        };
        if self.resolver.implemented(target.instance()).is_some_and(is_unseen) {
            let construct =
                "an impl of a trait whose crate, and so whose contract, could not be read".into();
            return Err(Unsupported { construct, span: self.span_of(def) });
        }
        let is_flattening = |ty: &Type| matches!(ty.head(), Head::Adt(def) if def.is_model() && matches!(def.name(), "Flatten" | "FlatMap"));
        let params = self.resolver.signature(target.instance()).map(|it| it.0).unwrap_or_default();
        if params.iter().any(|ty| is_flattening(ty) || self.any_part(ty, is_flattening)) {
            let construct =
                "a parameter that holds a `flatten`, which may have been taken from the back"
                    .into();
            return Err(Unsupported { construct, span: self.span_of(def) });
        }
        match Specified::new(self, &target).has_contracts_of_its_own() {
            true => self.spec.entries.get(def, || self.new_function(&target, true)),
            false => self.function(&target),
        }
    }

    /// Anyone can make a `Function`, so the program remembers which are its own.
    pub fn make_function(
        &self,
        signature: Signature,
        definitions: impl Definitions + 'static,
    ) -> Function {
        let function = Function::new(signature, definitions);
        self.made.get(&function, || true);
        function
    }

    fn new_function(self: &Arc<Self>, target: &Target, is_entry: bool) -> Lowered<Function> {
        let definition = Definition { lowerer: self.clone(), target: target.clone(), is_entry };
        let function = self.make_function(self.signature(target)?, definition);
        self.instances.get(&function, || Some(target.instance().clone()));
        self.note_origin(function, target);
        Ok(function)
    }

    /// The bodies that a call of a trait's method can run.
    pub fn implementations<'s>(&'s self, method: &'s DefId) -> impl Iterator<Item = &'s DefId> {
        let crates = self.crates();
        let impls = crates
            .declaring_trait(method)
            .map_or(&[][..], |of_trait| crates.impls(Some(&of_trait)));
        let overriding = impls.iter().filter_map(|of_impl| crates.member(of_impl, method.name()));
        overriding.chain(crates.body_text(method).map(|_| method))
    }

    fn signature(self: &Arc<Self>, target: &Target) -> Lowered<Signature> {
        let instance = target.instance();
        let scope = self.resolver.scope_of(instance);
        let span = self.span_of(&scope.def);
        let here = |construct: String| Unsupported { construct, span };
        let name = self.instance_name(instance);
        // The contract of a method without a body is type-checked for a `Self` that is `Sized`.
        let is_users = !instance.def.is_model() && instance.def.root() != CONTRACTS;
        if let Some(ty) = self.resolver.unsized_argument(&scope).filter(|_| is_users) {
            return Err(here(format!("`{}` at `{ty}`, which may not be `Sized`", scope.def)));
        }
        // A contract or a model says nothing of the values that the function drops.
        instance.args.iter().try_for_each(|arg| self.check_droppable(arg)).map_err(here)?;
        let (params, result) = match target {
            Target::Abstract(_) if self.crates().body_text(&instance.def).is_none() => {
                self.declared_variables(instance).map_err(here)?
            }
            _ => {
                Lowering::new(self, instance).map(|lowering| (lowering.params, lowering.result))?
            }
        };
        let specified = Specified::new(self, target);
        let (kind, trust) = (specified.kind(&params, result), specified.trust());
        let (name, item, constants) = (
            Name::new(&name),
            self.item_name(&instance.def),
            self.symbolic_constants(&instance.args),
        );
        let may_keep_loans = self.may_keep_loans(instance, &params);
        self.check_snapshots(instance).map_err(here)?;
        let is_ghost = specified.is_ghost();
        Ok(Signature {
            name,
            item,
            span,
            params,
            result,
            constants,
            kind,
            trust,
            may_keep_loans,
            is_ghost,
        })
    }

    /// A `&mut X` with a lifetime of its own is lent for the call alone.
    fn may_keep_loans(&self, instance: &Instance, params: &[Var]) -> bool {
        let Some(ItemKind::Fn { inputs, output, links_lifetimes: false, .. }) =
            self.crates().kind(&instance.def)
        else {
            return true;
        };
        let is_brief = |(param, written): (&Var, &Type)| match written.head() {
            Head::RefMut => param.ty.referent().is_some_and(|target| !target.holds_mut()),
            _ => !param.ty.owns(|part| matches!(part.kind(), TyKind::Mut(_))),
        };
        may_hide_reference(output)
            || inputs.len() != params.len()
            || !params.iter().zip(inputs).all(is_brief)
    }

    /// A snapshot of a `&mut` is a second reference to its place, which no signature may hide.
    fn check_snapshots(self: &Arc<Self>, instance: &Instance) -> Result<(), String> {
        let is_alias = |ty: &Type| {
            matches!(ty.head(), Head::Adt(def) if def.root() == CONTRACTS)
                && self.ty(ty).is_ok_and(|ty| ty.holds_mut())
        };
        let holds_alias = |ty: &&Type| {
            self.ty(ty).is_ok_and(|it| it.holds_mut())
                && (is_alias(ty) || self.any_part(ty, is_alias))
        };
        let Ok((params, result)) = self.resolver.signature(instance) else { return Ok(()) };
        // The contracts crate only looks at them.
        match params.iter().chain([&result]).find(holds_alias) {
            Some(ty) if instance.def.root() != CONTRACTS => {
                Err(format!("passing a `{ty}`, which holds a snapshot of a `&mut`"))
            }
            _ => Ok(()),
        }
    }

    /// The parameters and the result of a trait's method that has no body.
    fn declared_variables(
        self: &Arc<Self>,
        instance: &Instance,
    ) -> Result<(Vec<Var>, Var), String> {
        if self.crates().item_text(&instance.def).is_none() {
            return Err(without_impl(&self.instance_name(instance)));
        }
        let (params, result) = self.resolver.signature(instance)?;
        let params =
            (0..).zip(&params).map(|(index, ty)| Ok(Var::new("arg", index, self.owned_ty(ty)?)));
        Ok((params.collect::<Result<_, String>>()?, Var::new("result", 0, self.owned_ty(&result)?)))
    }

    fn symbolic_constants(self: &Arc<Self>, args: &[Type]) -> Vec<Term> {
        let mut constants = Vec::new();
        let mut collect = |ty: &Type| {
            if let Head::Param { owner, index, .. } = ty.head()
                && let Some(const_ty) = &self.crates().params(owner)[*index].const_ty
                && let Ok(const_ty) =
                    self.ty(&self.resolver.ty(const_ty, &self.resolver.at_own_params(owner)))
                && let constant = self.constant_argument(ty, const_ty)
                && !constants.contains(&constant)
            {
                constants.push(constant);
            }
            None::<()>
        };
        args.iter().for_each(|arg| _ = arg.find(&mut collect));
        constants
    }
}

impl Lowering<'_> {
    pub(super) fn parameters(&mut self) -> Lowered<()> {
        if let Some(ItemKind::Fn { is_async: true, .. }) = self.lowerer.crates().kind(&self.def) {
            return self.unsupported("an `async` function");
        }
        for param in &self.body.params {
            let ty = self.owned_ty(param.ty)?;
            let variable = match param.pattern.as_ref().map(|pattern| (pattern, &pattern.kind)) {
                Some((
                    _,
                    PatKind::Binding { name, local, mode: BindingMode::Value, inner: None, .. },
                )) => self.bind(name, *local, ty),
                Some((pattern, _)) => {
                    let (variable, pattern) = (self.fresh("arg", ty), self.pattern(pattern)?);
                    self.prologue
                        .push(self.node(rustydl_logic::Rust::Let, &[pattern, Term::var(variable)]));
                    variable
                }
                None => {
                    let closure = self.fresh("closure", ty);
                    self.enter_closure(closure)?;
                    closure
                }
            };
            self.params.push(variable);
        }
        let result = self.owned_ty(self.body.result)?;
        self.result = self.fresh("result", result);
        Ok(())
    }

    pub fn whole_body(&mut self) -> Lowered<Term> {
        if let Some(ItemKind::Fn { is_unsafe: true, .. }) = self.lowerer.crates().kind(&self.def) {
            return self.unsupported("an `unsafe` function");
        }
        let value = self.value(self.body.value)?;
        let body = sequence(&self.prologue, value);
        body.sort_error().map_or(Ok(body), |error| {
            self.unsupported(format!("code whose lowering is ill-formed: {error}"))
        })
    }

    /// A function that this body uses. What keeps it from being used is reported at the use.
    pub fn callee(&self, target: &Target) -> Lowered<Function> {
        self.lowerer.function(target).or_else(|unsupported| self.unsupported(unsupported.construct))
    }
}
