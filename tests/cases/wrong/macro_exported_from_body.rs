// A macro call in a body can export a macro that other code expands.
#![allow(macro_expanded_macro_exports_accessed_by_absolute_paths)]
mod inner {
    macro_rules! narrow {
        () => {
            pub struct S {
                pub x: u8,
            }
            struct Pad;
        };
    }
    pub(crate) use narrow as make;
}
macro_rules! define {
    () => {
        #[macro_export]
        macro_rules! make {
            () => {
                pub struct S {
                    pub x: u16,
                }
            };
        }
    };
}
macro_rules! nothing {
    () => {};
}
fn make() {
    define!();
}
nothing!();
pub mod u {
    use crate::inner::*;
    use crate::make;
    make!();
}
//@ fails
pub fn f(s: u::S) {
    assert!(s.x as u32 <= 255);
}
// run: f(u::S { x: 256 })

//@ holds
pub fn wide(s: u::S) {
    assert!(s.x as u32 <= 65535);
}
