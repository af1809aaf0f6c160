//! Matching a pattern and binding its variables.

use num_traits::ToPrimitive;
use rustydl_logic::{BindingMode, Field, Op, Pattern, Term, Ty, Var};

use super::operators::less;
use super::programs::Location;
use super::{Machine, Outcome, Stop, type_after};
use crate::value::{Step, Value, all};

type Bindings = Vec<(Var, Value)>;

impl Machine<'_> {
    /// Whether what is at the location matches. If so, the pattern's variables are bound.
    pub(super) fn matches(&mut self, pattern: Term, location: Location, ty: Ty) -> Outcome<bool> {
        let mut bindings = Vec::new();
        let matched = self.match_into(pattern, location, ty, &mut bindings)?;
        for (var, value) in bindings.into_iter().filter(|_| matched) {
            self.declare(var, value);
        }
        Ok(matched)
    }

    fn match_into(
        &mut self,
        node: Term,
        at: Location,
        ty: Ty,
        out: &mut Bindings,
    ) -> Outcome<bool> {
        let (Op::Pattern(pattern), args) = node.view() else {
            return Err(Stop::Undecided("a term where a pattern belongs"));
        };
        self.spend(1);
        match pattern {
            Pattern::Wild => Ok(true),
            Pattern::Bind(mode) => {
                let value = match mode {
                    BindingMode::RefMut => self.lend(at.clone(), ty),
                    BindingMode::Value | BindingMode::Ref => self.load(&at),
                };
                out.extend(args[0].as_var().map(|var| (var, value)));
                Ok(args[1].op() == Op::Pattern(Pattern::Wild)
                    || self.match_into(args[1], at, ty, out)?)
            }
            Pattern::Constant => {
                let (value, constant) = (self.load(&at), self.execute(args[0])?);
                let same = self.equal(&value, &constant, ty);
                self.branch(node, same)
            }
            Pattern::Range => {
                let (value, low, high) =
                    (self.load(&at), self.execute(args[0])?, self.execute(args[1])?);
                let outside = [less(&value, &low), less(&high, &value)];
                self.branch(node, all(outside.map(|outside| outside.map(|outside| !outside))))
            }
            Pattern::Variant(ty, variant) => {
                if ty.variant_count() != Some(1) {
                    let same = match self.load(&at) {
                        Value::Data(built, _) => Some(built == variant),
                        _ => None,
                    };
                    if !self.branch(node, same)? {
                        return Ok(false);
                    }
                }
                let steps = (0..).map(|index| Step::Field(Field { variant, index }));
                self.match_parts(args, steps, &at, ty, out)
            }
            Pattern::Deref => {
                let behind = self.dereference(&at, ty)?;
                self.match_into(args[0], behind, ty.referent().unwrap_or_else(Ty::any), out)
            }
            Pattern::Slice(rest) => {
                let length = self.length(&at, ty).and_then(|length| length.to_usize());
                let fits = |length| {
                    if rest.is_some() { length + 1 >= args.len() } else { length == args.len() }
                };
                if !self.branch(node, length.map(fits))? {
                    return Ok(false);
                }
                let (length, rest) =
                    (length.unwrap_or(0), rest.map_or(args.len(), |at| at as usize));
                let from_end = |index: usize| length + index - args.len();
                let steps = (0..args.len()).map(|index| match index.cmp(&rest) {
                    std::cmp::Ordering::Less => Step::Element(index.into()),
                    std::cmp::Ordering::Equal => {
                        Step::Range(index.into(), from_end(index + 1).into())
                    }
                    std::cmp::Ordering::Greater => Step::Element(from_end(index).into()),
                });
                self.match_parts(args, steps, &at, ty, out)
            }
            Pattern::Or => {
                let before = out.len();
                for &alternative in args {
                    if self.match_into(alternative, at.clone(), ty, out)? {
                        return Ok(true);
                    }
                    out.truncate(before);
                }
                Ok(false)
            }
        }
    }

    fn match_parts(
        &mut self,
        patterns: &[Term],
        steps: impl Iterator<Item = Step>,
        whole: &Location,
        ty: Ty,
        out: &mut Bindings,
    ) -> Outcome<bool> {
        for (&pattern, step) in patterns.iter().zip(steps) {
            let part_ty = match (&step, ty.element()) {
                (Step::Range(..), Some(of)) => Ty::new(rustydl_logic::TyKind::Slice(of)),
                _ => type_after(ty, &step),
            };
            let part = self.project(whole.clone(), ty, step);
            if !self.match_into(pattern, part, part_ty, out)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
