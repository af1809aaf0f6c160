//! Script files: a version line, then one section for each function.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustydl_logic::{Source, Span};

use super::command::{Action, Command, GoalQuery, Locator};
use super::parse::{CommandError, parse_command};

const HEADER: &str = "rustydl script";
const VERSION: &str = "1";
const MAX_BYTES: u64 = 4 << 20;

/// A command with the comments that belong to it.
#[derive(Clone, Debug)]
pub struct Line {
    pub command: Command,
    /// Its line in the file, from 1; 0 for a command that is not yet saved.
    pub number: usize,
    pub comments_above: Vec<String>,
    pub comment_after: Option<String>,
}

impl Line {
    pub fn new(command: Command) -> Self {
        Self { command, number: 0, comments_above: Vec::new(), comment_after: None }
    }
}

/// The steps of one function's proof.
#[derive(Clone, Debug, Default)]
pub struct Script {
    pub lines: Vec<Line>,
}

impl Script {
    /// Reads what its `Display` has written. The steps count as not yet saved.
    pub fn parse(text: &str) -> Result<Script, ScriptError> {
        let text = format!("{HEADER} {VERSION}\nproof _\n{text}");
        let file = ScriptFile::parse(Path::new("the session"), text.as_bytes())?;
        let mut script = file.script("_").cloned().unwrap_or_default();
        script.lines.iter_mut().for_each(|line| line.number = 0);
        Ok(script)
    }

    /// `None` if it has no step.
    pub fn without_last_step(&self) -> Option<Script> {
        let last = self.lines.iter().rposition(|line| matches!(line.command, Command::Act(_)))?;
        Some(Script { lines: self.lines[..last].to_vec() })
    }
}

/// Scripts are the same if they are written the same.
impl PartialEq for Script {
    fn eq(&self, other: &Script) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Display for Script {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut indent = "  ";
        for line in &self.lines {
            let is_goal = matches!(line.command, Command::Goal(_));
            let own_indent = if is_goal { "  " } else { indent };
            for comment in &line.comments_above {
                writeln!(f, "{own_indent}{comment}")?;
            }
            write!(f, "{own_indent}{}", line.command)?;
            match &line.comment_after {
                Some(comment) => writeln!(f, " {comment}")?,
                None => writeln!(f)?,
            }
            if is_goal {
                indent = "    ";
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
pub struct ScriptError {
    pub path: PathBuf,
    /// Line and column, from 1.
    pub place: Option<(usize, usize)>,
    pub message: String,
}

impl Display for ScriptError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.path.display())?;
        if let Some((line, column)) = self.place {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.message)
    }
}

impl std::error::Error for ScriptError {}

#[derive(Debug)]
struct Section {
    function: String,
    script: Script,
    /// Indices of its lines, from the `proof` line to the last command.
    extent: Range<usize>,
}

/// A script file. Saving one function's script leaves the rest of the text as it was.
#[derive(Debug)]
pub struct ScriptFile {
    path: PathBuf,
    text: String,
    line_end: &'static str,
    sections: Vec<Section>,
}

impl ScriptFile {
    /// Reads the file at `path`. One that does not exist holds no scripts.
    pub fn open(path: &Path) -> Result<Self, ScriptError> {
        let fail = |message| ScriptError { path: path.to_owned(), place: None, message };
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        match read {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(fail(format!("cannot read the script: {error}"))),
            Ok(length) if length as u64 > MAX_BYTES => {
                return Err(fail(format!("a script file has at most {} MiB", MAX_BYTES >> 20)));
            }
            Ok(_) => {}
        }
        Self::parse(path, &bytes)
    }

    fn parse(path: &Path, bytes: &[u8]) -> Result<Self, ScriptError> {
        let fail = |message| ScriptError { path: path.to_owned(), place: None, message };
        let text = rustydl_logic::decode(bytes).map_err(fail)?;
        let line_end = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
        let mut reader = SectionReader::default();
        for (index, line) in text.lines().enumerate() {
            reader.read(index, line).map_err(|error| {
                let start = error.range.map_or(line.len() - line.trim_start().len(), |r| r.start);
                let place = Some((index + 1, line[..start].chars().count() + 1));
                ScriptError { path: path.to_owned(), place, message: error.message }
            })?;
        }
        let text = if reader.has_header { text } else { format!("{HEADER} {VERSION}\n{text}") };
        Ok(Self { path: path.to_owned(), text, line_end, sections: reader.sections })
    }

