//! Gives meaning to names: resolves types, picks impls and models, and evaluates constants.

mod constants;
mod iterators;
mod models;
mod paths;
mod plain;
mod projections;
mod rivals;
mod sizes;
mod std_traits;
mod traits;

use std::cell::Cell;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::crates::Crates;
use crate::items::{Bound, GenericParam, ItemKind};
use crate::types::{DefId, Head, Type};
pub use models::modelled_path;
pub use std_traits::is_callable;
pub use traits::{Holds, Target, TraitRef};

/// A definition with a resolved argument for each generic parameter in scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub def: DefId,
    pub args: Vec<Type>,
}

impl Instance {
    pub fn new(def: &DefId, args: &[Type]) -> Instance {
        Instance { def: def.clone(), args: args.to_vec() }
    }
}

/// Remembers answers. No lock is held while one is computed, so questions may nest.
pub struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        let table = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = table().get(key) {
            return known.clone();
        }
        let value = compute();
        table().entry(key.clone()).or_insert(value).clone()
    }

    pub fn entries(&self) -> Vec<(K, V)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone().into_iter().collect()
    }
}

/// Runs a step of a search that the program could make endless.
pub fn bounded<T>(step: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    const MAX_DEPTH: u32 = 96;
    thread_local!(static DEPTH: Cell<u32> = const { Cell::new(0) });
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return Err(format!("types or constants nested more than {MAX_DEPTH} deep"));
    }
    DEPTH.set(depth + 1);
    let result = step();
    DEPTH.set(depth);
    result
}

pub struct Resolver {
    pub crates: Crates,
    headers: Memo<DefId, Arc<[(DefId, TraitRef)]>>,
    selections: Memo<TraitRef, Result<Option<Instance>, String>>,
    models: Memo<String, Arc<[models::Model]>>,
    sizes: Memo<Type, traits::Holds>,
    constants: Memo<Instance, Result<num_bigint::BigInt, String>>,
}

impl Resolver {
    pub fn new(crates: Crates) -> Resolver {
        Resolver {
            crates,
            headers: Memo::default(),
            selections: Memo::default(),
            models: Memo::default(),
            sizes: Memo::default(),
            constants: Memo::default(),
        }
    }

    /// `def` at its own parameters, about which nothing but their bounds is known.
    pub fn at_own_params(&self, def: &DefId) -> Instance {
        let params = self.crates.params(def).iter().enumerate();
        let args = params.map(|(index, param)| Head::Param {
            owner: def.clone(),
            index,
            name: param.name.clone(),
        });
        Instance { def: def.clone(), args: args.map(Type::leaf).collect() }
    }

    /// `def` with `i32` for each type parameter, if it has any and that meets their bounds.
    pub fn example(&self, def: &DefId) -> Option<Instance> {
        let generic = self.at_own_params(def);
        let params = self.crates.params(def).iter().zip(&generic.args);
        let args = params.map(|(param, arg)| {
            if param.const_ty.is_some() { Some(arg.clone()) } else { Type::primitive("i32") }
        });
        let example = Instance { def: def.clone(), args: args.collect::<Option<_>>()? };
        let is_free = self.crates.declaring_trait(def).is_none();
        (is_free
            && example != generic
            && self.bounds_hold(&example, |_| true) == traits::Holds::Yes)
            .then_some(example)
    }

    /// `def` with the parameters of `user` that have the names of its own, if they meet its bounds.
    pub fn at_params_of(&self, def: &DefId, user: &DefId) -> Option<Instance> {
        let (params, args) = (self.crates.params(user), self.at_own_params(user).args);
        let namesake = |wanted: &GenericParam| {
            let at = params.iter().rposition(|param| param.name == wanted.name)?;
            (params[at].const_ty == wanted.const_ty).then(|| args[at].clone())
        };
        let args = self.crates.params(def).iter().map(namesake).collect::<Option<_>>()?;
        let instance = Instance { def: def.clone(), args };
        let is_free = self.crates.declaring_trait(def).is_none();
        (is_free && self.bounds_hold(&instance, |_| true) == traits::Holds::Yes).then_some(instance)
    }

