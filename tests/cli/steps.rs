//! `tests/steps`: false claims with the steps that once proved them, each beside a true twin.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;

use crate::sandbox::{RUSTYDL, Run, Sandbox, command, repository, text};

fn folder() -> PathBuf {
    repository().join("tests/steps")
}

fn run(arguments: &str) -> Run {
    let options = ["--format", "json"];
    Run::of(command(RUSTYDL, &folder()).args(arguments.split_whitespace()).args(options))
}

#[test]
fn only_the_true_problems_are_proved() {
    let files = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let problems: Vec<PathBuf> =
        files.filter(|it| it.extension() == Some(OsStr::new("key"))).collect();
    assert!(!problems.is_empty());
    for problem in problems {
        let name = problem.file_stem().unwrap().to_str().unwrap();
        let run = run(&format!("verify {name}.key --no-cache"));
        let holds = name.ends_with("hold") || name.ends_with("holds");
        assert_eq!(run.code, Some(i32::from(!holds)), "{name}: {run:#?}");
        assert_eq!(run.result(name)["status"] == "proved", holds, "{name}");
    }
}

#[test]
fn a_saved_proof_with_an_ill_formed_term_is_refused() {
    for (file, function) in [
        ("bound_sort_unchecked.rs", "first"),
        ("serial_hidden_in_type.rs", "panics"),
        ("axiom_captures_term.key", "axiom_captures_term"),
    ] {
        let proofs = PathBuf::from(file).with_extension("proofs");
        let result = run(&format!("check {file} --proofs {}", proofs.display())).result(function);
        assert_ne!(text(&result["status"]), "proved", "{file}");
    }
}

#[test]
fn a_unique_function_needs_a_sort_with_room() {
    let sandbox = Sandbox::new();
    let problem = |sort: &str| {
        format!(
            r"\sorts {{ S; }} \functions {{ \unique f(int) -> {sort}; }} \problem {{ !(f(1) = f(2)) }}"
        )
    };
    sandbox.write("a.key", problem("S"));
    assert_eq!(sandbox.run("verify a.key").code, Some(0));
    sandbox.write("a.key", problem("bool"));
    sandbox.run("verify a.key").assert_refused("must give `int` or a declared sort");
    sandbox.write("a.key", r"\sorts { S \extends bool; } \problem { true }");
    sandbox.run("verify a.key").assert_refused("can only extend `int` or a declared sort");
}

#[test]
fn a_method_that_nobody_can_call_is_not_refuted() {
    let sandbox = Sandbox::with(
        "pub trait Signed {} impl Signed for i8 {}
         pub trait Negate { fn negate(&self) where Self: Signed; }
         impl Negate for u8 { fn negate(&self) { panic!() } }
         impl Negate for i8 { fn negate(&self) { panic!() } }",
    );
    let verdicts = "<u8 as Negate>::negate: unsupported, <i8 as Negate>::negate: refuted";
    assert_eq!(sandbox.verify("--all").verdicts(), verdicts);
}

#[test]
fn what_a_generic_proof_assumes_of_sizes_is_listed_until_an_instance_checks_it() {
    let sandbox = Sandbox::with(
        "#[ensures(true)] fn grow<T>(v: &mut Vec<T>, item: T) { v.push(item) }
         pub fn bytes(v: &mut Vec<u8>) { grow(v, 1) }
         pub fn table(n: usize) -> Vec<u32> { vec![0; n] }",
    );
    let run = sandbox.verify("--all");
    assert_eq!(run.verdicts(), "grow: proved, bytes: proved, table: refuted");
    assert_eq!(run.result("grow")["assumes"][0], "the size of `T` is not zero");
    assert_eq!(run.result("bytes")["assumes"], serde_json::json!([]));
    assert_eq!(sandbox.verify("-f table --ignore-overflow").verdicts(), "table: proved");
}

#[test]
fn a_size_that_a_step_by_hand_brings_in_stays_an_assumption() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.rs",
        "use rustydl_contracts::*;
         #[lemma] #[requires(v.len() == usize::MAX)] #[ensures(false)]
         pub fn short<T>(mut v: Vec<T>, x: T) { v.push(x); }
         #[requires(v.len() == usize::MAX)]
         pub fn never<T>(v: Vec<T>, x: T) { assert!(false); }
         pub fn full() { never(vec![(); usize::MAX], ()); }
         #[ensures(true)] pub fn grows<T>(mut v: Vec<T>, x: T) { v.push(x); }
         pub fn bytes() { grows(vec![1u8], 2); }",
    );
    sandbox.write("a.script", "rustydl script 1\nproof never\n  use `short(v, x)`\n");
    let run = sandbox.run("verify a.rs --all --format json");
    assert_eq!(run.result("full")["assumes"].to_string(), r#"["the size of `T` is not zero"]"#);
    assert_eq!(run.result("bytes")["status"], "proved");
    assert_eq!(run.result("bytes")["assumes"].to_string(), "[]");
}

