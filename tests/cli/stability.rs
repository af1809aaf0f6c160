//! Edits that mean nothing change no verdict.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;

use crate::sandbox::{CONTRACTS, Sandbox, repository, text};

fn algorithms() -> Vec<String> {
    let entries = fs::read_dir(repository().join("tests/cases/algorithms")).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|suffix| suffix == "rs"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn results(source: &str, options: &str) -> Vec<Value> {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", source);
    sandbox.verify(&format!("--no-cache {options}")).results()
}

fn verdicts(results: &[Value]) -> BTreeMap<&str, (&str, bool)> {
    let related = results.iter().filter(|result| result["name"] != "unrelated");
    related.map(|r| (text(&r["name"]), (text(&r["status"]), r["terminates"] == true))).collect()
}

/// Gives each parameter, local and bound variable a name that sorts the other way round.
fn rename_variables(source: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens: Vec<String> = Vec::new();
    for character in source.chars() {
        match tokens.last_mut() {
            Some(last) if is_word(character) && last.starts_with(is_word) => last.push(character),
            _ => tokens.push(character.into()),
        }
    }
    let significant: Vec<&str> =
        tokens.iter().map(|t| t.trim()).filter(|t| !t.is_empty()).collect();
    let declared = significant.windows(4).filter_map(|window| match window {
        ["let", "mut", name, _] | ["let" | "for", name, ..] => Some(*name),
        ["(" | "," | "|", name, ":", next] if *next != ":" => Some(*name),
        _ => None,
    });
    let is_free = |name: &&str| {
        let is_member =
            significant.windows(2).any(|pair| matches!(pair, ["." | "fn", n] if n == name));
        name.starts_with(char::is_lowercase) && !is_member && *name != "mut"
    };
    let variables: Vec<&str> = declared.filter(is_free).collect();
    assert!(!variables.is_empty());
    let mirrored = |byte: u8| if byte.is_ascii_lowercase() { b'z' - byte + b'a' } else { byte };
    let rename = |token: &String| match variables.contains(&token.as_str()) {
        true => token.bytes().map(mirrored).map(char::from).collect::<String>() + "_",
        false => token.clone(),
    };
    tokens.iter().map(rename).collect()
}

fn reverse_clauses(source: &str) -> String {
    let mut lines: Vec<&str> = source.lines().collect();
    let is_clause = |line: &str| line.trim().starts_with("#[") && line.ends_with(")]");
    lines.chunk_by_mut(|a, b| is_clause(a) && is_clause(b)).for_each(<[_]>::reverse);
    lines.join("\n")
}

fn reverse_items(source: &str) -> String {
    let mut items: Vec<&str> = source.split_inclusive("\n}\n").collect();
    items.reverse();
    items.concat()
}

fn add_a_function(source: &str) -> String {
    let unrelated = "#[ensures(result <= i)] pub fn unrelated(i: usize) -> usize { i / 2 }\n";
    source.replacen(CONTRACTS, &format!("{CONTRACTS}{unrelated}"), 1)
}

#[test]
fn names_order_and_neighbours_change_no_verdict() {
    for source in algorithms() {
        let original = results(&source, "");
        for edit in [rename_variables, reverse_clauses, |s: &str| reverse_items(&add_a_function(s))]
        {
            let edited = edit(&source);
            assert_eq!(verdicts(&results(&edited, "")), verdicts(&original), "{edited}");
        }
    }
}

#[test]
fn the_number_of_jobs_changes_nothing_but_the_time() {
    let module = |(index, source)| format!("pub mod m{index} {{\n{source}}}\n");
    let source: String = algorithms().into_iter().enumerate().map(module).collect();
    let timeless = |jobs| {
        let mut results = results(&source, jobs);
        results.iter_mut().for_each(|result| result["millis"] = Value::Null);
        results
    };
    for (alone, together) in timeless("--jobs 1").iter().zip(&timeless("--jobs 8")) {
        assert_eq!(alone, together);
    }
}
