//! A goal as people see it: its formulas printed, ordered and tied back to their terms.

use rustc_hash::FxHashSet;
use rustydl_kernel::Position;
use rustydl_logic::{
    self as logic, Claim, ClaimKind, Entry, FormulaId, Names, Op, Sequent, Subterm, Term,
};
use rustydl_protocol::Note;
use rustydl_protocol::view::{Formula, utf16_ranges};

use crate::script::{GoalText, Outline, Side, Site};

pub(super) const WIDTH: usize = 72;

pub(super) struct Shown {
    pub text: GoalText,
    pub names: Names,
    formulas: Vec<ShownFormula>,
}

struct ShownFormula {
    id: FormulaId,
    entry: Entry,
    folded: bool,
    subterms: Vec<Subterm>,
}

impl Shown {
    /// Assumptions come first, then conclusions, then the routine facts that are folded away.
    pub fn new(sequent: &Sequent) -> Shown {
        let names = Names::of_sequent(sequent).folding_temporaries();
        let mut seen = FxHashSet::default();
        let mut entries: Vec<(bool, FormulaId, Entry)> = sequent
            .iter()
            .map(|(id, entry)| {
                let is_repeated = !seen.insert((entry.side, bare(entry.formula)));
                (is_repeated || is_routine(entry), id, entry)
            })
            .collect();
        entries.sort_by_key(|&(folded, _, entry)| (folded, side_of(entry) == Side::Right));
        let (mut text, mut formulas) = (GoalText::default(), Vec::new());
        for (folded, id, entry) in entries {
            let printed = names.print(entry.formula, WIDTH);
            let subterms = distinct(printed.subterms, entry.formula, printed.text.len());
            let ranges = subterms.iter().map(|subterm| subterm.range.clone()).collect();
            text.formulas.push((side_of(entry), Outline::new(printed.text, ranges)));
            formulas.push(ShownFormula { id, entry, folded, subterms });
        }
        Shown { text, names, formulas }
    }

    pub fn has(&self, site: Site) -> bool {
        self.formulas.get(site.formula).is_some_and(|it| site.subterm < it.subterms.len())
    }

    pub fn entry(&self, site: Site) -> Entry {
        self.formulas[site.formula].entry
    }

    pub fn is_folded(&self, site: Site) -> bool {
        self.formulas[site.formula].folded
    }

    pub fn term(&self, site: Site) -> Term {
        self.formulas[site.formula].subterms[site.subterm].term
    }

    pub fn position(&self, site: Site) -> Position {
        let formula = &self.formulas[site.formula];
        Position { formula: formula.id, path: formula.subterms[site.subterm].path.clone() }
    }

    /// The subterms outside programs that pass `test`.
    pub fn sites(&self, test: impl Fn(Site) -> bool) -> Vec<Site> {
        self.text.sites().filter(|&site| self.outside_program(site) == site && test(site)).collect()
    }

    /// The site itself, or the modality whose program it is part of.
    pub fn outside_program(&self, site: Site) -> Site {
        let formula = &self.formulas[site.formula];
        let path = &formula.subterms[site.subterm].path;
        let mut term = formula.entry.formula;
        for (depth, &child) in path.iter().enumerate() {
            if matches!((term.op(), child), (Op::Modal(_), 0)) {
                return self.at_path(site, &path[..depth]).unwrap_or(Site { subterm: 0, ..site });
            }
            term = term.args()[child as usize];
        }
        site
    }

    /// What the updates at the root of this subterm are applied to.
    pub fn below_updates(&self, site: Site) -> Site {
        let (mut term, mut path) = (self.term(site), self.position(site).path);
        while let (Op::Updated, &[_, target]) = term.view() {
            path.push(1);
            term = target;
        }
        self.at_path(site, &path).unwrap_or(site)
    }

    fn at_path(&self, within: Site, path: &[u32]) -> Option<Site> {
        let subterms = &self.formulas[within.formula].subterms;
        let subterm = subterms.iter().position(|subterm| subterm.path == path)?;
        Some(Site { subterm, ..within })
    }

    /// `before` is the goal that this one was made from.
    pub fn views(&self, before: Option<&Sequent>) -> Vec<Formula> {
        let view = |(formula, (side, outline)): (&ShownFormula, &(Side, Outline))| Formula {
            side: *side,
            text: outline.text().to_owned(),
            subterms: utf16_ranges(outline.text(), outline.subterms()),
            origin: self.origin(formula.entry, outline.text()),
            folded: formula.folded,
            changed: before.is_some_and(|before| !holds(before, formula.id, formula.entry)),
        };
        self.formulas.iter().zip(&self.text.formulas).map(view).collect()
    }

