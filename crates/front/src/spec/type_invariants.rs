//! Type invariants. A function assumes them of all that its parameters hold or lend, and must
//! leave them true of its result and of all that it was lent.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{
    Claim, Contract, Definitions, Flags, Function, FunctionKind, Op, Signature, Term, Trust, Ty,
    Unsupported, Var,
};

use super::{Specified, evaluate, markers};
use crate::items::ItemKind;
use crate::lower::{Lowered, Lowerer, Lowering};
use crate::resolve::Instance;
use crate::types::{CONTRACTS, Head, Type};

const HOLDER: &str = "__rustydl_invariant";
/// Polymorphic recursion can unfold a type for ever.
const MAX_TYPES: usize = 2000;
const MAX_DEPTH: u32 = 64;

impl Specified<'_> {
    /// The types of the parameters, and last of the result, if any type has an invariant.
    fn signature(&self, instance: &Instance) -> Vec<Type> {
        let crates = self.lowerer.crates();
        if crates.bodies_named(HOLDER).is_empty()
            || !matches!(self.trust(), Trust::Proved | Trust::Trusted | Trust::Trait)
            || self.is_logic()
        {
            return Vec::new();
        }
        let signature = self.lowerer.resolver.signature(instance);
        signature.map_or(Vec::new(), |(params, result)| [params, vec![result]].concat())
    }

    pub(super) fn meets_type_invariants(&self) -> bool {
        self.signature(self.target.instance()).iter().any(|ty| self.lowerer.has_invariant(ty))
    }

    /// What they add to the precondition and to the postcondition.
    pub(super) fn type_invariants(&self, function: Function) -> Lowered<(Term, Term)> {
        let instance = self.target.instance();
        let types = self.signature(instance);
        // The proof was at the function's own parameters, and shows nothing of what replaces them.
        let proved = self.signature(&self.lowerer.resolver.at_own_params(&instance.def));
        let (mut requires, mut ensures) = (Vec::new(), Vec::new());
        let variables = function.params.iter().chain([&function.result]);
        for (&variable, (ty, proved)) in variables.zip(types.iter().zip(&proved)) {
            let is_result = variable == function.result;
            let claims = |shape, scope| -> Lowered<Vec<Term>> {
                let invariant = self.lowerer.invariant(ty, shape, Term::var(variable), scope, 0)?;
                let template = format!("the type invariant of `{}` may not hold", variable.name);
                let label = |part: Term| match part.op() {
                    Op::Label(_) => part,
                    _ => part.labelled(Claim::new("invariant", &template, function.span)),
                };
                Ok(invariant.conjuncts().into_iter().map(label).collect())
            };
            if !is_result {
                requires.extend(claims(ty, Scope::All)?);
            }
            ensures.extend(claims(proved, if is_result { Scope::All } else { Scope::Lent })?);
        }
        // An invariant that calls this function cannot also be its precondition.
        let is_kept = |claim: &Term| !applies(*claim, function);
        Ok((
            Term::all(requires.into_iter().filter(is_kept)),
            Term::all(ensures.into_iter().filter(is_kept)),
        ))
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

    fn any_part(&self, ty: &Type, test: impl Fn(&Type) -> bool) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), self.parts(ty).concat());
        while let Some(part) = pending.pop().filter(|_| seen.len() < MAX_TYPES) {
            if test(&part) {
                return true;
            }
            if seen.insert(part.clone()) {
                pending.extend(self.parts(&part).concat());
            }
        }
        false
    }

    fn has_invariant(&self, ty: &Type) -> bool {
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
            return Ok(Term::new(Op::Apply(self.invariant_predicate(ty)?), &[value]));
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

    fn invariant_predicate(self: &Arc<Self>, ty: &Type) -> Lowered<Function> {
        self.spec.invariant_predicates.get(ty, || {
            let of = self.ty(ty).map_err(|construct| Unsupported { construct, span: None })?;
            let name = format!("::rustydl::invariant<{}>", self.type_name(ty)).as_str().into();
            let signature = Signature {
                name,
                item: name,
                span: None,
                params: vec![Var::new("value", 0, of)],
                result: Var::new("result", 0, Ty::bool()),
                constants: Vec::new(),
                kind: FunctionKind::Logic,
                trust: Trust::Model,
            };
            Ok(Function::new(signature, Predicate { lowerer: self.clone(), ty: ty.clone() }))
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
        let meaning = self.lowerer.unfolded_invariant(&self.ty, &self.ty, value, Scope::All, 0)?;
        Ok(Some(meaning.unlabelled()))
    }
}
