//! Proofs that rest on other proofs.

use serde_json::json;

use crate::sandbox::{Sandbox, text};

const CHAIN: &str = "
#[ensures(result < 10)]
pub fn top(n: u8) -> u8 { middle(n) }
#[ensures(result < 10)]
pub fn middle(n: u8) -> u8 { unannotated(n) }
fn unannotated(n: u8) -> u8 { bottom(n) }
#[ensures(result < 10)]
pub fn bottom(n: u8) -> u8 { n % 11 }
";

#[test]
fn a_broken_contract_makes_all_its_users_conditional() {
    let sandbox = Sandbox::with(CHAIN);
    let run = sandbox.verify("");
    assert_eq!(run.verdicts(), "top: conditional, middle: conditional, bottom: refuted");
    assert_eq!(run.result("top")["uses"], json!(["middle"]));
    assert_eq!(run.names_with("terminates", true), "");
    sandbox.edit("a.rs", "% 11", "% 10");
    assert_eq!(sandbox.verify("").verdicts(), "top: proved, middle: proved, bottom: proved");
}

#[test]
fn callees_are_verified_even_if_not_asked_for() {
    let sandbox = Sandbox::with(CHAIN);
    for selection in ["--function top", "--shard 1/3"] {
        let run = sandbox.verify(selection);
        assert_eq!((run.verdicts().as_str(), run.code), ("top: conditional", Some(1)));
    }
    sandbox.edit("a.rs", "n % 11", "(n as f32 / 26.0) as u8");
    assert_eq!(sandbox.verify("--function top").verdicts(), "top: conditional");
    sandbox.edit("a.rs", "(n as f32 / 26.0) as u8", "n / 26");
    assert_eq!(sandbox.verify("--function top").verdicts(), "top: proved");
}

#[test]
fn trust_is_listed_beside_every_verdict_that_rests_on_it() {
    let sandbox = Sandbox::with(&CHAIN.replace("pub fn bottom", "#[trusted] pub fn bottom"));
    let run = sandbox.verify("");
    assert_eq!(run.verdicts(), "top: proved, middle: proved, bottom: trusted");
    assert_eq!(run.code, Some(0));
    let assumes = &run.result("top")["assumes"];
    assert!(text(&assumes[0]).contains("bottom") && assumes[1].is_null(), "{assumes}");
}

const RECURSION: &str = "
#[ensures(result == (n % 2 == 0))]
#[variant(n)]
pub fn even(n: u8) -> bool { n == 0 || odd(n - 1) }
#[ensures(result == (n % 2 == 1))]
#[variant(n)]
pub fn odd(n: u8) -> bool { n != 0 && even(n - 1) }
#[ensures(false)]
pub fn forever(n: u8) { forever(n) }
#[ensures(result == 1)]
pub fn calls_forever(n: u8) -> u8 { if n == 7 { forever(n); 0 } else { 1 } }
";

#[test]
fn termination_is_claimed_only_where_all_callees_terminate() {
    let sandbox = Sandbox::with(RECURSION);
    let run = sandbox.verify("");
    assert_eq!(run.code, Some(0), "{}", run.verdicts());
    assert_eq!(run.names_with("terminates", true), "even odd");
    assert_eq!(
        sandbox.verify("--total").verdicts(),
        "even: proved, odd: proved, forever: open, calls_forever: conditional"
    );
}

#[test]
fn one_broken_member_spoils_a_cycle() {
    let run = Sandbox::with(&RECURSION.replace("n != 0 &&", "n > 1 &&")).verify("--function even");
    assert_eq!(run.verdicts(), "even: conditional");
}

#[test]
fn lemmas_do_not_prove_each_other() {
    let run = Sandbox::with(
        "#[ensures(false)] pub fn ping(n: u8) { ghost!(pong(n)); }
         #[ensures(false)] pub fn pong(n: u8) { ghost!(ping(n)); }
         #[ensures(result == 1)] pub fn user() -> u8 { ghost!(ping(0)); 0 }
         #[ensures(false)] pub fn spin() { loop {} }
         #[ensures(false)] pub fn spins() { spin() }
         #[ensures(result == 1)] pub fn other_user() -> u8 { ghost!(spins()); 0 }",
    )
    .verify("");
    for name in ["ping", "pong", "user", "other_user"] {
        assert_ne!(run.result(name)["status"], "proved", "{name}");
    }
    assert_eq!(run.result("spins")["status"], "proved");
}

#[test]
fn a_definition_that_does_not_end_proves_nothing() {
    let sandbox = Sandbox::with(
        "#[logic] #[variant(n)] fn count(n: Int) -> Int { if n <= 0 { int(0) } else { count(n) + 1 } }
         #[ensures(count(int(1)) == 1)] pub fn user() {}",
    );
    assert_ne!(sandbox.verify("--function user").result("user")["status"], "proved");
    sandbox.edit("a.rs", "count(n) + 1", "count(n - 1) + 1");
    assert_eq!(sandbox.verify("--function user").verdicts(), "user: proved");
}

const TRAIT: &str = "
pub trait Small { #[ensures(result < 10)] fn get(&self) -> u8; }
#[ensures(result <= 10)]
pub fn generic<S: Small>(s: &S) -> u8 { s.get() + 1 }
impl Small for bool { fn get(&self) -> u8 { 1 } }
";

#[test]
fn a_traits_contract_rests_on_every_impl() {
    let sandbox = Sandbox::with(TRAIT);
    assert_eq!(sandbox.verify("--function generic").verdicts(), "generic: proved");
    sandbox.set(&format!("{TRAIT} impl Small for u8 {{ fn get(&self) -> u8 {{ *self }} }}"));
    let run = sandbox.verify("--function generic");
    assert_eq!(run.verdicts(), "generic: conditional");
    assert_eq!(run.result("generic")["cached"], true);
}

#[test]
fn recursion_through_a_trait_does_not_terminate() {
    let looping = "impl Small for u8 { fn get(&self) -> u8 { generic(self) / 2 } }";
    let run = Sandbox::with(&format!("{TRAIT}{looping}")).verify("--function generic");
    assert_eq!(run.verdicts(), "generic: proved");
    assert_eq!(run.result("generic")["terminates"], false);
}

#[test]
fn contradictions_get_a_warning() {
    let run = Sandbox::with(
        "#[requires(n > 5)] #[requires(n < 3)] pub fn clash(n: u8) {}
         #[requires(n > 255)] pub fn beyond_the_type(n: u8) {}
         #[requires(n > 254)] pub fn just_possible(n: u8) {}
         #[requires(n > 0)] pub fn in_a_loop(mut n: u8) {
             if n > n { #[invariant(n < 3 && n > 5)] while n > 0 { n -= 1; } }
         }",
    )
    .verify("--all");
    assert_eq!(run.code, Some(0));
    let warned = |name| run.result(name)["warnings"][0]["kind"] == "contradiction";
    let names = ["clash", "beyond_the_type", "just_possible", "in_a_loop"];
    assert_eq!(names.map(warned), [true, true, false, true]);
}
