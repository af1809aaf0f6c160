//! The things that get a verdict.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use rustydl_kernel::{Integers, Obligation, Options, Rejection, RuleBase, Subject};
use rustydl_logic::{Function, Name, Sequent, Span, Unsupported};
use rustydl_lower::{Entry, Program};
use rustydl_protocol::{Finding, Place};
use rustydl_syntax::Scope;
use serde::{Deserialize, Serialize};

use crate::fingerprint::{Fingerprint, Reach, digest};
use crate::key::Theory;
use crate::names::names;

/// What a proof has to show.
#[derive(Clone, Copy, Debug, Default, Hash, Serialize, Deserialize)]
pub struct Semantics {
    /// Every function must be shown to terminate.
    pub total: bool,
    pub ignore_overflow: bool,
}

/// One crate of a project.
pub(crate) struct Unit {
    pub program: Program,
    pub theory: Theory,
    /// Starts the names of its functions, where the project has several crates.
    prefix: String,
    /// The file or folder that it was loaded from, in full.
    origin: PathBuf,
    /// Its position among the crates of the project.
    index: usize,
    /// Tells its project from all others that this process has loaded.
    pub load: usize,
    /// The targets that have been made of it so far.
    made: Mutex<FxHashMap<Key, (String, Kind)>>,
}

impl Unit {
    pub fn all(origin: &Path, programs: Vec<(Program, Theory)>) -> Vec<Arc<Unit>> {
        static LOADS: AtomicUsize = AtomicUsize::new(0);
        let load = LOADS.fetch_add(1, Ordering::Relaxed);
        let origin = origin.canonicalize().unwrap_or_else(|_| origin.to_owned());
        let has_functions = |it: &&(Program, Theory)| !it.0.entries().is_empty();
        let is_alone = programs.len() == 1 || programs.iter().filter(has_functions).count() == 1;
        let mut earlier: Vec<String> = Vec::new();
        let unit = |(program, theory): (Program, Theory)| {
            let name = program.name().to_owned();
            // A package's library and its main binary usually share a name.
            let prefix = match earlier.iter().filter(|other| **other == name).count() {
                _ if is_alone => String::new(),
                0 => format!("{name}::"),
                count => format!("{name}#{}::", count + 1),
            };
            let (index, origin, made) = (earlier.len(), origin.clone(), Mutex::default());
            earlier.push(name);
            Arc::new(Unit { program, theory, prefix, origin, index, load, made })
        };
        programs.into_iter().map(unit).collect()
    }

    pub fn targets(self: &Arc<Unit>) -> Vec<Target> {
        let functions = self.program.entries().into_iter().map(|entry| self.target(entry));
        self.lemmas().into_iter().chain(functions).collect()
    }

    pub fn lemmas(self: &Arc<Unit>) -> Vec<Target> {
        self.theory.lemmas.iter().map(|lemma| self.posed(Arc::clone(lemma))).collect()
    }

    pub fn posed(self: &Arc<Unit>, posed: Arc<Posed>) -> Target {
        let name = format!("{}{}", self.prefix, posed.name);
        self.make(Key::Posed(format!("{} at {}", posed.name, posed.span)), name, Kind::Posed(posed))
    }

    fn target(self: &Arc<Unit>, entry: Entry) -> Target {
        let (key, name) = (Key::Function(entry.name.to_string()), self.name_of(entry.name));
        self.make(key, name, Kind::Function(entry))
    }

    fn made(&self) -> MutexGuard<'_, FxHashMap<Key, (String, Kind)>> {
        self.made.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn make(self: &Arc<Unit>, key: Key, name: String, kind: Kind) -> Target {
        self.made().insert(key.clone(), (name.clone(), kind.clone()));
        Target { name, unit: Arc::clone(self), key, kind }
    }

    /// A function is always found, and anything else once this process has made it.
    pub fn find(self: &Arc<Unit>, key: &Key) -> Option<Target> {
        let made = self.made().get(key).cloned();
        match (made, key) {
            (Some((name, kind)), _) => {
                Some(Target { name, unit: Arc::clone(self), key: key.clone(), kind })
            }
            (None, Key::Function(item)) => {
                self.program.entry_named(Name::new(item)).map(|entry| self.target(entry))
            }
            (None, _) => None,
        }
    }

    /// A function of another crate keeps its leading `::` where one of this crate has its name.
    fn name_of(&self, item: Name) -> String {
        let Some(foreign) = item.strip_prefix("::") else {
            return format!("{}{item}", self.prefix);
        };
        let own = foreign.strip_prefix(&self.prefix);
        match own.and_then(|own| self.program.entry_named(Name::new(own))) {
            Some(_) => item.to_string(),
            None => foreign.to_owned(),
        }
    }
}

/// What a `.key` file asks: its goal, or that one of its lemmas is sound.
pub(crate) struct Posed {
    pub name: String,
    pub span: Span,
    pub question: Question,
    pub rules: Arc<RuleBase>,
    pub warnings: Vec<Finding>,
}

