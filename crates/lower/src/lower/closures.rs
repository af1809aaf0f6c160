//! A closure is a struct of its captures, and its body a function that takes that struct first.
//!
//! rustc prints the captures as expressions where the closure is made, such as `&mut pair.0`, but
//! inside the body it prints the places as the user wrote them.

use rustydl_logic::{Pattern, Rust, Term, TyKind, Var};

use super::patterns::wild;
use super::{Lowered, Lowerer, Lowering};
use crate::resolve::Instance;
use crate::thir::{Body, ExprId, ExprKind, Local, Pat, PatKind};
use crate::types::{DefId, Head, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Field(usize),
    Deref,
}

#[derive(PartialEq, Eq)]
struct Path {
    root: Local,
    steps: Vec<Step>,
}

pub(super) struct Capture {
    path: Path,
    /// Where the closure's body finds it.
    place: Term,
    writable: bool,
}

fn path(body: &Body, id: ExprId) -> Option<Path> {
    let (base, step) = match body[id].kind {
        ExprKind::Var(root) => return Some(Path { root, steps: Vec::new() }),
        ExprKind::Field { base, index } => (base, Step::Field(index)),
        ExprKind::Deref(base) => (base, Step::Deref),
        _ => return None,
    };
    let mut path = path(body, base)?;
    path.steps.push(step);
    Some(path)
}

impl Lowerer {
    /// The function or closure that makes a closure, its body, and the expression there.
    pub fn closure_maker(&self, closure: &DefId) -> Option<(&DefId, &Body, ExprId)> {
        let parent = DefId::known(closure.parent_path());
        let namesakes = self.crates().bodies_named(parent.name()).iter();
        namesakes.filter(|def| def.path() == parent.path()).find_map(|maker| {
            let body = self.crates().body(maker).ok()?;
            let site = body.exprs.iter().position(|expr| {
                matches!(expr.kind, ExprKind::Closure { .. })
                    && matches!(body.types[expr.ty.0].head(), Head::Closure(def) if def == closure)
            })?;
            Some((maker, body, ExprId(site)))
        })
    }

    /// The body that makes a closure, and the captures there.
    fn closure_site(&self, closure: &DefId) -> Result<(&Body, &[ExprId]), String> {
        match self.closure_maker(closure) {
            Some((_, body, site)) if let ExprKind::Closure { captures } = &body[site].kind => {
                Ok((body, captures))
            }
            _ => Err("a closure whose captures are not known".to_owned()),
        }
    }

    pub(super) fn capture_types(&self, closure: &Instance) -> Result<Vec<Type>, String> {
        let ((body, captures), scope) =
            (self.closure_site(&closure.def)?, self.resolver.scope_of(closure));
        Ok(captures
            .iter()
            .map(|capture| self.resolver.ty(&body.types[body[*capture].ty.0], &scope))
            .collect())
    }
}

impl Lowering<'_> {
    /// Makes the captures in `closure`, the first parameter, visible.
    pub(super) fn enter_closure(&mut self, closure: Var) -> Lowered<()> {
        let (maker, captures) = self.here(self.lowerer.closure_site(&self.def))?;
        let is_shared = matches!(closure.ty.kind(), TyKind::Shared(_));
        let fields = match closure.ty.referent() {
            Some(_) => Term::rust(Rust::Deref, &[Term::var(closure)]),
            None => Term::var(closure),
        };
        for (index, &capture) in captures.iter().enumerate() {
            let field = self.field(fields, index).at(None);
            let (source, place, writable) = match maker[capture].kind {
                ExprKind::Borrow { mutable, place } => {
                    (place, Term::rust(Rust::Deref, &[field]), mutable)
                }
                _ => (capture, field, true),
            };
            let Some(path) = path(maker, source) else {
                return self.unsupported("a capture that is not a plain place");
            };
            self.captures.push(Capture { path, place, writable: writable && !is_shared });
        }
        Ok(())
    }

    pub(super) fn captured_place(&self, id: ExprId) -> Option<Term> {
        let path = self.captures.first().and_then(|_| path(self.body, id))?;
        self.captures
            .iter()
            .find(|capture| capture.path == path)
            .map(|capture| capture.place.at(self.span()))
    }

    /// If a closure matches a place of which it captures only parts, as with `let (a, _) = pair`:
    /// a tuple of references to those parts, and the patterns for that.
    pub(super) fn partly_captured(
        &mut self,
        id: ExprId,
        patterns: &[&Pat],
    ) -> Lowered<Option<(Term, Vec<Term>)>> {
        let whole = self.def.name().starts_with("{closure#").then(|| path(self.body, id)).flatten();
        let Some(whole) = whole.filter(|whole| !self.variables.contains_key(&whole.root)) else {
            return Ok(None);
        };
        let related = || self.captures.iter().filter(|capture| capture.path.root == whole.root);
        if related().any(|capture| whole.steps.starts_with(&capture.path.steps)) {
            return Ok(None);
        }
        let part = |capture: &Capture| {
            let steps = capture.path.steps.strip_prefix(&whole.steps[..])?.to_vec();
            Some((steps, self.borrow(capture.writable, capture.place)))
        };
        let (parts, references): (Vec<Vec<Step>>, Vec<Term>) = related().filter_map(part).unzip();
        let tuple = self.node(Rust::Tuple, &references);
        let split = patterns.iter().map(|pattern| self.split_pattern(pattern, &parts, &[]));
        let rows = split.collect::<Lowered<Vec<_>>>()?;
        let joined = |rows: &Vec<Vec<Term>>| {
            let tuples: Vec<Term> = rows
                .iter()
                .map(|row| Term::pattern(Pattern::Variant(tuple.ty(), 0), row))
                .collect();
            if let [only] = tuples[..] { only } else { Term::pattern(Pattern::Or, &tuples) }
        };
        Ok(Some((tuple, rows.iter().map(joined).collect())))
    }

    /// For each alternative of the pattern at `steps`, what it asks of each of the parts.
    fn split_pattern(
        &mut self,
        pattern: &Pat,
        parts: &[Vec<Step>],
        steps: &[Step],
    ) -> Lowered<Vec<Vec<Term>>> {
        let mut rows = vec![vec![wild(); parts.len()]];
        if let Some(position) = parts.iter().position(|part| part == steps) {
            rows[0][position] = Term::pattern(Pattern::Deref, &[self.pattern(pattern)?]);
            return Ok(rows);
        }
        let inner: Vec<(Step, &Pat)> = match &pattern.kind {
            PatKind::Wild => Vec::new(),
            PatKind::Deref(inner) => vec![(Step::Deref, inner)],
            PatKind::Fields { fields, .. } if self.ty(pattern.ty)?.variant_count() == Some(1) => {
                fields.iter().map(|(index, field)| (Step::Field(*index), field)).collect()
            }
            PatKind::Or(alternatives) => {
                let split = alternatives
                    .iter()
                    .map(|alternative| self.split_pattern(alternative, parts, steps));
                return Ok(split.collect::<Lowered<Vec<_>>>()?.concat());
            }
            _ => {
                return self.unsupported("a pattern for a place that the closure does not capture");
            }
        };
        for (step, inner) in inner {
            let choices = self.split_pattern(inner, parts, &[steps, &[step]].concat())?;
            let merge = |row: &Vec<Term>, choice: &Vec<Term>| {
                row.iter().zip(choice).map(|(&a, &b)| if a == wild() { b } else { a }).collect()
            };
            rows = rows
                .iter()
                .flat_map(|row| choices.iter().map(move |choice| merge(row, choice)))
                .collect();
        }
        Ok(rows)
    }
}
