//! The cross-check is handed wrong verdicts, each beside a function of which the same verdict is right.
#![cfg(unix)]

use rustydl_cross::{Behaviour, Proved, Report, Verdict, cross_check};
use rustydl_lower::driver::{Input, Options};
use rustydl_lower::{Entry, Program};
use rustydl_refute::{Effort, Search};

struct Crate(Program, #[expect(dead_code, reason = "it holds the source")] tempfile::TempDir);

impl Crate {
    fn of(source: &str) -> Crate {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rs");
        std::fs::write(&path, format!("use rustydl_contracts::*;\n{source}")).unwrap();
        Crate(
            rustydl_lower::load(&Input::File(path), &Options::default()).unwrap().remove(0),
            folder,
        )
    }

    fn check(&self, verdict: impl Fn(&Entry) -> Verdict) -> Vec<(String, Report)> {
        let verdicts: Vec<_> =
            self.0.entries().into_iter().map(|it| (it.clone(), verdict(&it))).collect();
        let names = verdicts.iter().map(|(entry, _)| entry.name.to_string());
        names.zip(cross_check(&self.0, &verdicts)).collect()
    }

    fn counterexample(&self, name: &str) -> Verdict {
        let function = self.0.function(&self.0.entry_named(name.into()).unwrap()).unwrap();
        let found = Search::new(function, Default::default()).run(Effort::Full);
        Verdict::Refuted(Box::new(found.unwrap()))
    }
}

/// Calls every function proved. All must be run, and just those with `wrong` in their names fail.
#[track_caller]
fn only_the_wrong_fail(source: &str, proved: Proved) -> Vec<(String, Report)> {
    let reports = Crate::of(source).check(|_| Verdict::Proved(proved));
    for (name, report) in reports.iter().filter(|(name, _)| !name.starts_with("spec_")) {
        assert!(report.runs > 0, "{name}: {report:?}");
        assert_eq!(report.discrepancy.is_some(), name.contains("wrong"), "{name}: {report:?}");
    }
    reports
}

#[test]
fn contracts_are_evaluated_on_what_the_compiled_code_did() {
    let source = "
        fn add(x: u8, y: u8) -> u16 { x as u16 + y as u16 }
        fn add_wrong(x: u8, y: u8) -> u8 { x + y }
        fn debug_wrong(x: u32) { debug_assert!(x != 123_456) }
        #[ensures(*a == old(*b) && *b == old(*a))] fn swap(a: &mut i64, b: &mut i64) { (*a, *b) = (*b, *a) }
        #[ensures(*a == old(*b) && *b == old(*a))] fn swap_wrong(a: &mut i64, b: &mut i64) { *a = *b }
        #[ensures(forall(|k: usize| k < v.len() ==> v[k] == 0))] fn clear(v: &mut [u8]) { v.fill(0) }
        #[ensures(forall(|k: usize| k < v.len() ==> v[k] == 0))]
        fn clear_wrong(v: &mut [u8]) { for x in v.iter_mut().skip(1) { *x = 0 } }
        #[logic] fn spec_double(x: Int) -> Int { x + x }
        #[ensures(int(result) == spec_double(int(x)))] fn double(x: u8) -> u16 { 2 * x as u16 }
        #[ensures(int(result) == spec_double(int(x)))] fn double_wrong(x: u8) -> u8 { x.wrapping_mul(2) }
        #[spec(requires(x == 0), panics)] #[spec(requires(x > 0), ensures(true))] fn by(x: u8) -> u8 { 9 / x }
        #[spec(requires(x == 0), panics)] #[spec(requires(x > 0), ensures(true))] fn by_wrong(x: u8) {}
        #[spec(panics(*n == 1))] fn dies(n: &mut u8) { *n = 1; panic!() }
        #[spec(panics(*n == 1))] fn dies_wrong(n: &mut u8) { *n = 2; panic!() }
        struct Pair<'a> { left: &'a mut u8, step: u8 }
        #[ensures(*p.0.left == p.0.step)] fn nested(p: (Pair, u8)) { *p.0.left = p.0.step }
        #[ensures(*p.0.left == p.0.step)] fn nested_wrong(p: (Pair, u8)) { *p.0.left = p.1 }
        #[requires(i < a.len())] #[ensures(result === &mut a[i])] fn at(a: &mut [u8], i: usize) -> &mut u8 { &mut a[i] }
        #[requires(i < a.len())] #[ensures(result === &mut a[i])] fn at_wrong(a: &mut [u8], i: usize) -> &mut u8 { &mut a[0] }
        #[invariant(self.0 > 0)] struct Positive(u32);
        fn share(p: &Positive) -> u32 { 100 / p.0 }
        fn lower_wrong(p: &mut Positive) { p.0 -= 1 }
        #[ensures(result.len() == s.len())] fn own(s: &str) -> String { s.to_owned() }
        #[ensures(result.len() == s.len())] fn own_wrong(s: &str) -> String { String::new() }";
    let reports = only_the_wrong_fail(source, Proved::default());
    let found = reports[1].1.discrepancy.as_ref().unwrap();
    assert!(
        matches!(&found.behaviour, Behaviour::Panics { message, place }
        if message.contains("overflow") && place.ends_with("a.rs:4")),
        "{found:?}"
    );
    let sum: u32 = found.inputs.iter().map(|(_, value)| value.parse::<u32>().unwrap()).sum();
    assert!(sum > 255);
}

