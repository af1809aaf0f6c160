//! Infers the patterns by which a quantifier finds its instances.
//!
//! Instances that the candidate model already satisfies are dropped, so triggers can be generous:
//! every small set of applications that fixes all variables is one.

use rustydl_logic::{Function, Op, Term, TermSet, Ty};

use crate::knowledge::Knowledge;
use crate::search::terms::{is_application, is_polynomial};

const MAX_TRIGGERS: usize = 10;
const MAX_CANDIDATES: usize = 24;
/// How deep to look into the definitions of logic functions.
const MAX_UNFOLDINGS: u32 = 3;

/// A set of variables, by de Bruijn index.
type Variables = u32;
pub const MAX_VARIABLES: usize = 16;

/// What a ground term must look like, given the variables that earlier patterns have fixed.
#[derive(Clone, Debug)]
pub enum Pattern {
    Anything,
    /// A term over fixed variables, which must have the same value.
    Known(Term),
    Bind(usize),
    /// An application of this operator with the same value.
    Apply(Op, Vec<Pattern>),
    /// A term in which this one open variable is a summand, and is solved for.
    Solve(usize, Term),
    /// The ground term itself is built with this arithmetic operator.
    Shape(Op, Vec<Pattern>),
}

/// Where the values of a variable come from.
#[derive(Clone, Debug)]
pub enum Source {
    /// The applications of an operator.
    Applications(Op, Vec<Pattern>),
    /// The points at which comparisons in the body change their truth, given as differences that
    /// are zero there, and the simplest ground terms of the variable's sort.
    Guesses(usize, Vec<Term>),
}

pub type Trigger = Vec<Source>;

#[derive(Debug)]
pub struct Triggers {
    pub matching: Vec<Trigger>,
    /// Matches what it can, and guesses the rest.
    pub fallback: Trigger,
}

impl Triggers {
    /// The functions with an argument that is a variable, each with the position of that argument.
    pub fn free_arguments(&self) -> impl Iterator<Item = (Function, usize)> {
        let applications = self.matching.iter().flatten().filter_map(|source| match source {
            Source::Applications(Op::Apply(function), patterns) => Some((*function, patterns)),
            _ => None,
        });
        applications.flat_map(|(function, patterns)| {
            let free = (0..patterns.len()).filter(|at| matches!(patterns[*at], Pattern::Bind(_)));
            free.map(move |at| (function, at))
        })
    }
}

struct Inference<'a> {
    knowledge: &'a mut Knowledge,
    sorts: &'a [Ty],
    candidates: Vec<Term>,
    comparisons: Vec<Term>,
    seen: TermSet,
}

/// `matrix` are formulas in which `Bound(i)` has the sort `sorts[i]`.
pub fn infer(matrix: &[(Term, bool)], sorts: &[Ty], knowledge: &mut Knowledge) -> Triggers {
    let mut inference = Inference {
        knowledge,
        sorts,
        candidates: Vec::new(),
        comparisons: Vec::new(),
        seen: TermSet::default(),
    };
    matrix.iter().for_each(|(formula, _)| inference.collect(*formula, MAX_UNFOLDINGS));
    // Functions of the problem say more about a variable than arithmetic ones do.
    inference.candidates.sort_by_key(|term| (is_arithmetic(term.op()), term.size()));
    inference.candidates.truncate(MAX_CANDIDATES);
    let (matching, partial) = inference.covers();
    let fallback =
        if matching.is_empty() { inference.completed(&partial) } else { inference.completed(&[]) };
    Triggers { matching, fallback }
}

fn is_arithmetic(op: Op) -> bool {
    matches!(
        op,
        Op::Div
            | Op::Mod
            | Op::RustDiv
            | Op::RustRem
            | Op::Wrap(_)
            | Op::Pow
            | Op::BitAnd
            | Op::BitOr
            | Op::BitXor
    )
}

