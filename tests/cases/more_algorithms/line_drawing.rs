use rustydl_contracts::*;

//@ holds
#[requires(0 < dx && 0 <= dy && dy <= dx && dx <= 100_000 && ys.len() as i64 == dx)]
#[ensures(forall(|k: usize| k < ys.len() ==>
    -dx <= 2 * (ys[k] * dx - k as i64 * dy) && 2 * (ys[k] * dx - k as i64 * dy) <= dx))]
pub fn bresenham(dx: i64, dy: i64, ys: &mut [i64]) {
    let (mut y, mut error) = (0i64, 2 * dy - dx);
    #[invariant(error == 2 * (x as i64 + 1) * dy - (2 * y + 1) * dx && 0 <= y && y <= x as i64)]
    #[invariant(2 * (dy - dx) <= error && error <= 2 * dy)]
    #[invariant(forall(|k: usize| k < x ==>
        -dx <= 2 * (ys[k] * dx - k as i64 * dy) && 2 * (ys[k] * dx - k as i64 * dy) <= dx))]
    for x in 0..ys.len() {
        ys[x] = y;
        if error >= 0 {
            y += 1;
            error -= 2 * dx;
        }
        error += 2 * dy;
    }
}

// It has `error -= dx` in place of `error -= 2 * dx`.
//@ fails
#[requires(0 < dx && 0 <= dy && dy <= dx && dx <= 100_000 && ys.len() as i64 == dx)]
#[ensures(forall(|k: usize| k < ys.len() ==>
    -dx <= 2 * (ys[k] * dx - k as i64 * dy) && 2 * (ys[k] * dx - k as i64 * dy) <= dx))]
pub fn bresenham_wrong(dx: i64, dy: i64, ys: &mut [i64]) {
    let (mut y, mut error) = (0i64, 2 * dy - dx);
    #[invariant(error == 2 * (x as i64 + 1) * dy - (2 * y + 1) * dx && 0 <= y && y <= x as i64)]
    #[invariant(2 * (dy - dx) <= error && error <= 2 * dy)]
    #[invariant(forall(|k: usize| k < x ==>
        -dx <= 2 * (ys[k] * dx - k as i64 * dy) && 2 * (ys[k] * dx - k as i64 * dy) <= dx))]
    for x in 0..ys.len() {
        ys[x] = y;
        if error >= 0 {
            y += 1;
            error -= dx;
        }
        error += 2 * dy;
    }
}
