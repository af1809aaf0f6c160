//! Prints parts of a crate from copies of its source in which the other parts are blank.
//!
//! The compiler is slow to print bodies with its items, in time cubic in their depth, and we discard
//! them. So the items come from a copy without bodies ([`items`]). Some bodies can come from a
//! copy without the others ([`stubs`]): the edited ones ([`patch`]), or a share of them ([`parts`]).
//!
//! - The compiler always checks the real source too, and all errors are from that run.
//! - Whatever is not blank keeps its line and column.
//! - No copy is made where a procedural macro other than ours can run.
//! - Nothing is blanked in the call or the definition of a macro, or that the crate can read as
//!   data ([`observers`]).
//! - Each result is held against what the compiler says of the real source. On any doubt it is
//!   `None`, and the real source is printed.

mod attributes;
mod edits;
mod items;
mod mirror;
mod numbers;
mod observers;
mod outline;
mod parts;
mod patch;
mod stubs;
#[cfg(test)]
mod tests;
mod text;
mod tokens;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Invocation;
use crate::dump::{Bodies, Printing, Trees};
pub(crate) use attributes::COPY_VARIABLE;
pub(crate) use items::{Blanking, joined};
pub(crate) use mirror::Mirror;
use outline::Outline;
pub(crate) use parts::LARGEST_PART;

/// The crates from which a crate can take attributes, besides `std`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Imports {
    pub contracts: bool,
}

#[derive(PartialEq, Eq)]
pub(crate) struct File {
    /// As spans name it.
    pub name: String,
    pub content: Vec<u8>,
}

impl File {
    fn is_rust(&self) -> bool {
        self.name.ends_with(".rs")
    }

    fn outline(&self, imports: Imports) -> Option<Outline<'_>> {
        Outline::of(str::from_utf8(&self.content).ok().filter(|_| self.is_rust())?, imports)
    }
}

/// All the files of a crate, the root first, and how it is compiled.
pub(crate) struct Sources<'a> {
    pub files: Vec<File>,
    invocation: &'a Invocation,
    imports: Imports,
    /// The files of the crates whose macros and constants it can use.
    linked: Vec<PathBuf>,
}

impl<'a> Sources<'a> {
    /// `None` if a copy may compile to something else than they do.
    pub fn read(invocation: &'a Invocation, names: &[String]) -> Option<Sources<'a>> {
        let linked = invocation.linked_sources()?;
        let read = |name: &String| {
            let content = fs::read(invocation.directory().join(name)).ok()?;
            Some(File { name: name.clone(), content })
        };
        let files = names.iter().map(read).collect::<Option<_>>()?;
        // Spans would name the copy's files otherwise than the real ones.
        let is_remapped = invocation.has_option("--remap-path-prefix");
        let is_usable = invocation.has_argument(names.first()?) && !is_remapped;
        let sources = Sources { files, invocation, imports: invocation.imports(), linked };
        (is_usable && sources.can_be_copied()).then_some(sources)
    }

    /// The same, given the root alone. The compiler is asked only if there may be more.
    pub fn from_root(invocation: &'a Invocation, root: &str) -> Option<Sources<'a>> {
        let alone = Sources::read(invocation, &[root.to_owned()])?;
        let tokens = tokens::Tokens::of(str::from_utf8(&alone.files[0].content).ok()?)?;
        let names_a_file = |token| match tokens.name(token) {
            "mod" => tokens.at(token + 2) != "{",
            word => matches!(word, "include" | "include_bytes" | "include_str"),
        };
        match tokens.all().any(names_a_file) {
            true => Sources::read(invocation, &invocation.sources().ok()?),
            false => Some(alone),
        }
    }

    /// Whether the files are still as they were read.
    pub fn are_current(&self) -> bool {
        let read = |file: &File| fs::read(self.invocation.directory().join(&file.name));
        self.files.iter().all(|file| read(file).is_ok_and(|content| content == file.content))
    }

    fn outlines(&self) -> Vec<Option<Outline<'_>>> {
        self.files.iter().map(|file| file.outline(self.imports)).collect()
    }

    fn has_relative_root(&self) -> bool {
        Path::new(&self.files[0].name).is_relative()
    }

    /// Writes the files, each with its text in `copies` if it has one. A relative root keeps its
    /// name, since the compiler runs in the mirror.
    fn mirrored(&self, copies: Vec<Option<String>>) -> Option<(Mirror, Command)> {
        let files = self.files.iter().zip(&copies).map(|(file, copy)| {
            (file.name.as_str(), copy.as_ref().map_or(&file.content[..], String::as_bytes))
        });
        let mirror = Mirror::new(self.invocation.directory(), files).ok()?;
        let root = &self.files[0].name;
        let mut command = match self.has_relative_root() {
            true => self.invocation.command(),
            false => self.invocation.with_root_moved(root, &mirror.prefix()).command(),
        };
        command.current_dir(mirror.of(self.invocation.directory()).ok()?).env(COPY_VARIABLE, "1");
        Some((mirror, command))
    }

    fn print_items(&self, copies: Vec<Option<String>>) -> Option<String> {
        let (mirror, command) = self.mirrored(copies)?;
        let items = Printing::items(command).and_then(Printing::into_items).ok()?;
        Some(if self.has_relative_root() { items } else { items.replace(&mirror.prefix(), "") })
    }

    fn print_bodies(&self, copies: Vec<Option<String>>) -> Option<Bodies> {
        let (_mirror, command) = self.mirrored(copies)?;
        Printing::bodies(command).and_then(Printing::into_bodies).ok()
    }
}
