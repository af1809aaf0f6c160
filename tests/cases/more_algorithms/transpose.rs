use rustydl_contracts::*;

//@ holds
#[requires(rows <= 1000 && columns <= 1000 && a.len() == rows * columns
    && b.len() == rows * columns)]
#[ensures(forall(|r: usize, c: usize| r < rows && c < columns ==>
    b[c * rows + r] == a[r * columns + c]))]
pub fn transpose_flat(a: &[i32], b: &mut [i32], rows: usize, columns: usize) {
    #[invariant(forall(|r: usize, c: usize| r < i && c < columns ==>
        b[c * rows + r] == a[r * columns + c]))]
    for i in 0..rows {
        #[invariant(forall(|r: usize, c: usize| r < i && c < columns || r == i && c < j ==>
            b[c * rows + r] == a[r * columns + c]))]
        for j in 0..columns {
            b[j * rows + i] = a[i * columns + j];
        }
    }
}

//@ holds
#[ensures(forall(|r: usize, c: usize| r < N && c < N ==> m[r][c] == old(m[c][r])))]
pub fn transpose<const N: usize>(m: &mut [[i32; N]; N]) {
    #[invariant(forall(|r: usize, c: usize| r < N && c < N ==>
        m[r][c] == if r < i && c < i { old(m[c][r]) } else { old(m[r][c]) }))]
    for i in 0..N {
        #[invariant(forall(|r: usize, c: usize| r < N && c < N ==> m[r][c] ==
            if r < i && c < i || r == i && c < j || c == i
                && r < j { old(m[c][r]) } else { old(m[r][c]) }))]
        for j in 0..i {
            let t = m[i][j];
            m[i][j] = m[j][i];
            m[j][i] = t;
        }
    }
}

// It has `m[i][j] = t` in place of `m[j][i] = t`.
//@ fails
#[ensures(forall(|r: usize, c: usize| r < N && c < N ==> m[r][c] == old(m[c][r])))]
pub fn transpose_wrong<const N: usize>(m: &mut [[i32; N]; N]) {
    #[invariant(forall(|r: usize, c: usize| r < N && c < N ==>
        m[r][c] == if r < i && c < i { old(m[c][r]) } else { old(m[r][c]) }))]
    for i in 0..N {
        #[invariant(forall(|r: usize, c: usize| r < N && c < N ==> m[r][c] ==
            if r < i && c < i || r == i && c < j || c == i
                && r < j { old(m[c][r]) } else { old(m[r][c]) }))]
        for j in 0..i {
            let t = m[i][j];
            m[i][j] = m[j][i];
            m[i][j] = t;
        }
    }
}
