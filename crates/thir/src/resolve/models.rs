//! Finds the function that stands for one without a body: a model of `std`, or an external
//! specification.
//!
//! A model has the name of what it models, and its body starts with `let _ = the::real::path;`,
//! so that rustc itself says which definition is meant. `let _ = (path, PhantomData::<T>);` also
//! gives the model's first parameter that the path leaves open.

use std::sync::Arc;

use super::traits::Holds;
use super::{Instance, Resolver, TraitRef, bounded, std_traits};
use crate::thir::{Body, ExprId, ExprKind, PatKind, Stmt};
use crate::types::{DefId, Head, Type, listed};

const EXTERNAL_PREFIX: &str = "__rustydl_extern_";

pub(super) struct Model {
    def: DefId,
    modelled: DefId,
    /// The generic arguments of `modelled`, over the parameters of `def`.
    patterns: Vec<Type>,
    /// The same as written, so that their associated types can be resolved at an instance.
    written: Vec<Type>,
    /// A parameter of `def` that the patterns leave open, and its value.
    given: Option<(Type, Type)>,
}

impl Model {
    fn is_for_every_self(&self) -> bool {
        matches!(self.patterns.first().map(Type::head), Some(Head::Variable(_)))
    }
}

/// If `stmt` says what its function models: the path, and the expression that gives a parameter.
pub fn modelled_path(body: &Body, stmt: &Stmt) -> Option<(ExprId, Option<ExprId>)> {
    let Stmt::Let { pattern, value: Some(value), .. } = stmt else { return None };
    let (mut path, given) = match &body[body.peel(*value)].kind {
        ExprKind::Tuple(pair) if pair.len() == 2 => (body.peel(pair[0]), Some(pair[1])),
        ExprKind::Call { callee, args, .. }
            if let (Head::FnItem(def), [path]) =
                (body.types[body[*callee].ty.0].head(), &args[..])
                && def.is_model()
                && def.name() == "second" =>
        {
            (body.peel(*path), None)
        }
        _ => (body.peel(*value), None),
    };
    // A cast to a function pointer is the way to name the type of an `impl Trait` parameter.
    while let ExprKind::Cast(function) = body[path].kind {
        path = body.peel(function);
    }
    let is_path = matches!(body[path].kind, ExprKind::ZeroSized | ExprKind::Const { .. });
    (is_path && matches!(pattern.kind, PatKind::Wild)).then_some((path, given))
}

impl Resolver {
    fn models_named(&self, name: &str) -> Arc<[Model]> {
        self.models.get(&name.to_owned(), || {
            let external = name.strip_prefix(EXTERNAL_PREFIX);
            let namesakes = self.crates.bodies_named(name).iter();
            let in_trait_impl = |def: &DefId| {
                self.crates
                    .container(def)
                    .is_some_and(|holder| !self.crates.impls(None).contains(holder))
            };
            let candidates =
                namesakes.filter(|def| external.is_some() || def.is_model() && !in_trait_impl(def));
            candidates
                .flat_map(|def| self.read_models(def, external.unwrap_or(name), external.is_some()))
                .collect()
        })
    }

    fn read_models(&self, def: &DefId, name: &str, external: bool) -> Vec<Model> {
        let Ok(body) = self.crates.body(def) else { return Vec::new() };
        let scope = self.at_variables(def);
        let model = |(path, given): (ExprId, Option<ExprId>)| {
            let (modelled, args) = match (&body[path].kind, body.types[body[path].ty.0].parts()) {
                (ExprKind::Const { def, args }, _) => {
                    (def, args.iter().map(|arg| body.types[arg.0].clone()).collect())
                }
                (_, (Head::FnItem(def), args)) => (def, args.to_vec()),
                _ => return None,
            };
            let patterns = self.ty(&Type::new(Head::Tuple, args.clone()), &scope).args().to_vec();
            let given = given.and_then(|phantom| {
                let open = scope.args.iter().find(|variable| {
                    !patterns.iter().any(|ty| ty.contains(|head| head == variable.head()))
                })?;
                Some((
                    open.clone(),
                    self.ty(body.types[body[phantom].ty.0].args().first()?, &scope),
                ))
            });
            (modelled.name() == name).then(|| Model {
                def: def.clone(),
                modelled: modelled.clone(),
                patterns,
                written: args,
                given,
            })
        };
        if external {
            let callee = crate::markers::specified_function(body);
            return callee.and_then(|callee| model((callee, None))).into_iter().collect();
        }
        let blocks = body.exprs.iter().filter_map(|expr| match &expr.kind {
            ExprKind::Block(block) => Some(&block.stmts),
            _ => None,
        });
        blocks.flatten().filter_map(|stmt| modelled_path(body, stmt)).filter_map(model).collect()
    }

    pub(super) fn external_specification(
        &self,
        def: &DefId,
        args: &[Type],
    ) -> Result<Option<Instance>, String> {
        let name = format!("{EXTERNAL_PREFIX}{}", def.name());
        if self.crates.bodies_named(&name).is_empty() {
            return Ok(None);
        }
        let models = self.models_named(&name);
        let fitting = models.iter().filter(|model| model.modelled == *def).filter_map(|model| {
            let instance = self.fit(model, args)?;
            (self.bounds_hold(&instance, |_| true) != Holds::No)
                .then_some((specificity(model), instance))
        });
        most_specific(fitting.collect(), def, args)
    }

