//! Where a taclet applies, and what it gives.

use rustydl_kernel::{Application, Dependency, Step};
use rustydl_logic::{Op, Term, Ty};

use crate::bench::{Bench, assert_refused};

/// Each row is a goal, a step, and the goals that it leaves.
#[track_caller]
pub fn assert_steps(rules: &str, rows: &[(&str, &str, &str)]) {
    for (goal, step, left) in rows {
        assert_eq!(Bench::with_rules(rules, goal).by(step).as_deref(), Ok(*left), "{step}: {goal}");
    }
}

/// Each row is a goal, a step, and a part of the reason for refusing it.
#[track_caller]
pub fn assert_misses(rules: &str, rows: &[(&str, &str, &str)]) {
    for (goal, step, reason) in rows {
        let result = Bench::with_rules(rules, goal).by(step);
        assert_refused(result.map(|left| format!("{step}: {goal} gives {left}")), reason);
    }
}

#[test]
fn a_rule_for_a_whole_formula_keeps_its_side_and_its_updates() {
    assert_steps(
        "",
        &[
            ("==> p & q", "andRight 0", "==> p ; ==> q"),
            ("p & q ==>", "andLeft 0", "p, q ==>"),
            (
                "==> {x := 1} (x = 1 -> y = x)",
                "impRight 0.1",
                "{x := 1} (x == 1) ==> {x := 1} (y == x)",
            ),
            ("==> true", "closeTrue 0", ""),
            ("p ==> p", "close 1 using 0", ""),
        ],
    );
    assert_misses(
        "",
        &[
            ("p & q ==>", "andRight 0", "wrong side"),
            ("true ==>", "closeTrue 0", "wrong side"),
            ("==> p | q", "andRight 0", "does not match"),
            ("==> !true", "closeTrue 0.0", "whole formula"),
            (r"==> \<{ x = 1 }\> true", "closeTrue 0.1", "whole formula"),
            ("==> true", "closeTrue", "needs a position"),
            ("==> true", "closeTrue 1", "no such formula"),
            ("==> true", "closeTrue 0.0", "no such subterm"),
            ("==> true", "closeAll 0", "no rule `closeAll`"),
            ("==> p", "cut 0 with phi = q", "takes no position"),
        ],
    );
}

#[test]
fn an_assumption_is_in_the_goal_and_about_the_same_state() {
    assert_steps(
        "",
        &[
            ("x = 0 ==> even(x)", "applyEq 1.0 using 0", "x == 0 ==> even(0)"),
            ("n = 0 ==> {x := 1} even(n)", "applyEq 1.1.0 using 0", "n == 0 ==> {x := 1} even(0)"),
        ],
    );
    assert_misses(
        "",
        &[
            ("p ==> p", "close 1", "wrong number of assumptions"),
            ("p ==> p", "close 1 using 1", "no such assumption"),
            ("p ==> p", "close 1 using 2", "no such assumption"),
            ("q ==> p", "close 1 using 0", "assumption does not match"),
            ("x = 0 ==> {x := 1} (x = 0)", "close 1.1 using 0", "another state"),
            ("x = 0 ==> {x := 1} even(x)", "applyEq 1.1.0 using 0", "another state"),
            (r"x = 0 ==> \<{ x = 1 }\> even(x)", "applyEq 1.1.0 using 0", "another state"),
        ],
    );
}

#[test]
fn nothing_is_rewritten_inside_a_program_or_a_place() {
    assert_misses(
        "",
        &[
            (r"x = y ==> \<{ x = 1 }\> p", "applyEq 1.0.0 using 0", "inside a program or a place"),
            ("x = y ==> r = refM([[x]])", "applyEq 1.1.0.0 using 0", "inside a program or a place"),
            ("x = y ==> {x := 1} p", "applyEq 1.0.0 using 0", "inside a program or a place"),
        ],
    );
}

#[test]
fn a_rule_that_adds_or_splits_stays_above_modalities_and_quantifiers() {
    let choice = r"\if (b) \then (p) \else (q)";
    assert_steps(
        "",
        &[
            (&format!("==> {choice}"), "ifThenElseSplit 0", "b ==> p ; ==> q, b"),
            (r"==> \<{ x = 1 }\> x = x", "eqClose 0.1", r"==> \<{ x = 1; }\> true"),
            (r"==> \forall int k; k = k", "eqClose 0.0", "==> forall(|k: int| true)"),
        ],
    );
    assert_misses(
        "",
        &[
            (&format!(r"==> \<{{ x = 1 }}\> {choice}"), "ifThenElseSplit 0.1", "below a modality"),
            (r"==> \<{ x = 1 }\> even(x)", "pullOut 0.1.0", "below a modality"),
            (r"==> \exists int k; even(k)", "pullOut 0.0.0", "depends on a bound variable"),
            (
                r"==> \exists int k; {x := k} even(x)",
                "pullOut 0.0.1.0",
                "depends on a bound variable",
            ),
        ],
    );
}

#[test]
fn a_rule_can_ask_for_the_state_of_the_sequent() {
    let rule = r"here { \schemaVar \term int t; \find(f(t)) \inSequentState \replacewith(t) };";
    assert_steps(rule, &[("==> even(f(x))", "here 0.0", "==> even(x)")]);
    assert_misses(
        rule,
        &[
            ("==> {x := 1} even(f(x))", "here 0.1.0", "in the way"),
            (r"==> \<{ x = 1 }\> even(f(x))", "here 0.1.0", "in the way"),
        ],
    );
}

