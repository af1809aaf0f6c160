//! Integer methods, conversions and characters. Model-labelled.

//@ holds
pub fn checked_division_refuses_the_overflow(a: i8, b: i8) {
    assert_eq!(a.checked_div(b).is_none(), b == 0 || (a == i8::MIN && b == -1));
}

//@ fails
pub fn checked_division_refuses_zero_alone(a: i8, b: i8) {
    assert_eq!(a.checked_div(b).is_none(), b == 0);
}

//@ holds
pub fn checked_remainder_refuses_the_overflow() {
    assert_eq!(i8::MIN.checked_rem(-1), None);
}

//@ fails
pub fn checked_remainder_of_the_least_is_zero() {
    assert_eq!(i8::MIN.checked_rem(-1), Some(0));
}

//@ holds
pub fn euclidean_remainder_is_not_negative(a: i8) {
    assert!(a.rem_euclid(5) >= 0 && (a as i16 - a.rem_euclid(5) as i16) % 5 == 0);
}

//@ fails
pub fn euclidean_remainder_is_the_plain_one(a: i8) {
    assert!(a.rem_euclid(5) == a % 5);
}

//@ holds
pub fn wrapping_negation_keeps_the_least(a: i8) {
    if a < 0 && a != i8::MIN {
        assert!(a.wrapping_neg() > 0);
    }
}

//@ fails
pub fn wrapping_negation_changes_the_sign(a: i8) {
    if a < 0 {
        assert!(a.wrapping_neg() > 0);
    }
}

//@ holds
pub fn distance_is_symmetric(a: u8, b: u8) {
    assert_eq!(a.abs_diff(b), b.abs_diff(a));
}

//@ fails
pub fn distance_is_a_difference(a: u8, b: u8) {
    assert_eq!(a.abs_diff(b), a.wrapping_sub(b));
}

//@ holds
pub fn saturating_product_is_capped(a: u8) {
    assert_eq!(a.saturating_mul(3), if a > 85 { 255 } else { a * 3 });
}

//@ fails
pub fn saturating_product_wraps(a: u8) {
    assert_eq!(a.saturating_mul(3), a.wrapping_mul(3));
}

//@ holds
pub fn division_rounds_up(a: u8) {
    assert_eq!(a.div_ceil(4), ((a as u16 + 3) / 4) as u8);
}

//@ fails
pub fn division_always_adds_one(a: u8) {
    assert_eq!(a.div_ceil(4), a / 4 + 1);
}

//@ holds
pub fn leading_zeros_bound_the_value(a: u8) {
    assert!((a.leading_zeros() >= 4) == (a < 16));
}

//@ fails
pub fn leading_zeros_are_below_the_width(a: u8) {
    assert!(a.leading_zeros() < 8);
}

//@ holds
pub fn even_numbers_end_in_a_zero(a: u8) {
    assert_eq!(a % 2 == 0, a.trailing_zeros() >= 1);
}

//@ fails
pub fn even_numbers_end_in_one_zero(a: u8) {
    assert_eq!(a % 2 == 0, a.trailing_zeros() == 1);
}

//@ holds
pub fn ones_and_zeros_fill_the_width(a: u8) {
    assert!(a.count_ones() + a.count_zeros() == 8 && a.count_ones() <= 8);
}

//@ fails
pub fn every_number_has_a_one(a: u8) {
    assert!(a.count_ones() > 0);
}

//@ holds
pub fn rotation_can_be_undone(a: u8) {
    assert_eq!(a.rotate_left(3).rotate_right(3), a);
}

//@ fails
pub fn rotation_is_a_shift(a: u8) {
    assert_eq!(a.rotate_left(3), a << 3);
}

//@ holds
pub fn wrapping_shift_masks_its_amount(a: u8) {
    assert_eq!(a.wrapping_shl(8), a);
}

//@ fails
pub fn wrapping_shift_clears_everything(a: u8) {
    assert_eq!(a.wrapping_shl(8), 0);
}

//@ holds
pub fn next_power_of_two_fits(a: u8) {
    if a <= 128 {
        assert!(a.next_power_of_two() >= a);
    }
}

//@ fails
pub fn next_power_of_two_is_total(a: u8) {
    if a <= 129 {
        assert!(a.next_power_of_two() >= a);
    }
}

//@ holds
pub fn logarithm_of_a_positive_number(a: u8) {
    assert!(a.max(1).ilog2() < 8);
}

//@ fails
pub fn logarithm_of_any_number(a: u8) {
    assert!(a.ilog2() < 8);
}

//@ holds
pub fn square_root_rounds_down(a: u8) {
    let root = a.isqrt();
    assert!(root * root <= a);
}

//@ fails
pub fn square_root_is_exact(a: u8) {
    let root = a.isqrt();
    assert!(root * root == a);
}

//@ holds
pub fn little_end_comes_first(a: u8, b: u8) {
    assert_eq!(u16::from_le_bytes([a, b]), a as u16 + 256 * b as u16);
}

//@ fails
pub fn big_end_comes_first(a: u8, b: u8) {
    assert_eq!(u16::from_le_bytes([a, b]), b as u16 + 256 * a as u16);
}

//@ holds
pub fn narrowing_checks_the_range(a: i8) {
    assert_eq!(u8::try_from(a).ok(), if a < 0 { None } else { Some(a as u8) });
}

//@ fails
pub fn narrowing_wraps(a: i8) {
    assert_eq!(u8::try_from(a).ok(), Some(a as u8));
}

//@ holds
pub fn clamp_with_ordered_bounds(a: u8, b: u8) {
    assert!(a.clamp(10, b.max(10)) >= 10);
}

//@ fails
pub fn clamp_with_any_bounds(a: u8, b: u8) {
    assert!(a.clamp(10, b) >= 10);
}

//@ holds
pub fn sum_of_references_is_checked(a: u8, b: u8) {
    let (a, b) = (a / 2, b / 2);
    assert!(&a + &b >= a);
}

//@ fails
pub fn sum_of_references_wraps(a: u8, b: u8) {
    let (a, b) = (a, b);
    assert!(&a + &b >= a);
}

//@ holds
pub fn tuples_compare_from_the_left(a: u8, b: u8) {
    assert_eq!((a, b) < (5, 5), a < 5 || a == 5 && b < 5);
}

//@ fails
pub fn tuples_compare_from_the_right(a: u8, b: u8) {
    assert_eq!((a, b) < (5, 5), b < 5 || b == 5 && a < 5);
}

//@ holds
pub fn digits_are_ascii(a: u8) {
    assert_eq!((a as char).to_digit(10).is_some(), a.is_ascii_digit());
}

//@ fails
pub fn letters_are_never_digits(a: u8) {
    assert_eq!((a as char).to_digit(11).is_some(), a.is_ascii_digit());
}

//@ holds
pub fn upper_case_keeps_other_bytes(a: u8) {
    if a.is_ascii_lowercase() {
        assert_eq!(a.to_ascii_uppercase(), a - 32);
    }
}

//@ fails
pub fn upper_case_subtracts(a: u8) {
    if a >= b'a' {
        assert_eq!(a.to_ascii_uppercase(), a - 32);
    }
}
