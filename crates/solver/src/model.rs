//! A candidate model: values for the terms that the search needs, and evaluation under them.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use rustydl_logic::{Function, IntTy, Op, Term, TermMap, work};

use crate::egraph::Node;
use crate::int::Int;
use crate::search::Search;
use crate::search::terms::is_application;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(Int),
    /// A value of any other sort, named by the root of its class.
    Class(Node),
}

impl Value {
    pub fn as_int(&self) -> Option<&Int> {
        if let Value::Int(number) = self { Some(number) } else { None }
    }
}

/// The bodies of the logic functions that are not recursive, with `Bound(i)` for parameter `i`.
pub type Macros = FxHashMap<Function, Term>;

/// Values under which the solver found no contradiction. They need not satisfy quantified or
/// non-linear formulas, so only running the program shows whether they are a counterexample.
#[derive(Clone, Debug, Default)]
pub struct Model {
    closed: TermMap<Option<Value>>,
    nodes: Vec<Option<Value>>,
    /// The oldest application for each hash of an operator and argument values.
    table: FxHashMap<u64, Node>,
    entries: FxHashMap<Op, Vec<Node>>,
    pub(crate) work: u64,
}

pub fn key_of<'a>(op: Op, arguments: impl IntoIterator<Item = &'a Value>) -> u64 {
    let mut hasher = FxHasher::default();
    op.hash(&mut hasher);
    arguments.into_iter().for_each(|argument| argument.hash(&mut hasher));
    hasher.finish()
}

impl Model {
    /// The literal that an integer term or a formula has, unless the model leaves it open.
    pub fn value(&self, term: Term) -> Option<Term> {
        let mut scratch = Evaluator {
            model: self,
            macros: &Macros::default(),
            memo: TermMap::default(),
            work: 0,
        };
        match scratch.evaluate(term, &[])? {
            Value::Bool(value) => Some(Term::bool(value)),
            Value::Int(number) => Some(Term::int(number.to_big())),
            Value::Class(_) => None,
        }
    }

    /// The positions at which it gives an element of some sequence, in rising order.
    pub fn indices(&self) -> Vec<usize> {
        let reads = self.closed.keys().filter(|term| term.op() == Op::Get);
        let index = |read: &Term| usize::try_from(self.value(read.args()[1])?.as_int()?).ok();
        reads.filter_map(index).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Also returns the pairs of applications that have equal arguments and different results.
    pub(crate) fn of(search: &Search) -> (Model, Vec<(Node, Node)>) {
        let mut model = Model::default();
        let mut nodes = search.agenda.needed_nodes.clone();
        nodes.sort_unstable_by_key(|node| (search.ground(*node).generation, *node));
        model.nodes.resize(nodes.iter().map(|node| node.index() + 1).max().unwrap_or(0), None);
        model.closed.reserve(nodes.len());
        model.work = 2 * nodes.len() as u64;
        for &node in &nodes {
            let value = search.value_of(node);
            model.closed.insert(search.term(node), Some(value.clone()));
            model.nodes[node.index()] = Some(value);
        }
        for &lit in
            search.agenda.needed_lits.iter().filter(|lit| search.atom(**lit).term.is_quantifier())
        {
            model.closed.insert(search.atom(lit).term, Some(Value::Bool(lit.is_positive())));
        }
        // A product keeps the value that the simplex gives it, even where that is wrong.
        for &node in nodes.iter().filter(|node| search.term(**node).op() == Op::Mul) {
            if let (Some(_), &[a, b, ..]) =
                (search.unknown_of(node), &search.ground(node).parts[..])
            {
                for factors in [[a, b], [b, a]] {
                    let key =
                        key_of(Op::Mul, factors.iter().filter_map(|factor| model.at(*factor)));
                    model.table.entry(key).or_insert(node);
                }
            }
        }
        let mut clashes = Vec::new();
        for node in nodes.into_iter().filter(|node| !search.egraph.arguments(*node).is_empty()) {
            let op = search.term(node).op();
            let key = key_of(
                op,
                search.egraph.arguments(node).iter().filter_map(|argument| model.at(*argument)),
            );
            let first = *model.table.entry(key).or_insert(node);
            if first == node {
                model.entries.entry(op).or_default().push(node);
            } else if model.at(first) != model.at(node) {
                clashes.push((first, node));
            }
        }
        (model, clashes)
    }

    pub(crate) fn at(&self, node: Node) -> Option<&Value> {
        self.nodes.get(node.index())?.as_ref()
    }

    /// One application of the operator for each list of argument values.
    pub(crate) fn entries(&self, op: Op) -> &[Node] {
        self.entries.get(&op).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn lookup<'a>(
        &self,
        op: Op,
        arguments: impl IntoIterator<Item = &'a Value>,
    ) -> Option<Node> {
        self.table.get(&key_of(op, arguments)).copied()
    }
}

impl Search<'_> {
    pub fn value_of(&self, node: Node) -> Value {
        let ground = self.ground(node);
        match (&ground.polynomial, ground.lit, ground.term.as_bool()) {
            (Some(polynomial), ..) => Value::Int(self.arith.value(polynomial)),
            (_, Some(lit), _) => Value::Bool(self.sat.is_true(lit)),
            (.., Some(constant)) => Value::Bool(constant),
            _ => Value::Class(self.egraph.root(node)),
        }
    }
}

/// Three-valued: a term that hangs on an application the model has not met has no value.
pub struct Evaluator<'a> {
    pub model: &'a Model,
    pub macros: &'a Macros,
    pub memo: TermMap<Option<Value>>,
    pub work: u64,
}

/// One evaluator gives up after this many steps, since sharing can make a body huge as a tree.
const MAX_WORK: u64 = 1 << 22;

