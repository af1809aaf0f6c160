//! The first-order taclets, derived from a few of them. Each derivation is a kernel proof in a rule
//! base that has nothing but the taclets that it names.

use std::sync::Arc;

use rustydl_kernel::{
    Application, GoalId, Obligation, Options, Position, Premise, Proof, Replacement, RuleBase,
    Step, Taclet,
};
use rustydl_logic::{FormulaId, Name, Op, SchemaKind, SchemaVar, Term, Ty, TyKind};
use rustydl_solver::{Limits, Outcome, Solver};
use rustydl_syntax::{Scope, lemma_obligation};

/// Each with the taclets that its proof may use, which are axioms or stand above it.
const DERIVED: [(&str, &[&str]); 9] = [
    ("pullOut", &["allLeft"]),
    ("strongInduction", &["cut", "induction"]),
    ("derefOfSharedRef", &["derefOfRef"]),
    ("divByPositive", &["divMod"]),
    ("rdivByPositive", &["rdivRmod"]),
    ("digitOfEqual", &["digitAtEqualPlace"]),
    ("noDigits", &["cut", "allLeft", "divMod", "divByPositive", "powBasics"]),
    ("lessByDigits", &["cut", "allLeft", "divMod", "divByPositive", "powBasics"]),
    ("equalByDigits", &["cut", "allLeft", "divMod", "divByPositive", "powBasics"]),
];

/// Of the rules for connectives, quantifiers and equality, only these have no derivation.
const LOGICAL_AXIOMS: [&str; 2] = ["definition", "induction"];

/// The taclet with an unknown sort in the place of `any`.
fn at_unknown_sort(taclet: &Taclet) -> Taclet {
    let unknown = Ty::new(TyKind::Opaque("S".into()));
    let definite = |variable: SchemaVar| {
        let sort = |sort| if sort == Ty::any() { unknown } else { sort };
        let kind = match variable.kind {
            SchemaKind::Term(of) => SchemaKind::Term(sort(of)),
            SchemaKind::Bound(of) => SchemaKind::Bound(sort(of)),
            SchemaKind::Skolem(of) => SchemaKind::Skolem(sort(of)),
            program => program,
        };
        SchemaVar::new(variable.name, kind)
    };
    let term = |term: Term| {
        term.replace(&mut |part| match part.op() {
            Op::Schema(variable) => Some(Term::new(Op::Schema(definite(variable)), &[])),
            _ => None,
        })
    };
    let formulas = |all: &[(_, Term)]| all.iter().map(|&(side, it)| (side, term(it))).collect();
    let premise = |premise: &Premise| Premise {
        label: premise.label,
        add: formulas(&premise.add),
        replace: premise.replace.as_ref().map(|replacement| match replacement {
            Replacement::Term(new) => Replacement::Term(term(*new)),
            Replacement::Formulas(new) => Replacement::Formulas(formulas(new)),
        }),
    };
    Taclet {
        variables: taclet.variables.iter().copied().map(definite).collect(),
        assumes: formulas(&taclet.assumes),
        find: taclet.find.map(term),
        premises: taclet.premises.iter().map(premise).collect(),
        ..taclet.clone()
    }
}

fn taclet(name: &str) -> &'static Taclet {
    rustydl_calculus::rules().get(name.into()).unwrap_or_else(|| panic!("no rule {name}"))
}

fn apply(
    proof: &mut Proof,
    goal: GoalId,
    rule: &str,
    at: Option<u32>,
    given: &[(&str, &str)],
) -> Vec<GoalId> {
    let scope = Scope::new(&proof.goal(goal).sequent);
    let given = given.iter().map(|&(name, text)| (name.into(), scope.term(text, None).unwrap()));
    apply_with_terms(proof, goal, rule, at, given.collect())
}

fn apply_with_terms(
    proof: &mut Proof,
    goal: GoalId,
    rule: &str,
    at: Option<u32>,
    given: Vec<(Name, Term)>,
) -> Vec<GoalId> {
    let position = at.map(|at| Position { formula: FormulaId(at), path: Vec::new() });
    let application = Application { given, ..Application::new(rule, position) };
    proof.apply(goal, Step::Taclet(application)).unwrap()
}

