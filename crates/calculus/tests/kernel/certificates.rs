//! Each form of inference in a certificate.

use std::sync::Arc;

use rustydl_kernel::{
    Bound, Certificate, Checker, Clause, Dependency, Inference, Literal, Options, Rejection, Step,
};
use rustydl_logic::{FormulaId, Op, Term, Ty};

use crate::bench::{Bench, assert_refused, compile, one_line};

/// The literals have ` ; ` between them.
fn clause(text: &str) -> Clause {
    let literals = text.split(" ; ").filter(|literal| !literal.is_empty());
    literals.map(|literal| Literal::new(term(literal), true)).collect()
}

fn term(text: &str) -> Term {
    thread_local!(static BENCH: Bench = Bench::new("==>"));
    BENCH.with(|bench| bench.term(text))
}

fn derive(bench: &Bench, inference: Inference, earlier: &[&str]) -> Result<String, Rejection> {
    let earlier: Vec<Clause> = earlier.iter().map(|text| clause(text)).collect();
    let mut checker = Checker::new(bench.proof.rules(), Options::default(), bench.sequent());
    let shown = |it: &Literal| if it.positive { it.atom } else { it.atom.negated() }.printed();
    let literals: Vec<String> = checker.clause(&inference, &earlier)?.iter().map(shown).collect();
    Ok(one_line(literals.join(" ; ")))
}

fn gives(inference: Inference) -> Result<String, Rejection> {
    derive(&Bench::new("p ==> q"), inference, &[])
}

#[test]
fn an_input_is_an_assumption_or_the_negation_of_a_claim() {
    assert_eq!(gives(Inference::Input(FormulaId(0))).unwrap(), "p");
    assert_eq!(gives(Inference::Input(FormulaId(1))).unwrap(), "!q");
    assert_refused(gives(Inference::Input(FormulaId(2))), "no such formula");
}

#[test]
fn an_axiom_is_a_taclet_that_states_a_fact() {
    let axiom = |name: &str, terms: &[&str]| {
        gives(Inference::Axiom(name.into(), terms.iter().map(|text| term(text)).collect()))
    };
    assert_eq!(axiom("lenNonNegative", &["a"]).unwrap(), "0 <= a.len()");
    assert_eq!(axiom("eqSymm", &["m", "n"]).unwrap(), "m == n <-> n == m");
    assert_refused(axiom("lenNonNegative", &[]), "wrong number of terms");
    assert_refused(axiom("lenNonNegative", &["n"]), "does not take");
    assert_refused(axiom("wishful", &[]), "no rule");
    for (rule, terms) in [
        ("cut", &["false"][..]),
        ("closeFalse", &[]),
        ("applyEq", &["0", "1"]),
        ("allLeft", &["false", "0"]),
        ("pullOut", &["n"]),
        ("replaceKnownLeft", &["false"]),
    ] {
        assert_refused(axiom(rule, terms), "states no fact");
    }
}

#[test]
fn a_definition_says_what_an_operator_means() {
    for (written, meaning) in [
        ("in_u8(n)", "in_u8(n) <-> 0 <= n && n <= 255"),
        ("n as u8", "n as u8 == mod(n, 256)"),
        ("n as i8", "n as i8 == mod(n + 128, 256) + -128"),
    ] {
        assert_eq!(gives(Inference::Definition(term(written))).unwrap(), meaning);
    }
    assert_refused(gives(Inference::Definition(term("f(n)"))), "no definition");
}

#[test]
fn an_enum_has_exactly_one_variant() {
    assert_eq!(
        gives(Inference::Variants(term("light"))).unwrap(),
        "(light is Red || light is Green || light is Blink) \
         && !(light is Red && (light is Green || light is Blink)) \
         && !(light is Green && light is Blink)"
    );
    assert_refused(gives(Inference::Variants(term("n"))), "no variants");
}

