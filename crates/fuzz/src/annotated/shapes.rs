//! The types of annotated programs, and their values.

use super::clauses::attribute;
use super::{Generator, Variable};

/// Signatures declare one lifetime for each height of a reference.
pub(super) const LIFETIMES: &str = "'a0, 'a1, 'a2";

#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    Byte,
    /// A type without bytes, and its one value.
    Blank(&'static str, &'static str),
    Tuple(Box<Shape>, Box<Shape>),
    Array(Box<Shape>),
    Option(Box<Shape>),
    Either(Box<Shape>, Box<Shape>),
    Mut(Box<Shape>),
    /// A struct with an invariant on its `tag`, and an `item`. If `recurs`, it has a `next` too.
    Guarded {
        name: String,
        recurs: bool,
        item: Box<Shape>,
    },
    /// `T`, with the trait that bounds it: its position and its name.
    Param(usize, String),
}

impl Shape {
    pub fn lent(self) -> Shape {
        Shape::Mut(Box::new(self))
    }

    fn parts(&self) -> Vec<&Shape> {
        match self {
            Shape::Byte | Shape::Blank(..) | Shape::Param(..) => Vec::new(),
            Shape::Tuple(a, b) | Shape::Either(a, b) => vec![a, b],
            Shape::Array(of) | Shape::Option(of) | Shape::Mut(of) => vec![of],
            Shape::Guarded { item, .. } => vec![item],
        }
    }

    /// How deep its references nest.
    pub fn height(&self) -> usize {
        let below = self.parts().into_iter().map(Shape::height).max().unwrap_or(0);
        below + usize::from(matches!(self, Shape::Mut(_)))
    }

    /// Whether one `&mut u8` at most is enough to build it.
    pub fn needs_one_byte(&self) -> bool {
        fn needed(shape: &Shape) -> usize {
            match shape {
                Shape::Mut(of) if **of == Shape::Byte => 1,
                Shape::Mut(_) => 2,
                Shape::Array(of) => 2 * needed(of),
                _ => shape.parts().into_iter().map(needed).sum(),
            }
        }
        needed(self) <= 1
    }

    /// The trait of its type parameter, if it has one.
    pub fn bound(&self) -> Option<&str> {
        match self {
            Shape::Param(_, name) => Some(name),
            _ => self.parts().into_iter().find_map(Shape::bound),
        }
    }

    /// The generic parameters of a function that takes it.
    pub fn generics(&self) -> String {
        let param = self.bound().map(|bound| format!(", T: {bound}<'a0>"));
        format!("<{LIFETIMES}, 'r{}>", param.unwrap_or_default())
    }

    /// The type as a signature has it.
    pub fn written(&self) -> String {
        match self {
            Shape::Byte => "u8".to_owned(),
            Shape::Blank(ty, _) => (*ty).to_owned(),
            Shape::Tuple(a, b) => format!("({}, {})", a.written(), b.written()),
            Shape::Array(of) => format!("[{}; 2]", of.written()),
            Shape::Option(of) => format!("Option<{}>", of.written()),
            Shape::Either(a, b) => format!("Either<{}, {}>", a.written(), b.written()),
            Shape::Mut(of) => format!("&'a{} mut {}", of.height(), of.written()),
            Shape::Guarded { name, item, .. } => format!("{name}<{}>", item.written()),
            Shape::Param(..) => "T".to_owned(),
        }
    }

    /// The type as a `let` has it.
    pub fn inferred(&self) -> String {
        LIFETIMES.split(", ").fold(self.written(), |ty, it| ty.replace(&format!("{it} "), ""))
    }

    /// An expression for each byte and each variant at the place, for code and clauses alike.
    pub fn bytes(&self, place: &str) -> Vec<String> {
        let inside = |pattern: &str, part: &Shape| -> Vec<String> {
            let read = |byte| format!("(match &{place} {{ {pattern} => {byte}, _ => 9 }})");
            part.bytes("(*x)").into_iter().map(read).collect()
        };
        let is = |pattern: &str| vec![format!("(match &{place} {{ {pattern} => 1u8, _ => 0 }})")];
        match self {
            Shape::Byte => vec![place.to_owned()],
            Shape::Blank(..) => Vec::new(),
            Shape::Tuple(a, b) => {
                [a.bytes(&format!("{place}.0")), b.bytes(&format!("{place}.1"))].concat()
            }
            Shape::Array(of) => (0..2).flat_map(|at| of.bytes(&format!("{place}[{at}]"))).collect(),
            Shape::Option(of) => [is("Some(_)"), inside("Some(x)", of)].concat(),
            Shape::Either(a, b) => {
                let second = inside("Either::Both(_, x) | Either::One(x)", b);
                [is("Either::One(_)"), inside("Either::Both(x, _)", a), second].concat()
            }
            Shape::Mut(of) => of.bytes(&format!("(*{place})")),
            Shape::Guarded { item, .. } => {
                [vec![format!("{place}.tag")], item.bytes(&format!("{place}.item"))].concat()
            }
            Shape::Param(_, name) => vec![format!("{name}::get(&{place})")],
        }
    }
}

