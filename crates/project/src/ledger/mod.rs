//! From attempts to verdicts. It builds the graph of the dependency check, and is trusted with it.

mod blame;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;
use rustydl_logic::{Function, Name, Trust};

use crate::attempt::{Attempt, Facet, Part};
use crate::dependencies::{Doubt, Edge, Evidence, Graph, Node};
use crate::outcome::{Outcome, Place, Status};
use crate::target::{Target, TargetId};

/// A function's position in the ledger. Those that were asked for come first.
pub(crate) type Position = usize;

struct Account {
    target: Target,
    attempt: Option<Attempt>,
    /// The edges of both of its nodes, each with the function that the proof names.
    edges: Vec<(Function, Edge)>,
    /// The lemmas among the user's taclets that it applies.
    lemmas: Vec<Position>,
}

/// Each function has two nodes: one for its contracts, which gives its verdict, and one for its
/// definition.
fn node(position: Position, facet: Facet) -> Node {
    2 * position + usize::from(facet == Facet::Definition)
}

/// Stands for a function that cannot be found. It is never recorded, so it counts as unproved.
const NOWHERE: Node = Node::MAX;

#[derive(Default)]
pub(crate) struct Ledger {
    accounts: Vec<Account>,
    positions: FxHashMap<TargetId, Position>,
    unattempted: VecDeque<Position>,
    graph: Graph,
}

impl Ledger {
    pub fn enter(&mut self, target: Target) -> Position {
        let position = self.accounts.len();
        self.positions.insert(target.id(), position);
        self.accounts.push(Account {
            target,
            attempt: None,
            edges: Vec::new(),
            lemmas: Vec::new(),
        });
        self.unattempted.push_back(position);
        position
    }

    /// A function that was asked for, or that an attempt relies on.
    pub fn next_to_attempt(&mut self) -> Option<Position> {
        self.unattempted.pop_front()
    }

    pub fn target(&self, position: Position) -> &Target {
        &self.accounts[position].target
    }

    /// Returns the functions whose verdicts this makes final.
    pub fn record(&mut self, position: Position, attempt: Attempt) -> Vec<Position> {
        let definition = self.evidence(position, &attempt.definition.clone().unwrap_or_default());
        let mut contracts = self.evidence(position, &attempt.contracts);
        let used = node(position, Facet::Definition);
        let is_recursive = attempt.definition.is_some();
        contracts.edges.extend(is_recursive.then_some(Edge {
            used,
            logical: true,
            decreases: false,
        }));
        self.accounts[position].attempt = Some(attempt);
        let mut settled = self.graph.record(used, definition);
        settled.extend(self.graph.record(node(position, Facet::Contracts), contracts));
        verdicts_among(settled)
    }

    /// Returns the functions that were waiting for a cycle to be complete.
    pub fn finish(&mut self) -> Vec<Position> {
        verdicts_among(self.graph.finish())
    }

    fn evidence(&mut self, user: Position, part: &Part) -> Evidence {
        let Part { closed, total, must_terminate, assumes, lemmas, uses } = part.clone();
        let mut evidence = Evidence { closed, total, must_terminate, assumes, edges: Vec::new() };
        let target = self.target(user).clone();
        for name in lemmas {
            let lemma = target.lemma(&name).map(|lemma| self.position_of(lemma));
            let used = lemma.map_or(NOWHERE, |position| node(position, Facet::Contracts));
            evidence.edges.push(Edge { used, logical: true, decreases: false });
            self.accounts[user].lemmas.extend(lemma);
        }
        for used in uses {
            let function = used.function;
            let mut justifiers = Vec::new();
            match (used.facet, function.trust) {
                (_, Trust::Trusted) => evidence.assumes.push(trusting(&target, function.item)),
                (Facet::Definition, _) => justifiers.push(self.definition(&target, function)),
                (_, Trust::Proved) => {
                    let found = self.find(&target, function.item);
                    justifiers.push(found.filter(|&at| covers(self.target(at), function)));
                }
                (_, Trust::Trait) => {
                    let bodies = target.program().implementations(function);
                    for item in bodies.into_iter().filter(|item| !item.starts_with("::std::")) {
                        match self.find(&target, item) {
                            Some(at) if self.target(at).is_trusted() => {
                                evidence.assumes.push(trusting(&target, item));
                            }
                            found => justifiers.push(found),
                        }
                    }
                }
                (_, Trust::External) => {
                    // Only a specification that someone wrote has a place.
                    let origin =
                        if function.span.is_some() { "#[extern_spec]" } else { "--trust-impls" };
                    evidence.assumes.push(format!("{origin} {}", target.name_of(function.item)));
                }
                (_, Trust::Model) => {}
            }
            // A contract that no single proof stands for says itself whether it terminates.
            let may_diverge =
                !function.contracts().is_ok_and(|all| !all.iter().any(|c| c.diverges));
            if may_diverge && function.trust != Trust::Proved {
                evidence.total = false;
                evidence.must_terminate |= used.logical;
            }
            for justifier in justifiers {
                let edge = Edge {
                    used: justifier.map_or(NOWHERE, |position| node(position, used.facet)),
                    logical: used.logical,
                    // An impl's variant need not be the one that the caller has lowered.
                    decreases: used.decreases && function.trust == Trust::Proved,
                };
                evidence.edges.push(edge);
                self.accounts[user].edges.push((function, edge));
            }
        }
        evidence
    }

