//! Sequents, as persistent maps: a proof step shares all that it does not change.

use rpds::RedBlackTreeMapSync;

use crate::claim::Claim;
use crate::term::Term;
use crate::work;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Side {
    Antecedent,
    Succedent,
}

/// Names a formula of a sequent. It stays the same when the formula is rewritten, and later
/// formulas get greater ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct FormulaId(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Entry {
    pub side: Side,
    pub formula: Term,
    /// Where it came from, for people. It has no logical meaning.
    pub origin: Option<Claim>,
}

#[derive(Clone, Default, Debug)]
pub struct Sequent {
    entries: RedBlackTreeMapSync<FormulaId, Entry>,
    next_id: u32,
    serial: u32,
}

impl Sequent {
    pub fn new(antecedent: &[Term], succedent: &[Term]) -> Sequent {
        let mut sequent = Sequent::default();
        for (side, formulas) in [(Side::Antecedent, antecedent), (Side::Succedent, succedent)] {
            for &formula in formulas {
                sequent.add(Entry { side, formula, origin: None });
            }
        }
        sequent
    }

    pub fn get(&self, id: FormulaId) -> Option<Entry> {
        work::tick(3);
        self.entries.get(&id).copied()
    }

    /// Both sides, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (FormulaId, Entry)> + '_ {
        self.entries.iter().inspect(|_| work::tick(1)).map(|(&id, &entry)| (id, entry))
    }

    /// The formulas whose id is at least this one.
    pub fn since(&self, id: FormulaId) -> impl DoubleEndedIterator<Item = (FormulaId, Entry)> + '_ {
        self.entries.range(id..).map(|(&id, &entry)| (id, entry))
    }

    pub fn side(&self, side: Side) -> impl DoubleEndedIterator<Item = (FormulaId, Entry)> + '_ {
        self.iter().filter(move |(_, entry)| entry.side == side)
    }

    pub fn len(&self) -> usize {
        self.entries.size()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The id that the next formula will get.
    pub fn next_id(&self) -> FormulaId {
        FormulaId(self.next_id)
    }

    /// No variable or symbol that the sequent has ever held has a greater serial number.
    pub fn serial(&self) -> u32 {
        self.serial
    }

    /// Counts every serial number up to this one as used.
    pub fn reserve(&mut self, serial: u32) {
        self.serial = self.serial.max(serial);
    }

    pub fn add(&mut self, entry: Entry) -> FormulaId {
        let id = self.next_id();
        self.put(id, entry);
        id
    }

    pub fn put(&mut self, id: FormulaId, entry: Entry) {
        work::tick(30);
        self.next_id = self.next_id.max(id.0 + 1);
        self.serial = self.serial.max(entry.formula.serial());
        self.entries.insert_mut(id, entry);
    }

    pub fn remove(&mut self, id: FormulaId) {
        work::tick(30);
        self.entries.remove_mut(&id);
    }
}
