//! The labelled cases.

use std::path::Path;

use rustydl_logic::Function;
use rustydl_lower::driver::Input;
use rustydl_refute::Effort;

use crate::{load, on_large_stack, runnable, search};

/// The functions of a folder of cases that have this label.
fn labelled(folder: &str, label: &str) -> Vec<Function> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases").join(folder);
    let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = files.filter(|path| path.extension().is_some_and(|it| it == "rs"));
    let has_label = |function: &Function| {
        let Some(span) = function.span else { return false };
        let before = &span.source.text[..span.start as usize];
        let after_label = before.rsplit_once("//@ ").map_or("", |(_, rest)| rest);
        let is_nearest =
            !after_label.lines().skip(1).any(|line| line.contains("fn ") && line.contains('('));
        after_label.starts_with(label) && is_nearest
    };
    files.flat_map(|file| runnable(&load(&Input::File(file)))).filter(has_label).collect()
}

fn no_true_claim_is_refuted(effort: Effort) {
    for folder in ["algorithms", "core", "data", "library", "specs"] {
        let functions = labelled(folder, "holds");
        assert!(functions.len() > 10);
        for function in functions {
            let mut search = search(function);
            let found = search.run(effort).or_else(|| search.broken_annotation());
            assert!(found.is_none(), "{found:?}");
        }
    }
}

#[test]
fn a_quick_search_refutes_no_true_claim() {
    on_large_stack(|| no_true_claim_is_refuted(Effort::Quick));
}

#[test]
#[ignore = "takes minutes"]
fn a_full_search_refutes_no_true_claim() {
    on_large_stack(|| no_true_claim_is_refuted(Effort::Full));
}

/// These fail on too few inputs for a blind search. `tests/cli` refutes them with the solver's help.
const NEED_A_MODEL: [&str; 1] = ["sift_up_wrong"];

#[test]
fn false_claims_are_refuted_without_a_solver() {
    on_large_stack(|| {
        for folder in ["algorithms", "core", "data"] {
            let mut missed = labelled(folder, "fails");
            assert!(missed.len() > 10);
            missed.retain(|&function| search(function).run(Effort::Full).is_none());
            missed.retain(|function| !NEED_A_MODEL.contains(&function.item.as_str()));
            assert!(missed.is_empty(), "{missed:?}");
        }
    });
}
