//! The taclets without a program, on random terms in random contexts.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rustydl_kernel::{Application, Position, Replacement, Step, Taclet};
use rustydl_logic::{
    Entry, Flags, Op, ProgramKind, SchemaKind, SchemaVar, Sequent, Side, Term, Ty, TyKind,
};

use crate::instance::{Check, Instance};
use crate::model::{Model, small_number};
use crate::terms::{Terms, whole_state, wrapped};

const WANTED: usize = 300;
const MAX_TRIES: usize = 12_000;

/// For each rule, the instances on which it was found sound. An unsound one ends the test.
pub static INSTANCES: LazyLock<BTreeMap<String, Vec<Instance>>> = LazyLock::new(|| {
    let taclets = rustydl_calculus::rules().iter().filter(|taclet| !is_about_programs(taclet));
    taclets.map(|taclet| (taclet.name.to_string(), checked_instances(taclet))).collect()
});

pub fn is_about_programs(taclet: &Taclet) -> bool {
    taclet.find.is_some_and(|find| matches!(find.op(), Op::SchemaModal | Op::Modal(_)))
}

/// Every term that a taclet builds.
pub fn templates(taclet: &mut Taclet) -> Vec<&mut Term> {
    let mut found = Vec::new();
    for premise in &mut taclet.premises {
        match &mut premise.replace {
            Some(Replacement::Term(term)) => found.push(term),
            Some(Replacement::Formulas(all)) => found.extend(all.iter_mut().map(|(_, term)| term)),
            None => {}
        }
        found.extend(premise.add.iter_mut().map(|(_, term)| term));
    }
    found
}

fn checked_instances(taclet: &Taclet) -> Vec<Instance> {
    let mut terms = Terms::new(taclet.name.content_hash());
    let (mut found, mut good_sorts) = (Vec::new(), Vec::<Vec<Ty>>::new());
    // Few random updates interfere with each other, and only those can show a fault.
    let is_update = |it: &&SchemaVar| it.kind == SchemaKind::Term(Ty::update());
    let wanted =
        if taclet.variables.iter().filter(is_update).count() > 1 { 4 * WANTED } else { WANTED };
    for _ in 0..MAX_TRIES {
        terms.is_crowded = terms.random.one_in(2);
        let sorts = match good_sorts.is_empty() || terms.random.one_in(4) {
            true => choose_sorts(taclet, &mut terms),
            false => terms.random.pick(&good_sorts).clone(),
        };
        let Some(instance) = instance(taclet, &sorts, &mut terms) else { continue };
        match instance.check(rustydl_calculus::rules()) {
            Check::Unsound(report) => panic!("`{}` is unsound: {report}", taclet.name),
            Check::Sound(..) => found.push(instance),
            Check::Undecided | Check::Refused => continue,
        }
        if !good_sorts.contains(&sorts) {
            good_sorts.push(sorts);
        }
        if found.len() == wanted {
            break;
        }
    }
    found
}

/// A sort for each schema variable. Those of `any` are related, so that they may fit together.
fn choose_sorts(taclet: &Taclet, terms: &mut Terms) -> Vec<Ty> {
    let base = terms.sort();
    let sequence = wrapped(TyKind::Seq, base);
    let [shared, lent, lent_sequence] =
        [(TyKind::Shared as fn(Ty) -> TyKind, base), (TyKind::Mut, base), (TyKind::Mut, sequence)]
            .map(|(kind, of)| wrapped(kind, of));
    let related = [base, base, base, sequence, sequence, sequence, shared, lent, lent_sequence];
    let sort = |variable: &SchemaVar| match variable.kind {
        SchemaKind::Term(sort) | SchemaKind::Bound(sort) if sort != Ty::any() => sort,
        SchemaKind::Bound(_) => *terms.random.pick(&[Ty::integer(), Ty::bool()]),
        _ => *terms.random.pick(&related),
    };
    taclet.variables.iter().map(sort).collect()
}

type Values = Vec<(SchemaVar, Term)>;

fn choose_values(taclet: &Taclet, sorts: &[Ty], terms: &mut Terms) -> Option<Values> {
    let mut values = Values::new();
    let declared = || taclet.variables.iter().copied().zip(sorts.iter().copied());
    for (variable, sort) in declared().filter(|(it, _)| matches!(it.kind, SchemaKind::Bound(_))) {
        terms.bound = values.iter().map(|&(_, value)| value).collect();
        values.push((variable, terms.bound_variable(Some(sort))));
    }
    terms.bound.clear();
    let quantifier =
        taclet.find.filter(|it| matches!(it.op(), Op::SchemaForall | Op::SchemaExists));
    for (variable, sort) in declared() {
        let depth = terms.random.below(3) as u32;
        let value = match (variable.kind, quantifier.map(Term::view)) {
            (_, Some((op, &[bound, body]))) if body.op() == Op::Schema(variable) => {
                terms.guarded(filled(bound, &values), op == Op::SchemaForall, depth)
            }
            (SchemaKind::Term(_), _) if sort == Ty::integer() && !terms.random.one_in(4) => {
                Term::int(small_number(&mut terms.random))
            }
            (SchemaKind::Term(_), _) => terms.term(sort, depth + u32::from(sort == Ty::update())),
            (SchemaKind::Program(ProgramKind::Variable), _) => terms.variable(sort)?,
            _ => continue,
        };
        values.push((variable, value));
    }
    meet_equations(taclet, &mut values, terms);
    Some(values)
}

