//! Terms, formulas and updates.

use num_bigint::{BigInt, Sign};

use super::data::variant_name;
use super::names::Named;
use super::updates::live_assignments;
use super::{At, Printer};
use crate::op::{Binder, Modality, Op, Panics};
use crate::operators::{Grouping, Notation};
use crate::term::{Flags, Term};
use crate::ty::{IntTy, Ty, TyKind};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Parallel,
    Assignment,
    Equivalence,
    Implication,
    Or,
    And,
    /// Also modalities, which like `!` take a whole comparison.
    Not,
    Comparison,
    Sum,
    Product,
    Cast,
    Prefix,
    Atom,
}

fn without_labels(mut term: Term) -> Term {
    while let (Op::Label(_), &[inner]) = term.view() {
        term = inner;
    }
    term
}

fn is_connective(term: Term) -> bool {
    use Op::*;
    let op = without_labels(term).op();
    without_labels(term).is_quantifier()
        || matches!(
            op,
            Not | And | Or | Implies | Eq | Lt | Le | Gt | Ge | Is(_) | Modal(_) | Updated
        )
}

/// The operator, its level, and the levels of its operands.
fn infix(term: Term) -> Option<(&'static str, Level, Level, Level)> {
    use Level::*;
    let Notation::Infix(mark, grouping) = term.op().operator()?.notation else { return None };
    let is_formula = |&arg: &Term| arg.sort() == Ty::bool() && is_connective(arg);
    Some(match grouping {
        _ if term.op() == Op::Eq && term.args().iter().any(is_formula) => {
            ("<->", Equivalence, Or, Or)
        }
        Grouping::Assignment => (mark, Assignment, Prefix, And),
        Grouping::Implication => (mark, Implication, Or, Implication),
        Grouping::Comparison => (mark, Comparison, Sum, Sum),
        Grouping::Sum => (mark, Sum, Sum, Product),
        Grouping::Product => (mark, Product, Product, Cast),
        // KeY's `&` and `|` are connectives, so the bit operators always get parentheses.
        Grouping::Bits => (mark, Parallel, Cast, Cast),
    })
}

fn is_inequation(term: Term) -> bool {
    matches!(term.view(), (Op::Not, &[inner]) if infix(inner).is_some_and(|op| op.0 == "=="))
}

/// The bounds of the wide integer types go by their names.
fn number(value: &BigInt) -> String {
    let types =
        [32, 64, 128].into_iter().flat_map(|bits| [false, true].map(|s| IntTy::new(s, bits)));
    let bounds = types.flat_map(|int| [(int, "MAX", int.max()), (int, "MIN", int.min())]);
    match bounds.take_while(|_| value.bits() > 30).find(|bound| bound.2 == *value) {
        Some((int, name, _)) => format!("{int}::{name}"),
        None => value.to_string(),
    }
}

/// The Rust type that a quantifier ranges over, and whether its body starts by saying so.
fn range(quantifier: Term) -> Option<(Ty, bool)> {
    let (binder, connective) = match quantifier.op() {
        Op::Forall(binder) => (binder, Op::Implies),
        Op::Exists(binder) => (binder, Op::And),
        _ => return None,
    };
    let (body, sort) = (quantifier.args()[0], binder.ty.sort());
    let is_whole = |ty: Ty| matches!(ty.kind(), TyKind::Integer | TyKind::Bool);
    let guard = body.args().first().filter(|_| body.op() == connective).map(|guard| guard.view());
    match guard {
        Some((op, [value])) if matches!(value.op(), Op::Bound(0, _)) => match op {
            Op::InType(ty) if !is_whole(ty) => Some((ty, true)),
            Op::InRange(int) => Some((Ty::int(int), true)),
            _ => None,
        },
        _ => None,
    }
    .or(is_whole(sort).then_some((sort, false)))
}

