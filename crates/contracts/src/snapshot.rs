use crate::specification_only;
use core::marker::PhantomData;
use core::ops::Deref;

/// A value kept by [`snapshot!`](crate::snapshot). It has no size; specifications and ghost code
/// read it with `*`.
pub struct Snapshot<T: ?Sized>(PhantomData<fn() -> PhantomData<T>>);

impl<T: ?Sized> Snapshot<T> {
    #[doc(hidden)]
    pub const __ERASED: Self = Snapshot(PhantomData);

    #[doc(hidden)]
    pub fn __of(_value: &T) -> Self {
        specification_only()
    }
}

impl<T: ?Sized> Clone for Snapshot<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Snapshot<T> {}

impl<T: ?Sized> Deref for Snapshot<T> {
    type Target = T;
    fn deref(&self) -> &T {
        specification_only()
    }
}

/// Keeps the present value of an expression of any type for later specifications, without moving
/// or copying it: `let before = snapshot!(*a);`.
#[macro_export]
macro_rules! snapshot {
    ($($value:tt)+) => {{
        let kept = if false {
            // Like `loop {}`, but the lint on unreachable code does not see it.
            while true || loop {} {}
            "rustydl::snapshot";
            $crate::Snapshot::__of($crate::formula!(&($($value)+)))
        } else {
            $crate::Snapshot::__ERASED
        };
        kept
    }};
}
