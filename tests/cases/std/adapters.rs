//! Iterator adapters and consumers at known lengths. Model-labelled.

//@ holds
pub fn step_starts_at_the_first(a: u8) {
    let items: Vec<u8> = [a, 1, 2, 3, 4].into_iter().step_by(2).collect();
    assert_eq!(items[0], a);
}

//@ fails
pub fn step_starts_after_one_step(a: u8) {
    let items: Vec<u8> = [a, 1, 2, 3, 4].into_iter().step_by(2).collect();
    assert_eq!(items[0], 2);
}

//@ holds
pub fn skip_then_take(a: u8, b: u8) {
    let items = [1, a, b, 4];
    assert_eq!(items.iter().skip(1).take(2).last(), Some(&b));
}

//@ fails
pub fn take_then_skip(a: u8, b: u8) {
    let items = [1, a, b, 4];
    assert_eq!(items.iter().take(2).skip(1).last(), Some(&b));
}

//@ holds
pub fn reversed_enumeration_keeps_indices(a: u8) {
    let items = [1, 2, a];
    assert_eq!(items.iter().enumerate().rev().next(), Some((2, &a)));
}

//@ fails
pub fn enumerated_reversal_keeps_indices(a: u8) {
    let items = [1, 2, a];
    assert_eq!(items.iter().rev().enumerate().next(), Some((2, &a)));
}

//@ holds
pub fn filter_counts_the_matches(a: u8, b: u8) {
    let count = [a, b, 9].iter().filter(|&&x| x > 5).count();
    assert_eq!(count, 1 + (a > 5) as usize + (b > 5) as usize);
}

//@ fails
pub fn filter_counts_everything(a: u8, b: u8) {
    let count = [a, b, 9].iter().filter(|&&x| x > 5).count();
    assert_eq!(count, 3);
}

//@ holds
pub fn fold_goes_from_the_left(a: u8, b: u8) {
    let number = [a, b].iter().fold(0u32, |total, &x| total * 256 + x as u32);
    assert_eq!(number, a as u32 * 256 + b as u32);
}

//@ fails
pub fn fold_goes_from_the_right(a: u8, b: u8) {
    let number = [a, b].iter().fold(0u32, |total, &x| total * 256 + x as u32);
    assert_eq!(number, b as u32 * 256 + a as u32);
}

//@ holds
pub fn unused_map_runs_nothing(a: u8) {
    let items = [a];
    let _ = items.iter().map(|x| x - 1);
}

//@ fails
pub fn counted_map_runs_nothing(a: u8) {
    let items = [a];
    let _ = items.iter().map(|x| x - 1).count();
}

//@ holds
pub fn skipped_items_are_mapped_first(a: u8) {
    for x in [a, 1].iter().skip(1).map(|x| x - 1) {
        assert_eq!(x, 0);
    }
}

//@ fails
pub fn skipped_items_are_never_mapped(a: u8) {
    for x in [a, 1].iter().map(|x| x - 1).skip(1) {
        assert_eq!(x, 0);
    }
}

//@ holds
pub fn closure_keeps_its_state_between_items(a: u8) {
    let mut n = 0;
    let items: Vec<u8> = [a, a]
        .iter()
        .map(move |_| {
            n += 1;
            n
        })
        .collect();
    assert_eq!(items[1], 2);
}

//@ fails
pub fn closure_restarts_at_each_item(a: u8) {
    let mut n = 0;
    let items: Vec<u8> = [a, a]
        .iter()
        .map(move |_| {
            n += 1;
            n
        })
        .collect();
    assert_eq!(items[1], 1);
}

//@ holds
pub fn any_stops_at_the_match(a: u8) {
    let items = [7, a];
    let mut rest = items.iter();
    assert!(rest.any(|&x| x == 7));
    assert_eq!(rest.next(), Some(&a));
}

//@ fails
pub fn any_runs_to_the_end(a: u8) {
    let items = [7, a];
    let mut rest = items.iter();
    assert!(rest.any(|&x| x == 7));
    assert_eq!(rest.next(), None);
}

//@ holds
pub fn greatest_is_the_last_of_equals(a: u8) {
    let best = [(a, 0), (a, 1)].into_iter().max_by_key(|pair| pair.0);
    assert_eq!(best, Some((a, 1)));
}

//@ fails
pub fn greatest_is_the_first_of_equals(a: u8) {
    let best = [(a, 0), (a, 1)].into_iter().max_by_key(|pair| pair.0);
    assert_eq!(best, Some((a, 0)));
}

//@ holds
pub fn chain_continues(a: u8, b: u8) {
    assert_eq!([a, 1].iter().chain(&[b]).nth(2), Some(&b));
}

//@ fails
pub fn chain_interleaves(a: u8, b: u8) {
    assert_eq!([a, 1].iter().chain(&[b]).nth(1), Some(&b));
}

//@ holds
pub fn windows_overlap(a: u8) {
    let items = [1, a, 3];
    assert_eq!(items.windows(2).last().unwrap()[0], a);
}

//@ fails
pub fn chunks_overlap(a: u8) {
    let items = [1, a, 3];
    assert_eq!(items.chunks(2).last().unwrap()[0], a);
}

//@ holds
pub fn product_is_checked_when_wide(a: u8) {
    let _ = [a, 2].iter().map(|&x| x as u16).product::<u16>();
}

//@ fails
pub fn product_is_checked_when_narrow(a: u8) {
    let _ = [a, 2].iter().map(|&x| x as u8).product::<u8>();
}
