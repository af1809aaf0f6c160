//! The language of RustyDL: types, terms, updates, programs and sequents.
//!
//! This crate is trusted. It is internal to rustydl and has no stable API.
//!
//! Terms, formulas, updates and programs are all nodes of one hash-consed tree, [`Term`]. Logical
//! operators are listed in [`Op`], program constructs in [`Rust`], and patterns in [`Pattern`].
//!
//! - Equal terms have one handle, which lives as long as the process and hashes by content.
//! - Making a term never fails. A node whose children do not fit is marked, and the mark spreads up.
//! - Folding keeps the value of a term in every state.
//! - It knows nothing of rules, proofs or rustc.

mod build;
mod claim;
mod decode;
mod extent;
mod fold;
mod formation;
mod function;
mod intern;
mod op;
mod operators;
mod print;
mod program;
mod schema;
mod sequent;
mod source;
mod symbol;
mod term;
mod traverse;
mod ty;
mod typing;
mod value;
pub mod work;

pub use claim::{Claim, ClaimData, ClaimKind};
pub use decode::decode;
pub use function::{Contract, Definitions, Function, FunctionKind, Signature, Trust, Unsupported};
pub use intern::{Interned, Name, Number};
pub use num_bigint::BigInt;
pub use op::{Binder, Field, Modality, Op, Panics};
pub use operators::{OPERATORS, Operator};
pub use print::{DEFAULT_WIDTH, Named, Names, Printed, Subterm};
pub use program::{BinOp, BindingMode, Pattern, Rust};
pub use schema::{Meta, ProgramKind, SchemaData, SchemaKind, SchemaVar};
pub use sequent::{Entry, FormulaId, Sequent, Side};
pub use source::{Source, Span};
pub use symbol::{Symbol, SymbolData, Var, VarData};
pub use term::{Flags, Term};
pub use ty::{Adt, AdtKind, IntTy, Ty, TyKind, Variant};

pub type TermMap<V> = rustc_hash::FxHashMap<Term, V>;
pub type TermSet = rustc_hash::FxHashSet<Term>;
