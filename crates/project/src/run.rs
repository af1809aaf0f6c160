//! Verifying many functions at once. Attempts share nothing that could change a result, so the
//! number of threads cannot.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use rustydl_lower::driver::Cache;

use crate::attempt::{Attempt, Context, attempt};
use crate::ledger::{Ledger, Position};
use crate::outcome::{Finding, Outcome, Status};
use crate::project::Project;
use crate::settings::Settings;
use crate::target::Target;
use crate::threads::spawn_prover;

/// How often the observer is asked whether to go on.
const PATIENCE: Duration = Duration::from_millis(100);
/// How long an attempt may take to notice its timeout before it is left behind.
const GRACE: Duration = Duration::from_secs(1);

pub enum Event<'a> {
    /// Work on this function has begun. It may be one that was not asked for, but is relied on.
    Started(&'a str),
    Ended(&'a str),
    /// The final verdict on the target at this position.
    Settled(usize, &'a Outcome),
    Waiting,
}

struct Running {
    position: Position,
    started: Instant,
    cancel: Arc<AtomicBool>,
}

struct Run<O> {
    context: Arc<Context>,
    ledger: Ledger,
    running: Vec<Running>,
    outcomes: Vec<Option<Outcome>>,
    observe: O,
}

impl Project {
    /// Verifies `targets` and all that their proofs rest on, and returns their verdicts in the
    /// same order. If `observe` breaks the run off, those that were not yet final are left out.
    pub fn verify(
        &self,
        targets: &[Target],
        settings: &Settings,
        observe: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Vec<Outcome> {
        let cache = settings.cache.then(Cache::open).and_then(Result::ok);
        let mut run = Run {
            context: Arc::new(Context { settings: settings.clone(), cache }),
            ledger: Ledger::default(),
            running: Vec::new(),
            outcomes: vec![None; targets.len()],
            observe,
        };
        for target in targets {
            run.ledger.enter(target.clone());
        }
        if run.complete().is_break() {
            run.running.iter().for_each(|running| running.cancel.store(true, Ordering::SeqCst));
        }
        run.outcomes.into_iter().flatten().collect()
    }
}

impl<O: FnMut(Event) -> ControlFlow<()>> Run<O> {
    fn complete(&mut self) -> ControlFlow<()> {
        let jobs = self.context.settings.jobs.or(std::thread::available_parallelism().ok());
        let patience = self.context.settings.timeout.unwrap_or(PATIENCE).min(PATIENCE);
        let (sender, receiver) = mpsc::channel();
        loop {
            while self.running.len() < jobs.map_or(1, NonZeroUsize::get)
                && let Some(position) = self.ledger.next_to_attempt()
            {
                self.start(position, &sender)?;
            }
            if self.running.is_empty() {
                let settled = self.ledger.finish();
                return self.announce(settled);
            }
            match receiver.recv_timeout(patience) {
                Ok((position, attempt)) => self.end(position, attempt)?,
                Err(_) => (self.observe)(Event::Waiting)?,
            }
            self.enforce_timeout()?;
        }
    }

    fn start(
        &mut self,
        position: Position,
        sender: &mpsc::Sender<(Position, Attempt)>,
    ) -> ControlFlow<()> {
        let cancel = Arc::new(AtomicBool::new(false));
        self.running.push(Running { position, started: Instant::now(), cancel: cancel.clone() });
        let target = self.ledger.target(position).clone();
        (self.observe)(Event::Started(target.name()))?;
        let (context, sender) = (Arc::clone(&self.context), sender.clone());
        match spawn_prover(move || {
            sender.send((position, attempt(&target, &context, &cancel))).is_ok()
        }) {
            Ok(_) => ControlFlow::Continue(()),
            Err(cause) => {
                let message = format!("cannot start a thread: {cause}");
                let failure =
                    Finding::new("internal", message, self.ledger.target(position).span());
                self.end(position, Attempt::failed(Status::Open, failure))
            }
        }
    }

    fn end(&mut self, position: Position, mut attempt: Attempt) -> ControlFlow<()> {
        let Some(running) = self.running.extract_if(.., |r| r.position == position).next() else {
            return ControlFlow::Continue(());
        };
        let target = self.ledger.target(position);
        if running.cancel.load(Ordering::SeqCst) && attempt.status == Status::Open {
            let seconds = self.context.settings.timeout.unwrap_or_default().as_secs_f64();
            let message = format!("no proof of `{}` within {seconds} s", target.name());
            let timeout = Finding::new("timeout", message, target.span());
            attempt.failures = vec![timeout.with_help("raise `--timeout`, or leave it out")];
            attempt.millis = running.started.elapsed().as_millis() as f64;
        }
        (self.observe)(Event::Ended(target.name()))?;
        let settled = self.ledger.record(position, attempt);
        self.announce(settled)
    }

    fn enforce_timeout(&mut self) -> ControlFlow<()> {
        let Some(timeout) = self.context.settings.timeout else { return ControlFlow::Continue(()) };
        let mut unresponsive = Vec::new();
        for running in &self.running {
            if let Some(overdue) = running.started.elapsed().checked_sub(timeout) {
                running.cancel.store(true, Ordering::SeqCst);
                unresponsive.extend((overdue > GRACE).then_some(running.position));
            }
        }
        unresponsive.into_iter().try_for_each(|late| self.end(late, Attempt::new(Status::Open)))
    }

    fn announce(&mut self, settled: Vec<Position>) -> ControlFlow<()> {
        for position in settled {
            if let Some(slot) = self.outcomes.get_mut(position)
                && let Some(outcome) = self.ledger.outcome(position, self.context.settings.total)
            {
                (self.observe)(Event::Settled(position, slot.insert(outcome)))?;
            }
        }
        ControlFlow::Continue(())
    }
}
