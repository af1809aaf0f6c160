//! Rules as data, and their application.

pub(crate) mod apply;
pub(crate) mod instantiate;
pub(crate) mod matching;
pub(crate) mod patterns;
pub(crate) mod unfold;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustydl_logic::{Name, ProgramKind, SchemaVar, Side, Term};

#[derive(Clone, Debug)]
pub struct Taclet {
    pub name: Name,
    /// As written, to show to people.
    pub text: Arc<str>,
    pub standing: Standing,
    /// The schema variables that occur in it, in the order of their declarations.
    pub variables: Vec<SchemaVar>,
    pub assumes: Vec<(Side, Term)>,
    pub find: Option<Term>,
    /// With a side, `find` is a whole formula there, below updates at most. Without one it is any
    /// subterm. If the taclet adds formulas or splits, that subterm is not below a modality, and
    /// the updates above it are put in front of the new formulas.
    pub side: Option<Side>,
    /// No update or modality may be above what is found.
    pub in_sequent_state: bool,
    pub conditions: Vec<Condition>,
    /// Empty for `\closegoal`. An axiom is one premise that adds it to the antecedent.
    pub premises: Vec<Premise>,
    /// The `\heuristics`.
    pub rule_sets: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Standing {
    /// Part of the trusted rule base.
    Calculus,
    /// A user's rule, listed beside each verdict that uses it.
    Axiom,
    /// A user's rule with a proof obligation of its own.
    Lemma,
}

#[derive(Clone, Debug, Default)]
pub struct Premise {
    /// `{}` stands for the source text of what is being executed.
    pub label: Option<Name>,
    pub replace: Option<Replacement>,
    pub add: Vec<(Side, Term)>,
}

#[derive(Clone, Debug)]
pub enum Replacement {
    Term(Term),
    /// For a taclet that finds a whole formula.
    Formulas(Vec<(Side, Term)>),
}

/// A `\varcond`.
#[derive(Clone, Copy, Debug)]
pub enum Condition {
    /// `\newTypeOf(new, model)`: a new program variable or Skolem constant.
    NewTypeOf(SchemaVar, SchemaVar),
    Holds(Test),
    /// With `\not`.
    Fails(Test),
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// `\is(e, Kind)`.
    Is(SchemaVar, ProgramKind),
    /// `\hasType(e, class)`.
    HasType(SchemaVar, TypeClass),
    /// `\widens(e, type)`: the type has every value that the expression's type has.
    Widens(SchemaVar, SchemaVar),
    /// `\targets(jump, label)`.
    Targets(SchemaVar, SchemaVar),
    /// `\different(a, b)`.
    Different(SchemaVar, SchemaVar),
    /// `\rigid(t)`.
    Rigid(SchemaVar),
}

/// Written in lower case.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TypeClass {
    Bool,
    Signed,
    Unsigned,
    Never,
    Shared,
    Mutable,
}

#[derive(Clone, Debug, Default)]
pub struct RuleBase {
    taclets: Vec<Arc<Taclet>>,
    by_name: FxHashMap<Name, usize>,
}

impl RuleBase {
    /// Returns `false`, and adds nothing, if the name is taken.
    pub fn add(&mut self, taclet: Taclet) -> bool {
        let is_new = !self.by_name.contains_key(&taclet.name);
        if is_new {
            self.by_name.insert(taclet.name, self.taclets.len());
            self.taclets.push(Arc::new(taclet));
        }
        is_new
    }

    pub fn get(&self, name: Name) -> Option<&Taclet> {
        self.by_name.get(&name).map(|&index| &*self.taclets[index])
    }

    /// In the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = &Taclet> {
        self.taclets.iter().map(|taclet| &**taclet)
    }
}
