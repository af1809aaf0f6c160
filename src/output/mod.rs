//! Results go to the standard output, and progress to the error stream.

mod cross_check;
mod diagnostic;
mod human;
mod sarif;
pub mod style;
mod summary;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rustydl_engine::{Event, LeftOut, Outcome};
use rustydl_verdict::{Project, Target};
use serde::Serialize;

use crate::{Error, interrupt};
use cross_check::CrossCheck;
use style::WARNING;
use summary::{Summary, Timings};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Sarif,
}

/// Prints the results of one run.
pub struct Reporter {
    format: Format,
    layout: human::Layout,
    started: Instant,
    /// How long the project took to load.
    loading: Duration,
    pub shows_timings: bool,
    left_out: LeftOut,
    bar: ProgressBar,
    running: Vec<String>,
    /// The results of a single file keep its order; this many have been printed.
    printed_in_order: Option<usize>,
    held_back: BTreeMap<usize, String>,
    /// While it is to come, no result is final.
    cross_check: Option<CrossCheck>,
    error: Option<Error>,
}

impl Reporter {
    pub fn new(format: Format, show_goals: bool) -> Reporter {
        Reporter {
            format,
            layout: human::Layout { show_goals, brief_unsupported: false },
            started: Instant::now(),
            loading: Duration::ZERO,
            shows_timings: false,
            left_out: LeftOut::default(),
            bar: ProgressBar::hidden(),
            running: Vec::new(),
            printed_in_order: None,
            held_back: BTreeMap::new(),
            cross_check: None,
            error: None,
        }
    }

    pub fn begin(&mut self, project: &Project, targets: &[Target]) {
        const MANY: usize = 20;
        self.loading = self.started.elapsed();
        self.left_out = LeftOut::of(project, targets);
        self.layout.brief_unsupported = targets.len() > MANY;
        self.printed_in_order = (!project.is_package()).then_some(0);
        let template = "{prefix:>12.cyan.bold} [{bar:25}] {pos}/{len}: {wide_msg}";
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        self.bar = ProgressBar::new(targets.len() as u64)
            .with_style(style.progress_chars("=> "))
            .with_prefix("verifying")
            .with_finish(ProgressFinish::AndClear);
        if !self.bar.is_hidden() {
            self.bar.enable_steady_tick(Duration::from_millis(200));
        }
    }

    /// Ends the run once nobody reads its results.
    pub fn observe(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Started(name) => self.running.push(name.to_owned()),
            Event::Ended(name) => self.running.retain(|running| running != name),
            Event::Settled(position, outcome) => {
                self.bar.inc(1);
                if self.format == Format::Human && self.cross_check.is_none() {
                    self.stream(position, human::outcome(outcome, self.layout));
                }
            }
            Event::Warning(text) => {
                self.bar.suspend(|| anstream::eprintln!("{WARNING}warning{WARNING:#}: {text}"));
            }
            Event::Waiting => {}
        }
        self.bar.set_message(self.running.join(", "));
        if self.error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Holds all results back until [`Reporter::end_cross_check`].
    pub fn await_cross_check(&mut self) {
        anstream::eprintln!("{}", cross_check::notice());
        self.cross_check = Some(CrossCheck::default());
    }

    pub fn begin_cross_check(&self) {
        self.bar.set_prefix("running");
    }

    /// `assumed` were run besides the functions that were asked for. The broken ones become results.
    pub fn end_cross_check(&mut self, outcomes: &mut Vec<Outcome>, assumed: Vec<Outcome>) {
        self.cross_check = Some(CrossCheck::of(outcomes, &assumed));
        outcomes.extend(assumed.into_iter().filter(|it| !it.status().is_success()));
        if self.format == Format::Human {
            for (position, outcome) in outcomes.iter().enumerate() {
                self.stream(position, human::outcome(outcome, self.layout));
            }
        }
    }

    fn stream(&mut self, position: usize, mut text: String) {
        if let Some(printed) = &mut self.printed_in_order {
            self.held_back.insert(position, std::mem::take(&mut text));
            while let Some(next) = self.held_back.remove(printed) {
                text += &next;
                *printed += 1;
            }
        }
        if let Err(error) = self.bar.suspend(|| print(&text)) {
            self.error = Some(error);
        }
    }

    /// Prints what is left, and gives the exit status.
    pub fn finish(self, outcomes: &[Outcome]) -> Result<ExitCode, Error> {
        self.bar.finish_and_clear();
        if let Some(error) = self.error {
            return Err(error);
        }
        let summary = Summary::of(outcomes, self.left_out);
        let timings = self.shows_timings.then(|| Timings::of(self.loading, outcomes));
        print(&match self.format {
            Format::Human => {
                self.cross_check.as_ref().map(CrossCheck::human).unwrap_or_default()
                    + &human::summary(&summary, self.started.elapsed(), self.layout)
                    + &timings.as_ref().map(human::timings).unwrap_or_default()
            }
            Format::Json => {
                let cross_check = self.cross_check;
                json(&Results { version: 1, results: outcomes, summary, cross_check, timings })?
            }
            Format::Sarif => json(&sarif::log(outcomes))?,
        })?;
        let is_success = outcomes.iter().all(|outcome| outcome.status().is_success());
        Ok(if is_success { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

#[derive(Serialize)]
struct Results<'a> {
    version: u32,
    results: &'a [Outcome],
    summary: Summary<'a>,
    #[serde(rename = "crossCheck", skip_serializing_if = "Option::is_none")]
    cross_check: Option<CrossCheck>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timings: Option<Timings>,
}

fn json(value: &impl Serialize) -> Result<String, Error> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

/// Writes to the standard output, without colours unless it is a terminal.
pub fn print(text: &str) -> Result<(), Error> {
    interrupt::give_way();
    let has_color = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    let written = if has_color {
        anstream::stdout().write_all(text.as_bytes())
    } else {
        io::stdout().write_all(anstream::adapter::strip_str(text).to_string().as_bytes())
    };
    let flushed = written.and_then(|()| io::stdout().flush());
    flushed.map_err(|cause| format!("cannot write to the standard output: {cause}").into())
}
