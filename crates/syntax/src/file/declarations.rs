//! Puts the sorts, symbols, variables and taclets of files into a scope.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use rustydl_kernel::{Standing, Taclet};
use rustydl_logic::{Adt, AdtKind, Name, Named, Span, Symbol, Ty, TyKind, Var, Variant};

use super::choices::Choices;
use super::sections::{Constructor, Sections, Signature, Sort};
use crate::error::{Result, fail};
use crate::parse::Dialect;
use crate::resolve::Resolver;
use crate::scope::{Parametric, Scope};
use crate::taclet::{Schemas, TacletReader};
use crate::tree::{Type, Word};

pub(super) struct Declarations {
    pub scope: Scope,
    pub variables: Vec<Var>,
    pub unique: Vec<Symbol>,
    pub taclets: Vec<(Taclet, Span)>,
    schemas: Schemas,
    /// Sorts, terms and taclets each have names of their own.
    taken: FxHashSet<(&'static str, Word)>,
}

impl Declarations {
    pub fn new(pointer_bits: u8) -> Declarations {
        Declarations {
            scope: Scope::empty(pointer_bits),
            variables: Vec::new(),
            unique: Vec::new(),
            taclets: Vec::new(),
            schemas: Schemas::default(),
            taken: FxHashSet::default(),
        }
    }

    /// Each kind of declaration may use those of the kinds before it, whichever file has them.
    pub fn add(
        &mut self,
        files: &mut [Sections],
        choices: &Choices,
        standing: Standing,
    ) -> Result<()> {
        for sort in files.iter().flat_map(|file| &file.sorts) {
            let name = self.claim_sort(sort.name)?;
            if !sort.bounds.is_empty() && (sort.is_generic || sort.parameters > 0) {
                let reason = "a generic or parametric sort with `\\extends` or `\\oneof`";
                self.scope.unsupported.insert(name, reason);
            } else if sort.parameters > 0 {
                self.scope.parametric_sorts.insert(name, sort.parameters);
            } else {
                let kind = if sort.is_generic { TyKind::Any } else { TyKind::Opaque(name.into()) };
                self.scope.types.insert(name.into(), Ty::new(kind));
            }
        }
        self.datatypes(&Vec::from_iter(files.iter().flat_map(|file| &file.datatypes)))?;
        for sort in files.iter().flat_map(|file| &file.sorts) {
            self.supersorts(sort)?;
        }
        for signature in files.iter().flat_map(|file| &file.signatures) {
            self.symbol(signature)?;
        }
        for (name, ty) in files.iter().flat_map(|file| &file.variables) {
            let var = Var::new(self.claim("name", *name)?, 0, self.definite(ty)?);
            self.scope.names.extend([Named::Var(var)]);
            self.variables.push(var);
        }
        files.iter_mut().try_for_each(|file| self.rules(file, choices, standing))
    }

    fn claim(&mut self, kind: &'static str, name: Span) -> Result<Word> {
        if kind == "name" && matches!(name.text(), "true" | "false" | "TRUE" | "FALSE" | "skip") {
            return fail(name, format!("`{}` is built in", name.text()));
        }
        if self.taken.insert((kind, name.text())) {
            return Ok(name.text());
        }
        fail(name, format!("the {kind} `{}` is declared twice", name.text()))
    }

    fn claim_sort(&mut self, name: Span) -> Result<Word> {
        let claimed = self.claim("sort", name)?;
        let bare = Type { form: crate::tree::TypeForm::Named(claimed, Vec::new()), span: name };
        match Resolver::new(&self.scope, Dialect::Key).ty(&bare) {
            Ok(_) => fail(name, format!("the sort `{claimed}` is built in")),
            Err(_) => Ok(claimed),
        }
    }

    fn supersorts(&mut self, sort: &Sort) -> Result<()> {
        let Some(&own) = self.scope.types.get(sort.name.text()) else { return Ok(()) };
        for written in &sort.bounds {
            let parent = self.definite(written)?.sort();
            if !has_room(parent) {
                return fail(written.span, "a sort can only extend `int` or a declared sort");
            }
            if !self.scope.subsorts.declare(own, parent) {
                return fail(written.span, "these sorts extend each other, or there are too many");
            }
        }
        Ok(())
    }

    fn definite(&self, written: &Type) -> Result<Ty> {
        let ty = Resolver::new(&self.scope, Dialect::Key).value_type(written)?;
        // A datatype may not be defined yet, so this must not look into one.
        let mut pending = vec![ty];
        while let Some(part) = pending.pop() {
            match part.kind() {
                TyKind::Any => return fail(written.span, "a generic sort is not supported here"),
                TyKind::Adt(_) => {}
                TyKind::Place(of) => pending.push(*of),
                _ => pending.extend(part.parts()),
            }
        }
        Ok(ty)
    }