#[test]
fn an_instance_has_the_right_sort_and_is_not_captured() {
    let all = r"\forall int k; even(k) ==>";
    assert_steps(
        "",
        &[
            (all, "allLeft 0 with t = x", "forall(|k: int| even(k)), even(x) ==>"),
            (
                r"==> \exists int k; {x := 1} (x = k)",
                "exRight 0 with t = n",
                "==> exists(|k: int| {x := 1} (x == k)), {x := 1} (x == n)",
            ),
        ],
    );
    assert_misses(
        "",
        &[
            (all, "allLeft 0", "needs a value"),
            (all, "allLeft 0 with t = b", "wrong sort"),
            (all, "allLeft 0 with s = x", "no term `s`"),
            (all, "allLeft 0 with x = 1", "no term `x`"),
            (all, "allLeft 0 with phi = false", "does not fit"),
            ("==>", "cut with phi = 1", "does not fit"),
            (r"\forall int k; {x := 1} (x != k) ==>", "allLeft 0 with t = x", "not rigid"),
            (r"==> \exists int k; \<{ x = 1 }\> (x = k)", "exRight 0 with t = x", "not rigid"),
            (r"==> \exists int k; even(k)", "allRight 0", "does not match"),
            (r"==> \forall bool k; k", "induction 0", "does not match"),
        ],
    );
}

#[test]
fn a_given_term_is_closed_well_sorted_and_no_program() {
    for (term, reason) in [
        (Term::new(Op::Bound(0, Ty::bool()), &[]), "would leave its quantifier"),
        (Term::int(1).and(Term::bool(true)), "does not take"),
        (Term::bool(true).as_program(Ty::bool()), "not a term"),
        (Term::new(Op::Old, &[Term::bool(true)]), "`old` has no meaning"),
    ] {
        let given = vec![("phi".into(), term)];
        let cut = Step::Taclet(Application { given, ..Application::new("cut", None) });
        assert_refused(Bench::new("==>").apply(cut), reason);
    }
}

#[test]
fn a_skolem_constant_is_new_even_after_the_last_one_is_gone() {
    let mut bench = Bench::new(r"\exists int k; even(k) ==> \forall int k; even(k)");
    let formula = |bench: &Bench, at: usize| bench.sequent().iter().nth(at).unwrap().1.formula;
    bench.by("exLeft 0").unwrap();
    let first = formula(&bench, 0);
    bench.by("hideLeft 0").unwrap();
    bench.by("allRight 1").unwrap();
    assert_ne!(formula(&bench, 0), first);
    assert_refused(Bench::new(r"==> \forall int k; k = n").by("allRight 0 with c = n"), "no term");
}

#[test]
fn a_bound_variable_does_not_leave_its_quantifier() {
    let rule = r"vacuous { \schemaVar \variables int v; \schemaVar \formula phi;
        \find(\forall v; phi) \replacewith(phi) };";
    assert_steps(rule, &[(r"==> \forall int k; p", "vacuous 0", "==> p")]);
    assert_misses(rule, &[(r"==> \forall int k; even(k)", "vacuous 0", "leave its quantifier")]);
}

#[test]
fn a_schema_variable_stands_for_one_term_of_its_sort() {
    let rules = r"same { \schemaVar \term int t; \find(t = t) \replacewith(true) };
        zero { \schemaVar \term any t; \find(t) \replacewith(0) };
        fixed { \schemaVar \term int t; \find(f(t)) \varcond(\rigid(t)) \replacewith(t) };
        apart { \schemaVar \term int t, u; \find(t < u) \varcond(\different(t, u)) \replacewith(p) };";
    assert_steps(
        rules,
        &[
            ("==> n = n", "same 0", "==> true"),
            ("==> even(n)", "zero 0.0", "==> even(0)"),
            ("==> even(f(n))", "fixed 0.0", "==> even(n)"),
            ("==> m < n", "apart 0", "==> p"),
        ],
    );
    assert_misses(
        rules,
        &[
            ("==> m = n", "same 0", "does not match"),
            ("==> light = light", "same 0", "does not match"),
            ("==> light = Red", "zero 0.0", "another sort"),
            ("==> even(f(x))", "fixed 0.0", "a condition of the rule fails"),
            ("==> n < n", "apart 0", "a condition of the rule fails"),
        ],
    );
}

#[test]
fn a_users_rule_is_listed_and_those_of_the_calculus_are_not() {
    let mut bench = Bench::with_rules("wishful { p };", "==> p");
    bench.by("wishful").unwrap();
    bench.by("close 0 using 1").unwrap();
    assert_eq!(bench.proof.theorem().unwrap().dependencies(), [Dependency::Rule("wishful".into())]);
}

#[test]
fn a_move_forgets_in_the_succedent_alone() {
    assert_misses(
        "",
        &[
            (r"\<{ x = 1 }\> p ==>", "move 0", "wrong side"),
            (r"==> \<{ x = 1 }\> p", "move 0", "does not match"),
            (r"==> \<{ x = 1 }\> p", "emptyModality 0", "does not match"),
        ],
    );
}
