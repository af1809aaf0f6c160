//! What passes between processes: a project one way, and evidence on it the other.
//!
//! A worker gets the programs that its parent has compiled, so an edit on disk cannot make the two
//! disagree. Evidence is accepted only by the project of which its own is a copy.

use std::ffi::OsString;

use rustydl_lower::Program;
use serde::{Deserialize, Serialize};

use crate::fingerprint::digest;
use crate::link::Linked;
use crate::project::{LoadError, Project};

/// All that another process needs to have the same project, without the compiler.
#[derive(Serialize, Deserialize)]
pub struct Image {
    path: OsString,
    is_package: bool,
    rules: Vec<OsString>,
    programs: Vec<Program>,
    original: Original,
    /// Of the problem and rule files, which are read again.
    theory: String,
}

/// Names a project by the process that loaded it, and its number there.
pub(crate) type Original = (u32, usize);

impl Project {
    pub fn image(&self) -> Image {
        Image {
            path: self.path.clone().into(),
            is_package: self.is_package(),
            rules: self.rules.iter().map(Into::into).collect(),
            programs: self.units.iter().map(|unit| unit.program.clone()).collect(),
            original: self.original(),
            theory: self.theory_digest(),
        }
    }

    pub fn from_image(image: Image) -> Result<Project, LoadError> {
        let Image { path, is_package, rules, programs, original, theory } = image;
        let rules = rules.into_iter().map(Into::into).collect();
        let mut project = Project::of_programs(path.as_ref(), is_package, rules, programs)?;
        if project.theory_digest() != theory {
            return Err("a problem or rule file has changed since it was loaded".to_owned().into());
        }
        project.copy_of = Some(original);
        Ok(project)
    }

    fn original(&self) -> Original {
        self.copy_of.unwrap_or((std::process::id(), self.load_number()))
    }

    fn theory_digest(&self) -> String {
        let sources = self.units.iter().flat_map(|unit| &unit.theory.sources);
        digest(Vec::from_iter(sources.map(|source| &source.text))).to_string()
    }
}

/// Evidence as text. Like a record of the cache, it has a checksum against mistakes, not malice.
#[derive(Serialize, Deserialize)]
pub struct Sealed {
    statement: String,
    seal: String,
}

fn seal(statement: &str, project: &Project) -> String {
    digest((env!("CARGO_PKG_VERSION"), project.original(), statement)).to_string()
}

impl Sealed {
    /// `None` for evidence on another project.
    pub fn new(evidence: &Linked, project: &Project) -> Option<Sealed> {
        let statement = serde_json::to_string(&evidence.statement).ok()?;
        let seal = seal(&statement, project);
        (evidence.load == project.load_number()).then_some(Sealed { statement, seal })
    }

    /// `None` if it has been changed, or is about another project.
    pub fn open(self, project: &Project) -> Option<Linked> {
        if self.seal != seal(&self.statement, project) {
            return None;
        }
        let statement = serde_json::from_str(&self.statement).ok()?;
        Some(Linked { load: project.load_number(), statement })
    }
}
