//! What there is to prove.

use rustydl_logic::{
    Claim, ClaimKind, Contract, Entry, Flags, Function, FunctionKind, Modality, Op, Panics, Rust,
    Sequent, Side, Term, Ty, TyKind, Unsupported,
};

use crate::borrows::places::{Place, lent_to, untraceable};
use crate::borrows::stand_ins::{depends_on_places, is_opaque, tells_places_apart};
use crate::borrows::unknown::Unknowns;
use crate::context::{Checked, Context, Options, require, require_formula};
use crate::proof::quantifies_over_references;
use crate::rules::calls::keeps_references;
use crate::rules::definitions::typed;
use crate::rules::execution::{assume, ranges};
use crate::rules::functions::{self, recursion_group};
use crate::rules::measure::{is_below, measure};
use crate::rules::simplify::evaluated_since;
use crate::rules::summaries::Proposal;
use crate::state::State;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Subject {
    /// That a function meets this one of its `cases`.
    Contract(Function, usize),
    /// That the recursion in a function's meaning ends.
    Definition(Function),
    /// That a function without a contract meets this one.
    Proposal(Function, Proposal),
    /// A sequent that the user wrote.
    Problem,
}

#[derive(Clone, Debug)]
pub struct Obligation {
    subject: Subject,
    options: Options,
    sequent: Sequent,
    entry: State,
    measure: Option<Term>,
    claims_termination: bool,
    /// Two of its lenders may stand for one place.
    may_alias: bool,
}

impl Obligation {
    pub fn problem(sequent: Sequent, options: Options) -> Checked<Obligation> {
        for (_, entry) in sequent.iter() {
            require(!require_formula(entry.formula)?.has(Flags::OLD), "`old` has no meaning here")?;
        }
        let formulas = || sequent.iter().map(|(_, entry)| entry.formula);
        require(
            !formulas().any(|it| it.has(Flags::MODALITY))
                || !formulas().any(quantifies_over_references),
            "a quantifier over references cannot stand beside a program",
        )?;
        let (subject, entry) = (Subject::Problem, State::default());
        Ok(Obligation {
            subject,
            options,
            sequent,
            entry,
            measure: None,
            claims_termination: true,
            may_alias: false,
        })
    }

    /// Everything about a function: its definition if that is recursive, and each case.
    pub fn all_of(function: Function, options: Options) -> Checked<Vec<Obligation>> {
        let is_recursive =
            function.kind != FunctionKind::Program && !recursion_group(function)?.is_empty();
        let cases = (0..function.cases()?.len()).map(|case| Subject::Contract(function, case));
        let subjects =
            is_recursive.then_some(Subject::Definition(function)).into_iter().chain(cases);
        subjects.map(|subject| Obligation::of(subject, options)).collect()
    }

    pub fn of(subject: Subject, options: Options) -> Checked<Obligation> {
        let (function, case) = match subject {
            Subject::Contract(function, case) => (function, case),
            Subject::Definition(function) | Subject::Proposal(function, _) => (function, 0),
            Subject::Problem => return Err("a problem needs its sequent".into()),
        };
        let contract = match subject {
            Subject::Proposal(_, proposal) => proposal.contract_for(function)?,
            _ => function.cases()?.get(case).cloned().ok_or("the contract has no such case")?,
        };
        check_comparisons(function, &contract)?;
        let mut context = Context::new(options, 0);
        let mut unknown = Unknowns::new(State::default(), &mut context);
        unknown.ranges.extend(function.constants.iter().map(|&it| typed(it, it.ty())));
        let mut args = Vec::new();
        for &param in &function.params {
            args.push(unknown.value(&param.name, param.ty)?);
            unknown.state =
                unknown.state.set(param, args[args.len() - 1]).ok_or_else(untraceable)?;
        }
        let entry = unknown.state;
        let on_entry = |term: Term| evaluated_since(term, entry, entry);
        let mut this = Obligation {
            subject,
            options,
            sequent: Sequent::default(),
            entry,
            measure: contract.variant.map(|variant| on_entry(measure(variant))),
            claims_termination: !contract.diverges,
            may_alias: unknown.lenders.len() > 1 && may_coincide(function),
        };
        let precondition = (on_entry(contract.requires), None);
        let (assumed, formula) = match (subject, function.kind) {
            (Subject::Definition(_), _) => {
                let meaning = function.meaning()?.ok_or("the function has no definition")?;
                functions::check_guard(function)?;
                let body = functions::at_arguments(meaning, &function.params, &args)?;
                let constants = &unknown.ranges[..function.constants.len()];
                let guard = (functions::guard(function, &args)?, None);
                let descends =
                    functions::descends(body, &recursion_group(function)?, this.measure)?;
                (vec![ranges(constants), guard], descends.fold_all())
            }
            (_, FunctionKind::Logic) => {
                let induction = this.induction_hypothesis(function, case, unknown.context)?;
                let origin =
                    Claim::new(ClaimKind::Postcondition, "the induction hypothesis", function.span);
                let (_, promised) = functions::promise(function, &args, case)?;
                (vec![ranges(&unknown.ranges), precondition, (induction, Some(origin))], promised)
            }
            _ => {
                let modality = Modality { terminates: !contract.diverges, panics: contract.panics };
                let post =
                    this.postcondition(function, contract.ensures, &args, contract.panics)?;
                let result = Term::var(function.result);
                let body = Term::assign(result, this.at_entry(function.body()?));
                let program = Term::rust(Rust::Frame, &[result, body]);
                let formula = entry.applied_to(Term::new(Op::Modal(modality), &[program, post]));
                (vec![ranges(&unknown.ranges), precondition], formula)
            }
        };
        assume(&mut this.sequent, &assumed)?;
        let formula = require_formula(formula)?;
        this.sequent.add(Entry { side: Side::Succedent, formula, origin: None });
        // Keeps later names clear of the inputs, even of one that no formula mentions.
        this.sequent.reserve(entry.update().serial());
        Ok(this)
    }

