//! Proofs that an earlier release saved. Their steps follow that release's lowering, models and
//! rules, so one that no longer fits is found again, from the script and by automation.

use std::sync::atomic::AtomicBool;

use rustydl_auto::{Control, Settings};
use rustydl_kernel::{Obligation, Proof};
use rustydl_protocol::Finding;
use rustydl_verdict::Target;

use crate::session::Scripts;

/// Version 1 did not tell a dependency's function from its namesakes, as `::util::step` and
/// `util@1.0.0::step` now do.
pub(super) fn name_in_version_1(name: &str) -> String {
    let name = name.strip_prefix("::").unwrap_or(name);
    match name.split_once("::") {
        Some((krate, rest)) if let Some((krate, _)) = krate.split_once('@') => {
            format!("{krate}::{rest}")
        }
        _ => name.to_owned(),
    }
}

/// Closed proofs of all the obligations, and a warning for each script that no longer fits.
/// `saved` is the text of the old proof.
pub(super) fn find_again(
    saved: &str,
    target: &Target,
    obligations: &[Obligation],
    cancel: &AtomicBool,
) -> Result<(Vec<Proof>, Vec<Finding>), String> {
    let scripts = Scripts::of(target).map_err(|error| error.to_string())?;
    // What was shown to terminate is to be shown so again, with or without `--total`.
    let demands: &[bool] = if has_loop_without_variant(saved) { &[false] } else { &[true, false] };
    let (mut proofs, mut misfits) = (Vec::new(), Vec::new());
    for obligation in obligations {
        let search = |&total| {
            let control = Control { cancel: Some(cancel), ..Control::default() };
            scripts.search(obligation, Settings { total, ..Settings::default() }, control)
        };
        let closed = demands.iter().map(search).find(|found| found.proof.theorem().is_some());
        let found = closed.ok_or("its script and automation find none")?;
        misfits.extend(found.misfit);
        proofs.push(found.proof);
    }
    Ok((proofs, misfits))
}

fn has_loop_without_variant(saved: &str) -> bool {
    saved.lines().filter(|line| line.starts_with("step ")).any(|line| {
        let words: Vec<&str> = line.split(' ').collect();
        matches!(words[..], [_, _, "loop", _, _, "-", ..])
    })
}
