//! Using a contract in place of a call.

use rustydl_logic::{
    Claim, ClaimData, ClaimKind, Contract, Function, FunctionKind, Op, Panics, Rust, Sequent, Span,
    Term, Trust, Var,
};

use crate::borrows::arguments::Unchecked;
use crate::borrows::places::{Place, lent_to, outermost, untraceable};
use crate::borrows::stand_ins::{self, depends_on_places, is_opaque};
use crate::borrows::unknown::{Keeps, Unknowns};
use crate::context::{Checked, Context, Dependency, Integers, require};
use crate::rules::definitions::typed;
use crate::rules::execution::{Assumption, Execution, ranges, relabelled};
use crate::rules::measure::{is_below, measure};
use crate::rules::simplify::{evaluated, evaluated_since};
use crate::state::State;
use crate::step::Branch;
use crate::taclets::instantiate::on_panic;

pub(super) fn renamed(term: Term, serial: u32) -> Term {
    term.replace(&mut |part| part.as_var().map(|var| Term::var(var.with_serial(serial))))
}

pub(super) fn callee(call: Term) -> Checked<Function> {
    let Op::Rust(Rust::Call(function)) = call.op() else { return Err("expected a call".into()) };
    require(call.args().iter().all(|arg| arg.is_simple()), "an argument is not evaluated yet")?;
    Ok(function)
}

/// Whether the function's proof also shows that the references behind its `&mut` parameters still
/// point where they did. Any answer is sound, since callers and the proof get the same one.
pub(crate) fn keeps_references(function: Function) -> bool {
    let is_nested = |it: &Var| it.ty.contains(|ty| ty.referent().is_some_and(|of| of.holds_mut()));
    let (mut seen, mut pending, mut keeps) = (vec![function.item], vec![function], true);
    while let Some(next) = pending.pop() {
        let Ok(body) = next.body() else { return false };
        body.walk(|node| {
            match node.view() {
                (Op::Rust(Rust::Assign), [place, _]) => {
                    keeps &= place.as_var().is_some() || !place.ty().holds_mut();
                }
                (Op::Rust(Rust::Call(called)), _)
                    if called.params.iter().any(is_nested) && !seen.contains(&called.item) =>
                {
                    seen.push(called.item);
                    pending.push(called);
                }
                _ => {}
            }
            true
        });
    }
    // All instances of an item share one proof, so one that is generic cannot promise this.
    keeps && function.trust == Trust::Proved && function.name == function.item
}

/// Only a proof from the body stands behind the contract that nobody wrote.
pub(super) fn cases_of(function: Function) -> Checked<Vec<Contract>> {
    let has_contract = function.trust == Trust::Proved || !function.contracts()?.is_empty();
    require(has_contract, "the function has no contract")?;
    Ok(function.cases()?)
}

/// A contract at one call, with the parameters renamed and bound to the arguments.
pub(super) struct Use {
    function: Function,
    args: Vec<Term>,
    pub cases: Vec<Contract>,
    serial: u32,
    entry: State,
    span: Option<Span>,
}

impl Use {
    pub fn new(
        function: Function,
        cases: Vec<Contract>,
        args: Vec<Term>,
        state: State,
        span: Option<Span>,
        context: &mut Context,
    ) -> Checked<Use> {
        require(function.params.len() == args.len(), "wrong number of arguments")?;
        let serial = context.fresh_serial();
        let mut this = Use { function, args, cases, serial, entry: state, span };
        this.entry = this.with_params(state)?;
        Ok(this)
    }

    fn with_params(&self, state: State) -> Checked<State> {
        let mut passed = self.function.params.iter().zip(&self.args);
        let state =
            passed.try_fold(state, |state, (it, &arg)| state.set(it.with_serial(self.serial), arg));
        Ok(state.ok_or("an argument has the wrong sort")?)
    }

    fn on_entry(&self, term: Term) -> Term {
        evaluated_since(renamed(term, self.serial), self.entry, self.entry)
    }

    /// What holds for every case whose precondition does. With one case, that is shown anyway.
    fn for_each_case(&self, claim: impl Fn(&Contract) -> Term) -> Term {
        match self.cases.as_slice() {
            [only] => claim(only),
            cases => Term::all(
                cases.iter().map(|case| self.on_entry(case.requires).implies(claim(case)).fold()),
            ),
        }
    }

    pub fn precondition(&self, proves_ranges: bool, below: Option<Term>) -> Term {
        let claim = |kind, template: String, related| {
            let template = template.as_str().into();
            Claim::of(ClaimData { kind, template, span: self.span, related })
        };
        let unmet = |clause: Option<Claim>| {
            let span = clause.and_then(|clause| clause.span).filter(|it| !it.source.is_model);
            let what = span.map_or("its precondition".into(), |it| format!("`{}`", it.excerpt()));
            claim(ClaimKind::Precondition, format!("`{{}}` may be called without {what}"), span)
        };
        let params = self.function.params.iter().zip(&self.args).filter(|_| proves_ranges);
        let out_of_range = "an argument of `{}` may be outside its type".to_string();
        let in_types = Term::all(params.map(|(param, &arg)| typed(arg, param.ty)));
        let required = Term::any(self.cases.iter().map(|case| self.on_entry(case.requires)));
        let decreases = below.map(|below| {
            let shrinks = |case: &Contract| match case.variant {
                Some(variant) => is_below(self.on_entry(measure(variant)), below),
                None => Term::bool(false),
            };
            let template = "the variant may not decrease in the call `{}`".to_string();
            self.for_each_case(shrinks).labelled(claim(ClaimKind::Variant, template, None))
        });
        let in_types = in_types.labelled(claim(ClaimKind::Precondition, out_of_range, None)).fold();
        Term::all([in_types, relabelled(required, unmet)].into_iter().chain(decreases))
    }