    /// Whether the trait's own bounds on a method rule out every call of this impl of it.
    pub fn cannot_be_called(&self, member: &Instance) -> bool {
        let declared = self.implemented(member);
        declared.is_some_and(|method| self.bounds_hold(&method, |_| true) == traits::Holds::No)
    }

    pub fn surely_meets_bounds(&self, instance: &Instance) -> bool {
        self.bounds_hold(instance, |_| true) == traits::Holds::Yes
    }

    fn at_variables(&self, def: &DefId) -> Instance {
        let variables = (0..self.crates.params(def).len()).map(Head::Variable);
        Instance { def: def.clone(), args: variables.map(Type::leaf).collect() }
    }

    /// The item whose generic parameters the body of `instance` sees.
    pub fn scope_of(&self, instance: &Instance) -> Instance {
        let inner = instance.def.name().starts_with('{');
        let item = inner.then(|| self.crates.enclosing_item(&instance.def)).flatten();
        Instance::new(item.unwrap_or(&instance.def), &instance.args)
    }

    /// What `ty` means where `scope` uses it. What cannot be resolved becomes `Outside`.
    pub fn ty(&self, ty: &Type, scope: &Instance) -> Type {
        self.try_ty(ty, scope).unwrap_or_else(|what| Type::outside(&what))
    }

    pub fn types(&self, types: &[Type], scope: &Instance) -> Vec<Type> {
        types.iter().map(|ty| self.ty(ty, scope)).collect()
    }

    fn try_ty(&self, ty: &Type, scope: &Instance) -> Result<Type, String> {
        let args = || {
            let mut args = self.types(ty.args(), scope);
            args.retain(|arg| !paths::is_allocator(arg));
            args
        };
        match ty.head() {
            Head::Printed(path) => self.printed(path, args(), &scope.def),
            Head::Numbered(name, number) => self.numbered(name, *number, scope),
            Head::Named(def) => {
                match self.crates.params(&scope.def).iter().position(|param| param.id == *def) {
                    Some(index) => argument(scope, index),
                    None => self.named(def, args()),
                }
            }
            Head::Alias(def) => bounded(|| self.alias(def, args())),
            Head::SelfType => self.self_type(scope),
            Head::Relative(name) => {
                bounded(|| self.relative(&ty.args()[0], name, &args()[1..], scope))
            }
            Head::Qualified(def) => {
                let args = args();
                args.iter().filter(|arg| arg.args().is_empty()).try_for_each(Type::inside)?;
                let of_trait =
                    self.crates.declaring_trait(def).ok_or_else(|| format!("the type `{def}`"))?;
                let trait_ref = self.trait_ref(&of_trait, args[0].clone(), args[1].args());
                self.project(def, &[&trait_ref.args, &args[2..]].concat())
            }
            Head::Associated(def) => self.project(def, &args()),
            Head::Hidden(def) => bounded(|| self.reveal(def, args())),
            Head::Unevaluated(def) => Ok(Type::leaf(Head::Value(self.constant(def, &args())?))),
            _ if ty.args().is_empty() => Ok(ty.clone()),
            head => Ok(Type::new(head.clone(), args())),
        }
    }

    /// Parameters go by name. Only those written `impl Trait` can share one, and then by order.
    fn numbered(&self, name: &str, number: u32, scope: &Instance) -> Result<Type, String> {
        let params = self.crates.params(&scope.def).iter().enumerate();
        let name = crate::types::plain_name(name);
        let namesakes: Vec<usize> =
            params.filter(|(_, param)| *param.name == *name).map(|(index, _)| index).collect();
        if let [only] = namesakes[..] {
            return argument(scope, only);
        }
        let body = self.crates.body(&scope.def)?;
        let mut numbers = std::collections::BTreeSet::new();
        for param in &body.params {
            body.types[param.ty.0].find(&mut |ty| {
                if let Head::Numbered(other, number) = ty.head()
                    && **other == *name
                {
                    numbers.insert(*number);
                }
                None::<()>
            });
        }
        match numbers.iter().position(|&other| other == number) {
            Some(rank) if numbers.len() == namesakes.len() => argument(scope, namesakes[rank]),
            _ => Err(format!("the generic parameter `{name}`")),
        }
    }

