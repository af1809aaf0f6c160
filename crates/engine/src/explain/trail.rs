//! The way through the source that leads to an open goal.

use rustydl_kernel::{Applied, Execution, GoalId, Proof, State, Step};
use rustydl_logic::{ClaimKind, Function, Op, Rust, Side, Span, Term, Trust};
use rustydl_protocol::{Note, Values, listed};
use rustydl_solver::Model;
use rustydl_verdict::execution;

use super::values::Reader;

/// A place where the proof knows less than a run does.
#[derive(Clone, Copy)]
pub(super) enum Gap {
    Invariant,
    NoInvariant,
    Contract(Function),
}

#[derive(Default)]
pub(super) struct Trail {
    /// In the order of execution.
    pub notes: Vec<Note>,
    /// What the model gives to the variables of the claim, where it is made.
    pub values: Values,
    /// The last one on the way.
    pub gap: Option<Gap>,
}

impl Trail {
    /// `claim` is the source text of what the goal has to show.
    pub fn to(proof: &Proof, goal: GoalId, model: Option<&Model>, claim: &str) -> Trail {
        let way = way_to(proof, goal, model);
        let reader = model.map(|model| Reader::new(model, proof.obligation()));
        let mut trail = Trail::default();
        for pair in way.windows(2) {
            let Some(applied) = step_at(proof, pair[0]) else { continue };
            let note = trail.passing(proof, applied, pair[1], reader.as_ref(), claim);
            note.into_iter().for_each(|note| append(&mut trail.notes, note));
        }
        let last_state = way.iter().rev().find_map(|&id| state_at(proof, id));
        if let (Some(reader), Some(state)) = (reader, last_state) {
            trail.values = reader.variables_in(claim, state);
        }
        trail
    }

    /// What there is to say about going from a step to one of its goals.
    fn passing(
        &mut self,
        proof: &Proof,
        applied: &Applied,
        next: GoalId,
        reader: Option<&Reader>,
        claim: &str,
    ) -> Option<Note> {
        let label = proof.goal(next).label.filter(|_| applied.children().len() > 1)?;
        let is_first = applied.children().next() == Some(next);
        let Some(run) = execution(proof, applied) else {
            // Going on with a lemma decides nothing.
            let is_decision = label.span.is_none() && label.template.as_str() != "use";
            return is_decision.then(|| Note::new(label.message(), None));
        };
        // Decisions inside the models of `std` have no place of their own.
        let span = run.focus.span().filter(|span| !span.source.is_model)?;
        let after = state_at(proof, next);
        let text = match (
            &applied.step,
            run.assignment().map(|(target, value)| (target, value, value.as_rust())),
        ) {
            (Step::LoopInvariant(..), Some((_, looping, _))) if !is_first => {
                let written = written_invariants(looping);
                let is_annotated = !written.is_empty();
                self.gap = Some(if is_annotated { Gap::Invariant } else { Gap::NoInvariant });
                let known = if is_annotated { "the invariant" } else { "what rustydl guessed" };
                let texts = written.into_iter().chain([span]).map(Span::text);
                let words = format!("{} {claim}", texts.collect::<Vec<_>>().join(" "));
                match reader.zip(after).map(|(reader, state)| reader.variables_in(&words, state)) {
                    Some(values) if !values.is_empty() => {
                        format!("{known} allows {} here", listed(&values))
                    }
                    _ => format!("of the earlier rounds, only {known} is known"),
                }
            }
            (Step::Contract { .. }, Some((target, _, Some(Rust::Call(callee))))) if !is_first => {
                if callee.trust == Trust::Model {
                    return None;
                }
                self.gap = Some(Gap::Contract(callee));
                let result = reader.zip(after).zip(target.as_var());
                match result
                    .and_then(|((reader, state), var)| reader.text(state.get(var), var.ty, state))
                {
                    Some(value) => format!("by its contract, this can return {value}"),
                    None => "of this call, only the contract is known".into(),
                }
            }
            _ if run.focus.statement.as_rust() == Some(Rust::If) => {
                return decision(run.focus.statement, is_first);
            }
            _ => return None,
        };
        Some(Note::new(text, Some(span)))
    }
}

