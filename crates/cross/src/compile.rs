//! Compiles a crate with its harness, by the command that it was verified with.
//!
//! cargo has only checked the dependencies, so they are compiled here too. Those that need no added
//! code are kept beside cargo's output, in rustydl's own target folder.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use rustydl_lower::driver::{Cache, CrateCommand, Role};
use tempfile::TempDir;

use crate::additions::extended;
use crate::complaints::{Complaint, Failure, complaints};
use crate::harness::{self, Piece};
use crate::inputs::Batch;
use crate::mirror::Mirror;
use crate::native::{Native, RUNTIME, Site, crate_alias};
use crate::process::Process;

const RUNTIME_FILES: &[(&str, &str)] = &[
    ("lib.rs", include_str!("../runtime/lib.rs")),
    ("closure.rs", include_str!("../runtime/closure.rs")),
    ("library.rs", include_str!("../runtime/library.rs")),
    ("values.rs", include_str!("../runtime/values.rs")),
    ("wire.rs", include_str!("../runtime/wire.rs")),
];
/// They say what to produce and where. `-C` stands for the options that follow it.
const REPLACED_OPTIONS: &[&str] = &[
    "--color",
    "--crate-type",
    "--emit",
    "--error-format",
    "--json",
    "--out-dir",
    "-Cextra-filename",
    "-Cincremental",
    "-Clto",
];
const OPTIONS: &[&str] = &[
    "--error-format=json",
    "-Copt-level=0",
    "-Cdebuginfo=0",
    "-Cpanic=unwind",
    "-Cembed-bitcode=no",
    "-Cdebug-assertions=on",
    "-Coverflow-checks=on",
    "-Cmetadata=linked",
];

/// A crate of the build.
struct Member {
    command: CrateCommand,
    /// Its position among the crates that were read, and its root file.
    read: Option<(usize, String)>,
    library: Option<PathBuf>,
}

pub(crate) struct Compiler {
    members: Vec<Member>,
    runtime: PathBuf,
    folder: TempDir,
    outputs: usize,
    processes: Vec<Process>,
    /// For each case, its process.
    cases: BTreeMap<usize, Result<usize, Failure>>,
    /// It may be a temporary one, and holds the runtime.
    _cache: Cache,
}

impl Compiler {
    pub fn new(native: &Native) -> Result<Compiler, Failure> {
        if !cfg!(unix) {
            return Err("it needs a Unix system".into());
        }
        let crates = native.crates();
        let commands = native.invocation().commands(crates[crates.len() - 1].0)?;
        let member = |command: CrateCommand| {
            let read = crates.iter().enumerate().find_map(|(position, (dump, root))| {
                let role = if command.metadata.is_some() { Role::Dependency } else { Role::User };
                let root = root
                    .as_ref()
                    .filter(|_| dump.role == role && dump.root == command.directory)?;
                command.arguments.contains(root).then(|| (position, root.clone()))
            });
            Member { command, read, library: None }
        };
        let members: Vec<Member> = commands.into_iter().map(member).collect();
        let own = &members[members.len() - 1].command;
        check_target(own)?;
        let cache = Cache::open()?;
        Ok(Compiler {
            runtime: own.own_library(&cache, RUNTIME, RUNTIME_FILES)?,
            members,
            folder: tempfile::tempdir()?,
            outputs: 0,
            processes: Vec::new(),
            cases: BTreeMap::new(),
            _cache: cache,
        })
    }

    /// Compiles the crate at this position, with each batch as the case of its number.
    pub fn build(mut self, krate: usize, batches: &[&Batch]) -> Compiler {
        let mut seen = HashSet::new();
        let support = batches.iter().flat_map(|batch| &batch.call.support);
        let support: Vec<Piece> =
            support.filter(|&it| seen.insert(it)).flat_map(harness::supporting).collect();
        let cases = batches.iter().enumerate().map(|(number, batch)| harness::case(number, batch));
        let subject =
            self.members.iter().position(|it| it.read.as_ref().is_some_and(|it| it.0 == krate));
        let linked = subject.ok_or("the command that compiles its crate is not known".into());
        let built = linked.and_then(|subject| {
            self.link_imports(subject, &support)?;
            self.executable(
                subject,
                support.into_iter().filter(|it| it.site.krate == krate).chain(cases).collect(),
            )
        });
        if let Err(failure) = built {
            for number in 0..batches.len() {
                self.cases.entry(number).or_insert_with(|| Err(failure.clone()));
            }
        }
        self
    }

