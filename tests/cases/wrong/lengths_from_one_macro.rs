// Two array lengths from one macro have the same span.
macro_rules! arr { ($($s:tt)*) => { [u8; { $($s)* }] } }
pub struct S {
    pub p: (arr!(1), arr!(let x = 2; x)),
}
//@ fails
pub fn g(s: S) {
    assert!(s.p.1.len() == 1);
}
// run: g(S { p: ([0], [0, 0]) })

//@ holds
pub fn first(s: S) {
    assert!(s.p.0.len() == 1);
}
