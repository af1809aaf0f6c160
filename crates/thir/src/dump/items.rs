//! Declarations of `-Zunpretty=hir-tree`.

use std::sync::{Arc, LazyLock};

use memchr::memmem::Finder;

use super::atoms::{self, Spans};
use super::tree::{Node, Read, Tree, unreadable};
use crate::items::*;
use crate::types::{DefId, FUNCTION_POINTER, Head, RAW_POINTER, TRAIT_OBJECT, Type, UNION};

/// What the index needs to know of an item; found without parsing it.
#[derive(Debug, PartialEq)]
pub enum Outline {
    Type,
    Trait { members: Vec<DefId> },
    Impl { of_trait: Option<DefId>, members: Vec<DefId> },
    ExternCrate,
    Other,
}

pub fn outline(text: &str) -> Read<Outline> {
    let Some(node) = after(text, "\nnode: ") else { return unreadable("an item", text) };
    let Some(kind) = node.strip_prefix("Item(\n").and_then(|item| after(item, "\nkind: ")) else {
        return Ok(Outline::Other);
    };
    let members = || {
        static MEMBER: LazyLock<Finder> = LazyLock::new(|| Finder::new("ItemId {\nowner_id: "));
        let starts = MEMBER.find_iter(kind.as_bytes());
        starts.map(|start| first_def_id(&kind[start..])).collect::<Read<_>>()
    };
    Ok(match kind.split(['(', ' ', ',']).next().unwrap_or_default() {
        "Struct" | "Enum" | "Union" => Outline::Type,
        "Trait" => Outline::Trait { members: members()? },
        "Impl" => {
            let of_trait = match after(kind, "\nof_trait: ") {
                Some(header) if header.starts_with("None") => None,
                Some(header) => Some(first_def_id(header)?),
                None => return unreadable("the trait of an impl", kind),
            };
            Outline::Impl { of_trait, members: members()? }
        }
        "ExternCrate" => Outline::ExternCrate,
        _ => Outline::Other,
    })
}

/// Each marker starts a line, and is mostly near: building a searcher would cost more than it saves.
fn after<'t>(text: &'t str, marker: &str) -> Option<&'t str> {
    memchr::memchr_iter(b'\n', text.as_bytes()).find_map(|at| text[at..].strip_prefix(marker))
}

fn first_def_id(text: &str) -> Read<DefId> {
    let mut starts = memchr::memchr_iter(b'D', text.as_bytes()).map(|at| &text[at..]);
    let from = starts.find(|rest| rest.starts_with("DefId(")).unwrap_or_default();
    let line = from.lines().next().unwrap_or_default();
    atoms::def_id(line.strip_suffix(',').unwrap_or(line))
}

pub fn read_item(text: &str) -> Read<Item> {
    let tree = Tree::parse(text)?;
    let owner = tree.root().field("node")?;
    let node = owner.child(0)?;
    if owner.head() == "Crate" {
        return Ok(Item { generics: Generics::default(), kind: module(node)?, span: None });
    }
    let kind = node.field("kind")?;
    if node.find("impl_kind").is_some_and(|kind| kind.text().contains("defaultness: Default")) {
        return node.unexpected("an item that cannot be specialised");
    }
    let holder = match (owner.head(), kind.head()) {
        ("Item", "Impl") => kind.child(0)?,
        ("Item", _) => kind,
        _ => node,
    };
    let declared = holder.part("Generics").ok();
    Ok(Item {
        generics: declared.map(generics).transpose()?.unwrap_or_default(),
        kind: if owner.head() == "ForeignItem" {
            ItemKind::Other
        } else {
            item_kind(kind, declared.map_or("", |it| it.text()))?
        },
        span: Spans::default().read(node.field("span")?),
    })
}

