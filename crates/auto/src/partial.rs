//! Guesses that the postcondition already holds for the part that a loop has passed.

use rustydl_kernel::{State, evaluated};
use rustydl_logic::{Flags, Op, Term, Ty};

const MAX_GUESSES: usize = 16;

pub(crate) struct Progress<'a> {
    pub state: State,
    /// The two sides of each test that ends the loop, the moving one first.
    pub exits: Vec<(Term, Term)>,
    /// What the loop changes, any of which may become the result.
    pub changed: &'a [Term],
}

/// The outermost quantifiers over integers, where they have no free bound variable.
fn quantifiers(formula: Term) -> Vec<Term> {
    let mut found = Vec::new();
    formula.walk(|part| match part.op() {
        Op::Forall(binder) | Op::Exists(binder) => {
            found.extend((binder.ty.sort() == Ty::integer()).then_some(part));
            false
        }
        _ => part.sort() == Ty::bool(),
    });
    found
}

/// The quantifier over those values alone that pass the test.
fn restricted(quantifier: Term, test: impl Fn(Term) -> Term) -> Term {
    let at = Term::constant("k", Ty::integer());
    let body = quantifier.args()[0].instantiated(&[at]);
    match quantifier.op() {
        Op::Forall(_) => Term::forall(at, test(at).implies(body)),
        _ => Term::exists(at, test(at).and(body)),
    }
}

impl Progress<'_> {
    pub fn guesses(&self, post: Term, result: Term) -> Vec<Term> {
        let mut all = Vec::new();
        for claim in post.unlabelled().conjuncts() {
            let outcomes = self.changed.iter().copied().filter(|it| it.sort() == result.sort());
            let with = |part: Term, value| part.replace(&mut |it| (it == result).then_some(value));
            let mut parts = quantifiers(claim);
            parts.extend((!claim.is_quantifier()).then_some(claim));
            for part in parts.into_iter().filter(|it| !it.has(Flags::MODALITY | Flags::UPDATE)) {
                let versions: Vec<Term> = match part.mentions(result) {
                    true => outcomes.clone().map(|value| with(part, value)).collect(),
                    false => vec![part],
                };
                all.extend(versions.into_iter().flat_map(|it| self.so_far(it)));
            }
        }
        all.retain(|guess| !guess.has(Flags::ILL_SORTED));
        all.truncate(MAX_GUESSES);
        all
    }

    fn so_far(&self, claim: Term) -> Vec<Term> {
        let mut all = Vec::new();
        for &(counter, end) in &self.exits {
            let end = evaluated(end, self.state);
            if claim.is_quantifier() {
                let falls = end.as_int().is_some_and(|it| it.bits() <= 1);
                let is_passed =
                    |at: Term| if falls { counter.at_most(at) } else { at.less(counter) };
                let part = restricted(claim, is_passed);
                all.push(part);
                all.extend(matches!(claim.op(), Op::Exists(_)).then(|| part.negated()));
            } else if claim.has(Flags::APPLY) || !quantifiers(claim).is_empty() {
                let is_end = |it: Term| {
                    it.sort() == end.sort() && it.loose() == 0 && evaluated(it, self.state) == end
                };
                all.push(claim.replace(&mut |it| is_end(it).then_some(counter)));
            }
        }
        // The best so far is often a candidate for the end, such as an index that is in bounds.
        all.extend((!claim.has(Flags::APPLY) || claim.is_quantifier()).then_some(claim));
        all
    }
}
