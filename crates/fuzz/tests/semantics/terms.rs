//! Random terms, formulas and updates, with every operator of the logic.

use std::sync::LazyLock;

use rustydl_logic::{
    Adt, AdtKind, BinOp, Field, IntTy, Modality, Op, Rust, Symbol, Term, Ty, TyKind, Var, Variant,
};
use rustydl_refute::Random;

use crate::model::small_number;

pub struct World {
    pub sorts: Vec<Ty>,
    pub variables: Vec<Var>,
    /// Rust types whose sorts are among the `sorts`.
    types: Vec<Ty>,
}

pub fn wrapped(kind: fn(Ty) -> TyKind, inner: Ty) -> Ty {
    Ty::new(kind(inner))
}

pub static WORLD: LazyLock<World> = LazyLock::new(|| {
    let (int, bool) = (Ty::integer(), Ty::bool());
    let (byte, signed) = (Ty::int(IntTy::new(false, 8)), Ty::int(IntTy::new(true, 8)));
    let tuple = |fields: &[Ty]| Ty::new(TyKind::Tuple(fields.to_vec()));
    let shape = Adt::new("Shape".into(), "Shape".into(), AdtKind::Enum, true, move |_| {
        let variant = |name: &str, field_types: Vec<Ty>| {
            let field_names = (0..field_types.len()).map(|at| at.to_string().as_str().into());
            Variant { name: name.into(), field_names: field_names.collect(), field_types }
        };
        vec![
            variant("Dot", vec![]),
            variant("Line", vec![byte]),
            variant("Rect", vec![signed, bool]),
        ]
    });
    let (pair, list, lent) =
        (tuple(&[int, bool]), wrapped(TyKind::Seq, int), wrapped(TyKind::Mut, int));
    let mut sorts = vec![int, bool, pair, shape.ty(), list, wrapped(TyKind::Seq, pair)];
    sorts.extend([int, list].map(|of| wrapped(TyKind::Shared, of)));
    sorts.extend([int, list, pair, shape.ty(), lent].map(|of| wrapped(TyKind::Mut, of)));
    sorts.extend([wrapped(TyKind::Seq, lent), tuple(&[lent, int])]);
    let typed = sorts.iter().chain([&int, &list, &lent]).zip(0..);
    let variables = typed.map(|(&sort, at)| Var::new(format!("v{at}").as_str(), 0, sort)).collect();
    let types = vec![
        byte,
        signed,
        Ty::new(TyKind::Char),
        shape.ty(),
        tuple(&[signed, bool]),
        wrapped(TyKind::Shared, byte),
        wrapped(TyKind::Vec, byte),
        wrapped(TyKind::Seq, signed),
        Ty::new(TyKind::Array(signed, Term::int(2))),
        Ty::new(TyKind::Str),
    ];
    World { sorts, variables, types }
});

pub struct Terms {
    pub random: Random,
    /// Constants that stand for bound variables.
    pub bound: Vec<Term>,
    /// Whether terms may read the state.
    pub is_rigid: bool,
    /// Whether terms are mostly literals and constructors, with which `fold` can compute.
    pub is_concrete: bool,
    /// Whether terms keep to a few variables, so that updates and references meet.
    pub is_crowded: bool,
}

impl Terms {
    pub fn new(seed: u64) -> Terms {
        Terms {
            random: Random::new(seed),
            bound: Vec::new(),
            is_rigid: false,
            is_concrete: false,
            is_crowded: false,
        }
    }

    pub fn sort(&mut self) -> Ty {
        if self.is_crowded {
            let int = Ty::integer();
            return *self.random.pick(&[
                int,
                int,
                wrapped(TyKind::Seq, int),
                wrapped(TyKind::Mut, int),
            ]);
        }
        let limit = if self.random.one_in(2) { 5 } else { WORLD.sorts.len() };
        *self.random.pick(&WORLD.sorts[..limit])
    }

    fn sort_where(&mut self, fits: impl Fn(Ty) -> bool) -> Option<Ty> {
        let sorts: Vec<Ty> = WORLD.sorts.iter().copied().filter(|&sort| fits(sort)).collect();
        sorts.get(self.random.below(sorts.len())).copied()
    }

    pub fn variable(&mut self, sort: Ty) -> Option<Term> {
        let fitting: Vec<_> = WORLD.variables.iter().filter(|var| var.ty == sort).collect();
        fitting.get(self.random.below(fitting.len())).map(|&&var| Term::var(var))
    }

