//! Pipelines whose closures or hand-written iterators can tell how they are driven. Model-labelled.

use rustydl_contracts::*;

pub struct Counter(u8);

impl Iterator for Counter {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        if self.0 >= 3 {
            return None;
        }
        self.0 += 1;
        Some(self.0)
    }
}

//@ holds
pub fn counters_are_zipped() {
    let pairs = Counter(0).zip(Counter(0).skip(1));
    assert!(pairs.map(|(a, b)| a * b).filter(|x| x % 3 == 0).sum::<u8>() == 6);
}

//@ fails
pub fn counters_are_zipped_in_step() {
    let pairs = Counter(0).zip(Counter(0).skip(1));
    assert!(pairs.map(|(a, b)| a * b).filter(|x| x % 3 == 0).sum::<u8>() == 9);
}

//@ holds
pub fn take_leaves_the_rest() {
    let mut counter = Counter(0);
    assert!(counter.by_ref().take(2).count() == 2);
    assert!(counter.by_ref().take(2).count() == 1);
}

//@ fails
pub fn take_looks_ahead() {
    let mut counter = Counter(0);
    assert!(counter.by_ref().take(2).count() == 2);
    assert!(counter.next().is_none());
}

//@ holds
pub fn zip_with_an_unknown_length_takes_one_more() {
    let mut counter = Counter(0);
    assert!(counter.by_ref().zip(0..1u8).count() == 1);
    assert!(counter.next() == Some(3));
}

//@ fails
pub fn zip_with_an_unknown_length_takes_no_more() {
    let mut counter = Counter(0);
    assert!(counter.by_ref().zip(0..1u8).count() == 1);
    assert!(counter.next() == Some(2));
}

//@ holds
pub fn open_range_numbers_the_items(a: u8) {
    assert!((1u8..).zip([a, a]).last() == Some((2, a)));
}

//@ fails
pub fn open_range_may_overflow_after_the_items(a: u8) {
    for _ in (253u8..).zip([a, a]) {}
}

//@ holds
pub fn mapped_side_may_be_longer(a: u8) {
    assert!([a, a].iter().map(|x| x / 2).zip(&[1u8]).count() == 1);
}

//@ fails
pub fn surplus_of_a_mapped_side_may_panic(a: u8) {
    for _ in [1, a].iter().map(|x| x - 1).zip(Counter(2)) {}
}

//@ holds
pub fn page_of_mapped_items(a: u8) {
    let page: Vec<u8> = [1, a, 3].iter().map(|x| x / 2).skip(1).take(1).collect();
    assert!(page.len() == 1 && page[0] == a / 2);
}

//@ fails
pub fn page_maps_the_items_before_it(a: u8) {
    let _: Vec<u8> = [a, 2, 3].iter().map(|x| x - 1).skip(1).take(1).collect();
}

//@ holds
pub fn harmless_closure_goes_backwards(a: u8) {
    let items = [1, a, 3];
    assert!(items.iter().map(|x| *x as u16).skip(1).take(1).next_back() == Some(a as u16));
}

//@ fails
pub fn take_from_the_back_maps_the_surplus(a: u8) {
    let _ = [1, a].iter().map(|x| x - 1).take(1).next_back();
}

//@ holds
#[ensures(v.len() == old(v.len()) + more.len())]
pub fn extend_adds_each(v: &mut Vec<u8>, more: &[u8]) {
    v.extend(more.iter().map(|x| x / 2));
}

//@ fails
#[ensures(v.len() == more.len())]
pub fn extend_replaces(v: &mut Vec<u8>, more: &[u8]) {
    v.extend(more.iter().map(|x| x / 2));
}

pub struct Told(u8, usize);

impl Iterator for Told {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.1, Some(self.1))
    }
}

//@ holds
pub fn hint_is_only_a_hint() {
    assert!(Told(3, 0).collect::<Vec<_>>().len() == 3);
    assert!(Told(3, 3).filter(|_| true).count() == 3);
}

//@ fails
pub fn count_may_exceed_the_hint() {
    let _ = Told(3, 2).filter(|_| true).count();
}

pub struct Fragile(u8);

impl Clone for Fragile {
    //@ fails
    fn clone(&self) -> Fragile {
        Fragile(self.0 - 1)
    }
}

//@ holds
pub fn given_items_are_not_cloned() {
    let mut items = vec![Fragile(0), Fragile(1)].into_iter();
    items.next();
    let _ = items.clone();
}

//@ fails
pub fn remaining_items_are_not_cloned() {
    let mut items = vec![Fragile(1), Fragile(0)].into_iter();
    items.next();
    let _ = items.clone();
}

pub struct Speechless;

impl std::fmt::Debug for Speechless {
    fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result {
        loop {}
    }
}

//@ holds
#[spec(panics)]
pub fn unwrap_shows_a_number() {
    Err::<(), _>(1u8).unwrap()
}

//@ fails
#[spec(panics)]
pub fn unwrap_never_gets_to_panic() {
    Err::<(), _>(Speechless).unwrap()
}

//@ holds
pub fn unwrap_of_ok_shows_nothing<E: std::fmt::Debug>(x: u8) {
    assert!(Ok::<u8, E>(x).unwrap() == x && Ok::<u8, Speechless>(x).expect("") == x);
}

//@ holds
pub fn arrays_are_counted_in_advance(a: u8) {
    assert!([a, a].iter().flat_map(|x| [*x; 3]).size_hint().0 == 6);
}

//@ fails
pub fn ranges_are_counted_in_advance(a: u8) {
    assert!([a, a].iter().flat_map(|_| 0..3u8).size_hint().0 == 6);
}
