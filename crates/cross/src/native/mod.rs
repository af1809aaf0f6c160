//! What it takes to call a function's compiled code: its instances, how Rust code names it and its
//! types, where such code can stand, and whether running it is harmless. No proof rests on this.

mod effects;
mod external;
mod samples;
mod sites;
mod spelling;

use num_bigint::BigInt;
use rustydl_logic::{Contract, Function, FunctionKind};
use rustydl_lower::driver::{Dump, Invocation, Role};
use rustydl_lower::{Entry, Program};
use rustydl_thir::items::ItemKind;
use rustydl_thir::resolve::{Instance, Resolver};
use rustydl_thir::thir::{ExprKind, Literal, PatKind};
use rustydl_thir::types::DefId;

use effects::Effects;
use samples::Sampler;
pub use sites::{Site, identifier};
pub use spelling::{Call, DataType, Support, crate_alias};

/// The name under which added code finds the crate that supports it. That crate has `std`, and a
/// type `Closure<R>` for `Fn` bounds.
pub const RUNTIME: &str = "__rustydl_harness";

/// A program, as code that is added to it sees it.
pub struct Native<'p> {
    program: &'p Program,
    resolver: &'p Resolver,
    effects: Effects<'p>,
}

/// An instance that can be compiled, once its const generics have values.
pub struct Specimen {
    pub function: Function,
    /// What it is verified against, or trusted to meet.
    pub cases: Vec<Contract>,
    /// The numbers in its body, even if that cannot be lowered.
    pub literals: Vec<BigInt>,
    instance: Instance,
}

impl<'p> Native<'p> {
    pub fn new(program: &'p Program) -> Native<'p> {
        let resolver = program.resolver();
        Native { program, resolver, effects: Effects::new(&resolver.crates) }
    }

    /// How the user's crate was compiled.
    pub fn invocation(&self) -> &'p Invocation {
        self.program.invocation()
    }

    /// The user's crate is the last. Each comes with its root file, and a [`Site`] names it by its
    /// position.
    pub fn crates(&self) -> Vec<(&'p Dump, Option<String>)> {
        let crates = &self.resolver.crates;
        crates.all.iter().map(|krate| (&krate.dump, sites::file_of(crates, &krate.root))).collect()
    }

    /// The `#[trusted]` functions and external specifications of all crates but ours.
    pub fn assumed(&self) -> Vec<Entry> {
        let crates = &self.resolver.crates;
        let written =
            crates.all.iter().filter(|it| matches!(it.dump.role, Role::User | Role::Dependency));
        let is_assumed = |def: &&DefId| {
            let has_marker = |text: &str| {
                text.contains("\"rustydl::trusted\"") || text.contains("\"rustydl::extern_spec\"")
            };
            crates.body_text(def).is_some_and(has_marker)
                && matches!(crates.kind(def), Some(ItemKind::Fn { .. }))
        };
        let defs = written.flat_map(|krate| &krate.bodies).filter(is_assumed);
        defs.map(|def| self.program.entry(def)).collect()
    }

    /// Whether it is an external specification in the user's own crate.
    pub fn is_own_specification(&self, entry: &Entry) -> bool {
        entry.def().root() == self.resolver.crates.user().root.root()
            && external::specified_name(entry.def()).is_some()
    }

    /// At least one instance that is safe to run, or why there is none.
    pub fn specimens(&self, entry: &Entry) -> Result<Vec<Specimen>, String> {
        let (crates, def) = (&self.resolver.crates, entry.def());
        if let Some(ItemKind::Fn { is_unsafe: true, .. }) = crates.kind(def) {
            return Err("it is an `unsafe fn`".into());
        }
        let of_impl = crates.container(def).and_then(|holder| crates.kind(holder));
        if let Some(ItemKind::Impl { of_trait: Some(bound), .. }) = of_impl
            && bound.of_trait.path() == "core::ops::drop::Drop"
        {
            return Err("no code can call a destructor".into());
        }
        let is_ghost = |text: &str| {
            ["logic", "lemma"].iter().any(|kind| text.contains(&format!("\"rustydl::{kind}\"")))
        };
        if crates.body_text(def).is_some_and(is_ghost) {
            return Err(ONLY_FOR_PROOFS.into());
        }
        self.effects.check(&Instance::new(def, &[]))?;
        let attempts = Sampler(self.resolver).samples(def).into_iter().map(|it| self.specimen(it));
        let (found, failed): (Vec<_>, Vec<_>) = attempts.partition(Result::is_ok);
        if found.is_empty() {
            let reason = failed.into_iter().find_map(Result::err);
            return Err(reason.unwrap_or_else(|| "no type at hand meets its bounds".into()));
        }
        found.into_iter().collect()
    }

    fn specimen(&self, instance: Instance) -> Result<Specimen, String> {
        if !instance.args.is_empty() {
            self.effects.check(&instance)?;
        }
        let unsupported = |it: rustydl_logic::Unsupported| format!("it needs {}", it.construct);
        let function = self.program.function_at(&instance).map_err(unsupported)?;
        if function.kind == FunctionKind::Logic {
            return Err(ONLY_FOR_PROOFS.into());
        }
        let cases = self.program.cases_at(&instance);
        let literals = self.literals(&instance.def);
        Ok(Specimen { function, cases: cases.map_err(unsupported)?, literals, instance })
    }

    fn literals(&self, def: &DefId) -> Vec<BigInt> {
        let Ok(body) = self.resolver.crates.body(def) else { return Vec::new() };
        let mut numbers = Vec::new();
        for expr in &body.exprs {
            match &expr.kind {
                ExprKind::Literal(Literal::Number { magnitude, negative }) => {
                    let magnitude = BigInt::from(*magnitude);
                    numbers.push(if *negative { -magnitude } else { magnitude });
                }
                ExprKind::Const { def, args } if args.is_empty() => {
                    numbers.extend(self.resolver.constant(def, &[]));
                }
                ExprKind::Match { arms, .. } => {
                    let scalars = arms.iter().filter_map(|arm| match arm.pattern.kind {
                        PatKind::Scalar(bits) => Some(BigInt::from(bits)),
                        _ => None,
                    });
                    numbers.extend(scalars);
                }
                _ => {}
            }
        }
        numbers.sort();
        numbers.dedup();
        numbers
    }

    /// `constants` are the values of the specimen's const generics, in Rust syntax. `with_types`
    /// asks for the types of the parameters even if the callee fixes them.
    pub fn call(
        &self,
        specimen: &Specimen,
        constants: &[String],
        with_types: bool,
    ) -> Result<Call, String> {
        spelling::call(self.program, &specimen.instance, constants, with_types)
    }
}

const ONLY_FOR_PROOFS: &str = "it exists only in proofs";
