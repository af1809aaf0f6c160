//! Finds the instances of a quantifier that the candidate model does not satisfy.
//!
//! Patterns match by value, so matching is modulo everything that the model knows: equalities
//! and arithmetic alike.

use rustc_hash::FxHashSet;
use rustydl_logic::{Op, Term, Ty};

use super::Rule;
use super::triggers::{Pattern, Source};
use crate::egraph::Node;
use crate::int::Int;
use crate::model::{Evaluator, Value};
use crate::search::Search;

/// Matching one quantifier stops here, and goes on in a later round.
const MAX_FOUND: usize = 200;
const MAX_WORK: u64 = 200_000;
const GUESSED_TERMS: usize = 12;

/// How to build the term for a variable.
#[derive(Clone, Copy)]
pub enum Binding {
    Node(Node),
    Literal(Term),
    /// What makes `pattern` equal to `target`, or to zero, and then `offset` more.
    Solved {
        pattern: Term,
        target: Option<Node>,
        offset: i8,
    },
}

pub struct Match {
    /// In the order in which the variables were fixed.
    pub bindings: Vec<(usize, Binding)>,
    /// The highest generation among the terms that were matched.
    pub generation: u32,
    /// The model makes the instance false, rather than leaving it open.
    pub is_violated: bool,
}

/// What is left to match: a linked list on the stack.
enum Rest<'a> {
    Sources(&'a [Source]),
    Arguments(&'a [Pattern], &'a [Node], &'a Rest<'a>),
}

pub struct Matcher<'a, 'b> {
    search: &'a Search<'a>,
    evaluator: &'a mut Evaluator<'b>,
    rule: &'a Rule,
    scope: Vec<Option<Value>>,
    bindings: Vec<(usize, Binding)>,
    generation: u32,
    /// The lists of values that were tried, or that an earlier instance has.
    tried: FxHashSet<Vec<Option<Value>>>,
    work_limit: u64,
    takes_satisfied: bool,
    pub found: Vec<Match>,
}

impl<'a, 'b> Matcher<'a, 'b> {
    pub fn new(
        search: &'a Search<'a>,
        evaluator: &'a mut Evaluator<'b>,
        rule: &'a Rule,
        made: &[Box<[Node]>],
    ) -> Self {
        evaluator.work += made.len() as u64;
        let values =
            |nodes: &[Node]| nodes.iter().map(|node| Some(search.value_of(*node))).collect();
        Matcher {
            tried: made.iter().map(|nodes| values(nodes)).collect(),
            work_limit: evaluator.work + MAX_WORK,
            scope: vec![None; rule.sorts.len()],
            search,
            evaluator,
            rule,
            bindings: Vec::new(),
            generation: 0,
            takes_satisfied: false,
            found: Vec::new(),
        }
    }

    pub fn run(&mut self, trigger: &[Source]) {
        self.proceed(&Rest::Sources(trigger));
    }

    /// Every new instance that a trigger finds, be it true in the model or not.
    pub fn all(mut self) -> Vec<Match> {
        self.takes_satisfied = true;
        let rule = self.rule;
        rule.triggers.matching.iter().for_each(|trigger| self.run(trigger));
        self.found
    }

