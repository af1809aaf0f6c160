use rustydl_contracts::*;

//@ holds
#[requires(n <= 100_000)]
#[ensures(6 * result == n * (n + 1) * (2 * n + 1))]
pub fn sum_of_squares(n: u64) -> u64 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n && 6 * sum == i * (i + 1) * (2 * i + 1))]
    #[variant(n - i)]
    while i < n {
        i += 1;
        sum += i * i;
    }
    sum
}

//@ holds
#[requires(n <= 1_000_000)]
#[ensures(result == n * n * n)]
pub fn cube_by_differences(n: u64) -> u64 {
    let (mut x, mut y, mut z) = (0u64, 1u64, 6u64);
    #[invariant(x == i * i * i && y == 3 * i * i + 3 * i + 1 && z == 6 * i + 6)]
    for i in 0..n {
        x += y;
        y += z;
        z += 6;
    }
    x
}

//@ holds
#[requires(n <= 10_000)]
#[ensures(result == (n * (n + 1) / 2) * (n * (n + 1) / 2))]
pub fn sum_of_cubes(n: u64) -> u64 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n && 4 * sum == i * i * (i + 1) * (i + 1) && i * (i + 1) % 2 == 0)]
    #[variant(n - i)]
    while i < n {
        i += 1;
        sum += i * i * i;
    }
    sum
}

// It has `sum += i * i` in place of `sum += i * i * i`.
//@ fails
#[requires(n <= 10_000)]
#[ensures(result == (n * (n + 1) / 2) * (n * (n + 1) / 2))]
pub fn sum_of_cubes_wrong(n: u64) -> u64 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n && 4 * sum == i * i * (i + 1) * (i + 1) && i * (i + 1) % 2 == 0)]
    #[variant(n - i)]
    while i < n {
        i += 1;
        sum += i * i;
    }
    sum
}
