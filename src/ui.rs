//! `rustydl ui`.

use std::process::{Command, ExitCode};

use clap::Args;
use rustydl_engine::{Settings, Workers, process};
use rustydl_workbench::{Loaded, Server, Workbench};

use crate::input::Input;
use crate::verify::{Functions, Semantics};
use crate::{Error, interrupt, output};

#[derive(Args)]
pub struct Arguments {
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the address, and do not open it in a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    functions: Functions,
    #[command(flatten)]
    semantics: Semantics,
    #[command(flatten)]
    input: Input,
}

/// Stands before the arguments of `ui` in the process that does its proving.
pub const DESK_ARGUMENT: &str = "__desk";

pub fn serve_desk(arguments: &Arguments) -> Result<ExitCode, Error> {
    let load = || {
        let project = arguments.input.load()?;
        Ok(Loaded { targets: arguments.functions.selection().targets(&project)?, project })
    };
    let workers = Some(Workers::default());
    let settings = Settings { cache: true, workers, ..arguments.semantics.settings() };
    rustydl_workbench::serve_desk(load, settings)?;
    Ok(ExitCode::SUCCESS)
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    interrupt::exit_on_signal();
    let workbench = Workbench::start(|| {
        let mut desk = Command::new(process::own_program());
        desk.arg(DESK_ARGUMENT).args(std::env::args_os().skip(1));
        desk
    })?;
    let port = arguments.port.unwrap_or(0);
    let server = Server::bind(port)
        .map_err(|cause| format!("cannot listen on 127.0.0.1:{port}: {cause}"))?;
    output::print(&format!("{}\n", server.address()))?;
    if !arguments.no_open
        && let Err(cause) = open::that_detached(server.address())
    {
        eprintln!("cannot start a browser ({cause}): open the address yourself");
    }
    server.serve(&workbench)
}
