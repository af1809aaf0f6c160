use core::cmp::Ordering;
use core::marker::PhantomData;

mod mirror {
    /// The bound is the one way to have a parameter without a field.
    pub struct PhantomData<T: ?Sized>
    where
        (): Names<Named = T>;

    pub trait Names {
        type Named: ?Sized;
    }

    impl Names for () {
        type Named = ();
    }
}

fn clone<T: ?Sized>(_: &PhantomData<T>) -> PhantomData<T> {
    let _ = <PhantomData<T> as Clone>::clone;
    PhantomData
}

fn default<T: ?Sized>() -> PhantomData<T> {
    let _ = <PhantomData<T> as Default>::default;
    PhantomData
}

fn eq<T: ?Sized>(_: &PhantomData<T>, _: &PhantomData<T>) -> bool {
    let _ = <PhantomData<T> as PartialEq>::eq;
    true
}

fn partial_cmp<T: ?Sized>(_: &PhantomData<T>, _: &PhantomData<T>) -> Option<Ordering> {
    let _ = <PhantomData<T> as PartialOrd>::partial_cmp;
    Some(Ordering::Equal)
}

fn cmp<T: ?Sized>(_: &PhantomData<T>, _: &PhantomData<T>) -> Ordering {
    let _ = <PhantomData<T> as Ord>::cmp;
    Ordering::Equal
}
