//! The verdict on one function after a one-line edit in a large package, against `cargo check`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{PROJECT, RUSTYDL, Result, report, timed, with_peak_memory};

const MODULES: usize = 50;
/// In each module. A function takes ten lines.
const FUNCTIONS: usize = 100;
const EDITED_MODULE: usize = 20;
const EDITED_FUNCTION: usize = 7;
/// Each time is the least for this many edits.
const EDITS: usize = 3;

/// A name, and whether every function has a contract or only one in each module.
const PACKAGES: [(&str, bool); 2] = [("sparse", false), ("dense", true)];

/// A name, a line of the edited function, and what the edit with a given number makes of it.
type Edit = (&'static str, &'static str, fn(usize) -> String);

const KINDS: [Edit; 4] = [
    ("a statement changes", "a = a - y;", |number| format!("a = a - y + {number};")),
    ("a statement is added", "a = a - y;", |number| {
        format!("a = a - y;{}", "\n        a += 1;".repeat(number))
    }),
    ("the contract changes", "result <= 5000", |number| format!("result <= 500{number}")),
    ("the signature changes", "y: u32)", |number| format!("y: u32, _unused{number}: u8)")),
];

fn function(module: usize, index: usize, has_contract: bool) -> String {
    let head = match has_contract {
        true => "#[requires(x < 1000 && y < 1000)]\n#[ensures(result <= 5000)]",
        false => "/// Adds its arguments,\n/// more or less.",
    };
    format!(
        "{head}
pub fn f{module}_{index}(x: u32, y: u32) -> u32 {{
    let mut a = x + {index};
    if a > y {{
        a = a - y;
    }}
    a + y
}}

"
    )
}

struct Package {
    folder: PathBuf,
    is_dense: bool,
}

impl Package {
    fn create(folder: PathBuf, is_dense: bool) -> Result<Package> {
        fs::create_dir_all(folder.join("src"))?;
        let dependency = Path::new(PROJECT).join("crates/contracts");
        let manifest = format!(
            "[package]\nname = 'large'\nversion = '0.1.0'\nedition = '2021'\n[workspace]\n\
             [dependencies]\nrustydl-contracts.path = '{}'\n",
            dependency.display()
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let modules: String = (0..MODULES).map(|module| format!("pub mod m{module};\n")).collect();
        fs::write(folder.join("src/lib.rs"), modules)?;
        let package = Package { folder, is_dense };
        (0..MODULES).try_for_each(|module| package.write(module, |text| text))?;
        Ok(package)
    }

    fn write(&self, module: usize, edit: impl Fn(String) -> String) -> Result<()> {
        let text = |index| {
            let text = function(module, index, index == EDITED_FUNCTION || self.is_dense);
            if index == EDITED_FUNCTION { edit(text) } else { text }
        };
        let functions: String = (0..FUNCTIONS).map(text).collect();
        let path = self.folder.join(format!("src/m{module}.rs"));
        Ok(fs::write(path, format!("use rustydl_contracts::*;\n{functions}"))?)
    }

    fn in_folder(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env("CARGO_TARGET_DIR", self.folder.join("target"));
        command.env_remove("CARGO_INCREMENTAL");
        command
    }

    fn check(&self) -> Result<f64> {
        let (millis, output) =
            timed(self.in_folder(env!("CARGO")).args(["check", "--quiet", "--offline"]))?;
        match output.status.success() {
            true => Ok(millis),
            false => Err(String::from_utf8_lossy(&output.stderr).into()),
        }
    }

    fn verifying(&self) -> Command {
        let mut command = self.in_folder(RUSTYDL);
        command.args(["verify", "--no-cache", "--format", "json", "--function"]);
        command.arg(format!("f{EDITED_MODULE}_{EDITED_FUNCTION}"));
        command
    }

    fn verify(&self) -> Result<f64> {
        let (millis, output) = timed(&mut self.verifying())?;
        match report(&output)?["results"][0]["status"].as_str() {
            Some("proved") => Ok(millis),
            status => Err(format!("the edited function is {status:?}").into()),
        }
    }
}

pub fn run(scratch: &Path, is_chosen: &dyn Fn(&str) -> bool) -> Result<()> {
    println!("| package | edit | `cargo check` | rustydl | ratio |\n|---|---|--:|--:|--:|");
    let mut first_runs = Vec::new();
    for (name, is_dense) in PACKAGES.into_iter().filter(|(name, _)| is_chosen(name)) {
        let package = Package::create(scratch.join(name), is_dense)?;
        package.check()?;
        first_runs.push((name, with_peak_memory(&package.verifying(), scratch)?));
        for (kind, line, edited) in KINDS {
            let (mut check, mut verify) = (f64::INFINITY, f64::INFINITY);
            for number in 1..=EDITS {
                package.write(EDITED_MODULE, |text| text.replace(line, &edited(number)))?;
                check = check.min(package.check()?);
                verify = verify.min(package.verify()?);
            }
            println!("| {name} | {kind} | {check:.0} | {verify:.0} | {:.1} |", verify / check);
        }
    }
    println!();
    for (name, (millis, megabytes)) in first_runs {
        println!("The first run on `{name}` takes {millis:.0} ms and {megabytes:.0} MB.");
    }
    println!();
    Ok(())
}
