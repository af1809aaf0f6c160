// A value of an opaque type can carry a borrow across a `body_invariant!`.
use rustydl_contracts::*;

pub trait Hold {
    type Holder<'a>;
    #[requires(true)]
    fn hold<'a>(x: &'a mut u8) -> Self::Holder<'a>;
    #[requires(true)]
    fn poke(holder: Self::Holder<'_>);
}

impl Hold for () {
    type Holder<'a> = &'a mut u8;
    fn hold<'a>(x: &'a mut u8) -> &'a mut u8 {
        x
    }
    fn poke(holder: &mut u8) {
        *holder = 1
    }
}

//@ fails
#[requires(true)]
pub fn rotated<T: Hold>(n: u64) -> u8 {
    let (mut i, mut last) = (0u64, 0);
    while i < n {
        let mut b = 0u8;
        let holder = if i > 0 { Some(T::hold(&mut b)) } else { None };
        body_invariant!(i < n);
        let before = snapshot!(b);
        {
            let moved = holder;
            if let Some(it) = moved {
                T::poke(it)
            }
        }
        proof_assert!(*before == b); // In the second round, 0 == 1.
        last = b;
        i += 1;
    }
    last
}

pub fn caller() -> u8 {
    rotated::<()>(2)
}
