// What the terms of a clause mean.
use rustydl_contracts::*;

//@ holds
#[ensures(result == k + 1)]
#[requires(k < 255)]
pub fn a_parameter_is_its_entry_value(mut k: u8) -> u8 {
    k += 1;
    k
}

//@ fails
#[ensures(result == k)]
#[requires(k < 255)]
pub fn a_parameter_is_its_exit_value(mut k: u8) -> u8 {
    k += 1;
    k
}

//@ holds
#[ensures(a + b >= a && a - b - 1 < a && a * b >= 0)]
pub fn arithmetic_is_mathematical(a: u8, b: u8) {}

//@ fails
#[ensures(a + b <= 255)]
pub fn arithmetic_stays_in_its_type(a: u8, b: u8) {}

//@ fails
#[ensures(a - b >= 0)]
pub fn an_unsigned_difference_is_not_negative(a: u8, b: u8) {}

//@ holds
#[requires(a == -7)]
#[ensures(a / 2 == -3 && a % 2 == -1 && int(a) / 2 == -3 && int(a).rem_euclid(2) == 1)]
pub fn division_truncates(a: i32) {}

//@ fails
#[requires(a == -7)]
#[ensures(a / 2 == -4)]
pub fn division_rounds_down(a: i32) {}

//@ holds
#[requires(a == 300)]
#[ensures(a as u8 == 44 && a as u64 == 300 && true as u8 == 1)]
pub fn a_cast_converts(a: u32) {}

//@ fails
#[ensures(a as u8 as u32 == a)]
pub fn a_cast_keeps_the_number(a: u32) {}

//@ holds
#[ensures(a / b == a / b && s[9] == s[9])]
pub fn an_undefined_term_is_some_value(a: u8, b: u8, s: &[u8]) {}

//@ fails
#[ensures(b == 0 ==> a / b == 0)]
pub fn division_by_zero_gives_zero(a: u8, b: u8) {}

//@ fails
#[ensures(s.len() == 0 ==> s[0] == 0)]
pub fn an_index_out_of_range_gives_zero(s: &[u8]) {}

//@ holds
#[ensures(false ==> false ==> false)]
#[ensures(a || b ==> b || a)]
#[ensures(a && b <==> !(!a || !b))]
pub fn implication_groups_to_the_right(a: bool, b: bool) {}

//@ fails
#[ensures((false ==> false) ==> false)]
pub fn implication_groups_to_the_left() {}

//@ holds
#[ensures(forall(|k: u8| k <= 255 && k >= 0) && exists(|k: i8| k < 0))]
#[ensures(forall(|b: bool| b || !b) && exists(|k: Int| k > u128::MAX))]
pub fn a_binder_ranges_over_its_type() {}

//@ fails
#[ensures(exists(|k: u8| k + 1 > 255 + 1))]
pub fn a_binder_leaves_its_type() {}

//@ fails
#[ensures(forall(|k: i8| k >= 0))]
pub fn a_signed_binder_is_not_negative() {}

//@ fails
#[ensures(exists(|pair: (u8, bool)| pair.0 < 0))]
pub fn a_field_of_a_binder_leaves_its_type() {}

pub enum Empty {}

//@ fails
#[ensures(exists(|e: Empty| true))]
pub fn an_empty_type_has_a_value() {}

//@ fails
#[ensures(exists(|t: T| true))]
pub fn a_type_parameter_has_a_value<T>() {}

//@ holds
#[requires(k == 3)]
#[ensures({ let outer = k; exists(|k: u8| k != outer) })]
pub fn a_binder_captures_nothing(k: u8) {}

//@ fails
#[ensures({ let outer = k; forall(|k: u8| k == outer) })]
pub fn a_binder_captures_a_namesake(k: u8) {}

//@ holds
#[ensures(*a == old(*b) && *b == *old(a))]
pub fn old_reads_the_entry_state(a: &mut u8, b: &mut u8) {
    std::mem::swap(a, b);
}

//@ fails
#[ensures(*a == *old(a))]
pub fn an_old_reference_reads_the_exit_state(a: &mut u8) {
    *a = 0;
}

