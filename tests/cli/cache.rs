//! The cache repeats no work, and hides no change.

use crate::sandbox::{Run, Sandbox};

const PROGRAM: &str = "
const LIMIT: u8 = 10;
pub struct Pair { pub left: u8, pub right: u8 }
#[logic] fn is_small(n: u8) -> bool { n < 100 }
#[ensures(result < LIMIT)]
pub fn callee(n: u8) -> u8 { n % 10 }
fn inlined(n: u8) -> u8 { n / 2 }
#[ensures(is_small(result))]
pub fn caller(n: u8) -> u8 { callee(n) + inlined(n) / 2 }
#[ensures(result <= 510)]
pub fn sum(pair: Pair) -> u32 { pair.left as u32 + pair.right as u32 }
#[ensures(result > n)]
pub fn wrong(n: u8) -> u8 { n + 1 }
";

/// What is proved again after the edit, and what is then not proved.
fn after(old: &str, new: &str) -> (String, String) {
    let sandbox = Sandbox::with(PROGRAM);
    let arguments = "-f callee -f caller -f sum -f wrong";
    assert_eq!(sandbox.verify(arguments).names_with("cached", true), "");
    sandbox.edit("a.rs", old, new);
    let run = sandbox.verify(arguments);
    assert_eq!(run.verdicts(), sandbox.verify(&format!("{arguments} --no-cache")).verdicts());
    (run.names_with("cached", false), run.names_with("terminates", false))
}

#[test]
fn only_what_depends_on_a_change_is_proved_again() {
    for (old, new, again, unproved) in [
        ("const LIMIT", "// A comment.\n\nconst LIMIT", "", "wrong"),
        ("n % 10", "n % 9", "callee", "wrong"),
        ("n % 10", "n % 11", "callee", "callee caller wrong"),
        ("u8 = 10", "u8 = 9", "callee caller", "callee caller wrong"),
        ("{ n / 2 }", "{ n }", "caller", "caller wrong"),
        ("n < 100", "n < 50", "caller", "caller wrong"),
        ("pub right: u8", "pub right: u16", "sum", "sum wrong"),
        ("#[ensures(result > n)]", "#[requires(n < 9)] #[ensures(result > n)]", "wrong", ""),
    ] {
        assert_eq!(after(old, new), (again.into(), unproved.into()), "{old} -> {new}");
    }
}

#[test]
fn a_cached_failure_moves_with_its_source() {
    let sandbox = Sandbox::with(PROGRAM);
    sandbox.verify("");
    sandbox.edit("a.rs", "pub fn wrong", "\n\n   pub fn wrong");
    let (cached, fresh) =
        (sandbox.verify("").result("wrong"), sandbox.verify("--no-cache").result("wrong"));
    assert!(cached["cached"] == true && fresh["cached"] == false);
    assert_eq!(cached["failures"], fresh["failures"]);
    sandbox.edit("a.rs", "n + 1", "n+1");
    assert_eq!(sandbox.verify("").result("wrong")["failures"][0]["message"], "`n+1` can overflow");
}

#[test]
fn options_are_part_of_the_key() {
    let sandbox = Sandbox::with(PROGRAM);
    assert_eq!(sandbox.verify("-f wrong --ignore-overflow").verdicts(), "wrong: proved");
    assert_eq!(sandbox.verify("-f wrong").verdicts(), "wrong: refuted");
    let again = sandbox.verify("-f wrong --ignore-overflow").result("wrong");
    assert!(again["cached"] == true && again["assumes"][0].is_string(), "{again}");
}

#[test]
fn no_cache_keeps_nothing() {
    let sandbox = Sandbox::with(PROGRAM);
    sandbox.verify("--no-cache");
    assert_eq!(sandbox.verify("").names_with("cached", true), "");
}

#[test]
fn concurrent_runs_and_damaged_entries_change_no_verdict() {
    let sandbox = Sandbox::with(PROGRAM);
    let verify = || {
        let mut command = sandbox.command();
        command.env("RUSTYDL_CACHE_DIR", sandbox.path("cache"));
        Run::of(command.args(["verify", "a.rs", "--format", "json"]))
    };
    let expected = sandbox.verify("--no-cache").verdicts();
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_eq!(verify().verdicts(), expected));
        }
    });
    assert_eq!(verify().names_with("cached", false), "");
    let damages: [fn(&str) -> String; 3] = [
        |text| {
            text.replace("refuted", "proved").replace("\"closed\":false", "\"closed\":true") + " "
        },
        |text| text[..text.len() / 2].to_owned(),
        |_| String::new(),
    ];
    for damage in damages {
        for entry in std::fs::read_dir(sandbox.path("cache/v1/results")).unwrap() {
            let path = entry.unwrap().path();
            std::fs::write(&path, damage(&std::fs::read_to_string(&path).unwrap())).unwrap();
        }
        let run = verify();
        assert_eq!((run.verdicts(), run.names_with("cached", true)), (expected.clone(), "".into()));
    }
}

