//! Slices, arrays, `Vec` and strings at known lengths. Model-labelled.

//@ holds
pub fn insertion_shifts_the_rest(a: u8, b: u8) {
    let mut v = vec![a, b];
    v.insert(1, 7);
    assert_eq!(v, [a, 7, b]);
}

//@ fails
pub fn insertion_overwrites(a: u8, b: u8) {
    let mut v = vec![a, b];
    v.insert(1, 7);
    assert_eq!(v, [a, 7]);
}

//@ holds
pub fn insertion_at_the_end(a: u8) {
    let mut v = vec![a];
    v.insert(1, a);
}

//@ fails
pub fn insertion_past_the_end(a: u8) {
    let mut v = vec![a];
    v.insert(2, a);
}

//@ holds
pub fn removal_keeps_the_order(a: u8, b: u8) {
    let mut v = vec![1, a, b];
    assert_eq!(v.remove(0), 1);
    assert_eq!(v, [a, b]);
}

//@ fails
pub fn swap_removal_keeps_the_order(a: u8, b: u8) {
    let mut v = vec![1, a, b];
    assert_eq!(v.swap_remove(0), 1);
    assert_eq!(v, [a, b]);
}

//@ holds
pub fn truncation_never_grows(n: u8) {
    let mut v = vec![0u8; 3];
    v.truncate(n as usize);
    assert_eq!(v.len(), (n as usize).min(3));
}

//@ fails
pub fn truncation_sets_the_length(n: u8) {
    let mut v = vec![0u8; 3];
    v.truncate(n as usize);
    assert_eq!(v.len(), n as usize);
}

//@ holds
pub fn resizing_fills_the_new_part(a: u8) {
    let mut v = vec![a];
    v.resize(3, 9);
    assert_eq!(v[2], 9);
}

//@ fails
pub fn resizing_fills_everything(a: u8) {
    let mut v = vec![a];
    v.resize(3, 9);
    assert_eq!(v[0], 9);
}

//@ holds
pub fn extension_appends(a: u8, b: u8) {
    let mut v = vec![a];
    v.extend_from_slice(&[b]);
    v.extend(0..2);
    assert_eq!(v, [a, b, 0, 1]);
}

//@ fails
pub fn extension_prepends(a: u8, b: u8) {
    let mut v = vec![a];
    v.extend_from_slice(&[b]);
    v.extend(0..2);
    assert_eq!(v, [0, 1, b, a]);
}

//@ holds
pub fn retain_keeps_the_matches(a: u8) {
    let mut v = vec![a, 2, 3];
    v.retain(|x| x % 2 == 0);
    assert_eq!(v.last(), Some(&2));
}

//@ fails
pub fn retain_drops_the_matches(a: u8) {
    let mut v = vec![a, 2, 3];
    v.retain(|x| x % 2 == 0);
    assert_eq!(v.last(), Some(&3));
}

//@ holds
pub fn reversal_moves_the_ends(a: u8, b: u8) {
    let mut items = [a, b, 3];
    items.reverse();
    assert_eq!(items, [3, b, a]);
}

//@ fails
pub fn reversal_moves_the_middle(a: u8, b: u8) {
    let mut items = [a, b, 3];
    items.reverse();
    assert_eq!(items, [3, a, b]);
}

//@ holds
pub fn rotation_goes_left(a: u8, b: u8) {
    let mut items = [a, b, 3];
    items.rotate_left(1);
    assert_eq!(items, [b, 3, a]);
}

//@ fails
pub fn rotation_goes_right(a: u8, b: u8) {
    let mut items = [a, b, 3];
    items.rotate_left(1);
    assert_eq!(items, [3, a, b]);
}

//@ holds
pub fn copy_needs_equal_lengths(a: u8) {
    let mut items = [0; 4];
    items[1..3].copy_from_slice(&[a, a]);
    assert_eq!(items, [0, a, a, 0]);
}

//@ fails
pub fn copy_takes_a_shorter_source(a: u8) {
    let mut items = [0; 4];
    items[1..4].copy_from_slice(&[a, a]);
    assert_eq!(items, [0, a, a, 0]);
}

//@ holds
pub fn fill_stays_in_its_part(a: u8) {
    let mut items = [1; 3];
    items[..2].fill(a);
    assert_eq!(items[2], 1);
}

//@ fails
pub fn fill_covers_the_whole(a: u8) {
    let mut items = [1; 3];
    items[..2].fill(a);
    assert_eq!(items[2], a);
}

//@ holds
pub fn sorting_puts_the_least_first(a: u8, b: u8) {
    let mut items = [a, b, 100];
    items.sort();
    assert_eq!(items[0], a.min(b).min(100));
}

//@ fails
pub fn sorting_puts_the_greatest_first(a: u8, b: u8) {
    let mut items = [a, b, 100];
    items.sort();
    assert_eq!(items[0], a.max(b).max(100));
}

//@ holds
pub fn contains_looks_at_all(a: u8, b: u8) {
    assert_eq!([a, b].contains(&7), a == 7 || b == 7);
}

//@ fails
pub fn contains_looks_at_the_first(a: u8, b: u8) {
    assert_eq!([a, b].contains(&7), a == 7);
}

