use crate::intrinsics::{self, cast};
use crate::num::Integer;

fn default<T: Integer + Default>() -> T {
    let _ = <T as Default>::default;
    cast(0u8)
}

macro_rules! defaults {
    ($($module:ident [$($T:ident)?] $ty:ty = $value:expr;)*) => {$(
        mod $module {
            fn default<$($T: 'static)?>() -> $ty {
                let _ = <$ty as Default>::default;
                $value
            }
        }
    )*};
}
defaults! {
    boolean [] bool = false;
    character [] char = '\0';
    text [] &'static str = "";
    slice [T] &'static [T] = super::intrinsics::same(&super::intrinsics::empty::<T>()[..]);
}
