//! The table of operators: the name, sorts and notation of each [`Op`] that has only children.
//!
//! Typing, printing, the reader of formulas and saved proofs all consult it. Saved proofs hold the
//! names, so a name never changes.

use Grouping::{Assignment, Bits, Comparison, Implication, Product, Sum};
use Notation::{Call, Infix, Method, Own, Prefix, Word};
use Sort::{A, Bool, Int, Mut, Place, Seq, Shared, Update};
use Sorts::{Special, Takes};

use crate::op::Panics::{Allowed, Banned, Required};
use crate::op::{Modality, Op};

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub op: Op,
    pub name: &'static str,
    pub(crate) sorts: Sorts,
    pub(crate) notation: Notation,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sorts {
    /// Those of the children, and that of the result.
    Takes(&'static [Sort], Sort),
    /// They depend on more than the sorts of the children, and `typing` works them out.
    Special,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sort {
    Bool,
    Int,
    Update,
    /// Any sort of values, the same one throughout a row.
    A,
    Seq(&'static Sort),
    Shared(&'static Sort),
    Mut(&'static Sort),
    Place(&'static Sort),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Notation {
    /// `name`
    Word,
    /// `name(a, b)`
    Call,
    /// `a.name(b)`
    Method,
    Prefix(&'static str),
    Infix(&'static str, Grouping),
    /// The printer has code for it.
    Own,
}

/// How tightly an infix operator binds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Grouping {
    Assignment,
    Implication,
    Comparison,
    Sum,
    Product,
    Bits,
}

/// Makes the list, and a `match` that finds a row at once.
macro_rules! table {
    ($([$($op:tt)+] $name:literal, $sorts:expr, $notation:expr;)+) => {
        pub static OPERATORS: &[Operator] =
            &[$(Operator { op: Op::$($op)+, name: $name, sorts: $sorts, notation: $notation }),+];

        impl Op {
            /// Its row of the table.
            pub fn operator(self) -> Option<&'static Operator> {
                match self {
                    $(Op::$($op)+ => Some(&Operator {
                        op: Op::$($op)+, name: $name, sorts: $sorts, notation: $notation
                    }),)+
                    _ => None,
                }
            }
        }
    };
}

table! {
    // Formulas
    [Bool(true)] "true", Takes(&[], Bool), Word;
    [Bool(false)] "false", Takes(&[], Bool), Word;
    [Not] "not", Takes(&[Bool], Bool), Own;
    [And] "and", Takes(&[Bool, Bool], Bool), Own;
    [Or] "or", Takes(&[Bool, Bool], Bool), Own;
    [Implies] "implies", Takes(&[Bool, Bool], Bool), Infix("->", Implication);
    [Eq] "eq", Takes(&[A, A], Bool), Infix("==", Comparison);
    [Ite] "ite", Takes(&[Bool, A, A], A), Own;
    [Witness] "witness", Special, Call;
    // Integers
    [Add] "add", Takes(&[Int, Int], Int), Infix("+", Sum);
    [Sub] "sub", Takes(&[Int, Int], Int), Infix("-", Sum);
    [Mul] "mul", Takes(&[Int, Int], Int), Infix("*", Product);
    [Neg] "neg", Takes(&[Int], Int), Own;
    [Div] "div", Takes(&[Int, Int], Int), Call;
    [Mod] "mod", Takes(&[Int, Int], Int), Call;
    [RustDiv] "rdiv", Takes(&[Int, Int], Int), Infix("/", Product);
    [RustRem] "rmod", Takes(&[Int, Int], Int), Infix("%", Product);
    [Pow] "pow", Takes(&[Int, Int], Int), Call;
    [BitAnd] "bitand", Takes(&[Int, Int], Int), Infix("&", Bits);
    [BitOr] "bitor", Takes(&[Int, Int], Int), Infix("|", Bits);
    [BitXor] "bitxor", Takes(&[Int, Int], Int), Infix("^", Bits);
    [Lt] "lt", Takes(&[Int, Int], Bool), Infix("<", Comparison);
    [Le] "leq", Takes(&[Int, Int], Bool), Infix("<=", Comparison);
    [Gt] "gt", Takes(&[Int, Int], Bool), Infix(">", Comparison);
    [Ge] "geq", Takes(&[Int, Int], Bool), Infix(">=", Comparison);
    // Data
    [Tuple] "tuple", Special, Own;
    [Inside] "inside", Special, Call;
    [Repeat] "repeat", Takes(&[A, Int], Seq(&A)), Own;
    [Len] "len", Takes(&[Seq(&A)], Int), Method;
    [Get] "get", Takes(&[Seq(&A), Int], A), Own;
    [Set] "set", Takes(&[Seq(&A), Int, A], Seq(&A)), Method;
    [Push] "push", Takes(&[Seq(&A), A], Seq(&A)), Method;
    [Subsequence] "subseq", Takes(&[Seq(&A), Int, Int], Seq(&A)), Own;
    [Splice] "splice", Takes(&[Seq(&A), Int, Seq(&A)], Seq(&A)), Method;
    [Concat] "concat", Takes(&[Seq(&A), Seq(&A)], Seq(&A)), Method;
    [Canonical] "canonical", Takes(&[Seq(&A)], Bool), Call;
    // References
    [RefS] "refS", Takes(&[A], Shared(&A)), Prefix("&");
    [DerefS] "derefS", Takes(&[Shared(&A)], A), Prefix("*");
    [RefM] "refM", Takes(&[Place(&A)], Mut(&A)), Own;
    [DerefM] "derefM", Takes(&[Mut(&A)], A), Prefix("*");
    [VarPlace] "varPlace", Special, Own;
    [ElementPlace] "arrPlace", Takes(&[Mut(&Seq(&A)), Int], Place(&A)), Own;
    [RangePlace] "rangePlace", Takes(&[Mut(&Seq(&A)), Int, Int], Place(&Seq(&A))), Own;
    // States
    [Old] "old", Takes(&[A], A), Call;
    [Skip] "skip", Takes(&[], Update), Word;
    [Elementary] "elementary", Special, Infix(":=", Assignment);
    [Mutating] "mutating", Takes(&[Mut(&A), A], Update), Infix("*->", Assignment);
    [Parallel] "parallel", Takes(&[Update, Update], Update), Own;
    [Updated] "updated", Special, Own;
    [Modal(Modality { terminates: true, panics: Banned })] "diamond", Special, Own;
    [Modal(Modality { terminates: false, panics: Allowed })] "box", Special, Own;
    [Modal(Modality { terminates: true, panics: Allowed })] "diamondMayPanic", Special, Own;
    [Modal(Modality { terminates: true, panics: Required })] "diamondMustPanic", Special, Own;
    [Modal(Modality { terminates: false, panics: Banned })] "boxNoPanic", Special, Own;
    [Modal(Modality { terminates: false, panics: Required })] "boxMustPanic", Special, Own;
}

impl Operator {
    pub fn named(name: &str) -> Option<&'static Operator> {
        OPERATORS.iter().find(|operator| operator.name == name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Term, Ty, TyKind};

    fn example(sort: Sort) -> Ty {
        match sort {
            Bool => Ty::bool(),
            Int => Ty::integer(),
            Update => Ty::update(),
            A => Ty::unit(),
            Seq(of) => Ty::new(TyKind::Seq(example(*of))),
            Shared(of) => Ty::new(TyKind::Shared(example(*of))),
            Mut(of) => Ty::new(TyKind::Mut(example(*of))),
            Place(of) => Ty::new(TyKind::Place(example(*of))),
        }
    }

    #[test]
    fn names_and_operators_lead_to_each_other() {
        for row in OPERATORS {
            assert_eq!(Operator::named(row.name).map(|found| found.op), Some(row.op));
            assert_eq!(row.op.operator().map(|found| found.name), Some(row.name));
        }
    }

    #[test]
    fn an_operator_takes_its_sorts_and_no_others() {
        for row in OPERATORS {
            let Takes(params, result) = row.sorts else { continue };
            let args: Vec<Term> = params.iter().map(|&it| Term::uninit(example(it))).collect();
            let applied = Term::new(row.op, &args);
            assert_eq!((applied.sort_error(), applied.sort()), (None, example(result)), "{row:?}");
            let too_many = [&args[..], &[Term::int(0)]].concat();
            assert!(Term::new(row.op, &too_many).sort_error().is_some(), "{row:?}");
            for (position, param) in params.iter().enumerate() {
                let misfit = if matches!(param, Update) { Int } else { Update };
                let mut wrong = args.clone();
                wrong[position] = Term::uninit(example(misfit));
                assert!(Term::new(row.op, &wrong).sort_error().is_some(), "{row:?}");
            }
        }
        let mixed = Term::int(0).equals(Term::bool(true));
        assert!(mixed.sort_error().is_some());
    }
}