#[test]
fn that_an_array_in_a_lemma_fits_memory_is_listed_where_it_is_doubtful() {
    let sandbox = Sandbox::with(
        "#[ensures(N < 1 << 48)] pub fn takes<const N: usize>(_a: &[u8; N]) {}
         #[ensures(N < 1 << 48)] pub fn small<const N: usize>() { takes(&[0u8; N]) }
         #[ensures(N < 1 << 48)] pub fn outer<const N: usize>() {}
         pub fn huge() { outer::<{ 1 << 50 }>() }
         pub fn modest() { outer::<50>() }",
    );
    sandbox.write("a.script", "rustydl script 1\n\nproof outer\n  use `small()`\n");
    let run = sandbox.verify("--all");
    assert!(text(&run.result("huge")["assumes"][0]).starts_with("the steps by hand"), "{run:#?}");
    assert_eq!(run.result("modest")["assumes"].to_string(), "[]");
}

#[test]
fn a_problem_cannot_quantify_over_references_beside_a_program() {
    let sandbox = Sandbox::new();
    let problem = |rest| {
        format!(r"\programVariables {{ x: u8; }} \problem {{ \forall MRef<[u8]> r; r = r {rest} }}")
    };
    sandbox.write("a.key", problem(""));
    assert_eq!(sandbox.run("verify a.key --format json").verdicts(), "a: proved");
    sandbox.write("a.key", problem(r"& \<{ x = 1; }\> true"));
    assert_eq!(sandbox.run("verify a.key --format json").verdicts(), "a: unsupported");
}

#[test]
fn a_saved_proof_cannot_use_an_instance_whose_bounds_may_be_false() {
    let name = "instance_with_false_bound";
    let zero = run(&format!("check {name}.rs --proofs {name}.proofs -j 1")).result("zero");
    assert!(text(&zero["failures"][0]["message"]).contains("bounds may not hold"), "{zero}");
}

#[test]
fn steps_by_hand_are_listed_behind_a_trait_a_phantom_and_a_call_in_the_text() {
    let sandbox = Sandbox::with(
        "#[terminates] #[ensures(true)] pub fn helper<T>(t: T) {}
         #[ensures(true)] pub fn by_hand<T>(t: T) { if false { helper(t) } }
         pub struct Tag<T>(std::marker::PhantomData<T>);
         pub trait Outer { #[ensures(true)] fn outer<T>(t: T); }
         impl Outer for u8 { fn outer<T>(t: T) { by_hand(t) } }
         pub fn direct(x: &mut u8) { by_hand(x) }
         pub fn phantom(x: Tag<&mut u8>) { by_hand(x) }
         #[ensures(true)] pub fn between<K: Outer>(x: &mut u8) { K::outer(x) }
         pub fn behind(x: &mut u8) { between::<u8>(x) }",
    );
    sandbox.write("a.script", "rustydl script 1\nproof by_hand\n  use `helper(t)`\n");
    let run = sandbox.verify("--all");
    for name in ["direct", "phantom", "behind"] {
        assert!(run.result(name)["assumes"].to_string().contains("steps by hand"), "{name}");
    }
}

#[test]
fn a_size_stays_assumed_where_a_specification_replaces_a_model() {
    let sandbox = Sandbox::with(
        "#[extern_spec] impl Vec<u16> { #[requires(n == 0)] fn with_capacity(n: usize) -> Vec<u16>; }
         #[requires(n < 100000)] pub fn room<T>(n: usize) { let _v = Vec::<T>::with_capacity(n); }
         pub fn hidden() { room::<u16>(9) }
         pub fn seen() { room::<u8>(9) }",
    );
    let run = sandbox.verify("--all");
    let count = |name| run.result(name)["assumes"].as_array().unwrap().len();
    assert_eq!(["hidden", "seen"].map(count), [1, 0]);
}

#[test]
fn a_size_stays_assumed_where_an_instance_hides_a_model() {
    let sandbox = Sandbox::with(
        "#[ensures(true)]
         pub fn room<T, U>(x: Option<T>) {
             x.filter(|_| { let _v = Vec::<U>::with_capacity(99999); true });
         }
         pub fn hidden(x: Option<f32>) { room::<f32, u8>(x) }
         pub fn seen(x: Option<u8>) { room::<u8, u8>(x) }",
    );
    let run = sandbox.verify("--all");
    let count = |name| run.result(name)["assumes"].as_array().unwrap().len();
    assert_eq!(["hidden", "seen"].map(count), [1, 0]);
}

#[test]
fn a_lemma_that_only_a_script_names_is_listed_at_an_instance_with_a_mut() {
    let sandbox = Sandbox::with(
        "#[lemma] #[ensures(true)] pub fn helper<T>(t: T) {}
         #[ensures(true)] pub fn by_hand<T>(t: T) {}
         #[ensures(true)] pub fn automatic<T>(t: T) {}
         pub fn lends(x: &mut u8) { by_hand(x) }
         pub fn gives(x: u8) { by_hand(x) }
         pub fn other(x: &mut u8) { automatic(x) }",
    );
    sandbox.write("a.script", "rustydl script 1\nproof by_hand\n  use `helper(t)`\n");
    let run = sandbox.verify("--all");
    let count = |name| run.result(name)["assumes"].as_array().unwrap().len();
    assert_eq!(["lends", "gives", "other"].map(count), [1, 0, 0]);
}
