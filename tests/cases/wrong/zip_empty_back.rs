//@ fails
pub fn surplus_runs() {
    let (mut calls, none) = (0u8, [0u8; 0]);
    let _ = none.iter().zip([1u8, 2].iter().map(|_| calls += 1)).next_back();
    assert!(calls == 2);
}

//@ holds
pub fn surplus_runs_before_a_pair() {
    let (mut calls, one) = (0u8, [0u8; 1]);
    let _ = one.iter().zip([1u8, 2].iter().map(|_| calls += 1)).next_back();
    assert!(calls == 2);
}
