//! A compiled crate, as the rest of rustydl sees it.

mod delicate;
mod emptiness;
mod image;
mod reach;
mod trees;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use rustydl_logic::{Function, Name, Source, Span, Term, Trust, Unsupported};
use rustydl_thir::markers;

pub use self::reach::reachable;
use crate::crates::Crates;
use crate::driver::{self, Compilation, Input, Options};
use crate::items::ItemKind;
use crate::lower::{Lowerer, Section};
use crate::resolve::Target;
use crate::spec::{SideFile, Specified};
use crate::types::{DefId, Head};

const PREBUILT: driver::Prebuilt = include!(concat!(env!("OUT_DIR"), "/prebuilt.rs"));

/// Why nothing can be verified.
#[derive(Debug)]
pub enum Error {
    Driver(driver::Error),
    /// The compiler's trees have a shape that this version of rustydl does not know.
    Unreadable(String),
    /// The side file is malformed, or does not fit the crate.
    SideFile(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Driver(error) => error.fmt(f),
            Error::SideFile(message) => f.write_str(message),
            Error::Unreadable(what) => write!(f, "cannot load the program: found {what}"),
        }
    }
}

impl std::error::Error for Error {}

/// Compiles a file or a package, giving one program for each of its targets.
pub fn load(input: &Input, options: &Options) -> Result<Vec<Program>, Error> {
    load_for(input, options, None)
}

/// The same, but `usize` may be given another width than the compiler's.
pub fn load_for(
    input: &Input,
    options: &Options,
    pointer_bits: Option<u32>,
) -> Result<Vec<Program>, Error> {
    let side_file = options.side_file.as_deref().map(SideFile::read).transpose()?;
    let mut compilations = driver::compile(input, options, PREBUILT).map_err(Error::Driver)?;
    for compilation in &mut compilations {
        compilation.pointer_bits = pointer_bits.unwrap_or(compilation.pointer_bits);
    }
    if let Some(side_file) = &side_file {
        side_file.annotate(&mut compilations)?;
    }
    let programs = compilations
        .into_iter()
        .map(|it| Program::new(it, options))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(side_file) = &side_file {
        programs.iter().for_each(|program| program.lowerer.provide_side_file(side_file.source));
    }
    if let (Input::Text { name, source }, [program]) = (input, &programs[..]) {
        let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        program.lowerer.provide_source(&file, source);
    }
    Ok(programs)
}

/// Compiles the first target of `input` as if its root had one more module, with this text.
/// Errors in that text are placed in the file `shown`.
pub fn load_with_module(
    input: &Input,
    options: &Options,
    module: &str,
    text: &str,
    shown: &str,
) -> Result<Program, Error> {
    let missing = || Error::Unreadable("no crate".into());
    let compilations = driver::compile(input, options, PREBUILT).map_err(Error::Driver)?;
    let mut compilation = compilations.into_iter().next().ok_or_else(missing)?;
    let dump = compilation.crates.pop().ok_or_else(missing)?;
    let mut sources = compilation.invocation.sources().map_err(Error::Driver)?;
    let root = sources.first().cloned().ok_or_else(missing)?;
    let path = dump.root.join(&root);
    let root_text = std::fs::read_to_string(&path)
        .map_err(|cause| Error::Driver(driver::Error::Input { path, cause }))?;
    let root_text = format!("{root_text}\n#[path = \"{module}.rs\"] mod {module};\n");
    let file = Path::new(&root).with_file_name(format!("{module}.rs")).display().to_string();
    sources.push(file.clone());
    let text_of =
        |name: &str| (name == root).then_some(&*root_text).or((name == file).then_some(text));
    let mut extended = match compilation.invocation.with_replaced(&dump, &sources, text_of) {
        Err(driver::Error::Compile(output)) => {
            Err(driver::Error::Compile(output.replace(&file, shown)))
        }
        other => other,
    }
    .map_err(Error::Driver)?;
    extended.externs.push("rustydl_contracts".into());
    compilation.crates.push(extended);
    let program = Program::new(compilation, options)?;
    program.lowerer.provide_source(&file, text);
    Ok(program)
}

/// One crate to verify. Functions are lowered when first needed, on any thread; deeply nested
/// code needs a stack of some 64 MB.
#[derive(Clone)]
pub struct Program {
    pub(crate) lowerer: Arc<Lowerer>,
    pub(crate) invocation: driver::Invocation,
}

