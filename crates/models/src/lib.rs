//! Internal to rustydl, with no stable API: the standard library, as the verifier sees it. Trusted.
//!
//! This code is never run natively. The verifier lowers it like a user's code, and uses it in place
//! of `std`:
//!
//! - A type here *is* the type of `std` with the same first module and name. Such a mirror has the
//!   same public fields, and its trait impls stand for those of `std`.
//! - A function stands for the items that its leading `let _ = PATH;` statements name, and has their
//!   name. A constant is a function without parameters. In `let _ = (PATH, PhantomData::<T>);`, `T`
//!   is the type argument that the path does not determine.
//! - Of several functions that fit a call, the most specific is used. Bounds on this crate's traits
//!   count.
//!
//! Where a user's code can tell how `std` calls it, a model is exact, or takes every way that `std`
//! might (`unknown::either`), or is refused (the checks of `intrinsics`).
//!
//! Bodies avoid loops, so that proofs that pass through them stay automatic.

#![allow(dead_code, non_snake_case, reason = "the verifier finds items by the names of `std`")]
#![allow(clippy::all, reason = "the usual advice is to call the function being modelled")]

/// Methods of a mirror, each of which stands for its namesake of the real type.
macro_rules! methods {
    ([$($T:ident)?] $mirror:ty = $real:ty;
     $(fn $name:ident($($input:tt)*) $(-> $output:ty)? = $value:expr;)*) => {
        impl<$($T)?> $mirror {$(
            fn $name($($input)*) $(-> $output)? {
                let _ = <$real>::$name;
                $value
            }
        )*}
    };
}

/// `function(argument)` where the fact holds, and `false` elsewhere.
macro_rules! when {
    ($fact:ty, $function:expr, $argument:expr) => {
        crate::intrinsics::when::<$fact, _, _>($function, $argument)
    };
}

mod array;
mod borrow;
mod boxed;
mod char;
mod clone;
mod cmp;
mod collections;
mod convert;
mod default;
mod fmt;
mod hash;
mod hint;
mod intrinsics;
mod io;
mod iter;
mod marker;
mod mem;
mod num;
mod ops;
mod option;
mod rc;
mod result;
mod slice;
mod str;
mod string;
mod time;
mod tuple;
mod unknown;
mod vec;
