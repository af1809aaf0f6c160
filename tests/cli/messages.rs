//! What a finding says is true, and sounds no surer than it is.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, text};

const CONFIRMED: &str = "the solver found values that meet the assumptions and break the claim";

const WEAK_CONTRACT: &str = "
#[ensures(result <= n)]
fn half(n: u8) -> u8 { n / 2 }
#[ensures(true)]
pub fn unproved(n: u8) -> u8 { half(n) + 1 }
#[ensures(true)]
pub fn refuted(n: u8) -> u8 { n + 1 }";

fn first_failure(source: &str, function: &str) -> Value {
    Sandbox::with(source).verify(&format!("-f {function}")).result(function)["failures"][0].clone()
}

#[test]
fn an_unproved_check_may_fail_and_a_refuted_one_can() {
    let sandbox = Sandbox::with(WEAK_CONTRACT);
    for format in ["human", "json", "sarif"] {
        let said = sandbox.run(&format!("verify a.rs --format {format}")).stdout;
        assert!(said.contains("`half(n) + 1` may overflow"), "{said}");
        assert!(said.contains("`n + 1` can overflow"), "{said}");
        assert!(!said.contains("`half(n) + 1` can") && !said.contains("`n + 1` may"), "{said}");
    }
}

#[test]
fn the_values_of_the_solver_are_checked() {
    let failure = first_failure(WEAK_CONTRACT, "unproved");
    assert_eq!((text(&failure["stopped"]), &failure["values"]), (CONFIRMED, &json!({"n": "255"})));

    // The claim is true, so no values break it.
    let beyond_the_solver = "
#[requires(i == 1 && n == v % (1 << (7 * i)) && d == (v >> (7 * i)) % 128)]
#[ensures(n | (d << (7 * i)) == v % 16384)]
pub fn two_groups(i: usize, v: u64, n: u64, d: u64) {}";
    let failure = first_failure(beyond_the_solver, "two_groups");
    assert!(text(&failure["stopped"]).ends_with("are no counterexample"), "{failure}");
    assert_eq!(failure["values"], Value::Null);
}

#[test]
fn a_float_gets_a_literal_and_a_pointer_no_number() {
    let source = "
pub struct Gauge { ratio: f64, at: std::ptr::NonNull<u8>, hits: u8 }
pub fn next(gauge: &Gauge) -> u8 { gauge.hits + 1 }";
    let gauge = "&Gauge { ratio: 0.0, at: _, hits: 255 }";
    assert_eq!(first_failure(source, "next")["counterexample"], json!({ "gauge": gauge }));
}

#[test]
fn a_value_that_cannot_be_written_is_a_placeholder() {
    let source = "
pub trait Mark {}
pub fn any<T: Mark>(item: &T, n: u8) -> u8 { n + 1 }
#[ensures(*a === *b)]
pub fn two<T: Mark>(a: &T, b: &T) {}";
    let failure = first_failure(source, "any");
    assert_eq!(failure["counterexample"], json!({ "item": "_", "n": "255" }));
    assert_eq!(failure["notes"][0]["text"], "for each `_`, any value of its type will do");

    let input = &first_failure(source, "two")["counterexample"];
    let (a, b) = (text(&input["a"]), text(&input["b"]));
    assert!(a.starts_with("&<value ") && b.starts_with("&<value ") && a != b, "{input}");
}

#[test]
fn no_counterexample_needs_a_value_of_a_type_that_may_be_empty() {
    let source = "
use std::cell::Cell;
pub enum Void {}
pub struct Never(Cell<(u8, Void)>);
pub struct Shared<T>(Cell<T>);
pub fn never(cell: &Never, n: u8) -> u8 { n + 1 }
pub fn never_either(cell: &Shared<Void>, n: u8) -> u8 { n + 1 }
pub fn absent(cell: Option<&Never>, n: u8) -> u8 { n + 1 }
pub fn present(cell: &Shared<u8>, n: u8) -> u8 { n + 1 }";
    let sandbox = Sandbox::with(source);
    let run = sandbox.verify("");
    assert_eq!(
        run.verdicts(),
        "never: open, never_either: open, absent: refuted, present: refuted"
    );
    assert_eq!(run.result("absent")["failures"][0]["counterexample"]["cell"], "None");
    sandbox.edit("a.rs", "(u8, Void)", "(u8, bool)");
    assert_eq!(sandbox.verify("").result("never")["status"], "refuted");
}

#[test]
fn the_summary_counts_what_was_not_looked_at_and_warns_of_its_claims() {
    let source = "
#[trusted]
fn sensor() -> u8 { 0 }
#[verified]
pub fn marked() -> u8 { sensor() - 3 }
/// Not this: `assert!(false)`.
pub fn plain(n: u8) -> &'static str { if n != 0 { \"assert!(n)\" } else { \"\" } }
pub struct Counter;
impl Counter { pub fn asserts(n: u8) { if n > 0 { debug_assert_eq!(n, 1); } } }
#[ensures(true)]
pub fn counts(n: u8) { #[invariant(i <= n)] for i in 0..n {} }";
    let sandbox = Sandbox::with(source);
    let left_out = |arguments| {
        let summary = sandbox.verify(arguments).json()["summary"].clone();
        json!([summary["notLookedAt"], summary["notLookedAtWithClaims"]])
    };
    assert_eq!(left_out(""), json!([3, ["marked", "Counter::asserts"]]));
    assert_eq!(left_out("-f marked -f asserts"), json!([3, ["counts"]]));
    assert_eq!(left_out("--all"), json!([0, []]));

    let run = sandbox.run("verify a.rs");
    let warning = "warning `marked` and `Counter::asserts` were not looked at, but have invariants";
    assert!(run.code == Some(0) && run.stdout.contains(warning), "{run:#?}");
    assert!(run.stdout.contains("1 proved, 1 trusted, 3 not looked at"), "{run:#?}");
    let quiet = sandbox.run("verify a.rs -f marked -f asserts -f counts").stdout;
    assert!(quiet.contains("2 not looked at") && !quiet.contains("warning"), "{quiet}");
}

#[test]
fn a_counterexample_with_a_float_becomes_a_test() {
    let sandbox =
        Sandbox::with("pub struct Gauge(f64, u8); pub fn next(g: &Gauge) -> u8 { g.1 + 1 }");
    sandbox.run("verify a.rs --emit-tests tests.rs");
    let tests = std::fs::read_to_string(sandbox.path("tests.rs")).unwrap();
    assert!(tests.contains("next(&Gauge(0.0, 255))"), "{tests}");
}
