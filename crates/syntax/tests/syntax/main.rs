//! The readers, and the printer whose text they read back.

mod files;
mod formulas;
mod hostile;
mod round_trip;
mod taclets;

use rustydl_logic::{Adt, AdtKind, Name, Named, Sequent, Source, Symbol, Ty, TyKind, Var, Variant};
use rustydl_syntax::{Error, Goal, KeyFile, Scope};

fn read(text: &str) -> Result<KeyFile, Error> {
    let source = Source::new("a.key".into(), text.into(), false);
    KeyFile::read(source, &mut |path, _| Err(format!("there is no {path}")), &[])
}

/// The sequent of a problem without modalities.
fn problem(text: &str) -> Result<Sequent, Error> {
    let file = read(text)?;
    let Some(Goal::Problem(problem)) = &file.goal else { panic!("no problem in {text}") };
    problem.sequent(&file.scope, &[])
}

/// The error is at the last `place` in the text, and its message has `reason`.
#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, place: &str, reason: &str) {
    let Err(error) = result else { panic!("accepted, but expected: {reason}") };
    assert!(error.message.contains(reason), "{error}");
    assert_eq!(error.span.text(), place, "{error}");
}

fn adt(name: &str, kind: AdtKind, variants: &[(&str, &[(&str, Ty)])]) -> Ty {
    let variant = |(name, fields): &(&str, &[(&str, Ty)])| Variant {
        name: Name::new(name),
        field_names: fields.iter().map(|field| field.0.into()).collect(),
        field_types: fields.iter().map(|field| field.1).collect(),
    };
    let variants: Vec<Variant> = variants.iter().map(variant).collect();
    let path = name.split('<').next().unwrap();
    Adt::new(name.into(), path.into(), kind, false, move |_| variants.clone()).ty()
}

/// Variables of many types, two of them called `n`, and a function `f`.
fn scope() -> Scope {
    let int = |name| Ty::int(rustydl_logic::IntTy::from_name(name, 64).unwrap());
    let point =
        adt("Point", AdtKind::Struct, &[("Point", &[("x", int("i32")), ("y", int("i32"))])]);
    let option = |name, of| adt(name, AdtKind::Enum, &[("None", &[]), ("Some", &[("0", of)])]);
    let shape = adt("Shape", AdtKind::Enum, &[("Dot", &[]), ("Circle", &[("radius", int("u8"))])]);
    let bytes = Ty::new(TyKind::Vec(int("u8")));
    let variables = [
        ("n", int("u64")),
        ("i", int("usize")),
        ("b", Ty::bool()),
        ("p", point),
        ("o", option("Option<u8>", int("u8"))),
        ("flag", option("Option<bool>", Ty::bool())),
        ("shape", shape),
        ("a", bytes),
        ("s", Ty::new(TyKind::Shared(bytes))),
        ("r", Ty::new(TyKind::Mut(point))),
        ("t", Ty::new(TyKind::Tuple(vec![int("u8"), Ty::bool()]))),
    ];
    let variables = variables.map(|(name, ty)| Named::Var(Var::new(name, 0, ty)));
    let second = Named::Var(Var::new("n", 7, int("u8")));
    let function = Named::Symbol(Symbol::new("f", vec![Ty::integer()], Ty::integer()));
    Scope::new(&Sequent::default()).with(variables.into_iter().chain([second, function]))
}
