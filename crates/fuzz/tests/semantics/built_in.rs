//! The kernel's built-in rules, and `fold`.

use std::cell::RefCell;

use rustydl_kernel::{
    Application, Execution, GoalId, LoopSpec, Position, Proof, State, Step, simplified,
};
use rustydl_logic::{BinOp, Flags, FormulaId, Modality, Op, Rust, Sequent, Symbol, Term, Ty, Var};
use rustydl_refute::{Interpretation, Random, Value};

use crate::instance::{Check, Instance, proof_of};
use crate::model::Model;
use crate::terms::{Terms, whole_state};

pub const LOOP_RULE: &str = "loop invariant";
pub const CONTRACT_RULE: &str = "useFnContract";
const MAX_ROUNDS: usize = 12;
const MAX_GUESSES: usize = 3000;

/// The built-in steps to try, now and then, at a loop or a call.
pub fn steps(goal: &Sequent, formula: FormulaId, random: &mut Random) -> Vec<Step> {
    let Some(run) = Execution::at(goal, formula) else { return Vec::new() };
    let Some((_, next)) = run.assignment() else { return Vec::new() };
    match next.as_rust() {
        Some(Rust::Loop(_)) if random.one_in(3) => {
            // Some predicates of the loop's numbers, so that the invariant fails in some rounds.
            let variables = run.state.entries().into_iter().map(|(var, _)| Term::var(var));
            let numbers: Vec<Term> =
                variables.filter(|&it| it.sort() == Ty::integer() && next.mentions(it)).collect();
            let symbol = |name| Symbol::new(name, vec![Ty::integer(); numbers.len()], Ty::bool());
            let invariant = match random.one_in(2) {
                true => Term::bool(true),
                false => {
                    Term::any(["p", "q"].map(|name| Term::new(Op::Symbol(symbol(name)), &numbers)))
                }
            };
            let keeps_references = random.one_in(2);
            let spec = LoopSpec { invariant, variant: None, variant_span: None, keeps_references };
            vec![Step::LoopInvariant(formula, spec)]
        }
        // A returned `&mut` that the contract does not name gets a stand-in, which no run has.
        Some(Rust::Call(callee))
            if callee.contracts().is_ok_and(|cases| !cases.is_empty())
                && !callee.item.ends_with("either") =>
        {
            vec![Step::Contract { formula, decreasing: false }]
        }
        _ => Vec::new(),
    }
}

/// The values of some terms where the formula that `around` builds comes to its argument.
pub fn observe(
    model: &Model,
    terms: &[Term],
    around: impl FnOnce(Term) -> Term,
) -> Option<Vec<Value>> {
    struct Spy<'a>(&'a Model, Symbol, RefCell<Option<Vec<Value>>>);
    impl Interpretation for Spy<'_> {
        fn value(&self, op: Op, args: &[Value], sort: Ty) -> Value {
            if op == Op::Symbol(self.1) {
                self.2.replace(Some(args.to_vec()));
            }
            self.0.value(op, args, sort)
        }
    }
    let symbol = Symbol::new("spy", terms.iter().map(|term| term.sort()).collect(), Ty::bool());
    let spy = Spy(model, symbol, RefCell::new(None));
    model.machine(&spy).eval(around(Term::new(Op::Symbol(symbol), terms)));
    spy.2.into_inner()
}

