//! What formulas may assume about logic and pure functions.

use rustydl_logic::{
    Claim, ClaimKind, Flags, Function, FunctionKind, Op, Panics, Term, TyKind, Unsupported, Var,
};

use crate::borrows::stand_ins::is_opaque;
use crate::context::{Checked, Context, Dependency, require};
use crate::rules::definitions::typed;
use crate::rules::measure::{is_below, measure};

const MAX_FUNCTIONS: usize = 1000;

fn applied_in(terms: impl IntoIterator<Item = Term>) -> Vec<Function> {
    let mut applied = Vec::new();
    for whole in terms {
        whole.walk(|term| {
            if let Op::Apply(other) = term.op() {
                applied.push(other);
            }
            term.has(Flags::APPLY)
        });
    }
    applied
}

/// The functions in the terms, and all that `parts` of those lead to.
fn reachable(
    terms: impl IntoIterator<Item = Term>,
    parts: impl Fn(Function) -> Checked<Vec<Term>>,
) -> Checked<Vec<Function>> {
    let (mut found, mut pending) = (Vec::new(), applied_in(terms));
    while let Some(next) = pending.pop() {
        if !found.contains(&next) {
            require(found.len() < MAX_FUNCTIONS, "the definition uses too many functions")?;
            found.push(next);
            pending.extend(applied_in(parts(next)?));
        }
    }
    Ok(found)
}

fn reachable_from(function: Function) -> Checked<Vec<Function>> {
    reachable(function.meaning()?, |next| Ok(Vec::from_iter(next.meaning()?)))
}

/// What says where a recursive definition holds, and why it ends.
fn limits(function: Function) -> Checked<Vec<Term>> {
    let cases = function.cases()?.into_iter();
    Ok(cases.flat_map(|case| [case.requires].into_iter().chain(case.variant)).collect())
}

/// The limits of a recursive definition must have a meaning before the definition has one.
pub(crate) fn check_guard(function: Function) -> Checked<()> {
    let group = recursion_group(function)?;
    let all_parts = |next: Function| {
        let limits = if recursion_group(next)?.is_empty() { Vec::new() } else { limits(next)? };
        Ok(limits.into_iter().chain(next.meaning()?).collect())
    };
    let is_defined_here = |used: &Function| *used == function || group.contains(used);
    if reachable(limits(function)?, all_parts)?.iter().any(is_defined_here) {
        let construct = "a recursive definition whose precondition or variant rests on it".into();
        return Err(Unsupported { construct, span: function.span }.into());
    }
    Ok(())
}

/// The functions whose meanings use this one's and are used by it. Empty if it is not recursive.
pub fn recursion_group(function: Function) -> Checked<Vec<Function>> {
    let mut group = Vec::new();
    for other in reachable_from(function)? {
        if reachable_from(other)?.iter().any(|it| it.item == function.item) {
            group.push(other);
        }
    }
    Ok(group)
}

/// A term of the function's specification, at these arguments, which may have bound variables.
pub(crate) fn at_arguments(term: Term, variables: &[Var], values: &[Term]) -> Checked<Term> {
    let has_state = Flags::UPDATE | Flags::MODALITY | Flags::DEREF_MUT;
    let term = without_old(term);
    let body = variables.iter().fold(term, |body, &it| body.abstracted(Term::var(it)));
    require(!body.has(has_state | Flags::VAR), "the function depends on the state")?;
    Ok(body.instantiated(&values.iter().rev().copied().collect::<Vec<Term>>()))
}

/// These functions change nothing, so `old` makes no difference.
fn without_old(term: Term) -> Term {
    term.replace(&mut |part| match part.view() {
        (Op::Old, &[inner]) => Some(without_old(inner)),
        _ => (!part.has(Flags::OLD)).then_some(part),
    })
}

fn in_types(function: Function, args: &[Term], wanted: impl Fn(Var) -> bool) -> Term {
    let params = function.params.iter().zip(args).filter(|(param, _)| wanted(**param));
    Term::all(params.map(|(param, &arg)| typed(arg, param.ty)))
}

/// Where a recursive definition holds. It asks only for the types that termination can rest on.
pub(crate) fn guard(function: Function, args: &[Term]) -> Checked<Term> {
    let cases = function.cases()?;
    // A type parameter can be either kind, and an instance must ask for no more than this does.
    let is_measured = |param: Var| {
        let is_data = param.ty.contains(|ty| matches!(ty.kind(), TyKind::Adt(_)) || is_opaque(ty));
        is_data && cases[0].variant.is_some_and(|variant| variant.mentions(Term::var(param)))
    };
    let is_number = |param: Var| param.ty.as_int().is_some() || is_opaque(param.ty);
    let in_types = in_types(function, args, |it| is_number(it) || is_measured(it));
    let required = Term::any(cases.iter().map(|case| case.requires));
    Ok(Term::all([in_types, at_arguments(required, &function.params, args)?]))
}

