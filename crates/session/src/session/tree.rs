//! The proof tree as plain data.

use indexmap::IndexSet;
use rustydl_kernel::{Focus, GoalId, Proof};
use rustydl_logic::{Flags, FormulaId, Op, Sequent, Span, Term};
use rustydl_protocol::Note;
use rustydl_protocol::view::{Tree, TreeNode};

use super::goals::{applied, branch_label, is_failed_check};
use super::replay::{Fate, Replay};
use crate::proof_text::rule_name;

pub(super) fn tree(replay: &Replay) -> Tree {
    let proof = &replay.proof;
    let mut statements = IndexSet::new();
    // The formula that holds each goal's program; a child's is nearly always its parent's.
    let mut holders: Vec<Option<FormulaId>> = Vec::new();
    let mut nodes: Vec<TreeNode> = Vec::new();
    for (id, goal) in (0..).map(GoalId).zip(proof.goals()) {
        let parent = goal.parent.map(|parent| parent.0 as usize);
        let holder = match parent.map(|parent| holders[parent]) {
            Some(None) => None,
            Some(Some(holder)) if focus_at(&goal.sequent, holder).is_some() => Some(holder),
            _ => program_holder(&goal.sequent),
        };
        let span = holder.and_then(|holder| start(&focus_at(&goal.sequent, holder)?));
        let line = span.filter(|span| !span.source.is_model).map(first_line);
        let inherited =
            parent.and_then(|parent| nodes[parent].statement).filter(|_| holder.is_some());
        holders.push(holder);
        nodes.push(TreeNode {
            parent,
            label: branch_label(proof, id),
            panics: is_failed_check(proof, id),
            rule: applied(proof, id).map(|step| rule_name(&step.step)),
            closed: false,
            statement: line.map(|line| statements.insert_full(line).0).or(inherited),
            command: None,
        });
    }
    mark_closed(proof, &mut nodes);
    for entry in replay.entries.iter().filter(|entry| matches!(entry.fate, Fate::Done)) {
        for goal in entry.goals.iter().filter(|&&goal| !proof.is_open(goal)) {
            nodes[goal.0 as usize].command = Some(entry.line.command.to_string());
        }
    }
    let statements = statements.into_iter().map(|line| Note::new(line.excerpt(), Some(line)));
    Tree { nodes, statements: statements.collect() }
}

/// A step's goals are younger than the goal that it works on, so one pass backwards will do.
fn mark_closed(proof: &Proof, nodes: &mut [TreeNode]) {
    for index in (0..nodes.len()).rev() {
        let step = applied(proof, GoalId(index as u32));
        nodes[index].closed =
            step.is_some_and(|step| step.children().all(|child| nodes[child.0 as usize].closed));
    }
}

fn program_holder(sequent: &Sequent) -> Option<FormulaId> {
    sequent.iter().find(|(_, entry)| entry.formula.has(Flags::MODALITY)).map(|(id, _)| id)
}

/// The source of what a goal evaluates next.
pub(super) fn next_span(sequent: &Sequent) -> Option<Span> {
    start(&focus_at(sequent, program_holder(sequent)?)?)
}

/// A function's body has no place of its own, and starts with its first statement.
fn start(focus: &Focus) -> Option<Span> {
    let mut found = focus.user_span();
    focus.statement.walk(|part| {
        found = found.or(part.span());
        found.is_none()
    });
    found
}

/// The next statement of the first program in a formula.
fn focus_at(sequent: &Sequent, formula: FormulaId) -> Option<Focus> {
    let mut term: Term = sequent.get(formula)?.formula;
    while !matches!(term.op(), Op::Modal(_)) {
        term = *term.args().iter().find(|arg| arg.has(Flags::MODALITY))?;
    }
    Some(Focus::of(term.args()[0]))
}

/// The line on which a span starts, without its indentation. People step by lines.
fn first_line(span: Span) -> Span {
    let text = &span.source.text;
    let start = text.floor_char_boundary(span.start as usize);
    let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[line_start..].lines().next().unwrap_or_default();
    let indent = line.len() - line.trim_start().len();
    let start = (line_start + indent) as u32;
    Span { source: span.source, start, end: start + line.trim().len() as u32 }
}
