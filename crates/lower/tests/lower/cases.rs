//! Every labelled case that holds can be lowered, with each installed compiler that is new enough.

use std::fs;
use std::path::Path;
use std::process::Command;

use rustydl_lower::driver::{Input, Options};
use rustydl_lower::{load, reachable};

const FOLDERS: [&str; 6] = ["algorithms", "core", "data", "library", "lowering", "specs"];

#[test]
fn cases_that_hold_are_supported() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let files = FOLDERS.iter().flat_map(|folder| fs::read_dir(root.join(folder)).unwrap());
    let (mut checked, mut problems) = (0, Vec::new());
    for path in files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|end| end == "rs"))
    {
        let program = load(&Input::File(path), &Options::default())
            .unwrap_or_else(|error| panic!("{error}"))
            .remove(0);
        for entry in program.entries() {
            let span = entry.span.unwrap();
            let before = &span.source.text[..span.start as usize];
            let label = before
                .rsplit_once("//@ ")
                .map(|(_, label)| label)
                .filter(|label| !label.contains("fn "));
            if label.is_some_and(|label| label.starts_with("holds")) {
                checked += 1;
                problems.extend(
                    program.function(&entry).and_then(reachable).err().map(|why| (entry.name, why)),
                );
            }
        }
    }
    assert!(checked >= 150 && problems.is_empty(), "{checked} checked: {problems:#?}");
}

#[test]
fn nightly_prints_trees_that_can_be_read() {
    let Ok(found) = Command::new("rustup")
        .args(["which", "--toolchain", "nightly", "rustc"])
        .env("RUSTUP_AUTO_INSTALL", "0")
        .output()
    else {
        return;
    };
    if found.status.success() {
        let mut this = Command::new(std::env::current_exe().unwrap());
        this.args(["--exact", "cases::cases_that_hold_are_supported"]);
        let output =
            this.env("RUSTC", String::from_utf8_lossy(&found.stdout).trim()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }
}
