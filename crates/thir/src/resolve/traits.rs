//! Picks the impl, and so the code, behind a call.
//!
//! The program compiles, so by coherence an impl that surely applies is the one that rustc picks.

use std::sync::Arc;

use super::std_traits::{self, ITERATOR};
use super::{Instance, Resolver, bounded};
use crate::items::{Bound, ItemKind};
use crate::types::{DefId, Head, Type, all_match, listed};

/// A trait with its arguments, `Self` first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TraitRef {
    pub of_trait: DefId,
    pub args: Vec<Type>,
}

/// What a function or constant stands for at given arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Body(Instance),
    /// A member of a trait whose impl depends on a generic parameter.
    Abstract(Instance),
}

impl Target {
    pub fn instance(&self) -> &Instance {
        let (Target::Body(instance) | Target::Abstract(instance)) = self;
        instance
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    No,
    Unknown,
    Yes,
}

impl Resolver {
    /// Resolves a use of `def` in the body of `user`.
    pub fn target(&self, def: &DefId, args: &[Type], user: &DefId) -> Result<Target, String> {
        args.iter().try_for_each(Type::inside)?;
        if !user.is_model()
            && let Some(specification) = self.external_specification(def, args)?
            && self.is_specified_at(&specification)
        {
            return Ok(Target::Body(specification));
        }
        let Some(of_trait) = self.crates.declaring_trait(def) else {
            return match self.crates.body_text(def) {
                Some(_) => Ok(Target::Body(Instance::new(def, args))),
                None => self.model(def, args)?.map(Target::Body).ok_or_else(|| unknown(def, args)),
            };
        };
        let arity = self.arity(&of_trait, def.name(), args.len()).min(args.len());
        let (trait_args, own_args) = args.split_at(arity);
        let goal = TraitRef { of_trait, args: trait_args.to_vec() };
        // A trait with a constant has no objects.
        let chosen = match self.crates.kind(def) {
            Some(ItemKind::Const) => self.select_written(&goal)?,
            _ => self.select(&goal)?,
        };
        if let Some(chosen) = &chosen {
            if user.is_model() {
                self.check_plain_iterator(&goal, &chosen.def)?;
            }
            if let Some(member) = self.crates.member(&chosen.def, def.name()) {
                self.crates.item(member)?;
                return Ok(Target::Body(Instance::new(member, &[&chosen.args, own_args].concat())));
            }
            if self.crates.body_text(def).is_some() {
                return Ok(Target::Body(Instance::new(def, args)));
            }
        }
        // A model of one impl of `std` must not take the place of an impl from elsewhere.
        let model = match chosen {
            Some(chosen) if !chosen.def.is_model() => self.model_for_every_self(def, args)?,
            None if self.may_bypass_std(&goal) => None,
            _ => self.model(def, args)?,
        };
        match model {
            Some(model) => Ok(Target::Body(model)),
            None if self.is_assumed(&goal) => Ok(Target::Abstract(Instance::new(def, args))),
            None => Err(unknown(def, args)),
        }
    }

    /// The models of `std` drive an iterator by `next` alone, and `std` itself does not.
    fn check_plain_iterator(&self, goal: &TraitRef, chosen: &DefId) -> Result<(), String> {
        let plain =
            |member: &&DefId| matches!(member.name(), "Item" | "next" | "next_back" | "size_hint");
        let is_iterator =
            goal.of_trait.path() == ITERATOR || goal.of_trait.name() == "DoubleEndedIterator";
        match self.crates.members(chosen).iter().find(|member| !plain(member)) {
            Some(member) if is_iterator && goal.of_trait.is_std() && !chosen.is_model() => {
                Err(format!(
                    "a method of `std` on `{}`, which overrides `{}`",
                    goal.args[0],
                    member.name()
                ))
            }
            _ => Ok(()),
        }
    }

    /// How many of the `total` arguments of a member are those of its trait, with `Self`.
    fn arity(&self, of_trait: &DefId, member: &str, total: usize) -> usize {
        if self.crates.item_text(of_trait).is_some() {
            return self.crates.params(of_trait).len();
        }
        let mut impls = self.crates.impls(Some(of_trait)).iter();
        let arity = if of_trait.is_std() {
            self.headers(of_trait).first().map(|(_, header)| header.args.len())
        } else {
            // A header may leave out default arguments that we do not know. Then it fits no call.
            let own = impls.find_map(|def| self.crates.item(self.crates.member(def, member)?).ok());
            own.and_then(|member| total.checked_sub(member.generics.params.len()))
        };
        arity.unwrap_or(total).max(1)
    }

