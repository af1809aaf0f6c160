//! Names and places.

use rustydl_logic::{Rust, Term};

use crate::{compile, lower};

#[test]
fn every_written_function_has_a_name_of_its_own() {
    let program = compile(
        "#[derive(Clone)] pub struct S<T>(T);
         impl<T> S<T> { fn get(&self) {} }
         impl S<u8> { fn only() { fn inner() {} } }
         impl From<u8> for S<u8> { fn from(x: u8) -> Self { S(x) } }
         trait Shape { fn sides(&self); fn r#type(&self) {} }
         mod parse { fn helper() {} }
         fn parse() { fn helper() {} let _ = || 1; }
         const C: u8 = 1;",
    );
    let mut names: Vec<String> =
        program.entries().iter().map(|entry| entry.name.to_string()).collect();
    names.sort();
    let expected = [
        "<S<u8> as From<u8>>::from",
        "S::get",
        "S<u8>::only",
        "S<u8>::only::inner",
        "Shape::type",
        "parse",
        "parse::helper",
        "parse::helper#2",
    ];
    assert_eq!(names, expected);
    for name in expected {
        assert_eq!(lower(&program, name).unwrap().item.as_str(), name);
    }
}

#[test]
fn a_panic_points_at_the_use_of_its_macro() {
    let program = compile(
        "\u{feff}fn f(é: u8) { // not this!(one)\r\n\
         println!(\"nor this!() )\"); assert_eq!(é, 1, \"{}\", ')');\r\n\
         if !(é > 2) { unreachable!() } debug_assert!(é > 3);\r\n\
         match é { 0 => todo![], _ => std::panic!(\"no\") } }",
    );
    let mut panics = Vec::new();
    lower(&program, "f").unwrap().body().unwrap().walk(|part: Term| {
        if let (Some(Rust::Panic(kind, _)), Some(span)) = (part.as_rust(), part.span()) {
            panics.push((span.position(), kind.name(), span.text()));
        }
        true
    });
    panics.sort();
    let expected = [
        ((2, 28), "assertion", "assert_eq!(é, 1, \"{}\", ')')"),
        ((3, 15), "panic", "unreachable!()"),
        ((3, 32), "assertion", "debug_assert!(é > 3)"),
        ((4, 16), "panic", "todo![]"),
        ((4, 30), "panic", "std::panic!(\"no\")"),
    ];
    assert_eq!(panics, expected);
}

#[test]
fn a_generic_function_has_an_example_where_its_bounds_allow() {
    let program = compile(
        "trait Shape {} fn least<T: Ord, const N: usize>(a: T, b: T) -> bool { a < b } fn area<T: Shape>(_: T) {}",
    );
    let example = |name: &str| program.example(&program.entry_named(name.into()).unwrap());
    assert_eq!(example("least").unwrap().name.as_str(), "least<i32, N>");
    assert!(example("area").is_none());
}
