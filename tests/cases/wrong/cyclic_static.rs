// A `static` can point to itself, so a part behind `&` need not be smaller.
use rustydl_contracts::*;

pub struct Node {
    next: Option<&'static Node>,
}

pub static RING: Node = Node { next: Some(&RING) };

//@ fails
#[terminates]
pub fn walk(mut node: &Node) {
    #[variant(node)]
    while let Some(next) = node.next {
        node = next;
    }
}
// run: walk(&RING)

pub struct Owned {
    next: Option<Box<Owned>>,
}

//@ holds
#[terminates]
pub fn walk_owned(mut node: &Owned) {
    #[variant(node)]
    while let Some(next) = &node.next {
        node = next;
    }
}

#[derive(PartialEq)]
pub struct Link(Option<&'static Link>);

//@ fails
#[terminates]
pub fn compare(a: &Link, b: &Link) -> bool {
    *a == *b
}
