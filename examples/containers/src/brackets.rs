use rustydl_contracts::*;

use crate::stack::Stack;

/// Whether the brackets in `text` match. The proof shows that the stack never overflows.
#[ensures(text.len() == 0 ==> result)]
pub fn balanced(text: &[u8]) -> bool {
    let mut expected = Stack::new(text.len());
    #[invariant(expected.len() <= i && expected.capacity == text.len())]
    for i in 0..text.len() {
        match text[i] {
            b'(' => expected.push(b')'),
            b'[' => expected.push(b']'),
            closer @ (b')' | b']') if expected.pop() != Some(closer) => return false,
            _ => {}
        }
    }
    expected.len() == 0
}