//@ holds
#[requires(a.len() > 1)]
#[ensures(old(a[result]) == a[0] && old(a)[0] == a[result] && old(a).len() == a.len())]
pub fn old_sees_the_result(a: &mut [u8]) -> usize {
    a.swap(0, 1);
    1
}

//@ holds
#[ensures({ let now = *a; old(now) == 0 })]
pub fn old_leaves_a_bound_name_alone(a: &mut u8) {
    *a = 0;
}

//@ fails
#[ensures({ let now = *a; old(now) == old(*a) })]
pub fn old_rereads_a_bound_name(a: &mut u8) {
    *a = 0;
}

//@ holds
#[ensures(*pair.0 == old(*pair.1) && *pair.1 == old(*pair.1))]
pub fn old_reaches_nested_references(pair: (&mut u8, &mut u8)) {
    *pair.0 = *pair.1;
}

//@ holds
#[requires(a + b <= 255)]
#[ensures(result == a + b)]
pub fn a_parameter_may_be_a_pattern((a, b): (u8, u8)) -> u8 {
    a + b
}

//@ holds
#[ensures(match result { Some(k @ 1..=9) => k == n, Some(_) => false, None => n == 0 || n > 9 })]
#[ensures(matches!(result, Some(k) if k > 0) == result.is_some())]
#[ensures(if let Some(k) = result { k == result.unwrap() } else { result == None })]
pub fn patterns_work_in_clauses(n: u8) -> Option<u8> {
    if n > 0 && n < 10 { Some(n) } else { None }
}

//@ fails
#[ensures(match result { Some(1..=8) | None => true, _ => false })]
pub fn a_range_pattern_is_too_narrow(n: u8) -> Option<u8> {
    if n > 0 && n < 10 { Some(n) } else { None }
}

//@ holds
#[ensures(result == a.max(b).min(9) && (3..=9).contains(&result.max(3)))]
#[ensures(a.checked_add(b).is_none() == (a + b > 255))]
pub fn clauses_call_std(a: u8, b: u8) -> u8 {
    let greater = if a > b { a } else { b };
    if greater > 9 { 9 } else { greater }
}

//@ fails
#[ensures(a.wrapping_add(b) == a + b)]
pub fn wrapping_in_a_clause_is_mathematical(a: u8, b: u8) {}

pub struct Loose(pub u8);

impl PartialEq for Loose {
    fn eq(&self, _: &Loose) -> bool {
        true
    }
}

//@ holds
#[ensures(a == b)]
pub fn equality_is_the_types_own(a: Loose, b: Loose) {}

//@ fails
#[requires(a == b)]
#[ensures(a === b)]
pub fn own_equality_is_logical(a: Loose, b: Loose) {}

#[derive(PartialEq, Clone, Copy)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

//@ holds
#[ensures(result == Point { x: p.y, ..p } && result.y === p.y)]
pub fn derived_equality_compares_fields(p: Point) -> Point {
    Point { x: p.y, y: p.y }
}

//@ fails
#[ensures(result == p)]
pub fn derived_equality_skips_a_field(p: Point) -> Point {
    Point { x: p.x, y: 0 }
}

//@ holds
#[requires(i < a.len())]
#[ensures(result === &mut a[i] && *a === old(*a))]
pub fn element(a: &mut [u8], i: usize) -> &mut u8 {
    &mut a[i]
}

//@ holds
#[ensures(a[1] == 7 && a[0] == old(a[0]))]
pub fn a_named_place_is_written(a: &mut [u8; 2]) {
    *element(a, 1) = 7;
}

//@ fails
#[ensures(a[1] == old(a[1]))]
pub fn a_named_place_is_not_written(a: &mut [u8; 2]) {
    *element(a, 1) = 7;
}

//@ holds
#[requires(v.len() < 1000)]
#[ensures(seq(v) == old(seq(v)).push(x) && seq(v).len() == old(v.len()) + 1)]
#[ensures(seq(v).contains(x))]
pub fn sequences_describe_vectors(v: &mut Vec<u8>, x: u8) {
    v.push(x);
    proof_assert!(v[v.len() - 1] == x);
}

//@ fails
#[requires(v.len() < 1000)]
#[ensures(seq(v) == Seq::singleton(x).concat(old(seq(v))))]
pub fn push_adds_at_the_front(v: &mut Vec<u8>, x: u8) {
    v.push(x);
}
