//! What still has to be made true.
//!
//! A clause is a duty only while its owner is needed, and the literal that meets a duty becomes
//! needed in turn. Formulas are taken apart, and terms get their axioms, when first needed. So the
//! search never looks into a branch that it has not taken.

use rustydl_logic::work;

use super::Search;
use super::atoms::Meaning;
use crate::arith::Constraint;
use crate::egraph::Node;
use crate::sat::{ClauseId, Lit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Goal,
    Lit(Lit),
    Node(Node),
}

struct Duty {
    clause: ClauseId,
    owner: Owner,
    met: bool,
}

#[derive(Default)]
struct Gate {
    needed: bool,
    opened_before: bool,
    duties: Vec<usize>,
}

#[derive(Default)]
pub struct Agenda {
    duties: Vec<Duty>,
    lit_gates: Vec<Gate>,
    node_gates: Vec<Gate>,
    /// For each literal, the duties that it would meet.
    occurrences: Vec<Vec<usize>>,
    pending: std::collections::VecDeque<usize>,
    met: Vec<usize>,
    /// Nodes that became companions of one that was needed already, with the number of needed
    /// nodes at that time. Backtracking moves them to `returning`.
    companions: Vec<(usize, Node, Node)>,
    returning: Vec<(Node, Node)>,
    pub needed_lits: Vec<Lit>,
    pub needed_nodes: Vec<Node>,
}

pub type Mark = [usize; 3];

impl Agenda {
    pub fn add_var(&mut self) {
        self.lit_gates.extend([Gate::default(), Gate::default()]);
        self.occurrences.extend([Vec::new(), Vec::new()]);
    }

    pub fn add_node(&mut self) {
        self.node_gates.push(Gate::default());
    }

    pub fn is_needed(&self, owner: Owner) -> bool {
        match owner {
            Owner::Goal => true,
            Owner::Lit(lit) => self.lit_gates[lit.index()].needed,
            Owner::Node(node) => self.node_gates[node.index()].needed,
        }
    }

    fn gate(&mut self, owner: Owner) -> Option<&mut Gate> {
        match owner {
            Owner::Goal => None,
            Owner::Lit(lit) => Some(&mut self.lit_gates[lit.index()]),
            Owner::Node(node) => Some(&mut self.node_gates[node.index()]),
        }
    }

    fn is_open(&self, duty: usize) -> bool {
        work::tick(1);
        !self.duties[duty].met && self.is_needed(self.duties[duty].owner)
    }

    fn would_meet_a_duty(&self, lit: Lit) -> bool {
        self.occurrences[lit.index()].iter().any(|duty| self.is_open(*duty))
    }

    pub fn add(&mut self, clause: ClauseId, lits: &[Lit], owner: Owner) {
        let duty = self.duties.len();
        self.duties.push(Duty { clause, owner, met: false });
        lits.iter().for_each(|lit| self.occurrences[lit.index()].push(duty));
        self.gate(owner).into_iter().for_each(|gate| gate.duties.push(duty));
        self.pending.push_back(duty);
    }

    pub fn notice(&mut self, assigned: Lit) {
        for at in 0..self.occurrences[assigned.index()].len() {
            let duty = self.occurrences[assigned.index()][at];
            if self.is_open(duty) {
                self.pending.push_back(duty);
            }
        }
    }

    /// Marks the owner as needed. Returns `None` if it was already, and else whether it ever was.
    fn open(&mut self, owner: Owner) -> Option<bool> {
        let gate = match owner {
            Owner::Goal => return None,
            Owner::Lit(lit) => &mut self.lit_gates[lit.index()],
            Owner::Node(node) => &mut self.node_gates[node.index()],
        };
        if std::mem::replace(&mut gate.needed, true) {
            return None;
        }
        self.pending.extend(&gate.duties);
        Some(std::mem::replace(&mut gate.opened_before, true))
    }

    pub fn mark(&self) -> Mark {
        [self.met.len(), self.needed_lits.len(), self.needed_nodes.len()]
    }

