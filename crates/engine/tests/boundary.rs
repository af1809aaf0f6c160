//! Plays an engine with bugs: it hands the verdict crate real theorems about the wrong things.

use std::sync::Arc;

use rustydl_kernel::{Obligation, Proof, RuleBase, Step};
use rustydl_logic::{Contract, Definitions, Function, Signature, Term, Trust, Unsupported};
use rustydl_protocol::Status;
use rustydl_verdict::{
    Evidence, Ledger, Linked, LoadOptions, Obligations, Origin, Project, Remarks, Semantics, Target,
};

const SOURCE: &str = "
use rustydl_contracts::*;
#[ensures(result == x)] fn same(x: u8) -> u8 { x }
#[ensures(result != x)] fn wrong(x: u8) -> u8 { x }
#[ensures(result > x)] fn next(x: u8) -> u8 { x + 1 }
#[ensures(result != x)] fn caller(x: u8) -> u8 { wrong(x) }
";

fn load() -> Project {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("lib.rs");
    std::fs::write(&file, SOURCE).unwrap();
    let project = Project::load(&file, &LoadOptions::default()).unwrap();
    project.targets().iter().for_each(|target| drop(obligations(target)));
    project
}

fn obligations(target: &Target) -> Obligations {
    target.obligations(Semantics::default()).unwrap()
}

fn closed(rules: Arc<RuleBase>, obligation: &Obligation) -> Proof {
    let mut proof = Proof::new(rules, obligation.clone());
    let (settings, control) = Default::default();
    rustydl_auto::run(&mut proof, Proof::ROOT, rustydl_auto::Macro::Full, &settings, &control);
    assert!(proof.theorem().is_some());
    proof
}

fn proof_of(target: &Target) -> Proof {
    closed(target.rules(), &obligations(target)[0])
}

fn linked(target: &Target, proofs: &[Proof]) -> Linked {
    Evidence::of(&obligations(target), proofs, Origin::Automation).link().unwrap()
}

fn status(project: &Project, target: &Target, evidence: Linked) -> Status {
    let mut ledger = Ledger::new(project, std::slice::from_ref(target));
    ledger.record(0, Some(evidence), Remarks::default());
    ledger.finish();
    ledger.verdict(0, false).unwrap().0.status()
}

#[test]
fn only_theorems_about_the_targets_own_obligations_count() {
    let run = || {
        let project = load();
        let [same, wrong, next, caller] = project.targets() else { panic!("four functions") };
        let with = |target, proofs: &[Proof]| status(&project, target, linked(target, proofs));
        assert_eq!(with(same, &[proof_of(same)]), Status::Proved);

        assert_eq!(with(wrong, &[]), Status::Open, "no proof");
        assert_eq!(with(wrong, &[proof_of(same)]), Status::Open, "another function's proof");
        let unbounded = Semantics { ignore_overflow: true, ..Semantics::default() };
        let lenient = closed(next.rules(), &next.obligations(unbounded).unwrap()[0]);
        assert_eq!(with(next, &[lenient]), Status::Open, "other options");
        let other_rules = closed(Arc::new(RuleBase::clone(&same.rules())), &obligations(same)[0]);
        assert_eq!(with(same, &[other_rules]), Status::Open, "other rules");
        assert_eq!(with(caller, &[proof_of(caller)]), Status::Conditional, "a callee left out");

        let evidence = || linked(same, &[proof_of(same)]);
        assert_eq!(status(&project, wrong, evidence()), Status::Open, "misfiled evidence");
        let reloaded = load();
        assert_eq!(status(&reloaded, &reloaded.targets()[0], evidence()), Status::Open, "stale");
    };
    rustydl_session::spawn_prover(run).unwrap().join().unwrap();
}

struct Absurd;

impl Definitions for Absurd {
    fn body(&self, _: Function) -> Result<Term, Unsupported> {
        Ok(Term::empty_block())
    }

    fn contracts(&self, _: Function) -> Result<Vec<Contract>, Unsupported> {
        Ok(vec![Contract { ensures: Term::bool(false), ..Contract::empty() }])
    }

    fn meaning(&self, _: Function) -> Result<Option<Term>, Unsupported> {
        Ok(None)
    }

    fn assumes_running(&self, _: Function) -> bool {
        false
    }
}

#[test]
fn a_function_that_the_program_did_not_make_justifies_nothing() {
    let run = || {
        let project = load();
        let wrong = &project.targets()[1];
        let signature = Signature::clone(&wrong.function().unwrap());
        let function = Function::new(Signature { trust: Trust::Model, ..signature }, Absurd);
        let mut proof = Proof::new(wrong.rules(), obligations(wrong)[0].clone());
        let lemma = Step::Lemma { function, args: vec![Term::int(0)], decreasing: false };
        let (settings, control) = Default::default();
        for goal in proof.apply(Proof::ROOT, lemma).unwrap() {
            rustydl_auto::run(&mut proof, goal, rustydl_auto::Macro::Close, &settings, &control);
        }
        let evidence = Evidence::of(&obligations(wrong), &[proof], Origin::Automation);
        assert!(evidence.is_closed());
        assert!(evidence.link().is_err());
    };
    rustydl_session::spawn_prover(run).unwrap().join().unwrap();
}
