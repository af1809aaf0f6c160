//! A few instances of a generic function, at which its compiled code can be run. No proof rests on
//! them, and rustc has the last word on their bounds.

use rustydl_thir::items::Bound;
use rustydl_thir::resolve::{Holds, Instance, Resolver, is_callable};
use rustydl_thir::types::{DefId, Head, Type};

const MAX_INSTANCES: usize = 4;
const MAX_COMBINATIONS: usize = 300;
const MAX_IMPLEMENTORS: usize = 4;
/// How deep the arguments of generic implementors are chosen in turn.
const MAX_DEPTH: u32 = 2;
/// Nearly every sample implements these, and the models may not say so.
const COMMON_TRAITS: [&str; 9] =
    ["Any", "Debug", "Display", "Hash", "RefUnwindSafe", "Send", "Sync", "Unpin", "UnwindSafe"];
/// No number implements these, and the models may not say so.
const SEQUENCE_TRAITS: [&str; 5] = ["AsMut", "AsRef", "BufRead", "Read", "Write"];

pub(super) struct Sampler<'r>(pub &'r Resolver);

impl Sampler<'_> {
    /// The const parameters stay as they are, and so do those with an `Fn` bound.
    pub fn samples(&self, def: &DefId) -> Vec<Instance> {
        self.samples_for(def, def, 0)
    }

    /// What the parameter at `index` returns, if it has an `Fn` bound.
    pub fn result_of_callable(&self, instance: &Instance, index: usize) -> Option<Type> {
        let bounds = self.bounds_on(&instance.def, index);
        let bound = bounds.into_iter().find(|bound| is_callable(&bound.of_trait))?;
        Some(bound.equalities.first().map_or_else(Type::unit, |(_, ty)| self.0.ty(ty, instance)))
    }

    fn bounds_on(&self, def: &DefId, index: usize) -> Vec<&Bound> {
        let generic = self.0.at_own_params(def);
        let on_it = |subject: &Type| self.0.ty(subject, &generic) == generic.args[index];
        self.0.crates.predicates(def).filter(|it| on_it(&it.0)).map(|it| &it.1).collect()
    }

    fn samples_for(&self, def: &DefId, user: &DefId, depth: u32) -> Vec<Instance> {
        let generic = self.0.at_own_params(def);
        // Each pool holds the choices for the next few parameters.
        let mut pools: Vec<Vec<Vec<Type>>> = Vec::new();
        let mut fixed = 0;
        if let Some(of_trait) = self.0.crates.declaring_trait(def) {
            pools.push(self.implementors(&of_trait, Some(def.name()), user, depth));
            fixed = self.0.crates.params(&of_trait).len();
        }
        for index in fixed..generic.args.len() {
            let pool = self.candidates_for(&generic, index, user, depth);
            pools.push(pool.into_iter().map(|ty| vec![ty]).collect());
        }
        let is_telling = |of_trait: &DefId| {
            let is_common = of_trait.is_std() && COMMON_TRAITS.contains(&of_trait.name());
            !is_common && !is_callable(of_trait)
        };
        let mut graded = Vec::new();
        for choice in combinations(&pools.iter().map(Vec::len).collect::<Vec<_>>()) {
            let args = pools.iter().zip(&choice).flat_map(|(pool, &at)| pool[at].clone());
            let instance = Instance { def: def.clone(), args: args.collect() };
            if instance.args.len() == generic.args.len() {
                let holds = match instance == generic {
                    true => Holds::Yes,
                    false => self.0.bounds_hold(&instance, is_telling),
                };
                graded.push((holds, choice, instance));
            }
        }
        let best = graded.iter().map(|it| it.0).max().filter(|&holds| holds != Holds::No);
        let mut chosen: Vec<(Vec<usize>, Instance)> = Vec::new();
        for (_, choice, instance) in graded.into_iter().filter(|it| Some(it.0) == best) {
            let is_new = |at: usize| chosen.iter().all(|(other, _)| other[at] != choice[at]);
            if chosen.is_empty() || chosen.len() < MAX_INSTANCES && (0..choice.len()).any(is_new) {
                chosen.push((choice, instance));
            }
        }
        chosen.into_iter().map(|(_, instance)| instance).collect()
    }

    fn candidates_for(&self, generic: &Instance, at: usize, user: &DefId, depth: u32) -> Vec<Type> {
        let is_const = self.0.crates.params(&generic.def)[at].const_ty.is_some();
        let stays = is_const || self.result_of_callable(generic, at).is_some();
        match depth {
            0 if stays => return vec![generic.args[at].clone()],
            _ if is_const => return vec![Type::leaf(Head::Value(1.into()))],
            _ if stays => return Vec::new(),
            _ => {}
        }
        let [int, byte] =
            ["i32", "u8"].map(|name| Type::primitive(name).unwrap_or_else(Type::unit));
        let bounds = self.bounds_on(&generic.def, at);
        let implementors = |of_std: bool| {
            let traits =
                bounds.iter().map(|it| &it.of_trait).filter(move |it| it.is_std() == of_std);
            traits.flat_map(|it| self.implementors(it, None, user, depth)).map(|it| it[0].clone())
        };
        let mut pool: Vec<Type> = implementors(false).collect();
        pool.extend([int.clone(), Type::unit()]);
        pool.extend(implementors(true).take(MAX_IMPLEMENTORS));
        if !bounds.is_empty() {
            let of_std =
                |key, args| Some(Type::new(Head::Adt(self.0.std_type(key)?.clone()), args));
            let at_int = Instance::new(&generic.def, &vec![int.clone(); generic.args.len()]);
            let mut equalities = bounds.iter().flat_map(|bound| &bound.equalities);
            let item = equalities.find(|(name, _)| &**name == "Item");
            let mut args = bounds.iter().flat_map(|bound| &bound.args);
            let element = args.find(|ty| *ty.head() == Head::Slice).map(|slice| &slice.args()[0]);
            let item = item.map(|(_, ty)| ty).or(element);
            let item = item.map_or(byte.clone(), |ty| self.0.ty(ty, &at_int));
            let mut sequences = vec![Type::new(Head::Vec, vec![item.clone()])];
            sequences.extend(of_std("string::String", Vec::new()));
            sequences.push(Type::new(Head::Ref, vec![Type::new(Head::Slice, vec![item.clone()])]));
            sequences.extend(of_std("vec::IntoIter", vec![item]));
            let wants_sequence = |bound: &&Bound| {
                bound.of_trait.is_std() && SEQUENCE_TRAITS.contains(&bound.of_trait.name())
            };
            let at = if bounds.iter().any(wants_sequence) { 0 } else { pool.len() };
            pool.splice(at..at, sequences);
            pool.push(byte);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        pool.retain(|ty| ty.inside().is_ok() && seen.insert(ty.clone()));
        pool
    }

    /// The trait's arguments in the impls that the crate of `user` can see, and that leave the
    /// method `kept` as the trait provides it.
    fn implementors(
        &self,
        of_trait: &DefId,
        kept: Option<&str>,
        user: &DefId,
        depth: u32,
    ) -> Vec<Vec<Type>> {
        let rank =
            |def: &DefId| self.0.crates.all.iter().position(|it| it.root.root() == def.root());
        let is_usable = |of_impl: &&DefId| {
            depth < MAX_DEPTH
                && !of_impl.is_model()
                && (rank(of_impl) == rank(user) || !of_trait.is_std() && rank(of_impl) < rank(user))
                && kept.is_none_or(|name| self.0.crates.member(of_impl, name).is_none())
        };
        let header = |of_impl: &DefId| {
            let instance = self.samples_for(of_impl, user, depth + 1).into_iter().next()?;
            Some(self.0.header(&instance).ok()?.args)
        };
        let impls = self.0.crates.impls(Some(of_trait)).iter().filter(is_usable);
        impls.take(2 * MAX_IMPLEMENTORS).filter_map(header).take(MAX_IMPLEMENTORS).collect()
    }
}

/// Ways to pick one from each of pools of these sizes. Those that pick alike come first.
fn combinations(sizes: &[usize]) -> Vec<Vec<usize>> {
    if sizes.contains(&0) {
        return Vec::new();
    }
    let longest = sizes.iter().copied().max().unwrap_or(1);
    let alike = (0..longest).map(|at| sizes.iter().map(|size| at % size).collect());
    let count = sizes.iter().fold(1, |count: usize, &size| count.saturating_mul(size));
    let nth = |mut number: usize| {
        let digit = |&size: &usize| {
            let digit = number % size;
            number /= size;
            digit
        };
        sizes.iter().map(digit).collect()
    };
    alike.chain((0..count.min(MAX_COMBINATIONS)).map(nth)).collect()
}
