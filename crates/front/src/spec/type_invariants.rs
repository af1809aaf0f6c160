//! Type invariants. A function assumes them of all that its parameters hold or lend, and must
//! leave them true of its result and of all that it was lent.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{
    Claim, Contract, Definitions, Flags, Function, FunctionKind, Op, Signature, Term, Trust, Ty,
    TyKind, Unsupported, Var,
};

use super::{Specified, evaluate, markers};
use crate::items::ItemKind;
use crate::lower::{Lowered, Lowerer, Lowering};
use crate::resolve::{Instance, Target, bounded};
use crate::types::{CONTRACTS, DefId, Head, Type};

const HOLDER: &str = "__rustydl_invariant";
/// Polymorphic recursion can unfold a type for ever.
const MAX_TYPES: usize = 2000;
const MAX_DEPTH: u32 = 64;

impl Specified<'_> {
    /// The types of the parameters, and last of the result, if any type has an invariant.
    fn signature(&self, instance: &Instance) -> Result<Vec<Type>, String> {
        if !self.lowerer.has_type_invariants()
            || !matches!(self.trust(), Trust::Proved | Trust::Trusted | Trust::Trait)
        {
            return Ok(Vec::new());
        }
        let (params, result) = self.lowerer.resolver.signature(instance)?;
        Ok([params, vec![result]].concat())
    }

    pub(super) fn meets_type_invariants(&self) -> bool {
        let types = self.signature(self.target.instance()).unwrap_or_default();
        !self.is_definition() && types.iter().any(|ty| self.lowerer.has_invariant(ty))
    }

    /// A definition assumes none, and neither does an impl of one.
    fn is_definition(&self) -> bool {
        self.says("logic") || self.says("abstract")
    }

    /// Whether generic code can run it on the strength of a trait's contract.
    fn answers_for_trait(&self) -> bool {
        let def = &self.target.instance().def;
        self.inherited.is_some()
            || self.trust() != Trust::Trait && self.lowerer.crates().declaring_trait(def).is_some()
    }

    /// What they add to the precondition and to the postcondition.
    ///
    /// An invariant that calls the function cannot also be its precondition. The proof decides which
    /// those are, at the function's own parameters. Generic code calls a trait's method without
    /// knowing, so there each is still demanded and promised.
    pub(super) fn type_invariants(&self, function: Function) -> Lowered<(Term, Term)> {
        let (mut requires, mut ensures) = self.all_type_invariants(function)?;
        if self.trust() == Trust::Trait || requires.is_empty() && ensures.is_empty() {
            return Ok((Term::all(requires), Term::all(ensures)));
        }
        let instance = self.target.instance();
        let target = Target::Body(self.lowerer.resolver.at_own_params(&instance.def));
        let (generic, (assumed, shown)) = match target == *self.target {
            true => (function, (requires.clone(), ensures.clone())),
            false => {
                let generic = self.lowerer.function(&target)?;
                (generic, Specified::new(self.lowerer, &target).all_type_invariants(generic)?)
            }
        };
        let is_circular = |claim: &Term| applies(*claim, generic);
        if generic == function {
            requires.retain(|claim| !is_circular(claim));
            ensures.retain(|claim| self.answers_for_trait() || !is_circular(claim));
        } else {
            let was_spared = |claim: &Term| {
                let mut alike = assumed.iter().filter(|it| it.op() == claim.op()).peekable();
                alike.peek().is_some() && alike.all(is_circular)
            };
            if !instance.args.iter().any(|arg| self.lowerer.has_invariant(arg)) {
                requires.retain(|claim| !was_spared(claim));
            }
            if !self.answers_for_trait() && shown.iter().any(is_circular) {
                ensures.clear();
            }
        }
        Ok((Term::all(requires), Term::all(ensures)))
    }

    fn all_type_invariants(&self, function: Function) -> Lowered<(Vec<Term>, Vec<Term>)> {
        let here = |construct: String| Unsupported { construct, span: function.span };
        let instance = self.target.instance();
        let types = self.signature(instance).map_err(here)?;
        // The proof was at the function's own parameters, and shows nothing of what replaces them.
        let generic = self.lowerer.resolver.at_own_params(&instance.def);
        let proved = self.signature(&generic).map_err(here)?;
        let is_hidden = self.lowerer.hides_invariants(instance);
        let (mut requires, mut ensures) = (Vec::new(), Vec::new());
        let variables = function.params.iter().chain([&function.result]);
        for (&variable, (ty, proved)) in variables.zip(types.iter().zip(&proved)) {
            let is_result = variable == function.result;
            let is_handed_out = self.answers_for_trait() && (is_result || variable.ty.holds_mut());
            if is_hidden && !is_result && ty != proved || is_handed_out && !self.is_definition() {
                self.lowerer.check_visible(ty).map_err(here)?;
            }
            let claims = |shape, scope| self.claims_about(function, variable, ty, shape, scope);
            // What traits say of a type parameter rests on them, in a definition too.
            if !is_result && (!self.is_definition() || is_hidden && ty != proved) {
                requires.extend(claims(ty, Scope::All)?);
            }
            if !self.is_definition() {
                ensures.extend(claims(proved, if is_result { Scope::All } else { Scope::Lent })?);
            }
        }
        if self.inherited.is_some() && !self.is_definition() {
            ensures.extend(self.owed_at_end_of_borrow(function, &types)?);
        }
        Ok((requires, ensures))
    }

    fn claims_about(
        &self,
        function: Function,
        variable: Var,
        ty: &Type,
        shape: &Type,
        scope: Scope,
    ) -> Lowered<Vec<Term>> {
        let invariant = self.lowerer.invariant(ty, shape, Term::var(variable), scope, 0)?;
        let template = format!("the type invariant of `{}` may not hold", variable.name);
        let label = |part: Term| match part.op() {
            Op::Label(_) => part,
            _ => part.labelled(Claim::new("invariant", &template, function.span)),
        };
        Ok(invariant.conjuncts().into_iter().map(label).collect())
    }

    /// Generic code takes each value of a type parameter to keep its invariants, even after it has
    /// written through a `&mut` that an impl returned. So they must hold whatever is written.
    fn owed_at_end_of_borrow(&self, function: Function, types: &[Type]) -> Lowered<Vec<Term>> {
        let Some((result, params)) = types.split_last() else { return Ok(Vec::new()) };
        let mut lent = Vec::new();
        for (&param, ty) in function.params.iter().zip(params) {
            lent.extend(self.claims_about(function, param, ty, ty, Scope::Lent)?);
        }
        if lent.is_empty() {
            return Ok(Vec::new());
        }
        let hands_out = || {
            let construct = "an impl that may hand out a `&mut` into a value with an invariant";
            Unsupported { construct: construct.into(), span: function.span }
        };
        let staying = function.params.iter().map(|&param| references_stay(Term::var(param), 0));
        let template = "an impl may move a `&mut`, where a value has an invariant";
        let claim = Claim::new("invariant", template, function.span);
        let staying = Term::all(staying.collect::<Option<Vec<Term>>>().ok_or_else(hands_out)?);
        let mut owed =
            Vec::from_iter((staying != Term::bool(true)).then(|| staying.labelled(claim)));
        match (function.result.ty.written(), result.args()) {
            _ if !function.result.ty.holds_mut() => {}
            (&TyKind::Mut(target), [written]) if !target.holds_mut() => {
                let last = Term::var(Var::new("last", 0, target));
                let is_valid = match self.lends_only_self() {
                    true => self.lowerer.invariant(written, written, last, Scope::All, 0)?,
                    false => Term::bool(true),
                };
                let is_valid = last.in_type(target).and(is_valid.unlabelled()).fold();
                let write = Term::new(Op::Mutating, &[Term::var(function.result), last]);
                let template = "a write through the result may break a type invariant";
                let holds = is_valid.implies(write.updates(Term::all(lent).unlabelled()));
                let claim = Claim::new("invariant", template, function.span);
                owed.push(Term::forall(last, holds).labelled(claim));
            }
            _ => return Err(hands_out()),
        }
        Ok(owed)
    }

    /// Whether the trait's method takes and returns no `&mut` but to `Self`. Generic code can then
    /// write only a whole value, which keeps its invariants.
    fn lends_only_self(&self) -> bool {
        let resolver = &self.lowerer.resolver;
        let Some(declared) = self.inherited.as_ref().map(|it| resolver.at_own_params(&it.def))
        else {
            return false;
        };
        let own = Type::new(Head::RefMut, declared.args[..1].to_vec());
        let is_plain = |ty: &Type| {
            *ty == own || !ty.is_generic() && self.lowerer.ty(ty).is_ok_and(|it| !it.holds_mut())
        };
        resolver
            .signature(&declared)
            .is_ok_and(|(params, result)| result == own && params.iter().all(is_plain))
    }
}

