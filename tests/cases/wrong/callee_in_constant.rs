// The expression that gives a callee runs too, in a constant.
const fn id(x: usize) -> usize {
    x
}
const fn two() -> usize {
    let mut x = 1;
    ({
        x = 2;
        id
    })(x)
}

#[derive(Clone, Copy)]
#[repr(usize)]
pub enum E {
    A = two(),
}

//@ fails
pub fn discriminant() {
    let e = E::A;
    assert!(e as usize == 1);
}
// run: discriminant()

#[derive(Clone, Copy)]
#[repr(usize)]
pub enum F {
    A = id(2),
}

//@ holds
pub fn a_plain_callee() {
    let f = F::A;
    assert!(f as usize == 2);
}
