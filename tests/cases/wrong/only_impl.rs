// `Error: From<Error>` is the impl of `std`, since `Error` is no `Cause`.
pub trait Cause {}
pub struct Error(pub u8);

impl<T: Cause> From<T> for Error {
    fn from(_: T) -> Error {
        Error(1)
    }
}

//@ fails
pub fn converts_by_the_blanket_impl() {
    assert!(Error::from(Error(7)).0 == 1);
}

//@ holds
pub fn converts_to_itself() {
    let error = Error::from(Error(7));
    assert!(error.0 == 7);
}

impl Cause for u8 {}

//@ holds
pub fn converts_a_cause() {
    assert!(Error::from(7u8).0 == 1);
}

pub struct Shared<T>(pub T, pub u8);

// Whether a type is `Send` is not decided, but no other impl could fit.
impl<T: Send> Default for Shared<Option<T>> {
    fn default() -> Self {
        Shared(None, 3)
    }
}

//@ holds
pub fn no_rival_can_exist() {
    assert!(Shared::<Option<u8>>::default().1 == 3);
}

pub trait Rank {
    fn rank() -> u8;
}
impl<T: Copy> Rank for Shared<T> {
    fn rank() -> u8 {
        1
    }
}
impl Rank for Shared<Error> {
    fn rank() -> u8 {
        2
    }
}

//@ fails
pub fn bound_hides_the_other_impl<T>()
where
    Shared<T>: Rank,
{
    assert!(Shared::<T>::rank() == 1);
}

//@ holds
pub fn each_impl_is_found() {
    assert!(Shared::<u8>::rank() == 1 && Shared::<Error>::rank() == 2);
}

pub struct Counter<T>(pub T);
impl Iterator for Counter<u16> {
    type Item = u8;
    fn next(&mut self) -> Option<u8> {
        Some(1)
    }
}
impl<T: Cause> IntoIterator for Counter<T> {
    type Item = u8;
    type IntoIter = std::option::IntoIter<u8>;
    fn into_iter(self) -> Self::IntoIter {
        None.into_iter()
    }
}

//@ fails
pub fn iterator_is_taken_for_a_collection() {
    assert!(Counter(0u16).into_iter().next().is_none());
}
