//! Tests of the installed commands, as a user runs them.

mod arguments;
mod cache;
mod cases;
mod dependencies;
#[cfg(unix)]
mod mishaps;
mod packages;
mod reports;
mod sandbox;
#[cfg(unix)]
mod smt;
mod stability;
