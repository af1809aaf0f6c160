//! What is shown about a function without a contract serves all its callers.

use std::fmt::Write;

use crate::sandbox::Sandbox;

/// `c0` has the body `first`, and each later function the body `next`, where `c` is the one before.
fn chain(length: usize, first: &str, next: &str, user: &str) -> Sandbox {
    let mut source = format!("fn c0(x: u32) -> u32 {{ {first} }}\n");
    for at in 1..=length {
        let body = next.replace("c(", &format!("c{}(", at - 1));
        writeln!(source, "fn c{at}(x: u32) -> u32 {{ {body} }}").unwrap();
    }
    Sandbox::with(&format!("{source}{user} pub fn top(x: u32) -> u32 {{ c{length}(x) }}"))
}

fn steps(sandbox: &Sandbox) -> u64 {
    let top = sandbox.verify("-f top").result("top");
    assert_eq!(top["status"], "proved", "{top}");
    top["steps"].as_u64().unwrap()
}

#[test]
fn a_proof_is_no_longer_for_a_longer_chain() {
    for (first, next) in [("x", "c(x).wrapping_add(1)"), ("x % 10", "c(x) + 1")] {
        let [short, long] = [35, 227].map(|length| steps(&chain(length, first, next, "")));
        assert!(long <= 2 * short, "{short} and {long} steps for `{next}`");
    }
}

#[test]
fn a_summary_says_what_the_result_is() {
    let diamond = |claim| chain(40, "x", "c(c(x))", claim);
    assert_eq!(diamond("#[ensures(result == x)]").verify("").verdicts(), "top: proved");
    assert_ne!(diamond("#[ensures(result > x)]").verify("").verdicts(), "top: proved");
}

#[test]
fn where_a_summary_says_too_little_the_body_is_inlined() {
    let sandbox = chain(30, "x", "if x == 7 { 7 } else { c(x) }", "#[ensures(result == x)]");
    assert_eq!(sandbox.verify("").verdicts(), "top: proved");
}

#[test]
fn a_callee_that_can_panic_has_no_summary() {
    let guarded = chain(40, "x + 1", "c(x)", "#[requires(x < 9)]");
    assert_eq!(guarded.verify("").verdicts(), "top: proved");
    guarded.edit("a.rs", "x < 9", "x > 9");
    assert_eq!(guarded.verify("").verdicts(), "top: refuted");
}

#[test]
fn neither_a_saved_proof_nor_the_cache_outlives_the_body_behind_a_summary() {
    let sandbox = chain(40, "x % 10", "c(c(x))", "#[ensures(result < 10)]");
    assert_eq!(sandbox.verify("").verdicts(), "top: proved");
    assert_eq!(sandbox.verify("--proofs proofs").verdicts(), "top: proved");
    let check = || sandbox.run("check a.rs --proofs proofs --format json").verdicts();
    assert_eq!(check(), "top: proved");
    sandbox.edit("a.rs", "x % 10", "x % 11");
    assert_eq!(check(), "top: open");
    assert_ne!(sandbox.verify("").verdicts(), "top: proved");
}

#[test]
fn a_saved_summary_cannot_rest_on_an_oracle() {
    let sandbox = Sandbox::with("fn nothing() {} #[ensures(false)] pub fn top() { nothing() }");
    sandbox.verify("--proofs proofs");
    let file = sandbox.files_under("proofs").remove(0);
    let saved = std::fs::read_to_string(&file).unwrap();
    let head: String = saved.lines().take(4).flat_map(|line| [line, "\n"]).collect();
    let steps = r#"term true
term false
propose "nothing" "nothing" 0 1
step 0 oracle "z3"
qed
step 0 summary 0 0
"#;
    std::fs::write(file, crate::saved::signed(&format!("{head}{steps}"))).unwrap();
    let top = sandbox.run("check a.rs --proofs proofs --format json").result("top");
    assert!(top["failures"][0].to_string().contains("rests on an answer of z3"), "{top}");
}