impl Generator {
    pub(super) fn shape(&mut self, depth: usize) -> Shape {
        let part = |generator: &mut Self| Box::new(generator.shape(depth - 1));
        match self.random.below(if depth == 0 { 16 } else { 48 }) {
            0 => Shape::Blank("()", "()"),
            1 => Shape::Blank("Option<&'a0 mut Void>", "None"),
            2..10 => Shape::Byte,
            10..22 => Shape::Byte.lent(),
            22..26 => Shape::Tuple(part(self), part(self)),
            26..28 => Shape::Array(part(self)),
            28..33 => Shape::Option(part(self)),
            33..38 => Shape::Either(part(self), part(self)),
            38..41 => Shape::Mut(part(self)),
            _ => {
                let item = self.shape(depth - 1);
                self.guarded(item)
            }
        }
    }

    pub(super) fn guarded(&mut self, item: Shape) -> Shape {
        let (name, recurs) = (self.name("§_G"), self.random.one_in(3));
        let invariant = attribute(
            "invariant",
            &self.one_of(&["self.tag > 0", "self.tag < 5", "self.tag == 1"]),
        );
        let next = if recurs { format!(", next: Option<Box<{name}<T>>>") } else { String::new() };
        self.add_item(&format!("{invariant}pub struct {name}<T> {{ tag: u8, item: T{next} }}\n"));
        Shape::Guarded { name, recurs, item: Box::new(item) }
    }

    /// Most bytes start as 1, so that random clauses have a chance to be true.
    pub(super) fn first_byte(&mut self) -> String {
        if self.random.one_in(6) { self.other_byte() } else { "1u8".to_owned() }
    }

    pub(super) fn other_byte(&mut self) -> String {
        self.one_of(&["0u8", "0u8", "2u8", "7u8", "7u8"])
    }

    /// A value of the shape. `given` is used for the first `&mut u8` or `T` in it, and new lenders
    /// for the other references.
    pub(super) fn build(&mut self, shape: &Shape, given: &mut Option<String>) -> String {
        match shape {
            Shape::Byte => self.first_byte(),
            Shape::Blank(_, value) => (*value).to_owned(),
            Shape::Tuple(a, b) => format!("({}, {})", self.build(a, given), self.build(b, given)),
            Shape::Array(of) => format!("[{}, {}]", self.build(of, given), self.build(of, given)),
            Shape::Option(of) if self.random.one_in(3) => format!("None::<{}>", of.inferred()),
            Shape::Option(of) => format!("Some({})", self.build(of, given)),
            Shape::Either(a, b) if self.random.one_in(2) => {
                format!("Either::<{}, _>::One({})", a.inferred(), self.build(b, given))
            }
            Shape::Either(a, b) => {
                format!("Either::Both({}, {})", self.build(a, given), self.build(b, given))
            }
            Shape::Mut(of) => match given.take_if(|_| **of == Shape::Byte) {
                Some(reference) => reference,
                None => format!("&mut {}", self.lender(of)),
            },
            Shape::Guarded { name, recurs, item } => {
                let next = if *recurs { ", next: None" } else { "" };
                format!(
                    "({name} {{ tag: {}, item: {}{next} }})",
                    self.first_byte(),
                    self.build(item, given)
                )
            }
            Shape::Param(..) => given.take().expect("a value of the type parameter"),
        }
    }

    pub(super) fn lender(&mut self, shape: &Shape) -> String {
        let (value, place) = (self.build(shape, &mut None), self.name("l"));
        self.scope.lenders.push((Variable { place: place.clone(), shape: shape.clone() }, value));
        place
    }
}
