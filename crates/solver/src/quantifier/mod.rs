//! Instances of quantifiers, chosen by what the candidate model gets wrong.

mod matching;
mod triggers;

use rustc_hash::FxHashMap;
use rustydl_logic::{Op, Term, TermMap, Ty};

use crate::arith::linear::Affine;
use crate::cnf::disjuncts;
use crate::egraph::Node;
use crate::int::Int;
use crate::knowledge::Knowledge;
use crate::model::{Evaluator, Model};
use crate::sat::Lit;
use crate::search::Search;
use crate::theory::{Task, Tasks};
use matching::{Binding, Match, Matcher};
use rustydl_kernel::Literal;
use triggers::{MAX_VARIABLES, Triggers};

/// The generation that one instantiation adds to the terms that it makes.
pub const STEP: u32 = 16;
const INSTANCES_PER_ROUND: usize = 24;
/// A model of a long sum puts one element after another out of range. After this many, all elements
/// get their type at once.
const TYPED_SINGLY: usize = 4;

/// A universal formula, with the universal quantifiers among its disjuncts pulled to the front.
pub struct Rule {
    /// The inner quantifiers, outermost first, each over the variables of those before it.
    inner: Vec<Term>,
    /// The sort of `Bound(i)`.
    sorts: Vec<Ty>,
    /// Disjuncts with their signs.
    matrix: Vec<(Term, bool)>,
    triggers: Triggers,
    /// It only gives the type of each element, so its instances are no deeper than their trigger.
    is_typing: bool,
}

pub fn is_universal(formula: Term, sign: bool) -> bool {
    matches!((formula.op(), sign), (Op::Forall(_), true) | (Op::Exists(_), false))
}

impl Rule {
    pub fn new(formula: Term, sign: bool, knowledge: &mut Knowledge) -> Rule {
        let (mut chain, mut sorts, mut matrix) =
            (Vec::new(), Vec::new(), Vec::<(Term, bool)>::new());
        let mut next = Some((formula, sign));
        while let Some((quantifier, sign)) = next.take() {
            let (Op::Forall(binder) | Op::Exists(binder)) = quantifier.op() else { break };
            chain.push(quantifier);
            sorts.insert(0, binder.ty.sort());
            matrix.iter_mut().for_each(|(outer, _)| *outer = outer.shifted(1));
            let mut pending = vec![Literal::new(quantifier.args()[0], sign)];
            while let Some(literal @ Literal { atom: part, positive: sign }) = pending.pop() {
                if let Some([first, second]) = disjuncts(literal).filter(|_| matrix.len() < 64) {
                    pending.extend([second, first]);
                } else if is_universal(part, sign)
                    && part.loose() > 0
                    && next.is_none()
                    && sorts.len() < MAX_VARIABLES
                {
                    next = Some((part, sign));
                } else {
                    matrix.push((part, sign));
                }
            }
        }
        // Guards mostly hold, so they are the last to settle a body.
        matrix.sort_by_key(|(formula, _)| matches!(formula.op(), Op::InType(_) | Op::InRange(_)));
        let is_typing = matrix
            .iter()
            .any(|(formula, sign)| *sign && matches!(formula.op(), Op::InType(_) | Op::InRange(_)));
        let triggers = triggers::infer(&matrix, &sorts, knowledge);
        Rule { inner: chain.split_off(1), sorts, matrix, triggers, is_typing }
    }
}

/// The values of the instances made so far, for each quantifier.
#[derive(Default)]
pub struct Quantifiers(FxHashMap<Lit, Vec<Box<[Node]>>>);

pub struct Candidate {
    quantifier: Lit,
    found: Match,
    /// The generation of its new terms.
    generation: u32,
    /// The lower, the sooner it is made.
    pub cost: u32,
}

