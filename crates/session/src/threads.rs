//! Threads for proving: large stacks, and panics that cost one task.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::{io, thread};

/// Terms are walked by recursion. Only the pages that are touched take memory.
const STACK_SIZES: [usize; 3] = [256 << 20, 64 << 20, 16 << 20];

/// Starts a thread with the largest stack that the process may have.
pub fn spawn_prover<T: Send + 'static>(
    task: impl FnOnce() -> T + Send + 'static,
) -> io::Result<thread::JoinHandle<T>> {
    let task = Arc::new(Mutex::new(Some(task)));
    let spawn = |size| {
        let task = Arc::clone(&task);
        thread::Builder::new().stack_size(size).spawn(move || {
            let task = task.lock().unwrap_or_else(PoisonError::into_inner).take();
            task.expect("only one thread starts")()
        })
    };
    let [.., smallest] = STACK_SIZES;
    let fitting = STACK_SIZES.into_iter().filter(|&size| size as u64 <= address_limit() / 12);
    fitting.map(spawn).find(Result::is_ok).unwrap_or_else(|| spawn(smallest))
}

/// Under `ulimit -v` or `-d` a stack counts in full, and must leave room for others and the heap.
#[cfg(unix)]
fn address_limit() -> u64 {
    use rustix::process::{Resource, getrlimit};
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min().unwrap_or(u64::MAX)
}

#[cfg(not(unix))]
fn address_limit() -> u64 {
    u64::MAX
}

thread_local! {
    /// `Some` inside `catching`, where it takes the description of a panic.
    static CAUGHT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `task`, and turns a panic into its message and place instead of printing them.
pub fn catching<T>(task: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        let wants_backtrace = std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0");
        panic::set_hook(Box::new(move |info| {
            let place = info.location().map_or(String::new(), |place| format!(" at {place}"));
            let description = format!("{}{place}", info.payload_as_str().unwrap_or("a panic"));
            let is_caught =
                CAUGHT.with_borrow_mut(|slot| slot.as_mut().map(|s| *s = description).is_some());
            if !is_caught || wants_backtrace {
                print(info);
            }
        }));
    });
    let outer = CAUGHT.replace(Some("a panic".into()));
    let result = panic::catch_unwind(AssertUnwindSafe(task));
    let description = CAUGHT.replace(outer).unwrap_or_default();
    result.map_err(|_| description)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_its_message_and_place() {
        let message = catching(|| panic!("out of {}", "luck")).unwrap_err();
        assert!(message.starts_with("out of luck at ") && message.contains("threads.rs"));
        assert_eq!(catching(|| 7), Ok(7));
    }

    #[test]
    fn a_prover_can_recurse_deeply() {
        fn descend(depth: u32) -> u32 {
            let frame = std::hint::black_box([1; 64]);
            if depth == 0 { 0 } else { descend(depth - 1) + frame[0] }
        }
        assert_eq!(spawn_prover(|| descend(20_000)).unwrap().join().unwrap(), 20_000);
    }
}
