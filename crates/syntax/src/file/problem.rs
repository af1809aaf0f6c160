//! The sequent of a `\problem`.

use rustydl_logic::{
    Binder, Claim, ClaimKind, Entry, Flags, Op, Sequent, Side, Span, Symbol, Term, Ty, TyKind, Var,
};

use crate::error::{Result, fail};
use crate::lexer::one_block;
use crate::parse::Dialect;
use crate::resolve::{Resolver, modality};
use crate::scope::Scope;
use crate::tree::{Expr, Form, Sides};

/// A problem whose programs have yet to be compiled.
#[derive(Clone, Debug)]
pub struct Problem {
    pub span: Span,
    /// The declared program variables: the parameters of each program.
    pub variables: Vec<Var>,
    /// The Rust block of each modality, from left to right.
    pub programs: Vec<Span>,
    formulas: Vec<(Side, Expr)>,
    unique: Vec<Symbol>,
}

impl Problem {
    pub(super) fn new(
        sides: Sides,
        span: Span,
        variables: Vec<Var>,
        unique: Vec<Symbol>,
    ) -> Result<Problem> {
        let (left, right) = match sides {
            Sides::Term(formula) => (Vec::new(), vec![formula]),
            Sides::Sequent(left, right) => (left, right),
        };
        let (mut programs, mut pending) =
            (Vec::new(), Vec::from_iter(left.iter().chain(&right).rev()));
        while let Some(written) = pending.pop() {
            if let Form::Modal { name, program } = written.form {
                programs.push(one_block(modality(name, program)?.1)?);
            }
            pending.extend(written.args.iter().rev());
        }
        let left = left.into_iter().map(|formula| (Side::Antecedent, formula));
        let formulas = left.chain(right.into_iter().map(|it| (Side::Succedent, it))).collect();
        Ok(Problem { span, variables, programs, formulas, unique })
    }

    /// `programs` has the compiled form of each of `self.programs`.
    pub fn sequent(&self, scope: &Scope, programs: &[Term]) -> Result<Sequent> {
        let mut resolver = Resolver::new(scope, Dialect::Key);
        resolver.compiled = self.programs.iter().copied().zip(programs.iter().copied()).collect();
        let mut sequent = Sequent::default();
        for (side, written) in &self.formulas {
            let formula = resolver.formula(written)?;
            if formula.has(Flags::OLD) {
                return fail(written.span, "`old` has no meaning in a problem");
            }
            let origin =
                Some(Claim::new(ClaimKind::Assertion, "`{}` may not hold", Some(written.span)));
            sequent.add(Entry { side: *side, formula, origin });
        }
        let origin = Some(Claim::new(ClaimKind::Type, "declared `\\unique`", None));
        for (position, &symbol) in self.unique.iter().enumerate() {
            sequent.add(Entry {
                side: Side::Antecedent,
                formula: injectivity(symbol, Some(position)),
                origin,
            });
        }
        let origin = Some(Claim::new(ClaimKind::Type, "declared with `\\extends`", None));
        for inclusion in scope.subsorts.inclusions() {
            let formula = injectivity(inclusion, None);
            sequent.add(Entry { side: Side::Antecedent, formula, origin });
        }
        let origin = Some(Claim::new(ClaimKind::Type, "declared as a `&mut`", None));
        let is_used =
            |it: &Term| sequent.iter().any(|(_, entry)| may_write_through(entry.formula, *it));
        let references = self.variables.iter().filter(|it| matches!(it.ty.kind(), TyKind::Mut(_)));
        for reference in Vec::from_iter(references.map(|&it| Term::var(it)).filter(is_used)) {
            sequent.add(Entry { side: Side::Antecedent, formula: reference.is_proper(), origin });
        }
        Ok(sequent)
    }
}

fn may_write_through(formula: Term, reference: Term) -> bool {
    let mut found = false;
    formula.walk(|part| {
        found |=
            matches!(part.op(), Op::Modal(_) | Op::Mutating) && part.args()[0].mentions(reference);
        part.has(Flags::UPDATE | Flags::MODALITY)
    });
    found && formula.has(Flags::DEREF_MUT | Flags::MODALITY)
}

/// A value of the function tells its arguments. With `position`, its place among the `\unique`
/// functions, it also tells which of those built it.
fn injectivity(symbol: Symbol, position: Option<usize>) -> Term {
    let indices = (0..symbol.params.len() as u32).rev();
    let bound = |(index, ty): (u32, &Ty)| Term::new(Op::Bound(index, ty.sort()), &[]);
    let args: Vec<Term> = indices.zip(&symbol.params).map(bound).collect();
    let value = Term::new(Op::Symbol(symbol), &args);
    let reveals = |name: String, part: Term| {
        // No declared name has a colon.
        let inverse = Symbol::new(name.as_str(), vec![symbol.result.sort()], part.sort());
        Term::new(Op::Symbol(inverse), &[value]).equals(part)
    };
    let tag = position.map(|it| reveals("unique::function".into(), Term::int(it)));
    let parts =
        args.iter().enumerate().map(|(at, &arg)| reveals(format!("{}::_{at}", symbol.name), arg));
    symbol.params.iter().rev().fold(Term::all(tag.into_iter().chain(parts)), |body, ty| {
        Term::new(Op::Forall(Binder { name: "x".into(), ty: ty.sort() }), &[body])
    })
}
