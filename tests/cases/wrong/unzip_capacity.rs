// `unzip` makes room for as many items as the iterator promises.
//@ fails
pub fn pairs(n: u64) -> (Vec<u64>, Vec<u64>) {
    (0..n).zip(0..n).unzip()
}
// run: pairs(u64::MAX)

//@ holds
pub fn a_few_pairs() -> (Vec<u64>, Vec<u64>) {
    (0..3).zip(0..3).unzip()
}
