//! What the kernel's theorems say about one target, taking all other contracts for granted.

use std::sync::Arc;

use rustydl_kernel::{
    Applied, Dependency, Execution, Integers, Obligation, Proof, Standing, Step, Subject, Theorem,
};
use rustydl_logic::{Function, FunctionKind, Trust};
use serde::{Deserialize, Serialize};

use crate::target::{Obligations, Target};

/// What can be claimed of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Facet {
    Contracts,
    /// The recursion in the meaning of a logic or pure function comes to an end.
    Definition,
}

/// A fact about another function that a proof relies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Use<F> {
    pub function: F,
    pub facet: Facet,
    pub logical: bool,
    pub decreases: bool,
}

impl<F> Use<F> {
    pub fn with<G>(&self, function: G) -> Use<G> {
        Use { function, facet: self.facet, logical: self.logical, decreases: self.decreases }
    }
}

/// What the kernel's theorems say about one facet. By default, nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Part {
    pub closed: bool,
    pub total: bool,
    pub must_terminate: bool,
    pub assumes: Vec<String>,
    /// The user's taclets that have proofs of their own.
    pub lemmas: Vec<String>,
    #[serde(skip)]
    pub uses: Vec<Use<Function>>,
}

/// Who chose the steps of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// The strategy, which brings in only the functions that the text leads to.
    Automation,
    /// A script or a saved proof, which can name any.
    Hand,
}

/// All of the evidence that lasts from run to run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Shown {
    /// There are obligations, and each has its theorem.
    pub closed: bool,
    pub contracts: Part,
    /// Only a recursive definition needs a proof.
    pub definition: Option<Part>,
    pub origin: Origin,
    /// It is generic, and can use a generic function in a way that its text does not lead to.
    pub leaves_text: bool,
}

impl Shown {
    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Part> {
        std::iter::once(&mut self.contracts).chain(&mut self.definition)
    }
}

#[derive(Clone)]
pub struct Evidence {
    pub(crate) target: Target,
    pub(crate) shown: Shown,
    /// The functions whose bodies its proofs unfold. Unknown for evidence from the cache.
    pub(crate) inlined: Option<Vec<Function>>,
}

impl Evidence {
    pub fn none(target: &Target) -> Evidence {
        let (contracts, origin) = (Part::default(), Origin::Automation);
        let shown =
            Shown { closed: false, contracts, definition: None, origin, leaves_text: false };
        Evidence { target: target.clone(), shown, inlined: Some(Vec::new()) }
    }

    /// Shows nothing unless `proofs` are of exactly these obligations, in order, and by the
    /// target's rules. They may be open.
    pub fn of(obligations: &Obligations, proofs: &[Proof], origin: Origin) -> Evidence {
        let (target, rules) = (obligations.target(), obligations.target().rules());
        let fits = |(proof, obligation): (&Proof, &Obligation)| {
            Arc::ptr_eq(proof.rules(), &rules) && is_same(proof.obligation(), obligation)
        };
        if proofs.len() != obligations.len() || !proofs.iter().zip(obligations.iter()).all(fits) {
            return Evidence::none(target);
        }
        let is_definition = |p: &&Proof| matches!(p.obligation().subject(), Subject::Definition(_));
        let (definition, contracts): (Vec<&Proof>, Vec<&Proof>) =
            proofs.iter().partition(is_definition);
        let contracts = part(&contracts);
        let definition = (!definition.is_empty()).then(|| part(&definition));
        let closed =
            !proofs.is_empty() && contracts.closed && definition.iter().all(|it| it.closed);
        let origin = if is_by_hand(proofs) { Origin::Hand } else { origin };
        let leaves_text = leaves_text(target, proofs);
        Evidence {
            target: target.clone(),
            shown: Shown { closed, contracts, definition, origin, leaves_text },
            inlined: Some(proofs.iter().flat_map(inlined).collect()),
        }
    }

    /// Whether its own proofs are closed. What they use may still be in doubt.
    pub fn is_closed(&self) -> bool {
        self.shown.closed
    }

    /// The same, leaving aside whether its definition ends.
    pub fn closes_contracts(&self) -> bool {
        self.shown.contracts.closed
    }
}

/// Whether the proofs do what the strategy never does, whoever is said to have made them.
fn is_by_hand(proofs: &[Proof]) -> bool {
    let is_lemma = |applied: &Applied| matches!(applied.step, Step::Lemma { .. });
    let has_contract = |function: Function| {
        function.trust == Trust::Trusted || !function.contracts().is_ok_and(<[_]>::is_empty)
    };
    proofs
        .iter()
        .any(|proof| proof.steps().iter().any(is_lemma) || inlined(proof).any(has_contract))
}

