pub struct Down(u8);

impl Iterator for Down {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }
}

impl ExactSizeIterator for Down {
    fn len(&self) -> usize {
        self.0 as usize
    }
}

//@ holds
pub fn len_of_map() {
    assert!(Down(3).map(|x| x).len() == 3);
}

//@ fails
pub fn len_of_map_is_the_hint() {
    assert!(Down(3).map(|x| x).len() == 0);
}
