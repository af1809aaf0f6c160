//@ fails
pub fn nth_stops_at_none() {
    let mut k = 0u8;
    let gappy = std::iter::from_fn(|| { k += 1; if k == 1 { None } else { Some(k) } });
    assert!(gappy.step_by(1).nth(1).is_none());
}

//@ holds
pub fn next_stops_at_none() {
    let mut k = 0u8;
    let gappy = std::iter::from_fn(|| {
        k += 1;
        if k == 1 { None } else { Some(k) }
    });
    assert!(gappy.step_by(1).next().is_none());
}