    /// The value that the postcondition gives a result that holds references.
    fn named_result(&self) -> Option<Term> {
        let ([case], true) = (self.cases.as_slice(), self.function.result.ty.holds_mut()) else {
            return None;
        };
        let result = Term::var(self.function.result);
        case.ensures.unlabelled().conjuncts().into_iter().find_map(|part| match part.view() {
            (Op::Eq, &[a, b]) if a == result && !b.mentions(result) => Some(b),
            (Op::Eq, &[a, b]) if b == result && !a.mentions(result) => Some(a),
            _ => None,
        })
    }

    fn on_exit(&self, term: Term, exit: State) -> Term {
        evaluated_since(renamed(term, self.serial), exit, self.entry)
    }

    /// The result, and what is known when the call has ended by returning or by a panic.
    ///
    /// A result that may be borrowed from a hidden reference or a stand-in is not given its real
    /// place, since the owner of that place is about to be forgotten.
    pub fn outcome(
        &self,
        unknown: &mut Unknowns,
        hides: bool,
        panicked: bool,
    ) -> Checked<(Term, Term)> {
        let name = self.function.item.rsplit("::").next().unwrap_or("call");
        let result = match self.named_result().filter(|_| !hides && unknown.lenders.is_empty()) {
            _ if panicked => Term::uninit(self.function.result.ty),
            Some(place) => self.on_exit(place, self.with_params(unknown.state)?),
            None if self.function.kind == FunctionKind::Pure
                && !self.function.result.ty.holds_mut() =>
            {
                let value = Term::new(Op::Apply(self.function), &self.args);
                unknown.ranges.push(typed(value, self.function.result.ty));
                value
            }
            None => unknown.value(&format!("{name}_result"), self.function.result.ty)?,
        };
        let exit = self.with_params(unknown.state)?;
        let exit = exit.set(self.function.result.with_serial(self.serial), result);
        let exit = exit.ok_or("the result has the wrong sort")?;
        let has_stand_ins = !unknown.lenders.is_empty();
        let promised = self.for_each_case(|case| match (case.panics, panicked) {
            (Panics::Banned, true) | (Panics::Required, false) => Term::bool(false),
            (Panics::Allowed, true) => Term::bool(true),
            _ => {
                // A new reference only stands in for the real one, so the contract must not
                // compare it with another, or write through it.
                let usable = |part: &Term| !has_stand_ins || !depends_on_places(*part);
                self.on_exit(Term::all(case.ensures.conjuncts().into_iter().filter(usable)), exit)
            }
        });
        Ok((result, promised))
    }
}

/// Whether the callee may leave a reference into the places in a value of an opaque type.
fn may_hide_reference(function: Function, lent: &[Place]) -> bool {
    let mut holders = lent.iter().map(|place| place.ty).chain([function.result.ty]);
    function.may_keep_loans && holders.any(|ty| ty.contains(is_opaque))
}

/// Only code that is not known makes an opaque type of another. So the proof of any other callee has
/// been through this rule, and its contract speaks of contents that were forgotten there.
fn is_unknown(function: Function) -> bool {
    !matches!(function.trust, Trust::Proved | Trust::Model)
}

/// Forgets what a reference that the call hands out may point into.
fn forget_owners(
    run: &Execution,
    function: Function,
    lent: &[Place],
    is_own: bool,
    unknown: &mut Unknowns,
) -> Checked<()> {
    let is_hidden = may_hide_reference(function, lent);
    stand_ins::admit(run, unknown, &stand_ins::owners(unknown, lent, is_hidden), is_own)?;
    let is_unknown = is_unknown(function);
    let is_disguised =
        is_hidden || unknown.lenders.iter().any(|it| it.variable.ty.contains(is_opaque));
    if is_unknown && is_disguised && lent.iter().any(|place| place.ty.holds_mut()) {
        stand_ins::refuse(run, "and which may point to another `&mut`")?;
    }
    let owners = stand_ins::owners(unknown, lent, is_hidden && is_unknown);
    owners.into_iter().try_for_each(|it| unknown.havoc(it, Keeps::References, Term::bool(true)))?;
    stand_ins::forget_lent_stand_ins(unknown)
}

