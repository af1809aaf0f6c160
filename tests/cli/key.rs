//! `.key` problems, and users' taclets.

use std::fs;

use crate::sandbox::{Run, Sandbox, repository, text};

/// Each problem follows a line `//@ EXPECTATION: title`. The expectation is `error TEXT`, or the
/// status of the last result, perhaps with `assuming the rule NAME`.
fn run_cases(file: &str) {
    let cases = fs::read_to_string(repository().join("tests/key").join(file)).unwrap();
    let sandbox = Sandbox::new();
    let is_wrong = |case: &&str| {
        let (heading, problem) = case.split_once('\n').unwrap();
        let (expected, _title) = heading.rsplit_once(": ").unwrap();
        sandbox.write("a.key", problem);
        let run = sandbox.run("verify a.key --format json --no-cache");
        let is_right = match expected.strip_prefix("error ") {
            Some(reason) => run.code == Some(2) && run.stderr.contains(reason),
            None => run.code != Some(2) && verdict(&run) == expected,
        };
        if !is_right {
            println!("{heading}\n{}{}", run.stdout, run.stderr);
        }
        !is_right
    };
    let cases: Vec<&str> = cases.split("//@ ").skip(1).collect();
    assert!(cases.len() > 20);
    assert_eq!(cases.into_iter().filter(is_wrong).count(), 0);
}

fn verdict(run: &Run) -> String {
    let result = run.results().pop().unwrap();
    let assumed = result["assumes"].as_array().unwrap().iter().map(text);
    let rules = assumed.filter(|it| it.starts_with("the rule") && result["status"] == "proved");
    rules.fold(text(&result["status"]).to_owned(), |all, rule| format!("{all} assuming {rule}"))
}

#[test]
fn declarations() {
    run_cases("declarations.cases");
}

#[test]
fn formulas() {
    run_cases("formulas.cases");
}

#[test]
fn programs() {
    run_cases("programs.cases");
}

#[test]
fn taclets() {
    run_cases("taclets.cases");
}

#[test]
fn the_examples_are_proved_and_their_near_misses_are_not() {
    for (name, right, wrong) in [
        ("equivalence", "low + (high - low) / 2", "low + (high - low + 1) / 2"),
        ("loop_equivalence", "n * (n + 1) / 2", "n * n / 2"),
        ("taclets", "size(bag) + 2", "size(bag) + 3"),
    ] {
        let sandbox = Sandbox::new();
        let example = repository().join(format!("examples/key/{name}.key"));
        sandbox.write("a.key", fs::read(example).unwrap());
        assert_eq!(sandbox.run("verify a.key --proofs saved").code, Some(0), "{name}");
        assert_eq!(sandbox.run("check a.key --proofs saved").code, Some(0), "{name}");
        sandbox.edit("a.key", right, wrong);
        assert_eq!(sandbox.run("verify a.key").code, Some(1), "{name}");
        assert_eq!(sandbox.run("check a.key --proofs saved").code, Some(1), "{name}");
    }
}

#[test]
fn the_verdict_says_that_overflow_is_ignored() {
    let sandbox = Sandbox::new();
    sandbox.write("a.key", r"\programVariables { k: u8; } \problem { \<{ k += 1; }\> true }");
    assert!(sandbox.run("verify a.key").stdout.contains("assumes intRules:ignoreOverFlow"));
}

#[test]
fn encodings_and_line_ends_change_neither_verdict_nor_column() {
    let problem =
        "// é\n\\programVariables { k: u8; }\n\\problem { ¬false ∧ \\<{ k = 1; }\\> k = 2 }\n";
    let utf16 = format!("\u{feff}{problem}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{feff}{}", problem.replace('\n', "\r\n"));
    let sandbox = Sandbox::new();
    for bytes in [problem.into(), windows.into_bytes(), utf16] {
        sandbox.write("my problems/a.b.key", bytes);
        let arguments = ["verify", "my problems/a.b.key", "--format=json", "--no-cache"];
        let result = Run::of(sandbox.command().args(arguments)).result("a.b");
        let failure = &result["failures"][0];
        assert_eq!(
            format!("{} {}:{}", result["status"], failure["line"], failure["column"]),
            "\"open\" 3:12"
        );
    }
}

const RML: &str = r#"#![feature(stmt_expr_attributes)]
#![feature(proc_macro_hygiene)]
extern crate rml_contracts;
use rml_contracts::*;

#[spec { name = "even", requires(n % 2 == 0), ensures(2 * result == n) }]
#[spec(name = "odd", requires(n % 2 == 1), panics)]
#[spec(name = "wrong", requires(n == 2), panics)]
fn halve(n: u8) -> u8 { if n % 2 == 1 { panic!() } n / 2 }

