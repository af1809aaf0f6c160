//! Shrinking a program for as long as it shows the same kind of disagreement.

use crate::compare::{Disagreement, Kind, compare};
use crate::net::Net;
use crate::program::Program;

const MAX_ROUNDS: usize = 6;

/// Each round tries all single replacements in one batch, and then ever more of those together.
pub fn shrink(net: Net, mut found: Disagreement) -> Disagreement {
    // A walk has left out its needless moves already, and would go another way in another program.
    if found.kind == Kind::FalseGoalClosed {
        return found;
    }
    for _ in 0..MAX_ROUNDS {
        let without = |parts: &[usize]| {
            let mut smaller = found.program.clone();
            smaller.replaced.extend(parts);
            smaller
        };
        let parts = found.program.text("p").2;
        let mut alike =
            reproduce(net, parts.iter().map(|&part| without(&[part])).collect(), found.kind);
        alike.sort_by_key(|smaller| smaller.source.len());
        let newly = |smaller: &Disagreement| {
            smaller.program.replaced.difference(&found.program.replaced).next().copied()
        };
        let harmless: Vec<usize> = alike.iter().filter_map(newly).collect();
        alike.extend(reproduce(
            net,
            (2..=harmless.len()).map(|count| without(&harmless[..count])).collect(),
            found.kind,
        ));
        match alike.into_iter().min_by_key(|smaller| smaller.source.len()) {
            Some(smallest) => found = smallest,
            None => break,
        }
    }
    found
}

fn reproduce(net: Net, programs: Vec<Program>, kind: Kind) -> Vec<Disagreement> {
    if programs.is_empty() {
        return Vec::new();
    }
    let proves = !matches!(kind, Kind::WrongRun | Kind::TrueClaimRefuted);
    let result = match net {
        Net::Programs => compare(programs, proves),
        Net::Steps if kind == Kind::Crash => net.run(programs),
        Net::Annotations | Net::Steps => Net::Annotations.run(programs),
    };
    let mut found = result.map(|(_, found)| found).unwrap_or_default();
    found.retain(|disagreement| disagreement.kind == kind);
    found
}
