//! The taclets that a user adds to the calculus.

use std::path::PathBuf;
use std::sync::Arc;

use rustydl_kernel::{Options, RuleBase, Standing};
use rustydl_logic::{FunctionKind, Named, Source};
use rustydl_lower::Program;
use rustydl_syntax::{KeyFile, Scope, lemma_obligation};

use super::{fail, read};
use crate::project::LoadError;
use crate::target::{Posed, Question};

/// The rules, declarations and options that the proofs of a crate or problem start from.
pub(crate) struct Theory {
    pub rules: Arc<RuleBase>,
    /// Each may use the taclets before it, so none can rest on itself.
    pub lemmas: Vec<Arc<Posed>>,
    pub scopes: Vec<Scope>,
    pub sources: Vec<Source>,
    /// Those of a `.key` file.
    pub options: Option<Options>,
}

impl Default for Theory {
    fn default() -> Theory {
        let rules = Arc::clone(rustydl_calculus::rules());
        Theory { rules, lemmas: Vec::new(), scopes: Vec::new(), sources: Vec::new(), options: None }
    }
}

impl Theory {
    /// The files of `--rules`. They may speak of the crate's logic and pure functions, unless those are generic.
    pub fn add_files(&mut self, paths: &[PathBuf], program: &Program) -> Result<(), LoadError> {
        let entries = if paths.is_empty() { Vec::new() } else { program.entries() };
        let functions = entries.iter().filter_map(|entry| program.function(entry).ok());
        let functions = functions.filter(|&function| {
            function.kind != FunctionKind::Program && program.parameter_owners(function).is_empty()
        });
        let functions: Vec<Named> = functions.map(Named::Function).collect();
        for path in paths {
            let declared = self.scopes.iter().flat_map(|scope| scope.names().iter().map(|it| it.1));
            let (file, sources) =
                read(path, &Vec::from_iter(declared.chain(functions.iter().copied())))?;
            if let Some(span) = file.first_global {
                return fail(span, format!("a rule file cannot have `{}`", span.text()));
            }
            self.add(file, sources)?;
        }
        Ok(())
    }

    pub(super) fn add(&mut self, file: KeyFile, sources: Vec<Source>) -> Result<(), LoadError> {
        for (taclet, span) in file.taclets {
            let name = taclet.name.to_string();
            if taclet.standing == Standing::Lemma {
                let sequent = lemma_obligation(&taclet).or_else(|reason| {
                    fail(span, format!("the lemma `{name}` is not a first-order taclet: {reason}"))
                })?;
                let (question, rules) = (Question::Sequent(sequent), Arc::clone(&self.rules));
                let name = name.clone();
                self.lemmas.push(Arc::new(Posed {
                    name,
                    span,
                    question,
                    rules,
                    warnings: Vec::new(),
                }));
            }
            if !Arc::make_mut(&mut self.rules).add(taclet) {
                return fail(span, format!("there is a rule `{name}` already"));
            }
        }
        self.scopes.push(file.scope);
        self.sources.extend(sources);
        Ok(())
    }
}