fn item_kind(kind: Node, generics: &str) -> Read<ItemKind> {
    Ok(match kind.head() {
        "Mod" => module(kind.part("Mod")?)?,
        "Use" => {
            let resolution = kind.child(0)?.field("res")?.field("type_ns")?.optional()?;
            match (resolution.filter(|found| found.head() == "Def"), kind.child(1)?) {
                (Some(target), how) if how.head() != "ListStem" => ItemKind::Use {
                    name: how.children().next().map(atoms::identifier),
                    target: atoms::def_id(target.child(1)?.head())?,
                },
                _ => ItemKind::Other,
            }
        }
        "ExternCrate" => {
            let original = kind.child(0)?.optional()?;
            ItemKind::ExternCrate {
                original: original.map(|name| atoms::quoted(name.head(), '"')).transpose()?,
            }
        }
        "Struct" => {
            let variant = variant(atoms::identifier(kind.child(0)?), kind.child(2)?, None)?;
            ItemKind::Adt { is_enum: false, variants: vec![variant] }
        }
        "Enum" => ItemKind::Adt {
            is_enum: true,
            variants: kind.part("EnumDef")?.field("variants")?.list(|node| {
                let discriminant =
                    node.field("disr_expr")?.optional()?.map(def_id_of).transpose()?;
                variant(atoms::identifier(node.field("ident")?), node.field("data")?, discriminant)
            })?,
        },
        "Trait" => {
            let supertraits = kind.field("bounds").or_else(|_| kind.child(5))?;
            ItemKind::Trait { supertraits: bounds(supertraits)?.positive }
        }
        "Impl" => {
            let node = kind.child(0)?;
            let header = node.field("of_trait")?.optional()?;
            if let Some(header) = header
                && (header.field("polarity")?.head() != "\"positive\""
                    || header.field("defaultness")?.head() != "Final")
            {
                return header.unexpected("a plain impl");
            }
            ItemKind::Impl {
                of_trait: header.map(|header| bound(header.field("trait_ref")?)).transpose()?,
                self_ty: ty(node.field("self_ty")?)?,
                derived: header.is_some_and(|header| is_derived(header).unwrap_or(false)),
            }
        }
        "Fn" => {
            let signature = kind.part("FnSig")?;
            let (header, decl) = (signature.field("header")?, signature.field("decl")?);
            let output = decl.field("output")?;
            ItemKind::Fn {
                inputs: decl.field("inputs")?.list(ty)?,
                output: if output.head() == "Return" {
                    ty(output.child(0)?)?
                } else {
                    Type::unit()
                },
                is_unsafe: header.field("safety")?.text().contains("Unsafe"),
                is_const: header.field("constness")?.head() != "NotConst",
                is_async: header.field("asyncness")?.head() != "NotAsync",
                links_lifetimes: links_lifetimes(
                    generics,
                    decl.field("inputs")?.text(),
                    output.text(),
                ),
                span: Spans::default().read(signature.field("span")?),
            }
        }
        "Const" => ItemKind::Const,
        "TyAlias" => {
            ItemKind::Alias { ty: Some(ty(kind.part("Ty")?)?), bounds: Vec::new(), sized: false }
        }
        "Type" => match kind.part("Ty") {
            Ok(value) => ItemKind::Alias { ty: Some(ty(value)?), bounds: Vec::new(), sized: false },
            Err(_) => {
                let bounds = bounds(kind.child(0)?)?;
                ItemKind::Alias { ty: None, bounds: bounds.positive, sized: !bounds.maybe_unsized }
            }
        },
        _ => ItemKind::Other,
    })
}

/// Whether a type of the signature can hold what a parameter borrows. A reference in the result
/// does not count, since it is no hiding place.
fn links_lifetimes(generics: &str, inputs: &str, output: &str) -> bool {
    let named = |text| {
        let identifiers = str::split(text, "ident: '").skip(1).filter_map(|it| it.lines().next());
        identifiers.filter_map(|it| Some(it.rsplit_once('#')?.0))
    };
    let is_linked = |name: &str| {
        let uses = named(generics).chain(named(inputs)).filter(|other| *other == name).count();
        name != "_" && (uses > 1 || !generics.contains(&format!("Plain(\n'{name}#")))
    };
    let mut in_output = output.split("Lifetime {").skip(1).map(|it| after(it, "\nsource: "));
    named(inputs).any(is_linked)
        || output.contains("OpaqueDef")
        || in_output.any(|source| !source.is_some_and(|it| it.starts_with("Reference")))
}

