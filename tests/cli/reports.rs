//! What people read. `UPDATE_EXPECT=1` rewrites the snapshots.

use expect_test::{Expect, expect};

use crate::sandbox::{CONTRACTS, RUSTYDL, Run, Sandbox, command, repository};

/// Leaves out steps and times, which are in brackets at the end of a status line.
fn timeless(report: &str) -> String {
    let trim = |line: &str| match line.rsplit_once(" (") {
        Some((head, figures)) if figures.ends_with(" ms)") || figures.ends_with(" s)") => {
            let remark = figures.split_once("; ").map(|(remark, _)| format!(" ({remark})"));
            format!("{head}{}\n", remark.unwrap_or_default())
        }
        _ => format!("{line}\n"),
    };
    report.lines().map(trim).collect()
}

fn check(source: &str, options: &str, expected: Expect) {
    let run = Sandbox::with(source).run(&format!("verify a.rs {options}"));
    assert_eq!(run.stderr, "");
    let report = timeless(&run.stdout);
    // A snapshot loses the indentation that all its lines share.
    let margin = report.lines().filter_map(|line| line.find(|c| c != ' ')).min().unwrap_or(0);
    let lines = report.lines().map(|line| format!("{}\n", line.get(margin..).unwrap_or("")));
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn unsupported_constructs_are_ranked() {
    let source = "
pub fn half(x: f32) -> f32 { x / 2.0 }
pub fn third(x: f32) -> f32 { x / 3.0 }
pub unsafe fn read(p: *const u8) -> u8 { unsafe { *p } }";
    check(
        source,
        "",
        expect![[r#"
         unsupported half
        error[unsupported]: not supported: floating-point numbers (`f32`)
         --> a.rs:2:1
          |
        2 | pub fn half(x: f32) -> f32 { x / 2.0 }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^

         unsupported third
        error[unsupported]: not supported: floating-point numbers (`f32`)
         --> a.rs:3:1
          |
        3 | pub fn third(x: f32) -> f32 { x / 3.0 }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^

         unsupported read
        error[unsupported]: not supported: a raw pointer
         --> a.rs:4:1
          |
        4 | pub unsafe fn read(p: *const u8) -> u8 { unsafe { *p } }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^


           functions blocked by
                   2 floating-point numbers (`f32`) (a.rs:2:1)
                   1 a raw pointer (a.rs:4:1)

            finished 3 unsupported
    "#]],
    );
}

#[test]
fn a_counterexample_shows_its_way_and_its_values() {
    let source = "
pub enum Shape { Dot, Square { side: u8 } }
pub fn area(shape: Shape, scale: Option<u8>) -> u8 {
    let Some(scale) = scale else { return 1 };
    match shape {
        Shape::Dot => 1,
        Shape::Square { side } => {
            let half = side / 2;
            if scale == 4 && half < 65 { half * scale } else { 1 }
        }
    }
}";
    check(
        source,
        "",
        expect![[r#"
             refuted area
        error[overflow]: `half * scale` can overflow
         --> a.rs:9:42
          |
        4 |     let Some(scale) = scale else { return 1 };
          |         ----------- (1) this matches
        ...
        7 |         Shape::Square { side } => {
          |         ---------------------- (2) this matches
        8 |             let half = side / 2;
        9 |             if scale == 4 && half < 65 { half * scale } else { 1 }
          |                -----------------------   ^^^^^^^^^^^^ half = 64, scale = Some(4)
          |                |
          |                (3) this is true
          |
          = counterexample: shape = Shape::Square { side: 128 }, scale = Some(4)

            finished 1 refuted
    "#]],
    );
}

#[test]
fn a_subtraction_before_the_test_for_an_empty_array_is_pointed_at() {
    let source = "
pub fn contains<const N: usize>(a: &[i128; N], key: i128) -> bool {
    let (mut low, mut high) = (0, N - 1);
    if N == 0 { return false; }
    while low < high {
        let middle = low + (high - low) / 2;
        if a[middle] < key { low = middle + 1 } else { high = middle }
    }
    a[low] == key
}";
    check(
        source,
        "",
        expect![[r#"
             refuted contains
        error[overflow]: `N - 1` can overflow
         --> a.rs:3:35
          |
        3 |     let (mut low, mut high) = (0, N - 1);
          |                                   ^^^^^
          |
          = counterexample: N = 0, a = &[], key = 0

            finished 1 refuted
    "#]],
    );
}

#[test]
fn a_failure_in_a_callee_shows_the_call() {
    let source = "
#[requires(divisor != 0)]
fn share(n: u32, divisor: u32) -> u32 { n / divisor }
fn next(a: &[u8], i: usize) -> u8 { a[i + 1] }
pub fn by_contract(k: u32) -> u32 { share(10, k) }
pub fn inlined() -> u8 { next(&[7], 0) }";
    check(
        source,
        "-f by_contract -f inlined",
        expect![[r#"
                 refuted by_contract
            error[precondition]: `share(10, k)` does not meet the precondition
             --> a.rs:5:37
              |
            2 | #[requires(divisor != 0)]
              |            ------------ required here
            ...
            5 | pub fn by_contract(k: u32) -> u32 { share(10, k) }
              |                                     ^^^^^^^^^^^^ k = 0
              |
              = counterexample: k = 0

                 refuted inlined
            error[bounds]: `a[i + 1]` can be out of bounds
             --> a.rs:4:37
              |
            4 | fn next(a: &[u8], i: usize) -> u8 { a[i + 1] }
              |                                     ^^^^^^^^ a = &[7], i = 0
            5 | pub fn by_contract(k: u32) -> u32 { share(10, k) }
            6 | pub fn inlined() -> u8 { next(&[7], 0) }
              |                          ------------- in this call
              |
              = counterexample: the function takes no input, and fails whenever it is run

                finished 2 refuted, 2 not looked at
        "#]],
    );
}

#[test]
fn a_weak_contract_shows_what_it_allows() {
    let source = "
#[ensures(result <= n)]
fn half(n: u8) -> u8 { n / 2 }
pub fn round_up(n: u8, wanted: bool) -> u8 {
    if wanted && n > 9 {
        return half(n) + 1;
    }
    0
}";
    check(
        source,
        "-f round_up --show-goals",
        expect![[r#"
                    open round_up
            error[overflow]: `half(n) + 1` may overflow
             --> a.rs:6:16
              |
            5 |     if wanted && n > 9 {
              |        --------------- (1) this is true
            6 |         return half(n) + 1;
              |                -------^^^^
              |                |
              |                not ruled out: n = 255
              |                (2) by its contract, this can return 255
              |
              = goal: what is known, and below `==>` what would suffice
                         1  wanted && n > 9         // is true, line 5
                         2  half_result <= n        // postcondition, line 2
                            (and 3 routine facts)
                      ==>
                         3  in_u8(half_result + 1)  // or else `half(n) + 1` overflows, line 6
              = note: the solver found values that meet the assumptions and break the claim
              = help: no failing input was found: the contract of `half` may be too weak

                finished 1 open, 1 not looked at
        "#]],
    );
}

#[test]
fn an_invariant_that_is_not_preserved_is_named_by_its_conjunct() {
    let source = "
#[requires(n <= 10)]
pub fn triangle(n: u32) -> u32 {
    let (mut sum, mut i) = (0, 0);
    #[invariant(i <= n && sum <= 2 * i)]
    while i < n {
        sum += i;
        i += 1;
    }
    sum
}";
    check(
        source,
        "",
        expect![[r#"
                open triangle
        error[invariant]: the invariant `sum <= 2 * i` is not preserved
         --> a.rs:5:27
          |
        5 |     #[invariant(i <= n && sum <= 2 * i)]
          |                           ^^^^^^^^^^^^ sum = 15, i = 6
        6 |     while i < n {
          |           ----- this is true
          |
          = note: this happens on the input n = 6
          = help: correct the annotation; no input was found that breaks the contract itself

                help to see an open goal, add `--show-goals`, or step through it with `rustydl prove` or `rustydl ui`
            finished 1 open
    "#]],
    );
}

#[test]
fn termination_fails_at_the_loop_or_the_call() {
    let source = "
pub fn spin() { loop {} }
#[ensures(true)]
pub fn again(n: u8) { again(n) }
pub fn user() { again(1) }";
    check(
        source,
        "--all --total",
        expect![[r#"
                open spin
        error[variant]: this loop is not shown to terminate
         --> a.rs:2:17
          |
        2 | pub fn spin() { loop {} }
          |                 ^^^^
          |
          = help: give it a `#[variant(..)]`: a number that each round lowers, and that stays at or above zero

                open again
        error[variant]: this recursion is not shown to end
         --> a.rs:4:23
          |
        4 | pub fn again(n: u8) { again(n) }
          | -------------------   ^^^^^^^^
          | |
          | `again` is recursive
          |
          = help: give `again` a `#[variant]` that each recursive use lowers

         conditional user
        error[dependency]: this relies on `again`, which is not shown to terminate
         --> a.rs:5:17
          |
        4 | pub fn again(n: u8) { again(n) }
          | ------------------- `again` is recursive
        5 | pub fn user() { again(1) }
          |                 ^^^^^^^^
          |
          = help: give `again` a `#[variant]` that each recursive use lowers

                help to see an open goal, add `--show-goals`, or step through it with `rustydl prove` or `rustydl ui`
            finished 1 conditional, 2 open
    "#]],
    );
}

#[test]
fn assumptions_and_warnings_stand_beside_the_verdict() {
    let source = "
#[trusted]
#[ensures(result < 3)]
fn choose() -> usize { unimplemented!() }
#[requires(n > 5)]
#[requires(n < 3)]
pub fn pick(n: u8) -> u8 { [1, 2, n][choose()] }";
    check(
        source,
        "",
        expect![[r#"
             trusted choose
              proved pick (terminates)
                     assumes #[trusted] choose
        warning[contradiction]: this precondition can never hold, so the proof is empty
         --> a.rs:6:12
          |
        5 | #[requires(n > 5)]
          |            ----- together with this
        6 | #[requires(n < 3)]
          |            ^^^^^

            finished 1 proved, 1 trusted, 1 warning
    "#]],
    );
}

#[test]
fn a_proof_is_shown_as_a_tree() {
    let source = "
#[ensures(result < n || n == 0)]
pub fn previous(n: u8) -> u8 { if n == 0 { 0 } else { n - 1 } }";
    check(
        source,
        "--show-proof",
        expect![[r#"
              proved previous (terminates)
          0 assignIf at line 3: if n == 0 { 0 } else { n - 1 }
          1 ifElseSplit at line 3: n == 0
          ├─ `n == 0` is true
          │  2 copy at line 3: if n == 0 { 0 } else { n - 1 }
          │  6 frameEnd
          │  8 emptyModality
          │  10 certificate: closed
          └─ `n == 0` is false
          3 assignSub at line 3: n - 1
          ├─ `n - 1` overflows
          │  4 certificate: closed
          └─ `n - 1` is in range
          5 frameEnd
          7 emptyModality
          9 certificate: closed
            finished 1 proved
    "#]],
    );
    let sequents = Sandbox::with(source).run("verify a.rs --show-proof=sequents").stdout;
    assert!(sequents.contains("==>") && sequents.contains("if n == 0"), "{sequents}");
}

#[test]
fn the_readme_shows_a_real_report() {
    let arguments = ["verify", "examples/bugs.rs", "--all", "--no-cache"];
    let report = timeless(&Run::of(command(RUSTYDL, repository()).args(arguments)).stdout);
    let readme = timeless(include_str!("../../README.md"));
    let shown: Vec<&str> = readme.split("```text\n").skip(1).collect();
    assert!(!shown.is_empty());
    for block in shown {
        assert!(report.contains(block.split("```").next().unwrap()), "{report}");
    }
}

#[test]
fn emitted_tests_fail_and_overwrite_nothing_else() {
    let source = "
pub fn next(n: u8) -> u8 { n + 1 }
#[ensures(result >= b)]
pub fn larger(a: u8, b: u8) -> u8 { if a < b { a } else { b } }
#[cfg(test)] mod found;";
    let sandbox = Sandbox::with(source);
    sandbox.verify("--all");
    for _ in 0..2 {
        assert_eq!(sandbox.verify("--all --emit-tests found.rs").code, Some(1));
    }
    let refusal = sandbox.verify("--all --emit-tests a.rs");
    assert!(refusal.code == Some(2) && refusal.stderr.contains("not overwriting a.rs"));

    sandbox.edit("a.rs", CONTRACTS, "");
    sandbox.edit("a.rs", "#[ensures(result >= b)]", "");
    let run = |program: &str, arguments: &[&str]| {
        Run::of(command(program, &sandbox.path("")).args(arguments))
    };
    assert_eq!(run("rustc", &["--test", "--edition=2021", "a.rs", "-o", "tests"]).code, Some(0));
    let printed = run(sandbox.path("tests").to_str().unwrap(), &[]).stdout;
    assert!(printed.contains("0 passed; 2 failed"), "{printed}");
}
