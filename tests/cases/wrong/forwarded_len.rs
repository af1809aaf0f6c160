// Adapters hand `len` on to the iterator's own.
pub struct Window {
    from: usize,
    to: usize,
}

impl Iterator for Window {
    type Item = usize;
    fn next(&mut self) -> Option<usize> {
        None
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(0))
    }
}

impl ExactSizeIterator for Window {
    fn len(&self) -> usize {
        self.to - self.from
    }
}

//@ fails
pub fn length_of_reversed_bounds() -> usize {
    Window { from: 3, to: 2 }.enumerate().len()
}

//@ holds
pub fn length_of_ordered_bounds() {
    assert!(Window { from: 2, to: 3 }.enumerate().len() == 1);
}
