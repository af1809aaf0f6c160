//! Long tables, wide enums and large structs. Each claim has a near miss.

use rustydl_logic::{Adt, AdtKind, IntTy, Name, Op, Sequent, Term, Ty, TyKind, Variant};
use rustydl_solver::{Limits, Outcome, Stop};

use crate::solve;

/// Whether the claim is proved. If not, the solver must have come to a model.
#[track_caller]
fn is_proved(assumptions: &[Term], claim: Term) -> bool {
    match solve(&Sequent::new(assumptions, &[claim]), Limits::THOROUGH).0 {
        Outcome::Proved(_) => true,
        Outcome::Open { reason, .. } => {
            assert_eq!(reason, Stop::NoContradiction);
            false
        }
    }
}

fn table(elements: impl IntoIterator<Item = Term>) -> Term {
    let elements: Vec<Term> = elements.into_iter().collect();
    Term::new(Op::Sequence(elements[0].sort()), &elements)
}

fn among(index: Term, start: usize, end: usize) -> Term {
    Term::int(start).at_most(index).and(index.less(Term::int(end)))
}

fn scattered(at: usize) -> usize {
    at * 761 % 1009
}

#[test]
fn a_read_is_bounded_by_the_entries_that_its_index_can_reach() {
    let index = Term::constant("i", Ty::integer());
    let read = table((0..300).map(|at| Term::int(scattered(at)))).get(index);
    for (start, end) in [(0, 300), (1, 300), (0, 1), (40, 90), (299, 300)] {
        let entries = (start..end).map(scattered);
        let (low, high) =
            (Term::int(entries.clone().min().unwrap()), Term::int(entries.max().unwrap()));
        let inside = [among(index, start, end)];
        assert!(is_proved(&inside, low.at_most(read).and(read.at_most(high))));
        assert!(!is_proved(&inside, low.less(read)) && !is_proved(&inside, read.less(high)));
    }
    assert!(!is_proved(&[among(index, 0, 301)], read.less(Term::int(1009))));
    let differs = |number: usize| read.equals(Term::int(number)).negated();
    assert!(is_proved(&[among(index, 0, 300)], differs(scattered(300))));
    assert!(!is_proved(&[among(index, 0, 300)], differs(scattered(299))));
}

#[test]
fn bounds_reach_through_rows_and_fields() {
    let [row, column] = ["i", "j"].map(|name| Term::constant(name, Ty::integer()));
    let pair = |at: usize| Term::new(Op::Tuple, &[Term::int(1000), Term::int(at)]);
    let rows = table((0..6).map(|row| table((0..5).map(|column| pair(5 * row + column)))));
    let read = rows.get(row).get(column).select(0, 1);
    let inside = [among(row, 0, 6), among(column, 0, 5)];
    assert!(is_proved(&inside, among(read, 0, 30)));
    assert!(!is_proved(&inside, among(read, 0, 29)));
    assert!(!is_proved(&[inside[0], among(column, 0, 6)], among(read, 0, 30)));
}

fn byte() -> Ty {
    Ty::int(IntTy::new(false, 8))
}

fn wide_enum(count: usize) -> Ty {
    let variant = |at| Variant {
        name: Name::new(&format!("V{at}")),
        field_names: vec!["0".into()],
        field_types: vec![byte()],
    };
    let define = move |_| (0..count).map(variant).collect();
    Adt::new("E".into(), "E".into(), AdtKind::Enum, true, define).ty()
}

/// Three times the number of the variant, or the negation of that.
fn discriminant(value: Term, count: u32, sign: i64) -> Term {
    let number = |variant: u32| Term::int(sign * 3 * i64::from(variant));
    let link = |rest, variant| value.is_variant(variant).ite(number(variant), rest);
    (0..count - 1).rfold(number(count - 1), link)
}

#[test]
fn a_value_of_a_wide_enum_has_exactly_one_variant() {
    let ty = wide_enum(40);
    let [a, b] = ["a", "b"].map(|name| Term::constant(name, ty));
    let any_of = |count| Term::any((0..count).map(|variant| a.is_variant(variant)));
    assert!(is_proved(&[], any_of(40)) && !is_proved(&[], any_of(39)));
    let tests = [a.is_variant(3), b.is_variant(38)];
    assert!(is_proved(&tests, a.equals(b).negated()) && !is_proved(&tests, a.equals(b)));
    let built = |variant| Term::construct(ty, variant, &[Term::int(0)]);
    assert!(is_proved(&[a.equals(built(1))], a.equals(built(2)).negated()));
    assert!(!is_proved(&[a.equals(built(1))], a.equals(built(1)).negated()));
}

#[test]
fn a_discriminant_tells_the_variant() {
    let ty = wide_enum(40);
    let [a, b] = ["a", "b"].map(|name| Term::constant(name, ty));
    let own = discriminant(a, 40, 1);
    assert!(is_proved(&[], among(own, 0, 118)) && !is_proved(&[], among(own, 0, 117)));
    for variant in [0, 20, 39] {
        let has_number = own.equals(Term::int(3 * variant));
        assert!(is_proved(&[], a.is_variant(variant).equals(has_number)));
        assert!(!is_proved(&[a.is_variant(7)], has_number));
    }
    let both_in = |count| Term::any((0..count).map(|it| a.is_variant(it).and(b.is_variant(it))));
    for sign in [1, -1] {
        let equal = [discriminant(a, 40, sign).equals(discriminant(b, 40, sign))];
        assert!(is_proved(&equal, both_in(40)) && !is_proved(&equal, both_in(39)));
    }
}

#[test]
fn the_fields_of_a_large_type_have_their_ranges() {
    let nested = (0..14).fold(byte(), |inner, _| Ty::new(TyKind::Tuple(vec![inner, inner])));
    let [whole, twin] = ["s", "t"].map(|name| Term::constant(name, nested));
    let leaf = (0..14).fold(twin, |part, depth| part.select(0, depth % 2));
    let typed = [whole.in_type(nested), whole.equals(twin)];
    assert!(is_proved(&typed, among(leaf, 0, 256)) && !is_proved(&typed, among(leaf, 0, 255)));

    let ty = wide_enum(200);
    let value = Term::constant("e", ty);
    let is_byte = among(value.select(150, 0), 0, 256);
    assert!(is_proved(&[value.in_type(ty), value.is_variant(150)], is_byte));
    assert!(!is_proved(&[value.in_type(ty), value.is_variant(151)], is_byte));
}
