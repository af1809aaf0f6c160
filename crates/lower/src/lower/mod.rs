//! Lowers typed bodies to programs of the logic, one instance of a function at a time.

mod calls;
mod closures;
mod constants;
mod control;
mod expressions;
mod formatting;
mod functions;
mod intrinsics;
mod literals;
mod mentions;
mod names;
mod patterns;
mod places;
mod pure;
mod reached;
mod readings;
mod sizes;
mod spans;
mod types;
mod unknown_impls;

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{Function, Name, Rust, Source, Span, Term, Ty, Unsupported, Var};

use crate::crates::Crates;
use crate::resolve::{Instance, Memo, Resolver, Target};
use crate::thir::{Body, Local, Scope, TypeId};
use crate::types::{DefId, Type};

pub(crate) use intrinsics::specifying;
pub(crate) use mentions::Mentions;
pub use mentions::Section;
pub(crate) use places::{temporary, writes};
pub(crate) use readings::{Code, proving};
pub use sizes::ITEM_PROVISO;

pub(crate) type Lowered<T> = Result<T, Unsupported>;

/// What all functions of one compilation share.
pub(crate) struct Lowerer {
    pub resolver: Resolver,
    types: Memo<Type, Ty>,
    sizes: Memo<Type, sizes::Size>,
    obstacles: Memo<Type, Option<String>>,
    pub functions: Memo<Target, Lowered<Function>>,
    /// What each of them, and each function to verify, is made from.
    pub instances: Memo<Function, Option<Instance>>,
    pub made: Memo<Function, bool>,
    pub has_delicate_member: Memo<(), bool>,
    pub mentions: Mentions,
    readings: readings::Readings,
    pub sources: Memo<(DefId, Arc<str>), Option<Source>>,
    pub spec: crate::spec::Tables,
    /// The functions of which all that a caller can need has been lowered.
    pub supported: Mutex<FxHashSet<Function>>,
    pub(crate) trusts_impls: bool,
    /// For each crate, the names of its functions.
    names: Vec<OnceLock<FxHashMap<DefId, Name>>>,
    namesakes: Memo<DefId, usize>,
    trait_names: Memo<DefId, String>,
}

impl Lowerer {
    pub fn new(crates: Crates, trusts_impls: bool) -> Arc<Lowerer> {
        Arc::new(Lowerer {
            supported: Mutex::default(),
            trusts_impls,
            names: crates.all.iter().map(|_| OnceLock::new()).collect(),
            namesakes: Memo::default(),
            trait_names: Memo::default(),
            resolver: Resolver::new(crates),
            types: Memo::default(),
            sizes: Memo::default(),
            obstacles: Memo::default(),
            functions: Memo::default(),
            instances: Memo::default(),
            made: Memo::default(),
            has_delicate_member: Memo::default(),
            mentions: Mentions::default(),
            readings: Default::default(),
            sources: Memo::default(),
            spec: Default::default(),
        })
    }

    pub fn crates(&self) -> &Crates {
        &self.resolver.crates
    }
}

/// The lowering of one body.
pub(crate) struct Lowering<'l> {
    pub lowerer: &'l Arc<Lowerer>,
    pub body: &'l Body,
    /// Whose body it is.
    pub def: DefId,
    /// The item whose generic parameters the body sees, and their values.
    pub scope: Instance,
    pub params: Vec<Var>,
    pub result: Var,
    /// The statements that take apart those parameters that are patterns.
    pub prologue: Vec<Term>,
    pub variables: FxHashMap<Local, Var>,
    uses_of_name: FxHashMap<Name, u32>,
    /// The loops and labelled blocks around the current expression, with their tags.
    pub targets: Vec<(Scope, Term)>,
    tags: u32,
    captures: Vec<closures::Capture>,
    types: Vec<Option<Type>>,
    position: spans::Position,
    depth: u32,
    pub messages: formatting::Messages,
    pub spec: crate::spec::Context,
}

impl<'l> Lowering<'l> {
    /// Starts on the body of `instance`, with its parameters in scope.
    pub fn new(lowerer: &'l Arc<Lowerer>, instance: &Instance) -> Lowered<Lowering<'l>> {
        let scope = lowerer.resolver.scope_of(instance);
        let position = spans::Position::new(lowerer, &scope.def);
        let body = lowerer.crates().body(&instance.def);
        let body = body.map_err(|construct| Unsupported { construct, span: position.span })?;
        let mut lowering = Lowering {
            lowerer,
            body,
            def: instance.def.clone(),
            scope,
            params: Vec::new(),
            result: Var::new("result", 0, Ty::unit()),
            prologue: Vec::new(),
            variables: FxHashMap::default(),
            uses_of_name: FxHashMap::default(),
            targets: Vec::new(),
            tags: 0,
            captures: Vec::new(),
            types: vec![None; body.types.len()],
            position,
            depth: 0,
            messages: Default::default(),
            spec: Default::default(),
        };
        lowering.parameters()?;
        Ok(lowering)
    }

    pub fn resolver(&self) -> &'l Resolver {
        &self.lowerer.resolver
    }

    pub fn resolved(&mut self, id: TypeId) -> Type {
        let resolve = || self.lowerer.resolver.ty(&self.body.types[id.0], &self.scope);
        self.types[id.0].get_or_insert_with(resolve).clone()
    }

    pub fn ty(&mut self, id: TypeId) -> Lowered<Ty> {
        let resolved = self.resolved(id);
        self.here(self.lowerer.ty(&resolved))
    }

    /// The type of a value that the function owns, and so may drop.
    pub fn owned_ty(&mut self, id: TypeId) -> Lowered<Ty> {
        let resolved = self.resolved(id);
        self.here(self.lowerer.owned_ty(&resolved))
    }

    /// A variable that differs from all others of the function.
    pub fn fresh(&mut self, name: &str, ty: Ty) -> Var {
        let uses = self.uses_of_name.entry(name.into()).or_default();
        *uses += 1;
        Var::new(name, *uses - 1, ty)
    }

    /// Stores `value` in a new variable, by a statement that is added to `statements`.
    pub fn store(&mut self, value: Term, statements: &mut Vec<Term>) -> Term {
        let variable = self.fresh("tmp", value.ty());
        statements.push(Term::let_var(variable, value).at(self.span()));
        Term::var(variable)
    }

    pub fn fresh_tag(&mut self) -> Term {
        self.tags += 1;
        Term::rust(Rust::Tag(None, self.tags), &[])
    }

    /// Where the expression that is being lowered stands in the function's own file.
    pub fn span(&self) -> Option<Span> {
        self.position.span
    }

    /// A program node with the current span.
    pub fn node(&self, construct: Rust, args: &[Term]) -> Term {
        Term::spanned(rustydl_logic::Op::Rust(construct), args, self.span())
    }

    pub fn unsupported<T>(&self, construct: impl Into<String>) -> Lowered<T> {
        Err(Unsupported { construct: construct.into(), span: self.span() })
    }

    /// Gives a failure the current span.
    pub fn here<T>(&self, result: Result<T, String>) -> Lowered<T> {
        result.or_else(|construct| self.unsupported(construct))
    }
}

/// `{ statements; tail }`, without the statements that do nothing.
pub(crate) fn sequence(statements: &[Term], tail: Term) -> Term {
    let effective: Vec<Term> =
        statements.iter().copied().filter(|statement| !statement.is_simple()).collect();
    Term::block(&effective, tail)
}

/// Whether some part of the program passes the test.
pub(crate) fn any(program: Term, test: impl Fn(Term) -> bool) -> bool {
    let mut found = false;
    program.walk(|part| {
        found |= test(part);
        !found
    });
    found
}
