//! What the annotations of a function make of it: its kind, its body and its meaning.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Function, FunctionKind, Rust, Term, Trust, Ty, TyKind, Unsupported, Var};

use super::builtins::is_logical;
use super::markers::{self, Marker};
use super::{Mode, evaluate};
use crate::lower::{Code, Lowered, Lowerer, Lowering, sequence};
use crate::resolve::{Instance, Target, bounded};
use crate::thir::{Body, ExprId};
use crate::types::{CONTRACTS, DefId, Head, MODELS};

/// A function with the places that its annotations come from.
pub(crate) struct Specified<'l> {
    pub(super) lowerer: &'l Arc<Lowerer>,
    pub(super) target: &'l Target,
    /// The body that holds its own annotations, if it has any.
    pub(super) own: Option<Instance>,
    /// Likewise for the trait's method that it implements.
    pub(super) inherited: Option<Instance>,
}

impl<'l> Specified<'l> {
    pub fn new(lowerer: &'l Arc<Lowerer>, target: &'l Target) -> Specified<'l> {
        let crates = lowerer.crates();
        let holder = |instance: &Instance| {
            let sibling = format!("__rustydl_spec_{}", instance.def.name());
            let def = match crates.body_text(&instance.def) {
                Some(_) => &instance.def,
                None => crates.member(crates.container(&instance.def)?, &sibling)?,
            };
            marked_body(lowerer, def).map(|_| Instance::new(def, &instance.args))
        };
        let instance = target.instance();
        let inherited = lowerer.resolver.implemented(instance).and_then(|method| holder(&method));
        Specified { lowerer, target, own: holder(instance), inherited }
    }

    fn markers(&self, holder: &Option<Instance>) -> impl Iterator<Item = Marker<'l>> + use<'l> {
        let body = holder.as_ref().and_then(|holder| marked_body(self.lowerer, &holder.def));
        body.into_iter().flat_map(markers::of_function)
    }

    pub(super) fn own_marker(&self, kind: &str) -> Option<Marker<'l>> {
        self.markers(&self.own).find(|marker| marker.kind == kind)
    }

    pub(super) fn says(&self, kind: &str) -> bool {
        let mut all = self.markers(&self.own).chain(self.markers(&self.inherited));
        all.any(|marker| marker.kind == kind)
    }

    /// Whether an attribute specifies it, or the trait's method that it implements.
    pub fn is_specified(&self) -> bool {
        self.own.is_some() || self.inherited.is_some()
    }

    /// Whether anything about it is specified, be it only a loop or the type of a parameter.
    pub fn has_annotations(&self) -> bool {
        let text = self.lowerer.crates().body_text(&self.target.instance().def);
        self.is_specified() || text.is_some_and(markers::may_occur) || self.meets_type_invariants()
    }

    pub(super) fn is_logic(&self) -> bool {
        self.own_marker("logic").or(self.own_marker("abstract")).is_some()
    }

    /// Whether code that runs may not call it.
    pub fn is_for_proofs(&self) -> bool {
        self.is_logic() || self.own_marker("lemma").is_some()
    }

    /// Whether it, or the trait's method that it implements, is a lemma.
    pub fn is_lemma(&self) -> bool {
        self.says("lemma")
    }

    /// Whether its contract says anything of its result.
    pub fn promises_something(&self) -> bool {
        self.says("ensures") || self.has_cases() || self.meets_type_invariants()
    }

    pub fn has_cases(&self) -> bool {
        self.markers(&self.own)
            .chain(self.markers(&self.inherited))
            .any(|marker| marker.kind.starts_with("case"))
    }

    /// Generic code runs a trait's method on the strength of its contract.
    pub fn check_impl_can_run(&self) -> Lowered<()> {
        let is_for_proofs = |marker: Marker| matches!(marker.kind, "abstract" | "logic" | "lemma");
        let is_definition = |marker: Marker| matches!(marker.kind, "abstract" | "logic");
        let is_allowed = match self.is_logic() {
            true => self.markers(&self.inherited).any(is_definition),
            false => self.markers(&self.inherited).any(is_for_proofs),
        };
        if self.is_for_proofs() && self.inherited.is_some() && !is_allowed {
            let construct = "an impl that cannot run, of a method that must".to_owned();
            return Err(Unsupported {
                construct,
                span: self.lowerer.span_of(&self.target.instance().def),
            });
        }
        Ok(())
    }

    pub(super) fn is_pure(&self) -> bool {
        self.says("pure") || self.says("logic") || self.says("abstract")
    }

    pub fn inherits(&self) -> bool {
        self.inherited.is_some()
    }

    /// Whether generic code can apply it in formulas, whatever the types of this impl.
    pub fn implements_pure_method(&self) -> bool {
        self.inherited.is_some() && self.is_pure()
    }

    pub fn trust(&self) -> Trust {
        let def = &self.target.instance().def;
        match self.target {
            Target::Abstract(_) => Trust::Trait,
            _ if def.is_model() || def.root() == CONTRACTS => Trust::Model,
            _ if self.own_marker("extern_spec").is_some() => Trust::External,
            _ if self.own_marker("trusted").is_some() => Trust::Trusted,
            _ => Trust::Proved,
        }
    }

    /// A term cannot depend on what a `&mut` lends, so formulas expand a function that takes one.
    /// A logic function without a result is a lemma, which is proved by running it.
    pub fn kind(&self, params: &[Var], result: Var) -> FunctionKind {
        if !self.is_pure() || params.iter().chain([&result]).any(|var| var.ty.holds_mut()) {
            FunctionKind::Program
        } else if self.is_logic() && result.ty != Ty::unit() {
            FunctionKind::Logic
        } else {
            FunctionKind::Pure
        }
    }

    /// Starts on the function's own body.
    pub(super) fn lowering(&self, instance: &Instance) -> Lowered<Lowering<'l>> {
        let mut lowering = Lowering::new(self.lowerer, instance)?;
        let item = Target::Body(lowering.scope.clone());
        let is_number = |ty: Ty| matches!(ty.kind(), TyKind::Integer | TyKind::Seq(_));
        let cannot_run = lowering.body.params.iter().any(|param| {
            let resolved =
                lowering.resolver().ty(&lowering.body.types[param.ty.0], &lowering.scope);
            let ty = self.lowerer.ty(&resolved);
            is_logical(&resolved) && ty.is_ok_and(|ty| is_number(ty.referent().unwrap_or(ty)))
        });
        let is_for_proofs = Specified::new(self.lowerer, &item).is_for_proofs();
        let least = if is_for_proofs { Mode::Ghost } else { Mode::Program };
        lowering.spec.written_as = closure_written_as(self.lowerer, &instance.def).max(least);
        if cannot_run
            || instance.def.is_model()
            || instance.def.root() == CONTRACTS
            || instance.args.iter().any(is_logical)
            || is_for_proofs
        {
            lowering.spec.mode = Mode::Ghost;
        }
        Ok(lowering)
    }

    /// Whether its body may use what exists only in the logic.
    pub fn is_ghost(&self) -> bool {
        let Target::Body(instance) = self.target else { return false };
        self.lowering(instance).is_ok_and(|lowering| lowering.spec.mode != Mode::Program)
    }

    /// `follows_messages` says that it matters whether a panic finishes formatting its message.
    pub fn body(&self, function: Function, follows_messages: bool) -> Lowered<Code> {
        let mut lowering = self.lowering(self.target.instance())?;
        lowering.messages.are_followed = follows_messages;
        let term = self.program(&mut lowering, function)?;
        Ok(Code { term, omits_message: lowering.messages.are_omitted })
    }

    fn program(&self, lowering: &mut Lowering, function: Function) -> Lowered<Term> {
        let instance = self.target.instance();
        if instance.def.is_model() && self.says("trusted") {
            return lowering.unsupported("a value of `std` that the models leave unknown");
        }
        let params: Vec<Term> = function.params.iter().map(|&param| Term::var(param)).collect();
        if let Some(callee) = markers::specified_function(lowering.body) {
            return lowering.modelled_call(callee, &params);
        }
        if instance.def.root() == CONTRACTS
            && let Some(operation) =
                lowering.logical_primitive(instance.def.name(), &params, function.result.ty)
        {
            return Ok(operation);
        }
        self.check_impl_can_run()?;
        // One without a result is a lemma, whose body is run.
        if self.is_logic() && function.result.ty != Ty::unit() {
            let definition = self.definition(function)?;
            return Ok(lowering.checked_value(definition, function.result.ty));
        }
        let mut body = lowering.whole_body()?;
        if instance.def.root() == CONTRACTS
            && instance.def.segments().next() != Some("snapshot")
            && is_stub(body)
        {
            return lowering.unsupported(format!("`{}` at these types", instance.def.name()));
        }
        if !self.is_pure() && !self.is_lemma() && lowering.written_as() == Mode::Program {
            body = sequence(&lowering.instance_checks(), body);
        }
        // The generic body can copy a value from the logic, and a copy of a `&mut` is not exclusive.
        if function.is_ghost && function.trust == Trust::Proved && lowering.has_hidden_loan() {
            return lowering.unsupported("an instance of a generic lemma that holds a `&mut`");
        }
        if self.is_pure() {
            check_deterministic(body)?;
        }
        self.check_state_after_panic(function, body)?;
        if self.is_inlined_with_pledges() {
            let requires = self.written_cases(function)?.into_iter().map(|case| case.requires);
            return Ok(sequence(&[lowering.node(Rust::Assert, &[Term::any(requires)])], body));
        }
        Ok(body)
    }

    /// A contract cannot say where a pledged `&mut` points, and the body can.
    pub(super) fn is_inlined_with_pledges(&self) -> bool {
        self.own_marker("after_expiry").is_some()
            && self.inherited.is_none()
            && self.trust() == Trust::Proved
    }

    pub fn meaning(&self, function: Function) -> Lowered<Option<Term>> {
        if function.kind == FunctionKind::Program
            || matches!(function.trust, Trust::Trusted | Trust::Trait)
        {
            return Ok(None);
        }
        if self.is_logic() {
            return self.definition(function).map(Some);
        }
        // With a loop, it is known by its contract alone.
        let body = self.lowerer.code(function).map(|code| with_own_params(function, code.term));
        let meaning = body.and_then(|body| evaluate::value(body, function.result.ty, None));
        Ok(meaning.ok().map(|meaning| self.lowerer.within_type(function, meaning)))
    }

    fn definition(&self, function: Function) -> Lowered<Term> {
        let mut lowering = self.lowering(self.target.instance())?;
        lowering.spec.mode = Mode::Formula;
        let body = with_own_params(function, lowering.whole_body()?);
        lowering.evaluated(Term::rust(Rust::Coerce(function.result.ty), &[body]), None)
    }
}

