//! The functions that the source of a function names. Its terms can name fewer: `f::<A>() ==
//! f::<B>()` becomes `true` in the instance where `A` is `B`.

use std::cell::RefCell;
use std::sync::Mutex;

use rustc_hash::FxHashMap;
use rustydl_logic::Function;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Section {
    Body,
    Contracts,
    Meaning,
}

thread_local! {
    /// One list for each section that this thread is lowering, the innermost last.
    static OPEN: RefCell<Vec<Vec<Function>>> = const { RefCell::new(Vec::new()) };
}

#[derive(Default)]
pub(crate) struct Mentions(Mutex<FxHashMap<(Function, Section), Vec<Function>>>);

impl Mentions {
    pub fn note(function: Function) {
        OPEN.with_borrow_mut(|open| open.last_mut().map(|list| list.push(function)));
    }

    /// Runs `look`, which asks for functions that the section being lowered does not name.
    pub fn unrecorded<T>(look: impl FnOnce() -> T) -> T {
        OPEN.with_borrow_mut(|open| open.push(Vec::new()));
        let found = look();
        OPEN.with_borrow_mut(Vec::pop);
        found
    }

    pub fn record<T>(&self, function: Function, section: Section, lower: impl FnOnce() -> T) -> T {
        OPEN.with_borrow_mut(|open| open.push(Vec::new()));
        let lowered = lower();
        let noted = OPEN.with_borrow_mut(Vec::pop).unwrap_or_default();
        self.0.lock().expect("no panic under this lock").insert((function, section), noted);
        lowered
    }

    pub fn of(&self, function: Function, section: Section) -> Vec<Function> {
        let all = self.0.lock().expect("no panic under this lock");
        all.get(&(function, section)).cloned().unwrap_or_default()
    }
}
