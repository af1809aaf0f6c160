//! The order of evaluation: which operand of a statement goes into a new variable next.

use rustydl_logic::{Flags, Op, Rust, Term};

use crate::context::Context;

enum Next {
    /// The operand at this path is evaluated first.
    Evaluate(Vec<u32>),
    /// The `Index` at this path is checked first.
    Check(Vec<u32>),
}

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Value,
    Place,
}

/// The children that a construct always evaluates before it acts, in that order.
fn operands(node: Term) -> Vec<(u32, Use)> {
    let values = |from: u32| (from..node.args().len() as u32).map(|at| (at, Use::Value));
    let Op::Rust(construct) = node.op() else { return Vec::new() };
    match construct {
        Rust::Binary(_) | Rust::Not | Rust::Neg | Rust::Coerce(_) | Rust::Return => {
            values(0).collect()
        }
        Rust::Tuple | Rust::Construct(..) | Rust::Array(_) | Rust::Call(_) => values(0).collect(),
        Rust::Primitive(_) | Rust::Break => values(1).collect(),
        Rust::Cast | Rust::Repeat | Rust::Deref => vec![(0, Use::Value)],
        Rust::Borrow | Rust::BorrowMut | Rust::Field(_) | Rust::Len(_) | Rust::Match => {
            vec![(0, Use::Place)]
        }
        Rust::Index | Rust::At | Rust::Range => {
            [(0, Use::Place)].into_iter().chain(values(1)).collect()
        }
        Rust::Let | Rust::Test => vec![(1, Use::Place)],
        Rust::Assign | Rust::AssignOp(_) => vec![(1, Use::Value), (0, Use::Place)],
        _ => Vec::new(),
    }
}

/// `writes_later` says that something between now and the use of this node may change a variable.
fn within(node: Term, writes_later: bool, path: &mut Vec<u32>) -> Option<Next> {
    let all = operands(node);
    let may_write = |term: Term| term.has(Flags::WRITES) && !term.is_simple();
    for (position, &(at, how)) in all.iter().enumerate() {
        let operand = node.args()[at as usize];
        let mut later = all[position + 1..].iter().map(|&(at, _)| node.args()[at as usize]);
        let writes_later = writes_later || later.any(may_write);
        path.push(at);
        // What a `Deref` goes through is itself a place, and is not copied out of it.
        let is_place = operand.is_place() && (how == Use::Place || node.is_place() && at == 0);
        if is_place {
            if let Some(next) = within(operand, writes_later, path) {
                return Some(next);
            }
        } else if how == Use::Place || !operand.is_simple() || writes_later && may_change(operand) {
            return Some(Next::Evaluate(path.clone()));
        }
        path.pop();
    }
    (node.as_rust() == Some(Rust::Index)).then(|| Next::Check(path.clone()))
}

/// The variables that `unfold` makes are assigned once.
fn may_change(operand: Term) -> bool {
    !operand.is_rigid() && operand.as_var().is_none_or(|var| var.index != TEMPORARY)
}

const TEMPORARY: u32 = u32::MAX;

fn next(statement: Term) -> Option<Next> {
    let guards_write = |node: Term| {
        let arms = if node.as_rust() == Some(Rust::Match) { &node.args()[1..] } else { &[] };
        arms.iter().any(|arm| arm.args().get(1).is_some_and(|guard| guard.has(Flags::WRITES)))
    };
    let inside = |at: u32| {
        let node = statement.args()[at as usize];
        within(node, guards_write(node), &mut vec![at])
    };
    match statement.view() {
        _ if statement.is_simple() => None,
        (Op::Rust(Rust::Assign), [target, value]) if target.as_var().is_some() => {
            (!value.is_simple() && !is_statement(*value)).then(|| inside(1))?
        }
        (Op::Rust(Rust::If), [test, ..]) if test.as_rust() == Some(Rust::Test) => inside(0),
        (Op::Rust(Rust::If), [condition, ..]) => {
            (!condition.is_simple()).then(|| Next::Evaluate(vec![0]))
        }
        _ => within(statement, guards_write(statement), &mut Vec::new()),
    }
}

pub(crate) fn is_statement(node: Term) -> bool {
    use Rust::{Assert, Assign, AssignOp, Assume, CheckIndex, Declare, Ghost, Let};
    let Op::Rust(construct) = node.op() else { return false };
    matches!(
        construct,
        Assign | AssignOp(_) | Let | Declare | CheckIndex | Assert | Assume(_) | Ghost
    )
}

pub(crate) fn is_unfoldable(statement: Term) -> bool {
    next(statement).is_some()
}

pub(crate) fn unfolded(statement: Term, context: &mut Context) -> Option<Term> {
    let (first, path, rest) = match next(statement)? {
        Next::Evaluate(path) => {
            let operand = statement.subterm(&path)?;
            let temporary = context.fresh_variable("tmp", operand.ty());
            let temporary = rustydl_logic::VarData { index: TEMPORARY, ..*temporary };
            let temporary = Term::var(rustydl_logic::Var::of(temporary));
            let is_condition = statement.as_rust() == Some(Rust::If) && path == [0];
            // A variable has no span, and the branches are named after the condition's.
            let placed = Term::rust(Rust::Coerce(operand.ty()), &[temporary]).at(operand.span());
            let first = Term::assign(temporary, operand).at(operand.span().or(statement.span()));
            (first, path, if is_condition { placed } else { temporary })
        }
        Next::Check(path) => {
            let indexed = statement.subterm(&path)?;
            let remade = |construct| Term::rust(construct, indexed.args()).at(indexed.span());
            (remade(Rust::CheckIndex), path, remade(Rust::At))
        }
    };
    Some(Term::block(&[first], statement.with_subterm(&path, rest)))
}
