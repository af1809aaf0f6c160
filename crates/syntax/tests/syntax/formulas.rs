//! What a person types at a goal.

use rustydl_logic::{Modality, Names, Op, Sequent, Term, Ty, Var};
use rustydl_syntax::Scope;

use crate::{assert_refused, scope};

#[test]
fn each_spelling_is_printed_in_one_way() {
    let scope = scope();
    for (written, printed) in [
        ("n = 1 & !b | b -> n != 2", "n == 1 && !b || b -> n != 2"),
        ("n ≤ 1 ∧ ¬b ⟹ b ↔ b", "(n <= 1 && !b -> b) <-> b"),
        ("b ==> b ==> n === 0x1_0u64", "b -> b -> n == 16"),
        ("6 * n / 2 % 3", "6 * n / 2 % 3"),
        ("n - (i - 1) - -1 - -(1)", "n - (i - 1) - -1 - -(1)"),
        ("div(n, 2) + n.rem_euclid(2)", "div(n, 2) + mod(n, 2)"),
        ("(n & 1) == (n >> 1) ^ 3", "(n & 1) == (div(n, pow(2, 1)) ^ 3)"),
        ("n as u8 < u8::MAX + u64_MAX", "n as u8 < 255 + u64::MAX"),
        ("\\forall int k; (k > 0 -> f(k) > n)", "forall(|k: int| k > 0 -> f(k) > n)"),
        ("exists(|j: usize, n: u8| a[j] == n)", "exists(|j: usize| exists(|n_2: u8| a[j] == n_2))"),
        ("\\if (b) \\then (1) \\else (2)", "if b { 1 } else { 2 }"),
        ("arr_get<[int, const 3]>(set(*s, 0, 1), i)", "s.set(0, 1)[i]"),
        ("(*s)[1..].len() + (*r).x + t.0", "s[1..s.len()].len() + r.x + t.0"),
        ("None == o && flag == Some(b)", "None == o && flag == Some(b)"),
        ("o.is_some() && o.unwrap() > 0", "o is Some && (o as Some).0 > 0"),
        ("p == Point { y: 2, x: 1 }", "p == Point { x: 1, y: 2 }"),
        ("shape != Circle { radius: n_1 }", "shape != Shape::Circle { radius: n_1 }"),
        ("{n := 1 || b := (b || b)} (b || n > 0)", "{n := 1 || b := (b || b)} (b || n > 0)"),
        ("refM(arrPlace(refM([[a]]), i)) *-> 1", "&mut a[i] *-> 1"),
        ("&mut r.y == &mut p.x", "&mut r.y == &mut p.x"),
        ("a == [] || a == [1; n] || a == \"a\\n\"", "a == [] || a == [1; n] || a == \"a\\n\""),
        ("Z(neglit(5(2(#)))) < {\\subst int k; n} f(k)", "-25 < f(n)"),
    ] {
        let term = scope.term(written, None).unwrap_or_else(|error| panic!("{written}: {error}"));
        assert_eq!(scope.names().line(term), printed);
    }
}

#[test]
fn a_quantifier_over_a_rust_type_has_its_range() {
    let guard = |text| scope().formula(text).unwrap().args()[0].args()[0].op();
    assert!(matches!(guard("forall(|k: u8| k >= 0)"), Op::InType(_)));
    assert!(matches!(guard("\\exists u8 k; k >= 0"), Op::InType(_)));
    assert!(matches!(guard("forall(|k: int| k >= 0)"), Op::Bound(..)));
}

#[test]
fn errors_have_their_place() {
    for (written, place, reason) in [
        ("n + b > 0", "b", "`b` is a formula, but should be of the sort `int`"),
        ("n + 1", "n + 1", "should be a formula"),
        ("shap == shape", "shap", "did you mean `shape`?"),
        ("f(1, 2) > 0", "f(1, 2)", "needs 1 argument, not 2"),
        ("p.z > 0", "p.z", "`Point` has no field `z`"),
        ("n[0] > 0", "n[0]", "does not take (`int`, `int`)"),
        ("None == None", "None", "ambiguous"),
        ("0 < n < 2", "<", "cannot be chained"),
        ("n & 1 == 0", "n & 1 == 0", "needs parentheses"),
        ("(n > 0", "", "expected `,` or `)`, found the end"),
        ("größe § 1", "§", "unexpected character"),
        ("{f(1) := 2} b", "f(1)", "needs a program variable"),
        ("&mut s[0] == &mut a[0]", "s[0]", "is not a place"),
        ("{\\subst k; n} {n := 1} (k > 0)", "n", "only a rigid term"),
        ("\\<{ n = 1; }\\> b", "{ n = 1; }", "a program of the goal"),
    ] {
        assert_refused(scope().formula(written), place, reason);
    }
}

#[test]
fn a_modality_repeats_a_program_of_the_goal() {
    let n = Term::var(Var::new("n", 0, Ty::integer()));
    let program = Term::assign(n, Term::int(1).as_program(Ty::integer()));
    let goal = Term::new(Op::Modal(Modality::DIAMOND), &[program, Term::bool(true)]);
    let scope = Scope::new(&Sequent::new(&[], &[goal]));
    assert_eq!(scope.formula(&goal.printed()), Ok(goal));
    let other = scope.formula("\\[no_panic { n=1; }\\] n == 1").unwrap();
    assert_eq!(other.printed(), "\\[no_panic { n = 1; }\\] (n == 1)");
}

#[test]
fn namesakes_are_numbered_by_age_and_never_take_a_written_name() {
    let var = |name, serial| Term::var(Var::new(name, 0, Ty::integer()).with_serial(serial));
    let sum = var("i", 90).plus(var("i_1", 0)).plus(var("i", 40)).plus(var("i", 0));
    assert_eq!(sum.printed(), "i_3 + i_1 + i_2 + i");
}

#[test]
fn a_huge_shared_term_has_a_short_text() {
    let n = Term::constant("n", Ty::integer());
    let doubled = (0..100).fold(n, |term, _| term.times(term)).printed();
    assert!(
        doubled.starts_with("@1 * @1 where @1 = @2 * @2,") && doubled.len() < 3_000,
        "{doubled}"
    );
    let deep = (0..100_000).fold(n, |term, at| term.plus(Term::int(at))).printed();
    let long = Term::all((0..100_000).map(|at| n.less(Term::int(at)))).printed();
    assert!([deep, long].iter().all(|text| text.contains('…') && text.len() < 100_000));
}

#[test]
fn long_formulas_break_at_their_loosest_operators() {
    let written = "forall(|j: usize| j < a.len() && a[j] > 0 -> f(a[j]) + f(j) <= n) && b";
    let term = scope().formula(written).unwrap();
    expect_test::expect![[r#"
        forall(|j: usize|
          j < a.len() && a[j] > 0
            -> f(a[j]) + f(j) <= n)
        && b"#]]
    .assert_eq(&Names::of([term]).text(term, 32));
}
