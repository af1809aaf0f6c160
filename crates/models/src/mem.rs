use core::mem;

use crate::intrinsics::{read, width};
use crate::num::Integer;

fn swap<T>(a: &mut T, b: &mut T) {
    let _ = mem::swap::<T>;
    let first = read(a);
    *a = read(b);
    *b = first;
}

fn replace<T>(place: &mut T, value: T) -> T {
    let _ = mem::replace::<T>;
    let before = read(place);
    *place = value;
    before
}

fn take<T: Default>(place: &mut T) -> T {
    let _ = mem::take::<T>;
    replace(place, T::default())
}

fn drop<T>(_: T) {
    let _ = mem::drop::<T>;
}

fn size_of<T: Integer>() -> usize {
    let _ = mem::size_of::<T>;
    (width::<T>() / 8) as usize
}
