//! Finds the proofs that justify what one proof uses. The result holds no term, so it can be
//! settled in another process than the one that did the proving.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use rustydl_kernel::Rejection;
use rustydl_logic::{Contract, Function, Name, Op, Panics, Rust, Span, Term, Trust};
use rustydl_protocol::Place;
use serde::{Deserialize, Serialize};

use crate::evidence::{Evidence, Facet, Part};
use crate::instances::Sight;
use crate::target::{Heading, Target};

/// The evidence on one target, with each use resolved to the target that must justify it.
#[derive(Clone)]
pub struct Linked {
    /// See [`crate::target::Unit::load`].
    pub(crate) load: usize,
    pub(crate) statement: Statement,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Statement {
    pub heading: Heading,
    pub trusted: bool,
    /// There are obligations, and each has its theorem.
    pub closed: bool,
    pub contracts: LinkedPart,
    pub definition: Option<LinkedPart>,
    pub is_concrete: bool,
    /// The names of all that its own proofs use.
    pub uses: BTreeSet<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct LinkedPart {
    pub closed: bool,
    pub total: bool,
    pub must_terminate: bool,
    pub assumes: Vec<String>,
    pub leaves_text: bool,
    pub links: Vec<Link>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Link {
    /// `None` if there is no such proof, which leaves the use unjustified.
    pub justifier: Option<Heading>,
    pub facet: Facet,
    pub logical: bool,
    pub decreases: bool,
    pub mention: Mention,
}

/// How the proof came to use something, for messages.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Mention {
    Function { name: String, place: Option<Place> },
    Taclet,
}

impl Evidence {
    /// Fails if it uses a generic contract at an instance for which the generic proof does not
    /// stand. That depends on the bodies of callees, so the cache does not keep it.
    pub fn link(self) -> Result<Linked, Rejection> {
        let Evidence { target, mut shown, .. } = self;
        let (mut uses, mut leaves_text) = (BTreeSet::new(), shown.leaves_text);
        for part in shown.parts_mut() {
            part.check_instances(&target)?;
            leaves_text |= part.add_instantiated_definitions(&target)? == Sight::Partial;
            let own = part.uses.iter().filter(|used| used.function.trust != Trust::Model);
            uses.extend(own.map(|used| target.name_of(used.function.item)));
            let lemmas = part.lemmas.iter().filter_map(|name| target.lemma(name));
            uses.extend(lemmas.map(|lemma| lemma.name().to_owned()));
        }
        let has_theorem = shown.parts_mut().any(|part| part.closed);
        let link = |part: Part| LinkedPart { leaves_text, ..linked(&target, part) };
        let statement = Statement {
            heading: target.heading(),
            trusted: target.is_trusted(),
            closed: shown.closed,
            contracts: link(shown.contracts),
            definition: shown.definition.map(link),
            is_concrete: has_theorem && target.is_concrete(),
            uses,
        };
        Ok(Linked { load: target.load(), statement })
    }
}

impl Linked {
    /// The places that messages about it can show.
    pub fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        let Statement { contracts, definition, .. } = &mut self.statement;
        let links = definition.iter_mut().chain([contracts]).flat_map(|part| &mut part.links);
        links.flat_map(|Link { justifier, mention, .. }| {
            let mentioned = match mention {
                Mention::Function { place, .. } => place.as_mut(),
                _ => None,
            };
            justifier.iter_mut().flat_map(|heading| &mut heading.place).chain(mentioned)
        })
    }

    /// Whether its own proofs are closed, or it is trusted and has none.
    pub fn needs_no_search(&self) -> bool {
        self.statement.closed || self.statement.trusted
    }
}

impl Statement {
    pub fn nothing(heading: Heading) -> Statement {
        Statement {
            heading,
            trusted: false,
            closed: false,
            contracts: LinkedPart::default(),
            definition: None,
            is_concrete: false,
            uses: BTreeSet::new(),
        }
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.definition.iter().chain([&self.contracts]).flat_map(|part| &part.links)
    }
}

fn linked(target: &Target, part: Part) -> LinkedPart {
    let Part { closed, total, must_terminate, assumes, lemmas, uses } = part;
    let mut part = LinkedPart { closed, total, must_terminate, assumes, ..LinkedPart::default() };
    part.links.extend(lemmas.iter().map(|name| Link {
        justifier: target.lemma(name).map(|lemma| lemma.heading()),
        facet: Facet::Contracts,
        logical: true,
        decreases: false,
        mention: Mention::Taclet,
    }));
    let mut seen = FxHashSet::default();
    for used in uses.into_iter().filter(|&used| seen.insert(used)) {
        let function = used.function;
        let mut justifiers = Vec::new();
        match (used.facet, function.trust) {
            (_, Trust::Trusted) => part.assumes.push(trusting(target, function.item)),
            (Facet::Definition, _) => justifiers.push(Some(definition(target, function))),
            (_, Trust::Proved) => {
                justifiers.push(target.neighbour(function.item).filter(|it| covers(it, function)));
            }
            (_, Trust::Trait) => {
                let bodies = target.program().implementations(function);
                for item in bodies.into_iter().filter(|item| !item.starts_with("::std::")) {
                    match target.neighbour(item) {
                        Some(body) if body.is_trusted() => {
                            part.assumes.push(trusting(target, item))
                        }
                        found => justifiers.push(found),
                    }
                }
            }
            (_, Trust::External) => {
                // Only a specification that someone wrote has a place.
                let origin =
                    if function.span.is_some() { "#[extern_spec]" } else { "--trust-impls" };
                part.assumes.push(format!("{origin} {}", target.name_of(function.item)));
            }
            (_, Trust::Model) => {}
        }
        // A contract that no single proof stands for says itself whether it terminates.
        let may_diverge = !function.contracts().is_ok_and(|all| !all.iter().any(|c| c.diverges));
        if may_diverge && function.trust != Trust::Proved {
            part.total = false;
            part.must_terminate |= used.logical;
        }
        if justifiers.is_empty() {
            continue;
        }
        let place = place_of_use(target, function).map(Place::from);
        let mention = Mention::Function { name: target.name_of(function.item), place };
        part.links.extend(justifiers.into_iter().map(|justifier| Link {
            justifier: justifier.map(|it| it.heading()),
            facet: used.facet,
            logical: used.logical,
            // An impl's variant need not be the one that the caller has lowered.
            decreases: used.decreases && function.trust == Trust::Proved,
            mention: mention.clone(),
        }));
    }
    part
}

/// An instance of a generic function needs a proof of its own: through a trait or a closure,
/// it can be recursive in ways that the generic function is not.
fn definition(user: &Target, function: Function) -> Target {
    let verified = user.neighbour(function.item).filter(|it| it.function() == Ok(function));
    verified.unwrap_or_else(|| user.definition_of(function))
}

fn trusting(user: &Target, item: Name) -> String {
    format!("#[trusted] {}", user.name_of(item))
}

/// Whether the proof of `target` justifies the contract of `used`, one of its instances. Where callers
/// see no contract they use the empty one, and the proof may be about another.
fn covers(target: &Target, used: Function) -> bool {
    let implies_empty =
        |case: &Contract| case.requires.as_bool() == Some(true) && case.panics == Panics::Banned;
    let shows_empty = || {
        let cases = target.function().and_then(|verified| verified.cases());
        cases.is_ok_and(|cases| cases.iter().all(implies_empty))
            && target.program().shares_proof_without_contract(used)
    };
    used.contracts().is_ok_and(|all| !all.is_empty()) || shows_empty()
}

/// The first call of `used` in the target's body, or the first clause that mentions it.
fn place_of_use(target: &Target, used: Function) -> Option<Span> {
    let function = target.function().ok()?;
    let contracts = function.contracts().ok()?.iter().flat_map(|c| [c.requires, c.ensures]);
    let is_use =
        |term: Term| term.op() == Op::Apply(used) || term.as_rust() == Some(Rust::Call(used));
    let mut found = None;
    for root in function.body().into_iter().chain(contracts) {
        root.walk(|term| {
            found = found.or_else(|| match term.op() {
                Op::Label(claim) => {
                    let mut mentions = false;
                    term.walk(|part| {
                        mentions |= is_use(part);
                        !mentions
                    });
                    claim.span.filter(|_| mentions)
                }
                _ => term.span().filter(|_| is_use(term)),
            });
            found.is_none()
        });
    }
    found
}
