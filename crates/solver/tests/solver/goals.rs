use rustydl_logic::{Sequent, Term};
use rustydl_solver::{Limits, Outcome, Stop};

use crate::{decides, formula, solve};

#[test]
fn connectives_and_equality() {
    decides(&[
        ("((p -> q) -> p) -> p", "((p -> q) -> q) -> p"),
        ("(p <-> q) -> rank(!p) = rank(!q)", "(p -> q) -> rank(!p) = rank(!q)"),
        ("f(f(f(a))) = a & f(f(a)) = a -> f(a) = a", "f(f(f(a))) = a -> f(a) = a"),
        ("a <= b & b <= a & good(a + 1) -> good(1 + b)", "a <= b & good(a + 1) -> good(1 + b)"),
        (r"a <= \if (a < b) \then (b) \else (a)", r"a < \if (a < b) \then (b) \else (a)"),
        ("derefS(refS(a)) = a", "derefS(refS(a)) = b"),
    ]);
}

#[test]
fn linear_integers() {
    decides(&[
        ("a < b & b < c -> a + 2 <= c", "a < b & b < c -> a + 3 <= c"),
        ("!(2 * a = 2 * b + 1)", "!(2 * a = 3 * b + 1)"),
        ("a = 2 * b & c = 2 * d + 1 -> !(a = c)", "a = 2 * b & c = 3 * d + 1 -> !(a = c)"),
        (
            "!(27 <= 11 * a + 13 * b & 11 * a + 13 * b <= 45 & -10 <= 7 * a - 9 * b & 7 * a - 9 * b <= 4)",
            "!(24 <= 11 * a + 13 * b & 11 * a + 13 * b <= 45 & -10 <= 7 * a - 9 * b & 7 * a - 9 * b <= 4)",
        ),
        (
            "in_u128(a) & in_u128(b) -> in_u128(div(a + b, 2))",
            "in_u128(a) & in_u128(b) -> in_u128(a + b)",
        ),
    ]);
}

#[test]
fn division_and_wrapping() {
    decides(&[
        ("a < 0 -> a <= rdiv(a, 2) * 2", "a < 0 -> a <= div(a, 2) * 2"),
        (
            "div(a + 1, 4) - div(a + 1, 100) + div(a + 1, 400) >= div(a, 4) - div(a, 100) + div(a, 400)",
            "div(a + 1, 8) - div(a + 1, 100) + div(a + 1, 400) >= div(a, 8) - div(a, 100) + div(a, 400)",
        ),
        ("rmod(a, -1) = 0", "rmod(a, 0) = a"),
        ("mod(mod(a, 12), 4) = mod(a, 4)", "mod(mod(a, 10), 4) = mod(a, 4)"),
        ("mod(a * 7 + b * 14, 7) = 0", "mod(a * 7 + b * 13, 7) = 0"),
        ("in_u64(a) -> wrap_u64(wrap_u64(a + b) - b) = a", "wrap_u64(wrap_u64(a + b) - b) = a"),
        ("in_i32(a) -> wrap_i32(wrap_u32(a)) = a", "in_i32(a) -> wrap_i64(wrap_u32(a)) = a"),
        ("0 <= a & 0 < b -> rdiv(a, b) = div(a, b)", "0 < b -> rdiv(a, b) = div(a, b)"),
        ("0 < n -> mod(a + n, n) = mod(a, n)", "0 < n -> mod(a + 1, n) = mod(a, n) + 1"),
        ("0 < b -> div(a * b, b) = a", "0 < b -> div(a, b) * b = a"),
        (
            "0 <= a & a <= b & 0 < c -> div(a, c) <= div(b, c)",
            "0 <= a & a < b & 0 < c -> div(a, c) < div(b, c)",
        ),
    ]);
}

