// An expression that a macro passes into a clause stays one operand.
use rustydl_contracts::*;

#[pure]
fn same<T>(x: T) -> T {
    x
}

macro_rules! unless {
    ($x:ident, $too_large:expr) => {
        //@ fails
        #[requires(!$too_large)]
        #[ensures($x < 155)]
        pub fn is_below($x: u8) {}

        //@ holds
        #[requires(!$too_large)]
        #[ensures($x <= 200)]
        pub fn is_at_most($x: u8) {}
    };
}

unless!(x, same::<u8>(x) > 200);
