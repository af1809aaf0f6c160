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
pub fn inner_hint_panics() {
    let _: Vec<u8> = std::iter::once(1u8).flat_map(Down).collect();
}

//@ holds
pub fn inner_hint_is_not_asked() {
    assert!(std::iter::once(1u8).flat_map(Down).count() == 1);
}