    pub fn formula(&mut self, depth: u32) -> Term {
        self.term(Ty::bool(), depth)
    }

    fn int(&mut self, depth: u32) -> Term {
        let depth = if self.random.one_in(2) { 0 } else { depth };
        self.term(Ty::integer(), depth)
    }

    pub fn term(&mut self, sort: Ty, depth: u32) -> Term {
        if sort == Ty::update() {
            return self.update(depth);
        }
        let compound = (depth > 0 && !self.random.one_in(6)).then(|| match self.random.one_in(3) {
            true => self.of_any_sort(sort, depth - 1),
            false => self.built(sort, depth - 1),
        });
        compound.flatten().unwrap_or_else(|| self.leaf(sort))
    }

    fn leaf(&mut self, sort: Ty) -> Term {
        let bound = self.bound.iter().rev().copied().find(|bound| bound.sort() == sort);
        let leaf = match (self.random.below(8), sort.kind()) {
            (0..4, _) if bound.is_some() => bound,
            (0..5, _) if self.is_crowded && !self.is_rigid => self.variable(sort),
            (0..7, TyKind::Integer) if self.is_concrete => {
                Some(Term::int(self.random.below(5) as i64 - 1))
            }
            (0..5, TyKind::Bool) if self.is_concrete => Some(Term::bool(self.random.one_in(2))),
            (0..5, TyKind::Seq(_) | TyKind::Tuple(_) | TyKind::Adt(_)) if self.is_concrete => {
                self.built(sort, 0)
            }
            (0..3, TyKind::Integer) => Some(Term::int(small_number(&mut self.random))),
            (0, TyKind::Bool) => Some(Term::bool(self.random.one_in(2))),
            (0..4, TyKind::Mut(of)) => {
                self.variable(*of).map(|var| Term::borrow(Op::VarPlace, &[var]))
            }
            (choice @ ..7, _) if choice >= 4 && !self.is_rigid => self.variable(sort),
            _ => self.random.one_in(12).then(|| Term::uninit(sort)),
        };
        leaf.unwrap_or_else(|| Term::constant(*self.random.pick(&["c", "d"]), sort))
    }

    /// An operator that can have any sort as its result.
    fn of_any_sort(&mut self, sort: Ty, depth: u32) -> Option<Term> {
        let container = |terms: &mut Terms, kind| {
            let whole = terms.sort_where(|other| other == wrapped(kind, sort))?;
            Some(terms.term(whole, depth + 1))
        };
        Some(match self.random.below(9) {
            0 if sort.element().is_some() && self.random.below(2) == 0 => {
                let base = self.term(sort, depth);
                self.formula(depth).ite(self.written(base, depth)?, self.written(base, depth)?)
            }
            0 => self.formula(depth).ite(self.term(sort, depth), self.term(sort, depth)),
            1 => container(self, TyKind::Seq)?.get(self.int(depth)),
            2 => container(self, TyKind::Shared)?.deref_shared(),
            3 | 4 if !self.is_rigid => container(self, TyKind::Mut)?.deref_mutable(),
            5 | 6 if !self.is_rigid => self.update(depth).updates(self.term(sort, depth + 1)),
            7 => {
                let (whole, field) = self.field(sort)?;
                self.term(whole, depth + 1).select(field.variant, field.index)
            }
            _ => {
                let symbol = Symbol::new("f", vec![Ty::integer()], sort);
                Term::new(Op::Symbol(symbol), &[self.int(depth)])
            }
        })
    }

    /// The sequence after a few writes at literal indices.
    fn written(&mut self, mut sequence: Term, depth: u32) -> Option<Term> {
        for _ in 0..self.random.below(3) {
            let index = Term::int(self.random.below(3));
            let value = self.term(sequence.sort().element()?, depth);
            sequence = Term::new(Op::Set, &[sequence, index, value]);
        }
        Some(sequence)
    }

    /// A sort that has a field of this one.
    fn field(&mut self, sort: Ty) -> Option<(Ty, Field)> {
        let mut found = Vec::new();
        for &whole in &WORLD.sorts {
            for variant in 0..whole.variant_count().unwrap_or(0) {
                let fitting = (0..).zip(whole.fields(variant)?).filter(|(_, of)| of.sort() == sort);
                found.extend(fitting.map(|(index, _)| (whole, Field { variant, index })));
            }
        }
        found.get(self.random.below(found.len())).copied()
    }

