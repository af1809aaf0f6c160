//! Guesses at what is true. Each has a line of its own, so that one that fails can be taken back.

use super::{Generator, Variable};
use crate::generate::replaceable;

const WEAKENED: [(&str, &str); 5] = [
    ("#[requires(", ")]"),
    ("#[ensures(", ")]"),
    ("#[invariant(", ")]"),
    ("body_invariant!(", ");"),
    ("proof_assert!(", ");"),
];

pub(super) fn attribute(name: &str, clause: &str) -> String {
    format!("«#[{name}({})]\n»", replaceable("true", clause))
}

pub(super) fn hint(name: &str, clause: &str) -> String {
    format!("«{name}!({});\n»", replaceable("true", clause))
}

/// The line with `true` for its clause, if it holds just an annotation that says more.
pub(super) fn weakened(line: &str) -> Option<String> {
    let (start, end) =
        WEAKENED.iter().find(|(start, end)| line.starts_with(start) && line.ends_with(end))?;
    Some(format!("{start}true{end}")).filter(|weaker| weaker != line)
}

impl Generator {
    /// What may be true of a byte.
    pub(super) fn guess(&mut self, byte: &str) -> String {
        match self.random.below(40) {
            0 => self.with_large_literal(byte),
            1 => "false".to_owned(),
            2..6 => format!("{byte} == {}", self.other_byte()),
            6..14 => format!("{byte} > 0"),
            14..20 => format!("{byte} < 5"),
            _ => format!("{byte} == 1"),
        }
    }

    /// It is true of each byte, and has a literal that does not fit the type that rustc gives it.
    pub(super) fn with_large_literal(&mut self, byte: &str) -> String {
        let forms = [
            format!("{byte} < 256"),
            format!("{byte} + 200 < 512"),
            format!("{byte} * 2 != 514"),
            format!("int({byte}) < 4_294_967_296"),
            format!("({byte} as i8) > -200"),
        ];
        self.random.pick(&forms).clone()
    }

    pub(super) fn guess_about(&mut self, variables: &[Variable]) -> String {
        let bytes: Vec<String> =
            variables.iter().flat_map(|it| it.shape.bytes(&it.place)).collect();
        match bytes.get(self.random.below(bytes.len())) {
            Some(byte) => self.guess(byte),
            None => self.one_of(&["true", "false"]),
        }
    }

    /// A contract about these parameters, and about these bytes of the result.
    pub(super) fn contract(&mut self, params: &[Variable], results: &[String]) -> String {
        let mut clauses = Vec::new();
        for Variable { place, shape } in params {
            match self.random.below(6) {
                0 | 1 => clauses.push(format!("{place} === old({place})")),
                2..5 => {
                    clauses.extend(shape.bytes(place).iter().map(|it| format!("{it} == old({it})")))
                }
                _ => {}
            }
        }
        if self.random.one_in(2) {
            clauses.push(self.guess_about(params));
        }
        for byte in results {
            clauses.extend([self.guess(byte), self.guess(byte)]);
        }
        if clauses.is_empty() {
            clauses.push(self.one_of(&["true", "true", "false"]));
        }
        let requires =
            self.random.one_in(5).then(|| attribute("requires", &self.guess_about(params)));
        requires.into_iter().chain(clauses.iter().map(|it| attribute("ensures", it))).collect()
    }
}
