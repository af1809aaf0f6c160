//! Where a clause says something else at an instance than it does of a type parameter.
//!
//! To generic code, a value of a type parameter includes all that it reaches through `&mut`s, keeps
//! its type invariants, and is fixed once it has been passed. A contract is lowered again for each
//! instance, where none of that goes without saying.

use rustc_hash::FxHashSet;
use rustydl_logic::{Contract, Flags, Function, Op, Term, Ty, TyKind, Unsupported};

use super::Specified;
use super::type_invariants::MAX_TYPES;
use crate::lower::{Lowered, Lowerer, Lowering};
use crate::resolve::Instance;
use crate::types::{CONTRACTS, Head, Type};

impl Specified<'_> {
    /// Callers lose each postcondition that the generic proof has not shown.
    pub(super) fn what_was_proved(
        &self,
        function: Function,
        holder: &Instance,
        ensures: Term,
    ) -> Term {
        let Some(hidden) = self.hidden_loans(function, holder) else { return ensures };
        Term::all(ensures.conjuncts().into_iter().filter(|&it| hidden.follows_from_generic(it)))
    }

    /// An impl must show all that generic code takes the trait's contract to say.
    pub(super) fn check_inherited(
        &self,
        function: Function,
        holder: &Instance,
        cases: &[Contract],
    ) -> Lowered<()> {
        let Some(hidden) = self.hidden_loans(function, holder) else { return Ok(()) };
        let mut claims = cases.iter().flat_map(|case| case.ensures.conjuncts());
        // A formula can pass one value twice, and the proof takes `&mut`s to be exclusive.
        let is_one_loan = matches!(hidden.consumed[..], [only] if matches!(only.ty().kind(), TyKind::Mut(of) if !of.holds_mut()))
            && function.params.iter().filter(|param| param.ty.holds_mut()).count() == 1;
        if (self.is_pure() || self.is_lemma()) && !hidden.consumed.is_empty() && !is_one_loan {
            let construct = "a pure method or lemma that gets several `&mut`s in this impl".into();
            return Err(Unsupported { construct, span: function.span });
        }
        let Some(claim) = claims.find(|&claim| !hidden.means_the_same(claim)) else {
            return Ok(());
        };
        let span = if let Op::Label(label) = claim.op() { label.span } else { None };
        let construct = "a trait's postcondition about a value that holds a `&mut` in this impl";
        Err(Unsupported { construct: construct.into(), span: span.or(function.span) })
    }

    /// `None` if the instance has no `&mut` that the generic function does not see.
    fn hidden_loans(&self, function: Function, holder: &Instance) -> Option<HiddenLoans> {
        let resolver = &self.lowerer.resolver;
        let generic = resolver.at_own_params(&holder.def);
        if generic == *holder {
            return None;
        }
        let declared = resolver.signature(&generic).map(|(params, result)| [params, vec![result]]);
        let declared = declared.unwrap_or_default().concat();
        let is_consumed = |(at, param): &(usize, &rustydl_logic::Var)| {
            let declared = declared.get(*at).and_then(|ty| self.lowerer.ty(ty).ok());
            param.ty.holds_mut() && declared.is_none_or(|ty| ty.owns(is_opaque))
        };
        let consumed = function.params.iter().enumerate().filter(is_consumed);
        let consumed: Vec<Term> = consumed.map(|(_, &param)| Term::var(param)).collect();
        let mut variables = function.params.iter().chain([&function.result]);
        let is_generic = |ty: &Type| self.lowerer.ty(ty).is_ok_and(|ty| ty.contains(is_opaque));
        let hides = variables.any(|it| it.ty.holds_mut())
            && (declared.is_empty() || declared.iter().any(is_generic));
        hides.then_some(HiddenLoans { consumed })
    }
}

fn is_unknown(ty: &Type) -> bool {
    matches!(ty.head(), Head::Param { .. } | Head::Associated(_))
}

fn is_opaque(ty: Ty) -> bool {
    matches!(ty.kind(), TyKind::Opaque(_))
}

struct HiddenLoans {
    /// The parameters that hold such a `&mut` by value. Generic code means what it pointed to at
    /// the entry, and the instance what it points to at the exit.
    consumed: Vec<Term>,
}

impl HiddenLoans {
    /// Values that are equal with all they reach have the same references, but not the reverse.
    fn follows_from_generic(&self, claim: Term) -> bool {
        let follows = |part: &Term| self.follows_from_generic(*part);
        match claim.view() {
            (Op::Label(_) | Op::And | Op::Or | Op::Forall(_) | Op::Exists(_), parts) => {
                parts.iter().all(follows)
            }
            (Op::Implies | Op::Ite, [condition, rest @ ..]) => {
                self.means_the_same(*condition) && rest.iter().all(follows)
            }
            (Op::Eq, sides) => sides.iter().all(|&side| self.means_the_same(side)),
            _ => self.means_the_same(claim),
        }
    }

