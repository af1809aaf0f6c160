//! Small inputs on which a naive prover blows up. Each gets an answer within a bound on its
//! counted work.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Run, Sandbox, repository, text};

/// The ceilings of all budgets together.
const MOST_WORK: u64 = 480_000_000;
/// Far below what a search without progress may spend.
const LITTLE_WORK: u64 = 60_000_000;

fn verify(source: &str, options: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", source);
    sandbox.verify(&format!("--all --no-cache {options}"))
}

fn limit(name: &str) -> String {
    fs::read_to_string(repository().join("tests/limits").join(name)).unwrap()
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

fn work(result: &Value) -> u64 {
    result["work"].as_u64().unwrap()
}

#[track_caller]
fn assert_verdicts(source: &str, verdicts: &str, most_work: u64) {
    let run = verify(source, "");
    assert_eq!(run.verdicts(), verdicts);
    for result in run.results() {
        assert!((1..=most_work).contains(&work(&result)), "{}: {}", result["name"], work(&result));
    }
}

#[test]
fn large_tables_and_enums_are_proved() {
    assert_verdicts(&limit("table_add_256.rs"), "f: proved", LITTLE_WORK / 10);
    assert_verdicts(&limit("enum_200.rs"), "f: proved, g: proved", LITTLE_WORK / 10);
    assert_verdicts(&limit("enum_data_100.rs"), "f: proved, g: proved", LITTLE_WORK / 10);
    assert_verdicts(&limit("else_if_300.rs"), "f: proved", LITTLE_WORK);
    assert_verdicts(&limit("struct_ord_100.rs"), "f: proved", LITTLE_WORK);
}

#[test]
fn a_table_of_ten_times_the_size_is_decided() {
    let entries = each(2560, |at| format!("{},", if at == 1777 { 0 } else { 1 + at * 761 % 1000 }));
    let source = format!(
        "const T: [u16; 2560] = [{entries}];
        pub fn fits(i: usize) -> u16 {{ T[i % 2560] + 64535 }}
        pub fn overflows(i: usize) -> u16 {{ T[i % 2560] + 64536 }}
        pub fn before_the_zero(i: usize) -> u16 {{ 1 / T[i % 1777] }}
        pub fn up_to_the_zero(i: usize) -> u16 {{ 1 / T[i % 1778] }}"
    );
    let verdicts =
        "fits: proved, overflows: refuted, before_the_zero: proved, up_to_the_zero: refuted";
    assert_verdicts(&source, verdicts, LITTLE_WORK);
}

#[test]
fn enums_of_ten_times_the_size_are_decided() {
    let variants = each(2000, |at| format!("V{at},"));
    let arms = each(2000, |at| format!("E::V{at} => {at},"));
    let source = format!(
        "pub enum E {{ {variants} }}
        pub fn matched(e: &E) -> u32 {{ match e {{ {arms} }} }}
        pub fn fits(e: E) -> u16 {{ e as u16 + 63536 }}
        pub fn overflows(e: E) -> u16 {{ e as u16 + 63537 }}
        pub fn known(e: E) {{ if let E::V700 = e {{ assert!(e as u16 == 700) }} }}"
    );
    let verdicts = "matched: proved, fits: proved, overflows: refuted, known: proved";
    assert_verdicts(&source, verdicts, MOST_WORK);

    let variants = each(1000, |at| format!("V{at}(u32),"));
    let source = format!(
        "#[derive(Clone, PartialEq)] pub enum E {{ {variants} }}
        pub fn same(a: &E, b: &E) -> bool {{ a == b }}
        pub fn copy(a: &E) -> E {{ a.clone() }}"
    );
    assert_verdicts(&source, "same: proved, copy: proved", LITTLE_WORK);
}

#[test]
fn a_type_costs_only_for_the_parts_that_are_read() {
    let levels = each(30, |at| format!("pub struct S{}(pub S{at}, pub S{at});", at + 1));
    let path = ".1 ".repeat(31);
    let source = format!(
        "pub struct S0(pub u8, pub u8); {levels}
        pub fn half(s: &S30) -> u8 {{ s{path} / 2 + 128 }}
        pub fn too_much(s: &S30) -> u8 {{ s{path} / 2 + 129 }}"
    );
    assert_verdicts(&source, "half: proved, too_much: open", MOST_WORK);
}

#[test]
fn an_array_that_is_not_read_costs_a_refutation_nothing() {
    let source = limit("big_buffer_timeout.rs");
    let run = verify(&source, "");
    assert_eq!(run.verdicts(), "a: refuted, b: refuted, c: refuted, d: refuted");
    let input = &run.result("a")["failures"][0]["counterexample"]["l"];
    assert_eq!(text(input), "&mut Log { data: [0; 65536], at: usize::MAX }");
    let larger = verify(&source.replace("65536", "1 << 30"), "");
    assert_eq!(larger.verdicts(), run.verdicts());
    assert!(work(&larger.result("a")) < LITTLE_WORK / 100, "{}", larger.stdout);
}

#[test]
fn a_counterexample_sets_the_elements_of_a_large_array_that_matter() {
    let run = verify(
        "pub fn f(a: &[u32; 1 << 20]) { assert!(a[777_777] != 123_456_789 || a[777_778] != 5) }",
        "",
    );
    let input =
        "&std::array::from_fn::<_, 1048576, _>(|i| match i { 0..777778 => 123456789, _ => 5 })";
    assert_eq!(text(&run.result("f")["failures"][0]["counterexample"]["a"]), input);
}

#[test]
fn a_run_that_needs_more_memory_than_any_machine_has_refutes_nothing() {
    let source = "pub fn large() { assert!(vec![0u8; 1 << 20].is_empty()) }
        pub fn absurd() { assert!(vec![0u8; 1 << 40].is_empty()) }";
    assert_eq!(verify(source, "").verdicts(), "large: refuted, absurd: open");
}

#[test]
fn searches_without_end_are_ended() {
    for name in ["skip_from_back_mut.rs", "loops_const_30.rs", "chain_200.rs", "diamond_30.rs"] {
        for result in verify(&limit(name), "").results() {
            assert!(work(&result) <= MOST_WORK, "{name}: {}", work(&result));
            let is_wrong = name == "skip_from_back_mut.rs";
            let allowed = [if is_wrong { "refuted" } else { "proved" }, "open"];
            assert!(allowed.contains(&text(&result["status"])), "{name}: {result}");
        }
    }
}

#[test]
fn nested_short_loops_are_not_unrolled_for_ever() {
    let (heads, ends) = ("for _ in 0..4 {".repeat(12), "}".repeat(12));
    let source = format!("pub fn f() -> u8 {{ let mut c = 0u8; {heads} c = c / 2 + 1; {ends} c }}");
    assert_verdicts(&source, "f: proved", LITTLE_WORK);
}

/// Writes to a struct's fields, each of which builds the whole struct again.
fn long_straight_line(rest: &str) -> String {
    let fields = each(400, |at| format!("pub f{at}: u8,"));
    let writes = each(400, |at| format!("s.f{at} = x;"));
    let calls = "fill(s, x);".repeat(50);
    format!(
        "pub struct S {{ {fields} }}
        fn fill(s: &mut S, x: u8) {{ {writes} }}
        pub fn long(s: &mut S, x: u8) {{ {calls} {rest} }}"
    )
}

#[test]
fn a_budget_that_runs_out_says_so_and_more_effort_gives_the_proof() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", long_straight_line(""));
    let open = sandbox.verify("-f long").result("long");
    assert_eq!(open["status"], "open");
    assert!(work(&open) <= MOST_WORK);
    let failure = &open["failures"][0];
    assert_eq!((text(&failure["kind"]), text(&failure["reason"])), ("budget", "budget"));
    let message = "the budget ran out before `long` was proved; `--effort` raises it";
    assert_eq!(failure["message"], message);
    assert_eq!(sandbox.verify("-f long --effort 1").result("long")["cached"], true);
    let proved = sandbox.verify("-f long --effort 5").result("long");
    assert_eq!((text(&proved["status"]), &proved["cached"]), ("proved", &false.into()));
    sandbox.verify("--effort 0").assert_refused("--effort");
}

#[test]
fn a_wrong_function_is_refuted_after_its_proof_has_used_up_the_budget() {
    let run = verify(&long_straight_line("assert!(x < 3);"), "-f long");
    assert_eq!(run.verdicts(), "long: refuted");
    assert!(work(&run.result("long")) > 2 * LITTLE_WORK, "{}", run.stdout);
}

#[test]
fn work_does_not_depend_on_other_functions_or_on_threads() {
    let path = repository().join("tests/cases/std/adapters.rs");
    let source = fs::read_to_string(path).unwrap();
    let costs = |options: &str| -> Vec<(String, u64)> {
        let results = verify(&source, options).results();
        results.iter().map(|result| (text(&result["name"]).to_owned(), work(result))).collect()
    };
    let all = costs("-j 1");
    assert_eq!(costs("-j 4"), all);
    let shards = (1..=3).flat_map(|shard| costs(&format!("--shard {shard}/3"))).collect::<Vec<_>>();
    assert!(all.len() > 10 && all.iter().all(|cost| shards.contains(cost)), "{all:?}\n{shards:?}");
}
