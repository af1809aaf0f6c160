//! Congruence closure with explanations and backtracking.
//!
//! Nodes and watches outlive the level at which they were made: `undo` enters them again.

use std::collections::hash_map::Entry;
use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use rustydl_logic::work;

use crate::sat::Lit;
use crate::steps::Steps;

index_type! {
    /// A ground term.
    Node
}

index_type! {
    /// A function symbol.
    Symbol
}

#[derive(Clone, Copy)]
enum Cause {
    Asserted(Lit),
    Congruence,
}

/// What merging found out, for the other parts of the solver.
pub enum Event {
    /// The two sides of a watched equation became equal.
    Holds(Lit, Node, Node),
    /// Two applications were merged because their arguments are equal.
    Congruent(Node, Node),
}

#[derive(Clone, Copy)]
enum Use {
    Argument(Node),
    Watch(Lit, Node, Node),
}

struct Data {
    symbol: Symbol,
    arguments: Box<[Node]>,
    root: Node,
    /// The members of a class form a ring.
    next: Node,
    size: u32,
    uses: Vec<Use>,
    /// The edge towards the root of the proof forest.
    edge: Option<(Node, Cause)>,
}

enum Change {
    Entered(Use),
    Signature(u64),
    Merged { absorbed: Node, edge: (Node, Node), earlier_uses: usize },
}

#[derive(Default)]
pub struct EGraph {
    nodes: Vec<Data>,
    /// Keyed by a hash of symbol and argument classes. A collision only delays a congruence.
    signatures: FxHashMap<u64, Node>,
    pending: Vec<(Node, Node, Cause)>,
    unentered: Vec<Use>,
    trail: Vec<Change>,
    pub events: Vec<Event>,
    pub work: Steps,
}

impl EGraph {
    pub fn add(&mut self, symbol: Symbol, arguments: Box<[Node]>) -> Node {
        let node = Node::new(self.nodes.len());
        if !arguments.is_empty() {
            self.unentered.push(Use::Argument(node));
        }
        self.nodes.push(Data {
            symbol,
            arguments,
            root: node,
            next: node,
            size: 1,
            uses: Vec::new(),
            edge: None,
        });
        node
    }

    /// Asks for `Event::Holds` whenever `a` and `b` become equal.
    pub fn watch(&mut self, lit: Lit, a: Node, b: Node) {
        self.unentered.push(Use::Watch(lit, a, b));
    }

    pub fn assert_equal(&mut self, a: Node, b: Node, reason: Lit) {
        self.pending.push((a, b, Cause::Asserted(reason)));
    }

    pub fn root(&self, node: Node) -> Node {
        self.nodes[node.index()].root
    }

    pub fn symbol(&self, node: Node) -> Symbol {
        self.nodes[node.index()].symbol
    }

    pub fn arguments(&self, node: Node) -> &[Node] {
        &self.nodes[node.index()].arguments
    }

    pub fn class(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        std::iter::successors(Some(node), move |member| {
            work::tick(1);
            Some(self.nodes[member.index()].next).filter(|next| *next != node)
        })
    }

    /// Draws all consequences of what was added and asserted.
    pub fn close(&mut self) {
        for entry in std::mem::take(&mut self.unentered) {
            self.enter(entry);
        }
        while let Some((a, b, cause)) = self.pending.pop() {
            self.merge(a, b, cause);
        }
    }

    pub fn is_closed(&self) -> bool {
        self.unentered.is_empty() && self.pending.is_empty()
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.pending.clear();
        self.events.clear();
        while self.trail.len() > mark {
            match self.trail.pop() {
                Some(Change::Entered(entry)) => {
                    self.for_each_used_class(entry, |uses| uses.truncate(uses.len() - 1));
                    self.unentered.push(entry);
                }
                Some(Change::Signature(key)) => drop(self.signatures.remove(&key)),
                Some(Change::Merged { absorbed, edge, earlier_uses }) => {
                    self.split(absorbed, edge, earlier_uses)
                }
                None => {}
            }
        }
    }

    /// The asserted literals that make `a` and `b` equal, and the congruences on the way.
    pub fn explain(&self, a: Node, b: Node) -> (Vec<Lit>, Vec<(Node, Node)>) {
        let (mut reasons, mut congruences) = (Vec::new(), Vec::new());
        let mut explained = FxHashSet::default();
        let mut goals = vec![(a, b)];
        while let Some((a, b)) = goals.pop() {
            let (mut left, mut right) = (self.path_to_root(a), self.path_to_root(b));
            work::tick(8 + (left.len() + right.len()) as u64);
            while !left.is_empty() && left.last() == right.last() {
                left.pop();
                right.pop();
            }
            for node in left.into_iter().chain(right).filter(|node| explained.insert(*node)) {
                match self.nodes[node.index()].edge {
                    Some((_, Cause::Asserted(lit))) => reasons.push(lit),
                    Some((other, Cause::Congruence)) => {
                        congruences.push((node, other));
                        let pairs = self.arguments(node).iter().zip(self.arguments(other));
                        goals.extend(pairs.filter(|(x, y)| x != y).map(|(x, y)| (*x, *y)));
                    }
                    None => {}
                }
            }
        }
        congruences.reverse();
        (reasons, congruences)
    }

