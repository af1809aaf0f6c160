//! Counting the steps of a search, for its own limit and for the meter of all work.

use std::ops::AddAssign;

use rustydl_logic::work;

/// What a step costs on the meter.
const WORK_PER_STEP: u64 = 8;

#[derive(Clone, Copy, Default, Debug)]
pub struct Steps(u64);

impl Steps {
    pub fn get(self) -> u64 {
        self.0
    }
}

impl AddAssign<u64> for Steps {
    fn add_assign(&mut self, steps: u64) {
        self.0 = self.0.saturating_add(steps);
        work::tick(steps.saturating_mul(WORK_PER_STEP));
    }
}
