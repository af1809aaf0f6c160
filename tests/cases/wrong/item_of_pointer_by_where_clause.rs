// The item of `&mut W<T>` need not be that of `W<T>`.
pub trait Val {
    const V: u32;
}
impl Val for u8 {
    const V: u32 = 1;
}
impl Val for u16 {
    const V: u32 = 2;
}
pub trait Marker {}
pub struct K;
pub struct W<T>(pub T);
impl<T: Marker> Iterator for W<T> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
}
impl Iterator for &mut W<K> {
    type Item = u16;
    fn next(&mut self) -> Option<u16> {
        None
    }
}
//@ fails
pub fn g<'a, T: 'a>()
where
    &'a mut W<T>: Iterator<Item: Val>,
{
    assert!(<<&mut W<T> as Iterator>::Item as Val>::V == 1)
}
// run: g::<K>()

//@ holds
pub fn marked<T: Marker>() {
    assert!(<<W<T> as Iterator>::Item as Val>::V == 1)
}
