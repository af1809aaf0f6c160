//! Ways from a `&mut` to a `&mut` to one of its parts: directly, or through a function.

use super::clauses::attribute;
use super::shapes::Shape;
use super::{Generator, Scope, Variable};

impl Generator {
    /// A `&mut u8` into some variable.
    pub(super) fn byte_reference(&mut self) -> String {
        let Some(Variable { place, shape }) = self.variable() else { return self.spare() };
        let reference = self.reach(&format!("(&mut {place})"), &shape);
        match self.scope.is_main && self.random.one_in(8) {
            true => format!("(if b {{ {reference} }} else {{ {} }})", self.byte_reference()),
            false => reference,
        }
    }

    /// The `&mut u8` to give where a value has no byte.
    pub(super) fn spare(&mut self) -> String {
        match self.scope.returns_reference {
            true => "(&mut *spare)".to_owned(),
            false => format!("(&mut {})", self.lender(&Shape::Byte)),
        }
    }

    /// A `&mut u8` into what `reference` points to.
    pub(super) fn reach(&mut self, reference: &str, shape: &Shape) -> String {
        if self.affords(4) {
            return self.through_accessor(reference, shape);
        }
        let matching = |generator: &mut Self, pattern: &str, part: &Shape| {
            let (found, spare) = (generator.reach("x", part), generator.spare());
            format!("(match {reference} {{ {pattern} => {found}, _ => {spare} }})")
        };
        match shape {
            Shape::Byte => reference.to_owned(),
            Shape::Option(of) => matching(self, "Some(x)", of),
            Shape::Either(a, _) if self.random.one_in(3) => matching(self, "Either::Both(x, _)", a),
            Shape::Either(_, b) => matching(self, "Either::Both(_, x) | Either::One(x)", b),
            Shape::Param(bound, _) => self.through_method(reference, *bound),
            _ => match self.part(reference, shape) {
                Some((reference, part)) => self.reach(&reference, &part),
                None => self.spare(),
            },
        }
    }

    /// A reference to the whole or to a part that is always there, with the shape of that.
    pub(super) fn route(&mut self, reference: &str, shape: &Shape) -> (String, Shape) {
        let reference = match self.affords(5) {
            true => self.through_identity(reference, shape),
            false => reference.to_owned(),
        };
        match self.random.one_in(3).then(|| self.part(&reference, shape)).flatten() {
            Some((reference, part)) => self.route(&reference, &part),
            None => (reference, shape.clone()),
        }
    }

    fn part(&mut self, reference: &str, shape: &Shape) -> Option<(String, Shape)> {
        let is_first = self.random.one_in(2);
        let (path, part) = match shape {
            Shape::Tuple(a, _) if is_first => (".0", &**a),
            Shape::Tuple(_, b) => (".1", &**b),
            Shape::Array(of) => (if is_first { "[0]" } else { "[1]" }, &**of),
            Shape::Guarded { .. } if is_first => (".tag", &Shape::Byte),
            Shape::Guarded { item, .. } => (".item", &**item),
            Shape::Mut(of) => return Some((format!("(&mut **{reference})"), (**of).clone())),
            _ => return None,
        };
        Some((format!("(&mut (*{reference}){path})"), part.clone()))
    }

    /// The body of a function that returns a `&mut u8` into `whole`, with `{}` in `wrapper` for it.
    pub(super) fn accessor_body(&mut self, whole: &str, shape: &Shape, wrapper: &str) -> String {
        let scope = Scope { returns_reference: true, ..Scope::default() };
        self.body(scope, |generator| wrapper.replace("{}", &generator.reach(whole, shape)))
    }

    fn through_accessor(&mut self, reference: &str, shape: &Shape) -> String {
        let (result, wrapper, unwrapped, promise) = *self.random.pick(&[
            ("&'r mut u8", "{}", "", "true"),
            ("&'r mut u8", "{}", "", "result === &mut *spare"),
            ("Option<&'r mut u8>", "Some({})", ".unwrap()", "result.is_some()"),
            ("(u8, &'r mut u8)", "(1, {})", ".1", "*result.1 == 1"),
        ]);
        let (name, body) = (self.name("§_at"), self.accessor_body("p", shape, wrapper));
        let has_spare = body.contains("spare");
        let lent = [Variable { place: "(*p)".to_owned(), shape: shape.clone() }];
        let mut contract = self.contract(&lent, &[]);
        if has_spare || !promise.contains("spare") {
            contract += &attribute("ensures", promise);
        }
        let (param, argument) = match has_spare {
            true => (", spare: &'r mut u8", format!(", {}", self.spare())),
            false => ("", String::new()),
        };
        let (generics, ty) = (shape.generics(), shape.written());
        self.add_item(&format!(
            "{contract}fn {name}{generics}(p: &'r mut {ty}{param}) -> {result} {body}"
        ));
        format!("{name}({reference}{argument}){unwrapped}")
    }

    fn through_identity(&mut self, reference: &str, shape: &Shape) -> String {
        let name = self.name("§_same");
        let lent = [Variable { place: "(*p)".to_owned(), shape: shape.clone() }];
        let mut contract = self.contract(&lent, &[]);
        if self.random.one_in(3) {
            contract += &attribute("ensures", "result === p");
        }
        let (generics, ty) = (shape.generics(), shape.written());
        self.add_item(&format!(
            "{contract}fn {name}{generics}(p: &'r mut {ty}) -> &'r mut {ty} {{ p }}\n"
        ));
        format!("{name}({reference})")
    }
}