/// That each `&mut` behind those in the value is the one that was there at the entry. `None` where
/// they are too many to list.
fn references_stay(value: Term, depth: u32) -> Option<Term> {
    let sort = value.sort();
    let is_nested = |part: Ty| part.referent().is_some_and(Ty::holds_mut);
    let stays = |holder: Term| holder.equals(Term::new(Op::Old, &[holder]));
    let inner = |part: Term| references_stay(part.fold(), depth + 1);
    match (sort.kind(), sort.variant_count()) {
        (TyKind::Shared(_), _) => Some(Term::bool(true)),
        _ if !sort.contains(is_nested) => Some(Term::bool(true)),
        _ if depth > MAX_DEPTH => None,
        (TyKind::Mut(_), _) => {
            let content = evaluate::lent(value);
            Some(Term::all(
                content.reference_holders().into_iter().map(stays).chain([inner(content)?]),
            ))
        }
        (_, Some(1)) => {
            let fields = (0..sort.fields(0)?.len() as u32).map(|at| inner(value.select(0, at)));
            Some(Term::all(fields.collect::<Option<Vec<Term>>>()?))
        }
        _ => None,
    }
}

/// Whether the term, or a definition that it rests on, applies some instance of `function`.
fn applies(term: Term, function: Function) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![term]);
    while let Some(term) = pending.pop().filter(|_| seen.len() < MAX_TYPES) {
        term.walk(|part| {
            if let Op::Apply(callee) = part.op()
                && seen.insert(callee)
            {
                pending.extend(callee.meaning().ok().flatten());
            }
            part.has(Flags::APPLY)
        });
    }
    seen.iter().any(|callee| callee.item == function.item)
}