/// The body of `def`, if attributes have left markers in it.
fn marked_body<'l>(lowerer: &'l Lowerer, def: &DefId) -> Option<&'l Body> {
    let crates = lowerer.crates();
    let may_have =
        lowerer.spec.marked.get(def, || crates.body_text(def).is_some_and(markers::may_occur));
    let body = may_have.then(|| crates.body(def).ok())??;
    markers::of_function(body).next().map(|_| body)
}

/// What kind of text a closure stands in.
fn closure_written_as(lowerer: &Lowerer, def: &DefId) -> Mode {
    let is_closure = def.name().starts_with("{closure#") && !def.is_model();
    let Some((maker, body, site)) = is_closure.then(|| lowerer.closure_maker(def)).flatten() else {
        return Mode::Program;
    };
    let around = markers::around(body, site)
        .map(|marker| if marker.kind == "ghost" { Mode::Ghost } else { Mode::Formula });
    around.fold(closure_written_as(lowerer, maker), Mode::max)
}

/// Whether the body only panics, as those do that stand for an operation of the logic.
fn is_stub(body: Term) -> bool {
    let never_returns = |part: Term| matches!(part.as_rust(), Some(Rust::Call(callee)) if callee.result.ty == Ty::never());
    crate::lower::any(body, never_returns)
}

