// A user's macro can have the shape of what `format_args!` expands to.
fn boom(_: u8) -> u8 {
    panic!()
}
macro_rules! one {
    ($x:expr) => {{
        let (1,) = ($x,) else { panic!() };
        let _b: [u8; 0] = [];
        format_args!("hi")
    }};
}
macro_rules! two {
    ($x:expr) => {{
        let t = ($x,);
        let _b = [boom(t.0)];
        format_args!("hi")
    }};
}

//@ fails
pub fn dropped_else(x: u8) {
    let _ = one!(x);
}
//@ fails
pub fn dropped_call(x: u8) {
    let _ = two!(x);
}
// run: dropped_else(0)

//@ holds
pub fn the_real_one(x: u8) {
    let _ = format_args!("{x} and {}", x / 2);
}
