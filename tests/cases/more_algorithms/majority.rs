use rustydl_contracts::*;

// How often `v` occurs among the first `n` elements.
#[logic]
#[variant(n)]
fn count(a: &[u8], v: u8, n: usize) -> Int {
    if n == 0 {
        int(0)
    } else if a[n - 1] == v {
        count(a, v, n - 1) + int(1)
    } else {
        count(a, v, n - 1)
    }
}

// Boyer and Moore's vote: no other value than the result can fill more than half of `a`.
//@ holds
#[ensures(forall(|v: u8| v != result ==> int(2) * count(a, v, a.len()) <= int(a.len())))]
pub fn majority(a: &[u8]) -> u8 {
    let mut leader: u8 = 0;
    let mut lead: usize = 0;
    #[invariant(lead <= i && int(2) * count(a, leader, i) <= int(i) + int(lead))]
    #[invariant(forall(|v: u8| v != leader ==> int(2) * count(a, v, i) <= int(i) - int(lead)))]
    for i in 0..a.len() {
        if lead == 0 {
            leader = a[i];
            lead = 1;
        } else if a[i] == leader {
            lead += 1;
        } else {
            lead -= 1;
        }
    }
    leader
}

// Fails for a = [1, 1, 2]: a new leader starts with no lead.
//@ fails
#[ensures(forall(|v: u8| v != result ==> int(2) * count(a, v, a.len()) <= int(a.len())))]
pub fn majority_wrong(a: &[u8]) -> u8 {
    let mut leader: u8 = 0;
    let mut lead: usize = 0;
    #[invariant(lead <= i && int(2) * count(a, leader, i) <= int(i) + int(lead))]
    #[invariant(forall(|v: u8| v != leader ==> int(2) * count(a, v, i) <= int(i) - int(lead)))]
    for i in 0..a.len() {
        if lead == 0 {
            leader = a[i];
            lead = 0;
        } else if a[i] == leader {
            lead += 1;
        } else {
            lead -= 1;
        }
    }
    leader
}
