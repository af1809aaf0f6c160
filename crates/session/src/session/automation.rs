//! The macros, with progress and a way to stop them.

use std::sync::atomic::{AtomicU64, Ordering};

use rustydl_auto::{self as auto, Control};
use rustydl_kernel::{GoalId, Proof};
use rustydl_logic::Sequent;
use rustydl_logic::work::{self, StopFlag};

use super::goals::{has_program, open_below};
use super::tactics::Done;
use crate::script::{CommandError, Macro};

/// The answer to a command that the user has stopped.
pub const STOPPED: &str = "stopped; the proof is as it was";

/// Lets another thread watch a command, and stop it.
#[derive(Default)]
pub struct Progress {
    cancelled: StopFlag,
    steps: AtomicU64,
}

impl Progress {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::SeqCst);
    }

    pub fn steps(&self) -> u64 {
        self.steps.load(Ordering::Relaxed)
    }

    /// Runs `command` so that stopping ends it at once, wherever it is. What it changes may then be
    /// left half done, so it must work on a copy.
    pub(super) fn stoppable(&self, command: impl FnOnce() -> Done<()>) -> Done<()> {
        let ended = work::watching(&self.cancelled, || work::within(u64::MAX, command));
        ended.unwrap_or_else(|_| Err(CommandError::new(STOPPED)))
    }

    pub(super) fn control(&self) -> Control<'_> {
        Control { cancel: Some(&self.cancelled), steps: Some(&self.steps), ..Control::default() }
    }
}

pub(super) struct Automation<'a> {
    pub settings: auto::Settings<'a>,
    pub control: Control<'a>,
}

impl Automation<'_> {
    pub fn run(&self, proof: &mut Proof, goal: GoalId, name: Macro) -> Done<()> {
        let name = match name {
            Macro::Step => auto::Macro::Statement,
            Macro::Execute => auto::Macro::Execute,
            Macro::Simplify => auto::Macro::Simplify,
            Macro::Close => auto::Macro::Close,
            Macro::Auto => auto::Macro::Full,
        };
        self.search(proof, goal, name, &self.control);
        if name == auto::Macro::Statement {
            self.close_easy_checks(proof, goal);
        }
        self.check()
    }

    /// Each command has a budget of its own, so a script replays as it was made.
    fn search(&self, proof: &mut Proof, goal: GoalId, what: auto::Macro, control: &Control) {
        control.budget.inspect(|budget| budget.renew());
        auto::run(proof, goal, what, &self.settings, control);
    }

    /// Someone who steps through a program wants to stop only at the checks that may fail.
    fn close_easy_checks(&self, proof: &mut Proof, goal: GoalId) {
        let (running, checks): (Vec<_>, Vec<_>) =
            open_below(proof, &[goal]).into_iter().partition(|&it| has_program(proof, it));
        for check in checks.into_iter().filter(|_| !running.is_empty()) {
            let options = proof.obligation().options();
            if auto::contradictory(proof.rules(), options, &proof.goal(check).sequent) {
                self.search(proof, check, auto::Macro::Close, &self.control);
            }
        }
    }

    pub fn execute_until(
        &self,
        proof: &mut Proof,
        goal: GoalId,
        has_arrived: &dyn Fn(&Sequent) -> bool,
    ) -> Done<()> {
        if !has_arrived(&proof.goal(goal).sequent) {
            let control = Control { pause: Some(has_arrived), ..self.control };
            self.search(proof, goal, auto::Macro::Execute, &control);
        }
        self.check()
    }

    /// A macro that was stopped half way could not be replayed, so it counts as failed.
    pub fn check(&self) -> Done<()> {
        match self.control.cancel.is_some_and(|cancel| cancel.load(Ordering::SeqCst)) {
            true => Err(CommandError::new(STOPPED)),
            false => Ok(()),
        }
    }
}
