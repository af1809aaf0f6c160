//! Applying a taclet to a goal.
//!
//! ```text
//! Γ, assumes, add₁ ⟹ replacewith₁, Δ   …   Γ, assumes, addₙ ⟹ replacewithₙ, Δ
//! ─────────────────────────────────────────────────────────────────────────────
//! Γ, assumes ⟹ find, Δ
//! ```
//!
//! Each part may stand on either side, and `find` may be a subterm. One match gives the schema
//! variables their values throughout. The step is sound if the taclet is: those of the calculus are
//! trusted, and a user's becomes a dependency of the proof.

use rustydl_logic::{
    ClaimKind, Entry, Flags, FormulaId, Name, Op, Rust, SchemaKind, Sequent, Side, Term, Ty,
};

use crate::context::{Checked, Context, Dependency, require, require_formula, require_proper};
use crate::rules::simplify::evaluated;
use crate::state::State;
use crate::step::{Application, Branch, Position};
use crate::taclets::instantiate::Builder;
use crate::taclets::matching::{Match, fits};
use crate::taclets::{Condition, Replacement, Standing, Taclet};

/// What lies between a formula and a subterm of it.
#[derive(Default)]
struct Surroundings {
    updates: Vec<Term>,
    below_modality: bool,
    below_operator: bool,
}

fn descend(formula: Term, path: &[u32]) -> Checked<(Term, Surroundings)> {
    let (mut term, mut above) = (formula, Surroundings::default());
    for &at in path {
        match (term.op(), at) {
            (Op::Updated, 1) => above.updates.push(term.args()[0]),
            (Op::Modal(_), 1) => above.below_modality = true,
            (Op::Modal(_) | Op::VarPlace | Op::Elementary | Op::Witness | Op::Old, 0) => {
                return Err("no rule applies inside a program or a place".into());
            }
            _ => above.below_operator = true,
        }
        term = *term.args().get(at as usize).ok_or("the formula has no such subterm")?;
    }
    Ok((term, above))
}

fn find(
    taclet: &Taclet,
    goal: &Sequent,
    position: Option<&Position>,
    found: &mut Match,
    context: &mut Context,
) -> Checked<Surroundings> {
    let (pattern, position) = match (taclet.find, position) {
        (None, None) => return Ok(Surroundings::default()),
        (Some(pattern), Some(position)) => (pattern, position),
        (None, _) => return Err("the rule takes no position".into()),
        (_, None) => return Err("the rule needs a position".into()),
    };
    let entry = goal.get(position.formula).ok_or("the goal has no such formula")?;
    let (term, above) = descend(entry.formula, &position.path)?;
    let is_whole = !above.below_modality && !above.below_operator;
    if let Some(side) = taclet.side {
        require(side == entry.side, "the formula is on the wrong side")?;
        require(is_whole, "the rule applies to a whole formula")?;
    }
    let keeps_state = above.updates.is_empty() && !above.below_modality;
    require(keeps_state || !taclet.in_sequent_state, "an update or modality is in the way")?;
    let only_rewrites = matches!(taclet.premises.as_slice(), [premise] if premise.add.is_empty());
    let has_skolem = taclet.variables.iter().any(|it| matches!(it.kind, SchemaKind::Skolem(_)));
    if !only_rewrites || has_skolem {
        require(!above.below_modality, "the rule does not apply below a modality")?;
        let is_closed = term.loose() == 0 && above.updates.iter().all(|it| it.loose() == 0);
        require(is_closed, "the term depends on a bound variable")?;
    }
    let is_same = found.matches(pattern, term, context);
    require(is_same, "the rule does not match").map(|()| above)
}

fn complete(taclet: &Taclet, given: &[(Name, Term)], builder: &mut Builder) -> Checked<()> {
    for &(name, term) in given {
        let is_open = |it: &&rustydl_logic::SchemaVar| matches!(it.kind, SchemaKind::Term(_));
        let variable = taclet.variables.iter().filter(is_open).find(|it| it.name == name);
        let variable = variable.ok_or_else(|| format!("the rule has no term `{name}`"))?;
        require(!term.has(Flags::OLD), "`old` has no meaning here")?;
        builder.context.avoid(term)?;
        if !builder.found.bind(*variable, require_proper(term)?) {
            return Err(format!("the term does not fit `{name}`").into());
        }
    }
    for &condition in &taclet.conditions {
        let holds = match condition {
            Condition::Holds(test) => builder.found.passes(test) == Some(true),
            Condition::Fails(test) => builder.found.passes(test) == Some(false),
            Condition::NewTypeOf(new, model) => {
                let ty = builder.found.get(model).map(Term::ty).filter(|&ty| ty != Ty::update());
                let ty = ty.ok_or("the new symbol has no type")?;
                let value = match new.kind {
                    SchemaKind::Program(_) => Term::var(builder.context.fresh_variable("tmp", ty)),
                    SchemaKind::Term(sort) | SchemaKind::Bound(sort) | SchemaKind::Skolem(sort) => {
                        require(fits(sort, ty), "the new symbol is declared with another sort")?;
                        builder.context.fresh_constant(&new.name, ty)
                    }
                };
                let is_new = builder.found.get(new).is_none();
                builder.found.values.push((new, value));
                is_new
            }
        };
        require(holds, "a condition of the rule fails")?;
    }
    if taclet.standing != Standing::Calculus {
        builder.context.dependencies.push(Dependency::Rule(taclet.name));
    }
    builder.context.executed = builder.found.focus.as_ref().map(|focus| focus.statement);
    if let Some(Rust::Assume(Some(reason))) = builder.context.executed.and_then(Term::as_rust) {
        builder.context.dependencies.push(Dependency::Assumed(reason));
    }
    Ok(())
}