    fn means_the_same(&self, claim: Term) -> bool {
        let is_consumed = |term: Term| self.consumed.contains(&term);
        let is_earlier = |side: &Term| side.has(Flags::OLD) || outside_old(*side, is_consumed);
        // Generic code takes the result for one value, inside `old` and outside.
        let is_result = |part: Term| {
            part.as_var().is_some_and(|it| it.name.as_str() == "result" && it.ty.holds_mut())
        };
        !outside_old(claim, |part| match part.view() {
            (Op::Old, &[inner]) => crate::lower::any(inner, is_result),
            (Op::DerefM, &[reference]) => outside_old(reference, is_consumed),
            (Op::Eq, sides) => sides[0].sort().holds_mut() && sides.iter().any(is_earlier),
            _ => false,
        })
    }
}

/// Whether some part that is read at the exit passes the test.
fn outside_old(term: Term, test: impl Fn(Term) -> bool) -> bool {
    let mut found = false;
    term.walk(|part| {
        found |= test(part);
        !found && part.op() != Op::Old
    });
    found
}

impl Lowerer {
    /// Whether a proof about the generic function may take it that values of its parameters keep
    /// invariants which this instance has. It learns that only from the contracts of traits.
    pub(crate) fn hides_invariants(&self, instance: &Instance) -> bool {
        let mut bounds = self.crates().predicates(&instance.def).map(|(_, bound)| &bound.of_trait);
        let has_contracts = self.crates().declaring_trait(&instance.def).is_some()
            || bounds.any(|of_trait| !of_trait.is_std() && of_trait.root() != CONTRACTS);
        has_contracts
            && self.has_type_invariants()
            && *instance != self.resolver.at_own_params(&instance.def)
    }

    /// Whether generic code takes a value that is of this type to keep invariants as well.
    pub(crate) fn hides_invariants_in(&self, ty: Ty) -> bool {
        self.has_type_invariants() && ty.contains(is_opaque)
    }

    /// Whether a value of `ty` can hold an invariant that the more general type does not show.
    pub(super) fn hides_any(&self, ty: &Type, generic: &Type) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(ty.clone(), generic.clone())]);
        while let Some((ty, generic)) = pending.pop() {
            if ty == generic && !is_unknown(&generic) || !seen.insert((ty.clone(), generic.clone()))
            {
                continue;
            }
            let hides = || self.has_invariant(&ty) || self.check_visible(&ty).is_err();
            if seen.len() > MAX_TYPES || is_unknown(&generic) && hides() {
                return true;
            }
            if ty.head() == generic.head() {
                let inside = |of: &Type| [of.args().to_vec(), self.parts(of).concat()].concat();
                pending.extend(inside(&ty).into_iter().zip(inside(&generic)));
            }
        }
        false
    }
}

impl Lowering<'_> {
    /// Whether this instance has a `&mut` where the generic body has a value of an unknown type.
    pub(super) fn has_hidden_loan(&self) -> bool {
        let generic = self.resolver().at_own_params(&self.scope.def);
        let holds_mut = |ty: &Type| self.lowerer.ty(ty).is_ok_and(Ty::holds_mut);
        let at = |ty: &Type, scope: &Instance| holds_mut(&self.resolver().ty(ty, scope));
        self.scope.args.iter().any(holds_mut)
            || self.body.types.iter().any(|ty| at(ty, &self.scope) && !at(ty, &generic))
    }

    /// That a quantified variable is a value which a program can have.
    pub(super) fn is_real_value(&self, variable: Term, ty: Ty, written: &Type) -> Lowered<Term> {
        let in_type = variable.in_type(ty).fold();
        let (lowerer, ty) = (self.lowerer, self.resolver().ty(written, &self.scope));
        let generic = self.resolver().ty(written, &self.resolver().at_own_params(&self.scope.def));
        // `Seq` only counts how often a value occurs. A range would tell generic code that the value
        // keeps its invariants.
        if self.scope.def.root() == CONTRACTS && generic.is_generic() {
            return Ok(Term::bool(true));
        }
        let is_users = !self.scope.def.is_model();
        if generic != ty
            && is_users
            && lowerer.has_type_invariants()
            && lowerer.hides_any(&ty, &generic)
        {
            return self.unsupported(format!(
                "a quantifier over a type parameter that stands for `{ty}`, which has an invariant"
            ));
        }
        if matches!(generic.head(), Head::Adt(def) if def.is_model() && def.name() == "NonZero") {
            return Ok(in_type.and(variable.select(0, 0).equals(Term::int(0)).negated()).fold());
        }
        match has_private_state(&ty) || lowerer.any_part(&ty, has_private_state) {
            true => {
                self.unsupported(format!("a quantifier over `{ty}`, of which `std` hides a part"))
            }
            false => Ok(in_type),
        }
    }
}

/// Whether the model of the type has values that `std` never makes.
fn has_private_state(ty: &Type) -> bool {
    const TRANSPARENT: [&str; 17] = [
        "Option",
        "Result",
        "Ordering",
        "Bound",
        "Infallible",
        "Range",
        "RangeFrom",
        "RangeTo",
        "RangeToInclusive",
        "RangeFull",
        "Wrapping",
        "Reverse",
        "PhantomData",
        "VecDeque",
        "Rc",
        "Opaque",
        "ControlFlow",
    ];
    match ty.head() {
        Head::Adt(def) => def.is_model() && !TRANSPARENT.contains(&def.name()),
        head => *head == Head::Str,
    }
}
