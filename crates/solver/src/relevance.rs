//! Hands out the formulas of a goal in batches, nearest to what is to be shown first.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashSet;
use rustydl_logic::{Flags, FormulaId, Op, Sequent, Side, Term, TermMap, TermSet, work};

/// A goal with no more formulas than this is taken in whole.
const SMALL_GOAL: usize = 32;
const FIRST_BATCH: usize = 16;
const GROWTH: usize = 3;
/// A deeper formula is mostly the history of some value, and waits for the second batch.
const SHALLOW: u32 = 6;
/// The parts of a formula that are searched for constants. Long chains of definitions share them.
const MAX_SEARCHED: usize = 400;

#[derive(Clone, Copy)]
pub struct Hypothesis {
    pub id: FormulaId,
    pub formula: Term,
    /// False for a formula of the succedent.
    pub sign: bool,
}

/// Where each constant occurs. The goals of one function differ in few formulas, so this is
/// kept from one to the next.
#[derive(Default)]
pub struct Index {
    /// By formula id: the formula and its constants.
    formulas: Vec<Option<(Term, Vec<Term>)>>,
    occurrences: TermMap<BTreeSet<FormulaId>>,
}

fn constants(formula: Term) -> Vec<Term> {
    let (mut found, mut seen, mut pending) =
        (Vec::new(), TermSet::default(), VecDeque::from([formula]));
    while let Some(part) = pending.pop_front().filter(|_| seen.len() < MAX_SEARCHED) {
        if part.args().is_empty() && matches!(part.op(), Op::Var(_) | Op::Symbol(_)) {
            found.push(part);
        }
        pending.extend(part.args().iter().filter(|argument| seen.insert(**argument)));
    }
    work::tick(3 * seen.len() as u64);
    found
}

impl Index {
    fn put(&mut self, at: usize, formula: Option<Term>) {
        if self.formulas[at].as_ref().map(|(known, _)| *known) == formula {
            return;
        }
        let (id, entry) =
            (FormulaId(at as u32), formula.map(|formula| (formula, constants(formula))));
        for constant in self.formulas[at].iter().flat_map(|(_, constants)| constants) {
            self.occurrences.entry(*constant).or_default().remove(&id);
        }
        for constant in entry.iter().flat_map(|(_, constants)| constants) {
            self.occurrences.entry(*constant).or_default().insert(id);
        }
        self.formulas[at] = entry;
    }

    /// `formulas` are in the order of their ids.
    fn update(&mut self, formulas: &[Hypothesis]) {
        let needed = formulas.last().map_or(0, |last| last.id.0 as usize + 1);
        self.formulas.resize_with(needed.max(self.formulas.len()), || None);
        let mut present = formulas.iter().peekable();
        for at in 0..self.formulas.len() {
            self.put(at, present.next_if(|next| next.id.0 as usize == at).map(|next| next.formula));
        }
        self.formulas.truncate(needed);
    }
}

/// A constant, with the range of formulas that it has not offered yet.
struct Lead {
    constant: Term,
    range: std::ops::Range<FormulaId>,
    offers_oldest: bool,
}

pub struct Hypotheses {
    /// In the order of their ids.
    all: Vec<Hypothesis>,
    taken: FxHashSet<FormulaId>,
    leads: VecDeque<Lead>,
    met: TermSet,
    postponed: Vec<FormulaId>,
    /// Everything from this place in `all` on is taken.
    newest_left: usize,
    batch: usize,
}

impl Hypotheses {
    /// Formulas with programs are left out.
    pub fn of(goal: &Sequent) -> Hypotheses {
        let first_order = goal.iter().filter(|(_, entry)| !entry.formula.has(Flags::MODALITY));
        work::tick(9 * goal.len() as u64);
        let mut all = Vec::with_capacity(goal.len());
        all.extend(first_order.map(|(id, entry)| Hypothesis {
            id,
            formula: entry.formula,
            sign: entry.side == Side::Antecedent,
        }));
        let batch = if all.len() <= SMALL_GOAL { SMALL_GOAL } else { FIRST_BATCH };
        Hypotheses {
            newest_left: all.len(),
            all,
            taken: FxHashSet::default(),
            leads: VecDeque::new(),
            met: TermSet::default(),
            postponed: Vec::new(),
            batch,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.newest_left == 0
    }

    pub fn taken(&self) -> usize {
        self.taken.len()
    }

    pub fn next_batch(&mut self, index: &mut Index) -> Vec<Hypothesis> {
        let size = self.batch;
        self.batch *= GROWTH;
        let is_claim =
            |hypothesis: &&Hypothesis| !hypothesis.sign && hypothesis.formula.has(Flags::LABEL);
        if self.all.len() - self.taken.len() <= size {
            self.newest_left = 0;
            let mut rest: Vec<Hypothesis> = self
                .all
                .iter()
                .rev()
                .filter(|left| !self.taken.contains(&left.id))
                .copied()
                .collect();
            rest.sort_by_key(|hypothesis| !is_claim(&hypothesis));
            return rest;
        }
        let (mut seeds, is_first) = (std::mem::take(&mut self.postponed), self.taken.is_empty());
        if is_first {
            index.update(&self.all);
            seeds.extend(
                self.all
                    .iter()
                    .rev()
                    .take(2)
                    .chain(self.all.iter().rfind(is_claim))
                    .map(|seed| seed.id),
            );
        }
        let mut batch = Vec::new();
        while batch.len() + self.postponed.len() < size {
            let may_wait = is_first && seeds.is_empty();
            let id = seeds.pop().or_else(|| self.follow_leads(index)).unwrap_or_else(|| {
                self.newest_left -= 1;
                self.all[self.newest_left].id
            });
            let Ok(at) = self.all.binary_search_by_key(&id, |it| it.id) else { continue };
            let formula = self.all[at].formula;
            if may_wait && formula.depth() > SHALLOW && !formula.is_quantifier() {
                self.postponed.push(id);
            } else if self.taken.insert(id) {
                batch.push(self.all[at]);
                let constants =
                    index.formulas[id.0 as usize].iter().flat_map(|(_, constants)| constants);
                let range = FormulaId(0)..FormulaId(u32::MAX);
                let new = constants.filter(|constant| self.met.insert(**constant));
                self.leads.extend(new.map(|constant| Lead {
                    constant: *constant,
                    range: range.clone(),
                    offers_oldest: true,
                }));
            }
        }
        batch
    }

    /// The constants take turns, so that a popular one does not crowd out the others. Each offers
    /// in turn its oldest formulas, which define it, and its newest, which say the most.
    fn follow_leads(&mut self, index: &Index) -> Option<FormulaId> {
        loop {
            let mut lead = self.leads.pop_front()?;
            let mut places = index.occurrences.get(&lead.constant)?.range(lead.range.clone());
            let Some(&id) = (if lead.offers_oldest { places.next() } else { places.next_back() })
            else {
                continue;
            };
            lead.range = if lead.offers_oldest {
                FormulaId(id.0 + 1)..lead.range.end
            } else {
                lead.range.start..id
            };
            lead.offers_oldest = !lead.offers_oldest;
            self.leads.push_back(lead);
            return Some(id);
        }
    }
}
