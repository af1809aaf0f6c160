//! Walking over terms and substituting in them. Each shared node is visited once.

use rustc_hash::FxHashMap;

use crate::op::Op;
use crate::term::{Flags, Term};
use crate::{TermMap, TermSet, work};

impl Term {
    /// Visits each distinct subterm, parents first and from left to right. It goes on to the
    /// children where `visit` says `true`.
    pub fn walk(self, mut visit: impl FnMut(Term) -> bool) {
        let (mut seen, mut pending) = (TermSet::default(), vec![self]);
        while let Some(term) = pending.pop() {
            work::tick(2);
            if seen.insert(term) && visit(term) {
                pending.extend(term.args().iter().rev());
            }
        }
    }

    pub fn mentions(self, part: Term) -> bool {
        let mut found = false;
        self.walk(|term| {
            found |= term == part;
            !found && term.depth() > part.depth()
        });
        found
    }

    /// Replaces the outermost subterms for which `replace` has an answer. It does not adjust bound
    /// variables, so the answers should be closed.
    pub fn replace(self, replace: &mut impl FnMut(Term) -> Option<Term>) -> Term {
        fn go(
            term: Term,
            replace: &mut impl FnMut(Term) -> Option<Term>,
            done: &mut TermMap<Term>,
        ) -> Term {
            work::tick(2);
            if let Some(&result) = done.get(&term) {
                return result;
            }
            let result =
                replace(term).unwrap_or_else(|| term.map_args(|arg| go(arg, replace, done)));
            done.insert(term, result);
            result
        }
        go(self, replace, &mut TermMap::default())
    }

    pub fn map_args(self, map: impl FnMut(Term) -> Term) -> Term {
        work::tick(2 + self.args().len() as u64);
        self.with_args(&self.args().iter().copied().map(map).collect::<Vec<_>>())
    }

    pub fn is_quantifier(self) -> bool {
        matches!(self.op(), Op::Forall(_) | Op::Exists(_))
    }

    /// Like `replace`, but `replace` also learns how many binders are above the subterm.
    fn replace_under_binders(self, replace: &impl Fn(Term, u32) -> Option<Term>) -> Term {
        fn go(
            term: Term,
            depth: u32,
            replace: &impl Fn(Term, u32) -> Option<Term>,
            done: &mut FxHashMap<(Term, u32), Term>,
        ) -> Term {
            work::tick(2);
            if let Some(result) = replace(term, depth).or_else(|| done.get(&(term, depth)).copied())
            {
                return result;
            }
            let inner = depth + u32::from(term.is_quantifier());
            let result = term.map_args(|arg| go(arg, inner, replace, done));
            done.insert((term, depth), result);
            result
        }
        go(self, 0, replace, &mut FxHashMap::default())
    }

    /// The same term, to be put under `count` more binders.
    pub fn shifted(self, count: u32) -> Term {
        self.replace_under_binders(&|term, depth| match term.op() {
            _ if count == 0 || term.loose() <= depth => Some(term),
            Op::Bound(index, ty) => Some(Term::new(Op::Bound(index + count, ty), &[])),
            _ => None,
        })
    }

    /// Takes away `values.len()` binders around this body: `Bound(i)` becomes `values[i]`. Under
    /// an update or modality, this keeps the meaning only for rigid values.
    pub fn instantiated(self, values: &[Term]) -> Term {
        self.replace_under_binders(&|term, depth| match term.op() {
            _ if term.loose() <= depth => Some(term),
            Op::Bound(index, ty) => Some(match values.get((index - depth) as usize) {
                Some(value) => value.shifted(depth),
                None => Term::new(Op::Bound(index - values.len() as u32, ty), &[]),
            }),
            _ => None,
        })
    }

    /// The body of a new binder for the leaf `variable`.
    pub fn abstracted(self, variable: Term) -> Term {
        self.shifted(1).replace_under_binders(&|term, depth| {
            (term == variable).then(|| Term::new(Op::Bound(depth, variable.sort()), &[]))
        })
    }

    /// The same formula without labels at any depth.
    pub fn unlabelled(self) -> Term {
        if !self.has(Flags::LABEL) {
            return self;
        }
        self.replace(&mut |term| match term.view() {
            (Op::Label(_), [inner]) => Some(inner.unlabelled()),
            _ => (!term.has(Flags::LABEL)).then_some(term),
        })
    }

    /// The parts of nested conjunctions, without `true`. It does not look inside a label.
    pub fn conjuncts(self) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            work::tick(1);
            match term.view() {
                (Op::And, &[left, right]) => pending.extend([right, left]),
                (Op::Bool(true), _) => {}
                _ => found.push(term),
            }
        }
        found
    }

    /// The parts of this value that hold a `&mut` and are no tuple or struct.
    pub fn reference_holders(self) -> Vec<Term> {
        match self.sort().fields(0) {
            _ if !self.sort().holds_mut() => Vec::new(),
            Some(fields) if self.sort().variant_count() == Some(1) => (0..fields.len() as u32)
                .flat_map(|at| self.select(0, at).reference_holders())
                .collect(),
            _ => vec![self],
        }
    }

    /// The subterm at a path of child positions.
    pub fn subterm(self, path: &[u32]) -> Option<Term> {
        path.iter().try_fold(self, |term, &index| term.args().get(index as usize).copied())
    }

    /// The same tree with another subterm at the path, which must exist.
    pub fn with_subterm(self, path: &[u32], new: Term) -> Term {
        let Some((&index, rest)) = path.split_first() else { return new };
        let mut args = self.args().to_vec();
        args[index as usize] = args[index as usize].with_subterm(rest, new);
        self.with_args(&args)
    }
}