    pub fn process_for(&mut self, case: usize) -> Result<&mut Process, &Failure> {
        self.cases[&case].as_ref().map(|&at| &mut self.processes[at])
    }

    fn imports_of(&self, member: usize) -> Vec<usize> {
        let position =
            |file| self.members.iter().position(|it| it.command.metadata.as_deref() == Some(file));
        self.members[member].command.imports().filter_map(|(_, file)| position(file)).collect()
    }

    fn link_imports(&mut self, user: usize, support: &[Piece]) -> Result<(), Failure> {
        for member in self.imports_of(user) {
            if self.members[member].library.is_none() {
                self.link_imports(member, support)?;
                let krate = self.members[member].read.as_ref().map(|it| it.0);
                let own = support.iter().filter(|piece| Some(piece.site.krate) == krate);
                self.members[member].library = Some(self.library(member, own.cloned().collect())?);
            }
        }
        Ok(())
    }

    fn library(&mut self, member: usize, mut pieces: Vec<Piece>) -> Result<PathBuf, Failure> {
        let imports: Vec<_> = self
            .imports_of(member)
            .iter()
            .flat_map(|&it| self.members[it].library.clone())
            .collect();
        let command = &self.members[member].command;
        let metadata = command.metadata.clone().unwrap_or_default();
        let mut key = DefaultHasher::new();
        (command.stamp(), &imports, OPTIONS).hash(&mut key);
        let is_lasting =
            pieces.is_empty() && !imports.iter().any(|it| it.starts_with(&self.folder));
        let home =
            if is_lasting { metadata.with_file_name("linked") } else { self.folder.path().into() };
        let stem = metadata.file_stem().unwrap_or_default().to_string_lossy();
        let folder = home.join(format!("{stem}-{:x}", key.finish()));
        let library = folder.join(format!("{stem}-linked.rlib"));
        if !library.is_file() {
            fs::create_dir_all(&home)?;
            let staging = tempfile::tempdir_in(&home)?;
            let output = staging.path().join(format!("{stem}-linked.rlib"));
            self.compile_what_fits(member, &mut pieces, &output)?;
            // If a concurrent run was faster, its library stays.
            fs::rename(staging.path(), &folder)
                .or_else(|cause| library.is_file().then_some(()).ok_or(cause))?;
        }
        Ok(library)
    }

    /// Where rustc's errors point into no piece, the cases are tried half by half.
    fn executable(&mut self, member: usize, mut pieces: Vec<Piece>) -> Result<(), Failure> {
        self.outputs += 1;
        let output = self.folder.path().join(format!("harness{}", self.outputs));
        let compiled = self.compile_what_fits(member, &mut pieces, &output);
        let (cases, mut support): (Vec<_>, Vec<_>) =
            pieces.into_iter().partition(|it| it.case.is_some());
        let numbers = cases.iter().filter_map(|piece| piece.case);
        match compiled {
            Ok(()) => {
                self.cases.extend(numbers.map(|number| (number, Ok(self.processes.len()))));
                self.processes.push(Process::new(output));
            }
            Err(failure) if cases.len() <= 1 => {
                self.cases.extend(numbers.map(|number| (number, Err(failure.clone()))));
            }
            Err(_) => {
                self.compile_what_fits(member, &mut support, &output)?;
                for half in cases.chunks(cases.len().div_ceil(2)) {
                    self.executable(member, [&support, half].concat())?;
                }
            }
        }
        Ok(())
    }

    /// Removes the pieces that rustc rejects, until it accepts the rest.
    fn compile_what_fits(
        &mut self,
        member: usize,
        pieces: &mut Vec<Piece>,
        output: &Path,
    ) -> Result<(), Failure> {
        loop {
            let complaints = self.compile(member, pieces, output)?;
            let Some(first) = complaints.first() else { return Ok(()) };
            let mut rejected = BTreeMap::new();
            for complaint in complaints.iter().rev() {
                rejected.extend(complaint.pieces.iter().map(|&at| (at, &complaint.failure)));
            }
            if rejected.is_empty() {
                return Err(first.failure.clone());
            }
            for (at, failure) in rejected.into_iter().rev() {
                pieces[at].texts.remove(0);
                if pieces[at].texts.is_empty() {
                    self.cases
                        .extend(pieces.remove(at).case.map(|case| (case, Err(failure.clone()))));
                }
            }
        }
    }

