//! What earlier releases wrote. The files in `tests/formats/1` are never written again.

use std::fs;

use serde_json::{Value, json};

use crate::sandbox::{RUSTYDL, Run, Sandbox, command, repository, text};
use crate::saved::{body, signed};

fn in_corpus(arguments: &str) -> Run {
    let folder = repository().join("tests/formats/1");
    Run::of(command(RUSTYDL, &folder).args(arguments.split(' ')).args(["--format", "json"]))
}

fn read(name: &str) -> String {
    fs::read_to_string(repository().join("tests/formats/1").join(name)).unwrap()
}

fn results_of_version_1(name: &str) -> Value {
    serde_json::from_str(&read(&format!("{name}.json"))).unwrap()
}

/// Wording, sizes and chosen values may change, but not their types.
const FREE_FIELDS: &str =
    "steps millis message text help stopped goal proof values branches counterexample";

/// Every field of `old` is in `new`, with the same value.
#[track_caller]
fn assert_kept(old: &Value, new: &Value, path: &str, is_free: bool) {
    match (old, new) {
        (Value::Object(fields), Value::Object(_)) => {
            for (name, value) in fields {
                let is_free = is_free || FREE_FIELDS.split(' ').any(|free| free == name);
                assert_kept(value, &new[name], &format!("{path}.{name}"), is_free);
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert!(old.len() == new.len() || is_free && !new.is_empty(), "{path}: {new:?}");
            for (index, (old, new)) in old.iter().zip(new).enumerate() {
                assert_kept(old, new, &format!("{path}[{index}]"), is_free);
            }
        }
        _ if is_free => {
            assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{path}")
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

/// The arguments with which every function was proved, and its proof saved.
const PROVED: [&str; 7] = [
    "manual.rs",
    "library.rs",
    "rounds.rs",
    "dialects.rs",
    "plain.rs --specs plain.specs.rs --ignore-overflow",
    "loops.key",
    "taclets.key",
];

fn stem(arguments: &str) -> &str {
    arguments.split_once('.').unwrap().0
}

#[test]
fn sources_and_scripts_give_the_results_that_they_gave() {
    for arguments in PROVED.into_iter().chain(["failures.rs --show-proof"]) {
        let now = in_corpus(&format!("verify {arguments} --no-cache")).json();
        assert_kept(&results_of_version_1(stem(arguments)), &now, arguments, false);
    }
}

#[test]
fn verify_rewrites_old_proofs_so_that_none_needs_a_search() {
    let sandbox = Sandbox::new();
    let corpus = repository().join("tests/formats/1");
    for file in sandbox.files_under(&corpus) {
        let name = file.strip_prefix(&corpus).unwrap().to_str().unwrap();
        sandbox.write(name, fs::read(&file).unwrap());
    }
    for arguments in PROVED {
        for command in ["verify", "check"] {
            let run = sandbox.run(&format!("{command} {arguments} --proofs proofs --format json"));
            let has_no_warning = run.json()["summary"]["warnings"] == 0;
            assert!(run.code == Some(0) && has_no_warning, "{command} {arguments}: {}", run.stdout);
        }
    }
}

#[test]
fn saved_proofs_are_accepted() {
    for arguments in PROVED {
        let run = in_corpus(&format!("check {arguments} --proofs proofs"));
        assert_eq!(run.code, Some(0), "{}", run.verdicts());
        for old in results_of_version_1(stem(arguments))["results"].as_array().unwrap() {
            let new = run.result(text(&old["name"]));
            for field in ["status", "terminates", "assumes"] {
                assert_eq!(old[field], new[field], "{new}");
            }
            assert!(new["warnings"].as_array().unwrap().iter().all(|it| it["kind"] == "proof"));
        }
    }
}

#[test]
fn an_unfinished_proof_stays_unfinished() {
    let checked = in_corpus("check sample.rs --proofs proofs");
    assert_eq!(checked.verdicts(), "at_least: proved, next: proved, wrong: open");
    assert!(checked.stdout.contains("sample-wrong.open.steps is "));
    let verified = in_corpus("verify sample.rs --no-cache");
    assert_eq!(verified.verdicts(), "at_least: proved, next: proved, wrong: refuted");
}

const FILE: &str = "saved/manual-witness.steps";

/// Holds a function that needs its script, and returns a proof of it whose first step is refused.
fn with_stale_proof() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    for name in ["manual.rs", "manual.script"] {
        sandbox.write(name, read(name));
    }
    let proof = read("proofs/manual-witness.steps").replace("\r\n", "\n");
    let stale = signed(&body(&proof).replacen("step 0", "step 77", 1));
    sandbox.write(FILE, &stale);
    (sandbox, stale)
}

fn check(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.run(&format!("check manual.rs --proofs saved --format json {arguments}"))
}

#[test]
fn a_proof_that_no_longer_fits_is_found_again_until_it_is_rewritten() {
    let (sandbox, stale) = with_stale_proof();
    let run = check(&sandbox, "-f witness");
    assert_eq!((run.verdicts().as_str(), run.code), ("witness: proved", Some(0)));
    let warning = &run.result("witness")["warnings"][0];
    assert!(text(&warning["message"]).contains("found again"), "{warning}");
    assert!(text(&warning["help"]).contains("rustydl verify --proofs saved"), "{warning}");
    assert_eq!(fs::read_to_string(sandbox.path(FILE)).unwrap(), stale);

    assert_eq!(sandbox.run("verify manual.rs -f witness --proofs saved").code, Some(0));
    assert!(fs::read_to_string(sandbox.path(FILE)).unwrap().starts_with("rustydl proof 2\n"));
    fs::remove_file(sandbox.path("manual.script")).unwrap();
    let result = check(&sandbox, "-f witness").result("witness");
    assert_eq!((&result["status"], &result["warnings"]), (&json!("proved"), &json!([])));
}

#[test]
fn no_other_file_starts_a_search() {
    let (sandbox, stale) = with_stale_proof();
    let status = |options| check(&sandbox, &format!("-f witness {options}")).verdicts();
    assert_eq!(status("--ignore-overflow"), "witness: open");
    for content in [
        signed(&body(&stale).replacen("proof 1", "proof 2", 1)),
        stale.replacen("step 77", "step 78", 1),
        body(&stale).to_owned(),
    ] {
        sandbox.write(FILE, content);
        assert_eq!(status(""), "witness: open");
    }
    fs::remove_file(sandbox.path(FILE)).unwrap();
    sandbox.write("saved/manual-witness.open.steps", stale);
    assert_eq!(status(""), "witness: open");
}

#[test]
fn an_old_file_proves_no_false_claim() {
    let (sandbox, _) = with_stale_proof();
    sandbox.edit("manual.rs", "(n + 3) + 1", "(n + 3) + 2");
    let run = check(&sandbox, "-f witness");
    assert_eq!((run.verdicts().as_str(), run.code), ("witness: open", Some(1)));
}

#[test]
fn a_proof_that_is_found_again_terminates_if_the_old_one_did() {
    let sandbox = Sandbox::new();
    sandbox.write("manual.rs", read("library.rs"));
    let proof = read("proofs/library-guessed.steps").replace("\r\n", "\n");
    let stale = signed(&body(&proof).replacen("step 0", "step 77", 1));
    sandbox.write("saved/manual-guessed.steps", stale);
    assert_eq!(check(&sandbox, "-f guessed --total").verdicts(), "guessed: proved");
}
