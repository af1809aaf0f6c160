// rustc may know that a projection is an empty type, and drops the code after a value of it.
pub struct S<T>(pub <T as TryFrom<T>>::Error);
#[rustydl_contracts::ensures(true)]
fn never<T>() -> S<T> {
    loop {}
}
//@ fails
pub fn g<T, const N: usize>() {
    assert!(N > 0);
    never::<T>();
    const { assert!(N > 0) }
}
// run: g::<u8, 0>()

//@ holds
pub fn kept<const N: usize>() {
    assert!(N > 0);
    const { assert!(N > 0) }
}
