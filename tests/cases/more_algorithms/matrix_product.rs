use rustydl_contracts::*;

#[logic]
#[variant(k)]
fn dot<const N: usize>(a: &[[u8; N]; N], b: &[[u8; N]; N], r: usize, c: usize, k: usize) -> Int {
    if k == 0 {
        int(0)
    } else {
        dot(a, b, r, c, k - 1) + int(a[r][k - 1]) * int(b[k - 1][c])
    }
}

//@ holds
#[requires(N <= 1000)]
#[ensures(forall(|r: usize, c: usize| r < N && c < N ==> int(result[r][c]) == dot(a, b, r, c, N)))]
pub fn product<const N: usize>(a: &[[u8; N]; N], b: &[[u8; N]; N]) -> [[u32; N]; N] {
    let mut out = [[0u32; N]; N];
    #[invariant(forall(|r: usize, c: usize| r < i && c < N ==>
        int(out[r][c]) == dot(a, b, r, c, N)))]
    for i in 0..N {
        #[invariant(forall(|r: usize, c: usize| r < i && c < N || r == i && c < j ==>
            int(out[r][c]) == dot(a, b, r, c, N)))]
        for j in 0..N {
            let mut sum = 0u32;
            #[invariant(int(sum) == dot(a, b, i, j, k) && int(sum) <= int(k) * int(65025))]
            for k in 0..N {
                sum += a[i][k] as u32 * b[k][j] as u32;
            }
            out[i][j] = sum;
        }
    }
    out
}

// It has `b[j][k]` in place of `b[k][j]`.
//@ fails
#[requires(N <= 1000)]
#[ensures(forall(|r: usize, c: usize| r < N && c < N ==> int(result[r][c]) == dot(a, b, r, c, N)))]
pub fn product_wrong<const N: usize>(a: &[[u8; N]; N], b: &[[u8; N]; N]) -> [[u32; N]; N] {
    let mut out = [[0u32; N]; N];
    #[invariant(forall(|r: usize, c: usize| r < i && c < N ==>
        int(out[r][c]) == dot(a, b, r, c, N)))]
    for i in 0..N {
        #[invariant(forall(|r: usize, c: usize| r < i && c < N || r == i && c < j ==>
            int(out[r][c]) == dot(a, b, r, c, N)))]
        for j in 0..N {
            let mut sum = 0u32;
            #[invariant(int(sum) == dot(a, b, i, j, k) && int(sum) <= int(k) * int(65025))]
            for k in 0..N {
                sum += a[i][k] as u32 * b[j][k] as u32;
            }
            out[i][j] = sum;
        }
    }
    out
}
