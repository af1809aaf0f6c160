// A returned `&mut u8` can point into a value of a type parameter.
use rustydl_contracts::*;

pub trait Slot {
    #[pure]
    fn get(&self) -> u8;
    #[ensures(self.get() == old(self.get()))]
    fn get_mut(&mut self) -> &mut u8;
}

impl Slot for u8 {
    fn get(&self) -> u8 {
        *self
    }
    fn get_mut(&mut self) -> &mut u8 {
        self
    }
}

//@ fails
#[requires(slot.get() == 1)]
pub fn clear_and_divide<T: Slot>(slot: &mut T) -> u8 {
    *slot.get_mut() = 0;
    100 / slot.get()
}
// run: clear_and_divide(&mut 1u8)

//@ holds
pub fn another_value_is_not_lent<T: Slot>(slot: &mut T, other: &T) {
    let before = other.get();
    *slot.get_mut() = 0;
    assert!(before == other.get());
}

pub trait View {
    #[ensures(*byte == old(*byte))]
    fn view(byte: &mut u8) -> &mut Self;
}

//@ fails
pub fn a_reference_to_a_parameter_can_point_into_a_number<T: View>(value: T) {
    let mut byte = 1;
    *T::view(&mut byte) = value;
    assert!(byte == 1);
}
