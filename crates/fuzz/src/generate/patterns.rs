//! Patterns, and the constructs that match them.

use super::places::Variable;
use super::types::Type;
use super::{Generator, replaceable};

/// How a pattern binds.
#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Never,
    Value,
    /// With `ref mut`.
    Explicit,
    /// By the default mode, under a `&mut` or a `&`.
    Mutable,
    Shared,
}

impl Generator {
    pub(super) fn pattern_without_bindings(&mut self, ty: &Type) -> String {
        self.refutable(ty, Binding::Never)
    }

    fn bind(&mut self, ty: &Type, mode: Binding) -> String {
        let name = self.name("m");
        let (variable, prefix) = match mode {
            Binding::Never => return "_".to_owned(),
            Binding::Value => (Variable::new(&name, ty.clone()), "mut "),
            Binding::Explicit => (Variable::behind(&name, ty.clone(), true), "ref mut "),
            _ => (Variable::behind(&name, ty.clone(), mode == Binding::Mutable), ""),
        };
        self.scope.variables.push(variable);
        format!("{prefix}{name}")
    }

    fn pattern(&mut self, ty: &Type, mode: Binding) -> String {
        match self.random.below(6) {
            0 => "_".to_owned(),
            1..4 => self.bind(ty, mode),
            _ => self.refutable(ty, mode),
        }
    }

    fn refutable(&mut self, ty: &Type, mode: Binding) -> String {
        let choice = self.random.below(6);
        match ty {
            Type::Int(int) => {
                let mut ends = [self.number(*int), self.number(*int)];
                ends.sort();
                let [low, high] = ends;
                match choice {
                    0 => low.to_string(),
                    1 => format!("({low} | {high})"),
                    2 => format!("({high}..)"),
                    3 if mode != Binding::Never => {
                        format!("{} @ ({low}..={high})", self.bind(ty, mode))
                    }
                    4 if low < high => format!("({low}..{high})"),
                    _ => format!("({low}..={high})"),
                }
            }
            Type::Char if choice < 3 => "'0'..='z'".to_owned(),
            Type::Bool | Type::Char | Type::Level => self.construction(ty, 0),
            Type::Tuple(a, b) if a == b && choice < 3 => {
                let (bound, other) = (self.bind(a, mode), self.pattern(a, Binding::Never));
                format!("(({bound}, {other}) | ({other}, {bound}))")
            }
            Type::Tuple(a, b) => format!("({}, {})", self.pattern(a, mode), self.pattern(b, mode)),
            Type::Pair(_, b) if choice < 2 => {
                format!("Pair {{ right: {}, .. }}", self.pattern(b, mode))
            }
            Type::Pair(a, b) => format!(
                "Pair {{ left: {}, right: {} }}",
                self.pattern(a, mode),
                self.pattern(b, mode)
            ),
            Type::Option(_) if choice == 0 => "None".to_owned(),
            Type::Option(of) => format!("Some({})", self.pattern(of, mode)),
            Type::Shape(_) if choice == 0 => "Shape::Dot".to_owned(),
            Type::Shape(of) if choice < 4 => {
                let inner = self.pattern(of, mode);
                format!(
                    "(Shape::Line({inner}) | Shape::Rect {{ w: {inner}, .. }} | Shape::Rect {{ h: {inner}, .. }})"
                )
            }
            Type::Shape(of) => format!(
                "Shape::Rect {{ h: {}, w: {} }}",
                self.pattern(of, mode),
                self.pattern(of, mode)
            ),
            Type::Array(of, _) | Type::Slice(of) | Type::Vec(of) => {
                let first = self.pattern(of, mode);
                let rest = match ty {
                    Type::Array(_, length) => Type::Array(of.clone(), length - 1),
                    _ => Type::Slice(of.clone()),
                };
                let can_bind = mode != Binding::Never && !matches!(rest, Type::Array(_, 1));
                match choice {
                    0 => format!("[.., {first}]"),
                    1 if can_bind => format!("[{first}, {} @ ..]", self.bind(&rest, mode)),
                    2 if can_bind => format!("[{} @ .., {first}]", self.bind(&rest, mode)),
                    3 if !ty.is_copy() => format!("[{first}, {}]", self.pattern(of, mode)),
                    _ => format!("[{first}, .., {}]", self.pattern(of, mode)),
                }
            }
        }
    }

    /// What to match, its type and how to bind. What it borrows is hidden or frozen from here on.
    fn scrutinee(&mut self, borrows: bool) -> (String, Type, Binding) {
        let mode = *self.random.pick(&[
            Binding::Value,
            Binding::Value,
            Binding::Explicit,
            Binding::Mutable,
            Binding::Shared,
        ]);
        let fits = |ty: &Type| {
            !matches!(ty, Type::Int(_) | Type::Bool) && (ty.is_copy() || mode != Binding::Value)
        };
        if let Some(part) = self.place(mode != Binding::Shared, fits).filter(|_| borrows) {
            match mode {
                Binding::Value => {}
                Binding::Shared => self.freeze(&part),
                _ => self.hide(&part),
            }
            let borrow = match mode {
                Binding::Mutable => "&mut ",
                Binding::Shared => "&",
                _ => "",
            };
            let whole = if matches!(part.ty, Type::Vec(_)) { "[..]" } else { "" };
            return (format!("{borrow}{}{whole}", part.place), part.ty, mode);
        }
        let ty = self.ty(1);
        (self.expression(&ty, 1), ty, Binding::Value)
    }

    pub(super) fn matching(&mut self, body: &mut dyn FnMut(&mut Self) -> String) -> String {
        self.nested(|generator| {
            let (scrutinee, ty, mode) = generator.scrutinee(true);
            let mut arms = String::new();
            for _ in 0..1 + generator.random.below(2) {
                arms += &generator.nested(|generator| {
                    let pattern = generator.refutable(&ty, mode);
                    let guard = match generator.random.one_in(3) {
                        true => replaceable("", &format!(" if {}", generator.pure(&Type::Bool, 1))),
                        false => String::new(),
                    };
                    replaceable("", &format!("{pattern}{guard} => {},\n", body(generator)))
                });
            }
            format!("match {scrutinee} {{\n{arms}_ => {},\n}}", body(generator))
        })
    }

    pub(super) fn if_let(&mut self) -> String {
        self.nested(|generator| {
            let (scrutinee, ty, mode) = generator.scrutinee(true);
            let otherwise = generator.block();
            format!(
                "if let {} = {scrutinee} {} else {otherwise}\n",
                generator.refutable(&ty, mode),
                generator.block()
            )
        })
    }

    pub(super) fn let_else(&mut self) -> Option<String> {
        let jump = self.jump()?;
        let (scrutinee, ty, mode) = self.scrutinee(false);
        Some(format!("let {} = {scrutinee} else {{ {jump} }};\n", self.refutable(&ty, mode)))
    }
}
