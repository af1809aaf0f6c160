//! Reads the terms of a command in the scope of a goal.

use rustydl_kernel::{Execution, GoalId, Proof, State, evaluated};
use rustydl_logic::{Flags, Function, Named, Sequent, Side, Term, Ty};
use rustydl_syntax::Scope;
use rustydl_verdict::Target;

use super::goals::lineage;
use crate::script::{CommandError, Quoted};

/// The program that a goal runs next, if its update is simplified.
pub(super) fn running(sequent: &Sequent) -> Option<Execution> {
    sequent.side(Side::Succedent).find_map(|(id, _)| Execution::at(sequent, id))
}

/// The values of the program's variables at a goal, or where its program ended.
pub(super) fn last_state(proof: &Proof, goal: GoalId) -> State {
    let found = lineage(proof, goal).find_map(|above| running(&proof.goal(above).sequent));
    found.map(|run| run.state).unwrap_or_default()
}

pub(super) struct Reader<'a> {
    proof: &'a Proof,
    target: &'a Target,
    goal: GoalId,
    state: State,
}

impl<'a> Reader<'a> {
    pub fn new(proof: &'a Proof, target: &'a Target, goal: GoalId) -> Self {
        // In a problem, a variable outside every update has a meaning of its own.
        let is_function = proof.obligation().function().is_some();
        let state = if is_function { last_state(proof, goal) } else { State::default() };
        Self { proof, target, goal, state }
    }

    /// A term in which each variable of the program stands for its present value.
    pub fn value(&self, text: &Quoted, sort: Option<Ty>) -> Result<Term, CommandError> {
        self.annotation(text, sort).map(|term| self.now(term))
    }

    /// A term over the program's variables, to be read in later states.
    pub fn annotation(&self, text: &Quoted, sort: Option<Ty>) -> Result<Term, CommandError> {
        let term = self.scope(text).term(&text.text, sort).map_err(|error| placed(text, &error))?;
        Ok(self.proof.obligation().at_entry(term))
    }

    pub fn call(&self, text: &Quoted) -> Result<(Function, Vec<Term>), CommandError> {
        let (function, args) = self.scope(text).call(&text.text).map_err(|e| placed(text, &e))?;
        let value = |arg| self.now(self.proof.obligation().at_entry(arg));
        Ok((function, args.into_iter().map(value).collect()))
    }

    fn now(&self, term: Term) -> Term {
        let reads_state = term.has(Flags::VAR | Flags::DEREF_MUT) && self.state != State::default();
        if reads_state { evaluated(term, self.state) } else { term }
    }

    /// The names in the goal; then the variables that have left it, and the crate's functions.
    fn scope(&self, text: &Quoted) -> Scope {
        let scope = self.target.scope(&self.proof.goal(self.goal).sequent);
        let mut variables: Vec<_> = self.state.entries().into_iter().map(|(var, _)| var).collect();
        variables.sort_by_key(|var| (var.serial == 0, var.index));
        let mut words: Vec<&str> =
            text.text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        words.retain(|word| !word.is_empty() && scope.names().meaning(word).is_none());
        words.sort_unstable();
        words.dedup();
        words.into_iter().fold(scope, |scope, word| {
            match variables.iter().rfind(|var| var.name.as_str() == word) {
                Some(&var) => scope.with_alias(word, Named::Var(var)),
                None => scope.with_functions(self.functions_called(word)),
            }
        })
    }

    fn functions_called(&self, name: &str) -> Vec<Function> {
        let program = self.target.program();
        let entries =
            program.entries().into_iter().filter(|entry| rustydl_verdict::names(name, &entry.name));
        entries.filter_map(|entry| self.target.usable(&entry)).collect()
    }
}

fn placed(text: &Quoted, error: &rustydl_syntax::Error) -> CommandError {
    let at = |byte: u32| text.offset + text.text.floor_char_boundary(byte as usize);
    CommandError::at(at(error.span.start)..at(error.span.end), &error.message)
}