impl Search<'_> {
    /// With `guessing`, only the instances that no trigger finds.
    pub fn candidates(&mut self, model: &Model, guessing: bool) -> Vec<Candidate> {
        let universal = self
            .agenda
            .needed_lits
            .iter()
            .filter(|lit| is_universal(self.atom(**lit).term, lit.is_positive()));
        let universal: Vec<(Lit, Term)> =
            universal.map(|lit| (*lit, self.atom(*lit).term)).collect();
        let rules: Vec<_> = universal
            .iter()
            .map(|(lit, term)| self.knowledge.rule(*term, lit.is_positive()))
            .collect();
        let mut evaluator =
            Evaluator { model, macros: self.knowledge.macros(), memo: TermMap::default(), work: 0 };
        let mut candidates = Vec::new();
        for (&(quantifier, _), rule) in universal.iter().zip(&rules) {
            let made = self.quantifiers.0.get(&quantifier).map_or(&[][..], Vec::as_slice);
            let mut matcher = Matcher::new(self, &mut evaluator, rule, made);
            let has_triggers = !rule.triggers.matching.is_empty();
            match (guessing, has_triggers) {
                (false, true) => {
                    rule.triggers.matching.iter().for_each(|trigger| matcher.run(trigger))
                }
                (true, true) if !rule.is_typing => matcher.run(&rule.triggers.fallback),
                (false, false) => matcher.run(&rule.triggers.fallback),
                _ => {}
            }
            let (mut found, mut most) = (matcher.found, INSTANCES_PER_ROUND);
            if rule.is_typing && has_triggers && made.len() >= TYPED_SINGLY && !found.is_empty() {
                found = Matcher::new(self, &mut evaluator, rule, made).all();
                most = found.len();
            }
            let step = match (rule.is_typing, guessing || !has_triggers) {
                (true, _) => 1,
                (false, false) => STEP,
                (false, true) => 2 * STEP,
            };
            let mut own: Vec<Candidate> = found
                .into_iter()
                .map(|found| {
                    let base = found.generation.max(self.atom(quantifier).generation);
                    // Guesses have no ancestor to age them, so their number does.
                    let age = if step > STEP { made.len() as u32 * 2 } else { 0 };
                    let cost = base + age + if found.is_violated { 0 } else { step };
                    Candidate { quantifier, generation: base + step, cost, found }
                })
                .collect();
            own.sort_by_key(|candidate| candidate.cost);
            own.truncate(most);
            candidates.extend(own);
        }
        self.work += evaluator.work / 2;
        candidates
    }

    /// Proposes `f(i + 1)` and `f(i - 1)` beside `f(i)`, where a quantifier ranges over the
    /// recursion of `f`: a loop that stops early has found out something about the next value.
    pub fn neighbour_tasks(&mut self, tasks: &mut Tasks) {
        let mut recursions = Vec::new();
        for &lit in &self.agenda.needed_lits {
            let formula = self.atom(lit).term;
            if is_universal(formula, lit.is_positive()) {
                let rule = self.knowledge.rule(formula, lit.is_positive());
                recursions.extend(rule.triggers.free_arguments().filter(|(function, at)| {
                    let param = Term::var(function.params[*at]);
                    let variant = function.contracts().ok().and_then(|all| all.first()?.variant);
                    param.sort() == Ty::integer() && variant.is_some_and(|it| it.mentions(param))
                }));
            }
        }
        for &node in self.agenda.needed_nodes.iter().filter(|it| self.ground(**it).generation == 0)
        {
            let (op, arguments) = self.term(node).view();
            for &(_, at) in recursions.iter().filter(|(function, _)| op == Op::Apply(*function)) {
                for step in [Op::Add, Op::Sub] {
                    let mut arguments = arguments.to_vec();
                    arguments[at] = Term::folded(step, &[arguments[at], Term::int(1)]);
                    tasks.push((3 * STEP, Task::Accompany(node, Term::new(op, &arguments))));
                }
            }
        }
    }

    pub fn instantiate(&mut self, Candidate { quantifier, found, generation, .. }: Candidate) {
        self.generation = generation;
        let formula = self.atom(quantifier).term;
        let rule = self.knowledge.rule(formula, quantifier.is_positive());
        let mut values: Vec<Term> = rule.sorts.iter().map(|sort| Term::uninit(*sort)).collect();
        for (variable, binding) in found.bindings {
            values[variable] = match binding {
                Binding::Node(node) => self.term(node),
                Binding::Literal(term) => term,
                Binding::Solved { pattern, target, offset } => {
                    self.solution(variable, pattern, target, offset, &mut values)
                }
            };
        }
        let nodes = values.iter().map(|value| self.node(*value)).collect();
        self.quantifiers.0.entry(quantifier).or_default().push(nodes);
        let count = values.len();
        let inner = rule.inner.iter().enumerate();
        let chain: Vec<(Term, Term)> = inner
            .map(|(at, open)| {
                (open.instantiated(&values[count - 1 - at..]), values[count - 2 - at])
            })
            .collect();
        self.add_instance(quantifier, values[count - 1], &chain);
    }

    fn solution(
        &mut self,
        variable: usize,
        pattern: Term,
        target: Option<Node>,
        offset: i8,
        values: &mut [Term],
    ) -> Term {
        let [at_zero, at_one] = [0, 1].map(|point| {
            values[variable] = Term::int(point);
            self.polynomial(pattern.instantiated(values))
        });
        let slope = at_one.minus(&at_zero).constant;
        let target = target
            .and_then(|node| self.ground(node).polynomial.clone())
            .unwrap_or(Affine::constant(Int::ZERO));
        let mut distance = target.minus(&at_zero);
        if slope.is_negative() {
            distance = distance.times(&Int::MINUS_ONE);
        }
        let (slope, offset) = (slope.abs().max(Int::ONE), Int::from(i64::from(offset)));
        if distance.linear.gcd_with(slope.clone()) == slope {
            distance.linear.divide(&slope);
            distance.constant = distance.constant.div_floor(&slope);
            return self.term_for(&distance.offset(&offset));
        }
        let dividend = self.term_for(&distance.offset(&(&offset * &slope)));
        Term::new(Op::Div, &[dividend, Term::int(slope.to_big())])
    }
}
