//! Takes rustc's place for cargo. It gives every crate a debug build's semantics and the
//! verifier's own copy of the contracts crate, and records each command so that the driver can
//! repeat it to print the crate.
//!
//! The driver compiles this file with plain rustc; `src/cargo/record.rs` reads the records.

mod source_files;

use std::path::{Path, PathBuf};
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
    let mut rustc = Command::new(setting("RUSTYDL_RUSTC"));
    // Cargo and build scripts also call rustc to ask it questions; those name no output.
    let Some((folder, stem)) = output(&arguments) else {
        return Ok(rustc.args(arguments).status()?.success());
    };
    use_own_contracts(&mut arguments);
    if let Some(at) = arguments.iter().position(|argument| argument == "--cap-lints") {
        arguments.drain(at..at + 2);
    }
    arguments.extend(setting("RUSTYDL_SEMANTICS").split(' ').map(String::from));
    if env::var_os("CARGO_PRIMARY_PACKAGE").is_some() {
        // Code written for other verifiers turns on features.
        rustc.env("RUSTC_BOOTSTRAP", "1");
    }
    if !rustc.args(&arguments).status()?.success() {
        return Ok(false);
    }
    let rules = fs::read_to_string(folder.join(format!("{stem}.d"))).unwrap_or_default();
    let read = rules.lines().filter_map(|line| line.strip_prefix("# env-dep:")?.split('=').next());
    // Only cargo's own run may use the state of incremental compilation.
    if let Some(at) = arguments.windows(2).position(|it| it[0] == "-C" && it[1].starts_with("incremental=")) {
        arguments.drain(at..at + 2);
    }
    let mut record = describe(&arguments, &read.collect::<Vec<_>>())?;
    for name in source_files::listed_files(&rules) {
        let digest = source_files::digest_of_file(Path::new(&name)).unwrap_or_default();
        record += &format!("s{digest} {name}\0");
    }
    fs::write(folder.join(format!("lib{stem}.command")), record)?;
    Ok(true)
}

/// The folder and the common part of the names of the files that the command writes.
fn output(arguments: &[String]) -> Option<(PathBuf, String)> {
    let suffix = arguments.iter().find_map(|argument| argument.strip_prefix("extra-filename="))?;
    let name = value_of("--crate-name", arguments)?;
    Some((value_of("--out-dir", arguments)?.into(), format!("{name}{suffix}")))
}

fn use_own_contracts(arguments: &mut Vec<String>) {
    let (libraries, target) = (setting("RUSTYDL_CONTRACTS"), value_of("--target", arguments));
    // A line with a target, which is empty for the host, and then one with its library.
    let lines: Vec<&str> = libraries.lines().collect();
    let Some(&[_, library]) = lines.chunks(2).find(|pair| pair[0] == target.unwrap_or_default())
    else {
        return;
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

/// Fields that each end in NUL and start with a letter: `d`irectory, `e`nvironment, a variable that
/// the crate `r`eads, `a`rgument. Values inherited from the user may hold secrets, and are left
/// out unless the crate reads them. The `s`ource files follow, each after its digest.
fn describe(arguments: &[String], read: &[&str]) -> io::Result<String> {
    let mut record = format!("d{}\0", env::current_dir()?.display());
    for (name, value) in env::vars_os() {
        let name = name.to_string_lossy();
        let is_cargos = name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
        let inherited = env::var_os(format!("RUSTYDL_INHERITED_{name}"));
        let is_new = is_cargos || inherited.as_ref() != Some(&value);
        let transient = name.starts_with("RUSTYDL_") || name.ends_with("MAKEFLAGS");
        if read.contains(&&*name) || is_new && !transient {
            record += &format!("e{name}={}\0", value.to_string_lossy());
        }
    }
    record.extend(read.iter().map(|name| format!("r{name}\0")));
    record.extend(arguments.iter().map(|argument| format!("a{argument}\0")));
    Ok(record)
}

fn value_of<'a>(option: &str, arguments: &'a [String]) -> Option<&'a str> {
    Some(arguments.get(arguments.iter().position(|argument| argument == option)? + 1)?)
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}
