//! A different name for each variable, symbol and logic function of a goal.

use rustc_hash::FxHashMap;

use crate::TermSet;
use crate::function::Function;
use crate::op::Op;
use crate::sequent::Sequent;
use crate::symbol::{Symbol, Var};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Named {
    Var(Var),
    Symbol(Symbol),
    Function(Function),
}

impl Named {
    fn written(self) -> &'static str {
        match self {
            Named::Var(var) => var.name.as_str(),
            Named::Symbol(symbol) => symbol.name.as_str(),
            Named::Function(function) => last_segment(function.item.as_str()),
        }
    }

    /// Orders those of one name: the source's before the prover's, older before younger.
    fn age(self) -> (u32, u8, u32, &'static str) {
        match self {
            Named::Var(var) => (var.serial, 0, var.index, ""),
            Named::Symbol(symbol) => (symbol.serial, 1, 0, ""),
            Named::Function(function) => (0, 2, 0, function.name.as_str()),
        }
    }
}

/// `Option` of `std::option::Option`.
pub(super) fn last_segment(path: &str) -> &str {
    path.rsplit_once("::").map_or(path, |(_, last)| last)
}

/// Those that share a name are called `i`, `i_1`, `i_2` by age. So a name depends on what the goal
/// holds, and not on the steps that led to it.
#[derive(Clone, Default, Debug)]
pub struct Names {
    texts: FxHashMap<Named, String>,
    meanings: FxHashMap<String, Named>,
    pub(super) folds_temporaries: bool,
}

impl Names {
    pub fn of_sequent(sequent: &Sequent) -> Names {
        Names::of(sequent.iter().map(|(_, entry)| entry.formula))
    }

    /// Prints `..` for the updates of those temporaries that their program no longer uses.
    pub fn folding_temporaries(self) -> Names {
        Names { folds_temporaries: true, ..self }
    }

    pub fn of(terms: impl IntoIterator<Item = Term>) -> Names {
        let (mut seen, mut found) = (TermSet::default(), Vec::new());
        for term in terms {
            term.walk(|part| {
                match part.op() {
                    Op::Var(var) => found.push(Named::Var(var)),
                    Op::Symbol(symbol) => found.push(Named::Symbol(symbol)),
                    Op::Apply(function) => found.push(Named::Function(function)),
                    _ => {}
                }
                seen.insert(part)
            });
        }
        let mut names = Names::default();
        names.extend(found);
        names
    }

    /// Names more things. Those that have a name keep it.
    pub fn extend(&mut self, more: impl IntoIterator<Item = Named>) {
        let mut more: Vec<Named> = more.into_iter().collect();
        more.sort_by_key(|named| named.age());
        // Written names are given out first, so that a user's `i_1` is never renamed.
        for &named in &more {
            self.offer(named, named.written().to_owned());
        }
        let mut ranks: FxHashMap<&str, u32> = FxHashMap::default();
        for named in more {
            while !self.texts.contains_key(&named) {
                let rank = ranks.entry(named.written()).or_default();
                *rank += 1;
                self.offer(named, format!("{}_{rank}", named.written()));
            }
        }
    }

    /// Makes `name` mean this when it is read. Nothing is printed differently.
    pub fn alias(&mut self, name: &str, meaning: Named) {
        self.meanings.insert(name.to_owned(), meaning);
    }

    fn offer(&mut self, named: Named, text: String) {
        if !self.texts.contains_key(&named) && !self.meanings.contains_key(&text) {
            self.texts.insert(named, text.clone());
            self.meanings.insert(text, named);
        }
    }

    pub fn name(&self, named: Named) -> &str {
        self.texts.get(&named).map_or(named.written(), String::as_str)
    }

    pub fn meaning(&self, name: &str) -> Option<Named> {
        self.meanings.get(name).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Named)> {
        self.meanings.iter().map(|(name, &named)| (name.as_str(), named))
    }
}
