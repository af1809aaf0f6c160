use rustydl_contracts::*;

// The sum of the numbers up to `n`, against Gauss's formula.
//@ holds
#[ensures(int(result) == int(n) * (int(n) + int(1)) / int(2))]
pub fn triangle(n: u32) -> u64 {
    let mut total: u64 = 0;
    let mut i: u32 = 0;
    #[invariant(i <= n && int(2) * int(total) == int(i) * (int(i) + int(1)))]
    #[variant(n - i)]
    while i < n {
        i += 1;
        total += i as u64;
    }
    total
}

// Fails for n = 1: it adds before it counts.
//@ fails
#[ensures(int(result) == int(n) * (int(n) + int(1)) / int(2))]
pub fn triangle_wrong(n: u32) -> u64 {
    let mut total: u64 = 0;
    let mut i: u32 = 0;
    #[invariant(i <= n && int(2) * int(total) == int(i) * (int(i) + int(1)))]
    #[variant(n - i)]
    while i < n {
        total += i as u64;
        i += 1;
    }
    total
}
