// The number that tells two types with one path apart must not be one that rustc gives a third.
pub trait Pick {
    type Out;
}
pub trait K<A> {
    const V: u8;
}
pub struct Q;
pub struct R;
pub mod f {
    pub struct S;
}
pub fn f() {
    {
        pub struct S;
        impl Pick for Q {
            type Out = S;
        }
        impl K<S> for () {
            const V: u8 = 1;
        }
    }
    {
        pub struct S;
    }
    {
        pub struct S;
        impl Pick for R {
            type Out = S;
        }
        impl K<S> for () {
            const V: u8 = 2;
        }
    }
}
fn get<T: K<X::Out>, X: Pick>() -> u8 {
    T::V
}
//@ fails
pub fn g<T: K<<Q as Pick>::Out> + K<<R as Pick>::Out>>() {
    assert!(get::<T, Q>() == get::<T, R>());
}
// run: g::<()>()

//@ holds
pub fn same<T: K<<Q as Pick>::Out>>() {
    assert!(get::<T, Q>() == get::<T, Q>());
}
