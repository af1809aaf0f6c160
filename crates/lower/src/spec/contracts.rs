//! The contracts of a function: its own cases, those of its trait, and what is supplied.

use rustydl_logic::{
    Claim, ClaimKind, Contract, Flags, Function, FunctionKind, Op, Panics, Term, TermMap, Trust,
    TyKind, Var,
};

use super::markers::{self, Marker};
use super::{Specified, evaluate};
use crate::lower::{Lowered, Lowering};
use crate::resolve::Instance;
use crate::thir::{ExprId, ExprKind};
use crate::types::{DefId, Head};

const PRECONDITION: &str = "the precondition `{}` may not hold";
const POSTCONDITION: &str = "the postcondition `{}` may not hold";

impl Specified<'_> {
    /// The contracts that callers use. Without any, they run the body.
    pub fn contracts(&self, function: Function) -> Lowered<Vec<Contract>> {
        // A model may bear an attribute just so that its loops can have invariants.
        let is_plain_model =
            self.trust() == Trust::Model && !self.says("ensures") && !self.is_pure();
        if !self.is_specified() || self.is_inlined_with_pledges() || is_plain_model {
            return Ok(Vec::new());
        }
        let mut cases = self.own_contracts(function)?;
        cases.iter_mut().for_each(|case| case.ensures = without_pledges(case.ensures));
        Ok(cases)
    }

    /// Whether it is verified against more than its callers use.
    pub fn has_contracts_of_its_own(&self) -> bool {
        let may_pledge = self.inherited.is_some() && self.returns_reference();
        self.says("after_expiry")
            || (!self.is_specified() || may_pledge) && self.meets_type_invariants()
    }

    fn returns_reference(&self) -> bool {
        let signature = self.lowerer.resolver.signature(self.target.instance());
        signature.is_ok_and(|(_, result)| result.contains(|head| *head == Head::RefMut))
    }

    /// The contracts that it is verified against.
    pub fn own_contracts(&self, function: Function) -> Lowered<Vec<Contract>> {
        let mut cases = self.written_cases(function)?;
        let (requires, ensures) = self.type_invariants(function)?;
        let unchanged = if self.is_pure() { unchanged(function) } else { Term::bool(true) };
        let unchanged = self.what_was_proved(function, self.target.instance(), unchanged);
        for case in &mut cases {
            case.must_terminate |= self.is_pure() || self.is_for_proofs();
            case.requires = both(case.requires, requires);
            if case.panics == Panics::Banned {
                case.ensures = both(both(case.ensures, ensures), unchanged);
            }
            if case.variant.is_none() && function.kind != FunctionKind::Program {
                case.variant = self.guessed_variant(function);
            }
        }
        Ok(cases)
    }

    pub(super) fn written_cases(&self, function: Function) -> Lowered<Vec<Contract>> {
        let read = |holder: &Option<Instance>| match holder {
            Some(holder) => self.lowering(holder)?.cases(function),
            None => Ok(vec![Contract::empty()]),
        };
        let mut own = read(&self.own)?;
        if let Some(holder) = &self.own {
            own.iter_mut()
                .for_each(|it| it.ensures = self.what_was_proved(function, holder, it.ensures));
        }
        let Some(holder) = &self.inherited else { return Ok(own) };
        let mut cases = read(&self.inherited)?;
        self.check_inherited(function, holder, &cases)?;
        let is_unconditional = |case: &Contract| {
            case.requires == Term::bool(true) && self.own_marker("requires").is_none()
        };
        match &own[..] {
            // Without a precondition of its own, an impl has that of the trait.
            [only] if is_unconditional(only) && only.panics == Panics::Banned => {
                for case in cases.iter_mut().filter(|case| case.panics == Panics::Banned) {
                    case.ensures = both(case.ensures, only.ensures);
                    case.variant = only.variant.or(case.variant);
                    case.must_terminate |= only.must_terminate;
                }
            }
            _ => {
                for case in &mut cases {
                    case.name = format!("{} of the trait", case.name).as_str().into();
                    case.variant = own[0].variant.or(case.variant);
                }
                cases.splice(0..0, own);
            }
        }
        Ok(cases)
    }
}

