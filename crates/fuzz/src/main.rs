//! Runs a campaign of random programs, and keeps each disagreement as a labelled case.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use rustydl_fuzz::{Net, Tally, compare, shrink};

/// Compares rustc, the interpreter and the prover on random programs
#[derive(Parser)]
struct Arguments {
    #[arg(long, value_enum, default_value = "programs")]
    net: Net,
    /// The seed of the first program; each next one has the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[arg(long, default_value_t = 1000)]
    programs: u64,
    /// How many programs share a run of the compiler
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    batch: u64,
    /// The folder for the counts, and for the programs that show a fault
    #[arg(long, default_value = "target/fuzz")]
    out: PathBuf,
    /// Skip the batches whose counts are in that folder, and include those counts
    #[arg(long)]
    resume: bool,
    /// Also keep the true claims that stay open, and what is unsupported
    #[arg(long)]
    gaps: bool,
    /// How many of the kept programs to shrink
    #[arg(long, default_value_t = 10)]
    shrink: usize,
    /// Leave the prover out
    #[arg(long, conflicts_with = "net")]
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
fn campaign(arguments: &Arguments) -> Result<u64, String> {
    let (mut total, mut kept) = (Tally::default(), 0);
    let net = arguments.net;
    let end = arguments.seed.saturating_add(arguments.programs);
    for first in (arguments.seed..end).step_by(arguments.batch as usize) {
        let seeds = first..end.min(first.saturating_add(arguments.batch));
        let record = arguments.out.join(format!("counts/{net:?}_{seeds:?}.txt"));
        if arguments.resume
            && let Ok(text) = std::fs::read_to_string(&record)
        {
            total.add(text.parse().map_err(|error| format!("{}: {error}", record.display()))?);
            continue;
        }
        let programs = seeds.map(|seed| net.generate(seed)).collect();
        let result =
            if arguments.interpreter_only { compare(programs, false) } else { net.run(programs) };
        let (tally, found) =
            result.map_err(|error| format!("in the batch from seed {first}: {error}"))?;
        for found in found.into_iter().filter(|found| found.kind.is_fault() || arguments.gaps) {
            kept += 1;
            let found = if kept <= arguments.shrink { shrink(net, found) } else { found };
            let file =
                arguments.out.join(format!("{net:?}_{:?}_{}.rs", found.kind, found.program.seed));
            println!("{}: {}", file.display(), found.detail);
            write(&file, &found.source)?;
        }
        write(&record, &tally.to_string())?;
        total.add(tally);
        eprintln!("{} programs, {} faults", total.get("programs"), total.faults());
    }
    print!("{total}");
    Ok(total.faults())
}

fn write(file: &Path, text: &str) -> Result<(), String> {
    let folder = file.parent().map_or(Ok(()), std::fs::create_dir_all);
    let written = folder.and_then(|()| std::fs::write(file, text));
    written.map_err(|error| format!("cannot write {}: {error}", file.display()))
}