/// A function that the user wrote.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its path without the crate, which no other entry has. It is the `item` of every instance.
    /// The `item` of a function of another crate is `::CRATE::NAME`.
    pub name: Name,
    /// Its signature.
    pub span: Option<Span>,
    /// Whether it has annotations, or must meet the contract of a trait's method.
    pub has_contract: bool,
    pub trusted: bool,
    pub(crate) def: DefId,
}

impl Program {
    pub fn new(compilation: Compilation, options: &Options) -> Result<Program, Error> {
        let invocation = compilation.invocation.clone();
        let crates =
            Crates::index(compilation).map_err(|error| Error::Unreadable(error.to_string()))?;
        Ok(Program { lowerer: Lowerer::new(crates, options.trust_impls), invocation })
    }

    /// The name of the crate.
    pub fn name(&self) -> &str {
        &self.lowerer.crates().user().dump.name
    }

    /// The folder that the paths of its sources are relative to.
    pub fn root(&self) -> &Path {
        &self.lowerer.crates().user().dump.root
    }

    pub fn pointer_bits(&self) -> u32 {
        self.lowerer.crates().pointer_bits
    }

    /// The functions of the crate in the order of the source, without the derived ones.
    pub fn entries(&self) -> Vec<Entry> {
        let crates = self.lowerer.crates();
        let is_written = |def: &&DefId| {
            let holder = crates.container(def).and_then(|holder| crates.kind(holder));
            let is_function = crates.item_text(def).is_some()
                && matches!(crates.kind(def), Some(ItemKind::Fn { .. }) | None);
            is_function
                && !def.name().starts_with("__rustydl_")
                && !matches!(holder, Some(ItemKind::Impl { derived: true, .. }))
        };
        let mut entries: Vec<Entry> =
            crates.user().bodies.iter().filter(is_written).map(|def| self.entry(def)).collect();
        entries.sort_by_key(|entry| entry.span.map(|span| (&span.source.data().path, span.start)));
        entries
    }

    /// The function of any crate that has this `item`. Those of `std` have no entry.
    pub fn entry_named(&self, item: Name) -> Option<Entry> {
        let last = item.rsplit("::").next().map(crate::types::plain_name)?;
        let mut namesakes =
            self.lowerer.crates().bodies_named(last).iter().filter(|def| !def.is_model());
        namesakes.find(|def| self.lowerer.item_name(def) == item).map(|def| self.entry(def))
    }

    pub fn entry(&self, def: &DefId) -> Entry {
        let (name, span) = (self.lowerer.item_name(def), self.lowerer.span_of(def));
        let target = Target::Body(self.lowerer.resolver.at_own_params(def));
        let specified = || Specified::new(&self.lowerer, &target);
        // A large crate is listed without parsing each of its bodies.
        let text = self.lowerer.crates().body_text(def);
        let has_contract = text.is_some_and(markers::may_occur) || specified().has_annotations();
        let trusted = text.is_none_or(|text| markers::may_have(text, "trusted"))
            && specified().trust() == Trust::Trusted;
        Entry { name, span, has_contract, trusted, def: def.clone() }
    }

    /// Whether it is `#[trusted]`, or an external specification.
    pub fn is_assumed(&self, entry: &Entry) -> bool {
        let target = Target::Body(self.lowerer.resolver.at_own_params(&entry.def));
        matches!(Specified::new(&self.lowerer, &target).trust(), Trust::Trusted | Trust::External)
    }

    /// The instance to verify: the one at the function's own generic parameters.
    pub fn function(&self, entry: &Entry) -> Result<Function, Unsupported> {
        self.lowerer.entry_function(&entry.def)
    }

    /// An instance of a generic function that can be run: `i32` takes the place of each type
    /// parameter, if it meets the bounds.
    pub fn example(&self, entry: &Entry) -> Option<Function> {
        self.lowerer.function(&Target::Body(self.lowerer.resolver.example(&entry.def)?)).ok()
    }

    /// The functions that this section of `function` names in the source, with their generic
    /// arguments filled in.
    pub fn mentioned(
        &self,
        function: Function,
        section: Section,
    ) -> Result<Vec<Function>, Unsupported> {
        match section {
            Section::Body => _ = function.body()?,
            Section::Contracts => _ = function.contracts()?,
            Section::Meaning => _ = function.meaning()?,
        }
        Ok(self.lowerer.mentions.of(function, section))
    }

