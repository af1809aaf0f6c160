//! The arguments that say what to load, shared by all subcommands.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use rustydl_verdict::{LoadError, LoadOptions, Package, Project};

const CARGO: &str = "Options for packages, as in cargo";

#[derive(Args, Clone)]
pub struct Input {
    /// A `.rs` file, a package or workspace folder, or a `.key` or `.proof` file [default: the
    /// current package]
    #[arg(value_hint = ValueHint::AnyPath)]
    pub path: Option<PathBuf>,
    /// The edition of a single `.rs` file [default: 2021]
    #[arg(long, value_name = "YEAR", value_parser = ["2015", "2018", "2021", "2024"])]
    edition: Option<String>,
    /// Take contracts and loop invariants from this side file, and leave the source as it is
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    specs: Option<PathBuf>,
    /// Assume that methods and closures without a contract do not panic where generic code calls
    /// them; the verdicts list each one
    #[arg(long)]
    trust_impls: bool,
    /// Add the taclets of this file to the calculus
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    rules: Vec<PathBuf>,

    /// Take the packages with this name, pattern or id
    #[arg(short, long = "package", value_name = "SPEC", help_heading = CARGO)]
    packages: Vec<String>,
    /// Take all packages of the workspace
    #[arg(long, help_heading = CARGO)]
    workspace: bool,
    /// Take only the library
    #[arg(long, help_heading = CARGO)]
    lib: bool,
    /// Take only this binary
    #[arg(long = "bin", value_name = "NAME", help_heading = CARGO)]
    bins: Vec<String>,
    /// Turn these features on
    #[arg(short = 'F', long, help_heading = CARGO)]
    features: Vec<String>,
    /// Turn all features on
    #[arg(long, help_heading = CARGO)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long, help_heading = CARGO)]
    no_default_features: bool,
    /// Verify for this target, with its `usize`
    #[arg(long, value_name = "TRIPLE", help_heading = CARGO)]
    target: Option<String>,
    /// The package's Cargo.toml
    #[arg(long, value_name = "FILE", conflicts_with = "path", help_heading = CARGO)]
    manifest_path: Option<PathBuf>,
    /// Do not use the network
    #[arg(long, help_heading = CARGO)]
    offline: bool,
    /// Do not change Cargo.lock
    #[arg(long, help_heading = CARGO)]
    locked: bool,
    /// Both --locked and --offline
    #[arg(long, help_heading = CARGO)]
    frozen: bool,
}

impl Input {
    pub fn load(&self) -> Result<Project, LoadError> {
        let flags =
            [(self.offline, "--offline"), (self.locked, "--locked"), (self.frozen, "--frozen")];
        let cargo_flags = flags.iter().filter(|(is_given, _)| *is_given);
        let options = LoadOptions {
            edition: self.edition.clone(),
            rules: self.rules.clone(),
            color: anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never,
            progress: io::stderr().is_terminal(),
            side_file: self.specs.clone(),
            trust_impls: self.trust_impls,
            package: Package {
                directory: PathBuf::new(),
                called_from: self.manifest_path.is_some().then(|| ".".into()),
                packages: self.packages.clone(),
                workspace: self.workspace,
                features: self.features.clone(),
                all_features: self.all_features,
                no_default_features: self.no_default_features,
                lib: self.lib,
                bins: self.bins.clone(),
                target: self.target.clone(),
                cargo_flags: cargo_flags.map(|(_, flag)| flag.to_string()).collect(),
            },
        };
        match self.path.as_ref().or(self.manifest_path.as_ref()) {
            Some(path) => Project::load(path, &options),
            None => Project::load_current_package(&options),
        }
    }
}
