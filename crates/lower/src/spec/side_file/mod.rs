//! A side file gives contracts to the functions of a crate whose source stays as it is.
//!
//! Its annotations are spliced into a copy of the source, which is compiled in place of the real
//! one. The spans are then put back, so that they point into the real files and the side file.

mod parse;
mod placement;
mod splice;
mod unchanged;

use std::fs;
use std::path::Path;

use rustydl_logic::{Source, Span};

use crate::Error;
use crate::crates::Crates;
use crate::driver::{self, Compilation};
use crate::dump::map_positions;
use parse::Item;
use splice::Splices;
use unchanged::Change;

pub(crate) struct SideFile {
    pub source: Source,
    items: Vec<Item>,
}

/// A mistake in a side file, at a range of its bytes.
struct Mistake(std::ops::Range<usize>, String);

impl SideFile {
    pub fn read(path: &Path) -> Result<SideFile, Error> {
        let unreadable = |cause| Error::Driver(driver::Error::Input { path: path.into(), cause });
        let decode = |bytes: Vec<u8>| rustydl_logic::decode(&bytes).map_err(std::io::Error::other);
        let text = fs::read(path).and_then(decode).map_err(unreadable)?;
        let source = Source::new(path.display().to_string(), text.clone(), false);
        let items = parse::items(&text).map_err(|mistake| report(source, mistake))?;
        Ok(SideFile { source, items })
    }

    /// Annotates each crate that has all the functions named. One of them must.
    pub fn annotate(&self, compilations: &mut [Compilation]) -> Result<(), Error> {
        let (mut misfit, mut fitted) = (None, false);
        for compilation in compilations {
            let original = user_crate(compilation)?;
            match placement::place(&original, &self.items, self.source) {
                Ok(splices) => {
                    self.recompile(compilation, &original, splices)?;
                    fitted = true;
                }
                Err(mistake) => {
                    // The crate that fits furthest is the one meant.
                    let is_further = |other: &Mistake| other.0.start >= mistake.0.start;
                    misfit = misfit.filter(is_further).or(Some(mistake));
                }
            }
        }
        misfit.filter(|_| !fitted).map_or(Ok(()), |mistake| Err(report(self.source, mistake)))
    }

    fn recompile(
        &self,
        compilation: &mut Compilation,
        original: &Crates,
        mut splices: Splices,
    ) -> Result<(), Error> {
        let dump = &original.user().dump;
        let sources = compilation.invocation.sources().map_err(Error::Driver)?;
        if let Some(root) = sources.first() {
            splices.append(root, "\nextern crate rustydl_contracts as __rustydl;\n");
        }
        let files = splices.finish().map_err(Error::SideFile)?;
        let restore = |text: &str| {
            let through = |text: String, file: &splice::File| {
                map_positions(&text, file.name(), |position, is_end| file.origin(position, is_end))
            };
            files.iter().fold(text.to_owned(), through)
        };
        let text_of =
            |name: &str| files.iter().find(|file| file.name() == name).map(splice::File::text);
        let mut annotated = match compilation.invocation.with_replaced(dump, &sources, text_of) {
            Err(driver::Error::Compile(output)) => {
                let note = format!("note: the clauses of {} are quoted in place", self.source.path);
                return Err(Error::SideFile(format!("{}\n{note}", restore(&output).trim_end())));
            }
            other => other.map_err(Error::Driver)?,
        };
        (annotated.thir, annotated.hir) = (restore(&annotated.thir), restore(&annotated.hir));
        annotated.externs.extend(["rustydl_contracts".into(), "__rustydl".into()]);
        compilation.crates.pop();
        compilation.crates.push(annotated);
        unchanged::compare(original, &user_crate(compilation)?).map_err(|Change(span, how)| {
            let place =
                |it: crate::thir::Span| format!("{}:{}:{}", it.file, it.start.0, it.start.1);
            Error::SideFile(format!(
                "{} changes the program: {} {how}; a side file may not decide a type, hide a name \
                 or add running code",
                self.source.path,
                span.map_or("its code".into(), place)
            ))
        })
    }
}

fn user_crate(compilation: &Compilation) -> Result<Crates, Error> {
    let crates = compilation.crates.last().cloned().into_iter().collect();
    let alone = Compilation { crates, invocation: compilation.invocation.clone(), ..*compilation };
    Crates::index(alone).map_err(|error| Error::Unreadable(error.to_string()))
}

fn report(source: Source, Mistake(range, message): Mistake) -> Error {
    let span = Span { source, start: range.start as u32, end: range.end as u32 };
    Error::SideFile(format!("{span}: {message}"))
}
