//! A package is printed from copies, and after an edit only in part. Its verdicts must not show it.

use std::fs;
use std::path::PathBuf;

use crate::sandbox::{Run, Sandbox, repository};

fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2021'\n{rest}")
}

fn verdicts(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.run(&format!("verify --all --format json {arguments}")).verdicts()
}

#[test]
fn a_binary_follows_the_edits_of_its_library() {
    let sandbox = Sandbox::new();
    let contracts = repository().join("crates/contracts");
    let dependencies =
        format!("[dependencies]\nrustydl-contracts.path = '{}'", contracts.display());
    sandbox.write("Cargo.toml", manifest("shapes", &dependencies));
    sandbox.write(
        "src/lib.rs",
        "use rustydl_contracts::*;
        pub fn first() -> u8 { let one = || 1; one() }
        pub mod side { pub trait Side { fn side(&self) -> u8; } }
        #[ensures(result == 3)]
        pub fn side() -> u8 { 3 }
        #[derive(Clone, Copy)] pub enum Shape { Dot = 1 + 1, Square }
        impl side::Side for Shape { fn side(&self) -> u8 { 4 } }
        pub fn adder() -> impl Fn(u8) -> u8 { |x| x / 2 }",
    );
    sandbox.write(
        "src/main.rs",
        "use shapes::{Shape, side, side::Side};
        fn main() {
            assert!(shapes::first() == 1 && side() == 3 && Shape::Dot.side() == 4);
            assert!(Shape::Square as u8 == 3 && shapes::adder()(8) == 4);
        }",
    );
    assert_eq!(verdicts(&sandbox, "--bin shapes"), "main: proved");
    sandbox.edit("src/lib.rs", "one() }", "let two = || one() + 1;\ntwo() }");
    assert_eq!(verdicts(&sandbox, "--bin shapes"), "main: refuted");
    sandbox.edit("src/lib.rs", "one() + 1", "one()");
    assert_eq!(verdicts(&sandbox, "--bin shapes"), "main: proved");

    sandbox.edit("src/lib.rs", "result == 3", "result == 2");
    let side = sandbox.run("verify --lib --format json").result("side");
    assert_eq!((side["status"].as_str(), side["line"].as_u64()), (Some("refuted"), Some(6)));
    sandbox.edit("src/lib.rs", "{ 4 }", "{ true }");
    sandbox.run("verify --lib --format json").assert_refused("error[E0308]");
}

const MACROS: &str = r#"use proc_macro::*;
    /// Declares the last word of a function's body as the type `Answer`.
    #[proc_macro_attribute]
    pub fn answer(_: TokenStream, item: TokenStream) -> TokenStream {
        let Some(TokenTree::Group(body)) = item.into_iter().last() else { panic!() };
        let word = body.stream().into_iter().last().map_or("u64".into(), |it| it.to_string());
        format!("pub type Answer = {word};").parse().unwrap()
    }
    #[proc_macro]
    pub fn unseen(_: TokenStream) -> TokenStream {
        let folder = std::env::var("CARGO_MANIFEST_DIR").unwrap();
        std::fs::read_to_string(folder + "/unseen").unwrap().parse().unwrap()
    }"#;

#[test]
fn the_macros_of_other_crates_see_the_real_source_and_run_again() {
    let sandbox = Sandbox::new();
    sandbox.write("macros/Cargo.toml", manifest("macros", "[lib]\nproc-macro = true"));
    sandbox.write("macros/src/lib.rs", MACROS);
    sandbox.write("Cargo.toml", manifest("user", "[dependencies]\nmacros.path = 'macros'"));
    sandbox.write("unseen", "true");
    sandbox.write(
        "src/lib.rs",
        "#[macros::answer] fn any() { u8 }
        pub struct Held(Answer);
        pub fn small(held: Held) { assert!((held.0 as u64) < 256) }
        pub fn read() { assert!(macros::unseen!()) }
        pub fn edited() -> u8 { 1 }",
    );
    assert_eq!(verdicts(&sandbox, ""), "small: proved, read: proved, edited: proved");
    sandbox.write("unseen", "false");
    sandbox.edit("src/lib.rs", "{ 1 }", "{ 2 }");
    assert_eq!(verdicts(&sandbox, ""), "small: proved, read: refuted, edited: proved");
    sandbox.edit("src/lib.rs", "{ u8 }", "{ u16 }");
    assert_eq!(verdicts(&sandbox, ""), "small: refuted, read: refuted, edited: proved");
}