    /// The trait that an impl implements, and for what.
    pub fn header(&self, of_impl: &Instance) -> Result<TraitRef, String> {
        match &self.crates.item(&of_impl.def)?.kind {
            ItemKind::Impl { of_trait: Some(bound), self_ty, .. } => {
                Ok(self.bound(self.ty(self_ty, of_impl), bound, of_impl))
            }
            _ => Err(format!("`{}` as an impl of a trait", of_impl.def)),
        }
    }

    /// The header of each readable impl of a trait, over variables for the impl's parameters.
    pub fn headers(&self, of_trait: &DefId) -> Arc<[(DefId, TraitRef)]> {
        self.headers.get(of_trait, || {
            let header =
                |def: &DefId| Some((def.clone(), self.header(&self.at_variables(def)).ok()?));
            self.crates.impls(Some(of_trait)).iter().filter_map(header).collect()
        })
    }

    /// The method of a trait that the member of an impl implements, at the same types.
    pub fn implemented(&self, member: &Instance) -> Option<Instance> {
        let of_impl = self.crates.container(&member.def)?;
        let (impl_args, own_args) =
            member.args.split_at_checked(self.crates.params(of_impl).len())?;
        let TraitRef { of_trait, args } = self.header(&Instance::new(of_impl, impl_args)).ok()?;
        let def = match self.crates.member(&of_trait, member.def.name()) {
            Some(declared) => declared.clone(),
            None => DefId::known(&format!("{}::{}", of_trait.path(), member.def.name())),
        };
        Some(Instance { def, args: [&args, own_args].concat() })
    }

    /// The printed impl for `goal`, which is known to hold.
    pub fn select(&self, goal: &TraitRef) -> Result<Option<Instance>, String> {
        match self.select_written(goal)? {
            Some(chosen) if !chosen.def.is_model() && self.may_be_trait_object(goal) => Err(
                format!("`{}` at `{}`, which may be a trait object", goal.of_trait, goal.args[0]),
            ),
            chosen => Ok(chosen),
        }
    }

    /// The same, leaving aside the impl that the compiler makes for a trait object.
    fn select_written(&self, goal: &TraitRef) -> Result<Option<Instance>, String> {
        self.selections.get(goal, || {
            let mut candidates = bounded(|| Ok(self.candidates(goal)))?;
            if candidates.iter().any(|(_, holds)| *holds == Holds::Yes) {
                // A model can ask for less than `std` does, so it settles no contest.
                let is_contested = candidates.len() > 1;
                let rests_on_models = |sure: &Instance| {
                    self.crates.predicates(&sure.def).any(|(_, bound)| {
                        bound.of_trait.is_std() && bound.of_trait.parent_path() != "core::marker"
                    })
                };
                candidates.retain(|(_, holds)| *holds == Holds::Yes);
                return Ok(candidates
                    .pop()
                    .filter(|_| candidates.is_empty())
                    .filter(|(sure, _)| {
                        !is_contested || sure.def.is_model() || !rests_on_models(sure)
                    })
                    .map(|(sure, _)| sure));
            }
            // Where bounds cannot be decided, the only impl that fits must be the one, unless an
            // impl that we cannot see could fit too.
            let only = candidates.pop().filter(|_| candidates.is_empty()).map(|(only, _)| only);
            // That a bound of `std` fails is known too weakly to rule out a rival.
            let fits = |(def, header): &&(DefId, TraitRef)| {
                self.instantiate(def, &header.args, &goal.args).is_some_and(|instance| {
                    self.bounds_hold(&instance, |bound| !bound.is_std()) != Holds::No
                })
            };
            let is_alone = || self.headers(&goal.of_trait).iter().filter(fits).count() == 1;
            Ok(only.filter(|only| is_alone() && !self.has_hidden_rival(goal, only.def.is_model())))
        })
    }

