//! The desk: the process that holds one load of the project, and does all the proving for it.
//!
//! A command runs on a copy of its session, so the page can go on reading the proof meanwhile, and
//! a command that fails or is stopped changes nothing.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use rustydl_engine::process::{listen, memory_used, say};
use rustydl_engine::{Event, Settings};
use rustydl_protocol::workbench::{At, AtSubterm, Call, CommandAt, FileName, Proof, ProofName};
use rustydl_session::script::{CommandError, Script};
use rustydl_session::{Progress, Session, catching, spawn_prover};
use rustydl_verdict::{LoadError, Project, Target};

use crate::messages::{
    Contents, Kept, News, Order, Reply, Request, STALE, Start, encode, encode_about, refusal,
};
use crate::overview::{own_sources, summary};
use crate::state::lock;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// By how many bytes a desk may grow before it asks to be replaced.
const MAX_GROWTH: usize = 512 << 20;

pub struct Loaded {
    pub project: Project,
    pub targets: Vec<Target>,
}

/// One state of a session.
struct Snapshot {
    session: Session,
    revision: u64,
    /// Why the draft could not be read or written.
    warning: Option<String>,
}

impl Snapshot {
    fn shown(&self) -> Proof {
        Proof { view: self.session.view(), revision: self.revision, warning: self.warning.clone() }
    }

    fn kept(&self) -> Kept {
        Kept {
            revision: self.revision,
            history: self.session.history(),
            warning: self.warning.clone(),
            is_saved: self.session.is_saved(),
            script_path: self.session.script_path().into(),
        }
    }
}

struct Desk {
    loaded: Loaded,
    settings: Mutex<Settings>,
    sessions: Mutex<HashMap<String, Arc<Snapshot>>>,
    /// Counts the runs of verification; an older run gives up when it sees a newer one.
    verification: Mutex<u64>,
    /// The memory that a new desk would need as well.
    memory_needed: AtomicUsize,
}

type Done<T> = Result<T, CommandError>;

