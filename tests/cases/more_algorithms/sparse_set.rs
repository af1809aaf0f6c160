use rustydl_contracts::*;

pub struct Set<const N: usize> {
    dense: [usize; N],
    sparse: [usize; N],
    size: usize,
}

impl<const N: usize> Set<N> {
    #[logic]
    fn is_valid(&self) -> bool {
        formula!(self.size <= N && forall(|k: usize| k < self.size ==>
            self.dense[k] < N && self.sparse[self.dense[k]] == k))
    }

    #[logic]
    fn has(&self, x: usize) -> bool {
        exists(|k: usize| k < self.size && self.dense[k] == x)
    }
}

//@ holds
#[requires(set.is_valid() && x < N)]
#[ensures(result == set.has(x))]
pub fn contains<const N: usize>(set: &Set<N>, x: usize) -> bool {
    set.sparse[x] < set.size && set.dense[set.sparse[x]] == x
}

//@ holds
#[requires(set.is_valid() && set.has(x))]
#[ensures(set.is_valid() && forall(|y: usize| set.has(y) == (y != x && old(set.has(y)))))]
pub fn remove<const N: usize>(set: &mut Set<N>, x: usize) {
    set.size -= 1;
    let (at, last) = (set.sparse[x], set.dense[set.size]);
    set.dense[at] = last;
    set.sparse[last] = at;
}

// It has `set.sparse[x] = at` in place of `set.sparse[last] = at`.
//@ fails
#[requires(set.is_valid() && set.has(x))]
#[ensures(set.is_valid() && forall(|y: usize| set.has(y) == (y != x && old(set.has(y)))))]
pub fn remove_wrong<const N: usize>(set: &mut Set<N>, x: usize) {
    set.size -= 1;
    let (at, last) = (set.sparse[x], set.dense[set.size]);
    set.dense[at] = last;
    set.sparse[x] = at;
}
