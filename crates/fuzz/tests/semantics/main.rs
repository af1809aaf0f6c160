//! Checks the rules, the kernel's built-in steps and the whole prover against what programs and
//! formulas mean, which is what the interpreter and the compiler say.

mod batch;
mod built_in;
mod edits;
mod inferences;
mod instance;
mod integers;
mod logic_rules;
mod model;
mod program_rules;
mod terms;

/// Lowering and evaluation recurse deeply.
fn on_large_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let joined = rustydl_session::spawn_prover(work).expect("a thread").join();
    joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