/// The life of a desk. It needs a large stack.
pub fn serve_desk(
    load: impl FnOnce() -> Result<Loaded, LoadError>,
    settings: Settings,
) -> io::Result<()> {
    let orders = listen()?;
    let loaded =
        catching(load).unwrap_or_else(|panic| Err(format!("a bug in rustydl: {panic}").into()));
    let loaded = match loaded {
        Ok(loaded) => loaded,
        Err(error) => {
            say(&News::Loaded(Err(error.into())));
            return Ok(());
        }
    };
    let desk = Arc::new(Desk {
        loaded,
        settings: Mutex::new(settings),
        sessions: Mutex::default(),
        verification: Mutex::default(),
        memory_needed: AtomicUsize::new(memory_used()),
    });
    say(&News::Loaded(Ok(Contents {
        title: desk.loaded.project.title().to_string(),
        functions: desk.loaded.targets.iter().map(|target| summary(target, None)).collect(),
        files: desk.files(),
    })));
    let mut running = Weak::<Progress>::new();
    loop {
        let patience = if running.strong_count() > 0 { PROGRESS_INTERVAL } else { Duration::MAX };
        match orders.recv_timeout(patience) {
            Ok(Order::Verify { in_worker }) => {
                if in_worker && let Some(workers) = &mut lock(&desk.settings).workers {
                    workers.time_at_home = Duration::ZERO;
                }
                desk.verify()?;
            }
            Ok(Order::Ask(number, request)) => {
                let (desk, progress) = (Arc::clone(&desk), Arc::new(Progress::default()));
                if !matches!(request, Request::Look(_)) {
                    running = Arc::downgrade(&progress);
                }
                spawn_prover(move || say(&News::Reply(number, desk.reply(request, &progress))))?;
            }
            Ok(Order::Stop) => running.upgrade().iter().for_each(|progress| progress.cancel()),
            Err(RecvTimeoutError::Timeout) => {
                running.upgrade().iter().for_each(|it| say(&News::Progress(it.steps())));
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
    }
}

impl Desk {
    fn files(&self) -> Vec<OsString> {
        let sources = self.loaded.project.sources().into_iter().filter(|it| !it.1.is_model);
        let scripts = self.loaded.targets.iter().map(Target::script_path);
        let paths: BTreeSet<_> = sources.map(|(path, _)| path).chain(scripts).collect();
        paths.into_iter().map(Into::into).collect()
    }

    /// Verifies every target in the background, as `rustydl verify` would.
    fn verify(self: &Arc<Self>) -> io::Result<()> {
        let this_run = {
            let mut latest = lock(&self.verification);
            *latest += 1;
            *latest
        };
        let (desk, settings) = (Arc::clone(self), lock(&self.settings).clone());
        spawn_prover(move || {
            let Loaded { project, targets } = &desk.loaded;
            rustydl_engine::verify(project, targets, &settings, |event| {
                let latest = lock(&desk.verification);
                if *latest != this_run {
                    return ControlFlow::Break(());
                }
                if let Event::Settled(position, outcome) = event {
                    say(&News::Settled(position, summary(&targets[position], Some(outcome))));
                }
                ControlFlow::Continue(())
            });
            say(&News::Files(desk.files()));
        })?;
        Ok(())
    }

    fn reply(self: &Arc<Self>, request: Request, progress: &Progress) -> Reply {
        let changed = |proof: &str, result: Done<Snapshot>, command: &str| {
            let kept = result.as_ref().ok().map(Snapshot::kept);
            let shown = result.as_ref().map(Snapshot::shown).map_err(CommandError::clone);
            lock(&self.sessions).extend(result.ok().map(|it| (proof.to_owned(), Arc::new(it))));
            (encode_about(shown, command), kept)
        };
        let answered = catching(|| match request {
            Request::Look(call) => (self.look(call), None),
            Request::Open { proof, revision, start } => {
                changed(&proof, self.open(&proof, revision, start, progress), "")
            }
            Request::Change(call, revision) => {
                let Some(at) = call.at() else { return (refusal("this names no proof"), None) };
                let command = if let Call::Run(run) = &call { run.command.as_str() } else { "" };
                changed(&at.proof, self.change(&call, at, revision, progress), command)
            }
        });
        let (json, kept) =
            answered.unwrap_or_else(|panic| (refusal(format!("a bug in rustydl: {panic}")), None));
        let growth = memory_used().saturating_sub(self.memory_needed.load(Ordering::Relaxed));
        Reply { json, kept, is_worn: growth > MAX_GROWTH }
    }

    /// The session, if the page's revision of it is still the latest.
    fn current(&self, at: &At) -> Done<Arc<Snapshot>> {
        let snapshot = lock(&self.sessions).get(&at.proof).cloned();
        snapshot.filter(|it| it.revision == at.revision).ok_or_else(|| CommandError::new(STALE))
    }

    fn look(&self, call: Call) -> String {
        match call {
            // The name is looked up among the loaded files; it never reaches the file system.
            Call::Source(FileName { file }) => {
                let found = own_sources(&self.loaded.project).find(|(name, _)| *name == file);
                let missing = || CommandError::new("the project has no such file");
                encode(found.map(|(_, text)| text).ok_or_else(missing))
            }
            Call::Proof(ProofName { proof }) => {
                let snapshot = lock(&self.sessions).get(&proof).cloned();
                encode(snapshot.map(|it| it.shown()).ok_or_else(|| CommandError::new(STALE)))
            }
            Call::Goal(at) => encode(self.current(&at).and_then(|it| it.session.goal(at.node))),
            Call::Offers(AtSubterm { at, site }) => {
                encode(self.current(&at).and_then(|it| it.session.offers(at.node, site)))
            }
            Call::Preview(CommandAt { at, command }) => {
                let preview =
                    self.current(&at).and_then(|it| it.session.preview(at.node, &command));
                encode_about(preview, &command)
            }
            _ => refusal("this call is not one that only looks"),
        }
    }

    fn open(&self, name: &str, revision: u64, start: Start, progress: &Progress) -> Done<Snapshot> {
        let semantics = lock(&self.settings).semantics();
        let mut session = Session::named(&self.loaded.project, name, semantics)?;
        let warning = match start {
            Start::FromDisk { automate } => {
                let draft = session.read_draft();
                let warning = draft.as_ref().err().map(ToString::to_string);
                let draft = draft.ok().flatten();
                let is_new = draft.is_none();
                session.resume(draft, progress)?;
                // A user who stops the first run of automation gets the root to start from.
                if automate && is_new && session.script().lines.is_empty() {
                    session.automate(progress).ok();
                }
                warning
            }
            Start::Carried(script) => {
                session.resume(Some(Script::parse(&script)?), progress)?;
                None
            }
            Start::Restored(history, warning) => {
                session.restore(&history, progress)?;
                self.memory_needed.store(memory_used(), Ordering::Relaxed);
                warning
            }
        };
        say(&News::Files(self.files()));
        Ok(Snapshot { session, revision, warning })
    }

    /// Has the draft on disk before the page hears of the change.
    fn change(
        self: &Arc<Self>,
        call: &Call,
        at: &At,
        revision: u64,
        progress: &Progress,
    ) -> Done<Snapshot> {
        let mut session = self.current(at)?.session.clone();
        match call {
            Call::Run(CommandAt { command, .. }) => session.run_at(at.node, command, progress)?,
            Call::Prune(_) => session.prune(at.node, progress)?,
            Call::Undo(_) => session.undo(progress)?,
            Call::Redo(_) => session.redo(progress)?,
            Call::Revert(_) => session.revert(progress)?,
            Call::Save(_) => {
                session.save()?;
                let failed = |cause| CommandError::new(format!("cannot start a thread: {cause}"));
                self.verify().map_err(failed)?;
            }
            _ => return Err(CommandError::new("this call changes nothing")),
        }
        let warning = session.write_draft().err().map(|error| error.to_string());
        Ok(Snapshot { session, revision, warning })
    }
}
