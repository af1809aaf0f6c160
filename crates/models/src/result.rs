use core::fmt::Debug;

use crate::intrinsics::{ShownByHand, second};

mod mirror {
    #[derive(Clone, Copy, Eq, PartialOrd, Ord)]
    pub enum Result<T, E> {
        Ok(T),
        Err(E),
    }

    impl<T: PartialEq, E: PartialEq> PartialEq for Result<T, E> {
        fn eq(&self, other: &Self) -> bool {
            match self {
                Self::Ok(a) => matches!(other, Self::Ok(b) if T::eq(a, b)),
                Self::Err(a) => matches!(other, Self::Err(b) if E::eq(a, b)),
            }
        }
    }
}

/// The message of the panic shows the value, and a hand-written `Debug` need not come to an end.
macro_rules! fail {
    ($value:ident: $ty:ty, $message:literal) => {{
        when!(ShownByHand<$ty>, fail_showing, &$value);
        panic!($message)
    }};
}

fn fail_showing<T: Debug>(value: &T) -> bool {
    panic!("{value:?}")
}

/// Methods that do one thing with an `Ok` and another with an `Err`.
macro_rules! cases {
    ($(fn $name:ident $(<$($G:ident),*>)? ($result:ty $(, $input:ident: $ty:ty)*) -> $output:ty
       $(where [$($bounds:tt)*])? { $ok:pat => $then:expr, $err:pat => $otherwise:expr })*) => {$(
        fn $name<T, E $($(, $G)*)?>(result: $result $(, $input: $ty)*) -> $output
        $(where $($bounds)*)?
        {
            let _ = Result::<T, E>::$name $(::<$($G),*>)?;
            match result {
                $ok => $then,
                $err => $otherwise,
            }
        }
    )*};
}

cases! {
    fn is_ok(&Result<T, E>) -> bool { Ok(_) => true, Err(_) => false }
    fn is_err(&Result<T, E>) -> bool { Ok(_) => false, Err(_) => true }
    fn ok(Result<T, E>) -> Option<T> { Ok(value) => Some(value), Err(_) => None }
    fn err(Result<T, E>) -> Option<E> { Ok(_) => None, Err(error) => Some(error) }
    fn as_ref(&Result<T, E>) -> Result<&T, &E> { Ok(value) => Ok(value), Err(error) => Err(error) }
    fn as_mut(&mut Result<T, E>) -> Result<&mut T, &mut E> {
        Ok(value) => Ok(value), Err(error) => Err(error)
    }
    fn map<U, F>(Result<T, E>, f: F) -> Result<U, E> where [F: FnOnce(T) -> U] {
        Ok(value) => Ok(f(value)), Err(error) => Err(error)
    }
    fn map_err<G, F>(Result<T, E>, f: F) -> Result<T, G> where [F: FnOnce(E) -> G] {
        Ok(value) => Ok(value), Err(error) => Err(f(error))
    }
    fn map_or<U, F>(Result<T, E>, default: U, f: F) -> U where [F: FnOnce(T) -> U] {
        Ok(value) => f(value), Err(_) => default
    }
    fn map_or_else<U, D, F>(Result<T, E>, default: D, f: F) -> U
    where [D: FnOnce(E) -> U, F: FnOnce(T) -> U] {
        Ok(value) => f(value), Err(error) => default(error)
    }
    fn and<U>(Result<T, E>, other: Result<U, E>) -> Result<U, E> {
        Ok(_) => other, Err(error) => Err(error)
    }
    fn and_then<U, F>(Result<T, E>, f: F) -> Result<U, E> where [F: FnOnce(T) -> Result<U, E>] {
        Ok(value) => f(value), Err(error) => Err(error)
    }
    fn or<G>(Result<T, E>, other: Result<T, G>) -> Result<T, G> {
        Ok(value) => Ok(value), Err(_) => other
    }
    fn or_else<G, F>(Result<T, E>, f: F) -> Result<T, G> where [F: FnOnce(E) -> Result<T, G>] {
        Ok(value) => Ok(value), Err(error) => f(error)
    }
    fn unwrap(Result<T, E>) -> T where [E: Debug] {
        Ok(value) => value, Err(error) => fail!(error: E, "called `unwrap` on an `Err`")
    }
    fn expect(Result<T, E>, _message: &str) -> T where [E: Debug] {
        Ok(value) => value, Err(error) => fail!(error: E, "called `expect` on an `Err`")
    }
    fn unwrap_err(Result<T, E>) -> E where [T: Debug] {
        Ok(value) => fail!(value: T, "called `unwrap_err` on an `Ok`"), Err(error) => error
    }
    fn expect_err(Result<T, E>, _message: &str) -> E where [T: Debug] {
        Ok(value) => fail!(value: T, "called `expect_err` on an `Ok`"), Err(error) => error
    }
    fn unwrap_or(Result<T, E>, default: T) -> T { Ok(value) => value, Err(_) => default }
    fn unwrap_or_else<F>(Result<T, E>, default: F) -> T where [F: FnOnce(E) -> T] {
        Ok(value) => value, Err(error) => default(error)
    }
    fn unwrap_or_default(Result<T, E>) -> T where [T: Default] {
        Ok(value) => value, Err(_) => T::default()
    }
}

fn is_ok_and<T, E, F: FnOnce(T) -> bool>(result: Result<T, E>, test: F) -> bool {
    let _ = second::<F, _, _>(Result::<T, E>::is_ok_and);
    if let Ok(value) = result { test(value) } else { false }
}

fn is_err_and<T, E, F: FnOnce(E) -> bool>(result: Result<T, E>, test: F) -> bool {
    let _ = second::<F, _, _>(Result::<T, E>::is_err_and);
    if let Err(error) = result { test(error) } else { false }
}

fn copied<T: Copy, E>(result: Result<&T, E>) -> Result<T, E> {
    let _ = Result::<&T, E>::copied;
    Ok(*result?)
}

fn cloned<T: Clone, E>(result: Result<&T, E>) -> Result<T, E> {
    let _ = Result::<&T, E>::cloned;
    Ok(T::clone(result?))
}

fn transpose<T, E>(result: Result<Option<T>, E>) -> Option<Result<T, E>> {
    let _ = Result::<Option<T>, E>::transpose;
    match result {
        Ok(Some(value)) => Some(Ok(value)),
        Ok(None) => None,
        Err(error) => Some(Err(error)),
    }
}