/// Reads a file of which the compiler knows nothing, and counts its own calls.
const WATCHFUL_MACROS: &str = r#"use proc_macro::*;
    use std::sync::atomic::{AtomicU8, Ordering};
    static CALLS: AtomicU8 = AtomicU8::new(0);
    fn read(name: &str, default: &str) -> String {
        std::fs::read_to_string(name).unwrap_or(default.into())
    }
    #[proc_macro]
    pub fn limit(_: TokenStream) -> TokenStream {
        CALLS.fetch_add(1, Ordering::Relaxed);
        read("limit", "1").parse().unwrap()
    }
    #[proc_macro]
    pub fn types(_: TokenStream) -> TokenStream {
        let counted = if CALLS.load(Ordering::Relaxed) == 0 { "u8" } else { "u16" };
        let levels = read("levels", "A, B");
        format!("pub enum E {{ {levels} }} pub struct S({counted});").parse().unwrap()
    }"#;

#[test]
fn no_copy_is_used_where_another_crates_procedural_macro_can_run() {
    let sandbox = Sandbox::new();
    sandbox.write("macros/Cargo.toml", manifest("macros", "[lib]\nproc-macro = true"));
    sandbox.write("macros/src/lib.rs", WATCHFUL_MACROS);
    sandbox
        .write("front/Cargo.toml", manifest("front", "[dependencies]\nmacros.path = '../macros'"));
    sandbox.write("front/src/lib.rs", "pub use macros::*;");
    sandbox.write("Cargo.toml", manifest("user", "[dependencies]\nfront.path = 'front'"));
    sandbox.write("limit", "2");
    sandbox.write("levels", "A, B, C");
    sandbox.write(
        "src/lib.rs",
        "pub fn body() { assert!(front::limit!() == 1); let _x = 1; }
        front::types!();
        pub fn item(e: E) { assert!((e as u8) < 2) }
        pub fn state(s: S) { assert!((s.0 as u64) < 256) }",
    );
    assert_eq!(verdicts(&sandbox, ""), "body: refuted, item: refuted, state: refuted");
    sandbox.edit("src/lib.rs", "_x = 1", "_x = 2");
    assert_eq!(verdicts(&sandbox, ""), "body: refuted, item: refuted, state: refuted");
}

fn with_dependency(dependency: &str, library: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("dep/Cargo.toml", manifest("dep", ""));
    sandbox.write("dep/src/lib.rs", dependency);
    sandbox.write("Cargo.toml", manifest("user", "[dependencies]\ndep.path = 'dep'"));
    sandbox.write("src/lib.rs", library);
    sandbox
}

#[test]
fn a_dependencys_macro_quotes_the_real_source() {
    let sandbox = with_dependency(
        "#[macro_export] macro_rules! data { ($f:literal) => { include_bytes!($f) } }",
        "mod o; pub fn f() { assert!(dep::data!(\"o.rs\")[12] == b'l'); let _x = 1; }",
    );
    sandbox.write("src/o.rs", "pub fn o() {1234567;}");
    assert_eq!(verdicts(&sandbox, "--function f"), "f: refuted");
    sandbox.edit("src/lib.rs", "_x = 1", "_x = 2");
    assert_eq!(verdicts(&sandbox, "--function f"), "f: refuted");
}

#[test]
fn a_constant_that_learns_its_place_from_a_dependency_follows_a_move() {
    let sandbox = with_dependency(
        "#[track_caller] pub const fn here() -> u32 { std::panic::Location::caller().line() }",
        "const L: u32 = dep::here();\npub fn f() -> u32 { 1 / match 2 { L => 0, _ => 1 } }",
    );
    assert_eq!(verdicts(&sandbox, ""), "f: proved");
    sandbox.edit("src/lib.rs", "const L", "\nconst L");
    assert_eq!(verdicts(&sandbox, ""), "f: refuted");
}

