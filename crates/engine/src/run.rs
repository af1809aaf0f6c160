//! Verifying many functions at once. Attempts share nothing that could change a result, so the
//! number of threads cannot.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use rustydl_protocol::Finding;
use rustydl_session::spawn_prover;
use rustydl_verdict::{Cache, Ledger, Position, Project, Target, Unproved};

use crate::attempt::{Context, Extras, Finished, attempt};
use crate::outcome::Outcome;
use crate::settings::Settings;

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

struct Run<'a, O> {
    project: &'a Project,
    extras: FxHashMap<Position, Extras>,
    context: Arc<Context>,
    ledger: Ledger,
    running: Vec<Running>,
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
    let cache = settings.cache.then(Cache::open).and_then(Result::ok);
    let mut run = Run {
        context: Arc::new(Context { settings: settings.clone(), cache }),
        project,
        extras: FxHashMap::default(),
        ledger: Ledger::new(project, targets),
        running: Vec::new(),
        outcomes: vec![None; targets.len()],
        observe,
    };
    if run.complete().is_break() {
        run.running.iter().for_each(|running| running.cancel.store(true, Ordering::SeqCst));
    }
    run.outcomes.into_iter().flatten().collect()
}

impl<O: FnMut(Event) -> ControlFlow<()>> Run<'_, O> {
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
        sender: &mpsc::Sender<(Position, Finished)>,
    ) -> ControlFlow<()> {
        let cancel = Arc::new(AtomicBool::new(false));
        self.running.push(Running { position, started: Instant::now(), cancel: cancel.clone() });
        let heading = self.ledger.heading(position);
        (self.observe)(Event::Started(&heading.name))?;
        let Some(target) = self.project.find(&heading.id) else {
            return self.end(position, Finished::default());
        };
        let span = target.span();
        let (context, sender) = (Arc::clone(&self.context), sender.clone());
        match spawn_prover(move || {
            sender.send((position, attempt(&target, &context, &cancel))).is_ok()
        }) {
            Ok(_) => ControlFlow::Continue(()),
            Err(cause) => {
                let message = format!("cannot start a thread: {cause}");
                let failure = Finding::new("internal", message, span);
                self.end(position, Finished::failed(Unproved::Open, failure))
            }
        }
    }

    fn end(&mut self, position: Position, mut attempt: Finished) -> ControlFlow<()> {
        let Some(running) = self.running.extract_if(.., |r| r.position == position).next() else {
            return ControlFlow::Continue(());
        };
        let heading = self.ledger.heading(position);
        let is_open = attempt.remarks.unproved == Unproved::Open
            && !attempt.evidence.as_ref().is_some_and(|it| it.needs_no_search());
        if running.cancel.load(Ordering::SeqCst) && is_open {
            let seconds = self.context.settings.timeout.unwrap_or_default().as_secs_f64();
            let message = format!("no proof of `{}` within {seconds} s", heading.name);
            let timeout =
                Finding { place: heading.place.clone(), ..Finding::new("timeout", message, None) };
            attempt.remarks.failures =
                vec![timeout.with_help("raise `--timeout`, or leave it out")];
            attempt.extras.millis = running.started.elapsed().as_millis() as f64;
        }
        (self.observe)(Event::Ended(&heading.name))?;
        self.extras.insert(position, attempt.extras);
        let settled = self.ledger.record(position, attempt.evidence, attempt.remarks);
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
        unresponsive.into_iter().try_for_each(|late| self.end(late, Finished::default()))
    }

    fn announce(&mut self, settled: Vec<Position>) -> ControlFlow<()> {
        for position in settled {
            if let Some(slot) = self.outcomes.get_mut(position)
                && let Some((verdict, remarks)) =
                    self.ledger.verdict(position, self.context.settings.total)
            {
                let outcome = Outcome::new(
                    verdict,
                    remarks,
                    self.extras.remove(&position).unwrap_or_default(),
                );
                (self.observe)(Event::Settled(position, slot.insert(outcome)))?;
            }
        }
        ControlFlow::Continue(())
    }
}
