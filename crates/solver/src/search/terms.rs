//! Turns terms into nodes of the e-graph and polynomials over the unknowns of the simplex.

use rustydl_logic::{Op, Term, Ty};

use super::Search;
use super::agenda::Owner;
use crate::arith::linear::{Affine, Unknown};
use crate::arith::polynomial::Polynomial;
use crate::arith::products::Product;
use crate::egraph::{Node, Symbol};
use crate::int::Int;
use crate::sat::Lit;

/// Steps charged for a new node or atom.
pub const CREATION: u64 = 20;
/// Larger sums are not matched by shape.
const MAX_SHAPE: u32 = 24;

/// What the search knows about a node.
pub struct Ground {
    pub term: Term,
    /// Present just for the integers.
    pub polynomial: Option<Affine>,
    /// Present just for the formulas.
    pub lit: Option<Lit>,
    /// Needed along with it: the summands of a sum, the factors of a monomial, and companions.
    pub parts: Vec<Node>,
    pub generation: u32,
}

pub fn is_polynomial(op: Op) -> bool {
    matches!(op, Op::Int(_) | Op::Add | Op::Sub | Op::Mul | Op::Neg)
}

/// Whether the term is a function of the values of its children, as far as the e-graph goes.
pub fn is_application(term: Term) -> bool {
    let is_logical = matches!(
        term.op(),
        Op::Not
            | Op::And
            | Op::Or
            | Op::Implies
            | Op::Eq
            | Op::Ite
            | Op::Label(_)
            | Op::Lt
            | Op::Le
            | Op::Gt
            | Op::Ge
            | Op::InRange(_)
    );
    let is_closed_off = matches!(
        term.op(),
        Op::Forall(_)
            | Op::Exists(_)
            | Op::Witness
            | Op::VarPlace
            | Op::Updated
            | Op::Modal(_)
            | Op::Old
    );
    !(term.args().is_empty() || is_logical || is_closed_off || is_polynomial(term.op()))
}

