//! A generated program, as text with marks.
//!
//! `«..»` holds an annotation, which the compiled copy goes without. `⟦other¦..⟧` holds a part that
//! shrinking may replace by `other`. `§` stands for the program's name.

use std::collections::BTreeSet;

use rustydl_logic::{BigInt, IntTy};
use rustydl_refute::Value;

/// The items that every program may use.
pub(crate) const PRELUDE: &str = include_str!("prelude.txt");

/// A program returns so many numbers.
pub(crate) const RESULTS: usize = 4;
pub(crate) const RESULT_TYPE: &str = "(i128, i128, i128, i128)";

#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub name: String,
    /// `None` for `bool`.
    pub int: Option<IntTy>,
    pub is_lent: bool,
    /// It takes `count` values from `low` on. A `u128` is held as the `i128` with the same bits.
    pub low: i128,
    pub count: usize,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub seed: u64,
    pub(crate) params: Vec<Param>,
    pub(crate) helpers: String,
    pub(crate) body: String,
    /// The parts that shrinking has replaced, counted through the helpers and then the body.
    pub(crate) replaced: BTreeSet<usize>,
}

impl Param {
    pub fn ty(&self) -> String {
        self.int.map_or("bool".to_owned(), |int| int.to_string())
    }

    pub fn value(&self, offset: usize) -> Value {
        match self.int {
            Some(int) => Value::Int(int.wrap(&(BigInt::from(self.low) + offset))),
            None => Value::Bool(offset == 1),
        }
    }

    pub fn literal(&self, offset: usize) -> String {
        match self.value(offset) {
            Value::Int(number) => format!("{number}{}", self.ty()),
            _ => (offset == 1).to_string(),
        }
    }
}

impl Program {
    /// Each input as an offset for each parameter. The first parameter changes fastest.
    pub(crate) fn inputs(&self) -> Vec<Vec<usize>> {
        let offsets = |mut index: usize| {
            let digit = |param: &Param| {
                let offset = index % param.count;
                index /= param.count;
                offset
            };
            self.params.iter().map(digit).collect()
        };
        (0..self.params.iter().map(|param| param.count).product()).map(offsets).collect()
    }

    pub(crate) fn signature(&self, name: &str) -> String {
        let declared = self.params.iter().map(|param| match param.is_lent {
            true => format!("{}: &mut {}", param.name, param.ty()),
            false => format!("mut {}: {}", param.name, param.ty()),
        });
        format!("pub fn {name}({}) -> {RESULT_TYPE}", declared.collect::<Vec<_>>().join(", "))
    }

    /// The helpers and the body, still with the marks of annotations, and the parts left in them.
    pub(crate) fn text(&self, name: &str) -> (String, String, Vec<usize>) {
        let (mut next, mut parts) = (0, Vec::new());
        let mut shrunk = |marked: &str| {
            // For each open part: whether it is replaced, and whether its own text has begun.
            let (mut text, mut open) = (String::new(), Vec::<(bool, bool)>::new());
            for character in marked.chars() {
                let is_shown = open.iter().all(|(replaced, begun)| replaced != begun);
                match character {
                    '⟦' => {
                        let is_replaced = self.replaced.contains(&next);
                        parts.extend((is_shown && !is_replaced).then_some(next));
                        open.push((is_replaced, false));
                        next += 1;
                    }
                    '¦' => open.last_mut().into_iter().for_each(|(_, begun)| *begun = true),
                    '⟧' => drop(open.pop()),
                    '§' if is_shown => text.push_str(name),
                    _ if is_shown => text.push(character),
                    _ => {}
                }
            }
            text
        };
        (shrunk(&self.helpers), shrunk(&self.body), parts)
    }

    /// Its functions. Only the helpers can keep their annotations.
    pub(crate) fn items(&self, name: &str, annotated: bool) -> String {
        let (helpers, body, _) = self.text(name);
        let helpers =
            if annotated { with_annotations(&helpers) } else { without_annotations(&helpers) };
        format!("{helpers}{} {{\n{}}}\n", self.signature(name), without_annotations(&body))
    }

    /// A file with these programs, named `p0`, `p1` and so on.
    pub fn file(programs: &[Program]) -> String {
        let items = programs.iter().enumerate().map(|(at, it)| it.items(&format!("p{at}"), true));
        with_annotations(PRELUDE) + &items.collect::<String>()
    }

    /// Whether a helper has a contract, which is false if the helper can panic.
    pub(crate) fn has_doubtful_contract(&self) -> bool {
        self.text("p").0.contains("#[ensures")
    }

    /// Whether a proof sees a loop or a call only through a weak annotation.
    pub(crate) fn is_abstracted(&self) -> bool {
        let (helpers, body, _) = self.text("p");
        [helpers, body].iter().any(|text| text.contains('«') || text.contains("either("))
    }
}

pub(crate) fn with_annotations(text: &str) -> String {
    text.replace(['«', '»'], "")
}

pub(crate) fn without_annotations(text: &str) -> String {
    text.split(['«', '»']).step_by(2).collect()
}
