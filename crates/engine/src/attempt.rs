//! The work on one function, taking the contracts of all others for granted.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustydl_auto::Times;
use rustydl_kernel::Proof;
use rustydl_logic::Unsupported;
use rustydl_protocol::Finding;
use rustydl_session::{Scripts, catching};
use rustydl_verdict::{
    Cache, Evidence, Linked, Obligations, Origin, Remarks, Slot, Target, Unproved,
};
use serde::{Deserialize, Serialize};

use crate::explain;
use crate::prove::{prove, replayed, unsupported};
use crate::settings::{SavedProofs, Settings};

/// What an attempt yields that neither the verdict nor the cache needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Extras {
    /// A `#[test]` that runs the counterexample, or a comment on why there is none.
    pub test: Option<String>,
    #[serde(skip)]
    pub counterexample: Option<Box<rustydl_refute::Counterexample>>,
    pub smt_scripts: Vec<String>,
    pub proof: Option<String>,
    pub millis: f64,
    #[serde(with = "TimesAsData")]
    pub times: Times,
    pub cached: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Times")]
struct TimesAsData {
    execution: Duration,
    search: Duration,
    checking: Duration,
}

pub(crate) struct Attempt {
    pub evidence: Evidence,
    pub remarks: Remarks,
    pub extras: Extras,
}

impl Attempt {
    pub fn of(obligations: &Obligations, proofs: &[Proof], origin: Origin) -> Attempt {
        let remarks = Remarks {
            steps: proofs.iter().map(|proof| proof.steps().len() as u64).sum(),
            loops_without_variant: explain::loops_without_variant(proofs),
            ..Remarks::default()
        };
        let evidence = Evidence::of(obligations, proofs, origin);
        Attempt { evidence, remarks, extras: Extras::default() }
    }

    pub fn without_evidence(target: &Target, remarks: Remarks) -> Attempt {
        Attempt { evidence: Evidence::none(target), remarks, extras: Extras::default() }
    }
}

/// An attempt that is ready for the ledger.
#[derive(Default)]
pub(crate) struct Finished {
    pub evidence: Option<Linked>,
    pub remarks: Remarks,
    pub extras: Extras,
}

impl Finished {
    pub fn failed(unproved: Unproved, failure: Finding) -> Finished {
        Finished { remarks: Remarks::failed(unproved, failure), ..Finished::default() }
    }
}

/// What all attempts of a run share.
pub(crate) struct Context {
    pub settings: Settings,
    pub cache: Option<Cache>,
}

impl Context {
    pub fn new(settings: Settings) -> Context {
        Context { cache: settings.cache.then(Cache::open).and_then(Result::ok), settings }
    }
}

/// Needs a large stack. It returns soon after `cancel` is set.
pub(crate) fn attempt(target: &Target, context: &Context, cancel: &AtomicBool) -> Finished {
    let started = Instant::now();
    let completed = || {
        let Attempt { evidence, remarks, extras } = recall_or_prove(target, context, cancel)?;
        Ok(Finished { evidence: Some(evidence.link().map_err(unsupported)?), remarks, extras })
    };
    let mut finished = match catching(completed) {
        Ok(Ok(finished)) => finished,
        Ok(Err(Unsupported { construct, span })) => {
            let unsupported = Unsupported { construct, span: span.or(target.span()) };
            Finished::failed(Unproved::Unsupported, Finding::unsupported(&unsupported))
        }
        Err(panic) => {
            let message = format!("a bug in rustydl stopped this proof: {panic}");
            Finished::failed(Unproved::Open, Finding::new("internal", message, target.span()))
        }
    };
    finished.extras.millis = started.elapsed().as_micros() as f64 / 1000.0;
    finished
}

fn recall_or_prove(
    target: &Target,
    context: &Context,
    cancel: &AtomicBool,
) -> Result<Attempt, Unsupported> {
    if target.is_trusted() {
        return Ok(Attempt::without_evidence(target, Remarks::default()));
    }
    let settings = &context.settings;
    if let Some(SavedProofs::Check(folder)) = &settings.proofs {
        return replayed(folder, target, settings, cancel);
    }
    let scripts = match Scripts::of(target) {
        Ok(scripts) => scripts,
        Err(error) => {
            let failure = Finding::new("script", error.to_string(), target.span());
            return Ok(Attempt::without_evidence(target, Remarks::failed(Unproved::Open, failure)));
        }
    };
    let texts = scripts.texts();
    let slot = |cache| Slot::new(cache, target, settings.semantics(), settings.cache_key(), &texts);
    let slot = context.cache.as_ref().and_then(slot);
    if let Some((evidence, remarks)) = slot.as_ref().and_then(Slot::recall)
        && settings.can_reuse((!evidence.is_closed()).then_some(remarks.unproved))
    {
        return Ok(Attempt {
            evidence,
            remarks,
            extras: Extras { cached: true, ..Extras::default() },
        });
    }
    let attempt = prove(target, &scripts, settings, cancel)?;
    // A script can name any lemma of the crate, and only a closed proof tells which ones matter.
    let is_covered = texts.is_empty() || attempt.evidence.is_closed();
    if is_covered && !cancel.load(Ordering::SeqCst) && settings.proofs.is_none() {
        slot.and_then(|slot| slot.remember(&attempt.evidence, &attempt.remarks));
    }
    Ok(attempt)
}
