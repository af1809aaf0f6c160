use rustydl_contracts::*;

/// A stack that holds at most `capacity` items.
#[invariant(self.items.len() <= self.capacity)]
pub struct Stack<T> {
    pub(crate) items: Vec<T>,
    pub(crate) capacity: usize,
}

impl<T> Stack<T> {
    #[ensures(result.len() == 0 && result.capacity == capacity)]
    pub fn new(capacity: usize) -> Self {
        Stack { items: Vec::new(), capacity }
    }

    #[pure]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    #[pure]
    pub fn is_full(&self) -> bool {
        self.len() == self.capacity
    }

    #[requires(!self.is_full())]
    #[ensures(self.len() == old(self.len()) + 1 && self.capacity == old(self.capacity))]
    #[ensures(self.items[old(self.len())] === item)]
    #[ensures(forall(|i: usize| i < old(self.len()) ==> self.items[i] === old(self.items[i])))]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[ensures(self.capacity == old(self.capacity))]
    #[ensures(old(self.len()) == 0 ==> result.is_none() && self.len() == 0)]
    #[ensures(old(self.len()) > 0 ==> self.len() == old(self.len()) - 1)]
    #[ensures(old(self.len()) > 0 ==> result === Some(old(self.items[self.len() - 1])))]
    #[ensures(forall(|i: usize| i < self.len() ==> self.items[i] === old(self.items[i])))]
    pub fn pop(&mut self) -> Option<T> {
        self.items.pop()
    }
}
