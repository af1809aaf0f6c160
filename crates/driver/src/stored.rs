//! Trees that stay on disk. The models' take 15 MB, and a run needs a few of their definitions.
//!
//! What is loaded is an abridged text. It has every definition, with the lines by which items are
//! indexed, and a last line that says where the whole definition is stored.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::SECTION;

/// The whole text behind an abridged [`Dump`](crate::Dump).
#[derive(Debug)]
pub struct Store {
    path: PathBuf,
    file: Mutex<File>,
}

impl Store {
    pub(crate) fn open(path: &Path) -> io::Result<Store> {
        File::open(path).map(|file| Store { path: path.to_owned(), file: file.into() })
    }

    /// The text of a definition after its header, given the abridged one.
    pub fn read(&self, abridged: &str) -> Option<String> {
        let (start, length) = abridged.lines().next_back()?.split_once('+')?;
        let (start, length): (u64, u32) = (start.parse().ok()?, length.parse().ok()?);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let mut text = vec![0; length as usize];
        file.seek(SeekFrom::Start(start)).and_then(|_| file.read_exact(&mut text)).ok()?;
        String::from_utf8(text).ok()
    }
}

/// As its path: an entry of the cache never changes.
impl Serialize for Store {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.path.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Store {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Store, D::Error> {
        Store::open(&PathBuf::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

/// Adds the definitions of `text` to `store`, and returns the abridged text.
pub(crate) fn abridge(text: &str, indexed_lines: fn(&str) -> String, store: &mut String) -> String {
    let mut abridged = String::new();
    for (header, tree) in text.split(SECTION).filter_map(|section| section.split_once('\n')) {
        abridged +=
            &format!("{SECTION}{header}\n{}{}+{}\n", indexed_lines(tree), store.len(), tree.len());
        store.push_str(tree);
    }
    abridged
}

/// The kind of an item, the trait of an impl, and the members of both.
pub(crate) fn outline_of_item(tree: &str) -> String {
    let mut lines = tree.lines();
    let Some(node) =
        lines.find(|line| line.starts_with("node: ") && *line != "node: ParentedNode {")
    else {
        return String::new();
    };
    let mut kept = vec!["", node];
    if node == "node: Item(" {
        kept.push("Item {");
        kept.extend(lines.find(|line| line.starts_with("kind: ")));
        while let Some(line) = lines.next() {
            let has_id =
                line == "of_trait: Some(" || line.ends_with("ItemId {") && line != "ItemId {";
            if has_id || line == "of_trait: None," {
                kept.push(line);
            }
            if has_id {
                kept.extend(lines.find(|line| line.contains("DefId(")));
            }
        }
    }
    kept.join("\n") + "\n"
}
