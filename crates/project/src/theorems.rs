//! What the kernel's theorems say about a function. Trusted: the dependency check believes it.

use rustydl_kernel::{Dependency, Integers, Proof, Standing, Subject, Theorem};
use rustydl_logic::{FunctionKind, Rust};

use crate::attempt::{Attempt, Facet, Part, Use};
use crate::explain;
use crate::outcome::Status;
use crate::proof_text::execution;

impl Attempt {
    /// `proofs` must have one proof for each of the target's obligations.
    pub fn of(proofs: &[Proof]) -> Attempt {
        let is_definition = |p: &&Proof| matches!(p.obligation().subject(), Subject::Definition(_));
        let (definition, contracts): (Vec<&Proof>, Vec<&Proof>) =
            proofs.iter().partition(is_definition);
        let is_closed = !proofs.is_empty() && proofs.iter().all(|proof| proof.theorem().is_some());
        Attempt {
            contracts: part(&contracts),
            definition: (!definition.is_empty()).then(|| part(&definition)),
            steps: proofs.iter().map(|proof| proof.steps().len() as u64).sum(),
            loops_without_variant: explain::loops_without_variant(proofs),
            inlined: proofs.iter().flat_map(inlined).collect(),
            ..Attempt::new(if is_closed { Status::Proved } else { Status::Open })
        }
    }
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
                Dependency::MissingVariant => {}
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
        Subject::Problem => false,
    }
}

/// The callees that a taclet is applied to once their arguments are evaluated.
fn inlined(proof: &Proof) -> impl Iterator<Item = rustydl_logic::Function> {
    let by_taclet =
        proof.steps().iter().filter(|it| matches!(it.step, rustydl_kernel::Step::Taclet(_)));
    by_taclet.filter_map(|applied| {
        let (_, call) = execution(proof, applied)?.assignment()?;
        let Rust::Call(callee) = call.as_rust()? else { return None };
        call.args().iter().all(|argument| argument.is_simple()).then_some(callee)
    })
}
