//! The options of a `.key` file, and the settings that choose them.

use rustydl_kernel::{Integers, Options};
use rustydl_logic::Span;

use crate::error::{Result, fail, suggestion};
use crate::lexer::Kind;
use crate::parse::Parser;
use crate::tree::Word;

/// The default value comes first.
const BUILT_IN: [(Word, &[Word]); 5] = [
    ("intRules", &["ignoreOverFlow", "rustSemantics"]),
    ("panics", &["allow", "ignore"]),
    ("architecture", &["A64", "A32", "A16"]),
    ("programRules", &["Rust", "None"]),
    ("integerSimplificationRules", &["full", "minimal"]),
];

/// The parts of `\settings` that steer KeY's own search and display.
const IGNORED_SETTINGS: [&str; 4] = ["Strategy", "Labels", "NewSMT", "SMTSettings"];

#[derive(Clone, Debug)]
struct Category {
    name: Word,
    values: Vec<Word>,
    chosen: usize,
}

#[derive(Clone, Debug)]
pub struct Choices(Vec<Category>);

/// `category:value`, as written.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    category: String,
    value: String,
    span: Span,
}

impl Choice {
    pub fn parse(parser: &mut Parser) -> Result<Choice> {
        let start = parser.here();
        let category = parser.name()?.into();
        parser.expect(":")?;
        Ok(Choice { category, value: parser.name()?.into(), span: parser.since(start) })
    }
}

impl Default for Choices {
    fn default() -> Choices {
        let category =
            |(name, values): (Word, &[Word])| Category { name, values: values.into(), chosen: 0 };
        Choices(BUILT_IN.map(category).into())
    }
}

impl Choices {
    pub fn value(&self, category: &str) -> Option<&str> {
        self.0.iter().find(|it| it.name == category).map(|it| it.values[it.chosen])
    }

    /// What the choices say about the meaning of programs.
    pub fn options(&self) -> Options {
        let is = |category, value| self.value(category) == Some(value);
        Options {
            integers: if is("intRules", "rustSemantics") {
                Integers::Checked
            } else {
                Integers::Unchecked
            },
            ignore_division_by_zero: is("panics", "ignore"),
            pointer_bits: match self.value("architecture") {
                Some("A16") => 16,
                Some("A32") => 32,
                _ => 64,
            },
        }
    }

    pub(super) fn declare(&mut self, name: Span, values: Vec<Word>) -> Result<()> {
        if self.value(name.text()).is_some() || values.is_empty() {
            let problem = if values.is_empty() { "has no values" } else { "is declared twice" };
            return fail(name, format!("the option `{}` {problem}", name.text()));
        }
        self.0.push(Category { name: name.text(), values, chosen: 0 });
        Ok(())
    }

    /// The positions of the category and of its value.
    fn find(&self, Choice { category, value, span }: &Choice) -> Result<(usize, usize)> {
        let Some(at) = self.0.iter().position(|it| it.name == category) else {
            let hint = suggestion(category, self.0.iter().map(|it| it.name));
            return fail(*span, format!("unknown option `{category}`{hint}"));
        };
        let values = &self.0[at].values;
        let unknown = || {
            let known = values.join("`, `");
            fail(*span, format!("unknown choice `{value}` for `{category}`; it has `{known}`"))
        };
        values.iter().position(|it| it == value).map_or_else(unknown, |value| Ok((at, value)))
    }

    /// These may override earlier choices, but not contradict each other.
    pub(super) fn choose(&mut self, choices: &[Choice]) -> Result<()> {
        let mut is_set = vec![false; self.0.len()];
        for choice in choices {
            let (category, value) = self.find(choice)?;
            if std::mem::replace(&mut is_set[category], true) && self.0[category].chosen != value {
                return fail(choice.span, format!("`{}` has two values", choice.category));
            }
            self.0[category].chosen = value;
        }
        Ok(())
    }

    /// Whether the guard in parentheses holds; `true` if none follows.
    pub(crate) fn guard(&self, parser: &mut Parser) -> Result<bool> {
        if !parser.sees("(") {
            return Ok(true);
        }
        let all = |parts: Vec<bool>| parts.into_iter().all(|holds| holds);
        let conjunction =
            |parser: &mut Parser| parser.separated("&", |it| self.literal(it)).map(all);
        let disjunction =
            |parser: &mut Parser| Ok(parser.separated("|", conjunction)?.contains(&true));
        parser.parenthesised(|parser| parser.separated(",", disjunction)).map(all)
    }

    fn literal(&self, parser: &mut Parser) -> Result<bool> {
        parser.nested(|parser| {
            if parser.eat("!") {
                return Ok(!self.literal(parser)?);
            }
            if parser.sees("(") {
                return self.guard(parser);
            }
            let (category, value) = self.find(&Choice::parse(parser)?)?;
            Ok(self.0[category].chosen == value)
        })
    }
}

/// A string or a name.
pub(super) fn word(parser: &mut Parser) -> Result<String> {
    if parser.peek().kind == Kind::String {
        parser.string()
    } else {
        parser.name().map(String::from)
    }
}

/// `{ key: value, .. }`. `value` reads each value, and gets its key and where that is.
pub(super) fn object(
    parser: &mut Parser,
    mut value: impl FnMut(&mut Parser, String, Span) -> Result<()>,
) -> Result<()> {
    parser.expect("{")?;
    let entry = |parser: &mut Parser| {
        let (span, key) = (parser.here(), word(parser)?);
        parser.expect(":").and_then(|()| value(parser, key, span))
    };
    parser.list("}", entry).map(drop)
}

/// Any value of KeY's relaxed JSON.
pub(super) fn skip_value(parser: &mut Parser) -> Result<()> {
    parser.nested(|parser| {
        if parser.sees("{") {
            return object(parser, |parser, _, _| skip_value(parser));
        }
        if parser.eat("[") {
            return parser.list("]", skip_value).map(drop);
        }
        if !parser.eat("-") && parser.peek().kind != Kind::Number {
            return word(parser).map(drop);
        }
        while parser.peek().kind == Kind::Number || matches!(parser.peek().text, "." | "-" | "+") {
            parser.advance();
        }
        Ok(())
    })
}

/// The choices of a `\settings` section. A part that is not known is an error, as a misspelt
/// `Choice` would leave the checks off.
pub(super) fn settings(parser: &mut Parser) -> Result<Vec<Choice>> {
    let mut choices = Vec::new();
    let mut choice = |parser: &mut Parser, category: String, _| {
        let (span, text) = (parser.here(), word(parser)?);
        let value = text.strip_prefix(&format!("{category}:")).unwrap_or(&text).into();
        choices.push(Choice { category, value, span });
        Ok(())
    };
    object(parser, |parser, key, span| match key.as_str() {
        "Choice" => object(parser, &mut choice),
        known if IGNORED_SETTINGS.contains(&known) => skip_value(parser),
        _ => {
            let hint = suggestion(&key, IGNORED_SETTINGS.into_iter().chain(["Choice"]));
            fail(span, format!("unknown setting `{key}`{hint}"))
        }
    })?;
    Ok(choices)
}