/// The way of a run, from the `If`s and `Arm`s that it took.
pub(super) fn of_run(decisions: &[(Term, bool)]) -> Vec<Note> {
    let mut notes = Vec::new();
    let taken = decisions.iter().filter_map(|&(node, truth)| decision(node, truth));
    taken.for_each(|note| append(&mut notes, note));
    notes
}

/// Of several rounds or calls through one place, the last matters most.
fn append(notes: &mut Vec<Note>, new: Note) {
    notes.retain(|note| note.place.is_none() || note.place != new.place);
    notes.push(new);
}

/// What an `If` or an `Arm` decided, if the user wrote it.
fn decision(node: Term, truth: bool) -> Option<Note> {
    let first = *node.args().first()?;
    let test = if first.as_rust() == Some(Rust::Test) { first.args()[0] } else { first };
    let span = test.span().or(first.span()).or(node.span()).filter(|it| !it.source.is_model)?;
    let is_generated = |span: Span| {
        let after_name =
            span.text().trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == ':');
        after_name.starts_with('!') && after_name.len() < span.text().len()
    };
    let keyword = span.text().split_whitespace().next();
    let text = match (truth, test.op()) {
        _ if node.span().is_some_and(is_generated) || matches!(keyword, Some("for" | "while")) => {
            return None;
        }
        (true, Op::Pattern(_)) => "this matches",
        (false, Op::Pattern(_)) => "this does not match",
        (true, _) if keyword == Some("if") => "this branch is taken",
        (false, _) if keyword == Some("if") => "this branch is not taken",
        (true, _) => "this is true",
        (false, _) => "this is false",
    };
    Some(Note::new(text, Some(span)))
}

fn written_invariants(looping: Term) -> Vec<Span> {
    let claims = looping.args()[2].conjuncts().into_iter().filter_map(|part| match part.op() {
        Op::Label(claim) if claim.kind != ClaimKind::Supplied => claim.span,
        _ => None,
    });
    claims.collect()
}

fn step_at(proof: &Proof, goal: GoalId) -> Option<&Applied> {
    proof.goal(goal).step.map(|step| &proof.steps()[step])
}

fn state_at(proof: &Proof, goal: GoalId) -> Option<State> {
    let sequent = &proof.goal(goal).sequent;
    sequent
        .side(Side::Succedent)
        .find_map(|(id, _)| Execution::at(sequent, id))
        .map(|run| run.state)
}

/// The goals from the root to `goal`. Where two branches were merged, it follows the one that the
/// model takes; if the model does not tell, it leaves out both.
fn way_to(proof: &Proof, goal: GoalId, model: Option<&Model>) -> Vec<GoalId> {
    let is_excluded = |id: GoalId, other: GoalId| {
        let (own, other) = (&proof.goal(id).sequent, &proof.goal(other).sequent);
        own.iter().filter(|&(at, entry)| other.get(at) != Some(entry)).any(|(_, entry)| {
            let value = model.and_then(|model| model.value(entry.formula)?.as_bool());
            value == Some(entry.side == Side::Succedent)
        })
    };
    let before = |&id: &GoalId| {
        let parent = proof.goal(id).parent?;
        let Step::Merge { other, .. } = step_at(proof, parent)?.step else { return Some(parent) };
        match (is_excluded(parent, other), is_excluded(other, parent)) {
            (false, true) => Some(parent),
            (true, false) => Some(other),
            _ => common_ancestor(proof, parent, other),
        }
    };
    let mut way: Vec<GoalId> = std::iter::successors(Some(goal), before).collect();
    way.reverse();
    way
}

fn common_ancestor(proof: &Proof, mut one: GoalId, mut other: GoalId) -> Option<GoalId> {
    while one != other {
        let younger = if one > other { &mut one } else { &mut other };
        *younger = proof.goal(*younger).parent?;
    }
    Some(one)
}
