use std::borrow::{Borrow, BorrowMut};

fn borrow<T: ?Sized>(value: &T) -> &T {
    let _ = <T as Borrow<T>>::borrow;
    value
}

fn borrow_mut<T: ?Sized>(value: &mut T) -> &mut T {
    let _ = <T as BorrowMut<T>>::borrow_mut;
    value
}

fn to_owned<T: Clone>(value: &T) -> T {
    let _ = <T as ToOwned>::to_owned;
    value.clone()
}
