// Contracts as Prusti's users write them.
extern crate prusti_contracts;
use prusti_contracts::*;

//@ holds
#[requires(n >= 0)]
#[ensures(result == n)]
pub fn count_up(n: i32) -> i32 {
    let mut i = 0;
    while i < n {
        body_invariant!(0 <= i && i < n);
        i += 1;
    }
    i
}

//@ fails
#[requires(n >= 0)]
pub fn a_body_invariant_is_false_in_the_last_round(n: i32) {
    let mut i = 0;
    while i < n {
        body_invariant!(0 <= i && i + 1 < n || i == 0);
        i += 1;
    }
}

//@ fails
pub fn a_body_invariant_is_false_in_the_first_round(n: i32) {
    let mut i = 0;
    while i < n {
        body_invariant!(i > 0);
        i += 1;
    }
}

//@ holds
pub fn a_body_invariant_is_never_reached() {
    let mut i = 0;
    while i < 0 {
        body_invariant!(false);
        i += 1;
    }
}

//@ fails
#[ensures(n > 0)]
pub fn a_body_invariant_holds_after_no_rounds(n: i32) {
    let mut i = 0;
    while i < n {
        body_invariant!(n > 0);
        i += 1;
    }
}

//@ holds
#[requires(n <= 1000)]
#[ensures(result == 2 * n)]
pub fn the_guard_is_known_in_the_body(n: u32) -> u32 {
    let (mut i, mut twice) = (0, 0);
    while i < n {
        body_invariant!(twice == 2 * i);
        i += 1;
        twice += 2;
    }
    twice
}

//@ holds
#[ensures(result == n)]
pub fn code_comes_before_the_invariant(n: u32) -> u32 {
    let mut i = 0;
    loop {
        let left = n - i;
        if left == 0 {
            break i;
        }
        body_invariant!(left > 0);
        body_invariant!(i + left == n);
        i = n - left + 1;
    }
}

//@ fails
#[ensures(result == 0)]
pub fn a_variable_from_before_the_invariant_keeps_its_first_value(n: u32) -> u32 {
    let mut i = 0;
    let mut last = 0;
    while i < n {
        let seen = i;
        body_invariant!(i < n);
        last = seen;
        i += 1;
    }
    last
}

//@ holds
#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
pub fn a_for_loop_takes_a_body_invariant(a: &mut [i32]) {
    for i in 0..a.len() {
        body_invariant!(forall(|k: usize| k < i ==> a[k] == 0, triggers = [(a[k],)]));
        a[i] = 0;
    }
}

//@ holds
#[ensures(v.len() == 0)]
pub fn while_let_takes_a_body_invariant(v: &mut Vec<u8>) {
    while let Some(last) = v.pop() {
        body_invariant!(v.len() < old(v.len()));
        if last == 0 {
            continue;
        }
    }
}

predicate! {
    fn sorted(a: &[i32]) -> bool {
        forall(|i: usize, j: usize| (0 <= i && i < j && j < a.len()) ==> a[i] <= a[j])
    }
}

