//! Simplification of one node whose children are already simplified. Every case keeps the meaning.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Euclid, Signed, ToPrimitive, Zero};

use crate::op::Op;
use crate::term::{Flags, Term};
use crate::ty::{IntTy, Ty};

/// Larger numbers are left as terms, so that a short input cannot fill the memory.
const MAX_BITS: u64 = 4096;

impl Term {
    /// Like [`Term::new`], but it computes with literals and takes constructors apart.
    pub fn folded(op: Op, args: &[Term]) -> Term {
        Term::new(op, args).fold()
    }

    /// Simplifies the root alone.
    pub fn fold(self) -> Term {
        let (op, args) = self.view();
        if args.is_empty() || self.has(Flags::ILL_SORTED | Flags::SCHEMA) {
            return self;
        }
        (arithmetic(op, args).or_else(|| connective(op, args)))
            .or_else(|| data(self))
            .unwrap_or(self)
    }

    /// A part of a conditional or of a built sequence, as a conditional over the candidates.
    pub fn exposed(self) -> Option<Term> {
        let (op @ (Op::Select(_) | Op::DerefS | Op::Get), [whole, index @ ..]) = self.view() else {
            return None;
        };
        let of = |whole: Term| Term::folded(op, &[&[whole], index].concat());
        let choose = |condition: Term, a, b| Term::folded(Op::Ite, &[condition.fold(), a, b]);
        let result = match (whole.view(), index) {
            ((Op::Ite, &[condition, a, b]), _) => choose(condition, of(a), of(b)),
            ((Op::Set, &[rest, at, value]), [index]) => choose(index.equals(at), value, of(rest)),
            ((Op::Push, &[rest, value]), [index]) => {
                choose(index.equals(rest.length().fold()), value, of(rest))
            }
            ((Op::Sequence(sort), values), [index]) => {
                values.iter().enumerate().rfold(Term::uninit(sort), |rest, (at, &value)| {
                    choose(index.equals(Term::int(at)), value, rest)
                })
            }
            _ if self.fold() != self => self.fold(),
            _ => of(whole.exposed()?),
        };
        (result != self).then_some(result)
    }

    /// Simplifies every node, from the leaves up.
    pub fn fold_all(self) -> Term {
        fn go(term: Term, done: &mut crate::TermMap<Term>) -> Term {
            if let Some(&result) = done.get(&term) {
                return result;
            }
            let result = term.map_args(|arg| go(arg, done)).fold();
            done.insert(term, result);
            result
        }
        go(self, &mut crate::TermMap::default())
    }
}

impl IntTy {
    pub fn wrap(self, value: &BigInt) -> BigInt {
        (value - self.min()).mod_floor(&(BigInt::from(1) << self.bits)) + self.min()
    }
}

fn arithmetic(op: Op, args: &[Term]) -> Option<Term> {
    let first = args[0].as_int();
    let second = args.get(1).and_then(|arg| arg.as_int());
    let is = |literal: Option<&BigInt>, value: i32| literal == Some(&BigInt::from(value));
    Some(match (op, first, second) {
        (Op::Neg, Some(a), _) => Term::int(-a),
        (Op::Wrap(int), Some(a), _) => Term::int(int.wrap(a)),
        (Op::InRange(int), Some(a), _) => Term::bool(int.contains(a)),
        (_, Some(a), Some(b)) => return on_literals(op, a, b),
        (Op::Add | Op::Sub, _, Some(b)) => {
            let offset = if op == Op::Add { b.clone() } else { -b };
            let (base, offset) = match args[0].view() {
                (Op::Add, [base, more]) if more.as_int().is_some() => {
                    (*base, offset + more.as_int()?)
                }
                (Op::Sub, [base, less]) if less.as_int().is_some() => {
                    (*base, offset - less.as_int()?)
                }
                _ => (args[0], offset),
            };
            match offset.sign() {
                num_bigint::Sign::NoSign => base,
                num_bigint::Sign::Plus => base.plus(Term::int(offset)),
                num_bigint::Sign::Minus => base.minus(Term::int(-offset)),
            }
        }
        (Op::Add, ..) if is(first, 0) => args[1],
        (Op::Mul, ..) if is(first, 1) || is(second, 0) => args[1],
        (Op::Mul, ..) if is(second, 1) || is(first, 0) => args[0],
        (Op::Ge, ..) if is(second, 0) && args[0].op() == Op::Len => Term::bool(true),
        (Op::Le, ..) if is(first, 0) && args[1].op() == Op::Len => Term::bool(true),
        (Op::Le | Op::Ge, ..) if args[0] == args[1] => Term::bool(true),
        (Op::Lt | Op::Gt, ..) if args[0] == args[1] => Term::bool(false),
        _ => return None,
    })
}

