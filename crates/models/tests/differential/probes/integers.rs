// `T` is an integer type; `S` and `U` are the signed and the unsigned type of its width.
probes! {
    constants() = (T::MIN, T::MAX, T::BITS, T::min_value(), T::max_value(), size_of::<T>());
    default() = T::default();
    add(a: T, b: T) = (a.checked_add(b), a.wrapping_add(b), a.overflowing_add(b), a.saturating_add(b));
    sub(a: T, b: T) = (a.checked_sub(b), a.wrapping_sub(b), a.overflowing_sub(b), a.saturating_sub(b));
    mul(a: T, b: T) = (a.checked_mul(b), a.wrapping_mul(b), a.overflowing_mul(b), a.saturating_mul(b));
    neg(a: T) = (a.checked_neg(), a.wrapping_neg(), a.overflowing_neg());
    powers(a: T, n: u8) = {
        let n = n as u32 % 20;
        (a.checked_pow(n), a.wrapping_pow(n), a.overflowing_pow(n), a.saturating_pow(n))
    };
    pow(a: T, n: u8) = a.pow(n as u32 % 20);
    checked_division(a: T, b: T) =
        (a.checked_div(b), a.checked_rem(b), a.checked_div_euclid(b), a.checked_rem_euclid(b));
    wrapping_div(a: T, b: T) = (a.wrapping_div(b), a.wrapping_div_euclid(b));
    wrapping_rem(a: T, b: T) = (a.wrapping_rem(b), a.wrapping_rem_euclid(b));
    overflowing_div(a: T, b: T) = (a.overflowing_div(b), a.overflowing_div_euclid(b));
    overflowing_rem(a: T, b: T) = (a.overflowing_rem(b), a.overflowing_rem_euclid(b));
    saturating_div(a: T, b: T) = a.saturating_div(b);
    div_euclid(a: T, b: T) = a.div_euclid(b);
    rem_euclid(a: T, b: T) = a.rem_euclid(b);
    distances(a: T, b: T) = (a.abs_diff(b), a.midpoint(b));
    isqrt(a: T) = a.isqrt();
    ilog2(a: T) = a.ilog2();
    ilog10(a: T) = a.ilog10();
    checked_logarithms(a: T) = (a.checked_ilog2(), a.checked_ilog10());
    shl(a: T, n: u32) = (a.checked_shl(n), a.wrapping_shl(n), a.overflowing_shl(n));
    shr(a: T, n: u32) = (a.checked_shr(n), a.wrapping_shr(n), a.overflowing_shr(n));
    rotate(a: T, n: u32) = (a.rotate_left(n), a.rotate_right(n));
    counts(a: T) = (a.count_ones(), a.count_zeros());
    runs(a: T) = (a.leading_zeros(), a.leading_ones(), a.trailing_zeros(), a.trailing_ones());
    reorder(a: T) = (a.swap_bytes(), a.reverse_bits());
    order(a: T, b: T) = (a.cmp(&b), a.partial_cmp(&b), a.min(b), a.max(b), cmp::min(a, b), cmp::max(a, b));
    compare(a: T, b: T) = (a.eq(&b), a.ne(&b), a.lt(&b), a.le(&b), a.gt(&b), a.ge(&b));
    clamp(a: T, b: T, c: T) = a.clamp(b, c);
    narrow(a: T) = (u8::try_from(a).ok(), i16::try_from(a).ok(), usize::try_from(a).ok(), i128::try_from(a).ok());
    try_into(a: T) = { let b: Result<u32, _> = a.try_into(); b.ok() };
    from_bool(a: bool) = T::from(a);
    reference_add(a: T, b: T) = &a + b;
    reference_sub(a: T, b: T) = a - &b;
    reference_mul(a: T, b: T) = &a * &b;
    reference_div(a: T, b: T) = &a / b;
    reference_rem(a: T, b: T) = &a % b;
    reference_bits(a: T, b: T) = (&a & b, a | &b, &a ^ &b, !&a);
    reference_shl(a: T, n: u8) = &a << n;
    reference_shr(a: T, n: i8) = a >> &n;
    assign_sum(mut a: T, b: T, c: T) = { a += &b; a -= &c; a };
    assign_product(mut a: T, b: T, c: T) = { a *= &b; a /= &c; a %= &b; a };
    assign_bits(mut a: T, b: T, n: u8) = { a ^= &b; a <<= &n; a |= &b; a >>= &n; a &= &b; a };
    wrapping(a: T, b: T, n: usize) = {
        let (mut a, b) = (Wrapping(a), Wrapping(b));
        a *= a + b - (a ^ b);
        (a.0, (a << n).0, (a >> n).0, (a & b).0, (a | b).0, a < b)
    };
    sum(items: Vec<T>) = items.iter().sum::<T>();
    product(items: Vec<T>) = items.into_iter().product::<T>();
    range(a: T, b: T, n: u8) = {
        let mut range = a..b;
        (range.size_hint(), range.next(), range.nth(n as usize), range.next_back(), range.nth_back(1), range)
    };
    inclusive_range(a: T, b: T, n: u8) = {
        let mut range = a..=b;
        let items = (range.size_hint(), range.next(), range.nth(n as usize), range.next_back());
        (items, range.is_empty(), range.contains(&b))
    };
    range_from(a: T, n: u8) = { let mut range = a..; (range.next(), range.nth(n as usize)) };

    unsigned_mixed(a: U, b: S) =
        (a.checked_add_signed(b), a.wrapping_add_signed(b), a.overflowing_add_signed(b), a.saturating_add_signed(b));
    signed_add(a: S, b: U) =
        (a.checked_add_unsigned(b), a.wrapping_add_unsigned(b), a.overflowing_add_unsigned(b), a.saturating_add_unsigned(b));
    signed_sub(a: S, b: U) =
        (a.checked_sub_unsigned(b), a.wrapping_sub_unsigned(b), a.overflowing_sub_unsigned(b), a.saturating_sub_unsigned(b));
    abs(a: S) = a.abs();
    reference_neg(a: S) = -&a;
    magnitudes(a: S) = (a.checked_abs(), a.wrapping_abs(), a.overflowing_abs(), a.saturating_abs(), a.unsigned_abs());
    signs(a: S) = (a.signum(), a.is_positive(), a.is_negative(), a.saturating_neg());
    signedness(a: S, b: U) = (a.cast_unsigned(), b.cast_signed());
    div_ceil(a: U, b: U) = a.div_ceil(b);
    next_multiple_of(a: U, b: U) = a.next_multiple_of(b);
    multiples(a: U, b: U) = (a.checked_next_multiple_of(b), a.is_multiple_of(b));
    next_power_of_two(a: U) = a.next_power_of_two();
    powers_of_two(a: U) = (a.is_power_of_two(), a.checked_next_power_of_two());
}
