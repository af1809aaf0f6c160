//! The program that is verified is the one that cargo builds.

use std::fs;
use std::path::PathBuf;

use crate::sandbox::{CONTRACTS, Run, Sandbox, command, repository, text};
use crate::saved::{body, signed};

/// `rest` goes on from `[dependencies]`.
fn package(sandbox: &Sandbox, folder: &str, name_and_version: &str, rest: &str, library: &str) {
    let (name, version) = name_and_version.split_once('@').unwrap_or((name_and_version, "0.1.0"));
    let contracts = repository().join("crates/contracts");
    let contracts = match library.starts_with(CONTRACTS) {
        true => format!("rustydl-contracts.path = '{}'", contracts.display()),
        false => String::new(),
    };
    let manifest = format!(
        "[package]\nname = '{name}'\nversion = '{version}'\nedition = '2021'\n\
         [dependencies]\n{contracts}\n{rest}"
    );
    sandbox.write(&format!("{folder}/Cargo.toml"), manifest);
    sandbox.write(&format!("{folder}/src/lib.rs"), library);
}

fn verify_with(sandbox: &Sandbox, arguments: &str, variables: &[(&str, &str)]) -> Run {
    let mut command = sandbox.command();
    for name in ["RUSTFLAGS", "RUSTC", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"] {
        command.env_remove(name);
    }
    command.args(["verify", "--offline", "--format=json"]).args(arguments.split_whitespace());
    Run::of(command.envs(variables.iter().copied()))
}

fn verify(sandbox: &Sandbox, arguments: &str) -> Run {
    verify_with(sandbox, arguments, &[])
}

const FLAGGED: &str = "pub fn on() { assert!(cfg!(flag)) } pub fn off() { assert!(!cfg!(flag)) }";
const ON: &str = "on: proved, off: refuted";
const OFF: &str = "on: refuted, off: proved";

#[test]
fn two_versions_of_a_dependency_have_proofs_of_their_own() {
    let sandbox = Sandbox::new();
    let step = |n| format!("{CONTRACTS}#[ensures(result > 0)] pub fn step() -> u8 {{ {n} }}");
    package(&sandbox, "one", "util@1.0.0", "", &step(1));
    package(&sandbox, "two", "util@2.0.0", "", &step(0));
    let both = "old = { package = 'util', path = '../one' }\n\
                new = { package = 'util', path = '../two' }";
    let app = "pub fn a() -> u8 { 9 / old::step() } pub fn b() -> u8 { 9 / new::step() }";
    package(&sandbox, "app", "app", both, app);
    for _ in ["fresh", "cached"] {
        let run = verify(&sandbox, "app");
        assert_eq!(run.verdicts(), "a: proved, b: conditional");
        assert_eq!(run.result("b")["uses"][0], "util@2.0.0::step");
    }
    sandbox.write("two/src/lib.rs", step(2));
    assert_eq!(verify(&sandbox, "app --proofs saved").verdicts(), "a: proved, b: proved");
    assert_eq!(sandbox.files_under("saved").len(), 4);
    let check = || sandbox.run("check app --offline --proofs saved --format json").verdicts();
    assert_eq!(check(), "a: proved, b: proved");

    // The first release had one file for both.
    for file in sandbox.files_under("saved") {
        if file.file_name().unwrap().to_string_lossy().contains("util") {
            let proof = fs::read_to_string(&file).unwrap().replacen("proof 2", "proof 1", 1);
            sandbox.write("saved/app-util.step.steps", signed(body(&proof)));
            fs::remove_file(file).unwrap();
        }
    }
    assert_eq!(check(), "a: proved, b: proved");
    sandbox.write("two/src/lib.rs", step(0));
    assert_eq!(check(), "a: proved, b: conditional");
}

#[test]
fn a_module_and_a_dependency_of_one_name_save_different_proofs() {
    let sandbox = Sandbox::new();
    let step = "#[ensures(result > 0)] pub fn step(n: u8) -> u8";
    package(&sandbox, "util", "util", "", &format!("{CONTRACTS}{step} {{ 1 }}"));
    let app = format!("{CONTRACTS}mod util {{ use super::*; {step} {{ ::util::step(n) }} }}");
    package(&sandbox, "app", "app", "util.path = '../util'", &app);
    let run = verify(&sandbox, "app --proofs saved");
    assert_eq!(run.result("util::step")["uses"][0], "::util::step");
    assert_eq!(sandbox.run("check app --offline --proofs saved").code, Some(0));
}