fn on_literals(op: Op, a: &BigInt, b: &BigInt) -> Option<Term> {
    Some(match op {
        Op::Add => Term::int(a + b),
        Op::Sub => Term::int(a - b),
        Op::Mul if a.bits() + b.bits() <= MAX_BITS => Term::int(a * b),
        Op::Div if !b.is_zero() => Term::int(a.div_euclid(b)),
        Op::Mod if !b.is_zero() => Term::int(a.rem_euclid(b)),
        Op::RustDiv if !b.is_zero() => Term::int(a / b),
        Op::RustRem if !b.is_zero() => Term::int(a % b),
        Op::Pow => {
            let exponent = b.to_u32().filter(|&power| a.bits() * u64::from(power) <= MAX_BITS)?;
            Term::int(a.pow(exponent))
        }
        Op::BitAnd => Term::int(a & b),
        Op::BitOr => Term::int(a | b),
        Op::BitXor => Term::int(a ^ b),
        Op::Eq => Term::bool(a == b),
        Op::Lt => Term::bool(a < b),
        Op::Le => Term::bool(a <= b),
        Op::Gt => Term::bool(a > b),
        Op::Ge => Term::bool(a >= b),
        _ => return None,
    })
}

fn connective(op: Op, args: &[Term]) -> Option<Term> {
    let known = |index: usize| args.get(index).and_then(|arg| arg.as_bool());
    let not = |term: Term| Term::folded(Op::Not, &[term]);
    Some(match (op, known(0), known(1)) {
        (Op::Not, Some(value), _) => Term::bool(!value),
        (Op::Not, ..) if args[0].op() == Op::Not => args[0].args()[0],
        // A false claim keeps its label, which says what to report.
        (Op::Label(_), Some(true), _) | (Op::Forall(_) | Op::Exists(_), Some(_), _) => args[0],
        (Op::And | Op::Implies | Op::Eq, Some(true), _) | (Op::Or, Some(false), _) => args[1],
        (Op::And | Op::Eq, _, Some(true)) | (Op::Or, _, Some(false)) => args[0],
        (Op::And, Some(false), _) | (Op::And, _, Some(false)) => Term::bool(false),
        (Op::Or, Some(true), _) | (Op::Or | Op::Implies, _, Some(true)) => Term::bool(true),
        (Op::Implies, Some(false), _) => Term::bool(true),
        (Op::Implies | Op::Eq, _, Some(false)) => not(args[0]),
        (Op::Eq, Some(false), _) => not(args[1]),
        (Op::Eq, ..) if args[0] == args[1] => Term::bool(true),
        (Op::Ite, Some(value), _) => args[if value { 1 } else { 2 }],
        (Op::Ite, ..) if args[1] == args[2] => args[1],
        (Op::Ite, _, Some(true)) if known(2) == Some(false) => args[0],
        (Op::Ite, _, Some(false)) if known(2) == Some(true) => not(args[0]),
        _ => return None,
    })
}

fn variant_of(term: Term) -> Option<u32> {
    match term.op() {
        Op::Tuple => Some(0),
        Op::Construct(_, variant) => Some(variant),
        _ => None,
    }
}

