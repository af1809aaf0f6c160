//! Blocks in which a reference or a closure lives.

use super::places::Variable;
use super::types::Type;
use super::{Generator, Scope, replaceable};

impl Generator {
    pub(super) fn borrowing(&mut self) -> Option<String> {
        let name = self.name("r");
        let start = match self.random.below(8) {
            0 => {
                let part = self.place(false, Type::is_copy)?;
                self.freeze(&part);
                self.scope.variables.push(Variable::behind(&name, part.ty, false));
                format!("let {name} = &{};\n", part.place)
            }
            1 | 2 => self.slicing(&name)?,
            _ => self.lending(&name)?,
        };
        Some(format!("{{\n{start}{}}}\n", self.statements()))
    }

    fn lending(&mut self, name: &str) -> Option<String> {
        let condition = self.condition();
        let Variable { place: first, ty, .. } = self.lend(Type::is_copy)?;
        let second = self.lend(|other| *other == ty).map(|part| part.place);
        let mut variable = Variable::behind(name, ty, true);
        let (a, choice) = (format!("&mut {first}"), self.random.below(10));
        let flag = format!("let {name}_flag = {condition};\n");
        let text = match second.map(|place| format!("&mut {place}")) {
            Some(b) if choice < 2 => {
                format!("{flag}let {name} = if {name}_flag {{ {a} }} else {{ {b} }};\n")
            }
            Some(b) if choice == 2 => {
                let function = if self.scope.annotates { "either" } else { "pick" };
                format!("{flag}let {name} = {function}({name}_flag, {a}, {b});\n")
            }
            Some(b) if choice == 3 => format!(
                "{flag}let {name} = [{a}, {b}];\nlet {name} = {name}.into_iter().nth({name}_flag as usize).unwrap();\n"
            ),
            Some(b) if choice == 4 => {
                variable.place = format!("(*{name}[{name}_flag as usize])");
                format!("{flag}let mut {name} = [{a}, {b}];\n")
            }
            Some(b) if choice < 7 => {
                let write = self.write_through(&variable);
                let retarget = match choice {
                    5 => format!("{name} = {b};"),
                    _ => format!("let outer = &mut {name}; *outer = {b};"),
                };
                format!("{flag}let mut {name} = {a};\n{write}if {name}_flag {{ {retarget} }}\n")
            }
            Some(b) if choice == 7 => {
                variable.place = format!("(*{name}.left)");
                format!(
                    "{flag}let mut {name} = Pair {{ left: {a}, right: {b} }};\nif {name}_flag {{ swap(&mut {name}.left, &mut {name}.right); }}\n"
                )
            }
            _ if choice % 4 == 0 => {
                variable.place = format!("(**{name})");
                format!("let {name} = &mut {a};\n")
            }
            _ if choice % 4 == 1 => {
                variable.place = format!("(**{name}.as_mut().unwrap())");
                format!("let mut {name} = Some({a});\n{}", self.write_through(&variable))
                    + &{
                        variable.place = format!("(*{name})");
                        format!("let {name} = {name}.unwrap();\n")
                    }
            }
            _ => format!("let {name} = {a};\n"),
        };
        let write = self.write_through(&variable);
        self.scope.variables.push(variable);
        Some(text + &write)
    }

    fn write_through(&mut self, reference: &Variable) -> String {
        replaceable("", &self.assignment_to(reference).unwrap_or_default())
    }

    fn slicing(&mut self, name: &str) -> Option<String> {
        let Variable { place, ty, .. } = self.lend(|ty| ty.element().is_some())?;
        let (of, index) = (ty.element()?.clone(), self.purely(|generator| generator.index(&ty)));
        let slice = |name: &str| Variable::behind(name, Type::Slice(Box::new(of.clone())), true);
        let (text, variable) = match self.random.below(6) {
            0 => (format!("let {name} = &mut {place}[{index}..];\n"), slice(name)),
            1 => (format!("let {name} = &mut {place}[..={index}];\n"), slice(name)),
            2 => (format!("let {name}: &mut [{of}] = &mut {place}[..];\n"), slice(name)),
            3 => {
                self.scope.variables.push(Variable {
                    name: format!("{name}_front"),
                    ..slice(&format!("{name}_front"))
                });
                (
                    format!("let ({name}_front, {name}) = {place}.split_at_mut({index});\n"),
                    slice(name),
                )
            }
            4 => (
                format!("let {name} = element(&mut {place}[..], {index});\n"),
                Variable::behind(name, of, true),
            ),
            _ => (
                format!("let {name} = {place}.get_mut({index}).unwrap();\n"),
                Variable::behind(name, of, true),
            ),
        };
        let element = variable.ty.element().map(|of| Variable {
            place: format!("{name}[0]"),
            ty: of.clone(),
            ..variable.clone()
        });
        let write = self.write_through(element.as_ref().unwrap_or(&variable));
        self.scope.variables.push(variable);
        Some(text + &write)
    }

    /// Some variables are the closure's to capture, and the others are for its calls.
    pub(super) fn closure(&mut self) -> Option<String> {
        let (name, param, moves) = (self.name("f"), self.ty(0), self.random.one_in(3));
        let target = self.lend(Type::is_copy)?;
        let target = Some(target).filter(|target| !target.place.contains('['))?;
        let is_captured = |variable: &Variable| {
            (!moves || variable.place == variable.name && variable.ty.is_copy())
                && !variable.place.contains("_flag")
        };
        let (mut captured, others): (Vec<_>, _) =
            self.scope.variables.iter().cloned().partition(is_captured);
        if !moves {
            self.scope.variables = others;
        }
        captured.push(Variable::new(&format!("{name}_x"), param.clone()));
        let inner =
            Scope { variables: captured, returns: Some(target.ty.clone()), ..Scope::default() };
        let body = self.nested(|generator| {
            generator.scope = inner;
            generator.scope.variables.rotate_right(1);
            generator.statements() + &generator.expression(&target.ty, 1)
        });
        let keyword = if moves { "move " } else { "" };
        let mut text = format!(
            "{{\nlet mut {name} = {keyword}|mut {name}_x: {param}| -> {} {{\n{body}\n}};\n",
            target.ty
        );
        text += &replaceable("", &self.assignment().unwrap_or_default());
        let argument = self.expression(&param, 1);
        let call = match self.random.below(3) {
            0 => format!("twice({name}, {argument})"),
            1 => format!("{{ {name}({}); {name}({argument}) }}", param.simplest()),
            _ => format!("{name}({argument})"),
        };
        Some(format!("{text}{} = {call};\n}}\n", target.place))
    }
}