pub(crate) enum Question {
    Sequent(Sequent),
    /// That a function meets these of its cases.
    Cases(Function, Vec<usize>),
    Unsupported(Unsupported),
}

#[derive(Clone)]
enum Kind {
    Function(Entry),
    Posed(Arc<Posed>),
    /// That the recursion in the meaning of one instance of a function ends.
    Definition(Function),
}

/// A function, problem or lemma to verify.
#[derive(Clone)]
pub struct Target {
    name: String,
    unit: Arc<Unit>,
    key: Key,
    kind: Kind,
}

/// Tells a target from every other of its crate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Key {
    /// With its `item`.
    Function(String),
    Posed(String),
    /// With a digest of the instance and of all that it mentions.
    Definition(String),
}

/// Tells a target from every other of its project, in every process that loads that project.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TargetId {
    pub(crate) unit: usize,
    pub(crate) key: Key,
}

impl TargetId {
    /// Whether the source declares it. Otherwise it exists only once a proof has needed it.
    pub fn is_declared(&self) -> bool {
        matches!(self.key, Key::Function(_) | Key::Posed(_))
    }
}

/// A target as messages show it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Heading {
    pub id: TargetId,
    pub name: String,
    pub place: Option<Place>,
}

/// All that is to be proved about one target.
pub struct Obligations {
    target: Target,
    all: Vec<Obligation>,
}

impl Obligations {
    pub fn target(&self) -> &Target {
        &self.target
    }
}

impl Deref for Obligations {
    type Target = [Obligation];

    fn deref(&self) -> &[Obligation] {
        &self.all
    }
}

impl Target {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its signature.
    pub fn span(&self) -> Option<Span> {
        match &self.kind {
            Kind::Function(entry) => entry.span,
            Kind::Posed(posed) => Some(posed.span),
            Kind::Definition(instance) => instance.span,
        }
    }

    /// Where its source file lies.
    pub fn file(&self) -> Option<PathBuf> {
        let root = if self.is_function() { self.unit.program.root() } else { Path::new("") };
        Some(root.join(&self.span()?.source.path))
    }

    /// Where its script belongs: beside its source, unless that lies outside the package.
    pub fn script_path(&self) -> PathBuf {
        let is_foreign = |span: Span| Path::new(&span.source.path).is_absolute();
        match self.file() {
            Some(file) if !(self.span().is_some_and(is_foreign) && self.unit.origin.is_dir()) => {
                file.with_extension("script")
            }
            _ => self.unit.program.root().join("rustydl.script"),
        }
    }

    /// Its name without that of its crate.
    pub fn local_name(&self) -> &str {
        self.name.strip_prefix(&self.unit.prefix).unwrap_or(&self.name)
    }

    /// Otherwise it is the goal of a `.key` file, or a taclet marked `\lemma`.
    pub fn is_function(&self) -> bool {
        !matches!(self.kind, Kind::Posed(_))
    }

    /// Whether `verify` takes it without `--all`.
    pub fn is_annotated(&self) -> bool {
        !matches!(&self.kind, Kind::Function(entry) if !entry.has_contract && !entry.trusted)
    }

    pub fn entry(&self) -> Option<&Entry> {
        if let Kind::Function(entry) = &self.kind { Some(entry) } else { None }
    }

    /// Another function of its own crate, or of one that it uses.
    pub(crate) fn beside(&self, entry: Entry) -> Target {
        self.unit.target(entry)
    }

    pub fn is_trusted(&self) -> bool {
        matches!(&self.kind, Kind::Function(entry) if entry.trusted)
    }

    /// The crate in which it is verified.
    pub fn program(&self) -> &Program {
        &self.unit.program
    }

    /// Lowers it, which can take a large stack.
    pub fn function(&self) -> Result<Function, Unsupported> {
        match &self.kind {
            Kind::Function(entry) => self.unit.program.function(entry),
            Kind::Definition(instance) => Ok(*instance),
            Kind::Posed(posed) => {
                let construct = "a problem in the place of a function".into();
                Err(Unsupported { construct, span: Some(posed.span) })
            }
        }
    }

    /// The function that its obligations are about, if there is one.
    pub(crate) fn subject(&self) -> Option<Function> {
        match &self.kind {
            Kind::Posed(posed) if let Question::Cases(function, _) = posed.question => {
                Some(function)
            }
            _ => self.function().ok(),
        }
    }

    /// Everything that is to be proved. Like [`Target::function`], it needs a large stack.
    pub fn obligations(&self, semantics: Semantics) -> Result<Obligations, Rejection> {
        Ok(Obligations {
            target: self.clone(),
            all: self.obligations_with(self.options(semantics))?,
        })
    }

