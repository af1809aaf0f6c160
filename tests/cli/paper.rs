//! The worked examples of "RustyDL: A Program Logic for Rust" (Drodt and Hähnle), in their order.
//! Its three programs are among the algorithms in `tests/cases`.

use std::fs::File;

use crate::sandbox::{Run, Sandbox};

const NUMBERS: &str = r"\programVariables { x: i32; y: i32; z: i32; }";

fn problem(declarations: &str, claim: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.key", format!("{declarations}\n\\problem {{ {claim} }}"));
    sandbox
}

#[track_caller]
fn assert_tells_apart(declarations: &str, valid: &str, invalid: &str) {
    for (claim, code) in [(valid, 0), (invalid, 1)] {
        let run = problem(declarations, claim).run("verify a.key");
        assert_eq!(run.code, Some(code), "{claim}\n{run:#?}");
    }
}

/// Types each command at the prompt, and looks for its text in the answer, spacing aside.
#[track_caller]
fn assert_derives(sandbox: &Sandbox, arguments: &str, steps: &[(&str, &str)]) {
    sandbox.write("typed", steps.iter().map(|step| format!("{}\n", step.0)).collect::<String>());
    let typed = File::open(sandbox.path("typed")).unwrap();
    let run = Run::of(sandbox.command().arg("prove").args(arguments.split(' ')).stdin(typed));
    let answers: Vec<&str> = run.stdout.split("\n> ").skip(1).collect();
    assert!(answers.len() == steps.len() && run.code == Some(0), "{}{}", run.stdout, run.stderr);
    for (answer, (_, expected)) in answers.iter().zip(steps) {
        let words = answer.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains(expected), "no `{expected}` after\n> {answer}");
    }
}

#[test]
fn a_moved_reference_cannot_be_read() {
    let function = |last: &str| {
        format!(
            "#[requires(*a < 9 && *b < 9)] #[ensures(*a + *b == old(*a + *b) + 1)]
            pub fn f(a: &mut u8, b: &mut u8) {{
                let lower = if *a < *b {{ a }} else {{ b }};
                *lower += 1; {last}
            }}"
        )
    };
    assert_eq!(Sandbox::with(&function("")).verify("").verdicts(), "f: proved");
    Sandbox::with(&function("let _read = *a;")).verify("").assert_refused("moved");
}

#[test]
fn updates_change_the_state() {
    assert_tells_apart(NUMBERS, "({skip} x) = x", "({skip} x) = y");
    assert_tells_apart(NUMBERS, "({x := x + 1} x) = x + 1", "({x := x + 1} x) = x");
    assert_tells_apart(NUMBERS, "({x := y || y := x} y) = x", "({x := y || y := x} y) = y");
    assert_tells_apart(NUMBERS, "{x := 1 || x := 2} x = 2", "{x := 1 || x := 2} x = 1");
    assert_tells_apart(
        r"\programVariables { y: i32; z: &mut i32; }",
        "y = 5 -> {z *-> y - 1} derefM<[int]>(z) = 4",
        "y = 5 -> {z *-> y - 1} derefM<[int]>(z) = 5",
    );
}

#[test]
fn a_mutable_reference_is_a_place() {
    let declarations = r"\programVariables { x: i32; a: [i32; 4]; }";
    let to_x = "{refM<[int]>([[x]]) *-> 7}";
    assert_tells_apart(declarations, &format!("{to_x} x = 7"), &format!("{to_x} a[0] = 7"));
    let to_element =
        "{refM<[int]>(arrPlace<[int, const 4]>(refM<[Array<[int, const 4]>]>([[a]]), 1)) *-> 7}";
    let has_seven_at = |index: u8| format!("{to_element} a[{index}] = 7");
    assert_tells_apart(declarations, &has_seven_at(1), &has_seven_at(0));
}

#[test]
fn an_update_is_total_and_a_program_is_not() {
    let checked = format!(r"\withOptions intRules:rustSemantics; {NUMBERS}");
    assert_tells_apart(&checked, "x = 0 -> {x := x + 1} x > 0", "x = 0 -> x > 0");
    assert_tells_apart(
        &checked,
        r"x = 0 -> \<{ x = x + 1; }\> x > 0",
        r"x >= 0 -> \<{ x = x + 1; }\> x > 0",
    );
    assert_tells_apart(&checked, "x >= 0 -> {x := x + 1} x > 0", "{x := x + 1} x > 0");
}

#[test]
fn assignments_become_updates() {
    let steps = [
        ("apply assignAdd", r"{x := x + y} \<{ y = x - y; }\>"),
        ("apply assignSub", r"{x := x + y} {y := x - y} \<{}\> (y == z)"),
        ("apply emptyModality", "{x := x + y} {y := x - y} (y == z)"),
        ("simplify", "x + y - y == z"),
        ("close", "proof is closed"),
    ];
    let claim = r"x = z ==> \<{ x = x + y; y = x - y; }\> y = z";
    assert_derives(&problem(NUMBERS, claim), "a.key", &steps);
}

