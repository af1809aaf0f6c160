// Two instances of one struct can be the same type once the parameters are known.
use rustydl_contracts::*;
pub struct Buf<const N: usize> {
    pub x: [u8; N],
    pub y: u8,
}
pub trait Pick<const N: usize> {
    #[ensures(a.y == old(a.y))]
    fn pick(a: &mut Buf<N>) -> &mut Buf<4>;
}
pub struct S;
impl Pick<4> for S {
    fn pick(a: &mut Buf<4>) -> &mut Buf<4> {
        a
    }
}
//@ fails
#[requires(a.y == 0)]
#[ensures(result == 0)]
pub fn by_const<const N: usize, K: Pick<N>>(a: &mut Buf<N>) -> u8 {
    let r = K::pick(a);
    r.y = 1;
    a.y
}

pub struct Tag<T> {
    pub y: u8,
    pub p: std::marker::PhantomData<T>,
}
pub trait Untag<T> {
    #[ensures(a.y == old(a.y))]
    fn pick(a: &mut Tag<T>) -> &mut Tag<u8>;
}
impl Untag<u8> for S {
    fn pick(a: &mut Tag<u8>) -> &mut Tag<u8> {
        a
    }
}
//@ fails
#[requires(a.y == 0)]
#[ensures(result == 0)]
pub fn by_phantom<T, K: Untag<T>>(a: &mut Tag<T>) -> u8 {
    let r = K::pick(a);
    r.y = 1;
    a.y
}
//@ fails
#[ensures(result == 0)]
pub fn zero() -> u8 {
    by_const::<4, S>(&mut Buf { x: [0; 4], y: 0 })
}
//@ fails
#[ensures(result == 0)]
pub fn nought() -> u8 {
    by_phantom::<u8, S>(&mut Tag { y: 0, p: std::marker::PhantomData })
}
// run: zero()

//@ holds
#[ensures(result == old(a.y))]
pub fn read<const N: usize, K: Pick<N>>(a: &mut Buf<N>) -> u8 {
    a.y
}