    /// `output` is an executable unless it is named as a library.
    fn compile(
        &self,
        member: usize,
        pieces: &[Piece],
        output: &Path,
    ) -> Result<Vec<Complaint>, Failure> {
        let Member { command, read, .. } = &self.members[member];
        let is_library = output.extension().is_some();
        let mut rustc = command.rustc();
        let mut arguments = self.arguments(command);
        let (mut extents, mut mirror) = (Vec::new(), None);
        if let Some((krate, root)) = read.as_ref().filter(|_| !is_library || !pieces.is_empty()) {
            let mut additions: Vec<(&Site, &str)> =
                pieces.iter().map(|it| (&it.site, &*it.texts[0])).collect();
            let end = Site { krate: *krate, file: root.clone(), position: None };
            let entry = harness::entry_point(pieces.iter().filter_map(|piece| piece.case));
            additions.push((&end, if is_library { "" } else { &entry }));
            let directory = std::path::absolute(&command.directory)?;
            let files;
            (files, extents) = extended(&directory, &additions);
            let mirror = mirror.insert(Mirror::new(self.folder.path(), &directory, &files)?);
            rustc.current_dir(mirror.path_of(&directory));
            if Path::new(root).is_absolute() {
                let moved = mirror.path_of(Path::new(root)).display().to_string();
                arguments.iter_mut().filter(|it| *it == root).for_each(|it| it.clone_from(&moved));
            }
            arguments.push(format!("--remap-path-prefix={}=/", mirror.root().display()));
            arguments.push("-Zcrate-attr=feature(specialization, rustc_attrs)".into());
            arguments.push(format!("--extern={RUNTIME}={}", self.runtime.display()));
        }
        rustc.args(arguments).args(OPTIONS).arg("-o").arg(output);
        rustc.arg(if is_library { "--crate-type=rlib" } else { "--crate-type=bin" });
        let ran = rustc.stdin(Stdio::null()).output()?;
        if ran.status.success() {
            return Ok(Vec::new());
        }
        let printed = String::from_utf8_lossy(&ran.stderr);
        extents.truncate(pieces.len());
        match complaints(&printed, &extents) {
            found if found.is_empty() => {
                Err(format!("rustc ended with {}: {printed}", ran.status).into())
            }
            found => Ok(found),
        }
    }

    /// The recorded arguments, with the libraries that have been compiled in the place of metadata.
    fn arguments(&self, command: &CrateCommand) -> Vec<String> {
        let (mut kept, mut rest) = (Vec::new(), command.arguments.iter());
        while let Some(argument) = rest.next() {
            let mut argument = argument.clone();
            if argument == "-C" {
                argument.extend(rest.next().cloned());
            } else if argument.starts_with("--") && REPLACED_OPTIONS.contains(&&*argument) {
                rest.next();
            }
            let (name, value) = argument.split_once('=').unwrap_or((&argument, ""));
            let imported = self
                .members
                .iter()
                .find(|it| it.command.metadata.as_deref() == Some(Path::new(value)));
            match imported.and_then(|member| member.library.as_ref()) {
                Some(library) => kept.push(format!("{name}={}", library.display())),
                None if REPLACED_OPTIONS.contains(&name) => {}
                None => kept.push(argument),
            }
        }
        for Member { read, library, .. } in &self.members {
            let Some(library) = library else { continue };
            kept.extend(library.parent().map(|it| format!("-Ldependency={}", it.display())));
            kept.extend(
                read.as_ref()
                    .map(|it| format!("--extern={}={}", crate_alias(it.0), library.display())),
            );
        }
        kept.extend(self.runtime.parent().map(|it| format!("-Ldependency={}", it.display())));
        kept
    }
}

fn check_target(command: &CrateCommand) -> Result<(), Failure> {
    let Some(pair) = command.arguments.windows(2).find(|pair| pair[0] == "--target") else {
        return Ok(());
    };
    let host = command.rustc().arg("--print=host-tuple").output()?.stdout;
    match String::from_utf8_lossy(&host).trim() == pair[1] {
        true => Ok(()),
        false => Err(format!("code for `{}` cannot run on this machine", pair[1]).into()),
    }
}
