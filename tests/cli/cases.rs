//! Every file under `tests/cases`, and every example.
//!
//! `//@ holds` says that the next function must be proved, and `//@ fails` that it must not. In an
//! example, a function without a label must be proved too. A comment can give options, as in
//! `rustydl verify FILE --edition 2024`. `CASES=core/arrays` runs only the files
//! whose path contains that text. The labelled cases are cross-checked too.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::sandbox::{RUSTYDL, Run, command, repository, text};

#[test]
fn labelled_cases_get_their_verdicts() {
    let (proved, run) = (Cell::new(0), Cell::new(0));
    check_all("tests/cases", |input| {
        let source = fs::read_to_string(input).unwrap();
        let results = verify(input, &["--all", "--cross-check"])?;
        if let Some(result) =
            results.iter().find(|result| result["failures"][0]["kind"] == "internal")
        {
            return Err(result["failures"][0].to_string());
        }
        for result in results.iter().filter(|result| result["status"] == "proved") {
            proved.set(proved.get() + 1);
            run.set(run.get() + usize::from(result["crossChecked"] != 0));
        }
        match labelled(&source, &results) {
            labelled if labelled.is_empty() => Err("has no label".into()),
            labelled => mismatches(labelled),
        }
    });
    // Lemmas and logic functions cannot run.
    let is_whole = cfg!(unix) && std::env::var_os("CASES").is_none();
    assert!(!is_whole || run.get() * 5 >= proved.get() * 4, "{run:?} of {proved:?} were run");
}

/// Whether it was proved before the cross-check found something false that it assumes.
fn was_proved(result: &Value) -> bool {
    let failure = result["failures"][0].to_string();
    result["status"] == "proved"
        || ["the cross-check did not bear out", "what its proof assumes is not all true"]
            .iter()
            .any(|words| failure.contains(words))
}

#[test]
fn examples_verify() {
    check_all("examples", |input| {
        let source = fs::read_to_string(input).unwrap_or_default();
        let results = verify(input, &[])?;
        let mut expected = labelled(&source, &results);
        let is_unlabelled = |result: &&Value| !expected.iter().any(|(.., of)| *of == Some(result));
        let rest = results.iter().filter(is_unlabelled).filter(|r| r["status"] != "trusted");
        expected.extend(rest.map(|result| (0, true, Some(result))).collect::<Vec<_>>());
        mismatches(expected)
    });
}

fn check_all(folder: &str, check: impl Fn(&Path) -> Result<(), String>) {
    let mut inputs = inputs_under(&repository().join(folder));
    assert!(!inputs.is_empty());
    let filter = std::env::var("CASES").unwrap_or_default();
    inputs.retain(|input| input.to_string_lossy().contains(&filter));
    let complaint = |input: &PathBuf| Some(format!("{}: {}", input.display(), check(input).err()?));
    let complaints: Vec<String> = inputs.iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "\n{}\n", complaints.join("\n"));
}

/// Packages, and the files outside them that `verify` takes.
fn inputs_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() || path.join("Cargo.toml").is_file() {
        let is_input = path.extension().is_none_or(|suffix| suffix == "rs" || suffix == "key");
        return Vec::from_iter(is_input.then(|| path.to_owned()));
    }
    let mut entries: Vec<_> = fs::read_dir(path).unwrap().map(|e| e.unwrap().path()).collect();
    entries.sort();
    entries.iter().flat_map(|entry| inputs_under(entry)).collect()
}

fn verify(input: &Path, options: &[&str]) -> Result<Vec<Value>, String> {
    let mut command = command(RUSTYDL, if input.is_dir() { input } else { repository() });
    command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("examples"));
    command.arg("verify").arg(input).args(["--no-cache", "--format", "json"]).args(options);
    command.args(stated_options(input).iter().filter(|option| !options.contains(&option.as_str())));
    let run = Run::of(&mut command);
    if matches!(run.code, Some(0 | 1)) { Ok(run.results()) } else { Err(run.stderr) }
}

/// The options of the first `rustydl verify` that a comment of the file or package shows.
fn stated_options(input: &Path) -> Vec<String> {
    let files = [input.to_owned(), input.join("specs.rs"), input.join("src/lib.rs")];
    let text: String = files.iter().filter_map(|file| fs::read_to_string(file).ok()).collect();
    let command = text.lines().find_map(|line| line.split_once("rustydl verify"));
    let words = command.into_iter().flat_map(|(_, rest)| rest.split_whitespace());
    words.skip_while(|word| !word.starts_with('-')).map(String::from).collect()
}

/// A label's line, whether it says `holds`, and the result of the function after it.
type Expectation<'a> = (u64, bool, Option<&'a Value>);

fn labelled<'a>(source: &str, results: &'a [Value]) -> Vec<Expectation<'a>> {
    let label = |(number, line): (u64, &str)| {
        let holds = match line.trim().strip_prefix("//@ ")?.split_whitespace().next()? {
            "holds" => true,
            "fails" => false,
            other => panic!("unknown label `{other}`"),
        };
        let below = results.iter().filter(|result| result["line"].as_u64() > Some(number));
        Some((number, holds, below.min_by_key(|result| result["line"].as_u64())))
    };
    (1..).zip(source.lines()).filter_map(label).collect()
}

fn mismatches(expectations: Vec<Expectation>) -> Result<(), String> {
    let mismatch = |(line, holds, result): Expectation| {
        let Some(result) = result else {
            return Some(format!("\n  no function after line {line}"));
        };
        let (name, status, failure) = (&result["name"], &result["status"], &result["failures"][0]);
        let is_right = holds == was_proved(result) && failure["kind"] != "internal";
        let (label, why) = (if holds { "holds" } else { "FAILS" }, &failure["message"]);
        (!is_right).then(|| format!("\n  {} {label}, but is {}: {why}", text(name), text(status)))
    };
    let complaints: String = expectations.into_iter().filter_map(mismatch).collect();
    if complaints.is_empty() { Ok(()) } else { Err(complaints) }
}

#[test]
fn the_solver_leads_to_an_input_that_a_blind_search_misses() {
    let results = verify(&repository().join("tests/cases/algorithms/sift_up.rs"), &[]).unwrap();
    let wrong = results.iter().find(|result| result["name"] == "sift_up_wrong").unwrap();
    assert_eq!(wrong["status"], "refuted");
}
