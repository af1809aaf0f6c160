//! Loading a file, a package or a workspace.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{fmt, fs};

use rustydl_logic::Source;
use rustydl_lower::Program;
use rustydl_lower::driver::{self, Input, Package, Toolchain};

use crate::carrier::Original;
use crate::key::Theory;
use crate::target::{Target, TargetId, Unit};

#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// The edition of a single file: 2021 unless given.
    pub edition: Option<String>,
    /// Whether compile errors carry terminal colours.
    pub color: bool,
    /// Whether cargo reports its progress on the error stream.
    pub progress: bool,
    /// Contracts for the functions of the crate, kept apart from its source.
    pub side_file: Option<PathBuf>,
    /// Whether to assume that the impls behind generic parameters do not panic.
    pub trust_impls: bool,
    /// Cargo's options. The directory is that of the path being loaded.
    pub package: Package,
    /// Files with more taclets.
    pub rules: Vec<PathBuf>,
}

impl LoadOptions {
    pub(crate) fn driver(&self) -> driver::Options {
        driver::Options {
            edition: self.edition.clone(),
            color: self.color,
            progress: self.progress,
            side_file: self.side_file.clone(),
            trust_impls: self.trust_impls,
        }
    }
}

/// Why there is nothing to verify. Its text is ready to print.
#[derive(Debug)]
pub struct LoadError {
    text: String,
    has_own_heading: bool,
}

impl LoadError {
    /// Whether the text is a diagnostic that says `error` itself, as rustc's do.
    pub fn has_own_heading(&self) -> bool {
        self.has_own_heading
    }
}

impl From<String> for LoadError {
    fn from(text: String) -> LoadError {
        LoadError { text, has_own_heading: false }
    }
}

impl From<rustydl_lower::Error> for LoadError {
    fn from(error: rustydl_lower::Error) -> LoadError {
        let is_compiler = matches!(error, rustydl_lower::Error::Driver(driver::Error::Compile(_)));
        let mut text = error.to_string();
        // rustc's own advice, to turn on a nightly feature, leads astray.
        if text.contains("stmt_expr_attributes")
            && ["#[invariant", "#[variant"].iter().any(|it| text.contains(it))
        {
            text += "\n\nhelp: a loop can have annotations only if its function has one too; \
                     if it needs no contract, mark it `#[verified]`";
        }
        LoadError { text, has_own_heading: is_compiler }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for LoadError {}

/// As in `rustc 1.95.0 (59807616e 2026-04-14)`, for the current folder.
pub fn compiler_version() -> Result<String, LoadError> {
    let toolchain = Toolchain::find(Path::new(".")).map_err(rustydl_lower::Error::Driver)?;
    Ok(toolchain.version().to_owned())
}

/// Reads the rule base unless that is done, and says how long it took.
pub fn time_to_read_rules() -> Duration {
    static TIME: LazyLock<Duration> = LazyLock::new(|| {
        let started = Instant::now();
        rustydl_calculus::rules();
        started.elapsed()
    });
    *TIME
}

/// Its clones share everything.
#[derive(Clone)]
pub struct Project {
    pub(crate) path: PathBuf,
    is_package: bool,
    pub(crate) rules: Vec<PathBuf>,
    pub(crate) units: Vec<Arc<Unit>>,
    targets: Arc<[Target]>,
    /// For one that was made from an image.
    pub(crate) copy_of: Option<Original>,
}

fn is_problem(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("key") || it.eq_ignore_ascii_case("proof"))
}

impl Project {
    pub fn load(path: &Path, options: &LoadOptions) -> Result<Project, LoadError> {
        let shown = path.display();
        let found = fs::metadata(path).map_err(|cause| format!("cannot read {shown}: {cause}"))?;
        if found.is_dir() {
            return match path.join("Cargo.toml").is_file() {
                true => Project::load_package(path, options),
                false => Err(format!("the folder {shown} has no Cargo.toml").into()),
            };
        }
        if !found.is_file() {
            return Err(format!("cannot read {shown}: it is not a regular file").into());
        }
        if path.ends_with("Cargo.toml") {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            return Project::load_package(folder.unwrap_or(Path::new(".")), options);
        }
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if is_problem(path) {
            return Project::of_problem(path, options, None);
        }
        if let Some(option) = cargo_option(&options.package) {
            return Err(format!("`{option}` is for packages, and {shown} is a single file").into());
        }
        match extension.to_str() {
            Some("rs") => Project::compile(path, &Input::File(path.to_owned()), options),
            _ => Err(format!(
                "cannot tell what {shown} is: expected a .rs, .key or .proof file, or a package"
            )
            .into()),
        }
    }