/// Lets the body assign to the parameters.
fn with_own_params(function: Function, body: Term) -> Term {
    let copy = |&param: &Var| Term::let_var(param, Term::var(param));
    Term::block(&function.params.iter().map(copy).collect::<Vec<_>>(), body)
}

/// Fails if two runs of `body` on the same values might give different results.
fn check_deterministic(body: Term) -> Lowered<()> {
    check_callees(body, |callee| match callee.trust {
        _ if callee.kind != FunctionKind::Program => Ok(None),
        trust
            if trust != Trust::Trusted
                && let Ok(body) = callee.body() =>
        {
            Ok(Some(body))
        }
        _ if evaluate::stated_result(callee).is_some() => Ok(None),
        _ => Err(format!("a pure function that calls `{}`, which is not pure", callee.item)),
    })
}

/// Checks each function that `body` calls, and goes on into the code that `check` gives for it.
fn check_callees(
    body: Term,
    check: impl Fn(Function) -> Result<Option<Term>, String>,
) -> Lowered<()> {
    const MAX_CALLEES: usize = 5000;
    let (mut seen, mut pending) = (FxHashSet::default(), vec![(body, None)]);
    while let Some((code, outermost)) = pending.pop() {
        let mut calls = Vec::new();
        code.walk(|part| {
            if let Some(Rust::Call(callee)) = part.as_rust()
                && seen.insert(callee)
            {
                calls.push((callee, outermost.or(part.span())));
            }
            part.as_rust() != Some(Rust::Ghost)
        });
        for (callee, span) in calls {
            let code = match seen.len() {
                ..MAX_CALLEES => bounded(|| check(callee)),
                _ => Err(format!("calls of more than {MAX_CALLEES} functions")),
            };
            let code = code.map_err(|construct| Unsupported { construct, span })?;
            pending.extend(code.map(|code| (code, span)));
        }
    }
    Ok(())
}

impl Lowering<'_> {
    /// The call in an external specification, as it would be without that specification.
    fn modelled_call(&mut self, callee: ExprId, args: &[Term]) -> Lowered<Term> {
        let callee = self.resolved(self.body[callee].ty);
        let (Head::FnItem(def), generics) = callee.parts() else {
            return self.unsupported(format!("an external specification of a `{callee}`"));
        };
        // Models see through external specifications.
        self.def = DefId::known(MODELS);
        self.apply(def, generics, args, self.result.ty)
    }
}
