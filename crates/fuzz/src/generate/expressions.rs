//! Expressions of any type. Each can be an operand or a receiver as it stands.

use super::places::Variable;
use super::types::Type;
use super::{Generator, replaceable};

impl Generator {
    pub(super) fn expression(&mut self, ty: &Type, depth: u32) -> String {
        let is_compound = depth > 0 && !self.random.one_in(4);
        let compound = is_compound.then(|| match ty {
            _ if self.random.one_in(4) && self.burn() => {
                self.nested(|generator| generator.control(ty, depth - 1))
            }
            Type::Int(int) => self.arithmetic(*int, depth - 1),
            Type::Bool => self.test(depth - 1),
            Type::Option(of) => self.optional(of, depth - 1),
            _ => None,
        });
        let text = compound.flatten().or_else(|| {
            let is_read = !self.random.one_in(5);
            is_read.then(|| self.place(false, |other| other == ty))?.map(|part| part.place)
        });
        let text = text.unwrap_or_else(|| self.construction(ty, depth.saturating_sub(1)));
        if text.len() > 12 { replaceable(&ty.simplest(), &text) } else { text }
    }

    pub(super) fn pure(&mut self, ty: &Type, depth: u32) -> String {
        self.purely(|generator| generator.expression(ty, depth))
    }

    /// A closure that writes nothing, with a parameter behind so many `&`.
    pub(super) fn function(&mut self, param: &Type, references: usize, result: &Type) -> String {
        let name = self.name("x");
        self.purely(|generator| {
            generator
                .scope
                .variables
                .push(Variable { is_mutable: false, ..Variable::new(&name, param.clone()) });
            format!("|{}{name}| {}", "&".repeat(references), generator.expression(result, 1))
        })
    }

    pub(super) fn construction(&mut self, ty: &Type, depth: u32) -> String {
        let choice = self.random.below(4);
        let mut part = |ty: &Type| self.expression(ty, depth);
        match ty {
            Type::Tuple(a, b) => format!("({}, {})", part(a), part(b)),
            Type::Pair(a, b) if choice == 0 => {
                format!("(Pair {{ right: {}, left: {} }})", part(b), part(a))
            }
            Type::Pair(a, b) if choice == 1 => {
                format!(
                    "(Pair {{ left: {}, ..Pair {{ left: {}, right: {} }} }})",
                    part(a),
                    a.simplest(),
                    part(b)
                )
            }
            Type::Pair(a, b) => format!("(Pair {{ left: {}, right: {} }})", part(a), part(b)),
            Type::Option(of) if choice == 0 => format!("None::<{of}>"),
            Type::Option(of) => format!("Some({})", part(of)),
            Type::Shape(of) if choice == 0 => format!("Shape::<{of}>::Dot"),
            Type::Shape(of) if choice == 1 => format!("Shape::Line({})", part(of)),
            Type::Shape(of) => format!("(Shape::Rect {{ h: {}, w: {} }})", part(of), part(of)),
            Type::Array(of, length) if choice == 0 => format!("[{}; {length}]", part(of)),
            Type::Array(of, length) => {
                format!("[{}]", (0..*length).map(|_| part(of)).collect::<Vec<_>>().join(", "))
            }
            Type::Slice(of) | Type::Vec(of) if choice == 0 => format!("vec![{}; 3]", part(of)),
            Type::Slice(of) | Type::Vec(of) => format!("vec![{}, {}]", part(of), part(of)),
            Type::Bool => (choice < 2).to_string(),
            Type::Char => ["'a'", "'0'", "'é'", "'\\u{10ffff}'"][choice].to_owned(),
            Type::Level => {
                ["Level::Low", "Level::Mid", "Level::High", "Level::Low"][choice].to_owned()
            }
            Type::Int(int) => match self.number(*int).to_string() {
                negative if negative.starts_with('-') => format!("({negative}{int})"),
                natural => format!("{natural}{int}"),
            },
        }
    }

