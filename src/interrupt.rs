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

pub fn exit_on_signal() {
    handle_signals(true);
}

/// For a process whose parent tells the user.
pub fn exit_quietly_on_signal() {
    handle_signals(false);
}

/// Elsewhere the console ends all its processes.
#[cfg(not(unix))]
fn handle_signals(_says_why: bool) {}

#[cfg(unix)]
fn handle_signals(says_why: bool) {
    use std::io::{IsTerminal, Write};

    use signal_hook::consts::{SIGINT, SIGTERM};

    use crate::family;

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
        family::end_workers();
        family::end(vec![rustix::process::getpid()]);
        if !says_why {
            std::process::exit(128 + signal);
        }
        let mut stderr = std::io::stderr().lock();
        let clear_line = if stderr.is_terminal() { "\r\x1b[K" } else { "" };
        let cause = if signal == SIGINT { "Ctrl-C" } else { "SIGTERM" };
        let _ = writeln!(stderr, "{clear_line}error: interrupted by {cause}");
        std::process::exit(128 + signal);
    });
}
