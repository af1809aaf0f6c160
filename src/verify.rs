//! `rustydl verify`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;
use rustydl_engine::{
    External, Outcome, SavedProofs, Selection, Settings, Shard, Workers, tests_file,
};
use rustydl_session::proof_text::ProofDetail;
use rustydl_session::saved::UNSAVED;
use rustydl_session::write_atomically;

use crate::input::Input;
use crate::output::style::WARNING;
use crate::output::{Format, Reporter};
use crate::{Error, interrupt};

/// The arguments that say which functions to take.
#[derive(Args)]
pub struct Functions {
    /// Take every function, not only those with a contract
    #[arg(long)]
    all: bool,
    /// Take the functions whose path is, or ends with, NAME
    #[arg(short, long = "function", value_name = "NAME")]
    functions: Vec<String>,
    /// Take the K-th of N equal shares, as in a CI matrix
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
}

impl Functions {
    pub fn selection(&self) -> Selection {
        Selection { all: self.all, names: self.functions.clone(), shard: self.shard }
    }
}

/// The arguments that say what a proof has to show.
#[derive(Args)]
pub struct Semantics {
    /// Require every function to terminate
    #[arg(long)]
    total: bool,
    /// Take integers to be unbounded; the verdicts list this assumption
    #[arg(long)]
    ignore_overflow: bool,
}

impl Semantics {
    pub fn settings(&self) -> Settings {
        Settings { total: self.total, ignore_overflow: self.ignore_overflow, ..Settings::default() }
    }
}

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    functions: Functions,
    #[command(flatten)]
    semantics: Semantics,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print the proof trees; `--show-proof=sequents` adds the sequent of each step
    #[arg(long, value_name = "DETAIL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "rules", value_parser = ["rules", "sequents"])]
    show_proof: Option<String>,
    /// Print the sequent of each open goal
    #[arg(long)]
    show_goals: bool,
    /// Write the counterexamples to FILE, as tests that fail
    #[arg(long, value_name = "FILE")]
    emit_tests: Option<PathBuf>,
    /// RUN your compiled code on generated inputs, to test the verdicts and what is trusted;
    /// functions that can reach files, processes or the network are skipped
    #[arg(long)]
    cross_check: bool,
    /// Hand the goals that stay open to `z3` or `cvc5`; the verdicts list this assumption
    #[arg(long, value_name = "SOLVER")]
    smt: Option<External>,
    /// Stop that solver after this many seconds on a goal [default: 10]
    #[arg(long, value_name = "SECS", value_parser = seconds, requires = "smt")]
    smt_timeout: Option<Duration>,
    /// Write the goals that the built-in solver leaves to DIR, as SMT-LIB
    #[arg(long, value_name = "DIR")]
    emit_smt: Option<PathBuf>,
    /// Write a self-contained page with the results and their proofs
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Save the proofs in this folder, open ones too, for `rustydl check`
    #[arg(long, value_name = "DIR")]
    proofs: Option<PathBuf>,
    /// Say how the time divides between the compiler, the rules, execution, search and checking
    #[arg(long)]
    timings: bool,
    /// Neither use nor keep the results of earlier runs
    #[arg(long)]
    no_cache: bool,
    /// Let each function cost N times as much work; at 1, an open one takes about 2 s [default: 1]
    #[arg(long, value_name = "N")]
    effort: Option<NonZeroU32>,
    /// Give up on a function after this many seconds [default: only work is limited]
    #[arg(long, value_name = "SECS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Verify this many functions at once [default: the number of cores]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    input: Input,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

impl Arguments {
    fn settings(&self) -> Settings {
        Settings {
            show_proof: self.show_proof.as_deref().map(|detail| match detail {
                "sequents" => ProofDetail::Sequents,
                _ => ProofDetail::Rules,
            }),
            emit_tests: self.emit_tests.is_some(),
            cross_check: self.cross_check,
            proofs: self.proofs.clone().map(SavedProofs::Write),
            smt: self.smt,
            smt_timeout: self.smt_timeout,
            emit_smt: self.emit_smt.is_some(),
            cache: !self.no_cache,
            effort: self.effort,
            timeout: self.timeout,
            jobs: self.jobs,
            workers: Some(Workers::default()),
            ..self.semantics.settings()
        }
    }
}

/// Replaces only what an earlier run wrote: the wrong path could be that of the user's source.
fn write_report(path: &Path, text: &str) -> Result<(), Error> {
    let old = if path.is_file() { std::fs::read(path).unwrap_or_default() } else { Vec::new() };
    if String::from_utf8_lossy(&old)
        .lines()
        .next()
        .is_some_and(|first| Some(first) != text.lines().next())
    {
        return Err(format!("not overwriting {}: rustydl did not write it", path.display()).into());
    }
    Ok(write_atomically(path, text.as_bytes())?)
}

/// Numbers the files, since two names may differ only in what a file name cannot hold.
fn write_smt_scripts(folder: &Path, outcomes: &[Outcome]) -> Result<(), Error> {
    let scripts = outcomes
        .iter()
        .flat_map(|outcome| outcome.smt_scripts.iter().map(move |script| (outcome.name(), script)));
    for (number, (name, script)) in (1..).zip(scripts) {
        let name: String = name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() { c } else { '_' })
            .take(100)
            .collect();
        write_report(&folder.join(format!("{name}-{number}.smt2")), script)?;
    }
    Ok(())
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    interrupt::exit_on_signal();
    arguments.smt.map(External::probe).transpose()?;
    let mut reporter = Reporter::new(arguments.format, arguments.show_goals);
    reporter.shows_timings = arguments.timings;
    let project = arguments.input.load()?;
    let targets = arguments.functions.selection().targets(&project)?;
    let settings = arguments.settings();
    for warning in rustydl_session::check_scripts(&project, &targets)? {
        anstream::eprintln!("{WARNING}warning{WARNING:#}: {warning}");
    }
    if arguments.cross_check {
        reporter.await_cross_check();
    }
    reporter.begin(&project, &targets);
    let mut outcomes =
        rustydl_engine::verify(&project, &targets, &settings, |event| reporter.observe(event));
    if arguments.cross_check {
        reporter.begin_cross_check();
        let Functions { functions, shard, .. } = &arguments.functions;
        let takes_all = functions.is_empty() && shard.is_none();
        let assumed = rustydl_engine::cross_check(&targets, &mut outcomes, &settings, takes_all);
        reporter.end_cross_check(&mut outcomes, assumed);
    }
    let status = reporter.finish(&outcomes)?;
    if let Some(path) = &arguments.emit_tests {
        write_report(path, &tests_file(&outcomes))?;
    }
    if let Some(folder) = &arguments.emit_smt {
        write_smt_scripts(folder, &outcomes)?;
    }
    if let Some(path) = &arguments.html {
        let own = &outcomes[..targets.len().min(outcomes.len())];
        write_report(path, &rustydl_workbench::report(&project, &targets, own, &settings)?)?;
    }
    let mut warnings = outcomes.iter().flat_map(|outcome| &outcome.warnings);
    match warnings.find(|warning| warning.kind == UNSAVED) {
        Some(unsaved) => Err(unsaved.message.clone().into()),
        None => Ok(status),
    }
}
