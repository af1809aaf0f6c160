//! Unknown values: of parameters, of results, and of what a loop or call may have changed.

use rustydl_logic::{Op, Term, Ty, TyKind, Var};

use crate::borrows::places::{MAX_DEPTH, MAX_REFERENCES, Place, both, field_name, untraceable};
use crate::context::{Checked, Context};
use crate::rules::definitions::typed;
use crate::state::State;

/// What a new value shares with the old one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keeps {
    /// Each `&mut` in it gets a lender of its own.
    Nothing,
    /// The parts that [`Term::reference_holders`] lists.
    Holders,
    /// The references themselves, and the variants that hold them.
    References,
}

/// A state that is being filled with unknown values.
pub(crate) struct Unknowns<'a> {
    pub context: &'a mut Context,
    pub state: State,
    /// That the new values belong to their types.
    pub ranges: Vec<Term>,
    /// What else is known about them.
    pub facts: Vec<Term>,
    pub lenders: Vec<Lender>,
}

/// What a new reference points to.
#[derive(Clone, Copy)]
pub(crate) struct Lender {
    pub variable: Var,
    /// The place that holds the reference. A parameter or a result has none.
    pub holder: Option<Term>,
    /// When its contents are known to belong to their type.
    pub is_typed: Term,
}

/// A value that is to be made.
#[derive(Clone, Copy)]
struct Wanted {
    ty: Ty,
    keeps: Keeps,
    old: Term,
    holder: Option<Term>,
    /// When it is known to belong to its type.
    is_typed: Term,
    depth: usize,
}

impl Wanted {
    fn part(self, ty: Ty, old: Term) -> Wanted {
        Wanted { ty, old: old.fold(), depth: self.depth + 1, ..self }
    }
}

impl<'a> Unknowns<'a> {
    pub fn new(state: State, context: &'a mut Context) -> Unknowns<'a> {
        Unknowns { context, state, ranges: Vec::new(), facts: Vec::new(), lenders: Vec::new() }
    }

    /// Any value of the type. Each `&mut` in it gets a lender of its own.
    pub fn value(&mut self, name: &str, ty: Ty) -> Checked<Term> {
        let (old, is_typed) = (Term::uninit(ty), Term::bool(true));
        self.make(name, Wanted { ty, keeps: Keeps::Nothing, old, holder: None, is_typed, depth: 0 })
    }

    fn make(&mut self, name: &str, wanted: Wanted) -> Checked<Term> {
        let Wanted { ty, keeps, old, .. } = wanted;
        if wanted.depth > MAX_DEPTH || self.lenders.len() > MAX_REFERENCES {
            return Err(untraceable().into());
        }
        match (ty.kind(), keeps) {
            (&TyKind::Shared(of), _) if keeps == Keeps::Nothing || !ty.holds_mut() => {
                Ok(self.make(name, wanted.part(of, Term::uninit(of)))?.ref_shared())
            }
            _ if ty == Ty::unit() => Ok(Term::new(Op::Tuple, &[])),
            _ if !ty.holds_mut() => {
                let value = self.context.fresh_constant(name, ty);
                self.ranges.push(wanted.is_typed.implies(typed(value, ty)).fold());
                Ok(value)
            }
            (_, Keeps::Holders) if ty.variant_count() != Some(1) => Ok(old),
            (_, Keeps::References) if !ty.owns(|part| !part.holds_mut()) => Ok(old),
            (&TyKind::Mut(of), _) => {
                let content = self.make(name, wanted.part(of, Term::uninit(of)))?;
                let lender = self.context.fresh_variable(&format!("{name}_target"), of);
                let Wanted { holder, is_typed, .. } = wanted;
                self.lenders.push(Lender { variable: lender, holder, is_typed });
                self.state = self.state.set(lender, content).ok_or_else(untraceable)?;
                Ok(Term::borrow(Op::VarPlace, &[Term::var(lender)]))
            }
            (&TyKind::Array(of, length), _) => {
                let length = length.as_int().and_then(|it| usize::try_from(it).ok());
                let length = length.filter(|&it| it <= MAX_REFERENCES).ok_or_else(untraceable)?;
                let each = (0..length).map(|at| {
                    self.make(&format!("{name}_{at}"), wanted.part(of, old.get(Term::int(at))))
                });
                Ok(Term::new(Op::Sequence(of.sort()), &each.collect::<Checked<Vec<Term>>>()?))
            }
            _ => self.make_variant(name, wanted),
        }
    }

    /// A choice among the constructors of a tuple, struct or enum.
    fn make_variant(&mut self, name: &str, wanted: Wanted) -> Checked<Term> {
        let Wanted { ty, old, .. } = wanted;
        let count = ty.variant_count().ok_or_else(untraceable)?;
        let (mut remaining, mut choices) = (wanted.is_typed, Vec::new());
        for variant in 0..count {
            let is_chosen = match wanted.keeps {
                _ if variant + 1 == count => Term::bool(true),
                Keeps::References => old.is_variant(variant).fold(),
                _ => self.context.fresh_constant(&format!("{name}_is_{variant}"), Ty::bool()),
            };
            let wanted = Wanted { is_typed: remaining.and(is_chosen).fold(), ..wanted };
            let mut fields = Vec::new();
            for (index, &of) in (0..).zip(ty.fields(variant).unwrap_or(&[])) {
                let field = wanted.part(of, old.select(variant, index));
                fields.push(self.make(&field_name(name, ty, variant, index), field)?);
            }
            choices.push((is_chosen, Term::construct(ty, variant, &fields)));
            remaining = remaining.and(is_chosen.negated()).fold();
        }
        let (_, last) = choices.pop().ok_or_else(untraceable)?;
        let choose = |rest, (is_chosen, value): (Term, Term)| is_chosen.ite(value, rest).fold();
        Ok(choices.into_iter().rfold(last, choose))
    }

    /// Gives a place an unknown value, whenever that place is meant. The value belongs to the
    /// place's type if `is_typed` holds too.
    pub fn havoc(&mut self, place: Place, keeps: Keeps, is_typed: Term) -> Checked<()> {
        let old = self.state.read(place.reference).ok_or_else(untraceable)?;
        let (name, is_typed) = (place.name(), both(place.condition, is_typed));
        let wanted =
            Wanted { ty: place.ty, keeps, old, holder: Some(place.reference), is_typed, depth: 0 };
        let new = self.make(name.strip_suffix("_target").unwrap_or(&name), wanted)?;
        if place.keeps_length {
            self.facts.push(new.length().equals(old.length().fold()));
        }
        let written = self.state.write(place.reference, new).ok_or_else(untraceable)?;
        self.state = written.join(place.condition, self.state).ok_or_else(untraceable)?;
        Ok(())
    }
}
