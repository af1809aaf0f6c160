//! From what is written to well-sorted terms.

mod builtins;
mod data;
mod names;
mod types;

use rustc_hash::FxHashMap;
use rustydl_logic::{
    Binder, Flags, Meta, Modality, Op, Panics, SchemaKind, Span, Term, Ty, TyKind,
};

use crate::error::{Result, fail};
use crate::parse::Dialect;
use crate::scope::{Scope, without_blanks};
use crate::taclet::Schemas;
use crate::tree::{Expr, Form, Type, Word};

pub(crate) struct Resolver<'a> {
    pub scope: &'a Scope,
    dialect: Dialect,
    /// The quantified variables around the term, innermost last.
    bound: Vec<(Word, Ty)>,
    /// What the parameters of a parametric symbol stand for.
    instance: FxHashMap<Word, types::Argument>,
    /// In a taclet.
    pub schemas: Option<&'a mut Schemas>,
    /// In a problem: the program of each modality, by its place.
    pub compiled: FxHashMap<Span, Term>,
}

/// Whether a term of the sort `found` may stand where `wanted` is asked for.
fn fits(found: Ty, wanted: Ty) -> bool {
    let is_open = |sort: Ty| sort.contains(|part| part == Ty::any());
    found.sort() == wanted.sort() || is_open(found) || is_open(wanted)
}

fn described(sort: Ty) -> String {
    match sort.kind() {
        TyKind::Bool => "a formula".into(),
        TyKind::Update => "an update".into(),
        _ => format!("of the sort `{}`", sort.sort()),
    }
}

fn check_sort(term: Term, sort: Ty, span: Span) -> Result<Term> {
    if fits(term.sort(), sort) {
        return Ok(term);
    }
    let (text, found, wanted) = (span.excerpt(), described(term.sort()), described(sort));
    fail(span, format!("sort error: `{text}` is {found}, but should be {wanted}"))
}

/// The node, if its children fit. `name` is how the operator was written.
fn checked(op: Op, args: &[Term], name: &str, span: Span) -> Result<Term> {
    let term = Term::new(op, args);
    if !term.has(Flags::ILL_SORTED) {
        return Ok(term);
    }
    let sorts: Vec<String> = args.iter().map(|arg| format!("`{}`", arg.sort())).collect();
    fail(span, format!("sort error: `{name}` does not take ({})", sorts.join(", ")))
}

/// The switches of a modality, and its text from the brace on. A word before the brace says what
/// a panic means, if that is not what the brackets say.
pub(crate) fn modality(name: &str, text: Span) -> Result<(Modality, Span)> {
    let modality = match name {
        "diamond" => Modality::DIAMOND,
        "box" => Modality::BOX,
        _ => return fail(text, format!("unknown modality `{name}`")),
    };
    let words = [
        ("no_panic", Panics::Banned),
        ("may_panic", Panics::Allowed),
        ("must_panic", Panics::Required),
    ];
    for (word, panics) in words {
        if let Some(rest) = text.text().trim_start().strip_prefix(word) {
            let program = Span { start: text.end - rest.len() as u32, ..text };
            return Ok((Modality { panics, ..modality }, program));
        }
    }
    Ok((modality, text))
}

