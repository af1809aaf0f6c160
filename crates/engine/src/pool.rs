//! Where attempts run: on threads of this process while the run is short, and then in a worker.
//!
//! One worker with many threads holds one copy of the program, however many cores there are.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use rustydl_session::spawn_prover;
use rustydl_verdict::{Position, Project};

use crate::attempt::{Context, Finished};
use crate::process::memory_used;
use crate::settings::Settings;
use crate::worker::{News, Sources, Task, Worker, Workers};

/// How long an attempt may take to notice its timeout before its worker is ended.
const GRACE: Duration = Duration::from_secs(1);
/// After so many workers in a row have died before they were ready, the run does without.
const MAX_FALSE_STARTS: u32 = 3;

/// How an attempt ended.
pub(crate) enum End {
    Finished(Box<Finished>),
    /// With what it had by then, and how long it ran.
    TimedOut(Box<Finished>, Duration),
    /// With the reason, as a clause.
    Lost(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placement {
    Anywhere,
    /// In this process, because its result holds terms that are needed here.
    AtHome,
    /// With no other beside it, because it was one of several in a worker that died.
    Alone,
}

struct Running {
    position: Position,
    placement: Placement,
    started: Instant,
    cancel: Arc<AtomicBool>,
    is_in_worker: bool,
}

enum Message {
    FromThread(Position, Box<Finished>),
    /// With the number of the worker.
    FromWorker(u64, Option<News>),
}

pub(crate) struct Pool {
    project: Project,
    context: Arc<Context>,
    jobs: usize,
    waiting: VecDeque<(Position, Placement)>,
    running: Vec<Running>,
    ended: Vec<(Position, End)>,
    sender: mpsc::Sender<Message>,
    receiver: mpsc::Receiver<Message>,
    /// `None` if the run must do without.
    workers: Option<Workers>,
    worker: Option<Worker>,
    workers_started: u64,
    false_starts: u32,
    sources: Sources,
    time_at_home: Duration,
    memory_at_start: usize,
    /// Why the run does without workers after all.
    pub complaint: Option<String>,
}

impl Pool {
    pub fn new(project: &Project, settings: &Settings) -> Pool {
        let jobs = settings.jobs.or(std::thread::available_parallelism().ok());
        let (sender, receiver) = mpsc::channel();
        Pool {
            project: project.clone(),
            context: Arc::new(Context::new(settings.clone())),
            jobs: jobs.map_or(1, NonZeroUsize::get),
            waiting: VecDeque::new(),
            running: Vec::new(),
            ended: Vec::new(),
            sender,
            receiver,
            workers: settings.workers.clone(),
            worker: None,
            workers_started: 0,
            false_starts: 0,
            sources: Sources::default(),
            time_at_home: Duration::ZERO,
            memory_at_start: memory_used(),
            complaint: None,
        }
    }

    pub fn has_room(&self) -> bool {
        self.waiting.len() + self.running.len() < self.jobs
    }

    pub fn is_idle(&self) -> bool {
        self.waiting.is_empty() && self.running.is_empty() && self.ended.is_empty()
    }

    pub fn add(&mut self, position: Position, placement: Placement) {
        self.waiting.push_back((position, placement));
    }

    /// Starts what it can, waits at most `patience` for news, and returns the attempts that ended.
    pub fn advance(
        &mut self,
        task: impl Fn(Position) -> Task,
        patience: Duration,
    ) -> Vec<(Position, End)> {
        while let Some(&(position, placement)) = self.waiting.front()
            && self.start(position, placement, &task)
        {
            self.waiting.pop_front();
        }
        let patience = self.context.settings.timeout.map_or(patience, |it| it.min(patience));
        match self.receiver.recv_timeout(patience) {
            Ok(Message::FromThread(position, finished)) => {
                if !finished.extras.cached {
                    self.time_at_home += Duration::from_secs_f64(finished.extras.millis / 1000.0);
                }
                self.finish(position, finished);
            }
            Ok(Message::FromWorker(number, news)) if number == self.workers_started => {
                self.hear(news)
            }
            Ok(Message::FromWorker(..)) | Err(_) => {}
        }
        self.enforce_timeout();
        std::mem::take(&mut self.ended)
    }

    /// Returns `false` if it has to wait.
    fn start(
        &mut self,
        position: Position,
        placement: Placement,
        task: impl Fn(Position) -> Task,
    ) -> bool {
        let is_alone = |running: &Running| running.placement == Placement::Alone;
        let room = if placement == Placement::Alone { 1 } else { self.jobs };
        if self.running.len() >= room || self.running.iter().any(is_alone) {
            return false;
        }
        let cancel = Arc::new(AtomicBool::new(false));
        let is_in_worker = placement != Placement::AtHome && self.has_left_home();
        if is_in_worker {
            let Some(worker) = self.ready_worker() else { return false };
            worker.attempt(position, task(position));
        } else {
            let (project, context) = (self.project.clone(), Arc::clone(&self.context));
            let (task, cancel, sender) = (task(position), Arc::clone(&cancel), self.sender.clone());
            let work = move || {
                let finished = Box::new(task.attempt(&project, &context, &cancel));
                sender.send(Message::FromThread(position, finished)).is_ok()
            };
            if let Err(cause) = spawn_prover(work) {
                self.ended
                    .push((position, End::Lost(format!("no thread could be started: {cause}"))));
                return true;
            }
        }
        let started = Instant::now();
        self.running.push(Running { position, placement, started, cancel, is_in_worker });
        true
    }

    /// A run with a timeout leaves at once, since only a process can be stopped against its will.
    fn has_left_home(&self) -> bool {
        self.workers.as_ref().is_some_and(|workers| {
            self.workers_started > 0
                || self.context.settings.timeout.is_some()
                || self.time_at_home >= workers.time_at_home
                || memory_used().saturating_sub(self.memory_at_start) >= workers.growth
        })
    }

    /// Starts one if there is none, or if this one has grown too much and has nothing left to do.
    fn ready_worker(&mut self) -> Option<&Worker> {
        let workers = self.workers.as_ref()?;
        if self.worker.as_ref().is_some_and(|worker| worker.growth > workers.growth) {
            if self.running.iter().any(|running| running.is_in_worker) {
                return None;
            }
            self.worker = None;
        }
        if self.worker.is_none() {
            self.workers_started += 1;
            let (number, sender) = (self.workers_started, self.sender.clone());
            let hear = move |news| _ = sender.send(Message::FromWorker(number, news));
            match Worker::start(workers, &self.project, &self.context.settings, hear) {
                Ok(worker) => self.worker = Some(worker),
                Err(cause) => self.note_false_start(&cause.to_string()),
            }
        }
        self.worker.as_ref().filter(|worker| worker.is_ready)
    }

    fn note_false_start(&mut self, cause: &str) {
        self.false_starts += 1;
        if self.false_starts == MAX_FALSE_STARTS {
            self.workers = None;
            self.complaint = Some(format!(
                "cannot start a worker process ({cause}); the run goes on in one process"
            ));
        }
    }

    fn hear(&mut self, news: Option<News>) {
        let Some(worker) = &mut self.worker else { return };
        match news {
            Some(News::Ready) => (worker.is_ready, self.false_starts) = (true, 0),
            Some(News::Done(position, parcel)) => {
                let finished = worker.unpack(*parcel, &self.project, &mut self.sources);
                self.finish(position, Box::new(finished));
            }
            None => self.bury_worker(),
        }
    }

    fn finish(&mut self, position: Position, finished: Box<Finished>) {
        let Some(running) = self.running.extract_if(.., |it| it.position == position).next() else {
            return;
        };
        let end = match running.cancel.load(Ordering::SeqCst) {
            true => End::TimedOut(finished, running.started.elapsed()),
            false => End::Finished(finished),
        };
        self.ended.push((position, end));
    }

    /// Of several attempts, any may have killed it. Each runs again alone, so only that one is lost.
    fn bury_worker(&mut self) {
        let Some(Worker { process, is_ready, .. }) = self.worker.take() else { return };
        let cause = process.cause_of_death();
        let orphans = self.take_from_worker();
        match orphans[..] {
            [] if !is_ready => self.note_false_start(&cause),
            [(only, _)] => {
                self.ended.push((only, End::Lost(format!("its worker process died: {cause}"))))
            }
            _ => orphans
                .iter()
                .rev()
                .for_each(|it| self.waiting.push_front((it.0, Placement::Alone))),
        }
    }

    fn take_from_worker(&mut self) -> Vec<(Position, Placement)> {
        let taken = self.running.extract_if(.., |running| running.is_in_worker);
        taken.map(|running| (running.position, running.placement)).collect()
    }

    fn enforce_timeout(&mut self) {
        let Some(timeout) = self.context.settings.timeout else { return };
        let mut unresponsive = Vec::new();
        for running in &self.running {
            let Some(overdue) = running.started.elapsed().checked_sub(timeout) else { continue };
            if !running.cancel.swap(true, Ordering::SeqCst) {
                if let Some(worker) = self.worker.as_ref().filter(|_| running.is_in_worker) {
                    worker.cancel(running.position);
                }
            } else if overdue > GRACE {
                unresponsive.push((running.position, running.is_in_worker));
            }
        }
        unresponsive.iter().for_each(|&(position, _)| self.finish(position, Box::default()));
        if unresponsive.iter().any(|&(_, is_in_worker)| is_in_worker) {
            self.worker = None;
            self.take_from_worker().into_iter().rev().for_each(|it| self.waiting.push_front(it));
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.running.iter().for_each(|running| running.cancel.store(true, Ordering::SeqCst));
    }
}
