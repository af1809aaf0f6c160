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

/// A choice that `std` makes by the types or by its version. A proof must follow both ways, and a
/// counterexample can follow neither.
#[trusted]
#[ensures(true)]
pub fn either() -> bool {
    unimplemented!()
}

/// What happens from here on is not modelled, so it is neither proved nor refuted.
pub fn undecided(_: ()) -> bool {
    if either() {
        crate::intrinsics::unprovable();
    }
    false
}

/// Forgets a number that `std` leaves at one of several values.
pub fn forget(number: &mut usize) -> bool {
    *number = any();
    false
}

/// Marks a model that does at once what `std` does step by step. A function that runs one cannot
/// have a contract on the state after a panic.
pub fn state_after_panic(_: ()) -> bool {
    false
}
