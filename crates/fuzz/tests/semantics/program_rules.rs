//! The rules about programs, along executions of random programs.
//!
//! A walk starts from a false claim about one run: that the result is not what it is. Each step
//! applies one of the rules that fit, chosen at random, and goes on with the goal that is still
//! false. A rule that changes what the program does leaves no such goal.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustydl_fuzz::{Program, generate};
use rustydl_kernel::{Application, Position, Proof, Step};
use rustydl_logic::{
    FormulaId, Function, Modality, Name, Op, Panics, Pattern, Rust, Sequent, Term, Ty, TyKind, Var,
};
use rustydl_lower::driver::{Input, Options};
use rustydl_refute::{Random, Value};

use crate::built_in;
use crate::instance::{Check, Instance, proof_of};
use crate::logic_rules::is_about_programs;
use crate::model::Model;

const PROGRAMS: u64 = 40;
const MAX_STEPS: usize = 500;
const KEPT_PER_BRANCH: usize = 40;
/// The constructs that random programs have rarely or never.
const RARE: &str = include_str!("rare_constructs.txt");

/// For each rule, some of the instances on which it was found sound.
pub static INSTANCES: LazyLock<BTreeMap<String, Vec<Instance>>> = LazyLock::new(|| {
    let mut walker = Walker { random: Random::new(0), found: BTreeMap::new() };
    for function in functions() {
        let walks = match function.item.as_str() {
            name if name.starts_with("rare_loop_") || name.ends_with("_out_of_bounds") => 80,
            name if name.starts_with("rare_") => 16,
            _ => 2,
        };
        for body in bodies(function) {
            (0..walks).for_each(|_| walker.walk(function, body));
        }
    }
    let mut all = BTreeMap::<String, Vec<Instance>>::new();
    for ((name, _), (instances, _)) in walker.found {
        all.entry(name.into()).or_default().extend(instances);
    }
    all
});

fn functions() -> Vec<Function> {
    let programs: Vec<Program> = (1000..1000 + PROGRAMS).map(generate).collect();
    let input = Input::Text { name: "walks.rs".into(), source: Program::file(&programs) + RARE };
    let program = rustydl_lower::load(&input, &Options::default())
        .unwrap_or_else(|error| panic!("{error}"))
        .remove(0);
    let is_walked = |name: &str| {
        name.starts_with("rare_")
            || name.strip_prefix('p').is_some_and(|n| n.parse::<u64>().is_ok())
    };
    let entries = program.entries().into_iter().filter(|entry| is_walked(&entry.name));
    entries.map(|entry| program.function(&entry).unwrap()).collect()
}

/// One function also gets the bodies that Rust cannot express.
fn bodies(function: Function) -> Vec<Term> {
    let mut bodies = vec![function.body().unwrap()];
    if function.item.as_str() == "rare_test" {
        let number = Term::var(function.params[0]);
        let one = Term::pattern(Pattern::Constant, &[Term::int(1).as_program(number.ty())]);
        bodies.extend([Term::rust(Rust::Test, &[one, number]), Term::rust(Rust::Unreachable, &[])]);
    }
    bodies
}

struct Walker {
    random: Random,
    /// For each branch of each rule: a sample, and the number of instances seen.
    found: BTreeMap<(&'static str, usize), (Vec<Instance>, usize)>,
}

impl Walker {
    fn walk(&mut self, function: Function, body: Term) {
        let Some((mut goal, mut model)) = self.start(function, body) else { return };
        let rules = rustydl_calculus::rules();
        let mut names: Vec<Name> =
            rules.iter().filter(|it| is_about_programs(it)).map(|it| it.name).collect();
        for _ in 0..MAX_STEPS {
            let Some(position) = running(&goal) else { return };
            for at in 1..names.len() {
                names.swap(at, self.random.below(at + 1));
            }
            let proof = proof_of(&goal, rules).unwrap();
            let taclets = names.iter().map(|&name| {
                let application = Application::new(name, Some(position.clone()));
                Step::Taclet(Application { simplify: true, ..application })
            });
            let mut steps = built_in::steps(&goal, position.formula, &mut self.random)
                .into_iter()
                .chain(taclets);
            let Some(step) = steps.find(|step| proof.preview(Proof::ROOT, step).is_ok()) else {
                return;
            };
            let instance = Instance { goal, step, model };
            let (name, check) = match &instance.step {
                Step::Taclet(application) => (application.rule.as_str(), instance.check(rules)),
                Step::LoopInvariant(..) => {
                    (built_in::LOOP_RULE, built_in::check_forgetting(&instance))
                }
                _ => (built_in::CONTRACT_RULE, built_in::check_forgetting(&instance)),
            };
            let branch;
            (goal, branch, model) = match check {
                Check::Sound(goal, branch, model) => (goal, branch, model),
                Check::Unsound(report) => {
                    panic!("`{name}` is unsound in `{}`: {report}", function.item)
                }
                Check::Undecided | Check::Refused => return,
            };
            self.keep((name, branch), instance);
        }
    }

