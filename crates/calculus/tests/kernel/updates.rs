//! The paper's table of update simplifications, with its repairs.

use rustydl_kernel::{State, Step, evaluated};
use rustydl_logic::FormulaId;

use crate::bench::{Bench, assert_refused};
use crate::taclets::{assert_misses, assert_steps};

#[track_caller]
fn assert_simplifies(rows: &[(&str, &str)]) {
    for (formula, simplified) in rows {
        let left = Bench::new(formula).apply(Step::Simplify(FormulaId(0)));
        assert_eq!(left, Ok(format!("==> {simplified}")), "{formula}");
    }
}

#[test]
fn an_update_is_dropped_only_if_nothing_can_see_it() {
    assert_steps(
        "",
        &[
            ("{x := 1 || y := 2} even(y)", "dropEffectless 0", "==> {y := 2} even(y)"),
            (
                "{x := 1 || y := 2 || x := 3} even(x)",
                "dropOverridden 0",
                "==> {y := 2 || x := 3} even(x)",
            ),
        ],
    );
    assert_misses(
        "",
        &[
            ("{x := 1} even(x)", "dropEffectless 0", "does not apply"),
            ("{x := 1} even(derefM(r))", "dropEffectless 0", "does not apply"),
            ("{r *-> 1} even(x)", "dropEffectless 0", "does not apply"),
            ("{x := 1 || y := 2} even(x)", "dropOverridden 0", "does not apply"),
            ("{x := 1 || r *-> 2} even(x)", "dropOverridden 0", "does not apply"),
        ],
    );
}

#[test]
fn an_update_passes_rigid_operators_alone() {
    assert_steps(
        "",
        &[
            ("{x := 1} even(x)", "applyOnRigid 0", "==> even({x := 1} x)"),
            ("even({x := 1} x)", "applyOnPV 0.0", "==> even(1)"),
            (
                r"\forall int j; {x := j} \forall int k; x < k",
                "applyOnRigid 0.0",
                "==> forall(|j: int| forall(|k: int| {x := j} (x < k)))",
            ),
        ],
    );
    assert_misses(
        "",
        &[
            ("even({x := 1} x)", "applyOnRigid 0.0", "does not apply"),
            ("even({x := 1} derefM(r))", "applyOnRigid 0.0", "does not apply"),
            ("even({x := 1} {y := x} y)", "applyOnRigid 0.0", "does not apply"),
            (r"{y := 1} \<{ x = 1 }\> p", "applyOnRigid 0", "does not apply"),
            ("even({r *-> 1} x)", "applyOnPV 0.0", "does not apply"),
        ],
    );
}

#[test]
fn a_parallel_update_reads_the_old_state_and_the_last_write_wins() {
    assert_simplifies(&[
        ("{x := y || y := x} (x < y)", "y < x"),
        ("{x := y} {y := x} even(x - y)", "even(y - y)"),
        ("{x := 1 || x := 2} even(x)", "even(2)"),
        ("{{x := 1} (y := x)} (x < y)", "x < 1"),
        (
            r"\forall int j; {x := j} \exists int k; x < k",
            "forall(|j: int| exists(|k: int| j < k))",
        ),
    ]);
}

#[test]
fn a_reference_is_evaluated_before_its_place_is_read() {
    let element = |index: &str| format!("refM(arrPlace(refM([[a]]), {index}))");
    let (first, second) = (element("0"), element("1"));
    assert_simplifies(&[
        ("{x := 1} {r := refM([[x]])} even(derefM(r))", "even(1)"),
        ("{r := refM([[x]])} {r *-> 7} (x < y)", "7 < y"),
        (&format!("{{r := {}}} {{x := x + 1}} even(derefM(r))", element("x")), "even(a[x])"),
        (&format!("{{{first} *-> m || {second} *-> n}} (get(a, 0) < get(a, 1))"), "m < n"),
    ]);
}

#[test]
fn a_write_to_an_unknown_place_may_hit_any_variable_of_its_sort() {
    assert_simplifies(&[
        ("{r *-> 1} (b & n = m)", "b && n == m"),
        ("{r *-> 1} even(x)", "even({r *-> 1} x)"),
        ("{r *-> 1} even(get(a, 0))", "even(({r *-> 1} a)[0])"),
        ("{x := 1} even(derefM(r))", "even({x := 1} *r)"),
    ]);
    assert_refused(Bench::new("even(x)").apply(Step::Simplify(FormulaId(0))), "changes nothing");
}

#[test]
fn what_is_written_is_read_back_only_from_a_real_place() {
    let goals = Bench::new("{r *-> 1} (n = derefM(r))").apply(Step::Simplify(FormulaId(0)));
    let read = "(if <is a place>(r) { 1 } else { <outside>(r) })";
    assert_eq!(goals.unwrap(), format!("<is a place>(r) ==> n == {read}"));
}

#[test]
fn an_update_of_an_update_leaves_its_target_a_variable() {
    let bench = Bench::new("==>");
    let (state, _) = State::split(bench.term("{x := 1} p"));
    let inner = bench.term("{x := x + 1} p").args()[0];
    assert_eq!(evaluated(inner, state).printed(), "x := 2");
}
