//! Internal to rustydl, with no stable API: the bridge from rustc to the logic.

pub mod driver;
