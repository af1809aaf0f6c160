use rustydl_contracts::*;

use crate::stack::Stack;

/// A queue made of two stacks. New items go onto `back`; `front` holds the oldest on top.
#[invariant(self.front.capacity == self.back.capacity)]
#[invariant(self.front.len() + self.back.len() <= self.back.capacity)]
pub struct Queue<T> {
    front: Stack<T>,
    back: Stack<T>,
}

impl<T> Queue<T> {
    #[ensures(result.len() == 0 && result.back.capacity == capacity)]
    pub fn new(capacity: usize) -> Self {
        Queue { front: Stack::new(capacity), back: Stack::new(capacity) }
    }

    #[pure]
    pub fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    /// Hands the item back if the queue is full.
    #[ensures(result.is_ok() == (old(self.len()) < self.back.capacity))]
    #[ensures(result.is_ok() ==> self.len() == old(self.len()) + 1)]
    #[ensures(result.is_err() ==> result === Err(item) && self.len() == old(self.len()))]
    pub fn enqueue(&mut self, item: T) -> Result<(), T> {
        if self.len() == self.back.capacity {
            return Err(item);
        }
        self.back.push(item);
        Ok(())
    }

    #[ensures(result.is_some() == (old(self.len()) > 0))]
    #[ensures(result.is_some() ==> self.len() == old(self.len()) - 1)]
    pub fn dequeue(&mut self) -> Option<T> {
        if self.front.len() == 0 {
            #[invariant(self.front.len() + self.back.len() == old(self.len()))]
            #[invariant(self.front.capacity == old(self.front.capacity))]
            #[invariant(self.back.capacity == old(self.back.capacity))]
            #[variant(self.back.len())]
            while let Some(item) = self.back.pop() {
                self.front.push(item);
            }
        }
        self.front.pop()
    }
}
