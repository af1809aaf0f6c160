//! Expressions of the integer types.

use rustydl_logic::IntTy;

use super::Generator;
use super::types::Type;

const OPERATORS: &[&str] = &["+", "+", "+", "+", "-", "-", "*", "/", "%", "&", "|", "^"];
const METHODS: &[&str] = &[
    "wrapping_add",
    "wrapping_add",
    "wrapping_sub",
    "wrapping_sub",
    "wrapping_mul",
    "saturating_add",
    "saturating_sub",
    "saturating_mul",
    "min",
    "max",
];
const DIVISIONS: &[&str] = &["wrapping_div", "wrapping_rem", "div_euclid", "rem_euclid"];
const SIGNED_METHODS: &[&str] =
    &["abs", "signum", "wrapping_abs", "wrapping_neg", "saturating_neg"];
const SHIFTS: &[&str] = &["wrapping_shl", "wrapping_shr", "rotate_left", "rotate_right"];
const COUNTS: &[&str] = &["count_ones", "leading_zeros", "trailing_zeros"];

impl Generator {
    /// An operator that can also assign, with its right operand.
    pub(super) fn operation(&mut self, int: IntTy, depth: u32) -> (&'static str, String) {
        if self.random.one_in(8) {
            return (*self.random.pick(&["<<", ">>"]), self.shift(int));
        }
        let operator = *self.random.pick(OPERATORS);
        match operator {
            // Most programs would panic on every input.
            "-" if !int.signed && !self.random.one_in(3) => ("^", self.factor(int)),
            "*" | "/" | "%" if !self.random.one_in(5) => (operator, self.factor(int)),
            _ => (operator, self.expression(&Type::Int(int), depth)),
        }
    }

    fn factor(&mut self, int: IntTy) -> String {
        let size = 1 + self.random.below(7);
        if int.signed && self.random.one_in(3) {
            format!("(-{size}{int})")
        } else {
            format!("{size}{int}")
        }
    }

    /// Mostly less than the width.
    fn shift(&mut self, int: IntTy) -> String {
        let ty = Type::Int(self.int());
        match self.random.below(12) {
            0 => self.expression(&ty, 0),
            1 | 3 | 4 => format!("({} & 7)", self.expression(&ty, 0)),
            2 => (int.bits - 1).to_string(),
            _ => self.random.below(8).to_string(),
        }
    }

    pub(super) fn arithmetic(&mut self, int: IntTy, depth: u32) -> Option<String> {
        let ty = Type::Int(int);
        let operand = |generator: &mut Self| generator.expression(&ty, depth);
        Some(match self.random.below(24) {
            0..9 => {
                let (left, (operator, right)) = (operand(self), self.operation(int, depth));
                format!("({left} {operator} {right})")
            }
            9..13 => format!("{}.{}({})", operand(self), self.random.pick(METHODS), operand(self)),
            13..17 => {
                let is_scalar =
                    |ty: &Type| matches!(ty, Type::Int(_) | Type::Bool | Type::Char | Type::Level);
                let from = self.place(false, is_scalar).map_or(Type::Bool, |part| part.ty);
                format!("({} as {int})", self.expression(&from, depth))
            }
            17 if int.signed && self.random.one_in(2) => format!("(-{})", operand(self)),
            17 => format!("(!{})", operand(self)),
            18 if int.signed => format!("{}.{}()", operand(self), self.random.pick(SIGNED_METHODS)),
            18 | 19 => match self.random.below(8) {
                0 => format!(
                    "{}.{}({})",
                    operand(self),
                    self.random.pick(DIVISIONS),
                    self.factor(int)
                ),
                1 => format!(
                    "{}.{}({})",
                    operand(self),
                    self.random.pick(SHIFTS),
                    self.random.below(140)
                ),
                2 => format!("({}.{}() as {int})", operand(self), self.random.pick(COUNTS)),
                3 => format!("{}.pow({})", operand(self), self.random.below(4)),
                4 => format!("({}.abs_diff({}) as {int})", operand(self), operand(self)),
                5 => format!("{}.clamp(1, 4)", operand(self)),
                6 => {
                    let from = Type::Int(self.int());
                    format!("{int}::try_from({}).unwrap_or(9)", self.expression(&from, depth))
                }
                _ => {
                    let method = *self.random.pick(&["add", "sub", "mul"]);
                    let pair = format!("{}.overflowing_{method}({})", operand(self), operand(self));
                    format!("({pair}.{} as {int})", self.random.below(2))
                }
            },
            20 => {
                let scored = self
                    .place(false, |ty| matches!(ty, Type::Bool | Type::Level | Type::Option(_)))?;
                format!("(score_of({}) as {int})", scored.place)
            }
            21 => {
                let (sequence, of) = self.sequence(|_| true)?;
                let count = match self.random.below(3) {
                    0 => format!("{sequence}.len()"),
                    1 => format!("{}.count()", self.iterator(&sequence, &of)),
                    _ => format!(
                        "{}.position({}).unwrap_or(9)",
                        self.iterator(&sequence, &of),
                        self.function(&of, 0, &Type::Bool)
                    ),
                };
                format!("({count} as {int})")
            }
            _ => {
                let (sequence, _) = self.sequence(|of| *of == ty)?;
                let iterator = self.iterator(&sequence, &ty);
                match self.random.one_in(2) {
                    true => format!("{iterator}.sum::<{int}>()"),
                    false => format!(
                        "{iterator}.fold(1{int}, |sum, x| sum.wrapping_mul(3).wrapping_sub(x))"
                    ),
                }
            }
        })
    }
}
