//! Patterns over printed terms.
//!
//! A pattern is compared with what the user sees, token by token, so it can be copied from any
//! goal and needs no names in scope. `_` stands for one subterm, `..` for any balanced run of
//! tokens, and `@` for the term that an enclosing pattern is meant to place.

use std::ops::Range;

use rustc_hash::FxHashSet;

/// The text of a formula, and where its subterms lie in it.
#[derive(Clone, Debug)]
pub struct Outline {
    text: String,
    /// Byte ranges, outermost first; the first is the whole formula.
    subterms: Vec<Range<usize>>,
    tokens: Vec<Range<usize>>,
    /// For each token, the index after it, or after the group that it opens.
    after_group: Vec<usize>,
    /// For each token, the ends of the subterms that start there.
    subterm_ends: Vec<Vec<usize>>,
}

impl Outline {
    pub fn new(text: String, subterms: Vec<Range<usize>>) -> Self {
        let tokens = tokenize(&text);
        let mut after_group: Vec<usize> = (1..=tokens.len()).collect();
        let mut open = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            match &text[token.clone()] {
                "(" | "[" | "{" => open.push(index),
                closing if is_closing(closing) => {
                    if let Some(opening) = open.pop() {
                        after_group[opening] = index + 1;
                    }
                }
                _ => {}
            }
        }
        let subterm_ends = vec![Vec::new(); tokens.len() + 1];
        let mut outline = Self { text, subterms, tokens, after_group, subterm_ends };
        for subterm in 0..outline.subterms.len() {
            let tokens = outline.tokens_of(subterm);
            outline.subterm_ends[tokens.start].push(tokens.end);
        }
        outline
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn subterms(&self) -> &[Range<usize>] {
        &self.subterms
    }

    /// The subterms around `subterm`, innermost first.
    pub fn ancestors(&self, subterm: usize) -> impl Iterator<Item = usize> + '_ {
        (0..subterm).rev().filter(move |&outer| self.contains(outer, subterm))
    }

    /// The text of `subterm` on one line, with `_` for what lies deeper than `depth` and `@` for
    /// `focus`. Returns whether anything was left out.
    pub fn sketch(&self, subterm: usize, depth: usize, focus: Option<usize>) -> (String, bool) {
        let whole = &self.subterms[subterm];
        let mut holes: Vec<(Range<usize>, &str)> = Vec::new();
        let mut around: Vec<usize> = vec![subterm];
        for inner in subterm + 1..self.subterms.len() {
            let range = &self.subterms[inner];
            let is_hidden = holes.iter().any(|(hole, _)| encloses(hole, range));
            if !encloses(whole, range) || range.is_empty() || is_hidden {
                continue;
            }
            around.retain(|&outer| self.contains(outer, inner));
            let leads_to_focus = focus.is_some_and(|focus| self.contains(inner, focus));
            if focus == Some(inner) {
                holes.push((range.clone(), "@"));
            } else if around.len() > depth && !leads_to_focus && self.tokens_of(inner).len() > 1 {
                holes.push((range.clone(), "_"));
            }
            around.push(inner);
        }
        holes.sort_by_key(|(hole, _)| hole.start);
        let mut sketch = String::new();
        let mut position = whole.start;
        for (hole, mark) in &holes {
            sketch += &self.text[position.min(hole.start)..hole.start];
            sketch += mark;
            position = position.max(hole.end);
        }
        sketch += &self.text[position..whole.end];
        (one_line(&sketch), holes.iter().any(|(_, mark)| *mark == "_"))
    }

    fn contains(&self, outer: usize, inner: usize) -> bool {
        encloses(&self.subterms[outer], &self.subterms[inner])
    }

    fn token(&self, index: usize) -> &str {
        &self.text[self.tokens[index].clone()]
    }

    /// The tokens of a subterm, without parentheses around the whole.
    fn tokens_of(&self, subterm: usize) -> Range<usize> {
        let bytes = &self.subterms[subterm];
        let mut start = self.tokens.partition_point(|token| token.start < bytes.start);
        let mut end = self.tokens.partition_point(|token| token.start < bytes.end);
        while start + 2 < end && self.token(start) == "(" && self.after_group[start] == end {
            start += 1;
            end -= 1;
        }
        start..end
    }
}

/// Joins lines, and gives up on the rare token that cannot stand between backticks.
fn one_line(text: &str) -> String {
    let mut line = String::new();
    let mut position = 0;
    for token in tokenize(text) {
        if token.start > position && position > 0 {
            line.push(' ');
        }
        position = token.end;
        let token = &text[token];
        line += if token.contains(['`', '\n']) { ".." } else { token };
    }
    line
}

