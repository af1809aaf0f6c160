//! A worker: a process that makes attempts on a copy of the project, each on a thread of its own.
//!
//! Terms are never freed, so replacing the worker is the only way to give their memory back.

use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;
use rustydl_logic::{Source, work};
use rustydl_protocol::Place;
use rustydl_session::spawn_prover;
use rustydl_verdict::{Image, Linked, Position, Project, Remarks, Sealed, Target, TargetId};
use serde::{Deserialize, Serialize};

use crate::attempt::{Context, Extras, Finished, attempt};
use crate::process::{self, Process};
use crate::settings::Settings;

/// The only argument of a worker. The program answers it by calling [`serve`].
pub const WORKER_ARGUMENT: &str = "__worker";

/// When a run moves to a worker, and when that is replaced. No verdict depends on it.
#[derive(Clone, Debug)]
pub struct Workers {
    pub program: PathBuf,
    /// How long attempts may search in the process that started the run, in sum.
    pub time_at_home: Duration,
    /// By how many bytes a process may grow before it gets no more attempts.
    pub growth: usize,
}

impl Default for Workers {
    fn default() -> Workers {
        let program = process::own_program();
        Workers { program, time_at_home: Duration::from_secs(2), growth: 192 << 20 }
    }
}

/// A target, as any process can find it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    pub target: TargetId,
    /// The target whose proof needed it, the one that needed that, and so on.
    pub needed_by: Vec<TargetId>,
}

impl Task {
    pub fn attempt(
        &self,
        project: &Project,
        context: &Context,
        cancel: &Arc<AtomicBool>,
    ) -> Finished {
        let attempt = |target: Target| work::watching(cancel, || attempt(&target, context, cancel));
        // An instance exists only in a process that has made the attempt which needs it.
        if project.find(&self.target).is_none() {
            let known = self.needed_by.iter().position(|user| project.find(user).is_some());
            for user in self.needed_by.iter().take(known.map_or(0, |at| at + 1)).rev() {
                project.find(user).map(attempt);
            }
        }
        project.find(&self.target).map(attempt).unwrap_or_default()
    }
}

#[derive(Serialize, Deserialize)]
enum Order {
    Start(Box<(Image, Settings)>),
    Attempt(Position, Task),
    Cancel(Position),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum News {
    Ready,
    Done(Position, Box<Parcel>),
}

/// A finished attempt on its way.
#[derive(Serialize, Deserialize)]
pub(crate) struct Parcel {
    evidence: Option<Sealed>,
    remarks: Remarks,
    extras: Extras,
    /// The path and text of each file that no earlier parcel had, and whether it is a model.
    new_sources: Vec<(String, String, bool)>,
    /// For each place, the number of its file among all that the worker has sent.
    sources: Vec<Option<usize>>,
    /// By how many bytes the worker has grown.
    growth: usize,
}

fn places<'a>(
    evidence: &'a mut Option<Linked>,
    remarks: &'a mut Remarks,
) -> impl Iterator<Item = &'a mut Place> {
    evidence.iter_mut().flat_map(Linked::places_mut).chain(remarks.places_mut())
}

/// The files that workers have sent, each kept once.
#[derive(Default)]
pub(crate) struct Sources(FxHashMap<String, Vec<Source>>);

impl Sources {
    fn keep(&mut self, (path, text, is_model): (String, String, bool)) -> Source {
        let namesakes = self.0.entry(path.clone()).or_default();
        let known = namesakes.iter().find(|it| it.text == text && it.is_model == is_model).copied();
        known.unwrap_or_else(|| *namesakes.push_mut(Source::new(path, text, is_model)))
    }
}

/// The run's end of a worker. Dropping it ends the worker.
pub(crate) struct Worker {
    pub process: Process,
    pub is_ready: bool,
    pub growth: usize,
    sources: Vec<Source>,
}

impl Worker {
    pub fn start(
        workers: &Workers,
        project: &Project,
        settings: &Settings,
        hear: impl FnMut(Option<News>) + Send + 'static,
    ) -> io::Result<Worker> {
        let mut command = Command::new(&workers.program);
        let process = Process::start(command.arg(WORKER_ARGUMENT).stderr(Stdio::piped()), hear)?;
        process.send(Order::Start(Box::new((project.image(), settings.clone()))));
        Ok(Worker { process, is_ready: false, growth: 0, sources: Vec::new() })
    }

    pub fn attempt(&self, position: Position, task: Task) {
        self.process.send(Order::Attempt(position, task));
    }

    pub fn cancel(&self, position: Position) {
        self.process.send(Order::Cancel(position));
    }

    pub fn unpack(&mut self, parcel: Parcel, project: &Project, kept: &mut Sources) -> Finished {
        let Parcel { evidence, mut remarks, extras, new_sources, sources, growth } = parcel;
        self.growth = growth;
        self.sources.extend(new_sources.into_iter().map(|source| kept.keep(source)));
        let mut evidence = evidence.and_then(|sealed| sealed.open(project));
        for (place, number) in places(&mut evidence, &mut remarks).zip(sources) {
            place.source = number.and_then(|number| self.sources.get(number)).copied();
        }
        Finished { evidence, remarks, extras }
    }
}

/// What the threads of a worker share.
struct Workshop {
    project: Project,
    context: Context,
    memory_at_start: usize,
    sent_sources: Mutex<FxHashMap<Source, usize>>,
}

impl Workshop {
    fn deliver(&self, position: Position, finished: Finished) {
        let Finished { mut evidence, mut remarks, extras } = finished;
        // Held to the end, so that no parcel overtakes the one with its files.
        let mut sent = self.sent_sources.lock().unwrap_or_else(PoisonError::into_inner);
        let mut new_sources = Vec::new();
        let mut number = |source: Source| {
            let next = sent.len();
            *sent.entry(source).or_insert_with(|| {
                new_sources.push((source.path.clone(), source.text.clone(), source.is_model));
                next
            })
        };
        let sources =
            places(&mut evidence, &mut remarks).map(|it| it.source.map(&mut number)).collect();
        let evidence = evidence.and_then(|linked| Sealed::new(&linked, &self.project));
        let growth = process::memory_used().saturating_sub(self.memory_at_start);
        let parcel = Parcel { evidence, remarks, extras, new_sources, sources, growth };
        process::say(&News::Done(position, Box::new(parcel)));
    }
}

/// The life of a worker. It returns only if it cannot work, and needs a large stack.
pub fn serve() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let orders = process::listen()?;
    rustydl_verdict::time_to_read_rules();
    let Ok(Order::Start(start)) = orders.recv() else { return Err("no project was sent".into()) };
    let (image, settings) = *start;
    let workshop = Arc::new(Workshop {
        project: Project::from_image(image)?,
        context: Context::new(settings),
        memory_at_start: process::memory_used(),
        sent_sources: Mutex::default(),
    });
    process::say(&News::Ready);
    let mut flags: FxHashMap<Position, Arc<AtomicBool>> = FxHashMap::default();
    for order in orders {
        match order {
            Order::Attempt(position, task) => {
                let cancel = Arc::clone(flags.entry(position).or_default());
                let workshop = Arc::clone(&workshop);
                spawn_prover(move || {
                    let finished = task.attempt(&workshop.project, &workshop.context, &cancel);
                    workshop.deliver(position, finished);
                })?;
            }
            Order::Cancel(position) => {
                flags.entry(position).or_default().store(true, Ordering::SeqCst);
            }
            Order::Start(_) => return Err("a second project was sent".into()),
        }
    }
    Ok(())
}
