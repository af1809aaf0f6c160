//! Worker processes. An outside solver, played by a shell script, acts on the process that asks it.

use std::fs;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::Signal;
use rustydl_engine::{Event, Settings, Workers};
use rustydl_verdict::{LoadOptions, Project};
use serde_json::Value;

use crate::processes::{Owned, descendants, eventually, is_alive, signal};
use crate::sandbox::{RUSTYDL, Run, Sandbox, command, repository, text};

/// Any timeout moves the work to a worker.
const IN_WORKER: &str = "--timeout 100000";

/// Only `asks` has a goal for the outside solver.
const SOURCE: &str = "
#[ensures(result > 0)] fn one() -> u8 { 1 }
#[ensures(result == 1)] pub fn asks() -> u8 { one() }
#[ensures(result == 1)] pub fn user() -> u8 { asks() }
#[ensures(result > x)] pub fn wrong(x: u8) -> u8 { x }
#[ensures(result == x)] pub fn same(x: u8) -> u8 { x }
";
const ONE_IS_LOST: &str =
    "one: proved, asks: open, user: conditional, wrong: refuted, same: proved";

fn with_solver(sandbox: &Sandbox, on_goal: &str, arguments: &str) -> Command {
    sandbox.script("z3", &format!("if grep -q smt-lib-version; then {on_goal}; fi; echo unsat"));
    let path = format!("{}:{}", sandbox.path("").display(), std::env::var("PATH").unwrap());
    let arguments = format!("verify a.rs --format json --no-cache --smt z3 {arguments}");
    let mut command = sandbox.command();
    command.env("PATH", path).args(arguments.split_whitespace());
    command
}

fn noted(sandbox: &Sandbox, file: &str) -> u32 {
    eventually(|| fs::read_to_string(sandbox.path(file)).ok()?.strip_suffix('\n')?.parse().ok())
}

fn without_times(mut results: Vec<Value>) -> Vec<Value> {
    results.iter_mut().for_each(|result| result["millis"] = Value::Null);
    results
}

#[test]
fn a_short_run_stays_in_one_process_unless_it_has_a_timeout() {
    let sandbox = Sandbox::with(SOURCE);
    for (arguments, stays) in [("-j 5", true), (IN_WORKER, false)] {
        let mut verify = with_solver(&sandbox, "echo $PPID >asker", arguments);
        let run = verify.stdout(Stdio::piped()).spawn().unwrap();
        let id = run.id();
        assert_eq!(Run::from(run.wait_with_output().unwrap()).result("user")["status"], "proved");
        assert_eq!(noted(&sandbox, "asker") == id, stays);
    }
}

#[test]
fn a_worker_that_dies_costs_one_verdict() {
    let sandbox = Sandbox::with(SOURCE);
    for (jobs, signal) in [(1, "KILL"), (3, "KILL"), (5, "TERM")] {
        let kill = format!("kill -{signal} $PPID; exec sleep 600");
        let run = Run::of(&mut with_solver(&sandbox, &kill, &format!("{IN_WORKER} -j {jobs}")));
        assert_eq!((run.verdicts().as_str(), run.code), (ONE_IS_LOST, Some(1)));
        let failure = &run.result("asks")["failures"][0];
        assert!(
            text(&failure["message"]).contains("its worker process died: it ended"),
            "{failure}"
        );
        assert_eq!(failure["line"], 3);
    }
}

#[test]
fn a_timeout_ends_even_a_worker_that_does_not_listen() {
    let sandbox = Sandbox::with(SOURCE);
    let freeze = "echo $PPID >worker; echo $$ >solver; kill -STOP $PPID; exec sleep 600";
    let run = Run::of(&mut with_solver(&sandbox, freeze, "--timeout 5 -j 1"));
    assert_eq!(run.verdicts(), ONE_IS_LOST);
    assert_eq!(run.result("asks")["failures"][0]["kind"], "timeout");
    let (worker, solver) = (noted(&sandbox, "worker"), noted(&sandbox, "solver"));
    eventually(|| (!is_alive(worker) && !is_alive(solver)).then_some(()));
}

