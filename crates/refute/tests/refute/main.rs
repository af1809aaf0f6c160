//! The interpreter and the search, on Rust source and without a prover.

mod cases;
mod emitted;
mod formulas;
mod reports;

use rustydl_logic::Function;
use rustydl_lower::Program;
use rustydl_lower::driver::{Input, Options};
use rustydl_refute::Search;

fn on_large_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn load(input: &Input) -> Program {
    let programs = rustydl_lower::load(input, &Options::default());
    programs.unwrap_or_else(|error| panic!("{error}")).remove(0)
}

/// The functions that can be run, each at an instance that can.
fn runnable(program: &Program) -> Vec<Function> {
    let instance = |entry| program.example(entry).or_else(|| program.function(entry).ok());
    program.entries().iter().filter_map(instance).filter(|it| it.body().is_ok()).collect()
}

fn functions_in(source: &str) -> Vec<Function> {
    let source = format!("use rustydl_contracts::*;{source}");
    runnable(&load(&Input::Text { name: "lib.rs".into(), source }))
}

fn search(function: Function) -> Search {
    Search::new(function, rustydl_refute::Options::default())
}
