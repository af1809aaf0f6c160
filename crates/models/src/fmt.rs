//! What is formatted takes no part in a proof: the text, and whether writing works, are unknown.

use core::fmt;

use crate::intrinsics::same;
use crate::num::Scalar;
use crate::unknown::{any, state_after_panic};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Error;

/// The front end follows the code of the operands where `format_args!` makes this.
#[derive(Clone, Copy)]
pub struct Arguments;

pub struct Formatter<'a> {
    /// Whether writing can fail.
    unreliable: bool,
    options: core::marker::PhantomData<&'a ()>,
}

/// What the front end calls for an operand of `format_args!` whose formatting is hand-written.
fn format_with<T: ?Sized, F>(value: &T, format: F)
where
    F: FnOnce(&T, &mut fmt::Formatter) -> fmt::Result,
{
    let unreliable = any();
    let mut formatter = same(Formatter { unreliable, options: core::marker::PhantomData });
    if format(value, &mut formatter).is_err() && !unreliable {
        panic!("formatting fails although writing works")
    }
}

/// The same for `write!`, which stops as soon as the writer fails.
fn perhaps_format_with<T: ?Sized, F>(value: &T, format: F)
where
    F: FnOnce(&T, &mut fmt::Formatter) -> fmt::Result,
{
    if any() {
        format_with(value, format)
    }
}

fn outcome(formatter: &fmt::Formatter) -> fmt::Result {
    if same::<_, &Formatter>(formatter).unreliable { any() } else { Ok(()) }
}

fn format(_: fmt::Arguments) -> String {
    let _ = std::fmt::format;
    any()
}

fn write_str(f: &mut fmt::Formatter, _: &str) -> fmt::Result {
    let _ = fmt::Formatter::write_str;
    outcome(f)
}

fn write_fmt(f: &mut fmt::Formatter, _: fmt::Arguments) -> fmt::Result {
    let _ = fmt::Formatter::write_fmt;
    outcome(f)
}

fn pad(f: &mut fmt::Formatter, _: &str) -> fmt::Result {
    let _ = fmt::Formatter::pad;
    outcome(f)
}

fn alternate(_: &fmt::Formatter) -> bool {
    let _ = fmt::Formatter::alternate;
    any()
}

fn width(_: &fmt::Formatter) -> Option<usize> {
    let _ = fmt::Formatter::width;
    any()
}

fn precision(_: &fmt::Formatter) -> Option<usize> {
    let _ = fmt::Formatter::precision;
    any()
}

fn write_char(f: &mut fmt::Formatter, _: char) -> fmt::Result {
    let _ = <fmt::Formatter as fmt::Write>::write_char;
    outcome(f)
}

mod strings {
    use super::*;

    fn write_fmt(text: &mut String, _: fmt::Arguments) -> fmt::Result {
        let _ = <String as fmt::Write>::write_fmt;
        state_after_panic(());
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

            fn fmt<T: Scalar + fmt::$trait>(_: &T, f: &mut fmt::Formatter) -> fmt::Result {
                let _ = <T as fmt::$trait>::fmt;
                outcome(f)
            }

            mod texts {
                use super::*;

                fn fmt(_: &str, f: &mut fmt::Formatter) -> fmt::Result {
                    let _ = <str as fmt::$trait>::fmt;
                    outcome(f)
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
