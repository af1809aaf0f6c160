// Each variant is padded to the alignment of the whole enum.
#[repr(align(536870912))]
pub struct Aligned(u8);

//@ fails
pub fn reserves() {
    let _v = Vec::<Result<[u8; (1 << 30) + 1], Aligned>>::with_capacity(7_000_000_000);
}
// run: reserves()

//@ holds
pub fn few() {
    let _v = Vec::<Result<u8, Aligned>>::with_capacity(2);
}
