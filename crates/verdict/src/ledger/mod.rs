//! From linked evidence to verdicts. It builds the graph of the dependency check.

mod blame;

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use rustydl_protocol::Status;

use crate::dependencies::{Doubt, Edge, Graph, Node, Support};
use crate::evidence::Facet;
use crate::instances::remaining;
use crate::link::{Link, Linked, LinkedPart, Statement};
use crate::project::Project;
use crate::remarks::Remarks;
use crate::target::{Heading, Target, TargetId};
use crate::verdict::Verdict;

/// A function's position in the ledger. Those that were asked for come first.
pub type Position = usize;

struct Account {
    heading: Heading,
    /// The function whose proof first needed it, unless it was asked for.
    needed_by: Option<Position>,
    attempt: Option<(Statement, Remarks)>,
}

impl Account {
    /// `Proved` says only that its own proofs are closed.
    fn own_status(&self) -> Status {
        match &self.attempt {
            Some((statement, _)) if statement.trusted => Status::Trusted,
            Some((statement, _)) if statement.closed => Status::Proved,
            Some((_, remarks)) => remarks.unproved.into(),
            None => Status::Open,
        }
    }
}

/// Each function has two nodes: one for its contracts, which gives its verdict, and one for its
/// definition.
fn node(position: Position, facet: Facet) -> Node {
    2 * position + usize::from(facet == Facet::Definition)
}

/// Stands for a function that cannot be found. It is never recorded, so it counts as unproved.
const NOWHERE: Node = Node::MAX;

pub struct Ledger {
    load: usize,
    accounts: Vec<Account>,
    positions: FxHashMap<TargetId, Position>,
    unattempted: VecDeque<Position>,
    graph: Graph,
}

impl Ledger {
    pub fn new(project: &Project, targets: &[Target]) -> Ledger {
        let mut ledger = Ledger {
            load: project.load_number(),
            accounts: Vec::new(),
            positions: FxHashMap::default(),
            unattempted: VecDeque::new(),
            graph: Graph::default(),
        };
        targets.iter().for_each(|target| ledger.enter(target.heading(), None));
        ledger
    }

    fn enter(&mut self, heading: Heading, needed_by: Option<Position>) {
        let position = self.accounts.len();
        self.positions.insert(heading.id.clone(), position);
        self.accounts.push(Account { heading, needed_by, attempt: None });
        self.unattempted.push_back(position);
    }

    /// A function that was asked for, or that an attempt relies on.
    pub fn next_to_attempt(&mut self) -> Option<Position> {
        self.unattempted.pop_front()
    }

    pub fn heading(&self, position: Position) -> &Heading {
        &self.accounts[position].heading
    }

    /// The function whose proof first needed this one, unless it was asked for.
    pub fn needed_by(&self, position: Position) -> Option<Position> {
        self.accounts[position].needed_by
    }

    /// Takes the one attempt on a function, and returns the functions whose verdicts this makes
    /// final. Evidence on anything else counts as none.
    pub fn record(
        &mut self,
        position: Position,
        evidence: Option<Linked>,
        remarks: Remarks,
    ) -> Vec<Position> {
        let Account { heading, attempt: None, .. } = &self.accounts[position] else {
            return Vec::new();
        };
        let statement = evidence
            .filter(|it| it.load == self.load && it.statement.heading.id == heading.id)
            .map_or_else(|| Statement::nothing(heading.clone()), |it| it.statement);
        for justifier in statement.links().filter_map(|link| link.justifier.as_ref()) {
            if !self.positions.contains_key(&justifier.id) {
                self.enter(justifier.clone(), Some(position));
            }
        }
        let own_definition = node(position, Facet::Definition);
        let mut contracts = self.support(&statement.contracts);
        if statement.definition.is_some() {
            contracts.edges.push(Edge { used: own_definition, logical: true, decreases: false });
        }
        let definition = statement.definition.as_ref().map(|part| self.support(part));
        self.accounts[position].attempt = Some((statement, remarks));
        let mut settled = self.graph.record(own_definition, definition.unwrap_or_default());
        settled.extend(self.graph.record(node(position, Facet::Contracts), contracts));
        verdicts_among(settled)
    }

    /// Returns the functions that were waiting for a cycle to be complete.
    pub fn finish(&mut self) -> Vec<Position> {
        verdicts_among(self.graph.finish())
    }

    fn support(&self, part: &LinkedPart) -> Support {
        let &LinkedPart { closed, total, must_terminate, ref assumes, leaves_text, ref links } =
            part;
        let edges = links.iter().map(|link| self.edge(link)).collect();
        Support { closed, total, must_terminate, assumes: assumes.clone(), leaves_text, edges }
    }

    fn edge(&self, link: &Link) -> Edge {
        let position = link.justifier.as_ref().and_then(|it| self.positions.get(&it.id));
        let used = position.map_or(NOWHERE, |&position| node(position, link.facet));
        Edge { used, logical: link.logical, decreases: link.decreases }
    }

    /// The verdict on a function that is settled, and the remarks with the reasons for it. With
    /// `total`, it must terminate to be proved.
    pub fn verdict(&self, position: Position, total: bool) -> Option<(Verdict, Remarks)> {
        let account = &self.accounts[position];
        let (statement, remarks) = account.attempt.as_ref()?;
        let standing = self.graph.standing(node(position, Facet::Contracts))?;
        let doubt = if total { standing.divergence } else { standing.doubt };
        let (mut status, mut remarks) = (account.own_status(), remarks.clone());
        if let (Status::Proved, Some(doubt)) = (status, doubt) {
            let is_own = |blamed: Node| blamed / 2 == position;
            status = match doubt {
                Doubt::Circular(user, used) if is_own(user) && is_own(used) => Status::Open,
                Doubt::Partial(blamed) | Doubt::Unproved(blamed) if is_own(blamed) => Status::Open,
                _ => Status::Conditional,
            };
            remarks.failures = self.explain(position, doubt, total);
        }
        let verdict = Verdict {
            heading: account.heading.clone(),
            status,
            terminates: status == Status::Proved && standing.divergence.is_none(),
            assumes: remaining(standing, statement.is_concrete),
            uses: statement.uses.iter().cloned().collect(),
        };
        Some((verdict, remarks))
    }
}

fn verdicts_among(nodes: Vec<Node>) -> Vec<Position> {
    nodes.into_iter().filter(|node| node % 2 == 0).map(|node| node / 2).collect()
}
