//! Each algorithm against Why3 with Z3 on its WhyML twin, and against rustc alone.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::{PROJECT, RUSTYDL, Result, fastest, report, verify};

const PHASES: [&str; 5] = ["compiler", "rules", "execution", "search", "checking"];
/// The algorithm whose proof the paper times.
const PAPERS_EXAMPLE: &str = "binary_search";

/// Times in milliseconds.
struct Measured {
    name: String,
    why3: Option<f64>,
    verify: f64,
    floor: f64,
    phases: [f64; PHASES.len()],
    /// What `verify` and `check` take for the functions, once the compiler and the rules are done.
    proving: f64,
    replaying: f64,
    check: f64,
    wrong: f64,
    wrong_status: String,
}

struct Tools<'a> {
    scratch: &'a Path,
    why3_configuration: Option<PathBuf>,
    /// The folder that holds the contracts crate, for rustc alone.
    contracts: PathBuf,
}

/// The options that select the functions with this label.
fn selecting<'a>(source: &'a str, label: &str) -> Vec<&'a str> {
    let name = |after: &'a str| after.split_once("fn ")?.1.split(['(', '<']).next();
    let marker = format!("//@ {label}");
    source.split(&marker).skip(1).filter_map(name).flat_map(|name| ["--function", name]).collect()
}

/// A time counts only if the command has proved everything.
fn succeeding(command: &mut Command) -> Result<(f64, Output)> {
    let (millis, output) = fastest(command)?;
    if output.status.success() {
        return Ok((millis, output));
    }
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    Err(format!("{command:?} failed: {said}").into())
}

fn time_in_functions(output: &Output) -> Result<f64> {
    let results = report(output)?["results"].take();
    Ok(results.as_array().into_iter().flatten().filter_map(|it| it["millis"].as_f64()).sum())
}

impl Tools<'_> {
    fn new(scratch: &Path) -> Result<Tools<'_>> {
        // A configuration of its own, so that the user's stays as it is.
        let configuration = scratch.join("why3.conf");
        let detected =
            Command::new("why3").arg("-C").arg(&configuration).args(["config", "detect"]).output();
        let has_why3 = detected.is_ok_and(|output| output.status.success());
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--release", "--package", "rustydl-contracts"]);
        if !cargo.arg("--target-dir").arg(scratch).current_dir(PROJECT).status()?.success() {
            return Err("the contracts crate does not build".into());
        }
        let contracts = scratch.join("release");
        Ok(Tools { scratch, why3_configuration: has_why3.then_some(configuration), contracts })
    }

    fn floor(&self, file: &Path) -> Result<f64> {
        let mut rustc = Command::new("rustc");
        rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata"]);
        rustc.args(["--extern", "rustydl_contracts", "-L"]).arg(&self.contracts);
        rustc.arg("-L").arg(self.contracts.join("deps"));
        Ok(succeeding(rustc.arg("-o").arg(self.scratch.join("floor.rmeta")).arg(file))?.0)
    }

    fn why3(&self, file: &Path, flags: &str) -> Result<Option<f64>> {
        let Some(configuration) = &self.why3_configuration else { return Ok(None) };
        let mut why3 = Command::new("why3");
        why3.arg("-C").arg(configuration).arg("prove").args(flags.split(' '));
        Ok(Some(succeeding(why3.arg(file.with_extension("mlw")))?.0))
    }

    fn measure(&self, name: &str, file: &Path, why3_flags: &str) -> Result<Measured> {
        let (source, proofs) = (fs::read_to_string(file)?, self.scratch.join(name));
        let [right, wrong] = ["holds", "fails"].map(|label| selecting(&source, label));
        let rustydl = || Command::new(RUSTYDL);
        verify(&mut rustydl(), file).args(&right).arg("--proofs").arg(&proofs).output()?;
        let mut check = rustydl();
        check.arg("check").arg(file).args(&right).args(["--format", "json", "--proofs"]);
        let (check, checked) = succeeding(check.arg(&proofs))?;
        let (ours, verified) = succeeding(verify(&mut rustydl(), file).args(&right))?;
        let floor = self.floor(file)?;
        let (wrong, rejected) = fastest(verify(&mut rustydl(), file).args(&wrong))?;
        let (timings, rejected) = (report(&verified)?["timings"].take(), report(&rejected)?);
        let mut statuses = rejected["results"].as_array().into_iter().flatten();
        let failed = statuses.find(|result| result["status"] != "proved");
        let status = failed.and_then(|it| it["status"].as_str()).ok_or("a wrong copy is proved")?;
        Ok(Measured {
            name: name.to_owned(),
            why3: self.why3(file, why3_flags)?,
            verify: ours,
            floor,
            phases: PHASES.map(|phase| timings[phase].as_f64().unwrap_or(f64::NAN)),
            proving: time_in_functions(&verified)?,
            replaying: time_in_functions(&checked)?,
            check,
            wrong,
            wrong_status: status.to_owned(),
        })
    }
}

