// `From<T> for T` can be the impl at an instance of a goal that only another fits.
pub trait Marker {}
pub struct W(pub u8);
impl<U: Marker> From<U> for W {
    fn from(_: U) -> W {
        W(1)
    }
}
pub trait Has: Sized {
    type X: From<Self>;
}
impl Has for W {
    type X = W;
}
fn helper<T: Has>(t: T) -> T::X {
    T::X::from(t)
}
//@ fails
pub fn g<T: Has<X = W>>(t: T) {
    assert!(helper(t).0 == 1)
}
// run: g(W(0))

//@ holds
pub fn marked<T: Marker>(t: T) {
    assert!(W::from(t).0 == 1)
}
