//! The results as SARIF 2.1.0, for code review tools.

use std::collections::BTreeSet;
use std::path::Path;

use rustydl_engine::Outcome;
use rustydl_protocol::{Finding, Note, Place, Status, listed};
use serde_json::{Value, json};

pub fn log(outcomes: &[Outcome]) -> Value {
    let (mut kinds, mut results) = (BTreeSet::new(), Vec::new());
    for outcome in outcomes {
        let is_defect = matches!(outcome.status(), Status::Refuted | Status::Open);
        let failures = outcome.failures.iter().map(|failure| (failure, is_defect));
        for (finding, is_defect) in failures.chain(outcome.warnings.iter().map(|w| (w, false))) {
            kinds.insert(finding.kind.as_str());
            results.push(result(outcome, finding, if is_defect { "error" } else { "warning" }));
        }
    }
    let rules: Vec<Value> = kinds.iter().map(|kind| json!({ "id": kind })).collect();
    let verdict = |o: &Outcome| json!({ "name": o.name(), "status": o.status(), "terminates": o.verdict.terminates(), "assumes": o.verdict.assumes(), "crossChecked": o.cross_checked });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "rustydl", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results,
            "properties": { "verdicts": outcomes.iter().map(verdict).collect::<Vec<_>>() },
        }],
    })
}

fn result(outcome: &Outcome, finding: &Finding, level: &str) -> Value {
    let mut lines =
        vec![format!("`{}` is {}: {}", outcome.name(), outcome.status(), finding.message)];
    let input = finding.counterexample.as_ref().filter(|input| !input.is_empty());
    lines.extend(input.map(|input| format!("Counterexample: {}", listed(input))));
    let remarks = finding.notes.iter().filter(|note| note.place.is_none());
    lines.extend(remarks.map(|note| note.text.clone()));
    lines.extend(finding.stopped.iter().chain(&finding.help).cloned());

    let mut location = json!({ "logicalLocations": [{ "fullyQualifiedName": outcome.name(), "kind": "function" }] });
    if let Some(place) = finding.place.as_ref().or(outcome.verdict.place()) {
        location["physicalLocation"] = physical(place);
    }
    let mut result = json!({
        "ruleId": finding.kind,
        "level": level,
        "message": { "text": lines.join("\n") },
        "locations": [location],
    });
    let related: Vec<Value> = finding.notes.iter().filter_map(located).collect();
    if !related.is_empty() {
        result["relatedLocations"] = related.into();
    }
    let end = Note { text: finding.message.clone(), place: finding.place.clone() };
    let way = finding.branches.iter().chain([&end]).filter_map(located);
    let way: Vec<Value> = way.map(|location| json!({ "location": location })).collect();
    if way.len() > 1 {
        result["codeFlows"] = json!([{ "threadFlows": [{ "locations": way }] }]);
    }
    result
}

fn located(note: &Note) -> Option<Value> {
    let place = physical(note.place.as_ref()?);
    Some(json!({ "physicalLocation": place, "message": { "text": note.text } }))
}

fn physical(place: &Place) -> Value {
    json!({
        "artifactLocation": { "uri": uri(&place.file) },
        "region": {
            "startLine": place.line,
            "startColumn": place.column,
            "endLine": place.end_line,
            "endColumn": place.end_column,
        },
    })
}

fn uri(file: &str) -> String {
    let encode = |byte: u8| match byte {
        b'\\' if cfg!(windows) => "/".into(),
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).into(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = file.bytes().map(encode).collect::<Vec<String>>().concat();
    match Path::new(file).is_absolute() {
        true => format!("file:///{}", encoded.trim_start_matches('/')),
        false => encoded.trim_start_matches("./").to_owned(),
    }
}

#[test]
fn paths_become_uris() {
    assert_eq!(uri("./src/größe 1.rs"), "src/gr%C3%B6%C3%9Fe%201.rs");
    assert!(cfg!(windows) || uri("/tmp/a#b.rs") == "file:///tmp/a%23b.rs");
}