//@ holds
#[requires(sorted(a))]
#[ensures(match result {
    Some(i) => i < a.len() && a[i] == key,
    None => forall(|k: usize| k < a.len() ==> a[k] != key),
})]
pub fn search(a: &[i32], key: i32) -> Option<usize> {
    let (mut low, mut high) = (0, a.len());
    while low < high {
        body_invariant!(high <= a.len());
        body_invariant!(forall(|k: usize| k < low || high <= k && k < a.len() ==> a[k] != key));
        let middle = low + (high - low) / 2;
        if a[middle] == key {
            return Some(middle);
        } else if a[middle] < key {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    None
}

//@ holds
#[pure]
#[ensures(result >= a && result >= b)]
pub fn greater(a: i32, b: i32) -> i32 {
    if a > b { a } else { b }
}

//@ holds
#[ensures(result == greater(a, greater(b, c)))]
pub fn greatest(a: i32, b: i32, c: i32) -> i32 {
    let first = greater(a, b);
    prusti_assert!(first == a || first == b);
    greater(first, c)
}

//@ holds
#[pure]
pub fn is_even(n: u32) -> bool {
    match n {
        0 => true,
        1 => false,
        _ => is_even(n - 2),
    }
}

//@ holds
pub fn a_recursive_pure_function_needs_no_variant() {
    prusti_assert!(is_even(4));
    assert!(!is_even(3));
}

//@ holds
#[pure]
#[requires(to <= a.len())]
pub fn all_zero(a: &[u8], from: usize, to: usize) -> bool {
    from >= to || a[from] == 0 && all_zero(a, from + 1, to)
}

pub enum List {
    Nil,
    Cons(i32, Box<List>),
}

impl List {
    //@ holds
    #[pure]
    pub fn contains(&self, key: i32) -> bool {
        match self {
            List::Nil => false,
            List::Cons(head, tail) => *head == key || tail.contains(key),
        }
    }

    //@ holds
    #[pure]
    pub fn is_nil(&self) -> bool {
        matches!(self, List::Nil)
    }

    //@ holds
    #[pure]
    #[requires(!self.is_nil())]
    pub fn head(&self) -> i32 {
        match self {
            List::Cons(head, _) => *head,
            List::Nil => unreachable!(),
        }
    }

    //@ holds
    #[ensures(self.contains(value) && self.head() == value)]
    #[ensures(forall(|key: i32| old(self.contains(key)) ==> self.contains(key)))]
    pub fn prepend(&mut self, value: i32) {
        let rest = std::mem::replace(self, List::Nil);
        *self = List::Cons(value, Box::new(rest));
    }

    //@ fails
    #[ensures(forall(|key: i32| old(self.contains(key)) ==> self.contains(key)))]
    pub fn prepend_and_forget(&mut self, value: i32) {
        *self = List::Cons(value, Box::new(List::Nil));
    }
}

// The usual wrapper, whose methods are known by their contracts alone.
pub struct Numbers {
    inner: Vec<i32>,
}

impl Numbers {
    #[trusted]
    #[pure]
    pub fn len(&self) -> usize {
        self.inner.len()
    }

    #[trusted]
    #[pure]
    #[requires(index < self.len())]
    pub fn lookup(&self, index: usize) -> i32 {
        self.inner[index]
    }

    #[trusted]
    #[requires(index < self.len())]
    #[ensures(self.len() == old(self.len()) && self.lookup(index) == value)]
    #[ensures(forall(|i: usize| i < self.len() && i != index ==> self.lookup(i) == old(self.lookup(i))))]
    pub fn store(&mut self, index: usize, value: i32) {
        self.inner[index] = value;
    }
}

//@ holds
#[ensures(numbers.len() == old(numbers.len()))]
#[ensures(forall(|k: usize| k < numbers.len() ==> numbers.lookup(k) >= 0))]
pub fn clear_negatives(numbers: &mut Numbers) {
    let mut i = 0;
    while i < numbers.len() {
        body_invariant!(numbers.len() == old(numbers.len()));
        body_invariant!(forall(|k: usize| k < i ==> numbers.lookup(k) >= 0));
        if numbers.lookup(i) < 0 {
            numbers.store(i, 0);
        }
        i += 1;
    }
}

//@ fails
pub fn a_lookup_is_out_of_range(numbers: &Numbers) -> i32 {
    numbers.lookup(numbers.len())
}

#[extern_spec]
impl<T> Option<T> {
    #[pure]
    #[ensures(result == matches!(self, None))]
    pub fn is_none(&self) -> bool;

    #[ensures(result === old(snap(self)))]
    #[ensures(self.is_none())]
    pub fn take(&mut self) -> Option<T>;
}

//@ holds
#[ensures(result === old(snap(slot)) && slot.is_none())]
pub fn empty<T>(slot: &mut Option<T>) -> Option<T> {
    slot.take()
}

//@ holds
pub fn an_assumption_is_known(n: u8) -> u8 {
    prusti_assume!(n > 0);
    prusti_assert_ne!(n, 0);
    n - 1
}

//@ fails
pub fn an_assumption_is_known_too_early(n: u8) -> u8 {
    let less = n - 1;
    prusti_assume!(n > 0);
    less
}

pub struct Pair {
    pub left: u8,
    pub right: u8,
}

//@ holds
#[ensures(*result == old(pair.left))]
#[after_expiry(pair.left == before_expiry(*result) && pair.right == old(pair.right))]
pub fn left(pair: &mut Pair) -> &mut u8 {
    &mut pair.left
}

//@ fails
#[after_expiry(pair.left == before_expiry(*result))]
pub fn a_pledge_names_the_wrong_field(pair: &mut Pair) -> &mut u8 {
    &mut pair.right
}

//@ holds
#[ensures(pair.left == 7 && pair.right == old(pair.right))]
pub fn a_pledge_is_used(pair: &mut Pair) {
    *left(pair) = 7;
}

#[trusted]
#[ensures(*result == old(pair.left))]
#[after_expiry(pair.left == before_expiry(*result))]
pub fn trusted_left(pair: &mut Pair) -> &mut u8 {
    &mut pair.left
}

//@ holds
#[ensures(result == old(pair.left))]
pub fn the_rest_of_a_trusted_contract_is_used(pair: &mut Pair) -> u8 {
    *trusted_left(pair)
}

//@ fails
#[ensures(pair.left == 8)]
pub fn a_trusted_pledge_proves_anything(pair: &mut Pair) {
    *trusted_left(pair) = 7;
}

pub trait Lends {
    #[pure]
    fn value(&self) -> u8;

    #[after_expiry(self.value() == before_expiry(*result))]
    fn lend(&mut self) -> &mut u8;
}

impl Lends for Pair {
    fn value(&self) -> u8 {
        self.left
    }

    //@ holds
    fn lend(&mut self) -> &mut u8 {
        &mut self.left
    }
}

//@ fails
#[ensures(pair.left == 8)]
pub fn the_pledge_of_a_trait_proves_anything(pair: &mut Pair) {
    *pair.lend() = 7;
}