/// The solver reads a comparison of digits as a name. With any `p` in place of the power of two,
/// where `1 relation p`, it is arithmetic.
fn generalise_the_power(proof: &mut Proof, relation: Op) {
    let claim = proof.goal(Proof::ROOT).sequent.iter().next().unwrap().1.formula;
    let (any, mut power) = (Term::constant("p", Ty::integer()), None);
    let general = claim.replace(&mut |part| {
        (part.op() == Op::Pow).then(|| {
            power = Some(part);
            any
        })
    });
    let lemma = Term::forall(any, Term::new(relation, &[Term::int(1), any]).implies(general));
    let used = apply_with_terms(proof, Proof::ROOT, "cut", None, vec![("phi".into(), lemma)])[1];
    apply_with_terms(proof, used, "allLeft", Some(1), vec![("t".into(), power.unwrap())]);
}

fn is_derived(claimed: &Taclet, from: &[&str]) -> bool {
    let mut rules = RuleBase::default();
    from.iter().for_each(|name| assert!(rules.add(taclet(name).clone())));
    let (rules, options) = (Arc::new(rules), Options::default());
    let sequent = lemma_obligation(&at_unknown_sort(claimed)).unwrap();
    let mut proof = Proof::new(Arc::clone(&rules), Obligation::problem(sequent, options).unwrap());
    match claimed.name.as_str() {
        "pullOut" => drop(apply(&mut proof, Proof::ROOT, "allLeft", Some(0), &[("t", "t")])),
        "strongInduction" => {
            let below = "forall(|n: int, m: int| 0 <= m && m < n ==> phi(m))";
            let shown = apply(&mut proof, Proof::ROOT, "cut", None, &[("phi", below)])[0];
            apply(&mut proof, shown, "induction", Some(2), &[]);
        }
        "noDigits" => generalise_the_power(&mut proof, Op::Eq),
        "lessByDigits" | "equalByDigits" => generalise_the_power(&mut proof, Op::Le),
        _ => {}
    }
    for goal in Vec::from_iter(proof.open_goals()) {
        let outcome = Solver::new(&rules, options)
            .solve(&proof.goal(goal).sequent, &Limits::steps(1_000_000));
        if let Outcome::Proved(certificate) = outcome {
            proof.apply(goal, Step::Certificate(Arc::new(certificate))).unwrap();
        }
    }
    proof.theorem().is_some()
}

#[test]
fn the_logical_rules_follow_from_the_certificate_checker_alone() {
    let files = rustydl_calculus::FILES.iter();
    let logical =
        files.filter(|file| ["rules/propositional.key", "rules/quantifiers.key"].contains(&file.0));
    let text: String = logical.map(|file| file.1).collect();
    let is_elsewhere =
        |name: &str| LOGICAL_AXIOMS.contains(&name) || DERIVED.iter().any(|it| it.0 == name);
    let rules = rustydl_calculus::rules()
        .iter()
        .filter(|it| text.contains(&*it.text) && !is_elsewhere(&it.name));
    let derived = rules.inspect(|rule| assert!(is_derived(rule, &[]), "{}", rule.name));
    assert!(derived.count() >= 29);
}

#[test]
fn derived_rules_follow_from_those_before_them() {
    for (at, (name, from)) in DERIVED.into_iter().enumerate() {
        assert!(DERIVED[at..].iter().all(|later| !from.contains(&later.0)), "{name} is circular");
        assert!(is_derived(taclet(name), from), "{name}");
    }
}

#[test]
fn a_rule_that_lacks_a_premise_is_not_derived() {
    for name in ["andRight", "impLeft", "equivLeft", "ifThenElseSplit", "cut", "allRight"] {
        let mut weakened = taclet(name).clone();
        weakened.premises.pop();
        assert!(!is_derived(&weakened, &[]), "{name}");
    }
}
