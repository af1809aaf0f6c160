//! The results as text for people.

use std::time::Duration;

use annotate_snippets::Level;
use rustydl_engine::Outcome;
use rustydl_protocol::Status;

use super::diagnostic;
use super::style::{BOLD, DIM, WARNING, of_status};
use super::summary::{Summary, Timings};

/// Statuses end in this column, as cargo's do.
pub(super) const MARGIN: usize = 12;

#[derive(Clone, Copy)]
pub struct Layout {
    pub show_goals: bool,
    /// Gives an unsupported construct one line, without its source.
    pub brief_unsupported: bool,
}

pub fn outcome(outcome: &Outcome, layout: Layout) -> String {
    let (name, status) = (outcome.name(), &outcome.status());
    let style = of_status(*status);
    let mut text = format!("{style}{status:>MARGIN$}{style:#} {BOLD}{name}{BOLD:#}");
    let runs = (outcome.cross_checked > 0).then(|| counted(outcome.cross_checked as usize, "run"));
    let details: Vec<String> = details(outcome).into_iter().chain(runs).collect();
    if !details.is_empty() {
        text += &format!(" {DIM}({}){DIM:#}", details.join("; "));
    }
    text.push('\n');
    let is_believed = matches!(status, Status::Proved | Status::Conditional);
    for assumption in outcome.verdict.assumes().iter().filter(|_| is_believed) {
        text += &format!("{:MARGIN$} {WARNING}assumes{WARNING:#} {assumption}\n", "");
    }
    if let Some(note) = &outcome.cross_check_note {
        let label = if outcome.cross_checked == 0 { "not run" } else { "cross-check" };
        text += &format!("{:MARGIN$} {WARNING}{label}{WARNING:#}: {note}\n", "");
    }
    text += outcome.proof.as_deref().unwrap_or_default();
    let failures = outcome.failures.iter().map(|finding| (Level::ERROR, finding));
    for (level, finding) in failures.chain(outcome.warnings.iter().map(|w| (Level::WARNING, w))) {
        if layout.brief_unsupported && finding.unsupported_construct().is_some() {
            let place = finding.place.as_ref().map_or(String::new(), |at| format!(", at {at}"));
            text += &format!("{:MARGIN$} {}{place}\n", "", finding.message);
        } else {
            text += &diagnostic::render(level, finding, layout.show_goals);
            text += "\n\n";
        }
    }
    text
}

fn details(outcome: &Outcome) -> Option<String> {
    let time = if outcome.cached { "cached".into() } else { duration(outcome.millis) };
    let effort = format!("{}, {time}", counted(outcome.steps as usize, "step"));
    match outcome.status() {
        Status::Trusted | Status::Unsupported => None,
        Status::Proved if outcome.verdict.terminates() => Some(format!("terminates; {effort}")),
        Status::Proved => Some(format!("termination not shown; {effort}")),
        Status::Conditional | Status::Open => Some(effort),
        // Only its compiled code can refute a function that no proof was tried for.
        Status::Refuted if outcome.steps == 0 && outcome.cross_checked > 0 => None,
        Status::Refuted => Some(time),
    }
}

pub fn summary(summary: &Summary, elapsed: Duration, layout: Layout) -> String {
    const RANKED: usize = 15;
    let mut text = String::new();
    if summary.statuses.get(&Status::Unsupported).is_some_and(|&count| count > 1) {
        text += &format!("\n{BOLD}{:>MARGIN$} blocked by{BOLD:#}\n", "functions");
        for obstacle in summary.unsupported.iter().take(RANKED) {
            text += &format!("{:>MARGIN$} {}", obstacle.functions, obstacle.construct);
            text += &obstacle.place.map_or("\n".into(), |at| format!(" {DIM}({at}){DIM:#}\n"));
        }
        if let Some(rest) = summary.unsupported.get(RANKED..).filter(|rest| !rest.is_empty()) {
            let functions: usize = rest.iter().map(|obstacle| obstacle.functions).sum();
            let others = counted(rest.len(), "other construct");
            text += &format!("{functions:>MARGIN$} {others}\n");
        }
        text.push('\n');
    }
    if summary.statuses.contains_key(&Status::Open) && !layout.show_goals {
        let ways = "add `--show-goals`, or step through it with `rustydl prove` or `rustydl ui`";
        text += &format!("{BOLD}{:>MARGIN$}{BOLD:#} to see an open goal, {ways}\n", "help");
    }
    if let Some(warning) = summary.unchecked_claims() {
        text += &format!("{WARNING}{:>MARGIN$}{WARNING:#} {warning}\n", "warning");
    }
    let count = |(&status, count)| format!("{0}{count} {status}{0:#}", of_status(status));
    let mut counts: Vec<String> = summary.statuses.iter().map(count).collect();
    if counts.is_empty() {
        counts.push("no functions in this shard".into());
    }
    let left_out = summary.left_out.not_looked_at;
    counts.extend((left_out > 0).then(|| format!("{left_out} not looked at")));
    counts.extend((summary.warnings > 0).then(|| counted(summary.warnings, "warning")));
    let mut time = duration(elapsed.as_secs_f64() * 1000.0);
    if summary.cached > 0 {
        time = format!("{} cached, {time}", summary.cached);
    }
    let counts = counts.join(", ");
    text + &format!("{BOLD}{:>MARGIN$}{BOLD:#} {counts} {DIM}({time}){DIM:#}\n", "finished")
}

pub fn timings(timings: &Timings) -> String {
    let Timings { compiler, rules, execution, search, checking } = *timings;
    let [compiler, rules, execution, search, checking] =
        [compiler, rules, execution, search, checking].map(duration);
    let proving = format!("execution {execution}, search {search}, checking {checking}");
    format!("{BOLD}{:>MARGIN$}{BOLD:#} compiler {compiler}, rules {rules}, {proving}\n", "timings")
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn duration(millis: f64) -> String {
    match millis {
        ..10.0 => format!("{millis:.1} ms"),
        ..1000.0 => format!("{millis:.0} ms"),
        _ => format!("{:.1} s", millis / 1000.0),
    }
}
