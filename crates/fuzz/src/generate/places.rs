//! The variables in sight, and their parts.

use super::types::{Type, USIZE};
use super::{Generator, replaceable};

#[derive(Clone)]
pub(super) struct Variable {
    /// Borrows are tracked for whole variables.
    pub name: String,
    /// The variable, or what it points to.
    pub place: String,
    pub ty: Type,
    pub is_mutable: bool,
}

impl Variable {
    pub fn new(name: &str, ty: Type) -> Variable {
        Variable { name: name.to_owned(), place: name.to_owned(), ty, is_mutable: true }
    }

    pub fn behind(name: &str, ty: Type, is_mutable: bool) -> Variable {
        Variable { name: name.to_owned(), place: format!("(*{name})"), ty, is_mutable }
    }
}

/// Stands in a place for an index that is yet to be chosen.
const HOLE: char = '?';

/// Each part with the type of every sequence that is indexed on the way to it.
fn parts(whole: Variable, indexed: Vec<Type>, found: &mut Vec<(Variable, Vec<Type>)>) {
    let mut part = |suffix: &str, ty: &Type, indexed: Vec<Type>| {
        let place = format!("{}{suffix}", whole.place);
        parts(Variable { place, ty: ty.clone(), ..whole.clone() }, indexed, found);
    };
    match &whole.ty {
        Type::Tuple(a, b) | Type::Pair(a, b) => {
            let names = if matches!(whole.ty, Type::Tuple(..)) {
                [".0", ".1"]
            } else {
                [".left", ".right"]
            };
            part(names[0], a, indexed.clone());
            part(names[1], b, indexed.clone());
        }
        Type::Array(of, _) | Type::Slice(of) | Type::Vec(of) => {
            part(
                &format!("[{HOLE}]"),
                of,
                [&indexed[..], std::slice::from_ref(&whole.ty)].concat(),
            );
        }
        _ => {}
    }
    found.push((whole, indexed));
}

impl Generator {
    /// A part of a variable whose type fits, and which can be written if that is asked for.
    pub(super) fn place(&mut self, writes: bool, fits: impl Fn(&Type) -> bool) -> Option<Variable> {
        let mut found = Vec::new();
        for variable in
            self.scope.variables.iter().filter(|variable| variable.is_mutable || !writes)
        {
            parts(variable.clone(), Vec::new(), &mut found);
        }
        found.retain(|(part, _)| fits(&part.ty));
        // Later variables are likelier: they are the references and bindings that want using.
        let at = self.random.below(found.len()).max(self.random.below(found.len()));
        let (mut part, indexed) = found.into_iter().nth(at)?;
        let mut pieces = part.place.split(HOLE);
        let mut place = pieces.next().unwrap_or("").to_owned();
        for (piece, sequence) in pieces.zip(indexed) {
            place += &self.nested(|generator| {
                generator.hide(&part);
                generator.index(&sequence)
            });
            place += piece;
        }
        part.place = place;
        Some(part)
    }

    /// Takes a place that can be written out of sight, so that it can be borrowed.
    pub(super) fn lend(&mut self, fits: impl Fn(&Type) -> bool) -> Option<Variable> {
        let lender = self.place(true, fits)?;
        self.hide(&lender);
        Some(lender)
    }

    pub(super) fn hide(&mut self, part: &Variable) {
        self.scope.variables.retain(|variable| variable.name != part.name);
    }

    pub(super) fn freeze(&mut self, part: &Variable) {
        let same = self.scope.variables.iter_mut().filter(|variable| variable.name == part.name);
        same.for_each(|variable| variable.is_mutable = false);
    }

    /// Mostly in bounds.
    pub(super) fn index(&mut self, sequence: &Type) -> String {
        let length = if let Type::Array(_, length) = sequence { *length } else { 2 };
        if self.random.one_in(2) {
            return self.random.below(length).to_string();
        }
        let (ty, is_pure) = (Type::Int(self.int()), !self.random.one_in(4));
        let number = match is_pure {
            true => self.purely(|generator| generator.expression(&ty, 0)),
            false => self.expression(&ty, 1),
        };
        let limit = length + usize::from(self.random.one_in(8));
        replaceable("0", &format!("{number} as {USIZE} % {limit}"))
    }
}
