//! What Rust cannot say. The front end replaces each call by a node of the program form.

use rustydl_contracts::Int;

/// A field of this type makes its owner abstract.
#[derive(Clone, Copy)]
pub struct Opaque;

/// Types whose `==` is equality in the logic and has no other effect. Like the next three, this
/// trait has no impls: the front end decides it.
pub trait PlainEq {}

/// Types whose `clone` copies and has no other effect.
pub trait PlainClone {}

/// Types on which `clone_from`, unless they override it, assigns a clone. The containers of `std`
/// hand the call on to their contents instead.
pub trait ClonesAfresh {}

/// Functions and closures that write nothing, and other types that hold no closure but such.
pub trait Stateless {}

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
    /// Whether the type holds an iterator of the user's that has its own `size_hint`.
    fn hints_by_hand[I]() -> bool;
    /// Equality in the logic.
    fn identical[T: ?Sized](&T, &T) -> bool;

    fn least[T]() -> T;
    fn greatest[T]() -> T;
    fn width[T]() -> u32;
    /// The greatest length of a sequence, which is greater if `T` may have no size.
    fn most_items[T]() -> usize;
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
