// A macro can put an alignment together.
macro_rules! m {
    ($k:ident, $n:literal) => {
        #[repr($k($n))]
        pub struct Big(u8);
    };
}
m!(align, 1048576);
//@ fails
pub fn bad() {
    let _v: Vec<Big> = Vec::with_capacity(1 << 50);
}
// run: bad()

//@ holds
pub fn a_few() {
    let _v: Vec<Big> = Vec::with_capacity(1000);
}
