//! Associated types, and what the bounds of a generic function say of its parameters.

use super::std_traits::{self, FN_ONCE, INTO_ITERATOR, ITERATOR};
use super::{Instance, Resolver, Target, TraitRef, bounded};
use crate::items::{Bound, ItemKind};
use crate::types::{DefId, Head, Type};

impl Resolver {
    /// The value of the associated type `def` at the trait's arguments followed by its own.
    pub(super) fn project(&self, def: &DefId, args: &[Type]) -> Result<Type, String> {
        let stuck = Type::new(Head::Associated(def.clone()), args.to_vec());
        stuck.inside()?;
        if stuck.has_variables() {
            return Ok(stuck);
        }
        if let [iterator] = args
            && let Some(source) = iterated(iterator)
            && def.parent_path() == ITERATOR
        {
            return self.project(&DefId::known(&format!("{INTO_ITERATOR}::Item")), source);
        }
        let unknown = || format!("the type `{stuck}`");
        let of_trait = self.crates.declaring_trait(def).ok_or_else(unknown)?;
        let arity =
            if of_trait.is_std() { args.len() } else { self.crates.params(&of_trait).len() };
        let (trait_args, own_args) = args.split_at_checked(arity).ok_or_else(unknown)?;
        let goal = TraitRef { of_trait, args: trait_args.to_vec() };
        let found = bounded(|| match self.assumed_type(&goal, def.name()) {
            Some(value) => Ok(Some(value)),
            None => self.defined_type(&goal, def.name(), own_args),
        })?;
        // Without a bound, an impl that we cannot see gives it a value, of which rustc knows more.
        let is_abstract =
            || stuck.is_generic() && self.is_assumed(&goal) && !stuck.holds_callable();
        found.or_else(|| is_abstract().then(|| stuck.clone())).ok_or_else(unknown)
    }

    fn assumed_type(&self, goal: &TraitRef, name: &str) -> Option<Type> {
        self.assumptions(goal, |known, bound, scope| {
            // A trait's own type hides a namesake in its supertraits.
            let bound = bound.filter(|bound| {
                bound.of_trait == goal.of_trait
                    || self.crates.type_member(&bound.of_trait, name).is_none()
            })?;
            let (_, value) =
                bound.equalities.iter().find(|(other, _)| known == goal && **other == *name)?;
            Some(self.ty(value, scope))
        })
    }

    fn defined_type(
        &self,
        goal: &TraitRef,
        name: &str,
        own_args: &[Type],
    ) -> Result<Option<Type>, String> {
        if goal.of_trait.path() == FN_ONCE {
            return self.call_result(&goal.args);
        }
        if let Some(chosen) = self.select(goal)? {
            let member = self.crates.type_member(&chosen.def, name);
            return member
                .map(|member| self.alias(member, [&chosen.args, own_args].concat()))
                .transpose();
        }
        if !std_traits::declares_type(&goal.of_trait, name) || self.may_bypass_std(goal) {
            return Ok(None);
        }
        let Some(model) = self.principal_model(goal)? else { return Ok(None) };
        let result = self.signature(&model)?.1;
        if (goal.of_trait.name(), name) == ("IntoIterator", "Item") {
            return self.project(&DefId::known(&format!("{ITERATOR}::Item")), &[result]).map(Some);
        }
        Ok(std_traits::type_in_result(&goal.of_trait, &result))
    }

    /// What calling `args[0]` with the tuple `args[1]` returns.
    fn call_result(&self, args: &[Type]) -> Result<Option<Type>, String> {
        let [callee, arguments] = args else { return Ok(None) };
        Ok(Some(match callee.parts() {
            (Head::Ref | Head::RefMut | Head::Box, [inner]) => self.project(
                &DefId::known(&format!("{FN_ONCE}::Output")),
                &[inner.clone(), arguments.clone()],
            )?,
            (Head::Closure(def), args) => self.signature(&Instance::new(def, args))?.1,
            (Head::FnItem(def), args) => match self.constructor(def, args) {
                Some(constructed) => constructed?.0,
                None => match self.target(def, args, def)? {
                    Target::Body(instance) | Target::Abstract(instance) => {
                        self.signature(&instance)?.1
                    }
                },
            },
            _ => return Ok(None),
        }))
    }

