//! Whether the impls that we have read are all that could meet a goal. Only then does "no other
//! fits" pick an impl, or "none fits" refute a bound.

use super::paths::is_foreign;
use super::std_traits::ITERATOR;
use super::traits::Holds;
use super::{Instance, Resolver, TraitRef};
use crate::items::ItemKind;
use crate::types::{DefId, Head, Type, all_match};

/// Traits that `std` implements for no struct or enum of another crate.
const WITHOUT_BLANKET_IMPL: &[&str] = &[
    "AsMut",
    "AsRef",
    "Binary",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Deref",
    "DerefMut",
    "Display",
    "DoubleEndedIterator",
    "Eq",
    "Error",
    "ExactSizeIterator",
    "Extend",
    "FromIterator",
    "FromStr",
    "FusedIterator",
    "Hash",
    "Index",
    "IndexMut",
    "Iterator",
    "LowerExp",
    "LowerHex",
    "Octal",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Product",
    "RangeBounds",
    "Sum",
    "UpperExp",
    "UpperHex",
    "Write",
];

fn is_operator(of_trait: &DefId) -> bool {
    ["core::ops::arith", "core::ops::bit"].contains(&of_trait.parent_path())
}

/// Whether it is a struct or enum that `std` does not know.
fn is_outside_std(ty: &Type) -> bool {
    matches!(ty.head(), Head::Adt(def) if !def.is_model())
}

fn is_unknown(ty: &Type) -> bool {
    matches!(ty.head(), Head::Param { .. } | Head::Associated(_))
}

fn may_unify(pattern: &Type, ty: &Type) -> bool {
    let mut pairs = pattern.args().iter().zip(ty.args());
    is_unknown(ty)
        || matches!(pattern.head(), Head::Variable(_) | Head::Associated(_) | Head::Outside(_))
        || pattern.head() == ty.head() && pairs.all(|(pattern, ty)| may_unify(pattern, ty))
}

fn referent(ty: &Type) -> &Type {
    match ty.parts() {
        (Head::Ref | Head::RefMut, [target]) => referent(target),
        _ => ty,
    }
}

impl Resolver {
    /// Whether something other than a candidate could make the goal hold. `by_model` says that the
    /// candidate is an impl of `std`.
    pub(super) fn has_hidden_rival(&self, goal: &TraitRef, by_model: bool) -> bool {
        let of_trait = &goal.of_trait;
        let is_elsewhere = match of_trait.is_std() {
            true => self.std_may_implement(goal, by_model),
            false => self.crates.item_text(of_trait).is_none(),
        };
        is_elsewhere
            || self.may_be_assumed(goal)
            || self.has_impl_for_instance(goal)
            || self.crates.impls(Some(of_trait)).len() != self.headers(of_trait).len()
            || self
                .headers(of_trait)
                .iter()
                .any(|(def, header)| self.is_undecided(def, header, goal))
    }

    /// Whether an impl outside `std` that does not fit the generic goal could fit an instance of it.
    /// The bound of an associated type can give such a goal, once an equality has fixed that type.
    fn has_impl_for_instance(&self, goal: &TraitRef) -> bool {
        let fits_instance = |(def, header): &(DefId, TraitRef)| {
            !def.is_model()
                && header.args.iter().zip(&goal.args).all(|(pattern, ty)| may_unify(pattern, ty))
                && self.candidate(def, header, goal).is_none()
        };
        goal.args.iter().any(Type::is_generic)
            && self.headers(&goal.of_trait).iter().any(fits_instance)
    }

