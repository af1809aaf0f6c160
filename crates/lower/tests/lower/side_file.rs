//! Side files: what they add, where their spans point, and what they may not do.

use std::fs;

use rustydl_logic::{ClaimKind, Op, Term};
use rustydl_lower::driver::{Input, Options};
use rustydl_lower::{Program, load};

use crate::lower;

const LIBRARY: &str = "pub mod stack;
/// Adds.
#[inline] pub fn sum(a: &[u8]) -> u64 { let mut t = 0u64;
    'all: for i in 0..a.len() { t += a[i] as u64; }
    t
}
pub fn count(n: u64) { let mut k = 0; while k < 3 { k += 1; } }
";
const STACK: &str = "#[derive(Clone)] pub struct Stack<T>(Vec<T>);
impl<T> Stack<T> { pub fn len(&self) -> usize { self.0.len() } }
impl<T> Default for Stack<T> { fn default() -> Self { Stack(Vec::new()) } }
";

fn with_side_file(text: &str, edition: &str) -> Result<Program, String> {
    let folder = tempfile::Builder::new().prefix("a b.").tempdir().unwrap();
    let files = [("lib.rs", LIBRARY), ("stack.rs", STACK), ("specs.rs", text)];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let side_file = Some(folder.path().join("specs.rs"));
    let options = Options { side_file, edition: Some(edition.into()), ..Options::default() };
    let program = load(&Input::File(folder.path().join("lib.rs")), &options);
    let program = program.map_err(|error| error.to_string())?.remove(0);
    // The sources are read when they are first needed.
    program.entries();
    assert_eq!(fs::read_to_string(folder.path().join("lib.rs")).unwrap(), LIBRARY);
    Ok(program)
}

fn claims(term: Term) -> Vec<&'static str> {
    let mut texts = Vec::new();
    term.walk(|part| {
        if let Op::Label(claim) = part.op()
            && claim.kind != ClaimKind::Supplied
        {
            texts.extend(claim.span.map(|span| span.text()));
        }
        true
    });
    texts
}

#[test]
fn clauses_reach_functions_methods_and_loops() {
    let text = "//! Contracts.\r
        /// The sum of a prefix.
        #[logic] fn total(a: &[u8], n: usize) -> Int { // größe
            if n == 0 { int(0) } else { total(a, n - 1) + a[n - 1] }
        }
        #[lemma] fn nothing() {}
        #[ensures(int(result) == total(a, a.len()) /* and */
            && (a.len() == 0 ==> result == 0))]
        fn sum(a: &[u8]) -> u64 {
            #[invariant(int(t) == total(a, i))] for { ghost!(nothing()); }
        }
        mod stack {
            impl<T> Stack<T> {
                #[logic] fn size(&self) -> Int { int(self.0.len()) }
                #[ensures(self.size() == result)] fn len();
            }
            impl Default for Stack { #[ensures(result.size() == 0)] fn default(); }
        }";
    for edition in ["2015", "2024"] {
        let program = with_side_file(text, edition).unwrap();
        let ensured = |name| claims(lower(&program, name).unwrap().contracts().unwrap()[0].ensures);
        assert_eq!(
            ensured("sum"),
            ["int(result) == total(a, a.len())", "(a.len() == 0 ==> result == 0)"]
        );
        assert_eq!(ensured("stack::Stack::len"), ["self.size() == result"]);
        assert_eq!(ensured("stack::<Stack<T> as Default>::default"), ["result.size() == 0"]);
        let sum = lower(&program, "sum").unwrap();
        assert_eq!(claims(sum.body().unwrap()), ["int(t) == total(a, i)"]);
        assert_eq!(sum.span.unwrap().text(), "pub fn sum(a: &[u8]) -> u64");
    }
}

#[test]
fn mistakes_are_reported_with_their_place() {
    let cases = [
        ("fn total();", "specs.rs:1:4: `lib` has no function `total`"),
        ("mod heap { fn len(); }", "specs.rs:1:15: `lib` has no `heap`"),
        ("fn count() { for {} }", "specs.rs:1:14: the function's loops are `while`"),
        ("fn count() { k += 1; }", "specs.rs:1:14: expected a loop"),
        ("\n#[requires(m > 0)] fn count();", "specs.rs:2:12"),
        ("fn count() {", "expected Rust tokens"),
        ("struct New;", "specs.rs:1:1: expected `fn`"),
        ("// empty", "specifies nothing"),
        (&format!("{}{}", "mod a {".repeat(5000), "}".repeat(5000)), "expected a name"),
    ];
    for (text, expected) in cases {
        let error = with_side_file(text, "2021").err().expect(expected);
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_clause_may_not_change_a_type() {
    let error = with_side_file("fn count() { #[invariant(k <= n)] while {} }", "2021").err();
    assert!(error.unwrap().contains("lib.rs:7:36 is no longer `i32`"));
    assert!(with_side_file("fn count() { #[invariant(int(k) <= n)] while {} }", "2021").is_ok());
}
