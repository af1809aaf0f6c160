//! Ends the children of a run that is killed outright, and so cannot end them itself.
//!
//! The run holds the only writing end of a pipe, and every process that it starts inherits the
//! reading end. A shell waits on that end. If the pipe closes without a word, the shell becomes the
//! reaper, which kills whoever else holds it. This needs `/proc`.

use std::io::{PipeReader, PipeWriter, Write};
use std::process::{Child, ExitCode};

/// The only argument of the reaper. The program answers it by calling [`reap`].
pub const ARGUMENT: &str = "__reap";

/// Dropping it says that the run has ended in good order.
pub struct Reaper {
    shell: Child,
    line: PipeWriter,
    _mark: PipeReader,
}

impl Drop for Reaper {
    fn drop(&mut self) {
        if self.line.write_all(b"\n").is_ok() {
            let _ = self.shell.wait();
        }
    }
}

#[cfg(target_os = "linux")]
impl Reaper {
    pub fn start() -> Option<Reaper> {
        use std::os::unix::process::CommandExt;
        use std::process::{Command, Stdio};

        let (mark, line) = std::io::pipe().ok()?;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read -r _ || exec \"$0\" \"$1\""]);
        shell.arg(std::env::current_exe().ok()?).arg(ARGUMENT);
        shell.stdin(mark.try_clone().ok()?).stdout(Stdio::null()).stderr(Stdio::null());
        // In a group of its own, it survives Ctrl-C and the killing of the run's group.
        let shell = shell.process_group(0).spawn().ok()?;
        let _ = rustix::io::fcntl_setfd(&mark, rustix::io::FdFlags::empty());
        Some(Reaper { shell, line, _mark: mark })
    }
}

#[cfg(target_os = "linux")]
pub fn reap() -> ExitCode {
    use std::fs;

    use rustix::process::{Pid, getpid, getsid};

    use crate::family;

    // Any other input, such as a terminal, is shared with strangers.
    let is_pipe = |link: &std::path::PathBuf| link.to_string_lossy().starts_with("pipe:");
    let Some(mark) = fs::read_link("/proc/self/fd/0").ok().filter(is_pipe) else {
        return ExitCode::from(2);
    };
    let holds_mark = |process: Pid| {
        let open = fs::read_dir(format!("/proc/{}/fd", process.as_raw_nonzero()));
        open.into_iter()
            .flatten()
            .flatten()
            .any(|it| fs::read_link(it.path()).is_ok_and(|it| it == mark))
    };
    // A daemon or a browser has left the session, and is meant to stay.
    let is_orphan = |&process: &Pid| {
        process != getpid() && holds_mark(process) && getsid(Some(process)) == getsid(None)
    };
    family::end(family::processes().filter(is_orphan).collect());
    ExitCode::SUCCESS
}

#[cfg(not(target_os = "linux"))]
impl Reaper {
    pub fn start() -> Option<Reaper> {
        None
    }
}

#[cfg(not(target_os = "linux"))]
pub fn reap() -> ExitCode {
    ExitCode::from(2)
}
