//! Another process of this program, which exchanges lines of JSON with the one that started it.
//!
//! It ends when its input closes, so it cannot outlive its parent.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rustydl_session::{pause_writes, spawn_prover};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// How long a process may take to finish the files that it is writing, before it is killed.
pub const TIME_TO_END: Duration = Duration::from_secs(1);
/// How much of its error stream is kept, to say why it died.
const LAST_WORDS: usize = 4096;

static LIVING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// The ids of the processes that have been started and not yet waited for.
pub fn living() -> MutexGuard<'static, Vec<u32>> {
    LIVING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The running program, even if its file has since been replaced.
pub fn own_program() -> PathBuf {
    let path = std::env::current_exe().ok().filter(|path| path.is_file());
    path.unwrap_or_else(|| "/proc/self/exe".into())
}

/// The bytes of memory that this process occupies; 0 where the system does not tell.
pub fn memory_used() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

type Letter = Box<dyn FnOnce(&mut BufWriter<ChildStdin>) -> io::Result<()> + Send>;

/// Dropping it ends the process.
pub struct Process {
    child: Child,
    outbox: Option<Sender<Letter>>,
    last_words: Receiver<String>,
}

impl Process {
    /// `hear` gets each message, and at last `None`. If the command's error stream is piped, its
    /// end goes into [`Process::cause_of_death`].
    pub fn start<M: DeserializeOwned>(
        command: &mut Command,
        mut hear: impl FnMut(Option<M>) + Send + 'static,
    ) -> io::Result<Process> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        living().push(child.id());
        let (input, output, errors) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (outbox, letters) = mpsc::channel::<Letter>();
        let (tell, last_words) = mpsc::channel();
        let process = Process { child, outbox: Some(outbox), last_words };
        let (Some(input), Some(output)) = (input, output) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        // A failed write closes its input, and so ends it.
        thread::Builder::new().spawn(move || {
            let mut input = BufWriter::with_capacity(1 << 16, input);
            letters.iter().try_for_each(|letter| letter(&mut input))
        })?;
        thread::Builder::new().spawn(move || {
            messages(output).for_each(|message| hear(Some(message)));
            hear(None);
        })?;
        if let Some(errors) = errors {
            thread::Builder::new().spawn(move || tell.send(tail(errors)))?;
        }
        Ok(process)
    }

    /// Never waits. If the process has died, its listener hears of that.
    pub fn send(&self, message: impl Serialize + Send + 'static) {
        if let Some(outbox) = &self.outbox {
            let _ = outbox.send(Box::new(move |input| write_message(input, &message)));
        }
    }

    /// As in `it ran out of memory`, for a process that has stopped answering.
    pub fn cause_of_death(mut self) -> String {
        let status = self.end();
        let said = self.last_words.recv_timeout(TIME_TO_END).unwrap_or_default();
        if said.contains("has overflowed its stack") {
            return "it overflowed its stack".into();
        }
        if said.contains("memory allocation of") {
            return "it ran out of memory".into();
        }
        let ending = status.map_or_else(|error| error.to_string(), |status| status.to_string());
        match said.lines().next_back() {
            Some(line) => format!("it ended with {ending}, after saying: {line}"),
            None => format!("it ended with {ending}"),
        }
    }

    fn end(&mut self) -> io::Result<ExitStatus> {
        self.outbox = None;
        let asked = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && asked.elapsed() < TIME_TO_END {
            thread::sleep(Duration::from_millis(1));
        }
        living().retain(|&id| id != self.child.id());
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// In the started process: the messages of its parent. When they end, so does the process.
pub fn listen<M: DeserializeOwned + Send + 'static>() -> io::Result<Receiver<M>> {
    // Where memory runs short, Linux should take this process and leave its parent.
    let _ = std::fs::write("/proc/self/oom_score_adj", "500");
    let (sender, receiver) = mpsc::channel();
    spawn_prover(move || {
        let _ = messages(io::stdin()).try_for_each(|message| sender.send(message));
        let _writes = pause_writes();
        std::process::exit(0)
    })?;
    Ok(receiver)
}

/// In the started process: tells its parent. If that has gone, [`listen`] is about to notice.
pub fn say(message: &impl Serialize) {
    let _ = write_message(&mut BufWriter::new(io::stdout().lock()), message);
}

fn write_message(stream: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *stream, message)?;
    stream.write_all(b"\n")?;
    stream.flush()
}

/// They end with the stream, or at the first line that is no message.
fn messages<M: DeserializeOwned>(stream: impl Read) -> impl Iterator<Item = M> {
    let lines = BufReader::with_capacity(1 << 16, stream).lines();
    lines.map_while(|line| serde_json::from_str(&line.ok()?).ok())
}

fn tail(mut stream: impl Read) -> String {
    let (mut kept, mut buffer) = (Vec::new(), [0; LAST_WORDS]);
    while let Ok(length @ 1..) = stream.read(&mut buffer) {
        kept.extend(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(LAST_WORDS));
    }
    String::from_utf8_lossy(&kept).into_owned()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn started(script: &str) -> (Process, Receiver<Option<u32>>) {
        let (sender, heard) = mpsc::channel();
        let mut command = Command::new("sh");
        command.args(["-c", script]).stderr(Stdio::piped());
        (Process::start(&mut command, move |it| _ = sender.send(it)).unwrap(), heard)
    }

    #[test]
    fn messages_go_both_ways_until_one_is_garbled() {
        let (process, heard) = started("exec cat");
        process.send(7);
        process.send("seven");
        process.send(8);
        assert_eq!(Vec::from_iter(heard), [Some(7), None]);
    }

    #[test]
    fn a_process_that_ignores_its_input_is_killed() {
        let (process, heard) = started("exec sleep 1000");
        drop(process);
        assert_eq!(Vec::from_iter(heard), [None]);
    }

    #[test]
    fn the_cause_of_a_death_is_named() {
        let cause = |script| {
            let (process, heard) = started(script);
            assert_eq!(heard.recv(), Ok(None));
            process.cause_of_death()
        };
        assert_eq!(cause("echo 'memory allocation of 8 bytes failed' >&2"), "it ran out of memory");
        assert_eq!(cause("echo 'thread has overflowed its stack' >&2"), "it overflowed its stack");
        assert_eq!(cause("kill -9 $$"), "it ended with signal: 9 (SIGKILL)");
        assert_eq!(cause("echo no >&2; exit 3"), "it ended with exit status: 3, after saying: no");
    }
}
