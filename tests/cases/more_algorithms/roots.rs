use rustydl_contracts::*;

//@ holds
#[ensures(int(result) * int(result) <= int(n)
    && int(n) < (int(result) + int(1)) * (int(result) + int(1)))]
pub fn root_by_odd_numbers(n: u32) -> u64 {
    let (mut r, mut square) = (0u64, 1u64);
    #[invariant(r * r <= n as u64 && square == (r + 1) * (r + 1))]
    #[variant(n as u64 - r)]
    while square <= n as u64 {
        r += 1;
        square += 2 * r + 1;
    }
    r
}

//@ holds
#[requires(2 <= n && n <= 1 << 62)]
#[ensures(result * result <= n && n < (result + 1) * (result + 1))]
pub fn root_by_newton(n: u64) -> u64 {
    let mut x = n;
    let mut y = (x + 1) / 2;
    #[invariant(0 < x && x <= n && y == (x + n / x) / 2 && 0 < y)]
    #[invariant(n < (x + 1) * (x + 1) && n < (y + 1) * (y + 1))]
    #[variant(x)]
    while y < x {
        x = y;
        y = (x + n / x) / 2;
    }
    x
}

//@ holds
#[ensures(result * result * result <= n as u64
    && (n as u64) < (result + 1) * (result + 1) * (result + 1))]
pub fn cube_root(n: u32) -> u64 {
    let (mut low, mut high) = (0u64, 2048u64);
    #[invariant(low < high && high <= 2048)]
    #[invariant(low * low * low <= n as u64 && (n as u64) < high * high * high)]
    #[variant(high - low)]
    while high - low > 1 {
        let middle = (low + high) / 2;
        if middle * middle * middle <= n as u64 {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}

// It has `middle < n` in place of `middle <= n`.
//@ fails
#[ensures(result * result * result <= n as u64
    && (n as u64) < (result + 1) * (result + 1) * (result + 1))]
pub fn cube_root_wrong(n: u32) -> u64 {
    let (mut low, mut high) = (0u64, 2048u64);
    #[invariant(low < high && high <= 2048)]
    #[invariant(low * low * low <= n as u64 && (n as u64) < high * high * high)]
    #[variant(high - low)]
    while high - low > 1 {
        let middle = (low + high) / 2;
        if middle * middle * middle < n as u64 {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