    pub(super) fn candidates(&self, goal: &TraitRef) -> Vec<(Instance, Holds)> {
        let headers = self.headers(&goal.of_trait);
        headers.iter().filter_map(|(def, header)| self.candidate(def, header, goal)).collect()
    }

    pub(super) fn candidate(
        &self,
        def: &DefId,
        pattern: &TraitRef,
        goal: &TraitRef,
    ) -> Option<(Instance, Holds)> {
        let instance = self.instantiate(def, &pattern.args, &goal.args)?;
        let is_exact =
            !pattern.args.iter().any(|ty| ty.contains(|head| matches!(head, Head::Associated(_))));
        (is_exact || self.header(&instance).ok()? == *goal).then_some(())?;
        let holds = self.bounds_hold(&instance, |_| true);
        (holds != Holds::No).then_some((instance, holds))
    }

    /// The instance of `def` at which `patterns` are `types`. A parameter that they leave open
    /// must follow from a bound such as `F: Fn() -> T`.
    pub(super) fn instantiate(
        &self,
        def: &DefId,
        patterns: &[Type],
        types: &[Type],
    ) -> Option<Instance> {
        let mut bindings = vec![None; self.crates.params(def).len()];
        all_match(patterns, types, &mut bindings).then_some(())?;
        loop {
            let open = bindings.iter().filter(|binding| binding.is_none()).count();
            let known = bindings.iter().enumerate();
            let args = known
                .map(|(index, ty)| ty.clone().unwrap_or_else(|| Type::leaf(Head::Variable(index))));
            let instance = Instance { def: def.clone(), args: args.collect() };
            if open == 0 {
                return Some(instance);
            }
            for (subject, bound) in self.crates.predicates(def) {
                for (name, value) in &bound.equalities {
                    let goal = self.bound(self.ty(subject, &instance), bound, &instance);
                    if !goal.args.iter().any(Type::has_variables)
                        && let Ok(actual) = self.type_by_name(&goal, name, &[])
                    {
                        self.ty(value, &instance).matches(&actual, &mut bindings);
                    }
                }
            }
            (bindings.iter().filter(|binding| binding.is_none()).count() < open).then_some(())?;
        }
    }

    /// Whether those bounds of an impl or model hold whose trait passes `relevant`.
    pub fn bounds_hold(&self, instance: &Instance, relevant: impl Fn(&DefId) -> bool) -> Holds {
        let params = self.crates.params(&instance.def).iter().zip(&instance.args);
        let sizes = params.filter(|(param, _)| param.sized).map(|(_, arg)| self.is_sized(arg));
        let mut holds = sizes.min().unwrap_or(Holds::Yes);
        for (subject, bound) in
            self.crates.predicates(&instance.def).filter(|(_, bound)| relevant(&bound.of_trait))
        {
            if holds == Holds::No {
                break;
            }
            let goal = self.bound(self.ty(subject, instance), bound, instance);
            holds = holds.min(self.holds(&goal));
            let agrees = |(name, value): &(_, Type)| {
                self.type_by_name(&goal, std::ops::Deref::deref(name), &[])
                    .is_ok_and(|actual| actual == self.ty(value, instance))
            };
            if holds == Holds::Yes && (bound.says_more || !bound.equalities.iter().all(agrees)) {
                holds = Holds::Unknown;
            }
        }
        holds
    }

    /// Whether an external specification is for this instance. A bound of `std` may be one that
    /// the specified function has too, so that it holds although no model shows it.
    fn is_specified_at(&self, specification: &Instance) -> bool {
        let is_met = |(subject, bound): &(Type, Bound)| {
            let goal = self.bound(self.ty(subject, specification), bound, specification);
            let is_decidable = !bound.of_trait.is_std()
                || bound.of_trait.name() == "Copy"
                || matches!(goal.args[0].head(), Head::Param { .. });
            !bound.says_more
                && self.holds(&goal) >= if is_decidable { Holds::Yes } else { Holds::Unknown }
        };
        self.crates.predicates(&specification.def).all(is_met)
    }

    pub fn surely_holds(&self, goal: &TraitRef) -> bool {
        self.holds(goal) == Holds::Yes
    }

