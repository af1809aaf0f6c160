// A variable before a `body_invariant!` may have no value in a later round.
use rustydl_contracts::*;

//@ fails
#[verified]
pub fn caller() {
    let mut first = true;
    loop {
        let x: [u8; 2];
        let y: [u8; 3];
        if first {
            x = [0; 2];
            y = [0; 3];
        }
        body_invariant!(first || seq(&x) === seq(&y));
        assert!(first);
        first = false;
    }
}
// run: caller()

//@ holds
#[verified]
pub fn assigned() {
    let mut n = 0u8;
    loop {
        let x = n;
        body_invariant!(x == n);
        if x > 3 {
            break;
        }
        n += 1;
    }
}
