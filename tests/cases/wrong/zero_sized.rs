// Sequences of zero-sized items allocate nothing and can be usize::MAX long.
#![allow(unused)]
use rustydl_contracts::*;

//@ fails
pub fn slots(n: usize) -> usize {
    let v = vec![(); n];
    v.len() + 1
}
//@ fails
#[ensures(result <= isize::MAX as usize)]
pub fn count(s: &[()]) -> usize {
    s.len()
}
//@ fails
pub fn middle<T>(s: &[T], lo: usize) -> usize {
    if lo < s.len() {
        (lo + s.len()) / 2
    } else {
        0
    }
}
//@ fails
pub fn always() {
    let v = vec![(); usize::MAX];
    assert!(v.len() == 0);
}
//@ holds
pub fn middle_bytes(s: &[u8], lo: usize) -> usize {
    if lo < s.len() {
        (lo + s.len()) / 2
    } else {
        0
    }
}

pub struct Marker;
pub struct Point {
    x: u8,
}

//@ fails
pub fn push_on_full(v: &mut Vec<Marker>) {
    v.push(Marker);
}
//@ holds
#[requires(v.len() < usize::MAX)]
pub fn push_with_room(v: &mut Vec<Marker>) {
    v.push(Marker);
}
//@ holds
pub fn push_what_takes_space(v: &mut Vec<Point>, w: &mut Vec<Option<()>>) {
    v.push(Point { x: 0 });
    w.push(None);
}
//@ fails
pub fn append_to_full(v: &mut Vec<()>, w: &mut Vec<()>) {
    v.append(w);
}

#[ensures(v.len() == old(v.len()) + 1)]
fn grow<T>(v: &mut Vec<T>, item: T) {
    v.push(item);
}
#[ensures(true)]
fn grow_by_pair<T>(v: &mut Vec<(T, T)>, a: T, b: T) {
    grow(v, (a, b));
}
//@ holds
pub fn generic_push_of_bytes(v: &mut Vec<(u8, u8)>) {
    grow_by_pair(v, 1, 2);
}
//@ fails
pub fn generic_push_of_units(v: &mut Vec<((), ())>) {
    grow_by_pair(v, (), ());
}
