//! Attempts of earlier runs. Each function has one file, which is replaced in one step.
//!
//! A file holds the attempt on that function alone, so the dependency check runs afresh each time.

use std::hash::Hash;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use rustydl_logic::{Function, Span};
use rustydl_lower::driver::Cache;
use rustydl_protocol::Place;
use serde::{Deserialize, Serialize};

use crate::evidence::{Evidence, Origin, Shown, Use};
use crate::fingerprint::{Fingerprint, Reach, digest};
use crate::remarks::Remarks;
use crate::target::{Semantics, Target};

const VERSION: u32 = 2;

/// Stands for the rules, the models and the search: a rebuilt rustydl starts afresh.
static OWN_BUILD: LazyLock<Option<u128>> = LazyLock::new(|| {
    let file = std::env::current_exe().ok()?.metadata().ok()?;
    Some(digest((env!("CARGO_PKG_VERSION"), file.len(), file.modified().ok()?)))
});

#[derive(Serialize, Deserialize)]
struct Record {
    version: u32,
    key: u128,
    reach: Reach,
    /// The items of the functions that only its script mentions.
    lemmas: Vec<String>,
    shown: Shown,
    remarks: Remarks,
    /// For each part of the attempt, with each function as its position in the fingerprint.
    uses: Vec<Vec<Use<usize>>>,
    /// For each place in the attempt, its position in the fingerprint and a digest of its text.
    places: Vec<(usize, u128)>,
}

/// Where the attempt on one function is kept.
pub struct Slot<'a> {
    cache: &'a Cache,
    name: String,
    target: &'a Target,
    function: Function,
    /// All that the attempt depends on, apart from the program.
    context: u128,
}

impl<'a> Slot<'a> {
    /// Each value of `settings` has a file of its own. `inputs` is whatever else steers the search.
    /// Neither is trusted: evidence stands however it was found.
    pub fn new(
        cache: &'a Cache,
        target: &'a Target,
        semantics: Semantics,
        settings: impl Hash,
        inputs: impl Hash,
    ) -> Option<Slot<'a>> {
        let function = target.function().ok()?;
        let id = digest((target.lasting_id(), semantics, settings));
        let theory = (target.rule_texts(), target.options(semantics));
        let context = digest((id, (*OWN_BUILD)?, theory, inputs));
        Some(Slot { cache, name: format!("results/{id:032x}"), target, function, context })
    }

    pub fn recall(&self) -> Option<(Evidence, Remarks)> {
        let text = self.cache.recall(&self.name)?;
        let (checksum, json) = text.split_once('\n')?;
        if checksum != digest(json).to_string() {
            return None;
        }
        let Record { version, key, reach, lemmas, mut shown, mut remarks, uses, places } =
            serde_json::from_str(json).ok()?;
        let fingerprint = self.fingerprint(&lemmas, reach)?;
        if version != VERSION || key != self.key(&fingerprint, shown.origin) {
            return None;
        }
        for (part, uses) in shown.parts_mut().zip(uses) {
            let restore = |used: Use<usize>| {
                Some(used.with(*fingerprint.functions.get_index(used.function)?))
            };
            part.uses = uses.into_iter().map(restore).collect::<Option<_>>()?;
        }
        // Messages quote the source, so they can be moved but not reworded.
        for (place, (position, text)) in remarks.places_mut().zip(places) {
            let span = fingerprint.spans.get(position).filter(|s| digest(s.text()) == text)?;
            *place = Place::from(*span);
        }
        Some((Evidence { target: self.target.clone(), shown, inlined: None }, remarks))
    }

    /// Gives up, at no cost but time, if the attempt speaks of something outside its fingerprint.
    pub fn remember(&self, evidence: &Evidence, remarks: &Remarks) -> Option<()> {
        let identity = |target: &Target| (target.load(), target.id());
        if identity(&evidence.target) != identity(self.target) {
            return None;
        }
        let inlined = evidence.inlined.as_ref()?;
        let covers = |fingerprint: &Fingerprint| {
            inlined.iter().all(|function| fingerprint.bodies.contains(function))
        };
        // The search for a counterexample runs the callees, and their bodies decide which calls
        // have to lower a variant.
        let has_variant = self.function.contracts().ok()?.iter().any(|c| c.variant.is_some());
        let reaches = match evidence.is_closed() {
            true if !has_variant => &[Reach::Contracts, Reach::Bodies][..],
            _ => &[Reach::Bodies],
        };
        let (mut shown, mut remarks) = (evidence.shown.clone(), remarks.clone());
        // A lemma may be proved again with other definitions than this proof has seen.
        if shown.parts_mut().any(|part| !part.lemmas.is_empty()) {
            return None;
        }
        let with_fingerprint = |&reach| Some((reach, self.fingerprint(&[], reach)?));
        let (reach, mut fingerprint) =
            reaches.iter().filter_map(with_fingerprint).find(|(_, found)| covers(found))?;
        let used = shown.parts_mut().flat_map(|part| &part.uses).map(|used| used.function);
        let unmentioned = used.filter(|function| !fingerprint.functions.contains(function));
        let lemmas: Vec<String> = unmentioned.map(|function| function.item.to_string()).collect();
        if !lemmas.is_empty() {
            fingerprint = self.fingerprint(&lemmas, reach)?;
        }

        let numbered = |used: &Use<Function>| {
            Some(used.with(fingerprint.functions.get_index_of(&used.function)?))
        };
        let uses = shown.parts_mut().map(|part| part.uses.iter().map(numbered).collect());
        let uses = uses.collect::<Option<_>>()?;
        let positions: FxHashMap<Span, usize> =
            fingerprint.spans.iter().copied().zip(0..).collect();
        let located = |place: &mut Place| {
            place.span().and_then(|span| Some((*positions.get(&span)?, digest(span.text()))))
        };
        let places = remarks.places_mut().map(located).collect::<Option<_>>()?;
        let key = self.key(&fingerprint, shown.origin);
        let record = Record { version: VERSION, key, reach, lemmas, shown, remarks, uses, places };
        let json = serde_json::to_string(&record).ok()?;
        self.cache.remember(&self.name, &format!("{}\n{json}", digest(json.as_str())));
        Some(())
    }

    pub fn forget(&self) {
        self.cache.remember(&self.name, "");
    }

    fn fingerprint(&self, lemmas: &[String], reach: Reach) -> Option<Fingerprint> {
        let named = |item: &String| self.target.neighbour(item.as_str().into())?.function().ok();
        let mut others = lemmas.iter().map(named).collect::<Option<Vec<_>>>()?;
        // A generic function is run at an instance, whose impls the function itself does not name.
        if reach == Reach::Bodies {
            others.extend(self.target.example(self.function));
        }
        Fingerprint::of(self.function, &others, reach)
    }

    fn key(&self, fingerprint: &Fingerprint, origin: Origin) -> u128 {
        // What an opaque field holds is no part of the lowered program.
        let may_be_empty = self.target.program().may_hide_empty_type(self.function);
        // Whether a script may inline a function, or use it as a lemma, depends on all that it calls.
        let uses_of = |function: &Function| {
            let refusals = [false, true].map(|allows_panic| function.why_not_inlined(allows_panic));
            (function.assumes_running(), refusals)
        };
        let usable = fingerprint.functions.iter().filter(|_| origin == Origin::Hand);
        let uses: Vec<_> = usable.map(uses_of).collect();
        digest((self.context, fingerprint.digest, may_be_empty, uses))
    }
}
