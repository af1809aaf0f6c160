use rustydl_contracts::*;

#[extern_spec]
impl<T> Option<T> {
    #[pure]
    #[ensures(result == matches!(self, Some(_)))]
    pub const fn is_some(&self) -> bool;

    #[ensures(result === old(snap(self)))]
    pub fn take(&mut self) -> Option<T>;
}

#[extern_spec(std::mem)]
#[ensures(*a === old(snap(b)) && *b === old(snap(a)))]
fn swap<T>(a: &mut T, b: &mut T);

predicate! {
    fn sorted(a: &[i32]) -> bool {
        forall(|i: usize, j: usize| i < j && j < a.len() ==> a[i] <= a[j], triggers = [(a[i], a[j])])
    }
}

#[requires(sorted(a))]
#[ensures(match result { Some(i) if i > 0 => a[i] == key, Some(0) | None => true, _ => false })]
fn find(a: &[i32], key: i32) -> Option<usize> {
    let mut i = 0;
    while i < a.len() {
        body_invariant!(i < a.len());
        body_variant!(Int::new_usize(a.len() - i));
        if a[i] == key {
            prusti_assert_eq!(a[i], key);
            return Some(i);
        }
        i += 1;
    }
    prusti_assume!(false);
    None
}

#[terminates]
#[requires(!a.is_empty())]
#[after_expiry(a[0] == before_expiry(*result))]
fn first(a: &mut [i32]) -> &mut i32 {
    &mut a[0]
}

#[test]
fn prustis_forms_leave_the_program_alone() {
    let mut a = [1, 5];
    *first(&mut a) = 3;
    assert_eq!((find(&a, 3), find(&a, 4)), (Some(0), None));
}
