//@ fails
pub fn key_is_called() {
    [1u8, 2].sort_by_key(|_| -> u8 { panic!() });
}

//@ holds
pub fn key_of_one_is_not_called() {
    [()].sort_by_key(|_| -> u8 { panic!() });
}