    pub(super) fn model(&self, def: &DefId, args: &[Type]) -> Result<Option<Instance>, String> {
        self.best_model(def, args, |_| true)
    }

    /// The model of a method that its trait provides.
    pub(super) fn model_for_every_self(
        &self,
        def: &DefId,
        args: &[Type],
    ) -> Result<Option<Instance>, String> {
        self.best_model(def, args, Model::is_for_every_self)
    }

    fn best_model(
        &self,
        def: &DefId,
        args: &[Type],
        is_eligible: fn(&Model) -> bool,
    ) -> Result<Option<Instance>, String> {
        let models = self.models_named(def.name());
        let of_trait = self.crates.declaring_trait(def);
        let eligible = models.iter().filter(|model| model.modelled == *def && is_eligible(model));
        let fitting = eligible.filter_map(|model| {
            let instance = self.fit(model, args)?;
            let own_bounds = self
                .crates
                .predicates(&model.def)
                .filter(|(_, bound)| !bound.of_trait.is_std())
                .count();
            let applies =
                bounded(|| Ok(self.applies(model, &instance, of_trait.as_ref()))).unwrap_or(false);
            applies.then_some(((specificity(model), own_bounds), instance))
        });
        most_specific(fitting.collect(), def, args)
    }

    /// The model of the method that shows that a type of `std` implements a trait.
    pub(super) fn principal_model(&self, goal: &TraitRef) -> Result<Option<Instance>, String> {
        let method =
            format!("{}::{}", goal.of_trait.path(), std_traits::principal_method(&goal.of_trait));
        self.model(&DefId::known(&method), &goal.args)
    }

    /// Whether `principal`, the principal model of the goal, was chosen as one for every `Self`.
    pub(super) fn is_principal_for_every_self(
        &self,
        goal: &TraitRef,
        principal: &Instance,
    ) -> bool {
        self.models_named(principal.def.name()).iter().any(|model| {
            model.def == principal.def
                && model.modelled.parent_path() == goal.of_trait.path()
                && model.is_for_every_self()
                && self.fit(model, &goal.args).as_ref() == Some(principal)
        })
    }

    fn fit(&self, model: &Model, args: &[Type]) -> Option<Instance> {
        let (open, value) = model.given.clone().unzip();
        let patterns: Vec<Type> = model.patterns.iter().cloned().chain(open).collect();
        let types: Vec<Type> = args.iter().cloned().chain(value).collect();
        let instance = self.instantiate(&model.def, &patterns, &types)?;
        let agrees = |((pattern, written), arg): ((&Type, &Type), &Type)| {
            !pattern.contains(|head| matches!(head, Head::Associated(_)))
                || self.ty(written, &instance) == *arg
        };
        let fits = model.patterns.iter().zip(&model.written).zip(args).all(agrees);
        (fits && self.meets_equalities(&instance)).then_some(instance)
    }

    /// Whether each bound such as `Iterator<Item = T>` is known to name that type at this instance.
    fn meets_equalities(&self, instance: &Instance) -> bool {
        self.crates.predicates(&instance.def).all(|(subject, bound)| {
            bound.equalities.iter().all(|(name, value)| {
                let goal = self.bound(self.ty(subject, instance), bound, instance);
                let actual = bounded(|| self.type_by_name(&goal, name, &[]));
                actual.is_ok_and(|actual| actual == self.ty(value, instance))
            })
        })
    }

    /// The bounds that `std` itself states hold, because the program compiles. But a model for
    /// every `Self` must not take the place of an impl that has no model.
    fn applies(&self, model: &Model, instance: &Instance, of_trait: Option<&DefId>) -> bool {
        let own = self.bounds_hold(instance, |bound| !bound.is_std());
        let Some(of_trait) = of_trait.filter(|_| model.is_for_every_self()) else {
            return own != Holds::No;
        };
        let bounds = || self.crates.predicates(&model.def);
        if bounds().any(|(_, bound)| !bound.of_trait.is_std()) {
            return own == Holds::Yes;
        }
        match bounds().find(|(_, bound)| bound.of_trait == *of_trait) {
            // A provided method, which the unknown impl of a parameter may override.
            Some((subject, bound)) => {
                let goal = self.bound(self.ty(subject, instance), bound, instance);
                let is_principal = model.modelled.name() == std_traits::principal_method(of_trait);
                matches!(self.select(&goal), Ok(Some(_)))
                    || !is_principal && matches!(self.principal_model(&goal), Ok(Some(_)))
            }
            None => self.bounds_hold(instance, |_| true) == Holds::Yes,
        }
    }
}

fn specificity(model: &Model) -> usize {
    fn size(ty: &Type) -> usize {
        usize::from(!matches!(ty.head(), Head::Variable(_)))
            + ty.args().iter().map(size).sum::<usize>()
    }
    model.patterns.iter().map(size).sum()
}

fn most_specific<R: Ord>(
    mut fitting: Vec<(R, Instance)>,
    def: &DefId,
    args: &[Type],
) -> Result<Option<Instance>, String> {
    fitting.sort_by(|(a, _), (b, _)| b.cmp(a));
    match &fitting[..] {
        [(best, first), (next, second), ..] if best == next && first != second => Err(format!(
            "`{def}` at `{}`, for which both `{}` and `{}` stand",
            listed(args),
            first.def,
            second.def
        )),
        _ => Ok(fitting.into_iter().next().map(|(_, instance)| instance)),
    }
}
