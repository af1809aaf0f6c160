//! `rustydl check`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueHint};
use rustydl_engine::{SavedProofs, Settings, Workers};
use rustydl_session::proof_text::ProofDetail;

use crate::input::Input;
use crate::output::{Format, Reporter};
use crate::verify::{Functions, seconds};
use crate::{Error, interrupt};

#[derive(Args)]
pub struct Arguments {
    /// The folder that `rustydl verify --proofs` has written
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    proofs: PathBuf,
    #[command(flatten)]
    functions: Functions,
    /// Require every function to terminate
    #[arg(long)]
    total: bool,
    /// Check proofs that were made with this option
    #[arg(long)]
    ignore_overflow: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print the proof trees
    #[arg(long)]
    show_proof: bool,
    /// Changes nothing: `check` never uses earlier results
    #[arg(long, hide = true)]
    no_cache: bool,
    /// Give up on a function after this many seconds
    #[arg(long, value_name = "SECS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Check this many functions at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    interrupt::exit_on_signal();
    if let Err(cause) = arguments.proofs.read_dir() {
        return Err(format!("cannot read {}: {cause}", arguments.proofs.display()).into());
    }
    let mut reporter = Reporter::new(arguments.format, false);
    let project = arguments.input.load()?;
    let targets = arguments.functions.selection().targets(&project)?;
    let settings = Settings {
        total: arguments.total,
        ignore_overflow: arguments.ignore_overflow,
        show_proof: arguments.show_proof.then_some(ProofDetail::Rules),
        proofs: Some(SavedProofs::Check(arguments.proofs.clone())),
        timeout: arguments.timeout,
        jobs: arguments.jobs,
        workers: Some(Workers::default()),
        ..Settings::default()
    };
    reporter.begin(&project, &targets);
    let outcomes =
        rustydl_engine::verify(&project, &targets, &settings, |event| reporter.observe(event));
    reporter.finish(&outcomes)
}