/// Kills the run once a descendant has written its id to the file `busy`.
fn assert_nothing_survives(sandbox: &Sandbox, command: &mut Command, how: Signal) {
    let _ = fs::remove_file(sandbox.path("busy"));
    let run = Owned(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    let busy = noted(sandbox, "busy");
    let family = descendants(run.0.id());
    assert!(family.contains(&busy));
    signal(run.0.id(), how);
    eventually(|| (!family.iter().any(|&process| is_alive(process))).then_some(()));
}

#[test]
fn no_child_outlives_a_killed_run() {
    const HANG: &str = "sleep 600 & echo $! >busy; wait";
    let sandbox = Sandbox::with(SOURCE);
    let rustc = sandbox.script("rustc", HANG);
    for how in [Signal::KILL, Signal::TERM, Signal::HUP] {
        for arguments in ["", IN_WORKER] {
            let arguments = format!("--smt-timeout 600 {arguments}");
            assert_nothing_survives(&sandbox, &mut with_solver(&sandbox, HANG, &arguments), how);
        }
        for arguments in [&["verify", "a.rs"][..], &["ui", "a.rs", "--no-open"]] {
            let mut command = sandbox.command();
            assert_nothing_survives(&sandbox, command.env("RUSTC", &rustc).args(arguments), how);
        }
    }
}

#[test]
fn results_do_not_depend_on_where_the_work_is_done() {
    let builds = Sandbox::new();
    for (folder, arguments) in [
        ("tests/formats/1", "verify failures.rs --show-proof"),
        ("tests/formats/1", "verify sample.rs --cross-check"),
        ("tests/formats/1", "verify library.rs --total"),
        ("tests/formats/1", "check manual.rs --proofs proofs"),
        ("examples/key", "verify taclets.key"),
        ("examples/key", "verify equivalence.key"),
        ("examples/side_file", "verify -p base64 --specs specs.rs --offline"),
    ] {
        let run = |more: &str| {
            let words = format!("{arguments} --no-cache --format json {more}");
            let mut command = command(RUSTYDL, &repository().join(folder));
            command.env("CARGO_TARGET_DIR", builds.path(""));
            Run::of(command.args(words.split_whitespace()))
        };
        let (at_home, away) = (run("-j 1"), run(&format!("{IN_WORKER} -j 3")));
        assert!(!away.stderr.contains("worker"), "{}", away.stderr);
        assert_eq!(without_times(at_home.results()), without_times(away.results()), "{arguments}");
    }
}

#[test]
fn messages_from_a_worker_quote_the_source() {
    let sandbox = Sandbox::with(SOURCE);
    let messages = |more: &str| {
        let printed = sandbox.run(&format!("verify a.rs --no-cache {more}")).stdout;
        let has_time = |line: &&str| line.contains("ms") || line.contains(" s");
        printed.lines().filter(|line| !has_time(line)).collect::<Vec<_>>().join("\n")
    };
    assert!(messages(IN_WORKER).contains("pub fn user() -> u8 { asks() }"));
    assert_eq!(messages(IN_WORKER), messages(""));
}

/// The proof of `user` needs an instance of a definition, which only that proof brings into being.
const INSTANCE: &str = "
#[pure] #[variant(n)]
fn count<T: Copy>(x: T, n: u8) -> u8 { if n == 0 { 0 } else { count(x, n - 1) } }
#[ensures(count(true, 1) == 0)] pub fn user() {}
#[ensures(result > x)] pub fn wrong(x: u8) -> u8 { x }
";

/// The results of `user` and `wrong`, the functions that were started, and the warnings.
fn with_workers(sandbox: &Sandbox, program: Option<PathBuf>) -> (Vec<Value>, Vec<String>, String) {
    let file = sandbox.path("a.rs");
    let run = move || {
        let project = Project::load(&file, &LoadOptions::default()).unwrap();
        let workers =
            program.map(|program| Workers { program, time_at_home: Duration::ZERO, growth: 0 });
        let settings = Settings { workers, jobs: NonZeroUsize::new(1), ..Settings::default() };
        let (mut started, mut warnings) = (Vec::new(), String::new());
        let outcomes =
            rustydl_engine::verify(&project, &project.targets()[1..], &settings, |event| {
                match event {
                    Event::Started(name) => started.push(name.to_owned()),
                    Event::Warning(text) => warnings += text,
                    _ => {}
                }
                ControlFlow::Continue(())
            });
        let results = outcomes.iter().map(|outcome| serde_json::to_value(outcome).unwrap());
        (without_times(results.collect()), started, warnings)
    };
    rustydl_session::spawn_prover(run).unwrap().join().unwrap()
}

#[test]
fn a_worker_that_has_grown_is_replaced() {
    let sandbox = Sandbox::with(INSTANCE);
    let log = sandbox.path("starts");
    let logging = format!("echo >>'{}'; exec '{RUSTYDL}' \"$@\"", log.display());
    let away = with_workers(&sandbox, Some(sandbox.script("worker", &logging)));
    assert_eq!(away, with_workers(&sandbox, None));
    let (results, started, _) = away;
    assert_eq!(results[0]["status"], "proved");
    assert!(started.contains(&"count<bool>".to_owned()), "{started:?}");
    assert_eq!(fs::read_to_string(log).unwrap().lines().count(), started.len());
}

#[test]
fn a_run_goes_on_if_no_worker_starts() {
    let sandbox = Sandbox::with(INSTANCE);
    for program in [sandbox.path("missing"), sandbox.script("worker", "exit 1")] {
        let (results, _, warnings) = with_workers(&sandbox, Some(program));
        assert_eq!(results, with_workers(&sandbox, None).0);
        assert!(warnings.starts_with("cannot start a worker process"), "{warnings}");
    }
}
