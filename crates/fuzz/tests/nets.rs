//! A seeded batch for each of the nets that try to get a false claim proved.

use std::ops::Range;

use rustydl_fuzz::{Net, Tally};

fn without_fault(net: Net, seeds: Range<u64>) -> Tally {
    let (tally, faults) = net.run(seeds.map(|seed| net.generate(seed)).collect()).unwrap();
    if let Some(fault) = faults.first() {
        let seeds: Vec<u64> = faults.iter().map(|fault| fault.program.seed).collect();
        panic!(
            "faults for the seeds {seeds:?}. {:?}: {}\n{}",
            fault.kind, fault.detail, fault.source
        );
    }
    tally
}

#[test]
fn annotations_get_no_false_claim_proved() {
    let tally = without_fault(Net::Annotations, 0..100);
    // A prover that gives up on every program would have no fault either.
    assert!(tally.get("programs in which all but the false claim is proved") >= 40, "{tally}");
}

#[test]
fn steps_close_no_false_goal() {
    let tally = without_fault(Net::Steps, 100..140);
    for (event, least) in [
        ("walks on a false claim", 40),
        ("walks on a false problem", 80),
        ("taclets taken", 1000),
        ("cuts taken", 200),
        ("cuts refused", 10),
        ("invariants taken", 10),
        ("contracts taken", 3),
        ("lemmas taken", 3),
        ("merges taken", 10),
    ] {
        assert!(tally.get(event) >= least, "{event}\n{tally}");
    }
}
