//! Calls and types in Rust syntax, for code that is added to a crate.

use std::hash::BuildHasher;

use num_bigint::BigInt;
use rustc_hash::{FxBuildHasher, FxHashSet};
use rustydl_lower::Program;
use rustydl_thir::crates::Crates;
use rustydl_thir::dump::surface;
use rustydl_thir::items::{GenericParam, ItemKind};
use rustydl_thir::resolve::{Instance, Resolver};
use rustydl_thir::types::{CONTRACTS, DefId, Head, Type};

use super::samples::Sampler;
use super::sites::{Scope, Site, identifier, position_of_crate, scope_of};
use super::{RUNTIME, external};

/// Polymorphic recursion can unfold a type for ever.
const MAX_TYPES: usize = 400;

/// How to call one instance of a function.
pub struct Call {
    pub site: Site,
    /// The `use` items that `callee` needs.
    pub imports: String,
    /// An expression for the function.
    pub callee: String,
    /// The types of its parameters, where the callee leaves them open.
    pub params: Option<Vec<String>>,
    pub support: Vec<Support>,
}

/// What a call needs elsewhere.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Support {
    /// An item that gives a type a name which all modules and crates can use.
    Item(Site, String),
    /// A type of the values that go in and out.
    Data(DataType),
}

/// A struct or an enum, at a site that sees its fields.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DataType {
    pub site: Site,
    /// What `impl` declares for `ty`, without the angle brackets.
    pub generics: String,
    pub ty: String,
    /// The path of each constructor from `Self`, and its fields.
    pub variants: Vec<(String, Vec<String>)>,
}

/// The name under which added code finds the crate at this position.
pub fn crate_alias(position: usize) -> String {
    format!("__rustydl_crate_{position}")
}

struct Speller<'a> {
    resolver: &'a Resolver,
    crates: &'a Crates,
    instance: &'a Instance,
    constants: &'a [String],
    /// The crate that the text is for.
    krate: usize,
    support: Vec<Support>,
}

pub(super) fn call(
    program: &Program,
    instance: &Instance,
    constants: &[String],
    with_types: bool,
) -> Result<Call, String> {
    let resolver = program.resolver();
    let (crates, def) = (&resolver.crates, &instance.def);
    let is_external = external::specified_name(def).is_some();
    let scope = scope_of(crates, crates.container(def).unwrap_or(def), is_external);
    let scope = scope.ok_or("no place beside it can take a harness")?;
    let is_out_of_sight = scope.outwards.is_none() && !scope.prefix.is_empty();
    if is_out_of_sight && !is_external && crates.container(def).is_none() {
        return Err("a macro declares it inside another function".into());
    }
    let krate = scope.site.krate;
    let mut speller = Speller { resolver, crates, instance, constants, krate, support: Vec::new() };
    let (imports, callee) = if is_external {
        let mut arguments = Vec::new();
        for (param, arg) in crates.params(def).iter().zip(&instance.args) {
            arguments.push((&*param.name, speller.argument(param, arg)?));
        }
        external::callee(program, def, &arguments).ok_or("a macro declares it")?
    } else {
        (String::new(), speller.callee(&scope)?)
    };
    let (inputs, output) = resolver.signature(instance)?;
    let params = (with_types
        || callee.starts_with("<_ ")
        || is_external
        || crates.params(def).iter().any(is_unnamed))
    .then(|| inputs.iter().map(|ty| speller.ty(ty)).collect())
    .transpose()?;
    speller.add_data_types(inputs.into_iter().chain([output]).collect());
    Ok(Call { site: scope.site, imports, callee, params, support: speller.support })
}

/// Whether it stands for an `impl Trait` parameter.
fn is_unnamed(param: &GenericParam) -> bool {
    param.name.starts_with("impl ")
}

fn applied(path: &str, args: &[String]) -> String {
    if args.is_empty() { path.to_owned() } else { format!("{path}::<{}>", args.join(", ")) }
}