impl Search<'_> {
    pub fn ground(&self, node: Node) -> &Ground {
        &self.grounds[node.index()]
    }

    pub fn term(&self, node: Node) -> Term {
        self.ground(node).term
    }

    /// Makes `term` needed whenever `owner` is. Says whether that is new.
    pub fn accompany(&mut self, owner: Node, term: Term) -> bool {
        let companion = self.node(term);
        if companion == owner || self.ground(owner).parts.contains(&companion) {
            return false;
        }
        self.grounds[owner.index()].parts.push(companion);
        if let Some(lit) = self.ground(companion).lit {
            self.split(lit, Owner::Node(owner));
        }
        let generation = self.generation;
        self.need_companion(owner, companion);
        self.generation = generation;
        true
    }

    pub fn known_node(&self, term: Term) -> Option<Node> {
        self.nodes.get(&term).copied()
    }

    pub fn unknown_of(&self, node: Node) -> Option<Unknown> {
        let unknown = self.ground(node).polynomial.as_ref()?.linear.unknowns().next()?;
        (self.node_of_unknown(unknown) == Some(node)).then_some(unknown)
    }

    pub fn node_of_unknown(&self, unknown: Unknown) -> Option<Node> {
        self.unknown_nodes.get(unknown.index()).copied().flatten()
    }

    pub(super) fn set_lit(&mut self, node: Node, lit: Lit) {
        self.grounds[node.index()].lit = Some(lit);
    }

    pub fn node(&mut self, term: Term) -> Node {
        if let Some(node) = self.known_node(term) {
            return node;
        }
        if is_polynomial(term.op()) {
            let polynomial = self.polynomial(term);
            // Patterns that are not linear match by shape, and need nodes for the operands.
            if term.size() <= MAX_SHAPE
                && polynomial.linear.unknowns().any(|unknown| self.arith.factors(unknown).len() > 1)
            {
                term.args().iter().for_each(|operand| _ = self.node(*operand));
            }
            return self.known_node(term).unwrap_or_else(|| self.add_sum(term, polynomial));
        }
        let lit =
            (term.sort() == Ty::bool() && term.as_bool().is_none()).then(|| self.atom_lit(term));
        let arguments = if is_application(term) { term.args() } else { &[] };
        let arguments = arguments.iter().map(|argument| self.node(*argument)).collect();
        let node = self.known_node(term).unwrap_or_else(|| self.add_node(term, arguments));
        if let Some(lit) = lit {
            self.link(node, lit);
        } else if term.sort() == Ty::integer() {
            let unknown = self.arith.add_plain();
            self.stand_for(node, unknown);
        }
        node
    }

    pub(super) fn add_node(&mut self, term: Term, arguments: Box<[Node]>) -> Node {
        let fresh = Symbol::new(self.symbols.len());
        let symbol = if arguments.is_empty() {
            fresh
        } else {
            *self.symbols.entry(term.op()).or_insert(fresh)
        };
        let node = self.egraph.add(symbol, arguments);
        let generation = self.generation;
        self.grounds.push(Ground {
            term,
            polynomial: None,
            lit: None,
            parts: Vec::new(),
            generation,
        });
        self.nodes.insert(term, node);
        self.agenda.add_node();
        self.work += CREATION;
        node
    }

    fn stand_for(&mut self, node: Node, unknown: Unknown) {
        self.unknown_nodes.resize(unknown.index(), None);
        self.unknown_nodes.push(Some(node));
        self.grounds[node.index()].polynomial = Some(Affine::unknown(unknown));
    }

    /// The node of a sum, which is at once known to equal any other with the same polynomial.
    fn add_sum(&mut self, term: Term, polynomial: Affine) -> Node {
        let node = self.add_node(term, Box::default());
        self.grounds[node.index()].parts = self.summands(&polynomial);
        self.grounds[node.index()].polynomial = Some(polynomial.clone());
        match self.node_with(&polynomial) {
            Some(twin) => _ = self.equation(node, twin),
            None => _ = self.nodes_by_polynomial.insert(polynomial, node),
        }
        node
    }

    fn node_with(&self, polynomial: &Affine) -> Option<Node> {
        match polynomial.linear.terms() {
            [(unknown, one)] if one.is_one() && polynomial.constant.is_zero() => {
                self.node_of_unknown(*unknown)
            }
            _ => self.nodes_by_polynomial.get(polynomial).copied(),
        }
    }

    pub(super) fn summands(&self, polynomial: &Affine) -> Vec<Node> {
        polynomial.linear.unknowns().filter_map(|unknown| self.node_of_unknown(unknown)).collect()
    }

    pub fn polynomial(&mut self, term: Term) -> Affine {
        if let Some(number) = term.as_int() {
            return Affine::constant(number.into());
        }
        if !is_polynomial(term.op()) {
            let node = self.node(term);
            return self.ground(node).polynomial.clone().unwrap_or(Affine::constant(Int::ZERO));
        }
        if let Some(known) = self.polynomials.get(&term) {
            return known.clone();
        }
        let first = self.polynomial(term.args()[0]);
        let result = match (term.op(), term.args().get(1).map(|second| self.polynomial(*second))) {
            (Op::Add, Some(second)) => first.plus(&Int::ONE, &second),
            (Op::Sub, Some(second)) => first.minus(&second),
            (_, Some(second)) => self.product(first, second),
            (_, None) => first.times(&Int::MINUS_ONE),
        };
        self.work += 1 + result.linear.terms().len() as u64 / 4;
        self.polynomials.insert(term, result.clone());
        result
    }

    fn product(&mut self, left: Affine, right: Affine) -> Affine {
        if let Some(factor) = left.as_constant() {
            return right.times(factor);
        }
        if let Some(factor) = right.as_constant() {
            return left.times(factor);
        }
        let degree = |affine: &Affine| {
            affine.linear.unknowns().map(|u| self.arith.factors(u).len()).max().unwrap_or(0)
        };
        let size = left.linear.terms().len()
            * right.linear.terms().len()
            * (degree(&left) + degree(&right)).pow(2);
        self.work += (size as u64).min(self.limits.steps);
        // Past the budget the search stops before it uses this polynomial.
        if self.is_exhausted() {
            return Affine::constant(Int::ZERO);
        }
        let factors = [left, right];
        let result = self.affine(&self.arith.sum_of_products(std::slice::from_ref(&factors)));
        if result.linear.terms().len() > 1 {
            self.nonlinear.written.push(Product { factors, result: result.clone() });
        }
        result
    }

    /// Gives each monomial an unknown.
    pub(super) fn affine(&mut self, polynomial: &Polynomial) -> Affine {
        let mut affine = Affine::constant(Int::ZERO);
        for (monomial, coefficient) in polynomial.terms() {
            match monomial.factors() {
                [] => affine.constant = coefficient.clone(),
                factors => affine.linear.add_term(self.monomial(factors), coefficient.clone()),
            }
        }
        affine
    }

    fn monomial(&mut self, factors: &[Unknown]) -> Unknown {
        if let Some(known) = self.arith.monomial(factors) {
            return known;
        }
        let halves = [factors[0], self.monomial(&factors[1..])];
        let parts: Vec<Node> =
            halves.iter().filter_map(|half| self.node_of_unknown(*half)).collect();
        let node = self.add_node(self.term(parts[0]).times(self.term(parts[1])), Box::default());
        self.grounds[node.index()].parts = parts;
        let unknown = self.arith.add_monomial(factors.to_vec());
        self.stand_for(node, unknown);
        unknown
    }

    /// A term with this polynomial: one that the search has met, if there is one.
    pub fn term_for(&self, polynomial: &Affine) -> Term {
        if let Some(node) = self.node_with(polynomial) {
            return self.term(node);
        }
        let summands = polynomial.linear.terms().iter().filter_map(|(unknown, coefficient)| {
            let term = self.term(self.node_of_unknown(*unknown)?);
            Some(if coefficient.is_one() {
                term
            } else {
                Term::int(coefficient.to_big()).times(term)
            })
        });
        let constant =
            (!polynomial.constant.is_zero()).then(|| Term::int(polynomial.constant.to_big()));
        summands.chain(constant).reduce(Term::plus).unwrap_or_else(|| Term::int(0))
    }
}