#[test]
fn a_contract_holds_under_its_precondition_and_only_of_a_pure_function() {
    let program = compile(
        "#[pure] #[requires(x > 0)] #[ensures(result < x)] fn before(x: u8) -> u8 { x - 1 }
         #[ensures(result == 0)] fn impure(x: u8) -> u8 { 0 }",
    );
    let bench = Bench::of(&program, "impure");
    let fact = derive(&bench, Inference::Contract(bench.term("before(x)")), &[]).unwrap();
    assert_eq!(fact, "in_type::<u8>(x) && x > 0 -> before(x) < x && in_type::<u8>(before(x))");
    let impure = Op::Apply(crate::bench::function(&program, "impure"));
    let call = Term::new(impure, &[Term::int(1)]);
    assert_refused(derive(&bench, Inference::Contract(call), &[]), "not pure");
    assert_refused(gives(Inference::Contract(term("f(n)"))), "expected an application");
}

#[test]
fn folding_computes_with_literals_where_that_is_defined() {
    assert_eq!(gives(Inference::Fold(term("-7 / 2 + n * 0"))).unwrap(), "-7 / 2 + n * 0 == -3");
    assert_eq!(gives(Inference::Fold(term("1 / 0"))).unwrap(), "1 / 0 == 1 / 0");
    let loose = Term::new(Op::Bound(0, Ty::integer()), &[]);
    assert_refused(gives(Inference::Fold(loose)), "would leave its quantifier");
}

#[test]
fn an_instance_fits_its_quantifiers() {
    let instance = |formula: &str, terms: &[&str]| {
        gives(Inference::Instance(term(formula), terms.iter().map(|text| term(text)).collect()))
    };
    let (all, some) = ("forall(|j: int| forall(|k: int| j < k))", "exists(|k: int| even(k))");
    assert_eq!(instance(all, &["m", "n"]).unwrap(), format!("!{all} ; m < n"));
    assert_eq!(instance(some, &["x"]).unwrap(), format!("{some} ; !even(x)"));
    assert_refused(instance(some, &["b"]), "wrong sort");
    assert_refused(instance(some, &["m", "n"]), "more terms than quantifiers");
    assert_refused(instance("forall(|j: int| exists(|k: int| j < k))", &["m", "m"]), "more terms");
    assert_refused(instance("exists(|j: int| forall(|k: int| j < k))", &["m", "m"]), "more terms");
    assert!(instance("forall(|k: int| {x := 1} (x < k))", &["n"]).is_ok());
    assert_refused(instance("forall(|k: int| {x := 1} (x < k))", &["x"]), "not rigid");
}

#[test]
fn a_witness_belongs_to_one_quantifier() {
    let signs = |formula: &str| {
        let bench = Bench::new("==>");
        let mut checker = Checker::new(bench.proof.rules(), Options::default(), bench.sequent());
        let clause = checker.clause(&Inference::Witness(term(formula)), &[])?;
        assert_eq!(clause[1].atom.args(), [Term::new(Op::Witness, &[term(formula)])]);
        Ok([clause[0].positive, clause[1].positive])
    };
    assert_eq!(signs("forall(|k: int| even(k))"), Ok([true, false]));
    assert_eq!(signs("exists(|k: int| even(k))"), Ok([false, true]));
    assert!(signs("p").is_err());
    assert_refused(signs("exists(|k: int| {x := x + 1} (x == k))"), "not rigid");
}

#[test]
fn trichotomy_is_for_integers() {
    assert_eq!(
        gives(Inference::Trichotomy(term("m"), term("n"))).unwrap(),
        "m == n ; m < n ; n < m"
    );
    assert_refused(gives(Inference::Trichotomy(term("p"), term("q"))), "does not take");
}

