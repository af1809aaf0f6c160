//! Each result is held against what the compiler prints for the real source.

mod items;
mod patch;

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::Sources;
use super::text::sections;
use crate::dump::{SEMANTICS, Trees};
use crate::{Invocation, Toolchain};

fn invocation(directory: &Path, root: &str) -> Invocation {
    let toolchain = Toolchain::find(Path::new(".")).unwrap();
    let mut command = toolchain.rustc();
    command.current_dir(directory).args(["--crate-type=lib", "--crate-name=c", "--edition=2021"]);
    Invocation::of(command.args(SEMANTICS).args(toolchain.contracts_args().unwrap()).arg(root))
}

/// A crate whose root is `lib.rs`.
struct Crate {
    folder: TempDir,
    invocation: Invocation,
}

impl Crate {
    fn new(root: &str) -> Crate {
        let folder = tempfile::tempdir().unwrap();
        Crate { invocation: invocation(folder.path(), "lib.rs"), folder }.with("lib.rs", root)
    }

    fn with(self, name: &str, text: &str) -> Crate {
        fs::write(self.folder.path().join(name), text).unwrap();
        self
    }

    fn sources(&self) -> Sources<'_> {
        Sources::from_root(&self.invocation, "lib.rs").unwrap()
    }

    fn trees(&self) -> Trees {
        Trees::print(&self.invocation, || Sources::from_root(&self.invocation, "lib.rs")).unwrap()
    }
}

/// Without the numbers of definitions, of anonymous constants and of macro expansions.
fn unnumbered(text: &str) -> String {
    let line = |line: &str| {
        let is_id = line.contains("DefId(") || line.contains('#') && !line.starts_with("span: ");
        line.replace(|c: char| is_id && (c.is_ascii_digit() || c == '#'), "") + "\n"
    };
    let headers = sections(text).unwrap().into_iter().map(|it| format!("{}\n", it.id.path));
    headers.chain(text.lines().map(line)).collect()
}

/// Names the first line that differs, since the texts are long.
#[track_caller]
fn assert_same(actual: &str, expected: &str) {
    let mut section = "";
    for (actual, expected) in actual.lines().zip(expected.lines()) {
        section = if expected.starts_with(crate::SECTION) { expected } else { section };
        assert_eq!(actual, expected, "in {section}");
    }
    assert_eq!(actual.len(), expected.len());
}