    fn self_type(&self, scope: &Instance) -> Result<Type, String> {
        let holder = self.crates.container(&scope.def).unwrap_or(&scope.def);
        match &self.crates.item(holder)?.kind {
            ItemKind::Trait { .. } => argument(scope, 0),
            ItemKind::Impl { self_ty, .. } => bounded(|| self.try_ty(self_ty, scope)),
            _ => self.named(holder, scope.args.clone()),
        }
    }

    fn alias(&self, def: &DefId, args: Vec<Type>) -> Result<Type, String> {
        if let Some(result) = self.std_result(def, &args) {
            return result;
        }
        match self.crates.kind(def) {
            Some(ItemKind::Alias { ty: Some(ty), .. }) => {
                self.try_ty(ty, &self.with_defaults(def, args)?)
            }
            _ => Err(format!("the type alias `{def}`")),
        }
    }

    fn with_defaults(&self, def: &DefId, args: Vec<Type>) -> Result<Instance, String> {
        let mut instance = Instance { def: def.clone(), args };
        let mismatch = || format!("`{def}` with these generic arguments");
        for param in self.crates.params(def).get(instance.args.len()..).ok_or_else(mismatch)? {
            let default = param.default.as_ref().ok_or_else(mismatch)?;
            let value = bounded(|| self.try_ty(default, &instance));
            // What stops a computation says nothing of its result.
            let is_known = value.as_ref().is_ok_and(|value| value.inside().is_ok());
            instance.args.push(match is_known || !default.is_computed() {
                true => value.unwrap_or_else(|what| Type::outside(&what)),
                false => Type::outside(&format!("the default of `{}` in `{def}`", param.name)),
            });
        }
        Ok(instance)
    }

    /// The type behind an `impl Trait` result: the type that the function's body has there.
    fn reveal(&self, hidden: &DefId, args: Vec<Type>) -> Result<Type, String> {
        fn opposite<'t>(declared: &Type, actual: &'t Type, hidden: &DefId) -> Option<&'t Type> {
            if declared.head() == actual.head() {
                return declared
                    .args()
                    .iter()
                    .zip(actual.args())
                    .find_map(|(d, a)| opposite(d, a, hidden));
            }
            matches!(declared.head(), Head::Hidden(def) if def == hidden).then_some(actual)
        }
        let unknown = || "an `impl Trait` whose type is not known".to_owned();
        let function = self.crates.enclosing_item(hidden).ok_or_else(unknown)?;
        let body = self.crates.body(function)?;
        let declared = &body.types[body.result.0];
        let actual = body
            .returned()
            .find_map(|value| opposite(declared, &body.types[body[value].ty.0], hidden));
        self.try_ty(actual.ok_or_else(unknown)?, &Instance { def: function.clone(), args })
    }

    /// `subject: bound`, with the trait's default arguments filled in.
    pub fn bound(&self, subject: Type, bound: &Bound, scope: &Instance) -> TraitRef {
        self.trait_ref(&bound.of_trait, subject, &self.types(&bound.args, scope))
    }

    fn trait_ref(&self, of_trait: &DefId, subject: Type, given: &[Type]) -> TraitRef {
        let mut args = [&[subject], given].concat();
        if given.is_empty() && std_traits::defaults_to_self(of_trait) {
            args.push(args[0].clone());
        } else if let Ok(filled) = self.with_defaults(of_trait, args.clone()) {
            args = filled.args;
        }
        TraitRef { of_trait: of_trait.clone(), args }
    }

    /// The resolved types of the fields of each variant.
    pub fn fields(&self, adt: &Instance) -> Result<Vec<Vec<Type>>, String> {
        let ItemKind::Adt { variants, .. } = &self.crates.item(&adt.def)?.kind else {
            return Err(format!("the union `{}`", adt.def.name()));
        };
        Ok(variants
            .iter()
            .map(|variant| variant.fields.iter().map(|(_, ty)| self.ty(ty, adt)).collect())
            .collect())
    }
}

fn argument(scope: &Instance, index: usize) -> Result<Type, String> {
    scope.args.get(index).cloned().ok_or_else(|| format!("a generic parameter of `{}`", scope.def))
}
