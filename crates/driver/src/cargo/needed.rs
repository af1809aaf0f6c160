//! Which dependencies are printed. Printing costs time in proportion to a crate's size, so a large
//! crate is printed only if the user's crate leads to one of its definitions.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;

use memchr::memmem;

use super::is_metadata;
use super::record::Record;
use crate::{Dump, Error, Role, SECTION, Toolchain};

/// A dependency with at most this many bytes of metadata is printed if any printed crate names it.
const LARGEST_CHEAP_DEPENDENCY: u64 = 1 << 20;

/// The crates that `user` needs, each after those it uses. One that cannot be printed is left out,
/// which makes its callers `unsupported`.
pub(super) fn dependencies(
    toolchain: &Toolchain,
    record: &Record,
    user: &Dump,
) -> Result<Vec<Dump>, Error> {
    let mut linked = Vec::new();
    collect_linked(record, &mut BTreeSet::new(), &mut linked);
    // Printed or not, its functions would get the models of `std`.
    if let Some(namesake) = linked.iter().find(|it| is_std(it.crate_name())) {
        let output = format!(
            "a crate named `{}` is linked beside the standard library",
            namesake.crate_name()
        );
        return Err(Error::Tool { task: "read the dependencies".into(), output });
    }
    let mut demand = Demand::default();
    demand.add_whole(user);
    let mut printed: Vec<Option<Option<Dump>>> = vec![None; linked.len()];
    // Types are printed without their crate's hash, so namesakes are all present or all absent.
    let namesakes = |of: usize| {
        let linked = &linked;
        (0..linked.len()).filter(move |&it| linked[it].crate_name() == linked[of].crate_name())
    };
    while let Some(next) = (0..linked.len()).rev().find(|&it| {
        let is_wanted = |it: usize| printed[it].is_some() || demand.wants(&linked[it]);
        printed[it].is_none() && namesakes(it).any(is_wanted)
    }) {
        let dump = linked[next].dump(toolchain, Role::Dependency).ok();
        match &dump {
            // All its contracts and impls can matter, whether they are mentioned or not.
            Some(dump) if linked[next].uses_contracts() => demand.add_whole(dump),
            Some(dump) => demand.add_reached(dump, is_cheap(&linked[next])),
            None => {}
        }
        printed[next] = Some(dump);
    }
    let is_usable = |it| namesakes(it).all(|other| matches!(printed[other], Some(Some(_))));
    let usable: Vec<usize> = (0..linked.len()).filter(|&it| is_usable(it)).collect();
    Ok(usable.into_iter().filter_map(|it| printed[it].take().flatten()).collect())
}

fn is_std(name: &str) -> bool {
    matches!(name, "core" | "alloc" | "std")
}

fn is_cheap(dependency: &Record) -> bool {
    dependency.is_local() || dependency.metadata_size() <= LARGEST_CHEAP_DEPENDENCY
}

fn collect_linked(record: &Record, seen: &mut BTreeSet<PathBuf>, linked: &mut Vec<Record>) {
    for (_, library) in record.imports() {
        if is_metadata(library)
            && seen.insert(library.to_owned())
            && let Ok(dependency) = Record::of(library)
        {
            collect_linked(&dependency, seen, linked);
            linked.push(dependency);
        }
    }
}

#[derive(Default)]
struct Demand {
    /// The definitions that the user's crate leads to, as in `serde[1f2e]::ser::Serialize`.
    reached: HashSet<String>,
    /// The names of their crates.
    needed: HashSet<String>,
    /// The crates that a cheap crate names anywhere, as in its re-exports.
    named: HashSet<String>,
}

impl Demand {
    fn wants(&self, dependency: &Record) -> bool {
        let name = dependency.crate_name();
        dependency.uses_contracts()
            || self.needed.contains(name)
            || is_cheap(dependency) && self.named.contains(name)
    }

    /// Returns whether the definition is new.
    fn reach(&mut self, path: &str) -> bool {
        let is_new = !self.reached.contains(path);
        if is_new {
            self.reached.insert(path.to_owned());
            self.needed.insert(crate_of(path).to_owned());
        }
        is_new
    }

    fn add_whole(&mut self, dump: &Dump) {
        mentions(&dump.thir).chain(mentions(&dump.hir)).for_each(|path| _ = self.reach(path));
        // A body names a type by a path that starts with a crate which exports it.
        let starts_a_path = |name: &&String| dump.thir.contains(&format!("{name}::"));
        self.needed.extend(dump.externs.iter().filter(starts_a_path).cloned());
    }

    /// Follows the definitions of `dump` that are reached, and the trait impls that are about one.
    fn add_reached(&mut self, dump: &Dump, is_cheap: bool) {
        let mut leads_to: HashMap<&str, Vec<&str>> = HashMap::new();
        for section in dump.thir.split(SECTION).chain(dump.hir.split(SECTION)) {
            let mut paths = mentions(section);
            let Some(defined) = paths.next() else { continue };
            let paths: Vec<&str> = paths.collect();
            if is_cheap {
                let crates: HashSet<&str> = paths.iter().map(|path| crate_of(path)).collect();
                self.named.extend(crates.into_iter().map(String::from));
            }
            if section.contains("\nof_trait: Some(") {
                for path in paths.iter().filter(|path| !is_std(crate_of(path))) {
                    leads_to.entry(path).or_default().push(defined);
                }
            }
            // To pass through a module is not to use all that is in it.
            if !section.contains("\nitem_ids: [") {
                leads_to.entry(defined).or_default().extend(paths);
            }
        }
        let mut pending: Vec<&str> =
            leads_to.keys().copied().filter(|path| self.reached.contains(*path)).collect();
        while let Some(path) = pending.pop() {
            let next = leads_to.remove(path).unwrap_or_default();
            pending.extend(next.into_iter().filter(|path| self.reach(path)));
        }
    }
}

/// The path in each `DefId(2:4302 ~ core[c1f1]::ops::function::FnMut)`.
fn mentions(text: &str) -> impl Iterator<Item = &str> {
    let starts = memmem::find_iter(text.as_bytes(), " ~ ");
    starts.filter_map(|at| Some(text[at + " ~ ".len()..].split_once(')')?.0))
}

fn crate_of(path: &str) -> &str {
    path.split_once('[').map_or(path, |(name, _)| name)
}
