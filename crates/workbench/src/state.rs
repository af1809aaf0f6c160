//! What the server knows: the verdicts, the scripts of the open sessions, and its present desk.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustydl_protocol::workbench::{Call, FunctionSummary, Overview, ProofName, Since};
use rustydl_session::STOPPED;
use rustydl_session::script::COMMANDS;

use crate::backend::Backend;
use crate::messages::{Kept, News, Order, Refusal, Reply, Request, STALE, Start, encode, refusal};
use crate::overview::PENDING;
use crate::watch::Watch;

/// How long a request for news is held when there is none, and when a command is running.
const IDLE_WAIT: Duration = Duration::from_secs(20);
const BUSY_WAIT: Duration = Duration::from_millis(150);
/// Editors save a file in several steps.
const SETTLING: Duration = Duration::from_millis(30);
/// How long a command may take to notice Stop before its desk is ended.
const GRACE: Duration = Duration::from_secs(1);
/// After so many deaths on one source, a desk is started only when the user asks for something.
const MAX_DEATHS: u32 = 3;

#[derive(Default)]
struct State {
    revision: u64,
    generation: u64,
    title: String,
    load_error: Option<String>,
    functions: Vec<FunctionSummary>,
    backend: Option<Arc<Backend>>,
    /// How many desks have died since the last reload.
    deaths: u32,
    /// Each with the number of the desk that has it.
    sessions: HashMap<String, (Kept, u64)>,
    /// The unsaved scripts of sessions that a reload ended.
    carried: HashMap<String, String>,
    /// The proofs whose opening a desk did not survive. They are opened without automation.
    hazardous: HashSet<String>,
    running: Option<Running>,
}

#[derive(Default)]
struct Running {
    steps: u64,
    stopped: Option<Instant>,
}

pub struct Workbench {
    desk_command: Box<dyn Fn() -> Command + Send + Sync>,
    state: Mutex<State>,
    news: Condvar,
    /// Held for the whole of a command or a reload, so that they take turns.
    turn: Mutex<()>,
    watch: Mutex<Watch>,
    /// Has [`Workbench::look_after_desk`] called.
    wake: Sender<()>,
}

