//! Reads one line of the script language.

use std::ops::Range;

use super::command::{Action, COMMANDS, Command, GoalQuery, Locator, Macro, Quoted, Side};

/// The longest line, in bytes.
const MAX_LINE: usize = 64 * 1024;

/// Why a command could not be read or carried out.
#[derive(Clone, Debug)]
pub struct CommandError {
    pub message: String,
    /// The bytes of the line that are at fault, where some are.
    pub range: Option<Range<usize>>,
}

impl CommandError {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), range: None }
    }

    pub fn at(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { message: message.into(), range: Some(range) }
    }

    pub fn about(quoted: &Quoted, message: impl Into<String>) -> Self {
        Self::at(quoted.offset..quoted.offset + quoted.text.len(), message)
    }

    /// The same error, for a line that has `offset` more bytes in front.
    pub fn shifted(self, offset: usize) -> Self {
        Self { range: self.range.map(|range| range.start + offset..range.end + offset), ..self }
    }
}

impl std::fmt::Display for CommandError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for CommandError {}

type Parsed<T> = Result<T, CommandError>;

/// Reads a command, and the `//` comment after it if there is one.
pub fn parse_command(line: &str) -> Parsed<(Command, Option<&str>)> {
    let mut reader = Reader::new(line)?;
    let command = reader.command()?;
    Ok((command, reader.finish()?))
}

/// Reads text that names a term of a goal.
pub fn parse_locator(text: &str) -> Parsed<Locator> {
    let mut reader = Reader::new(text)?;
    let locator = reader.locator()?;
    reader.finish()?;
    Ok(locator)
}

struct Reader<'a> {
    line: &'a str,
    /// Always at the start of a token, or at the end of the line.
    position: usize,
}

impl<'a> Reader<'a> {
    fn new(line: &'a str) -> Parsed<Self> {
        if line.len() > MAX_LINE {
            return Err(CommandError::new(format!("a command has at most {MAX_LINE} bytes")));
        }
        let mut reader = Self { line, position: 0 };
        reader.advance(0);
        Ok(reader)
    }

    fn command(&mut self) -> Parsed<Command> {
        let start = self.position;
        let name = self.word("a command")?;
        let action = match name {
            "goal" => return self.goal_query().map(Command::Goal),
            "apply" => Action::Apply {
                rule: self.word("the name of a rule")?.to_owned(),
                at: self.optional("at", Self::locator)?,
                using: self.optional_list("using", Self::locator)?,
                with: self.optional_list("with", Self::binding)?,
            },
            "cut" => Action::Cut(self.quoted()?),
            "cases" => Action::Cases(self.quoted()?),
            "split" => Action::Split(self.locator()?),
            "instantiate" => self.instantiate()?,
            "rewrite" => Action::Rewrite {
                equation: self.locator()?,
                reversed: self.eat_word("reversed"),
                at: self.optional("at", Self::locator)?,
            },
            "unfold" => Action::Unfold(self.call_or_locator()?),
            "induction" => Action::Induction(self.quoted()?),
            "hide" => Action::Hide(self.locator()?),
            "invariant" => self.invariant()?,
            "unroll" => Action::Unroll,
            "inline" => Action::Inline(self.word("the name of a function")?.to_owned()),
            "contract" => Action::Contract(self.word("the name of a function")?.to_owned()),
            "use" => Action::Use(self.quoted()?),
            _ => match Macro::ALL.into_iter().find(|known| known.name() == name) {
                Some(known) => Action::Run(known),
                None => return Err(unknown_command(name, start)),
            },
        };
        Ok(Command::Act(action))
    }

    fn goal_query(&mut self) -> Parsed<GoalQuery> {
        if let Some(number) = self.number() {
            return Ok(GoalQuery::Number(number));
        }
        if self.eat_word("all") {
            return Ok(GoalQuery::All);
        }
        let mut labels = Vec::new();
        while self.rest().starts_with('"') {
            labels.push(self.label()?);
        }
        let terms = self.optional_list("with", Self::locator)?;
        if labels.is_empty() && terms.is_empty() {
            return Err(self.expected("`all`, a label in double quotes, or `with` and a pattern"));
        }
        Ok(GoalQuery::Described { labels, terms })
    }

    fn instantiate(&mut self) -> Parsed<Action> {
        let at = if self.peek_word() == "with" { None } else { Some(self.locator()?) };
        if !self.eat_word("with") {
            return Err(self.expected("`with` and the values"));
        }
        Ok(Action::Instantiate { at, terms: self.list(Self::quoted)? })
    }

    fn invariant(&mut self) -> Parsed<Action> {
        let keep_given = self.eat_word("also");
        let only_variant = keep_given && self.peek_word() == "variant";
        let formulas = if only_variant { Vec::new() } else { self.list(Self::quoted)? };
        let variant = self.optional("variant", Self::quoted)?;
        Ok(Action::Invariant { keep_given, formulas, variant })
    }

