//! A meter of the work that a thread does, which ends work that is out of budget or stopped.
//!
//! Making a term ticks the meter, and so does every loop that can run long without making one.
//! Inside [`within`], a tick that finds the budget spent or the stop flag raised unwinds to it.
//! Anywhere else a tick only counts.
//!
//! Two rules keep counts the same for every machine, thread and order of functions, and keep an
//! unwinding from leaving shared state half made:
//! - What is computed once and shared between functions is computed [`unmetered`].
//! - No tick happens while a lock is held, unless it is unmetered.
//!
//! An unwinding gives no result, so the meter can lose a proof and cannot forge one.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How much work passes between two looks at the stop flag.
const POLL: u64 = 1 << 14;

/// Why work was ended before it gave a result.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Halt {
    OutOfBudget,
    Stopped,
}

/// Any thread may raise it, by storing `true`.
pub type StopFlag = Arc<AtomicBool>;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    /// The count past which a tick unwinds. `None` where none may.
    static LIMIT: Cell<Option<u64>> = const { Cell::new(None) };
    /// The count past which a tick looks at the limit and the stop flag.
    static ALARM: Cell<u64> = const { Cell::new(u64::MAX) };
    static STOP: RefCell<Option<StopFlag>> = const { RefCell::new(None) };
}

/// Counts work. A unit stands for some ten nanoseconds.
#[inline]
pub fn tick(units: u64) {
    let spent = SPENT.get().saturating_add(units);
    SPENT.set(spent);
    if spent > ALARM.get() {
        check();
    }
}

#[cold]
fn check() {
    let Some(limit) = LIMIT.get() else { return };
    // An unwinding that starts during another would abort the process.
    if std::thread::panicking() {
        return;
    }
    if is_stopped() {
        resume_unwind(Box::new(Halt::Stopped));
    }
    if spent() > limit {
        resume_unwind(Box::new(Halt::OutOfBudget));
    }
    ALARM.set(limit.min(spent().saturating_add(POLL)));
}

/// All the work of this thread so far.
pub fn spent() -> u64 {
    SPENT.get()
}

/// What the innermost budget has left.
pub fn left() -> u64 {
    LIMIT.get().map_or(u64::MAX, |limit| limit.saturating_sub(spent()))
}

/// Sets the limit, and puts the former one back when it is dropped.
struct Limited(Option<u64>);

impl Limited {
    fn to(limit: Option<u64>) -> Limited {
        ALARM.set(if limit.is_some() { 0 } else { u64::MAX });
        Limited(LIMIT.replace(limit))
    }
}

impl Drop for Limited {
    fn drop(&mut self) {
        LIMIT.set(self.0);
        ALARM.set(if self.0.is_some() { 0 } else { u64::MAX });
    }
}

/// Runs `task` until it ends, has spent `units` or what an outer budget has left, or is stopped.
/// What it borrows mutably may then be left at any tick.
pub fn within<T>(units: u64, task: impl FnOnce() -> T) -> Result<T, Halt> {
    let _limited = Limited::to(Some(spent().saturating_add(units.min(left()))));
    catch_unwind(AssertUnwindSafe(task)).map_err(|payload| match payload.downcast::<Halt>() {
        Ok(halt) => *halt,
        Err(panic) => resume_unwind(panic),
    })
}

/// Adds to the innermost budget, whatever an outer one has left.
pub fn grant(units: u64) {
    LIMIT.set(LIMIT.get().map(|limit| limit.saturating_add(units)));
}

/// Runs `task` to its end, and does not count its work.
pub fn unmetered<T>(task: impl FnOnce() -> T) -> T {
    let (before, _limited) = (spent(), Limited::to(None));
    let result = task();
    SPENT.set(before);
    result
}

/// Runs `task` so that raising the flag ends each [`within`] inside it, at once and from then on.
pub fn watching<T>(flag: &StopFlag, task: impl FnOnce() -> T) -> T {
    struct Watched(Option<StopFlag>);

    impl Drop for Watched {
        fn drop(&mut self) {
            STOP.set(self.0.take());
        }
    }

    let _watched = Watched(STOP.replace(Some(Arc::clone(flag))));
    task()
}

/// The flag that this thread is [`watching`], for a thread that works on its behalf.
pub fn stop_flag() -> Option<StopFlag> {
    STOP.with_borrow(Clone::clone)
}

pub fn is_stopped() -> bool {
    STOP.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Term;

    fn endless() {
        let mut sum = Term::int(0);
        loop {
            sum = sum.plus(Term::int(1));
        }
    }

    #[test]
    fn a_budget_ends_the_work_at_the_first_tick_past_it() {
        assert_eq!(within(10, || tick(10)), Ok(()));
        assert_eq!(within(10, || tick(11)), Err(Halt::OutOfBudget));
        assert_eq!(within(1_000, endless), Err(Halt::OutOfBudget));
    }

    #[test]
    fn a_grant_raises_the_budget() {
        let granted = |units| {
            grant(5);
            tick(units);
        };
        assert_eq!(within(10, || granted(15)), Ok(()));
        assert_eq!(within(10, || granted(16)), Err(Halt::OutOfBudget));
    }

    #[test]
    fn an_inner_budget_cannot_exceed_the_outer_one() {
        assert_eq!(within(10, || within(100, || tick(11))), Ok(Err(Halt::OutOfBudget)));
        assert_eq!(within(100, || (within(10, || tick(11)).is_err(), left())), Ok((true, 89)));
    }

    #[test]
    fn a_term_costs_the_same_whether_it_is_new_or_not() {
        let cost = || {
            let before = spent();
            Term::int(918_273_645).plus(Term::int(1)).fold();
            spent() - before
        };
        let first = cost();
        assert!(first > 0);
        assert_eq!(cost(), first);
    }

    #[test]
    fn unmetered_work_is_neither_counted_nor_ended() {
        assert_eq!(within(10, || (unmetered(|| tick(1_000)), left())), Ok(((), 10)));
    }

    #[test]
    fn another_thread_stops_the_work() {
        let flag = StopFlag::default();
        let (started, has_started) = std::sync::mpsc::channel();
        std::thread::scope(|scope| {
            let task = || {
                started.send(()).unwrap();
                loop {
                    tick(1);
                }
            };
            let flag = &flag;
            let worker = scope.spawn(move || watching(flag, || within(u64::MAX, task)));
            has_started.recv().unwrap();
            flag.store(true, Ordering::Relaxed);
            assert_eq!(worker.join().unwrap(), Err::<(), _>(Halt::Stopped));
        });
    }

    #[test]
    fn a_panic_passes_through_and_restores_the_limit() {
        let panic = catch_unwind(|| within(10, || resume_unwind(Box::new("a bug"))).is_ok());
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"a bug"));
        assert_eq!(left(), u64::MAX);
    }
}
