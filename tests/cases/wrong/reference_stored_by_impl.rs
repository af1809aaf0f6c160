// An impl can store a `&mut` into a value with an invariant behind a parameter.
use rustydl_contracts::*;
#[invariant(self.0 < 10)]
pub struct Small(u8);
pub trait V {
    #[ensures(result < 10)]
    fn val(&self) -> u8;
}
impl V for Small {
    fn val(&self) -> u8 {
        self.0
    }
}
pub trait C: V {
    type S<'a>
    where
        Self: 'a;
    #[ensures(true)]
    fn new<'a>() -> Self::S<'a>
    where
        Self: 'a;
    #[ensures(true)]
    fn give<'a>(p: (&'a mut Self, &mut Self::S<'a>));
    #[ensures(true)]
    fn poke<'a>(s: Self::S<'a>)
    where
        Self: 'a;
}
impl C for Small {
    type S<'a> = Option<&'a mut u8>;
    fn new<'a>() -> Self::S<'a>
    where
        Self: 'a,
    {
        None
    }
    fn give<'a>(p: (&'a mut Self, &mut Self::S<'a>)) {
        *p.1 = Some(&mut p.0 .0);
    }
    fn poke<'a>(s: Self::S<'a>)
    where
        Self: 'a,
    {
        if let Some(r) = s {
            *r = 200
        }
    }
}
#[ensures(result < 10)]
pub fn gen2<T: C>(t: &mut T) -> u8 {
    let mut o = T::new();
    T::give((&mut *t, &mut o));
    T::poke(o);
    t.val()
}
//@ fails
pub fn bad2() {
    assert!(gen2(&mut Small(1)) < 10);
}
// run: bad2()

pub struct Editor<'a>(&'a mut Small);
pub trait Reset {
    #[ensures(true)]
    fn reset(&mut self);
}
impl Reset for Editor<'_> {
    //@ holds
    fn reset(&mut self) {
        self.0 .0 = 0;
    }
}