fn leaves_text(target: &Target, proofs: &[Proof]) -> bool {
    let used =
        proofs.iter().flat_map(Proof::dependencies).filter_map(|dependency| match dependency {
            Dependency::Body(function)
            | Dependency::Definition(function)
            | Dependency::Contract { function, .. } => Some(function),
            _ => None,
        });
    let generic = used.filter(|&it| !target.program().parameter_owners(it).is_empty());
    let generic = Vec::from_iter(generic);
    target.is_generic() && (!generic.is_empty() && is_by_hand(proofs) || !target.leads_to(generic))
}

/// The kernel derives all the rest of an obligation from its subject and options.
fn is_same(one: &Obligation, other: &Obligation) -> bool {
    let formulas = |obligation: &Obligation| -> Vec<_> {
        obligation.sequent().iter().map(|(_, entry)| (entry.side, entry.formula)).collect()
    };
    one.subject() == other.subject()
        && one.options() == other.options()
        && formulas(one) == formulas(other)
}

fn part(proofs: &[&Proof]) -> Part {
    let theorems: Option<Vec<Theorem>> = proofs.iter().map(|proof| proof.theorem()).collect();
    let Some(theorems) = theorems else { return Part::default() };
    let total = theorems.iter().all(Theorem::terminates);
    let mut part = Part { closed: true, total, ..Part::default() };
    for (theorem, proof) in theorems.iter().zip(proofs) {
        let is_lemma =
            |name| proof.rules().get(name).is_some_and(|it| it.standing == Standing::Lemma);
        let obligation = theorem.obligation();
        // Beside a case that may diverge, one that must end asks that of its own callees alone.
        let must_end = must_terminate(obligation.subject());
        let ends_alone = must_end && !total && theorem.terminates();
        part.must_terminate |= must_end && !ends_alone;
        part.assumes.extend(match obligation.options().integers {
            Integers::Checked => None,
            Integers::Unbounded => Some("--ignore-overflow: integers are unbounded".into()),
            Integers::Unchecked => Some("intRules:ignoreOverFlow: overflow is not checked".into()),
        });
        let ignores_division = obligation.options().ignore_division_by_zero;
        part.assumes.extend(ignores_division.then(|| "panics:ignore: no divisor is zero".into()));
        for &dependency in theorem.dependencies() {
            match dependency {
                Dependency::Contract { function, decreasing, must_terminate } => {
                    part.uses.push(Use {
                        function,
                        facet: Facet::Contracts,
                        logical: must_terminate || ends_alone,
                        decreases: decreasing,
                    })
                }
                Dependency::Definition(function) => {
                    let facet = Facet::Definition;
                    part.uses.push(Use { function, facet, logical: true, decreases: false });
                }
                Dependency::Rule(name) if is_lemma(name) => part.lemmas.push(name.to_string()),
                Dependency::Rule(name) => part.assumes.push(format!("the rule {name}")),
                Dependency::Assumed(text) => part.assumes.push(text.to_string()),
                Dependency::Oracle(name) => part.assumes.push(format!("--smt {name}: its answers")),
                Dependency::Body(_) | Dependency::MissingVariant => {}
            }
        }
    }
    part
}

/// Whether a proof that does not show termination is worth nothing.
fn must_terminate(subject: Subject) -> bool {
    match subject {
        Subject::Contract(function, case) => {
            let says_so = function.cases().is_ok_and(|cases| cases[case].must_terminate);
            says_so || function.kind != FunctionKind::Program
        }
        Subject::Definition(_) => true,
        Subject::Proposal(..) | Subject::Problem => false,
    }
}

fn inlined(proof: &Proof) -> impl Iterator<Item = Function> {
    proof.dependencies().into_iter().filter_map(|dependency| match dependency {
        Dependency::Body(function) => Some(function),
        _ => None,
    })
}

/// The program that a step works on, if it works on one.
pub fn execution(proof: &Proof, applied: &Applied) -> Option<Execution> {
    let formula = match &applied.step {
        Step::Taclet(application) => application.position.as_ref()?.formula,
        Step::LoopInvariant(formula, _)
        | Step::Summary(formula, _)
        | Step::Contract { formula, .. } => *formula,
        _ => return None,
    };
    Execution::at(&proof.goal(applied.goal).sequent, formula)
}
