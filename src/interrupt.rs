//! Ctrl-C and termination: end the child processes, finish the writes in progress, and say why.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// After a signal, waits for the handler to end the process. What the other threads see from then
/// on, such as a compiler that died, is not worth reporting.
pub fn give_way() {
    while SIGNALLED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

type Stop = Box<dyn Fn() + Send>;

static DIVERSION: Mutex<Option<Stop>> = Mutex::new(None);

/// While `work` runs, Ctrl-C calls `stop` and the process goes on.
pub fn diverted<T>(stop: impl Fn() + Send + 'static, work: impl FnOnce() -> T) -> T {
    let divert = |stop| *DIVERSION.lock().unwrap_or_else(PoisonError::into_inner) = stop;
    divert(Some(Box::new(stop)));
    let result = work();
    divert(None);
    result
}

/// Elsewhere the console ends all its processes.
#[cfg(not(unix))]
pub fn exit_on_signal() {}

#[cfg(unix)]
pub fn exit_on_signal() {
    use std::io::{IsTerminal, Write};

    use signal_hook::consts::{SIGINT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    for signal in [SIGINT, SIGTERM] {
        // A second signal ends the process at once, should the handler be stuck.
        let _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&SIGNALLED));
        let _ = signal_hook::flag::register(signal, Arc::clone(&SIGNALLED));
    }
    std::thread::spawn(move || {
        let is_final = |&signal: &i32| {
            let diversion = DIVERSION.lock().unwrap_or_else(PoisonError::into_inner);
            let Some(stop) = diversion.as_ref().filter(|_| signal == SIGINT) else { return true };
            SIGNALLED.store(false, Ordering::SeqCst);
            stop();
            false
        };
        let Some(signal) = signals.forever().find(is_final) else { return };
        let _writes = rustydl_session::pause_writes();
        descendants::end();
        let mut stderr = std::io::stderr().lock();
        let clear_line = if stderr.is_terminal() { "\r\x1b[K" } else { "" };
        let cause = if signal == SIGINT { "Ctrl-C" } else { "SIGTERM" };
        let _ = writeln!(stderr, "{clear_line}error: interrupted by {cause}");
        std::process::exit(128 + signal);
    });
}

/// A terminal signals the whole process group, but `kill` and CI runners signal this process
/// alone. The children are found through `/proc`, where there is one.
#[cfg(unix)]
mod descendants {
    use std::fs;

    use rustix::process::{Pid, Signal, getpid, kill_process};

    pub fn end() {
        let mut family = vec![getpid()];
        // A stopped process starts no other, so the search comes to an end and misses none.
        loop {
            let is_new_child = |&(process, parent): &(Pid, Pid)| {
                family.contains(&parent) && !family.contains(&process)
            };
            let children: Vec<_> = processes_and_parents().filter(is_new_child).collect();
            if children.is_empty() {
                break;
            }
            for (child, _) in children {
                let _ = kill_process(child, Signal::STOP);
                family.push(child);
            }
        }
        for &process in &family[1..] {
            let _ = kill_process(process, Signal::KILL);
        }
    }

    fn processes_and_parents() -> impl Iterator<Item = (Pid, Pid)> {
        let pid = |text: &str| Pid::from_raw(text.parse().ok()?);
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
            let process = pid(entry.file_name().to_str()?)?;
            let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
            let (_, after_name) = stat.rsplit_once(')')?;
            Some((process, pid(after_name.split_whitespace().nth(1)?)?))
        })
    }
}
