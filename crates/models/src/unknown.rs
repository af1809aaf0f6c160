use rustydl_contracts::*;

/// Some value, of which nothing is known; another at each call. `T` must have one.
#[trusted]
#[ensures(true)]
pub fn any<T>() -> T {
    unimplemented!()
}
