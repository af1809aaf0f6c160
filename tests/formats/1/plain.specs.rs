#[ensures(forall(|k: usize| k < a.len() ==> a[k] == 0))]
fn clear(a: &mut [u8]);

#[ensures(result > n)]
fn next(n: u8) -> u8;
