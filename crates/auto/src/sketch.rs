//! A rough reading of a loop body, from which invariants and variants are guessed.

use rustydl_logic::{BigInt, BinOp, Flags, Op, Pattern, Rust, Term, TermMap, TermSet, Ty};

/// All terms are over the variables that exist at the head of the loop.
#[derive(Default)]
pub(crate) struct Sketch {
    /// The two sides of each comparison of integers that can end the loop.
    pub exits: Vec<(Term, Term)>,
    /// The same for the other comparisons.
    pub comparisons: Vec<(Term, Term)>,
    /// Each sequence that is indexed, with its length and the index if that is known.
    pub indexed: Vec<(Term, Term, Option<Term>)>,
    pub increments: Vec<Increment>,
    /// Each place from which something other than 1 is subtracted, with that amount.
    pub decrements: Vec<(Term, Term)>,
    /// Each sequence whose elements are added to, with the most that one addition gives.
    pub tallies: Vec<(Term, Term)>,
    /// Each place that is assigned a remainder or masked value, with the most that it then holds.
    pub ceilings: Vec<(Term, Term)>,
    /// The places that are added to or subtracted from.
    pub counters: Vec<Term>,
    /// The loop is a model's, whose closures do the work out of sight.
    pub is_opaque: bool,
}

pub(crate) struct Increment {
    pub place: Term,
    pub amount: Option<Term>,
    /// The least and the greatest amount.
    pub range: (BigInt, BigInt),
}

#[derive(Default)]
struct Reader {
    sketch: Sketch,
    locals: TermSet,
    /// What the locals that are bound by a plain `let` start as.
    values: TermMap<Term>,
}

const MAX_CALL_DEPTH: u32 = 4;

impl Sketch {
    pub fn of(looping: Term) -> Sketch {
        let (label, body) = (looping.args()[0], looping.args()[1]);
        let mut reader = Reader::default();
        body.walk(|node| {
            if let Op::Pattern(Pattern::Bind(_)) | Op::Rust(Rust::Declare) = node.op() {
                reader.locals.insert(node.args()[0]);
            }
            true
        });
        body.walk(|node| {
            reader.read(node, label);
            matches!(node.op(), Op::Rust(_))
        });
        let is_opaque = looping.span().is_some_and(|span| span.source.is_model);
        Sketch { is_opaque, ..reader.sketch }
    }
}

/// Whether the branch always ends by leaving the loop.
fn leaves(branch: Term, label: Term) -> bool {
    match branch.view() {
        (Op::Rust(Rust::Break), [target, _]) => target.op() == label.op(),
        (Op::Rust(Rust::Return), _) => true,
        (Op::Rust(Rust::Seq), parts) => parts.iter().any(|&part| leaves(part, label)),
        _ => false,
    }
}

fn bound_variable(pattern: Term) -> Option<Term> {
    matches!(pattern.op(), Op::Pattern(Pattern::Bind(_))).then(|| pattern.args()[0])
}

/// The array, slice or `Vec` of which the place is an element.
fn sequence_of(place: Term) -> Option<Term> {
    match place.view() {
        (Op::Rust(Rust::Index), &[base, _]) => Some(base),
        (Op::Rust(Rust::Deref), &[call]) if matches!(call.as_rust(), Some(Rust::Call(_))) => {
            let lent = call.args().first()?;
            lent.ty().referent()?.element().map(|_| Term::rust(Rust::Deref, &[*lent]))
        }
        _ => None,
    }
}

/// The least and greatest value of an expression, going by the types that it is converted from.
fn range_of(amount: Term) -> Option<(BigInt, BigInt)> {
    let widest = || amount.ty().as_int().map(|int| (int.min(), int.max()));
    match amount.view() {
        (Op::Rust(Rust::Value(_)), &[literal]) => {
            literal.as_int().map(|it| (it.clone(), it.clone())).or_else(widest)
        }
        (Op::Rust(Rust::Cast), &[flag, _]) if flag.ty() == Ty::bool() => Some((0.into(), 1.into())),
        (Op::Rust(Rust::Cast), &[narrow, _]) | (Op::Rust(Rust::Call(_)), &[narrow])
            if narrow.ty() != amount.ty() && narrow.sort() == amount.sort() =>
        {
            range_of(narrow)
        }
        (Op::Rust(Rust::Binary(op)), &[left, right]) => {
            let ((a, b), (c, d)) = (range_of(left)?, range_of(right)?);
            let products = [&a * &c, &a * &d, &b * &c, &b * &d];
            match op {
                BinOp::Add => Some((a + c, b + d)),
                BinOp::Mul => products.iter().min().cloned().zip(products.iter().max().cloned()),
                BinOp::Rem | BinOp::BitAnd => Some((a.max(-&d).min(BigInt::ZERO), d)),
                _ => widest(),
            }
        }
        _ => widest(),
    }
}

