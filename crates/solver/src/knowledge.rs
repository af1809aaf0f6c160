//! What stays true from one goal to the next. Nothing here changes the course of a search.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_kernel::{Checker, Inference, Literal};
use rustydl_logic::{Flags, Function, Name, Op, Term, TermMap, Ty};

use crate::model::Macros;
use crate::quantifier::Rule;
use crate::relevance::Index;
use crate::theory::{Fields, Ranges};

#[derive(Default)]
pub struct Knowledge {
    unlabelled: TermMap<Term>,
    pub index: Index,
    pub ranges: Ranges,
    pub fields: Fields,
    definitions: TermMap<Option<Literal>>,
    variants: TermMap<Option<Literal>>,
    axioms: FxHashMap<(Name, Vec<Term>), Option<Literal>>,
    rules: TermMap<Rc<Rule>>,
    recursive: FxHashMap<Function, bool>,
    recursive_types: FxHashMap<Ty, bool>,
    macros: Macros,
}

/// A definition that reaches more functions than this counts as recursive.
const MAX_CALLEES: usize = 1000;

fn meaning(function: Function) -> Option<Term> {
    function.meaning().ok().flatten()
}

fn callees(body: Term) -> Vec<Function> {
    let mut found = Vec::new();
    body.walk(|part| {
        if let Op::Apply(callee) = part.op() {
            found.push(callee);
        }
        part.has(Flags::APPLY)
    });
    found
}

impl Knowledge {
    pub fn unlabelled(&mut self, formula: Term) -> Term {
        if !formula.has(Flags::LABEL) {
            return formula;
        }
        *self.unlabelled.entry(formula).or_insert_with(|| formula.unlabelled())
    }

    /// The one literal that an inference gives.
    pub fn conclusion(&mut self, inference: &Inference, checker: &mut Checker) -> Option<Literal> {
        let mut ask = || checker.clause(inference, &[]).ok()?.pop();
        match inference {
            Inference::Definition(term) => *self.definitions.entry(*term).or_insert_with(ask),
            Inference::Variants(term) => *self.variants.entry(*term).or_insert_with(ask),
            Inference::Axiom(name, terms) => {
                *self.axioms.entry((*name, terms.clone())).or_insert_with(ask)
            }
            _ => ask(),
        }
    }

    /// A quantifier is universal under one sign only, so that need not be part of the key.
    pub fn rule(&mut self, quantifier: Term, sign: bool) -> Rc<Rule> {
        if let Some(rule) = self.rules.get(&quantifier) {
            return rule.clone();
        }
        let mut pending = callees(quantifier);
        while let Some(function) = pending.pop() {
            if !self.macros.contains_key(&function) {
                pending.extend(self.as_macro(function).into_iter().flat_map(callees));
            }
        }
        let rule = Rc::new(Rule::new(quantifier, sign, self));
        self.rules.insert(quantifier, rule.clone());
        rule
    }

    pub fn is_recursive(&mut self, function: Function) -> bool {
        *self.recursive.entry(function).or_insert_with(|| {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![function]);
            while let Some(caller) = pending.pop() {
                pending.extend(
                    meaning(caller)
                        .into_iter()
                        .flat_map(callees)
                        .filter(|callee| seen.insert(*callee)),
                );
                if seen.contains(&function) || seen.len() > MAX_CALLEES {
                    return true;
                }
            }
            false
        })
    }

    pub fn is_recursive_type(&mut self, ty: Ty) -> bool {
        *self.recursive_types.entry(ty).or_insert_with(|| {
            ty.parts().iter().any(|part| part.contains(|inner| inner.kind() == ty.kind()))
        })
    }

    /// The body of a function that is not recursive, with `Bound(i)` for parameter `i`.
    pub fn as_macro(&mut self, function: Function) -> Option<Term> {
        if self.is_recursive(function) {
            return None;
        }
        if let Some(body) = self.macros.get(&function) {
            return Some(*body);
        }
        let params = function.params.iter().rev();
        let body = params.fold(meaning(function)?.unlabelled(), |body, param| {
            body.abstracted(Term::var(*param))
        });
        self.macros.insert(function, body);
        Some(body)
    }

    pub fn macros(&self) -> &Macros {
        &self.macros
    }
}