    pub fn functions(&self) -> impl Iterator<Item = &str> {
        self.sections.iter().map(|section| section.function.as_str())
    }

    /// The command on a line, counted from 1.
    pub fn span_of_line(&self, number: usize) -> Span {
        let here = std::env::current_dir().unwrap_or_default();
        let path = self.path.strip_prefix(here).unwrap_or(&self.path).display().to_string();
        let source = Source::new(path, self.text.clone(), false);
        let line = self.text.lines().nth(number.saturating_sub(1)).unwrap_or_default();
        let start = source.offset(number as u32, 1) + (line.len() - line.trim_start().len()) as u32;
        Span { source, start, end: start + line.trim().len() as u32 }
    }

    /// The script of the function with this path.
    pub fn script(&self, function: &str) -> Option<&Script> {
        self.section(function).map(|section| &section.script)
    }

    fn section(&self, function: &str) -> Option<&Section> {
        self.sections.iter().find(|section| section.function == function)
    }

    /// The text of the file with the script of `function` replaced, or removed.
    pub fn text_with(&self, function: &str, script: Option<&Script>) -> String {
        let mut lines: Vec<String> = self.text.lines().map(str::to_owned).collect();
        let section = script.map(|script| format!("proof {function}\n{script}"));
        let section = section.iter().flat_map(|text| text.lines()).map(str::to_owned);
        match self.section(function) {
            Some(old) => drop(lines.splice(old.extent.clone(), section)),
            None => lines.extend([String::new()].into_iter().chain(section)),
        }
        lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
        lines.join(self.line_end).trim_end().to_owned() + self.line_end
    }

    /// Replaces or removes the script of `function` on disk. A file left bare is deleted.
    pub fn store(&self, function: &str, script: Option<&Script>) -> Result<(), ScriptError> {
        if script.is_none() && self.section(function).is_none() {
            return Ok(());
        }
        let text = self.text_with(function, script);
        let written = if text.lines().count() > 1 {
            crate::write_atomically(&self.path, text.as_bytes())
        } else {
            std::fs::remove_file(&self.path)
        };
        written.map_err(|error| ScriptError {
            path: self.path.clone(),
            place: None,
            message: error.to_string(),
        })
    }
}

#[derive(Default)]
struct SectionReader {
    has_header: bool,
    sections: Vec<Section>,
    comments: Vec<String>,
}

impl SectionReader {
    fn read(&mut self, index: usize, line: &str) -> Result<(), CommandError> {
        let content = line.trim();
        if content.starts_with("//") {
            self.comments.push(content.to_owned());
            return Ok(());
        }
        let mut words = content.split("//").next().unwrap_or_default().split_whitespace();
        match words.next() {
            None => Ok(()),
            Some(first) if !self.has_header => {
                self.has_header = true;
                check_header(&[first].into_iter().chain(words).collect::<Vec<_>>().join(" "))
            }
            Some("proof") => self.start_section(index, words.collect::<Vec<_>>().join(" ")),
            Some(_) => self.add_command(index, line),
        }
    }

    fn start_section(&mut self, index: usize, function: String) -> Result<(), CommandError> {
        if function.is_empty() {
            return Err(CommandError::new("expected the name of a function after `proof`"));
        }
        if let Some(first) = self.sections.iter().find(|section| section.function == function) {
            let line = first.extent.start + 1;
            return Err(CommandError::new(format!("`{function}` has a proof on line {line} too")));
        }
        self.comments.clear();
        self.sections.push(Section {
            function,
            script: Script::default(),
            extent: index..index + 1,
        });
        Ok(())
    }

