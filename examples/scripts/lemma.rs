//! No partial product overflows, because the whole does not. `lemma.script` applies the lemma that
//! says so, which keeps ghost code out of `factorial`.

use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn fact(n: u64) -> Int {
    if n == 0 { int(1) } else { int(n) * fact(n - 1) }
}

#[lemma]
#[requires(m <= n)]
#[ensures(int(1) <= fact(m) && fact(m) <= fact(n))]
#[variant(n)]
fn fact_grows(m: u64, n: u64) {
    if m < n {
        fact_grows(m, n - 1);
    } else if n > 0 {
        fact_grows(m - 1, n - 1);
    }
}

#[requires(fact(n) <= int(u64::MAX))]
#[ensures(int(result) == fact(n))]
pub fn factorial(n: u64) -> u64 {
    let mut product: u64 = 1;
    let mut i: u64 = 0;
    #[invariant(i <= n && int(product) == fact(i))]
    #[variant(n - i)]
    while i < n {
        i += 1;
        product *= i;
    }
    product
}
