// Two `&mut`s behind shared references can be one, whichever function compares them.
use rustydl_contracts::*;

pub trait Same {
    #[pure]
    #[ensures(!*result)]
    fn same(&self, other: &Self) -> Snapshot<bool>;
}
impl Same for &mut u8 {
    fn same(&self, other: &Self) -> Snapshot<bool> {
        compare(self, other)
    }
}

fn compare<T>(a: &T, b: &T) -> Snapshot<bool> {
    snapshot!((*a,) === (*b,))
}

#[ensures(!*a.same(b))]
pub fn generic<T: Same>(a: &T, b: &T) {
    a.same(b);
}

//@ fails
pub fn caller() {
    let mut x = 0u8;
    let r = &mut x;
    generic(&r, &r);
    panic!()
}
// run: caller()

//@ holds
pub fn other(x: &mut u8) {
    *x = 1;
}
