//! Turns formulas into propositional variables, and tells the theories what each one means.

use rustydl_kernel::Literal;
use rustydl_logic::{Op, Term};

use super::Search;
use super::terms::{CREATION, is_application};
use crate::arith::Constraint;
use crate::arith::linear::Affine;
use crate::cnf::is_connective;
use crate::egraph::Node;
use crate::int::Int;
use crate::proof::Lemma;
use crate::sat::Lit;
use crate::theory::is_bit_atom;

pub enum Meaning {
    /// It means its clauses, or its instances.
    Compound,
    Comparison(Constraint),
    Equation(Node, Node, Option<Constraint>),
    Predicate,
}

pub struct Atom {
    pub term: Term,
    pub meaning: Meaning,
    /// The nodes that are needed when it is.
    pub mentions: Vec<Node>,
    /// Its own node, and those of `false` and `true`.
    pub node: Option<(Node, [Node; 2])>,
    /// The truth value to try first.
    pub preferred: Option<bool>,
    pub generation: u32,
}

impl Search<'_> {
    pub fn atom(&self, lit: Lit) -> &Atom {
        &self.atoms[lit.var().index()]
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    pub fn is_atom(&self, lit: Lit) -> bool {
        !matches!(self.atom(lit).meaning, Meaning::Compound)
    }

    pub fn literal(&self, lit: Lit) -> Literal {
        Literal { atom: self.atom(lit).term, positive: lit.is_positive() }
    }

    pub fn lit(&mut self, literal: Literal) -> Lit {
        self.atom_lit(literal.atom).signed(literal.positive)
    }

    pub fn prefer(&mut self, lit: Lit) {
        self.atoms[lit.var().index()].preferred = Some(lit.is_positive());
    }

    /// The variable for exactly this formula, even if it is a negation.
    pub fn atom_lit(&mut self, formula: Term) -> Lit {
        if let Some(&lit) = self.lits.get(&formula) {
            return lit;
        }
        match formula.view() {
            _ if is_connective(formula) || formula.is_quantifier() => {
                self.add_atom(formula, Meaning::Compound, Vec::new())
            }
            _ if is_bit_atom(formula) => self.add_atom(formula, Meaning::Predicate, Vec::new()),
            (Op::Eq, &[a, b]) => self.add_equation(formula, a, b),
            (Op::Le, &[low, high]) | (Op::Ge, &[high, low]) => {
                self.add_comparison(formula, low, high, &Int::ZERO)
            }
            (Op::Lt, &[low, high]) | (Op::Gt, &[high, low]) => {
                self.add_comparison(formula, low, high, &Int::MINUS_ONE)
            }
            (Op::InRange(_), _) => self.add_atom(formula, Meaning::Compound, Vec::new()),
            (Op::InType(ty), _) if ty.as_int().is_some() => {
                self.add_atom(formula, Meaning::Compound, Vec::new())
            }
            _ => {
                let lit = self.add_atom(formula, Meaning::Predicate, Vec::new());
                if is_application(formula) || formula.args().is_empty() {
                    let node = self.node(formula);
                    self.atoms[lit.var().index()].mentions.push(node);
                }
                lit
            }
        }
    }

    fn add_atom(&mut self, term: Term, meaning: Meaning, mentions: Vec<Node>) -> Lit {
        let lit = Lit::positive(self.sat.add_var());
        self.agenda.add_var();
        self.lits.insert(term, lit);
        self.work += CREATION;
        let mut constant = None;
        if let Meaning::Comparison(constraint) | Meaning::Equation(_, _, Some(constraint)) =
            &meaning
        {
            self.arith.add_atom(lit, constraint);
            if let Constraint::Constant(value) = constraint {
                constant = Some(lit.signed(*value));
            }
        }
        self.atoms.push(Atom {
            term,
            meaning,
            mentions,
            node: None,
            preferred: None,
            generation: self.generation,
        });
        if let Some(unit) = constant {
            self.learn(vec![unit], Lemma::Constant);
        }
        lit
    }

    fn add_comparison(&mut self, formula: Term, low: Term, high: Term, offset: &Int) -> Lit {
        let gap = self.polynomial(high).minus(&self.polynomial(low)).offset(offset);
        let mentions = self.summands(&gap);
        let constraint = self.arith.non_negative(gap);
        self.add_atom(formula, Meaning::Comparison(constraint), mentions)
    }

    fn add_equation(&mut self, formula: Term, left: Term, right: Term) -> Lit {
        let (a, b) = (self.node(left), self.node(right));
        // Making a side may have made this very equation.
        if let Some(&lit) = self.lits.get(&formula) {
            return lit;
        }
        let constraint = self.difference(a, b).map(|difference| self.arith.zero(difference));
        let lit = self.add_atom(formula, Meaning::Equation(a, b, constraint), vec![a, b]);
        self.equations.entry((a.min(b), a.max(b))).or_insert(lit);
        self.egraph.watch(lit, a, b);
        lit
    }

    pub fn difference(&self, a: Node, b: Node) -> Option<Affine> {
        Some(self.ground(a).polynomial.clone()?.minus(self.ground(b).polynomial.as_ref()?))
    }

    pub fn equation(&mut self, a: Node, b: Node) -> Lit {
        let known = self.equations.get(&(a.min(b), a.max(b))).copied();
        known.unwrap_or_else(|| self.atom_lit(self.term(a).equals(self.term(b))))
    }

    /// A literal that says `polynomial >= 0`, unless that is a constant.
    pub fn at_least_zero(&mut self, polynomial: Affine) -> Option<Lit> {
        let Constraint::Limit(limit) = self.arith.non_negative(polynomial) else { return None };
        let known = self.arith.literal_for(&limit);
        Some(known.unwrap_or_else(|| {
            self.atom_lit(Term::int(0).at_most(self.term_for(&self.arith.slack_of(&limit))))
        }))
    }

    /// Ties the node of a formula to its variable, in both directions.
    pub(super) fn link(&mut self, node: Node, lit: Lit) {
        if self.atom(lit).node.is_none() {
            let truths = [false, true].map(|value| self.node(Term::bool(value)));
            self.set_lit(node, lit);
            self.atoms[lit.var().index()].node = Some((node, truths));
            self.egraph.watch(!lit, node, truths[0]);
            self.egraph.watch(lit, node, truths[1]);
        }
    }
}
