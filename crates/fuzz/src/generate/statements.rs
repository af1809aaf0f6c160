//! Declarations, assignments, branches and jumps.

use super::places::Variable;
use super::types::Type;
use super::{Generator, replaceable};

impl Generator {
    pub(super) fn statement(&mut self) -> String {
        let compound = self.burn().then(|| match self.random.below(32) {
            0 | 1 => Some(self.declaration()),
            2 => self.let_else(),
            3..6 => {
                Some(format!("if {} {} else {}\n", self.condition(), self.block(), self.block()))
            }
            6 => Some(self.if_let()),
            7 | 8 => Some(self.matching(&mut Generator::block) + "\n"),
            9..13 => self.nested(Generator::looping),
            13..19 => self.nested(Generator::borrowing),
            19 | 20 => self.nested(Generator::closure),
            21..24 => self.nested(Generator::library_call),
            24 | 25 => self.helper_call(None).map(|call| call + ";\n"),
            26 | 27 => self.jump().map(|jump| format!("if {} {{ {jump} }}\n", self.condition())),
            28 => self.assertion(),
            _ => None,
        });
        replaceable("", &compound.flatten().or_else(|| self.assignment()).unwrap_or_default())
    }

    pub(super) fn statements(&mut self) -> String {
        let first = replaceable("", &self.assignment().unwrap_or_default());
        match self.random.below(3) {
            0 => first,
            1 => self.statement(),
            _ => first + &self.statement(),
        }
    }

    pub(super) fn block(&mut self) -> String {
        format!("{{\n{}}}", self.nested(Generator::statements))
    }

    pub(super) fn declaration(&mut self) -> String {
        let (mut name, ty, choice) = (self.name("v"), self.ty(1), self.random.below(12));
        let ty = match choice {
            0 | 1 => Type::Vec(Box::new(self.ty(0))),
            2 => self.ty(2),
            _ => ty,
        };
        let value = if ty.is_copy() { self.expression(&ty, 2) } else { self.construction(&ty, 1) };
        if let Some(shadowed) = self.scope.variables.last().filter(|_| choice == 3).cloned() {
            self.hide(&shadowed);
            name = shadowed.name;
        }
        let (text, variable) = match choice {
            4 => (
                format!("let mut {name} = Box::new({value});\n"),
                Variable::behind(&name, ty, true),
            ),
            5 => (format!("let mut {name}: {ty};\n{name} = {value};\n"), Variable::new(&name, ty)),
            _ => (format!("let mut {name}: {ty} = {value};\n"), Variable::new(&name, ty)),
        };
        self.scope.variables.push(variable);
        text
    }

    pub(super) fn assignment(&mut self) -> Option<String> {
        let target = self.place(true, Type::is_copy)?;
        self.assignment_to(&target)
    }

    pub(super) fn assignment_to(&mut self, target: &Variable) -> Option<String> {
        let Variable { place, ty, .. } = target;
        Some(match (ty, self.random.below(8)) {
            (Type::Int(int), 0..4) => {
                let (operator, operand) = self.operation(*int, 1);
                format!("{place} {operator}= {operand};\n")
            }
            (_, 7) => {
                let other = self.place(true, Type::is_copy)?;
                let values = [self.expression(ty, 1), self.expression(&other.ty, 1)].join(", ");
                format!("({place}, {}) = ({values});\n", other.place)
            }
            _ => format!("{place} = {};\n", self.expression(ty, 2)),
        })
    }

    pub(super) fn jump(&mut self) -> Option<String> {
        if !self.scope.loops.is_empty() && !self.random.one_in(5) {
            let keyword = *self.random.pick(&["break", "continue"]);
            return Some(format!("{keyword} {};", self.random.pick(&self.scope.loops)));
        }
        if let Some(ty) = self.scope.returns.clone() {
            return Some(format!("return {};", self.pure(&ty, 1)));
        }
        let ty = Type::Int(self.int());
        self.scope.is_main.then(|| format!("return ({} as i128, 0, 0, -1);", self.pure(&ty, 0)))
    }

    fn assertion(&mut self) -> Option<String> {
        let part = self.place(false, Type::is_int)?;
        let other = self.pure(&part.ty, 0);
        Some(match self.random.below(3) {
            0 => format!("assert_ne!({{ {} }}, {other});\n", part.place),
            1 => format!("assert!({} != {other}, \"not {{}}\", 1);\n", part.place),
            _ => format!("if {} == {other} {{ unreachable!() }}\n", part.place),
        })
    }

    fn library_call(&mut self) -> Option<String> {
        if self.random.one_in(2) {
            let Variable { place, ty, .. } = self.lend(Type::is_copy)?;
            return Some(match self.random.below(3) {
                0 => format!("store(&mut {place}, {});\n", self.expression(&ty, 1)),
                1 => format!(
                    "swap(&mut {place}, &mut {});\n",
                    self.lend(|other| *other == ty)?.place
                ),
                _ => format!(
                    "exchange((&mut {place}, &mut {}));\n",
                    self.lend(|other| *other == ty)?.place
                ),
            });
        }
        let sequence = self.place(true, |ty| ty.element().is_some())?;
        let Variable { place, ty, .. } = &sequence;
        let of = ty.element()?;
        // The arguments of a method may read a variable that is its receiver.
        if *place == sequence.name {
            self.freeze(&sequence)
        } else {
            self.hide(&sequence)
        }
        let (value, index) = (self.pure(of, 1), self.purely(|generator| generator.index(ty)));
        let call = match self.random.below(if matches!(ty, Type::Vec(_)) { 14 } else { 4 }) {
            0 | 1 => return Some(format!("{{ let i = {index}; {place}.swap(i, 1); }}\n")),
            2 => "reverse()".to_owned(),
            3 => format!("fill({})", of.simplest()),
            4..9 => format!("push({value})"),
            9 => format!("insert({index}, {value})"),
            10 => format!("{}({index})", self.random.pick(&["remove", "swap_remove", "truncate"])),
            11 => format!("extend_from_slice(&[{value}])"),
            12 => format!("resize(3, {value})"),
            _ => "pop()".to_owned(),
        };
        Some(format!("{place}.{call};\n"))
    }
}