#[test]
fn a_refutation_does_not_outlast_the_code_that_it_ran() {
    let source = "
const PARTS: u8 = 0;
pub trait Size { #[ensures(true)] fn size(&self) -> u8; }
impl Size for i32 { fn size(&self) -> u8 { parts() } }
#[ensures(true)]
fn parts() -> u8 { PARTS }
#[ensures(true)]
pub fn share<T: Size>(item: &T) -> u8 { 100 / item.size() }";
    for (old, new) in [("{ parts() }", "{ 1 }"), ("u8 = 0", "u8 = 1"), ("for i32", "for i64")] {
        let sandbox = Sandbox::with(source);
        assert_eq!(sandbox.verify("-f share").verdicts(), "share: refuted");
        assert_eq!(sandbox.verify("-f share").names_with("cached", true), "share");
        sandbox.edit("a.rs", old, new);
        assert_eq!(sandbox.verify("-f share").verdicts(), "share: open", "{old} -> {new}");
    }
}

#[test]
fn a_proof_does_not_outlive_the_lifetimes_that_it_rests_on() {
    let sandbox = Sandbox::with(
        "pub trait Writer<'a> {
             #[ensures(*target == old(*target))] fn open(target: &mut u8) -> Self;
             #[ensures(true)] fn erase(&mut self);
         }
         #[ensures(*cell == old(*cell))]
         pub fn keeps<'a, W: Writer<'a>>(cell: &'a mut u8) { W::open(cell).erase(); }",
    );
    assert_eq!(sandbox.verify("-f keeps").verdicts(), "keeps: proved");
    sandbox.edit("a.rs", "target: &mut u8", "target: &'a mut u8");
    assert_eq!(sandbox.verify("-f keeps").verdicts(), "keeps: open");
}

#[test]
fn a_function_stops_being_a_lemma_when_its_body_allocates() {
    let sandbox = Sandbox::with(
        "#[requires(n <= isize::MAX as usize)] #[ensures(n < 1 << 48)] fn small(n: usize) {}
         #[requires(n <= isize::MAX as usize)] pub fn user(n: usize) { assert!(n < 1 << 48) }",
    );
    sandbox.write("a.script", "rustydl script 1\n\nproof user\n  use `small(n)`\n");
    assert_eq!(sandbox.verify("-f user").verdicts(), "user: conditional");
    sandbox.edit("a.rs", "usize) {}", "usize) { let _ = vec![0u8; n]; }");
    assert_eq!(sandbox.verify("-f user").verdicts(), "user: refuted");
}

#[test]
fn a_body_that_a_script_inlines_anywhere_is_watched() {
    let sandbox = Sandbox::with(
        "#[ensures(result >= 1)] pub fn one() -> u8 { 1 }
         #[ensures(result == 1)] pub fn f(x: u8) -> u8 { let _y = x; one() }",
    );
    let steps = [
        "pullOut at `{..} \\<..\\> _`",
        "assignBlock",
        "letVariable",
        "copy",
        "inlineCall",
        "equivLeft",
    ];
    let steps: String = steps.map(|step| format!("  apply {step}\n")).concat();
    sandbox.write("a.script", format!("rustydl script 1\n\nproof f\n{steps}"));
    assert_eq!(sandbox.verify("-f f").verdicts(), "f: proved");
    sandbox.edit("a.rs", "{ 1 }", "{ 2 }");
    assert_eq!(sandbox.verify("-f f").verdicts(), "f: refuted");
}

#[test]
fn a_proof_does_not_outlive_a_definition_that_only_a_taclet_names() {
    let sandbox = Sandbox::with(
        "#[logic] pub fn g(x: u8) -> bool { true }
         #[logic] pub fn h(x: u8) -> bool { x < 5 }
         #[ensures(h(result))] pub fn f(x: u8) -> u8 { x }",
    );
    let rule = r"\lemma small { \find(h(a)) \add(g(a) -> h(a) ==>) };";
    sandbox.write("a.key", format!(r"\schemaVariables {{ \term int a; }} \rules {{ {rule} }}"));
    sandbox.write("a.script", "rustydl script 1\n\nproof f\n  execute\n  apply small at `h(_)`\n");
    let status = || sandbox.verify("--rules a.key").result("f")["status"].clone();
    assert_eq!(status(), "conditional");
    sandbox.edit("a.rs", "{ true }", "{ x < 3 }");
    assert_eq!(status(), "refuted");
}
