//! Tuples, structs, enums, sequences and references.

use rustydl_logic::{Adt, AdtKind, Field, Op, Span, Term, Ty, TyKind};

use super::names::{application, check_count};
use super::{Resolver, checked};
use crate::error::{Result, fail};
use crate::tree::{Expr, Form, Type, Word};

pub(super) fn dereference(reference: Term) -> Op {
    if matches!(reference.sort().kind(), TyKind::Mut(_)) { Op::DerefM } else { Op::DerefS }
}

/// What is behind all the references of a term.
pub(super) fn referent(mut term: Term) -> Term {
    while term.sort().referent().is_some() {
        term = Term::new(dereference(term), &[term]);
    }
    term
}

/// `&mut` of the place that a value is read from.
pub(super) fn reference_to(value: Term, span: Span) -> Result<Term> {
    let place = match value.op() {
        Op::Var(_) => return Ok(Term::borrow(Op::VarPlace, &[value])),
        Op::DerefM => return Ok(value.args()[0]),
        Op::Select(field) => Op::FieldPlace(field),
        Op::Get => Op::ElementPlace,
        Op::Subsequence => Op::RangePlace,
        _ => return fail(span, format!("`{}` is not a place", span.excerpt())),
    };
    let mut args = value.args().to_vec();
    args[0] = reference_to(args[0], span)?;
    Ok(Term::borrow(place, &args))
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path).trim()
}

fn variant_named(ty: Ty, path: &str) -> Option<u32> {
    let TyKind::Adt(adt) = ty.kind() else { return None };
    let position = adt.variants().iter().position(|variant| **variant.name == *last_segment(path));
    position.map(|position| position as u32)
}

fn field_named(ty: Ty, variant: u32, name: &str) -> Option<Field> {
    let index = match ty.kind() {
        TyKind::Adt(adt) => {
            let names = &adt.variants().get(variant as usize)?.field_names;
            names.iter().position(|field| field.as_str() == name)?
        }
        _ => {
            name.parse().ok().filter(|&index| ty.fields(0).is_some_and(|all| index < all.len()))?
        }
    };
    Some(Field { variant, index: index as u32 })
}

/// The variant that `Point`, `Some` or `Shape::Circle` builds.
fn built_variant(adt: Adt, path: &str) -> Option<u32> {
    let owner = last_segment(&adt.path);
    if adt.kind != AdtKind::Enum {
        return (owner == last_segment(path)).then_some(0);
    }
    let qualifier = path.rsplit_once("::").map(|(qualifier, _)| qualifier.split("::<").next());
    let is_ours = qualifier.flatten().is_none_or(|qualifier| last_segment(qualifier) == owner);
    variant_named(adt.ty(), path).filter(|_| is_ours)
}

