//! Terms, updates, programs and sequents as text for people.
//!
//! Formulas are spelt as in contracts, and programs as Rust. Labels are left out, and so are the
//! dereferences that Rust inserts by itself.

mod data;
mod layout;
mod names;
mod patterns;
mod programs;
mod statements;
mod terms;
mod updates;

use std::fmt;
use std::ops::{Deref, Range};

use rpds::List;

use self::layout::Layout;
pub use self::names::{Named, Names};
use crate::op::Op;
use crate::sequent::{Sequent, Side};
use crate::term::Term;
use crate::{TermMap, TermSet};

/// What is left after so many nodes, or below this depth, is printed as `…`.
const MAX_NODES: u32 = 20_000;
const MAX_NESTING: u32 = 150;
/// In a term with more nodes than this, the larger parts that repeat are abbreviated.
const ABBREVIATE_ABOVE: u32 = 1_000;
const SMALLEST_ABBREVIATED: u32 = 24;

pub const DEFAULT_WIDTH: usize = 96;

#[derive(Clone, Debug)]
pub struct Printed {
    pub text: String,
    /// Parents come before their children. One that is left out of the text has no entry.
    pub subterms: Vec<Subterm>,
}

#[derive(Clone, Debug)]
pub struct Subterm {
    /// In bytes.
    pub range: Range<usize>,
    /// The child positions from the root, as [`Term::subterm`] takes them.
    pub path: Vec<u32>,
    pub term: Term,
}

impl Names {
    /// The text, with lines of about `width` characters, and where each subterm is in it.
    pub fn print(&self, term: Term, width: usize) -> Printed {
        let (text, marks) = self.lay_out(term).render(width);
        let subterm = |(range, at): (Range<usize>, At)| {
            let mut path: Vec<u32> = at.path.iter().copied().collect();
            path.reverse();
            Subterm { range, path, term: at.term }
        };
        Printed { text, subterms: marks.into_iter().map(subterm).collect() }
    }

    pub fn text(&self, term: Term, width: usize) -> String {
        self.lay_out(term).render(width).0
    }

    /// The text on one line, programs included.
    pub fn line(&self, term: Term) -> String {
        self.text(term, usize::MAX)
    }

    fn lay_out(&self, term: Term) -> Layout<At> {
        crate::work::tick(40 * u64::from(term.size().min(MAX_NODES)));
        let mut printer = Printer {
            names: self,
            out: Layout::default(),
            nodes_left: MAX_NODES,
            nesting: 0,
            bound: Vec::new(),
            loops: Vec::new(),
            repeated: repeated_parts(term),
            abbreviated: Vec::new(),
        };
        printer.root(At { term, path: List::new() });
        printer.out
    }
}

/// A subterm and the path from it up to the root.
#[derive(Clone)]
struct At {
    term: Term,
    path: List<u32>,
}

impl At {
    fn child(&self, index: usize) -> At {
        At { term: self.term.args()[index], path: self.path.push_front(index as u32) }
    }

    fn children(&self) -> impl DoubleEndedIterator<Item = At> + ExactSizeIterator + '_ {
        (0..self.term.args().len()).map(|index| self.child(index))
    }
}

impl Deref for At {
    type Target = Term;

    fn deref(&self) -> &Term {
        &self.term
    }
}

struct Printer<'a> {
    names: &'a Names,
    out: Layout<At>,
    nodes_left: u32,
    nesting: u32,
    /// The names of the quantified variables in scope, innermost last.
    bound: Vec<String>,
    /// The tags of the loops and labelled blocks in scope, and whether each shows its label.
    loops: Vec<(Term, bool)>,
    /// The parts to abbreviate, and the number of each that has been met.
    repeated: TermMap<Option<usize>>,
    abbreviated: Vec<At>,
}

impl Printer<'_> {
    fn root(&mut self, at: At) {
        self.group(0, |printer| printer.anything(&at));
        let mut done = 0;
        while let Some(at) = self.abbreviated.get(done).cloned().filter(|_| self.nodes_left > 0) {
            self.text(if done == 0 { "" } else { "," });
            self.out.line_break();
            self.text(format!("{} @{} = ", if done == 0 { "where" } else { "     " }, done + 1));
            self.group(8, |printer| printer.spelled_out(&at));
            done += 1;
        }
    }

    fn anything(&mut self, at: &At) {
        match at.op() {
            Op::Rust(_) => self.statements(at),
            Op::Pattern(_) => self.pattern(at),
            _ => self.term(at, terms::Level::Parallel),
        }
    }

    fn text(&mut self, text: impl Into<std::borrow::Cow<'static, str>>) {
        self.out.text(text.into());
    }

    /// Either all the breaks directly inside it start a line, or none.
    fn group(&mut self, indent: usize, inner: impl FnOnce(&mut Self)) {
        self.out.begin(indent);
        inner(self);
        self.out.end();
    }

    /// Notes that what `inner` prints is this subterm.
    fn node(&mut self, at: &At, inner: impl FnOnce(&mut Self)) {
        self.out.open(at.clone());
        if self.nodes_left == 0 || self.nesting >= MAX_NESTING {
            self.text("…");
        } else {
            self.nodes_left -= 1;
            self.nesting += 1;
            inner(self);
            self.nesting -= 1;
        }
        self.out.close();
    }

    fn parenthesised_if(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        if needed {
            self.text("(");
            self.group(2, inner);
            self.text(")");
        } else {
            inner(self);
        }
    }

    /// The items between brackets: as many on each line as fit.
    fn list<T>(
        &mut self,
        [open, close]: [&'static str; 2],
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T),
    ) {
        self.text(open);
        self.group(2, |printer| {
            for (position, next) in items.into_iter().enumerate() {
                if position > 0 {
                    printer.text(",");
                    printer.out.filling_space();
                }
                if printer.nodes_left == 0 {
                    return printer.text("…");
                }
                item(printer, next);
            }
        });
        self.text(close);
    }
}

fn repeated_parts(term: Term) -> TermMap<Option<usize>> {
    let (mut seen, mut repeated) = (TermSet::default(), TermMap::default());
    if term.size() > ABBREVIATE_ABOVE {
        term.walk(|parent| {
            for &part in parent.args().iter().filter(|part| part.size() >= SMALLEST_ABBREVIATED) {
                let is_program = matches!(part.op(), Op::Rust(_) | Op::Pattern(_));
                if !seen.insert(part) && !is_program && part.loose() == 0 {
                    repeated.insert(part, None);
                }
            }
            parent.size() > SMALLEST_ABBREVIATED
        });
    }
    repeated
}

impl Term {
    /// On one line. Use [`Names`] to name the variables of several terms alike.
    pub fn printed(self) -> String {
        Names::of([self]).line(self)
    }
}

/// A formula on each line, and `==>` between the sides.
impl fmt::Display for Sequent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Names::of_sequent(self);
        let side = |side| {
            let text = |formula| names.text(formula, DEFAULT_WIDTH).replace('\n', "\n  ");
            let lines = self.side(side).map(|(_, entry)| format!("  {}", text(entry.formula)));
            lines.collect::<Vec<_>>().join(",\n")
        };
        let whole = format!("{}\n==>\n{}", side(Side::Antecedent), side(Side::Succedent));
        f.write_str(whole.trim_matches('\n'))
    }
}
