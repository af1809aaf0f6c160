// `Endless` has no finite value, but its sort has one, and `inside` descends in it for ever.
use rustydl_contracts::*;

pub struct Endless {
    next: Box<Endless>,
}

#[logic]
#[variant(n)]
fn nth(s: &Endless, n: Int) -> &Endless {
    if n <= int(0) { s } else { &nth(s, n - int(1)).next }
}

#[logic]
fn some(o: &Option<Endless>) -> &Endless {
    match o { Some(s) => s, None => unreachable!() }
}

#[lemma]
#[requires(n >= int(0))]
#[ensures(false)]
#[variant(nth(some(o), n))]
fn absurd(o: &Option<Endless>, n: Int) {
    absurd(o, n + int(1));
}

//@ fails
pub fn panics() {
    ghost! { absurd(&None, int(0)); }
    panic!();
}
// run: panics()

pub enum List {
    End,
    Link(Box<List>),
}

//@ holds
#[logic]
#[ensures(result >= int(0))]
#[variant(list)]
fn length(list: &List) -> Int {
    match list {
        List::End => int(0),
        List::Link(rest) => length(rest) + 1,
    }
}
