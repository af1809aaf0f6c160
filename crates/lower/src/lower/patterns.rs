//! Patterns.

use rustydl_logic::{Flags, Name, Op, Pattern, Term, Ty, TyKind, Var};

use super::literals::End;
use super::places::Place;
use super::types::scalar;
use super::{Lowered, Lowering};
use crate::thir::{ExprId, Local, Pat, PatKind};
use crate::types::Head;

const MAX_ALTERNATIVES: usize = 256;

pub(crate) fn wild() -> Term {
    Term::pattern(Pattern::Wild, &[])
}

impl Lowering<'_> {
    /// The variable for a local. The alternatives of a pattern bind the same one.
    pub fn bind(&mut self, name: &str, local: Local, ty: Ty) -> Var {
        let variable = self.variables.get(&local).copied().unwrap_or_else(|| self.fresh(name, ty));
        self.variables.insert(local, variable);
        variable
    }

    /// The place that is matched, and the patterns for it.
    pub(super) fn scrutinee(
        &mut self,
        id: ExprId,
        patterns: &[&Pat],
    ) -> Lowered<(Place, Vec<Term>)> {
        if let Some((parts, patterns)) = self.partly_captured(id, patterns)? {
            return Ok((Place::of(parts), patterns));
        }
        let place = self.place_forms(id)?;
        Ok((place, patterns.iter().map(|pattern| self.pattern(pattern)).collect::<Lowered<_>>()?))
    }

    pub fn pattern(&mut self, pattern: &Pat) -> Lowered<Term> {
        let span = self.locate(pattern.span.as_ref());
        let located = |mut unsupported: rustydl_logic::Unsupported| {
            unsupported.span = span.or(unsupported.span);
            unsupported
        };
        Ok(self.bare_pattern(pattern).map_err(located)?.at(span))
    }

    fn bare_pattern(&mut self, pattern: &Pat) -> Lowered<Term> {
        let (kind, parts) = match &pattern.kind {
            PatKind::Wild => return Ok(wild()),
            PatKind::Unknown(what) => return self.unsupported(what),
            PatKind::Binding { name, local, mode, ty, inner } => {
                let ty = self.owned_ty(*ty)?;
                let variable = Term::var(self.bind(name, *local, ty));
                (
                    Pattern::Bind(*mode),
                    vec![variable, inner.as_ref().map_or(Ok(wild()), |inner| self.pattern(inner))?],
                )
            }
            PatKind::Fields { variant, fields } => {
                let ty = self.ty(pattern.ty)?;
                let mut parts = match ty.fields(*variant as u32) {
                    Some(all) if fields.iter().all(|(index, _)| *index < all.len()) => {
                        vec![wild(); all.len()]
                    }
                    _ => return self.unsupported(format!("a pattern for `{ty}`")),
                };
                for (index, field) in fields {
                    parts[*index] = self.pattern(field)?;
                    if parts[*index].op() != wild().op() {
                        let field_ty = self.ty(field.ty)?;
                        self.check_field(ty, *variant, *index, field_ty)?;
                    }
                }
                (Pattern::Variant(ty, *variant as u32), parts)
            }
            PatKind::Deref(inner) => match self.ty(pattern.ty)?.written() {
                TyKind::Box(_) => return self.pattern(inner),
                _ => (Pattern::Deref, vec![self.pattern(inner)?]),
            },
            PatKind::Scalar(bits) => {
                let ty = self.owned_ty(pattern.ty)?;
                (
                    Pattern::Constant,
                    vec![scalar(self.pattern_number(*bits, pattern, End::Low)?, ty).as_program(ty)],
                )
            }
            PatKind::Str(text) => {
                let constant =
                    Term::new(Op::Text(Name::new(text)), &[]).as_program(Ty::new(TyKind::Str));
                match self.ty(pattern.ty)?.kind() {
                    TyKind::Str => (Pattern::Constant, vec![constant]),
                    _ => (Pattern::Deref, vec![Term::pattern(Pattern::Constant, &[constant])]),
                }
            }
            PatKind::Range { low, high, inclusive } => {
                let ty = self.owned_ty(pattern.ty)?;
                let low =
                    low.map(|bits| self.pattern_number(bits, pattern, End::Low)).transpose()?;
                let high =
                    high.map(|bits| self.pattern_number(bits, pattern, End::High)).transpose()?;
                return Ok(
                    self.range_pattern([low, high.map(|high| high - u8::from(!inclusive))], ty)
                );
            }
            PatKind::Sequence { prefix, rest, suffix } => {
                let parts = prefix
                    .iter()
                    .chain(rest.as_deref())
                    .chain(suffix)
                    .map(|part| self.pattern(part));
                (
                    Pattern::Slice(rest.as_ref().map(|_| prefix.len() as u32)),
                    parts.collect::<Lowered<_>>()?,
                )
            }
            PatKind::Or(alternatives) => (
                Pattern::Or,
                alternatives.iter().map(|part| self.pattern(part)).collect::<Lowered<_>>()?,
            ),
        };
        Ok(Term::pattern(kind, &parts))
    }

    /// A guard runs once for each way in which the pattern matches, from left to right. That shows
    /// if the ways bind differently, or if the guard has an effect.
    pub(super) fn guarded_alternatives(
        &self,
        written: &Pat,
        pattern: Term,
        guard: Term,
    ) -> Lowered<Vec<Term>> {
        if !self.has_plain_order(written, guard.has(Flags::WRITES)) {
            return self.unsupported(
                "a guard after several `|` patterns that are not the fields of one tuple",
            );
        }
        alternatives(pattern, guard.has(Flags::WRITES)).map_or_else(
            || {
                self.unsupported(format!(
                    "a guarded pattern with more than {MAX_ALTERNATIVES} alternatives"
                ))
            },
            Ok,
        )
    }

    /// How rustc combines the alternatives of several `|` patterns depends on the tests around them.
    /// Only those of one tuple surely go from left to right, unless a closure captures it in parts.
    fn has_plain_order(&self, pattern: &Pat, split_all: bool) -> bool {
        let is_or = |pattern: &Pat| matches!(pattern.kind, PatKind::Or(_));
        let binds = |pattern: &Pat| matches!(pattern.kind, PatKind::Binding { .. });
        let splits = |pattern: &Pat| {
            any_part(pattern, &|part| is_or(part) && (split_all || any_part(part, &binds)))
        };
        let is_flat = |part: &&Pat| is_or(part) && !subpatterns(part).into_iter().any(splits);
        let in_closure = self.def.name().starts_with("{closure#");
        !any_part(pattern, &|whole| {
            let factors: Vec<&Pat> =
                subpatterns(whole).into_iter().filter(|it| splits(it)).collect();
            let is_tuple = *self.body.types[whole.ty.0].head() == Head::Tuple;
            let is_ordered = is_or(whole) || is_tuple && !in_closure && factors.iter().all(is_flat);
            factors.len() > 1 && !is_ordered
        })
    }
}