impl Resolver<'_> {
    pub(super) fn data(&mut self, written: &Expr, hint: Option<Ty>) -> Result<Term> {
        let Expr { form, args, span, .. } = written;
        match form {
            Form::Place => checked(Op::VarPlace, &[self.term(&args[0], None)?], "[[..]]", *span),
            Form::Tuple => {
                let hint = |index: usize| hint?.fields(0)?.get(index).copied();
                let fields = args.iter().enumerate().map(|(index, it)| self.term(it, hint(index)));
                checked(Op::Tuple, &fields.collect::<Result<Vec<_>>>()?, "(..)", *span)
            }
            Form::Sequence => self.sequence(written, hint.and_then(Ty::element)),
            Form::Repeat => {
                let element = self.term(&args[0], hint.and_then(Ty::element))?;
                checked(Op::Repeat, &[element, self.integer(&args[1])?], "[_; _]", *span)
            }
            Form::Index | Form::Slice => {
                let mut parts = vec![referent(self.term(&args[0], None)?)];
                for bound in &args[1..] {
                    parts.push(self.integer(bound)?);
                }
                let op = if matches!(form, Form::Index) { Op::Get } else { Op::Subsequence };
                if op == Op::Subsequence && parts.len() == 2 {
                    parts.push(checked(Op::Len, &parts[..1], "[..]", *span)?);
                }
                checked(op, &parts, "[..]", *span)
            }
            Form::Struct { path, fields } => {
                (self.constructor(path, Some(fields), written, hint)?)
                    .map_or_else(|| self.unknown(path, *span), Ok)
            }
            Form::Field(name) => self.field(name, &args[0], *span),
            Form::Method(name) => self.method(name, written),
            Form::Cast(ty) => self.cast(ty, &args[0]),
            Form::Is(path) => {
                let value = referent(self.term(&args[0], None)?);
                Ok(value.is_variant(variant_of(value, path, *span)?))
            }
            _ => fail(*span, "expected a term"),
        }
    }

    fn sequence(&mut self, written: &Expr, hint: Option<Ty>) -> Result<Term> {
        let first = written.args.first().map(|first| self.term(first, hint)).transpose()?;
        let Some(sort) = first.map(Term::sort).or(hint) else {
            return fail(written.span, "the sort of this empty sequence is unknown");
        };
        let mut elements = Vec::from_iter(first);
        for element in written.args.iter().skip(1) {
            elements.push(self.of_sort(element, sort)?);
        }
        checked(Op::Sequence(sort.sort()), &elements, "[..]", written.span)
    }

    /// `None` if no type in scope has such a constructor.
    pub(super) fn constructor(
        &mut self,
        path: &str,
        fields: Option<&[Word]>,
        written: &Expr,
        hint: Option<Ty>,
    ) -> Result<Option<Term>> {
        let builds = |adt: &Adt| Some((*adt, built_variant(*adt, path)?));
        let hinted =
            hint.and_then(|ty| if let TyKind::Adt(it) = ty.kind() { builds(it) } else { None });
        let mut candidates = match hinted {
            Some(hinted) => vec![hinted],
            None => self.scope.adts.iter().filter_map(builds).collect(),
        };
        if candidates.len() > 1 && written.depth <= 6 {
            let builds = |&(adt, variant): &(Adt, u32)| self.build(adt, variant, fields, written);
            let fitting: Vec<Term> = candidates.iter().flat_map(builds).collect();
            match fitting[..] {
                [] => candidates.truncate(1),
                [only] => return Ok(Some(only)),
                _ => {}
            }
        }
        match candidates[..] {
            [] => Ok(None),
            [(adt, variant)] => self.build(adt, variant, fields, written).map(Some),
            _ => fail(written.span, format!("the type of this `{path}` is ambiguous")),
        }
    }

    fn build(
        &mut self,
        adt: Adt,
        at: u32,
        fields: Option<&[Word]>,
        written: &Expr,
    ) -> Result<Term> {
        let variant = &adt.variants()[at as usize];
        let Some(fields) = fields else {
            let values = self.arguments(written, &variant.field_types)?;
            return checked(Op::Construct(adt, at), &values, &variant.name, written.span);
        };
        check_count(fields.len(), variant.field_names.len(), written.span)?;
        let mut values = Vec::new();
        for (name, &ty) in variant.field_names.iter().zip(&variant.field_types) {
            let Some(given) = fields.iter().position(|field| *field == name.as_str()) else {
                return fail(written.span, format!("the field `{name}` is missing"));
            };
            values.push(self.of_sort(&written.args[given], ty)?);
        }
        checked(Op::Construct(adt, at), &values, &variant.name, written.span)
    }

    /// `owner.name`, or `(owner as Variant).name`.
    fn field(&mut self, name: Word, owner: &Expr, span: Span) -> Result<Term> {
        let (value, variant) = match &owner.form {
            Form::Cast(variant) => {
                let value = referent(self.term(&owner.args[0], None)?);
                (value, Some(variant_of(value, variant.span.text(), variant.span)?))
            }
            _ => (referent(self.term(owner, None)?), None),
        };
        let ty = value.sort();
        match select(value, variant, name) {
            Some(field) => Ok(field),
            None if ty.variant_count().is_some_and(|count| count > 1) && variant.is_none() => {
                fail(span, format!("`{ty}` is an enum; write `(value as Variant).{name}`"))
            }
            None => fail(span, format!("`{ty}` has no field `{name}`")),
        }
    }

    /// `name(value)` for a field, as KeY reads one of a datatype.
    pub(super) fn selector(&mut self, name: Word, written: &Expr) -> Result<Option<Term>> {
        let has_it = |adt: &Adt| {
            let mut names = adt.variants().iter().flat_map(|variant| &variant.field_names);
            names.any(|field| field.as_str() == name)
        };
        match &written.args[..] {
            [owner] if self.scope.adts.iter().any(has_it) => {
                self.field(name, owner, written.span).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn cast(&mut self, ty: &Type, operand: &Expr) -> Result<Term> {
        let mut value = self.term(operand, None)?;
        if value.sort() == Ty::bool() {
            value = value.ite(Term::int(1), Term::int(0));
        }
        let value = super::check_sort(value, Ty::integer(), operand.span)?;
        match self.ty(ty)?.kind() {
            TyKind::Int(int) => Ok(Term::new(Op::Wrap(*int), &[value])),
            TyKind::Integer => Ok(value),
            _ => fail(ty.span, "`as` converts to integer types alone"),
        }
    }

    fn method(&mut self, name: Word, written: &Expr) -> Result<Term> {
        let (receiver, rest, span) =
            (self.term(&written.args[0], None)?, &written.args[1..], written.span);
        let value = referent(receiver);
        if let Some(term) = self.builtin_method(name, value, rest, span)? {
            return Ok(term);
        }
        let Some(function) = self.function(name, written) else {
            return fail(span, format!("`{}` has no method `{name}`", value.sort()));
        };
        let params: Vec<Ty> = function.params.iter().map(|param| param.ty).collect();
        check_count(written.args.len(), params.len(), span)?;
        let mut args = self.values(rest, &params[1..], span)?;
        args.insert(0, self.coerced(receiver, params[0]));
        application(function, &args, span)
    }

    fn builtin_method(
        &mut self,
        name: Word,
        value: Term,
        rest: &[Expr],
        span: Span,
    ) -> Result<Option<Term>> {
        let (int, sort) = (Ty::integer(), value.sort());
        let (op, params) = match (name, sort.element()) {
            ("len" | "is_empty", Some(_)) => (Op::Len, vec![]),
            ("get", Some(_)) => (Op::Get, vec![int]),
            ("set", Some(element)) => (Op::Set, vec![int, element]),
            ("push", Some(element)) => (Op::Push, vec![element]),
            ("subsequence", Some(_)) => (Op::Subsequence, vec![int, int]),
            ("splice", Some(_)) => (Op::Splice, vec![int, sort]),
            ("concat", Some(_)) => (Op::Concat, vec![sort]),
            ("pow", _) if sort == int => (Op::Pow, vec![int]),
            ("div_euclid", _) if sort == int => (Op::Div, vec![int]),
            ("rem_euclid", _) if sort == int => (Op::Mod, vec![int]),
            ("min" | "max", _) if sort == int => (Op::Le, vec![int]),
            ("abs", _) if sort == int => (Op::Neg, vec![]),
            _ => return Ok(rest.is_empty().then(|| variant_method(value, name)).flatten()),
        };
        let args = [&[value], &self.values(rest, &params, span)?[..]].concat();
        let term = checked(op, &args, name, span)?;
        Ok(Some(match name {
            "is_empty" => term.equals(Term::int(0)),
            "min" => term.ite(value, args[1]),
            "max" => term.ite(args[1], value),
            "abs" => value.less(Term::int(0)).ite(term, value),
            _ => term,
        }))
    }
}

/// What contracts use on `Option` and `Result`.
fn variant_method(value: Term, name: &str) -> Option<Term> {
    let variant = |name| variant_named(value.sort(), name);
    match name {
        "is_some" => Some(value.is_variant(variant("Some")?)),
        "is_none" => Some(value.is_variant(variant("None")?)),
        "is_ok" => Some(value.is_variant(variant("Ok")?)),
        "is_err" => Some(value.is_variant(variant("Err")?)),
        "unwrap" => select(value, Some(variant("Some").or_else(|| variant("Ok"))?), "0"),
        _ => None,
    }
}

fn variant_of(value: Term, path: &str, span: Span) -> Result<u32> {
    let missing = || fail(span, format!("`{}` has no variant `{path}`", value.sort()));
    variant_named(value.sort(), path).map_or_else(missing, Ok)
}

/// Without a variant, just one may have the field.
fn select(value: Term, variant: Option<u32>, name: &str) -> Option<Term> {
    let ty = value.sort();
    let variants = (0..ty.variant_count()?).filter(|&at| variant.is_none_or(|only| only == at));
    let mut fields = variants.filter_map(|at| field_named(ty, at, name));
    let field = fields.next().filter(|_| fields.next().is_none())?;
    Some(Term::new(Op::Select(field), &[value]))
}