    /// If `def` is a tuple struct or variant used as a function: its type and variant.
    pub fn constructor(&self, def: &DefId, args: &[Type]) -> Option<Result<(Type, usize), String>> {
        let path = def.path().strip_suffix("::{constructor#0}")?;
        let (parent, name) = path.rsplit_once("::")?;
        let types_at = |path: &str| -> Vec<&DefId> {
            let namesakes = self.crates.types_named(DefId::known(path).name()).iter();
            namesakes.filter(|adt| adt.path() == path).collect()
        };
        // A struct inside `fn E` has the path of a variant of `enum E`.
        let is_ambiguous = types_at(parent).len() + types_at(path).len() > 1;
        let build = |path: &str| {
            let known = DefId::known(path);
            let adt = if known.is_std() { &known } else { types_at(path).pop()? };
            let ty = self.named(adt, args.to_vec()).ok()?;
            let Head::Adt(adt) = ty.head() else { return None };
            let ItemKind::Adt { variants, .. } = self.crates.kind(adt)? else { return None };
            let variant = variants
                .iter()
                .position(|variant| *variant.name == *crate::types::plain_name(name))?;
            Some((ty, variant))
        };
        let built = build(parent).or_else(|| build(path)).filter(|_| !is_ambiguous);
        Some(built.ok_or_else(|| format!("the constructor `{name}`")))
    }

    /// The types of the parameters and of the result.
    pub fn signature(&self, instance: &Instance) -> Result<(Vec<Type>, Type), String> {
        if let (None, Some(ItemKind::Fn { inputs, output, .. })) =
            (self.crates.body_text(&instance.def), self.crates.kind(&instance.def))
        {
            return Ok((self.types(inputs, instance), self.ty(output, instance)));
        }
        let (body, scope) = (self.crates.body(&instance.def)?, self.scope_of(instance));
        let params = body.params.iter().map(|param| self.ty(&body.types[param.ty.0], &scope));
        Ok((params.collect(), self.ty(&body.types[body.result.0], &scope)))
    }

    /// `subject::name`, where a bound in scope tells the trait.
    pub(super) fn relative(
        &self,
        subject: &Type,
        name: &str,
        own_args: &[Type],
        scope: &Instance,
    ) -> Result<Type, String> {
        let resolved = self.try_ty(subject, scope)?;
        let holder = self.crates.container(&scope.def).unwrap_or(&scope.def);
        let own_trait =
            self.own_trait(holder, &scope.args).filter(|_| *subject.head() == Head::SelfType);
        let bounds = self.crates.predicates(&scope.def).filter(|(bounded, bound)| {
            bounded == subject && self.inherits_type(&bound.of_trait, name)
        });
        let goal = own_trait
            .filter(|own| self.inherits_type(&own.of_trait, name))
            .or_else(|| bounds.map(|(_, bound)| self.bound(resolved.clone(), bound, scope)).next());
        self.type_by_name(
            &goal.ok_or_else(|| format!("the type `{resolved}::{name}`"))?,
            name,
            own_args,
        )
    }

    /// The trait that `holder` is, or implements.
    fn own_trait(&self, holder: &DefId, args: &[Type]) -> Option<TraitRef> {
        let args = args.get(..self.crates.params(holder).len())?;
        match self.crates.kind(holder)? {
            ItemKind::Trait { .. } => {
                Some(TraitRef { of_trait: holder.clone(), args: args.to_vec() })
            }
            _ => self.header(&Instance::new(holder, args)).ok(),
        }
    }

    fn declared_type(&self, of_trait: &DefId, name: &str) -> Option<DefId> {
        let in_std = std_traits::declares_type(of_trait, name)
            .then(|| DefId::known(&format!("{}::{name}", of_trait.path())));
        in_std.or_else(|| self.crates.type_member(of_trait, name).cloned())
    }

    fn inherits_type(&self, of_trait: &DefId, name: &str) -> bool {
        let inherits = |of_trait: &DefId| self.inherits_type(of_trait, name);
        self.declared_type(of_trait, name).is_some()
            || std_traits::supertraits(of_trait)
                .iter()
                .any(|(path, _)| inherits(&DefId::known(path)))
            || self.written_supertraits(of_trait).any(|bound| inherits(&bound.of_trait))
    }