/// Shows that the caller has the turn.
type Turn<'a> = MutexGuard<'a, ()>;
/// An error is the answer for the page.
type Answered<T> = Result<T, String>;

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workbench {
    /// Loads and starts verifying, and again whenever a source or script changes on disk.
    /// `desk_command` starts a process that calls [`crate::serve_desk`].
    pub fn start(
        desk_command: impl Fn() -> Command + Send + Sync + 'static,
    ) -> Result<Arc<Self>, Refusal> {
        let (wake, woken) = mpsc::channel();
        let workbench = Arc::new(Self {
            desk_command: Box::new(desk_command),
            state: Mutex::default(),
            news: Condvar::new(),
            turn: Mutex::default(),
            watch: Mutex::new(Watch::new(wake.clone())),
            wake,
        });
        workbench.replace_desk(&lock(&workbench.turn), true)?;
        workbench.update(|state| state.generation = 0);
        let keeper = Arc::clone(&workbench);
        let keep = move || {
            while woken.recv().is_ok() {
                std::thread::sleep(SETTLING);
                woken.try_iter().count();
                keeper.look_after_desk();
            }
        };
        let started = std::thread::Builder::new().spawn(keep);
        started.map_err(|cause| format!("cannot start a thread: {cause}"))?;
        Ok(workbench)
    }

    /// The answer for the page, as JSON.
    pub(crate) fn answer(self: &Arc<Self>, call: Call) -> String {
        let answered = match &call {
            Call::Overview(Since { after }) => Ok(encode(Ok(self.overview(*after)))),
            Call::Commands(_) => Ok(encode(Ok(COMMANDS))),
            Call::Stop(_) => {
                self.stop();
                Ok(encode(Ok(())))
            }
            Call::Proof(ProofName { proof }) if !lock(&self.state).sessions.contains_key(proof) => {
                self.open(proof)
            }
            Call::Source(_)
            | Call::Proof(_)
            | Call::Goal(_)
            | Call::Offers(_)
            | Call::Preview(_) => self.look(call),
            _ => self.change(call),
        };
        answered.unwrap_or_else(|refused| refused)
    }

    /// The overview, once it differs from that of revision `after` or some time has passed.
    fn overview(&self, after: Option<u64>) -> Overview {
        let state = lock(&self.state);
        let patience = if state.running.is_some() { BUSY_WAIT } else { IDLE_WAIT };
        let waited = self.news.wait_timeout_while(state, patience, |s| Some(s.revision) == after);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        Overview {
            revision: state.revision,
            generation: state.generation,
            title: state.title.clone(),
            error: state.load_error.clone(),
            functions: state.functions.clone(),
            progress: state.running.as_ref().map(|running| running.steps),
        }
    }

    fn stop(&self) {
        let state = &mut *lock(&self.state);
        if let (Some(running), Some(backend)) = (&mut state.running, &state.backend) {
            running.stopped.get_or_insert_with(Instant::now);
            backend.tell(Order::Stop);
        }
    }

    fn open(self: &Arc<Self>, name: &str) -> Answered<String> {
        let turn = lock(&self.turn);
        let backend = self.desk_with(&turn, Some(name))?;
        let (revision, start) = match &mut *lock(&self.state) {
            state if state.sessions.contains_key(name) => (0, None),
            state => {
                let automate = !state.hazardous.contains(name);
                let carried = state.carried.get(name).cloned();
                let start = carried.map_or(Start::FromDisk { automate }, Start::Carried);
                (state.revision + 1, Some(start))
            }
        };
        let Some(start) = start else {
            return look_at(&backend, Call::Proof(ProofName { proof: name.to_owned() }));
        };
        let request = Request::Open { proof: name.to_owned(), revision, start };
        let reply = self.run(&turn, &backend, name, request);
        if reply.is_err() {
            lock(&self.state).hazardous.insert(name.to_owned());
        }
        Ok(reply?.json)
    }

    /// It waits for its turn only if the desk has to be started, or the session restored.
    fn look(self: &Arc<Self>, call: Call) -> Answered<String> {
        let name = proof_of(&call);
        let ready = lock(&self.state).desk_with(name);
        let backend = ready.map_or_else(|| self.desk_with(&lock(&self.turn), name), Ok)?;
        look_at(&backend, call)
    }

    fn change(self: &Arc<Self>, call: Call) -> Answered<String> {
        let turn = lock(&self.turn);
        let name = proof_of(&call).ok_or_else(|| refusal(STALE))?.to_owned();
        let backend = self.desk_with(&turn, Some(&name))?;
        let is_save = matches!(call, Call::Save(_));
        let request = Request::Change(call, lock(&self.state).revision + 1);
        let reply = self.run(&turn, &backend, &name, request)?;
        if let Some(kept) = reply.kept.filter(|_| is_save) {
            lock(&self.watch).accept(Path::new(&kept.script_path));
        }
        if reply.is_worn {
            lock(&self.state).backend = None;
            let _ = self.wake.send(());
        }
        Ok(reply.json)
    }

    /// Runs a request that Stop can end, and remembers the session that it leaves.
    fn run(&self, _: &Turn, backend: &Backend, name: &str, request: Request) -> Answered<Reply> {
        self.update(|state| state.running = Some(Running::default()));
        let asked = backend.ask(request);
        let reply = loop {
            match asked.recv_timeout(BUSY_WAIT) {
                Ok(reply) => break Ok(reply),
                Err(RecvTimeoutError::Disconnected) => break Err(death_of(backend)),
                Err(RecvTimeoutError::Timeout) => {}
            }
            let stopped = lock(&self.state).running.as_ref().and_then(|running| running.stopped);
            if stopped.is_some_and(|stopped| stopped.elapsed() > GRACE) {
                backend.end();
                break Err(refusal(STOPPED));
            }
        };
        self.update(|state| {
            state.running = None;
            if let Ok(Reply { kept: Some(kept), .. }) = &reply {
                state.carried.remove(name);
                state.sessions.insert(name.to_owned(), (kept.clone(), backend.number));
            }
        });
        reply
    }

    /// A living desk, which has the session of this proof if that was open.
    fn desk_with(self: &Arc<Self>, turn: &Turn, name: Option<&str>) -> Answered<Arc<Backend>> {
        let living = lock(&self.state).desk_with(None);
        let backend = match living {
            Some(backend) => backend,
            None => {
                let has_changed = lock(&self.watch).has_changed();
                self.replace_desk(turn, has_changed).map_err(|error| refusal(plain(&error)))?
            }
        };
        let session = name.and_then(|name| lock(&self.state).sessions.get(name).cloned());
        if let (Some(name), Some((kept, _))) = (name, session.filter(|it| it.1 != backend.number)) {
            let start = Start::Restored(kept.history, kept.warning);
            let request = Request::Open { proof: name.to_owned(), revision: kept.revision, start };
            let reply = self.run(turn, &backend, name, request)?;
            reply.kept.ok_or(reply.json)?;
        }
        Ok(backend)
    }

    /// Reloads after a change on disk, and replaces a desk that has died before its work was done.
    fn look_after_desk(self: &Arc<Self>) {
        let turn = lock(&self.turn);
        let has_changed = lock(&self.watch).has_changed();
        let is_needed = {
            let state = lock(&self.state);
            state.desk_with(None).is_none()
                && state.deaths <= MAX_DEATHS
                && state.load_error.is_none()
                && state.functions.iter().any(|function| function.status == PENDING)
        };
        if has_changed || is_needed {
            let _ = self.replace_desk(&turn, has_changed);
        }
    }

    /// If the project cannot be loaded, the present desk stays, and the overview shows the error.
    fn replace_desk(
        self: &Arc<Self>,
        _: &Turn,
        has_changed: bool,
    ) -> Result<Arc<Backend>, Refusal> {
        let listener = Arc::clone(self);
        let started =
            Backend::start((self.desk_command)(), move |it, news| listener.hear(it, news));
        lock(&self.watch).takes_any_source(started.is_err());
        let (backend, contents) = started
            .inspect_err(|error| self.update(|state| state.load_error = Some(plain(error))))?;
        lock(&self.watch).add(contents.files);
        let backend = Arc::new(backend);
        let (former, in_worker) = self.update(|state| {
            let names =
                |all: &[FunctionSummary]| Vec::from_iter(all.iter().map(|it| it.name.clone()));
            let was_broken = state.load_error.take().is_some();
            if has_changed || was_broken || names(&state.functions) != names(&contents.functions) {
                state.reloaded(contents.title, contents.functions);
            }
            (state.backend.replace(Arc::clone(&backend)), state.deaths > 0)
        });
        drop(former);
        backend.tell(Order::Verify { in_worker });
        Ok(backend)
    }

    fn hear(&self, desk: u64, news: Option<News>) {
        let mut state = lock(&self.state);
        if state.backend.as_ref().is_none_or(|backend| backend.number != desk) {
            return;
        }
        match news {
            Some(News::Settled(position, summary)) if position < state.functions.len() => {
                state.functions[position] = summary;
                state.revision += 1;
                self.news.notify_all();
            }
            Some(News::Progress(steps)) => state.running.iter_mut().for_each(|it| it.steps = steps),
            Some(News::Files(files)) => {
                drop(state);
                lock(&self.watch).add(files);
            }
            Some(_) => {}
            None => {
                state.deaths += 1;
                let _ = self.wake.send(());
            }
        }
    }

    fn update<T>(&self, edit: impl FnOnce(&mut State) -> T) -> T {
        let mut state = lock(&self.state);
        state.revision += 1;
        self.news.notify_all();
        edit(&mut state)
    }
}

