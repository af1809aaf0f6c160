//! The statement that runs next.

use rustydl_logic::{Op, Rust, Span, Term, work};

/// A statement of a program, together with the blocks and scopes around it.
#[derive(Clone, Debug)]
pub struct Focus {
    /// Outermost first.
    pub around: Vec<Term>,
    pub statement: Term,
}

/// Which child of a block or scope runs first.
fn entry(node: Term) -> Option<usize> {
    match node.as_rust()? {
        Rust::Seq | Rust::Ghost => Some(0),
        Rust::Frame => Some(1),
        Rust::BlockScope | Rust::Round | Rust::LoopScope => Some(2),
        _ => None,
    }
}

impl Focus {
    /// The innermost first statement of a program.
    pub fn of(program: Term) -> Focus {
        let mut focus = Focus { around: Vec::new(), statement: program };
        while let Some(&inner) =
            entry(focus.statement).and_then(|at| focus.statement.args().get(at))
        {
            focus.around.push(focus.statement);
            focus.statement = inner;
        }
        work::tick(4 + focus.around.len() as u64);
        focus
    }

    /// The block or scope around the statement.
    pub fn outer(&self) -> Option<Focus> {
        let (&statement, around) = self.around.split_last()?;
        Some(Focus { around: around.to_vec(), statement })
    }

    /// The whole program, with another statement in place of this one.
    pub fn replaced_by(&self, statement: Term) -> Term {
        // These nodes are nearly always new, and so cost more than most.
        work::tick(16 * self.around.len() as u64);
        self.around.iter().rev().fold(statement, |inner, &node| match node.view() {
            (Op::Rust(Rust::Seq), &[_, rest]) if is_empty(inner) => rest,
            (Op::Rust(Rust::Seq), &[_, rest]) if is_empty(rest) => inner,
            _ => node.with_subterm(&[entry(node).unwrap_or(0) as u32], inner),
        })
    }

    pub fn is_ghost(&self) -> bool {
        self.around.iter().any(|node| node.as_rust() == Some(Rust::Ghost))
    }

    /// The source of what the statement computes or tests.
    pub fn span(&self) -> Option<Span> {
        let indexed = |place: Term| place.span().filter(|_| place.as_rust() == Some(Rust::Index));
        let inner = match self.statement.view() {
            (Op::Rust(Rust::Assign), &[place, value]) => indexed(place).or(value.span()),
            (Op::Rust(Rust::If), &[test, ..]) if test.as_rust() == Some(Rust::Test) => {
                test.args()[0].span().or(test.span())
            }
            (Op::Rust(Rust::If), [condition, ..]) => condition.span(),
            _ => None,
        };
        inner.or(self.statement.span())
    }

    /// Where a failure here is reported: inside a model of `std`, that is at the user's call.
    pub fn user_span(&self) -> Option<Span> {
        let frames = self.around.iter().rev().filter(|node| node.as_rust() == Some(Rust::Frame));
        let mut spans = self.span().into_iter().chain(frames.filter_map(|frame| frame.span()));
        spans.find(|span| !span.source.is_model).or(self.span())
    }
}

pub(crate) fn is_empty(program: Term) -> bool {
    matches!(program.view(), (Op::Rust(Rust::Tuple), []))
}
