// An impl whose bound is false does not apply, however hard the true one is to read.
use std::borrow::Borrow;
pub struct M;
trait ByReference { const N: u8; }
impl<T: AsRef<&'static M>> ByReference for T { const N: u8 = 1; }
impl ByReference for &'static M where M: Send { const N: u8 = 2; }
//@ fails
pub fn self_as_argument() { assert!(<&M as ByReference>::N == 1) }

const fn four() -> usize { let mut i = 0; while i < 4 { i += 1 } i }
pub struct S<const N: usize = { four() }>;
trait ByDefault { const N: u8; }
impl<T: Borrow<u8>> ByDefault for (T, S<4>) { const N: u8 = 1; }
impl ByDefault for (M, S) { const N: u8 = 2; }
//@ fails
pub fn default_of_type() { assert!(<(M, S<4>) as ByDefault>::N == 1) }
//@ holds
pub fn only_one_fits() { assert!(<(u8, S<4>) as ByDefault>::N == 1) }

trait Defaulted<const K: usize = { four() }> { const N: u8; }
impl<T: Borrow<u8>> Defaulted<4> for T { const N: u8 = 1; }
impl Defaulted for M { const N: u8 = 2; }
//@ fails
pub fn default_of_trait() { assert!(<M as Defaulted<4>>::N == 1) }

pub trait Project { type Out; }
impl Project for *const u8 { type Out = u8; }
pub struct P<T = <*const u8 as Project>::Out>(T);
trait ByProjection { const N: u8; }
impl<T: Borrow<u8>> ByProjection for (T, P<u8>) { const N: u8 = 1; }
impl ByProjection for (M, P) { const N: u8 = 2; }
//@ fails
pub fn projected_default() { assert!(<(M, P<u8>) as ByProjection>::N == 1) }

trait BesidePointer { const N: u8; }
impl<T: Send> BesidePointer for (T,) { const N: u8 = 1; }
impl BesidePointer for *const u8 { const N: u8 = 2; }
//@ holds
pub fn pointer_is_no_rival() { assert!(<(u8,) as BesidePointer>::N == 1) }