#[test]
fn a_large_dependency_is_read_even_through_another() {
    let sandbox = Sandbox::new();
    let large = |name: &str, rest: &str, code: &str| {
        let ballast = format!("/// {}\npub struct Ballast;", "long ".repeat(250_000));
        package(&sandbox, name, name, rest, &format!("{ballast}\n{code}"));
    };
    large("unused", "", "pub fn f() {}");
    large("far", "", "pub fn seven() -> u8 { 7 }");
    large(
        "near",
        "far.path = '../far'\nunused.path = '../unused'",
        "pub trait Source { type Item; fn get(&self) -> Self::Item; } pub fn g() { unused::f() }
         impl Source for bool { type Item = u8; fn get(&self) -> u8 { far::seven() } }",
    );
    let app = "use near::Source; pub fn keep<S: Source>(item: S::Item) -> S::Item { item }
               pub fn right() -> u8 { true.get() - 7 } pub fn wrong() -> u8 { true.get() - 8 }";
    package(&sandbox, "app", "app", "near.path = '../near'", app);
    assert_eq!(verify(&sandbox, "app").verdicts(), "keep: proved, right: proved, wrong: refuted");
    let printed = |name: &str| {
        let files = sandbox.files_under("app/target/rustydl");
        let mut names = files.iter().map(|file| file.file_name().unwrap().to_string_lossy());
        names.any(|it| it.starts_with(&format!("lib{name}-")) && it.ends_with(".trees"))
    };
    assert!(printed("far") && !printed("unused"));
}

