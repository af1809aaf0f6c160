//! What is wrong with a text, and where.

use std::fmt;

use rustydl_logic::Span;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error {
    pub message: String,
    pub span: Span,
}

pub type Result<T> = std::result::Result<T, Error>;

pub(crate) fn fail<T>(span: Span, message: impl Into<String>) -> Result<T> {
    Err(Error { message: message.into(), span })
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.span, self.message)
    }
}

impl std::error::Error for Error {}

/// "; did you mean `x`?" if one of the known names is close to the unknown one.
pub(crate) fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let distance = |name: &str| {
        let comparable = name.len().abs_diff(unknown.len()) <= 2;
        comparable.then(|| strsim::osa_distance(&name.to_lowercase(), &unknown.to_lowercase()))
    };
    let close = known.into_iter().filter_map(|name| Some((distance(name)?, name))).min();
    match close {
        Some((distance, name)) if distance * 3 <= unknown.len() => {
            format!("; did you mean `{name}`?")
        }
        _ => String::new(),
    }
}
