//@ fails
pub fn for_each_runs_skipped() {
    let mut calls = 0u8;
    [1u8, 2].iter().map(|_| calls += 1).skip(2).take(1).for_each(|_| {});
    assert!(calls == 2);
}

//@ holds
pub fn for_each_runs_skipped_before_one() {
    let mut calls = 0u8;
    [1u8, 2].iter().map(|_| calls += 1).skip(1).take(1).for_each(|_| {});
    assert!(calls == 2);
}
