//! What the server knows: the project, its verdicts and the open sessions.
//!
//! A command runs on a copy of its session, so the page can go on reading the proof meanwhile, and
//! a command that fails or is stopped changes nothing.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustydl_engine::{Event, Outcome, Settings};
use rustydl_session::script::{CommandError, Script};
use rustydl_session::{Progress, Session, catching, spawn_prover};
use rustydl_verdict::{Project, Target};

use crate::overview::{Overview, Summary};
use crate::watch::Watch;

/// How long a request for news is held when there is none, and when a command is running.
const IDLE_WAIT: Duration = Duration::from_secs(20);
const BUSY_WAIT: Duration = Duration::from_millis(150);
const WATCH_INTERVAL: Duration = Duration::from_millis(400);

pub struct Loaded {
    pub project: Project,
    pub targets: Vec<Target>,
}

/// One state of a session.
pub struct Snapshot {
    pub session: Session,
    pub revision: u64,
    /// Why the draft could not be read or written.
    pub warning: Option<String>,
}

struct State {
    revision: u64,
    generation: u64,
    loaded: Arc<Loaded>,
    load_error: Option<String>,
    outcomes: Vec<Option<Outcome>>,
    /// Counts the runs of verification; an older run gives up when it sees a newer one.
    verification: u64,
    sessions: HashMap<String, Arc<Snapshot>>,
    /// The unsaved scripts of sessions that a reload ended.
    carried: HashMap<String, Script>,
    running: Option<Arc<Progress>>,
}