impl State {
    /// The desk, if it lives, and has the session of this proof or that is not open.
    fn desk_with(&self, name: Option<&str>) -> Option<Arc<Backend>> {
        let holder = name.and_then(|name| self.sessions.get(name)).map(|session| session.1);
        self.backend.clone().filter(|it| it.is_alive() && holder.is_none_or(|at| at == it.number))
    }

    fn reloaded(&mut self, title: String, functions: Vec<FunctionSummary>) {
        let unsaved = self.sessions.drain().filter(|(_, (kept, _))| !kept.is_saved);
        self.carried.extend(unsaved.map(|(name, (kept, _))| (name, kept.history.present)));
        self.hazardous.clear();
        (self.title, self.functions, self.deaths) = (title, functions, 0);
        self.generation += 1;
    }
}

fn proof_of(call: &Call) -> Option<&str> {
    match call {
        Call::Proof(ProofName { proof }) => Some(proof),
        _ => call.at().map(|at| at.proof.as_str()),
    }
}

fn look_at(backend: &Backend, call: Call) -> Answered<String> {
    backend.ask(Request::Look(call)).recv().map(|reply| reply.json).map_err(|_| death_of(backend))
}

fn death_of(backend: &Backend) -> String {
    refusal(format!("the worker process died: {}; the proof is as it was", backend.end()))
}

/// Without the terminal's colours.
fn plain(error: &Refusal) -> String {
    anstream::adapter::strip_str(&error.text).to_string()
}
