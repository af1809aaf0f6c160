//! Hands the goals that our own solver leaves to an installed one, and writes them as SMT-LIB.

use std::cell::RefCell;
use std::time::Duration;

use rustydl_kernel::{Inference, Options, RuleBase};
use rustydl_logic::{Name, Sequent, Span};
use rustydl_protocol::Finding;
use rustydl_solver::Limits;
use rustydl_solver::smt::{Answer, Script};

use crate::attempt::Attempt;
use crate::settings::Settings;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// Serves one function.
pub(crate) struct Smt<'a> {
    settings: &'a Settings,
    scripts: RefCell<Vec<String>>,
    /// After it, the solver is not asked again.
    failure: RefCell<Option<String>>,
}

impl<'a> Smt<'a> {
    pub fn new(settings: &'a Settings) -> Smt<'a> {
        Smt { settings, scripts: RefCell::default(), failure: RefCell::default() }
    }

    pub fn is_wanted(&self) -> bool {
        self.settings.smt.is_some() || self.settings.emit_smt
    }

    /// The solver's name and the facts that it was given, if it finds the goal valid.
    pub fn ask(
        &self,
        rules: &RuleBase,
        options: Options,
        goal: &Sequent,
        limits: &Limits,
    ) -> Option<(Name, Vec<Inference>)> {
        let Script { text, cited } = Script::new(rules, options, goal, limits);
        if self.settings.emit_smt && !self.scripts.borrow().contains(&text) {
            self.scripts.borrow_mut().push(text.clone());
        }
        let solver = self.settings.smt.filter(|_| self.failure.borrow().is_none())?;
        let answer = solver.ask(
            &text,
            self.settings.smt_timeout.unwrap_or(DEFAULT_TIMEOUT),
            limits.cancelled,
        );
        let answer = answer.map_err(|error| self.failure.replace(Some(error.to_string()))).ok()?;
        (answer == Answer::Valid).then(|| (solver.name().into(), cited))
    }

    pub fn report(self, attempt: &mut Attempt, place: Option<Span>) {
        attempt.extras.smt_scripts = self.scripts.into_inner();
        attempt
            .remarks
            .warnings
            .extend(self.failure.into_inner().map(|message| Finding::new("smt", message, place)));
    }
}