#[test]
fn products_and_powers() {
    decides(&[
        ("0 <= a * a", "0 < a * a"),
        ("2 * a * b <= a * a + b * b", "3 * a * b <= a * a + b * b"),
        ("in_u32(a) & in_u32(b) -> in_u64(a * b)", "in_u32(a) & in_u64(b) -> in_u64(a * b)"),
        ("in_i32(a) & in_i32(b) -> in_i64(a * b)", "in_i32(a) & in_i32(b) -> in_i32(a * b)"),
        ("0 <= a & a <= b -> a * a <= b * b", "a <= b -> a * a <= b * b"),
        (
            "0 <= i & i < n & 0 <= j & j < d -> i * d + j < n * d",
            "0 <= i & i < n & 0 <= j & j <= d -> i * d + j < n * d",
        ),
        (
            "0 <= a & a < n & n <= 10000 & 4 * b = a * a * (a + 1) * (a + 1) -> in_u64(b + (a + 1) * (a + 1) * (a + 1))",
            "0 <= a & a < n & n <= 10000 & 4 * b = a * a * (a + 1) * (a + 1) -> in_u32(b + (a + 1) * (a + 1) * (a + 1))",
        ),
        (
            "0 <= a & 0 < b & b <= c & a * c <= 1000000000 & n = a * (c - b) -> n + a <= 1000000000",
            "0 <= a & 0 <= b & b <= c & a * c <= 1000000000 & n = a * (c - b) -> n + a <= 1000000000",
        ),
        (
            "0 < n -> mod(mod(a, n) * mod(b, n), n) = mod(a * b, n)",
            "0 < n -> mod(a, n) * mod(b, n) = mod(a * b, n)",
        ),
        ("a * b = 0 -> a = 0 | b = 0", "a * b = 0 -> a = 0"),
        ("a * c = b * c & !(c = 0) -> a = b", "a * c = b * c -> a = b"),
        (
            "0 <= a & a <= 6 -> a <= pow(a, 3) & in_u8(pow(a, 3))",
            "0 <= a & a <= 7 -> in_u8(pow(a, 3))",
        ),
        ("0 <= n & n < 64 -> in_u64(pow(2, n))", "0 <= n & n <= 64 -> in_u64(pow(2, n))"),
        ("0 <= n -> pow(a, n + 1) = pow(a, n) * a", "pow(a, n + 1) = pow(a, n) * a"),
        (
            "in_u8(a) & 0 <= n & n < 8 -> div(wrap_u8(a * pow(2, n)), pow(2, n)) <= a",
            "in_u8(a) & 0 <= n & n < 8 -> div(wrap_u8(a * pow(2, n)), pow(2, n)) = a",
        ),
    ]);
}