    pub(super) fn holds(&self, goal: &TraitRef) -> Holds {
        if goal.args.iter().any(|arg| arg.inside().is_err()) {
            return Holds::Unknown;
        }
        if self.is_assumed(goal) {
            return Holds::Yes;
        }
        if let Some(answer) = self.built_in(goal) {
            return answer;
        }
        let Ok(candidates) = bounded(|| Ok(self.candidates(goal))) else { return Holds::Unknown };
        match candidates.iter().map(|(_, holds)| *holds).max() {
            Some(holds) => holds,
            None if self.is_refuted(goal) => Holds::No,
            None if goal.of_trait.is_std() => match bounded(|| self.principal_model(goal)) {
                // The bounds of a model for every `Self` have been checked, and include the goal.
                Ok(Some(model)) if self.is_principal_for_every_self(goal, &model) => Holds::Yes,
                Ok(Some(model)) => {
                    let holds = bounded(|| Ok(self.bounds_hold(&model, |_| true)));
                    // A model may ask for more than `std` does, so it refutes nothing.
                    holds.unwrap_or(Holds::Unknown).max(Holds::Unknown)
                }
                _ => Holds::Unknown,
            },
            // A model that asks for more than a parameter promises is not the one to use.
            None if goal.of_trait.is_model() || goal.of_trait.root() == crate::types::CONTRACTS => {
                Holds::No
            }
            None => Holds::Unknown,
        }
    }

    /// Whether a goal without candidates is false. A generic one may yet hold of some instance.
    fn is_refuted(&self, goal: &TraitRef) -> bool {
        !goal.of_trait.is_model()
            && !goal.args.iter().any(|arg| arg.is_generic() || arg.has_variables())
            && bounded(|| Ok(!self.has_hidden_rival(goal, false))).unwrap_or(false)
    }

    fn built_in(&self, goal: &TraitRef) -> Option<Holds> {
        if let Some(answer) = self.intrinsic_trait(goal) {
            return Some(if answer { Holds::Yes } else { Holds::No });
        }
        let subject = &goal.args[0];
        let all = |parts: &[Type]| {
            let holds = |part: &Type| {
                self.holds(&TraitRef { of_trait: goal.of_trait.clone(), args: vec![part.clone()] })
            };
            parts.iter().map(holds).min().unwrap_or(Holds::Yes)
        };
        Some(match (goal.of_trait.path(), subject.head()) {
            ("core::marker::Sized", _) => self.is_sized(subject),
            (
                "core::marker::Copy" | "core::cmp::Eq",
                Head::Bool | Head::Char | Head::Int(_) | Head::Never,
            ) => Holds::Yes,
            ("core::marker::Copy" | "core::cmp::Eq", Head::Tuple) => all(subject.args()),
            ("core::marker::Copy" | "core::cmp::Eq", Head::Array) => all(&subject.args()[..1]),
            ("core::marker::Copy", Head::Ref | Head::FnItem(_) | Head::Float(_)) => Holds::Yes,
            ("core::marker::Copy", Head::RefMut | Head::Vec | Head::Box) => Holds::No,
            // No other impl can fit a closure, so which of the three it has does not matter.
            (_, Head::Closure(_) | Head::FnItem(_)) if std_traits::is_callable(&goal.of_trait) => {
                Holds::Yes
            }
            ("core::ops::function::Fn", Head::RefMut) => Holds::No,
            (_, head @ (Head::Ref | Head::RefMut)) if std_traits::is_callable(&goal.of_trait) => {
                let needed = if *head == Head::Ref { "Fn" } else { "FnMut" };
                let of_trait = DefId::known(&format!("core::ops::function::{needed}"));
                self.holds(&TraitRef { of_trait, args: [subject.args(), &goal.args[1..]].concat() })
            }
            _ => return None,
        })
    }

    /// Whether `goal` is among the bounds of the generic function whose parameters it mentions.
    pub(super) fn is_assumed(&self, goal: &TraitRef) -> bool {
        // The arguments of a method may follow those of a trait of `std`.
        let covers = |known: &TraitRef| {
            known.of_trait == goal.of_trait && goal.args.starts_with(&known.args)
        };
        self.assumptions(goal, |known, _, _| covers(known).then_some(())).is_some()
    }
}

fn unknown(def: &DefId, args: &[Type]) -> String {
    let at = if args.is_empty() { String::new() } else { format!(" at `{}`", listed(args)) };
    format!("`{def}`{at}, which has no body, model or specification")
}