impl Evaluator<'_> {
    pub fn truth(&mut self, formula: Term, scope: &[Option<Value>]) -> Option<bool> {
        Some(self.evaluate(formula, scope)? == Value::Bool(true))
    }

    pub fn number(&mut self, term: Term, scope: &[Option<Value>]) -> Option<Int> {
        if let Value::Int(number) = self.evaluate(term, scope)? { Some(number) } else { None }
    }

    /// `scope[i]` is the value of `Bound(i)`.
    pub fn evaluate(&mut self, term: Term, scope: &[Option<Value>]) -> Option<Value> {
        self.work += 1;
        work::tick(2);
        match term.op() {
            Op::Int(number) => Some(Value::Int(number.data().into())),
            Op::Bool(value) => Some(Value::Bool(value)),
            Op::Bound(index, _) => scope.get(index as usize)?.clone(),
            _ if self.work > MAX_WORK => None,
            _ if term.loose() > 0 => self.compute(term, scope),
            _ => {
                if let Some(known) = self.model.closed.get(&term).or_else(|| self.memo.get(&term)) {
                    return known.clone();
                }
                let value = self.compute(term, &[]);
                self.memo.insert(term, value.clone());
                value
            }
        }
    }

    fn compute(&mut self, term: Term, scope: &[Option<Value>]) -> Option<Value> {
        let truth = match term.view() {
            (Op::Label(_), &[inner]) => self.truth(inner, scope)?,
            (Op::Not, &[inner]) => !self.truth(inner, scope)?,
            (Op::And, &[a, b]) => !self.either((a, false), (b, false), scope)?,
            (Op::Or, &[a, b]) => self.either((a, true), (b, true), scope)?,
            (Op::Implies, &[a, b]) => self.either((a, false), (b, true), scope)?,
            (Op::Eq, &[a, b]) => self.evaluate(a, scope)? == self.evaluate(b, scope)?,
            (Op::Lt, &[a, b]) | (Op::Gt, &[b, a]) => {
                self.number(a, scope)? < self.number(b, scope)?
            }
            (Op::Le, &[a, b]) | (Op::Ge, &[b, a]) => {
                self.number(a, scope)? <= self.number(b, scope)?
            }
            (Op::InRange(int), &[value]) => fits(&self.number(value, scope)?, int),
            (Op::InType(ty), &[value]) if ty.as_int().is_some() => {
                fits(&self.number(value, scope)?, ty.as_int()?)
            }
            (Op::Ite, &[condition, a, b]) => {
                let taken = if self.truth(condition, scope)? { a } else { b };
                return self.evaluate(taken, scope);
            }
            (Op::Neg, &[a]) => return Some(Value::Int(-&self.number(a, scope)?)),
            (Op::Add, &[a, b]) => {
                return Some(Value::Int(&self.number(a, scope)? + &self.number(b, scope)?));
            }
            (Op::Sub, &[a, b]) => {
                return Some(Value::Int(&self.number(a, scope)? - &self.number(b, scope)?));
            }
            (Op::Mul, &[a, b]) => {
                let factors = [self.evaluate(a, scope)?, self.evaluate(b, scope)?];
                let is_linear = a.as_int().is_some() || b.as_int().is_some();
                let known = self.model.lookup(Op::Mul, &factors).filter(|_| !is_linear);
                let computed = || Some(Value::Int(factors[0].as_int()? * factors[1].as_int()?));
                return known.map_or_else(computed, |node| self.model.at(node).cloned());
            }
            _ if is_application(term) => return self.apply(term, scope),
            _ => return None,
        };
        Some(Value::Bool(truth))
    }

    /// Whether one of two formulas has the truth value beside it.
    fn either(
        &mut self,
        a: (Term, bool),
        b: (Term, bool),
        scope: &[Option<Value>],
    ) -> Option<bool> {
        let first = self.truth(a.0, scope).map(|value| value == a.1);
        if first == Some(true) || self.truth(b.0, scope)? == b.1 { Some(true) } else { first }
    }

    fn apply(&mut self, term: Term, scope: &[Option<Value>]) -> Option<Value> {
        let arguments: Vec<Option<Value>> =
            term.args().iter().map(|argument| self.evaluate(*argument, scope)).collect();
        if arguments.iter().all(Option::is_some)
            && let Some(node) = self.model.lookup(term.op(), arguments.iter().flatten())
        {
            return self.model.at(node).cloned();
        }
        if let Op::Apply(function) = term.op() {
            return self.evaluate(*self.macros.get(&function)?, &arguments);
        }
        let numbers = arguments.iter().map(|argument| argument.as_ref()?.as_int());
        let result = match (term.op(), &numbers.collect::<Option<Vec<&Int>>>()?[..]) {
            (Op::Div | Op::RustDiv, [a, b]) if !a.is_negative() && b.is_positive() => {
                a.div_floor(b)
            }
            (Op::Mod | Op::RustRem, [a, b]) if !a.is_negative() && b.is_positive() => {
                a.mod_floor(b)
            }
            (Op::Wrap(int), [a]) if fits(a, int) => (*a).clone(),
            (op, numbers) => compute_exactly(op, numbers)?,
        };
        Some(Value::Int(result))
    }
}

/// The value of an integer operator, where the logic fixes one.
pub fn compute_exactly(op: Op, arguments: &[&Int]) -> Option<Int> {
    let literals: Vec<Term> = arguments.iter().map(|number| Term::int(number.to_big())).collect();
    Term::folded(op, &literals).as_int().map(Int::from)
}

fn fits(value: &Int, int: IntTy) -> bool {
    let digits = u64::from(int.bits - u8::from(int.signed));
    if value.is_negative() {
        int.signed && (value + &Int::ONE).bits() <= digits
    } else {
        value.bits() <= digits
    }
}