#[test]
fn bits() {
    let words =
        |claim: &str| format!("in_u32(a) & in_u32(b) & in_u32(c) & 0 <= n & n < 32 -> {claim}");
    let pairs = [
        ("bitand(a, 255) = mod(a, 256)", "bitand(a, 254) = mod(a, 256)"),
        (
            "bitand(a, 240) + bitand(15, a) = wrap_u8(a)",
            "bitand(a, 240) + bitand(31, a) = wrap_u8(a)",
        ),
        ("bitor(a, b) + bitand(a, b) = a + b", "bitor(a, b) = a + b"),
        ("in_u32(bitxor(a, bitor(b, c)))", "in_i32(bitxor(a, bitor(b, c)))"),
        ("bitxor(bitxor(a, b), b) = a", "bitxor(bitor(a, b), b) = a"),
        (
            "bitand(a, bitor(b, c)) = bitor(bitand(a, b), bitand(a, c))",
            "bitand(a, bitor(b, c)) = bitor(bitand(a, b), c)",
        ),
        (
            "(0 <= i & !(i = n) & t = set(s, j, bitor(s[j], pow(2, n))) -> bitand(div(t[d], pow(2, i)), 1) = bitand(div(s[d], pow(2, i)), 1))",
            "(0 <= i & i < 32 & in_u32(s[d]) & t = set(s, j, bitor(s[j], pow(2, n))) -> bitand(div(t[d], pow(2, i)), 1) = bitand(div(s[d], pow(2, i)), 1))",
        ),
        ("(0 < a -> bitand(a, a - 1) < a)", "(0 < a -> bitand(a, a - 1) = 0)"),
        ("(bitxor(a, b) = 0 -> a = b)", "(bitand(a, b) = a -> a = b)"),
        (
            "bitand(a, b) + div(bitxor(a, b), 2) = div(a + b, 2)",
            "bitor(a, b) + div(bitxor(a, b), 2) = div(a + b, 2)",
        ),
        (
            "0 < bitand(bitor(a, pow(2, n)), pow(2, n))",
            "0 < bitand(bitxor(a, pow(2, n)), pow(2, n))",
        ),
        (
            "bitand(div(bitor(a, wrap_u32(pow(2, n))), pow(2, n)), 1) = 1",
            "bitand(div(bitor(a, wrap_u32(pow(2, n))), pow(2, n)), 3) = 1",
        ),
        (
            "bitand(bitand(a, 4294967295 - pow(2, n)), pow(2, n)) = 0",
            "bitand(bitand(a, 4294967294 - pow(2, n)), pow(2, n)) = 0",
        ),
        (
            "bitand(a, pow(2, n) - 1) = mod(a, pow(2, n))",
            "bitand(a, pow(2, n)) = mod(a, pow(2, n))",
        ),
        (
            "bitand(a, 1431655765) + bitand(a, 2863311530) = a",
            "bitand(a, 1431655765) + bitand(a, 2863311531) = a",
        ),
        (
            "bitand(bitor(wrap_u32(a * 256), bitand(b, 255)), 255) = wrap_u8(b)",
            "bitand(bitor(wrap_u32(a * 128), bitand(b, 255)), 255) = wrap_u8(b)",
        ),
    ]
    .map(|(valid, invalid)| (words(valid), words(invalid)));
    decides(&pairs.each_ref().map(|(valid, invalid)| (valid.as_str(), invalid.as_str())));
}

#[test]
fn sequences() {
    decides(&[
        ("t = set(s, i, a) & i < j -> t[j] = s[j]", "t = set(s, i, a) & i <= j -> t[j] = s[j]"),
        ("set(s, i, s[i]) = s", "set(s, i, s[j]) = s"),
        (
            "set(s, i, a) = set(t, i, b) & i < j -> s[j] = t[j] & len(s) = len(t) & a = b",
            "set(s, i, a) = set(t, i, b) -> s = t",
        ),
        (
            "total(set(set(s, i, a), i + 1, b)) = total(set(set(s, i + 1, b), i, a))",
            "total(set(set(s, i, a), j, b)) = total(set(set(s, j, b), i, a))",
        ),
        ("push(s, a)[len(s)] = a & 0 < len(push(s, a))", "push(s, a)[len(s) + 1] = a"),
        ("0 <= i & i < n -> repeat(a, n)[i] = a", "0 <= i & i <= n -> repeat(a, n)[i] = a"),
        (
            "canonical(s) & 0 <= i & i <= len(s) -> concat(subseq(s, 0, i), subseq(s, i, len(s))) = s",
            "0 <= i & i <= len(s) -> concat(subseq(s, 0, i), subseq(s, i, len(s))) = s",
        ),
        (
            "0 <= i & i <= j & j <= len(s) -> splice(s, i, subseq(s, i, j)) = s",
            "0 <= i & i <= j & j <= len(s) -> splice(s, 0, subseq(s, i, j)) = s",
        ),
        ("canonical(s) -> canonical(push(s, a))", "canonical(s) -> canonical(set(s, i, a))"),
        (
            "s = [3, 1, 4] & 0 <= i & i < len(s) -> 0 < s[i]",
            "s = [3, 1, 4] & 0 <= i & i < len(s) -> 1 < s[i]",
        ),
    ]);
}

