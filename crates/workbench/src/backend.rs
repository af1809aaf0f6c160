//! The server's end of one desk.

use std::collections::HashMap;
use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use rustydl_engine::process::Process;

use crate::messages::{Contents, News, Order, Refusal, Reply, Request};
use crate::state::lock;

/// Those who wait for a reply. `None` once the desk has ended.
type Askers = Arc<Mutex<Option<HashMap<u64, Sender<Reply>>>>>;

/// Dropping it ends the desk.
pub struct Backend {
    /// Tells it from all earlier ones.
    pub number: u64,
    process: Mutex<Option<Process>>,
    askers: Askers,
    questions: AtomicU64,
}

impl Backend {
    /// Waits until the desk has loaded the project. `hear` gets the desk's number with all news
    /// but replies, and at last with `None`.
    pub fn start(
        mut command: Command,
        hear: impl Fn(u64, Option<News>) + Send + 'static,
    ) -> Result<(Backend, Contents), Refusal> {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let number = STARTED.fetch_add(1, Ordering::Relaxed);
        let askers: Askers = Arc::new(Mutex::new(Some(HashMap::new())));
        let (waiting, (tell, loaded)) = (Arc::clone(&askers), mpsc::channel());
        let listener = move |news| match news {
            Some(News::Loaded(contents)) => _ = tell.send(contents),
            Some(News::Reply(question, reply)) => {
                if let Some(asker) = lock(&waiting).as_mut().and_then(|all| all.remove(&question)) {
                    let _ = asker.send(reply);
                }
            }
            Some(news) => hear(number, Some(news)),
            None => {
                *lock(&waiting) = None;
                hear(number, None);
            }
        };
        let process = Process::start(&mut command, listener)
            .map_err(|cause| format!("cannot start a worker process: {cause}"))?;
        let Ok(contents) = loaded.recv() else {
            let cause = process.cause_of_death();
            return Err(format!("the process that loads the project died: {cause}").into());
        };
        let process = Mutex::new(Some(process));
        Ok((Backend { number, process, askers, questions: AtomicU64::new(0) }, contents?))
    }

    pub fn is_alive(&self) -> bool {
        lock(&self.askers).is_some() && lock(&self.process).is_some()
    }

    pub fn tell(&self, order: Order) {
        if let Some(process) = &*lock(&self.process) {
            process.send(order);
        }
    }

    /// The channel closes without a reply if the desk ends.
    pub fn ask(&self, request: Request) -> Receiver<Reply> {
        let question = self.questions.fetch_add(1, Ordering::Relaxed);
        let (asker, reply) = mpsc::channel();
        if let Some(askers) = &mut *lock(&self.askers) {
            askers.insert(question, asker);
        }
        self.tell(Order::Ask(question, request));
        reply
    }

    /// Ends the desk, whatever it is doing, and says how it ended.
    pub fn end(&self) -> String {
        let process = lock(&self.process).take();
        process.map_or_else(|| "it was stopped".into(), Process::cause_of_death)
    }
}