/// Builds a term in which no constant is left that stood for a bound variable.
fn build(builder: &mut Builder, template: Term) -> Checked<Term> {
    let term = builder.term(template)?;
    let opened = builder.found.values.iter().filter(|it| matches!(it.0.kind, SchemaKind::Bound(_)));
    let escapes = opened.into_iter().any(|&(_, constant)| term.mentions(constant));
    require(!escapes, "a bound variable would leave its quantifier").map(|()| term)
}

pub(crate) fn apply(
    taclet: &Taclet,
    application: &Application,
    goal: &Sequent,
    context: &mut Context,
) -> Checked<Vec<Branch>> {
    let mut found = Match::default();
    require(application.assumes.len() == taclet.assumes.len(), "wrong number of assumptions")?;
    let above = find(taclet, goal, application.position.as_ref(), &mut found, context)?;
    for (&(side, pattern), &id) in taclet.assumes.iter().zip(&application.assumes) {
        let entry = goal.get(id).filter(|entry| entry.side == side).ok_or("no such assumption")?;
        let same_state = above.updates.is_empty() && !above.below_modality;
        require(same_state || entry.formula.is_rigid(), "the assumption is about another state")?;
        require(found.matches(pattern, entry.formula, context), "the assumption does not match")?;
    }
    let mut builder = Builder::new(&mut found, context);
    complete(taclet, &application.given, &mut builder)?;
    let finish = |formula: Term| {
        require_formula(if application.simplify {
            evaluated(formula, State::default())
        } else {
            formula
        })
    };
    let mut branches = Vec::new();
    for premise in &taclet.premises {
        let label = premise.label.map(|label| builder.claim(ClaimKind::Branch, &label));
        let mut sequent = goal.clone();
        let source = application.position.as_ref().filter(|_| taclet.side.is_some());
        let inherited = source.and_then(|at| goal.get(at.formula)?.origin);
        let (mut origin, mut added) = (label.or(inherited), premise.add.clone());
        let mut reused: Option<FormulaId> = None;
        if let (Some(replacement), Some(at)) = (&premise.replace, &application.position) {
            let entry = goal.get(at.formula).ok_or("the goal has no such formula")?;
            match replacement {
                Replacement::Term(template) => {
                    let new = build(&mut builder, *template)?;
                    let old = entry.formula.subterm(&at.path).map(Term::sort);
                    require(old == Some(new.sort()), "the replacement has another sort")?;
                    let formula = finish(entry.formula.with_subterm(&at.path, new))?;
                    sequent.put(at.formula, Entry { formula, ..entry });
                }
                Replacement::Formulas(formulas) => {
                    require(taclet.side.is_some(), "only a whole formula can become a sequent")?;
                    sequent.remove(at.formula);
                    reused = Some(at.formula).filter(|_| !formulas.is_empty());
                    origin = entry.origin.or(label);
                    added.splice(0..0, formulas.iter().copied());
                }
            }
        }
        for (side, template) in added {
            let formula = build(&mut builder, template)?;
            let formula = above.updates.iter().rfold(formula, |inner, it| it.updates(inner));
            let entry = Entry { side, formula: finish(formula)?, origin };
            match reused.take() {
                Some(id) => sequent.put(id, entry),
                None if entry.formula.as_bool() == Some(side == Side::Antecedent) => {}
                None => drop(sequent.add(entry)),
            }
        }
        branches.push(Branch { label, sequent });
    }
    Ok(branches)
}

/// The formula that a first-order taclet asserts for these values of its schema variables.
pub(crate) fn fact(taclet: &Taclet, terms: &[Term], context: &mut Context) -> Checked<Term> {
    let kinds = || taclet.variables.iter().map(|variable| variable.kind);
    let is_plain = kinds().all(|kind| matches!(kind, SchemaKind::Term(_) | SchemaKind::Bound(_)));
    let ([premise], [], None, true) =
        (taclet.premises.as_slice(), taclet.assumes.as_slice(), taclet.side, is_plain)
    else {
        return Err("the rule states no fact".into());
    };
    let open = taclet.variables.iter().filter(|it| matches!(it.kind, SchemaKind::Term(_)));
    require(open.clone().count() == terms.len(), "wrong number of terms")?;
    let given: Vec<(Name, Term)> = open.map(|it| it.name).zip(terms.iter().copied()).collect();
    let mut found = Match::default();
    let mut builder = Builder::new(&mut found, context);
    complete(taclet, &given, &mut builder)?;
    match (taclet.find, &premise.replace, premise.add.as_slice()) {
        (_, None, [(Side::Antecedent, formula)]) => build(&mut builder, *formula),
        (Some(left), Some(Replacement::Term(right)), []) => {
            Ok(build(&mut builder, left)?.equals(build(&mut builder, *right)?))
        }
        _ => Err("the rule states no fact".into()),
    }
}