    /// Whether a goal that no printed impl is chosen for may hold by another impl than that of `std`.
    pub(super) fn may_bypass_std(&self, goal: &TraitRef) -> bool {
        let subject = &goal.args[0];
        if !self.own_impls(goal).is_empty() {
            return true;
        }
        if !goal.args.iter().any(Type::is_generic) || is_unknown(subject) {
            return false;
        }
        // Any crate can implement a trait for a pointer to its own type.
        let is_open_pointer = matches!(subject.parts(),
            (Head::Ref | Head::RefMut | Head::Box, [target]) if is_unknown(target));
        let has_rival = self.has_impl_for_instance(goal);
        if !has_rival && !is_open_pointer && !self.is_assumed(goal) {
            return false;
        }
        match self.principal_model(goal) {
            Ok(Some(model)) => self.bounds_hold(&model, |_| true) != Holds::Yes,
            _ => has_rival,
        }
    }

    /// At `T = dyn Trait`, a method goes through the vtable, whichever impl covers `T`.
    pub(super) fn may_be_trait_object(&self, goal: &TraitRef) -> bool {
        let subject = &goal.args[0];
        is_unknown(subject) && !goal.of_trait.is_model() && self.is_sized(subject) != Holds::Yes
    }

    fn std_may_implement(&self, goal: &TraitRef, by_model: bool) -> bool {
        let (subject, name) = (&goal.args[0], goal.of_trait.name());
        let is_theirs = |ty: &Type| {
            is_outside_std(ty) || by_model && matches!(ty.head(), Head::Adt(_) | Head::Vec)
        };
        let may_hold = |of_trait: &str, args: &[Type]| {
            let goal = TraitRef { of_trait: DefId::known(of_trait), args: args.to_vec() };
            !self.candidates(&goal).is_empty() || self.has_hidden_rival(&goal, by_model)
        };
        let iterator = || TraitRef { of_trait: DefId::known(ITERATOR), args: goal.args.clone() };
        match (name, &goal.args[..]) {
            _ if is_operator(&goal.of_trait) => !goal.args.iter().map(referent).any(is_theirs),
            // An instance may be covered by a blanket impl that the generic goal does not fit.
            _ if !by_model
                && !WITHOUT_BLANKET_IMPL.contains(&name)
                && goal.args.iter().any(Type::is_generic) =>
            {
                true
            }
            // `std` converts any `T` to itself, and to containers such as `Option<T>`.
            ("From", [target, source]) if is_outside_std(target) => target == source,
            ("From", [target, source]) => {
                let wraps = target.find(&mut |part| (part == source).then_some(())).is_some();
                wraps || !is_theirs(source) && !is_theirs(target)
            }
            ("TryFrom", [target, source]) => {
                let into = self.crates.impls(Some(&DefId::known("core::convert::Into")));
                into.iter().any(|def| !def.is_model())
                    || !is_theirs(target) && !is_theirs(source)
                    || may_hold("core::convert::From", &goal.args)
            }
            ("IntoIterator", _) if !self.own_impls(&iterator()).is_empty() => true,
            ("IntoIterator", _) => match subject.parts() {
                (Head::Ref, [target]) => !is_theirs(target),
                (Head::RefMut, target) => may_hold(ITERATOR, target),
                _ => may_hold(ITERATOR, &goal.args),
            },
            _ if !WITHOUT_BLANKET_IMPL.contains(&name) => true,
            _ if by_model => !goal.args.iter().map(referent).any(is_theirs),
            _ => !is_theirs(subject),
        }
    }

    /// Whether a bound of the generic function could give the goal, perhaps through a supertrait
    /// that we do not know.
    fn may_be_assumed(&self, goal: &TraitRef) -> bool {
        let subject = &goal.args[0];
        let Some(owner) = goal.args.iter().find_map(Type::parameter_owner) else { return false };
        let scope = self.at_own_params(owner);
        let is_compound = |ty: &Type| !matches!(ty.head(), Head::Named(def) if self.crates.params(owner).iter().any(|param| param.id == *def));
        let could_be_subject = |bounded: &Type| {
            let resolved = super::bounded(|| self.try_ty(bounded, &scope));
            resolved.map_or(true, |resolved| resolved.head() == subject.head())
        };
        matches!(subject.head(), Head::Param { .. } | Head::Associated(_))
            || self.is_assumed(goal)
            || self
                .crates
                .predicates(owner)
                .any(|(bounded, _)| is_compound(bounded) && could_be_subject(bounded))
    }

