//! Which variable to decide next: the one that took part in the most recent conflicts.

use super::Var;

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.92;
const RESCALE_AT: f64 = 1e100;

/// A binary heap of variables by activity. Among equals the oldest comes first.
#[derive(Default)]
pub struct Order {
    activity: Vec<f64>,
    heap: Vec<Var>,
    slot: Vec<u32>,
    extra_increment: f64,
}

impl Order {
    pub fn add_var(&mut self) {
        self.activity.push(0.0);
        self.slot.push(ABSENT);
    }

    pub fn insert(&mut self, var: Var) {
        if self.slot[var.index()] == ABSENT {
            self.heap.push(var);
            self.sift_up(self.heap.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<Var> {
        let last = self.heap.pop()?;
        let best = self.heap.first().copied().unwrap_or(last);
        self.slot[best.index()] = ABSENT;
        if best != last {
            self.sift_down(last);
        }
        Some(best)
    }

    pub fn bump(&mut self, var: Var) {
        self.activity[var.index()] += 1.0 + self.extra_increment;
        if self.slot[var.index()] != ABSENT {
            self.sift_up(self.slot[var.index()] as usize);
        }
    }

    pub fn decay(&mut self) {
        self.extra_increment = (1.0 + self.extra_increment) / DECAY - 1.0;
        if self.extra_increment > RESCALE_AT {
            self.activity.iter_mut().for_each(|activity| *activity /= RESCALE_AT);
            self.extra_increment = 0.0;
        }
    }

    fn precedes(&self, a: Var, b: Var) -> bool {
        let (x, y) = (self.activity[a.index()], self.activity[b.index()]);
        x > y || (x == y && a < b)
    }

    fn place(&mut self, var: Var, at: usize) {
        self.heap[at] = var;
        self.slot[var.index()] = at as u32;
    }

    fn sift_up(&mut self, mut at: usize) {
        let var = self.heap[at];
        while at > 0 && self.precedes(var, self.heap[(at - 1) / 2]) {
            self.place(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    /// Puts `var` in the place of the root.
    fn sift_down(&mut self, var: Var) {
        let mut at = 0;
        loop {
            let mut child = 2 * at + 1;
            if child + 1 < self.heap.len() && self.precedes(self.heap[child + 1], self.heap[child])
            {
                child += 1;
            }
            if child >= self.heap.len() || !self.precedes(self.heap[child], var) {
                return self.place(var, at);
            }
            self.place(self.heap[child], at);
            at = child;
        }
    }
}
