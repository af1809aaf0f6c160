// rustc never evaluates a constant that only ghost code names.
use rustydl_contracts::*;

fn head<const N: usize>(a: [u8; N]) -> u8 {
    ghost! { const { assert!(N > 0) }; }
    a[0]
}

//@ fails
pub fn head_of_nothing() -> u8 {
    head([])
}

//@ holds
pub fn checked_head<const N: usize>(a: [u8; N]) -> u8 {
    const { assert!(N > 0) };
    ghost! { const { assert!(N > 0) }; }
    a[0]
}

fn check<const N: usize>() {
    const { assert!(N > 0) };
}

//@ fails
pub fn checked_by_a_ghost_call<const N: usize>(a: [u8; N]) -> u8 {
    ghost!(check::<N>());
    a[0]
}

//@ holds
#[ensures(N > 0)]
fn promise<const N: usize>() {
    const { assert!(N > 0) };
}

//@ fails
pub fn promised_to_ghost_code<const N: usize>(a: [u8; N]) -> u8 {
    ghost!(promise::<N>());
    a[0]
}

//@ fails
#[lemma]
#[ensures(N > 0)]
fn is_positive<const N: usize>() {
    const { assert!(N > 0) };
}

//@ fails
#[pure]
#[ensures(N > 0)]
fn last_index<const N: usize>() -> usize {
    const { N - 1 }
}

pub enum Void {}
pub trait Limits {
    const MOST: u8;
    const NONE: Void;
}

//@ fails
pub fn constant_without_a_value<T: Limits>(x: u8) -> u8 {
    ghost! { match T::NONE {} }
    x + 1
}

//@ holds
#[pure]
pub fn widened<T: Limits>() -> u16 {
    T::MOST as u16 + 1
}

// Nor does it evaluate one that is repeated no times.
//@ fails
pub fn checked_no_times<const N: usize>(a: [u8; N]) -> u8 {
    let _none = [const { assert!(N > 0) }; 0];
    a[0]
}

//@ holds
pub fn checked_once<const N: usize>(a: [u8; N]) -> u8 {
    let x = a[0];
    let _one = [const { assert!(N > 0) }; 1];
    x
}
