// An associated type may be unsized, and then the blanket impl does not apply.
use rustydl_contracts::*;

pub trait Kind {
    fn kind(&self) -> u8;
}
impl<T> Kind for T {
    fn kind(&self) -> u8 {
        1
    }
}
impl Kind for str {
    fn kind(&self) -> u8 {
        0
    }
}

pub trait View {
    type Shown: ?Sized;
}
impl View for () {
    type Shown = str;
}

//@ fails
#[ensures(result == 1)]
pub fn kind_of_shown<V: View>(shown: &V::Shown) -> u8
where
    V::Shown: Kind,
{
    <V::Shown as Kind>::kind(shown)
}

pub trait Owner {
    type Owned;
}

//@ holds
#[ensures(result == 1)]
pub fn kind_of_owned<O: Owner>(owned: &O::Owned) -> u8 {
    <O::Owned as Kind>::kind(owned)
}

//@ fails
#[ensures(result == 1)]
pub fn kind_of_target<P: std::ops::Deref>(target: &P::Target) -> u8
where
    P::Target: Kind,
{
    <P::Target as Kind>::kind(target)
}

pub struct Tailed<T: ?Sized>(pub u8, pub T);
impl Kind for Tailed<[u8]> {
    fn kind(&self) -> u8 {
        2
    }
}

//@ fails
#[ensures(result == 1)]
pub fn kind_of_tailed<T: ?Sized>(tailed: &Tailed<T>) -> u8
where
    Tailed<T>: Kind,
{
    <Tailed<T> as Kind>::kind(tailed)
}

//@ holds
#[ensures(result == (1, 2))]
pub fn kinds_of_tails(sized: &Tailed<u8>, slice: &Tailed<[u8]>) -> (u8, u8) {
    (Kind::kind(sized), Kind::kind(slice))
}
