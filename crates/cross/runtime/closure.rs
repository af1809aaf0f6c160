//! What a parameter with an `Fn` bound gets.

use std::marker::{PhantomData, Tuple};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Get, Reader};

/// Takes any arguments, and returns a made-up value that is the same in each call.
pub struct Closure<R>(u64, PhantomData<fn() -> R>);

impl<R> Default for Closure<R> {
    fn default() -> Self {
        static SEED: AtomicU64 = AtomicU64::new(0);
        Closure(SEED.fetch_add(1, Ordering::Relaxed), PhantomData)
    }
}

impl<R> Clone for Closure<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Closure<R> {}

impl<A: Tuple, R> FnOnce<A> for Closure<R> {
    type Output = R;

    extern "rust-call" fn call_once(self, arguments: A) -> R {
        self.call(arguments)
    }
}

impl<A: Tuple, R> FnMut<A> for Closure<R> {
    extern "rust-call" fn call_mut(&mut self, arguments: A) -> R {
        self.call(arguments)
    }
}

impl<A: Tuple, R> Fn<A> for Closure<R> {
    extern "rust-call" fn call(&self, _: A) -> R {
        R::get(&mut Reader::Random(self.0))
    }
}
