//! Odd files and hostile surroundings.

use std::fs;
use std::process::Stdio;

use crate::sandbox::{RUSTYDL, Run, Sandbox, command};

const WRONG: &str = "/// Größer, 大.\npub fn größe(zähler: u8) -> u8 {\n\t/* 😀 */ zähler + 1\n}\n";

#[test]
fn marks_line_ends_and_odd_paths_change_neither_verdict_nor_column() {
    let sandbox = Sandbox::new();
    let one_line = "pub fn größe(zähler: u8) -> u8 { zähler + 1 }";
    for (name, source, place) in [
        ("plain.rs", WRONG.to_owned(), (3, 10)),
        ("my dir.v2/größe 1.2.rs", WRONG.replace('\n', "\r\n"), (3, 10)),
        ("-1.rs", format!("\u{feff}{one_line}"), (1, 34)),
        ("a: b.RS", format!("#!/bin/false\n{one_line}"), (2, 34)),
    ] {
        sandbox.write(name, source);
        let verify = |format| Run::of(sandbox.command().args(["verify", format, "--", name]));
        let result = verify("--format=json").result("größe");
        let failure = &result["failures"][0];
        assert_eq!(failure["message"], "`zähler + 1` can overflow", "{name}");
        assert!(failure["line"] == place.0 && failure["column"] == place.1, "{name}: {failure}");
        let printed = verify("--format=human").stdout;
        assert!(printed.contains(&format!("{name}:{}:{}", place.0, place.1)), "{printed}");
    }
}