    /// A bare name `f` stands for the pattern `f(..)`.
    fn call_or_locator(&mut self) -> Parsed<Locator> {
        if !self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return self.locator();
        }
        let offset = self.position;
        let term = Quoted { text: format!("{}(..)", self.word("a name")?), offset };
        Ok(Locator::Pattern { term, within: None, side: None })
    }

    fn locator(&mut self) -> Parsed<Locator> {
        if let Some(number) = self.number() {
            return Ok(Locator::Number(number));
        }
        let term = self.quoted()?;
        let within = self.optional("in", Self::quoted)?;
        let side = if self.eat_word("left") {
            Some(Side::Left)
        } else {
            self.eat_word("right").then_some(Side::Right)
        };
        Ok(Locator::Pattern { term, within, side })
    }

    fn binding(&mut self) -> Parsed<(String, Quoted)> {
        let name = self.word("the name of a schema variable")?.to_owned();
        if !self.eat('=') {
            return Err(self.expected("`=`"));
        }
        Ok((name, self.quoted()?))
    }

    fn quoted(&mut self) -> Parsed<Quoted> {
        let Some(inside) = self.rest().strip_prefix('`') else {
            return Err(self.expected("a term between backticks"));
        };
        let Some(length) = inside.find('`') else {
            return Err(self.unclosed("backtick"));
        };
        let quoted = Quoted { text: inside[..length].to_owned(), offset: self.position + 1 };
        if quoted.text.trim().is_empty() {
            let both_ticks = self.position..self.position + length + 2;
            return Err(CommandError::at(both_ticks, "expected a term between the backticks"));
        }
        self.advance(length + 2);
        Ok(quoted)
    }

    fn label(&mut self) -> Parsed<String> {
        let mut label = String::new();
        let mut characters = self.rest().char_indices().skip(1);
        while let Some((index, character)) = characters.next() {
            match character {
                '"' => {
                    self.advance(index + 1);
                    return Ok(label);
                }
                '\\' => label.extend(characters.next().map(|(_, escaped)| escaped)),
                _ => label.push(character),
            }
        }
        Err(self.unclosed("quote"))
    }

    fn number(&mut self) -> Option<usize> {
        let word = self.peek_word();
        let number = word.parse().ok()?;
        self.advance(word.len());
        Some(number)
    }

    fn optional<T>(
        &mut self,
        keyword: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.eat_word(keyword).then(|| item(self)).transpose()
    }

    fn optional_list<T>(
        &mut self,
        keyword: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat_word(keyword) { self.list(item) } else { Ok(Vec::new()) }
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn word(&mut self, what: &str) -> Parsed<&'a str> {
        let word = self.peek_word();
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.advance(word.len());
        Ok(word)
    }

    fn peek_word(&self) -> &'a str {
        let rest = self.rest();
        let end = rest.find(|c: char| !(c.is_alphanumeric() || "_:#$".contains(c)));
        &rest[..end.unwrap_or(rest.len())]
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.peek_word() == word;
        if found {
            self.advance(word.len());
        }
        found
    }

    fn eat(&mut self, punctuation: char) -> bool {
        let found = self.rest().starts_with(punctuation);
        if found {
            self.advance(punctuation.len_utf8());
        }
        found
    }

    fn finish(self) -> Parsed<Option<&'a str>> {
        match self.rest() {
            "" => Ok(None),
            comment if comment.starts_with("//") => Ok(Some(comment.trim_end())),
            _ => Err(self.expected("the end of the command")),
        }
    }

    fn rest(&self) -> &'a str {
        &self.line[self.position..]
    }

    fn advance(&mut self, length: usize) {
        self.position = self.line.len() - self.rest()[length..].trim_start().len();
    }

    fn expected(&self, what: &str) -> CommandError {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        let end = self.position + self.peek_word().len().max(first);
        CommandError::at(self.position..end, format!("expected {what}"))
    }

    fn unclosed(&self, what: &str) -> CommandError {
        CommandError::at(self.position..self.line.len(), format!("this {what} is never closed"))
    }
}

fn unknown_command(name: &str, start: usize) -> CommandError {
    let hint = suggestion(name, COMMANDS.iter().map(|usage| usage.name));
    CommandError::at(start..start + name.len(), format!("there is no command `{name}`{hint}"))
}

/// The end of an error message that proposes the known name nearest to a misspelt one.
pub fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    known
        .map(|candidate| (strsim::jaro(name, candidate), candidate))
        .filter(|(similarity, _)| *similarity > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, nearest)| format!("; did you mean `{nearest}`?"))
}