    fn postcondition(
        &self,
        function: Function,
        ensures: Term,
        args: &[Term],
        panics: Panics,
    ) -> Checked<Term> {
        let stated = self.at_entry(ensures).replace(&mut |part| match part.view() {
            (Op::VarPlace, _) => Some(part),
            // What `old` could not read stays behind the entry state, which has the parameters.
            (Op::Updated, [update, _]) if update.op() != Op::Mutating => Some(part),
            (Op::Var(var), _) if var != function.result => Some(self.entry.get(var)),
            _ => None,
        });
        let mut claims = vec![stated];
        if function.kind == FunctionKind::Pure && function.meaning()?.is_some() {
            let template = "the result may differ from the function's meaning in specifications";
            let same = Term::var(function.result).equals(Term::new(Op::Apply(function), args));
            claims.push(same.labelled(Claim::new(
                ClaimKind::Postcondition,
                template,
                function.span,
            )));
        }
        if function.is_ghost && panics != Panics::Required {
            claims.push(self.keeps_types(function, args)?);
        }
        let is_nested = |place: &Place| place.ty.holds_mut();
        let nested: Vec<_> =
            lent_to(function, args, self.entry)?.into_iter().filter(is_nested).collect();
        if !nested.is_empty() && panics != Panics::Required && keeps_references(function) {
            let template = "a `&mut` behind a parameter may point elsewhere on return";
            let claim = Claim::new(ClaimKind::Reference, template, function.span);
            for part in
                nested.iter().flat_map(|it| it.reference.deref_mutable().reference_holders())
            {
                let old = evaluated_since(part, self.entry, self.entry);
                claims.push(part.equals(old).labelled(claim));
            }
        }
        Ok(Term::all(claims))
    }

    /// Callers take the result and what was lent to be of their types. rustc has not seen to that in
    /// ghost code.
    fn keeps_types(&self, function: Function, args: &[Term]) -> Checked<Term> {
        let mut claims = vec![typed(Term::var(function.result), function.result.ty)];
        for place in lent_to(function, args, self.entry)? {
            let in_type = typed(place.reference.deref_mutable(), place.ty);
            claims.push(place.condition.implies(in_type).fold());
        }
        let template = "the result, or what a `&mut` lends, may not be a value of its type";
        let claim = Claim::new(ClaimKind::Postcondition, template, function.span);
        Ok(Term::all(claims).labelled(claim).fold())
    }

    /// The contract of a logic function at all arguments with a smaller variant.
    fn induction_hypothesis(
        &self,
        function: Function,
        case: usize,
        context: &mut Context,
    ) -> Checked<Term> {
        let fresh = function.params.iter().map(|it| context.fresh_constant(&it.name, it.ty));
        let others: Vec<Term> = fresh.collect();
        let Some((variant, old)) = function.cases()?[case].variant.zip(self.measure) else {
            return Ok(Term::bool(true));
        };
        let smaller = functions::at_arguments(measure(variant), &function.params, &others)?;
        let (required, promised) = functions::promise(function, &others, case)?;
        let body = required.and(is_below(smaller, old)).implies(promised).unlabelled().fold_all();
        Ok(others.iter().rfold(body, |body, &it| Term::forall(it, body)).fold_all())
    }

    /// The term with each `old(..)` replaced by its value at the function's entry.
    pub fn at_entry(&self, term: Term) -> Term {
        term.replace(&mut |part| match part.op() {
            Op::Old => Some(evaluated_since(part, self.entry, self.entry)),
            _ => (!part.has(Flags::OLD)).then_some(part),
        })
    }

    pub fn subject(&self) -> Subject {
        self.subject
    }

    pub fn function(&self) -> Option<Function> {
        match self.subject {
            Subject::Contract(function, _)
            | Subject::Proposal(function, _)
            | Subject::Definition(function) => Some(function),
            Subject::Problem => None,
        }
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }

    /// The values of the parameters and their lenders, as terms over the constants of the sequent.
    pub fn entry(&self) -> State {
        self.entry
    }

    /// The value of the function's variant at its entry.
    pub fn measure(&self) -> Option<Term> {
        self.measure
    }

    pub(crate) fn may_alias(&self) -> bool {
        self.may_alias
    }

    pub(crate) fn claims_termination(&self) -> bool {
        self.claims_termination
    }
}

/// Whether two `&mut`s among the parameters may be the same: behind shared references, or as empty
/// slices.
fn may_coincide(function: Function) -> bool {
    let is_doubtful = |ty: Ty| match ty.kind() {
        TyKind::Shared(of) => of.holds_mut(),
        TyKind::Mut(of) => of.element().is_some() || is_opaque(*of),
        _ => false,
    };
    function.params.iter().any(|param| param.ty.contains(is_doubtful))
}

/// Each `&mut` among the parameters gets a lender of its own, though two may be the same. So nothing
/// may rest on their being different.
fn check_comparisons(function: Function, contract: &Contract) -> Checked<()> {
    if !may_coincide(function) {
        return Ok(());
    }
    let mut assumed = [contract.requires].into_iter().chain(contract.variant);
    if assumed.any(depends_on_places)
        || tells_places_apart(contract.ensures)
        || function.body().is_ok_and(tells_places_apart)
    {
        let construct = "a claim that two `&mut`s differ, where they can be empty or shared".into();
        return Err(Unsupported { construct, span: function.span }.into());
    }
    Ok(())
}