pub(crate) fn variant_at(function: Function, args: &[Term]) -> Checked<Option<Term>> {
    let variant = function.cases()?[0].variant;
    variant.map(|variant| at_arguments(measure(variant), &function.params, args)).transpose()
}

/// The definition, as a fact for certificates and taclets.
///
/// ```text
/// ⟹ guard(args) → f(args) = meaning(args)
/// ```
///
/// Only a recursive definition has a guard. It has a solution since its recursion ends, which is an
/// obligation of its own.
pub(crate) fn unfolded(function: Function, args: &[Term], context: &mut Context) -> Checked<Term> {
    let meaning = function.meaning()?.ok_or("the function has no definition")?;
    let value = at_arguments(meaning, &function.params, args)?.fold_all();
    let equation = Term::new(Op::Apply(function), args).equals(value);
    let group = recursion_group(function)?;
    if group.is_empty() {
        return Ok(equation);
    }
    context.dependencies.extend(group.into_iter().chain([function]).map(Dependency::Definition));
    Ok(guard(function, args)?.fold_all().implies(equation).fold())
}

/// That each use of the group within `term` is below the measure, wherever the value depends on it.
pub(crate) fn descends(term: Term, group: &[Function], below: Option<Term>) -> Checked<Term> {
    if !term.has(Flags::APPLY) {
        return Ok(Term::bool(true));
    }
    let within = |part: Term| descends(part, group, below);
    let given = |condition: Term, part: Term| Checked::Ok(condition.implies(within(part)?).fold());
    Ok(match term.view() {
        (Op::Ite, &[condition, a, b]) => {
            Term::all([within(condition)?, given(condition, a)?, given(condition.negated(), b)?])
        }
        (Op::And | Op::Implies, &[a, b]) => Term::all([within(a)?, given(a, b)?]),
        (Op::Or, &[a, b]) => Term::all([within(a)?, given(a.negated(), b)?]),
        (Op::Forall(binder) | Op::Exists(binder), &[body]) => {
            Term::new(Op::Forall(binder), &[within(body)?]).fold()
        }
        (op, args) => {
            let mut claims = args.iter().map(|&arg| within(arg)).collect::<Checked<Vec<Term>>>()?;
            if let Op::Apply(called) = op
                && group.contains(&called)
            {
                let shrinks =
                    variant_at(called, args)?.zip(below).map(|(it, old)| is_below(it, old));
                let claim =
                    Claim::new(ClaimKind::Variant, "the definition may not terminate", called.span);
                let shrinks = shrinks.unwrap_or(Term::bool(false)).labelled(claim);
                claims.push(guard(called, args)?.unlabelled().implies(shrinks).fold());
            }
            Term::all(claims)
        }
    })
}

/// What the contract of a logic or pure function says about an application of it.
pub(crate) fn promise(function: Function, args: &[Term], case: usize) -> Checked<(Term, Term)> {
    let contract = &function.cases()?[case];
    require(contract.panics == Panics::Banned, "a function in a formula cannot panic")?;
    let value = Term::new(Op::Apply(function), args);
    let variables = [function.params.as_slice(), &[function.result]].concat();
    let at = |term| at_arguments(term, &variables, &[args, &[value]].concat());
    let is_pure = function.kind == FunctionKind::Pure;
    let range = typed(value, function.result.ty);
    let required = Term::all([in_types(function, args, |_| true), at(contract.requires)?]);
    Ok((required, Term::all([at(contract.ensures)?].into_iter().chain(is_pure.then_some(range)))))
}

/// The contract of a logic or pure function, as a fact about one application.
///
/// ```text
/// ⟹ in_type(args) ∧ pre(args) → post(args, f(args))
/// ```
///
/// It holds only if the function terminates, so the dependency asks for that.
pub(crate) fn contract_fact(application: Term, context: &mut Context) -> Checked<Term> {
    let (Op::Apply(function), args) = application.view() else {
        return Err("expected an application of a function".into());
    };
    require(function.kind != FunctionKind::Program, "the function is not pure")?;
    let uses = Dependency::Contract { function, decreasing: false, must_terminate: true };
    context.dependencies.push(uses);
    let facts = (0..function.cases()?.len())
        .map(|case| promise(function, args, case).map(|(given, holds)| given.implies(holds)));
    Ok(Term::all(facts.collect::<Checked<Vec<Term>>>()?).fold_all())
}
