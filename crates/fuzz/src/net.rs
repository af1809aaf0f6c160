//! The kinds of campaign.

use rustydl_session::spawn_prover;

use crate::compare::{Disagreement, Tally, compare};
use crate::program::Program;
use crate::{annotated, generate, steps};

#[derive(Clone, Copy, PartialEq, Eq, Debug, clap::ValueEnum)]
pub enum Net {
    /// rustc, the interpreter and the prover agree on random programs
    Programs,
    /// Random annotations do not get a false claim proved
    Annotations,
    /// Nor do random steps, on those claims and on false problems
    Steps,
}

impl Net {
    pub fn generate(self, seed: u64) -> Program {
        match self {
            Net::Programs => generate::generate(seed),
            Net::Annotations | Net::Steps => annotated::generate(seed),
        }
    }

    /// The programs must be from [`Net::generate`].
    pub fn run(self, programs: Vec<Program>) -> Result<(Tally, Vec<Disagreement>), String> {
        let then = match self {
            Net::Programs => return compare(programs, true),
            Net::Annotations => |_: &annotated::Settled, _: &mut Tally| None,
            Net::Steps => steps::attack,
        };
        let work = spawn_prover(move || annotated::check(programs, then));
        work.map_err(|error| error.to_string())?
            .join()
            .map_err(|_| "rustydl panicked".to_owned())?
    }
}
