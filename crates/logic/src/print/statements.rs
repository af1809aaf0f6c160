//! Blocks, branches, loops and annotations.

use super::programs::Precedence;
use super::terms::Level;
use super::{At, Printer};
use crate::op::Op;
use crate::program::{BindingMode, Pattern, Rust};
use crate::term::{Flags, Term};
use crate::ty::Ty;

const INDENT: usize = 4;
/// In nodes.
const LARGEST_INLINE_BRANCH: u32 = 16;

fn is_unit_variable(term: Term) -> bool {
    term.as_var().is_some_and(|var| var.ty == Ty::unit())
}

/// A statement that says nothing.
fn is_hidden(term: Term) -> bool {
    match term.view() {
        (Op::Rust(Rust::Tuple), []) => true,
        (Op::Rust(Rust::Declare), &[variable]) => is_unit_variable(variable),
        _ => is_unit_variable(term),
    }
}

/// The value of a `let` or an assignment that only fills a variable of the type `()`.
fn without_unit_temporary(at: At) -> At {
    let target = match at.view() {
        (Op::Rust(Rust::Assign), &[target, _]) => target,
        (Op::Rust(Rust::Let), &[pattern, _]) => match pattern.view() {
            (Op::Pattern(Pattern::Bind(BindingMode::Value)), &[variable, _]) => variable,
            _ => return at,
        },
        _ => return at,
    };
    if is_unit_variable(target) && !is_hidden(at.args()[1]) { at.child(1) } else { at }
}

/// The statements of nested blocks in a row, and whether the last one is the value.
fn flattened(at: &At, limit: u32) -> (Vec<At>, bool) {
    let (mut statements, mut pending) = (Vec::<At>::new(), vec![at.clone()]);
    let mut has_value = false;
    while let Some(next) = pending.pop().filter(|_| statements.len() <= limit as usize) {
        let next = without_unit_temporary(next);
        let after_jump = statements.last().is_some_and(|last| last.ty() == Ty::never());
        has_value = false;
        match next.view() {
            (Op::Rust(Rust::Seq), [_, _]) => pending.extend(next.children().rev()),
            (Op::Rust(Rust::Unreachable), _) if after_jump => {}
            _ if is_hidden(next.term) => {}
            _ => {
                has_value = next.ty() != Ty::unit() && next.ty() != Ty::never();
                statements.push(next);
            }
        }
    }
    (statements, has_value)
}

fn only_statement(at: &At) -> Option<At> {
    let (mut statements, _) = flattened(at, 2);
    statements.pop().filter(|_| statements.is_empty())
}

fn is_let_else(term: Term) -> bool {
    matches!(term.view(), (Op::Rust(Rust::If), &[test, then, otherwise])
        if test.as_rust() == Some(Rust::Test) && is_hidden(then) && otherwise.ty() == Ty::never())
}

fn ends_in_block(term: Term) -> bool {
    use Rust::*;
    let has_block = |it| {
        matches!(it, If | Match | Loop(_) | Labeled(_) | BlockScope | Round | LoopScope | Frame)
    };
    term.as_rust().is_some_and(has_block) && !is_let_else(term)
}

/// The condition and the body of `loop { if condition { body } else { break } }`.
fn as_while(at: &At) -> Option<(At, At)> {
    let branch = only_statement(&at.child(1)).filter(|it| it.as_rust() == Some(Rust::If))?;
    match only_statement(&branch.child(2))?.view() {
        (Op::Rust(Rust::Break), &[tag, value]) if tag.op() == at.args()[0].op() => {
            is_hidden(value).then(|| (branch.child(0), branch.child(1)))
        }
        _ => None,
    }
}

/// Whether a jump to the tag lies in a loop or labelled block inside the body.
fn is_left_from_inside(tag: Term, body: Term) -> bool {
    let mut found = false;
    body.walk(|part| {
        let is_inner = matches!(part.as_rust(), Some(Rust::Loop(_) | Rust::Labeled(_)));
        found |= is_inner && part.mentions(tag);
        !is_inner && part.has(Flags::NOT_SIMPLE)
    });
    found
}

