//! Writes the certificate: the clauses that the empty one rests on, as inferences of the kernel.

mod chains;
mod derivation;
mod lookups;

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_kernel::{Certificate, Clause, Inference, Literal};
use rustydl_logic::{Term, TermMap};

use crate::arith::polynomial::Polynomial;
use crate::arith::simplex::{Farkas, Side, Weighted};
use crate::egraph::Node;
use crate::int::Int;
use crate::sat::{ClauseId, Lit, Origin};
use crate::search::Search;
use crate::search::atoms::Meaning;
use crate::theory::{Link, Stretch};
use derivation::Derivation;

/// Equations `a = b`, each with a factor for `a - b`.
pub type Multiples = Vec<(Lit, Polynomial)>;

/// `scale * b + rest`, where the literal says `b >= 0`. Neither number is negative.
pub struct Factor {
    pub bound: Option<Lit>,
    pub scale: Int,
    pub rest: Int,
}

/// An inference whose conclusion is `body`, perhaps beside the negation of a quantifier.
pub struct Fact {
    pub inference: Inference,
    pub body: Literal,
    /// For the instance of an inner quantifier: the fact that has it as a disjunct, and itself.
    pub after: Option<(usize, Literal)>,
}

/// Why a clause holds.
pub enum Lemma {
    /// It is the conclusion of this inference.
    Kernel(Inference),
    /// It is one of the clauses of this fact.
    Fact(usize),
    /// It spells out this literal, which is in it.
    Connective(Lit),
    Equality(Vec<(Node, Node)>),
    Farkas(Farkas),
    /// It bounds this side of a number that is looked up among literals.
    Lookup(Term, Side),
    Stretch(Stretch),
    /// The chain that starts with this link comes to the number if the test of a variant is true.
    AtVariant {
        link: Link,
        test: Term,
        number: Term,
    },
    /// Of two equal chains, the other stops at its link if `first` does. The bound on this side of
    /// the other's rest shows it.
    StopTogether {
        links: [Link; 2],
        first: usize,
        side: Side,
    },
    /// Of two equal chains, one stops at its link or their rests are equal.
    EqualRests([Link; 2]),
    /// It is one comparison or equation, whose unknowns cancel or whose constant does not divide.
    Constant,
    Meeting {
        equation: Lit,
        lower: Lit,
        upper: Lit,
    },
    /// The literal says that the sum of these products is not negative. Without one, it is.
    Products(Vec<[Factor; 2]>, Option<Lit>),
    /// The same for a sum of multiples of equations.
    Consequence(Multiples, Option<Lit>),
    /// The literals put a multiple of a modulus strictly between zero and that modulus.
    Divisible {
        multiples: Multiples,
        quotient: Polynomial,
        between: [Lit; 2],
    },
}

impl Lemma {
    /// Two literals that bound the same unknown from opposite sides.
    pub fn clash(first: Lit, side: Side, second: Lit) -> Lemma {
        let summands = [(first, side), (second, side.opposite())];
        Lemma::Farkas(
            summands.map(|(reason, side)| Weighted { reason, side, weight: Int::ONE }).into(),
        )
    }
}

struct Writer<'a> {
    search: &'a Search<'a>,
    inferences: Vec<Inference>,
    clauses: FxHashMap<ClauseId, u32>,
    facts: FxHashMap<usize, u32>,
    lookups: FxHashMap<(Term, Side), u32>,
    /// For each table, the unit clauses that give its elements.
    elements: TermMap<Vec<u32>>,
}

pub fn certificate(search: &Search, empty: ClauseId) -> Certificate {
    let (mut used, mut pending) = (FxHashSet::default(), vec![empty]);
    while let Some(id) = pending.pop() {
        if let (true, Origin::Resolved(hints)) = (used.insert(id), &search.sat.clause(id).origin) {
            pending.extend(hints);
        }
    }
    let mut used: Vec<ClauseId> = used.into_iter().collect();
    used.sort_unstable();
    let mut writer = Writer {
        search,
        inferences: Vec::new(),
        clauses: FxHashMap::default(),
        facts: FxHashMap::default(),
        lookups: FxHashMap::default(),
        elements: TermMap::default(),
    };
    for id in used {
        let number = writer.clause(id);
        writer.clauses.insert(id, number);
    }
    Certificate { inferences: writer.inferences }
}

