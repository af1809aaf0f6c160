//! Finding goals in a proof: by their place in the tree, by label and by pattern.

use rustydl_kernel::{Application, Applied, GoalId, Proof, Step};
use rustydl_logic::{Claim, ClaimKind, Entry, Flags, Names, Side};

use super::shown::{Shown, claim_of, first_claim, is_check};
use crate::proof_text::rule_name;
use crate::script::{self, GoalQuery, Locator, Site};
use crate::wording::doubtful;

/// A recorded label keeps about this many characters: the end of a long clause is cut off at a
/// point that depends on its formatting.
const LABEL_LENGTH: usize = 56;

/// The step taken at a goal.
pub(super) fn applied(proof: &Proof, goal: GoalId) -> Option<&Applied> {
    proof.goal(goal).step.map(|step| &proof.steps()[step])
}

/// The open goals at and below `roots`, in the order of the tree.
pub(super) fn open_below(proof: &Proof, roots: &[GoalId]) -> Vec<GoalId> {
    let mut pending: Vec<GoalId> = roots.iter().rev().copied().collect();
    let mut open = Vec::new();
    while let Some(goal) = pending.pop() {
        match applied(proof, goal) {
            None => open.push(goal),
            Some(step) if step.goal == goal => pending.extend(step.children().rev()),
            Some(_) => {}
        }
    }
    open
}

/// The goal, its parent, and so on up to the root.
pub(super) fn lineage(proof: &Proof, goal: GoalId) -> impl Iterator<Item = GoalId> + '_ {
    std::iter::successors(Some(goal), |&goal| proof.goal(goal).parent)
}

/// The goal of `other` that lies where `goal` lies in `proof`.
pub(super) fn counterpart(proof: &Proof, goal: GoalId, other: &Proof) -> Option<GoalId> {
    let way: Vec<GoalId> = lineage(proof, goal).collect();
    way.windows(2).try_rfold(Proof::ROOT, |here, pair| {
        let branch = applied(proof, pair[1])?.children().position(|child| child == pair[0])?;
        applied(other, here)?.children().nth(branch)
    })
}

/// Whether a formula is something to show, and not a path condition that stands on the right.
pub(super) fn is_claim(entry: Entry) -> bool {
    let is_labelled = first_claim(entry).is_some_and(|claim| claim.kind != ClaimKind::Branch);
    entry.side == Side::Succedent && (is_labelled || entry.formula.has(Flags::MODALITY))
}

/// What a goal without a program has to show.
pub(super) fn claim(proof: &Proof, goal: GoalId) -> Option<Claim> {
    let (_, newest) = proof.goal(goal).sequent.iter().rfind(|(_, entry)| is_claim(*entry))?;
    claim_of(newest).filter(|_| !newest.formula.has(Flags::MODALITY))
}

/// The name of the branch that starts at this goal, if one does.
pub(crate) fn branch_label(proof: &Proof, goal: GoalId) -> Option<String> {
    named_branch(proof, goal).or_else(|| {
        let mut siblings = applied(proof, proof.goal(goal).parent?)?.children();
        let count = siblings.len();
        let position = siblings.position(|sibling| sibling == goal)?;
        (count > 1).then(|| conjunct(proof, goal).unwrap_or(format!("case {}", position + 1)))
    })
}

/// Names a branch of `andRight` after the first clause that it has to show.
fn conjunct(proof: &Proof, goal: GoalId) -> Option<String> {
    let step = &applied(proof, proof.goal(goal).parent?)?.step;
    if !rule_name(step).starts_with("andRight") {
        return None;
    }
    let (_, entry) = proof.goal(goal).sequent.iter().rfind(|(_, entry)| is_claim(*entry))?;
    let parts = entry.formula.conjuncts();
    let first = claim_of(Entry { formula: *parts.first()?, ..entry })?;
    let is_clause = Some(first) != claim(proof, proof.goal(goal).parent?);
    let more = if parts.len() > 1 { " and more" } else { "" };
    is_clause.then_some(match first.kind {
        ClaimKind::Variant => format!("variant decreases{more}"),
        kind => format!("{kind} `{}`{more}", first.span?.excerpt()),
    })
}

/// Whether the branch that starts at this goal is one in which a check of the program fails.
pub(super) fn is_failed_check(proof: &Proof, goal: GoalId) -> bool {
    let is_about =
        |label: Claim| claim(proof, goal).is_some_and(|it| is_check(it) && it.span == label.span);
    proof.goal(goal).label.is_some_and(is_about)
}

/// The labels worth reading on the way to a goal: not those of checks, nor of its own claim.
pub(super) fn decisions(proof: &Proof, goal: GoalId) -> Vec<String> {
    let has_claim = claim(proof, goal).is_some();
    let label = |above: GoalId| {
        let step = applied(proof, proof.goal(above).parent?)?;
        let is_routine = step.children().any(|it| is_failed_check(proof, it))
            || has_claim && rule_name(&step.step).starts_with("andRight");
        if is_routine { None } else { branch_label(proof, above) }
    };
    let mut labels: Vec<_> = lineage(proof, goal).filter_map(label).collect();
    labels.reverse();
    labels
}