impl Lowering<'_> {
    /// The cases that this body's markers give, over the variables of `function`.
    fn cases(&mut self, function: Function) -> Lowered<Vec<Contract>> {
        self.spec.in_contract = true;
        let mut common = Case::new(Contract::empty());
        let (cases, clauses): (Vec<_>, Vec<_>) =
            markers::of_function(self.body).partition(|marker| marker.kind.starts_with("case"));
        clauses.into_iter().try_for_each(|clause| self.add_clause(&mut common, clause))?;
        let mut contracts = Vec::new();
        for (index, marker) in cases.iter().enumerate() {
            let name = match marker.kind.strip_prefix("case ") {
                Some(name) => name.to_owned(),
                None if cases.len() == 1 => "default".to_owned(),
                None => format!("case {}", index + 1),
            };
            let mut case =
                Case::new(Contract { name: name.as_str().into(), ..common.contract.clone() });
            let block = markers::block(self.body, marker.payload);
            for clause in block.into_iter().flat_map(|block| markers::leading(self.body, block)) {
                self.add_clause(&mut case, clause)?;
            }
            contracts.extend(case.split());
        }
        if cases.is_empty() {
            contracts.push(common.contract);
        }
        if self.params.len() != function.params.len() {
            return self.unsupported("a contract for other parameters");
        }
        let own = self.params.iter().chain([&self.result]).map(|&var| Term::var(var));
        let theirs = function.params.iter().chain([&function.result]).map(|&var| Term::var(var));
        let renaming: TermMap<Term> = own.zip(theirs).collect();
        let rename = |term: Term| {
            let renamed = term.replace(&mut |part| renaming.get(&part).copied());
            let misfit = |error| self.unsupported(format!("a contract in which {error}"));
            renamed.sort_error().map_or(Ok(renamed), misfit)
        };
        for contract in &mut contracts {
            contract.requires = rename(without_old(contract.requires))?;
            contract.ensures = rename(contract.ensures)?;
            contract.variant = contract.variant.map(without_old).map(rename).transpose()?;
        }
        Ok(contracts)
    }

    fn add_clause(&mut self, case: &mut Case, clause: Marker) -> Lowered<()> {
        let (contract, payload) = (&mut case.contract, clause.payload);
        if matches!(clause.kind, "requires" | "ensures" | "panics" | "after_expiry") {
            self.check_not_shadowed(payload)?;
        }
        match clause.kind {
            "requires" => {
                let claims = self.claims(payload, ClaimKind::Precondition, PRECONDITION)?;
                contract.requires = both(contract.requires, claims);
            }
            "ensures" => contract.ensures = both(contract.ensures, self.postcondition(clause)?),
            "after_expiry" => contract.ensures = both(contract.ensures, self.pledge(clause)?),
            "panics" => {
                if contract.panics != Panics::Required {
                    (contract.panics, contract.ensures) = (Panics::Required, Term::bool(true));
                }
                contract.ensures = both(contract.ensures, self.postcondition(clause)?);
            }
            "diverges" => case.diverges = self.term(payload)?,
            "variant" if contract.variant.is_some() => {
                return self.unsupported("a second variant; write a tuple");
            }
            "variant" => contract.variant = Some(self.measure(payload)?),
            "pure" | "lemma" | "trusted" | "logic" | "abstract" | "extern_spec" => {}
            "terminates" => contract.must_terminate = true,
            kind => return self.unsupported(format!("the annotation `{kind}` on a function")),
        }
        Ok(())
    }

    /// A clause is compiled inside the body, though its reader takes it to stand outside.
    fn check_not_shadowed(&self, clause: ExprId) -> Lowered<()> {
        let is_inner = |def: &DefId| def.parent_path() == self.def.path();
        let shadows = |def: &DefId| {
            is_inner(def)
                && self
                    .lowerer
                    .crates()
                    .bodies_named(def.name())
                    .iter()
                    .any(|it| it.root() == def.root() && !is_inner(it))
        };
        let names_one = |kind: &ExprKind| match kind {
            ExprKind::Const { def, .. } | ExprKind::Static(def) => shadows(def),
            ExprKind::Call { callee, .. } => {
                matches!(self.body.types[self.body[*callee].ty.0].head(), Head::FnItem(def) if shadows(def))
            }
            _ => false,
        };
        match self.body.any_within(clause, &names_one) {
            true => self.unsupported("a clause with a name that an item in the body hides"),
            false => Ok(()),
        }
    }

    fn postcondition(&mut self, clause: Marker) -> Lowered<Term> {
        let (results, condition) = self.binders(clause.payload)?;
        let claims = self.claims(condition, ClaimKind::Postcondition, POSTCONDITION)?;
        let is_result = |part: Term| part.as_var().is_some_and(|var| results.contains(&var));
        Ok(claims.replace(&mut |part| is_result(part).then(|| Term::var(self.result))))
    }

    /// Whatever is written through the result, the condition holds then.
    fn pledge(&mut self, clause: Marker) -> Lowered<Term> {
        let TyKind::Mut(lent) = self.result.ty.kind() else {
            return self
                .unsupported("`#[after_expiry]` on a function that returns no plain `&mut`");
        };
        let last = Term::var(self.fresh("last", *lent));
        let write = Term::new(Op::Mutating, &[Term::var(self.result), last]);
        let for_any_write = |claim: Term| {
            claim.map_args(|inner| {
                Term::forall(last, last.in_type(*lent).implies(write.updates(inner)))
            })
        };
        Ok(Term::all(self.postcondition(clause)?.conjuncts().into_iter().map(for_any_write)))
    }
}

