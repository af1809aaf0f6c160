//! Stands between cargo and rustc. It gives every crate a debug build's semantics and the
//! verifier's own copy of the contracts crate, and records each command so that the driver can
//! repeat it to print the crate.
//!
//! The driver compiles this file with plain rustc; `src/cargo/record.rs` reads the records.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs, io};

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: rustydl cannot run rustc for cargo: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> io::Result<bool> {
    let mut arguments: Vec<String> = env::args().skip(1).collect();
    let mut rustc = Command::new(arguments.remove(0));
    // Cargo and build scripts also call rustc to ask it questions; those name no output.
    if let Some(record) = record_path(&arguments) {
        use_own_contracts(&mut arguments);
        if let Some(at) = arguments.iter().position(|argument| argument == "--cap-lints") {
            arguments.drain(at..at + 2);
        }
        arguments.extend(setting("RUSTYDL_SEMANTICS").split(' ').map(String::from));
        if env::var_os("CARGO_PRIMARY_PACKAGE").is_some() {
            // Code written for other verifiers turns on features.
            rustc.env("RUSTC_BOOTSTRAP", "1");
        }
        fs::write(record, describe(&arguments)?)?;
    }
    Ok(rustc.args(arguments).status()?.success())
}

fn record_path(arguments: &[String]) -> Option<std::path::PathBuf> {
    let suffix = arguments.iter().find_map(|argument| argument.strip_prefix("extra-filename="))?;
    let name = value_of("--crate-name", arguments)?;
    Some(Path::new(value_of("--out-dir", arguments)?).join(format!("lib{name}{suffix}.command")))
}

fn use_own_contracts(arguments: &mut Vec<String>) {
    let library = match value_of("--target", arguments) {
        None => setting("RUSTYDL_HOST_CONTRACTS"),
        Some(target) if target == setting("RUSTYDL_TARGET") => setting("RUSTYDL_TARGET_CONTRACTS"),
        Some(_) => return,
    };
    let names = setting("RUSTYDL_CONTRACTS_NAMES");
    for at in 1..arguments.len() {
        if arguments[at - 1] == "--extern"
            && let Some((import, path)) = arguments[at].split_once('=')
            && let Some(file) = Path::new(path).file_name().and_then(|file| file.to_str())
            && names.split(' ').any(|name| file.starts_with(&format!("lib{name}-")))
        {
            arguments[at] = format!("{import}={library}");
        }
    }
    let folder = Path::new(&library).parent().unwrap_or(Path::new("."));
    arguments.push(format!("-Ldependency={}", folder.display()));
}

/// Fields that each end in NUL and start with a letter: `d`irectory, `e`nvironment, `a`rgument.
/// Variables inherited from the user may hold secrets and are left out.
fn describe(arguments: &[String]) -> io::Result<String> {
    let mut record = format!("d{}\0", env::current_dir()?.display());
    let inherited = setting("RUSTYDL_INHERITED");
    for (name, value) in env::vars_os() {
        let (name, value) = (name.to_string_lossy(), value.to_string_lossy());
        let transient = name.starts_with("RUSTYDL_") || name.ends_with("MAKEFLAGS");
        if !transient && !inherited.split('=').any(|other| other == name) {
            record += &format!("e{name}={value}\0");
        }
    }
    record.extend(arguments.iter().map(|argument| format!("a{argument}\0")));
    Ok(record)
}

fn value_of<'a>(option: &str, arguments: &'a [String]) -> Option<&'a str> {
    Some(arguments.get(arguments.iter().position(|argument| argument == option)? + 1)?)
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
