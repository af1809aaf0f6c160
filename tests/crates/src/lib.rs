//! Empty: this package only makes cargo fetch the crates that `survey` verifies.