    /// Where a formula with this text comes from.
    fn origin(&self, entry: Entry, text: &str) -> Option<Note> {
        let claim = first_claim(entry)?;
        let is_assumed = entry.side == logic::Side::Antecedent;
        let is_its_failure = |other: &ShownFormula| {
            let failure = claim_of(other.entry).filter(|it| is_check(*it) && it.span == claim.span);
            failure.is_some() && other.entry.side == logic::Side::Succedent
        };
        let text = match claim.kind {
            ClaimKind::Branch if !is_assumed && self.formulas.iter().any(is_its_failure) => {
                format!("or else {}", claim.message())
            }
            ClaimKind::Branch
                if claim.span.is_none() && matches!(&*claim.message(), "true" | "false") =>
            {
                "case".to_owned()
            }
            ClaimKind::Branch => {
                claim.message().trim_start_matches(&format!("`{text}` ")).to_owned()
            }
            ClaimKind::Script if claim.template.starts_with("the cut") => {
                return Some(Note::new("cut", None));
            }
            ClaimKind::Script => return Some(Note::new("induction", None)),
            ClaimKind::Type if bare(entry.formula).op() == Op::Eq => "definition".to_owned(),
            ClaimKind::Guess | ClaimKind::Supplied => "inferred invariant".to_owned(),
            kind if is_assumed && is_check(claim) => format!("passed {kind} check"),
            kind => kind.to_string(),
        };
        Some(Note::new(text, claim.related.filter(|_| is_assumed).or(claim.span)))
    }
}

/// One subterm for each stretch of text, starting with the whole. A label has no text of its own,
/// so it gives way to what it labels.
fn distinct(printed: Vec<Subterm>, formula: Term, length: usize) -> Vec<Subterm> {
    let mut subterms = vec![Subterm { range: 0..length, path: Vec::new(), term: formula }];
    for subterm in printed.into_iter().filter(|subterm| !subterm.path.is_empty()) {
        match subterms.last_mut() {
            Some(outer) if outer.range == subterm.range => {
                if matches!(outer.term.op(), Op::Label(_)) {
                    *outer = subterm;
                }
            }
            _ if subterm.range.is_empty() => {}
            _ => subterms.push(subterm),
        }
    }
    subterms
}

pub(super) fn side_of(entry: Entry) -> Side {
    match entry.side {
        logic::Side::Antecedent => Side::Left,
        logic::Side::Succedent => Side::Right,
    }
}

/// Whether the sequent has this formula under this name, labels aside.
pub(super) fn holds(sequent: &Sequent, id: FormulaId, entry: Entry) -> bool {
    sequent
        .get(id)
        .is_some_and(|other| other.side == entry.side && bare(other.formula) == bare(entry.formula))
}

fn bare(formula: Term) -> Term {
    match formula.view() {
        (Op::Label(_), &[inner]) => bare(inner),
        _ => formula,
    }
}

pub(super) fn is_routine(entry: Entry) -> bool {
    let formula = bare(entry.formula);
    let is_assumed = entry.side == logic::Side::Antecedent;
    let is_range = matches!(formula.op(), Op::InType(_) | Op::InRange(_))
        || entry.origin.is_some_and(|it| it.kind == ClaimKind::Type) && formula.op() != Op::Eq;
    formula.as_bool() == Some(is_assumed) || is_assumed && is_range
}

pub(super) fn claim_of(entry: Entry) -> Option<Claim> {
    match entry.formula.op() {
        Op::Label(claim) => Some(claim),
        _ => entry.origin,
    }
}

/// Its own claim or, for a conjunction of clauses, that of the first.
pub(super) fn first_claim(entry: Entry) -> Option<Claim> {
    claim_of(entry)
        .or_else(|| claim_of(Entry { formula: *entry.formula.conjuncts().first()?, ..entry }))
}

/// Whether it claims that the program does not panic at some place.
pub(super) fn is_check(claim: Claim) -> bool {
    matches!(
        claim.kind,
        ClaimKind::Overflow | ClaimKind::Division | ClaimKind::Bounds | ClaimKind::Panic
    )
}