    fn find(&mut self, user: &Target, item: Name) -> Option<Position> {
        let known = self.positions.get(&user.id_of(item)).copied();
        known.or_else(|| Some(self.enter(user.neighbour(item)?)))
    }

    /// An instance of a generic function needs a proof of its own: through a trait or a closure,
    /// it can be recursive in ways that the generic function is not.
    fn definition(&mut self, user: &Target, function: Function) -> Option<Position> {
        let is_verified = |target: Target| target.function() == Ok(function);
        if user.neighbour(function.item).is_some_and(is_verified) {
            return self.find(user, function.item);
        }
        Some(self.position_of(user.definition_of(function)))
    }

    fn position_of(&mut self, target: Target) -> Position {
        self.positions.get(&target.id()).copied().unwrap_or_else(|| self.enter(target))
    }

    /// The verdict on a function that is settled. With `total`, it must terminate to be proved.
    pub fn outcome(&self, position: Position, total: bool) -> Option<Outcome> {
        let Account { target, attempt, .. } = &self.accounts[position];
        let attempt = attempt.clone()?;
        let standing = self.graph.standing(node(position, Facet::Contracts))?;
        let doubt = if total { standing.divergence } else { standing.doubt };
        let (mut status, mut failures) = (attempt.status, attempt.failures);
        if let (Status::Proved, Some(doubt)) = (status, doubt) {
            let is_own = |blamed: Node| blamed / 2 == position;
            status = match doubt {
                Doubt::Circular(user, used) if is_own(user) && is_own(used) => Status::Open,
                Doubt::Partial(blamed) | Doubt::Unproved(blamed) if is_own(blamed) => Status::Open,
                _ => Status::Conditional,
            };
            failures = self.explain(position, doubt, total);
        }
        let parts = std::iter::once(&attempt.contracts).chain(&attempt.definition);
        let used = parts.flat_map(|part| &part.uses).map(|used| used.function);
        let uses = used.filter(|it| it.trust != Trust::Model).map(|it| target.name_of(it.item));
        let lemmas = self.accounts[position].lemmas.iter();
        let uses = uses.chain(lemmas.map(|&lemma| self.target(lemma).name().to_owned()));
        Some(Outcome {
            name: target.name().to_owned(),
            status,
            terminates: status == Status::Proved && standing.divergence.is_none(),
            steps: attempt.steps,
            millis: attempt.millis,
            cached: attempt.cached,
            assumes: target.remaining(&standing.assumes),
            failures,
            warnings: attempt.warnings,
            uses: uses.collect::<BTreeSet<_>>().into_iter().collect(),
            place: target.span().map(Place::from),
            proof: attempt.proof,
            times: attempt.times,
            test: attempt.test,
            counterexample: attempt.counterexample,
            cross_checked: 0,
            cross_check_note: None,
            smt_scripts: attempt.smt_scripts,
        })
    }
}

fn verdicts_among(nodes: Vec<Node>) -> Vec<Position> {
    nodes.into_iter().filter(|node| node % 2 == 0).map(|node| node / 2).collect()
}

fn trusting(user: &Target, item: Name) -> String {
    format!("#[trusted] {}", user.name_of(item))
}

/// Whether the proof of `target` justifies the contract of `used`, one of its instances. A function
/// without annotations is verified assuming type invariants, which its empty contract does not ask.
fn covers(target: &Target, used: Function) -> bool {
    let asks_nothing = || {
        let cases = target.function().and_then(|verified| verified.cases());
        cases.is_ok_and(|cases| cases.iter().all(|case| case.requires.as_bool() == Some(true)))
    };
    used.contracts().is_ok_and(|all| !all.is_empty()) || asks_nothing()
}
