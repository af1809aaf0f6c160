//! False problems, as a `.key` file can state them. No compiler has checked their programs: their
//! references may alias, and their variables may hold values outside their types.

use rustydl_logic::{
    Function, FunctionKind, IntTy, Modality, Op, Rust, Sequent, Term, Ty, TyKind, Var,
};
use rustydl_refute::{Machine, Options, Random};

const STEPS: u64 = 50_000;
const MAX_DEPTH: u32 = 6;
const GUESSES: usize = 8;

struct Problem<'a> {
    random: &'a mut Random,
    /// Each variable with its first value.
    state: Vec<(Term, Term)>,
    blocks: Vec<Term>,
    /// What integer variables start with.
    numbers: &'static [i32],
}

/// `{state} <block> .. <block> post`, where the interpreter finds each alternative of `post` false.
pub(super) fn false_problem(functions: &[Function], random: &mut Random) -> Option<Sequent> {
    let numbers: &[i32] = if random.one_in(4) { &[1, 2, -1, 300] } else { &[0, 1, 1, 1, 2, 7] };
    let mut problem = Problem { random, state: Vec::new(), blocks: Vec::new(), numbers };
    problem.declare(Ty::int(IntTy::new(false, 8)), 0)?;
    let callable: Vec<Function> =
        functions.iter().copied().filter(|it| it.kind != FunctionKind::Logic).collect();
    if let Some(&function) = callable.get(problem.random.below(callable.len())) {
        problem.call(function)?;
    }
    for _ in 0..problem.random.below(4) {
        problem.assignment();
    }
    let modality = *problem.random.pick(&[Modality::BOX, Modality::DIAMOND]);
    let guesses: Vec<Term> = (0..GUESSES).map(|_| problem.guess()).collect();
    let stated = |post: Term| {
        let formula = problem
            .blocks
            .iter()
            .rfold(post, |post, &it| Term::new(Op::Modal(modality), &[it, post]));
        let updates = problem
            .state
            .iter()
            .map(|&(variable, value)| Term::new(Op::Elementary, &[variable, value]));
        updates
            .reduce(|a, b| Term::new(Op::Parallel, &[a, b]))
            .map_or(formula, |it| it.updates(formula))
    };
    let is_false =
        |post: &Term| Machine::new(STEPS, Options::default()).holds(stated(*post)) == Some(false);
    let post = Term::any(guesses.iter().flat_map(|&it| [it, it.negated()]).filter(is_false));
    is_false(&post).then(|| Sequent::new(&[], &[stated(post)]))
}

impl Problem<'_> {
    fn variable(&mut self, ty: Ty) -> Term {
        Term::var(Var::new(format!("x{}", self.state.len()).as_str(), 0, ty))
    }

    fn declare(&mut self, ty: Ty, depth: u32) -> Option<Term> {
        let value = self.value(ty, depth)?;
        let variable = self.variable(ty);
        self.state.push((variable, value));
        Some(variable)
    }

    fn value(&mut self, ty: Ty, depth: u32) -> Option<Term> {
        let depth = (depth < MAX_DEPTH).then_some(depth + 1)?;
        Some(match ty.kind() {
            TyKind::Int(_) => Term::int(*self.random.pick(self.numbers)),
            TyKind::Shared(of) => self.value(*of, depth)?.ref_shared(),
            TyKind::Mut(of) => {
                let alias = self.state.iter().rev().map(|it| it.0).find(|it| it.ty() == *of);
                let lender =
                    alias.filter(|_| self.random.one_in(2)).or_else(|| self.declare(*of, depth))?;
                Term::borrow(Op::VarPlace, &[lender])
            }
            TyKind::Array(of, length) => {
                let elements =
                    (0..u8::try_from(length.as_int()?).ok()?).map(|_| self.value(*of, depth));
                Term::new(Op::Sequence(of.sort()), &elements.collect::<Option<Vec<_>>>()?)
            }
            _ => {
                let count = ty.variant_count()?;
                let first = self.random.below(count as usize) as u32;
                (0..count).map(|at| (first + at) % count).find_map(|variant| {
                    let fields = ty.fields(variant)?.iter().map(|&of| self.value(of, depth));
                    Some(Term::construct(ty, variant, &fields.collect::<Option<Vec<_>>>()?))
                })?
            }
        })
    }

    fn call(&mut self, function: Function) -> Option<()> {
        let arguments = function.params.iter().map(|param| self.declare(param.ty, 0));
        let arguments: Vec<Term> = arguments.collect::<Option<_>>()?;
        let result = self.declare(function.result.ty, 0)?;
        self.blocks.push(Term::assign(result, Term::rust(Rust::Call(function), &arguments)));
        Some(())
    }

    /// An integer variable, or what a reference to an integer points to: as a place and as a term.
    fn number(&mut self) -> (Term, Term) {
        let numbers = self.state.iter().filter_map(|&(variable, _)| match variable.ty().kind() {
            TyKind::Int(_) => Some((variable, variable)),
            TyKind::Mut(of) if of.as_int().is_some() => {
                Some((Term::rust(Rust::Deref, &[variable]), variable.deref_mutable()))
            }
            _ => None,
        });
        *self.random.pick(&numbers.collect::<Vec<_>>())
    }

    fn assignment(&mut self) {
        let (place, _) = self.number();
        let wide = Ty::int(*self.random.pick(&[
            IntTy::new(false, 16),
            IntTy::new(true, 8),
            IntTy::new(true, 16),
        ]));
        let block = match self.random.one_in(3).then(|| self.declare(wide, 0)).flatten() {
            Some(target) => Term::assign(
                target,
                Term::rust(Rust::Cast, &[place, Term::rust(Rust::Type(wide), &[])]),
            ),
            None => Term::assign(place, Term::int(3 + self.random.below(4)).as_program(place.ty())),
        };
        self.blocks.push(block);
    }

    fn guess(&mut self) -> Term {
        let ((_, number), other) = (self.number(), Term::int(self.random.below(8)));
        if self.random.one_in(2) { number.equals(other) } else { number.at_most(other) }
    }
}