impl Writer<'_> {
    fn push(&mut self, inference: Inference) -> u32 {
        self.inferences.push(inference);
        self.inferences.len() as u32 - 1
    }

    fn clause(&mut self, id: ClauseId) -> u32 {
        let search = self.search;
        let lits = &search.sat.clause(id).lits;
        let mut clause: Clause = lits.iter().map(|lit| search.literal(*lit)).collect();
        let lemma = match &search.sat.clause(id).origin {
            Origin::Lemma(lemma) => lemma,
            Origin::Resolved(hints) => {
                let hints = hints.iter().map(|hint| self.clauses[hint]).collect();
                return self.push(Inference::Resolution(clause, hints));
            }
        };
        let inference = match lemma {
            Lemma::Kernel(inference) => inference.clone(),
            Lemma::Fact(number) => {
                let mut hints = Vec::new();
                self.fact(*number, &clause, None, &mut hints);
                match hints[..] {
                    [only] => return only,
                    _ => Inference::Resolution(clause, hints),
                }
            }
            Lemma::Connective(first) => {
                clause.sort_by_key(|literal| *literal != search.literal(*first));
                Inference::Connective(clause)
            }
            Lemma::Equality(pairs) => Inference::Equality(
                clause,
                pairs.iter().map(|(a, b)| (search.term(*a), search.term(*b))).collect(),
            ),
            Lemma::Farkas(farkas) => {
                let mut derivation = Derivation::default();
                let summands: Vec<_> = (farkas.iter())
                    .map(|Weighted { reason, side, weight }| {
                        (weight.to_big(), self.bound(&mut derivation, *reason, *side))
                    })
                    .collect();
                derivation.sum(summands)
            }
            Lemma::Lookup(term, side) => return self.lookup(*term, *side),
            Lemma::StopTogether { links, first, side } => {
                Inference::Resolution(clause, self.stop_together(*links, *first, *side))
            }
            Lemma::Stretch(stretch) => Inference::Resolution(clause, self.stretch(stretch)),
            Lemma::AtVariant { link, test, number } => {
                Inference::Resolution(clause, self.at_variant(*link, *test, *number))
            }
            Lemma::EqualRests(links) => Inference::Resolution(clause, self.equal_rests(*links)),
            Lemma::Constant => self.constant(lits[0]),
            Lemma::Meeting { equation, lower, upper } => {
                let mut opponents = [Some((*lower, Side::Lower)), Some((*upper, Side::Upper))];
                if self.orientation(*equation) < 0 {
                    opponents.reverse();
                }
                self.by_trichotomy(*equation, clause, opponents)
            }
            Lemma::Products(products, conclusion) => {
                derivation::products(search, products, *conclusion)
            }
            Lemma::Consequence(multiples, conclusion) => {
                derivation::consequence(search, multiples, *conclusion)
            }
            Lemma::Divisible { multiples, quotient, between } => {
                let cases = derivation::divisible(search, multiples, quotient, *between);
                Inference::Resolution(clause, cases.map(|case| self.push(case)).into())
            }
        };
        self.push(inference)
    }

    /// Adds hints that, with `clause` false, lead from the fact to `inner` or to a conflict.
    fn fact(
        &mut self,
        number: usize,
        clause: &[Literal],
        inner: Option<Literal>,
        hints: &mut Vec<u32>,
    ) {
        let Fact { inference, body, after } = &self.search.facts[number];
        if let Some((outer, quantifier)) = after {
            self.fact(*outer, clause, Some(*quantifier), hints);
        }
        let known = self.facts.get(&number).copied();
        let position = known.unwrap_or_else(|| self.push(inference.clone()));
        self.facts.insert(number, position);
        hints.push(position);
        if !clause.contains(body) && inner != Some(*body) {
            let literals = [body.negated()].into_iter().chain(clause.iter().copied()).chain(inner);
            hints.push(self.push(Inference::Connective(literals.collect())));
        }
    }

    /// For an equation `a = b`, the sign that makes `a - b` grow with its unknown.
    fn orientation(&self, lit: Lit) -> i32 {
        let Meaning::Equation(a, b, _) = self.search.atom(lit).meaning else { return 1 };
        let Some(difference) = self.search.difference(a, b) else { return 1 };
        let leading = difference
            .linear
            .terms()
            .first()
            .map_or(&difference.constant, |(_, coefficient)| coefficient);
        if leading.is_negative() { -1 } else { 1 }
    }

    fn bound(&self, derivation: &mut Derivation, lit: Lit, side: Side) -> u32 {
        derivation.premise(
            self.search.literal(lit),
            self.orientation(lit) * if side == Side::Lower { 1 } else { -1 },
        )
    }

    fn constant(&mut self, lit: Lit) -> Inference {
        let mut derivation = Derivation::default();
        let mut sides = vec![Side::Upper];
        if let Meaning::Equation(a, b, _) = self.search.atom(lit).meaning {
            if lit.is_positive() {
                return self.by_trichotomy(lit, vec![self.search.literal(lit)], [None, None]);
            }
            sides.extend(
                self.search
                    .difference(a, b)
                    .filter(|gap| !gap.linear.is_empty())
                    .map(|_| Side::Lower),
            );
        }
        let summands: Vec<u32> =
            sides.into_iter().map(|side| self.bound(&mut derivation, !lit, side)).collect();
        derivation.plain_sum(&summands)
    }

    /// Derives a clause with `a = b` in it from the bounds that contradict `a < b` and `b < a`.
    fn by_trichotomy(
        &mut self,
        equation: Lit,
        clause: Clause,
        opponents: [Option<(Lit, Side)>; 2],
    ) -> Inference {
        let sides = self.search.atom(equation).term.args();
        let (a, b) = (sides[0], sides[1]);
        let mut hints = Vec::new();
        for (strict, opponent) in [a.less(b), b.less(a)].into_iter().zip(opponents) {
            let mut derivation = Derivation::default();
            let mut summands = vec![derivation.premise(Literal::new(strict, true), 1)];
            summands.extend(opponent.map(|(lit, side)| self.bound(&mut derivation, lit, side)));
            hints.push(self.push(derivation.plain_sum(&summands)));
        }
        hints.push(self.push(Inference::Trichotomy(a, b)));
        Inference::Resolution(clause, hints)
    }
}
