use super::super::text::{Section, sections};
use super::{Crate, assert_same, unnumbered};
use crate::dump::Trees;

/// What the patch gives after `old` in the root is replaced by `new`. It must be what a whole run
/// gives. The literal 7777 is forged in the last trees, to see whether its function is kept.
#[track_caller]
fn patched(krate: Crate, old: &str, new: &str) -> Option<Patched> {
    let (earlier, trees) = (krate.sources().files, krate.trees());
    let source = str::from_utf8(&earlier[0].content).unwrap();
    assert_eq!(source.matches(old).count(), 1);
    let krate = krate.with("lib.rs", &source.replace(old, new));
    let forged = Trees { thir: trees.thir.replace("\n7777,", "\n-7777,"), ..trees };
    let (patched, whole) = (krate.sources().patched(&earlier, forged)?, krate.trees());
    assert_same(
        &unnumbered(&patched.thir.replace("\n-7777,", "\n7777,")),
        &unnumbered(&whole.thir),
    );
    assert_same(&unnumbered(&patched.hir), &unnumbered(&whole.hir));
    let is_declared =
        |body: &Section| patched.hir.contains(&format!(":{} ~ {})", body.id.number, body.id.path));
    assert!(
        sections(&patched.thir).unwrap().iter().all(|it| it.id.is_anonymous() || is_declared(it))
    );
    Some(if patched.thir.contains("\n-7777,") { Patched::Keeping } else { Patched::Printing })
}

#[derive(Debug, PartialEq)]
enum Patched {
    Keeping,
    Printing,
}

#[track_caller]
fn after_edit(source: &str, old: &str, new: &str) -> Option<Patched> {
    patched(Crate::new(source), old, new)
}

const PROGRAM: &str = "use rustydl_contracts::*;
/// Edited.
#[requires(x < 10)]
pub fn edited(x: u32, _: [u8; 2]) -> u32 {
    x + 1
} pub fn beside() -> u32 { let é = 2; é }
// A comment.
#[derive(Clone, PartialEq)]
pub struct S([u8; 3]);
pub const C: u32 = 4;
macro_rules! twice { ($e:expr) => { $e + $e } }
impl S {
    #[ensures(forall(|i: u8| i <= 255))]
    pub fn other<T>(&self) -> u32 { assert!(C > 0); let add = |y| twice!(y); add(7777_u32) }
}
";

#[test]
fn edits_to_code_contracts_and_comments_keep_the_other_functions() {
    for (old, new) in [
        ("x + 1", "x + 22"),
        ("x + 1", "let f = |y| y;\r\n    let a = [x; 5];\r\n    f(a[0])"),
        ("{\n    x + 1\n}", "{ x }"),
        ("x < 10", "forall(|y: u32| y < x ==> y < 9)"),
        ("#[requires(x < 10)]\n", "#[requires(x < 10)]\n#[ensures(result > 0)]\n"),
        ("#[requires(x < 10)]\n", ""),
        ("/// Edited.", "/// Edited\n/// again."),
        ("// A comment.", "// A comment\n// of two lines."),
    ] {
        assert_eq!(after_edit(PROGRAM, old, new), Some(Patched::Keeping), "{new}");
    }
    assert_eq!(after_edit(PROGRAM, "C > 0", "C > 1"), Some(Patched::Printing));
}

#[test]
fn other_files_follow_a_macro_that_moves() {
    let krate = Crate::new("pub fn f() {}\nmacro_rules! one { () => { 1 } }\nmod a;");
    let krate = krate.with("a.rs", "pub fn g() -> u32 { one!() + 7777 }");
    assert_eq!(patched(krate, "f() {}", "f() {\n}"), Some(Patched::Keeping));
}

#[test]
fn edits_to_declarations_are_not_patched() {
    for (old, new) in [
        ("x: u32, _", "mut x: u32, _"),
        ("C: u32 = 4", "C: u32 = 5"),
        ("Clone, PartialEq", "Clone"),
        ("$e + $e", "$e+$e"),
        ("S([u8; 3])", "S( [u8; 3])"),
        ("$e + $e", "$e * $e"),
        ("/// Edited.", "#[cfg(any())]"),
        ("x + 1", "impl Copy for S {} x"),
        ("// A comment.", "pub fn added() {}"),
    ] {
        assert_eq!(after_edit(PROGRAM, old, new), None, "{new}");
    }
}

#[test]
fn bodies_that_other_code_depends_on_are_not_patched() {
    let constant = "pub const fn n() -> usize { 1 } pub fn f() -> usize { [0; n()].len() }";
    assert_eq!(after_edit(constant, "{ 1 }", "{ 2 }"), None);
    let hidden = "pub fn h() -> impl Copy { 1_u8 } pub fn f() -> usize { size_of_val(&h()) }";
    assert_eq!(after_edit(hidden, "1_u8", "1_i8"), None);
    assert_eq!(after_edit("pub async fn f() { 1; }", "1;", "2;"), None);
}

#[test]
fn items_that_a_macro_declares_in_a_body_are_not_patched() {
    let source = "pub trait T {} macro_rules! declare { ($t:ty) => { impl T for $t {} } }
        pub fn f() { declare!(u8); } pub fn g() { 7777; } pub fn h() { 1; }";
    assert_eq!(after_edit(source, "{ 1; }", "{ 2; }"), Some(Patched::Keeping));
    assert_eq!(after_edit(source, "(u8)", "(i8)"), None);
    assert_eq!(after_edit(source, "{ 1; }", "{ declare!(i8); }"), None);
}