#[test]
fn a_shared_borrow_wraps_the_value() {
    let declarations = r"\programVariables { x: &i32; y: i32; }";
    let claim = |value: u8| format!(r"\<{{ y = 2; x = &y; }}\> x = refS<[int]>({value})");
    let steps = [
        ("apply copy", r"{y := 2} \<{ x = &y; }\>"),
        ("apply borrowShared", r"{y := 2} {x := &y} \<{}\> (x == &2)"),
        ("auto", "proof is closed"),
    ];
    assert_derives(&problem(declarations, &claim(2)), "a.key", &steps);
    assert_tells_apart(declarations, &claim(2), &claim(3));
}

#[test]
fn a_mutating_update_becomes_an_elementary_one() {
    let steps = [
        ("apply copy", "{x := 1}"),
        ("apply borrowMut", "{x := 1} {y := &mut x}"),
        ("apply mutate", r"{x := 1} {y := &mut x} {y *-> 3} \<{}\>"),
        ("apply sequentialToParallel at 1", "{x := 1 || {x := 1} (y := &mut x)}"),
        ("apply applyOnElementary", "y := {x := 1} &mut x}"),
        ("apply applyOnRigid at `{x := 1} &mut x`", "y := refM({x := 1} [[x]])}"),
        ("apply applyOnRigid at `{x := 1} [[x]]`", "{x := 1 || y := &mut x} {y *-> 3}"),
        ("apply sequentialToParallel", "|| {x := 1 || y := &mut x} (y *-> 3)}"),
        ("apply applyOnMutating", "*-> {x := 1 || y := &mut x} 3}"),
        ("apply applyOnPV", "|| &mut x *->"),
        ("apply applyOnRigid at `{..} 3`", "{x := 1 || y := &mut x || &mut x *-> 3}"),
        ("apply mutatingToElementary", "{x := 1 || y := &mut x || x := 3}"),
        ("apply dropOverridden", r"{y := &mut x || x := 3} \<{}\>"),
        ("auto", "proof is closed"),
    ];
    let declarations = r"\programVariables { x: i32; y: &mut i32; }";
    let claim = r"\<{ x = 1; y = &mut x; *y = 3; }\> x = 3";
    assert_derives(&problem(declarations, claim), "a.key", &steps);
}

#[test]
fn an_array_read_sees_the_last_write() {
    let declarations = r"\programVariables { a: [i32; 4]; i: usize; j: usize; }";
    let (get, set) = ("arr_get<[int, const 4]>", "arr_set<[int, const 4]>");
    let read = format!("0 <= i & i < 4 & 0 <= j & j < 4 -> {get}({set}({set}(a, i, 1), j, 2), i)");
    let valid = format!(r"{read} = \if (i = j) \then (2) \else (1)");
    assert_tells_apart(declarations, &valid, &format!("{read} = 1"));
}

#[test]
fn a_loop_scope_carries_the_invariant() {
    let declarations = r"\programVariables { a: u64; b: u64; n: u64; old_b: u64; }";
    let claim = r"b >= 0 ==> \[{
        n = 0;
        old_b = b;
        loop { if b == 0 { break n; } n += a; b -= 1; };
    }\] n = a * old_b";
    let steps = [
        ("execute", "loop {"),
        ("invariant `n == a * (old_b - b)`, `b <= old_b`", "of 2"),
        ("goal all", "of 2"),
        ("auto", "proof is closed"),
    ];
    assert_derives(&problem(declarations, claim), "a.key", &steps);
}

#[test]
fn a_borrowed_element_writes_to_its_array() {
    let steps = [
        ("apply borrowMut", "{x := &mut a}"),
        ("apply borrowMutIdxArr", "out of bounds"),
        ("close", "{x := &mut a} {y := &mut x[0]}"),
        ("apply mutate", r"{x := &mut a} {y := &mut x[0]} {y *-> 8} \<{}\>"),
        ("simplify", "a := a.set(0, 8)"),
        ("auto", "proof is closed"),
    ];
    let declarations = r"\programVariables { a: [i32; 4]; x: &mut [i32; 4]; y: &mut i32; }";
    let claim = |index: u8| format!(r"\<{{ x = &mut a; y = &mut x[0]; *y = 8; }}\> a[{index}] = 8");
    assert_derives(&problem(declarations, &claim(0)), "a.key", &steps);
    assert_tells_apart(declarations, &claim(0), &claim(1));
}

#[test]
fn a_contract_forgets_the_lender_and_tells_its_new_value() {
    let sandbox = Sandbox::with(
        "#[ensures(*c == a * b)] #[variant(b)]
        fn mul(a: u64, b: u64, c: &mut u64) {
            if b == 0 { *c = 0 } else { mul(a, b - 1, c); *c += a }
        }
        #[ensures(*z == x * y)]
        pub fn product(x: u64, y: u64, z: &mut u64) { mul(x, y, z) }
        #[ensures(*z == old(*z))]
        pub fn unchanged(x: u64, y: u64, z: &mut u64) { mul(x, y, z) }",
    );
    let run = sandbox.verify("--ignore-overflow");
    assert_eq!(run.verdicts(), "mul: proved, product: proved, unchanged: refuted");
    let steps = [("contract mul", "z_2 == x_1 * y_1"), ("auto", "proof is closed")];
    assert_derives(&sandbox, "a.rs --function product --ignore-overflow", &steps);
}
