//! Emitted tests compile, fail on the wrong code and pass on the right code.

use std::process::Command;

use rustydl_lower::driver::Toolchain;
use rustydl_refute::{Effort, TESTS_HEADER, test_for};

use crate::{functions_in, on_large_stack, search};

/// `BUG` is `true` in the wrong code.
const SOURCE: &str = r#"
    pub struct Stack<T> { pub items: Vec<T>, pub top: Option<(u8, char)> }
    impl<T: Copy> Stack<T> {
        #[ensures(self.items.len() == old(self.items.len()) + 1)]
        pub fn push(&mut self, item: T) { if !BUG { self.items.push(item) } }
        pub fn new() -> usize { assert!(!BUG); 0 }
        pub fn with<'a, U: Copy, const K: u8>(&'a self, _: &'a [U], _: impl Copy) { assert!(!BUG || K < 9) }
    }
    pub trait Half { fn half(&self) -> u8; }
    impl Half for u8 { fn half(&self) -> u8 { if BUG { 1 / *self } else { 0 } } }
    pub mod inner {
        use super::*;
        pub enum Answer { No, Yes { at: Box<usize> } }
        impl Half for Answer { fn half(&self) -> u8 { assert!(!BUG); 0 } }
        pub trait Twice { fn twice(self) -> u8; }
        impl Twice for u8 { fn twice(self) -> u8 { if BUG { self * 2 } else { 0 } } }
        impl Default for Answer { fn default() -> Answer { assert!(!BUG); Answer::No } }
        #[ensures(matches!(result, Answer::No))]
        pub fn find(text: &str, key: i64) -> Answer {
            if BUG && key == i64::MIN && text.len() > 0 { Answer::Yes { at: Box::new(1) } } else { Answer::No }
        }
    }
    pub fn last<const N: usize>(a: &[u8; N]) -> usize { if BUG { a.len() - 1 } else { 0 } }
    pub fn unused<const B: bool, T: Default>() { assert!(!(BUG && B)) }
    pub fn opaque(value: impl Copy, flag: bool) { assert!(!(BUG && flag)) }
    #[requires(a.len() > 1)]
    #[ensures(*result == old(a[0]))]
    pub fn first(a: &mut [u64]) -> &mut u64 { &mut a[BUG as usize] }
    #[ensures(*pair.0 == *pair.1)]
    pub fn nested(pair: (&mut u8, &mut u8)) { if !BUG { *pair.0 = *pair.1 } }
    use std::{collections::VecDeque, num::NonZero, rc::Rc, time::Duration};
    pub type Owned = (String, VecDeque<u8>, Rc<u8>, Duration, NonZero<u8>);
    #[ensures(result.0.len() == 0)]
    pub fn owned(mut all: Owned) -> Owned { if !BUG { all.0.clear() } all }
    pub fn iterators(
        _: std::str::Chars, _: std::slice::Iter<u8>, _: std::vec::IntoIter<u8>,
        _: std::ops::RangeInclusive<u8>, _: std::ops::Range<u8>,
    ) { assert!(!BUG) }
    pub struct Log { pub lines: [Option<Box<u8>>; 900], pub bytes: [[u8; 40]; 40] }
    #[ensures(result[700] == result[0])]
    pub fn large(log: &mut Log) -> [u8; 800] {
        let mut all = [7; 800];
        all[700] += (BUG && log.bytes[3][0] != log.bytes[0][0]) as u8;
        all
    }
    #[spec(panics)]
    pub fn must_panic() { assert!(BUG) }
"#;
const FUNCTIONS: usize = 17;

fn run_tests(is_wrong: bool, tests: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let root = format!(
        "use rustydl_contracts::*; const BUG: bool = {is_wrong}; {SOURCE} #[cfg(test)] mod counterexamples;"
    );
    std::fs::write(folder.path().join("lib.rs"), root).unwrap();
    std::fs::write(folder.path().join("counterexamples.rs"), tests).unwrap();
    let toolchain = Toolchain::find(folder.path()).unwrap();
    let mut rustc = toolchain.rustc();
    rustc.args(toolchain.contracts_args().unwrap()).current_dir(folder.path());
    let compiled =
        rustc.args(["--edition=2021", "--test", "lib.rs", "-o", "tests"]).output().unwrap();
    assert!(compiled.status.success(), "{}\n{tests}", String::from_utf8_lossy(&compiled.stderr));
    String::from_utf8(Command::new(folder.path().join("tests")).output().unwrap().stdout).unwrap()
}

#[test]
fn emitted_tests_fail_until_the_code_is_repaired() {
    on_large_stack(|| {
        let functions = functions_in(&format!("const BUG: bool = true; {SOURCE}"));
        let test = |function| test_for(&search(function).run(Effort::Full).unwrap()).unwrap();
        let tests = TESTS_HEADER.to_owned() + &functions.into_iter().map(test).collect::<String>();
        let (wrong, right) = (run_tests(true, &tests), run_tests(false, &tests));
        assert!(wrong.contains(&format!("0 passed; {FUNCTIONS} failed")), "{wrong}\n{tests}");
        assert!(right.contains(&format!("{FUNCTIONS} passed; 0 failed")), "{right}\n{tests}");
    });
}

fn why_no_test(source: &str) -> &'static str {
    test_for(&search(functions_in(source)[0]).run(Effort::Quick).unwrap()).unwrap_err()
}

#[test]
fn a_failure_that_compiled_code_cannot_show_gets_no_test() {
    let source = "#[ensures(true)] fn f(n: u8) { proof_assert!(n > 0); }";
    on_large_stack(|| assert!(why_no_test(source).contains("only an annotation")));
}

#[test]
fn an_input_that_no_expression_builds_gets_no_test() {
    let source = "fn f(_: &mut std::fmt::Formatter) { panic!() }";
    on_large_stack(|| assert!(why_no_test(source).contains("cannot be written down")));
}

#[test]
fn a_state_that_only_a_model_can_be_in_is_no_counterexample() {
    on_large_stack(|| {
        let functions = functions_in(
            "fn not_utf8(s: String) { assert!(s.is_empty() || s.as_bytes()[0] != 255) }
             fn zero(n: std::num::NonZero<u8>) { assert!(n >= std::num::NonZero::new(1).unwrap()) }
             fn past_the_end(items: std::slice::Iter<u8>) -> usize { items.len() }",
        );
        assert_eq!(functions.len(), 3);
        for function in functions {
            let found = search(function).run(Effort::Moderate);
            assert!(found.is_none(), "{found:?}");
        }
    });
}
