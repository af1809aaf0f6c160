//! Functions, their contracts and their definitions.

use std::fmt;
use std::sync::OnceLock;

use crate::intern::{Interned, Name};
use crate::op::Panics;
use crate::source::Span;
use crate::symbol::Var;
use crate::term::Term;
use crate::work;

/// A construct that rustydl does not handle.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Unsupported {
    pub construct: String,
    pub span: Option<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FunctionKind {
    Program,
    /// Executable and usable in formulas: it terminates, writes nothing, takes no `&mut`, and its
    /// result depends on its arguments alone.
    Pure,
    /// For formulas only. It has a meaning and no body.
    Logic,
}

/// Why a function's contracts may be used.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Trust {
    /// They are proved from the body.
    Proved,
    /// They model `std`, and are part of what `proved` means.
    Model,
    /// `#[trusted]`.
    Trusted,
    /// `#[extern_spec]`.
    External,
    /// They are those of a trait's method, which every impl must meet.
    Trait,
}

#[derive(Clone, Debug)]
pub struct Signature {
    /// The path with its generic arguments. Saved proofs find the function by this name.
    pub name: Name,
    /// The path of the declaration, shared by all instances: the name of the result whose proof
    /// justifies this instance's contracts.
    pub item: Name,
    pub span: Option<Span>,
    /// Plain variables; the body starts by destructuring those that are patterns in the source.
    pub params: Vec<Var>,
    /// Stands for the result in postconditions. The body does not use it.
    pub result: Var,
    /// The const generics that are still symbolic, as constants whose `result` is their Rust type.
    pub constants: Vec<Term>,
    pub kind: FunctionKind,
    pub trust: Trust,
    /// Whether its lifetimes let a reference into what an argument lends outlive the call.
    pub may_keep_loans: bool,
    /// Its body can hold values from the logic, and rustc need not have checked its borrows.
    pub is_ghost: bool,
}

/// One specification case. Its formulas speak of the signature's variables.
#[derive(Clone, Debug)]
pub struct Contract {
    pub name: Name,
    /// A conjunction with a label on each conjunct. The ranges of the types are implied.
    pub requires: Term,
    /// Likewise. A parameter is its entry value, `DerefM` reads the exit state, and `Old` the entry
    /// state. A conjunct `result = RefM(..)` names the place of a returned `&mut`.
    pub ensures: Term,
    /// An integer, a tuple of measures in lexical order, or a value that shrinks structurally.
    pub variant: Option<Term>,
    pub panics: Panics,
    /// Termination is not claimed.
    pub diverges: bool,
    /// A proof that does not show termination is not enough.
    pub must_terminate: bool,
}

impl Contract {
    /// What is claimed of a function without annotations: it does not panic.
    pub fn empty() -> Contract {
        let anything = Term::bool(true);
        Contract {
            name: "default".into(),
            requires: anything,
            ensures: anything,
            variant: None,
            panics: Panics::Banned,
            diverges: false,
            must_terminate: false,
        }
    }
}

/// Lowers the parts of a function when they are first needed. A part may mention any function,
/// its own too, but must not ask for itself.
pub trait Definitions: Send + Sync {
    /// An expression whose value, or whose `Return`, gives the result.
    fn body(&self, function: Function) -> Result<Term, Unsupported>;

    /// Empty if none was written.
    fn contracts(&self, function: Function) -> Result<Vec<Contract>, Unsupported>;

    /// For a logic or pure function, its value as a term over its parameters, where it has one.
    fn meaning(&self, function: Function) -> Result<Option<Term>, Unsupported>;

    /// Whether the proof of its contracts may rest on what holds only where code runs, such as that
    /// memory suffices.
    fn assumes_running(&self, _: Function) -> bool {
        true
    }

    /// Why its body must not stand in for a call, in a proof that does or does not allow a panic.
    fn why_not_inlined(&self, _: Function, _allows_panic: bool) -> Option<&'static str> {
        None
    }
}

pub struct FunctionData {
    signature: Signature,
    definitions: Box<dyn Definitions>,
    body: OnceLock<Result<Term, Unsupported>>,
    contracts: OnceLock<Result<Vec<Contract>, Unsupported>>,
    meaning: OnceLock<Result<Option<Term>, Unsupported>>,
}

/// One instance of a function. Each call of [`Function::new`] makes a different one.
pub type Function = Interned<FunctionData>;

/// Computes outside the cell's lock: two threads that need each other's cells would block.
pub(crate) fn lazily<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = work::unmetered(compute);
        cell.get_or_init(|| value)
    })
}

impl Function {
    pub fn new(signature: Signature, definitions: impl Definitions + 'static) -> Function {
        let hash = signature.name.content_hash();
        let data = FunctionData {
            signature,
            definitions: Box::new(definitions),
            body: OnceLock::new(),
            contracts: OnceLock::new(),
            meaning: OnceLock::new(),
        };
        Interned::unique(hash, data)
    }

    pub fn body(self) -> Result<Term, Unsupported> {
        lazily(&self.data().body, || self.definitions.body(self)).clone()
    }

    pub fn contracts(self) -> Result<&'static [Contract], Unsupported> {
        let contracts = lazily(&self.data().contracts, || self.definitions.contracts(self));
        contracts.as_deref().map_err(Clone::clone)
    }

    /// The contracts, or the empty one if none was written. Proofs refer to a case by its position.
    pub fn cases(self) -> Result<Vec<Contract>, Unsupported> {
        let written = self.contracts()?;
        Ok(if written.is_empty() { vec![Contract::empty()] } else { written.to_vec() })
    }

    pub fn assumes_running(self) -> bool {
        work::unmetered(|| self.definitions.assumes_running(self))
    }

    pub fn why_not_inlined(self, allows_panic: bool) -> Option<&'static str> {
        work::unmetered(|| self.definitions.why_not_inlined(self, allows_panic))
    }

    pub fn meaning(self) -> Result<Option<Term>, Unsupported> {
        lazily(&self.data().meaning, || self.definitions.meaning(self)).clone()
    }
}

impl std::ops::Deref for FunctionData {
    type Target = Signature;

    fn deref(&self) -> &Signature {
        &self.signature
    }
}

impl fmt::Debug for FunctionData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)
    }
}
