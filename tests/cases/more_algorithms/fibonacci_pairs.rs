use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn fib(n: u32) -> Int {
    if n < 2 {
        int(n)
    } else {
        fib(n - 1) + fib(n - 2)
    }
}

//@ holds
#[requires(n + m + 1 <= u32::MAX)]
#[ensures(fib(n + m + 1) == fib(n + 1) * fib(m + 1) + fib(n) * fib(m))]
#[variant(n)]
pub fn lemma_addition(n: u32, m: u32) {
    if n > 0 {
        lemma_addition(n - 1, m + 1);
    }
}

//@ holds
#[requires(n < u32::MAX - 2)]
#[ensures(fib(n + 1) * fib(n + 1) - fib(n) * fib(n + 2) == if n % 2
    == 0 { int(1) } else { int(-1) })]
#[variant(n)]
pub fn lemma_cassini(n: u32) {
    if n > 0 {
        lemma_cassini(n - 1);
    }
}

//@ holds
#[requires(n <= 90)]
#[ensures(int(result) == fib(n))]
pub fn fibonacci(n: u32) -> u64 {
    let (mut a, mut b) = (0u64, 1u64);
    #[invariant(int(a) == fib(i) && int(b) == fib(i + 1))]
    for i in 0..n {
        (a, b) = (b, a + b);
    }
    a
}

// It has `(a + b, b)` in place of `(b, a + b)`.
//@ fails
#[requires(n <= 90)]
#[ensures(int(result) == fib(n))]
pub fn fibonacci_wrong(n: u32) -> u64 {
    let (mut a, mut b) = (0u64, 1u64);
    #[invariant(int(a) == fib(i) && int(b) == fib(i + 1))]
    for i in 0..n {
        (a, b) = (a + b, b);
    }
    a
}