    fn written_supertraits(&self, of_trait: &DefId) -> impl Iterator<Item = &Bound> + use<'_> {
        let listed = match self.crates.kind(of_trait) {
            Some(ItemKind::Trait { supertraits }) => &supertraits[..],
            _ => &[],
        };
        let on_self = self
            .crates
            .predicates(of_trait)
            .filter(|(subject, _)| *subject.head() == Head::SelfType);
        listed.iter().chain(on_self.map(|(_, bound)| bound))
    }

    /// The associated type `name` of the trait or of one of its supertraits.
    pub(super) fn type_by_name(
        &self,
        goal: &TraitRef,
        name: &str,
        own_args: &[Type],
    ) -> Result<Type, String> {
        if let Some(def) = self.declared_type(&goal.of_trait, name) {
            return self.project(&def, &[&goal.args, own_args].concat());
        }
        let supertraits = self.supertraits(goal, |of_trait| self.inherits_type(of_trait, name));
        let (supertrait, _) =
            supertraits.first().ok_or_else(|| format!("the type `{}::{name}`", goal.args[0]))?;
        self.type_by_name(supertrait, name, own_args)
    }

    fn supertraits(
        &self,
        goal: &TraitRef,
        wanted: impl Fn(&DefId) -> bool,
    ) -> Vec<(TraitRef, Option<&Bound>)> {
        let (subject, scope) = (&goal.args[0], Instance::new(&goal.of_trait, &goal.args));
        let in_std = std_traits::supertraits(&goal.of_trait).iter().map(|(path, same_args)| {
            let given = if *same_args { &goal.args[1..] } else { &[] };
            (self.trait_ref(&DefId::known(path), subject.clone(), given), None)
        });
        let written =
            self.written_supertraits(&goal.of_trait).filter(|bound| wanted(&bound.of_trait));
        let written =
            written.map(|bound| (self.bound(subject.clone(), bound, &scope), Some(bound)));
        in_std.filter(|(supertrait, _)| wanted(&supertrait.of_trait)).chain(written).collect()
    }

    fn implies(&self, of_trait: &DefId, wanted: &DefId) -> bool {
        of_trait == wanted
            || std_traits::supertraits(of_trait)
                .iter()
                .any(|(path, _)| self.implies(&DefId::known(path), wanted))
            || self.written_supertraits(of_trait).any(|bound| self.implies(&bound.of_trait, wanted))
    }

    /// The first answer of `visit` on the assumed bounds with the subject and trait of `goal`.
    /// It also gets the written bound that implies each, and the scope of that.
    pub(super) fn assumptions<T>(
        &self,
        goal: &TraitRef,
        visit: impl Fn(&TraitRef, Option<&Bound>, &Instance) -> Option<T>,
    ) -> Option<T> {
        let subject = goal.args.first()?;
        let owner = goal.args.iter().find_map(Type::parameter_owner)?;
        let scope = self.at_own_params(owner);
        let relevant = |bound: &Bound| self.implies(&bound.of_trait, &goal.of_trait);
        let search = |bound: &Bound, scope: &Instance| {
            self.search_supertraits(
                &self.bound(subject.clone(), bound, scope),
                Some(bound),
                scope,
                &goal.of_trait,
                &visit,
            )
        };
        // Resolving the subject of `T::Item: Trait` asks for the bounds of `T`, and must not recur.
        let is_param = matches!(subject.head(), Head::Param { .. });
        let could_be_subject =
            |ty: &Type| !is_param || matches!(ty.head(), Head::Named(_) | Head::SelfType);
        for (bounded_ty, bound) in self.crates.predicates(owner) {
            if relevant(bound)
                && could_be_subject(bounded_ty)
                && self.ty(bounded_ty, &scope) == *subject
                && let Some(answer) = search(bound, &scope)
            {
                return Some(answer);
            }
        }
        if iterated(subject).is_some() && goal.of_trait.path() == ITERATOR {
            let known = TraitRef { of_trait: goal.of_trait.clone(), args: vec![subject.clone()] };
            return visit(&known, None, &scope);
        }
        if let Head::Associated(def) = subject.head()
            && let Some(ItemKind::Alias { bounds, .. }) = self.crates.kind(def)
        {
            let declaration = Instance::new(def, subject.args());
            return bounds
                .iter()
                .filter(|bound| relevant(bound))
                .find_map(|bound| search(bound, &declaration));
        }
        let own = self
            .own_trait(&self.crates.declaring_trait(owner)?, &scope.args)
            .filter(|own| own.args[0] == *subject)?;
        self.search_supertraits(&own, None, &scope, &goal.of_trait, &visit)
    }

    fn search_supertraits<T>(
        &self,
        known: &TraitRef,
        bound: Option<&Bound>,
        scope: &Instance,
        wanted: &DefId,
        visit: &impl Fn(&TraitRef, Option<&Bound>, &Instance) -> Option<T>,
    ) -> Option<T> {
        if known.of_trait == *wanted {
            return visit(known, bound, scope);
        }
        let inner = Instance::new(&known.of_trait, &known.args);
        self.supertraits(known, |of_trait| self.implies(of_trait, wanted)).iter().find_map(
            |(supertrait, written)| {
                let inherited = self.search_supertraits(supertrait, bound, scope, wanted, visit);
                inherited.or_else(|| {
                    self.search_supertraits(supertrait, Some((*written)?), &inner, wanted, visit)
                })
            },
        )
    }
}

/// `[I]`, if the type is `I::IntoIter`, which `std` declares to be an iterator over `I::Item`.
fn iterated(ty: &Type) -> Option<&[Type]> {
    let (Head::Associated(def), source) = ty.parts() else { return None };
    (def.parent_path() == INTO_ITERATOR && def.name() == "IntoIter").then_some(source)
}
