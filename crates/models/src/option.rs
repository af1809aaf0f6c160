use core::ops::{Deref, DerefMut};

use crate::intrinsics::{read, same, second};

mod mirror {
    use core::cmp::Ordering;
    use core::option::Option as Real;

    use rustydl_contracts::{Int, int};

    use crate::intrinsics::same;
    use crate::iter::{Indexed, Inert, exact_hint};

    #[derive(Copy, Eq)]
    pub enum Option<T> {
        None,
        Some(T),
    }

    impl<T: Clone> Clone for Option<T> {
        fn clone(&self) -> Self {
            if let Self::Some(value) = self { Self::Some(T::clone(value)) } else { Self::None }
        }
    }

    impl<T> Default for Option<T> {
        fn default() -> Self {
            Self::None
        }
    }

    impl<T> From<T> for Option<T> {
        fn from(value: T) -> Self {
            Self::Some(value)
        }
    }

    impl<T: PartialEq> PartialEq for Option<T> {
        fn eq(&self, other: &Self) -> bool {
            match self {
                Self::Some(a) => matches!(other, Self::Some(b) if T::eq(a, b)),
                Self::None => matches!(other, Self::None),
            }
        }
    }

    impl<T: PartialOrd> PartialOrd for Option<T> {
        fn partial_cmp(&self, other: &Self) -> Real<Ordering> {
            match (self, other) {
                (Self::Some(a), Self::Some(b)) => T::partial_cmp(a, b),
                (Self::Some(_), Self::None) => Some(Ordering::Greater),
                (Self::None, Self::Some(_)) => Some(Ordering::Less),
                (Self::None, Self::None) => Some(Ordering::Equal),
            }
        }
    }

    impl<T: Ord> Ord for Option<T> {
        fn cmp(&self, other: &Self) -> Ordering {
            match (self, other) {
                (Self::Some(a), Self::Some(b)) => T::cmp(a, b),
                (Self::Some(_), Self::None) => Ordering::Greater,
                (Self::None, Self::Some(_)) => Ordering::Less,
                (Self::None, Self::None) => Ordering::Equal,
            }
        }
    }

    impl<T> IntoIterator for Option<T> {
        type Item = T;
        type IntoIter = IntoIter<T>;
        fn into_iter(self) -> IntoIter<T> {
            IntoIter { item: same(self) }
        }
    }

    impl<'a, T> IntoIterator for &'a Option<T> {
        type Item = &'a T;
        type IntoIter = Iter<'a, T>;
        fn into_iter(self) -> Iter<'a, T> {
            Iter { item: same::<_, &Real<T>>(self).as_ref() }
        }
    }

    macro_rules! iterators {
        ($($name:ident [$($lifetime:lifetime)?] $item:ty;)*) => {$(
            pub struct $name<$($lifetime,)? T> {
                pub item: Real<$item>,
            }

            impl<$($lifetime,)? T> Iterator for $name<$($lifetime,)? T> {
                type Item = $item;
                fn next(&mut self) -> Real<$item> {
                    self.item.take()
                }
                fn size_hint(&self) -> (usize, Real<usize>) {
                    exact_hint(self.length())
                }
            }

            impl<$($lifetime,)? T> Inert for $name<$($lifetime,)? T> {}

            impl<$($lifetime,)? T> Indexed for $name<$($lifetime,)? T> {
                fn length(&self) -> Int {
                    if self.item.is_some() { int(1) } else { int(0) }
                }
                fn at(self, _: Int) -> $item {
                    self.item.unwrap()
                }
            }
        )*};
    }
    iterators! {
        IntoIter [] T;
        Iter ['a] &'a T;
        IterMut ['a] &'a mut T;
    }
}

fn iter<T>(option: &Option<T>) -> core::option::Iter<'_, T> {
    let _ = Option::<T>::iter;
    same(mirror::Iter { item: option.as_ref() })
}

fn iter_mut<T>(option: &mut Option<T>) -> core::option::IterMut<'_, T> {
    let _ = Option::<T>::iter_mut;
    same(mirror::IterMut { item: option.as_mut() })
}

