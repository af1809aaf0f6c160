//! What Rust cannot say. The front end replaces each call by a node of the program form.

use rustydl_contracts::Int;

/// A field of this type makes its owner abstract.
#[derive(Clone, Copy)]
pub struct Opaque;

/// Types whose `==` is equality in the logic and has no other effect. Like the other traits
/// here, this
/// trait has no impls: the front end decides it.
pub trait PlainEq {}

/// Types whose `clone` copies and has no other effect.
pub trait PlainClone {}

/// Types on which `clone_from`, unless they override it, assigns a clone. The containers of `std`
/// hand the call on to their contents instead.
pub trait ClonesAfresh {}

/// Functions and closures that write nothing, and other types that hold no closure but such.
pub trait Stateless {}

/// Iterators with a stage of the user's that has its own `size_hint`.
pub trait HandHinted {}

/// Iterators that cannot be made to pass over more items than a `usize` counts.
pub trait Short {}

macro_rules! facts {
    ($($(#[$doc:meta])* $name:ident<$($T:ident),*>;)*) => {$(
        $(#[$doc])*
        pub struct $name<$($T),*>($($T),*);
    )*};
}

// What `when` and `holds` ask about. A stage is the iterator, or one that it takes items from.
facts! {
    Both<A, B>;
    Either<A, B>;
    /// They are not the same type.
    Different<A, B>;
    /// Taking an item can be noticed: a stage is borrowed, or can write, panic or run for ever.
    Watched<I>;
    /// `std` may trust its length, and so not ask it for an item that is not there.
    Counted<I>;
    /// Asking again after `None` may give an item, or have an effect.
    Unfused<I>;
    /// As [`HandHinted`].
    Hinting<I>;
    /// A watched `step_by` is a stage: it takes the items after its last one only to say `None`.
    Trailing<I>;
    /// A stage owns a buffer, which `collect` may fill in place.
    Recycled<I>;
    /// It is `start..`.
    CountsUp<I>;
    /// It is an array, or a reference to one.
    Arrays<T>;
    /// It is not known to be [`PlainEq`].
    ComparedByHand<T>;
    /// Its `Debug` may run code of the user.
    ShownByHand<T>;
    /// It may have no size.
    Sizeless<T>;
}

/// In `let _ = second::<F, _, _>(PATH);`, names a function whose second parameter is `impl Trait`.
pub fn second<B, A, R>(_: impl FnOnce(A, B) -> R) {}

macro_rules! intrinsics {
    ($($(#[$doc:meta])* fn $name:ident[$($generics:tt)*]($($input:ty),*) -> $output:ty;)*) => {$(
        $(#[$doc])*
        pub fn $name<$($generics)*>($(_: $input),*) -> $output {
            loop {}
        }
    )*};
}

intrinsics! {
    /// Converts between a mirror and the real type, or between lifetimes.
    fn same[A, B](A) -> B;
    /// Copies a value of any type.
    fn read[T](&T) -> T;
    /// Whether the code is being turned into a formula, and not run.
    fn specifying[]() -> bool;
    /// An iterator after a test has used it up in part: some function of the two.
    fn advanced[I, F](&I, &F) -> I;
    /// Equality in the logic.
    fn identical[T: ?Sized](&T, &T) -> bool;

    fn holds[Fact]() -> bool;
    /// Calls the function if the fact holds. If not, this is `false` and the function is no part of
    /// the program. The argument must have no effect.
    fn when[Fact, F: FnOnce(A) -> bool, A](F, A) -> bool;
    /// How many items there are in each value, if it is an array of a known length; otherwise 0.
    fn fixed_length[T]() -> usize;
    /// No proof gets past this.
    fn unprovable[]() -> ();

    // Each of these makes its caller unsupported where `std` would not act like the model.
    /// The `len` of the iterator gives its items their numbers.
    fn check_measured[I]() -> ();
    /// Its `len` says how many items to drop from its back.
    fn check_trimmed[I]() -> ();
    /// It is the input of a `rev` that is driven from the back.
    fn check_reversed[I]() -> ();
    /// It is a `chain` that `nth` is called on, or an item of `flatten`.
    fn check_joined[I]() -> ();
    fn check_counted[I]() -> ();
    fn check_last[I]() -> ();
    fn check_collected[I]() -> ();

    fn least[T]() -> T;
    fn greatest[T]() -> T;
    fn width[T]() -> u32;
    /// Assumes that there is memory for so many items, and panics if they cannot be counted.
    fn grow_to[T](Int) -> ();
    /// Panics if so many items have more than `isize::MAX` bytes.
    fn reserve_for[T](Int) -> ();
    /// `as` between integers, `bool` and `char`.
    fn cast[A, B](A) -> B;
    /// The value of `T` that is congruent to a number.
    fn wrap[T](Int) -> T;
    /// The character with this code, which must be valid.
    fn character[](u32) -> char;

    fn add[A, B](A, B) -> A;
    fn sub[A, B](A, B) -> A;
    fn mul[A, B](A, B) -> A;
    fn div[A, B](A, B) -> A;
    fn rem[A, B](A, B) -> A;
    fn bitand[A, B](A, B) -> A;
    fn bitor[A, B](A, B) -> A;
    fn bitxor[A, B](A, B) -> A;
    fn shl[A, B](A, B) -> A;
    fn shr[A, B](A, B) -> A;
    fn neg[T](T) -> T;
    fn not[T](T) -> T;
    fn eq[T](T, T) -> bool;
    fn ne[T](T, T) -> bool;
    fn lt[T](T, T) -> bool;
    fn le[T](T, T) -> bool;
    fn gt[T](T, T) -> bool;
    fn ge[T](T, T) -> bool;

    fn length[T](&[T]) -> usize;
    /// The elements from one index up to another. Both must be in range.
    fn part[T](&[T], usize, usize) -> &[T];
    fn part_mut[T](&mut [T], usize, usize) -> &mut [T];
    /// The same elements as another kind of sequence: an array, a slice, a `Vec` or a `str`.
    fn view[A: ?Sized, B: ?Sized](&A) -> &B;
    fn view_mut[A: ?Sized, B: ?Sized](&mut A) -> &mut B;
    /// Copies of the elements.
    fn elements[T](&[T]) -> Vec<T>;
    /// Replaces the elements by as many others.
    fn overwrite[T](&mut [T], Vec<T>) -> ();
    fn empty[T]() -> Vec<T>;
    fn repeated[T](T, usize) -> Vec<T>;
    fn appended[T](Vec<T>, T) -> Vec<T>;
    fn joined[T](Vec<T>, Vec<T>) -> Vec<T>;
    /// Assumes what the platform guarantees, such as that allocation succeeds.
    fn assume[](bool) -> ();
}
