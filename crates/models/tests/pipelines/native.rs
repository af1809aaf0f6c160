//! Runs pipelines with the real `std`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use rustydl_lower::driver::Toolchain;

use crate::Trial;
use crate::trace::{FUEL, Trace};

const RUNNER: &str = r#"
thread_local!(static CALLS: std::cell::RefCell<Vec<String>> = Default::default());

fn note(tag: u8, value: usize) -> bool {
    CALLS.with_borrow_mut(|calls| {
        calls.push(format!("{tag} {value}"));
        calls.len() < FUEL
    })
}

fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    for line in std::io::stdin().lines() {
        let v: Vec<usize> = line.unwrap().split_whitespace().map(|it| it.parse().unwrap()).collect();
        let p = Input { a: v[2] as u8, b: v[3] as u8, n1: v[4], n2: v[5], n: v[6], bits: v[7] as u8 };
        let panicked = std::panic::catch_unwind(|| PIPELINES[v[0]](v[1], p)).is_err();
        println!("{} {}", panicked as u8, CALLS.take().join(" "));
    }
}
"#;

/// `source` defines the functions `pipeline0` and so on, `count` in all.
pub fn run(source: &str, count: usize, trials: &[Trial], folder: &Path) -> Vec<Trace> {
    let [file, binary, inputs] = ["native.rs", "native", "inputs"].map(|name| folder.join(name));
    let names: Vec<_> = (0..count).map(|index| format!("pipeline{index}")).collect();
    let table = format!("const PIPELINES: &[fn(usize, Input)] = &[{}];", names.join(", "));
    fs::write(&file, format!("{source}{RUNNER}const FUEL: usize = {FUEL};\n{table}\n")).unwrap();

    let mut rustc = Toolchain::find(folder).unwrap_or_else(|error| panic!("{error}")).rustc();
    rustc.args([
        "--edition=2024",
        "-Awarnings",
        "-Ccodegen-units=1",
        "-Cprefer-dynamic",
        "-Crpath",
    ]);
    let compiled = rustc.arg("-o").arg(&binary).arg(&file).output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));

    let mut traces = Vec::new();
    while traces.len() < trials.len() {
        fs::write(&inputs, trials[traces.len()..].iter().map(line).collect::<String>()).unwrap();
        let mut runner = Command::new(&binary);
        runner.env("RUST_BACKTRACE", "0").stdin(File::open(&inputs).unwrap());
        let output = runner.output().unwrap();
        traces.extend(String::from_utf8_lossy(&output.stdout).lines().map(trace));
        if !output.status.success() {
            // Collecting an endless iterator can ask for more memory than there is, which aborts.
            let complaint = String::from_utf8_lossy(&output.stderr);
            assert!(complaint.contains("memory allocation"), "{complaint}");
            traces.push(Trace { calls: Vec::new(), panicked: true });
        }
    }
    traces
}

fn line(Trial { pipeline, consumer, input }: &Trial) -> String {
    format!("{pipeline} {consumer} {}\n", input.map(|it| it.to_string()).join(" "))
}

fn trace(line: &str) -> Trace {
    let numbers: Vec<usize> = line.split_whitespace().map(|it| it.parse().unwrap()).collect();
    let calls = numbers[1..].chunks(2).map(|call| (call[0], call[1])).collect();
    Trace { calls, panicked: numbers[0] == 1 }
}
