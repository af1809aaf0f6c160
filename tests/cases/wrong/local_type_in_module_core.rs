// A type inside a method in a module `core` is printed like one of `std`.
pub mod core {
    pub mod cmp {
        pub struct A;
        impl A {
            //@ fails
            pub fn less() {
                enum Ordering {
                    Less,
                    Equal,
                    Greater,
                }
                let order = Ordering::Less;
                assert!(order as i8 == -1);
            }
        }
    }
}
// run: core::cmp::A::less()

//@ holds
pub fn of_std() {
    assert!(1.cmp(&2).is_lt());
}
