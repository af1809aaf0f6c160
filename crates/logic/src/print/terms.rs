//! Terms, formulas and updates.

use num_bigint::{BigInt, Sign};

use super::names::{Named, last_segment};
use super::{At, Printer};
use crate::op::{Binder, Field, Modality, Op, Panics};
use crate::term::{Flags, Term};
use crate::ty::{AdtKind, IntTy, Ty, TyKind};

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
    matches!(op, Not | And | Or | Implies | Eq | Lt | Le | Gt | Ge | Is(_) | Modal(_) | Updated)
}

/// The operator, its level, and the levels of its operands.
fn infix(term: Term) -> Option<(&'static str, Level, Level, Level)> {
    use Level::*;
    let comparison = |mark| (mark, Comparison, Sum, Sum);
    // KeY's `&` and `|` are connectives, so the bit operators always get parentheses.
    let bits = |mark| (mark, Parallel, Cast, Cast);
    Some(match term.op() {
        Op::Elementary => (":=", Assignment, Prefix, And),
        Op::Mutating => ("*->", Assignment, Prefix, And),
        Op::Eq if term.args().iter().any(|&arg| arg.sort() == Ty::bool() && is_connective(arg)) => {
            ("<->", Equivalence, Or, Or)
        }
        Op::Implies => ("->", Implication, Or, Implication),
        Op::Eq => comparison("=="),
        Op::Lt => comparison("<"),
        Op::Le => comparison("<="),
        Op::Gt => comparison(">"),
        Op::Ge => comparison(">="),
        Op::Add => ("+", Sum, Sum, Product),
        Op::Sub => ("-", Sum, Sum, Product),
        Op::Mul => ("*", Product, Product, Cast),
        Op::RustDiv => ("/", Product, Product, Cast),
        Op::RustRem => ("%", Product, Product, Cast),
        Op::BitAnd => bits("&"),
        Op::BitOr => bits("|"),
        Op::BitXor => bits("^"),
        _ => return None,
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

/// The body of a quantifier without its range, if that is the range of a Rust type.
fn ranged_body(quantifier: &At, connective: Op) -> Option<(Ty, At)> {
    let body = quantifier.child(0);
    let &[guard, _] = body.args() else { return None };
    let ty = match guard.op() {
        Op::InType(ty) if ty != ty.sort() => ty,
        Op::InType(ty) if matches!(ty.kind(), TyKind::Adt(_) | TyKind::Opaque(_)) => ty,
        Op::InRange(int) => Ty::int(int),
        _ => return None,
    };
    let guards_it = body.op() == connective && matches!(guard.args()[0].op(), Op::Bound(0, _));
    guards_it.then(|| (ty, body.child(1)))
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
            Op::Forall(_) | Op::Exists(_) => Level::Not,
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
        self.out.begin(usize::from(at.op() == Op::Parallel) * 2);
        while let Some(next) = pending.pop() {
            match next {
                Next::Close => self.out.close(),
                _ if self.nodes_left == 0 && !pending.is_empty() => {}
                Next::Mark => {
                    self.out.space();
                    self.text(mark);
                }
                Next::Part(part)
                    if part.op() != at.op() || self.level(part.term) == Level::Atom =>
                {
                    self.term(&part, operand);
                }
                Next::Part(_) if self.nodes_left == 0 => self.text("…"),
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
            Op::Bool(value) => self.text(value.to_string()),
            Op::Int(value) => self.text(number(&value)),
            Op::Text(text) => self.text(format!("{:?}", text.as_str())),
            Op::Skip => self.text("skip"),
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
            Op::RefS => self.prefix("&", at),
            Op::DerefS | Op::DerefM => self.prefix("*", at),
            Op::RefM => self.borrow(at),
            Op::Ite => self.conditional(at),
            Op::Forall(binder) => self.quantifier("forall", binder, Op::Implies, at),
            Op::Exists(binder) => self.quantifier("exists", binder, Op::And, at),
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
            _ => self.data(at),
        }
    }

    fn data(&mut self, at: &At) {
        let argument = |printer: &mut Self, arg: &At| printer.term(arg, Level::Parallel);
        match at.op() {
            Op::Tuple | Op::Construct(..) => {
                let variant = if let Op::Construct(_, variant) = at.op() { variant } else { 0 };
                self.constructor(at.ty(), variant, at, argument);
            }
            Op::Sequence(_) => {
                // `[[x]]` is a place.
                let is_nested = matches!(at.args(), [only] if matches!(only.op(), Op::Sequence(_)));
                self.arguments(if is_nested { ["[ ", " ]"] } else { ["[", "]"] }, at, 0);
            }
            Op::Repeat => self.pair(["[", "; ", "]"], at, 0, argument),
            Op::Select(field) => {
                self.field(at.args()[0].ty(), field, |printer| printer.receiver(&at.child(0)));
            }
            Op::Get | Op::Subsequence => {
                self.receiver(&at.child(0));
                self.subscript(at, argument);
            }
            Op::Len => self.method("len", at),
            Op::Set => self.method("set", at),
            Op::Push => self.method("push", at),
            Op::Splice => self.method("splice", at),
            Op::Concat => self.method("concat", at),
            Op::VarPlace => self.arguments(["[[", "]]"], at, 0),
            Op::FieldPlace(_) | Op::ElementPlace | Op::RangePlace => {
                self.text("place(");
                self.place(at);
                self.text(")");
            }
            Op::Symbol(symbol) if symbol.params.is_empty() => {
                self.text(self.names.name(Named::Symbol(symbol)).to_owned());
            }
            Op::Symbol(symbol) => self.call(self.names.name(Named::Symbol(symbol)).to_owned(), at),
            Op::Apply(callee) => self.call(self.names.name(Named::Function(callee)).to_owned(), at),
            Op::InRange(int) => self.call(format!("in_{int}"), at),
            Op::InType(ty) => self.call(format!("in_type::<{ty}>"), at),
            Op::Uninit(ty) => self.text(format!("uninit::<{ty}>")),
            Op::Meta(meta) => self.call(format!("#{meta:?}"), at),
            // `div`, `mod`, `pow`, `witness`, `inside`, `canonical` and `old`.
            op => self.call(format!("{op:?}").to_lowercase(), at),
        }
    }

    fn arguments(&mut self, brackets: [&'static str; 2], at: &At, skipped: usize) {
        let argument = |printer: &mut Self, arg: At| printer.term(&arg, Level::Parallel);
        self.list(brackets, at.children().skip(skipped), argument);
    }

    fn call(&mut self, name: impl Into<std::borrow::Cow<'static, str>>, at: &At) {
        self.text(name);
        self.arguments(["(", ")"], at, 0);
    }

    fn method(&mut self, name: &'static str, at: &At) {
        self.receiver(&at.child(0));
        self.text(".");
        self.text(name);
        self.arguments(["(", ")"], at, 1);
    }

    fn receiver(&mut self, at: &At) {
        match at.op() {
            Op::DerefS | Op::DerefM => self.node(at, |printer| printer.receiver(&at.child(0))),
            _ => self.term(at, Level::Atom),
        }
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

    /// Two children, from the one at `first`, with text before, between and after them.
    pub(super) fn pair(
        &mut self,
        [open, between, close]: [&'static str; 3],
        at: &At,
        first: usize,
        part: impl Fn(&mut Self, &At),
    ) {
        self.text(open);
        part(self, &at.child(first));
        self.text(between);
        part(self, &at.child(first + 1));
        self.text(close);
    }

    /// `[i]` or `[i..j]`, from the children after the first.
    pub(super) fn subscript(&mut self, at: &At, part: impl Fn(&mut Self, &At)) {
        if at.args().len() == 3 {
            self.pair(["[", "..", "]"], at, 1, part);
        } else {
            self.list(["[", "]"], [at.child(1)], |printer, index| part(printer, &index));
        }
    }

    pub(super) fn field(&mut self, owner: Ty, field: Field, base: impl FnOnce(&mut Self)) {
        let TyKind::Adt(adt) = owner.kind() else {
            base(self);
            return self.text(format!(".{}", field.index));
        };
        let is_enum = adt.kind == AdtKind::Enum;
        self.parenthesised_if(is_enum, |printer| {
            base(printer);
            if is_enum {
                printer.text(format!(" as {}", variant_name(owner, field.variant)));
            }
        });
        let variant = adt.variants().get(field.variant as usize);
        match variant.and_then(|variant| variant.field_names.get(field.index as usize)) {
            Some(name) => self.text(format!(".{name}")),
            None => self.text(format!(".{}", field.index)),
        }
    }

    /// A tuple, struct or variant whose fields are the children.
    pub(super) fn constructor(
        &mut self,
        ty: Ty,
        variant: u32,
        at: &At,
        part: impl Fn(&mut Self, &At),
    ) {
        let mut names: &[_] = &[];
        let mut brackets = ["(", if at.args().len() == 1 { ",)" } else { ")" }];
        if let TyKind::Adt(adt) = ty.kind() {
            let (owner, name) = (last_segment(&adt.path), variant_name(ty, variant));
            self.text(match adt.kind {
                AdtKind::Enum if matches!(owner, "Option" | "Result") => name.to_owned(),
                AdtKind::Enum => format!("{owner}::{name}"),
                _ => owner.to_owned(),
            });
            names = adt.variants().get(variant as usize).map_or(&[], |it| &it.field_names);
            brackets = match names.first().map(|first| first.as_str()) {
                None => return,
                Some("0") => ["(", ")"],
                Some(_) => [" { ", " }"],
            };
        }
        self.list(brackets, at.children().enumerate(), |printer, (index, field)| {
            if brackets[0] != "(" {
                printer.text(names.get(index).map_or(String::new(), |name| format!("{name}: ")));
            }
            part(printer, &field);
        });
    }

    fn borrow(&mut self, at: &At) {
        let place = at.child(0);
        if is_place(place.term) {
            self.text("&mut ");
            self.node(&place, |printer| printer.place(&place));
        } else {
            self.call("refM", at);
        }
    }

    fn place(&mut self, at: &At) {
        let lender = at.child(0);
        let base = |printer: &mut Self| match lender.view() {
            (Op::RefM, &[inner]) if is_place(inner) => {
                printer.node(&lender, |printer| printer.place(&lender.child(0)));
            }
            _ => printer.term(&lender, Level::Atom),
        };
        match at.op() {
            Op::VarPlace => base(self),
            Op::FieldPlace(field) => {
                self.field(lender.ty().referent().unwrap_or_else(Ty::any), field, base);
            }
            _ => {
                base(self);
                self.subscript(at, |printer, index| printer.term(index, Level::Parallel));
            }
        }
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

    fn quantifier(&mut self, keyword: &str, binder: Binder, guarded_by: Op, at: &At) {
        let taken = |name: &String| self.names.meaning(name).is_some() || self.bound.contains(name);
        let numbered = (1..).map(|rank| format!("{}_{rank}", binder.name));
        let mut candidates = std::iter::once(binder.name.to_string()).chain(numbered);
        let name = candidates.find(|name| !taken(name)).unwrap_or_default();
        let sort = binder.ty.sort();
        let has_no_range = matches!(sort.kind(), TyKind::Integer | TyKind::Bool);
        let ranged =
            ranged_body(at, guarded_by).or_else(|| has_no_range.then(|| (sort, at.child(0))));
        self.bound.push(name.clone());
        self.group(2, |printer| match ranged {
            Some((ty, body)) => {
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
            printer.term(&at.child(0), Level::Parallel);
            printer.text("}");
            printer.out.space();
            let takes_formulas =
                at.has(Flags::MODALITY) && printer.level(target.term) == Level::Not;
            printer.term(&target, if takes_formulas { Level::Not } else { Level::Prefix });
        });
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
            printer.text(" ");
            printer.formula_operand(&at.child(1));
        });
    }
}

fn is_place(term: Term) -> bool {
    matches!(term.op(), Op::VarPlace | Op::FieldPlace(_) | Op::ElementPlace | Op::RangePlace)
}

fn variant_name(ty: Ty, variant: u32) -> &'static str {
    let TyKind::Adt(adt) = ty.kind() else { return "tuple" };
    adt.variants().get(variant as usize).map_or("_", |variant| variant.name.as_str())
}
