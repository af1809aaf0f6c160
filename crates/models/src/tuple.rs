//! The traits of tuples, which work field by field from the left.

use core::cmp::Ordering::{self, Equal, Greater, Less};

macro_rules! tuple {
    ($module:ident: $($T:ident $i:tt)*, $Last:ident $last:tt) => {
        mod $module {
            use super::*;

            fn clone<$($T: Clone,)* $Last: Clone>(a: &($($T,)* $Last,)) -> ($($T,)* $Last,) {
                let _ = <($($T,)* $Last,) as Clone>::clone;
                ($(a.$i.clone(),)* a.$last.clone(),)
            }

            fn default<$($T: Default,)* $Last: Default>() -> ($($T,)* $Last,) {
                let _ = <($($T,)* $Last,) as Default>::default;
                ($($T::default(),)* $Last::default(),)
            }

            tuple!(@ PartialEq eq [$($T)* $Last] |a, b| -> bool { $(a.$i == b.$i &&)* a.$last == b.$last });
            tuple!(@ PartialEq ne [$($T)* $Last] |a, b| -> bool { $(a.$i != b.$i ||)* a.$last != b.$last });
            tuple!(@ Ord cmp [$($T)* $Last] |a, b| -> Ordering {
                $(match $T::cmp(&a.$i, &b.$i) { Equal => {} decided => return decided })*
                $Last::cmp(&a.$last, &b.$last)
            });
            tuple!(@ PartialOrd partial_cmp [$($T)* $Last] |a, b| -> Option<Ordering> {
                $(match $T::partial_cmp(&a.$i, &b.$i) { Some(Equal) => {} decided => return decided })*
                $Last::partial_cmp(&a.$last, &b.$last)
            });
            tuple!(@ lt Less: $($T $i)*, $Last $last);
            tuple!(@ le Less: $($T $i)*, $Last $last);
            tuple!(@ gt Greater: $($T $i)*, $Last $last);
            tuple!(@ ge Greater: $($T $i)*, $Last $last);
        }
    };
    (@ $name:ident $wanted:ident: $($T:ident $i:tt)*, $Last:ident $last:tt) => {
        tuple!(@ PartialOrd $name [$($T)* $Last] |a, b| -> bool {
            $(match $T::partial_cmp(&a.$i, &b.$i) {
                Some(Equal) => {}
                decided => return matches!(decided, Some($wanted)),
            })*
            $Last::$name(&a.$last, &b.$last)
        });
    };
    (@ $trait:ident $name:ident [$($T:ident)*] |$a:ident, $b:ident| -> $output:ty $body:block) => {
        fn $name<$($T: $trait),*>($a: &($($T,)*), $b: &($($T,)*)) -> $output {
            let _ = <($($T,)*) as $trait>::$name;
            $body
        }
    };
}
tuple!(one: , A 0);
tuple!(two: A 0, B 1);
tuple!(three: A 0 B 1, C 2);
tuple!(four: A 0 B 1 C 2, D 3);
tuple!(five: A 0 B 1 C 2 D 3, E 4);
tuple!(six: A 0 B 1 C 2 D 3 E 4, F 5);

fn clone(_: &()) {
    let _ = <() as Clone>::clone;
}

fn default() {
    let _ = <() as Default>::default;
}

fn eq(_: &(), _: &()) -> bool {
    let _ = <() as PartialEq>::eq;
    true
}

fn partial_cmp(_: &(), _: &()) -> Option<Ordering> {
    let _ = <() as PartialOrd>::partial_cmp;
    Some(Equal)
}

fn cmp(_: &(), _: &()) -> Ordering {
    let _ = <() as Ord>::cmp;
    Equal
}