    fn obligations_with(&self, options: Options) -> Result<Vec<Obligation>, Rejection> {
        if let Kind::Definition(instance) = self.kind {
            return Ok(vec![Obligation::of(Subject::Definition(instance), options)?]);
        }
        let Kind::Posed(posed) = &self.kind else {
            let function = self.function()?;
            self.program().check_supported(function)?;
            return Obligation::all_of(function, options);
        };
        match &posed.question {
            Question::Sequent(sequent) => Ok(vec![Obligation::problem(sequent.clone(), options)?]),
            Question::Cases(function, cases) => {
                self.program().check_supported(*function)?;
                cases
                    .iter()
                    .map(|&it| Obligation::of(Subject::Contract(*function, it), options))
                    .collect()
            }
            Question::Unsupported(unsupported) => Err(unsupported.clone().into()),
        }
    }

    /// The calculus, and the user's taclets that it may use.
    pub fn rules(&self) -> Arc<RuleBase> {
        Arc::clone(match &self.kind {
            Kind::Function(_) | Kind::Definition(_) => &self.unit.theory.rules,
            Kind::Posed(posed) => &posed.rules,
        })
    }

    pub fn options(&self, semantics: Semantics) -> Options {
        let pointer_bits = self.unit.program.pointer_bits() as u8;
        let options =
            self.unit.theory.options.unwrap_or(Options { pointer_bits, ..Options::default() });
        match options.integers {
            Integers::Checked if semantics.ignore_overflow => {
                Options { integers: Integers::Unbounded, ..options }
            }
            _ => options,
        }
    }

    /// For reading terms in a goal: its own names, and those that the user's files declare.
    pub fn scope(&self, goal: &Sequent) -> Scope {
        let own = Scope::new(goal).with_pointer_bits(self.unit.program.pointer_bits() as u8);
        self.unit.theory.scopes.iter().fold(own, Scope::with_declarations)
    }

    pub fn warnings(&self) -> &[Finding] {
        if let Kind::Posed(posed) = &self.kind { &posed.warnings } else { &[] }
    }

    /// The text of the user's rule files, on which its result depends.
    pub(crate) fn rule_texts(&self) -> Vec<&str> {
        self.unit.theory.sources.iter().map(|source| source.text.as_str()).collect()
    }

    /// What proves the taclet of this name, if that is a lemma.
    pub(crate) fn lemma(&self, name: &str) -> Option<Target> {
        let lemma = self.unit.theory.lemmas.iter().find(|lemma| lemma.name == name)?;
        Some(self.unit.posed(Arc::clone(lemma)))
    }

    /// An instance of its generic `function` that can be run, with the same contract.
    pub fn example(&self, function: Function) -> Option<Function> {
        let Kind::Function(entry) = &self.kind else { return None };
        let example = self.unit.program.example(entry)?;
        (example.contracts().ok()?.len() == function.contracts().ok()?.len()).then_some(example)
    }

    /// The claim that the recursion of `instance` ends, in the same crate as this target.
    pub(crate) fn definition_of(&self, instance: Function) -> Target {
        // An instance too large for a fingerprint is known in this process alone.
        let content = Fingerprint::of(instance, &[], Reach::Contracts)
            .map(|fingerprint| fingerprint.digest)
            .ok_or((std::process::id(), std::ptr::from_ref(&**instance).addr()));
        let owners = self.program().parameter_owners(instance);
        let owners: Vec<&str> = owners.iter().map(|owner| owner.as_str()).collect();
        let key = Key::Definition(format!("{:032x}", digest((content, owners))));
        self.unit.make(key, self.name_of(instance.name), Kind::Definition(instance))
    }

    /// Tells it from the others of its crate.
    fn item(&self) -> Name {
        match &self.kind {
            Kind::Function(entry) => entry.name,
            Kind::Definition(instance) => Name::new(&format!("definition of {}", instance.name)),
            Kind::Posed(posed) => Name::new(&format!("{} at {}", posed.name, posed.span)),
        }
    }

    pub fn is_called(&self, name: &str) -> bool {
        let in_crate = || format!("{}::{}", self.unit.program.name(), self.item());
        names(name, &self.name) || names(name, &in_crate())
    }

    pub fn id(&self) -> TargetId {
        TargetId { unit: self.unit.index, key: self.key.clone() }
    }

    pub fn heading(&self) -> Heading {
        Heading { id: self.id(), name: self.name.clone(), place: self.span().map(Place::from) }
    }

    pub(crate) fn load(&self) -> usize {
        self.unit.load
    }

    /// The function with this `item`, in its own crate or one that it uses.
    pub(crate) fn neighbour(&self, item: Name) -> Option<Target> {
        self.unit.find(&Key::Function(item.to_string()))
    }

    /// What results call the function with this `item`.
    pub(crate) fn name_of(&self, item: Name) -> String {
        self.unit.name_of(item)
    }

    /// Stays the same from run to run, and differs between projects.
    pub(crate) fn lasting_id(&self) -> impl std::hash::Hash {
        (&self.unit.origin, self.unit.program.name(), self.name.as_str(), self.item().as_str())
    }
}
