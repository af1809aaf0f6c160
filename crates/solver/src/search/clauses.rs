//! Adds clauses: those of the goal, of connectives and quantifiers, and of facts from the kernel.

use rustydl_kernel::{Inference, Literal};
use rustydl_logic::{Op, Term};

use super::Search;
use super::agenda::Owner;
use super::atoms::Meaning;
use crate::arith::simplex::Farkas;
use crate::cnf::{Draft, is_connective};
use crate::proof::{Fact, Lemma};
use crate::quantifier::is_universal;
use crate::sat::{ClauseId, Lit, Origin};

impl Search<'_> {
    /// Adds a clause that propagates, but that nothing has to make true.
    pub fn learn(&mut self, lits: Vec<Lit>, lemma: Lemma) -> ClauseId {
        let id = self.sat.record(lits, Origin::Lemma(lemma));
        self.sat.attach(id);
        id
    }

    /// Adds a clause that has to be made true while `owner` is needed.
    pub fn require(&mut self, lits: Vec<Lit>, lemma: Lemma, owner: Owner) {
        let id = self.learn(lits, lemma);
        self.work += 4;
        self.agenda.add(id, &self.sat.clause(id).lits, owner);
    }

    /// Has `lit` decided while `owner` is needed.
    pub fn split(&mut self, lit: Lit, owner: Owner) {
        self.require(vec![lit, !lit], Lemma::Connective(lit), owner);
    }

    pub(super) fn record_farkas(&mut self, farkas: Farkas) -> ClauseId {
        let lits = farkas.iter().map(|summand| !summand.reason).collect();
        self.sat.record(lits, Origin::Lemma(Lemma::Farkas(farkas)))
    }

    /// Takes in the next batch of the goal's formulas.
    pub(super) fn assume_more(&mut self) {
        self.backtrack(0);
        self.generation = 0;
        for hypothesis in self.hypotheses.next_batch(&mut self.knowledge.index) {
            let body = Literal::new(self.knowledge.unlabelled(hypothesis.formula), hypothesis.sign);
            self.add_fact(
                Fact { inference: Inference::Input(hypothesis.id), body, after: None },
                Draft::default(),
                None,
                Owner::Goal,
            );
        }
    }

    /// The formula that an inference gives, unless the kernel refuses it.
    pub fn consult(&mut self, inference: &Inference) -> Option<Literal> {
        self.work += 20;
        self.knowledge.conclusion(inference, &mut self.checker)
    }

    /// Adds what an inference with a unit conclusion gives, and returns the number of that fact.
    pub fn assume(&mut self, inference: Inference, owner: Owner) -> Option<usize> {
        let body = self.consult(&inference)?;
        Some(self.add_fact(Fact { inference, body, after: None }, Draft::default(), None, owner))
    }

    /// Adds one clause that follows from an inference by the truth tables of its connectives.
    pub fn require_consequence(&mut self, inference: Inference, lits: Vec<Lit>, owner: Owner) {
        let Some(body) = self.consult(&inference) else { return };
        self.facts.push(Fact { inference, body, after: None });
        self.require(lits, Lemma::Fact(self.facts.len() - 1), owner);
    }

    pub fn axiom(&mut self, name: &str, terms: &[Term], owner: Owner) {
        self.assume(Inference::Axiom(name.into(), terms.to_vec()), owner);
    }

    fn add_fact(&mut self, fact: Fact, beside: Draft, guard: Option<Lit>, owner: Owner) -> usize {
        let number = self.facts.len();
        let clauses = beside.clauses_with(fact.body);
        self.facts.push(fact);
        for clause in clauses {
            let lits = clause
                .into_iter()
                .map(|literal| self.lit(literal))
                .chain(guard.map(|guard| !guard))
                .collect();
            self.require(lits, Lemma::Fact(number), owner);
        }
        number
    }

    /// Adds the instance at `value`, and in the same clauses those of the quantifiers in `inner`.
    pub fn add_instance(&mut self, quantifier: Lit, value: Term, inner: &[(Term, Term)]) {
        let instance = |formula: Term, value: Term, after| Fact {
            inference: Inference::Instance(formula, vec![value]),
            body: Literal::new(
                formula.args()[0].instantiated(&[value]),
                matches!(formula.op(), Op::Forall(_)),
            ),
            after,
        };
        let (mut fact, mut beside) =
            (instance(self.atom(quantifier).term, value, None), Draft::default());
        self.work += u64::from(fact.body.atom.size().min(200));
        for &(formula, value) in inner {
            let literal =
                Literal { atom: formula, positive: matches!(formula.op(), Op::Forall(_)) };
            let mut longer = beside.clone();
            if !longer.extend(fact.body) {
                return;
            }
            let Some(at) = longer.literals.iter().position(|other| *other == literal) else {
                break;
            };
            longer.literals.remove(at);
            beside = longer;
            self.facts.push(fact);
            fact = instance(formula, value, Some((self.facts.len() - 1, literal)));
        }
        self.add_fact(fact, beside, Some(quantifier), Owner::Lit(quantifier));
    }

    /// Adds the clauses that say what it takes for `lit` to be true.
    pub(super) fn expand(&mut self, lit: Lit) {
        let literal @ Literal { atom, positive } = self.literal(lit);
        if is_connective(atom) {
            for clause in Draft::default().clauses_with(literal) {
                let lits =
                    clause.into_iter().map(|literal| self.lit(literal)).chain([!lit]).collect();
                self.require(lits, Lemma::Connective(!lit), Owner::Lit(lit));
            }
        } else if atom.is_quantifier() && !is_universal(atom, positive) {
            let instance = atom.args()[0].instantiated(&[Term::new(Op::Witness, &[atom])]);
            let fact = Fact {
                inference: Inference::Witness(atom),
                body: Literal::new(instance, positive),
                after: None,
            };
            self.add_fact(fact, Draft::default(), Some(lit), Owner::Lit(lit));
        } else if matches!(self.atom(lit).meaning, Meaning::Compound | Meaning::Predicate) {
            self.describe_predicate(lit);
        } else if positive && atom.op() == Op::Eq {
            self.compare_chains(lit);
        }
    }

    /// Adds one direction of the definition `predicate = meaning`.
    pub fn define(&mut self, lit: Lit) {
        let inference = Inference::Definition(self.atom(lit).term);
        let Some(body) = self.consult(&inference) else { return };
        let meaning = Literal::new(body.atom.args()[1], lit.is_positive());
        let number = self.facts.len();
        self.facts.push(Fact { inference, body, after: None });
        for clause in Draft::default().clauses_with(meaning) {
            let lits = clause.into_iter().map(|literal| self.lit(literal)).chain([!lit]).collect();
            self.require(lits, Lemma::Fact(number), Owner::Lit(lit));
        }
    }
}
