//! An annotation leaves the meaning of the code as it is, also inside a macro.

use rustydl_contracts::*;

macro_rules! doubles {
    ($e:expr) => {
        #[ensures(result == 4)]
        fn beside_unread_variable(c: bool) -> u8 {
            if c {
                #[allow(unused_variables)]
                let unread = 0;
                $e * 2
            } else {
                4
            }
        }

        #[ensures(result == 4)]
        fn in_loop_head() -> u8 {
            let mut i = 0;
            #[invariant(i <= 4)]
            while i < $e * 2 {
                i += 1;
            }
            i
        }

        #[ensures(result == 4)]
        fn in_loop_body() -> u8 {
            let mut i = 0;
            #[invariant(i <= 4)]
            while i == 0 {
                i = $e * 2;
            }
            i
        }
    };
}
doubles!(1 + 1);

macro_rules! with_body {
    ($body:tt) => {
        #[ensures(result == 2)]
        #[allow(unused, clippy::all)]
        fn body_from_elsewhere() -> u8 $body
    };
}
with_body!({
    let x = 1u8;
    let mut r = x;
    let x = 2u8;
    if let Some(x) = {
        r = x;
        None::<u8>
    } {}
    r
});

#[test]
fn a_macro_argument_keeps_its_brackets_and_its_hygiene() {
    assert_eq!([beside_unread_variable(true), in_loop_head(), in_loop_body()], [4; 3]);
    assert_eq!(body_from_elsewhere(), 2);
}

macro_rules! gives_two {
    ($($item:tt)*) => {
        #[ensures(result == 2)]
        $($item)*
    };
}
mod whole_function {
    use super::*;
    gives_two! {
        #[allow(unused, clippy::all)]
        pub fn two() -> u8 {
            let x = 1u8;
            let mut r = x;
            let x = 2u8;
            if let Some(x) = { r = x; None::<u8> } {}
            r
        }
    }
}

#[test]
fn a_function_that_a_macro_annotates_keeps_its_hygiene() {
    assert_eq!(whole_function::two(), 2);
}