#[test]
fn a_connective_clause_is_a_tautology() {
    for (tautology, miss) in [
        ("p && q ; !p ; !q", "p && q ; !p"),
        ("!(p && q) ; q", "!(p && q) ; !q"),
        ("p || q ; !q", "p || q ; q"),
        ("!(p || q) ; p ; q", "!(p || q) ; p"),
        ("p -> q ; p", "p -> q ; !p"),
        ("!(p -> q) ; !p ; q", "!(p -> q) ; p ; q"),
        ("p <-> q ; p ; q", "p <-> q ; p ; !q"),
        ("!(p <-> !q) ; p ; q", "!(p <-> q) ; p ; q"),
        ("if b { p } else { q } ; b ; !q", "if b { p } else { q } ; b ; !p"),
        ("if b { p } else { q } ; !p ; !q", "if b { p } else { q } ; !p ; q"),
        ("n == n", "m == n"),
    ] {
        assert!(gives(Inference::Connective(clause(tautology))).is_ok(), "{tautology}");
        assert_refused(gives(Inference::Connective(clause(miss))), "no tautology");
    }
    assert_refused(gives(Inference::Connective(Vec::new())), "empty");
}

#[test]
fn equal_arguments_give_equal_values_of_a_function() {
    let equality = |literals: &str, pairs: &[(&str, &str)]| {
        let pairs = pairs.iter().map(|(a, b)| (term(a), term(b))).collect();
        gives(Inference::Equality(clause(literals), pairs))
    };
    assert!(equality("m != n ; n != x ; x == m", &[]).is_ok());
    assert!(equality("m != 1 ; m != 2", &[]).is_ok());
    assert!(equality("m != n ; f(m) == f(n)", &[("f(m)", "f(n)")]).is_ok());
    assert!(equality("m != n ; m == x ; x != n", &[("m == x", "x == n")]).is_ok());
    let both_ways = ["if m == n { 1 } else { 0 }", "if n == m { 1 } else { 0 }"];
    let pairs = [("m == n", "n == m"), (both_ways[0], both_ways[1])];
    assert!(equality(&format!("({}) == ({})", both_ways[0], both_ways[1]), &pairs).is_ok());
    let (one, two) = ("{x := 1} x", "{x := 1} y");
    for (literals, pairs) in [
        ("m != n ; n == x ; x == m", &[][..]),
        ("m != 1 ; n != 2", &[]),
        ("m == x ; x != n", &[("m == x", "x == n")]),
        ("f(m) == f(n)", &[("f(m)", "f(n)")]),
        ("m != n ; f(m) == g(n)", &[("f(m)", "g(n)")]),
        ("m - n == n - m", &[("m - n", "n - m")]),
        ("[m] == [m, n]", &[("[m]", "[m, n]")]),
        (&format!("x != y ; ({one}) == ({two})"), &[(one, two)]),
        ("x != y ; &mut x == &mut y", &[("[[x]]", "[[y]]"), ("&mut x", "&mut y")]),
    ] {
        assert_refused(equality(literals, pairs), "no conflict");
    }
}

