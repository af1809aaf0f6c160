//! One true and one false claim about a program, from what it did when it was run.
//!
//! The false claim fails on a single input, so that any other meaning of the program there makes
//! it true, and an unsound prover proves it.

use rustydl_refute::Random;

use crate::native::Table;
use crate::program::{Program, RESULTS, with_annotations};

pub(crate) struct Claims {
    /// There is none if the program always panics.
    pub holds: Option<String>,
    pub fails: String,
}

/// For each parameter, its least and its greatest offset.
type Region = Vec<(usize, usize)>;

fn contains(region: &Region, input: &[usize]) -> bool {
    region.iter().zip(input).all(|(&(low, high), offset)| (low..=high).contains(offset))
}

/// The functions `{name}_holds` and `{name}_fails`.
pub(crate) fn claims(program: &Program, table: &Table, name: &str) -> Claims {
    let (inputs, mut random) = (program.inputs(), Random::new(!program.seed));
    // Chosen without a look at the table, so that shrinking keeps to the same input.
    let (focus, component) = (random.below(inputs.len()), random.below(RESULTS));
    let in_turn = || (0..inputs.len()).map(|step| (focus + step) % inputs.len());
    let point = |at: usize, old: bool| {
        formula(program, &inputs[at].iter().map(|&offset| (offset, offset)).collect(), old)
    };
    let claim = |suffix: &str, requires: &str, ensures: &str| {
        function(program, name, suffix, requires, ensures)
    };
    let Some((calm, result)) = in_turn().find_map(|at| Some((at, table[at]?))) else {
        return Claims { holds: None, fails: claim("fails", &point(focus, false), "true") };
    };
    let region = calm_region(program, table, &inputs, &inputs[calm]);
    let requires = formula(program, &region, false);
    let inside = inputs.iter().zip(table).filter(|(input, _)| contains(&region, input));
    let values: Vec<i128> = inside.filter_map(|(_, row)| Some(row.as_ref()?[component])).collect();
    let (least, greatest) = (values.iter().min().unwrap_or(&0), values.iter().max().unwrap_or(&0));
    let same = result.map(|number| format!("{number}i128")).join(", ");
    let (same, there) = (format!("(result === ({same}))"), point(calm, true));
    let ensures = match random.one_in(2) {
        true => format!("{there} ==> {same}"),
        false => {
            format!("{least}i128 <= result.{component} && result.{component} <= {greatest}i128")
        }
    };
    let fails = match in_turn().find(|&at| table[at].is_none()).filter(|_| random.one_in(2)) {
        Some(panicking) => {
            claim("fails", &format!("{requires} || {}", point(panicking, false)), "true")
        }
        None => claim("fails", &requires, &format!("!({there} && {same})")),
    };
    Claims { holds: Some(claim("holds", &requires, &ensures)), fails }
}

/// A box around an input in which nothing panics, and which cannot grow.
fn calm_region(program: &Program, table: &Table, inputs: &[Vec<usize>], seed: &[usize]) -> Region {
    let panicking: Vec<&Vec<usize>> =
        inputs.iter().zip(table).filter(|(_, row)| row.is_none()).map(|(input, _)| input).collect();
    let mut region: Region = seed.iter().map(|&offset| (offset, offset)).collect();
    for (at, param) in program.params.iter().enumerate() {
        for (down, up) in [(1, 0), (0, 1)] {
            while region[at].0 >= down && region[at].1 + up < param.count {
                let mut larger = region.clone();
                larger[at] = (region[at].0 - down, region[at].1 + up);
                if panicking.iter().any(|input| contains(&larger, input)) {
                    break;
                }
                region = larger;
            }
        }
    }
    region
}

fn formula(program: &Program, region: &Region, old: bool) -> String {
    let bounds = program.params.iter().zip(region).filter_map(|(param, &(low, high))| {
        let value = match (param.is_lent, old) {
            (false, _) => param.name.clone(),
            (true, false) => format!("*{}", param.name),
            (true, true) => format!("old(*{})", param.name),
        };
        match param.int {
            _ if low == high => Some(format!("{value} == {}", param.literal(low))),
            Some(_) => Some(format!(
                "{} <= {value} && {value} <= {}",
                param.literal(low),
                param.literal(high)
            )),
            None => None,
        }
    });
    bounds.collect::<Vec<_>>().join(" && ")
}

/// A body with annotations needs a copy, since they are read only under a contract.
fn function(program: &Program, name: &str, suffix: &str, requires: &str, ensures: &str) -> String {
    let (_, body, _) = program.text(name);
    let arguments: Vec<&str> = program.params.iter().map(|param| param.name.as_str()).collect();
    let body = match body.contains('«') {
        true => with_annotations(&body),
        false => format!("{name}({})\n", arguments.join(", ")),
    };
    let signature = program.signature(&format!("{name}_{suffix}"));
    format!(
        "//@ {suffix}\n#[requires({requires})]\n#[ensures({ensures})]\n{signature} {{\n{body}}}\n"
    )
}