/// Only a macro of `core` can name a trait through a `$crate` that is `core`.
fn is_derived(header: Node) -> Read<bool> {
    let first = header.field("trait_ref")?.field("path")?.field("segments")?.child(0)?;
    Ok(first.field("ident")?.head().starts_with("$crate#")
        && atoms::def_id(first.field("res")?.child(1)?.head())?.is_std())
}

fn def_id_of(node: Node) -> Read<DefId> {
    atoms::def_id(node.field("def_id")?.head())
}

fn module(node: Node) -> Read<ItemKind> {
    let items = node.field("item_ids")?.list(|id| atoms::def_id(id.field("owner_id")?.head()))?;
    Ok(ItemKind::Module { items })
}

fn variant(name: Arc<str>, data: Node, discriminant: Option<DefId>) -> Read<Variant> {
    let field = |node: Node| Ok((atoms::identifier(node.field("ident")?), ty(node.field("ty")?)?));
    let fields = match data.head() {
        "Struct" => data.field("fields")?.list(field)?,
        "Tuple" => data.child(0)?.list(field)?,
        "Unit" => Vec::new(),
        _ => return data.unexpected("the fields of a variant"),
    };
    Ok(Variant { name, fields, discriminant })
}

fn generics(node: Node) -> Read<Generics> {
    let mut generics = Generics::default();
    for param in node.field("params")?.children() {
        let kind = param.field("kind")?;
        let default =
            |read: fn(Node) -> Read<Type>| kind.field("default")?.optional()?.map(read).transpose();
        let (const_ty, default) = match kind.head() {
            "Lifetime" => continue,
            "Type" => (None, default(ty)?),
            "Const" => (Some(ty(kind.field("ty")?)?), default(constant)?),
            _ => return kind.unexpected("a generic parameter"),
        };
        let name = param.field("name")?.child(0).map(atoms::identifier)?;
        generics.params.push(GenericParam {
            id: def_id_of(param)?,
            name,
            const_ty,
            default,
            sized: true,
        });
    }
    for predicate in node.field("predicates")?.children() {
        let kind = predicate.field("kind")?;
        match kind.head() {
            "RegionPredicate" => {}
            "BoundPredicate" => {
                let subject = ty(kind.child(0)?.field("bounded_ty")?)?;
                let bounds = bounds(kind.child(0)?.field("bounds")?)?;
                for param in &mut generics.params {
                    param.sized &=
                        !(bounds.maybe_unsized && *subject.head() == Head::Named(param.id.clone()));
                }
                generics
                    .predicates
                    .extend(bounds.positive.into_iter().map(|bound| (subject.clone(), bound)));
            }
            _ => return kind.unexpected("a predicate"),
        }
    }
    Ok(generics)
}

#[derive(Default)]
struct Bounds {
    positive: Vec<Bound>,
    maybe_unsized: bool,
}

fn bounds(list: Node) -> Read<Bounds> {
    let mut bounds = Bounds::default();
    for node in list.children() {
        match node.head() {
            "Outlives" | "Use" => {}
            "Trait" => match node.child(0)?.field("modifiers")?.field("polarity")?.head() {
                "Positive" => bounds.positive.push(bound(node.child(0)?.field("trait_ref")?)?),
                "Maybe" => bounds.maybe_unsized = true,
                _ => return node.unexpected("a positive bound"),
            },
            _ => return node.unexpected("a bound"),
        }
    }
    Ok(bounds)
}

fn bound(trait_ref: Node) -> Read<Bound> {
    let path = trait_ref.field("path")?;
    let Some(last) = path.field("segments")?.children().last() else {
        return path.unexpected("a path");
    };
    let mut bound = Bound {
        of_trait: atoms::def_id(path.field("res")?.child(1)?.head())?,
        args: arguments(last)?,
        equalities: Vec::new(),
        says_more: false,
    };
    if let Some(args) = last.field("args")?.optional()? {
        for constraint in args.field("constraints")?.children() {
            let term = constraint.field("kind")?.find("term").filter(|term| term.head() == "Ty");
            match term {
                Some(term) if constraint.field("gen_args")?.field("args")?.head() == "[]" => {
                    bound
                        .equalities
                        .push((atoms::identifier(constraint.field("ident")?), ty(term.child(0)?)?));
                }
                _ => bound.says_more = true,
            }
        }
    }
    Ok(bound)
}

