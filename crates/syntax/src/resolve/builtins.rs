//! The built-in vocabulary, under its own names and those of Rusty KeY.

use rustydl_logic::{OPERATORS, Op, Span, Symbol, Term, Ty, TyKind};

use super::names::check_count;
use super::types::Argument;
use super::{Resolver, check_sort, checked, fits};
use crate::error::{Result, fail};
use crate::tree::{Expr, Form, Generic, Word};

const KEY_NAMES: [(&str, Op); 4] = [
    ("TRUE", Op::Bool(true)),
    ("FALSE", Op::Bool(false)),
    ("arr_get", Op::Get),
    ("arr_set", Op::Set),
];

/// The operators that can be called by name. The others have signs, and leave their names to users.
fn operators<'a>() -> impl Iterator<Item = (&'a str, Op)> {
    use Op::*;
    let all = OPERATORS.iter().map(|operator| (operator.name, operator.op));
    let has_sign = |op| {
        matches!(op, Not | And | Or | Implies | Eq | Ite | Tuple | VarPlace | Old)
            || matches!(op, Elementary | Mutating | Parallel | Updated | Modal(_))
    };
    all.filter(move |&(_, op)| !has_sign(op)).chain(KEY_NAMES)
}

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    operators().map(|(name, _)| name)
}

/// The position that `Tuple$0<[E]>` names.
fn tuple_field(written: &Expr) -> Option<u32> {
    let Form::Name { path, .. } = written.form else { return None };
    path.strip_prefix("Tuple$")?.parse().ok()
}

/// What a reference, place or sequence holds.
fn content(sort: Ty) -> Ty {
    let held = if let TyKind::Place(of) = sort.kind() { Some(*of) } else { None };
    held.or(sort.referent()).or(sort.element()).unwrap_or(sort)
}

/// KeY spells out the arguments of a parametric symbol. They must be the ones that fit.
fn check_arguments(term: Term, given: &[Argument], name: &str, span: Span) -> Result<()> {
    let first = term.args().first().map_or_else(Ty::any, |first| first.ty());
    let (sorts, array) = match term.op() {
        _ if given.is_empty() => return Ok(()),
        Op::RefS | Op::RefM => (vec![content(term.sort())], None),
        Op::DerefS | Op::DerefM => (vec![term.sort()], None),
        Op::Get | Op::Set | Op::Len => (vec![content(first)], Some(first)),
        Op::ElementPlace => (vec![content(term.sort())], Some(content(first))),
        Op::Tuple => (term.args().iter().map(|field| field.sort()).collect(), None),
        _ => return fail(span, format!("`{name}` takes no arguments in `<[..]>`")),
    };
    let agrees = |(at, argument): (usize, &Argument)| match (argument, array.map(Ty::kind)) {
        (Argument::Type(ty), _) => sorts.get(at).is_some_and(|&sort| fits(sort, *ty)),
        (Argument::Const(given), Some(TyKind::Array(_, length))) => at == 1 && given == length,
        (Argument::Const(_), array) => at == 1 && array.is_some(),
    };
    if given.len() == sorts.len() + usize::from(array.is_some())
        && given.iter().enumerate().all(agrees)
    {
        return Ok(());
    }
    fail(span, format!("sort error: the arguments of `{name}<[..]>` do not fit `{first}`"))
}