impl Printer<'_> {
    fn level(&self, term: Term) -> Level {
        let term = without_labels(term);
        match term.op() {
            _ if self.repeated.contains_key(&term) => Level::Atom,
            _ if term.has(Flags::ILL_SORTED) => Level::Atom,
            _ if is_inequation(term) => Level::Comparison,
            Op::Parallel => Level::Parallel,
            Op::Or => Level::Or,
            Op::And => Level::And,
            Op::Not | Op::Modal(_) | Op::SchemaModal => Level::Not,
            Op::SchemaForall | Op::SchemaExists => Level::Not,
            Op::Forall(_) | Op::Exists(_) if range(term).is_none() => Level::Not,
            Op::Updated if term.has(Flags::MODALITY) => Level::Not,
            Op::Is(_) => Level::Comparison,
            Op::Ite => Level::Comparison,
            Op::Wrap(_) => Level::Cast,
            Op::Int(number) if number.sign() == Sign::Minus => Level::Prefix,
            Op::Neg | Op::RefS | Op::RefM | Op::DerefS | Op::DerefM | Op::Updated => Level::Prefix,
            Op::Rust(_) | Op::Pattern(_) => Level::Parallel,
            _ => infix(term).map_or(Level::Atom, |op| op.1),
        }
    }

    pub(super) fn term(&mut self, at: &At, loosest: Level) {
        self.parenthesised_if(self.level(at.term) < loosest, |printer| {
            let Some(number) = printer.repeated.get_mut(&at.term) else {
                return printer.spelled_out(at);
            };
            let number = *number.get_or_insert_with(|| {
                printer.abbreviated.push(at.clone());
                printer.abbreviated.len()
            });
            printer.node(at, |printer| printer.text(format!("@{number}")));
        });
    }

    pub(super) fn spelled_out(&mut self, at: &At) {
        self.node(at, |printer| match infix(at.term) {
            _ if at.has(Flags::ILL_SORTED) => printer.call(format!("{:?}", at.op()), at),
            Some((mark, _, left, right)) => printer.infix(at, mark, left, right),
            None => printer.other(at),
        });
    }

    fn infix(&mut self, at: &At, mark: &'static str, left: Level, right: Level) {
        self.group(2, |printer| {
            printer.term(&at.child(0), left);
            if matches!(mark, ":=" | "*->") {
                printer.text(" ");
            } else {
                printer.out.space();
            }
            printer.text(mark);
            printer.text(" ");
            printer.term(&at.child(1), right);
        });
    }

    /// An associative operator, however it is nested. It does not recurse, as chains get long.
    fn chain(&mut self, at: &At, mark: &'static str, operand: Level) {
        enum Next {
            Part(At),
            Mark,
            Close,
        }
        let mut pending = vec![Next::Part(at.child(1)), Next::Mark, Next::Part(at.child(0))];
        let mut is_cut = false;
        self.out.begin_hanging();
        while let Some(next) = pending.pop() {
            match next {
                Next::Close => self.out.close(),
                _ if is_cut => {}
                Next::Part(_) if self.nodes_left == 0 => {
                    is_cut = true;
                    self.text("…");
                }
                Next::Mark => {
                    self.out.space();
                    self.text(mark);
                }
                Next::Part(part)
                    if part.op() != at.op() || self.level(part.term) == Level::Atom =>
                {
                    self.term(&part, operand);
                }
                Next::Part(part) => {
                    self.nodes_left -= 1;
                    let [left, right] = [0, 1].map(|index| Next::Part(part.child(index)));
                    pending.extend([Next::Close, right, Next::Mark, left]);
                    self.out.open(part);
                }
            }
        }
        self.out.end();
    }

    fn other(&mut self, at: &At) {
        match at.op() {
            Op::Int(value) => self.text(number(&value)),
            Op::Text(text) => self.text(format!("{:?}", text.as_str())),
            Op::Var(var) => self.text(self.names.name(Named::Var(var)).to_owned()),
            Op::Schema(schema) => self.text(schema.name.as_str()),
            Op::Bound(index, _) => {
                let name = self.bound.iter().rev().nth(index as usize).cloned();
                self.text(name.unwrap_or_else(|| format!("#{index}")));
            }
            Op::Label(_) => self.term(&at.child(0), Level::Parallel),
            Op::Parallel => self.chain(at, "|| ", Level::Assignment),
            Op::Or => self.chain(at, "|| ", Level::And),
            Op::And => self.chain(at, "&& ", Level::And),
            Op::Not if is_inequation(at.term) => {
                self.infix(&at.child(0), "!=", Level::Sum, Level::Sum);
            }
            Op::Not => {
                self.text("!");
                self.formula_operand(&at.child(0));
            }
            Op::Neg if at.args()[0].as_int().is_some() => self.call("-", at),
            Op::Neg => self.prefix("-", at),
            Op::RefM => self.borrow(at),
            Op::Ite => self.conditional(at),
            Op::Forall(binder) => self.quantifier("forall", binder, at),
            Op::Exists(binder) => self.quantifier("exists", binder, at),
            Op::Wrap(int) => {
                self.term(&at.child(0), Level::Cast);
                self.text(format!(" as {int}"));
            }
            Op::Is(variant) => {
                self.term(&at.child(0), Level::Prefix);
                self.text(format!(" is {}", variant_name(at.args()[0].ty(), variant)));
            }
            Op::Updated => self.updated(at),
            Op::Modal(modality) => self.modal(Some(modality), at),
            Op::SchemaModal => self.modal(None, at),
            Op::SchemaForall | Op::SchemaExists => {
                let keyword = if at.op() == Op::SchemaForall { "forall" } else { "exists" };
                self.text(format!("\\{keyword} {:?}; ", at.args()[0]));
                self.formula_operand(&at.child(1));
            }
            Op::Rust(_) | Op::Pattern(_) => self.anything(at),
            op => match op.operator().map(|operator| (operator.name, operator.notation)) {
                Some((name, Notation::Word)) => self.text(name),
                Some((name, Notation::Call)) => self.call(name, at),
                Some((name, Notation::Method)) => self.method(name, at),
                Some((_, Notation::Prefix(mark))) => self.prefix(mark, at),
                _ => self.data(at),
            },
        }
    }

    pub(super) fn arguments(&mut self, brackets: [&'static str; 2], at: &At, skipped: usize) {
        let argument = |printer: &mut Self, arg: At| printer.term(&arg, Level::Parallel);
        self.list(brackets, at.children().skip(skipped), argument);
    }

    pub(super) fn call(&mut self, name: impl Into<std::borrow::Cow<'static, str>>, at: &At) {
        self.text(name);
        self.arguments(["(", ")"], at, 0);
    }

    fn prefix(&mut self, mark: &'static str, at: &At) {
        self.text(mark);
        let is_negative = at.args()[0].op() == Op::Neg;
        self.term(&at.child(0), if is_negative { Level::Atom } else { Level::Prefix });
    }

    /// After `!` or a modality. A comparison gets parentheses, though the grammar needs none.
    fn formula_operand(&mut self, at: &At) {
        let level = self.level(at.term);
        self.term(at, if level == Level::Not { level } else { Level::Prefix });
    }

    fn conditional(&mut self, at: &At) {
        let branch = |printer: &mut Self, branch: &At| {
            printer.text("{ ");
            printer.group(2, |printer| printer.term(branch, Level::Parallel));
            printer.text(" }");
        };
        self.group(2, |printer| {
            printer.text("if ");
            printer.term(&at.child(0), Level::Equivalence);
            printer.out.filling_space();
            branch(printer, &at.child(1));
            printer.out.space();
            printer.text("else ");
            match at.child(2) {
                next if next.op() == Op::Ite && !printer.repeated.contains_key(&next.term) => {
                    printer.spelled_out(&next);
                }
                last => branch(printer, &last),
            }
        });
    }

    fn quantifier(&mut self, keyword: &str, binder: Binder, at: &At) {
        let taken = |name: &String| self.names.meaning(name).is_some() || self.bound.contains(name);
        let numbered = (1..).map(|rank| format!("{}_{rank}", binder.name));
        let mut candidates = std::iter::once(binder.name.to_string()).chain(numbered);
        let name = candidates.find(|name| !taken(name)).unwrap_or_default();
        let sort = binder.ty.sort();
        self.bound.push(name.clone());
        self.group(2, |printer| match range(at.term) {
            Some((ty, is_guarded)) => {
                let body = if is_guarded { at.child(0).child(1) } else { at.child(0) };
                printer.text(format!("{keyword}(|{name}: {ty}|"));
                printer.out.space();
                printer.term(&body, Level::Parallel);
                printer.text(")");
            }
            None => {
                printer.text(format!("\\{keyword} {sort} {name};"));
                printer.out.space();
                printer.formula_operand(&at.child(0));
            }
        });
        self.bound.pop();
    }

    fn updated(&mut self, at: &At) {
        let target = at.child(1);
        self.group(0, |printer| {
            printer.text("{");
            match printer.names.folds_temporaries.then(|| live_assignments(at)).flatten() {
                Some(live) => printer.node(&at.child(0), |printer| printer.folded_update(&live)),
                None => printer.term(&at.child(0), Level::Parallel),
            }
            printer.text("}");
            printer.out.space();
            let takes_formulas =
                at.has(Flags::MODALITY) && printer.level(target.term) == Level::Not;
            printer.term(&target, if takes_formulas { Level::Not } else { Level::Prefix });
        });
    }

    fn folded_update(&mut self, live: &[At]) {
        self.out.begin_hanging();
        for assignment in live {
            self.term(assignment, Level::Assignment);
            self.out.space();
            self.text("|| ");
        }
        self.text("..");
        self.out.end();
    }

    fn modal(&mut self, modality: Option<Modality>, at: &At) {
        let (open, close) = match modality {
            Some(modality) if modality.terminates => ("\\<", "\\>"),
            Some(_) => ("\\[", "\\]"),
            None => ("\\modality{#m}", "\\endmodality"),
        };
        let unusual = modality.filter(|&it| it != Modality::DIAMOND && it != Modality::BOX);
        self.group(0, |printer| {
            printer.text(open);
            printer.text(unusual.map_or("", |modality| match modality.panics {
                Panics::Banned => "no_panic ",
                Panics::Allowed => "may_panic ",
                Panics::Required => "must_panic ",
            }));
            printer.block(&at.child(0));
            printer.text(close);
            printer.out.filling_space();
            printer.formula_operand(&at.child(1));
        });
    }
}
