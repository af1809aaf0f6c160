// A type that is local to one method can get into another of the same name.
pub trait Val {
    const V: u32;
}
pub trait Has {
    type X;
}
pub struct A;
pub struct C;
impl A {
    pub fn m() {
        pub struct L;
        impl Val for L {
            const V: u32 = 7;
        }
        impl Has for A {
            type X = L;
        }
    }
}
impl C {
    //@ fails
    pub fn m() {
        struct L;
        impl Val for L {
            const V: u32 = 8;
        }
        assert!(<<A as Has>::X as Val>::V == 8)
    }
}
// run: C::m()

impl C {
    //@ holds
    pub fn n() {
        struct M;
        impl Val for M {
            const V: u32 = 8;
        }
        assert!(M::V == 8)
    }
}
