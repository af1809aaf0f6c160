//! Do the checks bite? Each taclet is edited in many small ways, and run on its instances again.

use std::sync::Arc;

use rustydl_kernel::{Application, Condition, RuleBase, Step, Taclet};
use rustydl_logic::{BinOp, Meta, Op, Rust, SchemaKind, Side, Source, Term};

use crate::instance::{Check, Instance};
use crate::logic_rules::{self, is_about_programs, templates};
use crate::{integers, program_rules};

/// Faults that the paper's rules or other verifiers have had: a rule, a text, and its replacement.
const KNOWN_FAULTS: &[(&str, &str, &str)] = &[
    ("assignDivSigned", "rdiv(se1, se2)", "div(se1, se2)"),
    ("assignRemSigned", "rmod(se1, se2)", "mod(se1, se2)"),
    ("assignDiv", "\\varcond(\\not \\hasType(v, signed))", ""),
    ("assignRem", "\\varcond(\\not \\hasType(v, signed))", ""),
    ("assignShl", "se2 < #bits(v)", "se2 <= #bits(v)"),
    ("assignShr", "div(se1, pow(2, se2))", "rdiv(se1, pow(2, se2))"),
    ("assignNeg", "#fits(-se, v)", "true"),
    ("castWidening", "\\varcond(\\widens(se, T))", ""),
    ("copyArrayIdx", "se < #length(p)", "se <= #length(p)"),
    ("writeArrayIdxCopy", "se < #length(p)", "se <= #length(p)"),
    ("assignAnd", "if s#e1 { s#v = s#e2 }", "if s#e2 { s#v = s#e1 }"),
    ("mutatingArrToElementary", "set({u} v, n, t)", "set(v, n, t)"),
    ("sequentialToParallel", "u1 || {u1} u2", "u1 || u2"),
    ("applyOnMutating", "({u} r) *->", "(r) *->"),
    ("induction", "k >= 0 & phi", "k > 0 & phi"),
    ("strongInduction", "below < k", "below <= k"),
    ("divMod", "0 <= div(a, b)", "0 < div(a, b)"),
    ("getOfSet", "(!(i = j) ->", "(true ->"),
];

/// Whether some check fails once this taclet replaces its namesake, or `None` if the kernel refuses
/// every step with it.
fn is_caught(edited: Taclet) -> Option<bool> {
    let (name, about_programs) = (edited.name, is_about_programs(&edited));
    // Without a condition, a rule also applies where other rules did.
    let is_wider = edited.conditions.len() < rustydl_calculus::rules().get(name)?.conditions.len();
    let mut rules = RuleBase::default();
    rules.add(edited);
    let (rules, mut applies) = (Arc::new(rules), false);
    let known = if about_programs { &*program_rules::INSTANCES } else { &*logic_rules::INSTANCES };
    let relevant = known.iter().filter(|(rule, _)| *rule == name.as_str() || is_wider);
    for instance in relevant.flat_map(|(_, instances)| instances) {
        let Step::Taclet(application) = &instance.step else { continue };
        let step = Step::Taclet(Application { rule: name, ..application.clone() });
        match (Instance { step, ..instance.clone() }).check(&rules) {
            Check::Unsound(_) => return Some(true),
            check => applies |= !matches!(check, Check::Refused),
        }
    }
    let is_near_an_edge = |number: i32| (number + 2).rem_euclid(128) < 4 || number.abs() < 10;
    let mismatches = |case: &integers::Case| case.first_mismatch(&rules, &name, is_near_an_edge);
    applies.then(|| {
        about_programs && integers::cases().iter().filter_map(mismatches).any(|it| it.is_some())
    })
}

#[test]
fn known_faults_are_caught() {
    crate::on_large_stack(|| {
        let survives = |&&(rule, text, replacement): &&(&str, &str, &str)| {
            let original = &*rustydl_calculus::rules().get(rule.into()).unwrap().text;
            assert!(original.contains(text), "`{rule}` no longer says {text}");
            let sources = rustydl_calculus::FILES.iter().map(|&(path, file)| {
                Source::new(
                    path.into(),
                    file.replace(original, &original.replace(text, replacement)),
                    true,
                )
            });
            let taclets =
                rustydl_syntax::calculus(sources).unwrap_or_else(|error| panic!("{rule}: {error}"));
            is_caught(taclets.into_iter().find(|taclet| taclet.name.as_str() == rule).unwrap())
                != Some(true)
        };
        let survivors: Vec<_> = KNOWN_FAULTS.iter().filter(survives).collect();
        assert!(survivors.is_empty(), "{survivors:?}");
    });
}

