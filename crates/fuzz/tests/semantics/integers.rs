//! The integer rules on all operands of 8 bits, against the operators of the compiler that builds
//! this test.

use rustydl_kernel::{Application, Branch, Position, Proof, RuleBase, Step};
use rustydl_logic::{BinOp, FormulaId, IntTy, Modality, Op, Rust, Sequent, Side, Term, Ty, Var};
use rustydl_refute::{Machine, Options, Value};

use crate::instance::proof_of;

/// `None` for a panic.
type Operator = Box<dyn Fn(i32, i32) -> Option<i32>>;

pub struct Case {
    expression: Term,
    operands: [IntTy; 2],
    operator: Operator,
}

macro_rules! cases {
    ($all:ident, $ty:ty, $other:ty) => {
        let (int, other) = (IntTy::new(<$ty>::MIN != 0, 8), IntTy::new(<$other>::MIN != 0, 8));
        let binary: [(BinOp, fn($ty, $ty) -> Option<$ty>); 8] = [
            (BinOp::Add, <$ty>::checked_add),
            (BinOp::Sub, <$ty>::checked_sub),
            (BinOp::Mul, <$ty>::checked_mul),
            (BinOp::Div, <$ty>::checked_div),
            (BinOp::Rem, <$ty>::checked_rem),
            (BinOp::BitAnd, |a, b| Some(a & b)),
            (BinOp::BitOr, |a, b| Some(a | b)),
            (BinOp::BitXor, |a, b| Some(a ^ b)),
        ];
        for (op, real) in binary {
            let operator = move |a, b| real(a as $ty, b as $ty).map(i32::from);
            $all.push(Case::new(Rust::Binary(op), [int, int], None, Box::new(operator)));
        }
        let shifts: [(BinOp, fn($ty, u32) -> Option<$ty>); 2] =
            [(BinOp::Shl, <$ty>::checked_shl), (BinOp::Shr, <$ty>::checked_shr)];
        for (op, real) in shifts {
            let operator = move |a, b| real(a as $ty, b as u32).map(i32::from);
            $all.push(Case::new(Rust::Binary(op), [int, other], None, Box::new(operator)));
        }
        let unary: [(Rust, Option<IntTy>, Operator); 5] = [
            (Rust::Not, None, Box::new(|a, _| Some((!(a as $ty)).into()))),
            (Rust::Neg, None, Box::new(|a, _| (a as $ty).checked_neg().map(i32::from))),
            (Rust::Cast, Some(other), Box::new(|a, _| Some((a as $ty as $other).into()))),
            (
                Rust::Cast,
                Some(IntTy::new(false, 16)),
                Box::new(|a, _| Some((a as $ty as u16).into())),
            ),
            (
                Rust::Cast,
                Some(IntTy::new(true, 16)),
                Box::new(|a, _| Some((a as $ty as i16).into())),
            ),
        ];
        for (construct, target, operator) in unary {
            $all.push(Case::new(construct, [int, IntTy::new(false, 0)], target, operator));
        }
    };
}

pub fn cases() -> Vec<Case> {
    let mut all = Vec::new();
    cases!(all, u8, i8);
    cases!(all, i8, u8);
    all
}

fn operand(at: usize, int: IntTy) -> Var {
    Var::new(["a", "b"][at], 0, Ty::int(int))
}

impl Case {
    fn new(
        construct: Rust,
        operands: [IntTy; 2],
        target: Option<IntTy>,
        operator: Operator,
    ) -> Case {
        let [a, b] = [0, 1].map(|at| Term::var(operand(at, operands[at])));
        let args = match (construct, target) {
            (Rust::Binary(_), _) => vec![a, b],
            (_, Some(target)) => vec![a, Term::rust(Rust::Type(Ty::int(target)), &[])],
            _ => vec![a],
        };
        Case { expression: Term::rust(construct, &args), operands, operator }
    }

    /// The goals that a rule leaves of `<v = expression> v = expected`, if it applies.
    fn branches(&self, rules: &std::sync::Arc<RuleBase>, rule: &str) -> Option<Vec<Branch>> {
        let result = Term::var(Var::new("v", 0, self.expression.ty()));
        let post = result.equals(Term::constant("expected", Ty::integer()));
        let formula =
            Term::new(Op::Modal(Modality::DIAMOND), &[Term::assign(result, self.expression), post]);
        let position = Position { formula: FormulaId(0), path: Vec::new() };
        let step = Step::Taclet(Application::new(rule, Some(position)));
        proof_of(&Sequent::new(&[], &[formula]), rules)?.preview(Proof::ROOT, &step).ok()
    }

    /// Whether the goals are all true just where the real operator returns, for each such pair of
    /// operands as `is_tried`. The result is `None` if the rule does not apply.
    pub fn first_mismatch(
        &self,
        rules: &std::sync::Arc<RuleBase>,
        rule: &str,
        is_tried: fn(i32) -> bool,
    ) -> Option<Option<(i32, i32)>> {
        let as_formula = |branch: &Branch| {
            let side = |side| branch.sequent.side(side).map(|(_, entry)| entry.formula);
            Term::all(side(Side::Antecedent)).implies(Term::any(side(Side::Succedent)))
        };
        let goals = Term::all(self.branches(rules, rule)?.iter().map(as_formula));
        let values = |int: IntTy| {
            (i32::try_from(int.min()).unwrap()..=i32::try_from(int.max()).unwrap())
                .filter(move |&it| is_tried(it))
        };
        let (expected, [a, b]) = (
            Term::constant("expected", Ty::integer()),
            [0, 1].map(|at| operand(at, self.operands[at])),
        );
        let mut machine = Machine::new(u64::MAX, Options::default());
        let mut pairs =
            values(self.operands[0]).flat_map(|x| values(self.operands[1]).map(move |y| (x, y)));
        Some(pairs.find(|&(x, y)| {
            let real = (self.operator)(x, y);
            machine.assign(a, Value::int(x));
            machine.assign(b, Value::int(y));
            // Where the operator panics, the goals must be false whatever is expected.
            machine.define(expected, real.map_or(Value::Unknown, Value::int));
            machine.holds(goals) != Some(real.is_some())
        }))
    }
}

#[test]
fn the_integer_rules_agree_with_rust_on_all_bytes() {
    let rules = rustydl_calculus::rules();
    let (_, text) =
        rustydl_calculus::FILES.iter().find(|(path, _)| *path == "rules/integers.key").unwrap();
    let of_integers: Vec<&str> =
        rules.iter().filter(|it| text.contains(&*it.text)).map(|it| it.name.as_str()).collect();
    for case in cases() {
        let outcomes = of_integers
            .iter()
            .filter_map(|rule| Some((rule, case.first_mismatch(rules, rule, |_| true)?)));
        let outcomes: Vec<_> = outcomes.collect();
        assert!(!outcomes.is_empty(), "no rule for {:?}", case.expression);
        for (rule, mismatch) in outcomes {
            assert_eq!(mismatch, None, "`{rule}` on {:?}", case.operands);
        }
    }
}
