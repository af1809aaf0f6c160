//! What type invariants add to a contract. A function assumes them of all that its parameters hold
//! or lend, and must leave them true of its result and of all that it was lent.

use rustc_hash::FxHashSet;
use rustydl_logic::{
    Claim, ClaimKind, Flags, Function, Op, Term, Trust, Ty, TyKind, Unsupported, Var,
};

use super::type_invariants::{MAX_DEPTH, MAX_TYPES, Scope};
use super::{Specified, evaluate};
use crate::lower::{Lowered, Mentions};
use crate::resolve::{Instance, Target};
use crate::types::{Head, Type};

impl Specified<'_> {
    /// The types of the parameters, and last of the result, if any type has an invariant.
    fn signature(&self, instance: &Instance) -> Result<Vec<Type>, String> {
        if !self.lowerer.has_type_invariants()
            || !matches!(self.trust(), Trust::Proved | Trust::Trusted | Trust::Trait)
        {
            return Ok(Vec::new());
        }
        let (params, result) = self.lowerer.resolver.signature(instance)?;
        Ok([params, vec![result]].concat())
    }

    pub(super) fn meets_type_invariants(&self) -> bool {
        let types = self.signature(self.target.instance()).unwrap_or_default();
        !self.is_definition() && types.iter().any(|ty| self.lowerer.has_invariant(ty))
    }

    /// A definition assumes none, and neither does an impl of one.
    fn is_definition(&self) -> bool {
        self.says("logic") || self.says("abstract")
    }

    /// Whether generic code can run it on the strength of a trait's contract.
    fn answers_for_trait(&self) -> bool {
        let def = &self.target.instance().def;
        self.inherited.is_some()
            || self.trust() != Trust::Trait && self.lowerer.crates().declaring_trait(def).is_some()
    }

    /// What they add to the precondition and to the postcondition.
    ///
    /// An invariant that calls the function cannot also be its precondition. The proof decides which
    /// those are, at the function's own parameters. Generic code calls a trait's method without
    /// knowing, so there each is still demanded and promised.
    pub(super) fn type_invariants(&self, function: Function) -> Lowered<(Term, Term)> {
        let (mut requires, mut ensures) = self.all_type_invariants(function)?;
        if self.trust() == Trust::Trait || requires.is_empty() && ensures.is_empty() {
            return Ok((Term::all(requires), Term::all(ensures)));
        }
        let instance = self.target.instance();
        let target = Target::Body(self.lowerer.resolver.at_own_params(&instance.def));
        let (generic, (assumed, shown)) = match target == *self.target {
            true => (function, (requires.clone(), ensures.clone())),
            false => Mentions::unrecorded(|| {
                let generic = self.lowerer.function(&target)?;
                let invariants = Specified::new(self.lowerer, &target).all_type_invariants(generic);
                invariants.map(|invariants| (generic, invariants))
            })?,
        };
        let is_circular = |claim: &Term| applies(*claim, generic);
        if generic == function {
            requires.retain(|claim| !is_circular(claim));
            ensures.retain(|claim| self.answers_for_trait() || !is_circular(claim));
        } else {
            let was_spared = |claim: &Term| {
                let mut alike = assumed.iter().filter(|it| it.op() == claim.op()).peekable();
                alike.peek().is_some() && alike.all(is_circular)
            };
            // A claim about what replaces a parameter can have the label of a circular one.
            if !instance.args.iter().any(|arg| self.lowerer.has_invariant(arg))
                && !self.lowerer.hides_invariants(instance)
            {
                requires.retain(|claim| !was_spared(claim));
            }
            if !self.answers_for_trait() && shown.iter().any(is_circular) {
                ensures.clear();
            }
        }
        Ok((Term::all(requires), Term::all(ensures)))
    }

    fn all_type_invariants(&self, function: Function) -> Lowered<(Vec<Term>, Vec<Term>)> {
        let here = |construct: String| Unsupported { construct, span: function.span };
        let instance = self.target.instance();
        let types = self.signature(instance).map_err(here)?;
        // The proof was at the function's own parameters, and shows nothing of what replaces them.
        let generic = self.lowerer.resolver.at_own_params(&instance.def);
        let proved = self.signature(&generic).map_err(here)?;
        if self.trust() == Trust::Trait && self.may_break_what_it_lends(function, &types) {
            let construct = "a method of a type parameter that lends a value with an invariant";
            return Err(here(construct.into()));
        }
        let is_hidden = self.lowerer.hides_invariants(instance);
        let (mut requires, mut ensures) = (Vec::new(), Vec::new());
        let variables = function.params.iter().chain([&function.result]);
        for (&variable, (ty, proved)) in variables.zip(types.iter().zip(&proved)) {
            let is_result = variable == function.result;
            let is_handed_out = self.answers_for_trait() && (is_result || variable.ty.holds_mut());
            if is_hidden && !is_result && ty != proved || is_handed_out && !self.is_definition() {
                self.lowerer.check_visible(ty).map_err(here)?;
            }
            let claims = |shape, scope| self.claims_about(function, variable, ty, shape, scope);
            // What traits say of a type parameter rests on them, in a definition too.
            if !is_result && (!self.is_definition() || is_hidden && ty != proved) {
                requires.extend(claims(ty, Scope::All)?);
            }
            if !self.is_definition() {
                ensures.extend(claims(proved, if is_result { Scope::All } else { Scope::Lent })?);
            }
        }
        if self.inherited.is_some() && !self.is_definition() {
            ensures.extend(self.owed_at_end_of_borrow(function, &types)?);
        }
        Ok((requires, ensures))
    }

    /// Whether the caller can break an invariant through the result. A value of a type parameter may
    /// hold that one, and is still taken to keep all of its own.
    fn may_break_what_it_lends(&self, function: Function, types: &[Type]) -> bool {
        let is_guarded = |ty: &Type| *ty.head() == Head::RefMut && self.lowerer.has_invariant(ty);
        let is_opaque = |ty: Ty| matches!(ty.kind(), TyKind::Opaque(_));
        types
            .last()
            .is_some_and(|result| is_guarded(result) || self.lowerer.any_part(result, is_guarded))
            && function.params.iter().any(|param| param.ty.contains(is_opaque))
    }

    fn claims_about(
        &self,
        function: Function,
        variable: Var,
        ty: &Type,
        shape: &Type,
        scope: Scope,
    ) -> Lowered<Vec<Term>> {
        let invariant = self.lowerer.invariant(ty, shape, Term::var(variable), scope, 0)?;
        let template = format!("the type invariant of `{}` may not hold", variable.name);
        let label = |part: Term| match part.op() {
            Op::Label(_) => part,
            _ => part.labelled(Claim::new(ClaimKind::Invariant, &template, function.span)),
        };
        Ok(invariant.conjuncts().into_iter().map(label).collect())
    }

    /// Generic code takes each value of a type parameter to keep its invariants, even after it has
    /// written through a `&mut` that an impl returned. So they must hold whatever is written.
    fn owed_at_end_of_borrow(&self, function: Function, types: &[Type]) -> Lowered<Vec<Term>> {
        let Some((result, params)) = types.split_last() else { return Ok(Vec::new()) };
        let mut lent = Vec::new();
        for (&param, ty) in function.params.iter().zip(params) {
            lent.extend(self.claims_about(function, param, ty, ty, Scope::Lent)?);
        }
        if lent.is_empty() {
            return Ok(Vec::new());
        }
        let hands_out = || {
            let construct = "an impl that may hand out a `&mut` into a value with an invariant";
            Unsupported { construct: construct.into(), span: function.span }
        };
        let staying = function.params.iter().map(|&param| references_stay(Term::var(param), 0));
        let template = "an impl may move a `&mut`, where a value has an invariant";
        let claim = Claim::new(ClaimKind::Invariant, template, function.span);
        let staying = Term::all(staying.collect::<Option<Vec<Term>>>().ok_or_else(hands_out)?);
        let mut owed =
            Vec::from_iter((staying != Term::bool(true)).then(|| staying.labelled(claim)));
        match (function.result.ty.written(), result.args()) {
            _ if !function.result.ty.holds_mut() => {}
            (&TyKind::Mut(target), [written]) if !target.holds_mut() => {
                let last = Term::var(Var::new("last", 0, target));
                let is_valid = match self.lends_only_self() {
                    true => self.lowerer.invariant(written, written, last, Scope::All, 0)?,
                    false => Term::bool(true),
                };
                let is_valid = last.in_type(target).and(is_valid.unlabelled()).fold();
                let write = Term::new(Op::Mutating, &[Term::var(function.result), last]);
                let template = "a write through the result may break a type invariant";
                let holds = is_valid.implies(write.updates(Term::all(lent).unlabelled()));
                let claim = Claim::new(ClaimKind::Invariant, template, function.span);
                owed.push(Term::forall(last, holds).labelled(claim));
            }
            _ => return Err(hands_out()),
        }
        Ok(owed)
    }

    /// Whether the trait's method takes and returns no `&mut` but to `Self`. Generic code can then
    /// write only a whole value, which keeps its invariants.
    fn lends_only_self(&self) -> bool {
        let resolver = &self.lowerer.resolver;
        let Some(declared) = self.inherited.as_ref().map(|it| resolver.at_own_params(&it.def))
        else {
            return false;
        };
        let own = Type::new(Head::RefMut, declared.args[..1].to_vec());
        let is_plain = |ty: &Type| {
            *ty == own || !ty.is_generic() && self.lowerer.ty(ty).is_ok_and(|it| !it.holds_mut())
        };
        resolver
            .signature(&declared)
            .is_ok_and(|(params, result)| result == own && params.iter().all(is_plain))
    }
}

