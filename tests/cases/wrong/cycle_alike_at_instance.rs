// A shared reference that leads to another instance of its type can close a cycle.
use rustydl_contracts::*;
pub struct P<'a, T> {
    pub r: Option<&'a Q<'a, T>>,
}
pub struct Q<'a, T> {
    pub n: Node<'a>,
    pub t: T,
}
pub struct Node<'a> {
    pub p: P<'a, u8>,
}
pub static RING: Q<'static, u8> = Q { n: Node { p: P { r: Some(&RING) } }, t: 0 };
#[lemma]
#[variant(p)]
#[requires(match p.r { Some(q) => match q.n.p.r { Some(s) => s.n === q.n, None => false }, None => false })]
#[ensures(false)]
pub fn down<T>(p: &P<T>) {
    if let Some(q) = p.r {
        back(&q.n)
    }
}
#[lemma]
#[variant(n)]
#[requires(match n.p.r { Some(s) => s.n === *n, None => false })]
#[ensures(false)]
pub fn back(n: &Node) {
    down::<u8>(&n.p)
}
//@ fails
#[requires(match n.p.r { Some(s) => s.n === *n, None => false })]
#[ensures(result == 1)]
pub fn zero(n: &Node) -> u8 {
    ghost!(back(n));
    0
}
// run: zero(&RING.n)

//@ holds
#[ensures(result == n.p.r.is_some())]
pub fn linked(n: &Node) -> bool {
    n.p.r.is_some()
}
