//! The prompt at a terminal: history, completion, and a draft after each step.

use std::sync::Arc;

use rustydl_session::{Progress, Session};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::commands::{Flow, Prompt, usages};
use crate::{Error, interrupt, output};

const KEYWORDS: [&str; 10] =
    ["all", "also", "at", "in", "left", "reversed", "right", "using", "variant", "with"];

/// An editor takes over Ctrl-C for as long as it lives, so none may live while a command runs.
fn read_line(history: &[String], words: Words) -> rustyline::Result<String> {
    let config = Config::builder().completion_type(CompletionType::List);
    let mut editor: Editor<Words, DefaultHistory> = Editor::with_config(config.build())?;
    for line in history {
        editor.add_history_entry(line)?;
    }
    editor.set_helper(Some(words));
    editor.readline("> ")
}

pub fn converse(prompt: &mut Prompt) -> Result<(), Error> {
    // The steps of the script come back with the up arrow, ready to be changed.
    let steps = prompt.session().script().lines;
    let mut history: Vec<String> = steps.iter().map(|line| line.command.to_string()).collect();
    loop {
        let line = match read_line(&history, Words::of(prompt.session())) {
            Ok(line) if line.trim().is_empty() => continue,
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(cause) => return Err(format!("cannot read a command: {cause}").into()),
        };
        history.push(line.clone());
        let progress = Arc::new(Progress::default());
        let watched = progress.clone();
        let flow =
            interrupt::diverted(move || watched.cancel(), || prompt.answer(line.trim(), &progress));
        let Flow::Continue(text) = flow else { break };
        if let Err(error) = prompt.session().write_draft() {
            output::print(&format!("warning: {error}\n"))?;
        }
        output::print(&text)?;
    }
    if !prompt.session().is_saved() {
        output::print("The steps that are not saved will be there when you come back.\n")?;
    }
    Ok(())
}

/// What the tab key completes.
struct Words {
    rules: Vec<String>,
    /// The names that occur in the current goal.
    names: Vec<String>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Words {
    fn of(session: &Session) -> Self {
        let formulas =
            session.current().and_then(|node| session.goal(node).ok()).map(|it| it.formulas);
        let texts = formulas.iter().flatten().map(|formula| &formula.text);
        let words = texts.flat_map(|text| text.split(|c| !is_word(c)));
        Self {
            rules: session.rules().map(|(name, _)| name.to_owned()).collect(),
            names: words
                .filter(|it| it.starts_with(char::is_alphabetic))
                .map(str::to_owned)
                .collect(),
        }
    }

    /// Where the last word of `typed` starts, and what it could become.
    fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let before = typed.trim_end_matches(is_word);
        let mut found: Vec<String> = match before.trim() {
            _ if before.matches('`').count() % 2 == 1 => self.names.clone(),
            "" | "help" => usages().map(|usage| usage.name.to_owned()).collect(),
            "apply" | "rule" => self.rules.clone(),
            "unfold" | "inline" | "contract" => self.names.clone(),
            _ => KEYWORDS.map(str::to_owned).to_vec(),
        };
        found.retain(|word| word.starts_with(&typed[before.len()..]));
        found.sort();
        found.dedup();
        (before.len(), found)
    }
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Hinter for Words {
    type Hint = String;
}

impl Highlighter for Words {}
impl Validator for Words {}
impl Helper for Words {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completion_depends_on_the_place_in_the_command() {
        let words = Words { rules: vec!["andLeft".into()], names: vec!["amount".into()] };
        let complete = |typed| words.completions(typed);
        assert_eq!(complete("ins"), (0, vec!["instantiate".into()]));
        assert_eq!(complete("apply a"), (6, vec!["andLeft".into()]));
        assert_eq!(complete("cut `1 < a"), (9, vec!["amount".into()]));
        assert_eq!(complete("rewrite `x` re"), (12, vec!["reversed".into()]));
    }
}
