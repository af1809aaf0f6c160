// A pure function with a loop stands for its run, which must not use that symbol.
use rustydl_contracts::*;
#[pure]
#[ensures(*result == !*p())]
pub fn p() -> Snapshot<bool> {
    loop {
        break snapshot!(!*p());
    }
}
//@ fails
#[ensures(result == 1)]
pub fn zero() -> u8 {
    let _a = p();
    0
}

// Without a snapshot.
#[logic]
pub fn f(n: Int) -> bool {
    q(n)
}
#[pure]
#[ensures(result == !f(n))]
pub fn q(n: Int) -> bool {
    loop {
        break !f(n);
    }
}
//@ fails
#[ensures(result == 1)]
pub fn zero2() -> u8 {
    ghost! { let _a = q(int(0)); }
    0
}

// The function with the loop is generic and has nothing of the logic in its body.
pub trait Make {
    #[pure]
    fn make() -> Self;
}
pub struct S(Snapshot<bool>);
impl Make for S {
    fn make() -> S {
        S(snapshot!(!*made::<S>().0))
    }
}
#[pure]
#[ensures(result === T::make())]
pub fn made<T: Make>() -> T {
    loop {
        break T::make();
    }
}
//@ fails
#[ensures(result == 1)]
pub fn zero3() -> u8 {
    let _a = made::<S>();
    0
}
// run: zero()

#[pure]
#[ensures(result)]
pub fn grounded() -> bool {
    loop {
        break true;
    }
}
//@ holds
#[ensures(result)]
pub fn yes() -> bool {
    grounded()
}