fn is_some<T>(option: &Option<T>) -> bool {
    let _ = Option::<T>::is_some;
    matches!(*option, Some(_))
}

fn is_none<T>(option: &Option<T>) -> bool {
    let _ = Option::<T>::is_none;
    matches!(*option, None)
}

fn is_some_and<T, F: FnOnce(T) -> bool>(option: Option<T>, test: F) -> bool {
    let _ = second::<F, _, _>(Option::<T>::is_some_and);
    if let Some(value) = option { test(value) } else { false }
}

fn is_none_or<T, F: FnOnce(T) -> bool>(option: Option<T>, test: F) -> bool {
    let _ = second::<F, _, _>(Option::<T>::is_none_or);
    if let Some(value) = option { test(value) } else { true }
}

fn as_ref<T>(option: &Option<T>) -> Option<&T> {
    let _ = Option::<T>::as_ref;
    if let Some(value) = option { Some(value) } else { None }
}

fn as_mut<T>(option: &mut Option<T>) -> Option<&mut T> {
    let _ = Option::<T>::as_mut;
    if let Some(value) = option { Some(value) } else { None }
}

fn as_deref<T: Deref>(option: &Option<T>) -> Option<&T::Target> {
    let _ = Option::<T>::as_deref;
    if let Some(value) = option { Some(T::deref(value)) } else { None }
}

fn as_deref_mut<T: DerefMut>(option: &mut Option<T>) -> Option<&mut T::Target> {
    let _ = Option::<T>::as_deref_mut;
    if let Some(value) = option { Some(T::deref_mut(value)) } else { None }
}

fn unwrap<T>(option: Option<T>) -> T {
    let _ = Option::<T>::unwrap;
    if let Some(value) = option { value } else { panic!("called `unwrap` on `None`") }
}

fn expect<T>(option: Option<T>, _: &str) -> T {
    let _ = Option::<T>::expect;
    if let Some(value) = option { value } else { panic!("called `expect` on `None`") }
}

fn unwrap_or<T>(option: Option<T>, default: T) -> T {
    let _ = Option::<T>::unwrap_or;
    if let Some(value) = option { value } else { default }
}

fn unwrap_or_else<T, F: FnOnce() -> T>(option: Option<T>, default: F) -> T {
    let _ = Option::<T>::unwrap_or_else::<F>;
    if let Some(value) = option { value } else { default() }
}

fn unwrap_or_default<T: Default>(option: Option<T>) -> T {
    let _ = Option::<T>::unwrap_or_default;
    if let Some(value) = option { value } else { T::default() }
}

fn map<T, U, F: FnOnce(T) -> U>(option: Option<T>, f: F) -> Option<U> {
    let _ = Option::<T>::map::<U, F>;
    if let Some(value) = option { Some(f(value)) } else { None }
}

fn inspect<T, F: FnOnce(&T)>(option: Option<T>, f: F) -> Option<T> {
    let _ = Option::<T>::inspect::<F>;
    if let Some(value) = &option {
        f(value);
    }
    option
}

fn map_or<T, U, F: FnOnce(T) -> U>(option: Option<T>, default: U, f: F) -> U {
    let _ = Option::<T>::map_or::<U, F>;
    if let Some(value) = option { f(value) } else { default }
}

fn map_or_else<T, U, D: FnOnce() -> U, F: FnOnce(T) -> U>(
    option: Option<T>,
    default: D,
    f: F,
) -> U {
    let _ = Option::<T>::map_or_else::<U, D, F>;
    if let Some(value) = option { f(value) } else { default() }
}

fn ok_or<T, E>(option: Option<T>, error: E) -> Result<T, E> {
    let _ = Option::<T>::ok_or::<E>;
    if let Some(value) = option { Ok(value) } else { Err(error) }
}

fn ok_or_else<T, E, F: FnOnce() -> E>(option: Option<T>, error: F) -> Result<T, E> {
    let _ = Option::<T>::ok_or_else::<E, F>;
    if let Some(value) = option { Ok(value) } else { Err(error()) }
}

fn and<T, U>(option: Option<T>, other: Option<U>) -> Option<U> {
    let _ = Option::<T>::and::<U>;
    if let Some(_) = option { other } else { None }
}