    pub fn undo(&mut self, [met, lits, nodes]: Mark) {
        self.needed_lits.drain(lits..).for_each(|lit| self.lit_gates[lit.index()].needed = false);
        self.needed_nodes
            .drain(nodes..)
            .for_each(|node| self.node_gates[node.index()].needed = false);
        while let Some((_, owner, companion)) =
            self.companions.pop_if(|(count, ..)| *count >= nodes)
        {
            self.returning.push((owner, companion));
        }
        for duty in self.met.drain(met..) {
            self.duties[duty].met = false;
            self.pending.push_back(duty);
        }
    }
}

impl Search<'_> {
    /// Meets the pending duties that have a true literal. Says whether there was any work.
    pub(super) fn follow_agenda(&mut self) -> Result<bool, ClauseId> {
        while let Some((owner, companion)) = self.agenda.returning.pop() {
            self.need_companion(owner, companion);
        }
        let had_work = !self.agenda.pending.is_empty();
        while let Some(duty) = self.agenda.pending.pop_front() {
            self.work += 1;
            if !self.agenda.is_open(duty) {
                continue;
            }
            let clause = self.agenda.duties[duty].clause;
            self.sat.settle(clause).inspect_err(|_| self.agenda.pending.push_back(duty))?;
            let lits = &self.sat.clause(clause).lits;
            work::tick(lits.len() as u64 / 4);
            let witness =
                lits.iter().copied().filter(|lit| self.sat.is_true(*lit)).min_by_key(|lit| {
                    (
                        !self.agenda.is_needed(Owner::Lit(*lit)),
                        !self.is_atom(*lit),
                        self.sat.level_of(*lit),
                    )
                });
            let Some(lit) = witness else {
                (0..lits.len())
                    .for_each(|at| self.sat.order.insert(self.sat.clause(clause).lits[at].var()));
                continue;
            };
            self.agenda.duties[duty].met = true;
            self.agenda.met.push(duty);
            // The formula may have become a function's argument after it got its value.
            self.tell_egraph(lit);
            self.need_lit(lit);
        }
        Ok(had_work)
    }

    pub(super) fn need_companion(&mut self, owner: Node, companion: Node) {
        if self.agenda.is_needed(Owner::Node(owner)) {
            self.agenda.companions.push((self.agenda.needed_nodes.len(), owner, companion));
            self.need_nodes(vec![companion]);
        }
    }

    fn need_lit(&mut self, lit: Lit) {
        let Some(opened_before) = self.agenda.open(Owner::Lit(lit)) else { return };
        self.agenda.needed_lits.push(lit);
        self.need_nodes(self.atom(lit).mentions.clone());
        if !opened_before {
            self.generation = self.atom(lit).generation;
            self.expand(lit);
        }
    }

    pub(crate) fn need_nodes(&mut self, mut nodes: Vec<Node>) {
        while let Some(node) = nodes.pop() {
            let Some(opened_before) = self.agenda.open(Owner::Node(node)) else { continue };
            self.work += 1;
            self.agenda.needed_nodes.push(node);
            nodes.extend(self.egraph.arguments(node).iter().chain(&self.ground(node).parts));
            if !opened_before {
                self.generation = self.ground(node).generation;
                self.describe(node);
            }
        }
    }

    /// The next literal to try. Comparisons follow the present values, which saves pivots.
    pub(super) fn choose(&mut self) -> Option<Lit> {
        while let Some(var) = self.sat.order.pop() {
            let lit = Lit::positive(var);
            self.work += 1;
            if self.sat.value(lit).is_some() {
                continue;
            }
            let Some(useful) =
                [!lit, lit].into_iter().find(|lit| self.agenda.would_meet_a_duty(*lit))
            else {
                continue;
            };
            let atom = self.atom(lit);
            return Some(match (&atom.meaning, atom.preferred) {
                (_, Some(preferred)) => lit.signed(preferred),
                (Meaning::Comparison(limit @ Constraint::Limit(_)), _) => {
                    lit.signed(self.arith.holds(limit))
                }
                (Meaning::Equation(_, _, Some(equation)), _) if !self.arith.holds(equation) => !lit,
                _ => useful,
            });
        }
        None
    }
}