#[test]
fn variables_have_the_values_that_cargo_gives_them() {
    let sandbox = Sandbox::new();
    let library = r#"pub fn script() { assert!(env!("MODE") == "build") }
        pub fn forced() { assert!(env!("FORCED") == "config") }
        pub fn free() { assert!(env!("FREE") == "one") }"#;
    package(&sandbox, ".", "p", "", library);
    sandbox.write("build.rs", r#"fn main() { println!("cargo:rustc-env=MODE=build") }"#);
    sandbox.write(".cargo/config.toml", "[env]\nFORCED = { value = 'config', force = true }");
    for (free, status) in [("one", "proved"), ("two", "refuted")] {
        let run = verify_with(&sandbox, "", &[("MODE", "sh"), ("FORCED", "sh"), ("FREE", free)]);
        assert_eq!(run.verdicts(), format!("script: proved, forced: proved, free: {status}"));
    }
    sandbox.write("src/lib.rs", "pub fn f() {}");
    assert_eq!(verify_with(&sandbox, "", &[("TOKEN", "a secret")]).code, Some(0));
    let is_record = |file: &PathBuf| file.extension().is_some_and(|it| it == "command");
    let records: Vec<_> = sandbox.files_under("target").into_iter().filter(is_record).collect();
    let is_clean = |file| !fs::read_to_string(file).unwrap().contains("a secret");
    assert!(!records.is_empty() && records.iter().all(is_clean));
    sandbox.write("src/lib.rs", r#"pub fn f() { option_env!("RUSTC_BOOTSTRAP").unwrap(); }"#);
    verify(&sandbox, "").assert_refused("it reads `RUSTC_BOOTSTRAP`");
}

#[test]
fn every_package_spec_selects_what_it_does_in_cargo() {
    let sandbox = Sandbox::new();
    sandbox.write("Cargo.toml", "[workspace]\nmembers = ['good', 'bad']\nresolver = '2'");
    package(&sandbox, "good", "good", "", "pub fn g() {}");
    package(&sandbox, "bad", "bad", "", "pub fn b(x: u8) -> u8 { x + 1 }");
    assert_eq!(verify(&sandbox, "-p good").verdicts(), "g: proved");
    let id = Run::of(command("cargo", &sandbox.path("")).args(["pkgid", "--offline", "bad"]));
    let url = id.stdout.trim().split('#').next().unwrap();
    for spec in ["ba*", "b?d", "[b]ad", "bad:0.1.0", "bad@0.1", id.stdout.trim(), url] {
        let run = verify(&sandbox, &format!("-p good -p {spec}"));
        assert_eq!(run.verdicts(), "bad::b: refuted, good::g: proved", "{spec}");
    }
    for spec in ["none", "no*", "bad@2"] {
        verify(&sandbox, &format!("-p good -p {spec}")).assert_refused(spec);
    }
}

#[test]
fn a_manifest_path_keeps_the_configuration_of_the_current_folder() {
    let sandbox = Sandbox::new();
    package(&sandbox, "p", "p", "", FLAGGED);
    sandbox.write("here/.cargo/config.toml", "build.rustflags = ['--cfg', 'flag']");
    let from = |folder: &str| {
        let mut command = sandbox.command();
        command.current_dir(sandbox.path(folder)).env_remove("RUSTFLAGS");
        let arguments = "verify --offline --format=json --manifest-path ../p/Cargo.toml";
        Run::of(command.args(arguments.split(' '))).verdicts()
    };
    assert_eq!([from("here"), from("p")], [ON, OFF]);
}

#[cfg(unix)]
#[test]
fn the_users_wrappers_and_compiler_are_run() {
    let sandbox = Sandbox::new();
    package(&sandbox, ".", "p", "", FLAGGED);
    let wrapper = sandbox.script("wrapper", "exec \"$@\" --cfg flag");
    sandbox.script("compiler", "exec rustc \"$@\" --cfg flag");
    assert_eq!(verify(&sandbox, "").verdicts(), OFF);
    for name in ["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER", "CARGO_BUILD_RUSTC_WRAPPER"] {
        let run = verify_with(&sandbox, "", &[(name, wrapper.to_str().unwrap())]);
        assert_eq!(run.verdicts(), ON, "{name}");
    }
    for setting in [
        "rustc = './compiler'",
        "rustc-workspace-wrapper = './wrapper'",
        "rustc-wrapper = './wrapper'",
    ] {
        sandbox.write(".cargo/config.toml", format!("build.{setting}"));
        assert_eq!(verify(&sandbox, "").verdicts(), ON, "{setting}");
    }
    sandbox.script("wrapper", "exec \"$@\"");
    assert_eq!(verify(&sandbox, "").verdicts(), OFF);
    sandbox.script("wrapper", "shift; exec rustc \"$@\" --cfg flag");
    verify(&sandbox, "").assert_refused("must run the compiler that cargo gives it");
}

/// Only the host's target is sure to be installed, so a compiler pretends that it is narrow.
#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn a_macro_is_verified_for_the_host_and_the_rest_for_the_target() {
    let sandbox = Sandbox::new();
    let host = Run::of(command("rustc", &sandbox.path("")).arg("--print=host-tuple")).stdout;
    let widens = "fn widens(n: u32) -> usize { n as usize + 1 }";
    sandbox.write("Cargo.toml", "[workspace]\nmembers = ['a', 'b']\nresolver = '2'");
    package(&sandbox, "a", "a", "[lib]\nproc-macro = true", widens);
    package(&sandbox, "b", "b", "", widens);
    sandbox.script(
        "narrow",
        "case \"$*\" in --target=*--print=cfg) echo 'target_pointer_width=\"32\"';; \
         *) exec rustc \"$@\";; esac",
    );
    let settings = format!("[build]\nrustc = './narrow'\ntarget = '{}'", host.trim());
    sandbox.write(".cargo/config.toml", settings);
    assert_eq!(verify(&sandbox, "").verdicts(), "a::widens: proved, b::widens: refuted");
}

#[test]
fn no_crate_passes_for_the_models() {
    let sandbox = Sandbox::new();
    package(&sandbox, ".", "rustydl_models", "", "pub fn f() {}");
    let run = verify(&sandbox, "");
    run.assert_refused("a crate named `rustydl_models`");
    sandbox.edit("Cargo.toml", "rustydl_models", "models");
    assert_eq!(text(&verify(&sandbox, "").result("f")["status"]), "proved");
}