impl Resolver<'_> {
    /// `None` if the name is not built in.
    pub(super) fn builtin(
        &mut self,
        name: Word,
        generics: &[Generic],
        written: &Expr,
        hint: Option<Ty>,
    ) -> Result<Option<Term>> {
        if name.starts_with('#') && self.schemas.is_some() {
            return crate::taclet::transformer(self, name, written).map(Some);
        }
        if let ("get" | "set", Some(index)) = (name, written.args.get(1).and_then(tuple_field)) {
            return self.tuple_access(name, index, written).map(Some);
        }
        let given = self.generic_arguments(generics)?;
        let int_after = |prefix| self.int_type(name.strip_prefix(prefix)?);
        let is_tuple = name == "unit" && written.args.is_empty()
            || name.strip_prefix("tpl").and_then(|count| count.parse().ok())
                == Some(written.args.len());
        let op = match operators().find(|&(other, _)| other == name) {
            Some((_, op)) => op,
            None if is_tuple => Op::Tuple,
            None if let Some(int) = int_after("in_") => Op::InRange(int),
            None if let Some(int) = int_after("wrap_") => Op::Wrap(int),
            None => return self.derived(name, &given, written, hint),
        };
        let mut args: Vec<Term> = Vec::new();
        for arg in &written.args {
            let element = args.first().and_then(|sequence| sequence.sort().element());
            args.push(self.term(arg, element)?);
        }
        let term = checked(op, &args, name, written.span)?;
        check_arguments(term, &given, name, written.span)?;
        Ok(Some(match (op, &given[..]) {
            (Op::Len, &[_, Argument::Const(length)]) => length,
            _ => term,
        }))
    }

    /// Names that are not one operator over their arguments.
    fn derived(
        &mut self,
        name: Word,
        given: &[Argument],
        written: &Expr,
        hint: Option<Ty>,
    ) -> Result<Option<Term>> {
        let (int, span) = (Ty::integer(), written.span);
        let mut only = |sort: Ty| Ok(self.arguments(written, &[sort])?[0]);
        Ok(Some(match (name, given) {
            ("int", []) => only(int)?,
            ("seq", []) => super::data::referent(only(Ty::any())?),
            ("old", []) => {
                check_count(written.args.len(), 1, span)?;
                checked(Op::Old, &[self.term(&written.args[0], hint)?], name, span)?
            }
            ("place", []) => {
                match only(Ty::any()).and_then(|it| super::data::reference_to(it, span))?.view() {
                    (Op::RefM, &[place]) => place,
                    _ => return fail(span, "this is no variable, field, element or range"),
                }
            }
            ("in_type", &[Argument::Type(ty)]) => {
                checked(Op::InType(ty), &[only(ty)?], name, span)?
            }
            ("uninit" | "arr_outside", &[Argument::Type(ty)]) => {
                check_count(written.args.len(), 0, span).map(|()| Term::uninit(ty))?
            }
            ("arr_repeat", &[Argument::Type(ty), Argument::Const(length)]) => {
                checked(Op::Repeat, &[only(ty)?, length], name, span)?
            }
            ("prec", []) => {
                let args = self.arguments(written, &[int, int])?;
                Term::int(0).at_most(args[0]).and(args[0].less(args[1]))
            }
            // Nothing is known about it.
            ("log", []) => {
                let symbol = Symbol::new(name, vec![int, int], int);
                Term::new(Op::Symbol(symbol), &self.arguments(written, &[int, int])?)
            }
            ("measuredBy" | "measuredByEmpty" | "measuredByCheck", _) => {
                return fail(span, format!("`{name}` is not supported"));
            }
            _ => return Ok(self.integer_bound(name).filter(|_| written.args.is_empty())),
        }))
    }

    /// `u8::MAX` or `u8_MAX`.
    fn integer_bound(&self, name: &str) -> Option<Term> {
        let (ty, bound) = name.split_once("::").or_else(|| name.split_once('_'))?;
        let int = self.int_type(ty)?;
        match bound {
            "MIN" => Some(Term::int(int.min())),
            "MAX" => Some(Term::int(int.max())),
            "BITS" => Some(Term::int(int.bits)),
            _ => None,
        }
    }

    /// KeY's `get(t, Tuple$0)` and `set(t, Tuple$0, value)`.
    fn tuple_access(&mut self, name: Word, index: u32, written: &Expr) -> Result<Term> {
        check_count(written.args.len(), if name == "get" { 2 } else { 3 }, written.span)?;
        let tuple = self.term(&written.args[0], None)?;
        let fields =
            if let TyKind::Tuple(fields) = tuple.sort().kind() { &fields[..] } else { &[] };
        let Some(&sort) = fields.get(index as usize) else {
            let message = format!("sort error: `{}` has no field {index}", tuple.sort());
            return fail(written.args[1].span, message);
        };
        let Some(value) = written.args.get(2) else { return Ok(tuple.select(0, index)) };
        let value = check_sort(self.term(value, Some(sort))?, sort, value.span)?;
        let field = |at| if at == index { value } else { tuple.select(0, at) };
        checked(Op::Tuple, &Vec::from_iter((0..fields.len() as u32).map(field)), name, written.span)
    }
}