impl Reader {
    fn read(&mut self, node: Term, label: Term) {
        match node.view() {
            (Op::Rust(Rust::Let), &[pattern, value]) => {
                self.values.extend(bound_variable(pattern).zip(self.term(value)));
            }
            (Op::Rust(Rust::If), &[condition, then, otherwise]) => {
                let found = self.comparisons_in(condition);
                let can_end = leaves(then, label) || leaves(otherwise, label);
                if can_end { &mut self.sketch.exits } else { &mut self.sketch.comparisons }
                    .extend(found);
            }
            (Op::Rust(Rust::Index), &[base, index]) => self.indexes(base, index),
            // Indexing a `Vec`, `get` and `swap` are calls.
            (Op::Rust(Rust::Call(_)), [first, indices @ ..])
                if first.ty().referent().is_some_and(|of| of.element().is_some()) =>
            {
                let base = Term::rust(Rust::Deref, &[*first]);
                let integers = indices
                    .iter()
                    .filter(|it| it.ty().as_int().is_some_and(|int| int.pointer_sized));
                integers.for_each(|&index| self.indexes(base, index));
            }
            (Op::Rust(Rust::AssignOp(op)), &[place, operand]) => self.assigns(place, op, operand),
            (Op::Rust(Rust::Assign), &[place, value]) => {
                if let (Op::Rust(Rust::Binary(op)), &[_, operand]) = value.view() {
                    self.assigns(place, op, operand);
                }
            }
            _ => {}
        }
    }

    fn indexes(&mut self, base: Term, index: Term) {
        let length = Term::rust(Rust::Len(Ty::integer()), &[base]);
        if let Some((sequence, length)) = self.term(base).zip(self.term(length)) {
            self.sketch.indexed.push((sequence, length, self.term(index)));
        }
    }

    /// Reads `place = .. op operand`.
    fn assigns(&mut self, place: Term, op: BinOp, operand: Term) {
        let (target, amount) = (self.term(place), self.term(operand));
        match (op, range_of(operand)) {
            (BinOp::Add, Some(range)) => {
                let sequence = sequence_of(place).and_then(|it| self.term(it));
                self.sketch.tallies.extend(sequence.map(|it| (it, Term::int(range.1.clone()))));
                self.sketch.increments.extend(target.map(|place| Increment {
                    place,
                    amount,
                    range,
                }));
                self.sketch.counters.extend(target);
            }
            (BinOp::Sub, _) => {
                self.sketch.decrements.extend(target.zip(amount.filter(|&it| it != Term::int(1))));
                self.sketch.counters.extend(target);
            }
            (BinOp::Rem, _) => {
                self.sketch.ceilings.extend(target.zip(amount.map(|it| it.minus(Term::int(1)))));
            }
            (BinOp::BitAnd, _) => self.sketch.ceilings.extend(target.zip(amount)),
            _ => {}
        }
    }

    fn comparisons_in(&self, condition: Term) -> Vec<(Term, Term)> {
        if let Some(Rust::And | Rust::Or | Rust::Not) = condition.as_rust() {
            return condition.args().iter().flat_map(|&part| self.comparisons_in(part)).collect();
        }
        let mut found = Vec::new();
        self.term(condition).into_iter().for_each(|formula| {
            formula.walk(|part| {
                match part.view() {
                    (Op::Lt | Op::Le | Op::Eq, &[a, b]) | (Op::Gt | Op::Ge, &[b, a])
                        if a.sort() == Ty::integer() =>
                    {
                        found.push((a, b));
                    }
                    _ => {}
                }
                part.sort() == Ty::bool()
            });
        });
        found
    }

    fn term(&self, expression: Term) -> Option<Term> {
        let term = rough_value(expression, &self.values, 0)?;
        let mut is_usable = !term.has(Flags::ILL_SORTED);
        term.walk(|part| {
            is_usable &= !self.locals.contains(&part);
            is_usable
        });
        is_usable.then(|| rustydl_kernel::simplified(term))
    }
}

/// The value of an expression, if nothing in it fails, overflows or has an effect.
fn rough_value(expression: Term, values: &TermMap<Term>, depth: u32) -> Option<Term> {
    let of = |part: Term| rough_value(part, values, depth);
    let (Op::Rust(construct), args) = expression.view() else {
        return Some(values.get(&expression).copied().unwrap_or(expression));
    };
    let arithmetic = |op| Some(Term::new(op, &[of(args[0])?, of(args[1])?]));
    match construct {
        Rust::Value(_) => Some(args[0].replace(&mut |part| values.get(&part).copied())),
        Rust::Binary(BinOp::Add) => arithmetic(Op::Add),
        Rust::Binary(BinOp::Sub) => arithmetic(Op::Sub),
        Rust::Binary(BinOp::Mul) => arithmetic(Op::Mul),
        Rust::Binary(BinOp::Div) => arithmetic(Op::RustDiv),
        Rust::Index => arithmetic(Op::Get),
        Rust::Cast if args[0].sort() == Ty::integer() => of(args[0]),
        Rust::Call(callee) if depth < MAX_CALL_DEPTH => {
            let params = callee.params.iter().map(|&param| Term::var(param));
            let passed = params.zip(args).map(|(param, &arg)| Some((param, of(arg)?)));
            rough_value(callee.body().ok()?, &passed.collect::<Option<_>>()?, depth + 1)
        }
        Rust::Seq if args[0].as_rust() == Some(Rust::Let) => {
            let mut values = values.clone();
            values.insert(bound_variable(args[0].args()[0])?, of(args[0].args()[1])?);
            rough_value(args[1], &values, depth)
        }
        Rust::BorrowMut if args[0].as_rust() == Some(Rust::Deref) => of(args[0].args()[0]),
        Rust::BorrowMut => expression.value(),
        _ => {
            let first = usize::from(matches!(construct, Rust::Primitive(_)));
            let operands = args[first..].iter().map(|&it| Some(of(it)?.as_program(it.ty())));
            let operands: Vec<Term> = operands.collect::<Option<_>>()?;
            expression.with_args(&[&args[..first], &operands].concat()).value()
        }
    }
}