    fn path_to_root(&self, node: Node) -> Vec<Node> {
        std::iter::successors(Some(node), |node| Some(self.nodes[node.index()].edge?.0)).collect()
    }

    fn for_each_used_class(&mut self, entry: Use, mut change: impl FnMut(&mut Vec<Use>)) {
        let count =
            if let Use::Argument(parent) = entry { self.arguments(parent).len() } else { 2 };
        for at in 0..count {
            let root = self.root(match entry {
                Use::Argument(parent) => self.arguments(parent)[at],
                Use::Watch(_, a, b) => [a, b][at],
            });
            change(&mut self.nodes[root.index()].uses);
        }
    }

    fn enter(&mut self, entry: Use) {
        self.for_each_used_class(entry, |uses| uses.push(entry));
        self.trail.push(Change::Entered(entry));
        self.revisit(entry);
    }

    fn revisit(&mut self, entry: Use) {
        self.work += 1;
        match entry {
            Use::Watch(lit, a, b) if self.root(a) == self.root(b) => {
                self.events.push(Event::Holds(lit, a, b))
            }
            Use::Watch(..) => {}
            Use::Argument(parent) => {
                let key = self.signature(parent);
                match self.signatures.entry(key) {
                    Entry::Vacant(slot) => {
                        slot.insert(parent);
                        self.trail.push(Change::Signature(key));
                    }
                    Entry::Occupied(slot) => {
                        let twin = *slot.get();
                        if self.root(twin) != self.root(parent) && self.congruent(parent, twin) {
                            self.pending.push((parent, twin, Cause::Congruence));
                        }
                    }
                }
            }
        }
    }

    fn signature(&self, node: Node) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write_usize(self.symbol(node).index());
        self.arguments(node)
            .iter()
            .for_each(|argument| hasher.write_usize(self.root(*argument).index()));
        hasher.finish()
    }

    fn congruent(&self, a: Node, b: Node) -> bool {
        let classes = |node| self.arguments(node).iter().map(|argument| self.root(*argument));
        self.symbol(a) == self.symbol(b) && classes(a).eq(classes(b))
    }

    fn merge(&mut self, mut a: Node, mut b: Node, cause: Cause) {
        if self.root(a) == self.root(b) {
            return;
        }
        if self.nodes[self.root(a).index()].size > self.nodes[self.root(b).index()].size {
            std::mem::swap(&mut a, &mut b);
        }
        let (absorbed, root) = (self.root(a), self.root(b));
        self.hang(a, (b, cause));
        self.set_root(absorbed, root);
        self.swap_rings(absorbed, root);
        self.nodes[root.index()].size += self.nodes[absorbed.index()].size;
        let earlier_uses = self.nodes[root.index()].uses.len();
        self.trail.push(Change::Merged { absorbed, edge: (a, b), earlier_uses });
        if matches!(cause, Cause::Congruence) {
            self.events.push(Event::Congruent(a, b));
        }
        for at in 0..self.nodes[absorbed.index()].uses.len() {
            let entry = self.nodes[absorbed.index()].uses[at];
            self.nodes[root.index()].uses.push(entry);
            self.revisit(entry);
        }
    }

    fn split(&mut self, absorbed: Node, (a, b): (Node, Node), earlier_uses: usize) {
        let root = self.root(absorbed);
        self.nodes[root.index()].uses.truncate(earlier_uses);
        self.nodes[root.index()].size -= self.nodes[absorbed.index()].size;
        self.swap_rings(absorbed, root);
        self.set_root(absorbed, absorbed);
        // Later merges may have turned the edge round.
        let from = if self.nodes[a.index()].edge.is_some_and(|(to, _)| to == b) { a } else { b };
        self.nodes[from.index()].edge = None;
    }

    /// Makes `node` the root of its proof tree and gives it the edge.
    fn hang(&mut self, mut node: Node, mut edge: (Node, Cause)) {
        while let Some((parent, cause)) = self.nodes[node.index()].edge.replace(edge) {
            edge = (node, cause);
            node = parent;
        }
    }

    fn set_root(&mut self, ring: Node, root: Node) {
        let mut member = ring;
        loop {
            self.work += 1;
            self.nodes[member.index()].root = root;
            member = self.nodes[member.index()].next;
            if member == ring {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn swap_rings(&mut self, a: Node, b: Node) {
        let after_a = self.nodes[a.index()].next;
        self.nodes[a.index()].next = std::mem::replace(&mut self.nodes[b.index()].next, after_a);
    }
}
