//@ fails
pub fn nothing_is_taken() {
    let _ = [0u8].iter().map(|x| 1 / *x).take(0).nth_back(0);
}

//@ holds
pub fn nothing_is_taken_from_the_front() {
    let _ = [0u8].iter().map(|x| 1 / *x).take(0).nth(0);
}
