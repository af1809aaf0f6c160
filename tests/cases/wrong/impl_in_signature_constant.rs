// An impl in a constant of a signature keeps its own body.
pub trait U {
    fn m() -> u8;
}
pub trait V {
    type m;
}
pub struct X;
pub struct Y;
macro_rules! a {
    () => {
        [u8; {
            impl U for X {
                fn m() -> u8 {
                    1
                }
            }
            0
        }]
    };
}
macro_rules! b {
    () => {
        [u8; {
            impl U for Y {
                fn m() -> u8 {
                    2
                }
            }
            0
        }]
    };
}
macro_rules! c {
    () => {
        [u8; {
            impl V for Y {
                type m = u8;
            }
            0
        }]
    };
}
pub fn f(_: a!(), _: b!(), _: c!()) {
    let _ = [0u8; 3];
}
//@ fails
pub fn g() {
    assert!(<Y as U>::m() == 1);
}
// run: g()
