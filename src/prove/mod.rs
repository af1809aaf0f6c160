//! `rustydl prove`: a prompt on one proof, which also reads its commands from a pipe.

mod commands;
mod editor;

use std::io::{self, BufRead, IsTerminal, Read};
use std::process::ExitCode;

use clap::Args;
use rustydl_engine::Selection;
use rustydl_session::{Progress, Session};
use rustydl_verdict::Project;

use self::commands::{Flow, Prompt};
use crate::input::Input;
use crate::verify::Semantics;
use crate::{Error, interrupt, output};

const MAX_PIPED_BYTES: u64 = 4 << 20;

#[derive(Args)]
pub struct Arguments {
    /// The function to prove, or FUNCTION.CASE for one case of its contract [default: the only one]
    #[arg(short, long, value_name = "NAME")]
    function: Option<String>,
    #[command(flatten)]
    semantics: Semantics,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    interrupt::exit_on_signal();
    let project = arguments.input.load()?;
    let name = arguments.function.clone().map_or_else(|| only_function(&project), Ok)?;
    let mut session = Session::named(&project, &name, arguments.semantics.settings().semantics())?;
    let is_interactive = io::stdin().is_terminal();
    // A pipe must do the same each time, so it neither reads nor leaves a draft.
    let unsaved = if is_interactive { session.read_draft()? } else { None };
    session.resume(unsaved, &Progress::default())?;
    let mut prompt = Prompt::new(session);
    output::print(&prompt.greeting())?;
    match is_interactive {
        true => editor::converse(&mut prompt)?,
        false => follow_pipe(&mut prompt)?,
    }
    Ok(ExitCode::from(u8::from(!prompt.session().is_closed())))
}

fn only_function(project: &Project) -> Result<String, Error> {
    let targets = Selection::default().targets(project)?;
    let names: Vec<&str> = targets.iter().map(|target| target.name()).take(8).collect();
    match names[..] {
        [only] => Ok(only.to_owned()),
        _ => {
            Err(format!("choose a function with `--function`, such as {}", names.join(", ")).into())
        }
    }
}

/// Prints each command before its answer, so that the output reads as a transcript.
fn follow_pipe(prompt: &mut Prompt) -> Result<(), Error> {
    let mut input = io::stdin().lock().take(MAX_PIPED_BYTES);
    loop {
        let mut line = String::new();
        let length =
            input.read_line(&mut line).map_err(|it| format!("cannot read a command: {it}"))?;
        if input.limit() == 0 {
            return Err(format!("the input has more than {} MiB", MAX_PIPED_BYTES >> 20).into());
        }
        let line = line.trim_start_matches('\u{feff}').trim();
        if length == 0 {
            return Ok(());
        }
        if line.is_empty() || line.starts_with("//") {
            continue;
        }
        output::print(&format!("> {line}\n"))?;
        match prompt.answer(line, &Progress::default()) {
            Flow::Continue(text) => output::print(&text)?,
            Flow::Quit => return Ok(()),
        }
    }
}
