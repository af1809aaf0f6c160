//! What `--cross-check` did, over all functions.

use rustydl_engine::Outcome;
use serde::Serialize;

use super::human::{MARGIN, counted};
use super::style::{BOLD, WARNING};

#[derive(Default, Serialize)]
pub struct CrossCheck {
    runs: u64,
    /// How many functions were run, and how many with a verdict to check were not.
    functions: usize,
    skipped: usize,
    /// The assumed functions that were not asked for.
    assumed: Vec<Assumed>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Assumed {
    name: String,
    cross_checked: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cross_check_note: Option<String>,
}

pub fn notice() -> String {
    format!(
        "{BOLD}note{BOLD:#}: `--cross-check` compiles your code and runs it on generated inputs"
    )
}

impl CrossCheck {
    pub fn of(outcomes: &[Outcome], assumed: &[Outcome]) -> CrossCheck {
        let all = || outcomes.iter().chain(assumed);
        let brief = |outcome: &Outcome| Assumed {
            name: outcome.name().to_owned(),
            cross_checked: outcome.cross_checked,
            cross_check_note: outcome.cross_check_note.clone(),
        };
        CrossCheck {
            runs: all().map(|it| it.cross_checked).sum(),
            functions: all().filter(|it| it.cross_checked > 0).count(),
            skipped: all()
                .filter(|it| it.cross_checked == 0 && it.cross_check_note.is_some())
                .count(),
            assumed: assumed.iter().map(brief).collect(),
        }
    }

    pub fn human(&self) -> String {
        let mut text = String::new();
        for Assumed { name, cross_checked, cross_check_note } in &self.assumed {
            let runs = match cross_checked {
                0 => format!("{WARNING}not run{WARNING:#}"),
                &runs => counted(runs as usize, "run"),
            };
            let note = cross_check_note.as_ref().map_or(String::new(), |note| format!(": {note}"));
            text += &format!("{BOLD}{:>MARGIN$} {name}{BOLD:#}, {runs}{note}\n", "assumed");
        }
        let (runs, functions) =
            (counted(self.runs as usize, "run"), counted(self.functions, "function"));
        let skipped =
            if self.skipped > 0 { format!(", {} skipped", self.skipped) } else { String::new() };
        text + &format!("{BOLD}{:>MARGIN$}{BOLD:#} {runs} of {functions}{skipped}\n", "cross-check")
    }
}