    /// The body for a proof that may speak of a panic and the state after it.
    pub fn panicking_body(&self, function: Function) -> Result<Term, Unsupported> {
        self.lowerer.panicking_body(function)
    }

    /// Whether running it in the calculus can fail where the compiled code does something else.
    pub fn may_fail_in_proof_only(&self, function: Function) -> bool {
        self.lowerer.may_fail_in_proof_only(function)
    }

    /// The instances that the functions lowered so far mention under this `name`.
    pub fn instances_named(&self, name: &str) -> Vec<Function> {
        let functions = self.lowerer.functions.entries().into_iter().filter_map(|it| it.1.ok());
        functions.filter(|function| function.name.as_str() == name).collect()
    }

    /// The instance of a generic function at those parameters of `user` that have the same names,
    /// if they meet its bounds.
    pub fn instance_for(&self, entry: &Entry, user: Function) -> Option<Function> {
        let user = self.lowerer.instances.get(&user, || None)?;
        let instance = self.lowerer.resolver.at_params_of(&entry.def, &user.def)?;
        self.lowerer.function(&Target::Body(instance)).ok()
    }

    /// The `item` of each function whose generic parameters occur in the arguments of this
    /// instance. What is proved about it rests on their bounds.
    pub fn parameter_owners(&self, function: Function) -> Vec<Name> {
        let mut owners = Vec::new();
        for arg in
            self.lowerer.instances.get(&function, || None).iter().flat_map(|it| it.args.iter())
        {
            arg.find(&mut |ty| {
                if let Head::Param { owner, .. } = ty.head() {
                    owners.push(self.lowerer.item_name(owner));
                }
                None::<()>
            });
        }
        owners
    }

    /// For a function whose trust is `Trait`: the `item` of each body that a call of it can run.
    /// Its contract holds if theirs do.
    pub fn implementations(&self, function: Function) -> Vec<Name> {
        let targets = self.lowerer.functions.entries();
        let Some((Target::Abstract(method), _)) =
            targets.iter().find(|(_, other)| *other == Ok(function))
        else {
            return Vec::new();
        };
        self.lowerer.implementations(&method.def).map(|def| self.lowerer.item_name(def)).collect()
    }

    /// Whether the proof of its item, which asks for nothing, is about this instance or copy too.
    pub fn shares_proof_without_contract(&self, function: Function) -> bool {
        let instance = self.lowerer.instances.get(&function, || None);
        !self.lowerer.is_checked_copy(function)
            && instance.is_some_and(|it| !self.lowerer.hides_invariants(&it))
    }

    /// Whether the function comes from its source, or from a model.
    pub fn has_made(&self, function: Function) -> bool {
        self.lowerer.made.get(&function, || false)
    }

    /// Whether the two are one function, or copies of one.
    pub fn is_same_instance(&self, one: Function, other: Function) -> bool {
        let instance = |function| self.lowerer.instances.get(&function, || None);
        one.item == other.item && instance(one) == instance(other)
    }

    /// Whether the instance surely meets its bounds.
    pub fn meets_bounds(&self, function: Function) -> bool {
        let (instance, resolver) =
            (self.lowerer.instances.get(&function, || None), &self.lowerer.resolver);
        instance.is_none_or(|it| {
            it.def.is_model() || resolver.surely_meets_bounds(&resolver.scope_of(&it))
        })
    }

    /// Whether it implements a trait's method that has a contract.
    pub fn inherits_contract(&self, function: Function) -> bool {
        let instance = self.lowerer.instances.get(&function, || None);
        instance.is_some_and(|it| Specified::new(&self.lowerer, &Target::Body(it)).inherits())
    }

    /// What a generic proof assumed about the sizes of items, and these instances in it do not meet.
    pub fn unmet_item_proviso(&self, functions: &[Function]) -> Option<String> {
        self.lowerer.unmet_item_proviso(functions)
    }

    /// The user's files that the spans made so far point into.
    pub fn sources(&self) -> Vec<Source> {
        let sources = self.lowerer.sources.entries().into_iter().filter_map(|(_, source)| source);
        let mut sources: Vec<Source> = sources.filter(|source| !source.is_model).collect();
        sources.sort_by_key(|source| &source.data().path);
        sources
    }
}
