//! What is formatted takes no part in a proof: the text, and whether writing works, are unknown.

use core::fmt::{self, Arguments};

use crate::intrinsics::Opaque;
use crate::num::Scalar;
use crate::unknown::any;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Error;

pub struct Formatter<'a>(Opaque, core::marker::PhantomData<&'a ()>);

fn format(_: Arguments) -> String {
    let _ = std::fmt::format;
    any()
}

fn write_str(_: &mut fmt::Formatter, _: &str) -> fmt::Result {
    let _ = fmt::Formatter::write_str;
    any()
}

fn write_fmt(_: &mut fmt::Formatter, _: Arguments) -> fmt::Result {
    let _ = fmt::Formatter::write_fmt;
    any()
}

fn pad(_: &mut fmt::Formatter, _: &str) -> fmt::Result {
    let _ = fmt::Formatter::pad;
    any()
}

fn alternate(_: &fmt::Formatter) -> bool {
    let _ = fmt::Formatter::alternate;
    any()
}

mod strings {
    use super::*;

    fn write_fmt(text: &mut String, _: Arguments) -> fmt::Result {
        let _ = <String as fmt::Write>::write_fmt;
        text.push_str(&any::<String>());
        any()
    }

    fn write_str(text: &mut String, more: &str) -> fmt::Result {
        let _ = <String as fmt::Write>::write_str;
        text.push_str(more);
        Ok(())
    }
}

macro_rules! traits {
    ($($module:ident $trait:ident)*) => {$(
        mod $module {
            use super::*;

            fn fmt<T: Scalar + fmt::$trait>(_: &T, _: &mut fmt::Formatter) -> fmt::Result {
                let _ = <T as fmt::$trait>::fmt;
                any()
            }

            mod texts {
                use super::*;

                fn fmt(_: &str, _: &mut fmt::Formatter) -> fmt::Result {
                    let _ = <str as fmt::$trait>::fmt;
                    any()
                }
            }

            mod references {
                use super::*;

                fn fmt<T: ?Sized + fmt::$trait>(value: &&T, f: &mut fmt::Formatter) -> fmt::Result {
                    let _ = <&T as fmt::$trait>::fmt;
                    T::fmt(*value, f)
                }
            }
        }
    )*};
}
traits!(display Display debug Debug);