    fn symbol(&mut self, signature: &Signature) -> Result<()> {
        let name = self.claim("name", signature.name)?;
        let Signature { generics, params, result, .. } = signature;
        if !generics.is_empty() {
            if signature.is_unique {
                return fail(signature.name, "`\\unique` with parameters is not supported");
            }
            let (generics, params, result) = (generics.clone(), params.clone(), result.clone());
            self.scope.parametric_symbols.insert(name, Parametric { generics, params, result });
            return Ok(());
        }
        let params = params.iter().map(|ty| self.definite(ty)).collect::<Result<_>>()?;
        let result = result.as_ref().map_or(Ok(Ty::bool()), |ty| self.definite(ty))?;
        if signature.is_unique && !has_room(result.sort()) {
            return fail(
                signature.name,
                "a `\\unique` function must give `int` or a declared sort",
            );
        }
        let symbol = Symbol::new(name, params, result);
        self.scope.names.extend([Named::Symbol(symbol)]);
        self.unique.extend(signature.is_unique.then_some(symbol));
        Ok(())
    }

    fn datatypes(&mut self, datatypes: &[&(Span, Vec<Constructor>)]) -> Result<()> {
        let mut cells = Vec::new();
        for (name, _) in datatypes {
            let name = Name::new(self.claim_sort(*name)?);
            let cell = Arc::new(OnceLock::<Vec<Variant>>::new());
            cells.push(Arc::clone(&cell));
            let variants = move |_| cell.get().cloned().unwrap_or_default();
            let adt = Adt::new(name, name, AdtKind::Enum, false, variants);
            self.scope.types.insert(name.to_string(), adt.ty());
            self.scope.adts.push(adt);
        }
        for ((_, constructors), cell) in datatypes.iter().zip(cells) {
            let variants = constructors.iter().map(|it| self.variant(it)).collect::<Result<_>>()?;
            cell.get_or_init(|| variants);
        }
        let adts = &self.scope.adts[self.scope.adts.len() - datatypes.len()..];
        for ((name, constructors), adt) in datatypes.iter().zip(adts) {
            if adt.variants().len() != constructors.len() {
                return fail(*name, "a parametric sort over a datatype is not supported here");
            }
        }
        match without_values(adts) {
            Some(at) => fail(datatypes[at].0, "this datatype has no finite value"),
            None => Ok(()),
        }
    }

    fn variant(&mut self, constructor: &Constructor) -> Result<Variant> {
        let fields = constructor.fields.iter();
        Ok(Variant {
            name: self.claim("name", constructor.name)?.into(),
            field_names: fields.clone().map(|field| field.0.text().into()).collect(),
            field_types: fields.map(|field| self.definite(&field.1)).collect::<Result<_>>()?,
        })
    }

    fn rules(&mut self, file: &mut Sections, choices: &Choices, standing: Standing) -> Result<()> {
        let parser = &mut file.parser;
        for &position in &file.schema_sections {
            parser.go_to(position);
            parser.expect("{")?;
            while !parser.eat("}") {
                self.schemas.declare(parser, &self.scope)?;
            }
        }
        for &position in &file.rule_sections {
            parser.go_to(position);
            let is_active = choices.guard(parser)?;
            parser.expect("{")?;
            while !parser.eat("}") {
                let (scope, schemas) = (&self.scope, &mut self.schemas);
                let taclet = TacletReader { parser, scope, schemas, choices, standing }.taclet()?;
                if !parser.sees("}") {
                    parser.expect(";")?;
                }
                if let Some((taclet, name)) = taclet.filter(|_| is_active) {
                    self.claim("taclet", name)?;
                    self.taclets.push((taclet, name));
                }
            }
        }
        Ok(())
    }
}

/// The position of a datatype that no constructor can start to build. The logic takes every sort
/// to have a value.
fn without_values(adts: &[Adt]) -> Option<usize> {
    fn has_value(ty: Ty, empty: &FxHashSet<Adt>) -> bool {
        match ty.kind() {
            TyKind::Adt(adt) => !empty.contains(adt),
            _ => ty.parts().into_iter().all(|part| has_value(part, empty)),
        }
    }
    let mut empty: FxHashSet<Adt> = adts.iter().copied().collect();
    loop {
        let before = empty.len();
        for adt in adts {
            let can_be_built =
                |it: &Variant| it.field_types.iter().all(|&ty| has_value(ty, &empty));
            if adt.variants().iter().any(can_be_built) {
                empty.remove(adt);
            }
        }
        if empty.len() == before {
            return adts.iter().position(|adt| empty.contains(adt));
        }
    }
}

/// Any other sort may have too few values for all that is declared to differ.
fn has_room(sort: Ty) -> bool {
    matches!(sort.kind(), TyKind::Opaque(_) | TyKind::Integer)
}
