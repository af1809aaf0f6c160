//! Goals as plain text, for the prompt and for error messages.

use std::fmt::Write;

use rustydl_kernel::{GoalId, Proof};
use rustydl_logic::Sequent;
use rustydl_protocol::Note;
use rustydl_protocol::view::Formula;

use super::goals;
use super::shown::Shown;
use crate::script::Side;
use crate::wording::doubtful;

/// How many of the last branch labels name a goal.
const SHOWN_LABELS: usize = 3;
/// Origins line up in a column, unless a formula is wider than this.
const ORIGIN_COLUMN: usize = 52;

fn with_line(note: &Note) -> String {
    match &note.place {
        Some(place) => format!("{}, line {}", note.text, place.line),
        None => note.text.clone(),
    }
}

/// What a goal claims, and the branches that lead to it.
pub(super) fn title(proof: &Proof, goal: GoalId) -> String {
    let mut labels = goals::decisions(proof, goal);
    if labels.len() > SHOWN_LABELS {
        labels.splice(..labels.len() - SHOWN_LABELS, ["..".to_owned()]);
    }
    let claim = goals::claim(proof, goal).map(|it| with_line(&Note::new(doubtful(it), it.span)));
    labels.extend(claim);
    if labels.is_empty() { "the whole claim".to_owned() } else { labels.join(" > ") }
}

pub(super) fn goal_list(proof: &Proof, goals: &[GoalId], current: Option<GoalId>) -> String {
    let line = |(number, &goal): (usize, &GoalId)| {
        let mark = if current == Some(goal) { '*' } else { ' ' };
        format!("{mark}{number:>3}  {}", title(proof, goal))
    };
    (1..).zip(goals).map(line).collect::<Vec<_>>().join("\n")
}

/// The formulas with their numbers and origins. Routine facts are only counted, unless `all`.
pub fn sequent(sequent: &Sequent, all: bool) -> String {
    let formulas = Shown::new(sequent).views(None);
    let visible = || (1..).zip(&formulas).filter(|(_, formula)| all || !formula.folded);
    let last_line =
        |formula: &Formula| formula.text.lines().last().map_or(0, |it| it.chars().count());
    let widths = visible().map(|(_, formula)| last_line(formula));
    let column = widths.filter(|&width| width <= ORIGIN_COLUMN).max().unwrap_or(0);
    let mut text = String::new();
    for side in [Side::Left, Side::Right] {
        for (number, formula) in visible().filter(|(_, formula)| formula.side == side) {
            let _ = write!(text, "{number:>4}  {}", formula.text.replace('\n', "\n      "));
            if let Some(origin) = &formula.origin {
                let gap = column.saturating_sub(last_line(formula));
                let _ = write!(text, "{:gap$}  // {}", "", with_line(origin));
            }
            text.push('\n');
        }
        if side == Side::Left {
            let folded = formulas.len() - visible().count();
            let plural = if folded == 1 { "" } else { "s" };
            text.extend(
                (folded > 0).then(|| format!("      (and {folded} routine fact{plural})\n")),
            );
            text.push_str("==>\n");
        }
    }
    text.trim_end().to_owned()
}
