//! Handles that compare by address. What they point to lives as long as the process.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

/// The one copy of a value. Its hash depends on content alone, so tables iterate alike in every run.
pub struct Interned<T: 'static>(&'static (u64, T));

pub(crate) fn hash_of(value: &(impl Hash + ?Sized)) -> u64 {
    FxBuildHasher.hash_one(value)
}

const SHARDS: usize = 16;

pub(crate) struct Table<T: 'static>([Mutex<HashTable<Interned<T>>>; SHARDS]);

impl<T> Table<T> {
    pub(crate) const fn new() -> Self {
        Table([const { Mutex::new(HashTable::new()) }; SHARDS])
    }

    /// `make` runs outside the lock, since it may intern other values.
    pub(crate) fn get_or_make(
        &self,
        hash: u64,
        is_same: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> Interned<T> {
        let shard = &self.0[(hash >> 40) as usize % SHARDS];
        let lock = || shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = lock().find(hash, |entry| is_same(entry)) {
            return *found;
        }
        let value = make();
        *lock()
            .entry(hash, |entry| is_same(entry), |entry| entry.0.0)
            .or_insert_with(|| Interned::unique(hash, value))
            .get()
    }

    pub(crate) fn intern(&self, value: T) -> Interned<T>
    where
        T: Hash + Eq + Clone,
    {
        self.get_or_make(hash_of(&value), |other| *other == value, || value.clone())
    }
}

impl<T> Interned<T> {
    /// A handle that equals no other.
    pub(crate) fn unique(hash: u64, value: T) -> Self {
        Interned(Box::leak(Box::new((hash, value))))
    }

    pub fn data(self) -> &'static T {
        &self.0.1
    }

    pub fn content_hash(self) -> u64 {
        self.0.0
    }
}

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Interned<T> {}

impl<T> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Interned<T> {}

impl<T> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.0);
    }
}

impl<T> Deref for Interned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.1
    }
}

impl<T: fmt::Debug> fmt::Debug for Interned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data().fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for Interned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data().fmt(f)
    }
}

pub type Name = Interned<Box<str>>;

impl Name {
    pub fn new(text: &str) -> Name {
        static NAMES: Table<Box<str>> = Table::new();
        NAMES.get_or_make(hash_of(text), |other| **other == *text, || text.into())
    }

    pub fn as_str(self) -> &'static str {
        self.data()
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

pub type Number = Interned<BigInt>;

impl Number {
    pub fn new(value: BigInt) -> Number {
        static NUMBERS: Table<BigInt> = Table::new();
        NUMBERS.intern(value)
    }
}
