#[derive(Copy)]
pub struct Tag(u8);

impl Clone for Tag {
    fn clone(&self) -> Tag {
        Tag(7)
    }
}

//@ fails
pub fn is_copied() {
    let mut v: Vec<Tag> = Vec::new();
    v.extend([Tag(1)].iter());
    assert!(v[0].0 == 1);
}

//@ holds
pub fn is_cloned() {
    let mut v: Vec<Tag> = Vec::new();
    v.extend([Tag(1)].iter());
    assert!(v[0].0 == 7);
}
