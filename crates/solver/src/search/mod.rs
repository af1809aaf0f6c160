//! Clause learning over the theories: the state of one search and its main loop.

pub mod agenda;
pub mod atoms;
mod clauses;
mod nonlinear;
mod refine;
pub mod terms;

use rustc_hash::FxHashMap;
use rustydl_logic::{Op, TermMap, work};

use crate::arith::linear::Affine;
use crate::arith::{Arith, Implied};
use crate::egraph::{EGraph, Event, Node, Symbol};
use crate::knowledge::Knowledge;
use crate::proof::{Fact, Lemma};
use crate::quantifier::Quantifiers;
use crate::relevance::Hypotheses;
use crate::sat::{ClauseId, Lit, Origin, Reason, Sat};
use crate::steps::Steps;
use crate::theory::Theories;
use crate::{Limits, Stop};
use agenda::Agenda;
use atoms::{Atom, Meaning};
use rustydl_kernel::Checker;
use terms::Ground;

const FIRST_RESTART: u32 = 60;

/// Why a theory implied a literal.
#[derive(Clone, Copy)]
pub enum Note {
    Equal(Node, Node),
    Bounds(Implied),
}

struct Level {
    simplex: usize,
    egraph: usize,
    agenda: agenda::Mark,
}

pub struct Search<'a> {
    pub knowledge: &'a mut Knowledge,
    pub checker: Checker<'a>,
    pub limits: &'a Limits<'a>,
    pub facts: Vec<Fact>,
    pub hypotheses: Hypotheses,
    pub sat: Sat<Lemma, Note>,
    pub egraph: EGraph,
    pub arith: Arith,
    pub agenda: Agenda,
    pub quantifiers: Quantifiers,
    pub theories: Theories,

    atoms: Vec<Atom>,
    lits: TermMap<Lit>,
    equations: FxHashMap<(Node, Node), Lit>,
    grounds: Vec<Ground>,
    nodes: TermMap<Node>,
    symbols: FxHashMap<Op, Symbol>,
    polynomials: TermMap<Affine>,
    nodes_by_polynomial: FxHashMap<Affine, Node>,
    /// The term behind each unknown that is no slack.
    unknown_nodes: Vec<Option<Node>>,

    /// How many instantiations lie behind the terms that are being made.
    pub generation: u32,
    levels: Vec<Level>,
    /// How much of the trail the theories have been told.
    told: usize,
    rounds: refine::Rounds,
    nonlinear: nonlinear::Nonlinear,
    pub work: Steps,
}

