//! Definitions that would justify themselves. Each `fails` function would follow from `x = x + 1`.

use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn through_a_plain_function(n: u8) -> bool {
    !plain(n)
}
#[logic]
fn plain(n: u8) -> bool {
    through_a_plain_function(n)
}
//@ fails
#[ensures(plain(0) != through_a_plain_function(0))]
pub fn by_a_helper_without_a_variant() {}

#[logic]
#[variant(n)]
fn under_a_quantifier(n: u8) -> bool {
    formula!(forall(|k: u8| k == n ==> !under_a_quantifier(k)))
}
//@ fails
#[ensures(under_a_quantifier(1) && !under_a_quantifier(1))]
pub fn by_a_quantifier() {}

#[logic]
#[variant(n)]
fn in_a_closure(n: u8) -> bool {
    Some(n).map(|k| !in_a_closure(k)).unwrap_or(true)
}
//@ fails
#[ensures(in_a_closure(1) && !in_a_closure(1))]
pub fn by_a_closure() {}

#[logic]
#[variant(n)]
fn as_a_value(n: u8) -> bool {
    !Some(n).map(as_a_value).unwrap_or(true)
}
//@ fails
#[ensures(as_a_value(1) && !as_a_value(1))]
pub fn by_a_function_value() {}

#[logic]
#[variant(if in_its_variant(n) { 1 } else { 0 })]
fn in_its_variant(n: u8) -> bool {
    !in_its_variant(n)
}
//@ fails
#[ensures(in_its_variant(1) && !in_its_variant(1))]
pub fn by_a_variant() {}

#[logic]
#[ensures(false)]
#[variant(n)]
fn own_postcondition(n: u8) -> bool {
    !own_postcondition(n)
}
//@ fails
#[ensures(own_postcondition(1) && !own_postcondition(1))]
pub fn by_its_own_postcondition() {}

//@ fails
#[logic]
#[ensures(result && !result && mentions_itself(n))]
#[variant(n)]
pub fn mentions_itself(n: u8) -> bool {
    true
}

//@ fails
#[logic]
#[ensures(promises_for_the_other(n) && false)]
pub fn promises_for_the_one(n: u8) -> bool {
    true
}
#[logic]
#[ensures(promises_for_the_one(n) && false)]
pub fn promises_for_the_other(n: u8) -> bool {
    true
}

#[logic]
#[variant(n)]
fn below_zero(n: Int) -> Int {
    below_zero(n - 1) + 1
}
//@ fails
#[ensures(below_zero(int(1)) == below_zero(int(0)) + 1)]
pub fn by_a_variant_without_a_floor() {}

#[logic]
#[variant(n)]
fn wraps_around(n: u8) -> Int {
    wraps_around(n.wrapping_sub(1)) + 1
}
//@ fails
#[ensures(wraps_around(1) == wraps_around(0) + 1)]
pub fn by_wrapping() {}

#[logic]
#[variant(s)]
fn tail_of_nothing(s: Seq<u8>) -> Int {
    tail_of_nothing(s.tail()) + 1
}
//@ fails
#[ensures(tail_of_nothing(seq(a)) == tail_of_nothing(seq(a).tail()) + 1)]
pub fn by_the_tail_of_an_empty_sequence(a: &[u8]) {}

pub struct Tree {
    children: Vec<Tree>,
}
#[logic]
#[variant(tree)]
fn missing_child(tree: &Tree) -> Int {
    missing_child(&tree.children[0]) + 1
}
//@ fails
#[ensures(missing_child(tree) > missing_child(&tree.children[0]))]
pub fn by_a_part_that_is_not_there(tree: &Tree) {}

#[logic]
#[variant(tree)]
fn depth(tree: &Tree) -> Int {
    if tree.children.len() == 0 { int(0) } else { depth(&tree.children[0]) + 1 }
}
//@ holds
#[requires(tree.children.len() > 0)]
#[ensures(depth(tree) > depth(&tree.children[0]))]
pub fn by_a_part_that_is_there(tree: &Tree) {}

#[logic]
#[variant((a, b))]
fn seesaw(a: u8, b: u8) -> bool {
    a == 0 || !sawsee(a, b)
}
#[logic]
#[variant((int(a) - 1, b))]
fn sawsee(a: u8, b: u8) -> bool {
    seesaw(a, b)
}
//@ fails
#[ensures(seesaw(1, 1) && !seesaw(1, 1))]
pub fn by_one_descending_edge() {}

pub trait Truth {
    #[logic]
    fn holds(&self) -> bool;
}
#[logic]
fn denies<T: Truth>(claim: &T) -> bool {
    !claim.holds()
}
pub struct Paradox;
impl Truth for Paradox {
    #[logic]
    fn holds(&self) -> bool {
        denies(self)
    }
}
//@ fails
#[ensures(Paradox.holds() && !Paradox.holds())]
pub fn by_a_trait() {}

#[lemma]
#[ensures(denies(claim) != claim.holds())]
fn denial<T: Truth>(claim: &T) {}
//@ fails
#[ensures(Paradox.holds() != denies(&Paradox))]
pub fn by_a_generic_lemma() {
    ghost!(denial(&Paradox));
}

pub struct Unequal;
impl PartialEq for Unequal {
    fn eq(&self, other: &Unequal) -> bool {
        self != other
    }
}
//@ fails
#[ensures((Unequal == Unequal) && !(Unequal == Unequal))]
pub fn by_a_default_method_of_std() {}

#[pure]
#[variant(n)]
fn runs_and_denies(n: u8) -> bool {
    !passes_on(n)
}
fn passes_on(n: u8) -> bool {
    runs_and_denies(n)
}
//@ fails
#[ensures(runs_and_denies(1) && !runs_and_denies(1))]
pub fn by_an_inlined_function() {}

#[pure]
#[ensures(false)]
fn spins(n: u8) -> bool {
    #[invariant(true)]
    loop {}
}
//@ fails
#[ensures(spins(1) && !spins(1))]
pub fn by_a_pure_loop() {}
