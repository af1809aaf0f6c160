//! Which parts of a program's state are worth showing.

use super::At;
use crate::TermSet;
use crate::op::Op;
use crate::symbol::Var;
use crate::term::Flags;

/// The assignments of the update before a program, without those to dead temporaries. `None` if
/// there is nothing to leave out.
pub(super) fn live_assignments(updated: &At) -> Option<Vec<At>> {
    let (update, target) = (updated.child(0), updated.args()[1]);
    if update.key_range().is_none() || !target.has(Flags::MODALITY) {
        return None;
    }
    let (mut assignments, mut pending) = (Vec::new(), vec![update]);
    while let Some(part) = pending.pop() {
        match part.op() {
            Op::Parallel => pending.extend(part.children().rev()),
            _ => assignments.push(part),
        }
    }
    let mut mentioned = TermSet::default();
    for term in assignments.iter().map(|it| it.args()[1]).chain([target]) {
        term.walk(|part| mentioned.insert(part));
    }
    let is_users = |var: Var| var.serial == 0 && var.name.as_str() != "tmp";
    let count = assignments.len();
    assignments.retain(|it| {
        mentioned.contains(&it.args()[0]) || it.args()[0].as_var().is_none_or(is_users)
    });
    (assignments.len() < count).then_some(assignments)
}