/// Chance rarely meets a side condition such as `size = pow(2, i)`.
fn meet_equations(taclet: &Taclet, values: &mut Values, terms: &mut Terms) {
    let mut equations = Vec::new();
    let assumed = taclet.assumes.iter().map(|&(_, formula)| formula);
    for formula in templates(&mut taclet.clone()).into_iter().map(|it| *it).chain(assumed) {
        formula.walk(|part| {
            if let (Op::Eq, &[left, right]) = part.view()
                && let Op::Schema(variable) = left.op()
                && !right.mentions(left)
                && terms.random.below(4) < if right.args().is_empty() { 1 } else { 3 }
            {
                equations.push((variable, right));
            }
            true
        });
    }
    for &(variable, definition) in equations.iter().chain(&equations) {
        let value = filled(definition, values);
        let is_proper = !value.has(Flags::SCHEMA | Flags::ILL_SORTED) && value.size() < 40;
        if let Some(slot) = values.iter_mut().find(|slot| slot.0 == variable && is_proper) {
            slot.1 = value.fold_all();
        }
    }
}

fn filled(pattern: Term, values: &Values) -> Term {
    match pattern.view() {
        (Op::Schema(variable), _) => {
            values.iter().find(|it| it.0 == variable).map_or(pattern, |it| it.1)
        }
        (Op::SchemaForall, &[bound, body]) => {
            Term::forall(filled(bound, values), filled(body, values))
        }
        (Op::SchemaExists, &[bound, body]) => {
            Term::exists(filled(bound, values), filled(body, values))
        }
        _ => pattern.map_args(|arg| filled(arg, values)),
    }
}

fn instance(taclet: &Taclet, sorts: &[Ty], terms: &mut Terms) -> Option<Instance> {
    terms.is_rigid = terms.random.one_in(4);
    let values = choose_values(taclet, sorts, terms)?;
    let proper = |pattern| Some(filled(pattern, &values)).filter(|it| !it.has(Flags::ILL_SORTED));
    let mut goal = Sequent::default();
    let mut add = |side, formula| goal.add(Entry { side, formula, origin: None });
    let mut application = Application::new(taclet.name, None);
    for &(side, pattern) in &taclet.assumes {
        application.assumes.push(add(side, proper(pattern)?));
    }
    if let Some(pattern) = taclet.find {
        let (side, formula, path) = in_context(proper(pattern)?, taclet.side, terms);
        application.position = Some(Position { formula: add(side, formula), path });
    }
    let patterns: Vec<Term> = taclet.assumes.iter().map(|it| it.1).chain(taclet.find).collect();
    for &(variable, value) in &values {
        let is_found = patterns.iter().any(|it| it.mentions(Term::new(Op::Schema(variable), &[])));
        if !is_found && matches!(variable.kind, SchemaKind::Term(_)) {
            application.given.push((variable.name, value));
        }
    }
    application.simplify = terms.random.one_in(4);
    let is_false = |model: &Model| model.refutes(goal.iter().map(|it| it.1)) == Some(true);
    let model = (0..4).map(|_| Model::new(terms.random.bits())).find(is_false);
    Some(Instance { model: model?, goal, step: Step::Taclet(application) })
}

/// A formula around a term, its side, and the path to the term. Where the term may stand anywhere,
/// the formula says that it equals its twin, so that any change of its value shows.
fn in_context(term: Term, side: Option<Side>, terms: &mut Terms) -> (Side, Term, Vec<u32>) {
    let (mut formula, mut path) = match side {
        Some(_) => (term, vec![]),
        None if term.sort() == Ty::update() => {
            let state = term.updates(whole_state());
            (state.equals(state), vec![0, 0])
        }
        None => (term.equals(term), vec![0]),
    };
    terms.is_rigid = false;
    for _ in 0..terms.random.below(3) {
        formula = match terms.random.below(3) {
            0 if side.is_none() => terms.modal(Some(formula), 0),
            _ => terms.update(1).updates(formula),
        };
        path.insert(0, 1);
    }
    (side.unwrap_or(Side::Antecedent), formula, path)
}

#[test]
fn every_rule_without_a_program_is_sound_on_random_instances() {
    crate::on_large_stack(|| {
        for (name, instances) in INSTANCES.iter() {
            let taclet = rustydl_calculus::rules().get(name.as_str().into()).unwrap();
            let enough = instances.len() >= 40 || taclet.premises.is_empty();
            assert!(enough, "`{name}` was exercised only {} times", instances.len());
        }
    });
}

/// A rule that closes a goal is sound if it finds no false one. So that this says something, it
/// must close true ones.
#[test]
fn every_closing_rule_closes_some_goal() {
    for taclet in rustydl_calculus::rules().iter().filter(|taclet| taclet.premises.is_empty()) {
        let mut terms = Terms::new(0);
        let values = choose_values(taclet, &choose_sorts(taclet, &mut terms), &mut terms).unwrap();
        let mut goal = Sequent::default();
        let mut add = |side, pattern| {
            goal.add(Entry { side, formula: filled(pattern, &values), origin: None })
        };
        let position =
            Position { formula: add(taclet.side.unwrap(), taclet.find.unwrap()), path: vec![] };
        let assumes = taclet.assumes.iter().map(|&(side, pattern)| add(side, pattern)).collect();
        let step =
            Step::Taclet(Application { assumes, ..Application::new(taclet.name, Some(position)) });
        let proof = crate::instance::proof_of(&goal, rustydl_calculus::rules()).unwrap();
        assert_eq!(
            proof.preview(rustydl_kernel::Proof::ROOT, &step).map(|left| left.len()),
            Ok(0),
            "{}",
            taclet.name
        );
    }
}
