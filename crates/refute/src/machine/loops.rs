//! Loops with their annotations, and the other constructs that catch a jump.

use rustydl_logic::{Claim, ClaimKind, Op, Rust, Span, Term};

use super::operators::less;
use super::{Machine, Outcome, Stop};
use crate::value::Value;

impl Machine<'_> {
    pub(super) fn control(&mut self, construct: Rust, args: &[Term]) -> Outcome {
        let (result, value) = match construct {
            Rust::Loop(_) => return self.repeat(args),
            Rust::Labeled(_) => return self.leavable(args[0], args[1]),
            Rust::Frame | Rust::BlockScope => match (self.execute(args[args.len() - 1]), args) {
                (Err(Stop::Return(value)), &[result, _]) => (result, value),
                (Err(Stop::Break(target, value)), &[tag, result, _]) if target.op() == tag.op() => {
                    (result, value)
                }
                (outcome, _) => return outcome.map(|_| Value::unit()),
            },
            _ => match self.round(args[0], args[2])? {
                Some(value) => (args[1], value),
                None if construct == Rust::Round => (args[1], self.execute(args[3])?),
                None => return Err(Stop::Replaced(self.eval(args[3]))),
            },
        };
        if let Some(var) = result.as_var() {
            self.assign(var, value);
        }
        Ok(Value::unit())
    }

    pub(crate) fn returning(&mut self, body: Term) -> Outcome {
        match self.execute(body) {
            Err(Stop::Return(value)) => Ok(value),
            outcome => outcome,
        }
    }

    fn leavable(&mut self, tag: Term, body: Term) -> Outcome {
        match self.execute(body) {
            Err(Stop::Break(target, value)) if target.op() == tag.op() => Ok(value),
            outcome => outcome,
        }
    }

    /// The loop's value, if this round leaves it.
    fn round(&mut self, tag: Term, body: Term) -> Outcome<Option<Value>> {
        match self.scoped(|machine| machine.execute(body)) {
            Ok(_) => Ok(None),
            Err(Stop::Continue(target)) if target.op() == tag.op() => Ok(None),
            Err(Stop::Break(target, value)) if target.op() == tag.op() => Ok(Some(value)),
            Err(stop) => Err(stop),
        }
    }

    fn repeat(&mut self, args: &[Term]) -> Outcome {
        let written =
            |annotation: Term| (annotation.op() != Op::Rust(Rust::Absent)).then_some(annotation);
        let (invariant, variant) = (written(args[2]), written(args[3]));
        let mut previous = None;
        loop {
            if self.checks_loops && self.broken_annotation.is_none() {
                if let Some(invariant) = invariant {
                    self.assert(invariant, ClaimKind::Invariant, args[1]);
                }
                let measure = variant.map(|variant| self.eval(variant));
                if let (Some(before), Some(now)) = (&previous, &measure) {
                    self.check_variant(now, before, args[1].span());
                }
                previous = measure;
            }
            if let Some(value) = self.round(args[0], args[1])? {
                return Ok(value);
            }
        }
    }

    pub(super) fn check_variant(&mut self, now: &Value, before: &Value, span: Option<Span>) {
        // A large value may be encoded in runs, whose parts say nothing about its length.
        let is_comparable = |value: &Value| value.is_known() && value.size() <= crate::runs::LONG;
        if is_comparable(now) && is_comparable(before) && !shrinks(now, before) {
            let failure =
                self.failure(Claim::new(ClaimKind::Variant, "the variant does not shrink", span));
            self.broken_annotation.get_or_insert(failure);
        }
    }
}

/// Values do not tell a tuple from a struct, so either order will do for both.
fn shrinks(now: &Value, before: &Value) -> bool {
    if before.as_int().is_some() {
        return less(now, before) == Some(true) && less(before, &Value::int(0)) == Some(false);
    }
    let first_change = now.parts().iter().zip(before.parts()).find(|(now, before)| now != before);
    is_part(now, before)
        || now.parts().len() < before.parts().len()
        || first_change.is_some_and(|(now, before)| shrinks(now, before))
}

fn is_part(value: &Value, whole: &Value) -> bool {
    whole.parts().iter().any(|part| part == value || is_part(value, part))
}
