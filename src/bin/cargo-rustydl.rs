//! `cargo rustydl`: hands its arguments to the `rustydl` installed beside it, which takes the
//! current package when it is given no path.

use std::env::{self, consts::EXE_SUFFIX};
use std::io;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let name = format!("rustydl{EXE_SUFFIX}");
    let beside = env::current_exe().ok().map(|own| own.with_file_name(&name));
    let program = beside.filter(|path| path.is_file()).unwrap_or_else(|| name.into());
    let mut arguments = env::args_os().skip(1).peekable();
    arguments.next_if(|subcommand| subcommand == "rustydl");
    hand_over(Command::new(&program).args(arguments)).unwrap_or_else(|cause| {
        eprintln!("error: cannot run `{}`: {cause}", program.display());
        ExitCode::from(2)
    })
}

#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn hand_over(command: &mut Command) -> io::Result<ExitCode> {
    let code = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(ExitCode::from(code.unwrap_or(2)))
}
