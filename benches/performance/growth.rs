//! How time and memory grow when the input is ten times as large.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{RUSTYDL, Result, fastest, report, verify, with_peak_memory};

/// A name, the larger size, and the program of a given size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 9] = [
    ("statements", 2000, statements),
    ("lets", 2000, lets),
    ("writes", 2000, writes),
    ("remainders", 2000, remainders),
    ("sums", 2000, sums),
    ("ifs", 100, ifs),
    ("clamps", 100, clamps),
    ("comparisons", 100, comparisons),
    ("functions", 1000, functions),
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

fn statements(count: usize) -> String {
    let body = lines(count, |at| format!("x += {};", if at % 2 == 0 { "step" } else { "1" }));
    let half = count / 2;
    format!(
        "#[requires(x < 1000 && step < 1000)] #[ensures(result == x + {half} * step + {half})]
        pub fn f(mut x: u64, step: u64) -> u64 {{ {body} x }}"
    )
}

fn lets(count: usize) -> String {
    let body = lines(count, |at| format!("let x{} = x{at} + 1;", at + 1));
    format!(
        "#[requires(x0 < 1000)] #[ensures(result == x0 + {count})]
        pub fn f(x0: u32) -> u32 {{ {body} x{count} }}"
    )
}

fn writes(count: usize) -> String {
    let body = lines(count, |at| format!("a[{at}] = x;"));
    format!(
        "#[requires(a.len() >= {count})] #[ensures(a[0] == x)]
        pub fn f(a: &mut [u8], x: u8) {{ {body} }}"
    )
}

fn remainders(count: usize) -> String {
    let body = lines(count, |at| format!("x = (x + {at}) % 1000;"));
    format!(
        "#[requires(x < 1000)] #[ensures(result < 1000)] pub fn f(mut x: u32) -> u32 {{ {body} x }}"
    )
}

fn sums(count: usize) -> String {
    let body = lines(count, |at| format!("sum += a[{at}] as u32;"));
    format!(
        "#[ensures(result <= 255 * {count})]
        pub fn f(a: &[u8; {count}]) -> u32 {{ let mut sum = 0; {body} sum }}"
    )
}

fn clamps(count: usize) -> String {
    let body = lines(count, |at| format!("if a[{at}] < 0 {{ a[{at}] = 0; }}"));
    format!("#[ensures(a[0] >= 0)] pub fn f(a: &mut [i32; {count}]) {{ {body} }}")
}

fn ifs(count: usize) -> String {
    let body = lines(count, |at| format!("if flags[{at}] {{ n += 1; }}"));
    format!(
        "#[ensures(result <= {count})]
        pub fn f(flags: [bool; {count}]) -> u32 {{ let mut n = 0; {body} n }}"
    )
}

fn comparisons(count: usize) -> String {
    let body = lines(count, |at| {
        format!("if a[{at}] > best {{ best = a[{at}]; }} else if best > {at} {{ n += 2; }}")
    });
    format!("#[ensures(result.0 >= a[0] && result.1 <= 2 * {count})]
        pub fn f(a: [u32; {count}]) -> (u32, u32) {{ let (mut best, mut n) = (0, 0); {body} (best, n) }}")
}

fn functions(count: usize) -> String {
    lines(count, |at| {
        let call = if at == 0 { "x".to_owned() } else { format!("f{}(x)", at - 1) };
        format!(
            "#[requires(x < 1000)] #[ensures(result == x + {at} + 1)] pub fn f{at}(x: u32) -> u32 {{ {call} + 1 }}"
        )
    })
}

/// Milliseconds, and megabytes where they can be measured.
fn measure(scratch: &Path, program: &str) -> Result<(f64, f64)> {
    let file = scratch.join("growth.rs");
    fs::write(&file, format!("use rustydl_contracts::*;\n{program}"))?;
    let (millis, output) = fastest(verify(&mut Command::new(RUSTYDL), &file))?;
    if !output.status.success() {
        return Err(format!("not proved: {}", report(&output)?["summary"]).into());
    }
    Ok((millis, with_peak_memory(verify(&mut Command::new(RUSTYDL), &file), scratch)?.1))
}

pub fn run(scratch: &Path, is_chosen: &dyn Fn(&str) -> bool) -> Result<()> {
    println!("| input | size | ms | ms at a tenth | ratio | MB | MB at a tenth | ratio |");
    println!("|---|{}", "--:|".repeat(7));
    for (name, size, program) in SHAPES.into_iter().filter(|(name, ..)| is_chosen(name)) {
        let (small_time, small_memory) = measure(scratch, &program(size / 10))?;
        let (time, memory) = measure(scratch, &program(size))?;
        println!(
            "| {name} | {size} | {time:.0} | {small_time:.0} | {:.1} | {memory:.0} | {small_memory:.0} | {:.1} |",
            time / small_time,
            memory / small_memory
        );
    }
    Ok(())
}
