//! Rust types and KeY's sorts.

use rustydl_logic::{Flags, IntTy, Span, Term, Ty, TyKind};

use super::Resolver;
use crate::error::{Result, fail, suggestion};
use crate::scope::without_blanks;
use crate::subsorts::Subsorts;
use crate::tree::{Expr, Form, Generic, Type, TypeForm, Word};

#[derive(Clone, Copy, Debug)]
pub(super) enum Argument {
    Type(Ty),
    Const(Term),
}

/// The name of one instance of a parametric sort or symbol.
pub(super) fn instance_name(name: &str, arguments: &[Argument]) -> String {
    let text = |argument: &Argument| match argument {
        Argument::Type(ty) => ty.sort().to_string(),
        Argument::Const(value) => format!("const {}", value.printed()),
    };
    format!("{name}<[{}]>", arguments.iter().map(text).collect::<Vec<_>>().join(", "))
}

impl Resolver<'_> {
    pub fn ty(&mut self, written: &Type) -> Result<Ty> {
        Ok(Ty::new(match &written.form {
            TypeForm::Named(name, generics) => {
                return self.named_type(name, generics, written.span);
            }
            TypeForm::Shared(inner) => TyKind::Shared(self.ty(inner)?),
            TypeForm::Mut(inner) => TyKind::Mut(self.ty(inner)?),
            TypeForm::Slice(inner) => TyKind::Slice(self.ty(inner)?),
            TypeForm::Array(inner, length) => {
                TyKind::Array(self.ty(inner)?, self.constant(length)?)
            }
            TypeForm::Tuple(fields) => TyKind::Tuple(self.types(fields)?),
        }))
    }

    /// The type of a declared symbol or a quantified variable. There, `any` is a sort of its own.
    pub fn value_type(&mut self, written: &Type) -> Result<Ty> {
        if written.span.text() == "any" { Ok(Subsorts::top()) } else { self.ty(written) }
    }

    pub fn types(&mut self, written: &[Type]) -> Result<Vec<Ty>> {
        written.iter().map(|ty| self.ty(ty)).collect()
    }

    fn constant(&mut self, written: &Expr) -> Result<Term> {
        let value = self.integer(written)?;
        // An instance of a parametric symbol is known by its text, which the printer could cut short.
        const MAX_SIZE: u32 = 50;
        if value.size() > MAX_SIZE {
            return fail(written.span, "this constant is too long");
        }
        if value.is_rigid() && value.loose() == 0 {
            return Ok(value);
        }
        fail(written.span, format!("`{}` is not a constant", written.span.excerpt()))
    }

    pub(super) fn generic_arguments(&mut self, generics: &[Generic]) -> Result<Vec<Argument>> {
        let argument = |generic: &Generic| match generic {
            Generic::Type(ty) => self.ty(ty).map(Argument::Type),
            Generic::Const(value) => self.constant(value).map(Argument::Const),
        };
        generics.iter().map(argument).collect()
    }

    /// The arguments of a declared sort or symbol, which must say which instance is meant.
    pub(super) fn definite_arguments(
        &mut self,
        generics: &[Generic],
        count: usize,
        span: Span,
    ) -> Result<Vec<Argument>> {
        let arguments = self.generic_arguments(generics)?;
        if arguments.len() != count {
            return fail(span, format!("this takes {count} arguments in `<[..]>`"));
        }
        // An instance is known by its text, in which two functions can have one name.
        let is_call = |argument: &Argument| matches!(argument, Argument::Const(value) if value.has(Flags::APPLY | Flags::QUANTIFIER));
        if arguments.iter().any(is_call) {
            return fail(span, "a const argument may hold only numbers and declared constants");
        }
        let is_schematic = |argument: &Argument| match argument {
            Argument::Type(ty) => ty.contains(|part| part == Ty::any()),
            Argument::Const(value) => value.has(Flags::SCHEMA),
        };
        match arguments.iter().position(is_schematic) {
            Some(at) => fail(generics[at].span(), "a generic argument here is not supported"),
            None => Ok(arguments),
        }
    }

    fn named_type(&mut self, name: Word, generics: &[Generic], span: Span) -> Result<Ty> {
        if let Some(Argument::Type(ty)) = self.instance.get(name) {
            return Ok(*ty);
        }
        if let Some(ty) = self.type_in_scope(span.text()) {
            return Ok(ty);
        }
        if let Some(&count) = self.scope.parametric_sorts.get(name) {
            let name = instance_name(name, &self.definite_arguments(generics, count, span)?);
            return Ok(Ty::new(TyKind::Opaque(name.as_str().into())));
        }
        use Argument::{Const, Type};
        let arguments = self.generic_arguments(generics)?;
        let types = || arguments.iter().map(|it| if let Type(ty) = it { Some(*ty) } else { None });
        Ok(Ty::new(match (name, &arguments[..]) {
            ("bool", []) => TyKind::Bool,
            ("int" | "Int", []) => TyKind::Integer,
            ("char", []) => TyKind::Char,
            ("str", []) => TyKind::Str,
            ("never", []) => TyKind::Never,
            ("any", []) => TyKind::Any,
            ("Unit", []) => TyKind::Tuple(Vec::new()),
            (_, []) if let Some(int) = self.int_type(name) => TyKind::Int(int),
            ("SRef", &[Type(of)]) => TyKind::Shared(of),
            ("MRef", &[Type(of)]) => TyKind::Mut(of),
            ("Place", &[Type(of)]) => TyKind::Place(of),
            ("Seq", &[Type(of)]) => TyKind::Seq(of),
            ("Vec", &[Type(of)]) => TyKind::Vec(of),
            ("Box", &[Type(of)]) => TyKind::Box(of),
            ("Array", &[Type(of), Const(length)]) => TyKind::Array(of, length),
            _ if name == format!("Tuple{}", arguments.len())
                && let Some(fields) = types().collect() =>
            {
                TyKind::Tuple(fields)
            }
            _ => {
                self.scope.refuse_if_unsupported(name, span)?;
                let known = self.scope.types.keys().map(String::as_str).chain(["int", "bool"]);
                let hint = suggestion(span.text(), known);
                return fail(span, format!("unknown sort `{}`{hint}", span.excerpt()));
            }
        }))
    }

    pub(super) fn int_type(&self, name: &str) -> Option<IntTy> {
        IntTy::from_name(name, self.scope.pointer_bits)
    }

    /// By its whole name, or by its name without modules if no other type has that.
    fn type_in_scope(&self, text: &str) -> Option<Ty> {
        let (types, text) = (&self.scope.types, without_blanks(text));
        let mut close = types.iter().filter(|(name, _)| without_modules(name) == text);
        types
            .get(&text)
            .or_else(|| close.next().filter(|_| close.next().is_none()).map(|it| it.1))
            .copied()
    }

    /// The value of a `const` parameter of the parametric symbol being instantiated.
    pub(super) fn const_parameter(&self, written: &Expr) -> Option<Term> {
        let Form::Name { path, called: false, .. } = written.form else { return None };
        if let Argument::Const(value) = self.instance.get(path)? { Some(*value) } else { None }
    }
}

/// `Option<Node>` for `std::option::Option<tree::Node>`.
fn without_modules(name: &str) -> String {
    let in_name = |character: char| character.is_alphanumeric() || character == '_';
    let mut segments: Vec<&str> = name.split("::").collect();
    let last = segments.pop().unwrap_or_default();
    segments.into_iter().map(|segment| segment.trim_end_matches(in_name)).chain([last]).collect()
}