#[spec(requires(n < 100), ensures(result == 2 * n))]
fn double(n: u8) -> u8 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n && sum == 2 * i)]
    #[variant(n - i)]
    while i < n { i += 1; sum += 2; }
    sum
}

pub mod inner {
    pub fn next(n: u8) -> u8 { n + 1 }
}
"#;

/// A crate written for RML, with its one dependency renamed.
fn rml_crate() -> Sandbox {
    let sandbox = Sandbox::new();
    let manifest = format!(
        "[package]\nname = 'demo'\nversion = '0.1.0'\nedition = '2021'\n[dependencies]\n\
         rml-contracts = {{ package = 'rustydl-contracts', path = '{}' }}\n",
        repository().join("crates/contracts").display()
    );
    sandbox.write("demo/Cargo.toml", manifest);
    sandbox.write("demo/src/lib.rs", RML);
    sandbox
}

fn ask(sandbox: &Sandbox, source: &str, rest: &str) -> Run {
    sandbox.write("keys/a.key", format!("\\programSource \"../{source}\";\n{rest}"));
    sandbox.run("verify keys/a.key --format json --offline")
}

#[test]
fn a_problem_speaks_of_an_rml_crate() {
    let sandbox = rml_crate();
    let obligation = |contract: &str| {
        let class = r#""class": "FunctionOperationContractPOLoader""#;
        ask(
            &sandbox,
            "demo",
            &format!("\\proofObligation {{ {class}, \"contract\": \"{contract}\" }}"),
        )
    };
    for contract in ["halve.even.0", "halve.odd.0", "double.normal specification case 0.0"] {
        assert_eq!(obligation(contract).verdicts(), format!("{contract}: proved"));
    }
    assert_eq!(obligation("halve.wrong.0").code, Some(1));
    obligation("halve.big.0").assert_refused("`halve.odd.0`");

    let call = |value: u8| {
        let program = r"\<{ #[allow(unused)] let m = double(k); k = inner::next(m); }\>";
        let problem = format!(
            r"\programVariables {{ k: u8; }} \problem {{ k = 4 -> {program} k = {value} }}"
        );
        ask(&sandbox, "demo", &problem).verdicts()
    };
    assert_eq!(call(9), "a: proved");
    assert_eq!(call(8), "a: open");
}

#[test]
fn a_call_in_a_modality_rests_on_the_callees_contract() {
    let sandbox =
        Sandbox::with("#[requires(n > 0)]\n#[ensures(result < n)]\nfn less(n: u8) -> u8 { n - 1 }");
    let problem = |before: &str, call: &str| {
        let variables = r"\programVariables { k: u8; }";
        ask(
            &sandbox,
            "a.rs",
            &format!("{variables}\n\\problem {{ {before} ->\n  \\<{{ k = {call}; }}\\> k < 5 }}"),
        )
    };
    assert_eq!(problem("k = 5", "less(k)").result("a")["uses"][0], "less");
    assert_eq!(problem("k = 5", "less(k)").verdicts(), "a: proved");
    let failure = &problem("k = 0", "less(k)").result("a")["failures"][0];
    assert_eq!(
        format!("{} {}:{}", failure["kind"], failure["line"], failure["column"]),
        "\"precondition\" 4:11"
    );
    problem("k = 5", "more(k)").assert_refused("keys/a.key:4:11");
    sandbox.edit("a.rs", "n - 1", "n");
    assert_eq!(problem("k = 5", "less(k)").verdicts(), "a: conditional");
}

#[test]
fn a_rule_file_adds_axioms_and_lemmas_to_a_crate() {
    let sandbox = Sandbox::with(
        "#[logic]\n#[variant(n)]\n\
         fn fact(n: Int) -> Int { if n <= int(0) { int(1) } else { n * fact(n - int(1)) } }\n\
         #[ensures(fact(int(n)) > int(0))]\nfn f(n: u64) {}",
    );
    let rule = r"positive { \schemaVar \term int t; \find(fact(t) > 0) \replacewith(true) \heuristics(concrete) }";
    let verify = |marker: &str| {
        sandbox.write("rules.key", format!(r"\rules {{ {marker} {rule}; }}"));
        let result = sandbox.verify("--rules rules.key").result("f");
        format!("{} {}", text(&result["status"]), result["assumes"])
    };
    assert_eq!(verify(""), r#"proved ["the rule positive"]"#);
    assert_eq!(verify(r"\lemma"), "conditional []");
    sandbox.write("rules.script", "rustydl script 1\nproof positive\n  induction `t`\n");
    assert_eq!(verify(r"\lemma"), "proved []");
}
