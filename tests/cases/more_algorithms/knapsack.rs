use rustydl_contracts::*;

#[logic]
#[variant(n)]
fn best(weights: &[usize], values: &[u32], n: usize, room: usize) -> Int {
    if n == 0 {
        int(0)
    } else if weights[n - 1] <= room
        && best(weights, values, n - 1, room - weights[n - 1]) + int(values[n - 1])
            > best(weights, values, n - 1, room)
    {
        best(weights, values, n - 1, room - weights[n - 1]) + int(values[n - 1])
    } else {
        best(weights, values, n - 1, room)
    }
}

//@ holds
#[requires(weights.len() == values.len() && values.len() <= 1000 && room <= 100_000)]
#[ensures(int(result) == best(weights, values, values.len(), room))]
pub fn knapsack(weights: &[usize], values: &[u32], room: usize) -> u64 {
    let mut table = vec![0u64; room + 1];
    #[invariant(table.len() == room + 1)]
    #[invariant(forall(|r: usize| r <= room ==>
        int(table[r]) == best(weights, values, i, r) && table[r] <= i as u64 * 0xffff_ffff))]
    for i in 0..values.len() {
        let mut w = room + 1;
        #[invariant(table.len() == room + 1 && w <= room + 1)]
        #[invariant(forall(|r: usize| r < w ==>
            int(table[r]) == best(weights, values, i, r) && table[r] <= i as u64 * 0xffff_ffff))]
        #[invariant(forall(|r: usize| w <= r && r <= room ==> int(table[r])
            == best(weights, values, i + 1, r) && table[r] <= (i as u64 + 1) * 0xffff_ffff))]
        #[variant(w)]
        while w > weights[i] {
            w -= 1;
            table[w] = table[w].max(table[w - weights[i]] + values[i] as u64);
        }
    }
    table[room]
}

// It has `table[w].min(` in place of `table[w].max(`.
//@ fails
#[requires(weights.len() == values.len() && values.len() <= 1000 && room <= 100_000)]
#[ensures(int(result) == best(weights, values, values.len(), room))]
pub fn knapsack_wrong(weights: &[usize], values: &[u32], room: usize) -> u64 {
    let mut table = vec![0u64; room + 1];
    #[invariant(table.len() == room + 1)]
    #[invariant(forall(|r: usize| r <= room ==>
        int(table[r]) == best(weights, values, i, r) && table[r] <= i as u64 * 0xffff_ffff))]
    for i in 0..values.len() {
        let mut w = room + 1;
        #[invariant(table.len() == room + 1 && w <= room + 1)]
        #[invariant(forall(|r: usize| r < w ==>
            int(table[r]) == best(weights, values, i, r) && table[r] <= i as u64 * 0xffff_ffff))]
        #[invariant(forall(|r: usize| w <= r && r <= room ==> int(table[r])
            == best(weights, values, i + 1, r) && table[r] <= (i as u64 + 1) * 0xffff_ffff))]
        #[variant(w)]
        while w > weights[i] {
            w -= 1;
            table[w] = table[w].min(table[w - weights[i]] + values[i] as u64);
        }
    }
    table[room]
}
