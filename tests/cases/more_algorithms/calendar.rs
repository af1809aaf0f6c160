use rustydl_contracts::*;

//@ holds
#[ensures(result.1 < 60 && result.2 < 60 && result.0 * 3600 + result.1 * 60 + result.2 == seconds)]
pub fn clock(seconds: u32) -> (u32, u32, u32) {
    (seconds / 3600, seconds / 60 % 60, seconds % 60)
}

#[pure]
pub fn is_leap(year: u32) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

#[logic]
fn days_before(year: u32) -> u32 {
    365 * (year - 1) + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400
}

//@ holds
#[ensures(days_before(result) <= day && day < days_before(result + 1))]
pub fn year_of(day: u32) -> u32 {
    let (mut year, mut left) = (1, day);
    #[invariant(year >= 1 && days_before(year) + left == day)]
    #[variant(left)]
    loop {
        let length = if is_leap(year) { 366 } else { 365 };
        if left < length {
            return year;
        }
        left -= length;
        year += 1;
    }
}

// It has `left <= length` in place of `left < length`.
//@ fails
#[ensures(days_before(result) <= day && day < days_before(result + 1))]
pub fn year_of_wrong(day: u32) -> u32 {
    let (mut year, mut left) = (1, day);
    #[invariant(year >= 1 && days_before(year) + left == day)]
    #[variant(left)]
    loop {
        let length = if is_leap(year) { 366 } else { 365 };
        if left <= length {
            return year;
        }
        left -= length;
        year += 1;
    }
}