#[test]
fn rust_that_is_not_utf8_gets_the_compilers_error() {
    let sandbox = Sandbox::new();
    let units = "\u{feff}pub fn f() {}".encode_utf16();
    sandbox.write("a.rs", units.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    sandbox.verify("").assert_refused("UTF-8");
}

#[test]
fn a_missing_compiler_is_named() {
    let sandbox = Sandbox::with(WRONG);
    let without_rustc = |arguments: &[&str]| {
        Run::of(sandbox.command().env("PATH", sandbox.path("")).env_remove("RUSTC").args(arguments))
    };
    without_rustc(&["verify", "a.rs"]).assert_refused("cannot run `rustc`");
    assert!(without_rustc(&["--version"]).stdout.contains("cannot run `rustc`"));
}

#[test]
fn a_closed_pipe_is_named() {
    let sandbox = Sandbox::with(WRONG);
    for format in ["--format=human", "--format=json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(sandbox.command().args(["verify", "a.rs", format]).stdout(writer));
        run.assert_refused("cannot write to the standard output: Broken pipe");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    let full = fs::OpenOptions::new().write(true).open("/dev/full").unwrap();
    let run = Run::of(Sandbox::with(WRONG).command().args(["verify", "a.rs"]).stdout(full));
    run.assert_refused("No space left on device");
}

#[test]
fn a_cache_that_cannot_be_written_is_named() {
    let sandbox = Sandbox::with(WRONG);
    let mut command = sandbox.command();
    command.env("RUSTYDL_CACHE_DIR", sandbox.path("a.rs/cache")).args(["verify", "a.rs"]);
    Run::of(&mut command).assert_refused("cannot use the cache");
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_ends_the_compiler_and_its_children() {
    use crate::processes::{eventually, is_alive};

    let sandbox = Sandbox::with(WRONG);
    let rustc = sandbox.script("rustc", "sleep 600 &\necho $! >new; mv new pid; wait");
    let mut verify = command(RUSTYDL, &sandbox.path(""));
    verify.env("RUSTC", rustc).args(["verify", "a.rs"]);
    let child = verify.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let sleeper = eventually(|| fs::read_to_string(sandbox.path("pid")).ok());
    let pid = rustix::process::Pid::from_child(&child);
    rustix::process::kill_process(pid, rustix::process::Signal::INT).unwrap();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.code, run.stderr.as_str()), (Some(130), "error: interrupted by Ctrl-C\n"));
    eventually(|| (!is_alive(sleeper.trim().parse().unwrap())).then_some(()));
}

#[test]
fn a_timeout_costs_one_function_and_is_not_remembered() {
    let steps = "x = x.rotate_left(1);\n".repeat(100);
    let sandbox = Sandbox::with(&format!("pub fn long(mut x: u64) -> u64 {{ {steps} x }}"));
    let result = sandbox.verify("--timeout 0.000001").result("long");
    assert!(result["status"] == "open" && result["failures"][0]["kind"] == "timeout", "{result}");
    let result = sandbox.verify("").result("long");
    assert!(result["status"] == "proved" && result["cached"] == false, "{result}");
}

/// Runs `rustydl` from a shell that has first set some limits, which bind root as well.
fn limited(sandbox: &Sandbox, limits: &str, arguments: &str) -> Run {
    let script = format!("{limits}; exec \"$0\" {arguments}");
    Run::of(command("sh", &sandbox.path("")).args(["-c", &script, RUSTYDL]))
}

#[test]
fn a_million_parentheses_are_refused_in_little_memory() {
    let nested = format!("{}true{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let sandbox = Sandbox::with("#[ensures(true)] pub fn f() {}");
    sandbox.write("body.rs", format!("pub fn f() -> bool {{ {nested} }}"));
    sandbox.write("clause.rs", format!("#[rustydl_contracts::ensures({nested})] pub fn f() {{}}"));
    sandbox.write("specs.rs", format!("#[ensures({nested})] fn f();"));
    sandbox.write("a.key", format!("\\problem {{ {nested} }}"));
    sandbox.write("b.rs", "pub fn f() {}");
    sandbox.write("b.script", format!("rustydl script 1\nproof f\n  cut `{nested}`\n"));
    for (arguments, reason) in [
        ("body.rs", "levels deep"),
        ("clause.rs", "levels deep"),
        ("a.rs --specs specs.rs", "levels deep"),
        ("a.key", "nested more than"),
        ("a.rs --rules a.key", "nested more than"),
        ("b.rs", "b.script:3"),
    ] {
        let run =
            limited(&sandbox, "ulimit -c 0 && ulimit -d 2000000", &format!("verify {arguments}"));
        assert!(run.stderr.len() < 1000, "{arguments}: {} bytes of errors", run.stderr.len());
        run.assert_refused(reason);
    }
}

#[test]
fn a_write_that_fails_is_named_and_leaves_the_old_file() {
    let sandbox = Sandbox::with(WRONG);
    for option in ["--emit-tests out/tests.rs", "--html out/report.html", "--proofs out/proofs"] {
        assert_eq!(sandbox.verify(option).code, Some(1));
        let contents =
            || sandbox.files_under("out").into_iter().map(|it| (fs::read(&it).unwrap(), it));
        let before: Vec<_> = contents().collect();
        sandbox.edit("a.rs", "zähler + ", "zähler + 1 + ");
        // No file may grow, as on a full disk.
        let run = limited(&sandbox, "trap '' XFSZ; ulimit -f 0", &format!("verify a.rs {option}"));
        assert!(run.code == Some(2) && run.stderr.contains("cannot write out/"), "{run:#?}");
        assert!(run.stderr.contains("File too large"), "{run:#?}");
        assert!(contents().eq(before), "{option}");
    }
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let sandbox = Sandbox::with(WRONG);
    for option in ["--emit-tests", "--html", "--proofs"] {
        let run = sandbox.verify(&format!("{option} a.rs/inside"));
        assert!(run.code == Some(2) && run.stderr.contains("a.rs/inside"), "{run:#?}");
    }
}

#[test]
fn without_a_cache_folder_it_still_verifies() {
    let sandbox = Sandbox::with(WRONG);
    let mut command = sandbox.command();
    command.env_remove("RUSTYDL_CACHE_DIR").env("XDG_CACHE_HOME", sandbox.path("a.rs/cache"));
    let run = Run::of(command.args(["verify", "a.rs", "--format=json"]));
    assert_eq!(run.verdicts(), "größe: refuted");
}

#[test]
fn an_old_compiler_is_named() {
    let sandbox = Sandbox::with(WRONG);
    let rustc = sandbox.script("rustc", "echo rustc 1.70.0");
    let run = Run::of(sandbox.command().env("RUSTC", rustc).args(["verify", "a.rs"]));
    run.assert_refused("rustc 1.70.0 is too old");
}
