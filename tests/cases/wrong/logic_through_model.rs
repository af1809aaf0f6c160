// A logic function panics when `std` calls it.
use rustydl_contracts::*;

#[logic]
fn is_digit(x: u8) -> bool {
    x < 10
}

//@ fails
pub fn holds_a_digit(x: Option<u8>) -> bool {
    x.is_some_and(is_digit)
}

//@ holds
#[ensures(result == x.is_some_and(is_digit))]
pub fn specified_by_it(x: Option<u8>) -> bool {
    ghost! { let _seen = x.is_some_and(is_digit); }
    x.is_some_and(|x| x < 10)
}

pub struct Loose(pub u8);

impl PartialEq for Loose {
    #[logic]
    fn eq(&self, other: &Loose) -> bool {
        self.0 / 2 == other.0 / 2
    }
}

//@ fails
pub fn compared_by_std(a: Loose, b: Loose) -> bool {
    Some(a) == Some(b)
}

//@ fails
pub fn snapshot_read_by_std(x: u8) -> bool {
    Some(snapshot!(x)).as_deref().is_some()
}

//@ fails
pub fn converted_by_question_mark(x: Result<(), u8>) -> Result<(), Int> {
    x?;
    Ok(())
}
