//! What a run let a user's code see, and when two runs cannot be told apart.

/// The call that would be one more panics, which ends a run over an endless source.
pub const FUEL: usize = 100;
/// From this tag on, a call takes `&self`. All it can do is panic, so it shows only the first time.
const READING: usize = 100;

#[derive(Debug)]
pub struct Trace {
    /// A tag for each function, and what it was given.
    pub calls: Vec<(usize, usize)>,
    pub panicked: bool,
}

impl Trace {
    /// The calls, with each stretch of reading ones as a set.
    fn visible(&self) -> Vec<(usize, usize)> {
        let stretches = self.calls.chunk_by(|a, b| a.0 >= READING && b.0 >= READING);
        let as_set = |stretch: &[_]| std::collections::BTreeSet::from_iter(stretch.to_vec());
        stretches.flat_map(as_set).collect()
    }

    /// Whether this run, which was cut short, could have gone on as the other did.
    pub fn leads_to(&self, other: &Trace) -> bool {
        let mut calls = self.visible();
        while calls.pop_if(|call| call.0 >= READING).is_some() {}
        other.visible().starts_with(&calls)
    }

    pub fn agrees_with(&self, other: &Trace) -> bool {
        if self.calls.len() == FUEL && other.calls.len() == FUEL {
            return self.leads_to(other) || other.leads_to(self);
        }
        self.panicked == other.panicked && self.visible() == other.visible()
    }
}