impl<'a> Search<'a> {
    pub fn new(
        knowledge: &'a mut Knowledge,
        checker: Checker<'a>,
        hypotheses: Hypotheses,
        limits: &'a Limits<'a>,
    ) -> Search<'a> {
        Search {
            knowledge,
            checker,
            limits,
            facts: Vec::new(),
            hypotheses,
            sat: Sat::new(),
            egraph: EGraph::default(),
            arith: Arith::default(),
            agenda: Agenda::default(),
            quantifiers: Quantifiers::default(),
            theories: Theories::default(),
            atoms: Vec::new(),
            lits: TermMap::default(),
            equations: FxHashMap::default(),
            grounds: Vec::new(),
            nodes: TermMap::default(),
            symbols: FxHashMap::default(),
            polynomials: TermMap::default(),
            nodes_by_polynomial: FxHashMap::default(),
            unknown_nodes: Vec::new(),
            generation: 0,
            levels: Vec::new(),
            told: 0,
            rounds: refine::Rounds::default(),
            nonlinear: nonlinear::Nonlinear::default(),
            work: Steps::default(),
        }
    }

    pub fn steps(&self) -> u64 {
        let parts = [self.work, self.sat.work, self.egraph.work, self.arith.simplex.work];
        parts.into_iter().map(Steps::get).fold(0, u64::saturating_add)
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps() >= self.limits.steps || work::spent() >= self.limits.deadline
    }

    /// Returns the empty clause, or why there is none.
    pub fn run(&mut self) -> Result<ClauseId, Stop> {
        self.assume_more();
        let (mut conflicts, mut restart_at) = (0, FIRST_RESTART);
        loop {
            if let Err(conflict) = self.propagate() {
                let egraph = &self.egraph;
                let (learned, level) =
                    self.sat.analyse(conflict, &mut |lit, note| explain(egraph, lit, note));
                if self.sat.clause(learned).lits.is_empty() {
                    return Ok(learned);
                }
                conflicts += 1;
                let restarts = conflicts >= restart_at;
                restart_at += if restarts { FIRST_RESTART + restart_at / 4 } else { 0 };
                self.backtrack(if restarts || self.sat.has_many_late_units() { 0 } else { level });
                self.sat.attach(learned);
            } else if self.is_exhausted() {
                return Err(Stop::OutOfSteps);
            } else if (self.limits.cancelled)() {
                return Err(Stop::Cancelled);
            } else if let Some(lit) = self.choose() {
                self.decide(lit);
            } else {
                self.refine()?;
            }
        }
    }

    fn decide(&mut self, lit: Lit) {
        let (simplex, egraph) = (self.arith.simplex.mark(), self.egraph.mark());
        self.levels.push(Level { simplex, egraph, agenda: self.agenda.mark() });
        self.sat.decide(lit);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(marks) = self.levels.get(level) else { return };
        self.arith.simplex.undo(marks.simplex);
        self.egraph.undo(marks.egraph);
        self.agenda.undo(marks.agenda);
        self.levels.truncate(level);
        self.sat.backtrack(level);
        self.told = self.told.min(self.sat.trail().len());
    }

    /// Runs every propagator to a fixed point, the cheap ones first.
    fn propagate(&mut self) -> Result<(), ClauseId> {
        while !self.is_exhausted() {
            self.sat.propagate()?;
            while let Some(&lit) = self.sat.trail().get(self.told) {
                self.told += 1;
                self.tell_theories(lit)?;
            }
            let sat = &self.sat;
            for (lit, why) in self.arith.implications(|lit| sat.is_true(lit)) {
                self.imply(lit, Note::Bounds(why))?;
            }
            self.egraph.close();
            let events = std::mem::take(&mut self.egraph.events);
            let is_quiet = events.is_empty() && self.told == self.sat.trail().len();
            for event in events {
                match event {
                    Event::Holds(lit, a, b) => self.imply(lit, Note::Equal(a, b))?,
                    // The watch on this equation passes it on to the simplex.
                    Event::Congruent(a, b) if self.ground(a).polynomial.is_some() => {
                        _ = self.equation(a, b)
                    }
                    Event::Congruent(..) => {}
                }
            }
            if is_quiet
                && !self.follow_agenda()?
                && self.sat.is_settled()
                && self.egraph.is_closed()
            {
                let limit =
                    self.arith.simplex.work.get() + self.limits.steps.saturating_sub(self.steps());
                return self
                    .arith
                    .simplex
                    .check(limit)
                    .map_err(|farkas| self.record_farkas(farkas));
            }
        }
        Ok(())
    }

    fn tell_theories(&mut self, lit: Lit) -> Result<(), ClauseId> {
        self.agenda.notice(lit);
        self.tell_egraph(lit);
        let asserted = match &self.atoms[lit.var().index()].meaning {
            Meaning::Comparison(constraint) => self.arith.assert(lit, constraint),
            Meaning::Equation(a, b, constraint) if lit.is_positive() => {
                self.egraph.assert_equal(*a, *b, lit);
                constraint.as_ref().map_or(Ok(()), |constraint| self.arith.assert(lit, constraint))
            }
            _ => Ok(()),
        };
        asserted.map_err(|farkas| self.record_farkas(farkas))
    }

    fn tell_egraph(&mut self, lit: Lit) {
        if let Some((node, truths)) = self.atom(lit).node {
            self.egraph.assert_equal(node, truths[usize::from(lit.is_positive())], lit);
        }
    }

    fn imply(&mut self, lit: Lit, note: Note) -> Result<(), ClauseId> {
        match self.sat.value(lit) {
            None => self.sat.assign(lit, Reason::Theory(note)),
            Some(true) => {}
            Some(false) => {
                let (lits, lemma) = explain(&self.egraph, lit, note);
                return Err(self.sat.record(lits, Origin::Lemma(lemma)));
            }
        }
        Ok(())
    }
}

fn explain(egraph: &EGraph, lit: Lit, note: Note) -> (Vec<Lit>, Lemma) {
    let (reasons, lemma) = match note {
        Note::Equal(a, b) => {
            let (reasons, congruences) = egraph.explain(a, b);
            (reasons, Lemma::Equality(congruences))
        }
        Note::Bounds(Implied::ByBound(reason, side)) => {
            (vec![reason], Lemma::clash(reason, side, !lit))
        }
        Note::Bounds(Implied::ByMeeting(lower, upper)) => {
            (vec![lower, upper], Lemma::Meeting { equation: lit, lower, upper })
        }
    };
    (reasons.into_iter().map(|reason| !reason).chain([lit]).collect(), lemma)
}