/// Checks a rule that forgets part of the state. Its new constants get the values that the real
/// run has after the call, or after any number of rounds.
pub fn check_forgetting(instance: &Instance) -> Check {
    let (Step::LoopInvariant(id, _) | Step::Contract { formula: id, .. }) = instance.step else {
        return Check::Refused;
    };
    let run = Execution::at(&instance.goal, id).unwrap();
    let proof = proof_of(&instance.goal, rustydl_calculus::rules()).unwrap();
    let branches = proof.preview(Proof::ROOT, &instance.step).unwrap();
    let (_, next) = run.assignment().unwrap();
    let prefixes: Vec<Term> = match next.as_rust() {
        Some(Rust::Loop(_)) => (0..MAX_ROUNDS).map(|count| rounds(next, count)).collect(),
        _ => vec![run.focus.statement],
    };
    instance.check_branches(&branches, |branch| {
        let entries = State::split(branch.get(id)?.formula).0.entries();
        let forgotten: Vec<(Var, Term)> =
            entries.into_iter().filter(|it| it.1.serial() > instance.goal.serial()).collect();
        if forgotten.iter().any(|(var, _)| var.serial > instance.goal.serial()) {
            return None;
        }
        let variables: Vec<Term> = forgotten.iter().map(|it| Term::var(it.0)).collect();
        let mut models = Vec::new();
        for &prefix in &prefixes {
            let after =
                |spy| run.state.applied_to(Term::new(Op::Modal(Modality::BOX), &[prefix, spy]));
            // A run that panics before it gets so far has no state there.
            let Some(values) = observe(&instance.model, &variables, after) else { continue };
            let mut model = instance.model.clone();
            for ((_, term), value) in forgotten.iter().zip(values) {
                model = fitted(instance, model, *term, &value)?;
            }
            models.push(model);
        }
        let reaches_no_state = models.is_empty() && !forgotten.is_empty();
        (!reaches_no_state).then(|| [models, vec![instance.model.clone()]].concat())
    })
}

/// A program that runs so many rounds of a loop, or fewer if the loop ends.
fn rounds(looping: Term, count: usize) -> Term {
    let (left, number) =
        (Var::new("(rounds)", 0, Ty::integer()), |n: usize| Term::int(n).as_program(Ty::integer()));
    let is_done = Term::rust(Rust::Binary(BinOp::Eq), &[Term::var(left), number(0)]);
    let leave = Term::rust(Rust::Break, &[looping.args()[0], Term::empty_block()]);
    let head = [
        Term::rust(Rust::If, &[is_done, leave, Term::empty_block()]),
        Term::rust(Rust::AssignOp(BinOp::Sub), &[Term::var(left), number(1)]),
    ];
    let body = Term::block(&head, looping.args()[1]);
    Term::block(&[Term::let_var(left, number(count))], looping.with_subterm(&[1], body))
}

/// Gives the term's new constants parts of the value, so that the term has that value if it can.
fn fitted(instance: &Instance, model: Model, term: Term, value: &Value) -> Option<Model> {
    if matches!(term.op(), Op::Tuple | Op::Construct(..))
        && term.args().len() == value.parts().len()
    {
        let mut parts = term.args().iter().zip(value.parts());
        return parts.try_fold(model, |model, (&term, value)| fitted(instance, model, term, value));
    }
    let mut parts = vec![value.clone()];
    for next in 0.. {
        let Some(whole) = parts.get(next).cloned() else { break };
        parts.extend_from_slice(whole.parts());
    }
    if let Value::Sequence(_) = value {
        let all = value.parts();
        parts.extend(
            (0..=all.len())
                .flat_map(|to| (0..=to).map(move |from| Value::sequence(all[from..to].to_vec()))),
        );
    }
    let is_open = |constant: &Term| model.constants.iter().all(|(known, _)| known != constant);
    let mut guesses = vec![model.clone()];
    for constant in instance.new_constants(term).into_iter().filter(is_open) {
        let fitting: Vec<&Value> =
            parts.iter().filter(|part| has_sort(part, constant.sort())).collect();
        if guesses.len() * fitting.len() > MAX_GUESSES {
            return None;
        }
        let extended = guesses
            .iter()
            .flat_map(|guess| fitting.iter().map(|&part| guess.with(constant, part.clone())));
        // A constant that no part fits is in a branch or variant that the value does not take.
        guesses = if fitting.is_empty() { guesses } else { extended.collect() };
    }
    // If nothing fits, the rule has kept what the run changed, and the check will show that.
    Some(guesses.into_iter().find(|guess| guess.eval(term) == *value).unwrap_or(model))
}