fn encloses(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn is_closing(token: &str) -> bool {
    matches!(token, ")" | "]" | "}")
}

/// Splits text into words, literals, `..` and single marks.
fn tokenize(text: &str) -> Vec<Range<usize>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let length = match first {
            '"' => string_length(rest),
            '\'' if rest.as_bytes().get(2) == Some(&b'\'') => 3,
            '.' if rest.starts_with("..") => 2,
            _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if !first.is_whitespace() {
            tokens.push(start..start + length);
        }
        start += length;
    }
    tokens
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (index, character) in text.char_indices().skip(1) {
        if character == '"' && !escaped {
            return index + 1;
        }
        escaped = character == '\\' && !escaped;
    }
    text.len()
}

pub struct Pattern {
    source: Outline,
    tokens: Range<usize>,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let whole = 0..text.len();
        let source = Outline::new(text.to_owned(), vec![whole]);
        Self { tokens: source.tokens_of(0), source }
    }

    /// Whether the pattern describes `subterm`, with `@` standing for `focus`.
    pub fn matches(&self, formula: &Outline, subterm: usize, focus: Option<usize>) -> bool {
        let target = formula.tokens_of(subterm);
        let focus = focus.map(|focus| formula.tokens_of(focus));
        // A state is a position in the pattern and one in the formula; each is tried once.
        let mut pending = vec![(self.tokens.start, target.start)];
        let mut seen = FxHashSet::default();
        while let Some((here, there)) = pending.pop() {
            if there > target.end {
                continue;
            }
            if here == self.tokens.end {
                if there == target.end {
                    return true;
                }
                continue;
            }
            let found = (there < target.end).then(|| formula.token(there));
            let wanted = self.source.token(here);
            if found == Some(wanted) && !(wanted == "@" && focus.is_some()) {
                pending.push((here + 1, there + 1));
            }
            if !matches!(wanted, "_" | ".." | "@") || !seen.insert((here, there)) {
                continue;
            }
            let group = (found == Some("(")).then(|| there + 1..formula.after_group[there] - 1);
            match (wanted, &focus) {
                ("..", _) => {
                    pending.push((here + 1, there));
                    if found.is_some_and(|token| !is_closing(token)) {
                        pending.push((here, formula.after_group[there]));
                    }
                }
                ("@", Some(focus)) if focus.start == there => pending.push((here + 1, focus.end)),
                ("@", Some(focus)) if group.as_ref() == Some(focus) => {
                    pending.push((here + 1, focus.end + 1));
                }
                ("_", _) => {
                    let ends = formula.subterm_ends[there].iter().copied();
                    pending.extend(ends.chain(group.map(|g| g.end + 1)).map(|end| (here + 1, end)));
                }
                _ => {}
            }
        }
        false
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Builds an outline from text in which `«` and `»` enclose each proper subterm.
    pub fn outline(marked: &str) -> Outline {
        let (mut text, mut open) = (String::new(), vec![0]);
        let mut subterms = Vec::from([Range::default()]);
        for character in marked.chars().chain(['»']) {
            match character {
                '«' => {
                    open.push(subterms.len());
                    subterms.push(text.len()..text.len());
                }
                '»' => subterms[open.pop().unwrap()].end = text.len(),
                _ => text.push(character),
            }
        }
        Outline::new(text, subterms)
    }

    fn found(pattern: &str, marked: &str) -> Vec<String> {
        let (pattern, formula) = (Pattern::new(pattern), outline(marked));
        let subterms = 0..formula.subterms.len();
        subterms
            .filter(|&subterm| pattern.matches(&formula, subterm, None))
            .map(|subterm| formula.text[formula.subterms[subterm].clone()].to_owned())
            .collect()
    }

    #[test]
    fn spacing_and_outer_parentheses_do_not_count() {
        assert_eq!(found("(a+ 1)", "«a» < ««a» +\n «1»»"), ["a +\n 1"]);
    }

    #[test]
    fn a_wildcard_stands_for_a_whole_subterm() {
        assert_eq!(found("_ + 1", "«a» < ««b» + «1»»"), ["b + 1"]);
        assert_eq!(found("_ * c", "(««a» + «b»») * «c»"), ["(a + b) * c"]);
    }

    #[test]
    fn dots_stop_at_the_closing_bracket() {
        assert_eq!(found("f(..)", "«f(«a», «\")\"»)» + «g(«b»)»"), ["f(a, \")\")"]);
    }

    #[test]
    fn many_wildcards_do_not_take_exponential_time() {
        let pattern = format!("{} y", ".. x ".repeat(40));
        assert!(found(&pattern, &"x ".repeat(200)).is_empty());
    }

    #[test]
    fn a_sketch_keeps_the_way_to_its_focus() {
        let formula = outline("«f(««x» + «x»»)» == «g(«y»)»");
        assert_eq!(formula.sketch(0, 0, Some(4)), ("f(x + @) == _".to_owned(), true));
    }
}
