use rustydl_contracts::*;

/// Some value, of which nothing is known; another at each call. `T` must have one.
#[trusted]
#[ensures(true)]
pub fn any<T>() -> T {
    unimplemented!()
}

/// Whether Unicode puts the character into the class. The answer is the same at each call.
#[trusted]
#[pure]
pub fn is_in_class(_character: char, _class: &str) -> bool {
    unimplemented!()
}
