//! Breaks a stream of words and groups into lines, in linear time.

use std::borrow::Cow;
use std::ops::Range;

enum Item<M> {
    Text(Cow<'static, str>),
    /// A space if its group fits on the line, else a new line.
    Space,
    /// The same, but the new line is indented like the one on which the group begins.
    ClosingSpace,
    /// A new line only if what follows, up to the next space of its group, does not fit.
    FillingSpace,
    /// A new line, unless the width is unlimited.
    Break,
    /// How much it indents, if that is fixed.
    Begin(Option<usize>),
    End,
    Open(M),
    Close,
}

/// `M` marks a stretch of the text.
pub(super) struct Layout<M>(Vec<Item<M>>);

impl<M> Default for Layout<M> {
    fn default() -> Self {
        Layout(Vec::new())
    }
}

/// Wider than any line, so that no group with a forced break fits.
const BREAK_WIDTH: usize = 1 << 16;

impl<M> Layout<M> {
    pub fn text(&mut self, text: Cow<'static, str>) {
        self.0.push(Item::Text(text));
    }

    pub fn space(&mut self) {
        self.0.push(Item::Space);
    }

    pub fn closing_space(&mut self) {
        self.0.push(Item::ClosingSpace);
    }

    pub fn filling_space(&mut self) {
        self.0.push(Item::FillingSpace);
    }

    pub fn line_break(&mut self) {
        self.0.push(Item::Break);
    }

    /// New lines in the group are indented by this much more than the line on which it begins.
    pub fn begin(&mut self, indent: usize) {
        self.0.push(Item::Begin(Some(indent)));
    }

    /// A group that indents only if it begins in the middle of a line.
    pub fn begin_hanging(&mut self) {
        self.0.push(Item::Begin(None));
    }

    pub fn end(&mut self) {
        self.0.push(Item::End);
    }

    pub fn open(&mut self, mark: M) {
        self.0.push(Item::Open(mark));
    }

    pub fn close(&mut self) {
        self.0.push(Item::Close);
    }

    /// For each group, its width on one line; for each space, that of the stretch after it.
    fn widths(&self) -> Vec<usize> {
        let mut widths = vec![0; self.0.len()];
        let mut total = 0usize;
        // Each open group and its last space. Until they end, `widths` holds where they began.
        let mut open: Vec<(usize, Option<usize>)> = Vec::new();
        for (index, item) in self.0.iter().enumerate() {
            match item {
                Item::Text(text) => total += text.chars().count(),
                Item::Begin(_) => {
                    widths[index] = total;
                    open.push((index, None));
                }
                Item::Space | Item::ClosingSpace | Item::FillingSpace | Item::Break => {
                    if let Some(last) = open.last_mut().and_then(|group| group.1.replace(index)) {
                        widths[last] = total - widths[last];
                    }
                    widths[index] = total;
                    total += if matches!(item, Item::Break) { BREAK_WIDTH } else { 1 };
                }
                Item::End => {
                    let ended = open.pop().into_iter().flat_map(|group| [Some(group.0), group.1]);
                    ended.flatten().for_each(|start| widths[start] = total - widths[start]);
                }
                Item::Open(_) | Item::Close => {}
            }
        }
        widths
    }

    pub fn render(self, width: usize) -> (String, Vec<(Range<usize>, M)>) {
        let widths = self.widths();
        let (mut text, mut marks, mut unclosed) = (String::new(), Vec::new(), Vec::new());
        let (mut column, mut line_indent) = (0, 0);
        let mut groups: Vec<(usize, usize, bool)> = Vec::new();
        for (item, needed) in self.0.into_iter().zip(widths) {
            let (base, more, is_broken) = groups.last().copied().unwrap_or((0, 0, true));
            let indent = if matches!(item, Item::ClosingSpace) { base } else { base + more };
            let overflows = column + needed > width;
            let starts_line = match item {
                Item::Space | Item::ClosingSpace => is_broken,
                Item::FillingSpace => overflows,
                _ => width != usize::MAX,
            };
            match item {
                Item::Text(word) => {
                    column += word.chars().count();
                    text.push_str(&word);
                }
                Item::Space | Item::ClosingSpace | Item::FillingSpace | Item::Break
                    if starts_line =>
                {
                    text.push('\n');
                    text.extend(std::iter::repeat_n(' ', indent));
                    (column, line_indent) = (indent, indent);
                }
                Item::Space | Item::ClosingSpace | Item::FillingSpace | Item::Break => {
                    text.push(' ');
                    column += 1;
                }
                Item::Begin(more) => {
                    let hanging = if column > line_indent { 2 } else { 0 };
                    groups.push((line_indent, more.unwrap_or(hanging), overflows));
                }
                Item::End => drop(groups.pop()),
                Item::Open(mark) => {
                    unclosed.push(marks.len());
                    marks.push((text.len()..text.len(), mark));
                }
                Item::Close => {
                    unclosed.pop().into_iter().for_each(|at| marks[at].0.end = text.len())
                }
            }
        }
        (text, marks)
    }
}
