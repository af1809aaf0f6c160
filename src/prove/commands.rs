//! What the prompt answers. It adds the commands for looking around to those of scripts.

use rustydl_protocol::view::Offer;
use rustydl_session::script::{COMMANDS, CommandError, Usage, suggestion};
use rustydl_session::{Progress, Session, catching};

use crate::output::style::ERROR;

const OWN_COMMANDS: &[Usage] = &[
    Usage::new("goals", "", "list the open goals; `goal N` chooses one"),
    Usage::new("show", "[all] [NODE]", "show the goal, with `all` its routine facts too"),
    Usage::new("state", "", "show the values of the program's variables"),
    Usage::new("rules", "[TERM]", "list what applies to a term, or to each conclusion"),
    Usage::new("rule", "RULE", "show a rule's text"),
    Usage::new("tree", "", "show the proof, with the number of each node"),
    Usage::new("undo", "", "take back the last change"),
    Usage::new("redo", "", "make it again"),
    Usage::new("prune", "[NODE]", "take back the command that made a node's step, and all below"),
    Usage::new("script", "", "show the steps so far"),
    Usage::new("save", "", "write them where `verify` finds them"),
    Usage::new("revert", "", "go back to the saved script"),
    Usage::new("help", "[COMMAND]", "explain the commands"),
    Usage::new("quit", "", "leave"),
];

const ON_TERMS: &str = "\
A TERM is the number of a formula, or a pattern between backticks in which `_` stands for any
subterm and `..` for any text. Narrow it with: in `OUTER`, where `@` marks the place; left; right.";

pub enum Flow {
    Continue(String),
    Quit,
}

pub struct Prompt {
    session: Session,
}

type Answer = Result<String, CommandError>;

pub fn usages() -> impl Iterator<Item = &'static Usage> {
    COMMANDS.iter().chain(OWN_COMMANDS)
}