    fn add_command(&mut self, index: usize, line: &str) -> Result<(), CommandError> {
        let Some(section) = self.sections.last_mut() else {
            return Err(CommandError::new("expected `proof` and the name of a function"));
        };
        let (command, comment) = parse_command(line)?;
        if uses_a_number(&command) {
            return Err(CommandError::new(
                "numbers change when the source does: name a goal by label, a term by pattern",
            ));
        }
        section.extent.end = index + 1;
        section.script.lines.push(Line {
            command,
            number: index + 1,
            comments_above: std::mem::take(&mut self.comments),
            comment_after: comment.map(str::to_owned),
        });
        Ok(())
    }
}

fn check_header(line: &str) -> Result<(), CommandError> {
    match line.strip_prefix(HEADER).map(str::trim) {
        Some(VERSION) => Ok(()),
        Some(other) if other.parse::<u64>().is_ok() => Err(CommandError::new(format!(
            "this script has version {other}, and this rustydl reads version {VERSION}"
        ))),
        _ => Err(CommandError::new(format!("a script starts with `{HEADER} {VERSION}`"))),
    }
}

fn uses_a_number(command: &Command) -> bool {
    let locators: Vec<&Locator> = match command {
        Command::Goal(GoalQuery::Number(_)) => return true,
        Command::Goal(GoalQuery::Described { terms, .. }) => terms.iter().collect(),
        Command::Act(Action::Apply { at, using, .. }) => at.iter().chain(using).collect(),
        Command::Act(Action::Instantiate { at, .. }) => at.iter().collect(),
        Command::Act(Action::Rewrite { equation, at, .. }) => at.iter().chain([equation]).collect(),
        Command::Act(Action::Split(at) | Action::Unfold(at) | Action::Hide(at)) => vec![at],
        Command::Goal(GoalQuery::All) | Command::Act(_) => Vec::new(),
    };
    locators.into_iter().any(|locator| matches!(locator, Locator::Number(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<ScriptFile, String> {
        ScriptFile::parse(Path::new("a.script"), text.as_bytes()).map_err(|e| e.to_string())
    }

    const EVERY_COMMAND: &str = r#"  // The hard part.
  execute
  goal "say \"hi\"" "`i` in bounds" with `a[_]` left, `f(..)`
    apply applyEq at `x` in `@ + _` right using `x == 1` with t = `1`, u = `2` // why
    cut `a`
    cases `b`
    split `_ && _`
    instantiate with `1`, `n / 2`
    instantiate `forall(..)` with `é`
    rewrite `a == b` reversed at `b`
    unfold `fib(..)`
    induction `n`
    hide `c`
    invariant also `i <= n`, `j <= n` variant `n - i`
    invariant also variant `n`
    unroll
    inline m::f
    contract g
    use `lemma(n)`
"#;

    #[test]
    fn a_script_prints_as_it_was_read() {
        let file = parse(&format!("rustydl script 1\nproof f\n{EVERY_COMMAND}")).unwrap();
        assert_eq!(file.script("f").unwrap().to_string(), EVERY_COMMAND);
        assert!(file.script("m::f").is_none());
    }

    #[test]
    fn saving_one_proof_keeps_the_text_of_the_others() {
        let text =
            "rustydl script 1\r\n\r\nproof f\r\n auto\r\n\r\n// On g.\r\nproof g\r\n\tstep\r\n";
        let file = parse(text).unwrap();
        assert_eq!(file.text_with("f", file.script("g")), text.replace(" auto", "  step"));
        assert_eq!(file.text_with("f", None), text.replace("proof f\r\n auto\r\n\r\n", ""));
    }

    #[test]
    fn errors_name_their_place() {
        let error = |body: &str| parse(&format!("rustydl script 1\n{body}")).unwrap_err();
        assert_eq!(error("auto"), "a.script:2:1: expected `proof` and the name of a function");
        assert_eq!(error("proof f\n cut `é` x"), "a.script:3:10: expected the end of the command");
        assert_eq!(error("proof f\n cut `a"), "a.script:3:6: this backtick is never closed");
        assert_eq!(error("proof f\nproof f"), "a.script:3:1: `f` has a proof on line 2 too");
        assert!(error("proof f\n atuo").ends_with("did you mean `auto`?"));
        assert!(error("proof f\n hide 2").contains("numbers change"));
        assert!(parse("rustydl script 2").unwrap_err().contains("has version 2"));
        assert!(parse("proof f").unwrap_err().contains("starts with `rustydl script 1`"));
    }

    #[test]
    fn a_file_cut_or_spliced_anywhere_is_read_or_refused_without_a_panic() {
        let text = format!("rustydl script 1\nproof f\n{EVERY_COMMAND}");
        let cuts: Vec<usize> = text.char_indices().map(|(index, _)| index).collect();
        for (&from, &to) in cuts.iter().zip(cuts.iter().cycle().step_by(7)) {
            if let Ok(file) = parse(&format!("{}{}", &text[..from], &text[to..])) {
                assert!(parse(&file.text_with("f", file.script("f"))).is_ok());
            }
        }
    }
}
