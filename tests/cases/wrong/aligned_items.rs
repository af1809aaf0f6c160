// An attribute can make a type far larger than its fields.
#[repr(align (1048576))]
pub struct A(pub u8);
//@ fails
pub fn bad() { let _v: Vec<A> = Vec::with_capacity(1 << 45); }
// run: bad()

//@ holds
pub fn a_few() {
    let _v: Vec<A> = Vec::with_capacity(1000);
}
//@ fails
pub fn an_iterator_holds_its_array() {
    let _v: Vec<std::array::IntoIter<u8, 1000000>> = Vec::with_capacity(1 << 44);
}
//@ fails
pub fn many_of_unknown_size() {
    let _v: Vec<[std::time::Instant; 1 << 16]> = Vec::with_capacity(1 << 44);
}
