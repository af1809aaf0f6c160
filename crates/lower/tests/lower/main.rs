//! The front end on real output of rustc. The labelled cases test what the lowered programs mean.

mod cases;
mod damaged_text;
mod entries;
mod limits;
mod packages;
mod side_file;

use rustydl_logic::{Function, Unsupported};
use rustydl_lower::driver::{Input, Options};
use rustydl_lower::{Program, load, reachable};

fn compile(source: &str) -> Program {
    let input = Input::Text { name: "input.rs".into(), source: source.into() };
    load(&input, &Options::default()).unwrap_or_else(|error| panic!("{error}")).remove(0)
}

/// The function with this name, once all that it needs is lowered.
fn lower(program: &Program, name: &str) -> Result<Function, Unsupported> {
    let entry = program.entry_named(name.into()).unwrap_or_else(|| panic!("no function `{name}`"));
    let function = program.function(&entry)?;
    reachable(function).map(|_| function)
}