#[test]
fn quantifiers() {
    let sorted = r"(\forall int x; \forall int y; (0 <= x & x < y & y < n -> s[x] <= s[y]))";
    decides(&[
        (
            &format!("{sorted} & 0 <= i & i <= j & j < n -> s[i] <= s[j]"),
            &format!("{sorted} & 0 <= i & i <= j & j <= n -> s[i] <= s[j]"),
        ),
        (
            r"(\forall int x; (s[x + i] = 0)) -> s[j] = 0",
            r"(\forall int x; (s[2 * x + i] = 0)) -> s[j] = 0",
        ),
        (
            r"(\forall int x; (f(x) <= f(x + 1))) -> f(a) <= f(a + 3)",
            r"(\forall int x; (f(x) <= f(x + 1))) -> f(a) < f(a + 3)",
        ),
        (r"\exists int x; (a < x & x < a + 2)", r"\exists int x; (a < x & x < a + 1)"),
        (
            r"mod(a, 2) = 0 -> \exists int x; (a = 2 * x)",
            r"mod(a, 2) = 0 -> \exists int x; (a = 4 * x)",
        ),
        (
            r"\exists int x; (good(x) -> \forall int y; good(y))",
            r"\exists int x; (good(x) & \forall int y; good(y))",
        ),
        (
            r"(\exists int y; \forall int x; (g(x, y) = 0)) -> \forall int x; \exists int y; (g(x, y) = 0)",
            r"(\forall int x; \exists int y; (g(x, y) = 0)) -> \exists int y; \forall int x; (g(x, y) = 0)",
        ),
        (
            r"\exists int x; (0 <= x & push(s, a)[x] = a)",
            r"\exists int x; (0 <= x & x < len(s) & push(s, a)[x] = a)",
        ),
    ]);
}

#[test]
fn tuples() {
    decides(&[
        ("(a, s) = (b, t) -> a = b & s = t", "(a, s) = (b, t) -> a = c"),
        ("a <= b & b <= a -> ((a, p), s) = ((b, p), s)", "a <= b -> ((a, p), s) = ((b, p), s)"),
    ]);
}

#[test]
fn an_open_goal_comes_with_values_that_break_it() {
    let goal = Sequent::new(&[formula("in_u8(a) & s[a] = 7")], &[formula("in_u8(a + 1)")]);
    let (Outcome::Open { model, reason }, _) = solve(&goal, Limits::QUICK) else {
        panic!("proved")
    };
    assert_eq!(reason, Stop::NoContradiction);
    assert_eq!(model.value(formula("a = 255 & s[255] = 7")), Some(Term::bool(true)));
    assert_eq!(model.value(formula("s[3] = 0")), None);
}

#[test]
fn unrelated_hypotheses_cost_no_steps() {
    let noise = (0..3000).map(|at| {
        Term::constant(format!("x{at}").as_str(), Term::int(0).sort()).less(Term::int(at))
    });
    let hypotheses: Vec<Term> =
        [formula("a < b")].into_iter().chain(noise).chain([formula("b < c")]).collect();
    let (outcome, _) = solve(&Sequent::new(&hypotheses, &[formula("a < c")]), 3000);
    assert!(matches!(outcome, Outcome::Proved(_)));
}

#[test]
fn a_chain_of_conditional_increments_needs_no_case_for_each_path() {
    let start = Term::constant("start", Term::int(0).sort());
    let flags =
        (0..200).map(|at| Term::constant(format!("flag{at}").as_str(), Term::bool(true).sort()));
    let end = flags.fold(start, |count, flag| flag.ite(count.plus(Term::int(1)), count));
    for (limit, holds) in [(200, true), (199, false)] {
        let goal = Sequent::new(&[], &[end.at_most(start.plus(Term::int(limit)))]);
        assert_eq!(matches!(solve(&goal, Limits::THOROUGH).0, Outcome::Proved(_)), holds);
    }
}
