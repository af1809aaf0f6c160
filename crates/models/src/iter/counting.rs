//! Where items can be had by number and closures keep no state, the loop of a consumer can say in
//! an invariant what it has seen so far. That makes the result known at any length.

#![allow(
    unreachable_code,
    unused_variables,
    reason = "`formula!` has a value for the verifier alone"
)]

use rustydl_contracts::*;

use super::Inert;
use crate::intrinsics::{Stateless, advanced, read, specifying, unprovable};
use crate::num::{Integer, checked};
use crate::ops::Operand;
use crate::unknown::state_after_panic;

fn count<I: Inert>(iter: I) -> usize {
    let _ = I::count;
    checked(iter.length())
}

fn last<I: Inert>(iter: I) -> Option<I::Item> {
    let _ = I::last;
    let length = iter.length();
    if length > 0 { Some(iter.at(length - 1)) } else { None }
}

/// What `std` does with more items than it can count depends on the iterator.
fn countable(length: Int) -> usize {
    if length > usize::MAX {
        unprovable();
    }
    length.to()
}

/// The number of the first item that passes the test, or else the length.
#[terminates]
fn first<I: Inert, F: Fn(I::Item) -> bool>(iter: &I, test: F) -> usize {
    state_after_panic(());
    let length = iter.length().min(usize::MAX).to();
    #[invariant(forall(|k: usize| k < index ==> !test(read(iter).at(int(k)))))]
    for index in 0..length {
        if test(read(iter).at(int(index))) {
            return index;
        }
    }
    countable(iter.length())
}

/// Takes the items up to this one. A range that starts after its end stays so, which `nth` changes.
fn stop_at<I: Inert>(iter: &mut I, index: usize) -> Option<I::Item> {
    if iter.length() > 0 { iter.nth(index) } else { None }
}

fn position<I: Inert, P>(iter: &mut I, test: P) -> Option<usize>
where
    P: Stateless + FnMut(I::Item) -> bool,
{
    let _ = I::position::<P>;
    let index = first(iter, |item| read(&test)(item));
    if stop_at(iter, index).is_some() { Some(index) } else { None }
}

fn find<I: Inert, P>(iter: &mut I, test: P) -> Option<I::Item>
where
    P: Stateless + FnMut(&I::Item) -> bool,
{
    let _ = I::find::<P>;
    let index = first(iter, |item| read(&test)(&item));
    stop_at(iter, index)
}

fn any<I: Inert, F: Stateless + FnMut(I::Item) -> bool>(iter: &mut I, test: F) -> bool {
    let _ = I::any::<F>;
    if specifying() {
        let found =
            formula!(exists(|k: Int| k >= 0 && k < iter.length() && read(&test)(read(iter).at(k))));
        *iter = advanced(iter, &(true, test));
        return found;
    }
    let index = first(iter, |item| read(&test)(item));
    stop_at(iter, index).is_some()
}

fn all<I: Inert, F: Stateless + FnMut(I::Item) -> bool>(iter: &mut I, test: F) -> bool {
    let _ = I::all::<F>;
    if specifying() {
        let holds = formula!(forall(|k: Int| k >= 0 && k < iter.length() ==> read(&test)(read(iter).at(k))));
        *iter = advanced(iter, &(false, test));
        return holds;
    }
    let index = first(iter, |item| !read(&test)(item));
    stop_at(iter, index).is_none()
}

macro_rules! extremes {
    ($($name:ident $better:tt $no_worse:tt;)*) => {$(
        #[terminates]
        fn $name<I: Inert + Iterator<Item = T>, T, N: Integer>(iter: I) -> Option<T>
        where
            T: Ord + Operand<Value = N>,
        {
            let _ = I::$name;
            let number = |index: usize| int(read(&iter).at(int(index)).value());
            let (length, mut best) = (countable(iter.length()), 0);
            #[invariant(best == 0 || best < index)]
            #[invariant(forall(|k: usize| k < index ==> number(best) $no_worse number(k)))]
            for index in 0..length {
                if number(index) $better number(best) {
                    best = index;
                }
            }
            if length > 0 { Some(iter.at(int(best))) } else { None }
        }
    )*};
}
extremes! {
    max > >=;
    min < <=;
}

mod collecting {
    use super::*;
    use crate::intrinsics::{empty, identical};
    use crate::iter::adapters::{Cloned, Copied};
    use crate::iter::closures::Filter;
    use crate::iter::{Indexed, Sifted};

    #[terminates]
    fn collect<I: Indexed>(iter: I) -> Vec<I::Item>
    where
        Vec<I::Item>: FromIterator<I::Item>,
    {
        let _ = I::collect::<Vec<I::Item>>;
        crate::vec::request::<I::Item>(iter.length());
        let mut items = empty();
        #[invariant(items.len() == iterations())]
        #[invariant(forall(|k: usize| k < items.len() ==> items[k] === read(&iter).at(int(k))))]
        for item in read(&iter) {
            items.push(item);
        }
        items
    }

    #[terminates]
    fn gather<I: Sifted>(iter: I) -> Vec<I::Item> {
        let mut items = empty();
        #[invariant(items.len() == iterations())]
        #[invariant(forall(|k: usize| k < items.len() ==> exists(|source: usize|
            iter.candidates() > source
                && matches!(read(&iter).candidate(int(source)), Some(item) if identical(&item, &items[k])))))]
        for item in read(&iter) {
            items.push(item);
        }
        items
    }

    macro_rules! sifting {
        ($($module:ident $iterator:ty;)*) => {$(
            mod $module {
                use super::*;

                fn collect<I, P, T>(iter: $iterator) -> Vec<T>
                where
                    $iterator: Sifted + Iterator<Item = T>,
                {
                    let _ = <$iterator>::collect::<Vec<T>>;
                    gather(iter)
                }
            }
        )*};
    }
    sifting! {
        filter Filter<I, P>;
        copied Copied<Filter<I, P>>;
        cloned Cloned<Filter<I, P>>;
    }
}
