use std::path::{Path, PathBuf};
use std::{env, fs};

use super::super::text::{ids, sections};
use super::super::{Blanking, Sources, joined};
use super::{Crate, assert_same, invocation, unnumbered};
use crate::Invocation;
use crate::dump::{Printing, Trees};

/// The trees that the driver gives, which must be those of the source.
#[track_caller]
fn checked(invocation: &Invocation, root: &str) -> Trees {
    let trees = Trees::print(invocation, || Sources::from_root(invocation, root)).unwrap();
    let real = Trees::print_without_copy(invocation).unwrap();
    assert_same(&unnumbered(&trees.hir), &unnumbered(&real.hir));
    assert_same(&unnumbered(&trees.thir), &unnumbered(&real.thir));
    trees
}

/// The first kind of copy that is accepted.
#[track_caller]
fn accepted(krate: &Crate) -> Option<Blanking> {
    let bodies = Printing::bodies(krate.invocation.command()).unwrap().into_bodies().unwrap();
    let fits = |&blanking: &Blanking| {
        krate.sources().items(blanking).is_some_and(|it| joined(&it, &bodies).is_some())
    };
    let found = [Blanking::All, Blanking::Cautious].into_iter().find(fits);
    assert_eq!(checked(&krate.invocation, "lib.rs").is_renumbered, found.is_some());
    found
}

/// The copy is accepted. It lacks each `gone` of the source, and has each `kept`.
#[track_caller]
fn assert_blanks(source: &str) {
    let krate = Crate::new(source);
    let copy = krate.sources().without_bodies().remove(0).unwrap();
    assert!(!copy.contains("gone") && source.contains("gone"), "{copy}");
    assert_eq!(copy.matches("kept").count(), source.matches("kept").count(), "{copy}");
    assert_eq!(accepted(&krate), Some(Blanking::All));
}

