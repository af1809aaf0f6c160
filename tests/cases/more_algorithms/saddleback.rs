use rustydl_contracts::*;

//@ holds
#[requires(forall(|r: usize, p: usize, q: usize| r < R && p <= q && q < C ==> m[r][p] <= m[r][q]))]
#[requires(forall(|c: usize, p: usize, q: usize| c < C && p <= q && q < R ==> m[p][c] <= m[q][c]))]
#[ensures(match result {
    Some((r, c)) => r < R && c < C && m[r][c] == x,
    None => forall(|r: usize, c: usize| r < R && c < C ==> m[r][c] != x),
})]
pub fn saddleback<const R: usize, const C: usize>(
    m: &[[i32; C]; R],
    x: i32,
) -> Option<(usize, usize)> {
    let (mut i, mut j) = (0, C);
    #[invariant(i <= R && j <= C)]
    #[invariant(forall(|r: usize, c: usize| r < R && c < C && (r < i || c >= j) ==> m[r][c] != x))]
    #[variant(R - i + j)]
    while i < R && j > 0 {
        if m[i][j - 1] == x {
            return Some((i, j - 1));
        } else if m[i][j - 1] < x {
            i += 1;
        } else {
            j -= 1;
        }
    }
    None
}

// It has `j > 1` in place of `j > 0`.
//@ fails
#[requires(forall(|r: usize, p: usize, q: usize| r < R && p <= q && q < C ==> m[r][p] <= m[r][q]))]
#[requires(forall(|c: usize, p: usize, q: usize| c < C && p <= q && q < R ==> m[p][c] <= m[q][c]))]
#[ensures(match result {
    Some((r, c)) => r < R && c < C && m[r][c] == x,
    None => forall(|r: usize, c: usize| r < R && c < C ==> m[r][c] != x),
})]
pub fn saddleback_wrong<const R: usize, const C: usize>(
    m: &[[i32; C]; R],
    x: i32,
) -> Option<(usize, usize)> {
    let (mut i, mut j) = (0, C);
    #[invariant(i <= R && j <= C)]
    #[invariant(forall(|r: usize, c: usize| r < R && c < C && (r < i || c >= j) ==> m[r][c] != x))]
    #[variant(R - i + j)]
    while i < R && j > 1 {
        if m[i][j - 1] == x {
            return Some((i, j - 1));
        } else if m[i][j - 1] < x {
            i += 1;
        } else {
            j -= 1;
        }
    }
    None
}
