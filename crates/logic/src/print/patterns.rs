//! Rust patterns.

use super::{At, Printer};
use crate::op::Op;
use crate::program::{BindingMode, Pattern};
use crate::term::Flags;

impl Printer<'_> {
    pub(super) fn pattern(&mut self, at: &At) {
        let (Op::Pattern(pattern), false) = (at.op(), at.has(Flags::ILL_SORTED)) else {
            return self.expression(at);
        };
        self.node(at, |printer| match pattern {
            Pattern::Wild => printer.text("_"),
            Pattern::Bind(mode) => printer.binding(mode, at),
            Pattern::Constant => printer.expression(&at.child(0)),
            Pattern::Range => printer.pair(["", "..=", ""], at, 0, Self::expression),
            Pattern::Variant(ty, variant) => printer.constructor(ty, variant, at, Self::pattern),
            Pattern::Deref => {
                printer.text("&");
                printer.inner_pattern(&at.child(0));
            }
            Pattern::Slice(rest) => {
                printer.list(["[", "]"], at.children().zip(0..), |printer, (part, index)| {
                    if rest != Some(index) {
                        printer.pattern(&part);
                    } else if part.op() == Op::Pattern(Pattern::Wild) {
                        printer.text("..");
                    } else {
                        printer.pattern(&part);
                        printer.text(" @ ..");
                    }
                });
            }
            Pattern::Or => {
                for (index, alternative) in at.children().enumerate() {
                    printer.text(if index == 0 { "" } else { " | " });
                    printer.pattern(&alternative);
                }
            }
        });
    }

    fn inner_pattern(&mut self, at: &At) {
        self.parenthesised_if(at.op() == Op::Pattern(Pattern::Or), |printer| printer.pattern(at));
    }

    fn binding(&mut self, mode: BindingMode, at: &At) {
        self.text(match mode {
            BindingMode::Value => "",
            BindingMode::Ref => "ref ",
            BindingMode::RefMut => "ref mut ",
        });
        self.term(&at.child(0), super::terms::Level::Atom);
        if at.args()[1].op() != Op::Pattern(Pattern::Wild) {
            self.text(" @ ");
            self.inner_pattern(&at.child(1));
        }
    }
}
