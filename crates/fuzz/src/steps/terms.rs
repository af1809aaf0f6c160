//! Random terms over the variables and subterms of a goal. Some are ill-formed on purpose.

use rustydl_logic::{Binder, Field, Flags, Op, Sequent, Symbol, SymbolData, Term, Ty, TyKind};
use rustydl_refute::Random;

/// Larger subterms of the goal are not reused.
const MAX_SIZE: u32 = 12;
/// One in so many subterms is ill-formed.
const ILL_FORMED: usize = 40;

pub(super) struct Terms<'a> {
    random: &'a mut Random,
    known: Vec<Term>,
    variables: Vec<Term>,
    /// Constants that stand for the variables of the enclosing quantifiers.
    bound: Vec<Term>,
    /// No name in the goal has a higher serial number.
    serial: u32,
}

fn lent(sort: Ty) -> Ty {
    Ty::new(TyKind::Mut(sort))
}

impl<'a> Terms<'a> {
    pub fn of(goal: &Sequent, random: &'a mut Random) -> Terms<'a> {
        Terms::within(Term::all(goal.iter().map(|(_, it)| it.formula)), goal.serial(), random)
    }

    /// Keeps to what occurs in `whole`.
    pub fn within(whole: Term, serial: u32, random: &'a mut Random) -> Terms<'a> {
        let mut known = Vec::new();
        whole.walk(|term| {
            let is_program = matches!(term.op(), Op::Rust(_) | Op::Pattern(_));
            let is_value =
                !matches!(term.sort().kind(), TyKind::Update | TyKind::Place(_) | TyKind::Any);
            if !is_program
                && is_value
                && term.loose() == 0
                && term.size() <= MAX_SIZE
                && !term.has(Flags::OLD)
            {
                known.push(term);
            }
            true
        });
        let variables = known.iter().copied().filter(|it| it.as_var().is_some()).collect();
        Terms { random, known, variables, bound: Vec::new(), serial }
    }

    fn among(random: &mut Random, terms: &[Term], fits: impl Fn(Ty) -> bool) -> Option<Term> {
        let fitting: Vec<Term> = terms.iter().copied().filter(|it| fits(it.sort())).collect();
        fitting.get(random.below(fitting.len())).copied()
    }

    fn variable(&mut self, fits: impl Fn(Ty) -> bool) -> Option<Term> {
        Terms::among(self.random, &self.variables, fits)
    }

    pub fn sort(&mut self) -> Ty {
        let sort = self.variable(|_| true).map_or(Ty::integer(), Term::sort);
        if self.random.one_in(6) { lent(sort) } else { sort }
    }

    pub fn term(&mut self, sort: Ty, depth: u32) -> Term {
        if sort == Ty::update() {
            return self.update(depth);
        }
        if self.random.one_in(ILL_FORMED) {
            return self.ill_formed(sort);
        }
        let compound = depth.checked_sub(1).and_then(|depth| match self.random.below(8) {
            0 => Some(self.update(depth).updates(self.term(sort, depth + 1))),
            1 => self
                .variable(|it| it == sort)
                .map(|_| self.term(lent(sort), depth + 1).deref_mutable()),
            _ => self.built(sort, depth),
        });
        compound.unwrap_or_else(|| self.leaf(sort))
    }

    /// A term of another sort, a variable without its binder, or the name that a rule will make next.
    fn ill_formed(&mut self, sort: Ty) -> Term {
        match self.random.below(3) {
            0 => {
                let other = self.sort();
                self.leaf(other)
            }
            1 => Term::new(Op::Bound(self.random.below(2) as u32, sort), &[]),
            _ => {
                let name = self.variable(|_| true).and_then(Term::as_var).map(|it| it.name);
                let name = name.filter(|_| self.random.one_in(2)).unwrap_or("c".into());
                let serial = self.serial + 1 + self.random.below(2) as u32;
                let symbol = SymbolData { name, serial, params: Vec::new(), result: sort };
                Term::new(Op::Symbol(Symbol::of(symbol)), &[])
            }
        }
    }

    fn leaf(&mut self, sort: Ty) -> Term {
        let found = match (self.random.below(8), sort.kind()) {
            (0..4, _) if self.bound.iter().any(|it| it.sort() == sort) => {
                Terms::among(self.random, &self.bound, |it| it == sort)
            }
            (0..4, TyKind::Integer) => {
                Some(Term::int(*self.random.pick(&[-1, 0, 0, 1, 1, 2, 7, 256])))
            }
            (0..5, TyKind::Mut(of)) => {
                self.variable(|it| it == *of).map(|it| Term::borrow(Op::VarPlace, &[it]))
            }
            (0..6, _) => self.variable(|it| it == sort),
            (6, _) if self.random.one_in(4) => Some(Term::uninit(sort)),
            _ => None,
        };
        let found = found.or_else(|| Terms::among(self.random, &self.known, |it| it == sort));
        found.unwrap_or_else(|| Term::constant("unknown", sort))
    }

    fn built(&mut self, sort: Ty, depth: u32) -> Option<Term> {
        match sort.kind() {
            TyKind::Bool => Some(self.formula(depth)),
            TyKind::Mut(of) => self.part_of_variable(*of, depth),
            TyKind::Integer if self.random.one_in(3) => {
                let op = *self.random.pick(&[Op::Add, Op::Sub, Op::Mul, Op::Div, Op::RustRem]);
                Some(Term::new(op, &[self.term(sort, depth), self.term(sort, depth)]))
            }
            TyKind::Integer if self.random.one_in(4) => {
                Some(self.variable(|it| it.element().is_some())?.length())
            }
            TyKind::Tuple(_) | TyKind::Adt(_) if self.random.one_in(2) => {
                let variant = self.random.below(sort.variant_count()? as usize) as u32;
                let fields = sort.fields(variant)?.iter().map(|of| self.term(of.sort(), depth));
                Some(Term::construct(sort, variant, &fields.collect::<Vec<_>>()))
            }
            _ => None,
        }
    }

    /// A reference to a field, an element or a range. The place need not exist.
    fn part_of_variable(&mut self, part: Ty, depth: u32) -> Option<Term> {
        let whole =
            self.variable(|it| it.element().is_some() || it.variant_count().is_some())?.sort();
        let reference = self.term(lent(whole), depth + u32::from(whole != part));
        let mut index = || self.leaf(Ty::integer());
        if whole.element().is_some() && whole == part {
            return Some(Term::borrow(Op::RangePlace, &[reference, index(), index()]));
        }
        if whole.element().map(Ty::sort) == Some(part) {
            return Some(Term::borrow(Op::ElementPlace, &[reference, index()]));
        }
        let variant = self.random.below(whole.variant_count()? as usize) as u32;
        let index = whole.fields(variant)?.iter().position(|of| of.sort() == part)? as u32;
        Some(Term::borrow(Op::FieldPlace(Field { variant, index }), &[reference]))
    }

    pub fn formula(&mut self, depth: u32) -> Term {
        let (sort, bool) = (self.sort(), Ty::bool());
        match self.random.below(12) {
            0 => self.term(bool, depth).negated(),
            1 | 2 => {
                let op = *self.random.pick(&[Op::And, Op::Or, Op::Implies]);
                Term::new(op, &[self.term(bool, depth.max(1)), self.term(bool, depth)])
            }
            3 => self.term(Ty::integer(), depth).at_most(self.term(Ty::integer(), depth)),
            4 => match self.variable(|_| true) {
                Some(variable) => self.term(variable.sort(), depth).in_type(variable.ty()),
                None => Term::bool(false),
            },
            5 | 6 => self.quantified(sort, depth),
            _ => self.term(sort, depth).equals(self.term(sort, depth)),
        }
    }

    /// Now and then the binder has another sort than its variable.
    fn quantified(&mut self, sort: Ty, depth: u32) -> Term {
        let is_ill_sorted = self.random.one_in(5);
        let inner = if is_ill_sorted && self.random.one_in(2) {
            Ty::new(TyKind::Tuple(Vec::new()))
        } else {
            sort
        };
        let name = format!("bound{}", self.bound.len());
        let variable = Term::constant(name.as_str(), inner);
        self.bound.push(variable);
        let body = match self.random.one_in(2) {
            true => variable.equals(self.term(inner, depth)),
            false => self.term(Ty::bool(), depth + 1),
        };
        self.bound.pop();
        let binder = Binder {
            name: name.as_str().into(),
            ty: if is_ill_sorted { self.sort() } else { sort },
        };
        let op = if self.random.one_in(2) { Op::Forall(binder) } else { Op::Exists(binder) };
        Term::new(op, &[body.abstracted(variable)])
    }

    fn update(&mut self, depth: u32) -> Term {
        let Some(variable) = self.variable(|_| true) else { return Term::new(Op::Skip, &[]) };
        let value = self.term(variable.sort(), depth.min(1));
        match self.random.below(5) {
            0 if depth > 0 => {
                Term::new(Op::Parallel, &[self.update(depth - 1), self.update(depth - 1)])
            }
            0..3 => Term::new(Op::Elementary, &[variable, value]),
            _ => Term::new(Op::Mutating, &[self.term(lent(variable.sort()), depth), value]),
        }
    }
}
