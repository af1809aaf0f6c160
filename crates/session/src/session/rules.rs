//! Applying one taclet, by its name and a pattern for its place.

use rustydl_kernel::{Application, GoalId, Position, Proof, Rejection, Step, Taclet};
use rustydl_logic::{
    Entry, Flags, FormulaId, IntTy, Name, Op, SchemaKind, SchemaVar, Side, Term, Ty,
};

use super::shown::Shown;
use super::tactics::{Done, Tactics, whole};
use crate::script::{Action, CommandError, Locator, Quoted, Site, suggestion};

/// Bounds the search for a taclet's `\assumes`.
const MAX_ASSUMPTION_CHOICES: usize = 4_000;

/// The paper has a rule for each integer type, as in `assignAddU32`, where we have one for all.
fn without_type(rule: &str) -> &str {
    let is_type = |at: &usize| IntTy::from_name(&rule[*at..].to_lowercase(), 64).is_some();
    &rule[..rule.rfind(['U', 'I']).filter(is_type).unwrap_or(rule.len())]
}

/// The terms that matching cannot find, so that the user has to give them.
pub(super) fn unmatched(taclet: &Taclet) -> Vec<SchemaVar> {
    let patterns = || taclet.find.into_iter().chain(taclet.assumes.iter().map(|it| it.1));
    let is_open = |variable: &&SchemaVar| {
        let occurrence = Term::new(rustydl_logic::Op::Schema(**variable), &[]);
        matches!(variable.kind, SchemaKind::Term(_))
            && !patterns().any(|it| it.mentions(occurrence))
    };
    taclet.variables.iter().filter(is_open).copied().collect()
}

/// The choices of assumptions with which a taclet fits a place, given its missing terms.
pub(super) fn fits(
    proof: &Proof,
    goal: GoalId,
    taclet: &Taclet,
    position: Option<&Position>,
) -> Vec<Vec<FormulaId>> {
    let sequent = &proof.goal(goal).sequent;
    let mut choices: Vec<Vec<FormulaId>> = vec![Vec::new()];
    for &(side, _) in &taclet.assumes {
        let is_other = |id: &FormulaId| position.is_none_or(|at| at.formula != *id);
        let ids: Vec<FormulaId> = sequent.side(side).map(|(id, _)| id).filter(is_other).collect();
        let longer =
            choices.iter().flat_map(|so_far| ids.iter().map(|&id| [so_far, &[id][..]].concat()));
        choices = longer.take(MAX_ASSUMPTION_CHOICES).collect();
    }
    choices.retain(|assumes| {
        let application = Application::new(taclet.name, position.cloned());
        match proof
            .preview(goal, &Step::Taclet(Application { assumes: assumes.clone(), ..application }))
        {
            Ok(branches) => {
                !matches!(&branches[..], [only] if only.sequent.iter().eq(sequent.iter()))
            }
            Err(Rejection::Invalid(reason)) => reason.ends_with("needs a value"),
            Err(Rejection::Unsupported(_)) => false,
        }
    });
    choices
}

