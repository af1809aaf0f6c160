//! Long sequences in run-length encoding, which cost nothing for the elements that no one touches.

use std::ops::Range;

use crate::value::Value;

/// A sequence with more values than this inside it is worth encoding.
pub(crate) const LONG: usize = 512;

/// It is never empty, and nothing is stored out of its bounds.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Runs {
    /// Where each run ends, in rising order.
    ends: Vec<usize>,
    pub(crate) values: Vec<Value>,
}

impl Runs {
    pub(crate) fn uniform(length: usize, value: Value) -> Runs {
        Runs { ends: vec![length], values: vec![value] }
    }

    pub fn length(&self) -> usize {
        self.ends[self.ends.len() - 1]
    }

    fn start(&self, run: usize) -> usize {
        run.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    fn run_at(&self, index: usize) -> usize {
        self.ends.partition_point(|&end| end <= index)
    }

    pub(crate) fn get(&self, index: usize) -> Option<&Value> {
        self.values.get(self.run_at(index))
    }

    /// Each run, with the positions that it covers.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Range<usize>, &Value)> {
        self.values.iter().enumerate().map(|(run, value)| (self.start(run)..self.ends[run], value))
    }

    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        self.iter().flat_map(|(range, value)| std::iter::repeat_n(value, range.len()))
    }

    /// Makes a run start at this position, unless it is the end, and gives the run's number.
    fn split_at(&mut self, index: usize) -> usize {
        let run = self.run_at(index);
        if self.start(run) == index {
            return run;
        }
        self.ends.insert(run, index);
        self.values.insert(run, self.values[run].clone());
        run + 1
    }

    /// The range must be in bounds and not empty.
    pub(crate) fn fill(&mut self, range: Range<usize>, value: Value) {
        let (mut first, mut after) = (self.split_at(range.start), self.split_at(range.end));
        first -= usize::from(first > 0 && self.values[first - 1] == value);
        after += usize::from(self.values.get(after) == Some(&value));
        self.ends.drain(first..after - 1);
        self.values.splice(first..after, [value]);
    }

    /// The range must be in bounds and not empty.
    pub(crate) fn slice(&self, range: Range<usize>) -> Runs {
        let runs = self.run_at(range.start)..self.run_at(range.end - 1) + 1;
        let ends = self.ends[runs.clone()].iter().map(|&end| end.min(range.end) - range.start);
        Runs { ends: ends.collect(), values: self.values[runs].to_vec() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn runs_agree_with_a_plain_list() {
        const LENGTH: usize = 12;
        let mut random = Random::new(1);
        let (mut runs, mut plain) =
            (Runs::uniform(LENGTH, Value::int(0)), vec![Value::int(0); LENGTH]);
        for _ in 0..500 {
            let start = random.below(LENGTH);
            let range = start..start + 1 + random.below(LENGTH - start);
            assert!(runs.slice(range.clone()).elements().eq(&plain[range.clone()]));
            let value = Value::int(random.below(3));
            plain[range.clone()].fill(value.clone());
            runs.fill(range, value);
            assert!((0..=LENGTH).all(|at| runs.get(at) == plain.get(at)));
            assert_eq!(runs.values.len(), plain.chunk_by(|a, b| a == b).count());
        }
    }
}
