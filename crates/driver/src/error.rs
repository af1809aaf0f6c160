use std::fmt;
use std::io;
use std::path::PathBuf;

use super::cache::CACHE_VARIABLE;
use super::toolchain::OLDEST_MINOR;

/// Why the compiler's trees could not be had.
#[derive(Debug)]
pub enum Error {
    /// The program does not compile. Holds the compiler's own words.
    Compile(String),
    /// `rustc` or `cargo` cannot be started.
    Missing {
        program: PathBuf,
        cause: io::Error,
    },
    /// A tool ran and failed through no fault of the program.
    Tool {
        task: String,
        output: String,
    },
    TooOld {
        version: String,
    },
    Input {
        path: PathBuf,
        cause: io::Error,
    },
    Output {
        path: PathBuf,
        cause: io::Error,
    },
    Cache {
        path: PathBuf,
        cause: io::Error,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Compile(output) => f.write_str(output.trim_end()),
            Error::Missing { program, cause } => write!(
                f,
                "cannot run `{}`: {cause}; rustydl needs Rust 1.{OLDEST_MINOR} or later \
                 (https://rustup.rs)",
                program.display()
            ),
            Error::Tool { task, output } => write!(f, "cannot {task}: {}", output.trim_end()),
            Error::TooOld { version } => write!(
                f,
                "{version} is too old: rustydl needs rustc 1.{OLDEST_MINOR} or later \
                 (try `rustup update`)"
            ),
            Error::Input { path, cause } => write!(f, "cannot read {}: {cause}", path.display()),
            Error::Output { path, cause } => write!(f, "cannot write {}: {cause}", path.display()),
            Error::Cache { path, cause } => write!(
                f,
                "cannot use the cache at {}: {cause}; set {CACHE_VARIABLE} to a writable folder",
                path.display()
            ),
        }
    }
}

impl std::error::Error for Error {}
