//! `cargo rustydl` on packages and workspaces.

use std::path::Path;
use std::{env, fs, iter};

use crate::sandbox::{CONTRACTS, RUSTYDL, Run, Sandbox, command, repository};

fn workspace() -> Sandbox {
    let sandbox = Sandbox::new();
    let contracts = repository().join("crates/contracts");
    let manifest = |name: &str, rest: &str| {
        format!(
            "[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n\
             [dependencies]\nrustydl-contracts = {{ path = '{}' }}\n{rest}",
            contracts.display()
        )
    };
    sandbox.write("Cargo.toml", "[workspace]\nmembers = ['base', 'app']\nresolver = '2'\n");
    sandbox.write("base/Cargo.toml", manifest("base", "[features]\nwide = []\n"));
    sandbox.write("base/src/lib.rs", "pub mod digits;\n");
    let digits = "const BASE: u8 = if cfg!(feature = \"wide\") { 16 } else { 10 };\n\
                  #[ensures(result < 10)]\npub fn last(n: u8) -> u8 { n % BASE }\n";
    sandbox.write("base/src/digits.rs", format!("{CONTRACTS}{digits}"));
    sandbox.write("app/Cargo.toml", manifest("app", "base = { path = '../base' }\n"));
    let main = "#[ensures(result <= b'9')]\nfn digit(n: u8) -> u8 { b'0' + base::digits::last(n) }\n\
                fn main() { println!(\"{}\", digit(42)); }\n";
    sandbox.write("app/src/main.rs", format!("{CONTRACTS}{main}"));
    sandbox
}

fn cargo(folder: &Path, arguments: &str) -> Run {
    let installed = Path::new(RUSTYDL).parent().unwrap().to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(installed).chain(env::split_paths(&path))).unwrap();
    Run::of(command("cargo", folder).env("PATH", path).args(arguments.split_whitespace()))
}

#[test]
fn contracts_and_features_carry_across_crates() {
    let sandbox = workspace();
    let verify = |folder, options| {
        cargo(&sandbox.path(folder), &format!("rustydl verify --offline --format json {options}"))
    };
    assert_eq!(verify("", "").verdicts(), "app::digit: proved, base::digits::last: proved");
    assert_eq!(verify("", "").names_with("cached", false), "");
    assert_eq!(verify("app/src", "--all").verdicts(), "digit: proved, main: proved");
    assert_eq!(verify("", "-p app --features base/wide").verdicts(), "digit: conditional");
    let failure = &verify("", "-p base --all-features").result("digits::last")["failures"][0];
    assert!(failure["file"] == "base/src/digits.rs" && failure["line"] == 3, "{failure}");
    let by_path = sandbox.run("verify base/Cargo.toml --offline --format json");
    assert_eq!(by_path.verdicts(), "digits::last: proved");
    verify("", "-p nothing").assert_refused("nothing");
    verify("", "--edition 2024").assert_refused("Cargo.toml");
}

#[test]
fn the_ordinary_build_stays_fresh() {
    let sandbox = workspace();
    let build = || cargo(&sandbox.path(""), "check --offline").stderr;
    let first = build();
    assert!(first.contains("Checking app") && !first.contains("warning"), "{first}");
    assert_eq!(cargo(&sandbox.path(""), "rustydl verify --offline").code, Some(0));
    let second = build();
    assert!(!second.contains("Checking") && !second.contains("Compiling"), "{second}");
}

#[test]
fn a_wrong_side_file_for_a_published_crate_is_refuted() {
    let (sandbox, example) = (Sandbox::new(), repository().join("examples/side_file"));
    let specs = fs::read_to_string(example.join("specs.rs")).unwrap();
    sandbox.write("wrong.rs", specs.replace("result < 4", "result < 3"));
    let mut verify = command(RUSTYDL, &example);
    verify.env("CARGO_TARGET_DIR", sandbox.path("target"));
    verify.args("verify --frozen --format json -p base64 -f add_padding --specs".split(' '));
    let run = Run::of(verify.arg(sandbox.path("wrong.rs")));
    assert_eq!(run.verdicts(), "encode::add_padding: refuted");
}

#[test]
fn impls_are_trusted_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.rs",
        "fn apply(f: impl FnOnce(u8) -> u8) -> u8 { f(1) }
         fn greatest(all: impl IntoIterator<Item = u8>) -> u8 {
             let mut best = 0; for item in all { best = best.max(item) } best
         }
         fn repeats(f: impl Fn() -> u8) { assert!(f() == f()) }
         fn keeps(f: impl Fn(&mut u8)) { let mut x = 1; f(&mut x); assert!(x == 1) }
         fn hands_over(all: impl Iterator<Item = u8>) { all.for_each(|x| assert!(x > 0)) }
         fn underflows() -> u8 { apply(|x| x - 2) }",
    );
    let trusting = sandbox.run("verify a.rs --format json --trust-impls");
    assert_eq!(
        trusting.verdicts(),
        "apply: proved, greatest: proved, repeats: open, keeps: open, hands_over: unsupported, \
         underflows: refuted"
    );
    let assumed = &trusting.result("apply")["assumes"][0];
    assert_eq!(assumed, "--trust-impls core::ops::function::FnOnce::call_once");
    let plain = sandbox.run("verify a.rs --format json -f apply");
    assert_eq!(plain.verdicts(), "apply: unsupported");
}