//@ holds
pub fn binary_search_finds_the_gap(a: u8) {
    if a > 10 && a < 20 {
        assert_eq!([10, 20, 30].binary_search(&a), Err(1));
    }
}

//@ fails
pub fn binary_search_finds_the_element_before(a: u8) {
    if a > 10 && a < 20 {
        assert_eq!([10, 20, 30].binary_search(&a), Err(0));
    }
}

//@ holds
pub fn split_first_gives_the_rest(a: u8, b: u8) {
    let items = [a, b];
    let (first, rest) = items.split_first().unwrap();
    assert_eq!((*first, rest.len()), (a, 1));
}

//@ fails
pub fn split_first_gives_the_whole(a: u8, b: u8) {
    let items = [a, b];
    let (first, rest) = items.split_first().unwrap();
    assert_eq!((*first, rest.len()), (a, 2));
}

//@ holds
pub fn slices_compare_by_elements_first(a: u8) {
    assert_eq!([a, 0][..] < [5][..], a < 5);
}

//@ fails
pub fn slices_compare_by_length_first(a: u8) {
    assert_eq!([a, 0][..] < [5][..], false);
}

//@ holds
pub fn queue_is_first_in_first_out(a: u8, b: u8) {
    let mut queue = std::collections::VecDeque::new();
    queue.push_back(a);
    queue.push_back(b);
    assert_eq!(queue.pop_front(), Some(a));
}

//@ fails
pub fn queue_is_last_in_first_out(a: u8, b: u8) {
    let mut queue = std::collections::VecDeque::new();
    queue.push_back(a);
    queue.push_back(b);
    assert_eq!(queue.pop_front(), Some(b));
}

//@ holds
pub fn length_of_a_string_counts_bytes(a: u8) {
    let mut text = String::from("a");
    text.push(a as char);
    assert_eq!(text.len(), if a < 128 { 2 } else { 3 });
}

//@ fails
pub fn length_of_a_string_counts_characters(a: u8) {
    let mut text = String::from("a");
    text.push(a as char);
    assert_eq!(text.len(), 2);
}

//@ holds
pub fn characters_are_decoded() {
    assert_eq!("na\u{ef}ve".chars().count(), 5);
}

//@ fails
pub fn characters_are_bytes() {
    assert_eq!("na\u{ef}ve".chars().count(), 6);
}

//@ holds
pub fn string_is_cut_at_a_boundary() {
    assert!("na\u{ef}ve"[..4].starts_with("na"));
}

//@ fails
pub fn string_is_cut_inside_a_character() {
    assert!("na\u{ef}ve"[..3].starts_with("na"));
}

//@ holds
pub fn formatting_does_not_block(a: u8) {
    let text = format!("{} {:?}", a / 2 + 1, Some(a));
    eprintln!("{text}");
}

//@ fails
pub fn formatting_skips_its_operands(a: u8) {
    let text = format!("{} {:?}", a + 1, Some(a));
    eprintln!("{text}");
}

//@ fails
pub fn a_vector_of_units_needs_memory() {
    assert!(vec![(); usize::MAX].len() <= isize::MAX as usize);
}

//@ fails
pub fn a_vector_of_bytes_cannot_have_any_length(n: usize) {
    assert!(vec![0u8; n].len() <= isize::MAX as usize);
}

//@ holds
pub fn sorting_by_a_key_orders_the_keys(v: &mut [(u8, bool)]) {
    v.sort_by_key(|pair| pair.0);
    assert!(v.len() < 2 || v[0].0 <= v[1].0);
}

//@ fails
pub fn sorting_by_a_key_orders_the_rest(v: &mut [(u8, u8)]) {
    v.sort_by_key(|pair| pair.0);
    assert!(v.len() < 2 || v[0].1 <= v[1].1);
}

//@ fails
pub fn a_key_cannot_panic(v: &mut [u8]) {
    v.sort_by_key(|x| x - 1);
}

//@ holds
pub fn a_match_is_a_boundary(text: &str) -> &str {
    text.find('=').map_or(text.trim(), |at| &text[at + 1..])
}

//@ fails
pub fn every_match_is_one_byte(text: &str) -> &str {
    text.find('=').map_or(text.trim(), |at| &text[at + 2..])
}

//@ holds
pub fn ascii_is_utf8(a: u8) -> usize {
    std::str::from_utf8(&[a % 128, b'x']).unwrap().len()
}

//@ fails
pub fn all_bytes_are_utf8(a: u8) -> usize {
    std::str::from_utf8(&[a, b'x']).unwrap().len()
}

#[rustydl_contracts::pure]
fn room(v: &Vec<u8>) -> usize {
    v.capacity()
}

//@ fails
pub fn equal_vectors_have_equal_room() {
    assert!(room(&Vec::new()) == room(&Vec::with_capacity(9)));
}

//@ holds
pub fn a_character_stays_in_its_class(c: char) {
    assert!(c.is_alphabetic() == c.is_alphabetic());
}

//@ fails
pub fn all_classes_are_alike(c: char) {
    assert!(c.is_ascii() || c.is_alphabetic() == c.is_numeric());
}
