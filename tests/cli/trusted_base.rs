//! The table of trusted crates in `docs/trust.md` follows from the code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::sandbox::repository;

const ROOTS: [&str; 3] = ["verdict", "contracts", "models"];
const PLAIN_DATA: &str = "protocol";

fn dependencies(name: &str) -> Vec<String> {
    let manifest = repository().join(format!("crates/{name}/Cargo.toml"));
    let manifest = fs::read_to_string(manifest).unwrap();
    let sections = manifest.split("\n[").filter(|it| !it.starts_with("dev-dependencies"));
    let own = sections.flat_map(str::lines).filter_map(|line| line.strip_prefix("rustydl-"));
    own.filter_map(|rest| rest.split(['.', ' ']).next()).map(String::from).collect()
}

fn lines_under(path: &Path) -> usize {
    if !path.exists() || path.file_stem().is_some_and(|stem| stem == "tests") {
        return 0;
    }
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|it| lines_under(&it.unwrap().path())).sum();
    }
    let text = fs::read_to_string(path).unwrap();
    text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("//")).count()
}

fn stated() -> BTreeMap<String, usize> {
    let text = fs::read_to_string(repository().join("docs/trust.md")).unwrap();
    let row = |line: &str| {
        let (name, rest) = line.strip_prefix("| `")?.split_once("` | ")?;
        Some((name.to_owned(), rest.split(' ').next()?.replace(',', "").parse().ok()?))
    };
    text.lines().filter_map(row).collect()
}

#[test]
fn the_trusted_base_is_what_the_docs_say() {
    let (mut trusted, mut pending) = (BTreeSet::new(), ROOTS.map(String::from).to_vec());
    while let Some(name) = pending.pop() {
        pending.extend(dependencies(&name));
        trusted.insert(name);
    }
    assert!(trusted.remove(PLAIN_DATA));
    let stated = stated();
    assert_eq!(stated.keys().cloned().collect::<BTreeSet<_>>(), trusted);
    for (name, lines) in stated {
        let folder = repository().join("crates").join(&name);
        let counted = lines_under(&folder.join("src")) + lines_under(&folder.join("rules"));
        assert!(counted.abs_diff(lines) * 10 <= counted, "`{name}` has {counted} lines");
    }
}