/// Which parts of a value are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    All,
    /// Those behind a `&mut`.
    Lent,
}

impl Lowerer {
    pub(super) fn has_type_invariants(&self) -> bool {
        !self.crates().bodies_named(HOLDER).is_empty()
    }

    /// Fails if a value of the type can hold an invariant where no contract looks for it.
    pub(super) fn check_visible(&self, ty: &Type) -> Result<(), String> {
        let hides = |part: &Type| {
            matches!(part.head(), Head::Adt(def) if def.root() == CONTRACTS)
                && part
                    .args()
                    .iter()
                    .any(|arg| self.has_invariant(arg) || self.check_visible(arg).is_err())
        };
        match hides(ty) || self.any_part(ty, hides) {
            true => {
                Err(format!("a `{ty}` in generic code, which may rely on the invariants inside it"))
            }
            false => Ok(()),
        }
    }

    /// Generic code takes a constant of this type to keep its invariants, whichever impl gives it.
    pub fn check_constants(self: &Arc<Self>, ty: Ty) -> Result<(), String> {
        let is_opaque = |part: Ty| matches!(part.kind(), TyKind::Opaque(_));
        if !self.has_type_invariants() || !ty.contains(is_opaque) {
            return Ok(());
        }
        let crates = self.crates();
        let is_suspect = |def: &&DefId| {
            !def.is_model()
                && crates.container(def).is_some()
                && matches!(crates.kind(def), Some(ItemKind::Const))
                && crates.body_text(def).is_some()
                && !self.is_valid_constant(def)
        };
        let suspect = self
            .spec
            .invalid_constant
            .get(&(), || crates.items().filter(is_suspect).min().cloned());
        suspect.map_or(Ok(()), |def| {
            Err(format!("a constant of a type parameter, where `{def}` may break a type invariant"))
        })
    }

