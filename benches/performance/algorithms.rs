//! Each algorithm against Why3 with Z3 on its WhyML twin, and against rustc alone.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{PROJECT, RUSTYDL, Result, fastest, report, verify};

const PHASES: [&str; 5] = ["compiler", "rules", "execution", "search", "checking"];

/// The names of the functions with this label.
fn labelled<'a>(source: &'a str, label: &str) -> Vec<&'a str> {
    let name = |after: &'a str| after.split_once("fn ")?.1.split(['(', '<']).next();
    source.split(&format!("//@ {label}")).skip(1).filter_map(name).collect()
}

fn rustydl(file: &Path, functions: &[&str]) -> Command {
    let mut command = Command::new(RUSTYDL);
    verify(&mut command, file).args(functions.iter().flat_map(|name| ["--function", name]));
    command
}

/// Writes a configuration of its own, so that the user's stays as it is.
fn configure_why3(scratch: &Path) -> Option<PathBuf> {
    let configuration = scratch.join("why3.conf");
    let detected =
        Command::new("why3").arg("-C").arg(&configuration).args(["config", "detect"]).output();
    detected.is_ok_and(|output| output.status.success()).then_some(configuration)
}

/// The folder that holds the contracts crate, for rustc alone.
fn build_contracts(scratch: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--package", "rustydl-contracts", "--target-dir"]);
    let built = cargo.arg(scratch).current_dir(PROJECT).status()?.success();
    if built {
        Ok(scratch.join("release"))
    } else {
        Err("the contracts crate does not build".into())
    }
}

fn floor(file: &Path, contracts: &Path) -> Result<f64> {
    let mut rustc = Command::new("rustc");
    rustc.args([
        "--edition=2021",
        "--crate-type=lib",
        "--emit=metadata",
        "--extern",
        "rustydl_contracts",
        "-L",
    ]);
    rustc
        .arg(contracts)
        .arg("-L")
        .arg(contracts.join("deps"))
        .arg("-o")
        .arg(contracts.join("floor.rmeta"));
    let (millis, output) = fastest(rustc.arg(file))?;
    if output.status.success() {
        Ok(millis)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

pub fn run(scratch: &Path, is_chosen: &dyn Fn(&str) -> bool) -> Result<()> {
    let folder = Path::new(PROJECT).join("tests/cases/algorithms");
    let (why3, contracts) = (configure_why3(scratch), build_contracts(scratch)?);
    if why3.is_none() {
        println!("Why3 is not installed, so there is nothing to compare with.\n");
    }
    println!(
        "| algorithm | Why3 + Z3 | rustydl | ratio | rustc alone | {} | wrong copy |",
        PHASES.join(" | ")
    );
    println!("|---|{}", "--:|".repeat(PHASES.len() + 5));
    let mut ratios = Vec::new();
    for line in fs::read_to_string(folder.join("baseline.tsv"))?.lines().skip(1) {
        let [name, flags, ..] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        if !is_chosen(name) {
            continue;
        }
        let file = folder.join(format!("{name}.rs"));
        let source = fs::read_to_string(&file)?;
        let (ours, output) = fastest(&mut rustydl(&file, &labelled(&source, "holds")))?;
        if !output.status.success() {
            return Err(format!("{name} is not proved: {}", report(&output)?).into());
        }
        let timings = report(&output)?["timings"].take();
        let phases =
            PHASES.map(|phase| format!("{:.1}", timings[phase].as_f64().unwrap_or(f64::NAN)));
        let (wrong, _) = fastest(&mut rustydl(&file, &labelled(&source, "fails")))?;
        let mut theirs = "– | ".to_owned() + &format!("{ours:.0} | –");
        if let Some(configuration) = &why3 {
            let mut command = Command::new("why3");
            command.arg("-C").arg(configuration).arg("prove").args(flags.split(' '));
            let (millis, output) = fastest(command.arg(file.with_extension("mlw")))?;
            let mark = if output.status.success() { "" } else { " (not proved)" };
            ratios.push(millis / ours);
            theirs = format!("{millis:.0}{mark} | {ours:.0} | {:.1}", millis / ours);
        }
        println!(
            "| {name} | {theirs} | {:.0} | {} | {wrong:.0} |",
            floor(&file, &contracts)?,
            phases.join(" | ")
        );
    }
    if let Some(least) = ratios.iter().copied().reduce(f64::min) {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "\nTimes in ms. Geometric mean of the ratios: {mean:.1}. Least ratio: {least:.1}.\n"
        );
    }
    Ok(())
}