/// `useFnContract`.
///
/// ```text
/// Γ ⟹ {U} pre
/// Γ, {U}{A} post ⟹ {U}{A}{v := result} ⟨π ω⟩ φ
/// ─────────────────────────────────────────────
/// Γ ⟹ {U} ⟨π v = f(args); ω⟩ φ
/// ```
///
/// `A` havocs each place that the arguments lend. Safe Rust can write nothing else, so the state
/// after any real call is one that `{U}{A}` stands for. If the contract lets the callee panic, a third
/// goal says that this is acceptable. `below` is the measure that the callee's variant must be under.
pub(crate) fn by_contract(
    goal: &Sequent,
    run: &Execution,
    below: Option<Term>,
    is_own: bool,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    let (_, call) = run.assignment().ok_or("the next statement is no call")?;
    let function = callee(call)?;
    let is_own = is_own && !run.focus.is_ghost();
    let decreasing = below.is_some();
    context.dependencies.push(Dependency::Contract {
        function,
        decreasing,
        must_terminate: !is_own,
    });
    Call::new(goal, run, cases_of(function)?, is_own, context)?.premises(below, context)
}

/// A call that a contract is about to replace.
pub(super) struct Call<'a> {
    goal: &'a Sequent,
    run: &'a Execution,
    target: Term,
    used: Use,
    /// It is part of the function's own code, whose types and borrows rustc has checked.
    is_own: bool,
}

/// What is known once a call has ended.
struct Ending {
    state: State,
    result: Term,
    known: [Assumption; 3],
}

impl<'a> Call<'a> {
    pub fn new(
        goal: &'a Sequent,
        run: &'a Execution,
        cases: Vec<Contract>,
        is_own: bool,
        context: &mut Context,
    ) -> Checked<Call<'a>> {
        let (target, call) = run.assignment().ok_or("the next statement is no call")?;
        let function = callee(call)?;
        require(function.kind != FunctionKind::Logic, "a logic function cannot be called")?;
        let values = call.args().iter().map(|arg| Some(evaluated(arg.value()?, run.state)));
        let args = values.collect::<Option<_>>().ok_or("an argument has no value")?;
        context.executed = Some(run.focus.statement);
        let used = Use::new(function, cases, args, run.state, run.focus.user_span(), context)?;
        Ok(Call { goal, run, target, used, is_own })
    }

    pub fn premises(&self, below: Option<Term>, context: &mut Context) -> Checked<Vec<Branch>> {
        let mut premises = vec![self.meets_precondition(below, context)?, self.returns(context)?];
        if self.used.cases.iter().any(|case| case.panics != Panics::Banned) {
            premises.push(self.panics(context)?);
        }
        Ok(premises)
    }

    fn meets_precondition(&self, below: Option<Term>, context: &Context) -> Checked<Branch> {
        let Use { function, ref args, span, .. } = self.used;
        let proves_ranges = !self.is_own && context.options.integers == Integers::Checked;
        let mut required = self.used.precondition(proves_ranges, below);
        if !self.is_own {
            let lent = Unchecked::arguments(function, args, self.run.state)?;
            required = Term::all([lent.requirements(proves_ranges, span)?, required]);
        }
        self.run.branch(self.goal, "precondition of `{}`", &[], required)
    }

    fn returns(&self, context: &mut Context) -> Checked<Branch> {
        let Ending { state, result, known } = self.ending(false, context)?;
        let state = self.target.as_var().and_then(|var| state.set(var, result));
        let rest = self.run.continued(state.ok_or_else(untraceable)?, Term::empty_block());
        self.run.branch(self.goal, "after `{}`", &known, rest)
    }

    fn panics(&self, context: &mut Context) -> Checked<Branch> {
        let Ending { state, known, .. } = self.ending(true, context)?;
        let claim = Claim::new(ClaimKind::Panic, "`{}` can panic", self.used.span);
        let worth = on_panic(self.run.modality, self.run.post, &self.run.focus, claim);
        self.run.branch(self.goal, "`{}` panics", &known, evaluated(worth, state))
    }

    fn ending(&self, panicked: bool, context: &mut Context) -> Checked<Ending> {
        let Use { function, ref args, span, .. } = self.used;
        let assumes_ranges = context.options.integers != Integers::Unchecked;
        let lent = outermost(&lent_to(function, args, self.run.state)?);
        let keeps = lent.iter().any(|place| place.ty.holds_mut()) && keeps_references(function);
        let keeps = if keeps && !panicked { Keeps::Holders } else { Keeps::Nothing };
        let hides = is_unknown(function) && may_hide_reference(function, &lent);
        let mut unknown = Unknowns::new(self.run.state, context);
        lent.iter().try_for_each(|&place| unknown.havoc(place, keeps, Term::bool(true)))?;
        let (result, promised) = self.used.outcome(&mut unknown, hides, panicked)?;
        forget_owners(self.run, function, &lent, self.is_own, &mut unknown)?;
        let known = [
            ranges(if assumes_ranges { &unknown.ranges } else { &[] }),
            ranges(&unknown.facts),
            (promised, Some(Claim::new(ClaimKind::Postcondition, "the contract of `{}`", span))),
        ];
        Ok(Ending { state: unknown.state, result, known })
    }
}
