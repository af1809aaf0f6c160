//! A seeded batch of random programs, compared three ways.

use rustydl_fuzz::{compare, generate};

#[test]
fn rustc_the_interpreter_and_the_prover_agree() {
    let (tally, found) = compare((0..60).map(generate).collect(), true).unwrap();
    if let Some(fault) = found.iter().find(|found| found.kind.is_fault()) {
        panic!(
            "{:?} for seed {}: {}\n{}",
            fault.kind, fault.program.seed, fault.detail, fault.source
        );
    }
    // A prover that gives up at once would have no fault either.
    assert!(tally.get("programs") >= 55, "{tally}");
    assert!(tally.get("runs compared that return") >= 500, "{tally}");
    assert!(tally.get("runs compared that panic") >= 50, "{tally}");
    assert!(tally.get("true claims: proved") >= 30, "{tally}");
}
