//! The search for a counterexample, fed with the models of goals that seem false.

use std::num::NonZeroU32;

use rustydl_auto::Model;
use rustydl_kernel::{Integers, Obligation, Subject, evaluated};
use rustydl_logic::{Function, Term, Trust, work};
use rustydl_refute::{Counterexample, Effort, Search};
use rustydl_verdict::Target;

use crate::outcome::Outcome;
use crate::settings::Settings;

/// Looks for an input on which the function fails. It costs nothing until a goal seems false.
pub(crate) struct Refuter<'a> {
    target: &'a Target,
    /// The function whose contract is to be proved.
    subject: Option<Function>,
    options: rustydl_refute::Options,
    effort: NonZeroU32,
    search: Option<Search>,
    found: Option<Counterexample>,
}

impl<'a> Refuter<'a> {
    pub fn new(target: &'a Target, obligations: &[Obligation], settings: &Settings) -> Refuter<'a> {
        let subject = obligations.iter().find_map(|obligation| match obligation.subject() {
            Subject::Contract(function, _) if !settings.skip_counterexamples => Some(function),
            _ => None,
        });
        let ignore_overflow =
            obligations.iter().any(|it| it.options().integers != Integers::Checked);
        let options = rustydl_refute::Options { ignore_overflow };
        Refuter { target, subject, options, effort: settings.effort(), search: None, found: None }
    }

    fn search(&mut self) -> Option<&mut Search> {
        let subject = self.subject?;
        // The first function that asks about a type pays for all, so this must not be counted.
        let start = || {
            let runnable = self.target.example(subject).unwrap_or(subject);
            let may_be_empty = self.target.program().may_hide_empty_type(runnable);
            Search::new(runnable, self.options)
                .scaled(self.effort)
                .avoiding_opaque_values(may_be_empty)
        };
        Some(self.search.get_or_insert_with(|| work::unmetered(start)))
    }

    /// It has a budget of its own, so that a long search for a proof leaves it its share.
    pub fn work(&self) -> u64 {
        self.search.as_ref().map_or(0, Search::work)
    }

    pub fn suggest(&mut self, obligation: &Obligation, model: &Model) {
        let (subject, Some(search)) = (self.subject, self.search()) else { return };
        // An example's parameters have the same names as the generic function's, at other types.
        let param = |term: Term| {
            let name = term.as_var()?.name;
            subject?.params.iter().find(|param| param.name == name).map(|&param| Term::var(param))
        };
        let value = |term: Term| {
            let term = term.replace(&mut |part| param(part));
            let is_proper = term.sort_error().is_none();
            model.value(is_proper.then(|| evaluated(term, obligation.entry()))?)
        };
        search.suggest(&value, &model.indices());
    }

    pub fn run(&mut self, effort: Effort) -> Option<&Counterexample> {
        if self.found.is_none() {
            self.found = self.search()?.run(effort);
        }
        self.found.as_ref()
    }

    /// A run, among those tried, that breaks only a loop's invariant or variant.
    pub fn broken_annotation(&mut self) -> Option<Counterexample> {
        self.search.as_mut()?.broken_annotation()
    }

    /// Whether the search for a proof can stop. It goes on if the run may fail only because a
    /// callee breaks its contract: this function would then be `conditional`.
    pub fn offer(&mut self, obligation: &Obligation, model: &Model) -> bool {
        self.suggest(obligation, model);
        self.run(Effort::Moderate).is_some_and(|found| {
            let mut callees = found.run.callees.iter();
            callees.all(|callee| callee.trust == Trust::Model || *callee == found.function)
        })
    }
}

/// The text of a Rust file with a failing test for each refuted function.
pub fn tests_file(outcomes: &[Outcome]) -> String {
    let tests = outcomes.iter().filter_map(|outcome| outcome.test.as_deref());
    std::iter::once(rustydl_refute::TESTS_HEADER).chain(tests).collect::<Vec<_>>().join("\n")
}