    /// An operator of this very sort.
    fn built(&mut self, sort: Ty, depth: u32) -> Option<Term> {
        Some(match sort.kind() {
            TyKind::Bool => return self.connective(depth),
            TyKind::Integer => match self.random.below(8) {
                0 | 1 => {
                    let sequence = self.sort_where(|sort| sort.element().is_some())?;
                    self.term(sequence, depth + 1).length()
                }
                2 => {
                    let op = [Op::Neg, Op::Wrap(self.small_type())][self.random.below(2)];
                    Term::new(op, &[self.int(depth)])
                }
                3 | 4 => Term::new(
                    *self.random.pick(&[Op::Add, Op::Sub]),
                    &[self.int(depth), self.int(0)],
                ),
                _ => {
                    use Op::*;
                    let all =
                        [Add, Sub, Mul, Div, Mod, RustDiv, RustRem, Pow, BitAnd, BitOr, BitXor];
                    Term::new(*self.random.pick(&all), &[self.int(depth), self.int(depth)])
                }
            },
            TyKind::Shared(of) => self.term(*of, depth).ref_shared(),
            TyKind::Seq(of) => self.sequence(sort, *of, depth),
            TyKind::Mut(of) => {
                let lent = |terms: &mut Terms, whole: Ty| {
                    terms
                        .variable(whole)
                        .is_some()
                        .then(|| terms.term(wrapped(TyKind::Mut, whole), depth))
                };
                match self.random.below(4) {
                    0 if of.element().is_some() => {
                        Term::borrow(Op::RangePlace, &[lent(self, *of)?, self.int(0), self.int(0)])
                    }
                    0 | 1 => {
                        let (whole, field) = self.field(*of)?;
                        Term::borrow(Op::FieldPlace(field), &[lent(self, whole)?])
                    }
                    _ => Term::borrow(
                        Op::ElementPlace,
                        &[lent(self, wrapped(TyKind::Seq, *of))?, self.int(depth)],
                    ),
                }
            }
            _ => {
                let variant = self.random.below(sort.variant_count()? as usize) as u32;
                let fields = sort.fields(variant)?.iter().map(|of| self.term(of.sort(), depth));
                Term::construct(sort, variant, &fields.collect::<Vec<_>>())
            }
        })
    }

    fn small_type(&mut self) -> IntTy {
        IntTy::new(self.random.one_in(2), 8)
    }

    fn sequence(&mut self, sort: Ty, of: Ty, depth: u32) -> Term {
        let element = self.term(of, depth);
        let choice = self.random.below(if depth == 0 && self.is_concrete { 5 } else { 10 });
        let whole = if choice < 4 { Term::uninit(sort) } else { self.term(sort, depth) };
        match choice {
            0 if of == Ty::integer() => Term::new(Op::Text("ab".into()), &[]),
            0..3 => {
                let elements = (0..self.random.below(4)).map(|_| self.term(of, depth));
                Term::new(Op::Sequence(of), &elements.collect::<Vec<_>>())
            }
            3 => Term::new(Op::Repeat, &[element, self.int(0)]),
            4 | 5 => whole.set(self.int(depth), element),
            6 => Term::new(Op::Push, &[whole, element]),
            7 => Term::new(Op::Subsequence, &[whole, self.int(0), self.int(0)]),
            8 => Term::new(Op::Splice, &[whole, self.int(0), self.term(sort, depth)]),
            _ => Term::new(Op::Concat, &[whole, self.term(sort, depth)]),
        }
    }

