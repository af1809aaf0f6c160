//! What is outside stops one function, and is named with its place.

use crate::{compile, lower};

const PRELUDE: &str = "
    struct Fuse(u8); impl Drop for Fuse { fn drop(&mut self) {} }
    struct Mixed { plain: u8, cell: std::cell::Cell<u8>, ratio: f32 }
    union Either { a: u8, b: i8 }
    static mut COUNT: u8 = 0;
    trait Shape { fn sides(&self) -> u8 { 4 } }
    fn discard<T>(_: &mut Option<T>) {}
    struct Counted; impl Iterator for Counted {
        type Item = u8; fn next(&mut self) -> Option<u8> { None } fn count(self) -> usize { 1 }
    }
";

/// Each function `f` on its own line: a word of the reason, and the text that is blamed.
const OUTSIDE: &[(&str, &str, &str)] = &[
    ("fn f() { unsafe { COUNT = 1 } }", "`unsafe` block", "unsafe { COUNT = 1 }"),
    ("unsafe fn f() {}", "`unsafe` function", "unsafe fn f()"),
    ("fn f() { let _ = &raw const COUNT; }", "raw pointer", "&raw const COUNT"),
    ("fn f(a: u8) -> u8 { (a as f32) as u8 }", "floating-point", "(a as f32)"),
    ("fn f(m: &Mixed) -> bool { m.ratio > m.ratio }", "floating-point", "m.ratio"),
    ("fn f(m: &Mixed) -> u8 { m.cell.get() }", "interior mutability", "m.cell"),
    ("fn f(_: Mixed) {}", "interior mutability", "fn f(_: Mixed)"),
    ("fn f() { Fuse(1); }", "`Drop`", "Fuse(1)"),
    ("fn f(a: &mut Option<Fuse>) { *a = None }", "`Drop`", "None"),
    ("fn f(a: &mut Option<Fuse>) { discard(a) }", "`Drop`", "discard(a)"),
    (
        "struct S([u8; size_of::<(u8, u8)>()]); fn f(s: &S) -> u8 { s.0[0] }",
        "cannot be resolved",
        "s.0",
    ),
    ("async fn f() {}", "`async`", "async fn f()"),
    ("fn f(s: &dyn Shape) {}", "`dyn`", "fn f(s: &dyn Shape)"),
    ("fn f(g: fn()) {}", "function pointer", "fn f(g: fn())"),
    ("fn f() { Either { a: 1 }; }", "union", "Either { a: 1 }"),
    ("fn f() { std::process::id(); }", "no body, model or specification", "std::process::id()"),
    ("fn f(s: &impl Shape) -> u8 { s.sides() }", "no contract", "s.sides()"),
    ("fn f<T: PartialOrd>(a: T, b: T) -> bool { a < b }", "no contract", "a < b"),
    ("fn f<T: std::fmt::Debug>(a: T) { println!(\"{a:?}\") }", "formatting", "println!(\"{a:?}\")"),
];

const INSIDE: &[&str] = &[
    "fn f(m: &mut Mixed) { m.plain += 1 }",
    "fn f(fuse: &Fuse) -> u8 { fuse.0 }",
    "fn f<T: std::fmt::Debug>(a: T, m: &Mixed) { assert!(m.plain > 0, \"{a:?} {}\", m.ratio) }",
    "fn f<I: Iterator<Item = u8>>(_: I, item: I::Item) -> u8 { item }",
    "fn f() -> usize { Counted.count() }",
];

fn in_modules<'a>(functions: impl Iterator<Item = &'a str>) -> String {
    let modules = functions
        .enumerate()
        .map(|(index, text)| format!("mod m{index} {{ use super::*; {text} }}\n"));
    PRELUDE.to_owned() + &modules.collect::<String>()
}

#[test]
fn what_is_outside_is_named_with_its_place() {
    let program = compile(&in_modules(OUTSIDE.iter().map(|(text, ..)| *text)));
    for (index, (text, reason, blamed)) in OUTSIDE.iter().enumerate() {
        let why = lower(&program, &format!("m{index}::f")).expect_err(text);
        assert!(why.construct.contains(reason), "{text}: {}", why.construct);
        assert_eq!(why.span.unwrap().text(), *blamed);
    }
}

#[test]
fn their_near_misses_are_inside() {
    let program = compile(&in_modules(INSIDE.iter().copied()));
    for (index, text) in INSIDE.iter().enumerate() {
        assert_eq!(lower(&program, &format!("m{index}::f")).err(), None, "{text}");
    }
}

#[test]
fn a_model_does_not_bypass_an_overridden_method_of_an_iterator() {
    let program = compile(&in_modules(["fn f() -> u8 { Counted.sum() }"].into_iter()));
    assert!(lower(&program, "m0::f").unwrap_err().construct.contains("overrides `count`"));
}

#[test]
fn endless_instantiation_is_refused() {
    let program = compile(
        "fn grow<T: Copy>(a: T) { grow((a, a)) } enum Nest<T> { End(T), More(Box<Nest<(T, T)>>) } fn hold(_: &Nest<u8>) {} ",
    );
    assert!(lower(&program, "grow").unwrap_err().construct.contains("more than 500 parts"));
    lower(&program, "hold").unwrap();
}

#[test]
fn a_name_that_could_mean_two_things_is_refused() {
    let program = compile(
        "mod core { pub struct Own(pub u8); pub mod option { pub struct Option<T>(pub T); } }
         #[allow(non_camel_case_types)] struct i8(bool);
         fn own(a: core::Own) -> u8 { a.0 }
         fn option(a: core::option::Option<u8>) -> u8 { a.0 }
         fn primitive(a: i8) {}",
    );
    lower(&program, "own").unwrap();
    assert!(lower(&program, "option").unwrap_err().construct.contains("ambiguous"));
    assert!(lower(&program, "primitive").unwrap_err().construct.contains("a type named `i8`"));
}

#[test]
fn specialisation_is_refused() {
    let program = compile(
        "#![feature(min_specialization)]
         trait Code { fn code(&self) -> u8; }
         impl<T> Code for T { default fn code(&self) -> u8 { 0 } }
         impl Code for u8 { fn code(&self) -> u8 { 1 } }
         fn special() -> u8 { 0u8.code() }
         fn generic<T>(a: T) -> u8 { a.code() }",
    );
    assert!(lower(&program, "special").is_err() && lower(&program, "generic").is_err());
}