    /// The package or workspace that cargo would build in the current folder.
    pub fn load_current_package(options: &LoadOptions) -> Result<Project, LoadError> {
        let here = std::env::current_dir()
            .map_err(|cause| format!("cannot read the current folder: {cause}"))?;
        if !here.ancestors().any(|folder| folder.join("Cargo.toml").is_file()) {
            let advice = "name a file or a package";
            return Err(format!("no Cargo.toml in {} or above: {advice}", here.display()).into());
        }
        Project::load_package(&here, options)
    }

    fn load_package(folder: &Path, options: &LoadOptions) -> Result<Project, LoadError> {
        if options.edition.is_some() {
            let reason = "`--edition` is for single files; a package's is in its Cargo.toml";
            return Err(reason.to_owned().into());
        }
        let package = Package { directory: folder.to_owned(), ..options.package.clone() };
        Project::compile(folder, &Input::Package(package), options)
    }

    fn compile(path: &Path, input: &Input, options: &LoadOptions) -> Result<Project, LoadError> {
        // The rules are read while the compiler runs.
        let _ = std::thread::Builder::new().stack_size(16 << 20).spawn(time_to_read_rules);
        let programs = rustydl_lower::load(input, &options.driver())?;
        let is_package = matches!(input, Input::Package(_));
        Project::of_programs(path, is_package, options.rules.clone(), programs)
    }

    pub(crate) fn of_programs(
        path: &Path,
        is_package: bool,
        rules: Vec<PathBuf>,
        mut programs: Vec<Program>,
    ) -> Result<Project, LoadError> {
        if !is_package && is_problem(path) {
            let options = LoadOptions { rules, ..LoadOptions::default() };
            return Project::of_problem(path, &options, programs.pop());
        }
        let mut crates = Vec::new();
        for program in programs {
            let mut theory = Theory::default();
            theory.add_files(&rules, &program)?;
            crates.push((program, theory));
        }
        let units = Unit::all(path, crates);
        let targets = units.iter().flat_map(Unit::targets).collect();
        Ok(Project { path: path.to_owned(), is_package, rules, units, targets, copy_of: None })
    }

    fn of_problem(
        path: &Path,
        options: &LoadOptions,
        compiled: Option<Program>,
    ) -> Result<Project, LoadError> {
        let (unit, targets) = crate::key::load(path, options, compiled)?;
        Ok(Project {
            path: path.to_owned(),
            is_package: false,
            rules: options.rules.clone(),
            units: vec![unit],
            targets: targets.into(),
            copy_of: None,
        })
    }

    /// The path that it was loaded from, for messages.
    pub fn title(&self) -> impl fmt::Display {
        self.path.display()
    }

    pub fn is_package(&self) -> bool {
        self.is_package
    }

    /// Every function, with a contract or not, in source order.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// A function, or another target that evidence in this process has named.
    pub fn find(&self, id: &TargetId) -> Option<Target> {
        self.units.get(id.unit)?.find(&id.key)
    }

    pub(crate) fn load_number(&self) -> usize {
        self.units.first().map_or(usize::MAX, |unit| unit.load)
    }

    /// The files that have been read so far, each with the path at which it lies.
    pub fn sources(&self) -> Vec<(PathBuf, Source)> {
        let of_unit = |unit: &Arc<Unit>| {
            let located = |source: Source| (unit.program.root().join(&source.path), source);
            let rules = unit.theory.sources.iter().map(|&it| (PathBuf::from(&it.path), it));
            // A problem's modalities are compiled from a text that lies nowhere.
            let rust = unit.program.sources().into_iter().map(located);
            rust.filter(|it| it.0.is_file()).chain(rules).collect::<Vec<_>>()
        };
        self.units.iter().flat_map(of_unit).collect()
    }
}

/// An option that would do nothing for a single file.
fn cargo_option(package: &Package) -> Option<&'static str> {
    let options = [
        ("--package", !package.packages.is_empty()),
        ("--workspace", package.workspace),
        ("--features", !package.features.is_empty()),
        ("--all-features", package.all_features),
        ("--no-default-features", package.no_default_features),
        ("--lib", package.lib),
        ("--bin", !package.bins.is_empty()),
        ("--target", package.target.is_some()),
    ];
    options.into_iter().find_map(|(option, is_given)| is_given.then_some(option))
}
