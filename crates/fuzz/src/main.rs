//! Runs a campaign of random programs, and keeps each disagreement as a labelled case.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use rustydl_fuzz::{Disagreement, Tally, compare, generate, shrink};

/// Compares rustc, the interpreter and the prover on random programs
#[derive(Parser)]
struct Arguments {
    /// The seed of the first program; each next one has the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[arg(long, default_value_t = 1000)]
    programs: u64,
    /// How many programs share a run of the compiler
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    batch: u64,
    /// The folder for the programs that show a fault
    #[arg(long, default_value = "target/fuzz")]
    out: PathBuf,
    /// Also keep the true claims that stay open, and what is unsupported
    #[arg(long)]
    gaps: bool,
    /// How many of the kept programs to shrink
    #[arg(long, default_value_t = 10)]
    shrink: usize,
    /// Leave the prover out
    #[arg(long)]
    interpreter_only: bool,
}

fn main() -> ExitCode {
    match campaign(&Arguments::parse()) {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// The number of faults.
fn campaign(arguments: &Arguments) -> Result<usize, String> {
    let (mut total, mut faults, mut kept) = (Tally::default(), 0, 0);
    let end = arguments.seed.saturating_add(arguments.programs);
    for first in (arguments.seed..end).step_by(arguments.batch as usize) {
        let seeds = first..end.min(first.saturating_add(arguments.batch));
        let (tally, found) = compare(seeds.map(generate).collect(), !arguments.interpreter_only)
            .map_err(|error| format!("in the batch from seed {first}: {error}"))?;
        total.add(tally);
        faults += found.iter().filter(|found| found.kind.is_fault()).count();
        for found in found.into_iter().filter(|found| found.kind.is_fault() || arguments.gaps) {
            kept += 1;
            keep(&if kept <= arguments.shrink { shrink(found) } else { found }, arguments)?;
        }
        eprintln!("{} programs, {faults} faults", total.get("programs"));
    }
    print!("{total}");
    Ok(faults)
}

fn keep(found: &Disagreement, arguments: &Arguments) -> Result<(), String> {
    let Disagreement { kind, detail, program, source } = found;
    let file = arguments.out.join(format!("{kind:?}_{}.rs", program.seed));
    println!("{}: {detail}", file.display());
    std::fs::create_dir_all(&arguments.out)
        .and_then(|()| std::fs::write(&file, source))
        .map_err(|error| format!("cannot write {}: {error}", file.display()))
}
