pub struct Down(u8);

impl Iterator for Down {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
}

impl DoubleEndedIterator for Down {
    fn next_back(&mut self) -> Option<u8> {
        self.next()
    }
}

impl ExactSizeIterator for Down {
    fn len(&self) -> usize {
        self.0 as usize
    }
}

//@ fails
pub fn skip_then_back() {
    let _ = Down(3).skip(1).next_back();
}

//@ holds
pub fn skip_then_front() {
    assert!(Down(3).skip(1).next() == Some(1));
}
