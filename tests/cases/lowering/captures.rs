//! What closures capture, and functions as values.

struct Point {
    x: u8,
    y: u8,
}

struct Wrapper(u8);

fn apply<T, R>(function: impl FnOnce(T) -> R, argument: T) -> R {
    function(argument)
}

fn twice(action: &mut impl FnMut()) {
    action();
    apply(|()| action(), ());
}

fn adder(amount: u8) -> impl Fn(u8) -> u16 {
    move |x| x as u16 + amount as u16
}

fn successor(n: u8) -> u8 {
    n + 1
}

//@ holds
pub fn closure_captures_single_fields(a: u8) {
    let mut point = Point { x: a, y: 1 };
    let mut clear = || point.x = 0;
    point.y = 2;
    clear();
    assert!(point.x == 0 && point.y == 2);
}

//@ fails
pub fn moved_field_is_written_back(a: u8) {
    let mut point = Point { x: a, y: 1 };
    let mut clear = move || point.x = 0;
    clear();
    assert!(point.x == 0);
}

//@ holds
pub fn pattern_captures_the_parts_that_it_binds(a: u8, b: u8) {
    let mut triple = (a, b, 0u8);
    let mut shift = || {
        let (ref mut first, second, _) = triple;
        *first = second;
    };
    triple.2 = 9;
    shift();
    assert!(triple.0 == b && triple.2 == 9);
}

//@ fails
pub fn pattern_in_a_closure_works_on_a_copy(a: u8, b: u8) {
    let mut triple = (a, b, 0u8);
    let mut shift = || {
        let (ref mut first, second, _) = triple;
        *first = second;
    };
    shift();
    assert!(triple.0 == a);
}

//@ holds
pub fn match_tests_the_captured_parts(a: u8, b: u8) {
    let triple = (a, b, ());
    let has_zero = || matches!(triple, (0, _, _) | (_, 0, _));
    assert!(has_zero() == (a == 0 || b == 0));
}

//@ fails
pub fn match_tests_the_first_captured_part(a: u8, b: u8) {
    let triple = (a, b, ());
    let has_zero = || matches!(triple, (0, _, _) | (_, 0, _));
    assert!(has_zero() == (a == 0));
}

//@ holds
pub fn moved_reference_still_writes_to_its_lender(a: u8) {
    let mut x = a as u16;
    let lent = &mut x;
    twice(&mut move || *lent += 1);
    assert!(x == a as u16 + 2);
}

//@ fails
pub fn moved_reference_writes_to_a_copy(a: u8) {
    let mut x = a as u16;
    let lent = &mut x;
    twice(&mut move || *lent += 1);
    assert!(x == a as u16);
}

//@ holds
pub fn copied_closure_has_its_own_state(a: u8) {
    let mut n = a as u16;
    let mut next = move || {
        n += 1;
        n
    };
    twice(&mut { let mut copy = next; move || _ = copy() });
    assert!(next() == a as u16 + 1);
}

//@ fails
pub fn closure_passed_by_value_changes_the_original(a: u8) {
    let mut n = a as u16;
    let mut next = move |()| {
        n += 1;
        n
    };
    apply(next, ());
    assert!(next(()) == a as u16 + 2);
}

//@ holds
pub fn nested_closure_reaches_the_outer_variable(a: u8) {
    let mut x = a;
    let mut outer = |value| {
        let mut inner = || x = value;
        inner();
    };
    outer(4);
    assert!(x == 4);
}

//@ fails
pub fn return_in_a_closure_leaves_the_function(a: u8) {
    let check = || {
        if a == 0 {
            return;
        }
    };
    check();
    assert!(a != 0);
}

//@ holds
pub fn returned_closure_keeps_what_it_captured(a: u8, b: u8) {
    let (first, second) = (adder(a), adder(b));
    assert!(first(1) == a as u16 + 1 && second(2) == b as u16 + 2);
}

//@ fails
pub fn returned_closures_share_their_captures(a: u8, b: u8) {
    let (first, second) = (adder(a), adder(b));
    assert!(first(1) == second(1));
}

//@ holds
pub fn functions_and_constructors_are_values(a: u8) {
    let function = successor;
    assert!(function(a / 2) == a / 2 + 1 && apply(successor, 1) == 2);
    assert!(apply(Wrapper, a).0 == a && matches!(apply(Some, a), Some(x) if x == a));
}

//@ fails
pub fn function_passed_as_a_value_cannot_overflow(a: u8) {
    apply(successor, a);
}
