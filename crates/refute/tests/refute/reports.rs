//! What the search says about each kind of failure, and when it keeps quiet.

use expect_test::{Expect, expect};
use rustydl_logic::{Op, Term};
use rustydl_refute::{Counterexample, Effort, Options, Search};

use crate::{functions_in, on_large_stack, search};

fn describe(found: &Counterexample) -> String {
    let list = |values: &[(String, String)]| {
        values
            .iter()
            .map(|(name, value)| format!("{name} = {value}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    format!(
        "{}\n  for {}\n  where {}",
        found.claim.message(),
        list(&found.inputs),
        list(&found.state)
    )
}

fn check(source: &'static str, expected: Expect) {
    on_large_stack(move || {
        let mut report = String::new();
        for function in functions_in(source).into_iter().filter(|it| !it.item.starts_with("helper"))
        {
            let mut search = search(function);
            let effort =
                if function.item.starts_with("quiet") { Effort::Quick } else { Effort::Full };
            let finding = search.run(effort).map(|found| describe(&found));
            let hint = || {
                search.broken_annotation().map(|it| format!("not refuted, but {}", describe(&it)))
            };
            report += &format!(
                "{}: {}\n",
                function.item,
                finding.or_else(hint).unwrap_or("nothing".into())
            );
        }
        expected.assert_eq(&report);
    });
}

#[test]
fn panics_are_shown_with_small_values() {
    check(
        "fn last<const N: usize>(a: &[i128; N]) -> i128 { a[N - 1] }
         fn middle(low: u64, high: u64) -> u64 { (low + high) / 2 }
         fn ratio(a: i32, b: i32) -> i32 { if b == 0 { 0 } else { a / b } }
         fn magic(a: u32, b: &[u32]) { assert!(b.len() < 2 || b[1] != 123_456 || a != 777) }
         fn narrow(a: &[u8]) { assert_eq!(a.len() as u8 as usize, a.len()) }
         fn inside_std(v: &mut Vec<bool>, at: usize) { v.push(true); v.remove(at); }",
        expect![[r#"
            last: `N - 1` can overflow
              for N = 0, a = &[]
              where 
            middle: `(low + high)` can overflow
              for low = 18446744073709551614, high = 2
              where low = 18446744073709551614, high = 2
            ratio: `a / b` can overflow
              for a = i32::MIN, b = -1
              where a = i32::MIN, b = -1
            magic: `assert!(b.len() < 2 || b[1] != 123_456 || a != 777)` can fail
              for a = 777, b = &[0, 123456]
              where b = &[0, 123456], a = 777
            narrow: `assert_eq!(a.len() as u8 as usize, a.len())` can fail
              for a = &[0; 256]
              where a = &[0; 256]
            inside_std: `v.remove(at)` can be out of bounds
              for v = &mut vec![], at = 1
              where *v = vec![true], at = 1
        "#]],
    );
}

#[test]
fn values_are_written_in_rust() {
    check(
        "enum Tree { Leaf, Node { left: Box<Tree>, key: char } }
         struct Meters(i8);
         fn tree(t: &Tree) { if let Tree::Node { left, .. } = t { assert!(matches!(**left, Tree::Leaf)) } }
         fn nested(p: (Option<Meters>, Result<(u8,), &mut bool>)) { assert!(!matches!(p, (Some(Meters(..0)), Err(true)))) }
         fn text(s: &str) { assert!(s != \"key\") }
         fn generic<T: Ord + Copy>(a: T, b: T) { assert!(a.max(b) == a) }",
        expect![[r#"
            tree: `assert!(matches!(**left, Tree::Leaf))` can fail
              for t = &Tree::Node { left: Box::new(Tree::Node { left: Box::new(Tree::Leaf), key: 'a' }), key: 'a' }
              where left = &Box::new(Tree::Node { left: Box::new(Tree::Leaf), key: 'a' })
            nested: `assert!(!matches!(p, (Some(Meters(..0)), Err(true))))` can fail
              for p = (Some(Meters(-1)), Err(&mut true))
              where p = (Some(Meters(-1)), Err(&mut true))
            text: `assert!(s != "key")` can fail
              for s = "key"
              where s = "key"
            generic: `assert!(a.max(b) == a)` can fail
              for a = 0, b = 1
              where a = 0, b = 1
        "#]],
    );
}

#[test]
fn contracts_are_evaluated() {
    check(
        "#[requires(forall(|i: usize, j: usize| i < j && j < a.len() ==> a[i] < a[j]))]
         #[ensures(forall(|i: usize| i < a.len() ==> a[i] == old(a[i])))]
         fn sorted(a: &mut [i32]) { if a.len() > 5 { a[4] = a[3] } }
         #[requires(n > 0)]
         fn helper(n: u8) -> u8 { n / 2 }
         fn caller(n: u8) -> u8 { helper(n / 10) }
         #[ensures(true)]
         fn asserts(n: u8) { proof_assert!(n != 40); }
         #[spec(requires(n > 9), panics)]
         fn must_panic(n: u8) { assert!(n <= 10) }",
        expect![[r#"
            sorted: the postcondition `forall(|i: usize| i < a.len() ==> a[i] == old(a[i]))` may not hold
              for a = &mut [0, 1, 2, 3, 4, 5]
              where i = 4, *a = [0, 1, 2, 3, 3, 5]
            caller: `helper(n / 10)` does not meet the precondition
              for n = 0
              where n = 0
            asserts: cannot show `n != 40`
              for n = 40
              where n = 40
            must_panic: the function returns where it must panic
              for n = 10
              where 
        "#]],
    );
}

#[test]
fn a_wrong_annotation_is_shown_but_refutes_nothing() {
    check(
        "#[ensures(result == n)]
         fn quiet_invariant(n: u8) -> u8 {
             let mut k = 0;
             #[invariant(k <= n && k < 3)]
             while k < n { k += 1 }
             k
         }
         #[ensures(true)]
         fn quiet_variant(mut n: u8) {
             #[variant(n)]
             while n > 0 { n += n % 2; n /= 2 }
         }
         #[variant(n)]
         fn quiet_recursion(n: u8) { if n > 0 { quiet_recursion(n) } }",
        expect![[r#"
            quiet_invariant: not refuted, but the invariant `k < 3`
              for n = 3
              where k = 3
            quiet_variant: not refuted, but the variant does not shrink
              for n = 1
              where n = 1
            quiet_recursion: not refuted, but the variant does not shrink
              for n = 1
              where n = 1
        "#]],
    );
}

#[test]
fn what_is_not_certain_refutes_nothing() {
    check(
        "#[ensures(a[9] == 0)]
         fn quiet_undefined(a: &[u8; 2]) {}
         #[requires(forall(|k: u64| k ^ 0x1234_5678_9abc != n))]
         fn quiet_precondition(n: u64) { panic!() }
         #[ensures(false)]
         fn quiet_endless() { loop {} }
         #[trusted] #[ensures(result > 0)]
         fn helper_vague() -> u8 { unimplemented!() }
         fn quiet_trusted() -> u8 { helper_vague() - 2 }
         #[trusted] #[ensures(result == 1)]
         fn helper_exact() -> u8 { unimplemented!() }
         fn trusted() -> u8 { helper_exact() - 2 }
         #[ensures(true)]
         fn quiet_assumed(n: u8) { prusti_assume!(n < 255); let _ = n + 1; }
         enum Never {}
         fn quiet_empty(never: Never) { panic!() }
         fn quiet_huge(n: usize) { if n > 1 << 40 { assert!(vec![0u8; 1 << 40].len() > 0) } }",
        expect![[r#"
            quiet_undefined: nothing
            quiet_precondition: nothing
            quiet_endless: nothing
            quiet_trusted: nothing
            trusted: `helper_exact() - 2` can overflow
              for 
              where 
            quiet_assumed: nothing
            quiet_empty: nothing
            quiet_huge: nothing
        "#]],
    );
}

#[test]
fn an_ignored_overflow_refutes_nothing() {
    on_large_stack(|| {
        let function = functions_in("fn next(n: u8) -> u8 { n + 1 }")[0];
        assert!(search(function).run(Effort::Quick).is_some());
        assert!(
            Search::new(function, Options { ignore_overflow: true }).run(Effort::Full).is_none()
        );
    });
}

#[test]
fn a_model_leads_where_chance_does_not_and_is_not_believed() {
    on_large_stack(|| {
        let source = "fn needle(a: &[u64]) { assert!(a.len() < 2 || a[1] / 7919 != 1_000_003) }";
        let function = functions_in(source)[0];
        let with_element = |element: u64| {
            let mut search = search(function);
            let model =
                |term: Term| Some(Term::int(if term.op() == Op::Len { 1 << 60 } else { element }));
            search.suggest(&model, &[]);
            search.run(Effort::Quick).map(|found| found.inputs[0].1.clone())
        };
        assert_eq!(with_element(5), None);
        assert_eq!(with_element(7919 * 1_000_003 + 9).as_deref(), Some("&[0, 7919023757]"));
    });
}
