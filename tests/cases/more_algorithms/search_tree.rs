use rustydl_contracts::*;

pub enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

#[logic]
fn has(tree: &Tree, x: i32) -> bool {
    match tree {
        Tree::Leaf => false,
        Tree::Node(left, key, right) => *key == x || has(left, x) || has(right, x),
    }
}

#[logic]
fn is_ordered(tree: &Tree) -> bool {
    match tree {
        Tree::Leaf => true,
        Tree::Node(left, key, right) => {
            is_ordered(left)
                && is_ordered(right)
                && formula!(forall(|x: i32| (has(left, x) ==> x < *key) && (has(right, x) ==>
                    *key < x)))
        }
    }
}

//@ holds
#[requires(is_ordered(tree))]
#[ensures(result == has(tree, x))]
pub fn contains(tree: &Tree, x: i32) -> bool {
    let mut at = tree;
    #[invariant(is_ordered(at) && has(at, x) == has(tree, x))]
    while let Tree::Node(left, key, right) = at {
        if x == *key {
            return true;
        }
        at = if x < *key { left } else { right };
    }
    false
}

//@ holds
#[requires(is_ordered(&tree))]
#[ensures(is_ordered(&result) && forall(|y: i32|
    has(&result, y) == (y == x || old(has(&tree, y)))))]
pub fn insert(tree: Tree, x: i32) -> Tree {
    match tree {
        Tree::Leaf => Tree::Node(Box::new(Tree::Leaf), x, Box::new(Tree::Leaf)),
        Tree::Node(left, key, right) if x < key => {
            Tree::Node(Box::new(insert(*left, x)), key, right)
        }
        Tree::Node(left, key, right) if x > key => {
            Tree::Node(left, key, Box::new(insert(*right, x)))
        }
        same => same,
    }
}

// It has `x >= key` in place of `x > key`.
//@ fails
#[requires(is_ordered(&tree))]
#[ensures(is_ordered(&result) && forall(|y: i32|
    has(&result, y) == (y == x || old(has(&tree, y)))))]
pub fn insert_wrong(tree: Tree, x: i32) -> Tree {
    match tree {
        Tree::Leaf => Tree::Node(Box::new(Tree::Leaf), x, Box::new(Tree::Leaf)),
        Tree::Node(left, key, right) if x < key => {
            Tree::Node(Box::new(insert(*left, x)), key, right)
        }
        Tree::Node(left, key, right) if x >= key => {
            Tree::Node(left, key, Box::new(insert(*right, x)))
        }
        same => same,
    }
}
