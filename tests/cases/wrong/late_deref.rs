// The reference is copied before the index is evaluated.
//@ fails
pub fn index_sees_the_new_slice() -> u8 {
    let (short, long) = (&[1u8][..], &[2u8, 3][..]);
    let mut row = short;
    (row as &[u8])[{
        row = long;
        1
    }]
}

//@ holds
pub fn index_keeps_the_old_array() {
    let (first, second) = ([1u8, 2], [3u8, 4]);
    let mut row = &first;
    let item = (&*row)[{
        row = &second;
        1
    }];
    assert!(item == 2 && row[1] == 4);
}

//@ fails
pub fn inner_index_sees_the_new_vector() {
    let (first, second) = (vec![[1u8, 2]], vec![[3u8, 4]]);
    let mut rows = &first;
    let item = rows[0][{
        rows = &second;
        1
    }];
    assert!(item == 4);
}

//@ holds
pub fn write_goes_to_the_old_array() {
    let (mut first, mut second) = ([1u8, 2], [3u8, 4]);
    let mut row = &mut first;
    (&mut *row)[{
        row = &mut second;
        1
    }] = 9;
    assert!(first[1] == 9 && second[1] == 4);
}

//@ fails
pub fn later_arm_sees_the_new_target() {
    let mut p = &1u8;
    let moved = match *&*p {
        _ if {
            p = &2;
            false
        } => false,
        2 => true,
        _ => false,
    };
    assert!(moved);
}

#[rustydl_contracts::pure]
fn writes_a_copy() -> u8 {
    let x = 1;
    *(&mut { x }) = 2;
    x
}

//@ fails
#[rustydl_contracts::ensures(writes_a_copy() == 2)]
pub fn copy_is_the_variable() {}

//@ holds
#[rustydl_contracts::ensures(writes_a_copy() == 1)]
pub fn copy_is_another_place() {}
