pub enum Cell<T> { Free(usize), Full(T) }
pub struct Rest<'a, T> { pub cells: std::iter::Enumerate<std::slice::IterMut<'a, Cell<T>>>, pub left: usize }
pub fn last_filled<'a, T>(r: &mut Rest<'a, T>) -> Option<(usize, &'a mut T)> {
    while let Some((i, cell)) = r.cells.next_back() {
        if let Cell::Full(v) = cell { r.left -= 1; return Some((i, v)); }
    }
    assert_eq!(r.left, 0);
    None
}
