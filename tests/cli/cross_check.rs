//! `verify --cross-check`. The calls themselves are tested in `crates/cross`.

use crate::sandbox::{CONTRACTS, Run, Sandbox, repository, text};

const HALF: &str = "
#[trusted]
#[ensures(result * 2 == x)]
fn half(x: u8) -> u8 { x / 2 }
#[ensures(result * 2 == x)]
fn user(x: u8) -> u8 { half(x) }
#[trusted]
#[ensures(result <= x)]
fn third(x: u8) -> u8 { x / 3 }
";

fn kind(run: &Run, name: &str) -> String {
    text(&run.result(name)["failures"][0]["kind"]).to_owned()
}

#[test]
fn it_is_opt_in_says_what_it_does_and_counts_its_runs() {
    let sandbox = Sandbox::with("fn f(x: u8) -> u8 { x / 2 }\n#[logic] fn g() -> bool { true }");
    assert_eq!(sandbox.verify("--all").result("f")["crossChecked"], 0);
    let cached = sandbox.verify("--all --cross-check");
    assert_eq!((cached.code, &cached.result("f")["cached"]), (Some(0), &true.into()));
    assert_eq!(cached.result("f")["crossChecked"], 256);
    assert!(cached.stderr.contains("runs it"), "{cached:?}");
    let human = sandbox.run("verify a.rs --all --cross-check").stdout;
    assert!(human.contains("not run: it exists only in proofs"), "{human}");
    assert!(human.contains("cross-check 256 runs of 1 function, 1 skipped"), "{human}");
    assert!(sandbox.run("verify --help").stdout.contains("RUN your compiled code"));
    assert_eq!(sandbox.files_under("."), [sandbox.path("./a.rs")]);
}

#[test]
fn a_verdict_that_the_compiled_code_contradicts_is_withdrawn() {
    let sandbox = Sandbox::with(
        "#[ensures(result)] fn flips() -> bool { !cfg!(other) }
         #[ensures(result)] fn user() -> bool { flips() || true }
         #[ensures(result)] fn recovers() -> bool { cfg!(other) }
         #[ensures(result)] fn stays() -> bool { false }",
    );
    // This compiler builds another program than it prints.
    let script =
        "case \"$*\" in *--crate-type=bin*) set -- \"$@\" --cfg other ;; esac; exec rustc \"$@\"";
    let rustc = sandbox.script("two-faced", script);
    let verify = |more: &[&str]| {
        Run::of(
            sandbox
                .command()
                .env("RUSTC", &rustc)
                .args(["verify", "a.rs", "--format=json"])
                .args(more),
        )
    };
    assert_eq!(
        verify(&[]).verdicts(),
        "flips: proved, user: proved, recovers: refuted, stays: refuted"
    );
    let run = verify(&["--cross-check"]);
    assert_eq!(run.verdicts(), "flips: open, user: conditional, recovers: open, stays: refuted");
    assert_eq!([kind(&run, "flips"), kind(&run, "recovers")], ["internal", "internal"]);
    assert_eq!(verify(&[]).names_with("cached", false), "flips recovers");
    assert_eq!(verify(&["--cross-check", "-f", "flips"]).code, Some(1));
}

#[test]
fn a_trusted_function_that_breaks_its_contract_is_reported_even_if_it_is_only_used() {
    let sandbox = Sandbox::with(HALF);
    assert_eq!(sandbox.verify("").code, Some(0));
    let run = sandbox.verify("--cross-check");
    assert_eq!(run.verdicts(), "half: refuted, user: conditional, third: trusted");
    assert_eq!((run.code, kind(&run, "half")), (Some(1), "postcondition".into()));
    let x: u8 = text(&run.result("half")["failures"][0]["counterexample"]["x"]).parse().unwrap();
    assert_eq!(x % 2, 1);
    assert_eq!(
        sandbox.verify("--cross-check -f user").verdicts(),
        "user: conditional, half: refuted"
    );
    assert_eq!(sandbox.verify("--cross-check -f third").code, Some(0));
}

#[test]
fn contracts_over_trusted_pure_functions_are_evaluated() {
    let sandbox = Sandbox::with(
        "struct List(Vec<u8>);
         impl List {
             #[trusted] #[pure] fn len(&self) -> usize { self.0.len() }
             #[trusted] #[ensures(self.len() == old(self.len()) + 1)] fn push(&mut self) { self.0.push(0) }
             #[trusted] #[requires(self.len() > 0)] #[ensures(self.len() == old(self.len()) - 1)]
             fn pop(&mut self) { self.0.clear() }
         }",
    );
    let verdicts = sandbox.verify("--cross-check").verdicts();
    assert_eq!(verdicts, "List::len: trusted, List::push: trusted, List::pop: refuted");
}

