//! From a locator to the terms that it names in a goal, and back.

pub use rustydl_protocol::view::Site;

use super::command::{Locator, Quoted, Side};
use super::parse::CommandError;
use super::pattern::{Outline, Pattern};

/// Recorded patterns spell a term out up to about this many characters.
const COMFORTABLE_LENGTH: usize = 60;

/// The formulas of a goal, in the order in which they are numbered.
#[derive(Clone, Debug, Default)]
pub struct GoalText {
    pub formulas: Vec<(Side, Outline)>,
}

impl GoalText {
    pub fn whole_formulas(&self) -> impl Iterator<Item = Site> + use<> {
        (0..self.formulas.len()).map(|formula| Site { formula, subterm: 0 })
    }

    pub fn sites(&self) -> impl Iterator<Item = Site> + '_ {
        self.formulas.iter().enumerate().flat_map(|(formula, (_, outline))| {
            (0..outline.subterms().len()).map(move |subterm| Site { formula, subterm })
        })
    }

    /// Those of `candidates` that `locator` describes.
    pub fn find(&self, locator: &Locator, candidates: &[Site]) -> Vec<Site> {
        let candidates = candidates.iter().copied();
        let (term, within, side) = match locator {
            Locator::Number(number) => {
                return candidates.filter(|site| site.formula + 1 == *number).collect();
            }
            Locator::Pattern { term, within, side } => (term, within, side),
        };
        let term = Pattern::new(&term.text);
        let within = within.as_ref().map(|within| Pattern::new(&within.text));
        candidates
            .filter(|site| {
                let (its_side, outline) = &self.formulas[site.formula];
                let encloses = |pattern: &Pattern| {
                    let mut ancestors = outline.ancestors(site.subterm);
                    ancestors.any(|outer| pattern.matches(outline, outer, Some(site.subterm)))
                };
                side.is_none_or(|side| side == *its_side)
                    && term.matches(outline, site.subterm, None)
                    && within.as_ref().is_none_or(encloses)
            })
            .collect()
    }

    /// The same, but a whole formula wins over subterms, which `in` can single out.
    fn find_best(&self, locator: &Locator, candidates: &[Site]) -> Vec<Site> {
        let mut found = self.find(locator, candidates);
        if found.iter().any(|site| site.subterm == 0) {
            found.retain(|site| site.subterm == 0);
        }
        found
    }

    /// The one site among `candidates` that is meant. `what` describes the candidates.
    pub fn find_one(
        &self,
        locator: Option<&Locator>,
        candidates: &[Site],
        what: &str,
    ) -> Result<Site, CommandError> {
        let found =
            locator.map_or_else(|| candidates.to_vec(), |at| self.find_best(at, candidates));
        let message = match (found.as_slice(), locator) {
            ([], None) => format!("the goal has no {what}"),
            ([], Some(Locator::Number(number))) => format!("formula {number} holds no {what}"),
            ([], Some(locator)) => format!("no {what} matches {locator}"),
            ([first, rest @ ..], _) if rest.iter().all(|other| self.alike(*first, *other)) => {
                return Ok(*first);
            }
            (several, _) => {
                let choices = several.iter().take(4).map(|site| self.describe(*site, candidates));
                let choices: String = choices.map(|choice| format!("\n  {choice}")).collect();
                format!("{} places fit; name one, such as{choices}", several.len())
            }
        };
        Err(match locator {
            Some(Locator::Pattern { term, .. }) => CommandError::about(term, message),
            _ => CommandError::new(message),
        })
    }

    /// What a script keeps for the locator that found `site`: a pattern stays as it was written,
    /// unless it spells out more than is needed.
    pub fn recorded(&self, given: Option<&Locator>, site: Site, candidates: &[Site]) -> Locator {
        let described = self.describe(site, candidates);
        let is_short = |given: &&Locator| {
            matches!(given, Locator::Pattern { .. })
                && given.to_string().len() <= described.to_string().len()
        };
        given.filter(is_short).cloned().unwrap_or(described)
    }

    /// A short locator that picks `site`, and nothing else, out of `candidates`.
    pub fn describe(&self, site: Site, candidates: &[Site]) -> Locator {
        let (side, outline) = &self.formulas[site.formula];
        let is_unique = |locator: &Locator| {
            self.find_best(locator, candidates).into_iter().all(|other| self.alike(site, other))
        };
        let locator = |term: &str, within: Option<String>, side| Locator::Pattern {
            term: Quoted::new(term),
            within: within.map(Quoted::new),
            side,
        };
        let terms = sketches(outline, site.subterm, None);
        let shortest = &terms[0];
        let with_either_side = |term: &str, within: Option<String>| {
            [locator(term, within.clone(), None), locator(term, within, Some(*side))]
        };
        let alone = terms.iter().flat_map(|term| with_either_side(term, None));
        let placed = outline
            .ancestors(site.subterm)
            .flat_map(|outer| sketches(outline, outer, Some(site.subterm)))
            .flat_map(|within| with_either_side(shortest, Some(within)));
        alone.chain(placed).find(is_unique).unwrap_or_else(|| locator(shortest, None, Some(*side)))
    }

    /// Whether no pattern can tell two sites apart, so that either will do.
    fn alike(&self, a: Site, b: Site) -> bool {
        let ((a_side, a_text), (b_side, b_text)) =
            (&self.formulas[a.formula], &self.formulas[b.formula]);
        a_side == b_side
            && a_text.subterms()[a.subterm] == b_text.subterms()[b.subterm]
            && a_text.text() == b_text.text()
    }
}

/// Patterns for a subterm, from the fullest that is comfortable to read to the complete one.
fn sketches(outline: &Outline, subterm: usize, focus: Option<usize>) -> Vec<String> {
    let mut sketches: Vec<String> = Vec::new();
    let mut depth = 0;
    loop {
        let (sketch, is_partial) = outline.sketch(subterm, depth, focus);
        if sketch.chars().count() <= COMFORTABLE_LENGTH {
            sketches.clear();
        }
        sketches.push(sketch);
        if !is_partial {
            return sketches;
        }
        depth += 1 + depth / 4;
    }
}

#[cfg(test)]
mod tests {
    use super::super::pattern::tests::outline;
    use super::*;

    #[test]
    fn every_site_gets_a_description_that_finds_it_alone() {
        let formulas = vec![
            (Side::Left, outline("««x» + «x»» == «f(«x»)»")),
            (Side::Left, outline("«x» < «f(««x» + «1»»)»")),
            (Side::Right, outline("«x» < «f(««x» + «1»»)»")),
        ];
        let goal = GoalText { formulas };
        let sites: Vec<Site> = goal.sites().collect();
        for &site in &sites {
            assert_eq!(goal.find_best(&goal.describe(site, &sites), &sites), [site]);
        }
        let second_x = Site { formula: 0, subterm: 3 };
        assert_eq!(goal.describe(second_x, &sites).to_string(), "`x` in `x + @`");
    }
}
