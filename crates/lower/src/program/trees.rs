//! A program in the compiler's terms, for those who add code to its crate. No proof rests on this.

use rustydl_logic::{Contract, Function, Span, Trust, Unsupported};

use super::{Entry, Program};
use crate::driver::Invocation;
use crate::resolve::{Instance, Resolver, Target};
use crate::spec::Specified;
use crate::types::DefId;

impl Entry {
    pub fn def(&self) -> &DefId {
        &self.def
    }
}

impl Program {
    pub fn resolver(&self) -> &Resolver {
        &self.lowerer.resolver
    }

    /// How the user's crate was compiled.
    pub fn invocation(&self) -> &Invocation {
        &self.invocation
    }

    pub fn span_of(&self, def: &DefId) -> Option<Span> {
        self.lowerer.span_of(def)
    }

    pub fn function_at(&self, instance: &Instance) -> Result<Function, Unsupported> {
        self.lowerer.function(&Target::Body(instance.clone()))
    }

    /// What an instance is verified against, or trusted to meet.
    pub fn cases_at(&self, instance: &Instance) -> Result<Vec<Contract>, Unsupported> {
        let (function, target) = (self.function_at(instance)?, Target::Body(instance.clone()));
        let specified = Specified::new(&self.lowerer, &target);
        match function.trust == Trust::Proved && specified.has_contracts_of_its_own() {
            true => specified.own_contracts(function),
            false => function.cases(),
        }
    }
}
