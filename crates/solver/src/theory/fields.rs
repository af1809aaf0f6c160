//! That a large struct or enum is in its type is spelt out only for the fields that the goal reads.

use rustc_hash::FxHashMap;
use rustydl_kernel::{Inference, Literal};
use rustydl_logic::{Field, Op, Term, TermMap, Ty};

use crate::sat::Lit;
use crate::search::Search;
use crate::search::agenda::Owner;

/// A type with more fields than this, at all depths, is large.
const SMALL: u32 = 100;

/// For each field, the conjunct of a definition of `InType` that speaks of it.
type Conjuncts = FxHashMap<Field, Term>;

#[derive(Default)]
pub struct Fields {
    counts: FxHashMap<Ty, u32>,
    conjuncts: TermMap<Conjuncts>,
}

impl Fields {
    pub fn is_large(&mut self, ty: Ty) -> bool {
        ty.variant_count().is_some() && self.count(ty) > SMALL
    }

    fn count(&mut self, ty: Ty) -> u32 {
        if let Some(&known) = self.counts.get(&ty) {
            return known;
        }
        // A recursive type further inside is unfolded on demand anyway.
        self.counts.insert(ty, 1);
        let variants = 0..ty.variant_count().unwrap_or(0);
        let fields = variants.filter_map(|variant| ty.fields(variant)).flatten();
        let count =
            fields.map(|&field| self.count(field).saturating_add(1)).fold(0, u32::saturating_add);
        self.counts.insert(ty, count);
        count
    }
}

fn by_field(meaning: Term) -> Conjuncts {
    let mut found = Conjuncts::default();
    for conjunct in meaning.conjuncts() {
        let of_variant = if conjunct.op() == Op::Implies { conjunct.args()[1] } else { conjunct };
        for typed in of_variant.conjuncts() {
            if let Some(Op::Select(field)) = typed.args().first().map(|value| value.op()) {
                found.insert(field, conjunct);
            }
        }
    }
    found
}

impl Search<'_> {
    /// Gives each needed field of a large value its type. Says whether that is new for any.
    pub fn type_fields(&mut self) -> bool {
        let mut typings = FxHashMap::<_, Vec<Lit>>::default();
        for &lit in
            self.theories.large_typings.iter().filter(|it| self.agenda.is_needed(Owner::Lit(**it)))
        {
            if let Some(value) = self.known_node(self.atom(lit).term.args()[0]) {
                typings.entry(self.egraph.root(value)).or_default().push(lit);
            }
        }
        if typings.is_empty() {
            return false;
        }
        let before = self.theories.typed_fields.len();
        for node in self.agenda.needed_nodes.clone() {
            let Op::Select(field) = self.term(node).op() else { continue };
            let whole = self.egraph.root(self.egraph.arguments(node)[0]);
            for &lit in typings.get(&whole).into_iter().flatten() {
                if self.theories.typed_fields.insert((lit, field)) {
                    self.type_field(lit, field);
                }
            }
        }
        self.theories.typed_fields.len() > before
    }

    fn type_field(&mut self, lit: Lit, field: Field) -> Option<()> {
        let typing = self.atom(lit).term;
        let inference = Inference::Definition(typing);
        let meaning = self.consult(&inference)?.atom.args()[1];
        let conjuncts =
            self.knowledge.fields.conjuncts.entry(typing).or_insert_with(|| by_field(meaning));
        let conjunct = *conjuncts.get(&field)?;
        self.generation = self.atom(lit).generation;
        let lits = vec![!lit, self.lit(Literal::new(conjunct, true))];
        self.require_consequence(inference, lits, Owner::Lit(lit));
        Some(())
    }
}
