//! Tuples, structs, enums and shared references.

use rustc_hash::FxHashMap;
use rustydl_kernel::Inference;
use rustydl_logic::{Op, Term, TyKind};

use super::{Task, Tasks};
use crate::egraph::Node;
use crate::model::{Model, Value, key_of};
use crate::proof::Lemma;
use crate::quantifier::STEP;
use crate::sat::Lit;
use crate::search::Search;
use crate::search::agenda::Owner;
use crate::search::atoms::Meaning;

/// Each application is compared with at most this many earlier ones of its function.
const COMPARED_APPLICATIONS: usize = 6;

impl Search<'_> {
    pub(super) fn describe_data(&mut self, node: Node) {
        let (term, owner) = (self.term(node), Owner::Node(node));
        match term.view() {
            (Op::Tuple | Op::Construct(..), _) => {
                _ = self.assume(Inference::Definition(term), owner)
            }
            (Op::RefS, &[value]) => self.axiom("derefOfRef", &[value], owner),
            (Op::Is(_), &[value]) => self.choose_variant(value),
            _ => {}
        }
    }

    /// Whether the value is known to be made by a constructor, perhaps behind a reference.
    pub(super) fn is_built(&self, node: Node) -> bool {
        self.needed_class(node).any(|member| match self.term(member).op() {
            Op::RefS => self.is_built(self.egraph.arguments(member)[0]),
            Op::Construct(..) | Op::Sequence(_) => self.ground(member).generation == 0,
            _ => false,
        })
    }

    pub(super) fn tell_constructors_apart(&mut self) -> bool {
        let mut first_in_class = FxHashMap::default();
        let mut clashing = Vec::new();
        for &node in &self.agenda.needed_nodes {
            let op @ (Op::Construct(..) | Op::Text(_) | Op::Sequence(_)) = self.term(node).op()
            else {
                continue;
            };
            match *first_in_class.entry(self.egraph.root(node)).or_insert(node) {
                first if first == node => {}
                first if matches!(op, Op::Construct(..)) => {
                    clashing.extend((self.term(first).op() != op).then_some(node))
                }
                first => clashing.extend([first, node]),
            }
        }
        let before = self.theories.done.len();
        for node in clashing {
            match self.term(node).op() {
                Op::Construct(..) => self.choose_variant(self.term(node)),
                _ => _ = self.list_elements(node),
            }
        }
        self.theories.done.len() > before
    }

    /// Says of a false equation that its sides differ in some part.
    pub(super) fn separate(&mut self, lit: Lit) {
        let Meaning::Equation(a, b, _) = self.atom(lit).meaning else { return };
        let (sides, owner) = ([self.term(a), self.term(b)], Owner::Lit(lit));
        let sort = sides[0].sort();
        match sort.kind() {
            TyKind::Seq(_) => return self.axiom("sequenceExtensionality", &sides, owner),
            TyKind::Shared(_) => return self.axiom("sharedExtensionality", &sides, owner),
            _ => {}
        }
        let count = sort.variant_count().unwrap_or(0);
        // Beside a constructor, only its own variant can make the sides equal.
        let built = sides.iter().find_map(|side| {
            if let Op::Construct(_, variant) = side.op() { Some(variant) } else { None }
        });
        for variant in built.map_or(0..count, |variant| variant..variant + 1) {
            let mut lits = vec![!lit];
            let [left, right] =
                sides.map(|side| self.as_constructed(side, variant, owner, &mut lits));
            for (x, y) in left.args().iter().zip(right.args()).filter(|(x, y)| x != y) {
                lits.push(!self.atom_lit(x.equals(*y)));
            }
            let congruence = (self.node(left), self.node(right));
            self.require(lits, Lemma::Equality(vec![congruence]), owner);
        }
    }

    /// The constructor term that equals `value` unless the literal added to `unless` is true.
    fn as_constructed(
        &mut self,
        value: Term,
        variant: u32,
        owner: Owner,
        unless: &mut Vec<Lit>,
    ) -> Term {
        if matches!(value.op(), Op::Tuple)
            || matches!(value.op(), Op::Construct(_, own) if own == variant)
        {
            return value;
        }
        self.assume(Inference::Definition(value.is_variant(variant)), owner);
        self.choose_variant(value);
        let count = value.sort().fields(variant).map_or(0, <[_]>::len) as u32;
        let fields: Vec<Term> = (0..count).map(|index| value.select(variant, index)).collect();
        let constructed = Term::construct(value.sort(), variant, &fields);
        unless.push(!self.atom_lit(value.equals(constructed)));
        constructed
    }

    /// Structured arguments in different classes may still be equal part by part, and then the
    /// results must agree.
    pub(super) fn argument_tasks(&self, model: &Model, tasks: &mut Tasks) {
        let mut groups = FxHashMap::<u64, Vec<Node>>::default();
        let is_structured = |node: &Node| {
            let sort = self.term(*node).sort();
            sort.variant_count().is_some()
                || matches!(sort.kind(), TyKind::Seq(_) | TyKind::Shared(_))
        };
        for &node in &self.agenda.needed_nodes {
            let (op, arguments) = (self.term(node).op(), self.egraph.arguments(node));
            if !matches!(op, Op::Apply(_) | Op::Symbol(_)) || !arguments.iter().any(is_structured) {
                continue;
            }
            let plain: Vec<&Value> = arguments
                .iter()
                .filter(|argument| !is_structured(argument))
                .filter_map(|argument| model.at(*argument))
                .collect();
            let group = groups.entry(key_of(op, plain)).or_default();
            for &other in group
                .iter()
                .take(COMPARED_APPLICATIONS)
                .filter(|other| model.at(**other) != model.at(node))
            {
                let cost =
                    self.ground(node).generation.max(self.ground(other).generation) + 2 * STEP;
                let pairs = arguments
                    .iter()
                    .zip(self.egraph.arguments(other))
                    .filter(|(a, b)| model.at(**a) != model.at(**b));
                tasks.extend(pairs.map(|(a, b)| (cost, Task::Compare(node, *a, *b))));
            }
            group.push(node);
        }
    }
}
