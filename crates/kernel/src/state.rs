//! Simplified updates, and reading and writing through mutable references.

use rustydl_logic::{Op, Term, Ty, TyKind, Var};

/// A parallel composition of elementary updates, one for each variable. It is shaped as a binary
/// trie over the variables' keys, so a lookup or an assignment touches one short path.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct State(Option<Term>);

impl State {
    /// The update as a state, if it has the shape of one.
    pub fn of(update: Term) -> Option<State> {
        match update.op() {
            Op::Skip => Some(State(None)),
            _ => update.key_range().map(|_| State(Some(update))),
        }
    }

    /// A formula as a simplified update and its target.
    pub fn split(formula: Term) -> (State, Term) {
        match formula.view() {
            (Op::Updated, &[update, target]) => {
                State::of(update).map_or((State(None), formula), |state| (state, target))
            }
            _ => (State(None), formula),
        }
    }

    pub fn update(self) -> Term {
        self.0.unwrap_or_else(|| Term::new(Op::Skip, &[]))
    }

    pub fn applied_to(self, target: Term) -> Term {
        self.0.map_or(target, |update| update.updates(target))
    }

    /// Each variable with its value, in no useful order.
    pub fn entries(self) -> Vec<(Var, Term)> {
        let mut entries = Vec::new();
        self.differences(State(None), &mut |var, value| entries.push((var, value)));
        entries
    }

    /// The nodes on the way to where a key belongs.
    fn path(self, key: u32) -> impl Iterator<Item = Term> {
        std::iter::successors(self.0, move |node| match node.view() {
            (Op::Parallel, &[left, right]) => Some(if key <= range(left).1 { left } else { right }),
            _ => None,
        })
    }

    pub fn get(self, var: Var) -> Term {
        match self.path(var.key()).last().map(Term::args) {
            Some(&[assigned, value]) if assigned.as_var() == Some(var) => value,
            _ => Term::var(var),
        }
    }

    /// Fails if the value has the wrong sort, or another variable has the same key.
    pub(crate) fn set(self, var: Var, value: Term) -> Option<State> {
        let leaf = Term::new(Op::Elementary, &[Term::var(var), value]);
        let root = self.0.map_or(Some(leaf), |root| insert(root, leaf, var.key()))?;
        State::of(root).filter(|_| value.sort() == var.ty.sort())
    }

    /// Visits the variables that this state assigns and the other one does not assign alike.
    pub fn differences(self, other: State, found: &mut impl FnMut(Var, Term)) {
        let Some(node) = self.0 else { return };
        match node.view() {
            _ if other.path(range(node).0).any(|shared| shared == node) => {}
            (Op::Parallel, halves) => {
                halves.iter().for_each(|&half| State(Some(half)).differences(other, found));
            }
            (_, args) => args[0].as_var().into_iter().for_each(|var| found(var, args[1])),
        }
    }

    /// This state where the condition holds, and the other one elsewhere.
    pub(crate) fn join(self, condition: Term, other: State) -> Option<State> {
        let mut changed = Vec::new();
        self.differences(other, &mut |var, _| changed.push(var));
        other.differences(self, &mut |var, _| changed.push(var));
        changed.into_iter().try_fold(self, |joined, var| {
            joined.set(var, Term::folded(Op::Ite, &[condition, self.get(var), other.get(var)]))
        })
    }

    /// What an evaluated reference points to, if its place is known.
    pub fn read(self, reference: Term) -> Option<Term> {
        match reference.view() {
            (Op::RefM, [place]) => {
                let (op, args) = match place.view() {
                    (Op::VarPlace, [var]) => return Some(self.get(var.as_var()?)),
                    (Op::FieldPlace(field), args) => (Op::Select(field), args),
                    (Op::ElementPlace, args) => (Op::Get, args),
                    (Op::RangePlace, args) => (Op::Subsequence, args),
                    _ => return None,
                };
                Some(Term::folded(op, &[&[self.read(args[0])?], &args[1..]].concat()))
            }
            (Op::Ite, &[condition, a, b]) => {
                Some(Term::folded(Op::Ite, &[condition, self.read(a)?, self.read(b)?]))
            }
            (Op::Uninit(sort), _) => Some(self.get(nowhere(sort)?)),
            _ => self.read(reference.exposed()?),
        }
    }

    pub(crate) fn write(self, reference: Term, value: Term) -> Option<State> {
        match reference.view() {
            (Op::RefM, [place]) => {
                let (op, args) = place.view();
                if op == Op::VarPlace {
                    return self.set(args[0].as_var()?, value);
                }
                let whole = self.read(*args.first()?)?;
                let changed = match op {
                    Op::FieldPlace(field) => {
                        let count = whole.sort().fields(field.variant)?.len() as u32;
                        let kept = |index| whole.select(field.variant, index).fold();
                        let each = |index| if index == field.index { value } else { kept(index) };
                        let fields: Vec<Term> = (0..count).map(each).collect();
                        Term::construct(whole.sort(), field.variant, &fields)
                    }
                    Op::ElementPlace => Term::folded(Op::Set, &[whole, args[1], value]),
                    Op::RangePlace => Term::folded(Op::Splice, &[whole, args[1], value]),
                    _ => return None,
                };
                self.write(args[0], changed)
            }
            (Op::Ite, &[condition, a, b]) => {
                self.write(a, value)?.join(condition, self.write(b, value)?)
            }
            (Op::Uninit(sort), _) => self.set(nowhere(sort)?, value),
            _ => self.write(reference.exposed()?, value),
        }
    }
}

/// What a reference that does not exist points to. No program can name it.
pub(crate) fn nowhere(reference: Ty) -> Option<Var> {
    Some(Var::new("<nowhere>", 0, reference.referent()?))
}

fn range(node: Term) -> (u32, u32) {
    node.key_range().unwrap_or((0, u32::MAX))
}

fn insert(node: Term, leaf: Term, key: u32) -> Option<Term> {
    let parallel = |left, right| Term::new(Op::Parallel, &[left, right]);
    let (low, high) = range(node);
    let shares_prefix = (key ^ low).leading_zeros() >= (low ^ high).leading_zeros();
    Some(match node.view() {
        (Op::Parallel, &[left, right]) if shares_prefix => {
            let nearer_left = (key ^ range(left).1) < (key ^ range(right).0);
            if key <= range(left).1 || key < range(right).0 && nearer_left {
                parallel(insert(left, leaf, key)?, right)
            } else {
                parallel(left, insert(right, leaf, key)?)
            }
        }
        _ if key < low => parallel(leaf, node),
        _ if key > high => parallel(node, leaf),
        (_, args) => (args[0] == leaf.args()[0]).then_some(leaf)?,
    })
}

pub(crate) fn is_mutable_reference(term: Term) -> bool {
    matches!(term.ty().kind(), TyKind::Mut(_))
}