fn subpatterns(pattern: &Pat) -> Vec<&Pat> {
    match &pattern.kind {
        PatKind::Binding { inner, .. } => inner.as_deref().into_iter().collect(),
        PatKind::Fields { fields, .. } => fields.iter().map(|(_, field)| field).collect(),
        PatKind::Deref(inner) => vec![inner],
        PatKind::Or(alternatives) => alternatives.iter().collect(),
        PatKind::Sequence { prefix, rest, suffix } => {
            prefix.iter().chain(rest.as_deref()).chain(suffix).collect()
        }
        PatKind::Wild
        | PatKind::Unknown(_)
        | PatKind::Scalar(_)
        | PatKind::Str(_)
        | PatKind::Range { .. } => Vec::new(),
    }
}

fn any_part(pattern: &Pat, test: &dyn Fn(&Pat) -> bool) -> bool {
    test(pattern) || subpatterns(pattern).into_iter().any(|part| any_part(part, test))
}

fn alternatives(pattern: Term, split_all: bool) -> Option<Vec<Term>> {
    let parts = pattern.args().iter().map(|part| alternatives(*part, split_all));
    let all: Vec<Term> = match pattern.op() {
        Op::Pattern(Pattern::Or) if split_all || pattern.has(Flags::VAR) => {
            parts.collect::<Option<Vec<_>>>()?.concat()
        }
        Op::Pattern(
            Pattern::Bind(_) | Pattern::Variant(..) | Pattern::Deref | Pattern::Slice(_),
        ) => {
            let mut rows = vec![Vec::new()];
            for choices in parts {
                let choices =
                    choices.filter(|choices| choices.len() * rows.len() <= MAX_ALTERNATIVES)?;
                rows = rows
                    .iter()
                    .flat_map(|row| {
                        choices.iter().map(move |choice| [&row[..], &[*choice]].concat())
                    })
                    .collect();
            }
            rows.iter().map(|row| pattern.with_args(row)).collect()
        }
        _ => vec![pattern],
    };
    (all.len() <= MAX_ALTERNATIVES).then_some(all)
}