struct Case {
    contract: Contract,
    /// When it may run for ever.
    diverges: Term,
}

impl Case {
    fn new(contract: Contract) -> Case {
        Case { contract, diverges: Term::bool(false) }
    }

    fn split(self) -> Vec<Contract> {
        let Case { contract, diverges } = self;
        let diverges = if contract.must_terminate { Term::bool(false) } else { diverges };
        if let Some(diverges) = diverges.as_bool() {
            return vec![Contract { diverges, must_terminate: !diverges, ..contract }];
        }
        let part = |condition: Term, diverges: bool, when| {
            let claim = Claim::new(ClaimKind::Precondition, "this case may not apply", None);
            let requires = both(contract.requires, condition.labelled(claim));
            let name = format!("{}, {when}", contract.name).as_str().into();
            Contract { name, requires, diverges, must_terminate: !diverges, ..contract.clone() }
        };
        vec![part(diverges.negated(), false, "ending"), part(diverges, true, "diverging")]
    }
}

pub(super) fn both(first: Term, second: Term) -> Term {
    Term::all(first.conjuncts().into_iter().chain(second.conjuncts()))
}

/// A caller gets a stand-in for the returned `&mut`. A write through that does not reach the lender,
/// so a pledge would be a contradiction there.
fn without_pledges(ensures: Term) -> Term {
    let is_pledge = |claim: &Term| {
        let mut writes = false;
        claim.walk(|part| {
            writes |= part.op() == Op::Mutating;
            !writes && part.has(Flags::UPDATE)
        });
        writes
    };
    Term::all(ensures.conjuncts().into_iter().filter(|claim| !is_pledge(claim)))
}

fn without_old(term: Term) -> Term {
    term.replace(&mut |part| match part.view() {
        (Op::Old, &[inner]) => Some(without_old(inner)),
        _ => (!part.has(Flags::OLD)).then_some(part),
    })
}

/// That a pure function leaves what its parameters lend as it was.
fn unchanged(function: Function) -> Term {
    let claim = |param: &Var| {
        let template = format!("a pure function may change what `{}` lends", param.name);
        let same =
            same_contents(Term::var(*param), Term::new(Op::Old, &[Term::var(*param)]), false, 0)
                .unwrap_or(Term::bool(false));
        same.labelled(Claim::new(ClaimKind::Postcondition, &template, function.span))
    };
    let lending = function.params.iter().filter(|param| param.ty.holds_mut());
    if function.trust == Trust::Model { Term::bool(true) } else { Term::all(lending.map(claim)) }
}

/// That the `&mut`s in two values, which are the same references, lend equal contents. `None` where
/// they are too many to list. With `through_shared`, those behind a `&` count too.
pub(super) fn same_contents(
    left: Term,
    right: Term,
    through_shared: bool,
    depth: u32,
) -> Option<Term> {
    const MAX_DEPTH: u32 = 8;
    let sort = left.sort();
    let inside = |part: &dyn Fn(Term) -> Term| {
        same_contents(part(left), part(right), through_shared, depth + 1)
    };
    Some(match sort.kind() {
        _ if !sort.holds_mut() => Term::bool(true),
        TyKind::Shared(_) if !through_shared => Term::bool(true),
        _ if depth > MAX_DEPTH => return None,
        TyKind::Shared(_) => inside(&|it| it.deref_shared().fold())?,
        TyKind::Mut(_) => {
            let same = evaluate::lent(left).equals(evaluate::lent(right)).fold();
            same.and(inside(&evaluate::lent)?).fold()
        }
        _ => {
            let of_variant = |variant: u32| {
                let fields = 0..sort.fields(variant).map_or(0, <[_]>::len) as u32;
                let same = fields.map(|index| inside(&|it| it.select(variant, index).fold()));
                let same = Term::all(same.collect::<Option<Vec<Term>>>()?);
                Some(left.is_variant(variant).fold().implies(same).fold())
            };
            Term::all((0..sort.variant_count()?).map(of_variant).collect::<Option<Vec<Term>>>()?)
        }
    })
}