/// Other nodes that could stand in the place of this one.
fn alternatives(node: Term, taclet: &Taclet) -> Vec<Term> {
    let other_op = match node.op() {
        Op::Lt => Some(Op::Le),
        Op::Le => Some(Op::Lt),
        Op::Ge => Some(Op::Gt),
        Op::Gt => Some(Op::Ge),
        Op::Add => Some(Op::Sub),
        Op::Sub | Op::Mul => Some(Op::Add),
        Op::And => Some(Op::Or),
        Op::Or | Op::Implies => Some(Op::And),
        Op::Div => Some(Op::RustDiv),
        Op::RustDiv => Some(Op::Div),
        Op::Mod => Some(Op::RustRem),
        Op::RustRem => Some(Op::Mod),
        Op::BitAnd | Op::BitXor => Some(Op::BitOr),
        Op::BitOr => Some(Op::BitXor),
        Op::Bool(value) => Some(Op::Bool(!value)),
        Op::Rust(Rust::Binary(BinOp::Add)) => Some(Op::Rust(Rust::Binary(BinOp::Sub))),
        Op::Rust(Rust::Binary(_)) => Some(Op::Rust(Rust::Binary(BinOp::Add))),
        _ => None,
    };
    let mut found = Vec::from_iter(other_op.map(|op| Term::new(op, node.args())));
    match node.view() {
        (Op::Int(number), _) => found.push(Term::int(number.data() + 1)),
        (Op::Not | Op::Neg | Op::Meta(Meta::Wrap), &[inner, ..]) | (Op::Updated, &[_, inner]) => {
            found.push(inner)
        }
        (
            Op::Meta(
                Meta::Panics(..) | Meta::PanicsWith | Meta::Fits | Meta::Matches | Meta::Finished,
            )
            | Op::SchemaModal,
            _,
        ) => {
            found.push(Term::bool(true));
        }
        (Op::Parallel | Op::Sub | Op::Rust(Rust::Seq), &[left, right]) => {
            found.push(node.with_args(&[right, left]))
        }
        (Op::Ite | Op::Rust(Rust::If), &[test, yes, no]) => {
            found.push(node.with_args(&[test, no, yes]))
        }
        (Op::Schema(variable), _) if !matches!(variable.kind, SchemaKind::Bound(_)) => {
            let others =
                taclet.variables.iter().filter(|it| it.kind == variable.kind && **it != variable);
            found.extend(others.take(1).map(|&other| Term::new(Op::Schema(other), &[])));
        }
        _ => {}
    }
    found
}

fn edited_terms(term: Term, taclet: &Taclet) -> Vec<(String, Term)> {
    let describe = |other: Term| (format!("{term:?} becomes {other:?}"), other);
    let mut found: Vec<_> = alternatives(term, taclet).into_iter().map(describe).collect();
    for (at, &arg) in (0..).zip(term.args()) {
        let inside = edited_terms(arg, taclet).into_iter();
        found.extend(inside.map(|(what, other)| (what, term.with_subterm(&[at], other))));
    }
    found
}

fn edits(taclet: &Taclet) -> Vec<(String, Taclet)> {
    let mut found = Vec::new();
    let mut edit = |what: String, change: &dyn Fn(&mut Taclet)| {
        let mut edited = taclet.clone();
        change(&mut edited);
        found.push((what, edited));
    };
    for (at, premise) in taclet.premises.iter().enumerate() {
        edit(format!("without goal {at}"), &|it| drop(it.premises.remove(at)));
        for (added, &(side, _)) in premise.add.iter().enumerate() {
            let other = if side == Side::Antecedent { Side::Succedent } else { Side::Antecedent };
            edit(format!("goal {at} adds to the other side"), &|it| {
                it.premises[at].add[added].0 = other
            });
        }
    }
    for (at, condition) in taclet.conditions.iter().enumerate() {
        if !matches!(condition, Condition::NewTypeOf(..)) {
            edit(format!("without {condition:?}"), &|it| {
                it.conditions = [&it.conditions[..at], &it.conditions[at + 1..]].concat()
            });
        }
    }
    for (at, &mut template) in templates(&mut taclet.clone()).into_iter().enumerate() {
        for (what, term) in edited_terms(template, taclet) {
            edit(what, &|it| *templates(it)[at] = term);
        }
    }
    found
}

/// Many edits leave a rule sound, as when they weaken an axiom, so not all can be caught. Run with
/// `--nocapture` to see those that are not.
#[test]
fn most_edits_are_caught_and_some_of_every_rule() {
    crate::on_large_stack(|| {
        let (mut caught, mut total) = (0, 0);
        for taclet in rustydl_calculus::rules().iter().filter(|taclet| !taclet.premises.is_empty())
        {
            let (before, all) = (caught, edits(taclet));
            for (what, edited) in all {
                let Some(is_caught) = is_caught(edited) else { continue };
                total += 1;
                match is_caught {
                    true => caught += 1,
                    false => println!("{}: {what}", taclet.name),
                }
            }
            assert!(caught > before, "no edit of `{}` is caught", taclet.name);
        }
        println!("caught {caught} of {total} edits");
        assert!(caught * 100 >= total * 75, "caught {caught} of {total} edits");
    });
}