    /// Keeps an even sample of the instances that lead into each branch of a rule.
    fn keep(&mut self, branch: (&'static str, usize), instance: Instance) {
        let (kept, seen) = self.found.entry(branch).or_default();
        *seen += 1;
        match kept.len() < KEPT_PER_BRANCH {
            true => kept.push(instance),
            false => drop(kept.get_mut(self.random.below(*seen)).map(|slot| *slot = instance)),
        }
    }

    /// A goal about one run of the function, on either side, and a model in which it is false.
    fn start(&mut self, function: Function, body: Term) -> Option<(Sequent, Model)> {
        let (mut model, mut update) = (Model::new(self.random.bits()), Term::new(Op::Skip, &[]));
        let mut assign = |var: Var, value| {
            update = Term::new(
                Op::Parallel,
                &[update, Term::new(Op::Elementary, &[Term::var(var), value])],
            );
        };
        for &param in &function.params {
            let ty = param.ty.referent().unwrap_or(param.ty);
            let constant = Term::constant(format!("{}_0", param.name).as_str(), ty);
            model = model.with(constant, self.argument(ty));
            if let TyKind::Mut(_) = param.ty.kind() {
                let lender = Var::new(format!("{}_lender", param.name).as_str(), 0, ty);
                assign(lender, constant);
                assign(param, Term::borrow(Op::VarPlace, &[Term::var(lender)]));
            } else {
                assign(param, constant);
            }
        }
        let result = Term::var(function.result);
        let program = Term::rust(Rust::Frame, &[result, Term::assign(result, body)]);
        let claim = |panics, post| {
            update.updates(Term::new(
                Op::Modal(Modality { terminates: false, panics }),
                &[program, post],
            ))
        };
        let actual = Term::constant("actual", function.result.ty);
        let seen = built_in::observe(&model, &[result], |spy| claim(Panics::Allowed, spy));
        let is_same = match seen {
            Some(mut values) => {
                model = model.with(actual, values.remove(0));
                result.equals(actual)
            }
            None => Term::bool(self.random.one_in(2)),
        };
        let panics = *self.random.pick(&[
            Panics::Banned,
            Panics::Banned,
            Panics::Allowed,
            Panics::Allowed,
            Panics::Required,
        ]);
        let formula = rustydl_kernel::simplified(claim(
            panics,
            if self.random.one_in(3) { is_same } else { is_same.negated() },
        ));
        let goal = if model.holds(formula)? {
            Sequent::new(&[formula], &[])
        } else {
            Sequent::new(&[], &[formula])
        };
        Some((goal, model))
    }

    fn argument(&mut self, ty: Ty) -> Value {
        let Some(int) = ty.as_int() else { return Value::Bool(self.random.one_in(2)) };
        Value::Int(match self.random.below(10) {
            0 => int.min(),
            1 => int.max(),
            2 | 3 if int.signed => (-1 - self.random.below(3) as i64).into(),
            _ => self.random.below(6).into(),
        })
    }
}

/// The modality of a goal, below its updates and the assumptions that the program made.
fn running(goal: &Sequent) -> Option<Position> {
    let in_formula = |formula: FormulaId, mut term: Term| {
        let mut path = Vec::new();
        while let (Op::Updated | Op::Implies, &[_, inner]) = term.view() {
            path.push(1);
            term = inner;
        }
        matches!(term.op(), Op::Modal(_)).then_some(Position { formula, path })
    };
    goal.iter().find_map(|(id, entry)| in_formula(id, entry.formula))
}

#[test]
fn every_rule_about_programs_is_sound_along_random_executions() {
    crate::on_large_stack(|| {
        let taclets = rustydl_calculus::rules().iter().filter(|taclet| is_about_programs(taclet));
        let names = taclets
            .map(|it| it.name.as_str())
            .chain([built_in::LOOP_RULE, built_in::CONTRACT_RULE]);
        let idle: Vec<&str> =
            names.filter(|name| INSTANCES.get(*name).map_or(0, Vec::len) < 3).collect();
        assert!(idle.is_empty(), "no walk exercises {idle:?}: add to rare_constructs.txt");
    });
}