/// The generic arguments of a path segment, without the lifetimes.
fn arguments(segment: Node) -> Read<Vec<Type>> {
    let Some(args) = segment.field("args")?.optional()? else { return Ok(Vec::new()) };
    let given = args.field("args")?.children().filter(|arg| arg.head() != "Lifetime");
    given
        .map(|arg| match arg.head() {
            "Type" => ty(arg.child(0)?),
            "Const" => constant(arg.child(0)?),
            _ => arg.unexpected("a generic argument"),
        })
        .collect()
}

fn constant(node: Node) -> Read<Type> {
    let kind = node.field("kind")?;
    match kind.head() {
        "Anon" => Ok(Type::leaf(Head::Unevaluated(def_id_of(kind.child(0)?)?))),
        "Path" => path(kind.child(0)?),
        other => Ok(Type::outside(&format!("a constant argument of the kind `{other}`"))),
    }
}

fn ty(node: Node) -> Read<Type> {
    let kind = node.field("kind")?;
    Ok(match kind.head() {
        "Path" => path(kind.child(0)?)?,
        "Never" => Type::leaf(Head::Never),
        "Tup" => Type::new(Head::Tuple, kind.child(0)?.list(ty)?),
        "Slice" => Type::new(Head::Slice, vec![ty(kind.child(0)?)?]),
        "Array" => Type::new(Head::Array, vec![ty(kind.child(0)?)?, constant(kind.child(1)?)?]),
        "Ref" => {
            let target = kind.part("MutTy")?;
            let head = match target.field("mutbl")?.head() {
                "Not" => Head::Ref,
                "Mut" => Head::RefMut,
                _ => return target.unexpected("a mutability"),
            };
            Type::new(head, vec![ty(target.field("ty")?)?])
        }
        "Ptr" => Type::outside(RAW_POINTER),
        "FnPtr" => Type::outside(FUNCTION_POINTER),
        "TraitObject" => Type::outside(TRAIT_OBJECT),
        other => Type::outside(&format!("a type of the kind `{other}`")),
    })
}

fn path(node: Node) -> Read<Type> {
    if node.head() == "TypeRelative" {
        let segment = node.child(1)?;
        let args = [vec![ty(node.child(0)?)?], arguments(segment)?].concat();
        return Ok(Type::new(Head::Relative(atoms::identifier(segment.field("ident")?)), args));
    }
    let path = node.part("Path")?;
    let segments: Vec<Node> = path.field("segments")?.children().collect();
    let Some((&last, before)) = segments.split_last() else { return path.unexpected("a path") };
    let resolution = path.field("res")?;
    if let Some(subject) = node.child(0)?.optional()? {
        let Some(&of_trait) = before.last() else { return path.unexpected("a trait") };
        let head = Head::Qualified(atoms::def_id(resolution.child(1)?.head())?);
        let trait_args = Type::new(Head::Tuple, arguments(of_trait)?);
        return Ok(Type::new(head, [vec![ty(subject)?, trait_args], arguments(last)?].concat()));
    }
    Ok(match resolution.head() {
        "SelfTyParam" | "SelfTyAlias" => Type::leaf(Head::SelfType),
        "PrimTy" => {
            let primitive = resolution.child(0)?;
            let name = primitive.child(0).unwrap_or(primitive).head().to_ascii_lowercase();
            Type::primitive(&name).map_or_else(|| primitive.unexpected("a primitive type"), Ok)?
        }
        "Def" => {
            let def = atoms::def_id(resolution.child(1)?.head())?;
            match resolution.child(0)?.head() {
                "Struct" | "Enum" | "TyParam" | "ConstParam" => {
                    Type::new(Head::Named(def), arguments(last)?)
                }
                "TyAlias" => Type::new(Head::Alias(def), arguments(last)?),
                "Const" => Type::leaf(Head::Unevaluated(def)),
                "Union" => Type::outside(UNION),
                _ => Type::outside(&format!("the type `{def}`")),
            }
        }
        _ => return resolution.unexpected("a resolved type"),
    })
}
