//! The `rustydl` command.

mod check;
#[cfg(unix)]
mod family;
mod input;
mod interrupt;
mod output;
mod prove;
mod reaper;
mod ui;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use rustydl_engine::WORKER_ARGUMENT;
use rustydl_session::{catching, spawn_prover};
use rustydl_verdict::compiler_version;

use output::style::ERROR;

/// What ends a command with exit status 2. Its text is ready to print.
type Error = Box<dyn std::error::Error + Send + Sync>;

/// A deductive verifier for safe Rust.
#[derive(Parser)]
#[command(name = "rustydl", arg_required_else_help = true, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Print the versions of rustydl and of the rustc that it uses
    #[arg(short = 'V', long)]
    version: bool,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Prove that functions meet their contracts and do not panic
    Verify(Box<verify::Arguments>),
    /// Replay saved proofs against today's source, with the kernel alone
    Check(Box<check::Arguments>),
    /// Work on one proof at a prompt, or with commands from a pipe
    Prove(Box<prove::Arguments>),
    /// Serve the proof workbench to a browser
    Ui(Box<ui::Arguments>),
    /// Print a script that completes rustydl's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    let task: Box<dyn FnOnce() -> Result<ExitCode, Error> + Send> = match first.to_str() {
        Some(reaper::ARGUMENT) => return reaper::reap(),
        Some(WORKER_ARGUMENT) => Box::new(|| {
            interrupt::exit_quietly_on_signal();
            rustydl_engine::serve().map(|()| ExitCode::SUCCESS)
        }),
        // The argument takes the place of the program's name.
        Some(ui::DESK_ARGUMENT) => match Arguments::parse_from(std::env::args_os().skip(1)).command
        {
            Some(Command::Ui(arguments)) => Box::new(move || {
                interrupt::exit_quietly_on_signal();
                ui::serve_desk(&arguments)
            }),
            _ => Box::new(|| Err("only `ui` has a desk".into())),
        },
        _ => {
            let arguments = Arguments::parse();
            Box::new(|| run(arguments))
        }
    };
    let _reaper = reaper::Reaper::start();
    let result = match spawn_prover(|| catching(task)).map(|thread| thread.join()) {
        Ok(Ok(Ok(result))) => result,
        Ok(Ok(Err(panic))) => Err(format!("a bug in rustydl: {panic}").into()),
        Ok(Err(_)) => Err("a bug in rustydl".into()),
        Err(cause) => Err(format!("cannot start a thread: {cause}").into()),
    };
    interrupt::give_way();
    result.unwrap_or_else(|error| {
        report(&error);
        ExitCode::from(2)
    })
}

fn run(arguments: Arguments) -> Result<ExitCode, Error> {
    match arguments.command {
        Some(Command::Verify(arguments)) => verify::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Prove(arguments)) => prove::run(&arguments),
        Some(Command::Ui(arguments)) => ui::run(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rustydl", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
            Ok(ExitCode::SUCCESS)
        }
        None => {
            let compiler = compiler_version().unwrap_or_else(|error| error.to_string());
            output::print(&format!("rustydl {}\n{compiler}\n", env!("CARGO_PKG_VERSION")))?;
            Ok(ExitCode::SUCCESS)
        }
    }
}

fn report(error: &Error) {
    let mut stderr = anstream::AutoStream::auto(io::stderr());
    let is_from_compiler = error
        .downcast_ref()
        .is_some_and(rustydl_verdict::LoadError::has_own_heading)
        || error.downcast_ref::<rustydl_workbench::Refusal>().is_some_and(|it| it.has_own_heading);
    // If the error stream is closed too, the exit status has to do.
    let _ = match is_from_compiler {
        true => writeln!(stderr, "{error}"),
        false => writeln!(stderr, "{ERROR}error{ERROR:#}: {error}"),
    };
}
