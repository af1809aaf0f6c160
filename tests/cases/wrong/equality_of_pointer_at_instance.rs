// An impl for a pointer can fit one instance of a generic type that is compared.
use std::marker::PhantomData;
#[derive(PartialEq)]
pub struct W<T>(pub PhantomData<T>);
pub struct K;
impl PartialEq for &W<K> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}
//@ fails
pub fn g<'a, T>(w: &'a W<T>)
where
    &'a W<T>: PartialEq,
{
    assert!([w] == [w])
}
// run: g(&W::<K>(PhantomData))

//@ holds
pub fn number(n: &u8) {
    assert!([n] == [n])
}
