//! One finding, in the manner of a rustc error.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use rustydl_logic::{Source, Span};
use rustydl_protocol::{Finding, Note, Place, Values, listed};

/// Of a longer way to the place, only the last decisions are shown.
const MAX_BRANCHES: usize = 8;
/// Values that take more characters than this get a line each.
const MAX_WIDTH: usize = 72;

struct Mark {
    kind: AnnotationKind,
    span: Span,
    label: Option<String>,
}

pub fn render(level: Level<'static>, finding: &Finding, show_goal: bool) -> String {
    let (mut marks, mut remarks) = (Vec::new(), Vec::new());
    let values = (!finding.values.is_empty()).then(|| fitted(&finding.values));
    let primary = finding.place.as_ref().and_then(Place::span);
    // Only an open goal has a reason to stop, and its values need not occur in any run.
    let state = if finding.stopped.is_some() { "not ruled out" } else { "values here" };
    let (label, values) = match values {
        Some(values) if primary.is_some() && !values.contains('\n') => (
            Some(if finding.stopped.is_some() { format!("{state}: {values}") } else { values }),
            None,
        ),
        values => (None, values),
    };
    marks.extend(primary.map(|span| Mark { kind: AnnotationKind::Primary, span, label }));

    let skipped = finding.branches.len().saturating_sub(MAX_BRANCHES);
    let branches = finding.branches.iter().enumerate().skip(skipped).map(|(index, branch)| {
        let number = (finding.branches.len() > 1).then(|| format!("({}) ", index + 1));
        ("branch", Note { text: number.unwrap_or_default() + &branch.text, ..branch.clone() })
    });
    for (heading, note) in branches.chain(finding.notes.iter().map(|note| ("note", note.clone()))) {
        match note.place.as_ref().and_then(Place::span) {
            Some(span) => {
                marks.push(Mark { kind: AnnotationKind::Context, span, label: Some(note.text) });
            }
            None => remarks.push((heading, note.text)),
        }
    }

    let input = finding.counterexample.as_ref().map(|input| match input.is_empty() {
        true => "the function takes no input, and fails whenever it is run".into(),
        false => fitted(input),
    });
    let goal = finding
        .goal
        .as_ref()
        .filter(|_| show_goal)
        .map(|goal| format!("what is known, and below `==>` what would suffice\n{goal}"));
    let endings = [
        ("counterexample", input),
        (state, values),
        ("goal", goal),
        ("note", finding.stopped.clone()),
        ("help", finding.help.clone()),
    ];
    remarks.extend(endings.into_iter().filter_map(|(heading, text)| Some((heading, text?))));

    let title = level.primary_title(&finding.message).id(&finding.kind);
    let origin = finding.place.as_ref().filter(|_| primary.is_none()).map(|place| {
        Origin::path(&place.file).line(place.line as usize).char_column(place.column as usize)
    });
    let remarks =
        remarks.into_iter().map(|(heading, text)| Level::NOTE.with_name(heading).message(text));
    let group =
        Group::with_title(title).elements(origin).elements(snippets(marks)).elements(remarks);
    Renderer::styled().render(&[group])
}

/// One snippet for each file, starting with that of the first mark.
fn snippets(mut marks: Vec<Mark>) -> Vec<Element<'static>> {
    let mut snippets = Vec::new();
    while let Some(source) = marks.first().map(|mark| mark.span.source) {
        // A file may have been read by several processes.
        let is_same = |other: Source| other.path == source.path && other.text == source.text;
        let own: Vec<Mark> = marks.extract_if(.., |mark| is_same(mark.span.source)).collect();
        let text = source.data().text.as_str();
        // The renderer reads all the text that it is given.
        let first = own.iter().map(|mark| mark.span.start).min().unwrap_or(0);
        let last = own.iter().map(|mark| mark.span.end).max().unwrap_or(0) as usize;
        let (line, _) = source.position(first);
        let start = source.offset(line, 1) as usize;
        let end = text[last..].find('\n').map_or(text.len(), |rest| last + rest + 1);
        let annotations = own.into_iter().map(|Mark { kind, span, label }| {
            kind.span(span.start as usize - start..shown_end(span) - start).label(label)
        });
        let snippet = Snippet::source(&text[start..end]).line_start(line as usize);
        snippets.push(snippet.path(source.data().path.as_str()).annotations(annotations).into());
    }
    snippets
}

/// A loop is marked by its keyword, and a block by its first line.
fn shown_end(span: Span) -> usize {
    const MAX_LINES: usize = 4;
    let mut lines = span.text().lines();
    let first = lines.next().unwrap_or_default().trim_end();
    if let Some((keyword @ ("while" | "for" | "loop"), _)) = first.split_once(' ') {
        return span.start as usize + keyword.len();
    }
    let is_whole = !first.ends_with('{') && lines.count() < MAX_LINES;
    if is_whole { span.end as usize } else { span.start as usize + first.len() }
}

fn fitted(values: &Values) -> String {
    let line = listed(values);
    if line.chars().count() <= MAX_WIDTH {
        return line;
    }
    values.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join("\n")
}
