//! A formula is true, false or unknown, and never a guess.

use rustydl_refute::{Machine, Options};

use crate::{functions_in, on_large_stack};

const DEFINITIONS: &str = "
    #[logic] #[variant(n)] fn fib(n: u32) -> Int { if n < 2 { int(n) } else { fib(n - 1) + fib(n - 2) } }
    #[logic] #[variant(n)] fn runaway(n: u32) -> Int { runaway(n) + 1 }
    #[logic] fn is_child(c: usize, p: usize) -> bool { c == 2 * p + 1 || c == 2 * p + 2 }
    const A: [u8; 4] = [1, 3, 3, 2];
";

const FORMULAS: &[(&str, Option<bool>)] = &[
    ("forall(|i: usize| i < 4 ==> A[i] > 0)", Some(true)),
    ("forall(|i: usize| i < 4 ==> A[i] > 1)", Some(false)),
    ("forall(|i: usize, j: usize| i < j && j < 3 ==> A[i] <= A[j])", Some(true)),
    ("forall(|i: usize, j: usize| i < j && j < 4 ==> A[i] <= A[j])", Some(false)),
    ("forall(|p: usize, c: usize| c < 3 && is_child(c, p) ==> A[p] <= A[c])", Some(true)),
    ("forall(|p: usize, c: usize| c < 4 && is_child(c, p) ==> A[p] <= A[c])", Some(false)),
    ("exists(|i: usize| i < 4 && A[i] == 2)", Some(true)),
    ("exists(|i: usize| i < 3 && A[i] == 2)", Some(false)),
    ("forall(|k: i64| -5_000_000_003 < k && k < -5_000_000_000 ==> k % 3 != 0)", Some(false)),
    ("exists(|k: u64| k * k == 1_000_000_000_000)", Some(true)),
    ("exists(|k: u64| k * k == 1_000_000_000_001)", Some(false)),
    ("exists(|k: Int| k > u128::MAX)", Some(true)),
    ("forall(|k: u8| k ^ k == 0)", Some(true)),
    ("forall(|pair: (bool, i8)| pair.0 || pair.1 < 127)", Some(false)),
    ("fib(60) == 1_548_008_755_920u64", Some(true)),
    // True, but no bound makes that certain.
    ("forall(|k: u64| k ^ k == 0)", None),
    // False for one number, which the search does not meet.
    ("forall(|k: u64| k ^ 0x1234_5678_9abc != 0)", None),
    // The logic leaves these open.
    ("forall(|i: usize| i < 5 ==> A[i] > 0)", None),
    ("forall(|i: usize| i < 5 ==> A[i] > 1)", Some(false)),
    ("int(1) / int(0) == 0", None),
    ("runaway(0) == 1", None),
    ("runaway(0) == 1 && false", Some(false)),
];

#[test]
fn formulas_have_these_truths() {
    on_large_stack(|| {
        let claim = |(at, (formula, _))| format!("#[ensures({formula})] fn claim{at}() {{}}\n");
        let claims: String = FORMULAS.iter().copied().enumerate().map(claim).collect();
        let functions = functions_in(&format!("{DEFINITIONS}{claims}"));
        let functions: Vec<_> =
            functions.iter().filter(|it| it.item.starts_with("claim")).collect();
        assert_eq!(functions.len(), FORMULAS.len());
        for (function, (text, expected)) in functions.iter().zip(FORMULAS) {
            let formula = function.contracts().unwrap()[0].ensures;
            assert_eq!(
                Machine::new(100_000, Options::default()).holds(formula),
                *expected,
                "{text}"
            );
        }
    });
}
