//! Follows `docs/tutorial.md`, and compares the output with the page.

use std::fs::{self, File};
use std::path::Path;
use std::{env, iter};

use crate::sandbox::{RUSTYDL, Run, Sandbox, command, repository};

/// Stands for lines that the page leaves out.
const GAP: &str = "...";

/// Without the number of steps and the time, which end some lines.
fn comparable(line: &str) -> &str {
    let has_time =
        line.ends_with("s)") && line.contains(char::is_numeric) && !line.contains("routine");
    line.rsplit_once(" (").filter(|_| has_time).map_or(line, |(before, _)| before).trim_end()
}

fn fits(page: &[&str], output: &[&str]) -> bool {
    match (page, output) {
        ([GAP, rest @ ..], _) => (0..=output.len()).any(|skipped| fits(rest, &output[skipped..])),
        ([shown, page @ ..], [found, output @ ..]) => {
            comparable(shown) == comparable(found) && fits(page, output)
        }
        _ => page.is_empty() && output.is_empty(),
    }
}

#[test]
fn the_tutorial_shows_what_happens() {
    let page = fs::read_to_string(repository().join("docs/tutorial.md")).unwrap();
    let example = fs::read_to_string(repository().join("examples/scripts/lemma.rs")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("examples/scripts/lemma.rs", &example);
    let blocks = |language| page.split("```").filter_map(move |block| block.strip_prefix(language));
    blocks("rust\n").for_each(|code| assert!(example.contains(code), "{code}"));

    let installed = Path::new(RUSTYDL).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(installed).chain(env::split_paths(&path))).unwrap();
    // A prompt's session may go on in the next block.
    let transcript = format!("\n{}", blocks("console\n").collect::<String>());
    let commands: Vec<&str> = transcript.split("\n$ ").skip(1).collect();
    assert!(commands.len() > 5);
    for text in commands {
        let lines: Vec<&str> = text.lines().collect();
        let typed: Vec<&str> = lines.iter().filter_map(|line| line.strip_prefix("> ")).collect();
        sandbox.write("typed", typed.join("\n"));
        let mut shell = command("sh", &sandbox.path(""));
        shell
            .args(["-c", lines[0]])
            .env("PATH", &path)
            .stdin(File::open(sandbox.path("typed")).unwrap());
        let run = Run::of(&mut shell);
        let output: Vec<&str> = run.stdout.lines().collect();
        assert!(fits(&lines[1..], &output), "$ {}\n{}{}", lines[0], run.stdout, run.stderr);
    }
}
