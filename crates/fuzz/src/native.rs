//! Compiling many programs at once, and running each on all of its inputs.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use rustydl_lower::driver::Toolchain;

use crate::program::{PRELUDE, Program, RESULTS, without_annotations};

/// What a program returns on each input, or `None` where it panics.
pub(crate) type Table = Vec<Option<[i128; RESULTS]>>;

const RUNNER: &str = r#"
fn run(program: fn(&[i128]) -> (i128, i128, i128, i128), domain: &[(i128, usize)]) {
    let mut line = String::new();
    for mut index in 0..domain.iter().map(|param| param.1).product() {
        let mut input = Vec::new();
        for &(low, count) in domain {
            input.push(low + (index % count) as i128);
            index /= count;
        }
        match std::panic::catch_unwind(|| program(&input)) {
            Ok((a, b, c, d)) => line += &format!("{a} {b} {c} {d},"),
            Err(_) => line += "panic,",
        }
    }
    println!("{line}");
}
"#;

/// The table of each program, or the compiler's reason for refusing it.
pub(crate) fn run_all(
    programs: &[Program],
    folder: &Path,
) -> Result<Vec<Result<Table, String>>, String> {
    let toolchain = Toolchain::find(folder).map_err(|error| error.to_string())?;
    let (file, binary) = (folder.join("native.rs"), folder.join("native"));
    let mut results: Vec<Result<Table, String>> = vec![Ok(Vec::new()); programs.len()];
    loop {
        let accepted: Vec<usize> = (0..programs.len()).filter(|&at| results[at].is_ok()).collect();
        let (source, first_lines) = source(programs, &accepted);
        std::fs::write(&file, source).map_err(|error| error.to_string())?;
        let mut rustc = toolchain.rustc();
        rustc.args([
            "--edition=2021",
            "--error-format=short",
            "-Ccodegen-units=1",
            "-Cprefer-dynamic",
            "-Crpath",
            "-o",
        ]);
        let compiled = rustc.arg(&binary).arg(&file).output().map_err(|error| error.to_string())?;
        if compiled.status.success() {
            let output = Command::new(&binary).output().map_err(|error| error.to_string())?;
            let printed = String::from_utf8_lossy(&output.stdout);
            if printed.lines().count() != accepted.len() {
                return Err(format!(
                    "the compiled programs stopped early: {}",
                    String::from_utf8_lossy(&output.stderr)
                ));
            }
            for (at, line) in accepted.into_iter().zip(printed.lines()) {
                results[at] = Ok(line.split_terminator(',').map(row).collect());
            }
            return Ok(results);
        }
        let errors = String::from_utf8_lossy(&compiled.stderr);
        let mut refused = BTreeSet::new();
        for (line, message) in errors.lines().filter_map(located_error) {
            let at = first_lines.partition_point(|&first| first <= line).checked_sub(1);
            if let Some(&program) =
                at.and_then(|at| accepted.get(at)).filter(|&&program| refused.insert(program))
            {
                results[program] = Err(message.to_owned());
            }
        }
        if refused.is_empty() {
            return Err(errors.into_owned());
        }
    }
}

/// The text, and the line at which each program starts, and then the runner.
fn source(programs: &[Program], accepted: &[usize]) -> (String, Vec<usize>) {
    let (mut text, mut calls) = (without_annotations(PRELUDE), String::new());
    let mut first_lines = vec![text.lines().count() + 1];
    for &at in accepted {
        let items = programs[at].items(&format!("p{at}"), false);
        first_lines.push(first_lines[first_lines.len() - 1] + items.lines().count());
        text += &items;
        let (mut arguments, mut domain) = (String::new(), String::new());
        for (position, param) in programs[at].params.iter().enumerate() {
            let borrow = if param.is_lent { "&mut " } else { "" };
            let conversion = param.int.map_or("== 1".to_owned(), |int| format!("as {int}"));
            let _ = write!(arguments, "{borrow}(input[{position}] {conversion}), ");
            let _ = write!(domain, "({}, {}), ", param.low, param.count);
        }
        let _ = writeln!(calls, "run(|input| p{at}({arguments}), &[{domain}]);");
    }
    let _ =
        write!(text, "{RUNNER}fn main() {{\nstd::panic::set_hook(Box::new(|_| ()));\n{calls}}}\n");
    (text, first_lines)
}

fn located_error(line: &str) -> Option<(usize, &str)> {
    let (place, message) = line.split_once(": error")?;
    Some((place.rsplit(':').nth(1)?.parse().ok()?, message))
}

fn row(text: &str) -> Option<[i128; RESULTS]> {
    let numbers: Option<Vec<i128>> = text.split(' ').map(|number| number.parse().ok()).collect();
    numbers?.try_into().ok()
}