#[test]
fn functions_of_all_kinds_lose_their_bodies() {
    assert_blanks(
        "use rustydl_contracts::*;
        pub struct W<const N: usize>;
        #[requires(\"gone\".len() > 0)] #[inline] #[ensures(result > 0)] #[pure]
        pub fn contract(x: u8) -> u8 { let gone = |y: u8| y; gone(x) }
        pub const fn constant() -> W<{ let kept = 1; kept }> { let gone = W; gone }
        pub fn hidden<F: Fn() -> u8>(f: F) -> impl Fn() -> u8 where W<{ 2 }>: Sized { \"gone\"; f }
        pub async fn later() { \"gone\"; }
        pub(crate) unsafe extern \"C\" fn foreign() -> ! { panic!(\"gone\") }
        pub trait T { #[requires(\"kept\".len() > 0)] fn declared(&self); fn provided() { \"gone\"; } }
        impl<const N: usize> T for W<N> { fn declared(&self) { \"gone\"; } }
        pub mod inner { pub const A: &str = \"gone\"; pub static B: bool = { \"gone\"; 1 < 2 }; }
        unsafe extern \"C\" { pub fn kept(); }
        pub enum E { A = { let kept = 1; kept } }",
    );
}

#[test]
fn text_that_looks_like_code_is_not_code() {
    assert_blanks(
        "\u{feff}/* fn kept() { /* } */ */ pub fn ä() { r#\"gone\"}\"#; '}'; b'{'; \"é\\\"}\"; } pub fn b<'a>() {\r
            // gone }\r
            \"DefId(0:3 ~ c[0000]::gone)\"; \"é\"; } pub struct S; /** fn kept() {} */ pub fn r#fn() {}\r\n",
    );
    assert_blanks("#!/bin/fn kept() {\npub fn f() { \"gone\"; } pub struct S;");
}

#[test]
fn a_string_that_spells_an_id_stays() {
    let root = sections(&Crate::new("").trees().hir).unwrap()[0].id.path.to_owned();
    let spelled = format!("\"DefId(0:77 ~ {root}::f)\"");
    let trees = Crate::new(&format!("pub fn f() -> &'static str {{ {spelled} }}")).trees();
    assert!(trees.is_renumbered && trees.thir.contains(&spelled));
}

#[test]
fn items_in_bodies_stay() {
    assert_blanks(
        "pub struct S; pub trait T {}
        pub fn outer() { \"gone\"; impl T for S {} if true { \"gone\"; } #[derive(Clone)] struct kept;
            fn inner() { \"gone\"; } use std::fmt; \"gone\"; }
        const _: () = { \"gone\"; impl T for u8 {} };
        pub fn under_cfg() { #[cfg(any())] { impl T for u16 {} } \"kept\"; }
        pub fn in_block(x: u8) { if x == 0 { impl T for u32 {} } \"kept\"; }
        pub fn with_macros() { assert!(\"kept\" != \"\"); #[derive(Clone)] struct Local; }
        pub fn absent() { #![cfg(any())] \"kept\"; }",
    );
}

#[test]
fn an_item_in_a_closure_or_an_anonymous_constant_refuses_the_copy() {
    for body in ["|| { struct Local; }", "const { struct Local; }", "async { struct Local; }"] {
        assert_eq!(accepted(&Crate::new(&format!("pub fn f() {{ let _ = {body}; }}"))), None);
    }
}

#[test]
fn what_a_macro_reads_stays() {
    assert_blanks(
        "macro_rules! alias { (fn kept() { $t:ty }) => { pub type A = $t; } }
        alias! { fn kept() { u8 } }
        macro_rules! unit { ($($t:tt)*) => { () } }
        pub fn f() -> unit! { kept } { \"kept\"; }
        macro_rules! two { ($body:block) => { pub fn g() $body pub struct S { kept: u8 } } }
        two!({ \"kept\"; });
        macro_rules! make { ($($(#[$a:meta])* $v:vis $name:ident: $t:ty),*) => {
            $( $(#[$a])* $v fn $name(x: $t) -> $t { \"kept\"; x } )* } }
        make!(#[inline] pub h: u8, i: u16); pub fn j() { \"gone\"; }",
    );
}

#[test]
fn a_body_under_an_unknown_attribute_stays() {
    assert_blanks(
        "use rustydl_contracts::pure as foreign;
        #[foreign] pub fn f() { \"kept\"; }
        #[cfg_attr(all(), inline, foreign)] pub fn g() { \"kept\"; }
        #[cfg_attr(all(), inline)] #[rustfmt::skip] pub fn h() { \"gone\"; }",
    );
}

const DECLARES: &str =
    "pub struct S; pub trait T {} macro_rules! declare { () => { impl T for S {} } }";

#[test]
fn an_impl_that_a_macro_hides_in_a_body_is_noticed() {
    let hiding = format!("{DECLARES} pub fn f() {{ declare!(); }}");
    assert_eq!(accepted(&Crate::new(&hiding)), Some(Blanking::Cautious));
    let disguised = hiding.replace("declare", "assert");
    assert_eq!(accepted(&Crate::new(&disguised)), None);
}

#[test]
fn a_macro_cannot_turn_what_is_blanked_into_something_else() {
    for source in [
        "macro_rules! with { ($($before:tt)*) => {
            pub fn g() { $($before)* struct S(u8); fn inner(_: S) {} } } }
        with!(struct S(u64); #[cfg(any())]);",
        "macro_rules! alias { () => { pub type A = u8; }; ($t:ty) => { pub type A = $t; } }
        macro_rules! with { ($($t:tt)*) => { fn $($t)* { u64 } } } with!(f() {} alias!);",
    ] {
        assert_eq!(accepted(&Crate::new(source)), Some(Blanking::All));
    }
}

#[test]
fn no_copy_is_made_if_a_macro_can_export_another() {
    let source = "macro_rules! export { () => { #[macro_export] macro_rules! m { () => {} } } }
        pub fn f() { export!(); } m!();";
    assert!(!checked(&Crate::new(source).invocation, "lib.rs").is_renumbered);
}

#[test]
fn no_copy_is_made_with_unknown_features_or_crates() {
    let is_copied = |source: &str, arguments: &[&str]| {
        let krate = Crate::new(source);
        let invocation = Invocation::of(krate.invocation.command().args(arguments));
        Sources::read(&invocation, &["lib.rs".into()]).is_some()
    };
    assert!(is_copied("#![feature(never_type, test)]", &["-L", "native=x"]));
    assert!(!is_copied("#![cfg_attr(all(), r#feature(never_type, decl_macro))]", &[]));
    assert!(!is_copied("include!(include_str!(\"a.rs\"));", &[]));
    for argument in [
        "-Lx",
        "-Lcrate=x",
        "--extern=x",
        "--extern=x=libx.so",
        "--extern=x=libx.rmeta",
        "-Zx",
        "@x",
    ] {
        assert!(!is_copied("", &[argument]), "{argument}");
    }
}

#[test]
fn namesakes_are_told_apart_or_given_up() {
    let krate = Crate::new(
        "pub fn a() { || (); } pub mod f { use std::fmt; } pub fn f() { use std::mem; f() } macro_rules! f { () => {} }",
    );
    assert_eq!(accepted(&krate), Some(Blanking::All));
    let Trees { thir, hir, .. } = krate.trees();
    let function = sections(&hir).unwrap().into_iter().rfind(|it| it.kind() == "Fn").unwrap().id;
    let mentions: Vec<_> =
        ids(&thir, "c[").into_iter().filter(|it| it.0.path == function.path).collect();
    assert!(mentions.len() > 1 && mentions.iter().all(|it| it.0 == function));
    assert_eq!(accepted(&Crate::new("pub mod f { pub fn g() {} } pub fn f() { fn g() {} }")), None);
}

#[test]
fn a_constant_of_a_signature_is_not_taken_for_one_of_the_body() {
    for parameter in ["W<LEN>", "array!()", "[u8; 3]"] {
        let krate = Crate::new(&format!(
            "pub struct W<const N: usize>; const LEN: usize = 3; macro_rules! array {{ () => {{ [u8; 3] }} }}
            pub fn f(_: {parameter}) {{ [0u8; 4444]; }}"
        ));
        // The place of a constant from a macro does not tell which one it is.
        assert_eq!(accepted(&krate), (parameter != "array!()").then_some(Blanking::All));
        let Trees { thir, hir, .. } = krate.trees();
        let constant = ids(&hir, "c[").into_iter().find(|it| it.0.is_constant()).unwrap().0;
        let body = sections(&thir).unwrap().into_iter().find(|it| it.id == constant).unwrap();
        assert!(!body.text.contains("4444"), "{parameter}");
    }
}

#[test]
fn a_body_that_is_not_where_its_item_is_refuses_the_copy() {
    let [first, second] = ["pub fn f() {}", "\n\npub fn f() {}"].map(Crate::new);
    let bodies = Printing::bodies(first.invocation.command()).unwrap().into_bodies().unwrap();
    assert!(joined(&first.sources().items(Blanking::All).unwrap(), &bodies).is_some());
    assert!(joined(&second.sources().items(Blanking::All).unwrap(), &bodies).is_none());
    let other = Crate::new("pub fn g() {}");
    assert!(joined(&other.sources().items(Blanking::All).unwrap(), &bodies).is_none());
}

#[test]
fn wide_types_get_their_fields_and_their_impls() {
    let fields = |ty: &str| (0..17).map(|at| format!("f{at}: {ty}, ")).collect::<String>();
    let (derive, gone) = ("#[derive(PartialEq, Eq, PartialOrd, std::cmp::Ord)]", fields("gone"));
    let source = format!(
        "{derive} pub struct A<T> {{ {gone} last: [Option<T>; 2] }}
        #[derive(Default)] {derive} pub enum B {{ #[default] C, D {{ {gone} }}, E({}) }}
        {derive} pub struct Bounded<T: Iterator> {{ {} kept: r#T::Item }}
        impl B {{ fn f() {{ struct Local(u8); }} }}",
        "gone, ".repeat(17),
        fields("u8"),
    );
    assert_blanks(&source.replace("gone", "Option<[u8; \"gone\".len()]>"));
}

#[test]
fn wide_types_in_macros_and_bodies_are_right_too() {
    let fields: String = (0..17).map(|at| format!("f{at}: u8, ")).collect();
    let wide = "#[derive(PartialEq, PartialOrd)] pub struct";
    assert_blanks(&format!(
        "macro_rules! wide {{ ($name:ident: $($field:ident)*) => {{ {wide} $name {{ $($field: [u8; \"kept\".len()]),* }} }} }}
        wide!(A: a b); wide!(B: c); pub fn f() {{ {wide} C {{ gone: u8, {fields} }} }}
        macro_rules! generic {{ ($($t:ty),*) => {{ {wide} D<T: Iterator>($($t),*); }} }} generic!(T::Item);"
    ));
    // The two copies number the impl around it differently.
    let moved =
        format!("{wide} A {{ {fields} }} impl A {{ fn f() {{ {wide} B {{ {fields} }} }} }}");
    checked(&Crate::new(&moved).invocation, "lib.rs");
}

#[test]
fn the_brackets_of_a_where_clause_are_not_fields() {
    let list = "u8, ".repeat(17);
    for rest in [format!("({list}): Sized;"), format!("ty! {{ {list} }}: Sized {{}}")] {
        let source = format!(
            "macro_rules! ty {{ ($($t:tt)*) => {{ ($($t)*) }} }} #[derive(PartialEq, PartialOrd)] pub struct S where {rest}"
        );
        assert_eq!(accepted(&Crate::new(&source)), Some(Blanking::All));
    }
}

#[test]
fn modules_are_copied_too() {
    let krate = Crate::new("mod a; include!(\"b.rs\"); #[path = \"c.txt\"] mod c;");
    let krate = krate
        .with("a.rs", "pub fn f() { \"gone\"; }")
        .with("b.rs", "pub fn g() { \"gone\"; }")
        .with("c.txt", "fn h() {}");
    assert_eq!(
        krate.sources().without_bodies().iter().flatten().filter(|it| !it.contains("gone")).count(),
        3
    );
    assert_eq!(accepted(&krate), Some(Blanking::All));
    let root = krate.folder.path().join("lib.rs").display().to_string();
    assert!(checked(&invocation(Path::new("."), &root), &root).is_renumbered);
}

#[test]
fn a_file_whose_tokens_depend_on_the_edition_stays_whole() {
    let krate = Crate::new("pub fn f() { cr\"text\"; }");
    assert!(!checked(&krate.invocation, "lib.rs").is_renumbered);
}

#[test]
fn no_copy_is_made_where_paths_are_remapped() {
    let krate = Crate::new("pub fn f() {}");
    let remapped =
        Invocation::of(krate.invocation.command().arg("--remap-path-prefix=/=/elsewhere"));
    assert!(!checked(&remapped, "lib.rs").is_renumbered);
}

#[cfg(unix)]
#[test]
fn a_copy_is_never_written_outside_its_folder() {
    let krate = Crate::new("pub fn f() { 1; }");
    let real = krate.folder.path().join("lib.rs");
    let root =
        format!("{}{}", "/..".repeat(env::temp_dir().components().count() + 1), real.display());
    assert!(!checked(&invocation(Path::new("."), &root), &root).is_renumbered);
    assert_eq!(fs::read_to_string(real).unwrap(), "pub fn f() { 1; }");
}

#[test]
fn errors_are_those_of_the_source() {
    for source in [
        "pub fn f() { let x: u8 = true; }",
        "use rustydl_contracts::*; #[requires(@)] pub fn f() {}",
    ] {
        let Crate { invocation, folder: _folder } = Crate::new(source);
        let error = Trees::print(&invocation, || Sources::from_root(&invocation, "lib.rs"))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("error") && error.contains(source) && !error.contains("stats"),
            "{error}"
        );
    }
}

/// `CASES` names another folder than that of the algorithms, or the root of one crate.
#[test]
fn copies_of_the_cases_are_accepted_and_right() {
    let algorithms = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/algorithms");
    let chosen = env::var_os("CASES").map_or(algorithms, PathBuf::from);
    let mut roots: Vec<PathBuf> = match fs::read_dir(&chosen) {
        Ok(entries) => entries.map(|entry| entry.unwrap().path()).collect(),
        Err(_) => vec![chosen],
    };
    roots.retain(|root| root.extension().is_some_and(|extension| extension == "rs"));
    assert!(!roots.is_empty());
    for root in roots {
        let name = root.file_name().unwrap().to_str().unwrap();
        assert!(
            checked(&invocation(root.parent().unwrap(), name), name).is_renumbered,
            "{name} is refused"
        );
    }
}
