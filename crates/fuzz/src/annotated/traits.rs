//! Traits with contracts. Each has one impl, and gains a member whenever generic code wants one.

use super::clauses::attribute;
use super::shapes::{LIFETIMES, Shape};
use super::{Generator, Scope, Variable};
use crate::generate::replaceable;

pub(super) struct Trait {
    name: String,
    implementor: Shape,
    declarations: String,
    definitions: String,
}

impl Trait {
    pub fn text(&self) -> String {
        let Trait { name, implementor, declarations, definitions } = self;
        let header = format!("impl<{LIFETIMES}> {name}<'a0> for {}", implementor.written());
        replaceable(
            "",
            &format!(
                "pub trait {name}<'a0>: Sized {{\n{declarations}}}\n{header} {{\n{definitions}}}\n"
            ),
        )
    }
}

impl Generator {
    /// A type parameter that the shape is an instance of. Its trait is the last of all.
    pub(super) fn parameter_for(&mut self, shape: &Shape) -> Shape {
        let (name, bytes) = (self.name("§_T"), shape.bytes("(*self)"));
        let byte = bytes.get(self.random.below(bytes.len())).map_or("1", String::as_str);
        let promise = attribute("ensures", &self.guess("result"));
        let declarations = format!("«#[pure]\n»{promise}fn get(&self) -> u8;\n");
        let is_logic = self.random.one_in(12);
        let definitions = super::specifications::function("get(&self) -> u8", byte, is_logic);
        self.traits.push(Trait {
            name: name.clone(),
            implementor: shape.clone(),
            declarations,
            definitions,
        });
        Shape::Param(self.traits.len() - 1, name)
    }

    /// The generic argument that stands for the type with the impl.
    pub(super) fn instance(&self, bound: usize) -> String {
        format!("::<{}>", self.traits[bound].implementor.inferred())
    }

    /// Gives the path of the new method. `signature` is all that follows its name.
    fn add_method(&mut self, bound: usize, contract: &str, signature: &str, body: &str) -> String {
        let method = self.name("m");
        let Trait { name, declarations, definitions, .. } = &mut self.traits[bound];
        let attribute = if body.contains("#[invariant") { "«#[verified]\n»" } else { "" };
        *declarations += &format!("{contract}fn {method}{};\n", signature.replace("(mut ", "("));
        *definitions += &format!("{attribute}fn {method}{signature} {body}");
        format!("<T as {name}>::{method}")
    }

    fn receiver(&self, bound: usize, place: &str) -> Variable {
        Variable {
            place: place.to_owned(),
            shape: Shape::Param(bound, self.traits[bound].name.clone()),
        }
    }

    /// A body that works on the receiver.
    fn method_body(&mut self, bound: usize, place: &str) -> String {
        let own =
            Variable { place: place.to_owned(), shape: self.traits[bound].implementor.clone() };
        self.body(Scope { variables: vec![own], ..Scope::default() }, Self::statement)
    }

    pub(super) fn method_call(&mut self, place: &str, bound: usize) -> String {
        let contract = self.contract(&[self.receiver(bound, "(*self)")], &[]);
        let body = self.method_body(bound, "(*self)");
        format!("{}(&mut {place});\n", self.add_method(bound, &contract, "(&mut self)", &body))
    }

    /// A call that takes the value.
    pub(super) fn consumption(&mut self, place: &str, bound: usize) -> String {
        let (contract, body) = (self.contract(&[], &[]), self.method_body(bound, "self"));
        format!("{}({place});\n", self.add_method(bound, &contract, "(mut self)", &body))
    }

    /// A `&mut u8` into the `T` that `reference` points to.
    pub(super) fn through_method(&mut self, reference: &str, bound: usize) -> String {
        let contract = self.contract(&[self.receiver(bound, "(*self)")], &[]);
        let body = self.accessor_body("self", &self.traits[bound].implementor.clone(), "{}");
        let signature = "<'r>(&'r mut self, spare: &'r mut u8) -> &'r mut u8";
        format!(
            "{}({reference}, {})",
            self.add_method(bound, &contract, signature, &body),
            self.spare()
        )
    }

    /// A function that makes a `T` of a `&mut u8`.
    pub(super) fn constructor(&mut self, bound: usize) -> String {
        let target = Variable { place: "(*target)".to_owned(), shape: Shape::Byte };
        let contract = self.contract(&[target], &[]);
        let value =
            self.build(&self.traits[bound].implementor.clone(), &mut Some("target".to_owned()));
        self.add_method(
            bound,
            &contract,
            "(target: &'a0 mut u8) -> Self",
            &format!("{{ {value} }}\n"),
        )
    }

    /// A constant of a type without references. Nothing makes it keep that type's invariant.
    pub(super) fn constant(&mut self, bound: usize) -> String {
        let value = self.build(&self.traits[bound].implementor.clone(), &mut None);
        let value = value.replacen("1u8", &self.other_byte(), 1);
        let Trait { declarations, definitions, .. } = &mut self.traits[bound];
        *declarations += "const MADE: Self;\n";
        *definitions += &format!("const MADE: Self = {value};\n");
        "T::MADE".to_owned()
    }
}
