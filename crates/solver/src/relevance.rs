//! Hands out the formulas of a goal in batches, nearest to what is to be shown first.

use std::collections::VecDeque;
use std::rc::Rc;

use rustydl_logic::{Flags, FormulaId, Op, Sequent, Side, Term, TermMap};

use crate::knowledge::Knowledge;

const FIRST_BATCH: usize = 24;
const GROWTH: usize = 3;

#[derive(Clone, Copy)]
pub struct Hypothesis {
    pub id: FormulaId,
    pub formula: Term,
    /// False for a formula of the succedent.
    pub sign: bool,
}

pub struct Hypotheses {
    /// Newest first. A formula is taken out when it is queued.
    waiting: Vec<Option<Hypothesis>>,
    /// Where each constant occurs, newest first. It is built when a goal turns out to be large.
    occurrences: Option<TermMap<VecDeque<usize>>>,
    /// Constants of the formulas handed out so far, which have occurrences left.
    frontier: VecDeque<Term>,
    /// Everything before this place in `waiting` is taken.
    oldest_taken: usize,
    left: usize,
    batch: usize,
}

/// The constants of a formula, which tie it to others.
pub fn constants(formula: Term) -> Rc<[Term]> {
    let mut found = Vec::new();
    formula.walk(|part| {
        if part.args().is_empty() && matches!(part.op(), Op::Var(_) | Op::Symbol(_)) {
            found.push(part);
        }
        true
    });
    found.into()
}

impl Hypotheses {
    /// Formulas with programs are left out.
    pub fn of(goal: &Sequent) -> Hypotheses {
        let first_order = goal.iter().rev().filter(|(_, entry)| !entry.formula.has(Flags::MODALITY));
        let waiting: Vec<_> = first_order
            .map(|(id, entry)| Some(Hypothesis { id, formula: entry.formula, sign: entry.side == Side::Antecedent }))
            .collect();
        Hypotheses { left: waiting.len(), waiting, occurrences: None, frontier: VecDeque::new(), oldest_taken: 0, batch: FIRST_BATCH }
    }

    pub fn is_empty(&self) -> bool {
        self.left == 0
    }

    pub fn taken(&self) -> usize {
        self.waiting.len() - self.left
    }

    pub fn next_batch(&mut self, knowledge: &mut Knowledge) -> Vec<Hypothesis> {
        let size = self.batch;
        self.batch *= GROWTH;
        if self.left <= size + size / 2 {
            self.left = 0;
            return self.waiting.drain(..).flatten().collect();
        }
        let mut batch = Vec::new();
        let first = self.occurrences.is_none().then(|| self.waiting.iter().position(|waiting| waiting.is_some_and(|h| !h.sign))).flatten();
        let occurrences = self.occurrences.get_or_insert_with(|| {
            let mut occurrences = TermMap::<VecDeque<usize>>::default();
            for (at, hypothesis) in self.waiting.iter().flatten().enumerate() {
                knowledge.constants(hypothesis.formula).iter().for_each(|constant| occurrences.entry(*constant).or_default().push_back(at));
            }
            occurrences
        });
        let mut chosen = first;
        while batch.len() < size {
            // The constants take turns, so that a popular one does not crowd out the others.
            let at = chosen.take().unwrap_or_else(|| loop {
                let Some(constant) = self.frontier.pop_front() else {
                    self.oldest_taken += 1;
                    break self.oldest_taken - 1;
                };
                let places = occurrences.entry(constant).or_default();
                // Its oldest formula defines it or gives its type, and the newest say the most.
                let place = if places.len() % 2 == 0 { places.pop_front() } else { places.pop_back() };
                if let Some(at) = place {
                    self.frontier.push_back(constant);
                    break at;
                }
            });
            if let Some(hypothesis) = self.waiting[at].take() {
                self.frontier.extend(knowledge.constants(hypothesis.formula).iter());
                batch.push(hypothesis);
            }
        }
        self.left -= batch.len();
        batch
    }
}
