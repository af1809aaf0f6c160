//! The functions of the models' module `intrinsics`, which documents them.

use rustydl_logic::{BinOp, Claim, ClaimKind, Op, Rust, Symbol, Term, Ty};

use super::places::temporary;
use super::{Lowered, Lowering};
use crate::types::{Head, Type};

/// `false`, in a form that the evaluator of specifications takes for `true`.
pub(crate) fn specifying() -> Term {
    Term::rust(Rust::Primitive(Ty::bool()), &[Term::bool(false)])
}

fn operator(name: &str) -> Option<Rust> {
    Some(Rust::Binary(match name {
        "neg" => return Some(Rust::Neg),
        "not" => return Some(Rust::Not),
        "add" => BinOp::Add,
        "sub" => BinOp::Sub,
        "mul" => BinOp::Mul,
        "div" => BinOp::Div,
        "rem" => BinOp::Rem,
        "bitand" => BinOp::BitAnd,
        "bitor" => BinOp::BitOr,
        "bitxor" => BinOp::BitXor,
        "shl" => BinOp::Shl,
        "shr" => BinOp::Shr,
        "eq" => BinOp::Eq,
        "ne" => BinOp::Ne,
        "lt" => BinOp::Lt,
        "le" => BinOp::Le,
        "gt" => BinOp::Gt,
        "ge" => BinOp::Ge,
        _ => return None,
    }))
}

impl Lowering<'_> {
    /// `ty` is the type of the result.
    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        generics: &[Type],
        args: &[Term],
        ty: Ty,
    ) -> Lowered<Term> {
        if let Some(operator) = operator(name) {
            return Ok(self.node(operator, args));
        }
        let coerced = |value: Term| self.node(Rust::Coerce(ty), &[value]);
        Ok(match (name, args) {
            ("same", [value]) if generics[0] == generics[1] => temporary(*value),
            ("view" | "view_mut", [value]) if value.sort() == ty.sort() => coerced(*value),
            ("read" | "elements", [reference]) => coerced(self.dereference(*reference)),
            ("identical", [a, _]) if a.ty().contains(Ty::may_close_cycle) => {
                return self.unsupported("comparing values that can lead back to themselves");
            }
            ("identical", [a, b]) => {
                self.primitive(Op::Eq, &[self.dereference(*a), self.dereference(*b)], ty)
            }
            ("advanced", _) => {
                let symbol =
                    Symbol::new("{advanced}", args.iter().map(|it| it.sort()).collect(), ty);
                self.primitive(Op::Symbol(symbol), args, ty)
            }
            ("specifying", []) => specifying(),
            ("holds", []) if let Some(holds) = self.resolver().fact(&generics[0]) => {
                Term::bool(holds).as_program(ty)
            }
            ("when", [_, argument])
                if let Some(holds) = self.resolver().fact(&generics[0])
                    && let (Head::FnItem(def), of_function) = generics[1].parts() =>
            {
                match holds {
                    true => self.call_by_path(def, of_function, &[*argument])?,
                    false => Term::bool(false).as_program(ty),
                }
            }
            (check, []) if check.starts_with("check_") => {
                match self.resolver().objection(check, &generics[0]) {
                    Some(construct) => return self.unsupported(construct),
                    None => Term::empty_block(),
                }
            }
            ("fixed_length", []) => {
                let length = self.resolver().fixed_length(&generics[0]).cloned();
                Term::int(length.unwrap_or_default()).as_program(ty)
            }
            ("unprovable", []) => {
                let template = "what `{}` does here depends on how `std` is written";
                let claim = Claim::new(ClaimKind::Assertion, template, self.span());
                self.node(Rust::Assert, &[Term::constant("{decided}", Ty::bool()).labelled(claim)])
            }
            ("least", []) if let Some(int) = ty.as_int() => Term::int(int.min()).as_program(ty),
            ("greatest", []) if let Some(int) = ty.as_int() => Term::int(int.max()).as_program(ty),
            ("width", []) if let Some(int) = self.here(self.lowerer.ty(&generics[0]))?.as_int() => {
                Term::int(int.bits).as_program(ty)
            }
            ("grow_to", &[count]) => self.allocation(&generics[0], count)?,
            ("reserve_for", &[count]) => self.capacity_check(&generics[0], count),
            ("cast", [value]) if value.ty() == ty => temporary(*value),
            ("cast", [value]) => self.node(Rust::Cast, &[*value, Term::rust(Rust::Type(ty), &[])]),
            ("wrap", _) if let Some(int) = ty.as_int() => self.primitive(Op::Wrap(int), args, ty),
            ("character", [code]) => coerced(*code),
            ("length", [slice]) => self.node(Rust::Len(ty), &[self.dereference(*slice)]),
            ("part" | "part_mut", [slice, from, to]) => {
                let range = self.node(Rust::Range, &[self.dereference(*slice), *from, *to]);
                self.borrow(name == "part_mut", range)
            }
            ("overwrite", [slice, elements]) => {
                let place = self.dereference(*slice);
                self.node(Rust::Assign, &[place, self.node(Rust::Coerce(place.ty()), &[*elements])])
            }
            ("empty", []) if let Some(element) = ty.element() => {
                Term::new(Op::Sequence(element.sort()), &[]).as_program(ty)
            }
            ("repeated", _) => self.primitive(Op::Repeat, args, ty),
            ("appended", _) => self.primitive(Op::Push, args, ty),
            ("joined", _) => self.primitive(Op::Concat, args, ty),
            ("assume", [condition]) => {
                let mut statements = Vec::new();
                let condition = self.store(*condition, &mut statements);
                statements.push(self.node(Rust::Assume(None), &[condition]));
                Term::block(&statements, Term::empty_block())
            }
            _ => return self.unsupported(format!("the intrinsic `{name}` with the result `{ty}`")),
        })
    }

    /// An operator of the logic over the values of programs.
    fn primitive(&self, op: Op, operands: &[Term], ty: Ty) -> Term {
        let bound =
            |(index, operand): (u32, &Term)| Term::new(Op::Bound(index, operand.sort()), &[]);
        let term = Term::new(op, &(0..).zip(operands).map(bound).collect::<Vec<_>>());
        self.node(Rust::Primitive(ty), &[&[term], operands].concat())
    }
}
