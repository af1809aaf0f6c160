// A length that a macro wraps in parentheses is not its sibling.
macro_rules! arr { ($($e:literal)? $([$($v:tt)*])?) => { [u8; ($($e)? $(1 $($v)*)?)] } }
pub struct S {
    pub p: (arr!([]), arr!(2)),
}
//@ fails
pub fn g(s: S) {
    assert!(s.p.1.len() == 1);
}
// run: g(S { p: ([0], [0, 0]) })
