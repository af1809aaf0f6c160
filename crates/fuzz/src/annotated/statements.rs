//! Statements that write, declare, borrow and move references.

use super::shapes::Shape;
use super::{Generator, Variable};
use crate::generate::replaceable;

impl Generator {
    pub(super) fn variable(&mut self) -> Option<Variable> {
        self.scope.variables.get(self.random.below(self.scope.variables.len())).cloned()
    }

    pub(super) fn statements(&mut self) -> String {
        (0..1 + self.random.below(2)).map(|_| self.statement()).collect()
    }

    pub(super) fn statement(&mut self) -> String {
        let is_its_place = self.random.one_in(2);
        let invariant = self.scope.pending_invariant.take_if(|_| is_its_place).unwrap_or_default();
        let code = if self.affords(3) {
            self.call()
        } else if self.affords(4) {
            self.repetition()
        } else if self.affords(5) {
            self.with_local()
        } else if self.affords(6) {
            self.specification()
        } else if self.scope.is_main && self.affords(12) {
            format!("if b {{\n{}}}\n", self.block(Self::statements))
        } else {
            self.write()
        };
        invariant + &replaceable("", &code)
    }

    /// Code in braces, where the `body_invariant!` of a loop around them has no place.
    pub(super) fn block(&mut self, work: impl FnOnce(&mut Self) -> String) -> String {
        let (variables, invariant) =
            (self.scope.variables.clone(), self.scope.pending_invariant.take());
        let code = work(self);
        (self.scope.variables, self.scope.pending_invariant) = (variables, invariant);
        code
    }

    pub(super) fn declaration(&mut self, shape: Shape, given: &mut Option<String>) -> String {
        let (value, place) = (self.build(&shape, given), self.name("v"));
        let code = format!("let mut {place}: {} = {value};\n", shape.inferred());
        self.scope.variables.push(Variable { place, shape });
        code
    }

    /// A byte of some variable.
    pub(super) fn read(&mut self) -> String {
        let bytes = self.variable().map(|it| it.shape.bytes(&it.place)).unwrap_or_default();
        bytes.get(self.random.below(bytes.len())).cloned().unwrap_or_else(|| self.first_byte())
    }

    /// Writes the value to some variable.
    pub(super) fn keep(&mut self, value: &str) -> String {
        format!("{{ let kept: u8 = {value}; *{} = kept; }}\n", self.byte_reference())
    }

    fn write(&mut self) -> String {
        let variable = self.variable();
        let value = match (self.random.below(24), variable) {
            (0..12, Some(Variable { place, shape: Shape::Param(bound, _) })) => {
                return self.method_call(&place, bound);
            }
            (0..9, Some(it)) if it.shape.bound().is_none() && self.scope.is_main => {
                return self.overwrite(&it);
            }
            (0..3, Some(it)) if it.shape.bound().is_none() && it.shape.height() == 0 => {
                return self.overwrite(&it);
            }
            (9..13, _) => {
                let reference = self.byte_reference();
                return format!("{{ let r: &mut u8 = {reference}; *r = r.wrapping_add(1); }}\n");
            }
            (13, _) if self.random.one_in(3) => self.read_before_effect(),
            (14..16, _) => self.read(),
            _ => self.other_byte(),
        };
        self.keep(&value)
    }

    /// Replaces a part of the variable, and so makes the references in it point elsewhere.
    pub(super) fn overwrite(&mut self, variable: &Variable) -> String {
        let (target, shape) = self.route(&format!("(&mut {})", variable.place), &variable.shape);
        match self.random.below(4) {
            0 => {
                let reserve = self.lender(&Shape::Option(Box::new(shape)));
                format!("if let Some(next) = {reserve}.take() {{ *{target} = next; }}\n")
            }
            1 => format!("swap({target}, &mut {});\n", self.lender(&shape)),
            _ => {
                let place = target
                    .strip_prefix("(&mut ")
                    .map_or(format!("*{target}"), |it| format!("({it}"));
                format!("{place} = {};\n", self.build(&shape, &mut None))
            }
        }
    }

    /// Reads through a reference that a later operand makes point elsewhere.
    fn read_before_effect(&mut self) -> String {
        let (old, new) = (self.first_byte(), self.other_byte());
        let base = self.one_of(&[
            "(row as &[u8])",
            "({ row })",
            "(&*row)",
            "(*(row as &[u8]))",
            "(row, 0).0",
        ]);
        format!(
            "{{ let mut row: &[u8] = &[{old}, {old}]; {base}[{{ row = &[{new}, {new}]; 1 }}] }}"
        )
    }

    /// A variable for the next statements. It may borrow from another, which they then leave alone.
    pub(super) fn with_local(&mut self) -> String {
        let (outer, shape) = (self.scope.variables.clone(), self.shape(1));
        let mut given = None;
        if shape.height() > 0 && !outer.is_empty() {
            let lender = self.scope.variables.remove(self.random.below(outer.len()));
            given = Some(self.reach(&format!("(&mut {})", lender.place), &lender.shape));
        }
        let mut code = self.declaration(shape, &mut given);
        let local = self.scope.variables[self.scope.variables.len() - 1].clone();
        if local.shape.height() == 0 && self.random.one_in(2) {
            self.scope.variables = vec![local.clone()];
            code += &self.with_borrow_of(&local);
        } else {
            code += &self.statements();
        }
        self.scope.variables = vec![local];
        let (seen, value) = (self.name("seen"), self.read());
        self.scope.variables = outer;
        code + &replaceable("", &format!("let {seen} = {value};\n{}", self.keep(&seen)))
    }

    fn with_borrow_of(&mut self, lender: &Variable) -> String {
        let reference = self.reach(&format!("(&mut {})", lender.place), &lender.shape);
        self.scope.variables.clear();
        self.declaration(Shape::Byte.lent(), &mut Some(reference)) + &self.statements()
    }
}
