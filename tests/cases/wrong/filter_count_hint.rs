pub struct Down(u8);

impl Iterator for Down {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
    //@ fails
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0 as usize - 1))
    }
}

//@ fails
pub fn hint_panics() {
    let _ = Down(0).filter(|_| true).count();
}

//@ holds
pub fn map_does_not_ask() {
    assert!(Down(0).map(|x| x).count() == 0);
}
