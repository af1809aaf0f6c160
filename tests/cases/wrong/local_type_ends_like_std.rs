// A type inside a method `num` is not the one in `std::num`.
pub struct A;
impl A {
    pub fn num() {
        pub struct Saturating<T>(pub T);
        impl std::ops::Add for Saturating<u8> {
            type Output = Self;
            fn add(self, _: Self) -> Self {
                self
            }
        }
    }
}

//@ fails
pub fn sum(a: std::num::Saturating<u8>, b: std::num::Saturating<u8>) {
    assert!((a + b).0 == a.0)
}
// run: sum(std::num::Saturating(1), std::num::Saturating(1))

//@ holds
pub fn wraps() {
    assert!((std::num::Wrapping(255u8) + std::num::Wrapping(1)).0 == 0)
}