impl Printer<'_> {
    pub(super) fn block(&mut self, at: &At) {
        self.block_broken_if(false, at);
    }

    fn block_broken_if(&mut self, is_broken: bool, at: &At) {
        if flattened(at, 0).0.is_empty() {
            return self.node(at, |printer| printer.text("{}"));
        }
        self.braces(is_broken, |printer| printer.statements(at));
    }

    fn braces(&mut self, is_broken: bool, inner: impl FnOnce(&mut Self)) {
        self.group(INDENT, |printer| {
            printer.text("{");
            if is_broken {
                printer.out.line_break()
            } else {
                printer.out.space()
            }
            inner(printer);
            printer.out.closing_space();
            printer.text("}");
        });
    }

    pub(super) fn statements(&mut self, at: &At) {
        let (statements, has_value) = flattened(at, self.nodes_left);
        let print = |printer: &mut Self| {
            for (index, statement) in statements.iter().enumerate() {
                if index > 0 {
                    printer.out.line_break();
                }
                printer.expression(statement);
                if printer.nodes_left == 0 {
                    break;
                }
                let is_value = has_value && index + 1 == statements.len();
                if !is_value && !ends_in_block(statement.term) {
                    printer.text(";");
                }
            }
        };
        match statements.as_slice() {
            [] => self.node(at, |printer| printer.text("()")),
            [only] if only.term == at.term => print(self),
            _ => self.node(at, print),
        }
    }

    pub(super) fn control(&mut self, construct: Rust, at: &At) {
        match construct {
            Rust::Let | Rust::Test => {
                self.text("let ");
                self.pattern(&at.child(0));
                self.text(" = ");
                let is_test = construct == Rust::Test;
                let loosest = if is_test { Precedence::Comparison } else { Precedence::Any };
                self.operand(&at.child(1), loosest);
            }
            Rust::Declare => {
                self.text("let ");
                self.expression(&at.child(0));
                self.text(format!(": {}", at.args()[0].ty()));
            }
            Rust::If => self.branch(at),
            Rust::Match => self.match_arms(at),
            Rust::Arm => self.arm(at),
            Rust::Loop(_) => self.repetition(at),
            Rust::Labeled(_) => self.labelled(at, true, |printer| printer.block(&at.child(1))),
            Rust::Break => self.jump("break", at),
            Rust::Continue => self.jump("continue", at),
            Rust::Return => self.jump("return", at),
            Rust::Panic(kind, _) => match at.span().map(|span| span.excerpt()) {
                Some(text) if text.starts_with("panic!") => self.text(text),
                _ => self.text(format!("panic!({:?})", kind.name())),
            },
            Rust::Unreachable => self.text("unreachable!()"),
            Rust::Assert => self.annotation(["proof_assert!(", ")"], &at.child(0)),
            Rust::Assume(_) => self.annotation(["assume!(", ")"], &at.child(0)),
            Rust::Ghost => {
                self.text("ghost! ");
                self.block(&at.child(0));
            }
            Rust::Tag(Some(name), _) => self.text(format!("'{}", name.trim_start_matches('\''))),
            Rust::Tag(None, number) => self.text(format!("'l{number}")),
            Rust::Frame => self.scope("fn_frame", at, 1),
            Rust::BlockScope => self.scope("block_scope", at, 2),
            Rust::Round => self.scope("round", at, 2),
            Rust::LoopScope => self.scope("loop_scope", at, 2),
            Rust::Context => {
                self.text("c# ");
                self.statements(&at.child(0));
                self.text(" #c");
            }
            _ => self.text("_"),
        }
    }

    fn annotation(&mut self, brackets: [&'static str; 2], formula: &At) {
        self.list(brackets, [formula], |printer, formula| printer.term(formula, Level::Parallel));
    }

    fn branch(&mut self, at: &At) {
        let otherwise = at.child(2);
        let is_value = at.ty() != Ty::unit() && at.ty() != Ty::never();
        let is_broken = !is_value || at.size() > LARGEST_INLINE_BRANCH;
        if is_let_else(at.term) {
            self.expression(&at.child(0));
        } else {
            self.text("if ");
            self.expression(&at.child(0));
            self.text(" ");
            self.block_broken_if(is_broken, &at.child(1));
        }
        if !flattened(&otherwise, 0).0.is_empty() {
            self.text(" else ");
            let is_branch = |it: &At| it.as_rust() == Some(Rust::If) && !is_let_else(it.term);
            match only_statement(&otherwise).filter(|it| is_branch(it) && !is_let_else(at.term)) {
                Some(next) => self.expression(&next),
                None => self.block_broken_if(is_broken, &otherwise),
            }
        }
    }

    fn match_arms(&mut self, at: &At) {
        self.text("match ");
        self.expression(&at.child(0));
        self.text(" ");
        self.braces(true, |printer| {
            for (index, arm) in at.children().skip(1).enumerate().take(printer.nodes_left as usize)
            {
                if index > 0 {
                    printer.out.line_break();
                }
                printer.expression(&arm);
            }
        });
    }

    fn arm(&mut self, at: &At) {
        self.pattern(&at.child(0));
        if at.args()[1].value().and_then(Term::as_bool) != Some(true) {
            self.text(" if ");
            self.expression(&at.child(1));
        }
        self.text(" => ");
        self.expression(&at.child(2));
        self.text(if at.args()[2].as_rust() == Some(Rust::Seq) { "" } else { "," });
    }

    fn repetition(&mut self, at: &At) {
        self.group(0, |printer| {
            let mut pending = vec![("#[variant(", at.child(3)), ("#[invariant(", at.child(2))];
            while let Some((open, clause)) = pending.pop().filter(|_| printer.nodes_left > 0) {
                match clause.op() {
                    Op::Rust(Rust::Absent) => {}
                    Op::And => pending.extend(clause.children().rev().map(|part| (open, part))),
                    _ => {
                        let is_wrapped = matches!(clause.as_rust(), Some(Rust::Value(_)));
                        let clause = if is_wrapped { clause.child(0) } else { clause };
                        printer.annotation([open, ")]"], &clause);
                        printer.out.line_break();
                    }
                }
            }
            let is_named = !matches!(at.args()[0].as_rust(), Some(Rust::Tag(None, _)));
            let shown = is_named || is_left_from_inside(at.args()[0], at.args()[1]);
            printer.labelled(at, shown, |printer| match as_while(at) {
                Some((condition, body)) => {
                    printer.text("while ");
                    printer.expression(&condition);
                    printer.text(" ");
                    printer.block_broken_if(true, &body);
                }
                None => {
                    printer.text("loop ");
                    printer.block_broken_if(true, &at.child(1));
                }
            });
        });
    }

    fn labelled(&mut self, at: &At, shown: bool, inner: impl FnOnce(&mut Self)) {
        if shown {
            self.expression(&at.child(0));
            self.text(": ");
        }
        self.loops.push((at.args()[0], shown));
        inner(self);
        self.loops.pop();
    }

    fn jump(&mut self, keyword: &'static str, at: &At) {
        self.text(keyword);
        for part in at.children() {
            if !is_hidden(part.term) && self.loops.last() != Some(&(part.term, false)) {
                self.text(" ");
                self.expression(&part);
            }
        }
    }

    /// A frame of symbolic execution. The children before `body` are its label and result.
    fn scope(&mut self, name: &'static str, at: &At, body: usize) {
        self.text(name);
        self.text("!(");
        for head in at.children().take(body).filter(|head| !is_unit_variable(head.term)) {
            self.expression(&head);
            self.text(", ");
        }
        self.block(&at.child(body));
        for tail in at.children().skip(body + 1) {
            self.text(", ");
            match tail.op() {
                Op::Rust(_) => self.block(&tail),
                _ => self.group(INDENT, |printer| printer.term(&tail, Level::Parallel)),
            }
        }
        self.text(")");
    }
}