pub struct Workbench {
    settings: Settings,
    state: Mutex<State>,
    news: Condvar,
    /// Held for the whole of a command or a reload, so that they take turns.
    turn: Mutex<Watch>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workbench {
    /// Starts verifying, and calls `reload` whenever a source or script changes on disk.
    pub fn start(
        loaded: Loaded,
        settings: Settings,
        reload: impl Fn() -> Result<Loaded, String> + Send + 'static,
    ) -> std::io::Result<Arc<Self>> {
        let mut watch = Watch::default();
        watch.add(&loaded);
        let state = State {
            revision: 0,
            generation: 0,
            outcomes: vec![None; loaded.targets.len()],
            loaded: Arc::new(loaded),
            load_error: None,
            verification: 0,
            sessions: HashMap::new(),
            carried: HashMap::new(),
            running: None,
        };
        let (state, turn) = (Mutex::new(state), Mutex::new(watch));
        let workbench = Arc::new(Self { settings, state, news: Condvar::new(), turn });
        workbench.verify();
        let watcher = workbench.clone();
        spawn_prover(move || {
            loop {
                std::thread::sleep(WATCH_INTERVAL);
                watcher.reload_if_changed(&reload);
            }
        })?;
        Ok(workbench)
    }

    pub(crate) fn loaded(&self) -> Arc<Loaded> {
        lock(&self.state).loaded.clone()
    }

    /// The overview, once it differs from that of revision `after` or some time has passed.
    pub(crate) fn overview(&self, after: Option<u64>) -> Overview {
        let state = lock(&self.state);
        let patience = if state.running.is_some() { BUSY_WAIT } else { IDLE_WAIT };
        let waited = self.news.wait_timeout_while(state, patience, |s| Some(s.revision) == after);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let results = state.loaded.targets.iter().zip(&state.outcomes);
        Overview {
            revision: state.revision,
            generation: state.generation,
            title: state.loaded.project.title().to_string(),
            error: state.load_error.clone(),
            functions: results
                .map(|(target, found)| Summary::new(target, found.as_ref()))
                .collect(),
            progress: state.running.as_ref().map(|progress| progress.steps()),
        }
    }

    pub(crate) fn stop(&self) {
        if let Some(progress) = &lock(&self.state).running {
            progress.cancel();
        }
    }

    /// The session of this proof, which is opened if need be.
    pub(crate) fn open(&self, name: &str) -> Result<Arc<Snapshot>, CommandError> {
        let existing = || lock(&self.state).sessions.get(name).cloned();
        if let Some(snapshot) = existing() {
            return Ok(snapshot);
        }
        let _turn = lock(&self.turn);
        if let Some(snapshot) = existing() {
            return Ok(snapshot);
        }
        let mut session = Session::named(&self.loaded().project, name, self.settings.semantics())?;
        let carried = lock(&self.state).carried.get(name).cloned();
        let unsaved = carried.map_or_else(|| session.read_draft(), |script| Ok(Some(script)));
        let warning = unsaved.as_ref().err().map(ToString::to_string);
        let unsaved = unsaved.ok().flatten();
        let is_new = unsaved.is_none();
        self.run(|progress| {
            session.resume(unsaved, progress)?;
            // A user who stops the first run of automation gets the root to start from.
            if is_new && session.script().lines.is_empty() {
                session.automate(progress).ok();
            }
            Ok(())
        })?;
        Ok(self.publish(name, session, warning))
    }

    /// The session, if the page's `revision` of it is still the latest.
    pub(crate) fn current(&self, name: &str, revision: u64) -> Result<Arc<Snapshot>, CommandError> {
        let snapshot = lock(&self.state).sessions.get(name).cloned();
        snapshot.filter(|snapshot| snapshot.revision == revision).ok_or_else(|| {
            CommandError::new("The proof has changed since this page loaded it: reload the page.")
        })
    }

    /// Changes a session, and has its draft on disk before the page hears of it.
    pub(crate) fn change(
        &self,
        name: &str,
        revision: u64,
        edit: impl FnOnce(&mut Session, &Progress) -> Result<(), CommandError>,
    ) -> Result<Arc<Snapshot>, CommandError> {
        let _turn = lock(&self.turn);
        let mut session = self.current(name, revision)?.session.clone();
        self.run(|progress| edit(&mut session, progress))?;
        let warning = session.write_draft().err().map(|error| error.to_string());
        Ok(self.publish(name, session, warning))
    }

    pub(crate) fn save(
        self: &Arc<Self>,
        name: &str,
        revision: u64,
    ) -> Result<Arc<Snapshot>, CommandError> {
        let mut watch = lock(&self.turn);
        let mut session = self.current(name, revision)?.session.clone();
        session.save()?;
        watch.accept(session.script_path());
        let warning = session.write_draft().err().map(|error| error.to_string());
        self.verify();
        Ok(self.publish(name, session, warning))
    }

    fn run(
        &self,
        job: impl FnOnce(&Progress) -> Result<(), CommandError>,
    ) -> Result<(), CommandError> {
        let progress = Arc::new(Progress::default());
        self.update(|state| state.running = Some(progress.clone()));
        let result = catching(|| job(&progress));
        self.update(|state| state.running = None);
        result.map_err(|panic| CommandError::new(format!("a bug in rustydl: {panic}")))?
    }

    fn publish(&self, name: &str, session: Session, warning: Option<String>) -> Arc<Snapshot> {
        self.update(|state| {
            let snapshot = Arc::new(Snapshot { session, revision: state.revision, warning });
            state.carried.remove(name);
            state.sessions.insert(name.to_owned(), snapshot.clone());
            snapshot
        })
    }

    fn update<T>(&self, edit: impl FnOnce(&mut State) -> T) -> T {
        let mut state = lock(&self.state);
        state.revision += 1;
        self.news.notify_all();
        edit(&mut state)
    }

    fn reload_if_changed(self: &Arc<Self>, reload: &impl Fn() -> Result<Loaded, String>) {
        let mut watch = lock(&self.turn);
        watch.add(&self.loaded());
        if !watch.has_changed() {
            return;
        }
        match catching(reload).flatten() {
            Err(error) => self.update(|state| state.load_error = Some(error)),
            Ok(loaded) => {
                self.update(|state| state.replace(loaded));
                self.verify();
            }
        }
    }

    /// Verifies every target in the background, as `rustydl verify` would.
    fn verify(self: &Arc<Self>) {
        let (this_run, loaded) = self.update(|state| {
            state.verification += 1;
            (state.verification, state.loaded.clone())
        });
        let workbench = self.clone();
        let started = spawn_prover(move || {
            rustydl_engine::verify(&loaded.project, &loaded.targets, &workbench.settings, |event| {
                let mut state = lock(&workbench.state);
                if state.verification != this_run {
                    return ControlFlow::Break(());
                }
                if let Event::Settled(position, outcome) = event {
                    state.outcomes[position] = Some(outcome.clone());
                    state.revision += 1;
                    workbench.news.notify_all();
                }
                ControlFlow::Continue(())
            })
        });
        if let Err(cause) = started {
            self.update(|state| state.load_error = Some(format!("cannot start a thread: {cause}")));
        }
    }
}

impl State {
    fn replace(&mut self, loaded: Loaded) {
        let unsaved = self.sessions.drain().filter(|(_, snapshot)| !snapshot.session.is_saved());
        self.carried.extend(unsaved.map(|(name, snapshot)| (name, snapshot.session.script())));
        self.outcomes = vec![None; loaded.targets.len()];
        self.loaded = Arc::new(loaded);
        self.load_error = None;
        self.generation += 1;
        self.verification += 1;
    }
}
