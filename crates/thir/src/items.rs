//! Declarations, with their types still as written.

use std::sync::Arc;

use crate::thir::Span;
use crate::types::{DefId, Type};

#[derive(Debug)]
pub struct Item {
    /// Its own, without those of the impl or trait around it.
    pub generics: Generics,
    pub kind: ItemKind,
    pub span: Option<Span>,
}

#[derive(Debug)]
pub enum ItemKind {
    Module {
        items: Vec<DefId>,
    },
    /// An import of a type or module. One without a name imports all of `target`.
    Use {
        name: Option<Arc<str>>,
        target: DefId,
    },
    ExternCrate {
        original: Option<String>,
    },
    Adt {
        is_enum: bool,
        variants: Vec<Variant>,
    },
    Trait {
        supertraits: Vec<Bound>,
    },
    Impl {
        of_trait: Option<Bound>,
        self_ty: Type,
        derived: bool,
    },
    /// `span` is that of the signature.
    Fn {
        inputs: Vec<Type>,
        output: Type,
        is_unsafe: bool,
        is_async: bool,
        is_const: bool,
        /// Whether its lifetimes let another of its types hold what a parameter borrows.
        links_lifetimes: bool,
        span: Option<Span>,
    },
    Const,
    /// A type alias or an associated type.
    Alias {
        ty: Option<Type>,
        bounds: Vec<Bound>,
        /// Whether an associated type without a value is declared without `?Sized`.
        sized: bool,
    },
    Other,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Arc<str>,
    pub fields: Vec<(Arc<str>, Type)>,
    pub discriminant: Option<DefId>,
}

#[derive(Debug, Default)]
pub struct Generics {
    pub params: Vec<GenericParam>,
    pub predicates: Vec<(Type, Bound)>,
}

#[derive(Clone, Debug)]
pub struct GenericParam {
    pub id: DefId,
    pub name: Arc<str>,
    /// Set for a const parameter.
    pub const_ty: Option<Type>,
    pub default: Option<Type>,
    pub sized: bool,
}

/// `Trait<args, Name = Type>`.
#[derive(Clone, Debug)]
pub struct Bound {
    pub of_trait: DefId,
    pub args: Vec<Type>,
    pub equalities: Vec<(Arc<str>, Type)>,
    /// Whether it has constraints beyond `equalities`.
    pub says_more: bool,
}
