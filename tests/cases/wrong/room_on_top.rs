// A `Vec` makes room for a hint on top of the items that it has.
pub struct H(u8);

impl Iterator for H {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        if self.0 > 0 {
            self.0 -= 1;
            Some(1)
        } else {
            None
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.0 == 1 {
            (isize::MAX as usize - 1, None)
        } else {
            (0, None)
        }
    }
}

//@ fails
pub fn extends() {
    let mut v = vec![1u8, 2, 3, 4];
    v.extend(H(2));
}

//@ fails
pub fn collects() {
    let _v: Vec<u8> = H(10).collect();
}
// run: extends()

pub struct Modest(u8);
impl Iterator for Modest {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        None
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, None)
    }
}

//@ holds
pub fn modest() {
    let mut v = vec![1u8, 2];
    v.extend(Modest(2));
}
