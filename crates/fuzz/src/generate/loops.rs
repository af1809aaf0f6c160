//! Loops of a few rounds. An annotated one says no more than that it ends.

use super::places::Variable;
use super::types::{Type, U8, USIZE};
use super::{Generator, replaceable};

impl Generator {
    pub(super) fn looping(&mut self) -> Option<String> {
        let (label, item) = (self.name("'l"), self.name("i"));
        let ty = Type::Int(self.int());
        let rounds = match self.random.one_in(2) {
            true => format!("{}u8", 1 + self.random.below(3)),
            false => replaceable("1u8", &format!("({} as u8 % 4)", self.expression(&ty, 0))),
        };
        let counter = Variable { is_mutable: false, ..Variable::new(&item, U8) };
        let annotation = |text: String| {
            if self.scope.annotates { format!("«{text}\n»") } else { String::new() }
        };
        let counts = annotation(format!(
            "#[invariant({item} <= {item}_end)] #[variant({item}_end - {item})]"
        ));
        let anything = annotation("#[invariant(true)]".to_owned());
        let start = format!("let mut {item} = 0u8;\nlet {item}_end = {rounds};\n");
        let choice = self.random.below(10);
        if choice < 3 {
            self.scope.variables.push(counter);
            let target = self.place(true, Type::is_copy).filter(|_| choice == 0);
            let Some(Variable { place, ty, .. }) = target else {
                let body = self.body(&label);
                return Some(format!(
                    "{start}{counts}{label}: while {item} < {item}_end {{\n{item} += 1;\n{body}}}\n"
                ));
            };
            let exit =
                format!("if {item} == {item}_end {{ break {label} {}; }}", self.expression(&ty, 1));
            let body = self.nested(Generator::statements);
            return Some(format!(
                "{start}let {item}_value = {{ {counts}{label}: loop {{\n{exit}\n{item} += 1;\n{body}}} }};\n{place} = {item}_value;\n"
            ));
        }
        let (head, variables) = if choice < 6 {
            let range = match self.random.below(5) {
                0 => format!("(0..{rounds}).rev()"),
                1 => format!("1..={rounds}"),
                2 => format!("(0..={rounds}).step_by(2)"),
                _ => format!("0..{rounds}"),
            };
            (format!("for {item} in {range}"), vec![counter])
        } else {
            self.over_sequence(&item)?
        };
        self.scope.variables.extend(variables);
        Some(format!("{anything}{label}: {head} {{\n{}}}\n", self.body(&label)))
    }

    fn body(&mut self, label: &str) -> String {
        self.scope.loops.push(label.to_owned());
        let jump = self.random.one_in(3).then(|| self.jump()).flatten();
        let jump =
            jump.map_or(String::new(), |jump| format!("if {} {{ {jump} }}\n", self.condition()));
        replaceable("", &jump) + &self.statements()
    }

    /// The head of a loop over elements, and what it binds.
    fn over_sequence(&mut self, item: &str) -> Option<(String, Vec<Variable>)> {
        let Variable { place, ty, .. } = self.lend(|ty| ty.element().is_some())?;
        let of = ty.element()?.clone();
        let (other, lent) = (format!("{item}_other"), Variable::behind(item, of.clone(), true));
        let copied =
            |name: &str, ty: Type| Variable { is_mutable: false, ..Variable::new(name, ty) };
        Some(match self.random.below(7) {
            0 if matches!(ty, Type::Vec(_)) => {
                (format!("while let Some({item}) = {place}.pop()"), vec![copied(item, of)])
            }
            0 | 1 => (format!("for {item} in {place}.iter_mut()"), vec![lent]),
            2 => (format!("for {item} in {place}.iter_mut().rev()"), vec![lent]),
            3 => (
                format!("for ({other}, {item}) in {place}.iter_mut().enumerate()"),
                vec![copied(&other, USIZE), lent],
            ),
            4 => (
                format!("for ({item}, {other}) in {place}.iter_mut().zip(1u8..3)"),
                vec![copied(&other, U8), lent],
            ),
            _ => {
                // The closures of the iterator would keep what they read borrowed.
                let outer = std::mem::take(&mut self.scope.variables);
                let iterator = self.iterator(&place, &of);
                self.scope.variables = outer;
                (format!("for {item} in {iterator}"), vec![copied(item, of)])
            }
        })
    }
}
