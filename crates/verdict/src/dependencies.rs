//! The dependency check: which closed proofs may be believed together.
//!
//! Each proof is a node, with an edge to each contract or definition that it uses. Calls may form
//! cycles, by induction on the depth of a run that ends. A *logical* use (a lemma, a definition, a
//! pure function's contract) is true only if its function terminates, and a cycle terminates only
//! if every edge in it lowers a variant. So nothing justifies itself.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

pub type Node = usize;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub used: Node,
    /// The fact is true only if the used function terminates.
    pub logical: bool,
    /// The proof shows that the used function's variant is below its own.
    pub decreases: bool,
}

/// What one proof shows, given all that it uses.
#[derive(Clone, Debug, Default)]
pub struct Support {
    pub closed: bool,
    pub total: bool,
    /// Its claim includes termination, as that of a pure function does.
    pub must_terminate: bool,
    pub assumes: Vec<String>,
    /// It is generic, and has steps by hand, which can bring in what its text does not lead to.
    pub leaves_text: bool,
    pub edges: Vec<Edge>,
}

/// Why a claim is not established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// This node's proof is not closed.
    Unproved(Node),
    /// This node's proof does not show termination.
    Partial(Node),
    /// The first node uses the second, on a cycle, and lowers no variant.
    Circular(Node, Node),
}

/// What a proof shows, together with all that it rests on.
#[derive(Clone, Debug)]
pub struct Standing {
    /// Why the claim is not established; `None` if it is.
    pub doubt: Option<Doubt>,
    /// Why termination is not established; `None` if it is.
    pub divergence: Option<Doubt>,
    pub assumes: BTreeSet<String>,
    pub leaves_text: bool,
}

/// Settles each node as soon as all that it rests on is known.
#[derive(Default)]
pub struct Graph {
    support: FxHashMap<Node, Support>,
    standings: FxHashMap<Node, Standing>,
    /// How many edges of a recorded node lead to other nodes that are not settled.
    missing: FxHashMap<Node, usize>,
    waiting_for: FxHashMap<Node, Vec<Node>>,
}

impl Graph {
    pub fn standing(&self, node: Node) -> Option<&Standing> {
        self.standings.get(&node)
    }

    /// Takes the support of a new node, and returns the nodes that this settles.
    pub fn record(&mut self, node: Node, support: Support) -> Vec<Node> {
        let mut missing = 0;
        for edge in &support.edges {
            if edge.used != node && !self.standings.contains_key(&edge.used) {
                self.waiting_for.entry(edge.used).or_default().push(node);
                missing += 1;
            }
        }
        self.support.insert(node, support);
        self.missing.insert(node, missing);
        let mut settled = Vec::new();
        let mut ready = Vec::from_iter((missing == 0).then_some(node));
        while let Some(node) = ready.pop() {
            self.settle(&[node]);
            settled.push(node);
            for user in self.waiting_for.remove(&node).unwrap_or_default() {
                let missing = self.missing.entry(user).or_default();
                *missing -= 1;
                ready.extend((*missing == 0).then_some(user));
            }
        }
        settled
    }

    /// Settles the nodes that are on a cycle or rest on one, and returns them. A node that was
    /// never recorded counts as unproved.
    pub fn finish(&mut self) -> Vec<Node> {
        let components = self.unsettled_components();
        components.iter().for_each(|component| self.settle(component));
        components.concat()
    }

    fn edges(&self, node: Node) -> &[Edge] {
        self.support.get(&node).map_or(&[], |support| &support.edges)
    }

    /// Every member of `component` rests on every other, and all else that they use is settled.
    fn settle(&mut self, component: &[Node]) {
        let members: FxHashSet<Node> = component.iter().copied().collect();
        let (mut doubt, mut divergence, mut assumes) = (None, None, BTreeSet::new());
        let (mut needs_own_termination, mut leaves_text) = (false, false);
        for &node in component {
            let support = &self.support[&node];
            doubt = doubt.or((!support.closed).then_some(Doubt::Unproved(node)));
            divergence = divergence.or((!support.total).then_some(Doubt::Partial(node)));
            needs_own_termination |= support.must_terminate;
            assumes.extend(support.assumes.iter().cloned());
            leaves_text |= support.leaves_text;
            for edge in &support.edges {
                if members.contains(&edge.used) {
                    let circular = Doubt::Circular(node, edge.used);
                    divergence = divergence.or((!edge.decreases).then_some(circular));
                    needs_own_termination |= edge.logical;
                } else if let Some(used) = self.standings.get(&edge.used) {
                    doubt = doubt.or(used.doubt).or(used.divergence.filter(|_| edge.logical));
                    divergence = divergence.or(used.divergence);
                    assumes.extend(used.assumes.iter().cloned());
                    leaves_text |= used.leaves_text;
                } else {
                    doubt = doubt.or(Some(Doubt::Unproved(edge.used)));
                }
            }
        }
        let doubt = doubt.or(divergence.filter(|_| needs_own_termination));
        let standing = Standing { doubt, divergence: doubt.or(divergence), assumes, leaves_text };
        self.standings.extend(component.iter().map(|&node| (node, standing.clone())));
    }

