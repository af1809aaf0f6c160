// A capacity taken from the input.
#![allow(unused)]
use rustydl_contracts::*;

//@ fails
pub fn table(count: u64) -> Vec<u32> {
    Vec::with_capacity(count as usize)
}
//@ fails
pub fn zeroed(count: u64) -> Vec<u32> {
    vec![0; count as usize]
}
//@ holds
pub fn table_fixed(count: u64) -> Vec<u32> {
    Vec::with_capacity(count.min(4096) as usize)
}
//@ fails
#[ensures(false)]
pub fn every_call_panics() -> Vec<u8> {
    vec![0; usize::MAX]
}

//@ holds
pub fn joined(a: &[u64], b: &[u64]) -> Vec<u64> {
    Vec::with_capacity(a.len() + b.len())
}
//@ holds
pub fn with_gaps(v: &[u8]) -> Vec<(u32, String)> {
    Vec::with_capacity(2 * v.len() + 1)
}
//@ holds
pub fn one_for_each<T>(items: &[T]) -> (Vec<T>, Vec<usize>) {
    (Vec::with_capacity(items.len()), vec![0; items.len()])
}
//@ holds
#[requires(count <= isize::MAX as usize / 4)]
pub fn the_largest(count: usize) -> Vec<u32> {
    vec![0; count]
}
//@ fails
#[requires(count <= isize::MAX as usize / 4 + 1)]
pub fn one_more(count: usize) -> Vec<u32> {
    vec![0; count]
}
//@ fails
#[requires(count <= isize::MAX as usize / 5)]
pub fn with_padding(count: usize) -> Vec<(u8, u32)> {
    Vec::with_capacity(count)
}
//@ fails
pub fn of_any_type<T>(count: usize) -> Vec<T> {
    Vec::with_capacity(count)
}
//@ holds
pub fn of_no_size(count: usize) -> Vec<()> {
    Vec::with_capacity(count)
}
//@ fails
pub fn one_for_each_unit(units: &[()]) -> Vec<u8> {
    vec![0; units.len()]
}
//@ fails
pub fn reserved(v: &mut Vec<u8>, more: usize) {
    v.reserve(more);
}
//@ holds
pub fn doubled(v: &mut Vec<u8>) {
    v.reserve(v.len());
}
//@ fails
pub fn resized(v: &mut Vec<u16>, length: usize) {
    v.resize(length, 0);
}
//@ holds
pub fn resized_a_little(v: &mut Vec<u16>, length: u32) {
    v.resize(length as usize, 0);
}
//@ fails
pub fn resized_with(v: &mut Vec<u16>, length: usize) {
    v.resize_with(length, || 0);
}
//@ fails
pub fn text(length: usize) -> String {
    String::with_capacity(length)
}
//@ fails
pub fn queue(length: usize) -> std::collections::VecDeque<u8> {
    std::collections::VecDeque::with_capacity(length)
}
//@ fails
pub fn repeated(times: usize) -> String {
    "ab".repeat(times)
}
//@ holds
#[ensures(result.len() == 3 * v.len())]
pub fn tripled(v: &[u8]) -> Vec<u8> {
    v.repeat(3)
}
//@ holds
#[ensures(result.len() == 2 * times as usize)]
pub fn indented(times: u16) -> String {
    "  ".repeat(times as usize)
}
//@ fails
pub fn collected(count: usize) -> Vec<u8> {
    std::iter::repeat(0).take(count).collect()
}
//@ holds
pub fn collected_indices(v: &[u8]) -> Vec<usize> {
    (0..v.len()).collect()
}

#[requires(count < 1 << 50)]
fn sized<T>(count: usize) -> Vec<T> {
    Vec::with_capacity(count)
}
//@ holds
pub fn instance_with_small_items() -> Vec<u64> {
    sized(8)
}
//@ fails
pub fn instance_with_large_items() -> Vec<[u8; 1 << 15]> {
    sized(1 << 49)
}

//@ fails
pub fn collected_range(count: usize) -> Vec<usize> {
    (0..count).collect()
}
