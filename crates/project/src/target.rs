//! The things that get a verdict.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustydl_front::{Entry, Program};
use rustydl_logic::{Function, Name, Span, Unsupported};

use crate::select;

/// One crate of a project.
pub(crate) struct Unit {
    pub program: Program,
    /// Starts the names of its functions, where the project has several crates.
    prefix: String,
    /// The file or folder that it was loaded from, in full.
    origin: PathBuf,
}

impl Unit {
    pub fn all(origin: &Path, programs: Vec<Program>) -> Vec<Arc<Unit>> {
        let origin = origin.canonicalize().unwrap_or_else(|_| origin.to_owned());
        let has_functions = |program: &&Program| !program.entries().is_empty();
        let is_alone = programs.len() == 1 || programs.iter().filter(has_functions).count() == 1;
        let mut earlier: Vec<String> = Vec::new();
        let unit = |program: Program| {
            let name = program.name().to_owned();
            // A package's library and its main binary usually share a name.
            let prefix = match earlier.iter().filter(|other| **other == name).count() {
                _ if is_alone => String::new(),
                0 => format!("{name}::"),
                count => format!("{name}#{}::", count + 1),
            };
            earlier.push(name);
            Arc::new(Unit { program, prefix, origin: origin.clone() })
        };
        programs.into_iter().map(unit).collect()
    }

    pub fn targets(self: &Arc<Unit>) -> Vec<Target> {
        self.program.entries().into_iter().map(|entry| self.target(entry)).collect()
    }

    fn target(self: &Arc<Unit>, entry: Entry) -> Target {
        Target { name: self.name_of(entry.name), unit: Arc::clone(self), entry }
    }

    fn name_of(&self, item: Name) -> String {
        item.strip_prefix("::").map_or_else(|| format!("{}{item}", self.prefix), str::to_owned)
    }
}

/// A function to verify.
#[derive(Clone)]
pub struct Target {
    name: String,
    unit: Arc<Unit>,
    entry: Entry,
}

/// Tells a target from every other of its project.
pub(crate) type TargetId = (*const Unit, Name);

impl Target {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its signature.
    pub fn span(&self) -> Option<Span> {
        self.entry.span
    }

    /// Where its source file lies.
    pub fn file(&self) -> Option<PathBuf> {
        Some(self.unit.program.root().join(&self.span()?.source.path))
    }

    /// Whether `verify` takes it without `--all`.
    pub fn is_annotated(&self) -> bool {
        self.entry.has_contract || self.entry.trusted
    }

    pub fn is_trusted(&self) -> bool {
        self.entry.trusted
    }

    /// The crate in which it is verified.
    pub fn program(&self) -> &Program {
        &self.unit.program
    }

    /// Lowers it, which can take a large stack: see [`crate::spawn_prover`].
    pub fn function(&self) -> Result<Function, Unsupported> {
        self.unit.program.function(&self.entry)
    }

    pub(crate) fn is_called(&self, name: &str) -> bool {
        let in_crate = || format!("{}::{}", self.unit.program.name(), self.entry.name);
        select::names(name, &self.name) || select::names(name, &in_crate())
    }

    pub(crate) fn id(&self) -> TargetId {
        self.id_of(self.entry.name)
    }

    /// The id that [`Target::neighbour`] would have.
    pub(crate) fn id_of(&self, item: Name) -> TargetId {
        (Arc::as_ptr(&self.unit), item)
    }

    /// The function with this `item`, in its own crate or one that it uses.
    pub(crate) fn neighbour(&self, item: Name) -> Option<Target> {
        self.unit.program.entry_named(item).map(|entry| self.unit.target(entry))
    }

    /// What results call the function with this `item`.
    pub(crate) fn name_of(&self, item: Name) -> String {
        self.unit.name_of(item)
    }

    /// Stays the same from run to run, and differs between projects.
    pub(crate) fn lasting_id(&self) -> impl std::hash::Hash {
        (&self.unit.origin, self.unit.program.name(), self.name.as_str())
    }
}
