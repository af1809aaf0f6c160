//! The rule base: the taclets in `rules/`, read once at each start.
//!
//! This crate is trusted. It is internal to rustydl and has no stable API.
//!
//! - Each taclet is sound, and has random instances checked against the interpreter.
//! - The name of a rule never changes, since scripts and saved proofs hold it.
//! - A rule set says only when the strategy tries a rule. No side condition rests on one.

use std::sync::{Arc, LazyLock};

use rustydl_kernel::RuleBase;
use rustydl_logic::Source;

macro_rules! files {
    ($($name:literal,)*) => {
        &[$((concat!("rules/", $name, ".key"), include_str!(concat!("../rules/", $name, ".key")))),*]
    };
}

/// The path and the text of each rule file. A file may use the declarations of those before it.
pub const FILES: &[(&str, &str)] = files![
    "schemas",
    "propositional",
    "quantifiers",
    "updates",
    "integers",
    "assignments",
    "control",
    "jumps",
    "theory/sequences",
    "theory/references",
    "theory/integers",
    "theory/bits",
    "theory/digits",
];

pub fn rules() -> &'static Arc<RuleBase> {
    static RULES: LazyLock<Arc<RuleBase>> = LazyLock::new(|| {
        let sources = FILES.iter().map(|&(path, text)| Source::new(path.into(), text.into(), true));
        let taclets = rustydl_syntax::calculus(sources);
        let mut rules = RuleBase::default();
        for taclet in taclets.unwrap_or_else(|error| panic!("a rule file is wrong: {error}")) {
            rules.add(taclet);
        }
        Arc::new(rules)
    });
    rustydl_logic::work::unmetered(|| LazyLock::force(&RULES))
}