fn and_then<T, U, F: FnOnce(T) -> Option<U>>(option: Option<T>, f: F) -> Option<U> {
    let _ = Option::<T>::and_then::<U, F>;
    if let Some(value) = option { f(value) } else { None }
}

fn filter<T, P: FnOnce(&T) -> bool>(option: Option<T>, keep: P) -> Option<T> {
    let _ = Option::<T>::filter::<P>;
    let Some(value) = option else { return None };
    if keep(&value) { Some(value) } else { None }
}

fn or<T>(option: Option<T>, other: Option<T>) -> Option<T> {
    let _ = Option::<T>::or;
    if let Some(_) = option { option } else { other }
}

fn or_else<T, F: FnOnce() -> Option<T>>(option: Option<T>, other: F) -> Option<T> {
    let _ = Option::<T>::or_else::<F>;
    if let Some(_) = option { option } else { other() }
}

fn xor<T>(option: Option<T>, other: Option<T>) -> Option<T> {
    let _ = Option::<T>::xor;
    match (option, other) {
        (Some(value), None) | (None, Some(value)) => Some(value),
        _ => None,
    }
}

fn zip<T, U>(option: Option<T>, other: Option<U>) -> Option<(T, U)> {
    let _ = Option::<T>::zip::<U>;
    if let (Some(a), Some(b)) = (option, other) { Some((a, b)) } else { None }
}

fn unzip<T, U>(option: Option<(T, U)>) -> (Option<T>, Option<U>) {
    let _ = Option::<(T, U)>::unzip;
    if let Some((a, b)) = option { (Some(a), Some(b)) } else { (None, None) }
}

fn insert<T>(option: &mut Option<T>, value: T) -> &mut T {
    let _ = Option::<T>::insert;
    *option = Some(value);
    contents(option)
}

fn contents<T>(option: &mut Option<T>) -> &mut T {
    if let Some(value) = option { value } else { unreachable!() }
}

fn get_or_insert<T>(option: &mut Option<T>, value: T) -> &mut T {
    let _ = Option::<T>::get_or_insert;
    if let None = option {
        *option = Some(value);
    }
    contents(option)
}

fn get_or_insert_with<T, F: FnOnce() -> T>(option: &mut Option<T>, value: F) -> &mut T {
    let _ = Option::<T>::get_or_insert_with::<F>;
    if let None = option {
        *option = Some(value());
    }
    contents(option)
}

fn take<T>(option: &mut Option<T>) -> Option<T> {
    let _ = Option::<T>::take;
    let before = read(option);
    *option = None;
    before
}

fn take_if<T, P: FnOnce(&mut T) -> bool>(option: &mut Option<T>, test: P) -> Option<T> {
    let _ = Option::<T>::take_if::<P>;
    let Some(value) = option else { return None };
    if test(value) { take(option) } else { None }
}

fn replace<T>(option: &mut Option<T>, value: T) -> Option<T> {
    let _ = Option::<T>::replace;
    let before = read(option);
    *option = Some(value);
    before
}

fn flatten<T>(option: Option<Option<T>>) -> Option<T> {
    let _ = Option::<Option<T>>::flatten;
    if let Some(inner) = option { inner } else { None }
}

fn transpose<T, E>(option: Option<Result<T, E>>) -> Result<Option<T>, E> {
    let _ = Option::<Result<T, E>>::transpose;
    match option {
        Some(Ok(value)) => Ok(Some(value)),
        Some(Err(error)) => Err(error),
        None => Ok(None),
    }
}

macro_rules! copies {
    ($($module:ident $reference:ty;)*) => {$(
        mod $module {
            fn copied<T: Copy>(option: Option<$reference>) -> Option<T> {
                let _ = Option::<$reference>::copied;
                if let Some(value) = option { Some(*value) } else { None }
            }

            fn cloned<T: Clone>(option: Option<$reference>) -> Option<T> {
                let _ = Option::<$reference>::cloned;
                if let Some(value) = option { Some(T::clone(value)) } else { None }
            }
        }
    )*};
}
copies! {
    shared &T;
    unique &mut T;
}
