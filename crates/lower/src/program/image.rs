//! A program as data, from which another process makes the same program without the compiler.

use std::borrow::Cow;

use rustydl_logic::Source;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Program;
use crate::driver::{Compilation, Dump, Invocation, Options};

#[derive(Serialize, Deserialize)]
struct Image<'a> {
    crates: Vec<Cow<'a, Dump>>,
    pointer_bits: u32,
    invocation: Cow<'a, Invocation>,
    trust_impls: bool,
    /// Those that have been read or supplied, so that a later edit on disk changes nothing.
    files: Vec<File<'a>>,
}

#[derive(Serialize, Deserialize)]
struct File<'a> {
    /// Its position among the crates.
    krate: usize,
    path: Cow<'a, str>,
    text: Cow<'a, str>,
    is_side_file: bool,
}

impl Serialize for Program {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (lowerer, crates) = (&self.lowerer, self.lowerer.crates());
        let files = lowerer.sources.entries().into_iter().filter_map(|((root, _), source)| {
            let source = source.filter(|source| !source.is_model)?;
            Some(File {
                krate: crates.all.iter().rposition(|krate| krate.root == root)?,
                path: source.data().path.as_str().into(),
                text: source.data().text.as_str().into(),
                is_side_file: lowerer.spec.side_file.get() == Some(&source),
            })
        });
        let image = Image {
            crates: crates.all.iter().map(|krate| Cow::Borrowed(&krate.dump)).collect(),
            pointer_bits: crates.pointer_bits,
            invocation: Cow::Borrowed(&self.invocation),
            trust_impls: lowerer.trusts_impls,
            files: files.collect(),
        };
        image.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Program {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Program, D::Error> {
        let Image { crates, pointer_bits, invocation, trust_impls, files } =
            Image::deserialize(deserializer)?;
        let crates = crates.into_iter().map(Cow::into_owned).collect();
        let compilation = Compilation { crates, pointer_bits, invocation: invocation.into_owned() };
        let options = Options { trust_impls, ..Options::default() };
        let program = Program::new(compilation, &options).map_err(D::Error::custom)?;
        let lowerer = &program.lowerer;
        for File { krate, path, text, is_side_file } in files {
            let krate =
                lowerer.crates().all.get(krate).ok_or_else(|| D::Error::custom("no crate"))?;
            let key = (krate.root.clone(), path.as_ref().into());
            let source = Source::new(path.into_owned(), text.into_owned(), false);
            lowerer.sources.get(&key, || Some(source));
            if is_side_file {
                lowerer.provide_side_file(source);
            }
        }
        Ok(program)
    }
}