impl Prompt {
    pub fn new(session: Session) -> Self {
        Self { session }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn greeting(&self) -> String {
        let (view, name) = (self.session.view(), self.session.name());
        let mut text = format!("Proving `{name}`. `help` lists the commands.\n");
        if view.siblings.len() > 1 {
            text += &format!("The proofs of this function: {}.\n", view.siblings.join(", "));
        }
        if !view.saved {
            text += "Restored the steps that were not saved; `revert` drops them.\n";
        } else if !view.script.is_empty() {
            text += &format!("Replayed {}.\n", view.script_path);
        }
        if let Some(misfit) = view.misfit {
            text += &format!("The step `{}` no longer fits: {}\n", misfit.step, misfit.message);
        }
        text + &self.show("").unwrap_or_default() + "\n"
    }

    /// `line` has no blanks around it.
    pub fn answer(&mut self, line: &str, progress: &Progress) -> Flow {
        if matches!(line, "quit" | "exit") {
            return Flow::Quit;
        }
        let answer = catching(|| self.carry_out(line, progress))
            .unwrap_or_else(|panic| Err(CommandError::new(format!("a bug in rustydl: {panic}"))));
        let text = answer.unwrap_or_else(|error| explain(line, &error));
        Flow::Continue(format!("{}\n", text.trim_end()))
    }

    fn carry_out(&mut self, line: &str, progress: &Progress) -> Answer {
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (word, rest.trim_start()) {
            ("goals", "") if !self.session.is_closed() => return Ok(self.session.goals_text()),
            ("goals", "") => {}
            ("show", rest) => return self.show(rest),
            ("state", "") => return self.state(),
            ("rules", term) => {
                return self.rules(term).map_err(|it| it.shifted(line.len() - term.len()));
            }
            ("rule", name) => return self.rule(name),
            ("tree", "") => return Ok(self.session.tree_text()),
            ("script", "") => {
                return Ok(format!("proof {}\n{}", self.session.name(), self.session.script()));
            }
            ("help", command) => return help(command),
            ("save", "") => {
                self.session.save()?;
                return Ok(format!("Saved {}.", self.session.view().script_path));
            }
            ("undo", "") => self.session.undo(progress)?,
            ("redo", "") => self.session.redo(progress)?,
            ("revert", "") => self.session.revert(progress)?,
            ("prune", "") => self.session.prune(0, progress)?,
            ("prune", node) => self.session.prune(number(node)?, progress)?,
            _ if COMMANDS.iter().any(|usage| usage.name == word) => {
                self.session.run(line, progress)?
            }
            _ if OWN_COMMANDS.iter().any(|usage| usage.name == word) => {
                return Err(CommandError::new(format!("`{word}` takes no argument")));
            }
            _ => return Err(unknown(word)),
        }
        self.show("")
    }

    fn current(&self) -> Result<usize, CommandError> {
        self.session.current().ok_or_else(|| CommandError::new("the proof is closed"))
    }

    fn show(&self, arguments: &str) -> Answer {
        let after_all = arguments.strip_prefix("all");
        let node = match after_all.unwrap_or(arguments).trim() {
            "" if self.session.is_closed() => return Ok("The proof is closed.".to_owned()),
            "" => self.current()?,
            node => number(node)?,
        };
        self.session.goal_text(node, after_all.is_some())
    }

    fn state(&self) -> Answer {
        let variables = self.session.goal(self.current()?)?.state;
        let lines = variables.iter().map(|it| {
            let pointer = it.points_to.as_ref().map(|place| format!("&mut {place}, which holds "));
            format!(
                "  {}: {} = {}{}\n",
                it.name,
                it.type_name,
                pointer.unwrap_or_default(),
                it.value
            )
        });
        Ok(if variables.is_empty() {
            "No variable has a value here.".into()
        } else {
            lines.collect()
        })
    }

    fn rules(&self, term: &str) -> Answer {
        let node = self.current()?;
        let conclusions = (1..).zip(self.session.goal(node)?.formulas).filter(|(_, formula)| {
            formula.side == rustydl_session::script::Side::Right && !formula.folded
        });
        let terms: Vec<String> = match term {
            "" => conclusions.map(|(number, _): (usize, _)| number.to_string()).collect(),
            _ => vec![term.to_owned()],
        };
        let mut text = String::new();
        for term in terms {
            let offers = self.session.offers(node, self.session.locate(node, &term)?)?;
            text.extend(offers.iter().map(offer_line));
        }
        Ok(if text.is_empty() { "No rule applies.".to_owned() } else { text })
    }

    fn rule(&self, name: &str) -> Answer {
        let found = self.session.rules().find(|(other, _)| *other == name);
        found.map(|(_, text)| text.to_owned()).ok_or_else(|| {
            let hint = suggestion(name, self.session.rules().map(|(name, _)| name));
            CommandError::new(format!("there is no rule `{name}`{hint}"))
        })
    }
}

fn offer_line(offer: &Offer) -> String {
    let inputs = offer.inputs.iter().filter(|input| !input.optional);
    let blanks: String = inputs.map(|input| format!("{}`?`", input.before)).collect();
    format!("  {}{blanks}\n", offer.command)
}

fn number(text: &str) -> Result<usize, CommandError> {
    text.parse().map_err(|_| CommandError::new("expected the number of a node, as `tree` shows it"))
}

fn unknown(word: &str) -> CommandError {
    let hint = suggestion(word, usages().map(|usage| usage.name));
    CommandError::new(format!("there is no command `{word}`{hint}"))
}

fn help(command: &str) -> Answer {
    const SUMMARY_COLUMN: usize = 34;
    let line = |usage: &Usage| {
        let form = format!("{} {}", usage.name, usage.arguments);
        let wrap = if form.len() < SUMMARY_COLUMN {
            String::new()
        } else {
            format!("\n  {:SUMMARY_COLUMN$}", "")
        };
        format!("  {form:SUMMARY_COLUMN$}{wrap}{}\n", usage.summary)
    };
    if !command.is_empty() {
        return usages()
            .find(|usage| usage.name == command)
            .map(line)
            .ok_or_else(|| unknown(command));
    }
    let list = |usages: &[Usage]| usages.iter().map(line).collect::<String>();
    Ok(format!("Steps:\n{}At this prompt:\n{}{ON_TERMS}", list(COMMANDS), list(OWN_COMMANDS)))
}

/// Underlines the part of the command that is at fault; the command stands just above.
fn explain(line: &str, error: &CommandError) -> String {
    let underline = error.range.clone().and_then(|range| {
        let (indent, width) =
            (line.get(..range.start)?.chars().count(), line.get(range)?.chars().count());
        Some(format!("  {:indent$}{ERROR}{}{ERROR:#}\n", "", "^".repeat(width.max(1))))
    });
    format!("{}{ERROR}error{ERROR:#}: {}", underline.unwrap_or_default(), error.message)
}
