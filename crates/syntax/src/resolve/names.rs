//! Variables, declared symbols and functions.

use rustydl_logic::{Function, FunctionKind, Named, Op, Span, Symbol, Term, Ty, TyKind};

use super::types::instance_name;
use super::{Resolver, builtins, check_sort, checked, data, fits};
use crate::error::{Result, fail, suggestion};
use crate::parse::Dialect;
use crate::scope::{Parametric, without_blanks};
use crate::tree::{Expr, Generic, Word};

impl Resolver<'_> {
    pub(super) fn named(
        &mut self,
        path: Word,
        generics: &[Generic],
        called: bool,
        written: &Expr,
        hint: Option<Ty>,
    ) -> Result<Term> {
        let is_plain = !called && generics.is_empty();
        if is_plain && let Some(variable) = self.variable(path, written) {
            return Ok(variable);
        }
        if let Some(Named::Symbol(symbol)) = self.scope.names.meaning(path)
            && generics.is_empty()
            && !(called && symbol.params.is_empty() && !written.args.is_empty())
        {
            return self.applied(symbol, written);
        }
        if let Some(parametric) = self.scope.parametric_symbols.get(path) {
            let symbol = self.symbol_instance(path, parametric, generics, written.span)?;
            return self.applied(symbol, written);
        }
        if let Some(function) = self.function(path, written) {
            let params: Vec<Ty> = function.params.iter().map(|param| param.ty).collect();
            let args = self.arguments(written, &params)?;
            return application(function, &args, written.span);
        }
        if let Some(value) = self.constructor(path, None, written, hint)? {
            return Ok(value);
        }
        match self.builtin(path, generics, written, hint)? {
            Some(term) => Ok(term),
            None => {
                self.selector(path, written)?.map_or_else(|| self.unknown(path, written.span), Ok)
            }
        }
    }

    fn variable(&mut self, name: Word, written: &Expr) -> Option<Term> {
        let mut innermost_first = self.bound.iter().rev().zip(0..);
        if let Some(((_, ty), index)) = innermost_first.find(|((bound, _), _)| *bound == name) {
            return Some(Term::new(Op::Bound(index, ty.sort()), &[]));
        }
        if let Some(schema) = self.schemas.as_mut().and_then(|schemas| schemas.mention(name)) {
            return Some(Term::new(Op::Schema(schema), &[]));
        }
        self.const_parameter(written).or_else(|| match self.scope.names.meaning(name)? {
            Named::Var(var) => Some(Term::var(var)),
            _ => None,
        })
    }

    pub fn unknown<T>(&self, name: &str, span: Span) -> Result<T> {
        self.scope.refuse_if_unsupported(name, span)?;
        if let Some(schemas) = &self.schemas {
            schemas.refuse_if_unsupported(name, span)?;
        }
        let declared = self.scope.names.iter().map(|(name, _)| name);
        let known = declared.chain(self.bound.iter().map(|bound| bound.0));
        let hint = suggestion(name, known.chain(builtins::names()));
        fail(span, format!("unknown name `{name}`{hint}"))
    }

    fn applied(&mut self, symbol: Symbol, written: &Expr) -> Result<Term> {
        let args = self.arguments(written, &symbol.params)?;
        checked(Op::Symbol(symbol), &args, &symbol.name, written.span)
    }

    fn symbol_instance(
        &mut self,
        name: Word,
        declared: &Parametric,
        generics: &[Generic],
        span: Span,
    ) -> Result<Symbol> {
        let arguments = self.definite_arguments(generics, declared.generics.len(), span)?;
        let mut inner = Resolver::new(self.scope, self.dialect);
        inner.instance = declared.generics.iter().copied().zip(arguments.iter().copied()).collect();
        let result = declared.result.as_ref().map_or(Ok(Ty::bool()), |ty| inner.ty(ty))?;
        let params = inner.types(&declared.params)?.into_iter().map(Ty::sort).collect();
        Ok(Symbol::new(instance_name(name, &arguments).as_str(), params, result.sort()))
    }

    /// By the printer's name, or by a tail of its path. Of several, the first that takes the
    /// arguments.
    pub fn function(&mut self, path: &str, written: &Expr) -> Option<Function> {
        let path = without_blanks(path);
        let tail = format!("::{path}");
        let mut found: Vec<(&str, Function)> = (self.scope.names.iter())
            .filter_map(
                |(name, it)| if let Named::Function(it) = it { Some((name, it)) } else { None },
            )
            .filter(|(name, it)| *name == path || **it.item == path || it.item.ends_with(&tail))
            .collect();
        found.sort_by_key(|&(name, _)| (name != path, name));
        let may_retry = found.len() > 1 && written.depth <= 6;
        let takes_them = |(_, function): &&(&str, Function)| {
            let params: Vec<Ty> = function.params.iter().map(|param| param.ty).collect();
            may_retry && self.arguments(written, &params).is_ok()
        };
        found.iter().find(takes_them).or(found.first()).map(|found| found.1)
    }

    pub fn arguments(&mut self, call: &Expr, params: &[Ty]) -> Result<Vec<Term>> {
        self.values(&call.args, params, call.span)
    }

    pub(super) fn values(&mut self, args: &[Expr], params: &[Ty], span: Span) -> Result<Vec<Term>> {
        check_count(args.len(), params.len(), span)?;
        let value = |(arg, &param): (&Expr, &Ty)| {
            let term = self.term(arg, Some(param))?;
            check_sort(self.coerced(term, param), param, arg.span)
        };
        args.iter().zip(params).map(value).collect()
    }

    /// Adds or removes references, as a method call does. A goal has mostly lost them.
    pub(super) fn coerced(&self, term: Term, wanted: Ty) -> Term {
        let value = data::referent(term);
        match wanted.kind() {
            _ if fits(term.sort(), wanted) => term,
            _ if self.scope.subsorts.includes(wanted, term.sort()) => {
                self.scope.subsorts.widened(term, wanted)
            }
            _ if self.dialect == Dialect::Key => term,
            TyKind::Shared(of) if fits(value.sort(), *of) => value.ref_shared(),
            _ if fits(value.sort(), wanted) => value,
            _ => term,
        }
    }
}

pub(super) fn check_count(found: usize, wanted: usize, span: Span) -> Result<()> {
    if found == wanted {
        return Ok(());
    }
    let plural = if wanted == 1 { "" } else { "s" };
    fail(span, format!("`{}` needs {wanted} argument{plural}, not {found}", span.excerpt()))
}

pub(super) fn application(function: Function, args: &[Term], span: Span) -> Result<Term> {
    if function.kind == FunctionKind::Program {
        let name = function.item;
        return fail(span, format!("`{name}` is neither `#[logic]` nor `#[pure]`"));
    }
    checked(Op::Apply(function), args, &function.item, span)
}
