// `repeat` may clone the items of its first round, though they are `Copy`.
#[derive(Copy)]
pub struct C(u8);
impl Clone for C {
    fn clone(&self) -> C {
        C(1)
    }
}
//@ fails
pub fn f() {
    assert!([C(0)].repeat(2)[1].0 == 0);
}
// run: f()

//@ holds
pub fn bytes() {
    assert!([0u8].repeat(2).len() == 2);
}
