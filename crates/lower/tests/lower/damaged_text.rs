//! The compiler's text is unstable. Whatever becomes of it, reading it ends in a program or an
//! error. `RUSTYDL_ROUNDS` makes the run longer.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::{env, thread};

use rustydl_lower::driver::{self, Compilation, Input, Options};
use rustydl_lower::{Program, reachable};

const SEEDS: [&str; 6] = [
    "data/patterns.rs",
    "library/closures.rs",
    "library/traits_generics.rs",
    "lowering/resolution.rs",
    "specs/loops.rs",
    "specs/types_and_traits.rs",
];
/// Each function is read on its own, so one round tries many faults.
const FAULTS_IN_BODIES: usize = 60;
const FAULTS_IN_ITEMS: usize = 12;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound.max(1)
    }
}

/// Most faults keep the brackets balanced, and so get past the first check.
fn damaged(text: &str, faults: usize, random: &mut Random) -> String {
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    let label = |line: &str| line.split_once(": ").map(|(label, _)| label.to_owned());
    for _ in 0..faults {
        let (at, other) = (random.below(lines.len()), random.below(lines.len()));
        let line = lines[at].clone();
        if line.starts_with(driver::SECTION) && random.below(20) > 0 {
            continue;
        }
        let cut = line.floor_char_boundary(random.below(line.len()));
        let is_alike =
            |it: &&String| label(it) == label(&line) && it.chars().last() == line.chars().last();
        lines[at] = match random.below(12) {
            0 => String::new(),
            1 => format!("{line}\n{line}"),
            2 => line[..cut].to_owned(),
            3 => {
                let noise = ["é", "<", ">", "(", "'", "\"", "\\", "::", "#", "&", "["];
                [&line[..cut], noise[random.below(noise.len())], &line[cut..]].concat()
            }
            4..=6 if let Some(start) = line.rfind(|c: char| c.is_ascii_digit()) => {
                let number = ["0", "1", "2", "7", "99999", "99999999999999999999"];
                [&line[..start], number[random.below(number.len())], &line[start + 1..]].concat()
            }
            _ => lines[other..].iter().find(is_alike).unwrap_or(&line).clone(),
        };
    }
    lines.join("\n") + "\n"
}

/// How many functions can be lowered, and how many are refused.
fn read(compilation: Compilation) -> (usize, usize) {
    let Ok(program) = Program::new(compilation, &Options::default()) else { return (0, 1) };
    let entries = program.entries();
    let lowered = entries.iter().filter(|it| program.function(it).and_then(reachable).is_ok());
    let lowered = lowered.count();
    (lowered, entries.len() - lowered)
}

fn fuzz() {
    let rounds: u64 = env::var("RUSTYDL_ROUNDS").map_or(15, |rounds| rounds.parse().unwrap());
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let mut panicked = Vec::new();
    for seed in SEEDS {
        let input = Input::File(cases.join(seed));
        let whole = driver::compile(&input, &Options::default(), &[]).unwrap().remove(0);
        let refused_anyway = read(whole.clone()).1;
        let mut some_of_each = false;
        for round in 0..rounds {
            let (mut compilation, mut random) = (whole.clone(), Random(round));
            let user = compilation.crates.last_mut().unwrap();
            match round % 3 {
                0 => user.hir = damaged(&user.hir, FAULTS_IN_ITEMS, &mut random),
                _ => user.thir = damaged(&user.thir, FAULTS_IN_BODIES, &mut random),
            }
            match catch_unwind(AssertUnwindSafe(|| read(compilation))) {
                Ok((lowered, refused)) => some_of_each |= lowered > 0 && refused > refused_anyway,
                Err(_) => panicked.push((seed, round)),
            }
        }
        assert!(some_of_each, "the faults in {seed} stop everything or nothing");
    }
    assert_eq!(panicked, []);
}

#[test]
fn damaged_text_is_read_without_a_panic() {
    thread::Builder::new().stack_size(64 << 20).spawn(fuzz).unwrap().join().unwrap();
}
