//! `\extends` and `any`. The logic has no subsorts, so a function takes a value to the wider sort.
//! Inclusion is one such function: what is proved for all of them holds for subsorts.

use rustydl_logic::{Op, Symbol, Term, Ty, TyKind};

const MAX_EXTENSIONS: usize = 500;

/// Each sort with one that it extends directly. There is no cycle.
#[derive(Clone, Default, Debug)]
pub(crate) struct Subsorts(Vec<(Ty, Ty)>);

fn inclusion(narrow: Ty, wide: Ty) -> Symbol {
    // No declared name has a colon.
    Symbol::new(format!("{wide}::from").as_str(), vec![narrow], wide)
}

impl Subsorts {
    pub fn top() -> Ty {
        Ty::new(TyKind::Opaque("any".into()))
    }

    /// Fails on a cycle.
    pub fn declare(&mut self, narrow: Ty, wide: Ty) -> bool {
        let is_possible = self.0.len() < MAX_EXTENSIONS && !self.includes(narrow, wide);
        self.0.extend(is_possible.then_some((narrow, wide)));
        is_possible
    }

    pub fn extend(&mut self, other: &Subsorts) {
        self.0.extend(&other.0);
    }

    /// The functions that stand for the declared inclusions.
    pub fn inclusions(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().map(|&(narrow, wide)| inclusion(narrow, wide))
    }

    /// The term in its own sort, and then in each that this extends, the nearest first.
    fn widenings(&self, term: Term) -> Vec<Term> {
        let (mut found, mut next) = (vec![term], 0);
        while let Some(&term) = found.get(next) {
            for &(narrow, wide) in self.0.iter().filter(|it| it.0 == term.sort()) {
                if found.iter().all(|it| it.sort() != wide) {
                    found.push(Term::new(Op::Symbol(inclusion(narrow, wide)), &[term]));
                }
            }
            next += 1;
        }
        found
    }

    pub fn includes(&self, wide: Ty, narrow: Ty) -> bool {
        self.widened(Term::uninit(narrow), wide).sort() == wide
    }

    /// The term as one of the sort `wide` if it can be, or else as it is.
    pub fn widened(&self, term: Term, wide: Ty) -> Term {
        let is_value = !term.sort().contains(|part| part == Ty::any() || part == Ty::update());
        if term.sort() == wide.sort() || !is_value {
            return term;
        }
        let all = self.widenings(term);
        match all.last() {
            Some(&widest) if wide == Subsorts::top() => {
                Term::new(Op::Symbol(inclusion(widest.sort(), wide)), &[widest])
            }
            _ => all.into_iter().find(|it| it.sort() == wide.sort()).unwrap_or(term),
        }
    }

    /// Both terms in the nearest sort that includes them, if they have one.
    pub fn joined(&self, terms: [Term; 2]) -> [Term; 2] {
        let sorts = self.widenings(terms[0]).into_iter().chain([terms[1]]).map(Term::sort);
        let mut pairs = sorts.map(|sort| terms.map(|term| self.widened(term, sort)));
        pairs.find(|[a, b]| a.sort() == b.sort()).unwrap_or(terms)
    }
}
