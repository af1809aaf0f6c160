//! `rustydl ui`.

use std::process::ExitCode;

use clap::Args;
use rustydl_engine::Settings;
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

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    interrupt::exit_on_signal();
    let (input, selection) = (arguments.input.clone(), arguments.functions.selection());
    let load = move || -> Result<Loaded, Error> {
        let project = input.load()?;
        Ok(Loaded { targets: selection.targets(&project)?, project })
    };
    let loaded = load()?;
    let port = arguments.port.unwrap_or(0);
    let server = Server::bind(port)
        .map_err(|cause| format!("cannot listen on 127.0.0.1:{port}: {cause}"))?;
    let settings = Settings { cache: true, ..arguments.semantics.settings() };
    let reload =
        move || load().map_err(|e| anstream::adapter::strip_str(&e.to_string()).to_string());
    let workbench = Workbench::start(loaded, settings, reload)?;
    output::print(&format!("{}\n", server.address()))?;
    if !arguments.no_open
        && let Err(cause) = open::that_detached(server.address())
    {
        eprintln!("cannot start a browser ({cause}): open the address yourself");
    }
    server.serve(&workbench)
}
