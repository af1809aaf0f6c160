// A projection that no model resolves can be a type with a destructor.
pub struct D;
impl Drop for D {
    fn drop(&mut self) {
        panic!()
    }
}
pub struct Entry<T>(pub <std::collections::BTreeMap<T, D> as IntoIterator>::Item);
//@ fails
pub fn g<T>(_entry: Entry<T>) {}
// run: g(Entry((1u8, D)))

pub struct Next<I: Iterator>(pub I::Item);
//@ holds
pub fn of_parameter<I: Iterator>(_next: Next<I>) {}
