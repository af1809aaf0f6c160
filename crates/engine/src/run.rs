//! Verifying many functions at once.
//!
//! Attempts share nothing that could change a result, and reach the ledger in the order in which
//! they were taken up. So neither verdicts nor their order depend on threads, workers or luck.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_protocol::Finding;
use rustydl_verdict::{Ledger, Linked, Position, Project, Target, Unproved};

use crate::attempt::{Extras, Finished};
use crate::outcome::Outcome;
use crate::pool::{End, Placement, Pool};
use crate::settings::Settings;
use crate::worker::Task;

/// How often the observer is asked whether to go on.
const PATIENCE: Duration = Duration::from_millis(100);

pub enum Event<'a> {
    /// Work on this function has begun. It may be one that was not asked for, but is relied on.
    Started(&'a str),
    Ended(&'a str),
    /// The final verdict on the target at this position.
    Settled(usize, &'a Outcome),
    /// Something is amiss that changes no verdict.
    Warning(&'a str),
    Waiting,
}

struct Run<'a, O> {
    settings: &'a Settings,
    ledger: Ledger,
    pool: Pool,
    /// The attempts that the ledger does not have yet, oldest first.
    unrecorded: VecDeque<Position>,
    finished: FxHashMap<Position, Finished>,
    /// Of the targets that were asked for and are not yet settled.
    extras: FxHashMap<Position, Extras>,
    /// The attempts that have been made again in this process.
    repeated: FxHashSet<Position>,
    outcomes: Vec<Option<Outcome>>,
    observe: O,
}

/// Verifies `targets` and all that their proofs rest on, and returns their verdicts in the
/// same order. If `observe` breaks the run off, those that were not yet final are left out.
pub fn verify(
    project: &Project,
    targets: &[Target],
    settings: &Settings,
    observe: impl FnMut(Event) -> ControlFlow<()>,
) -> Vec<Outcome> {
    let mut run = Run {
        settings,
        ledger: Ledger::new(project, targets),
        pool: Pool::new(project, settings),
        unrecorded: VecDeque::new(),
        finished: FxHashMap::default(),
        extras: FxHashMap::default(),
        repeated: FxHashSet::default(),
        outcomes: vec![None; targets.len()],
        observe,
    };
    let _ = run.complete();
    run.outcomes.into_iter().flatten().collect()
}

fn task(ledger: &Ledger, position: Position) -> Task {
    let id = |position| ledger.heading(position).id.clone();
    let mut needed_by = Vec::new();
    let mut last = position;
    while let Some(user) = ledger.needed_by(last).filter(|_| !id(last).is_declared()) {
        needed_by.push(id(user));
        last = user;
    }
    Task { target: id(position), needed_by }
}

impl<O: FnMut(Event) -> ControlFlow<()>> Run<'_, O> {
    fn complete(&mut self) -> ControlFlow<()> {
        loop {
            while self.pool.has_room()
                && let Some(position) = self.ledger.next_to_attempt()
            {
                self.pool.add(position, Placement::Anywhere);
                self.unrecorded.push_back(position);
                (self.observe)(Event::Started(&self.ledger.heading(position).name))?;
            }
            if self.pool.is_idle() {
                let settled = self.ledger.finish();
                return self.announce(settled);
            }
            let ended = self.pool.advance(|position| task(&self.ledger, position), PATIENCE);
            if let Some(complaint) = self.pool.complaint.take() {
                (self.observe)(Event::Warning(&complaint))?;
            }
            if ended.is_empty() {
                (self.observe)(Event::Waiting)?;
            }
            for (position, end) in ended {
                self.end(position, end)?;
            }
        }
    }

    fn end(&mut self, position: Position, end: End) -> ControlFlow<()> {
        let finished = self.explained(position, end);
        // The cross-check runs the counterexample, which cannot leave the process that found it.
        let lacks_input = finished.remarks.unproved == Unproved::Refuted
            && finished.extras.counterexample.is_none();
        if self.settings.cross_check && lacks_input && self.repeated.insert(position) {
            self.pool.add(position, Placement::AtHome);
            return ControlFlow::Continue(());
        }
        (self.observe)(Event::Ended(&self.ledger.heading(position).name))?;
        self.finished.insert(position, finished);
        while let Some(&next) = self.unrecorded.front()
            && let Some(Finished { evidence, remarks, extras }) = self.finished.remove(&next)
        {
            self.unrecorded.pop_front();
            if next < self.outcomes.len() {
                self.extras.insert(next, extras);
            }
            let settled = self.ledger.record(next, evidence, remarks);
            self.announce(settled)?;
        }
        ControlFlow::Continue(())
    }

    fn explained(&self, position: Position, end: End) -> Finished {
        let heading = self.ledger.heading(position);
        let finding = |kind, message| Finding {
            place: heading.place.clone(),
            ..Finding::new(kind, message, None)
        };
        match end {
            End::Finished(finished) => *finished,
            End::TimedOut(mut finished, time) => {
                let is_done = finished.evidence.as_ref().is_some_and(Linked::needs_no_search);
                if !is_done && finished.remarks.unproved == Unproved::Open {
                    let seconds = self.settings.timeout.unwrap_or_default().as_secs_f64();
                    let message = format!("no proof of `{}` within {seconds} s", heading.name);
                    let help = "raise `--timeout`, or leave it out";
                    finished.remarks.failures = vec![finding("timeout", message).with_help(help)];
                    finished.extras.millis = time.as_millis() as f64;
                }
                *finished
            }
            End::Lost(reason) => {
                let message = format!("the work on `{}` was lost, as {reason}", heading.name);
                let help = "if it was not killed or short of memory, this is a bug in rustydl; \
                            please report it with this function";
                Finished::failed(Unproved::Open, finding("internal", message).with_help(help))
            }
        }
    }

    fn announce(&mut self, settled: Vec<Position>) -> ControlFlow<()> {
        for position in settled {
            if let Some(slot) = self.outcomes.get_mut(position)
                && let Some((verdict, remarks)) = self.ledger.verdict(position, self.settings.total)
            {
                let extras = self.extras.remove(&position).unwrap_or_default();
                let outcome = Outcome::new(verdict, remarks, extras);
                (self.observe)(Event::Settled(position, slot.insert(outcome)))?;
            }
        }
        ControlFlow::Continue(())
    }
}