    /// The truth of the body, if the variables fixed so far settle it.
    fn body(&mut self) -> Option<bool> {
        let mut result = Some(false);
        for &(formula, sign) in &self.rule.matrix {
            match self.evaluator.truth(formula, &self.scope) {
                Some(value) if value == sign => return Some(true),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }

    fn proceed(&mut self, rest: &Rest) {
        self.evaluator.work += 1;
        if self.found.len() >= MAX_FOUND || self.evaluator.work > self.work_limit {
            return;
        }
        match rest {
            Rest::Sources([]) => self.finish(),
            Rest::Sources(_) if !self.bindings.is_empty() && self.body() == Some(true) => {}
            Rest::Sources([Source::Applications(op, patterns), later @ ..]) => {
                self.applications(*op, patterns, None, &Rest::Sources(later));
            }
            Rest::Sources([Source::Guesses(variable, differences), later @ ..]) => {
                self.guess(*variable, differences, &Rest::Sources(later));
            }
            Rest::Arguments([pattern, patterns @ ..], [node, nodes @ ..], outer) => {
                self.pattern(pattern, *node, &Rest::Arguments(patterns, nodes, outer));
            }
            Rest::Arguments(.., outer) => self.proceed(outer),
        }
    }

    fn finish(&mut self) {
        if self.tried.contains(&self.scope) {
            return;
        }
        self.tried.insert(self.scope.clone());
        let truth = self.body();
        if truth != Some(true) || self.takes_satisfied {
            self.found.push(Match {
                bindings: self.bindings.clone(),
                generation: self.generation,
                is_violated: truth == Some(false),
            });
        }
    }

    fn applications(&mut self, op: Op, patterns: &[Pattern], result: Option<&Value>, rest: &Rest) {
        let (model, search) = (self.evaluator.model, self.search);
        // Most entries belong to another array or function argument: rule them out cheaply.
        let first = match patterns.first() {
            Some(Pattern::Known(term)) => match self.evaluator.evaluate(*term, &self.scope) {
                None => return,
                known => known,
            },
            _ => None,
        };
        self.evaluator.work += model.entries(op).len() as u64 / 4;
        for &entry in model.entries(op) {
            let arguments = search.egraph.arguments(entry);
            if arguments.len() == patterns.len()
                && result.is_none_or(|result| model.at(entry) == Some(result))
                && first.as_ref().is_none_or(|first| model.at(arguments[0]) == Some(first))
            {
                let skip = usize::from(first.is_some());
                self.through(entry, &Rest::Arguments(&patterns[skip..], &arguments[skip..], rest));
            }
        }
    }

    /// Goes on, as a descendant of `node`.
    fn through(&mut self, node: Node, rest: &Rest) {
        let earlier = self.generation;
        self.generation = earlier.max(self.search.ground(node).generation);
        self.proceed(rest);
        self.generation = earlier;
    }

    fn pattern(&mut self, pattern: &Pattern, node: Node, rest: &Rest) {
        let value = self.search.value_of(node);
        match pattern {
            Pattern::Anything => self.proceed(rest),
            Pattern::Known(term)
                if self.evaluator.evaluate(*term, &self.scope).as_ref() == Some(&value) =>
            {
                self.proceed(rest)
            }
            Pattern::Known(_) => {}
            Pattern::Bind(variable) => self.bind_node(*variable, node, value, rest),
            Pattern::Apply(op, patterns) => self.applications(*op, patterns, Some(&value), rest),
            Pattern::Solve(variable, term) => {
                let solution =
                    value.as_int().and_then(|target| self.solve(*variable, *term, target));
                if let Some((solution, true)) = solution {
                    let binding = Binding::Solved { pattern: *term, target: Some(node), offset: 0 };
                    self.bind(*variable, binding, Value::Int(solution), rest);
                }
            }
            Pattern::Shape(op, patterns) => {
                for member in self.search.egraph.class(node) {
                    let (own, parts) = self.search.term(member).view();
                    let parts: Option<Vec<Node>> =
                        parts.iter().map(|part| self.search.known_node(*part)).collect();
                    if let Some(parts) = parts.filter(|_| own == *op) {
                        self.proceed(&Rest::Arguments(patterns, &parts, rest));
                    }
                }
            }
        }
    }

    /// The value of the variable that brings `term` to `target`, rounded, and whether it is exact.
    fn solve(&mut self, variable: usize, term: Term, target: &Int) -> Option<(Int, bool)> {
        let [at_zero, at_one] = [Int::ZERO, Int::ONE].map(|point| {
            self.scope[variable] = Some(Value::Int(point));
            self.evaluator.number(term, &self.scope)
        });
        self.scope[variable] = None;
        let at_zero = at_zero?;
        let slope = Some(&at_one? - &at_zero).filter(|slope| !slope.is_zero())?;
        let distance = target - &at_zero;
        Some((distance.div_floor(&slope), distance.is_multiple_of(&slope)))
    }

    fn bind_node(&mut self, variable: usize, node: Node, value: Value, rest: &Rest) {
        match value {
            _ if self.search.term(node).sort() != self.rule.sorts[variable] => {}
            Value::Bool(truth) => {
                self.bind(variable, Binding::Literal(Term::bool(truth)), value, rest)
            }
            _ => self.bind(variable, Binding::Node(node), value, rest),
        }
    }

    fn bind(&mut self, variable: usize, binding: Binding, value: Value, rest: &Rest) {
        let earlier = self.scope[variable].replace(value);
        self.bindings.push((variable, binding));
        match binding {
            Binding::Node(node) => self.through(node, rest),
            _ => self.proceed(rest),
        }
        self.bindings.pop();
        self.scope[variable] = earlier;
    }

    fn guess(&mut self, variable: usize, differences: &[Term], rest: &Rest) {
        let sort = self.rule.sorts[variable];
        if sort == Ty::bool() {
            return [false, true].into_iter().for_each(|truth| {
                self.bind(variable, Binding::Literal(Term::bool(truth)), Value::Bool(truth), rest);
            });
        }
        for &pattern in differences {
            let Some((solution, _)) = self.solve(variable, pattern, &Int::ZERO) else { continue };
            for offset in [0, 1, -1] {
                let value = Value::Int(&solution + &Int::from(i64::from(offset)));
                self.bind(variable, Binding::Solved { pattern, target: None, offset }, value, rest);
            }
        }
        let search = self.search;
        let mut nodes: Vec<Node> = search
            .agenda
            .needed_nodes
            .iter()
            .copied()
            .filter(|node| search.term(*node).sort() == sort)
            .collect();
        self.evaluator.work += search.agenda.needed_nodes.len() as u64 / 4;
        nodes.sort_by_key(|node| {
            (
                search.ground(*node).generation,
                search.term(*node).op() != Op::Witness,
                search.term(*node).size(),
            )
        });
        // No sort is empty: a variable that stays open gets some unknown value.
        if nodes.is_empty() && sort != Ty::integer() {
            return self.proceed(rest);
        }
        for node in nodes.into_iter().take(GUESSED_TERMS) {
            self.bind_node(variable, node, search.value_of(node), rest);
        }
        if sort == Ty::integer() {
            self.bind(variable, Binding::Literal(Term::int(0)), Value::Int(Int::ZERO), rest);
        }
    }
}
