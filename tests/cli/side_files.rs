//! A side file adds annotations, and changes nothing that runs.

use crate::sandbox::{Run, Sandbox};

const NAMES: &str = "
pub mod seen {
    pub const LIMIT: u8 = 10;
    pub const SIZE: usize = 2;
    pub static STEP: u8 = 1;
    pub type Word = u8;
    #[derive(Clone, Copy)] pub enum Side { Left = 0, Right = 1 }
    pub trait Get { fn get(&self) -> u8 { 0 } }
    impl Get for u8 {}
    macro_rules! minus { ($a:expr, $b:expr) => { $a - $b } }
    pub(crate) use minus;
}
pub mod other {
    pub static STEP: u8 = 1;
    pub type Word = u16;
    #[derive(Clone, Copy)] pub enum Side { Left = 1, Right = 2 }
    pub trait Get { fn get(&self) -> u8 { 1 } }
    impl Get for &u8 {}
    pub trait Near: Sized { fn get(self) -> u8 { 1 } }
    impl Near for u8 {}
    macro_rules! minus { ($a:expr, $b:expr) => { $b - $a } }
    pub(crate) use minus;
}
use seen::*;
pub struct Plain;
pub trait Sides { const COUNT: u8 = 0; fn name(); }
impl Sides for Plain { fn name() {} }
";

fn verify(code: &str, specs: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", format!("{code}\n{NAMES}"));
    sandbox.write("a.specs", specs);
    sandbox.verify("--specs a.specs -f f")
}

#[test]
fn whatever_changes_the_program_is_refused() {
    let cases = [
        ("fn f(x: u8) -> u8 { match x { LIMIT => 0, _ => 9 / x } }", "const LIMIT: u8 = 0;"),
        ("fn f(x: u8) -> u8 { match x { 1..=LIMIT => 0, _ => 1 } }", "const LIMIT: u8 = 9;"),
        ("fn f(x: u8) -> u8 { match x { n => 0, _ => 1 } }", "const n: u8 = 0;"),
        ("fn f() -> u8 { STEP }", "use other::STEP;"),
        ("fn f() -> usize { size_of::<Word>() }", "use other::Word;"),
        ("fn f() -> usize { [0u8; SIZE].len() }", "const SIZE: usize = 3;"),
        ("fn f() -> u8 { Side::Left as u8 }", "use other::Side;"),
        ("fn f(x: u8) -> u8 { x.get() }", "use other::Near;"),
        ("fn f(a: u8, b: u8) -> u8 { minus!(a, b) }", "use other::minus;"),
        ("fn f() -> u8 { (|| LIMIT)() }", "const LIMIT: u8 = 0;"),
        ("const N: u8 = LIMIT; fn f() -> u8 { N }", "const LIMIT: u8 = 0;"),
        ("struct S(Word); fn f() {}", "use other::Word;"),
        ("fn f() -> u8 { Plain::COUNT }", "impl Sides for Plain { const COUNT: u8 = 1; }"),
        ("fn f(_: Plain) {}", "#[lemma] fn l() { impl Drop for Plain { fn drop(&mut self) {} } }"),
        ("fn f() { loop { panic!() }; }", "fn f() { #[cfg(any())] loop {} }"),
        ("fn g() {} fn f() {}", "#[cfg(any())] fn g();"),
        ("fn f(x: u8) { let _y = x; }", "fn f() { let x = snapshot!(1); }"),
        ("#[rustydl_contracts::requires(x < LIMIT)] fn f(x: u8) {}", "const LIMIT: u8 = 0;"),
    ];
    for (code, specs) in cases {
        let run = verify(code, specs);
        assert!(
            run.code == Some(2) && run.stderr.contains("changes the program"),
            "{code} {run:?}"
        );
    }
}

#[test]
fn annotations_and_new_names_change_nothing() {
    let code = "const _: () = ();
        #[rustydl_contracts::requires(rustydl_contracts::int(x) >= 0)]
        fn f(a: &[u8], x: u8) -> u8 {
            let first: &[u8] = 'outer: loop { break 'outer a };
            let (mut i, add) = (0u8, |n: u8| n + STEP);
            while i < LIMIT { i = add(i) }
            for _ in first {}
            match x { 0 => 0, _ => 100 / x }
        }";
    let specs = |bound| {
        format!(
            "const MOST: u8 = {bound}; use other::Get as _;
             #[extern_spec(std::mem)] #[ensures(*a === old(*b))] fn swap<T>(a: &mut T, b: &mut T);
             #[ensures(result <= MOST)] fn f() {{
                 let before = snapshot!(x);
                 ghost!(let same = |n: u8| n;);
                 #[invariant(true)] loop {{}}
                 #[invariant(i <= LIMIT)] while {{ proof_assert!(*before == x); }}
                 #[invariant(i == LIMIT)] for {{}}
             }}"
        )
    };
    assert_eq!(verify(code, &specs(100)).verdicts(), "f: proved");
    assert_eq!(verify(code, &specs(99)).verdicts(), "f: refuted");
}

#[test]
fn a_contract_that_cannot_be_placed_is_not_dropped() {
    let sandbox = Sandbox::new();
    sandbox.write("far.rs", "fn f() -> u8 { 0 }");
    sandbox.write("a.specs", "#[ensures(result == 1)] fn f();");
    sandbox.write("a.rs", "fn first() {} include!(\"far.rs\");");
    assert_eq!(sandbox.verify("--specs a.specs").verdicts(), "f: refuted");
    sandbox.write("a.rs", format!("fn first() {{}} include!({:?});", sandbox.path("far.rs")));
    sandbox.verify("--specs a.specs").assert_refused("by an absolute path");
}
