//! Which impl, type or constant a name stands for.

use std::ops::{Index, Neg};

trait Code<T = u8> {
    fn code(&self) -> u8;
}

trait Small {}

impl Small for u8 {}

struct Holder<T>(T);

impl<T: Small> Code for Holder<T> {
    fn code(&self) -> u8 {
        1
    }
}

impl Code for Holder<u16> {
    fn code(&self) -> u8 {
        2
    }
}

impl Code<bool> for Holder<u8> {
    fn code(&self) -> u8 {
        3
    }
}

impl<T: Code> Code for &T {
    fn code(&self) -> u8 {
        10 + T::code(self)
    }
}

fn code_of<K, T: Code<K>>(value: T) -> u8 {
    value.code()
}

//@ holds
pub fn bounds_and_arguments_choose_the_impl() {
    assert!(code_of::<u8, _>(Holder(0u8)) == 1 && code_of::<u8, _>(Holder(0u16)) == 2);
    assert!(code_of::<bool, _>(Holder(0u8)) == 3 && code_of::<u8, _>(&&Holder(0u16)) == 22);
}

//@ fails
pub fn first_impl_of_the_right_shape_is_chosen() {
    assert!(code_of::<u8, _>(Holder(0u16)) == 1);
}

trait Source {
    type Item: Copy;
    const WIDTH: usize;
    fn item(&self) -> Self::Item;
}

trait Doubled: Source {
    fn both(&self) -> (Self::Item, Self::Item) {
        (self.item(), self.item())
    }
}

impl Source for Holder<u8> {
    type Item = i16;
    const WIDTH: usize = 1 + (LIMIT >> 1);
    fn item(&self) -> i16 {
        -(self.0 as i16)
    }
}

impl<T: Source> Doubled for T {}

struct Cached<S: Source> {
    last: S::Item,
    slots: [u8; LIMIT * 2],
}

const LIMIT: usize = 2;
const ORIGIN: (u8, [i8; 2]) = (1 << 2, [-1, 1]);
static SQUARES: [u8; 4] = [0, 1, 4, 9];

//@ holds
pub fn associated_items_follow_the_impl(a: u8) {
    let cached: Cached<Holder<u8>> = Cached { last: Holder(a).both().1, slots: [0; 4] };
    assert!(cached.last == -(a as i16) && cached.slots[<Holder<u8>>::WIDTH + 1] == 0);
}

//@ fails
pub fn array_in_a_field_is_longer_than_its_constant(a: u8) {
    let cached: Cached<Holder<u8>> = Cached { last: 0, slots: [0; 4] };
    let _ = cached.slots[(a % 5) as usize];
}

//@ holds
pub fn constants_and_statics_have_their_values(a: u8) {
    let i = a % 4;
    assert!(SQUARES[i as usize] == i * i && ORIGIN.0 == 4 && ORIGIN.1[0] == const { 1 - 2 });
}

//@ fails
pub fn constant_remembers_a_write() {
    let origin = &mut { ORIGIN };
    origin.0 = 0;
    assert!(ORIGIN.0 == 0);
}

//@ holds
pub fn local_types_of_one_name_differ() {
    let first = {
        struct Local;
        impl Code for Local {
            fn code(&self) -> u8 {
                5
            }
        }
        code_of(Local)
    };
    let second = {
        struct Local;
        impl Code for Local {
            fn code(&self) -> u8 {
                6
            }
        }
        code_of(Local)
    };
    assert!(first == 5 && second == 6);
}

mod imitation {
    pub enum Option<T> {
        Some(T),
        None,
    }

    impl<T> Option<T> {
        pub fn is_some(&self) -> bool {
            matches!(self, Option::None)
        }
    }

    pub trait Clone {
        fn clone(&self) -> u8 {
            0
        }
    }

    impl Clone for u8 {}
}

//@ holds
pub fn imitations_of_std_run_their_own_code(a: u8) {
    assert!(!imitation::Option::Some(a).is_some() && Some(a).is_some());
    assert!(imitation::Clone::clone(&a) == 0);
}