    /// Whether computing shows that a constant keeps its invariants, or no trait declares it.
    fn is_valid_constant(self: &Arc<Self>, def: &DefId) -> bool {
        let instance = self.resolver.at_own_params(def);
        let holds = |ty: &Type| {
            let function = self.function(&Target::Body(instance.clone())).ok()?;
            let body = bounded(|| function.body().map_err(|it| it.construct)).ok()?;
            let value = evaluate::value(body, function.result.ty, None).ok()?;
            self.invariant(ty, ty, value, Scope::All, 0).ok()?.unlabelled().fold_all().as_bool()
        };
        let is_inherent = self.resolver.implemented(&instance).is_none()
            && self.crates().declaring_trait(def).is_none();
        is_inherent
            || self.resolver.signature(&instance).is_ok_and(|(_, ty)| {
                self.check_visible(&ty).is_ok()
                    && (!self.has_invariant(&ty) || holds(&ty) == Some(true))
            })
    }

    fn invariant_holder(&self, ty: &Type) -> Option<Instance> {
        let crates = self.crates();
        let holder = crates.bodies_named(HOLDER).iter().find(|holder| {
            let of_impl = crates.container(holder);
            matches!(of_impl.zip(of_impl.and_then(|of_impl| crates.kind(of_impl))),
                Some((of_impl, ItemKind::Impl { self_ty, .. }))
                    if self.resolver.ty(self_ty, &self.resolver.at_own_params(of_impl)).head() == ty.head())
        });
        holder.map(|holder| Instance::new(holder, ty.args()))
    }

    /// The types of the fields of each variant, or of the one thing that `ty` holds or points to.
    fn parts(&self, ty: &Type) -> Vec<Vec<Type>> {
        match ty.parts() {
            (Head::Adt(def), _) if def.root() == CONTRACTS => Vec::new(),
            (Head::Adt(def), args) => {
                self.resolver.fields(&Instance::new(def, args)).unwrap_or_default()
            }
            (Head::Tuple, fields) => vec![fields.to_vec()],
            (
                Head::Array | Head::Slice | Head::Vec | Head::Box | Head::Ref | Head::RefMut,
                [inner, ..],
            ) => vec![vec![inner.clone()]],
            _ => Vec::new(),
        }
    }

