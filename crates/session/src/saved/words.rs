//! The words of a saved proof, for both its writer and its reader.

use std::str::FromStr;

use rustydl_logic::{Name, Ty, TyKind};

pub(super) const PLAIN_TYPES: [(&str, TyKind); 7] = [
    ("bool", TyKind::Bool),
    ("int", TyKind::Integer),
    ("char", TyKind::Char),
    ("never", TyKind::Never),
    ("str", TyKind::Str),
    ("update", TyKind::Update),
    ("any", TyKind::Any),
];

type Wrapper = fn(Ty) -> TyKind;

pub(super) const WRAPPING_TYPES: [(&str, Wrapper); 7] = [
    ("seq", TyKind::Seq),
    ("slice", TyKind::Slice),
    ("vec", TyKind::Vec),
    ("shared", TyKind::Shared),
    ("mut", TyKind::Mut),
    ("box", TyKind::Box),
    ("place", TyKind::Place),
];

/// Ends a list that is not the last thing on its line.
pub(super) const END_OF_LIST: &str = ";";
/// Stands where something is absent.
pub(super) const NOTHING: &str = "-";

pub(super) fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Says what is wrong with a line.
pub(super) type Parsed<T> = Result<T, String>;

/// What is left of a line.
pub(super) struct Words<'a>(pub &'a str);

impl<'a> Words<'a> {
    pub fn word(&mut self) -> Parsed<&'a str> {
        let (word, rest) = self.0.split_once(' ').unwrap_or((self.0, ""));
        self.0 = rest;
        if word.is_empty() { Err("it ends too early".into()) } else { Ok(word) }
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let rest =
            self.0.strip_prefix(word).filter(|rest| rest.is_empty() || rest.starts_with(' '));
        rest.map(|rest| self.0 = rest.trim_start()).is_some()
    }

    pub fn number<T: FromStr>(&mut self) -> Parsed<T> {
        self.word()?.parse().map_err(|_| "expected a number".into())
    }

    pub fn name(&mut self) -> Parsed<Name> {
        let mut strings = serde_json::Deserializer::from_str(self.0).into_iter::<String>();
        let text = strings.next().and_then(Result::ok).ok_or("expected a string")?;
        self.0 = self.0[strings.byte_offset()..].trim_start();
        Ok(Name::new(&text))
    }

    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.0.is_empty() && !self.eat(END_OF_LIST) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn optional<T>(&mut self, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.eat(NOTHING) { Ok(None) } else { item(self).map(Some) }
    }

    /// The entry of a table that the next number names.
    pub fn entry<T: Copy>(&mut self, table: &[T]) -> Parsed<T> {
        let number: usize = self.number()?;
        table.get(number).copied().ok_or_else(|| format!("{number} is not defined"))
    }
}
