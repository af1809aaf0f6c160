//! What every rule may consult, and what it must own up to.

use std::fmt;

use rustydl_logic::{Function, Name, Op, Symbol, SymbolData, Term, Ty, Unsupported, Var, VarData};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum Integers {
    /// As in a debug build.
    #[default]
    Checked,
    /// `--ignore-overflow`: nothing overflows, and the type of an integer gives its sign alone.
    Unbounded,
    /// KeY's `ignoreOverFlow`: nothing overflows. Inputs and quantifiers keep their ranges; what a
    /// loop or call changes gets none.
    Unchecked,
}

/// The choices that change what a program means.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Options {
    pub integers: Integers,
    /// KeY's `panics:ignore`.
    pub ignore_division_by_zero: bool,
    pub pointer_bits: u8,
}

impl Default for Options {
    fn default() -> Options {
        Options { integers: Integers::Checked, ignore_division_by_zero: false, pointer_bits: 64 }
    }
}

/// Something outside a proof that the proof rests on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Dependency {
    /// Every case of a function's contract.
    Contract {
        function: Function,
        /// The proof shows that the callee's variant is below that of the function being proved.
        /// A cycle terminates only if all of its uses are decreasing.
        decreasing: bool,
        /// The proof is void unless the callee terminates, as for a lemma. Otherwise a callee that
        /// may run forever costs only the claim of termination, and a cycle of calls is sound.
        must_terminate: bool,
    },
    /// That a recursive logic or pure function is well defined. It must not be on a cycle.
    Definition(Function),
    /// The body of a callee, which needs no proof. The proof must be made again if it changes.
    Body(Function),
    /// A user's taclet.
    Rule(Name),
    /// An assumption that the user wrote into the program.
    Assumed(Name),
    /// The unchecked answer of this solver.
    Oracle(Name),
    /// A loop was given no variant, so the proof does not show termination.
    MissingVariant,
}

/// Why a step was refused.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Rejection {
    Invalid(String),
    Unsupported(Unsupported),
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Rejection::Invalid(reason) => write!(f, "{reason}"),
            Rejection::Unsupported(what) => write!(f, "unsupported: {}", what.construct),
        }
    }
}

impl std::error::Error for Rejection {}

impl From<&str> for Rejection {
    fn from(reason: &str) -> Rejection {
        Rejection::Invalid(reason.into())
    }
}

impl From<String> for Rejection {
    fn from(reason: String) -> Rejection {
        Rejection::Invalid(reason)
    }
}

impl From<Unsupported> for Rejection {
    fn from(what: Unsupported) -> Rejection {
        Rejection::Unsupported(what)
    }
}

pub(crate) type Checked<T> = Result<T, Rejection>;

pub(crate) fn require(condition: bool, otherwise: &str) -> Checked<()> {
    if condition { Ok(()) } else { Err(otherwise.into()) }
}

/// A term that may stand in a goal: closed, well-sorted, and free of what only rules contain.
pub(crate) fn require_proper(term: Term) -> Checked<Term> {
    if let Some(error) = term.sort_error() {
        return Err(error.into());
    }
    require(!term.has(rustydl_logic::Flags::SCHEMA), "a schema variable is left in the term")?;
    require(term.loose() == 0, "a bound variable would leave its quantifier")?;
    require(!matches!(term.op(), Op::Rust(_) | Op::Pattern(_)), "a program is not a term")?;
    Ok(term)
}

pub(crate) fn require_formula(term: Term) -> Checked<Term> {
    require(require_proper(term)?.sort() == Ty::bool(), "expected a formula")?;
    Ok(term)
}

/// The state of one step while it is being applied.
pub(crate) struct Context {
    pub options: Options,
    pub dependencies: Vec<Dependency>,
    /// The statement that the step works on.
    pub executed: Option<Term>,
    /// The lenders that it makes for references which may have no value.
    pub unassigned: Vec<Var>,
    serial: u32,
}

impl Context {
    /// `serial` is the greatest one in use.
    pub fn new(options: Options, serial: u32) -> Context {
        Context {
            options,
            dependencies: Vec::new(),
            executed: None,
            unassigned: Vec::new(),
            serial,
        }
    }

    /// Keeps new names clear of those in a term that does not come from the goal.
    pub fn avoid(&mut self, term: Term) -> Checked<()> {
        self.serial = self.serial.max(term.serial());
        require(self.serial < u32::MAX / 2, "a serial number is too large")
    }

    pub fn fresh_serial(&mut self) -> u32 {
        self.serial += 1;
        self.serial
    }

    pub fn fresh_constant(&mut self, name: &str, ty: Ty) -> Term {
        let serial = self.fresh_serial();
        let symbol = SymbolData { name: name.into(), serial, params: Vec::new(), result: ty };
        Term::new(Op::Symbol(Symbol::of(symbol)), &[])
    }

    pub fn fresh_variable(&mut self, name: &str, ty: Ty) -> Var {
        Var::of(VarData { name: name.into(), index: 0, serial: self.fresh_serial(), ty })
    }
}
