//! The methods that run an iterator.

use core::cmp::Ordering;
use core::iter::{Product, Sum};

use rustydl_contracts::*;

use crate::intrinsics::{
    self, Both, ComparedByHand, Counted, Different, Either, Watched, cast, check_collected,
    check_counted, check_last, check_measured,
};
use crate::num::Integer;
use crate::ops::Operand;
use crate::unknown::either;
use crate::vec::request;

fn nth<I: Iterator>(iter: &mut I, n: usize) -> Option<I::Item> {
    let _ = I::nth;
    for _ in 0..n {
        iter.next()?;
    }
    iter.next()
}

fn nth_back<I: DoubleEndedIterator>(iter: &mut I, n: usize) -> Option<I::Item> {
    let _ = I::nth_back;
    for _ in 0..n {
        iter.next_back()?;
    }
    iter.next_back()
}

fn fold<I: Iterator, B, F: FnMut(B, I::Item) -> B>(iter: I, mut total: B, mut f: F) -> B {
    let _ = I::fold::<B, F>;
    for item in iter {
        total = f(total, item);
    }
    total
}

fn rfold<I: DoubleEndedIterator, B, F: FnMut(B, I::Item) -> B>(iter: I, start: B, f: F) -> B {
    let _ = I::rfold::<B, F>;
    iter.rev().fold(start, f)
}

fn for_each<I: Iterator, F: FnMut(I::Item)>(iter: I, mut f: F) {
    let _ = I::for_each::<F>;
    iter.fold((), |(), item| f(item))
}

fn count<I: Iterator>(iter: I) -> usize {
    let _ = I::count;
    check_counted::<I>();
    one_by_one(iter)
}

#[terminates]
pub fn one_by_one<I: Iterator>(iter: I) -> usize {
    let mut count = 0;
    #[invariant(count == iterations())]
    for _ in iter {
        count += 1;
    }
    count
}

fn last<I: Iterator>(iter: I) -> Option<I::Item> {
    let _ = I::last;
    check_last::<I>();
    iter.fold(None, |_, item| Some(item))
}

fn reduce<I: Iterator, F: FnMut(I::Item, I::Item) -> I::Item>(
    mut iter: I,
    f: F,
) -> Option<I::Item> {
    let _ = I::reduce::<F>;
    let first = iter.next()?;
    Some(iter.fold(first, f))
}

fn collect<I: Iterator, B: FromIterator<I::Item>>(iter: I) -> B {
    let _ = I::collect::<B>;
    B::from_iter(iter)
}

fn sum<I: Iterator, S: Sum<I::Item>>(iter: I) -> S {
    let _ = I::sum::<S>;
    S::sum(iter)
}

fn product<I: Iterator, P: Product<I::Item>>(iter: I) -> P {
    let _ = I::product::<P>;
    P::product(iter)
}

mod integers {
    use super::*;

    fn sum<T: Integer + Sum<A>, A: Operand, I: Iterator<Item = A>>(iter: I) -> T {
        let _ = <T as Sum<A>>::sum::<I>;
        iter.fold(cast(0u8), |total, item| intrinsics::add(total, item.value()))
    }

    fn product<T: Integer + Product<A>, A: Operand, I: Iterator<Item = A>>(iter: I) -> T {
        let _ = <T as Product<A>>::product::<I>;
        iter.fold(cast(1u8), |total, item| intrinsics::mul(total, item.value()))
    }
}

fn max_by<I: Iterator, F>(iter: I, mut order: F) -> Option<I::Item>
where
    F: FnMut(&I::Item, &I::Item) -> Ordering,
{
    let _ = I::max_by::<F>;
    iter.reduce(|best, item| if order(&best, &item).is_gt() { best } else { item })
}

fn min_by<I: Iterator, F>(iter: I, mut order: F) -> Option<I::Item>
where
    F: FnMut(&I::Item, &I::Item) -> Ordering,
{
    let _ = I::min_by::<F>;
    iter.reduce(|best, item| if order(&best, &item).is_gt() { item } else { best })
}

macro_rules! extremes {
    ($($name:ident $by:ident $by_key:ident;)*) => {$(
        fn $name<I: Iterator<Item = T>, T: Ord>(iter: I) -> Option<T> {
            let _ = I::$name;
            iter.$by(T::cmp)
        }

        fn $by_key<I: Iterator, B: Ord, F>(iter: I, mut key: F) -> Option<I::Item>
        where
            F: FnMut(&I::Item) -> B,
        {
            let _ = I::$by_key::<B, F>;
            Some(iter.map(|item| (key(&item), item)).$by(|a, b| B::cmp(&a.0, &b.0))?.1)
        }
    )*};
}
extremes! {
    max max_by max_by_key;
    min min_by min_by_key;
}

fn find_map<I: Iterator, B, F: FnMut(I::Item) -> Option<B>>(iter: &mut I, mut f: F) -> Option<B> {
    let _ = I::find_map::<B, F>;
    loop {
        if let found @ Some(_) = f(iter.next()?) {
            return found;
        }
    }
}

fn find<I: Iterator, P: FnMut(&I::Item) -> bool>(iter: &mut I, mut test: P) -> Option<I::Item> {
    let _ = I::find::<P>;
    iter.find_map(|item| if test(&item) { Some(item) } else { None })
}

