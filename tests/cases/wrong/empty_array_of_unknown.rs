// An empty array has no size, whatever its items.
use std::time::Instant;

//@ fails
pub fn grows(v: &mut Vec<[Instant; 0]>) {
    v.push([]);
}

//@ fails
pub fn joins(v: &mut Vec<[Instant; 0]>, w: &mut Vec<[Instant; 0]>) {
    v.append(w);
}
// run: grows(&mut Vec::from([[]; usize::MAX]))

//@ fails
pub fn generic<T>(a: &[[T; 0]]) {
    Vec::<u32>::with_capacity(a.len());
}

//@ holds
pub fn has_room(v: &mut Vec<[Instant; 0]>) {
    if v.len() < 9 {
        v.push([]);
    }
}
