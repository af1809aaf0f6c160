//@ fails
pub fn any_spends_one() {
    let mut k = 0u8;
    let gappy = std::iter::from_fn(|| { k += 1; if k == 1 { None } else { Some(k) } });
    let mut one = gappy.take(1);
    let _ = one.any(|_| true);
    assert!(one.next().is_none());
}

//@ holds
pub fn any_stops_at_none() {
    let mut k = 0u8;
    let gappy = std::iter::from_fn(|| {
        k += 1;
        if k == 1 { None } else { Some(k) }
    });
    assert!(!gappy.take(1).any(|_| true));
}