    /// Branches, blocks with effects, and calls.
    fn control(&mut self, ty: &Type, depth: u32) -> Option<String> {
        let option = Type::Option(Box::new(ty.clone()));
        let value = |generator: &mut Self| generator.expression(ty, depth);
        Some(match self.random.below(14) {
            0 | 1 => format!(
                "(if {} {{ {} }} else {{ {} }})",
                self.condition(),
                value(self),
                value(self)
            ),
            2 => format!("({})", self.matching(&mut |generator| value(generator))),
            3..6 => format!("({{ {}{} }})", self.statement(), value(self)),
            6 => {
                let label = self.name("'b");
                let early = format!("if {} {{ break {label} {}; }}", self.condition(), value(self));
                format!("({label}: {{ {early} {}{} }})", self.statement(), value(self))
            }
            7 => format!("pick({}, {}, {})", self.condition(), value(self), value(self)),
            8 => {
                let lender = self.lend(|other| other == ty)?.place;
                match self.random.one_in(3) {
                    true => format!("take(&mut {lender})"),
                    false => format!("replace(&mut {lender}, {})", value(self)),
                }
            }
            9 => match (self.expression(&option, depth + 1), self.random.below(6)) {
                (optional, 0) => format!("{optional}.unwrap()"),
                (optional, 1) => format!("{optional}.unwrap_or_default()"),
                (optional, 2) => {
                    format!("{optional}.map_or({}, {})", value(self), self.function(ty, 0, ty))
                }
                (optional, 3) => format!("{optional}.ok_or(0u8).unwrap_or({})", value(self)),
                (optional, _) => format!("{optional}.unwrap_or({})", value(self)),
            },
            10 if matches!(self.scope.returns, Some(Type::Option(_))) => {
                format!("{}?", self.expression(&option, depth + 1))
            }
            10 => {
                let array =
                    self.place(false, |other| matches!(other, Type::Array(of, _) if **of == *ty))?;
                format!("last_of(&{})", array.place)
            }
            11 => format!("{}.{}({})", value(self), self.random.pick(&["min", "max"]), value(self)),
            12 => format!("({{ let x = {}; x.clone() }})", value(self)),
            _ => self.helper_call(Some(ty))?,
        })
    }

    pub(super) fn helper_call(&mut self, result: Option<&Type>) -> Option<String> {
        let helper = self
            .helpers
            .iter()
            .find(|helper| result.is_none_or(|ty| *ty == helper.result))?
            .clone();
        let rounds =
            if helper.recurs { format!("{}, ", self.random.below(3)) } else { String::new() };
        let argument = self.expression(&helper.param, 1);
        let lender = self
            .place(true, |ty| *ty == helper.lent)
            .map_or(helper.lent.simplest(), |part| part.place);
        Some(format!("{}({rounds}{argument}, &mut {lender})", helper.name))
    }

    pub(super) fn condition(&mut self) -> String {
        self.expression(&Type::Bool, 1)
    }

