//! Tests of the installed commands, as a user runs them.

mod arguments;
mod builds;
mod cache;
mod cases;
#[cfg(unix)]
mod cross_check;
mod dependencies;
mod edits;
mod encodings;
mod formats;
mod key;
mod limits;
mod lowering;
mod messages;
#[cfg(unix)]
mod mishaps;
mod models;
mod namesakes;
mod packages;
mod paper;
#[cfg(target_os = "linux")]
mod processes;
#[cfg(target_os = "linux")]
mod prompt;
mod reports;
mod sandbox;
mod saved;
mod scripts;
#[cfg(unix)]
mod side_files;
mod smt;
mod stability;
mod steps;
mod summaries;
#[cfg(unix)]
mod trusted_base;
mod tutorial;
#[cfg(target_os = "linux")]
mod workbench;
#[cfg(target_os = "linux")]
mod workers;
