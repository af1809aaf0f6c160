use rustydl_contracts::*;

// Multiplication by halving and doubling.
//@ holds
#[ensures(int(result) == int(a) * int(b))]
pub fn multiply(a: u32, b: u32) -> u128 {
    let mut total: u128 = 0;
    let mut doubled = a as u128;
    let mut halved = b as u128;
    #[invariant(int(total) + int(doubled) * int(halved) == int(a) * int(b))]
    #[variant(halved)]
    while halved > 0 {
        if halved % 2 == 1 {
            total += doubled;
        }
        doubled *= 2;
        halved /= 2;
    }
    total
}

// Fails for a = 1, b = 1: it adds on the even steps.
//@ fails
#[ensures(int(result) == int(a) * int(b))]
pub fn multiply_wrong(a: u32, b: u32) -> u128 {
    let mut total: u128 = 0;
    let mut doubled = a as u128;
    let mut halved = b as u128;
    #[invariant(int(total) + int(doubled) * int(halved) == int(a) * int(b))]
    #[variant(halved)]
    while halved > 0 {
        if halved % 2 == 0 {
            total += doubled;
        }
        doubled *= 2;
        halved /= 2;
    }
    total
}
