//! A harness as a child process, with caps on its time and memory.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::Child;
use std::time::{Duration, Instant};

#[cfg(not(unix))]
use std::net::TcpStream as Socket;
#[cfg(unix)]
use std::os::unix::net::UnixStream as Socket;

/// How often a call that has not answered is looked at.
const PATIENCE: Duration = Duration::from_millis(20);
/// How much longer than its cap a call may take if it sleeps, or the machine is busy.
const SLACK: Duration = Duration::from_secs(5);

pub(crate) enum Answer {
    Line(String),
    OutOfTime,
    /// It ran out of memory or stack, or aborted.
    Died,
}

/// It starts when first asked, and again after a call that it did not survive.
pub(crate) struct Process {
    program: PathBuf,
    running: Option<Running>,
}

struct Running {
    child: Child,
    socket: BufReader<Socket>,
}

impl Process {
    pub fn new(program: PathBuf) -> Process {
        Process { program, running: None }
    }

    /// `cap` counts the processor's time where the system tells it, so that load changes no result.
    pub fn ask(&mut self, request: &str, cap: Duration) -> io::Result<Answer> {
        let mut running = self.running.take().map_or_else(|| self.start(), Ok)?;
        let answer = running.ask(request, cap);
        self.running = matches!(answer, Answer::Line(_)).then_some(running);
        Ok(answer)
    }

    #[cfg(unix)]
    fn start(&self) -> io::Result<Running> {
        use std::process::{Command, Stdio};

        // A gigabyte of addresses, no core dump, and no file that grows.
        const LIMITS: &str = "ulimit -v 1048576; ulimit -c 0; ulimit -f 0; exec \"$0\"";
        let (ours, theirs) = Socket::pair()?;
        ours.set_read_timeout(Some(PATIENCE))?;
        ours.set_write_timeout(Some(SLACK))?;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", LIMITS]).arg(&self.program);
        command.current_dir(self.program.parent().unwrap_or(&self.program));
        command
            .stdin(std::os::fd::OwnedFd::from(theirs))
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        Ok(Running { child: command.spawn()?, socket: BufReader::new(ours) })
    }

    #[cfg(not(unix))]
    fn start(&self) -> io::Result<Running> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl Running {
    fn ask(&mut self, request: &str, cap: Duration) -> Answer {
        if self.socket.get_mut().write_all(format!("{request}\n").as_bytes()).is_err() {
            return Answer::Died;
        }
        let (started, mut used_before, mut line) = (Instant::now(), None, Vec::new());
        loop {
            match self.socket.read_until(b'\n', &mut line).map_err(|error| error.kind()) {
                Ok(_) if line.ends_with(b"\n") => {
                    return Answer::Line(String::from_utf8_lossy(&line).into_owned());
                }
                Err(io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) => {}
                _ => return Answer::Died,
            }
            let used = self.time_used().unwrap_or_else(|| started.elapsed());
            if used.saturating_sub(*used_before.get_or_insert(used)) >= cap
                || started.elapsed() >= cap + SLACK
            {
                return Answer::OutOfTime;
            }
        }
    }

    fn time_used(&self) -> Option<Duration> {
        const TICK: Duration = Duration::from_millis(10);
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.child.id())).ok()?;
        let user_and_system = stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
        Some(TICK * user_and_system.map(|it| it.parse::<u32>().ok()).sum::<Option<u32>>()?)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
