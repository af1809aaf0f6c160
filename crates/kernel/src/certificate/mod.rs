//! Certificates: proofs of first-order goals that a solver finds and the kernel checks.
//!
//! A certificate derives clauses from the negation of the goal until it reaches the empty one. All
//! terms are read in one state, so a program variable is just a constant, and a formula under an
//! update or modality is just an atom.
//!
//! ```text
//!        *
//! ─────────────   if the empty clause follows from Γ and from the negation of each formula of Δ
//!     Γ ⟹ Δ
//! ```

mod arithmetic;
mod boolean;
mod equality;

use rustydl_logic::{Flags, FormulaId, Name, Op, Sequent, Side, Term, work};

use crate::context::{Checked, Context, Options, require, require_formula, require_proper};
use crate::rules::definitions;
use crate::taclets::RuleBase;
pub use arithmetic::Bound;

/// A formula that is not a negation, or the negation of one.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Literal {
    pub atom: Term,
    pub positive: bool,
}

impl Literal {
    pub fn new(formula: Term, positive: bool) -> Literal {
        match formula.view() {
            (Op::Not, &[inner]) => Literal::new(inner, !positive),
            _ => Literal { atom: formula, positive },
        }
    }

    pub fn negated(self) -> Literal {
        Literal { positive: !self.positive, ..self }
    }
}

/// A disjunction.
pub type Clause = Vec<Literal>;

/// One way to get a clause. Formulas come out without labels.
#[derive(Clone, PartialEq, Debug)]
pub enum Inference {
    /// A formula of the antecedent, or the negation of one of the succedent.
    Input(FormulaId),
    /// A taclet that only adds one formula or only rewrites, with a term for each of its
    /// `variables` that is a `\term` or `\formula`. It gives the formula, or `find = replacement`.
    Axiom(Name, Vec<Term>),
    /// What [`definitions::definition`] says about the root of the term.
    Definition(Term),
    /// A value of an enum sort has exactly one variant.
    Variants(Term),
    /// The contract of a logic or pure function, at this application.
    Contract(Term),
    /// `term = term.fold_all()`: computing with literals and constructors.
    Fold(Term),
    /// `!forall | instance`, or `exists | !instance`. The terms are for directly nested
    /// quantifiers of one kind, outermost first.
    Instance(Term, Vec<Term>),
    /// `forall | !instance`, or `!exists | instance`, at the quantifier's `Op::Witness`.
    Witness(Term),
    /// `a = b | a < b | b < a`.
    Trichotomy(Term, Term),
    /// If the others are false, the first literal is true by the truth tables of its connectives.
    Connective(Clause),
    /// If all literals are false, two different literal values are equal, given these pairs of
    /// terms that are equal by congruence, in any order. Each atom equals its truth value, a true
    /// equation joins its sides, and an equation of the clause with joined sides is true.
    Equality(Clause, Vec<(Term, Term)>),
    /// If all literals are false, these bounds follow, and the last says `-c >= 0` for some `c > 0`.
    Arithmetic(Clause, Vec<Bound>),
    /// If all literals are false, each of these earlier clauses in turn has one literal left or is
    /// already true, until one has none. `true` and `false` have their values.
    Resolution(Clause, Vec<u32>),
}

#[derive(Clone, PartialEq, Debug, Default)]
pub struct Certificate {
    /// Each gives one clause, numbered from 0. The last gives the empty clause.
    pub inferences: Vec<Inference>,
}

/// Derives clauses one by one. A solver may use it to learn what an inference gives; nothing that
/// it returns closes a goal.
pub struct Checker<'a> {
    rules: &'a RuleBase,
    goal: &'a Sequent,
    context: Context,
    polynomials: arithmetic::Polynomials,
}

