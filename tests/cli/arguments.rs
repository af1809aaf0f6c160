//! What each argument selects and prints, and the exit statuses.

use serde_json::json;

use crate::sandbox::{Run, Sandbox, text};

const MIXED: &str = "
#[ensures(result >= a)]
pub fn larger(a: u8, b: u8) -> u8 { if a > b { a } else { b } }
pub fn next(n: u8) -> u8 { n + 1 }
pub mod inner {
    pub fn next(n: u8) -> u8 { n / 2 + 1 }
    pub fn half(x: f32) -> f32 { x / 2.0 }
}
";

#[test]
fn only_functions_with_contracts_are_taken_unless_there_are_none() {
    let sandbox = Sandbox::with(MIXED);
    let run = sandbox.verify("");
    assert_eq!((run.verdicts().as_str(), run.code), ("larger: proved", Some(0)));
    let all = "larger: proved, next: refuted, inner::next: proved, inner::half: unsupported";
    let run = sandbox.verify("--all");
    assert_eq!((run.verdicts().as_str(), run.code), (all, Some(1)));
    sandbox.edit("a.rs", "#[ensures(result >= a)]", "");
    assert_eq!(sandbox.verify("").verdicts(), all);
}

#[test]
fn a_function_is_named_by_any_tail_of_its_path() {
    let sandbox = Sandbox::with(MIXED);
    assert_eq!(sandbox.verify("--function next").verdicts(), "next: refuted, inner::next: proved");
    let both = sandbox.verify("--function inner::next --function a::larger");
    assert_eq!(both.verdicts(), "larger: proved, inner::next: proved");
    sandbox.verify("--function lagrer").assert_refused("did you mean `larger`?");
    sandbox.verify("--function larger --function ext").assert_refused("no function `ext`");
}

#[test]
fn shards_share_out_the_functions() {
    let sandbox = Sandbox::with(MIXED);
    let shard = |k| sandbox.verify(&format!("--all --shard {k}/3")).verdicts();
    let shares =
        ["larger: proved, inner::half: unsupported", "next: refuted", "inner::next: proved"];
    assert_eq!([1, 2, 3].map(shard), shares);
    let empty = sandbox.verify("--shard 2/2");
    assert_eq!((empty.results().len(), empty.code), (0, Some(0)));
}

#[test]
fn json_has_every_field() {
    let run = Sandbox::with(MIXED).verify("--all");
    assert_eq!(run.json()["version"], 1);
    let (proved, refuted) = (run.result("larger"), run.result("next"));
    assert!(proved["steps"].as_u64() > Some(0) && proved["millis"].is_number());
    let fields = ["terminates", "cached", "assumes", "failures"].map(|field| &proved[field]);
    assert_eq!(json!(fields), json!([true, false, [], []]));
    let fields = ["kind", "message", "file", "line", "column", "counterexample"];
    assert_eq!(
        json!(fields.map(|field| &refuted["failures"][0][field])),
        json!(["overflow", "`n + 1` can overflow", "a.rs", 4, 28, { "n": "255" }])
    );
    let unsupported = &run.result("inner::half")["failures"][0];
    assert!(text(&unsupported["message"]).contains("float") && unsupported["line"] == 7);
    assert_eq!(run.json()["summary"]["unsupported"][0]["functions"], 1);
}

#[test]
fn sarif_places_each_failure() {
    let run = Sandbox::with(MIXED).run("verify a.rs --all --format sarif");
    let log = run.json();
    assert_eq!((&log["version"], run.code), (&json!("2.1.0"), Some(1)));
    let results = log["runs"][0]["results"].as_array().unwrap();
    let kinds: Vec<_> = results.iter().map(|r| (text(&r["ruleId"]), text(&r["level"]))).collect();
    assert_eq!(kinds, [("overflow", "error"), ("unsupported", "warning")]);
    assert!(text(&results[0]["message"]["text"]).contains("n = 255"));
    assert_eq!(
        results[0]["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "a.rs" },
            "region": { "startLine": 4, "startColumn": 28, "endLine": 4, "endColumn": 33 },
        })
    );
}

#[test]
fn ignoring_overflow_is_an_assumption() {
    let sandbox = Sandbox::with(MIXED);
    let result = sandbox.verify("--function next --ignore-overflow").result("next");
    assert_eq!(result["status"], "proved");
    assert!(text(&result["assumes"][0]).contains("--ignore-overflow"), "{result}");
    let printed = sandbox.run("verify a.rs --function next --ignore-overflow").stdout;
    assert!(printed.contains("assumes --ignore-overflow"), "{printed}");
}

#[test]
fn a_single_file_takes_an_edition() {
    let sandbox = Sandbox::with(
        "pub fn f(o: Option<u8>) -> u8 { if let Some(n) = o && n > 0 { n - 1 } else { 0 } }",
    );
    sandbox.verify("").assert_refused("2024");
    assert_eq!(sandbox.verify("--edition 2024").verdicts(), "f: proved");
}

#[test]
fn bad_input_is_refused_with_its_reason() {
    let sandbox = Sandbox::with("pub struct Nothing;");
    sandbox.verify("").assert_refused("nothing to verify");
    sandbox.set("pub fn f() -> u8 { true }");
    sandbox.verify("").assert_refused("error[E0308]: mismatched types");
    sandbox.set("pub fn f() { #[invariant(true)] loop {} }");
    sandbox.verify("").assert_refused("mark it `#[verified]`");
    sandbox.write("notes.txt", "");
    for (arguments, reason) in [
        ("verify b.rs", "cannot read b.rs"),
        ("verify .", "has no Cargo.toml"),
        ("verify", "no Cargo.toml in"),
        ("verify notes.txt", "cannot tell what notes.txt is"),
        ("verify a.rs --features x", "`--features` is for packages"),
        ("verify a.rs --totl", "unexpected argument"),
        ("verify a.rs --jobs 0", "--jobs"),
        ("verify a.rs --timeout 0", "positive number"),
        ("verify a.rs --timeout NaN", "positive number"),
        ("verify a.rs --shard 3/2", "K/N"),
        ("verify a.rs --edition 2020", "2021"),
        ("", "Usage"),
    ] {
        sandbox.run(arguments).assert_refused(reason);
    }
}

#[test]
fn the_version_names_the_compiler() {
    let rustc = Run::of(std::process::Command::new("rustc").arg("--version")).stdout;
    let printed = Sandbox::new().run("--version").stdout;
    assert_eq!(printed, format!("rustydl {}\n{rustc}", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Sandbox::new().run(&format!("completions {shell}")).stdout.contains("ignore-overflow")
        );
    }
}

#[test]
fn the_manual_lists_every_option() {
    let manual = include_str!("../../docs/commands.md");
    let help = Sandbox::new().run("verify --help").stdout;
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    for option in words.filter(|word| word.starts_with("--") && *word != "--help") {
        assert!(manual.contains(option), "{option}");
    }
}
