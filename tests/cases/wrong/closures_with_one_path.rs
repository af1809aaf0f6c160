// A closure in `mod f` and one in `fn f` have the same name.
pub trait K {
    const N: usize;
}
pub trait Family {
    type Of<F>: K;
}
fn n<T: Family, F>(_: &F) -> usize {
    <T::Of<F> as K>::N
}
pub mod f {
    pub fn g<T: super::Family>() -> usize {
        let x = 1u8;
        super::n::<T, _>(&move || x)
    }
}
//@ fails
pub fn f<T: Family>() {
    fn g<T: Family>() -> usize {
        let x = 1u16;
        n::<T, _>(&move || x)
    }
    assert!(g::<T>() == f::g::<T>());
}
pub struct Size<F>(F);
impl<F> K for Size<F> {
    const N: usize = size_of::<F>();
}
pub struct Sizes;
impl Family for Sizes {
    type Of<F> = Size<F>;
}
// run: f::<Sizes>()

//@ holds
pub fn same<T: Family>() {
    assert!(n::<T, _>(&1u8) == n::<T, _>(&2u8))
}
