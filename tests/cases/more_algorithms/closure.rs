use rustydl_contracts::*;

// Warshall's algorithm.
//@ holds
#[ensures(forall(|x: usize, y: usize| x < N && y < N && old(r[x][y]) ==> r[x][y]))]
#[ensures(forall(|x: usize, y: usize, z: usize| x < N && y < N && z < N && r[x][y] && r[y][z] ==>
    r[x][z]))]
pub fn close<const N: usize>(r: &mut [[bool; N]; N]) {
    #[invariant(forall(|x: usize, y: usize| x < N && y < N && old(r[x][y]) ==> r[x][y]))]
    #[invariant(forall(|x: usize, y: usize, z: usize|
        x < N && y < k && z < N && r[x][y] && r[y][z] ==> r[x][z]))]
    for k in 0..N {
        let s = *r;
        #[invariant(forall(|x: usize, y: usize| x < N && y < N ==>
            r[x][y] == (s[x][y] || x < i && s[x][k] && s[k][y])))]
        for i in 0..N {
            #[invariant(forall(|x: usize, y: usize| x < N && y < N ==>
                r[x][y] == (s[x][y] || (x < i || x == i && y < j) && s[x][k] && s[k][y])))]
            for j in 0..N {
                r[i][j] = r[i][j] || r[i][k] && r[k][j];
            }
        }
    }
}

// It has `r[j][k]` in place of `r[k][j]`.
//@ fails
#[ensures(forall(|x: usize, y: usize| x < N && y < N && old(r[x][y]) ==> r[x][y]))]
#[ensures(forall(|x: usize, y: usize, z: usize| x < N && y < N && z < N && r[x][y] && r[y][z] ==>
    r[x][z]))]
pub fn close_wrong<const N: usize>(r: &mut [[bool; N]; N]) {
    #[invariant(forall(|x: usize, y: usize| x < N && y < N && old(r[x][y]) ==> r[x][y]))]
    #[invariant(forall(|x: usize, y: usize, z: usize|
        x < N && y < k && z < N && r[x][y] && r[y][z] ==> r[x][z]))]
    for k in 0..N {
        let s = *r;
        #[invariant(forall(|x: usize, y: usize| x < N && y < N ==>
            r[x][y] == (s[x][y] || x < i && s[x][k] && s[k][y])))]
        for i in 0..N {
            #[invariant(forall(|x: usize, y: usize| x < N && y < N ==>
                r[x][y] == (s[x][y] || (x < i || x == i && y < j) && s[x][k] && s[k][y])))]
            for j in 0..N {
                r[i][j] = r[i][j] || r[i][k] && r[j][k];
            }
        }
    }
}
