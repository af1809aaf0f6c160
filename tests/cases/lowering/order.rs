//! The order of evaluation, and how often a thing is evaluated.

use std::ops::AddAssign;

#[derive(Clone, Copy)]
struct Pair {
    first: u8,
    second: u8,
}

struct Total(u8);

impl AddAssign<u8> for Total {
    fn add_assign(&mut self, amount: u8) {
        self.0 = amount;
    }
}

fn tick(clock: &mut u8) -> u8 {
    *clock += 1;
    *clock
}

//@ holds
pub fn fields_run_in_the_order_written() {
    let mut clock = 0;
    let pair = Pair { second: tick(&mut clock), first: tick(&mut clock) };
    assert!(pair.second == 1 && pair.first == 2);
}

//@ fails
pub fn fields_run_in_the_order_declared() {
    let mut clock = 0;
    let pair = Pair { second: tick(&mut clock), first: tick(&mut clock) };
    assert!(pair.first == 1);
}

//@ holds
pub fn struct_base_is_read_after_the_fields(a: u8) {
    let mut base = Pair { first: a, second: 0 };
    let pair = Pair { second: { base.first = 7; 1 }, ..base };
    assert!(pair.first == 7);
}

//@ fails
pub fn struct_base_is_read_before_the_fields(a: u8) {
    let mut base = Pair { first: a, second: 0 };
    let pair = Pair { second: { base.first = 7; 1 }, ..base };
    assert!(pair.first == a);
}

//@ holds
pub fn primitive_compound_assignment_runs_the_right_side_first() {
    let mut clock = 0;
    let mut cells = [0u8; 3];
    cells[tick(&mut clock) as usize] += tick(&mut clock);
    assert!(cells[2] == 1);
}

//@ fails
pub fn primitive_compound_assignment_runs_the_left_side_first() {
    let mut clock = 0;
    let mut cells = [0u8; 3];
    cells[tick(&mut clock) as usize] += tick(&mut clock);
    assert!(cells[1] == 2);
}

//@ holds
pub fn overloaded_compound_assignment_runs_the_left_side_first() {
    let mut clock = 0;
    let mut cells = [Total(0), Total(0), Total(0)];
    cells[tick(&mut clock) as usize] += tick(&mut clock);
    assert!(cells[1].0 == 2);
}

//@ fails
pub fn overloaded_compound_assignment_runs_the_right_side_first() {
    let mut clock = 0;
    let mut cells = [Total(0), Total(0), Total(0)];
    cells[tick(&mut clock) as usize] += tick(&mut clock);
    assert!(cells[2].0 == 1);
}

//@ holds
pub fn repeated_element_is_computed_once() {
    let mut clock = 0;
    let cells = [tick(&mut clock); 3];
    assert!(clock == 1 && cells[2] == 1);
}

//@ fails
pub fn repeated_element_is_computed_for_each_place() {
    let mut clock = 0;
    let _cells = [tick(&mut clock); 3];
    assert!(clock == 3);
}

//@ holds
pub fn cast_of_an_enum_computes_its_operand_once(a: bool) {
    enum Side {
        Left = -1,
        Right,
    }
    let mut clock = 0;
    let code = { tick(&mut clock); if a { Side::Left } else { Side::Right } } as u8;
    assert!(clock == 1 && code == if a { 255 } else { 0 });
}

//@ fails
pub fn negative_discriminant_is_read_as_unsigned(a: bool) {
    enum Side {
        Left = -1,
        Right,
    }
    assert!((if a { Side::Left } else { Side::Right }) as i16 >= 0);
}

//@ holds
pub fn guard_runs_for_each_alternative_that_matches(a: u8) {
    let mut clock = 0;
    match a {
        0..=9 | 5..=20 if tick(&mut clock) > 5 => {}
        _ => {}
    }
    assert!(a != 7 || clock == 2);
}

//@ fails
pub fn guard_runs_at_most_once(a: u8) {
    let mut clock = 0;
    match a {
        0..=9 | 5..=20 if tick(&mut clock) > 5 => {}
        _ => {}
    }
    assert!(clock <= 1);
}

//@ holds
pub fn nested_alternatives_bind_from_left_to_right(a: u8, b: u8) {
    let found = match ((a, b), (a, b)) {
        ((x, _) | (_, x), (y, _) | (_, y)) if x != y => x,
        _ => a,
    };
    assert!(found == a);
}

//@ fails
pub fn nested_alternatives_bind_from_right_to_left(a: u8, b: u8) {
    let found = match ((a, b), (a, b)) {
        ((x, _) | (_, x), (y, _) | (_, y)) if x != y => x,
        _ => b,
    };
    assert!(found == b);
}

//@ holds
pub fn printing_runs_its_operands() {
    let mut clock = 0;
    print!("{0:.0}{0:.0}", { tick(&mut clock); "" });
    assert!(clock == 1);
}

//@ fails
pub fn printing_skips_its_operands(a: u8) {
    print!("{:.0}", if a + 1 > 0 { "" } else { "-" });
}

//@ holds
pub fn message_can_leave_before_the_panic(a: u8) {
    assert!(a > 3, "{}", if a <= 3 { return } else { a });
}

//@ fails
pub fn message_always_leaves_before_the_panic(a: u8) {
    assert!(a > 3, "{}", if a < 3 { return } else { a });
}

//@ holds
pub fn block_and_box_make_a_copy(a: u8) {
    let x = a;
    *&mut { x } = 0;
    *&mut *Box::new(x) = 0;
    let (ref mut y,) = { (x,) };
    *y = 0;
    assert!(x == a);
}

//@ fails
pub fn block_is_the_place_inside_it(a: u8) {
    let x = a;
    *&mut { x } = 0;
    assert!(x == 0);
}

//@ holds
pub fn destructuring_assignment_reads_before_it_writes(a: u8, b: u8) {
    let (mut x, mut y) = (a, b);
    (x, y) = (y, x);
    assert!(x == b && y == a);
}

//@ fails
pub fn destructuring_assignment_writes_as_it_goes(a: u8, b: u8) {
    let (mut x, mut y) = (a, b);
    (x, y) = (y, x);
    assert!(x == y);
}

//@ holds
pub fn unused_index_within_bounds(i: u8) {
    let cells = [0u8; 4];
    let _ = cells[(i % 4) as usize];
}

//@ fails
pub fn unused_index_is_not_checked(i: u8) {
    let cells = [0u8; 4];
    let _ = cells[(i % 5) as usize];
}

//@ holds
pub fn break_leaves_the_block_that_it_names(a: u8) {
    let value = 'outer: {
        let inner = 'inner: {
            if a == 0 {
                break 'outer 1;
            }
            if a == 1 {
                break 'inner 2;
            }
            3
        };
        inner + 10
    };
    assert!(value == if a == 0 { 1 } else if a == 1 { 12 } else { 13 });
}

//@ fails
pub fn break_leaves_the_innermost_block(a: u8) {
    let value = 'outer: {
        let inner = 'inner: {
            if a == 0 {
                break 'outer 1;
            }
            if a == 1 {
                break 'inner 2;
            }
            3
        };
        inner + 10
    };
    assert!(value > 10);
}
