// No instance with `N == 0` compiles, wherever the check stands.
//@ holds
pub fn first<const N: usize>(a: [u8; N]) -> u8 {
    let x = a[0];
    const { assert!(N > 0) };
    x
}

pub struct Ring<const N: usize>([u8; N]);

impl<const N: usize> Ring<N> {
    const IS_FILLED: () = assert!(N > 0);

    //@ holds
    pub fn first(&self, is_strict: bool) -> u8 {
        let x = self.0[0];
        for _ in 0..2 {}
        if is_strict {
            let () = Self::IS_FILLED;
        }
        x
    }

    //@ holds
    pub fn last(&self) -> u8 {
        self.0[const { N - 1 }]
    }
}

const fn expect_some(n: usize) {
    assert!(n > 0);
}

fn check<const N: usize>() {
    const { expect_some(N) }
}

//@ holds
pub fn checked_by_a_callee<const N: usize>(a: [u8; N]) -> u8 {
    let x = a[0];
    check::<N>();
    x
}

//@ fails
pub fn check_is_too_weak<const N: usize>(a: [u8; N]) -> u8 {
    let x = a[1];
    const { assert!(N > 0) };
    x
}

//@ fails
#[allow(unreachable_code)]
pub fn check_is_dropped<const N: usize>(a: [u8; N]) -> u8 {
    return a[0];
    const { assert!(N > 0) };
}

//@ fails
pub fn check_is_in_an_unused_closure<const N: usize>(a: [u8; N]) -> u8 {
    let _never_called = || const { assert!(N > 0) };
    a[0]
}
