//! Narrows down which taclets could execute a statement.

use std::mem::discriminant;

use rustydl_kernel::{Focus, RuleBase};
use rustydl_logic::{Name, Op, Rust, Term};

/// The taclets of the set `execute`, in their order, each with the statement that it finds.
pub(crate) struct Shapes(Vec<(Name, Term)>);

impl Shapes {
    pub fn of(rules: &RuleBase) -> Shapes {
        let execute = Name::new("execute");
        let shaped =
            rules.iter().filter(|it| it.rule_sets.contains(&execute)).filter_map(|taclet| {
                let program = *taclet.find?.args().first()?;
                let in_context = program.as_rust() == Some(Rust::Context);
                Some((taclet.name, if in_context { program.args()[0] } else { program }))
            });
        Shapes(shaped.collect())
    }

    /// The next candidate from this position on, and the position after it.
    pub fn next(&self, from: usize, focus: &Focus) -> Option<(Name, usize)> {
        let fits = |pattern: Term| {
            let is_scope = |scope: &Term| scope.op() == pattern.op() && may_match(pattern, *scope);
            may_match(pattern, focus.statement) || focus.around.last().is_some_and(is_scope)
        };
        let found = self.0.iter().enumerate().skip(from).find(|(_, (_, pattern))| fits(*pattern));
        found.map(|(at, (name, _))| (*name, at + 1))
    }
}

fn may_match(pattern: Term, term: Term) -> bool {
    let same_construct = match (pattern.op(), term.op()) {
        (Op::Schema(_), _) => return true,
        (Op::Rust(a @ (Rust::Labeled(_) | Rust::Assume(_))), Op::Rust(b)) => {
            discriminant(&a) == discriminant(&b)
        }
        (a, b) => a == b,
    };
    same_construct && pattern.args().iter().zip(term.args()).all(|(&it, &arg)| may_match(it, arg))
}