impl Inference<'_> {
    fn all(&self) -> Variables {
        (1 << self.sorts.len()) - 1
    }

    /// The variables of an inner quantifier all count as the one after ours.
    fn variables(&self, term: Term) -> Variables {
        let mut found = 0;
        term.walk(|part| {
            match part.op() {
                Op::Bound(index, _) => found |= 1 << (index as usize).min(self.sorts.len()),
                _ if part.is_quantifier() && part.loose() > 0 => found |= 1 << self.sorts.len(),
                _ => {}
            }
            part.loose() > 0 && !part.is_quantifier()
        });
        found
    }

    fn collect(&mut self, term: Term, unfoldings: u32) {
        if term.loose() == 0 || !self.seen.insert(term) {
            return;
        }
        match term.view() {
            (Op::Forall(binder) | Op::Exists(binder), &[body]) => {
                let inner = Term::new(Op::Bound(self.sorts.len() as u32, binder.ty.sort()), &[]);
                return self.collect(body.instantiated(&[inner]), unfoldings);
            }
            (Op::Eq | Op::Lt | Op::Le | Op::Gt | Op::Ge, &[a, b]) if a.sort() == Ty::integer() => {
                self.comparisons.push(a.minus(b));
            }
            (Op::Apply(function), arguments) if unfoldings > 0 => {
                if let Some(body) = self.knowledge.as_macro(function) {
                    self.collect(body.instantiated(arguments), unfoldings - 1);
                }
            }
            _ => {}
        }
        term.args().iter().for_each(|argument| self.collect(*argument, unfoldings));
        if is_application(term) && !matches!(term.op(), Op::InType(_)) {
            self.candidates.push(term);
        }
    }

    /// The triggers, shortest first, and the list of candidates that fixes the most variables.
    fn covers(&self) -> (Vec<Trigger>, Vec<Term>) {
        let mut complete: Vec<Vec<Term>> = Vec::new();
        let (mut frontier, mut best) = (vec![(Vec::<Term>::new(), 0)], (Vec::new(), 0));
        while !frontier.is_empty() && complete.len() < MAX_TRIGGERS {
            let mut next: Vec<(Vec<Term>, Variables)> = Vec::new();
            for (chosen, fixed) in &frontier {
                for &candidate in &self.candidates {
                    let Some(now_fixed) = self.gain(candidate, *fixed) else { continue };
                    let longer = [&chosen[..], &[candidate]].concat();
                    let within = |other: &Vec<Term>| other.iter().all(|term| longer.contains(term));
                    if complete.iter().any(within) || next.iter().any(|(other, _)| within(other)) {
                        continue;
                    }
                    if now_fixed == self.all() {
                        complete.push(longer);
                    } else if next.len() < MAX_CANDIDATES {
                        if now_fixed.count_ones() > best.1 {
                            best = (longer.clone(), now_fixed.count_ones());
                        }
                        next.push((longer, now_fixed));
                    }
                }
            }
            frontier = next;
        }
        (complete.iter().take(MAX_TRIGGERS).map(|terms| self.completed(terms)).collect(), best.0)
    }

    /// The variables that are fixed after matching `candidate`, if that fixes more than it would
    /// to match one of its parts.
    fn gain(&self, candidate: Term, fixed: Variables) -> Option<Variables> {
        let after = |term: Term| {
            let mut now_fixed = fixed;
            self.arguments(term, &mut now_fixed);
            now_fixed
        };
        let own = after(candidate);
        let is_as_good = |part: &Term| {
            part.depth() < candidate.depth()
                && !is_arithmetic(part.op())
                && !is_wrapper(part.op())
                && candidate.mentions(*part)
                && after(*part) == own
        };
        (own != fixed && !self.candidates.iter().any(is_as_good)).then_some(own)
    }

    /// Matches `terms`, and guesses the variables that they leave open.
    fn completed(&self, terms: &[Term]) -> Trigger {
        let mut fixed = 0;
        let mut sources: Trigger = terms
            .iter()
            .map(|term| Source::Applications(term.op(), self.arguments(*term, &mut fixed)))
            .collect();
        let turning_points = |variable: usize, fixed: Variables| -> Vec<Term> {
            let is_solvable = |difference: &&Term| {
                self.variables(**difference) & !fixed == 1 << variable
                    && self.is_summand(variable, **difference)
            };
            self.comparisons.iter().filter(is_solvable).copied().collect()
        };
        // The outermost variable that can be solved for goes first.
        while let Some(variable) = (0..self.sorts.len())
            .filter(|variable| fixed & 1 << variable == 0)
            .max_by_key(|variable| !turning_points(*variable, fixed).is_empty())
        {
            sources.push(Source::Guesses(variable, turning_points(variable, fixed)));
            fixed |= 1 << variable;
        }
        sources
    }

    fn arguments(&self, term: Term, fixed: &mut Variables) -> Vec<Pattern> {
        term.args().iter().map(|argument| self.pattern(*argument, fixed)).collect()
    }

    fn pattern(&self, term: Term, fixed: &mut Variables) -> Pattern {
        let open = self.variables(term) & !*fixed;
        let variable = open.trailing_zeros() as usize;
        match term.op() {
            _ if open == 0 => Pattern::Known(term),
            _ if open & self.all() == 0 => Pattern::Anything,
            Op::Bound(..) => {
                *fixed |= open;
                Pattern::Bind(variable)
            }
            _ if is_application(term) => Pattern::Apply(term.op(), self.arguments(term, fixed)),
            _ if open.count_ones() == 1 && self.is_summand(variable, term) => {
                *fixed |= open;
                Pattern::Solve(variable, term)
            }
            op if is_polynomial(op) => Pattern::Shape(op, self.arguments(term, fixed)),
            _ => Pattern::Anything,
        }
    }

    /// Whether the variable occurs in `term` with constant coefficients only.
    fn is_summand(&self, variable: usize, term: Term) -> bool {
        match term.view() {
            (Op::Bound(..), _) => true,
            _ if self.variables(term) & 1 << variable == 0 => true,
            (Op::Add | Op::Sub | Op::Neg, parts) => {
                parts.iter().all(|part| self.is_summand(variable, *part))
            }
            (Op::Mul, &[a, b]) => [(a, b), (b, a)]
                .iter()
                .any(|(x, y)| x.as_int().is_some() && self.is_summand(variable, *y)),
            _ => false,
        }
    }
}

/// Such a term is often simplified away where it is ground, so it makes a poor trigger.
fn is_wrapper(op: Op) -> bool {
    matches!(op, Op::RefS | Op::DerefS | Op::Tuple | Op::Construct(..))
}