#[test]
fn external_specifications_are_held_against_the_real_functions() {
    let sandbox = Sandbox::with(
        "#[extern_spec] impl u32 { #[ensures(result <= 32)] fn count_zeros(self) -> u32; }
         #[extern_spec] impl u64 { #[ensures(result <= 32)] fn count_zeros(self) -> u32; }
         #[extern_spec(std::mem)] #[ensures(*a === old(*a))] fn swap<T>(a: &mut T, b: &mut T);
         #[extern_spec] impl<T> Default for Option<T> { #[ensures(result.is_none())] fn default() -> Option<T>; }
         #[extern_spec] mod std { mod process { #[ensures(false)] fn id() -> u32; } }
         fn f() {}",
    );
    let run = sandbox.verify("--cross-check");
    assert_eq!(
        run.verdicts(),
        "f: proved, std::num::count_zeros#2: refuted, std::mem::swap: refuted"
    );
    let assumed = run.json()["crossCheck"]["assumed"].as_array().unwrap().clone();
    let were_run: Vec<bool> = assumed.iter().map(|it| it["crossChecked"] != 0).collect();
    assert_eq!(were_run, [true, true, true, true, false], "{assumed:#?}");
}

#[test]
fn listed_assumptions_give_no_failure() {
    let sandbox = Sandbox::with(
        "fn add(x: u8, y: u8) -> u8 { x + y }
         fn by(x: u8) -> u8 { prusti_assume!(x > 0); 1 / x }
         trait Task { fn go(&self); }
         impl Task for u8 { fn go(&self) { panic!() } }
         fn generic<T: Task>(task: T) { task.go() }",
    );
    let run =
        sandbox.verify("--cross-check --ignore-overflow --trust-impls -f add -f by -f generic");
    assert_eq!(run.code, Some(0), "{run:#?}");
    assert!(run.results().iter().all(|result| result["crossChecked"] != 0));
    assert_eq!(run.result("generic")["warnings"][0]["kind"], "panic");
}

#[test]
fn a_side_file_is_checked_against_the_unchanged_source() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.rs",
        "#![no_std]\nfn half(x: u8) -> u8 { x / 2 }\nfn next(x: u8) -> u8 { x + 1 }",
    );
    let specs = "#[trusted] #[ensures(result * 2 == x)] fn half(x: u8) -> u8;
                 #[requires(x < 255)] fn next(x: u8) -> u8;
                 #[extern_spec] impl u8 { #[ensures(result < 8)] fn count_ones(self) -> u32; }";
    sandbox.write("specs.rs", specs);
    let run = sandbox.verify("--specs specs.rs --cross-check --edition 2015");
    assert_eq!(run.verdicts(), "half: refuted, next: proved, std::num::count_ones: refuted");
    assert_eq!(run.result("next")["crossChecked"], 255);
}

#[test]
fn packages_are_compiled_as_cargo_compiles_them() {
    let sandbox = Sandbox::new();
    let contracts = format!("rustydl-contracts.path = {:?}", repository().join("crates/contracts"));
    let manifest = |name: &str, more: &str| {
        format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[features]\nwide = []\n[dependencies]\n{contracts}\n{more}"
        )
    };
    let more = "inner.path = 'inner'\n[workspace]\n[profile.dev]\npanic = 'abort'\noverflow-checks = false";
    sandbox.write("Cargo.toml", manifest("app", more));
    sandbox.write("build.rs", "fn main() { println!(\"cargo::rustc-env=WORD=four\") }");
    sandbox.write("inner/Cargo.toml", manifest("inner", ""));
    sandbox.write("inner/src/lib.rs", "#![no_std]\nmod parts;\npub use parts::*;");
    let parts = "#[invariant(self.0 > 0)] pub struct Count(u8);
                 #[ensures(result > 0)] pub fn get(count: &Count) -> u8 { count.0 }
                 #[trusted] #[ensures(result > x)] pub fn next(x: u8) -> u8 { x + 1 }";
    sandbox.write("inner/src/parts.rs", format!("{CONTRACTS}{parts}"));
    let main = "fn main() {}
                fn share(count: &inner::Count) -> u8 { 100 / inner::get(count) }
                #[ensures(result == 4)] fn word() -> usize { env!(\"WORD\").len() }
                #[ensures(result)] fn is_wide() -> bool { cfg!(feature = \"wide\") }
                fn after(x: u8) -> u8 { inner::next(x) }";
    sandbox.write("src/main.rs", format!("{CONTRACTS}{main}"));
    let run = sandbox.run("verify --all --cross-check --offline -F wide --format json");
    let verdicts = "main: proved, share: proved, word: proved, is_wide: proved, after: conditional, inner::parts::next: refuted";
    assert_eq!(run.verdicts(), verdicts);
    assert!(run.results().iter().all(|result| result["crossChecked"] != 0), "{}", run.stdout);
    assert!(!sandbox.path("target/debug").exists());
    let run = sandbox.run("verify -p inner --cross-check --offline --format json");
    assert_eq!(run.verdicts(), "parts::get: proved, parts::next: refuted");
}
