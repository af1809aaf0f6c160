//! What can be done at a subterm.

use rustydl_kernel::{GoalId, Standing, Taclet};
use rustydl_logic::{Op, Ty};
use rustydl_protocol::view::{Input, Offer, Outcome};

use super::equations::rewritten_side;
use super::inspect::outcomes_below;
use super::read::running;
use super::rules::{fits, unmatched};
use super::shown::Shown;
use super::statements::{next_callee, next_loop};
use super::tactics::{Done, Tactics, instantiable};
use crate::script::{Action, CommandError, Locator, Macro, Quoted, Site};

/// Taclets that a command of its own applies more conveniently.
const COVERED: [&str; 8] = [
    "hideLeft",
    "hideRight",
    "allLeft",
    "exRight",
    "applyEq",
    "applyEqReverse",
    "inlineCall",
    "unrollLoop",
];

fn input(name: impl Into<String>, before: impl Into<String>, optional: bool) -> Input {
    Input { name: name.into(), before: before.into(), optional }
}

impl Tactics<'_> {
    /// What an action would do to a goal, and how it would be recorded.
    fn trial(&mut self, goal: GoalId, action: &Action) -> Done<(Action, Vec<Outcome>)> {
        let steps = self.proof.steps().len();
        let result = self.perform(&[goal], action).map(|it| (it, outcomes_below(self.proof, goal)));
        self.proof.truncate(steps);
        result
    }

    /// The commands made for this kind of term come first, then single rules.
    pub(super) fn offers(&mut self, goal: GoalId, site: Site) -> Done<Vec<Offer>> {
        let goal = self.unlabelled(goal)?;
        let shown = self.shown(goal);
        if !shown.has(site) {
            return Err(CommandError::new("the goal has no such subterm"));
        }
        let site = shown.outside_program(site);
        let target = shown.below_updates(site);
        let mut offers = Vec::new();
        if matches!(shown.term(target).op(), Op::Modal(_)) {
            offers.extend(self.program_offers(goal));
        }
        offers.extend(self.term_offers(goal, &shown, site));
        let rules = self.proof.rules().clone();
        let mut taclets: Vec<&Taclet> = rules.iter().filter(|it| it.find.is_some()).collect();
        taclets
            .retain(|it| it.standing != Standing::Calculus || !COVERED.contains(&it.name.as_str()));
        // A rule that fits any term says least about this one.
        taclets.sort_by_key(|it| it.find.is_some_and(|find| matches!(find.op(), Op::Schema(_))));
        for taclet in taclets {
            let places = [Some(site), (target != site).then_some(target)].into_iter().flatten();
            let mut found = places.map(|at| self.rule_offers(goal, &shown, taclet, at));
            offers.extend(found.find(|offers| !offers.is_empty()).unwrap_or_default());
        }
        if site.subterm == 0 {
            offers.extend(self.offer(
                goal,
                "Hide",
                Action::Hide(Locator::Number(site.formula + 1)),
            ));
        }
        Ok(offers)
    }

    fn offer(&mut self, goal: GoalId, title: &str, action: Action) -> Option<Offer> {
        let (recorded, outcomes) = self.trial(goal, &action).ok()?;
        let (title, command) = (title.to_owned(), recorded.to_string());
        Some(Offer { title, command, inputs: Vec::new(), taclet: None, outcomes: Some(outcomes) })
    }

    fn form(&self, title: &str, command: String, inputs: Vec<Input>, rule: &str) -> Offer {
        let taclet = self.proof.rules().get(rule.into()).map(|taclet| taclet.text.to_string());
        Offer { title: title.to_owned(), command, inputs, taclet, outcomes: None }
    }

    fn program_offers(&mut self, goal: GoalId) -> Vec<Offer> {
        let run = running(&self.proof.goal(goal).sequent);
        let mut offers =
            Vec::from_iter(self.offer(goal, "Execute one statement", Action::Run(Macro::Step)));
        if run.as_ref().and_then(next_loop).is_some() {
            let inputs = vec![input("Invariant", " ", false), input("Variant", " variant ", true)];
            offers.push(self.form("Give an invariant", "invariant".to_owned(), inputs, ""));
            offers.extend(self.offer(goal, "Unroll the loop once", Action::Unroll));
        }
        if let Some(callee) = run.as_ref().and_then(next_callee) {
            let name = callee.item.rsplit("::").next().unwrap_or_default().to_owned();
            offers.extend(self.offer(goal, "Use the contract", Action::Contract(name.clone())));
            offers.extend(self.offer(goal, "Inline the call", Action::Inline(name)));
        }
        offers
    }

    fn term_offers(&mut self, goal: GoalId, shown: &Shown, site: Site) -> Vec<Offer> {
        let (term, mut offers) = (shown.term(site), Vec::new());
        let here = shown.text.describe(site, &shown.sites(|_| true));
        if let (0, Some((rule, _))) = (site.subterm, instantiable(shown.entry(site))) {
            let (mut inputs, mut body) = (Vec::new(), term);
            while let Op::Forall(binder) | Op::Exists(binder) = body.op()
                && std::mem::discriminant(&body.op()) == std::mem::discriminant(&term.op())
            {
                let (before, optional) =
                    if inputs.is_empty() { (" with ", false) } else { (", ", true) };
                inputs.push(input(format!("Value of {}", binder.name), before, optional));
                body = body.args()[0];
            }
            offers.push(self.form("Instantiate", format!("instantiate {here}"), inputs, rule));
        }
        if matches!(term.op(), Op::Apply(_)) {
            let same =
                shown.text.describe(site, &shown.sites(|it| it == site || shown.term(it) != term));
            offers.extend(self.offer(goal, "Unfold the definition", Action::Unfold(same)));
        }
        for (other, reversed) in
            shown.text.whole_formulas().flat_map(|it| [(it, false), (it, true)])
        {
            let Some(side) = rewritten_side(shown.entry(other), reversed) else { continue };
            let equation = Locator::Number(other.formula + 1);
            let (title, at) = match other == site {
                true => (format!("Replace `{}` everywhere", shown.names.line(side)), None),
                false if side == term => {
                    (format!("Rewrite with formula {equation}"), Some(here.clone()))
                }
                false => continue,
            };
            offers.extend(self.offer(goal, &title, Action::Rewrite { equation, reversed, at }));
        }
        let text = Quoted::new(shown.names.line(term));
        if matches!(term.view(), (Op::Symbol(_), [])) && term.sort() == Ty::integer() {
            offers.extend(self.offer(
                goal,
                &format!("Induction on {text}"),
                Action::Induction(text.clone()),
            ));
        }
        if site.subterm > 0 && term.sort() == Ty::bool() && term.is_rigid() && term.loose() == 0 {
            offers.extend(self.offer(goal, "Split into cases", Action::Cases(text)));
        }
        offers
    }

    fn rule_offers(
        &mut self,
        goal: GoalId,
        shown: &Shown,
        taclet: &Taclet,
        site: Site,
    ) -> Vec<Offer> {
        let choices = fits(self.proof, goal, taclet, Some(&shown.position(site)));
        let (rule, missing) = (taclet.name.to_string(), unmatched(taclet));
        let mut offers = Vec::new();
        for assumes in choices {
            let number =
                |id| shown.text.whole_formulas().position(|it| shown.position(it).formula == id);
            let using =
                assumes.into_iter().filter_map(number).map(|it| Locator::Number(it + 1)).collect();
            let at = Some(shown.text.describe(site, &shown.sites(|_| true)));
            let action = Action::Apply { rule: rule.clone(), at, using, with: Vec::new() };
            let ask = |(index, variable): (usize, &rustydl_logic::SchemaVar)| {
                let before =
                    format!("{} {} = ", if index == 0 { " with" } else { "," }, variable.name);
                input(variable.name.as_str(), before, false)
            };
            let inputs = missing.iter().enumerate().map(ask).collect();
            let form = self.form(&format!("`{rule}`"), action.to_string(), inputs, &rule);
            offers.extend(match missing.is_empty() {
                true => self
                    .offer(goal, &form.title, action)
                    .map(|it| Offer { taclet: form.taclet, ..it }),
                false => Some(form),
            });
        }
        offers
    }
}
