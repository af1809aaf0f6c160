//! Reads pretty `Debug` text as a tree. A line that ends in a bracket opens a node, a line that
//! starts with one closes it, and any other line is a leaf.

use std::fmt;

/// The compiler printed something that this reader does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable(pub String);

pub type Read<T> = Result<T, Unreadable>;

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "compiler output that rustydl cannot read ({})", self.0)
    }
}

pub fn unreadable<T>(expected: &str, found: &str) -> Read<T> {
    let found: String = found.chars().take_while(|&c| c != '\n').take(60).collect();
    Err(Unreadable(format!("expected {expected}, found `{found}`")))
}

/// Patterns and types are read by recursion, which this keeps far from the end of the stack.
pub const MAX_NESTING: usize = 1000;

struct Entry {
    line: usize,
    value: usize,
    line_end: usize,
    end: usize,
    /// The index of the first entry that is not a descendant.
    after: usize,
}

pub struct Tree<'t> {
    text: &'t str,
    entries: Vec<Entry>,
}

impl<'t> Tree<'t> {
    /// `text` is one value, without indentation.
    pub fn parse(text: &'t str) -> Read<Tree<'t>> {
        let bytes = text.as_bytes();
        let mut entries: Vec<Entry> = Vec::with_capacity(bytes.len() / 16);
        let mut open = Vec::new();
        let mut line = 0;
        for line_end in memchr::memchr_iter(b'\n', bytes) {
            match &bytes[line..line_end] {
                [] => {}
                [b')' | b']' | b'}'] | [b')' | b']' | b'}', b','] => {
                    let Some(closed) = open.pop() else {
                        return unreadable("a value", &text[line..]);
                    };
                    let after = entries.len();
                    let entry: &mut Entry = &mut entries[closed];
                    (entry.end, entry.after) = (line + 1, after);
                }
                content @ [.., last] => {
                    let opens = matches!(last, b'(' | b'[' | b'{');
                    if opens {
                        open.push(entries.len());
                    }
                    if open.len() > MAX_NESTING {
                        return Err(Unreadable(format!(
                            "more than {MAX_NESTING} levels of nesting"
                        )));
                    }
                    let end = line_end - usize::from(opens || *last == b',');
                    let value = (line + label_length(content)).min(end);
                    entries.push(Entry {
                        line,
                        value,
                        line_end: end,
                        end,
                        after: entries.len() + 1,
                    });
                }
            }
            line = line_end + 1;
        }
        if !open.is_empty() || entries.first().is_none_or(|root| root.after != entries.len()) {
            return unreadable("one complete value", text);
        }
        Ok(Tree { text, entries })
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

/// The length of a leading `name: `, or 0.
fn label_length(line: &[u8]) -> usize {
    let mut length = 0;
    while length < line.len() && matches!(line[length], b'a'..=b'z' | b'_') {
        length += 1;
    }
    if length > 0 && matches!(line[length..], [b':', b' ', ..]) { length + 2 } else { 0 }
}

#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    index: usize,
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index]
    }

    /// A leaf's text, or what stands before a node's opening bracket.
    pub fn head(self) -> &'t str {
        let head = &self.tree.text[self.entry().value..self.entry().line_end];
        head.strip_suffix(' ').unwrap_or(head)
    }

    /// The whole value, over all its lines.
    pub fn text(self) -> &'t str {
        &self.tree.text[self.entry().value..self.entry().end]
    }

    fn has_label(self, label: &str) -> bool {
        let Entry { line, value, .. } = *self.entry();
        value - line == label.len() + 2 && self.tree.text[line..].starts_with(label)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        let (tree, after) = (self.tree, self.entry().after);
        let within = move |index: usize| (index < after).then_some(Node { tree, index });
        std::iter::successors(within(self.index + 1), move |node| within(node.entry().after))
    }

    pub fn find(self, label: &str) -> Option<Node<'t>> {
        self.children().find(|child| child.has_label(label))
    }

    pub fn field(self, label: &str) -> Read<Node<'t>> {
        self.find(label).map_or_else(|| self.unexpected(&format!("a field `{label}`")), Ok)
    }

    pub fn child(self, position: usize) -> Read<Node<'t>> {
        self.children().nth(position).map_or_else(|| self.unexpected("more parts"), Ok)
    }

    /// The first child with this head: the same part may be positional or named, by version.
    pub fn part(self, head: &str) -> Read<Node<'t>> {
        let found = self.children().find(|child| child.head() == head);
        found.map_or_else(|| self.unexpected(&format!("a part `{head}`")), Ok)
    }

    pub fn optional(self) -> Read<Option<Node<'t>>> {
        match self.head() {
            "None" => Ok(None),
            "Some" => self.child(0).map(Some),
            _ => self.unexpected("`Some` or `None`"),
        }
    }

    pub fn list<T>(self, read: impl FnMut(Node<'t>) -> Read<T>) -> Read<Vec<T>> {
        match self.head() {
            "" | "[]" => self.children().map(read).collect(),
            _ => self.unexpected("a list"),
        }
    }

    /// A number between `prefix` and `suffix`, such as `e12` or `Node(4)`.
    pub fn number_in<T: std::str::FromStr>(self, prefix: &str, suffix: &str) -> Read<T> {
        let digits = self.head().strip_prefix(prefix).and_then(|rest| rest.strip_suffix(suffix));
        digits
            .and_then(|digits| digits.parse().ok())
            .map_or_else(|| self.unexpected("a number"), Ok)
    }

    pub fn number<T: std::str::FromStr>(self) -> Read<T> {
        self.number_in("", "")
    }

    pub fn unexpected<T>(self, expected: &str) -> Read<T> {
        unreadable(expected, self.text())
    }
}
