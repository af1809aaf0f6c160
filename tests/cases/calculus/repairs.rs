// The programs on which the paper's rules, read literally, prove something false. Model-labelled.
use rustydl_contracts::*;

//@ holds
pub fn a_lender_is_not_dropped(mut x: u8) {
    x = x / 255;
    let _ = x;
    x = 1;
    let r = &mut x;
    let y = *r;
    assert!(y == 1);
}

//@ fails
#[requires(x == 0)]
pub fn a_lender_keeps_its_first_value(mut x: u8) {
    let _ = x;
    x = 1;
    let r = &mut x;
    let y = *r;
    assert!(y == 0);
}

//@ holds
pub fn a_read_sees_the_write_before_it(r: &mut u8) {
    *r = 7;
    assert!(*r == 7);
}

//@ fails
pub fn reads_around_a_write_agree(r: &mut u8) {
    let before = *r;
    *r = 7;
    assert!(*r == before);
}

//@ holds
#[requires(i < 2)]
pub fn a_borrow_fixes_its_index(mut a: [u8; 3], mut i: usize) {
    let expected = a[i];
    let r = &mut a[i];
    i += 1;
    assert!(*r == expected && i > 0);
}

//@ fails
#[requires(i < 2)]
pub fn a_borrow_follows_its_index(mut a: [u8; 3], mut i: usize) {
    let expected = a[i + 1];
    let r = &mut a[i];
    i += 1;
    assert!(*r == expected && i > 0);
}

//@ holds
pub fn both_element_writes_arrive(mut a: [u8; 2]) {
    let [first, second] = &mut a;
    *first = 1;
    *second = 2;
    assert!(a[0] == 1 && a[1] == 2);
}

//@ fails
pub fn the_first_element_write_is_lost(mut a: [u8; 2]) {
    let before = a[0];
    let [first, second] = &mut a;
    *first = 1;
    *second = 2;
    assert!(a[0] == before);
}

#[ensures(*x == 1)]
fn set_one(x: &mut u8) {
    *x = 1;
}

