//! When to cite which axiom or definition.
//!
//! A term gets the facts that cannot go on for ever when it is first needed. The others are tasks,
//! which compete with the instances of quantifiers by cost.

mod bits;
mod blasting;
mod chains;
mod conditionals;
mod data;
mod fields;
mod integers;
mod places;
mod sequences;
mod tables;
mod variants;

use rustc_hash::FxHashSet;
use rustydl_kernel::Inference;
use rustydl_logic::{Contract, Field, Function, FunctionKind, Op, Term, Ty};

use crate::egraph::Node;
use crate::int::Int;
use crate::model::{Model, Value};
use crate::quantifier::STEP;
use crate::sat::{Lit, Var};
use crate::search::Search;
use crate::search::agenda::Owner;
use crate::search::atoms::Meaning;
pub use blasting::is_bit_atom;
pub use chains::Link;
pub use fields::Fields;
pub use sequences::axioms as sequence_axioms;
pub use tables::{Lookup, Positions, Range, Ranges, Stretch};

/// Recursive functions are computed for arguments up to this, one by one.
const MAX_SAMPLED: u32 = 200;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Task {
    /// Cite the definition of this term, whose new terms then get this generation.
    Unfold(Node, u32),
    Contract(Node),
    /// Compute this application to literals, which the node may equal.
    Sample(Node, Term),
    /// Spell out a predicate that may lead to itself.
    Define(Lit),
    /// Find a part in which the sides of this false equation differ.
    Separate(Lit),
    /// Decide whether two arguments are equal.
    Compare(Node, Node, Node),
    /// Make a term needed along with a node.
    Accompany(Node, Term),
    Axiom(Node, &'static str, Vec<Term>),
    /// Take this comparison apart into bits, at this width.
    Blast(Lit, u32),
}

/// Tasks with their costs.
pub type Tasks = Vec<(u32, Task)>;

#[derive(Default)]
pub struct Theories {
    done: FxHashSet<Task>,
    /// Bit atoms that have their definition.
    defined_bits: FxHashSet<Term>,
    /// Atoms that only spell out an integer operator, and so are not worth blasting.
    derived: FxHashSet<Var>,
    /// How many values of operands were tried one by one.
    enumerated: u32,
    /// The most digits at which a comparison was blasted.
    width: u32,
    postponed_chains: Vec<Node>,
    defines_chains: bool,
    /// True `InType` atoms of large types, and the fields that they were spelt out for.
    large_typings: Vec<Lit>,
    typed_fields: FxHashSet<(Lit, Field)>,
}

/// Whether citing its contract says anything. That of a pure function gives at least a type.
pub fn has_promise(function: Function) -> bool {
    let ensures =
        |cases: &[Contract]| cases.iter().any(|case| case.ensures.as_bool() != Some(true));
    function.kind == FunctionKind::Pure || function.contracts().is_ok_and(ensures)
}

impl Search<'_> {
    /// Gives a node that is needed for the first time its facts.
    pub fn describe(&mut self, node: Node) {
        let (term, owner) = (self.term(node), Owner::Node(node));
        for at in 0..self.egraph.arguments(node).len() {
            if let Some(lit) = self.ground(self.egraph.arguments(node)[at]).lit {
                self.split(lit, owner);
            }
        }
        self.describe_lookup(node);
        match term.op() {
            Op::Ite if self.postpones_chain(node) => {}
            Op::Ite if term.sort() != Ty::bool() => self.describe_conditional(node),
            Op::Apply(function)
                if !self.knowledge.is_recursive(function) && self.can_unfold(function) =>
            {
                self.assume(Inference::Definition(term), owner);
            }
            _ => {
                self.describe_data(node);
                self.describe_sequence(node);
                self.deriving(|search| {
                    search.describe_integer(node);
                    search.describe_bits(node);
                    search.describe_digit(node);
                });
            }
        }
    }

    /// The same for an atom, under one sign.
    pub fn describe_predicate(&mut self, lit: Lit) {
        let term = self.atom(lit).term;
        match term.view() {
            (Op::InType(ty), _) if self.knowledge.is_recursive_type(ty) => {}
            (Op::InType(ty), _) if lit.is_positive() && self.knowledge.fields.is_large(ty) => {
                self.theories.large_typings.push(lit);
            }
            (Op::InType(_) | Op::InRange(_), _) => self.define(lit),
            (Op::Inside, _) if !lit.is_positive() => {
                _ = self.assume(Inference::Definition(term), Owner::Lit(lit))
            }
            (Op::Canonical, &[sequence]) if !lit.is_positive() => {
                self.axiom("canonicalIntro", &[sequence], Owner::Lit(lit))
            }
            _ if places::digit(term).is_some() => self.define_digit_at_unknown_place(term),
            _ if is_bit_atom(term) => self.define_bit_atom(term),
            _ => {}
        }
    }

    fn can_unfold(&self, function: Function) -> bool {
        matches!(function.meaning(), Ok(Some(_))) && (self.limits.may_unfold)(function)
    }

    /// What could still be added against the candidate model.
    pub fn tasks(&mut self, model: &Model) -> Tasks {
        let mut tasks = Tasks::new();
        for node in self.agenda.needed_nodes.clone() {
            if let Op::Apply(function) = self.term(node).op() {
                self.function_tasks(node, function, &mut tasks);
            }
        }
        self.sample_tasks(model, &mut tasks);
        for lit in self.agenda.needed_lits.clone() {
            let atom = self.atom(lit);
            let compares_data = matches!(atom.meaning, Meaning::Equation(_, _, None));
            match (atom.term.op(), atom.generation) {
                (_, generation) if compares_data && !lit.is_positive() => {
                    tasks.push((generation, Task::Separate(lit)))
                }
                (Op::InType(ty), generation) if self.knowledge.is_recursive_type(ty) => {
                    tasks.push((generation + STEP / 2, Task::Define(lit)));
                }
                _ => {}
            }
        }
        self.sequence_tasks(model, &mut tasks);
        self.power_tasks(model, &mut tasks);
        self.bit_tasks(model, &mut tasks);
        self.place_tasks(model, &mut tasks);
        self.neighbour_tasks(&mut tasks);
        self.argument_tasks(model, &mut tasks);
        tasks.retain(|(_, task)| !self.theories.done.contains(task));
        tasks
    }

    fn function_tasks(&mut self, node: Node, function: Function, tasks: &mut Tasks) {
        let generation = self.ground(node).generation;
        if has_promise(function) && (self.limits.may_use_contract)(function) {
            tasks.push((generation, Task::Contract(node)));
        }
        if self.knowledge.is_recursive(function) && self.can_unfold(function) {
            let (cost, step) =
                if self.is_computation(node, function) { (0, 0) } else { (STEP, STEP) };
            tasks.push((generation + cost, Task::Unfold(node, generation + step)));
        }
    }

    /// Tries the values of a recursive function of one number in turn, if there are few.
    fn sample_tasks(&mut self, model: &Model, tasks: &mut Tasks) {
        let mut intervals = None;
        for node in self.agenda.needed_nodes.clone() {
            let (op @ Op::Apply(function), &[argument]) =
                (self.term(node).op(), self.egraph.arguments(node))
            else {
                continue;
            };
            let Some(polynomial) = self.ground(argument).polynomial.clone() else { continue };
            let is_open = polynomial.as_constant().is_none() && self.ground(node).generation == 0;
            if is_open && self.knowledge.is_recursive(function) && self.can_unfold(function) {
                let intervals = intervals.get_or_insert_with(|| self.arith.intervals());
                let is_small = |end: &Option<Int>| {
                    end.as_ref().and_then(Int::to_u32).is_some_and(|end| end <= MAX_SAMPLED)
                };
                if self.arith.interval(intervals, &polynomial).iter().all(is_small)
                    && let Some(Value::Int(value)) = model.at(argument)
                {
                    let sample = Term::new(op, &[Term::int(value.to_big())]);
                    tasks.push((2 * STEP, Task::Sample(node, sample)));
                }
            }
        }
    }

    /// Whether the arguments that the recursion consumes are known, so that unfolding will end.
    fn is_computation(&self, node: Node, function: Function) -> bool {
        let variant = function.contracts().ok().and_then(|cases| cases.first()?.variant);
        let is_known = |argument: Node| match &self.ground(argument).polynomial {
            Some(polynomial) => {
                polynomial
                    .linear
                    .unknowns()
                    .all(|unknown| self.arith.simplex.fixed(unknown).is_some())
                    && self.ground(argument).generation == 0
            }
            None => self.is_built(argument),
        };
        let mut consumed = (function.params.iter().zip(self.egraph.arguments(node)))
            .filter(|(param, _)| variant.is_none_or(|variant| variant.mentions(Term::var(**param))))
            .peekable();
        consumed.peek().is_some()
            && consumed
                .all(|(_, argument)| self.term(*argument).as_int().is_some() || is_known(*argument))
    }

    pub fn perform(&mut self, task: Task) {
        if !self.theories.done.insert(task.clone()) {
            return;
        }
        match task {
            Task::Unfold(node, generation) => {
                self.generation = generation;
                // Whichever generation was asked for, once is enough.
                let own = self.ground(node).generation;
                self.theories
                    .done
                    .extend([own, own + STEP].map(|generation| Task::Unfold(node, generation)));
                self.assume(Inference::Definition(self.term(node)), Owner::Node(node));
            }
            Task::Contract(node) => {
                self.generation = self.ground(node).generation + STEP;
                self.assume(Inference::Contract(self.term(node)), Owner::Node(node));
            }
            Task::Sample(owner, term) => {
                self.generation = 0;
                self.accompany(owner, term);
            }
            Task::Define(lit) => {
                self.generation = self.atom(lit).generation + STEP / 2;
                self.define(lit);
            }
            Task::Separate(lit) => {
                self.generation = self.atom(lit).generation + STEP / 4;
                self.separate(lit);
            }
            Task::Compare(owner, a, b) => {
                self.generation = self.ground(owner).generation;
                let equation = self.equation(a, b);
                self.prefer(!equation);
                self.split(equation, Owner::Node(owner));
            }
            Task::Accompany(owner, term) => {
                self.generation = self.ground(owner).generation + 1;
                self.theories.enumerated += u32::from(matches!(term.op(), Op::Pow | Op::BitAnd));
                self.accompany(owner, term);
            }
            Task::Axiom(owner, name, terms) => {
                self.theories.enumerated += u32::from(name == "powMonotone");
                self.generation =
                    self.ground(owner).generation + if name == "powStep" { STEP } else { 0 };
                self.deriving(|search| search.axiom(name, &terms, Owner::Node(owner)));
            }
            Task::Blast(lit, width) => self.blast(lit, width),
        }
    }

    /// Applies what looks into a value to the other terms of its class, and finds constructors
    /// that clash. Says whether that gave anything new.
    pub fn look_through_equations(&mut self) -> bool {
        let mut progress = self.tell_constructors_apart() | self.settle_wide_enums();
        for at in 0..self.agenda.needed_nodes.len() {
            let node = self.agenda.needed_nodes[at];
            let (op, arguments) = self.term(node).view();
            let is_transparent: fn(Op) -> bool = match op {
                Op::Get | Op::Len => sequences::is_built,
                Op::Inside => |op| matches!(op, Op::Select(_) | Op::Get | Op::DerefS),
                _ => continue,
            };
            let members: Vec<Node> = self
                .needed_class(self.egraph.arguments(node)[0])
                .filter(|member| is_transparent(self.term(*member).op()))
                .collect();
            for member in members {
                self.generation = self.ground(node).generation;
                if op != Op::Get || !tables::is_long_table_of_numbers(self.term(member)) {
                    progress |= self.list_elements(member);
                }
                if self.term(member) != arguments[0] && !self.has_twin(node, member) {
                    progress |= self.accompany(
                        node,
                        Term::new(op, &[&[self.term(member)], &arguments[1..]].concat()),
                    );
                }
            }
        }
        progress
    }

    /// Whether a needed node equal to `node` already has `first` as its first argument.
    fn has_twin(&self, node: Node, first: Node) -> bool {
        let roots = |node: Node| {
            self.egraph.arguments(node).iter().map(|argument| self.egraph.root(*argument))
        };
        self.needed_class(node).any(|other| {
            self.term(other).op() == self.term(node).op()
                && self.egraph.arguments(other).first() == Some(&first)
                && roots(other).eq(roots(node))
        })
    }

    fn needed_class(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        self.egraph.class(node).filter(|member| self.agenda.is_needed(Owner::Node(*member)))
    }
}
