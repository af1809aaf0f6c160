// The iterator of an array is as aligned as its items.
#[repr(align(536870912))]
pub struct Aligned(u8);

//@ fails
pub fn arrays() {
    let _v = Vec::<std::array::IntoIter<Aligned, 1>>::with_capacity(10_000_000_000);
}
// run: arrays()

//@ holds
pub fn few() {
    let _v = Vec::<std::array::IntoIter<Aligned, 1>>::with_capacity(2);
}
