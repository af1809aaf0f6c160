// Data beside a `&mut` in an enum is not forgotten, though the result points to it.
use rustydl_contracts::*;

pub enum Entry<'a> {
    Full(&'a mut u8, u32),
    Empty(u32),
}

#[requires(matches!(*entry, Entry::Empty(3)))]
#[ensures(matches!(*entry, Entry::Empty(3)))]
fn count<'a>(entry: &'a mut Entry) -> &'a mut u32 {
    match entry {
        Entry::Full(_, n) | Entry::Empty(n) => n,
    }
}

//@ fails
pub fn write_is_lost() {
    let mut entry = Entry::Empty(3);
    *count(&mut entry) = 7;
    assert!(matches!(entry, Entry::Empty(3)));
}
// run: write_is_lost()

//@ holds
pub fn the_variant_and_the_reference_stay() {
    let mut entry = Entry::Empty(3);
    *count(&mut entry) = 7;
    assert!(matches!(entry, Entry::Empty(_)));
}