fn has_sort(value: &Value, sort: Ty) -> bool {
    match (value, sort.kind()) {
        (_, rustydl_logic::TyKind::Shared(of)) => has_sort(value, *of),
        (Value::Bool(_), _) => sort == Ty::bool(),
        (Value::Int(_), _) => sort == Ty::integer(),
        (Value::Data(variant, fields), _) => sort.fields(*variant).is_some_and(|types| {
            types.len() == fields.len()
                && fields.iter().zip(types).all(|(it, ty)| has_sort(it, ty.sort()))
        }),
        (Value::Sequence(_), _) => {
            sort.element().is_some_and(|of| value.parts().iter().all(|it| has_sort(it, of)))
        }
        _ => false,
    }
}

/// Checks on random terms that `rewrite` keeps the value, and counts those that it changed.
fn count_rewrites(count: u64, depth: u32, rewrite: fn(Term) -> Term) -> usize {
    let mut changed = 0;
    for seed in 0..count {
        let mut terms = Terms::new(seed);
        (terms.is_concrete, terms.is_crowded) = (seed % 3 > 0, seed % 5 < 2);
        let sort = terms.sort();
        let term = match seed % 4 {
            0 => terms.update(depth).updates(whole_state()),
            _ => terms.term(sort, depth),
        };
        assert!(!term.has(Flags::ILL_SORTED), "{:?}", term.sort_error());
        let rewritten = rewrite(term);
        if rewritten != term {
            let model = Model::new(seed);
            let same = model.holds(term.equals(rewritten));
            assert_ne!(
                same,
                Some(false),
                "seed {seed}: {} becomes {}",
                term.printed(),
                rewritten.printed()
            );
            changed += usize::from(same.is_some());
        }
    }
    changed
}

#[test]
fn folding_keeps_the_value() {
    assert!(crate::on_large_stack(|| count_rewrites(60_000, 2, Term::fold_all)) > 10_000);
}

#[test]
fn simplifying_updates_keeps_the_value() {
    assert!(crate::on_large_stack(|| count_rewrites(20_000, 3, simplified)) > 8_000);
}

#[test]
fn a_merged_goal_is_false_if_one_of_its_parts_is() {
    let mut checked = 0;
    for seed in 0..1500 {
        let mut terms = Terms::new(seed);
        let (target, condition) = (terms.modal(None, 2), terms.formula(1));
        let other = if seed % 2 == 0 { condition.negated() } else { terms.formula(1) };
        let [first, second] =
            [condition, other].map(|it| it.implies(simplified(terms.update(2).updates(target))));
        let (goal, model) = (Sequent::new(&[], &[first.and(second)]), Model::new(seed));
        let mut proof = proof_of(&goal, rustydl_calculus::rules()).unwrap();
        let mut apply = |goal: GoalId, rule: &str| {
            let position = Position { formula: FormulaId(0), path: Vec::new() };
            proof.apply(goal, Step::Taclet(Application::new(rule, Some(position)))).unwrap()
        };
        let parts: Vec<GoalId> = apply(Proof::ROOT, "andRight")
            .into_iter()
            .map(|part| apply(part, "impRight")[0])
            .collect();
        let step = Step::Merge { formula: FormulaId(1), other: parts[1] };
        let (Ok(merged), Some(false)) =
            (proof.preview(parts[0], &step), model.holds(first.and(second)))
        else {
            continue;
        };
        let instance = Instance { goal, step, model };
        match instance.check_branches(&merged, |branch| instance.extensions(branch)) {
            Check::Unsound(report) => panic!("{report}"),
            check => checked += usize::from(matches!(check, Check::Sound(..))),
        }
    }
    assert!(checked > 200, "{checked}");
}