fn rfind<I: DoubleEndedIterator, P>(iter: &mut I, mut test: P) -> Option<I::Item>
where
    P: FnMut(&I::Item) -> bool,
{
    let _ = I::rfind::<P>;
    loop {
        let item = iter.next_back()?;
        if test(&item) {
            return Some(item);
        }
    }
}

fn any<I: Iterator, F: FnMut(I::Item) -> bool>(iter: &mut I, mut test: F) -> bool {
    let _ = I::any::<F>;
    iter.find_map(|item| if test(item) { Some(()) } else { None }).is_some()
}

fn all<I: Iterator, F: FnMut(I::Item) -> bool>(iter: &mut I, mut test: F) -> bool {
    let _ = I::all::<F>;
    iter.find_map(|item| if test(item) { None } else { Some(()) }).is_none()
}

fn position<I: Iterator, P: FnMut(I::Item) -> bool>(iter: &mut I, mut test: P) -> Option<usize> {
    let _ = I::position::<P>;
    let mut index = 0;
    while !test(iter.next()?) {
        index += 1;
    }
    Some(index)
}

fn rposition<I, P: FnMut(I::Item) -> bool>(iter: &mut I, mut test: P) -> Option<usize>
where
    I: DoubleEndedIterator + ExactSizeIterator,
{
    let _ = I::rposition::<P>;
    check_measured::<I>();
    while !test(iter.next_back()?) {}
    Some(iter.len())
}

/// Where `std` trusts both lengths, it may compare those first.
fn differ_at_sight<A: Iterator, B: Iterator>((a, b): (&A, &B)) -> bool {
    a.size_hint().1 != b.size_hint().1 && either()
}

type Shows<I> = Either<Watched<I>, ComparedByHand<<I as Iterator>::Item>>;

fn eq<A: Iterator, B: IntoIterator>(mut a: A, b: B) -> bool
where
    A::Item: PartialEq<B::Item>,
{
    let _ = A::eq::<B>;
    let mut b = b.into_iter();
    if when!(
        Both<
            Both<Counted<A>, Counted<B::IntoIter>>,
            Either<Either<Shows<A>, Shows<B::IntoIter>>, Different<A::Item, B::Item>>,
        >,
        differ_at_sight,
        (&a, &b)
    ) {
        return false;
    }
    loop {
        match (a.next(), b.next()) {
            (Some(a), Some(b)) if a == b => {}
            (None, None) => return true,
            _ => return false,
        }
    }
}

fn unzip<I: Iterator<Item = (A, B)>, A, B>(iter: I) -> (Vec<A>, Vec<B>) {
    let _ = I::unzip::<A, B, Vec<A>, Vec<B>>;
    check_collected::<I>();
    let (least, _) = iter.size_hint();
    request::<A>(int(least));
    request::<B>(int(least));
    let mut sides = (Vec::new(), Vec::new());
    for (a, b) in iter {
        sides.0.push(a);
        sides.1.push(b);
    }
    sides
}

fn partition<I: Iterator<Item = T>, T, F: FnMut(&T) -> bool>(
    iter: I,
    mut test: F,
) -> (Vec<T>, Vec<T>) {
    let _ = I::partition::<Vec<T>, F>;
    let mut sides = (Vec::new(), Vec::new());
    for item in iter {
        if test(&item) { sides.0.push(item) } else { sides.1.push(item) }
    }
    sides
}

/// The consumers that stop at the first `None` or `Err`.
macro_rules! fallible {
    ($($module:ident $wrapper:ident [$($E:ident)?] $success:ident;)*) => {$(
        mod $module {
            use crate::intrinsics::{Hinting, holds};
            use crate::iter::room::ask_in_vain;

            fn collect<I: Iterator<Item = $wrapper<T, $($E)?>>, T, $($E)?>(
                iter: I,
            ) -> $wrapper<Vec<T>, $($E)?> {
                let _ = I::collect::<$wrapper<Vec<T>, $($E)?>>;
                let mut items = Vec::new();
                if holds::<Hinting<I>>() {
                    let mut iter = iter;
                    while let Some(item) = iter.next() {
                        items.push(item?);
                        when!(Hinting<I>, ask_in_vain, (&iter, items.len() == 1));
                    }
                } else {
                    for item in iter {
                        items.push(item?);
                    }
                }
                $success(items)
            }

            fn try_fold<I: Iterator, B, F, $($E)?>(
                iter: &mut I,
                mut total: B,
                mut f: F,
            ) -> $wrapper<B, $($E)?>
            where
                F: FnMut(B, I::Item) -> $wrapper<B, $($E)?>,
            {
                let _ = I::try_fold::<B, F, $wrapper<B, $($E)?>>;
                while let Some(item) = iter.next() {
                    total = f(total, item)?;
                }
                $success(total)
            }

            fn try_for_each<I: Iterator, F, $($E)?>(iter: &mut I, mut f: F) -> $wrapper<(), $($E)?>
            where
                F: FnMut(I::Item) -> $wrapper<(), $($E)?>,
            {
                let _ = I::try_for_each::<F, $wrapper<(), $($E)?>>;
                try_fold(iter, (), |(), item| f(item))
            }
        }
    )*};
}
fallible! {
    options Option [] Some;
    results Result [E] Ok;
}