impl<'a> Checker<'a> {
    pub fn new(rules: &'a RuleBase, options: Options, goal: &'a Sequent) -> Checker<'a> {
        let context = Context::new(options, goal.serial());
        Checker { rules, goal, context, polynomials: Default::default() }
    }

    /// `earlier` is needed for `Resolution` alone.
    pub fn clause(&mut self, inference: &Inference, earlier: &[Clause]) -> Checked<Clause> {
        let unit = |formula: Term| vec![Literal::new(formula.unlabelled(), true)];
        let clause = match inference {
            Inference::Input(id) => {
                let entry = self.goal.get(*id).ok_or("the goal has no such formula")?;
                vec![Literal::new(entry.formula.unlabelled(), entry.side == Side::Antecedent)]
            }
            Inference::Axiom(name, terms) => {
                let taclet = self.rules.get(*name).ok_or_else(|| format!("no rule `{name}`"))?;
                unit(crate::taclets::apply::fact(taclet, terms, &mut self.context)?)
            }
            Inference::Definition(term) => {
                unit(definitions::definition(require_proper(*term)?, &mut self.context)?)
            }
            Inference::Variants(term) => unit(definitions::one_variant(require_proper(*term)?)?),
            Inference::Contract(term) => unit(crate::rules::functions::contract_fact(
                require_proper(*term)?,
                &mut self.context,
            )?),
            Inference::Fold(term) => unit(term.equals(require_proper(*term)?.fold_all())),
            Inference::Instance(quantified, terms) => instance(*quantified, terms)?,
            Inference::Witness(quantified) => {
                let witness = Term::new(Op::Witness, &[*quantified]);
                instance(*quantified, &[witness])?.into_iter().map(Literal::negated).collect()
            }
            Inference::Trichotomy(a, b) => {
                [a.equals(*b), a.less(*b), b.less(*a)].map(|atom| Literal::new(atom, true)).to_vec()
            }
            Inference::Connective(clause) => {
                boolean::check_connective(proper(clause)?).map(|()| clause.clone())?
            }
            Inference::Equality(clause, congruences) => {
                equality::check(proper(clause)?, congruences).map(|()| clause.clone())?
            }
            Inference::Arithmetic(clause, bounds) => {
                self.polynomials.check(proper(clause)?, bounds).map(|()| clause.clone())?
            }
            Inference::Resolution(clause, hints) => {
                boolean::check_resolution(clause, hints, earlier).map(|()| clause.clone())?
            }
        };
        proper(&clause)?;
        Ok(clause)
    }

    /// All the clauses, if they end in the empty one.
    pub fn clauses(&mut self, certificate: &Certificate) -> Checked<Vec<Clause>> {
        let mut clauses = Vec::with_capacity(certificate.inferences.len());
        for (index, inference) in certificate.inferences.iter().enumerate() {
            let clause = self.clause(inference, &clauses);
            clauses.push(clause.map_err(|reason| format!("inference {index}: {reason}"))?);
        }
        require(clauses.last().is_some_and(Vec::is_empty), "the last clause is not empty")?;
        Ok(clauses)
    }

    pub(crate) fn into_context(self) -> Context {
        self.context
    }
}

fn proper(clause: &[Literal]) -> Checked<&[Literal]> {
    work::tick(8 + 2 * clause.len() as u64);
    clause.iter().try_for_each(|literal| require_formula(literal.atom).map(drop))?;
    Ok(clause)
}

fn instance(quantified: Term, terms: &[Term]) -> Checked<Clause> {
    let universal = matches!(quantified.op(), Op::Forall(_));
    let mut body = quantified;
    for &term in terms {
        let binder = match body.op() {
            Op::Forall(binder) if universal => binder,
            Op::Exists(binder) if !universal => binder,
            _ => return Err("there are more terms than quantifiers".into()),
        };
        require(require_proper(term)?.sort() == binder.ty.sort(), "the term has the wrong sort")?;
        let changes_state = quantified.has(Flags::UPDATE | Flags::MODALITY | Flags::OLD);
        require(term.is_rigid() || !changes_state, "the term is not rigid")?;
        body = *body.args().first().ok_or("the quantifier has no body")?;
    }
    let innermost_first: Vec<Term> = terms.iter().rev().copied().collect();
    let instance = body.instantiated(&innermost_first);
    Ok(vec![Literal::new(quantified, !universal), Literal::new(instance, universal)])
}