impl<'a> Resolver<'a> {
    pub fn new(scope: &'a Scope, dialect: Dialect) -> Resolver<'a> {
        let (instance, compiled) = Default::default();
        Resolver { scope, dialect, bound: Vec::new(), instance, schemas: None, compiled }
    }

    pub fn formula(&mut self, written: &Expr) -> Result<Term> {
        self.of_sort(written, Ty::bool())
    }

    fn integer(&mut self, written: &Expr) -> Result<Term> {
        self.of_sort(written, Ty::integer())
    }

    pub fn of_sort(&mut self, written: &Expr, sort: Ty) -> Result<Term> {
        let term = self.term(written, Some(sort))?;
        check_sort(self.scope.subsorts.widened(term, sort), sort, written.span)
    }

    /// `hint` is the sort that the place asks for. It decides what `None` and `[]` are.
    pub fn term(&mut self, written: &Expr, hint: Option<Ty>) -> Result<Term> {
        let Expr { form, args, span, .. } = written;
        match form {
            Form::Number(value) => Ok(Term::int(value.clone())),
            Form::Text(text) => Ok(Term::new(Op::Text(text.as_str().into()), &[])),
            Form::Name { path, generics, called } => {
                self.named(path, generics, *called, written, hint)
            }
            Form::Prefix(mark) => self.prefix(mark, written, hint),
            Form::Infix(mark) => self.infix(mark, written),
            Form::Quantifier { universal, variable, ty, ranged } => {
                self.quantifier(*universal, variable, ty.as_deref(), *ranged, written)
            }
            Form::If => {
                let condition = self.formula(&args[0])?;
                let [then, otherwise] = self.alike(&args[1], &args[2], hint)?;
                checked(Op::Ite, &[condition, then, otherwise], "if", *span)
            }
            Form::Updated => {
                let parts = [self.of_sort(&args[0], Ty::update())?, self.term(&args[1], hint)?];
                checked(Op::Updated, &parts, "{..}", *span)
            }
            Form::Substitution(variable) => self.substitution(variable, written, hint),
            Form::Modal { name, program } => self.modal(name, *program, &args[0]),
            _ => self.data(written, hint),
        }
    }

    /// Two terms of one sort. Either may tell the sort of the other.
    fn alike(&mut self, left: &Expr, right: &Expr, hint: Option<Ty>) -> Result<[Term; 2]> {
        // Only a small term is read twice, so the work stays linear.
        match self.term(left, hint) {
            Ok(first) => {
                let second = self.term(right, Some(first.sort()))?;
                let [first, second] = self.scope.subsorts.joined([first, second]);
                Ok([first, check_sort(second, first.sort(), right.span)?])
            }
            Err(error) if left.depth > 3 => Err(error),
            Err(error) => {
                let right = self.term(right, hint).map_err(|_| error)?;
                Ok([self.of_sort(left, right.sort())?, right])
            }
        }
    }

    fn prefix(&mut self, mark: Word, written: &Expr, hint: Option<Ty>) -> Result<Term> {
        let (operand, span) = (&written.args[0], written.span);
        let referent = hint.and_then(Ty::referent);
        match (mark, &operand.form) {
            ("!", _) => Ok(self.formula(operand)?.negated()),
            ("-", Form::Number(value)) if operand.span.end == span.end => Ok(Term::int(-value)),
            ("-", _) => Ok(Term::new(Op::Neg, &[self.integer(operand)?])),
            ("*", _) => {
                let reference = self.term(operand, None)?;
                checked(data::dereference(reference), &[reference], mark, span)
            }
            ("&mut", _) => data::reference_to(self.term(operand, referent)?, operand.span),
            _ => {
                let once = checked(Op::RefS, &[self.term(operand, referent)?], mark, span)?;
                Ok(if mark == "&&" { once.ref_shared() } else { once })
            }
        }
    }

    fn infix(&mut self, mark: Word, written: &Expr) -> Result<Term> {
        let (left, right, span) = (&written.args[0], &written.args[1], written.span);
        let is_key = self.dialect == Dialect::Key;
        let (op, sort) = match mark {
            "=" | "!=" => {
                let equation = checked(Op::Eq, &self.alike(left, right, None)?, mark, span)?;
                return Ok(if mark == "=" { equation } else { equation.negated() });
            }
            ":=" | "*->" => return self.assignment(mark, written),
            "&" | "|" | "||" | "^" => return self.overloaded(mark, written),
            "<<" | ">>" => {
                let value = self.integer(left)?;
                let power = Term::new(Op::Pow, &[Term::int(2), self.integer(right)?]);
                return Ok(Term::new(
                    if mark == "<<" { Op::Mul } else { Op::Div },
                    &[value, power],
                ));
            }
            "<->" => (Op::Eq, Ty::bool()),
            "->" => (Op::Implies, Ty::bool()),
            "<" => (Op::Lt, Ty::integer()),
            "<=" => (Op::Le, Ty::integer()),
            ">" => (Op::Gt, Ty::integer()),
            ">=" => (Op::Ge, Ty::integer()),
            "+" => (Op::Add, Ty::integer()),
            "-" => (Op::Sub, Ty::integer()),
            "*" => (Op::Mul, Ty::integer()),
            "/" => (if is_key { Op::Div } else { Op::RustDiv }, Ty::integer()),
            _ => (if is_key { Op::Mod } else { Op::RustRem }, Ty::integer()),
        };
        checked(op, &[self.of_sort(left, sort)?, self.of_sort(right, sort)?], mark, span)
    }

    /// An operator whose meaning depends on the sort of its left operand.
    fn overloaded(&mut self, mark: Word, written: &Expr) -> Result<Term> {
        let left = self.term(&written.args[0], None)?;
        let (op, sort) = match (mark, left.sort().kind()) {
            ("||", TyKind::Update | TyKind::Any) => (Op::Parallel, Ty::update()),
            // It binds more loosely than `->` there, so it must not pass for "or".
            ("||", _) if self.dialect == Dialect::Key => (Op::Parallel, Ty::update()),
            ("&", TyKind::Integer) => (Op::BitAnd, Ty::integer()),
            ("|", TyKind::Integer) => (Op::BitOr, Ty::integer()),
            ("^", TyKind::Bool) => (Op::Eq, Ty::bool()),
            ("^", _) => (Op::BitXor, Ty::integer()),
            ("&", _) => (Op::And, Ty::bool()),
            _ => (Op::Or, Ty::bool()),
        };
        let left = check_sort(left, sort, written.args[0].span)?;
        let right = self.term(&written.args[1], Some(sort))?;
        if sort == Ty::integer() && right.sort() == Ty::bool() {
            let message = format!("sort error: between integers, `{mark}` needs parentheses");
            return fail(written.span, message);
        }
        let term = Term::new(op, &[left, check_sort(right, sort, written.args[1].span)?]);
        Ok(if op == Op::Eq { term.negated() } else { term })
    }

    fn assignment(&mut self, mark: Word, written: &Expr) -> Result<Term> {
        let (left, right) = (&written.args[0], &written.args[1]);
        let target = self.term(left, None)?;
        let (op, sort, otherwise) = match (mark, target.op(), target.sort().kind()) {
            (":=", Op::Var(var), _) => (Op::Elementary, Some(var.ty), ""),
            (":=", Op::Schema(schema), _) if matches!(schema.kind, SchemaKind::Program(_)) => {
                (Op::Elementary, Some(Ty::any()), "")
            }
            (":=", ..) => (Op::Elementary, None, "a program variable"),
            (_, _, TyKind::Mut(lent)) => (Op::Mutating, Some(*lent), ""),
            (_, _, TyKind::Any) => (Op::Mutating, Some(Ty::any()), ""),
            _ => (Op::Mutating, None, "a mutable reference"),
        };
        let Some(sort) = sort else {
            return fail(left.span, format!("sort error: `{mark}` needs {otherwise} on its left"));
        };
        checked(op, &[target, self.of_sort(right, sort)?], mark, written.span)
    }

    fn quantifier(
        &mut self,
        universal: bool,
        variable: Word,
        ty: Option<&Type>,
        ranged: bool,
        written: &Expr,
    ) -> Result<Term> {
        let Some(ty) = ty else {
            let Some(schema) = self.bound_schema(variable) else {
                return fail(written.span, format!("the variable `{variable}` needs a sort"));
            };
            let op = if universal { Op::SchemaForall } else { Op::SchemaExists };
            return Ok(Term::new(op, &[schema, self.formula(&written.args[0])?]));
        };
        let (span, ty) = (ty.span, self.value_type(ty)?);
        if ty.contains(|part| part == Ty::any() || part == Ty::update()) {
            return fail(span, "a quantified variable needs a definite sort");
        }
        let mut body = self.under_binder(variable, ty, |this| this.formula(&written.args[0]))?;
        let is_scalar = matches!(ty.kind(), TyKind::Int(_) | TyKind::Char | TyKind::Never);
        if is_scalar || ranged && ty != Ty::integer() && ty != Ty::bool() {
            let guard = Term::new(Op::Bound(0, ty.sort()), &[]).in_type(ty);
            body = if universal { guard.implies(body) } else { guard.and(body) };
        }
        let binder = Binder { name: variable.into(), ty };
        Ok(Term::new(if universal { Op::Forall(binder) } else { Op::Exists(binder) }, &[body]))
    }

    fn under_binder(
        &mut self,
        variable: Word,
        ty: Ty,
        inner: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        self.bound.push((variable, ty));
        let body = inner(self);
        self.bound.pop();
        body
    }

    fn bound_schema(&mut self, name: Word) -> Option<Term> {
        let schema = self.schemas.as_mut()?.mention(name)?;
        matches!(schema.kind, SchemaKind::Bound(_)).then(|| Term::new(Op::Schema(schema), &[]))
    }

    fn substitution(&mut self, variable: Word, written: &Expr, hint: Option<Ty>) -> Result<Term> {
        let (value, target) = (self.term(&written.args[0], None)?, &written.args[1]);
        if let Some(schema) = self.bound_schema(variable) {
            check_sort(value, schema.sort(), written.args[0].span)?;
            return Ok(Term::new(
                Op::Meta(Meta::Subst),
                &[schema, value, self.term(target, hint)?],
            ));
        }
        let body = self.under_binder(variable, value.sort(), |this| this.term(target, hint))?;
        let may_vary = !value.is_rigid() || value.has(Flags::SCHEMA);
        if may_vary && body.has(Flags::UPDATE | Flags::MODALITY | Flags::OLD | Flags::SCHEMA) {
            let message = "only a rigid term can be substituted under an update or modality";
            return fail(written.args[0].span, message);
        }
        Ok(body.instantiated(&[value]))
    }

    fn modal(&mut self, name: Word, text: Span, post: &Expr) -> Result<Term> {
        let declared = self.schemas.as_ref().and_then(|schemas| schemas.modality(name));
        let (op, text) = match declared {
            Some(op) => (op, text),
            None => modality(name, text).map(|(modality, text)| (Op::Modal(modality), text))?,
        };
        let program = match self.compiled.get(&text) {
            Some(&program) => program,
            None if self.schemas.is_some() => crate::taclet::program(self, text)?,
            None => self.program_of_goal(text)?,
        };
        checked(op, &[program, self.formula(post)?], name, text)
    }

    /// Only rustc can type a new program, so a person may just repeat one that the goal has.
    fn program_of_goal(&self, text: Span) -> Result<Term> {
        let written = without_blanks(text.text());
        let programs = self.scope.programs.iter().copied().chain([Term::empty_block()]);
        let mut same = programs.filter(|&program| {
            let modal = Term::new(Op::Modal(Modality::BOX), &[program, Term::bool(true)]);
            without_blanks(&self.scope.names.line(modal)) == format!("\\[{written}\\]true")
        });
        let message = "a modality here must hold a program of the goal, as it is printed";
        same.next().map_or_else(|| fail(text, message), Ok)
    }
}
