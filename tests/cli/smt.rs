//! Outside solvers, played by shell scripts.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::sandbox::{CONTRACTS, Run, Sandbox};

/// True, but the contract of `one` is too weak to show it.
const OPEN: &str = "#[ensures(result > 0)] fn one() -> u8 { 1 }
    #[ensures(result == 1)] pub fn caller() -> u8 { one() }";

/// Verifies with a `z3` that passes the probe, and runs `reply` on each goal.
fn with_z3(sandbox: &Sandbox, reply: &str) -> Run {
    let script =
        format!("#!/bin/sh\nif grep -q smt-lib-version; then {reply}; else echo unsat; fi\n");
    sandbox.write("bin/z3", script);
    fs::set_permissions(sandbox.path("bin/z3"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let arguments = "verify open.rs --format json --no-cache --smt z3 --smt-timeout 2";
    Run::of(sandbox.command().env("PATH", path).args(arguments.split(' ')))
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("open.rs", format!("{CONTRACTS}{OPEN}"));
    sandbox
}

#[test]
fn an_outside_answer_is_listed_as_an_assumption() {
    let run = with_z3(&sandbox(), "echo unsat");
    assert_eq!(run.result("caller")["status"], "proved");
    assert_eq!(run.result("caller")["assumes"][0], "--smt z3: its answers");
    assert_eq!(run.result("one")["assumes"].as_array().unwrap().len(), 0);
}

#[test]
fn anything_but_a_lone_unsat_leaves_the_goal_open() {
    let sandbox = sandbox();
    for reply in ["echo sat", "exec sleep 600", "echo '(error \"no\")'; echo unsat", "exit 3"] {
        assert_eq!(with_z3(&sandbox, reply).result("caller")["status"], "open", "{reply}");
    }
}

#[test]
fn a_missing_solver_is_named() {
    let sandbox = sandbox();
    let arguments = ["verify", "open.rs", "--smt", "cvc5"];
    let run = Run::of(sandbox.command().env("PATH", sandbox.path("nowhere")).args(arguments));
    run.assert_refused("`cvc5` is not on the PATH");
}

#[test]
fn open_goals_are_exported() {
    let sandbox = sandbox();
    sandbox.run("verify open.rs --emit-smt goals");
    let files: Vec<_> =
        fs::read_dir(sandbox.path("goals")).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(
        matches!(&files[..], [only] if only.to_string_lossy().ends_with("caller-1.smt2")),
        "{files:?}"
    );
    assert!(fs::read_to_string(&files[0]).unwrap().ends_with("(check-sat)\n"));
}