#[test]
fn white_space_in_a_function_is_an_edit() {
    let source = "pub fn f() -> &'static str { stringify!(a+b) }\npub fn g() { 7777; }";
    assert_eq!(after_edit(source, "a+b", "a + b"), Some(Patched::Keeping));
    assert_eq!(after_edit(source, "7777;", "7777 ;"), Some(Patched::Printing));
}

#[test]
fn nothing_is_kept_after_a_move_where_places_can_be_observed() {
    for observer in [
        "macro_rules! here { () => { line!() } } pub fn h() -> u32 { here!() }",
        "use std::r#column as vec; pub fn h() -> u32 { vec!() }",
        "const L: usize = line!() as usize; pub fn h() { [0; L]; }",
        "const L: u32 = std::panic::Location::caller().column(); pub fn h() { if let L = 4 {} }",
        "use std::panic::Location as At; const A: &At = At::caller();",
    ] {
        let source = format!("pub fn f() {{ 1; }}\n{observer}\npub fn g() {{ 7777; }}");
        assert_eq!(after_edit(&source, "1;", "2;"), Some(Patched::Keeping), "{observer}");
        assert_eq!(after_edit(&source, "1;", "1;\n"), None, "{observer}");
    }
    let blind = "pub fn f() { 1; }\n// A line.\n#[inline] #[track_caller] pub fn g() { 7777; }";
    assert_eq!(after_edit(blind, "1;", "1;\n"), Some(Patched::Keeping));
}

#[test]
fn places_are_followed_into_other_files() {
    let source = "#[macro_use] #[path = \"a.txt\"] mod a; pub fn f() { 1; }\npub fn g() -> u32 { here!() + 7777 }";
    let with = |definition: &str| {
        Crate::new(source)
            .with("a.txt", &format!("macro_rules! here {{ () => {{ {definition} }} }}"))
    };
    assert_eq!(patched(with("line!()"), "1;", "1;\n"), None);
    assert_eq!(patched(with("include_str!(\"lib.rs\").len() as u32"), "1;", "2;"), None);

    let krate = Crate::new("pub fn f() -> u32 { include!(\"a.rs\") }").with("a.rs", "line!()");
    let (earlier, trees) = (krate.sources().files, krate.trees());
    let krate = krate.with("a.rs", "\nline!()");
    assert_eq!(krate.sources().patched(&earlier, trees), None);
}

#[test]
fn an_edited_function_sees_the_real_name_of_its_file() {
    let source = "pub fn f() {\n1;\n} pub fn g() { 7777; }";
    assert_eq!(
        after_edit(source, "1;", "format!(concat!(file!(), \"{}\"), column!());"),
        Some(Patched::Keeping)
    );
}

#[test]
fn included_data_is_never_stale() {
    let quine = "pub fn f() { 1; } pub fn g() -> &'static str { include_str!(\"lib.rs\") }";
    assert_eq!(after_edit(quine, "1;", "2;"), None);
    let passed_on = "macro_rules! m { ($m:ident $($t:tt)*) => { $m!(\"lib.rs\") } }
        pub fn f() { 1; } pub fn g() -> &'static str { m!(include_str!(\"data\")) }";
    assert_eq!(after_edit(passed_on, "1;", "2;"), None);
    assert_eq!(Crate::new(passed_on).sources().in_parts(10), None);
    let krate = Crate::new("#![doc = include_str!(\"data\")]").with("data", "old");
    let (earlier, trees) = (krate.sources().files, krate.trees());
    assert!(krate.sources().patched(&earlier, trees.clone()).is_some());
    assert!(krate.with("data", "new").sources().patched(&earlier, trees).is_none());
}

#[test]
fn a_constant_of_a_signature_that_gets_another_id_is_not_patched() {
    let source = "macro_rules! array { () => { [u8; 3] } } pub fn f(_: array!()) { 1; }";
    assert_eq!(after_edit(source, "1;", "[0; 4];"), None);
}

#[test]
fn sources_that_change_while_they_are_printed_are_noticed() {
    let krate = Crate::new("pub fn f() {}");
    let sources = krate.sources();
    assert!(sources.are_current());
    std::fs::write(krate.folder.path().join("lib.rs"), "pub fn g() {}").unwrap();
    assert!(!sources.are_current());
}

#[test]
fn a_function_whose_type_has_changed_is_not_kept() {
    let krate = Crate::new("pub fn f(_: u8) {}");
    let (earlier, trees) = (krate.sources().files, krate.trees());
    let other = Trees { thir: trees.thir.replace("u8", "i8"), ..trees.clone() };
    assert_eq!(krate.sources().patched(&earlier, other), None);
    assert_eq!(krate.sources().patched(&earlier, trees.clone()), Some(trees));
}

#[test]
fn a_file_with_two_names_is_not_a_stub_under_one_of_them() {
    let krate = Crate::new("mod a; #[path = \"./a.rs\"] mod b; #[path = \"x/../a.rs\"] mod c;");
    std::fs::create_dir(krate.folder.path().join("x")).unwrap();
    let krate = krate.with("a.rs", "pub fn f() -> u8 { 1 + 2 + 3 }");
    assert!(krate.trees().is_renumbered);
    assert_eq!(krate.sources().in_parts(15), None);
}

#[test]
fn parts_make_up_the_whole() {
    let hiding =
        "macro_rules! declare { () => { impl Copy for S {} } } pub fn last() { declare!(); }";
    for source in [PROGRAM.to_owned(), format!("{PROGRAM}{hiding}")] {
        let krate = Crate::new(&source);
        assert_eq!(krate.sources().in_parts(30), Some(krate.trees()));
        assert_eq!(krate.sources().in_parts(300), None);
    }
}