#[test]
fn the_variable_that_marks_a_copy_cannot_be_read() {
    let sandbox = with_dependency("", "pub fn f() { option_env!(\"RUSTYDL_BLANK_CLAUSES\"); }");
    sandbox.run("verify").assert_refused("it reads `RUSTYDL_BLANK_CLAUSES`");
}

#[test]
fn a_source_that_changes_and_keeps_its_time_is_compiled_again() {
    let sandbox = with_dependency(
        "pub const A: u8 = 1;",
        "pub fn f() { assert!(matches!(1, dep::A) && env!(\"B\").len() == 1 && 1 < 2) }",
    );
    sandbox.write("build.rs", "fn main() { println!(\"cargo::rustc-env=B=b\") }");
    let edit_unseen = |name: &str, old: &str, new: &str| {
        let time = fs::metadata(sandbox.path(name)).unwrap().modified().unwrap();
        sandbox.edit(name, old, new);
        fs::File::options()
            .write(true)
            .open(sandbox.path(name))
            .unwrap()
            .set_modified(time)
            .unwrap();
    };
    for (name, right, wrong) in [
        ("src/lib.rs", "1 < 2", "1 > 2"),
        ("dep/src/lib.rs", "= 1", "= 2"),
        ("build.rs", "B=b", "B=bb"),
    ] {
        assert_eq!(verdicts(&sandbox, ""), "f: proved", "{name}");
        edit_unseen(name, right, wrong);
        assert_eq!(verdicts(&sandbox, ""), "f: refuted", "{name}");
        edit_unseen(name, wrong, right);
    }
}

#[test]
fn trees_that_are_cut_short_or_rest_on_another_environment_are_printed_again() {
    let sandbox = Sandbox::new();
    sandbox.write("Cargo.toml", manifest("plain", ""));
    sandbox.write("src/lib.rs", "pub fn f() { assert!(env!(\"WORD\").len() == 1) }");
    let with = |word: &str| {
        let mut command = sandbox.command();
        Run::of(command.env("WORD", word).args(["verify", "--format=json"])).verdicts()
    };
    assert_eq!(with("a"), "f: proved");
    let is_trees = |file: &PathBuf| file.extension().is_some_and(|it| it == "trees");
    let saved = sandbox.files_under("target").into_iter().find(is_trees).unwrap();
    let whole = fs::read(&saved).unwrap();
    fs::write(&saved, &whole[..whole.len() / 2]).unwrap();
    assert_eq!(with("a"), "f: proved");
    assert_eq!(with("ab"), "f: refuted");
}

#[test]
fn a_raw_lifetime_hides_no_name_in_an_older_edition() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "Cargo.toml",
        "[package]\nname = 'old'\nversion = '0.1.0'\nedition = '2018'\n[workspace]",
    );
    let source = "macro_rules! m { ($l:lifetime # $i:ident) => { $i!() } }
        pub fn f() { let n: u32 = m!('r#line); assert!(n == 2); }";
    sandbox.write("src/lib.rs", source);
    assert_eq!(verdicts(&sandbox, ""), "f: proved");
    sandbox.write("src/lib.rs", format!("// One more line.\n{source}"));
    assert_eq!(verdicts(&sandbox, ""), "f: refuted");
}

#[test]
fn an_attribute_deletes_no_item_of_the_users() {
    let sandbox = Sandbox::with("#[variant(__rustydl_mention)] pub fn f() {}");
    sandbox.verify("--all").assert_refused("__rustydl_mention");
}

#[test]
fn two_checkouts_that_share_a_target_directory_get_their_own_verdicts() {
    let sandbox = Sandbox::new();
    for (folder, value) in [("a", 1), ("b", 2)] {
        sandbox.write(&format!("{folder}/Cargo.toml"), manifest("twin", ""));
        let source = format!("pub fn f() {{ let n = {value}u8; assert!(n == 1); }}");
        sandbox.write(&format!("{folder}/src/lib.rs"), source);
    }
    let status = |folder| {
        let mut command = sandbox.command();
        command.current_dir(sandbox.path(folder)).env("CARGO_TARGET_DIR", sandbox.path("target"));
        Run::of(command.args(["verify", "--all", "--format", "json"])).result("f")["status"].clone()
    };
    assert_eq!(["a", "b"].map(status), ["proved", "refuted"]);
}
