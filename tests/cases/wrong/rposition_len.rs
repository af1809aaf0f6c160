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

impl ExactSizeIterator for Down {}

//@ fails
pub fn no_match() {
    let _ = Down(2).rposition(|x| x == 9);
}

//@ holds
pub fn no_match_from_the_front() {
    assert!(Down(2).position(|x| x == 9).is_none());
}
