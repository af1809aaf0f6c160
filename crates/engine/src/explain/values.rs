//! The values that a solver's model gives to the program's variables. What it leaves open is `_`.

use rustc_hash::FxHashSet;
use rustydl_kernel::{Obligation, State};
use rustydl_logic::{Op, Term, Ty, TyKind, Var};
use rustydl_protocol::Values;
use rustydl_solver::Model;

const MAX_VARIABLES: usize = 8;
const MAX_ELEMENTS: usize = 8;
const MAX_DEPTH: u32 = 4;

pub(super) struct Reader<'a> {
    model: &'a Model,
    constants: Vec<Term>,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model, obligation: &Obligation) -> Reader<'a> {
        let constants = obligation.function().map(|function| function.constants.clone());
        Reader { model, constants: constants.unwrap_or_default() }
    }

    /// The variables and const generics that `source` names, in the order in which it does.
    pub fn variables_in(&self, source: &str, state: State) -> Values {
        let entries = state.entries();
        let mut seen = FxHashSet::default();
        let source = source.replace("..", " ");
        let paths = source.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
        let words = paths.filter_map(|path| path.split('.').next());
        let value = |word: &str| {
            let is_constant =
                |term: &&Term| matches!(term.op(), Op::Symbol(s) if s.name.as_str() == word);
            if let Some(&constant) = self.constants.iter().find(is_constant) {
                return Some((word.to_owned(), self.text(constant, constant.ty(), state)?));
            }
            let namesakes = entries.iter().filter(|(var, _)| var.name.as_str() == word);
            // The function's own come before those of inlined calls, and later ones shadow.
            let rank = |(var, _): &&(Var, Term)| (var.serial == 0, var.index, var.serial);
            let &(var, term) = namesakes.max_by_key(rank)?;
            let star = if matches!(var.ty.kind(), TyKind::Mut(_)) { "*" } else { "" };
            Some((format!("{star}{word}"), self.text(term, var.ty, state)?))
        };
        words.filter(|word| seen.insert(*word)).filter_map(value).take(MAX_VARIABLES).collect()
    }

    /// `None` if the model says nothing about the value. A reference shows what it points to.
    pub fn text(&self, term: Term, ty: Ty, state: State) -> Option<String> {
        self.nested(term, ty, state, 0)
    }

    fn nested(&self, term: Term, ty: Ty, state: State, depth: u32) -> Option<String> {
        let term = (depth <= MAX_DEPTH).then(|| term.fold())?;
        if let (Op::Ite, &[condition, then, otherwise]) = term.view() {
            return self.nested(
                if self.truth(condition)? { then } else { otherwise },
                ty,
                state,
                depth,
            );
        }
        let part = |term: Term, ty: Ty| self.nested(term, ty, state, depth + 1);
        let or_blank = |text: Option<String>| text.unwrap_or_else(|| "_".into());
        match ty.kind() {
            TyKind::Bool => self.truth(term).map(|truth| truth.to_string()),
            TyKind::Int(_) | TyKind::Integer => Some(self.model.value(term)?.as_int()?.to_string()),
            TyKind::Char => {
                let code = u32::try_from(self.model.value(term)?.as_int()?).ok()?;
                Some(format!("{:?}", char::from_u32(code)?))
            }
            TyKind::Shared(of) => self.nested(term.deref_shared(), *of, state, depth),
            TyKind::Mut(of) => self.nested(state.read(term)?, *of, state, depth),
            TyKind::Seq(of) | TyKind::Array(of, _) | TyKind::Slice(of) | TyKind::Vec(of) => {
                let length = self.model.value(term.length().fold())?.as_int()?;
                let count = usize::try_from(length).ok().filter(|&count| count <= MAX_ELEMENTS);
                let Some(count) = count else { return Some(format!("[..; {length}]")) };
                let elements = (0..count).map(|at| or_blank(part(term.get(Term::int(at)), *of)));
                Some(format!("[{}]", elements.collect::<Vec<_>>().join(", ")))
            }
            TyKind::Tuple(_) | TyKind::Adt(_) => {
                let count = ty.variant_count()?;
                let is_taken =
                    |&at: &u32| count == 1 || self.truth(term.is_variant(at).fold()) == Some(true);
                let variant = (0..count).find(is_taken)?;
                let fields = (0..).zip(ty.fields(variant)?);
                let fields: Vec<_> =
                    fields.map(|(at, &of)| part(term.select(variant, at), of)).collect();
                if count == 1 && fields.iter().all(Option::is_none) {
                    return None;
                }
                let fields: Vec<String> = fields.into_iter().map(or_blank).collect();
                Some(match ty.kind() {
                    TyKind::Adt(adt) => rustydl_refute::constructed(*adt, variant, &fields),
                    _ => format!("({})", fields.join(", ")),
                })
            }
            _ => None,
        }
    }

    fn truth(&self, formula: Term) -> Option<bool> {
        self.model.value(formula)?.as_bool()
    }
}