pub(super) fn has_program(proof: &Proof, goal: GoalId) -> bool {
    proof.goal(goal).sequent.iter().any(|(_, entry)| entry.formula.has(Flags::MODALITY))
}

fn named_branch(proof: &Proof, goal: GoalId) -> Option<String> {
    let label = proof.goal(goal).label?.message();
    let step = proof.goal(goal).parent.and_then(|parent| applied(proof, parent));
    match step.map(|it| &it.step) {
        Some(Step::Taclet(Application { rule, given, .. })) if rule.as_str() == "caseSplit" => {
            let names = Names::of_sequent(&proof.goal(goal).sequent).folding_temporaries();
            Some(format!("`{}` is {label}", names.line(given.first()?.1)))
        }
        _ => Some(label),
    }
}

/// The labels of the branches that lead to a goal.
fn labels(proof: &Proof, goal: GoalId) -> Vec<String> {
    let mut labels: Vec<_> =
        lineage(proof, goal).filter_map(|it| branch_label(proof, it)).collect();
    labels.reverse();
    labels
}

/// What a `goal` command compares: the labels, then the claim.
fn titles(proof: &Proof, goal: GoalId) -> Vec<String> {
    labels(proof, goal).into_iter().chain(claim(proof, goal).map(doubtful)).collect()
}

/// Leaves out what formatting the source can change, and whether a check "can" or "may" fail.
fn essence(label: &str) -> String {
    label.replace(|c: char| c.is_whitespace() || matches!(c, ',' | '`'), "").replace("can", "may")
}

/// Those of `goals` that have these labels, in order, and hold these terms.
pub(super) fn matching(
    proof: &Proof,
    goals: &[GoalId],
    labels: &[String],
    terms: &[Locator],
) -> Vec<GoalId> {
    let wanted: Vec<String> = labels.iter().map(|label| essence(label)).collect();
    let (mut exact, mut close) = (Vec::new(), Vec::new());
    for &goal in goals {
        let titles: Vec<String> = titles(proof, goal).iter().map(|title| essence(title)).collect();
        let mut rest = titles.iter();
        if wanted.iter().all(|label| rest.any(|title| title.contains(label)))
            && holds_all(proof, goal, terms)
        {
            if titles == wanted { &mut exact } else { &mut close }.push(goal);
        }
    }
    if exact.is_empty() { close } else { exact }
}

fn holds_all(proof: &Proof, goal: GoalId, terms: &[Locator]) -> bool {
    terms.is_empty() || {
        let text = Shown::new(&proof.goal(goal).sequent).text;
        let sites: Vec<Site> = text.sites().collect();
        terms.iter().all(|term| !text.find(term, &sites).is_empty())
    }
}

/// A short query that finds `goal` and no other open goal.
pub(super) fn describe(proof: &Proof, goal: GoalId) -> GoalQuery {
    let open: Vec<GoalId> = proof.open_goals().collect();
    let (mut labels, mut terms) = (Vec::new(), Vec::new());
    let mut rivals = open.clone();
    let mut narrows = |labels: &[String], terms: &[Locator]| {
        if rivals.len() == 1 && labels.len() + terms.len() > 1 {
            return false;
        }
        let found = matching(proof, &rivals, labels, terms);
        let is_first = labels.len() == 1 && terms.is_empty();
        let helps = found.contains(&goal) && (is_first || found.len() < rivals.len());
        if helps {
            rivals = found;
        }
        helps
    };
    let branches = lineage(proof, goal).filter_map(|above| named_branch(proof, above));
    for label in claim(proof, goal).map(doubtful).into_iter().chain(branches) {
        labels.insert(0, shortened(&label));
        if !narrows(&labels, &terms) {
            labels.remove(0);
        }
    }
    let shown = Shown::new(&proof.goal(goal).sequent);
    let formulas: Vec<Site> = shown.text.whole_formulas().collect();
    for &site in formulas.iter().rev().filter(|&&site| !shown.is_folded(site)) {
        let Locator::Pattern { term, .. } = shown.text.describe(site, &formulas) else { continue };
        let side: script::Side = shown.text.formulas[site.formula].0;
        terms.push(Locator::Pattern { term, within: None, side: Some(side) });
        if !narrows(&labels, &terms) {
            terms.pop();
        }
    }
    if matching(proof, &open, &labels, &terms) != [goal] {
        (labels, terms) = (titles(proof, goal), Vec::new());
    }
    if labels.is_empty() && terms.is_empty() {
        return GoalQuery::All;
    }
    GoalQuery::Described { labels, terms }
}

fn shortened(label: &str) -> String {
    let Some((limit, _)) = label.char_indices().nth(LABEL_LENGTH) else { return label.to_owned() };
    label[..label[..limit].rfind(' ').unwrap_or(limit)].to_owned()
}