impl Speller<'_> {
    fn callee(&mut self, scope: &Scope) -> Result<String, String> {
        let (crates, resolver, instance) = (self.crates, self.resolver, self.instance);
        let holder = crates.container(&instance.def);
        let outer = holder.map_or(0, |holder| crates.params(holder).len());
        let mut own = Vec::new();
        for (param, arg) in crates.params(&instance.def).iter().zip(&instance.args).skip(outer) {
            own.extend((!is_unnamed(param)).then(|| self.argument(param, arg)).transpose()?);
        }
        let name = applied(&identifier(instance.def.name()), &own);
        let Some(holder) = holder else { return Ok(format!("{}{name}", scope.prefix)) };
        let of_holder = Instance::new(holder, &instance.args[..outer]);
        let (of_trait, args) = match &crates.item(holder)?.kind {
            ItemKind::Impl { of_trait: None, self_ty, .. } => {
                return Ok(format!("<{}>::{name}", self.ty(&resolver.ty(self_ty, &of_holder))?));
            }
            ItemKind::Impl { of_trait: Some(bound), .. } => {
                (self.trait_of(holder, &bound.of_trait)?, resolver.header(&of_holder)?.args)
            }
            _ => (format!("{}{}", scope.prefix, identifier(holder.name())), of_holder.args),
        };
        // The header may use an alias of `std`'s, and then the parameters tell what it stands for.
        let subject = if args[0].inside().is_ok() { self.ty(&args[0])? } else { "_".to_owned() };
        Ok(format!("<{subject} as {}>::{name}", applied(&of_trait, &self.types(&args[1..])?)))
    }

    /// The path that the impl itself uses is sure to be in reach beside it.
    fn trait_of(&self, of_impl: &DefId, of_trait: &DefId) -> Result<String, String> {
        let written = self.crates.item_text(of_impl).and_then(surface::written_trait);
        let segment = |name: &String| match name.as_str() {
            "{{root}}" => String::new(),
            "$crate" if of_trait.is_std() => format!("{RUNTIME}::std"),
            "$crate" => {
                self.root_of(position_of_crate(self.crates, of_trait).unwrap_or(self.krate))
            }
            name => identifier(name),
        };
        let written = written.ok_or_else(|| format!("the trait `{of_trait}` has no path"))?;
        Ok(written.iter().map(segment).collect::<Vec<_>>().join("::"))
    }

    fn root_of(&self, krate: usize) -> String {
        if krate == self.krate { "crate".to_owned() } else { crate_alias(krate) }
    }

    fn argument(&mut self, param: &GenericParam, arg: &Type) -> Result<String, String> {
        match (param.const_ty.as_ref().map(Type::head), arg.head()) {
            (Some(Head::Bool), Head::Value(value)) => Ok((*value != BigInt::ZERO).to_string()),
            (Some(Head::Char), Head::Value(value)) => Ok(format!("'\\u{{{value:x}}}'")),
            _ => self.ty(arg),
        }
    }

    fn types(&mut self, types: &[Type]) -> Result<Vec<String>, String> {
        types.iter().map(|ty| self.ty(ty)).collect()
    }

    fn ty(&mut self, ty: &Type) -> Result<String, String> {
        let std = format!("{RUNTIME}::std");
        Ok(match ty.parts() {
            (Head::Bool | Head::Char | Head::Int(_) | Head::Str | Head::Float(_), _) => {
                format!("{std}::primitive::{ty}")
            }
            (Head::Value(value), _) => format!("{{ {value} }}"),
            (Head::Tuple, fields) => {
                format!(
                    "({})",
                    self.types(fields)?.iter().map(|it| it.clone() + ",").collect::<String>()
                )
            }
            (Head::Array, [of, length]) => format!("[{}; {}]", self.ty(of)?, self.ty(length)?),
            (Head::Slice, [of]) => format!("[{}]", self.ty(of)?),
            (Head::Ref, [of]) => format!("&{}", self.ty(of)?),
            (Head::RefMut, [of]) => format!("&mut {}", self.ty(of)?),
            (Head::Vec, args) => applied(&format!("{std}::vec::Vec"), &self.types(args)?),
            (Head::Box, args) => applied(&format!("{std}::boxed::Box"), &self.types(args)?),
            (Head::Adt(def), args) if def.root() != CONTRACTS => {
                let path = match def.segments().next() {
                    Some(module) if def.is_model() => format!("{std}::{module}::{}", def.name()),
                    _ => self.path_of(def).ok_or_else(|| format!("`{ty}` has no path"))?,
                };
                applied(&path, &self.arguments(def, args)?)
            }
            (Head::Param { index, .. }, _) => self.parameter(*index)?,
            _ => return Err(format!("compiled code cannot name the type `{ty}`")),
        })
    }

    /// What stands for a const parameter, or for one with an `Fn` bound.
    fn parameter(&mut self, index: usize) -> Result<String, String> {
        let params = self.crates.params(&self.instance.def);
        if params[index].const_ty.is_some() {
            let rank = params[..index].iter().filter(|param| param.const_ty.is_some()).count();
            let value = self.constants.get(rank).ok_or("a const parameter has no value")?;
            return Ok(format!("{{ {value} }}"));
        }
        // Made-up values of the user's types could break their invariants.
        let is_users = |head: &Head| matches!(head, Head::Adt(def) if !def.is_model());
        let is_closure = |head: &Head| matches!(head, Head::Param { index, .. } if params[*index].const_ty.is_none());
        let result = Sampler(self.resolver).result_of_callable(self.instance, index);
        let result = result.filter(|ty| !ty.contains(is_users) && !ty.contains(is_closure));
        let result = result.ok_or_else(|| format!("no closure fits `{}`", params[index].name))?;
        Ok(format!("{RUNTIME}::Closure::<{}>", self.ty(&result)?))
    }

    fn lifetimes(&self, adt: &DefId) -> usize {
        self.crates.item_text(adt).and_then(surface::lifetime_count).unwrap_or(0)
    }

    fn arguments(&mut self, adt: &DefId, args: &[Type]) -> Result<Vec<String>, String> {
        let mut spelt = vec!["'_".to_owned(); self.lifetimes(adt)];
        for (param, arg) in self.crates.params(adt).iter().zip(args) {
            spelt.push(self.argument(param, arg)?);
        }
        Ok(spelt)
    }

    /// The declarations of an ADT's parameters other than lifetimes, and their names.
    fn generics(&self, adt: &DefId) -> (Vec<String>, Vec<String>) {
        let generic = self.resolver.at_own_params(adt);
        let (mut declared, mut names) = (Vec::new(), Vec::new());
        for (index, param) in self.crates.params(adt).iter().enumerate() {
            let name = format!("__P{index}");
            declared.push(match &param.const_ty {
                Some(ty) => format!("const {name}: {}", self.resolver.ty(ty, &generic)),
                None => name.clone(),
            });
            names.push(name);
        }
        (declared, names)
    }

    /// A module between the root and the type may be private, so an alias is handed up to the root.
    fn path_of(&mut self, adt: &DefId) -> Option<String> {
        let Scope { site, prefix, outwards } = scope_of(self.crates, adt, false)?;
        let (name, root) = (identifier(adt.name()), self.root_of(site.krate));
        let Some(outwards) = outwards else { return Some(name) };
        if outwards.is_empty() && site.krate == self.krate {
            return Some(format!("{root}{}{name}", prefix.strip_prefix("self")?));
        }
        let alias = format!("__Rustydl{:x}", FxBuildHasher.hash_one(adt));
        let lifetimes: Vec<String> = (0..self.lifetimes(adt)).map(|at| format!("'l{at}")).collect();
        let (declared, names) = self.generics(adt);
        let declared = [&lifetimes[..], &declared].concat().join(", ");
        let meant = applied(&format!("{prefix}{name}"), &[lifetimes, names].concat());
        self.support.push(Support::Item(site, format!("pub type {alias}<{declared}> = {meant};")));
        let handed_up = |(site, path)| Support::Item(site, format!("pub use {path}{alias};"));
        self.support.extend(outwards.into_iter().map(handed_up));
        Some(format!("{root}::{alias}"))
    }

    fn add_data_types(&mut self, mut pending: Vec<Type>) {
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop().filter(|_| seen.len() < MAX_TYPES) {
            if !seen.insert(ty.clone()) {
                continue;
            }
            pending.extend_from_slice(ty.args());
            if let (Head::Adt(def), args) = ty.parts()
                && !def.is_model()
                && def.root() != CONTRACTS
            {
                let fields = self.resolver.fields(&Instance::new(def, args));
                pending.extend(fields.unwrap_or_default().concat());
                let data = self.data_type(def, args);
                self.support.extend(data.map(Support::Data));
            }
        }
    }

    fn data_type(&mut self, adt: &DefId, args: &[Type]) -> Option<DataType> {
        let Some(ItemKind::Adt { is_enum, variants }) = self.crates.kind(adt) else { return None };
        let Scope { site, prefix, .. } = scope_of(self.crates, adt, false)?;
        // An impl for all instances would have to repeat the bounds.
        let (generics, args) = if self.crates.predicates(adt).next().is_none() {
            let (declared, names) = self.generics(adt);
            (declared.join(", "), [vec!["'_".to_owned(); self.lifetimes(adt)], names].concat())
        } else {
            let outer = std::mem::replace(&mut self.krate, site.krate);
            let args = self.arguments(adt, args);
            self.krate = outer;
            (String::new(), args.ok()?)
        };
        let variant = |variant: &rustydl_thir::items::Variant| {
            let path =
                if *is_enum { format!("::{}", identifier(&variant.name)) } else { String::new() };
            (format!("Self{path}"), variant.fields.iter().map(|it| identifier(&it.0)).collect())
        };
        let ty = applied(&format!("{prefix}{}", identifier(adt.name())), &args);
        Some(DataType { site, generics, ty, variants: variants.iter().map(variant).collect() })
    }
}
