//! Finds today's types and functions by the names that a saved proof has for them.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{Adt, Function, Name, Op, Rust, Sequent, Term, TermSet, Ty, TyKind};
use rustydl_verdict::Target;

/// Generic code can unfold into new instances for ever.
const MAX_MET: usize = 50_000;

/// Looks no further than it must: first in the goal, then in what the goal's functions say.
#[derive(Default)]
pub(super) struct Known {
    adts: FxHashMap<Name, Adt>,
    functions: FxHashMap<Name, Function>,
    terms: TermSet,
    types: FxHashSet<Ty>,
    unopened_types: Vec<Ty>,
    unopened_functions: Vec<Function>,
}

impl Known {
    pub fn adt<'a>(&mut self, name: Name, goals: impl Iterator<Item = &'a Sequent>) -> Option<Adt> {
        self.search(goals, |known| known.adts.get(&name).copied())
    }

    /// A lemma that a person has used is in no goal, so the crate is asked last.
    pub fn function<'a>(
        &mut self,
        [name, item]: [Name; 2],
        goals: impl Iterator<Item = &'a Sequent>,
        target: &Target,
    ) -> Option<Function> {
        let found =
            self.search(goals, |known| known.functions.get(&name).copied()).or_else(|| {
                let program = target.program();
                let declared = program.entry_named(item).and_then(|entry| target.usable(&entry));
                let is_meant = |it: &Function| it.name == name && target.can_use(*it);
                declared
                    .filter(is_meant)
                    .or_else(|| program.instances_named(&name).into_iter().find(is_meant))
            })?;
        self.meet_function(found);
        Some(found)
    }

    fn search<'a, T>(
        &mut self,
        goals: impl Iterator<Item = &'a Sequent>,
        look: impl Fn(&Known) -> Option<T>,
    ) -> Option<T> {
        if let Some(found) = look(self) {
            return Some(found);
        }
        goals.flat_map(Sequent::iter).for_each(|(_, entry)| self.meet_term(entry.formula));
        let mut opened = (0, 0);
        while look(self).is_none() && self.types.len() + self.functions.len() < MAX_MET {
            // Oldest first, so that an endless family does not hide the rest.
            if let Some(&ty) = self.unopened_types.get(opened.0) {
                opened.0 += 1;
                ty.parts().into_iter().for_each(|part| self.meet_type(part));
            } else if let Some(&function) = self.unopened_functions.get(opened.1) {
                opened.1 += 1;
                self.open(function);
            } else {
                break;
            }
        }
        self.unopened_types.drain(..opened.0);
        self.unopened_functions.drain(..opened.1);
        look(self)
    }

    fn open(&mut self, function: Function) {
        let contracts = function.contracts().unwrap_or_default().iter();
        let clauses =
            contracts.flat_map(|it| [it.requires, it.ensures].into_iter().chain(it.variant));
        clauses.chain(function.meaning().ok().flatten()).for_each(|term| self.meet_term(term));
    }

    fn meet_term(&mut self, term: Term) {
        term.walk(|part| {
            if !self.terms.insert(part) {
                return false;
            }
            self.meet_type(part.ty());
            match part.op() {
                Op::Apply(function) | Op::Rust(Rust::Call(function)) => {
                    self.meet_function(function)
                }
                Op::Forall(binder) | Op::Exists(binder) => self.meet_type(binder.ty),
                Op::InType(ty) => self.meet_type(ty),
                _ => {}
            }
            true
        });
    }

    fn meet_function(&mut self, function: Function) {
        if self.functions.insert(function.name, function).is_none() {
            self.unopened_functions.push(function);
            function.params.iter().chain([&function.result]).for_each(|it| self.meet_type(it.ty));
        }
    }

    fn meet_type(&mut self, ty: Ty) {
        if self.types.insert(ty) {
            self.unopened_types.push(ty);
            if let TyKind::Adt(adt) = ty.kind() {
                self.adts.insert(adt.name, *adt);
            }
        }
    }
}
