//! Program variables and uninterpreted symbols.
//!
//! Both carry a serial number. It is 0 for those of the source; the kernel makes a fresh one by
//! taking a number above all in the goal.

use crate::intern::{Interned, Name, Table};
use crate::ty::Ty;

/// A program variable. Updates and programs change its value.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct VarData {
    pub name: Name,
    /// Tells apart the variables of one function that share a name. Programs have no scopes.
    pub index: u32,
    pub serial: u32,
    pub ty: Ty,
}

pub type Var = Interned<VarData>;

impl Var {
    pub fn new(name: impl Into<Name>, index: u32, ty: Ty) -> Var {
        Var::of(VarData { name: name.into(), index, serial: 0, ty })
    }

    pub fn of(data: VarData) -> Var {
        static VARS: Table<VarData> = Table::new();
        VARS.intern(data)
    }

    pub fn with_serial(self, serial: u32) -> Var {
        Var::of(VarData { serial, ..*self })
    }
}

/// A rigid constant, function or predicate about which nothing is known.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct SymbolData {
    pub name: Name,
    pub serial: u32,
    pub params: Vec<Ty>,
    /// May be a Rust type, for display. Only its sort has a meaning: a range needs `InType`.
    pub result: Ty,
}

pub type Symbol = Interned<SymbolData>;

impl Symbol {
    pub fn new(name: impl Into<Name>, params: Vec<Ty>, result: Ty) -> Symbol {
        Symbol::of(SymbolData { name: name.into(), serial: 0, params, result })
    }

    pub fn of(data: SymbolData) -> Symbol {
        static SYMBOLS: Table<SymbolData> = Table::new();
        SYMBOLS.intern(data)
    }
}