    fn test(&mut self, depth: u32) -> Option<String> {
        let comparison = *self.random.pick(&["==", "!=", "<", "<=", ">", ">="]);
        Some(match self.random.below(14) {
            0..7 => {
                let ty = Type::Int(self.int());
                format!(
                    "({} {comparison} {})",
                    self.expression(&ty, depth),
                    self.expression(&ty, depth)
                )
            }
            7 => {
                let left = self.place(false, Type::is_copy)?;
                format!("(&{} {comparison} &{})", left.place, self.pure(&left.ty, depth))
            }
            8 | 9 => {
                let operator =
                    *self.random.pick(&["&&", "&&", "||", "||", "&", "|", "^", "==", "<"]);
                format!(
                    "({} {operator} {})",
                    self.expression(&Type::Bool, depth + 1),
                    self.expression(&Type::Bool, depth + 1)
                )
            }
            10 => format!("(!{})", self.expression(&Type::Bool, depth)),
            11 => {
                let part = self.place(false, Type::is_copy)?;
                format!("matches!({}, {})", part.place, self.pattern_without_bindings(&part.ty))
            }
            12 => {
                let (sequence, of) = self.sequence(|_| true)?;
                match self.random.below(4) {
                    0 => format!("{sequence}.contains(&{})", self.pure(&of, 0)),
                    1 => format!("{sequence}.is_empty()"),
                    _ => format!(
                        "{}.{}({})",
                        self.iterator(&sequence, &of),
                        self.random.pick(&["any", "all"]),
                        self.function(&of, 0, &Type::Bool)
                    ),
                }
            }
            _ => {
                let optional = self.place(false, |ty| matches!(ty, Type::Option(_)))?.place;
                format!("{optional}.{}()", self.random.pick(&["is_some", "is_none"]))
            }
        })
    }

    fn optional(&mut self, of: &Type, depth: u32) -> Option<String> {
        let ty = Type::Option(Box::new(of.clone()));
        Some(match self.random.below(9) {
            0..3 if of.is_int() => {
                let method = *self.random.pick(&["add", "sub", "mul", "div", "rem"]);
                format!(
                    "{}.checked_{method}({})",
                    self.expression(of, depth),
                    self.expression(of, depth)
                )
            }
            0..4 => format!("{}.then_some({})", self.condition(), self.expression(of, depth)),
            4 => {
                let receiver = self.expression(&ty, depth);
                match self.random.below(5) {
                    0 => format!("{receiver}.map({})", self.function(of, 0, of)),
                    1 => format!("{receiver}.filter({})", self.function(of, 1, &Type::Bool)),
                    2 => format!("{receiver}.and_then({})", self.function(of, 0, &ty)),
                    _ => format!(
                        "{receiver}.{}({})",
                        self.random.pick(&["or", "xor", "and"]),
                        self.expression(&ty, depth)
                    ),
                }
            }
            5 => format!("{}.take()", self.place(true, |other| *other == ty)?.place),
            6 => format!(
                "{}.pop()",
                self.place(true, |other| matches!(other, Type::Vec(element) if **element == *of))?
                    .place
            ),
            _ => {
                let (sequence, _) = self.sequence(|element| element == of)?;
                match self.random.below(6) {
                    0 | 1 => format!(
                        "{sequence}.get({}).copied()",
                        self.purely(|generator| generator.index(&ty))
                    ),
                    2 => format!("{sequence}.{}().copied()", self.random.pick(&["first", "last"])),
                    3 => format!(
                        "{}.find({})",
                        self.iterator(&sequence, of),
                        self.function(of, 1, &Type::Bool)
                    ),
                    _ => format!(
                        "{}.{}",
                        self.iterator(&sequence, of),
                        self.random.pick(&["max()", "min()", "last()", "next()", "nth(1)"])
                    ),
                }
            }
        })
    }

    /// An array, slice or `Vec` to read, with the type of its elements.
    pub(super) fn sequence(&mut self, fits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let part = self.place(false, |ty| ty.element().is_some_and(&fits))?;
        Some((part.place, part.ty.element()?.clone()))
    }

    /// An iterator over values of the element type.
    pub(super) fn iterator(&mut self, sequence: &str, of: &Type) -> String {
        let (count, start) = (self.random.below(3), format!("{sequence}.iter().copied()"));
        start
            + &match self.random.below(12) {
                0 => ".rev()".to_owned(),
                1 => format!(".skip({count})"),
                2 => format!(".take({count})"),
                3 => format!(".step_by({})", count + 1),
                4 => format!(".map({})", self.function(of, 0, of)),
                5 => format!(".filter({})", self.function(of, 1, &Type::Bool)),
                6 => format!(".chain([{}])", of.simplest()),
                _ => String::new(),
            }
    }
}
