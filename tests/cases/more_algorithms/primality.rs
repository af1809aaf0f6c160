use rustydl_contracts::*;

// Trial division by every smaller number.
//@ holds
#[ensures(result == (n >= 2 && forall(|d: u32| 2 <= d && d < n ==> n % d != 0)))]
pub fn is_prime(n: u32) -> bool {
    if n < 2 {
        return false;
    }
    #[invariant(forall(|d: u32| 2 <= d && d < i ==> n % d != 0))]
    for i in 2..n {
        if n % i == 0 {
            return false;
        }
    }
    true
}

// Fails for n = 4: two is never tried.
//@ fails
#[ensures(result == (n >= 2 && forall(|d: u32| 2 <= d && d < n ==> n % d != 0)))]
pub fn is_prime_wrong(n: u32) -> bool {
    if n < 2 {
        return false;
    }
    #[invariant(forall(|d: u32| 2 <= d && d < i ==> n % d != 0))]
    for i in 3..n {
        if n % i == 0 {
            return false;
        }
    }
    true
}
