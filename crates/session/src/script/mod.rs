//! Scripts: the text that records what a person did in a proof. See `docs/scripts.md`.

mod command;
mod file;
mod locate;
mod parse;
mod pattern;

pub use command::{Action, COMMANDS, Command, GoalQuery, Locator, Macro, Quoted, Side, Usage};
pub use file::{Line, Script, ScriptError, ScriptFile};
pub use locate::{GoalText, Site};
pub use parse::{CommandError, parse_command, parse_locator, suggestion};
pub use pattern::Outline;
