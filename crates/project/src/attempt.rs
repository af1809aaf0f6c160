//! The work on one function, taking the contracts of all others for granted.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rustydl_auto::Times;
use rustydl_logic::{Function, Unsupported};
use rustydl_lower::driver::Cache;
use serde::{Deserialize, Serialize};

use crate::cache::Slot;
use crate::outcome::{Finding, Place, Status};
use crate::prove::{prove, replayed, unsupported};
use crate::session::Scripts;
use crate::settings::{SavedProofs, Settings};
use crate::target::Target;
use crate::threads::catching;

/// What can be claimed of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Facet {
    Contracts,
    /// The recursion in the meaning of a logic or pure function comes to an end.
    Definition,
}

/// A fact about another function that a proof relies on.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Use<F> {
    pub function: F,
    pub facet: Facet,
    pub logical: bool,
    pub decreases: bool,
}

impl<F> Use<F> {
    pub fn with<G>(&self, function: G) -> Use<G> {
        Use { function, facet: self.facet, logical: self.logical, decreases: self.decreases }
    }
}

/// What the kernel's theorems say about one facet. By default, nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Part {
    pub closed: bool,
    pub total: bool,
    pub must_terminate: bool,
    pub assumes: Vec<String>,
    /// The user's taclets that have proofs of their own.
    pub lemmas: Vec<String>,
    #[serde(skip)]
    pub uses: Vec<Use<Function>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Attempt {
    /// Never `Conditional`. `Proved` says only that its own proofs are closed.
    pub status: Status,
    pub contracts: Part,
    /// Only a recursive definition needs a proof.
    pub definition: Option<Part>,
    pub steps: u64,
    pub failures: Vec<Finding>,
    pub warnings: Vec<Finding>,
    /// They become failures where termination is required.
    pub loops_without_variant: Vec<Finding>,
    /// A `#[test]` that runs the counterexample, or a comment on why there is none.
    #[serde(skip)]
    pub test: Option<String>,
    #[serde(skip)]
    pub counterexample: Option<Box<rustydl_refute::Counterexample>>,
    #[serde(skip)]
    pub smt_scripts: Vec<String>,
    /// The functions whose bodies its proofs unfold.
    #[serde(skip)]
    pub inlined: Vec<Function>,
    #[serde(skip)]
    pub proof: Option<String>,
    #[serde(skip)]
    pub millis: f64,
    #[serde(skip)]
    pub times: Times,
    #[serde(skip)]
    pub cached: bool,
}

impl Attempt {
    pub fn new(status: Status) -> Attempt {
        Attempt {
            status,
            contracts: Part::default(),
            definition: None,
            steps: 0,
            failures: Vec::new(),
            warnings: Vec::new(),
            loops_without_variant: Vec::new(),
            inlined: Vec::new(),
            test: None,
            counterexample: None,
            smt_scripts: Vec::new(),
            proof: None,
            millis: 0.0,
            times: Times::default(),
            cached: false,
        }
    }

    pub fn failed(status: Status, failure: Finding) -> Attempt {
        Attempt { failures: vec![failure], ..Attempt::new(status) }
    }

    /// For a fault of rustydl's own.
    pub fn crashed(target: &Target, description: &str) -> Attempt {
        let message = format!("a bug in rustydl stopped this proof: {description}");
        Attempt::failed(Status::Open, Finding::new("internal", message, target.span()))
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Part> {
        std::iter::once(&mut self.contracts).chain(&mut self.definition)
    }

    pub fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        self.failures
            .iter_mut()
            .chain(&mut self.warnings)
            .chain(&mut self.loops_without_variant)
            .flat_map(Finding::places_mut)
    }
}

/// What all attempts of a run share.
pub(crate) struct Context {
    pub settings: Settings,
    pub cache: Option<Cache>,
}

/// Needs a large stack. It returns soon after `cancel` is set.
pub(crate) fn attempt(target: &Target, context: &Context, cancel: &AtomicBool) -> Attempt {
    let started = Instant::now();
    let completed = || {
        let mut attempt = recall_or_prove(target, context, cancel)?;
        let may_be_by_hand = matches!(context.settings.proofs, Some(SavedProofs::Check(_)))
            || Scripts::of(target).is_ok_and(|scripts| !scripts.texts().is_empty());
        if may_be_by_hand {
            attempt.parts_mut().for_each(|part| part.note_steps_by_hand(target));
        }
        // This looks at the bodies of callees, on which a cached attempt does not depend.
        for part in attempt.parts_mut() {
            part.check_instances(target).map_err(unsupported)?;
            part.add_instantiated_definitions(target).map_err(unsupported)?;
        }
        Ok(attempt)
    };
    let attempt = match catching(completed) {
        Ok(Ok(attempt)) => attempt,
        Ok(Err(Unsupported { construct, span })) => {
            let unsupported = Unsupported { construct, span: span.or(target.span()) };
            Attempt::failed(Status::Unsupported, Finding::unsupported(&unsupported))
        }
        Err(panic) => Attempt::crashed(target, &panic),
    };
    Attempt { millis: started.elapsed().as_micros() as f64 / 1000.0, ..attempt }
}

fn recall_or_prove(
    target: &Target,
    context: &Context,
    cancel: &AtomicBool,
) -> Result<Attempt, Unsupported> {
    if target.is_trusted() {
        return Ok(Attempt::new(Status::Trusted));
    }
    let settings = &context.settings;
    if let Some(SavedProofs::Check(folder)) = &settings.proofs {
        return replayed(folder, target, settings, cancel);
    }
    let scripts = match Scripts::of(target) {
        Ok(scripts) => scripts,
        Err(error) => {
            let failure = Finding::new("script", error.to_string(), target.span());
            return Ok(Attempt::failed(Status::Open, failure));
        }
    };
    let inputs = (target.rule_texts(), scripts.texts(), target.options(settings));
    let slot = |cache| Slot::new(cache, target, settings, &inputs, !inputs.1.is_empty());
    let slot = context.cache.as_ref().and_then(slot);
    if let Some(attempt) = slot.as_ref().and_then(Slot::recall)
        && settings.can_reuse(attempt.status)
    {
        return Ok(Attempt { cached: true, ..attempt });
    }
    let attempt = prove(target, &scripts, settings, cancel)?;
    // A script can name any lemma of the crate, and only a closed proof tells which ones matter.
    let is_covered = inputs.1.is_empty() || attempt.status == Status::Proved;
    if is_covered && !cancel.load(Ordering::SeqCst) && settings.proofs.is_none() {
        slot.and_then(|slot| slot.remember(&attempt));
    }
    Ok(attempt)
}
