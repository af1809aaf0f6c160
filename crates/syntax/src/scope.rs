//! The names that a text may use.

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_logic::{
    Adt, Function, Named, Names, Op, Sequent, Source, Span, Term, TermSet, Ty, TyKind,
};

use crate::error::{Result, fail};
use crate::parse::{Dialect, Parser};
use crate::resolve::Resolver;
use crate::subsorts::Subsorts;
use crate::tree::{Expr, Form, Generic, Type, Word};

/// A declared function symbol with sort parameters. Each instance is a symbol of its own.
#[derive(Clone, Debug)]
pub(crate) struct Parametric {
    pub generics: Vec<Word>,
    pub params: Vec<Type>,
    pub result: Option<Type>,
}

/// Reads terms as people write them, in the spelling of contracts or of KeY.
#[derive(Clone, Debug)]
pub struct Scope {
    pub(crate) names: Names,
    /// Structs, enums and opaque types, by their text without blanks.
    pub(crate) types: FxHashMap<String, Ty>,
    pub(crate) adts: Vec<Adt>,
    pub(crate) parametric_sorts: FxHashMap<Word, usize>,
    pub(crate) parametric_symbols: FxHashMap<Word, Parametric>,
    pub(crate) subsorts: Subsorts,
    /// Declared sorts that must not be used, and what they are.
    pub(crate) unsupported: FxHashMap<Word, &'static str>,
    /// A modality must hold one of these.
    pub(crate) programs: Vec<Term>,
    pub(crate) pointer_bits: u8,
    seen_types: FxHashSet<Ty>,
}

/// A recursive type may unfold without end.
const MAX_TYPES: usize = 5_000;

pub(crate) fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Scope {
    pub(crate) fn empty(pointer_bits: u8) -> Scope {
        Scope {
            names: Names::default(),
            types: FxHashMap::default(),
            adts: Vec::new(),
            parametric_sorts: FxHashMap::default(),
            parametric_symbols: FxHashMap::default(),
            subsorts: Subsorts::default(),
            unsupported: FxHashMap::default(),
            programs: Vec::new(),
            pointer_bits,
            seen_types: FxHashSet::default(),
        }
    }

    /// Everything in the goal, under the names that the printer gives it.
    pub fn new(goal: &Sequent) -> Scope {
        let mut scope = Scope { names: Names::of_sequent(goal), ..Scope::empty(64) };
        let mut seen = TermSet::default();
        for (_, entry) in goal.iter() {
            entry.formula.walk(|term| {
                scope.note_type(term.ty());
                match term.op() {
                    Op::Forall(binder) | Op::Exists(binder) => scope.note_type(binder.ty),
                    Op::InType(ty) => scope.note_type(ty),
                    Op::Modal(_) => scope.programs.extend(term.args().first()),
                    _ => {}
                }
                seen.insert(term)
            });
        }
        scope
    }

    /// The width of `usize` and `isize`, if it is not 64.
    pub fn with_pointer_bits(self, pointer_bits: u8) -> Scope {
        Scope { pointer_bits, ..self }
    }

    /// Adds what the goal does not mention. Its own names stay as they are.
    pub fn with(mut self, more: impl IntoIterator<Item = Named>) -> Scope {
        let more: Vec<Named> = more.into_iter().collect();
        for named in &more {
            let types = match named {
                Named::Var(var) => vec![var.ty],
                Named::Symbol(symbol) => [&symbol.params[..], &[symbol.result]].concat(),
                Named::Function(it) => it.params.iter().chain([&it.result]).map(|v| v.ty).collect(),
            };
            types.into_iter().for_each(|ty| self.note_type(ty));
        }
        self.names.extend(more);
        self
    }

    pub fn with_functions(self, functions: impl IntoIterator<Item = Function>) -> Scope {
        self.with(functions.into_iter().map(Named::Function))
    }

    /// Adds what a file declares.
    pub fn with_declarations(mut self, file: &Scope) -> Scope {
        self.subsorts.extend(&file.subsorts);
        self.parametric_sorts.extend(&file.parametric_sorts);
        self.parametric_symbols.extend(file.parametric_symbols.clone());
        file.types.values().for_each(|&ty| self.note_type(ty));
        self.with(file.names.iter().map(|(_, named)| named))
    }

    /// Makes `name` mean this, whatever it meant before.
    pub fn with_alias(mut self, name: &str, meaning: Named) -> Scope {
        self = self.with([meaning]);
        self.names.alias(name, meaning);
        self
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn refuse_if_unsupported(&self, name: &str, span: Span) -> Result<()> {
        self.unsupported
            .get(name)
            .map_or(Ok(()), |what| fail(span, format!("{what} is not supported")))
    }

    fn note_type(&mut self, ty: Ty) {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop().filter(|_| self.seen_types.len() < MAX_TYPES) {
            if !self.seen_types.insert(ty) {
                continue;
            }
            if let TyKind::Adt(adt) = ty.kind() {
                self.adts.push(*adt);
            }
            if let TyKind::Adt(_) | TyKind::Opaque(_) = ty.written() {
                self.types.entry(without_blanks(&ty.to_string())).or_insert(ty);
            }
            pending.extend(ty.parts());
        }
    }

    /// A term, formula or update of this sort. The span of an error counts bytes of `text`.
    pub fn term(&self, text: &str, sort: Option<Ty>) -> Result<Term> {
        let (written, mut resolver) = (parse(text)?, Resolver::new(self, Dialect::Rust));
        match sort {
            Some(sort) => resolver.of_sort(&written, sort),
            None => resolver.term(&written, None),
        }
    }

    pub fn formula(&self, text: &str) -> Result<Term> {
        self.term(text, Some(Ty::bool()))
    }

    /// `f(a, b)`, for any function in scope: a lemma, say.
    pub fn call(&self, text: &str) -> Result<(Function, Vec<Term>)> {
        let written = parse(text)?;
        let Form::Name { path, called: true, .. } = written.form else {
            return fail(written.span, "expected a call such as `lemma(x)`");
        };
        let mut resolver = Resolver::new(self, Dialect::Rust);
        let Some(function) = resolver.function(path, &written) else {
            return resolver.unknown(path, written.span);
        };
        let params: Vec<Ty> = function.params.iter().map(|param| param.ty).collect();
        Ok((function, resolver.arguments(&written, &params)?))
    }
}

fn parse(text: &str) -> Result<Expr> {
    let source = Source::new("input".into(), text.into(), false);
    let mut parser = Parser::new(whole(source), Dialect::Rust)?;
    let written = parser.term()?;
    parser.finish().map(|()| written)
}

pub(crate) fn whole(source: Source) -> Span {
    Span { source, start: 0, end: source.text.len() as u32 }
}

impl Generic {
    pub(crate) fn span(&self) -> Span {
        match self {
            Generic::Type(ty) => ty.span,
            Generic::Const(value) => value.span,
        }
    }
}
