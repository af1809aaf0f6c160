// That allocation succeeds says nothing where nothing is allocated.
use rustydl_contracts::*;

//@ fails
pub fn double(n: usize) -> usize {
    ghost! { let _seen = vec![false; n]; }
    n + n
}

//@ holds
pub fn few_items() {
    ghost! {
        let seen = vec![false; 3];
        assert!(seen.len() == 3);
    }
}

fn longer(v: &[u8]) -> usize {
    let mut longer = v.to_vec();
    longer.push(0);
    longer.len()
}

//@ fails
#[ensures(v.len() < isize::MAX as usize)]
pub fn room_for_one_more(v: &[u8]) {
    ghost!(longer(v));
}

//@ holds
#[requires(v.len() < 100)]
pub fn room_after_few(v: &[u8]) {
    ghost! { assert!(longer(v) == v.len() + 1); }
}

//@ fails
#[lemma]
#[ensures(v.len() < isize::MAX as usize)]
fn always_room(v: &[u8]) {
    longer(v);
}

//@ fails
#[pure]
#[ensures(result <= isize::MAX as usize)]
fn next_length(v: &[u8]) -> usize {
    longer(v)
}

//@ holds
#[ensures(v.len() < isize::MAX as usize)]
pub fn room_where_it_runs(v: &[u8]) {
    longer(v);
}

//@ holds
#[pure]
fn first_letter(text: &str) -> Option<char> {
    text.chars().next()
}

//@ holds
#[ensures(result == first_letter(text))]
pub fn initial(text: &str) -> Option<char> {
    proof_assert!(first_letter("ab") == Some('a'));
    first_letter(text)
}

//@ holds
#[pure]
fn spare_room(v: &[u8]) -> usize {
    (1 << 48) - 1 - longer(v)
}

//@ fails
#[ensures(v.len() < (1 << 48) - 1)]
pub fn room_by_definition(v: &[u8]) {
    proof_assert!(spare_room(v) >= 0);
}

//@ fails
#[ensures(v.len() < (1 << 48) - 1)]
pub fn room_by_a_pure_call(v: &[u8]) {
    ghost!(spare_room(v));
}
