// An invariant can read through a moved `&mut` whose borrow has ended.
use rustydl_contracts::*;

//@ fails
#[verified]
pub fn caller() {
    let mut first = true;
    let (mut a, mut b) = ([0u8; 2], [0u8; 3]);
    let (mut v, mut w) = (Vec::new(), Vec::new());
    let (mut r, mut q) = (&mut a, &mut b);
    #[invariant(first || seq(&*r) === seq(&*q))]
    loop {
        assert!(first);
        first = false;
        v = vec![[0u8; 2]];
        w = vec![[0u8; 3]];
        r = &mut v[0];
        q = &mut w[0];
        v = Vec::new();
        w = Vec::new();
    }
}
// run: caller()

//@ holds
#[verified]
pub fn live(a: &mut [u8; 3]) {
    let mut rest = &mut a[..];
    #[invariant(rest.len() <= 3)]
    while let [_, tail @ ..] = rest {
        assert!(tail.len() < 3);
        rest = tail;
    }
}