fn data(term: Term) -> Option<Term> {
    let (op, args) = term.view();
    let (inner, parts) = args[0].view();
    let on = |first: Term| Term::folded(op, &[&[first], &args[1..]].concat());
    let index = || args[1].as_int();
    Some(match (op, inner) {
        (Op::DerefS, Op::RefS) | (Op::RefS, Op::DerefS) => parts[0],
        (Op::Is(_), _) if args[0].sort().variant_count() == Some(1) => Term::bool(true),
        (Op::Is(variant), Op::Construct(_, built)) => Term::bool(variant == built),
        (Op::Select(field), _) if variant_of(args[0]) == Some(field.variant) => {
            parts[field.index as usize]
        }
        // A reference that does not exist is fixed to be `Uninit`, so that its place is known.
        (Op::Select(_), Op::Construct(..))
        | (Op::Select(_) | Op::Get | Op::DerefS, Op::Uninit(_))
            if term.sort().holds_mut() =>
        {
            Term::uninit(term.sort())
        }
        (Op::Is(_) | Op::Select(_) | Op::DerefS, Op::Ite) if is_built(args[0], 3) => {
            Term::folded(Op::Ite, &[parts[0], on(parts[1]), on(parts[2])])
        }
        (Op::Eq, Op::RefS) if args[1].op() == Op::RefS => {
            Term::folded(Op::Eq, &[parts[0], args[1].args()[0]])
        }
        (Op::Eq, Op::RefM) if args.iter().all(|&it| lends_written_variable(it)) => {
            Term::bool(args[0] == args[1])
        }
        (Op::Eq, Op::Tuple | Op::Construct(..)) if variant_of(args[1]).is_some() => {
            let fields = parts.iter().zip(args[1].args());
            let same = fields.map(|(&left, &right)| Term::folded(Op::Eq, &[left, right]));
            if inner == args[1].op() { Term::all(same) } else { Term::bool(false) }
        }
        (Op::Len, Op::Sequence(_)) => Term::int(parts.len()),
        (Op::Len, Op::Text(text)) => Term::int(text.len()),
        (Op::Len, Op::Set | Op::Splice) => {
            let mut unwritten = parts[0];
            while let Op::Set | Op::Splice = unwritten.op() {
                unwritten = unwritten.args()[0];
            }
            on(unwritten)
        }
        (Op::Len, Op::Push) => Term::folded(Op::Add, &[on(parts[0]), Term::int(1)]),
        (Op::Len, Op::Repeat) if !parts[1].as_int()?.is_negative() => parts[1],
        (Op::Len, Op::Subsequence) => {
            Term::int((parts[2].as_int()? - parts[1].as_int()?).max(BigInt::ZERO))
        }
        (Op::Get, Op::Sequence(_)) => *parts.get(index()?.to_usize()?)?,
        (Op::Get, Op::Text(text)) => Term::int(*text.as_bytes().get(index()?.to_usize()?)?),
        (Op::Get, Op::Repeat) if !index()?.is_negative() && index()? < parts[1].as_int()? => {
            parts[0]
        }
        (Op::Get, Op::Subsequence) if !index()?.is_negative() => {
            let position = parts[1].as_int()? + index()?;
            let in_bounds = position < *parts[2].as_int()?;
            in_bounds.then(|| Term::folded(Op::Get, &[parts[0], Term::int(position)]))?
        }
        (Op::Get, Op::Set) if parts[1] == args[1] => parts[2],
        (Op::Get, Op::Set) if index()? != parts[1].as_int()? => on(parts[0]),
        (Op::Ite, _) => return joined_writes(args[0], args[1], args[2]),
        (Op::Set, Op::Set) if parts[1] == args[1] => on(parts[0]),
        (Op::Set, Op::Sequence(_)) if parts.len() <= 64 => {
            let mut elements = parts.to_vec();
            *elements.get_mut(index()?.to_usize()?)? = args[2];
            args[0].with_args(&elements)
        }
        (Op::Push, Op::Sequence(_)) if parts.len() < 64 => {
            args[0].with_args(&[parts, &args[1..]].concat())
        }
        (Op::InType(ty), _) if ty == Ty::bool() || ty == Ty::integer() || ty == Ty::unit() => {
            Term::bool(true)
        }
        _ => return None,
    })
}

/// A choice between two sequences that differ by a few writes at literal indices, as writes of
/// chosen elements. Reads at other indices then need no case split.
fn joined_writes(condition: Term, then: Term, otherwise: Term) -> Option<Term> {
    let history = |sequence: Term| {
        let earlier = |it: &Term| match it.view() {
            (Op::Set, &[rest, index, _]) => index.as_int().map(|_| rest),
            _ => None,
        };
        std::iter::successors(Some(sequence), earlier).take(4)
    };
    let base = history(then).find(|&shared| history(otherwise).any(|it| it == shared))?;
    let writes = |sequence| history(sequence).take_while(move |&it| it != base);
    Some(writes(then).chain(writes(otherwise)).fold(base, |joined, write| {
        let index = write.args()[1];
        let [a, b] = [then, otherwise].map(|side| Term::folded(Op::Get, &[side, index]));
        Term::folded(Op::Set, &[joined, index, Term::folded(Op::Ite, &[condition, a, b])])
    }))
}

/// Whether a constructor is in sight, so that taking the term apart makes it smaller.
fn is_built(term: Term, depth: u32) -> bool {
    match term.view() {
        (Op::Tuple | Op::Construct(..) | Op::RefS, _) => true,
        (Op::Ite, &[_, then, otherwise]) if depth > 0 => {
            is_built(then, depth - 1) && is_built(otherwise, depth - 1)
        }
        _ => false,
    }
}

/// A variable that a rule has made may stand in for an unknown place, so it does not count.
fn lends_written_variable(reference: Term) -> bool {
    reference.op() == Op::RefM
        && reference.args()[0].op() == Op::VarPlace
        && reference.serial() == 0
}
