// A name that holds a `&mut` must not carry a reassigned parameter into `old`.
use rustydl_contracts::*;

// `r` is `&t[1]`, which lent 20 at the entry.
//@ fails
#[requires(*t[0] == 10 && *t[1] == 20 && n == 0)]
pub fn indexed(t: [&mut u8; 2], mut n: usize) {
    n = 1;
    proof_assert!({
        let r = &t[n];
        old(**r) == 10
    });
}

// `r` is `&a`, which lent 10.
//@ fails
#[requires(*a == 10 && *b == 20 && !c)]
pub fn chosen(a: &mut u8, b: &mut u8, mut c: bool) {
    c = true;
    proof_assert!({
        let r = if c { &a } else { &b };
        old(**r) == 20
    });
}

// A local keeps its present value in `old`. With `(0, n)` for `(&a, n)` it does.
//@ fails
#[requires(n == 0)]
pub fn paired(a: &mut u8, mut n: usize) {
    n = 1;
    proof_assert!({
        let r = (&a, n);
        r.1 == 1 && old(r.1) == 0
    });
}
// run: indexed([&mut 10, &mut 20], 0)

//@ holds
#[requires(*a == 10)]
pub fn good(a: &mut u8) {
    *a = 1;
    proof_assert!({
        let r = &a;
        old(**r) == 10
    });
}
