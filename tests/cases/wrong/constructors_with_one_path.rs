// A constructor in `mod f` and one in `fn f` have the same name.
pub trait K {
    const N: usize;
}
pub trait Family {
    type Of<F: Returns>: K;
}
pub trait Returns {
    type Out;
}
impl<F: Fn(u8) -> R, R> Returns for F {
    type Out = R;
}
fn n<T: Family, F: Returns>(_: F) -> usize {
    <T::Of<F> as K>::N
}
pub mod f {
    pub struct S(pub u8);
}
//@ fails
pub fn f<T: Family>() {
    #[repr(align(2))]
    struct S(u8);
    assert!(n::<T, _>(S) == n::<T, _>(f::S));
}
pub struct Size<F>(F);
impl<F: Returns> K for Size<F> {
    const N: usize = size_of::<F::Out>();
}
pub struct Sizes;
impl Family for Sizes {
    type Of<F: Returns> = Size<F>;
}
// run: f::<Sizes>()

//@ holds
pub fn same<T: K>() {
    assert!(T::N == T::N)
}