/// That each `&mut` behind those in the value is the one that was there at the entry. `None` where
/// they are too many to list.
fn references_stay(value: Term, depth: u32) -> Option<Term> {
    let sort = value.sort();
    let is_nested = |part: Ty| part.referent().is_some_and(Ty::holds_mut);
    let stays = |holder: Term| holder.equals(Term::new(Op::Old, &[holder]));
    let inner = |part: Term| references_stay(part.fold(), depth + 1);
    match (sort.kind(), sort.variant_count()) {
        (TyKind::Shared(_), _) => Some(Term::bool(true)),
        _ if !sort.contains(is_nested) => Some(Term::bool(true)),
        _ if depth > MAX_DEPTH => None,
        (TyKind::Mut(_), _) => {
            let content = evaluate::lent(value);
            Some(Term::all(
                content.reference_holders().into_iter().map(stays).chain([inner(content)?]),
            ))
        }
        (_, Some(1)) => {
            let fields = (0..sort.fields(0)?.len() as u32).map(|at| inner(value.select(0, at)));
            Some(Term::all(fields.collect::<Option<Vec<Term>>>()?))
        }
        _ => None,
    }
}

/// Whether the term, or a definition that it rests on, applies some instance of `function`.
fn applies(term: Term, function: Function) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![term]);
    while let Some(term) = pending.pop().filter(|_| seen.len() < MAX_TYPES) {
        term.walk(|part| {
            if let Op::Apply(callee) = part.op()
                && seen.insert(callee)
            {
                pending.extend(callee.meaning().ok().flatten());
            }
            part.has(Flags::APPLY)
        });
    }
    seen.iter().any(|callee| callee.item == function.item)
}