    /// A type that never stops unfolding counts as passing.
    pub fn any_part(&self, ty: &Type, test: impl Fn(&Type) -> bool) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), self.parts(ty).concat());
        while let Some(part) = pending.pop() {
            if test(&part) || seen.len() >= MAX_TYPES {
                return true;
            }
            if seen.insert(part.clone()) {
                pending.extend(self.parts(&part).concat());
            }
        }
        false
    }

    pub(super) fn has_invariant(&self, ty: &Type) -> bool {
        let has_own = |ty: &Type| self.invariant_holder(ty).is_some();
        self.spec.has_invariant.get(ty, || has_own(ty) || self.any_part(ty, has_own))
    }

    /// The invariants inside `value`, as far as `shape`, a more general type than `ty`, shows them.
    fn invariant(
        self: &Arc<Self>,
        ty: &Type,
        shape: &Type,
        value: Term,
        scope: Scope,
        depth: u32,
    ) -> Lowered<Term> {
        let is_lent = |ty: &Type| *ty.head() == Head::RefMut;
        if !self.has_invariant(shape)
            || ty.head() != shape.head()
            || scope == Scope::Lent && !is_lent(ty) && !self.any_part(ty, is_lent)
        {
            return Ok(Term::bool(true));
        }
        let is_recursive = matches!(ty.head(), Head::Adt(def) if !def.is_model())
            && self.any_part(ty, |part| part == ty);
        if depth > MAX_DEPTH || is_recursive && value.sort().holds_mut() {
            return Err(Unsupported {
                construct: format!("the invariants inside `{ty}`"),
                span: None,
            });
        }
        if is_recursive {
            return Ok(Term::new(Op::Apply(self.invariant_predicate(ty, shape)?), &[value]));
        }
        self.unfolded_invariant(ty, shape, value, scope, depth)
    }

    fn unfolded_invariant(
        self: &Arc<Self>,
        ty: &Type,
        shape: &Type,
        value: Term,
        scope: Scope,
        depth: u32,
    ) -> Lowered<Term> {
        let (types, shapes) = (self.parts(ty), self.parts(shape));
        let inner = |variant: usize, index: usize, value, scope| {
            self.invariant(&types[variant][index], &shapes[variant][index], value, scope, depth + 1)
        };
        Ok(match ty.head() {
            Head::Box => inner(0, 0, value, scope)?,
            Head::Ref if scope == Scope::Lent => Term::bool(true),
            Head::Ref => inner(0, 0, value.deref_shared().fold(), scope)?,
            Head::RefMut => inner(0, 0, evaluate::lent(value), Scope::All)?,
            Head::Array | Head::Slice | Head::Vec => {
                let index = Term::var(Var::new("position", depth, Ty::integer()));
                let in_bounds = Term::int(0).at_most(index).and(index.less(value.length()));
                Term::forall(index, in_bounds.implies(inner(0, 0, value.get(index), scope)?))
            }
            _ => {
                let mut parts = Vec::new();
                if let Some(holder) = self.invariant_holder(ty).filter(|_| scope == Scope::All) {
                    parts.push(Lowering::new(self, &holder)?.stated_invariant(value)?);
                }
                for (variant, fields) in types.iter().enumerate() {
                    let field = |index: usize| {
                        inner(variant, index, value.select(variant as u32, index as u32), scope)
                    };
                    let fields = (0..fields.len()).map(field).collect::<Lowered<Vec<_>>>()?;
                    let applies = value.is_variant(variant as u32).fold();
                    parts.push(applies.implies(Term::all(fields)).fold());
                }
                Term::all(parts)
            }
        })
    }

    fn invariant_predicate(self: &Arc<Self>, ty: &Type, shape: &Type) -> Lowered<Function> {
        // One predicate serves wherever the more general type shows every invariant.
        let shape = if self.hides_any(ty, shape) { shape } else { ty };
        self.spec.invariant_predicates.get(&(ty.clone(), shape.clone()), || {
            let of = self.ty(ty).map_err(|construct| Unsupported { construct, span: None })?;
            let mut name = format!("::rustydl::invariant<{}>", self.type_name(ty));
            if shape != ty {
                name += &format!("::as<{}>", self.type_name(shape));
            }
            let name = name.as_str().into();
            let signature = Signature {
                name,
                item: name,
                span: None,
                params: vec![Var::new("value", 0, of)],
                result: Var::new("result", 0, Ty::bool()),
                constants: Vec::new(),
                kind: FunctionKind::Logic,
                trust: Trust::Model,
                may_keep_loans: false,
                is_ghost: true,
            };
            let (lowerer, ty, shape) = (self.clone(), ty.clone(), shape.clone());
            Ok(Function::new(signature, Predicate { lowerer, ty, shape }))
        })
    }
}

impl Lowering<'_> {
    fn stated_invariant(&mut self, value: Term) -> Lowered<Term> {
        let template = "the type invariant `{}` may not hold";
        let claims = markers::of_function(self.body)
            .map(|marker| self.claims(marker.payload, "invariant", template))
            .collect::<Lowered<Vec<_>>>()?;
        let receiver = Term::var(self.params[0]);
        let invariant = Term::all(claims);
        Ok(invariant.replace(&mut |part| (part == receiver).then(|| value.ref_shared())).fold_all())
    }
}

/// The invariants inside a value of a recursive type.
struct Predicate {
    lowerer: Arc<Lowerer>,
    ty: Type,
    /// The more general type, as far as which the invariants are meant.
    shape: Type,
}

impl Definitions for Predicate {
    fn body(&self, function: Function) -> Lowered<Term> {
        Err(Unsupported { construct: format!("running `{}`", function.name), span: None })
    }

    fn contracts(&self, function: Function) -> Lowered<Vec<Contract>> {
        Ok(vec![Contract { variant: Some(Term::var(function.params[0])), ..Contract::empty() }])
    }

    fn meaning(&self, function: Function) -> Lowered<Option<Term>> {
        let value = Term::var(function.params[0]);
        let meaning =
            self.lowerer.unfolded_invariant(&self.ty, &self.shape, value, Scope::All, 0)?;
        Ok(Some(meaning.unlabelled()))
    }
}