//@ fails
pub fn imitation_of_clone_copies(a: u8) {
    assert!(imitation::Clone::clone(&a) == a);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    High = 9,
    #[default]
    Low = 2,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked(Level, u8);

//@ holds
pub fn derived_order_follows_discriminants_then_fields(a: u8, b: u8) {
    assert!(Ranked(Level::Low, a) < Ranked(Level::High, b));
    assert!((Ranked(Level::Low, a) <= Ranked(Level::Low, b)) == (a <= b));
    assert_eq!(Ranked::default().clone(), Ranked(Level::Low, 0));
}

//@ fails
pub fn derived_order_follows_the_declaration() {
    assert!(Level::High < Level::Low);
}

struct Contrary(u8);

impl PartialEq for Contrary {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn ne(&self, _: &Self) -> bool {
        true
    }
}

impl Neg for &Contrary {
    type Output = u8;
    fn neg(self) -> u8 {
        !self.0
    }
}

impl Index<bool> for Contrary {
    type Output = u8;
    fn index(&self, own: bool) -> &u8 {
        if own { &self.0 } else { &0 }
    }
}

//@ holds
pub fn overridden_provided_method_runs_behind_references(a: u8) {
    assert!(Contrary(a) != Contrary(a) && &Contrary(a) != &Contrary(a));
    assert!(-&Contrary(a) == 255 - a && Contrary(a)[true] == a);
}

//@ fails
pub fn inequality_is_always_the_opposite_of_equality(a: u8) {
    assert!(!(&Contrary(a) != &Contrary(a)));
}

struct Narrow(u8);

struct Wide(u16);

impl From<Narrow> for Wide {
    fn from(narrow: Narrow) -> Wide {
        Wide(narrow.0 as u16 + 1)
    }
}

fn widen(input: Result<u8, Narrow>) -> Result<u8, Wide> {
    Ok(input?)
}

//@ holds
pub fn question_mark_and_into_use_from(a: u8) {
    let wide: Wide = Narrow(a).into();
    assert!(matches!(widen(Err(Narrow(a))), Err(Wide(code)) if code == wide.0 && code > 0));
}

//@ fails
pub fn question_mark_keeps_the_error(a: u8) {
    assert!(matches!(widen(Err(Narrow(a))), Err(Wide(code)) if code == a as u16));
}

fn pick<const FIRST: bool, const BIAS: i8>(pair: (i16, i16)) -> i16 {
    (if FIRST { pair.0 } else { pair.1 }) + BIAS as i16
}

//@ holds
pub fn const_arguments_of_every_type(a: i8) {
    assert!(pick::<true, -3>((a as i16, 0)) == a as i16 - 3 && pick::<false, 1>((0, 4)) == 5);
}

//@ fails
pub fn negative_const_argument_is_unsigned() {
    assert!(pick::<true, -3>((0, 0)) > 0);
}

//@ holds
pub fn text_patterns_compare_bytes(a: bool) {
    let word = if a { "né" } else { "no" };
    assert!(matches!(word, "né") == a && matches!(b"ab", [b'a', ..]) && matches!('é', 'a'..));
}

//@ fails
pub fn text_patterns_compare_lengths(a: bool) {
    assert!(matches!(if a { "ab" } else { "no" }, "no"));
}

const fn doubled(n: usize) -> usize {
    let twice = n * 2;
    if twice > 100 { 100 } else { twice }
}

struct Table([u8; doubled(u8::MAX as usize) + size_of::<u16>()]);

//@ holds
pub fn array_length_is_computed_by_a_const_function() {
    assert!(Table([0; 102]).0.len() == 102);
}

//@ fails
pub fn array_length_ignores_a_branch_of_the_const_function(a: u8) {
    let _ = Table([0; 102]).0[a as usize];
}

fn spin() -> ! {
    loop {}
}

//@ holds
pub fn a_call_that_never_returns_need_not_panic() {
    spin()
}

//@ fails
#[rustydl_contracts::spec(panics)]
pub fn a_call_that_never_returns_is_no_panic() {
    spin()
}

//@ fails
#[rustydl_contracts::spec(panics)]
pub fn an_exit_is_no_panic() {
    std::process::exit(1)
}

fn twice(step: impl Fn(u8) -> u8) -> u8 {
    step(step(0))
}

//@ holds
pub fn a_reference_to_a_closure_is_called() {
    let step = |n: u8| n + 1;
    assert!(twice(&step) == 2);
}
