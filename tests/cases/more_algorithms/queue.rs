use rustydl_contracts::*;

pub struct Queue {
    items: Vec<i32>,
    head: usize,
    length: usize,
}

impl Queue {
    #[logic]
    fn is_valid(&self) -> bool {
        self.head < self.items.len()
            && self.length <= self.items.len()
            && self.items.len() <= 1 << 40
    }

    #[logic]
    fn at(&self, k: usize) -> i32 {
        self.items[(self.head + k) % self.items.len()]
    }
}

//@ holds
#[requires(q.is_valid() && q.length > 0)]
#[ensures(q.is_valid() && q.length == old(q.length) - 1 && result == old(q.at(0)))]
#[ensures(forall(|k: usize| k < q.length ==> q.at(k) == old(q.at(k + 1))))]
pub fn pop(q: &mut Queue) -> i32 {
    let item = q.items[q.head];
    q.head = (q.head + 1) % q.items.len();
    q.length -= 1;
    item
}

//@ holds
#[requires(q.is_valid() && q.length < q.items.len())]
#[ensures(q.is_valid() && q.length == old(q.length) + 1 && q.at(0) == item)]
#[ensures(forall(|k: usize| k < old(q.length) ==> q.at(k + 1) == old(q.at(k))))]
pub fn push_front(q: &mut Queue, item: i32) {
    q.head = (q.head + q.items.len() - 1) % q.items.len();
    q.items[q.head] = item;
    q.length += 1;
}

//@ holds
#[requires(q.is_valid() && q.length < q.items.len())]
#[ensures(q.is_valid() && q.length == old(q.length) + 1 && q.at(old(q.length)) == item)]
#[ensures(forall(|k: usize| k < old(q.length) ==> q.at(k) == old(q.at(k))))]
pub fn push(q: &mut Queue, item: i32) {
    let tail = (q.head + q.length) % q.items.len();
    q.items[tail] = item;
    q.length += 1;
}

// It has `q.length` in place of `(q.head + q.length)`.
//@ fails
#[requires(q.is_valid() && q.length < q.items.len())]
#[ensures(q.is_valid() && q.length == old(q.length) + 1 && q.at(old(q.length)) == item)]
#[ensures(forall(|k: usize| k < old(q.length) ==> q.at(k) == old(q.at(k))))]
pub fn push_wrong(q: &mut Queue, item: i32) {
    let tail = q.length % q.items.len();
    q.items[tail] = item;
    q.length += 1;
}