fn print_table(columns: &[&str], all: &[Measured], cells: impl Fn(&Measured) -> String) {
    println!("| algorithm | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
    all.iter().for_each(|measured| println!("| {} | {} |", measured.name, cells(measured)));
    println!();
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn print_comparison(all: &[Measured]) {
    let columns =
        [&["rustydl", "rustc alone", "times rustc", "Why3 + Z3", "speed-up"][..], &PHASES].concat();
    print_table(&columns, all, |Measured { why3, verify, floor, phases, .. }| {
        let why3 =
            why3.map_or("– | –".into(), |why3| format!("{why3:.0} | {:.1}", why3 / verify));
        let phases = phases.map(|it| format!("{it:.1}")).join(" | ");
        format!("{verify:.0} | {floor:.0} | {:.2} | {why3} | {phases}", verify / floor)
    });
    let slowdowns: Vec<f64> = all.iter().map(|it| it.verify / it.floor).collect();
    println!(
        "rustydl takes {:.2} times as long as rustc alone in geometric mean, and at most {:.2} times.",
        geometric_mean(&slowdowns),
        slowdowns.iter().copied().fold(0.0, f64::max)
    );
    let speed_ups: Vec<f64> = all.iter().filter_map(|it| Some(it.why3? / it.verify)).collect();
    match speed_ups.iter().copied().reduce(f64::min) {
        Some(least) => println!(
            "It is {:.1} times as fast as Why3 with Z3 in geometric mean, and at least {least:.1} times.",
            geometric_mean(&speed_ups)
        ),
        None => println!("Why3 is not installed, so there is nothing to compare with."),
    }
    if let Some(Measured { proving, verify, .. }) = all.iter().find(|it| it.name == PAPERS_EXAMPLE)
    {
        println!("The binary search takes {proving:.1} ms to prove, and {verify:.0} ms in all.");
    }
    println!();
}

fn print_other_commands(all: &[Measured]) {
    let columns =
        ["`verify`", "of it, proving", "`check`", "of it, replaying", "wrong copy", "its verdict"];
    print_table(&columns, all, |it| {
        let Measured { verify, proving, check, replaying, wrong, wrong_status, .. } = it;
        format!(
            "{verify:.0} | {proving:.1} | {check:.0} | {replaying:.1} | {wrong:.0} | {wrong_status}"
        )
    });
}

pub fn run(scratch: &Path, is_chosen: &dyn Fn(&str) -> bool) -> Result<()> {
    let (folder, tools) = (Path::new(PROJECT).join("tests/cases/algorithms"), Tools::new(scratch)?);
    let mut all = Vec::new();
    for line in fs::read_to_string(folder.join("baseline.tsv"))?.lines().skip(1) {
        if let [name, flags, ..] = line.split('\t').collect::<Vec<_>>()[..]
            && is_chosen(name)
        {
            eprintln!("measuring {name}");
            all.push(tools.measure(name, &folder.join(format!("{name}.rs")), flags)?);
        }
    }
    print_comparison(&all);
    print_other_commands(&all);
    Ok(())
}
