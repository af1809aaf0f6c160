//! Where a model of `std` leaves something open, a true claim about it is not refuted either.

use crate::sandbox::Sandbox;

#[test]
fn what_depends_on_a_short_cut_of_std_stays_open() {
    let sandbox = Sandbox::with(
        "
pub fn zip_keeps_the_item() {
    let mut a = 0..10u8;
    let _ = a.by_ref().zip(0..2u8).count();
    assert!(a.next() == Some(2));
}
pub fn zip_stops_before_the_overflow() {
    let _ = (254u8..).zip(0..1u8).count();
}
pub fn eq_compares_lengths() {
    let _ = [0u8].iter().map(|x| 1 / x).eq(0..2u8);
}
pub fn key_is_not_called() {
    [(), ()].sort_by_key(|_| -> u8 { panic!() });
}",
    );
    assert_eq!(
        sandbox.verify("--all").verdicts(),
        "zip_keeps_the_item: open, zip_stops_before_the_overflow: open, \
         eq_compares_lengths: open, key_is_not_called: open"
    );
}

#[test]
fn a_refusal_names_the_combination() {
    let refusals = [
        ("(0..3u8).map(|x| x - 1).skip(1).take(1).next_back()", "from the back through two"),
        ("(0..3u8).map(|x| x - 1).skip(1).take(0).chain(0..1).nth(0)", "jumping over the items"),
        ("std::iter::repeat(1u8).skip(1).last()", "an adapter over `repeat`"),
        ("(0..1u8).chain(std::iter::repeat(1)).count()", "an adapter over `repeat`"),
        ("(0u64..).collect::<Vec<_>>()", "collecting an endless iterator"),
        ("std::iter::repeat('a').collect::<String>()", "collecting an endless iterator"),
        ("Two.enumerate().next_back()", "`len` of a hand-written iterator"),
        ("Two.filter(|_| true).skip(1).count()", "with its own `size_hint`"),
        ("Two.enumerate().rev().next_back()", "reversing twice"),
    ];
    let mut source = "
pub struct Two;
impl Iterator for Two {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { None }
    fn size_hint(&self) -> (usize, Option<usize>) { (2, Some(2)) }
}
impl DoubleEndedIterator for Two {
    fn next_back(&mut self) -> Option<u8> { None }
}
impl ExactSizeIterator for Two {}
"
    .to_owned();
    for (index, (expression, _)) in refusals.iter().enumerate() {
        source += &format!("pub fn f{index}() {{ let _ = {expression}; }}\n");
    }
    let run = Sandbox::with(&source).verify("--all");
    for (index, (_, reason)) in refusals.iter().enumerate() {
        let result = run.result(&format!("f{index}"));
        assert!(
            result["status"] == "unsupported" && result.to_string().contains(reason),
            "{result}"
        );
    }
}

#[test]
fn the_state_after_a_panic_is_not_taken_from_a_model_that_acts_at_once() {
    let calls = [
        "v.extend((0..2).map(|x| 1 / (1 - x)))",
        "v.resize_with(9, || panic!())",
        "v.retain(|_| panic!())",
        "v.retain_mut(|_| panic!())",
        "v.sort_by_key(|_| -> u8 { panic!() })",
        "r.any(|_| panic!())",
    ];
    let mut source = String::new();
    for (index, call) in calls.iter().enumerate() {
        for (name, claim) in [("state", "panics(v.len() > 0)"), ("bare", "panics")] {
            source += &format!(
                "#[spec(requires(v.len() == 2 && r.start < r.end), {claim})]
                 pub fn {name}{index}(v: &mut Vec<u8>, r: &mut std::ops::Range<u8>) {{ {call}; }}\n"
            );
        }
    }
    let run = Sandbox::with(&source).verify("");
    for index in 0..calls.len() {
        let refused = run.result(&format!("state{index}"));
        assert!(refused.to_string().contains("state after a panic"), "{refused}");
        assert_ne!(run.result(&format!("bare{index}"))["status"], "unsupported");
    }
}
