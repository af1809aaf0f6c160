//! Short ways to write terms and programs. None of them simplifies, except where it says so.

use num_bigint::BigInt;

use crate::claim::Claim;
use crate::intern::{Name, Number};
use crate::op::{Binder, Field, Op};
use crate::program::{BindingMode, Pattern, Rust};
use crate::symbol::{Symbol, Var};
use crate::term::Term;
use crate::ty::{Ty, TyKind};

macro_rules! operators {
    ($($name:ident($($arg:ident),*) => $op:ident,)*) => {$(
        pub fn $name(self $(, $arg: Term)*) -> Term {
            Term::new(Op::$op, &[self $(, $arg)*])
        }
    )*};
}

impl Term {
    pub fn bool(value: bool) -> Term {
        Term::new(Op::Bool(value), &[])
    }

    pub fn int(value: impl Into<BigInt>) -> Term {
        Term::new(Op::Int(Number::new(value.into())), &[])
    }

    pub fn var(var: Var) -> Term {
        Term::new(Op::Var(var), &[])
    }

    pub fn constant(name: impl Into<Name>, ty: Ty) -> Term {
        Term::new(Op::Symbol(Symbol::new(name, Vec::new(), ty)), &[])
    }

    pub fn uninit(ty: Ty) -> Term {
        Term::new(Op::Uninit(ty.sort()), &[])
    }

    operators! {
        negated() => Not,
        and(other) => And,
        or(other) => Or,
        implies(other) => Implies,
        equals(other) => Eq,
        ite(then, otherwise) => Ite,
        plus(other) => Add,
        minus(other) => Sub,
        times(other) => Mul,
        less(other) => Lt,
        at_most(other) => Le,
        length() => Len,
        get(index) => Get,
        set(index, element) => Set,
        ref_shared() => RefS,
        deref_shared() => DerefS,
        deref_mutable() => DerefM,
        updates(target) => Updated,
    }

    /// The conjunction, nested to the right, without the conjuncts that are `true`.
    pub fn all(conjuncts: impl IntoIterator<Item = Term>) -> Term {
        Term::join(Op::And, true, conjuncts)
    }

    /// The disjunction, nested to the right, without the disjuncts that are `false`.
    pub fn any(disjuncts: impl IntoIterator<Item = Term>) -> Term {
        Term::join(Op::Or, false, disjuncts)
    }

    fn join(op: Op, unit: bool, parts: impl IntoIterator<Item = Term>) -> Term {
        let parts: Vec<Term> =
            parts.into_iter().filter(|part| part.as_bool() != Some(unit)).collect();
        let joined = parts.into_iter().rev().reduce(|rest, part| Term::new(op, &[part, rest]));
        joined.unwrap_or_else(|| Term::bool(unit))
    }

    pub fn labelled(self, claim: Claim) -> Term {
        Term::new(Op::Label(claim), &[self])
    }

    pub fn in_type(self, ty: Ty) -> Term {
        Term::new(Op::InType(ty), &[self])
    }

    pub fn select(self, variant: u32, index: u32) -> Term {
        Term::new(Op::Select(Field { variant, index }), &[self])
    }

    pub fn is_variant(self, variant: u32) -> Term {
        Term::new(Op::Is(variant), &[self])
    }

    /// A value of a tuple, struct or enum type.
    pub fn construct(ty: Ty, variant: u32, fields: &[Term]) -> Term {
        match ty.kind() {
            TyKind::Adt(adt) => Term::new(Op::Construct(*adt, variant), fields),
            _ => Term::new(Op::Tuple, fields),
        }
    }

    /// `refM` of a place with these children.
    pub fn borrow(place: Op, args: &[Term]) -> Term {
        Term::new(Op::RefM, &[Term::new(place, args)])
    }

    /// That this `&mut` does not point beyond the end of a part of a sequence. One that does reads
    /// the same in every state, whatever is written through it. No declared name has brackets.
    pub fn is_proper(self) -> Term {
        let predicate = Symbol::new("<is a place>", vec![self.sort()], Ty::bool());
        Term::new(Op::Symbol(predicate), &[self])
    }

    /// Quantifies over `variable`, a program variable or constant that stands for the bound one.
    pub fn forall(variable: Term, body: Term) -> Term {
        Term::new(Op::Forall(variable.as_binder()), &[body.abstracted(variable)])
    }

    pub fn exists(variable: Term, body: Term) -> Term {
        Term::new(Op::Exists(variable.as_binder()), &[body.abstracted(variable)])
    }

    fn as_binder(self) -> Binder {
        let name = match self.op() {
            Op::Var(var) => var.name,
            Op::Symbol(symbol) => symbol.name,
            _ => "x".into(),
        };
        Binder { name, ty: self.ty() }
    }

    pub fn rust(construct: Rust, args: &[Term]) -> Term {
        Term::new(Op::Rust(construct), args)
    }

    pub fn pattern(pattern: Pattern, args: &[Term]) -> Term {
        Term::new(Op::Pattern(pattern), args)
    }

    /// The program `()`.
    pub fn empty_block() -> Term {
        Term::rust(Rust::Tuple, &[])
    }

    /// This term of the logic as a program expression of the type.
    pub fn as_program(self, ty: Ty) -> Term {
        Term::rust(Rust::Value(ty), &[self])
    }

    /// The program `{ statements; tail }`.
    pub fn block(statements: &[Term], tail: Term) -> Term {
        statements.iter().rev().fold(tail, |rest, &first| Term::rust(Rust::Seq, &[first, rest]))
    }

    /// The program `place = value`.
    pub fn assign(place: Term, value: Term) -> Term {
        Term::rust(Rust::Assign, &[place, value])
    }

    /// The program `let var = value`.
    pub fn let_var(var: Var, value: Term) -> Term {
        let wild = Term::pattern(Pattern::Wild, &[]);
        let binding = Term::pattern(Pattern::Bind(BindingMode::Value), &[Term::var(var), wild]);
        Term::rust(Rust::Let, &[binding, value])
    }
}