#[test]
fn a_narrow_precondition_gets_the_solvers_inputs() {
    let requires = "#[requires(x * 7 + y * 11 == 1_000_000_007 && x > 1000 && y > x)]";
    let source = format!(
        "{requires} fn f(x: u64, y: u64) {{}} {requires} fn wrong(x: u64, y: u64) {{ panic!() }}"
    );
    assert!(only_the_wrong_fail(&source, Proved::default())[0].1.runs > 4);
}

#[test]
fn private_nested_generic_and_generated_code_is_reached() {
    let source = "
        mod a {
            mod b {
                pub struct Hidden<T: Copy>(T, u8);
                impl<T: Copy> Hidden<T> { fn get(&self) -> T { self.0 } fn wrong(&self) -> u8 { 1 / self.1 } }
                pub enum Token { Word(String), End }
                impl crate::Size for Token { fn size(&self) -> u8 { 0 } }
                impl std::fmt::Display for Token {
                    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { write!(f, \"token\") }
                }
            }
        }
        trait Size { fn size(&self) -> u8; fn provided_wrong(&self) -> u8 { 1 / self.size() } }
        fn implementor_wrong(it: impl Size) -> u8 { 1 / it.size() }
        fn outer() { struct Local(u8); fn inner(_: Local) {} fn inner_wrong(it: Local) -> u8 { it.0 - 1 } }
        fn zero_sized_wrong<T>(_: T) -> usize { 1 / size_of::<T>() }
        fn first_wrong<const N: usize>(a: [u8; N]) -> u8 { a[0] }
        #[requires(N == 77)] fn last<const N: usize>(a: [u8; N]) -> u8 { a[76] }
        fn apply<F: FnMut(&u8) -> bool>(mut f: F) -> bool { f(&1) }
        fn apply_wrong(f: impl Fn(u8) -> u8) -> u8 { f(1) - 9 }
        fn sum_wrong(items: impl Iterator<Item = u8>) -> u8 { items.sum() }
        fn head_wrong<T>(items: impl AsRef<[T]>) { let _ = &items.as_ref()[0]; }
        fn reader(_: impl std::io::Read) {}
        extern crate std as _;
        fn opaque(_: std::time::SystemTime, _: &std::io::Error) { let _ = std::borrow::Cow::Borrowed(&1); }
        fn for_ever(x: &'static mut u8) { *x = 1 }
        macro_rules! made { ($($name:ident $t:ty)*) => {$( mod $name { pub fn wrong(x: $t) -> $t { -x } } )*} }
        made!(small i8 large i128);";
    only_the_wrong_fail(source, Proved::default());
}

#[test]
fn runs_that_a_proof_leaves_out_are_excused() {
    let source = "fn add(x: u8) -> u8 { x + 200 } fn wrong(x: u8) -> u8 { 1 / x }";
    only_the_wrong_fail(source, Proved { ignores_overflow: true, ..Proved::default() });
    let source = "
        fn by(x: u8) -> u8 { prusti_assume!(x > 0); 1 / x }
        fn wrong(x: u8) -> u8 { prusti_assume!(x > 0); 1 / (x - 1) }";
    only_the_wrong_fail(source, Proved { has_assumptions: true, ..Proved::default() });
}

#[test]
fn a_counterexample_must_fail_if_a_run_can_show_it() {
    let faulty = Crate::of(
        "fn still(x: u8) -> u8 { 1 / x } fn mended(x: u8) -> u8 { 1 / x }
         fn ghostly(x: u8) { proof_assert!(x > 0) }
         fn rejected<const N: usize>(a: [u8; N]) -> u8 { a[0] }",
    );
    let real = Crate::of(
        "fn still(x: u8) -> u8 { 1 / x } fn mended(x: u8) -> u8 { x }
         fn ghostly(x: u8) { proof_assert!(x > 0) }
         fn rejected<const N: usize>(a: [u8; N]) -> u8 { const { assert!(N > 0) }; a[0] }",
    );
    let reports = real.check(|entry| faulty.counterexample(&entry.name));
    let seen =
        reports.iter().map(|(_, it)| (it.runs, it.discrepancy.as_ref().map(|it| &it.behaviour)));
    assert!(
        matches!(
            seen.collect::<Vec<_>>()[..],
            [
                (1, None),
                (1, Some(Behaviour::KeepsItsContract)),
                (0, None),
                (0, Some(Behaviour::DoesNotCompile(_)))
            ]
        ),
        "{reports:#?}"
    );
}

#[test]
fn a_cap_or_a_harness_that_does_not_compile_is_no_finding_and_loses_nothing_else() {
    let source = "
        fn spins() { loop {} }
        fn recurses() -> u8 { recurses() / 2 }
        fn hoards() { std::hint::black_box(vec![0u8; 4 << 30]); }
        fn has_no_instance<T: std::io::Seek>() {}
        fn wrong() { println!(\"returned d0:0\"); panic!() }";
    let reports = Crate::of(source).check(|_| Verdict::Proved(Proved::default()));
    for ((name, report), words) in
        reports.iter().zip(["out of time", "ran out", "ran out", "not compile"])
    {
        assert!(report.runs == 0 && report.discrepancy.is_none(), "{name}: {report:?}");
        assert!(report.note.as_ref().unwrap().contains(words), "{name}: {report:?}");
    }
    assert!(reports[4].1.discrepancy.is_some());
}

#[test]
fn what_can_reach_the_outside_is_not_run() {
    let source = r#"
        fn reads() -> bool { std::fs::read("none").is_ok() }
        fn asks_a_path() -> bool { std::path::Path::new("none").exists() }
        fn names_a_command() { let _ = std::process::Command::new("true"); }
        fn names_a_socket() { let _ = std::net::TcpStream::peer_addr; }
        fn listens() { let _ = std::io::stdin(); }
        #[trusted] fn through_a_callee() -> bool { reads() }
        fn through_a_closure() -> bool { Some(1).map(|_| through_a_callee()).is_some() }
        static TABLE: [fn() -> bool; 1] = [reads];
        fn through_a_static() -> bool { TABLE[0]() }
        struct Guard; impl Drop for Guard { fn drop(&mut self) { reads(); } }
        struct Holder(Option<Guard>);
        fn through_a_drop() { let _ = Holder(None); }
        struct Loud; impl std::fmt::Display for Loud {
            fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { reads(); Ok(()) }
        }
        fn through_std() -> String { Loud.to_string() }
        trait Task { fn go(&self); }
        impl Task for Loud { fn go(&self) { reads(); } }
        fn through_dyn() { (&Loud as &dyn Task).go() }
        extern "C" { fn getpid() -> i32; }
        fn foreign() -> i32 { unsafe { getpid() } }
        fn assembly() { unsafe { std::arch::asm!("") } }
        struct Harmless; impl Task for Harmless { fn go(&self) {} }
        fn harmless_generic<T: Task>(task: T) { task.go() }
        fn harmless_std() { println!("{}", std::collections::HashMap::<u8, u8>::new().len()) }"#;
    for (name, report) in Crate::of(source).check(|_| Verdict::Assumed) {
        let is_harmless = name.to_lowercase().contains("harmless");
        let is_refused = report
            .note
            .as_ref()
            .is_some_and(|it| it.contains("can reach") || it.contains("destructor"));
        assert_eq!(
            (report.runs > 0, is_refused),
            (is_harmless, !is_harmless),
            "{name}: {report:?}"
        );
    }
}
