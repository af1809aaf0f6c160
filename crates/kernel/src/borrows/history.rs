//! What the steps that led to a goal show about the programs in it.

use rpds::HashTrieSetSync;
use rustydl_logic::{Flags, Op, Rust, Term, Var};

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Each program is a remainder of the function's body, in a state that the body reaches. So what
    /// rustc has checked holds: values are within their types, and references are exclusive.
    pub is_own: bool,
    /// The variables that were declared without a value, and the lenders of such references.
    pub declared: HashTrieSetSync<Var>,
    /// The variables that hold a `&mut`, and of which something was borrowed mutably.
    pub reborrowed: HashTrieSetSync<Var>,
}

impl History {
    /// Takes note of the statement that a step works on.
    pub fn note(&mut self, statement: Term) {
        match statement.view() {
            (Op::Rust(Rust::Declare), [variable]) => {
                variable.as_var().into_iter().for_each(|it| self.declared.insert_mut(it));
            }
            (Op::Rust(Rust::Assign), &[_, value]) if is_last_step(value) => value.walk(|part| {
                if let (Op::Rust(Rust::BorrowMut), &[place]) = part.view() {
                    let root = std::iter::successors(Some(place), |it| it.args().first().copied());
                    let holder = root.filter_map(Term::as_var).find(|it| it.ty.holds_mut());
                    holder.into_iter().for_each(|it| self.reborrowed.insert_mut(it));
                }
                part.has(Flags::WRITES)
            }),
            _ => {}
        }
    }

    /// What is known after either history.
    pub fn join(&mut self, other: &History) {
        self.is_own &= other.is_own;
        for (own, others) in
            [(&mut self.declared, &other.declared), (&mut self.reborrowed, &other.reborrowed)]
        {
            let new: Vec<Var> = others.iter().copied().filter(|it| !own.contains(it)).collect();
            new.into_iter().for_each(|variable| own.insert_mut(variable));
        }
    }
}

/// Whether a rule can evaluate the borrows in the expression. Any other is taken apart first.
fn is_last_step(value: Term) -> bool {
    value.is_simple() || matches!(value.as_rust(), Some(Rust::Call(_) | Rust::BorrowMut))
}