impl Tactics<'_> {
    pub(super) fn apply_named(
        &mut self,
        goal: GoalId,
        rule: &str,
        at: Option<&Locator>,
        using: &[Locator],
        with: &[(String, Quoted)],
    ) -> Done<Action> {
        let rules = self.proof.rules().clone();
        let Some(taclet) = rules.get(rule.into()).or_else(|| rules.get(without_type(rule).into()))
        else {
            if at.is_none() && using.is_empty() && self.apply_built_in(goal, rule, with)? {
                return Ok(Action::Apply {
                    rule: rule.to_owned(),
                    at: None,
                    using: Vec::new(),
                    with: with.to_vec(),
                });
            }
            let hint = suggestion(rule, rules.iter().map(|taclet| taclet.name.as_str()));
            return Err(CommandError::new(format!("there is no rule `{rule}`{hint}")));
        };
        let shown = self.shown(goal);
        let (position, at) = match (taclet.find, at) {
            (None, None) => (None, None),
            (None, Some(_)) => return Err(CommandError::new(format!("`{rule}` takes no `at`"))),
            (Some(_), _) => {
                let is_place =
                    |site| !fits(self.proof, goal, taclet, Some(&shown.position(site))).is_empty();
                let places = shown.sites(is_place);
                let site = shown.text.find_one(at, &places, &format!("place for `{rule}`"))?;
                // A pattern for a whole program would break with any edit of it.
                let is_evident = places.len() == 1 && shown.term(site).has(Flags::MODALITY);
                (
                    Some(shown.position(site)),
                    (!is_evident).then(|| shown.text.recorded(at, site, &places)),
                )
            }
        };
        let choices = fits(self.proof, goal, taclet, position.as_ref());
        let (assumes, using) = choose_assumptions(&shown, taclet, choices, using)?;
        let given = self.given(goal, taclet, with)?;
        let application = Application { assumes, given, ..Application::new(taclet.name, position) };
        let children = self.step(goal, Step::Taclet(application))?;
        if children.len() > 1 {
            children.into_iter().try_for_each(|child| self.close_if_true(child))?;
        }
        Ok(Action::Apply { rule: rule.to_owned(), at, using, with: with.to_vec() })
    }

    /// The rules of the paper that are no taclets. Returns whether `rule` names one.
    fn apply_built_in(
        &mut self,
        goal: GoalId,
        rule: &str,
        with: &[(String, Quoted)],
    ) -> Done<bool> {
        match (rule, with) {
            ("loopScopeInvBox" | "loopInvariant", []) => {
                self.give_invariant(&[goal], true, &[], None)?
            }
            ("loopScopeInvBox" | "loopInvariant", [(name, formula)]) if name == "inv" => {
                self.give_invariant(&[goal], false, std::slice::from_ref(formula), None)?;
            }
            ("useFnContract", []) => self.use_contract(&[goal], None)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// An empty precondition, or a check that the options switch off, leaves such a branch.
    pub(super) fn close_if_true(&mut self, goal: GoalId) -> Done<()> {
        let is_true = |(_, it): &(FormulaId, Entry)| {
            it.side == Side::Succedent && below_updates(it.formula).as_bool() == Some(true)
        };
        let Some((id, entry)) = self.entries(goal).into_iter().find(is_true) else { return Ok(()) };
        let is_plain = entry.formula.op() != Op::Updated;
        let goal = if is_plain { goal } else { self.step(goal, Step::Simplify(id))?[0] };
        self.rule(goal, "closeTrue", Some(whole(id)), &[]).map(drop)
    }

    fn given(
        &self,
        goal: GoalId,
        taclet: &Taclet,
        with: &[(String, Quoted)],
    ) -> Done<Vec<(Name, Term)>> {
        let (wanted, rule) = (unmatched(taclet), taclet.name);
        let is_wanted = |name: &str| wanted.iter().any(|variable| variable.name.as_str() == name);
        if let Some((name, _)) = with.iter().find(|(name, _)| !is_wanted(name)) {
            return Err(CommandError::new(format!("`{rule}` takes no value for `{name}`")));
        }
        let read = |variable: &SchemaVar| {
            let name = variable.name;
            let Some((_, text)) = with.iter().find(|(given, _)| given == name.as_str()) else {
                let message = format!("`{rule}` needs a value: add with {name} = `..`");
                return Err(CommandError::new(message));
            };
            let sort = match variable.kind {
                SchemaKind::Term(sort) if [Ty::bool(), Ty::integer()].contains(&sort) => Some(sort),
                _ => None,
            };
            Ok((name, self.reader(goal).value(text, sort)?))
        };
        wanted.iter().map(read).collect()
    }
}

/// Picks a formula for each `\assumes`, and describes those for which there was a choice.
fn choose_assumptions(
    shown: &Shown,
    taclet: &Taclet,
    mut choices: Vec<Vec<FormulaId>>,
    using: &[Locator],
) -> Done<(Vec<FormulaId>, Vec<Locator>)> {
    let (rule, count) = (taclet.name, taclet.assumes.len());
    if using.len() > count {
        return Err(CommandError::new(format!("`{rule}` uses {count} other formulas")));
    }
    let (had_choice, mut described) = (choices.len() > 1, Vec::new());
    for index in 0..count {
        let id = |site: Site| shown.position(site).formula;
        let is_possible = |site: &Site| choices.iter().any(|choice| choice[index] == id(*site));
        let possible: Vec<Site> = shown.text.whole_formulas().filter(is_possible).collect();
        let what = format!("formula that `{rule}` could be `using`");
        let site = shown.text.find_one(using.get(index), &possible, &what)?;
        choices.retain(|choice| choice[index] == id(site));
        described.extend(had_choice.then(|| shown.text.describe(site, &possible)));
    }
    Ok((choices.pop().unwrap_or_default(), described))
}

fn below_updates(formula: Term) -> Term {
    if formula.op() == Op::Updated { below_updates(formula.args()[1]) } else { formula }
}
