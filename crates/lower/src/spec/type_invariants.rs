//! The type invariants inside a value, as a formula.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{
    ClaimKind, Contract, Definitions, Flags, Function, FunctionKind, Op, Signature, Term, Trust,
    Ty, TyKind, Unsupported, Var,
};

use super::{evaluate, markers};
use crate::items::ItemKind;
use crate::lower::{Lowered, Lowerer, Lowering};
use crate::resolve::{Instance, Target, bounded};
use crate::types::{CONTRACTS, DefId, Head, Type};

const HOLDER: &str = "__rustydl_invariant";
/// Polymorphic recursion can unfold a type for ever.
pub(super) const MAX_TYPES: usize = 2000;
pub(super) const MAX_DEPTH: u32 = 64;

/// Which parts of a value are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    All,
    /// Those behind a `&mut`.
    Lent,
}

impl Lowerer {
    pub(crate) fn has_type_invariants(&self) -> bool {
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
    pub(super) fn parts(&self, ty: &Type) -> Vec<Vec<Type>> {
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

    pub(crate) fn has_invariant(&self, ty: &Type) -> bool {
        let has_own = |ty: &Type| self.invariant_holder(ty).is_some();
        self.spec.has_invariant.get(ty, || has_own(ty) || self.any_part(ty, has_own))
    }

    /// The invariants inside `value`, as far as `shape`, a more general type than `ty`, shows them.
    pub(super) fn invariant(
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
            Ok(self.make_function(signature, Predicate { lowerer, ty, shape }))
        })
    }
}

impl Lowering<'_> {
    fn stated_invariant(&mut self, value: Term) -> Lowered<Term> {
        let template = "the type invariant `{}` may not hold";
        let claims = markers::of_function(self.body)
            .map(|marker| self.claims(marker.payload, ClaimKind::Invariant, template))
            .collect::<Lowered<Vec<_>>>()?;
        let receiver = Term::var(self.params[0]);
        let invariant = Term::all(claims);
        if invariant.has(Flags::OLD) {
            return self.unsupported("`old` in a type invariant");
        }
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