    /// Kosaraju's algorithm. Each component comes after those that it uses.
    fn unsettled_components(&self) -> Vec<Vec<Node>> {
        let is_unsettled = |node: &Node| !self.standings.contains_key(node);
        let nodes: BTreeSet<Node> = self.support.keys().copied().filter(is_unsettled).collect();
        let users = |node| self.waiting_for.get(&node).map_or(&[][..], Vec::as_slice);
        let (mut seen, mut finished) = (FxHashSet::default(), Vec::new());
        for &root in &nodes {
            let mut path = Vec::from_iter(seen.insert(root).then(|| (root, users(root).iter())));
            while let Some((node, rest)) = path.last_mut() {
                match rest.find(|&&user| seen.insert(user)) {
                    Some(&user) => path.push((user, users(user).iter())),
                    None => {
                        finished.push(*node);
                        path.pop();
                    }
                }
            }
        }
        let (mut unplaced, mut components) = (nodes, Vec::new());
        for root in finished.into_iter().rev() {
            let mut component = Vec::from_iter(unplaced.take(&root));
            let mut next = 0;
            while let Some(&node) = component.get(next) {
                component.extend(self.edges(node).iter().filter_map(|e| unplaced.take(&e.used)));
                next += 1;
            }
            component.sort_unstable();
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn call(used: Node) -> Edge {
        Edge { used, logical: false, decreases: false }
    }

    const fn lemma(used: Node) -> Edge {
        Edge { used, logical: true, decreases: false }
    }

    const fn lowering(edge: Edge) -> Edge {
        Edge { decreases: true, ..edge }
    }

    fn total(edges: &[Edge]) -> Support {
        Support { closed: true, total: true, edges: edges.to_vec(), ..Support::default() }
    }

    fn partial(edges: &[Edge]) -> Support {
        Support { total: false, ..total(edges) }
    }

    fn settled(nodes: &[Support], order: impl Iterator<Item = Node>) -> Graph {
        let mut graph = Graph::default();
        let mut count: usize = order.map(|n| graph.record(n, nodes[n].clone()).len()).sum();
        count += graph.finish().len();
        assert_eq!(count, nodes.len(), "each node is settled once");
        graph
    }

    /// A letter for each node: `T` if it holds and terminates, `P` if it holds, `-` otherwise.
    fn verdicts(nodes: &[Support]) -> String {
        let letters = |graph: Graph| -> String {
            let letter = |node| match graph.standing(node).unwrap() {
                Standing { doubt: Some(_), .. } => '-',
                Standing { divergence: Some(_), .. } => 'P',
                _ => 'T',
            };
            (0..nodes.len()).map(letter).collect()
        };
        let forwards = letters(settled(nodes, 0..nodes.len()));
        assert_eq!(forwards, letters(settled(nodes, (0..nodes.len()).rev())));
        forwards
    }

    #[test]
    fn an_open_proof_spoils_all_that_rests_on_it() {
        let chain = |last| [total(&[call(1)]), total(&[call(2)]), last, total(&[])];
        assert_eq!(verdicts(&chain(total(&[]))), "TTTT");
        assert_eq!(verdicts(&chain(partial(&[]))), "PPPT");
        assert_eq!(verdicts(&chain(Support::default())), "---T");
    }

    #[test]
    fn a_proof_that_was_never_attempted_is_unproved() {
        assert_eq!(verdicts(&[total(&[call(7)])]), "-");
    }

    #[test]
    fn recursion_terminates_only_if_every_call_lowers_a_variant() {
        assert_eq!(verdicts(&[total(&[lowering(call(0))])]), "T");
        assert_eq!(verdicts(&[total(&[lowering(call(0)), call(0)])]), "P");
        assert_eq!(verdicts(&[total(&[lowering(call(1))]), total(&[lowering(call(0))])]), "TT");
        assert_eq!(verdicts(&[total(&[lowering(call(1))]), total(&[call(0)])]), "PP");
    }

    #[test]
    fn lemmas_cannot_prove_each_other() {
        assert_eq!(verdicts(&[total(&[lemma(0)])]), "-");
        assert_eq!(verdicts(&[total(&[lemma(1)]), total(&[lemma(0)]), total(&[call(0)])]), "---");
        assert_eq!(verdicts(&[total(&[lowering(lemma(1))]), total(&[lowering(lemma(0))])]), "TT");
        assert_eq!(verdicts(&[total(&[lowering(lemma(1))]), total(&[call(0)])]), "--");
        assert_eq!(verdicts(&[total(&[lowering(lemma(1))]), partial(&[lowering(call(0))])]), "--");
    }

    #[test]
    fn a_lemma_must_terminate_with_all_that_it_calls() {
        let user_of = |callee| [partial(&[lemma(1)]), total(&[call(2)]), callee];
        assert_eq!(verdicts(&user_of(total(&[]))), "PTT");
        assert_eq!(verdicts(&user_of(partial(&[]))), "-PP");
        assert_eq!(verdicts(&user_of(total(&[call(2)]))), "-PP");
    }

    #[test]
    fn assumptions_reach_every_user() {
        let trusted = Support { assumes: vec!["magic".into()], leaves_text: true, ..total(&[]) };
        let nodes = [total(&[call(1)]), total(&[call(0), call(2)]), trusted, total(&[])];
        let graph = settled(&nodes, 0..4);
        let counts = [0, 1, 2, 3].map(|node| graph.standing(node).unwrap().assumes.len());
        assert_eq!(counts, [1, 1, 1, 0]);
        let leave = [0, 1, 2, 3].map(|node| graph.standing(node).unwrap().leaves_text);
        assert_eq!(leave, [true, true, true, false]);
    }

    #[test]
    fn a_long_cycle_needs_no_stack() {
        let nodes: Vec<_> = (0..100_000).map(|n| total(&[call((n + 1) % 100_000)])).collect();
        assert!(verdicts(&nodes).chars().all(|letter| letter == 'P'));
    }

    /// The rules, spelt out over reachability.
    fn by_definition(nodes: &[Support]) -> String {
        let reachable = |from: Node| {
            let mut found = BTreeSet::from([from]);
            for _ in nodes {
                let edges = found.iter().flat_map(|&node| &nodes[node].edges);
                let next: Vec<Node> = edges.map(|edge| edge.used).collect();
                found.extend(next);
            }
            found
        };
        let ends = |from| {
            reachable(from).into_iter().all(|node| {
                let is_fine = |edge: &Edge| edge.decreases || !reachable(edge.used).contains(&node);
                nodes[node].total && nodes[node].edges.iter().all(is_fine)
            })
        };
        let holds = |from| {
            reachable(from).into_iter().all(|node| {
                let is_fine = |edge: &Edge| !edge.logical || ends(edge.used);
                let Support { closed, must_terminate, edges, .. } = &nodes[node];
                *closed && (!must_terminate || ends(node)) && edges.iter().all(is_fine)
            })
        };
        let letter = |node| match (holds(node), ends(node)) {
            (false, _) => '-',
            (true, false) => 'P',
            (true, true) => 'T',
        };
        (0..nodes.len()).map(letter).collect()
    }

    #[test]
    fn random_graphs_agree_with_the_definition() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let size = random.usize(1..7);
            let mut node = || {
                let (closed, total) = (random.u8(..12) > 0, random.u8(..8) > 0);
                let must_terminate = random.u8(..8) == 0;
                let edges = (0..random.usize(..3)).map(|_| Edge {
                    used: random.usize(..size),
                    logical: random.u8(..3) == 0,
                    decreases: random.u8(..3) > 0,
                });
                Support {
                    closed,
                    total,
                    must_terminate,
                    assumes: Vec::new(),
                    leaves_text: false,
                    edges: edges.collect(),
                }
            };
            let nodes: Vec<Support> = (0..size).map(|_| node()).collect();
            assert_eq!(verdicts(&nodes), by_definition(&nodes), "{nodes:?}");
        }
    }
}
