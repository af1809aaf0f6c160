// The contract of a method without a body can name a generic function at an unsized `Self`.
use rustydl_contracts::*;

pub trait Kind {
    #[logic]
    fn kind() -> u8;
}
impl<T> Kind for T {
    #[logic]
    fn kind() -> u8 {
        1
    }
}
impl Kind for [u8] {
    #[logic]
    fn kind() -> u8 {
        2
    }
}

#[logic]
#[ensures(result == 1)]
fn kind_of_sized<T>() -> u8 {
    T::kind()
}

pub trait Tells {
    #[ensures(result == None.unwrap_or_else(kind_of_sized::<Self>))]
    fn tell(&self) -> u8;
}
impl Tells for [u8] {
    fn tell(&self) -> u8 {
        2
    }
}

//@ fails
pub fn caller(a: &[u8]) {
    assert!(a.tell() == 1);
}
// run: caller(&[])

//@ holds
pub fn sized() {
    proof_assert!(kind_of_sized::<u8>() == 1);
}
