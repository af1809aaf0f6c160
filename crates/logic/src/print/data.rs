//! Tuples, structs, enums, sequences, references and applications.

use super::names::{Named, last_segment};
use super::terms::Level;
use super::{At, Printer};
use crate::op::{Field, Op};
use crate::term::Term;
use crate::ty::{AdtKind, Ty, TyKind};

impl Printer<'_> {
    pub(super) fn data(&mut self, at: &At) {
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
            op => self.call(format!("{op:?}"), at),
        }
    }

    pub(super) fn method(&mut self, name: &'static str, at: &At) {
        self.receiver(&at.child(0));
        self.text(".");
        self.text(name);
        self.arguments(["(", ")"], at, 1);
    }

    fn receiver(&mut self, at: &At) {
        match at.op() {
            Op::DerefS | Op::DerefM | Op::RefS => {
                self.node(at, |printer| printer.receiver(&at.child(0)))
            }
            _ => self.term(at, Level::Atom),
        }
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

    pub(super) fn borrow(&mut self, at: &At) {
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
}

fn is_place(term: Term) -> bool {
    matches!(term.op(), Op::VarPlace | Op::FieldPlace(_) | Op::ElementPlace | Op::RangePlace)
}

pub(super) fn variant_name(ty: Ty, variant: u32) -> &'static str {
    let TyKind::Adt(adt) = ty.kind() else { return "tuple" };
    adt.variants().get(variant as usize).map_or("_", |variant| variant.name.as_str())
}
