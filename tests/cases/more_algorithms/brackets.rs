use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn depth(s: &[u8], n: usize) -> Int {
    if n == 0 {
        int(0)
    } else {
        match s[n - 1] {
            b'(' => depth(s, n - 1) + int(1),
            b')' => depth(s, n - 1) - int(1),
            _ => depth(s, n - 1),
        }
    }
}

//@ holds
#[ensures(result == (depth(s, s.len()) == int(0) && forall(|k: usize| k <= s.len() ==>
    depth(s, k) >= int(0))))]
pub fn is_balanced(s: &[u8]) -> bool {
    let mut open = 0usize;
    #[invariant(int(open) == depth(s, i) && open <= i && forall(|k: usize| k <= i ==>
        depth(s, k) >= int(0)))]
    for i in 0..s.len() {
        if s[i] == b'(' {
            open += 1;
        } else if s[i] == b')' {
            if open == 0 {
                return false;
            }
            open -= 1;
        }
    }
    open == 0
}

// It has `continue` in place of `return false`.
//@ fails
#[ensures(result == (depth(s, s.len()) == int(0) && forall(|k: usize| k <= s.len() ==>
    depth(s, k) >= int(0))))]
pub fn is_balanced_wrong(s: &[u8]) -> bool {
    let mut open = 0usize;
    #[invariant(int(open) == depth(s, i) && open <= i && forall(|k: usize| k <= i ==>
        depth(s, k) >= int(0)))]
    for i in 0..s.len() {
        if s[i] == b'(' {
            open += 1;
        } else if s[i] == b')' {
            if open == 0 {
                continue;
            }
            open -= 1;
        }
    }
    open == 0
}