    /// Whether the impl is no candidate only because a part of its header is not understood.
    fn is_undecided(&self, def: &DefId, header: &TraitRef, goal: &TraitRef) -> bool {
        let has_gap = |header: &TraitRef| header.args.iter().any(|ty| ty.inside().is_err());
        if has_gap(header) || has_gap(goal) || header.args.len() != goal.args.len() {
            return self.may_fit(def, header, goal);
        }
        let mut bindings = vec![None; self.crates.params(def).len()];
        let is_exact =
            |instance: Instance| self.header(&instance).is_ok_and(|header| !has_gap(&header));
        all_match(&header.args, &goal.args, &mut bindings)
            && !self.instantiate(def, &header.args, &goal.args).is_some_and(is_exact)
    }

    /// Whether nothing in the header of the impl sets it apart from the goal.
    fn may_fit(&self, def: &DefId, header: &TraitRef, goal: &TraitRef) -> bool {
        let Some(ItemKind::Impl { of_trait: Some(bound), self_ty, .. }) = self.crates.kind(def)
        else {
            return true;
        };
        let is_computed = bound.args.iter().chain([self_ty]).any(Type::is_computed);
        header.args.iter().zip(&goal.args).all(|(pattern, ty)| may_match(pattern, ty, is_computed))
    }

    /// The impls outside `std` that are not shown to be for other types than those of the goal.
    /// They can be for a type of `std`: `&T`, `&mut T` and `Box<T>` belong to the crate of `T`.
    pub(super) fn own_impls(&self, goal: &TraitRef) -> Vec<DefId> {
        let headers = self.headers(&goal.of_trait);
        let may_apply = |def: &&DefId| {
            let Some((_, header)) = headers.iter().find(|(other, _)| other == *def) else {
                return true;
            };
            self.is_undecided(def, header, goal) || self.candidate(def, header, goal).is_some()
        };
        let impls = self.crates.impls(Some(&goal.of_trait)).iter();
        impls.filter(|def| !def.is_model()).filter(may_apply).cloned().collect()
    }

    /// Whether the type is a pointer for which the trait may do something else than `std` does.
    pub fn is_overridden_pointer(&self, ty: &Type, of_trait: &DefId) -> bool {
        let goal = self.trait_ref(of_trait, ty.clone(), &[]);
        let may_fit_instance = || !is_unknown(referent(ty)) && self.has_impl_for_instance(&goal);
        matches!(ty.head(), Head::Ref | Head::RefMut | Head::Box)
            && (!self.own_impls(&goal).is_empty() || may_fit_instance() || self.is_assumed(&goal))
    }

    /// Whether derived code, which may reach a field through one reference or two, can meet such a
    /// pointer.
    pub fn is_overridden_in_field(&self, ty: &Type, of_trait: &DefId) -> bool {
        let borrowed = std::iter::successors(Some(ty.clone()), |ty| {
            Some(Type::new(Head::Ref, vec![ty.clone()]))
        });
        borrowed.take(3).any(|ty| self.is_overridden_pointer(&ty, of_trait))
    }
}

/// `is_computed` says that a gap in the pattern can stand for any type, whatever caused it.
fn may_match(pattern: &Type, ty: &Type, is_computed: bool) -> bool {
    match (pattern.head(), ty.head()) {
        (Head::Variable(_) | Head::Associated(_), _) | (_, Head::Outside(_)) => true,
        (Head::Outside(what), _) => is_computed || !is_foreign(what),
        (expected, actual) => {
            let mut pairs = pattern.args().iter().zip(ty.args());
            expected == actual && pairs.all(|(pattern, ty)| may_match(pattern, ty, is_computed))
        }
    }
}