//@ holds
#[ensures(true)]
pub fn a_loop_keeps_what_it_does_not_write(n: u32) {
    let (mut t, mut i) = ((0u8, 0u8), 0);
    #[invariant(true)]
    while i < n {
        t.0 = 1;
        i += 1;
    }
    assert!(t.1 == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_field_write(n: u32) {
    let (mut t, mut i) = ((0u8, 0u8), 0);
    #[invariant(true)]
    while i < n {
        t.0 = 1;
        i += 1;
    }
    assert!(t.0 == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_write_through_a_reference(n: u32) {
    let (mut x, mut i) = (0u8, 0);
    let r = &mut x;
    #[invariant(true)]
    while i < n {
        *r = 1;
        i += 1;
    }
    assert!(x == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_an_element_write(n: u32) {
    let (mut a, mut i) = ([0u8; 2], 0);
    #[invariant(true)]
    while i < n {
        a[1] = 1;
        i += 1;
    }
    assert!(a[1] == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_call(n: u32) {
    let (mut x, mut i) = (0u8, 0);
    #[invariant(true)]
    while i < n {
        set_one(&mut x);
        i += 1;
    }
    assert!(x == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_closure(n: u32) {
    let (mut x, mut i) = (0u8, 0);
    let mut write = || x = 1;
    #[invariant(true)]
    while i < n {
        write();
        i += 1;
    }
    assert!(x == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_reference_that_moves(n: u32) {
    let (mut x, mut y, mut i) = (0u8, 0u8, 0);
    let mut r = &mut x;
    #[invariant(true)]
    while i < n {
        r = &mut y;
        i += 1;
    }
    *r = 1;
    assert!(x == 1);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_a_pattern_that_borrows(n: u32) {
    let (mut slot, mut i) = (Some(0u8), 0);
    #[invariant(true)]
    while i < n {
        if let Some(ref mut inner) = slot {
            *inner = 1;
        }
        i += 1;
    }
    assert!(slot == Some(0));
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_references_in_an_array(n: usize) {
    let (mut x, mut y, mut i) = (0u8, 0u8, 0);
    let both = [&mut x, &mut y];
    #[invariant(true)]
    while i < n {
        *both[i % 2] = 1;
        i += 1;
    }
    assert!(y == 0);
}

//@ fails
#[ensures(true)]
pub fn a_loop_forgets_swapped_references(n: u32) {
    let (mut x, mut y, mut i) = (0u8, 0u8, 0);
    let (mut r, mut s) = (&mut x, &mut y);
    #[invariant(true)]
    while i < n {
        std::mem::swap(&mut r, &mut s);
        i += 1;
    }
    *r = 1;
    assert!(x == 1);
}

#[ensures(result >= x)]
fn at_least(x: u8) -> u8 {
    x | 1
}

//@ holds
pub fn each_call_has_its_own_result(x: u8, y: u8) {
    let (a, b) = (at_least(x), at_least(y));
    assert!(a >= x && b >= y);
}

//@ fails
pub fn calls_share_a_result(x: u8, y: u8) {
    assert!(at_least(x) == at_least(y));
}

pub struct Holder<'a> {
    target: &'a mut u8,
}

#[ensures(*array[0] == 1 && *tuple.0 == 2 && *holder.target == 3 && **twice == 4)]
fn write_all(array: [&mut u8; 1], tuple: (&mut u8,), holder: Holder, twice: &mut &mut u8) {
    *array[0] = 1;
    *tuple.0 = 2;
    *holder.target = 3;
    **twice = 4;
}

//@ holds
pub fn a_call_writes_through_nested_references() {
    let (mut a, mut b, mut c, mut d) = (0, 0, 0, 0);
    write_all([&mut a], (&mut b,), Holder { target: &mut c }, &mut &mut d);
    assert!(a == 1 && b == 2 && c == 3 && d == 4);
}

//@ fails
pub fn a_call_misses_a_nested_reference() {
    let (mut a, mut b, mut c, mut d) = (0, 0, 0, 0);
    write_all([&mut a], (&mut b,), Holder { target: &mut c }, &mut &mut d);
    assert!(a == 0 || b == 0 || c == 0 || d == 0);
}

//@ holds
#[ensures(true)]
fn redirect<'a>(r: &mut &'a mut u8, other: &'a mut u8) {
    *r = other;
}

//@ fails
pub fn a_call_leaves_a_nested_reference_in_place() {
    let (mut x, mut y) = (0, 0);
    let mut r = &mut x;
    redirect(&mut r, &mut y);
    *r = 9;
    assert!(x == 9);
}

#[requires(i < 3)]
#[ensures(result === &mut a[i] && *a === old(*a))]
fn named(a: &mut [u8; 3], i: usize) -> &mut u8 {
    &mut a[i]
}

#[ensures(*a === old(*a))]
fn unnamed(a: &mut [u8; 3]) -> &mut u8 {
    &mut a[1]
}

//@ holds
pub fn a_named_place_takes_the_write() {
    let mut a = [0; 3];
    *named(&mut a, 1) = 5;
    assert!(a[0] == 0 && a[1] == 5);
}

//@ fails
pub fn an_unnamed_place_loses_the_write() {
    let mut a = [0; 3];
    *unnamed(&mut a) = 5;
    assert!(a[1] == 0);
}

//@ holds
pub fn a_move_to_itself_keeps_the_value(mut x: u8) {
    let mut r = &mut x;
    #[allow(clippy::self_assignment)]
    {
        r = r;
    }
    *r = 3;
    assert!(x == 3);
}

// The paper's binary search, which computes `N - 1` before it tests for an empty array.
//@ fails
#[requires(forall(|i: usize, j: usize| i < j && j < N ==> a[i] <= a[j]))]
pub fn search_subtracts_first<const N: usize>(a: &[i128; N], key: i128) -> bool {
    let mut high = N - 1;
    if N == 0 {
        return false;
    }
    let mut low = 0;
    #[invariant(low <= high && high < N)]
    while low < high {
        let middle = low + (high - low) / 2;
        if a[middle] < key { low = middle + 1 } else { high = middle }
    }
    a[low] == key
}
