//! Loops of a few rounds, with invariants at their heads, in their bodies, or none.

use super::clauses::{attribute, hint};
use super::shapes::Shape;
use super::{Generator, Variable};

impl Generator {
    pub(super) fn repetition(&mut self) -> String {
        let counter = self.name("i");
        let rounds = if self.scope.is_main && !self.random.one_in(3) { "a" } else { "2" };
        let mut guesses = Vec::new();
        for Variable { place, shape } in self.scope.variables.clone() {
            for byte in shape.bytes(&place) {
                guesses.extend(self.random.one_in(2).then(|| self.guess(&byte)));
            }
        }
        let at_head: String = guesses.iter().map(|guess| attribute("invariant", guess)).collect();
        let looping = self.block(|generator| match generator.random.below(7) {
            0 | 1 => {
                let head = if generator.random.one_in(3) { at_head.as_str() } else { "" };
                format!("{head}{}", generator.for_loop(&counter, rounds))
            }
            2 | 3 => {
                let clauses = guesses.iter().cloned().chain([format!("{counter} <= {rounds}")]);
                generator.scope.pending_invariant =
                    Some(clauses.map(|it| hint("body_invariant", &it)).collect());
                let mut body = generator.round();
                body += &generator.scope.pending_invariant.take().unwrap_or_default();
                format!(
                    "loop {{\n{body}if {counter} >= {rounds} {{ break; }}\n{counter} += 1;\n}}\n"
                )
            }
            choice => {
                let bound = attribute("invariant", &format!("{counter} <= {rounds}"));
                let head = if choice == 4 { String::new() } else { at_head + &bound };
                let body = generator.round();
                format!("{head}while {counter} < {rounds} {{\n{body}{counter} += 1;\n}}\n")
            }
        });
        format!("let mut {counter} = 0u8;\n{looping}{}", self.statement())
    }

    /// It often moves a reference, or borrows a variable of its own.
    fn round(&mut self) -> String {
        match (self.random.below(3), self.variable()) {
            (0, Some(it)) if self.scope.is_main && it.shape.height() > 0 => self.overwrite(&it),
            (1, _) => self.with_local(),
            _ => self.statements(),
        }
    }

    /// Its body may write the item, and keeps the number of rounds in the counter.
    fn for_loop(&mut self, counter: &str, rounds: &str) -> String {
        let item = self.name("item");
        let (binding, place) = match self.random.one_in(2) {
            true => ("ref mut", format!("(*{item})")),
            false => ("mut", item.clone()),
        };
        let items = self.one_of(&["0u8..{}", "0u8..={}", "(0u8..{}).rev()"]).replace("{}", rounds);
        let body = self.block(|generator| {
            generator.scope.variables.push(Variable { place, shape: Shape::Byte });
            generator.statements()
        });
        let counted = format!("{counter} = {counter}.wrapping_add(1);\n");
        format!("for {binding} {item} in {items} {{\n{body}{counted}}}\n{}", self.keep(counter))
    }
}