#[test]
fn bounds_add_up_to_a_negative_constant() {
    use Bound::{Comparison, Equation, Product, Round, Square};
    let sum =
        |parts: &[(i32, u32)]| Bound::Sum(parts.iter().map(|it| (it.0.into(), it.1)).collect());
    let both = || vec![Comparison(0), Comparison(1), sum(&[(1, 0), (1, 1)])];
    let halved = vec![Comparison(0), Comparison(1), Round(0), Round(1), sum(&[(1, 2), (1, 3)])];
    let product =
        vec![Comparison(0), Comparison(1), Comparison(2), Product(0, 1), sum(&[(1, 2), (1, 3)])];
    let scaled = vec![Equation(0, term("-x")), Comparison(1), sum(&[(1, 0), (1, 1)])];
    let square = vec![Comparison(0), Square(term("m - n")), sum(&[(1, 0), (1, 1)])];
    let arithmetic = |literals, bounds: &[Bound]| {
        gives(Inference::Arithmetic(clause(literals), bounds.to_vec()))
    };
    for (valid, miss, bounds) in [
        ("m < n ; m >= n", "m < n ; m > n", both()),
        ("!(m < n) ; !(n <= m)", "!(m <= n) ; !(n <= m)", both()),
        ("f(m) > -n ; f(m) <= 0 - n", "f(m) > n ; f(n) <= n", both()),
        ("2 * n < 1 ; 2 * n > 1", "2 * n < 2 ; 2 * n > 2", halved),
        ("m < 0 ; n < 0 ; m * n >= 0", "m < 0 ; n < 0 ; m * n > 0", product),
        ("m != n ; m * x <= x * n", "m != n ; m * x < x * n", scaled.clone()),
        ("m * m + n * n >= 2 * m * n", "m * m + n * n > 2 * m * n", square),
    ] {
        assert!(arithmetic(valid, &bounds).is_ok(), "{valid}");
        assert_refused(arithmetic(miss, &bounds), "no bound is false");
    }
    assert_refused(arithmetic("m == n ; m * x <= x * n", &scaled), "no equation");
    assert_refused(arithmetic("!(m <= n) ; m * x <= x * n", &scaled), "no equation");
    assert_refused(arithmetic("m == n", &[Comparison(0)]), "no comparison");
    assert_refused(arithmetic("1 < 0", &[Comparison(0), sum(&[(-1, 0)])]), "weight is negative");
    assert_refused(arithmetic("1 < 0", &[Comparison(1)]), "no such literal");
    assert_refused(arithmetic("1 < 0", &[Round(0)]), "no such bound");
    assert_refused(arithmetic("1 < 0", &[Square(term("p"))]), "expected an integer");
    assert_refused(arithmetic("1 < 0", &[]), "no bound is false");
    let squaring =
        [Square(term("m + n + x + 1"))].into_iter().chain((0..40).map(|at| Product(at, at)));
    assert_refused(arithmetic("p", &squaring.collect::<Vec<Bound>>()), "too large");
}

#[test]
fn resolution_propagates_units_to_a_conflict() {
    let resolve = |literals: &str, hints: &[u32]| {
        let inference = Inference::Resolution(clause(literals), hints.to_vec());
        derive(&Bench::new("==>"), inference, &["p ; q", "!p ; b", "!q ; b ; false", "true"])
    };
    assert!(resolve("b", &[3, 1, 2, 0]).is_ok());
    assert_refused(resolve("b", &[0, 1, 2]), "two literals left");
    assert_refused(resolve("b", &[1, 2]), "no conflict");
    assert_refused(resolve("!b", &[1, 2, 3]), "no conflict");
    assert_refused(resolve("b", &[4]), "no earlier clause");
}

#[test]
fn a_certificate_closes_a_goal_if_it_ends_in_the_empty_clause() {
    let input = |at| Inference::Input(FormulaId(at));
    let close = |bench: &mut Bench, inferences: &[Inference]| {
        bench.apply(Step::Certificate(Arc::new(Certificate { inferences: inferences.to_vec() })))
    };
    let conflict = Inference::Resolution(Vec::new(), vec![0, 1]);
    let whole = [input(0), input(1), conflict.clone()];
    assert_refused(close(&mut Bench::new("p ==> p"), &[]), "not empty");
    assert_refused(close(&mut Bench::new("p ==> p"), &whole[..2]), "not empty");
    assert_refused(close(&mut Bench::new("p ==> q"), &whole), "inference 2");
    assert_eq!(close(&mut Bench::new("p ==> p"), &whole).unwrap(), "");

    let mut bench = Bench::with_rules("wishful { p };", "==> p");
    close(&mut bench, &[input(0), Inference::Axiom("wishful".into(), Vec::new()), conflict])
        .unwrap();
    assert_eq!(bench.proof.dependencies(), [Dependency::Rule("wishful".into())]);
}