    fn connective(&mut self, depth: u32) -> Option<Term> {
        let sort = self.sort();
        Some(match self.random.below(18) {
            0 | 1 => self.formula(depth).negated(),
            2..5 => {
                let op = *self.random.pick(&[Op::And, Op::Or, Op::Implies, Op::Eq]);
                Term::new(op, &[self.formula(depth), self.formula(depth)])
            }
            5..8 => {
                let op = *self.random.pick(&[Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq]);
                Term::new(op, &[self.int(depth), self.int(depth)])
            }
            8..11 => self.term(sort, depth).equals(self.term(sort, depth)),
            11 => {
                let whole = self.sort_where(|sort| sort.variant_count().is_some())?;
                let variant = self.random.below(whole.variant_count()? as usize);
                self.term(whole, depth + 1).is_variant(variant as u32)
            }
            12 if self.random.one_in(3) => {
                Term::new(Op::InRange(self.small_type()), &[self.int(depth)])
            }
            12 => {
                let ty = *self.random.pick(&WORLD.types);
                self.term(ty.sort(), depth).in_type(ty)
            }
            13 if sort.element().is_some() => Term::new(Op::Canonical, &[self.term(sort, depth)]),
            13 => {
                let part = self.of_any_sort(sort, depth)?;
                let whole = part.args().first().copied().filter(|it| it.sort() != Ty::update());
                let whole = whole.filter(|_| !self.random.one_in(4))?;
                Term::new(Op::Inside, &[part, whole])
            }
            14 if !self.is_rigid => self.modal(None, depth),
            _ => {
                let (is_universal, variable) = (self.random.one_in(2), self.bound_variable(None));
                let body = self.guarded(variable, is_universal, depth);
                if is_universal {
                    Term::forall(variable, body)
                } else {
                    Term::exists(variable, body)
                }
            }
        })
    }

    pub fn bound_variable(&mut self, sort: Option<Ty>) -> Term {
        let sort =
            sort.unwrap_or_else(|| *self.random.pick(&[Ty::integer(), Ty::integer(), Ty::bool()]));
        Term::constant(format!("x{}", self.bound.len()).as_str(), sort)
    }

    /// The body of a quantifier that the interpreter can decide.
    pub fn guarded(&mut self, variable: Term, is_universal: bool, depth: u32) -> Term {
        self.bound.push(variable);
        let body = self.formula(depth + 1);
        self.bound.pop();
        if variable.sort() != Ty::integer() {
            return body;
        }
        if self.random.one_in(6) {
            let op = *self.random.pick(&[Op::Le, Op::Ge]);
            return Term::new(op, &[variable, Term::int(self.random.below(4) as i64 - 1)]);
        }
        let low = self.random.below(4) as i64 - 2;
        let high = low + self.random.below(4) as i64;
        let guard = Term::int(low).at_most(variable).and(variable.at_most(Term::int(high)));
        if is_universal { guard.implies(body) } else { guard.and(body) }
    }

    /// A modality whose program writes to a variable or through a reference.
    pub fn modal(&mut self, post: Option<Term>, depth: u32) -> Term {
        let int = Ty::integer();
        let lent =
            self.variable(wrapped(TyKind::Mut, int)).map(|it| Term::rust(Rust::Deref, &[it]));
        let places = [lent, self.variable(int), self.variable(int)].map(Option::unwrap);
        let sum = Term::rust(
            Rust::Binary(BinOp::Add),
            &[*self.random.pick(&places), Term::int(1).as_program(int)],
        );
        let program = Term::assign(*self.random.pick(&places), sum);
        let modality = *self.random.pick(&[Modality::BOX, Modality::DIAMOND]);
        Term::new(Op::Modal(modality), &[program, post.unwrap_or_else(|| self.formula(depth))])
    }

    pub fn update(&mut self, depth: u32) -> Term {
        let (sort, inner) = (self.sort(), depth.saturating_sub(1));
        match self.random.below(12) {
            0 => Term::new(Op::Skip, &[]),
            1..5 if depth > 0 => Term::new(Op::Parallel, &[self.update(inner), self.update(inner)]),
            5 if depth > 0 => self.update(inner).updates(self.update(inner)),
            1..9 => {
                let var = self.variable(sort).unwrap();
                Term::new(Op::Elementary, &[var, self.term(sort, depth.min(1))])
            }
            _ => {
                let usual = wrapped(TyKind::Mut, Ty::integer());
                let other = self.sort_where(|sort| matches!(sort.kind(), TyKind::Mut(_)));
                let lent = other.filter(|_| !self.is_crowded).unwrap_or(usual);
                Term::new(
                    Op::Mutating,
                    &[self.term(lent, 1), self.term(lent.referent().unwrap(), depth.min(1))],
                )
            }
        }
    }
}

/// A term whose value is the whole state.
pub fn whole_state() -> Term {
    Term::new(Op::Tuple, &WORLD.variables.iter().copied().map(Term::var).collect::<Vec<_>>())
}
