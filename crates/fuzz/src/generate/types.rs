//! The types of generated programs.

use std::fmt;

use rustydl_logic::{BigInt, IntTy};

use super::Generator;

/// All are `Copy` but the last two, which only variables have.
#[derive(Clone, PartialEq, Debug)]
pub(super) enum Type {
    Int(IntTy),
    Bool,
    Char,
    Level,
    Tuple(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Option(Box<Type>),
    Shape(Box<Type>),
    Array(Box<Type>, usize),
    Slice(Box<Type>),
    Vec(Box<Type>),
}

pub(super) const USIZE: Type =
    Type::Int(IntTy { signed: false, bits: usize::BITS as u8, pointer_sized: true });
pub(super) const U8: Type = Type::Int(IntTy::new(false, 8));

impl Type {
    pub fn element(&self) -> Option<&Type> {
        if let Type::Array(of, _) | Type::Slice(of) | Type::Vec(of) = self {
            Some(of)
        } else {
            None
        }
    }

    pub fn is_copy(&self) -> bool {
        !matches!(self, Type::Slice(_) | Type::Vec(_))
    }

    pub fn is_int(&self) -> bool {
        matches!(self, Type::Int(_))
    }

    /// An expression that needs no variable.
    pub fn simplest(&self) -> String {
        match self {
            Type::Int(int) => format!("1{int}"),
            Type::Bool => "true".to_owned(),
            Type::Char => "'a'".to_owned(),
            Type::Level => "Level::Mid".to_owned(),
            Type::Tuple(a, b) => format!("({}, {})", a.simplest(), b.simplest()),
            Type::Pair(a, b) => {
                format!("(Pair {{ left: {}, right: {} }})", a.simplest(), b.simplest())
            }
            Type::Option(of) => format!("Some({})", of.simplest()),
            Type::Shape(of) => format!("Shape::Line({})", of.simplest()),
            Type::Array(of, length) => format!("[{}; {length}]", of.simplest()),
            Type::Slice(of) | Type::Vec(of) => format!("vec![{}]", of.simplest()),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int(int) => write!(f, "{int}"),
            Type::Bool => write!(f, "bool"),
            Type::Char => write!(f, "char"),
            Type::Level => write!(f, "Level"),
            Type::Tuple(a, b) => write!(f, "({a}, {b})"),
            Type::Pair(a, b) => write!(f, "Pair<{a}, {b}>"),
            Type::Option(of) => write!(f, "Option<{of}>"),
            Type::Shape(of) => write!(f, "Shape<{of}>"),
            Type::Array(of, length) => write!(f, "[{of}; {length}]"),
            Type::Slice(of) => write!(f, "[{of}]"),
            Type::Vec(of) => write!(f, "Vec<{of}>"),
        }
    }
}

impl Generator {
    pub(super) fn any_int(&mut self) -> IntTy {
        let bits = *self.random.pick(&[8, 8, 8, 16, 32, 32, 64, 0, 128]);
        let signed = self.random.one_in(2);
        match bits {
            0 => IntTy { signed, bits: usize::BITS as u8, pointer_sized: true },
            _ => IntTy::new(signed, bits),
        }
    }

    /// Mostly one of the program's few, so that its variables get used.
    pub(super) fn int(&mut self) -> IntTy {
        if self.random.one_in(12) { self.any_int() } else { *self.random.pick(&self.palette) }
    }

    pub(super) fn ty(&mut self, depth: u32) -> Type {
        let choice = self.random.below(if depth == 0 { 12 } else { 24 });
        let mut inner = || Box::new(self.ty(depth - 1));
        match choice {
            0..9 => Type::Int(self.int()),
            9 | 10 => Type::Bool,
            11 => self.random.pick(&[Type::Char, Type::Level]).clone(),
            12 | 13 => Type::Tuple(inner(), inner()),
            14 | 15 => Type::Pair(inner(), inner()),
            16..19 => Type::Option(inner()),
            19 => Type::Shape(inner()),
            _ => Type::Array(inner(), 2 + self.random.below(2)),
        }
    }

    pub(super) fn number(&mut self, int: IntTy) -> BigInt {
        let small = self.random.below(6);
        match self.random.below(32) {
            0 => int.max() - small % 2,
            1 => int.min() + small % 2,
            2 => int.wrap(&(BigInt::from(1) << self.random.below(int.bits.into()))),
            3..6 => self.random.below(128).into(),
            6..12 if int.signed => -BigInt::from(small),
            _ => small.into(),
        }
    }
}
