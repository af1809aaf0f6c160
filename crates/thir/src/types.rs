//! Names of definitions, and Rust types from the form in which they are printed to the resolved one.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxBuildHasher;

pub const CONTRACTS: &str = "rustydl_contracts";
pub const MODELS: &str = "rustydl_models";
pub const RAW_POINTER: &str = "a raw pointer";
pub const FUNCTION_POINTER: &str = "a function pointer";
pub const TRAIT_OBJECT: &str = "a trait object (`dyn`)";
pub const UNION: &str = "a union";
const STD: [&str; 3] = ["core", "alloc", "std"];

/// A definition. The number tells apart a module and a function of one name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId {
    index: u32,
    /// Starts with the crate's name and hash: `search[385e]::{impl#0}::find`.
    path: Arc<str>,
}

impl DefId {
    pub fn new(index: u32, path: &str) -> DefId {
        match path.split_once('[').and_then(|(name, rest)| Some((name, rest.split_once(']')?.1))) {
            Some((name, rest)) if name == CONTRACTS || STD.contains(&name) => {
                DefId::known(&[name, rest].concat())
            }
            _ => DefId { index, path: path.into() },
        }
    }

    /// A definition of `std` or of the contracts crate, which have neither number nor hash.
    pub fn known(path: &str) -> DefId {
        DefId { index: 0, path: path.into() }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// The crate's name with its hash.
    pub fn root(&self) -> &str {
        self.path.split_once(':').map_or(&self.path, |(root, _)| root)
    }

    pub fn crate_name(&self) -> &str {
        self.root().split('[').next().unwrap_or_default()
    }

    pub fn is_std(&self) -> bool {
        STD.contains(&self.root())
    }

    pub fn is_model(&self) -> bool {
        self.crate_name() == MODELS
    }

    pub fn is_intrinsic(&self) -> bool {
        self.is_model() && self.parent_path().ends_with("::intrinsics")
    }

    /// The last segment, with the number that tells apart namesakes.
    pub fn last_segment(&self) -> &str {
        self.last_separator().map_or(&self.path, |at| &self.path[at + "::".len()..])
    }

    pub fn name(&self) -> &str {
        plain_name(self.last_segment())
    }

    pub fn parent_path(&self) -> &str {
        self.last_separator().map_or("", |at| &self.path[..at])
    }

    /// Paths are short, so building a searcher would cost more than it saves.
    fn last_separator(&self) -> Option<usize> {
        self.path.as_bytes().windows(2).rposition(|pair| pair == b"::")
    }

    /// The segments after the crate.
    pub fn segments(&self) -> impl Iterator<Item = &str> {
        self.path.split("::").skip(1)
    }
}

/// `type` for `r#type`, and `Local` for `Local#1`.
pub fn plain_name(segment: &str) -> &str {
    match segment.rsplit_once('#') {
        Some((name, number)) if number.bytes().all(|byte| byte.is_ascii_digit()) => {
            name.strip_prefix("r#").unwrap_or(name)
        }
        _ => segment.strip_prefix("r#").unwrap_or(segment),
    }
}

impl fmt::Display for DefId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.crate_name())?;
        self.segments()
            .filter(|segment| !segment.starts_with("{impl#"))
            .try_for_each(|segment| write!(f, "::{segment}"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Integer {
    pub signed: bool,
    /// `None` for `usize` and `isize`.
    pub bits: Option<u32>,
}

/// A type or a constant argument. Lifetimes and the global allocator are left out.
#[derive(Clone, PartialEq, Eq)]
pub struct Type(Arc<Node>);

#[derive(PartialEq, Eq)]
struct Node {
    hash: u64,
    size: usize,
    head: Head,
    args: Vec<Type>,
}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Bool,
    Char,
    Int(Integer),
    Str,
    Never,
    Tuple,
    /// Applied to the element type and the length.
    Array,
    Slice,
    Ref,
    RefMut,
    Vec,
    Box,
    /// A struct or an enum. One of `std` has the identifier of its model.
    Adt(DefId),
    FnItem(DefId),
    /// Applied to the generic arguments of the function around it.
    Closure(DefId),
    Value(BigInt),
    /// Can be stored and passed on, but no expression may compute with it.
    Float(Arc<str>),
    /// A generic parameter of the function `owner`, about which only its bounds are known.
    Param {
        owner: DefId,
        index: usize,
        name: Arc<str>,
    },
    /// An associated type. It remains after resolution only where parameters hide the impl.
    Associated(DefId),
    /// A parameter of an impl or model, in a pattern that types are matched against.
    Variable(usize),
    /// Describes a type that has no meaning in the logic.
    Outside(Arc<str>),

    // The rest occur only before resolution.
    /// A primitive, struct or enum by the path under which its user's crate sees it.
    Printed(Arc<str>),
    /// A generic parameter, with a number that also counts some lifetimes.
    Numbered(Arc<str>, u32),
    /// A struct, an enum or a generic parameter.
    Named(DefId),
    Alias(DefId),
    SelfType,
    /// `T::Name`.
    Relative(Arc<str>),
    /// `<T as Trait<..>>::Name`, applied to `T` and a tuple of the trait's arguments.
    Qualified(DefId),
    /// An `impl Trait` result.
    Hidden(DefId),
    Unevaluated(DefId),
}

impl Type {
    pub fn new(head: Head, args: Vec<Type>) -> Type {
        // Polymorphic recursion makes ever larger types.
        const MAX_SIZE: usize = 500;
        let size = 1 + args.iter().map(|arg| arg.0.size).sum::<usize>();
        if size > MAX_SIZE {
            return Type::outside(&format!("a type with more than {MAX_SIZE} parts"));
        }
        Type(Arc::new(Node { hash: FxBuildHasher.hash_one((&head, &args)), size, head, args }))
    }

    /// Whether it has a closure or a function in it. Two of those can have one name.
    pub fn holds_callable(&self) -> bool {
        self.contains(|head| matches!(head, Head::Closure(_) | Head::FnItem(_)))
    }

    pub fn leaf(head: Head) -> Type {
        Type::new(head, Vec::new())
    }

    pub fn unit() -> Type {
        Type::leaf(Head::Tuple)
    }

    pub fn outside(what: &str) -> Type {
        Type::leaf(Head::Outside(what.into()))
    }

    pub fn primitive(name: &str) -> Option<Type> {
        Some(Type::leaf(match name {
            "bool" => Head::Bool,
            "char" => Head::Char,
            "str" => Head::Str,
            "f16" | "f32" | "f64" | "f128" => Head::Float(name.into()),
            _ => {
                let bits = match name.strip_prefix(['i', 'u'])? {
                    "size" => None,
                    bits @ ("8" | "16" | "32" | "64" | "128") => bits.parse().ok(),
                    _ => return None,
                };
                Head::Int(Integer { signed: name.starts_with('i'), bits })
            }
        }))
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn args(&self) -> &[Type] {
        &self.0.args
    }

    pub fn parts(&self) -> (&Head, &[Type]) {
        (self.head(), self.args())
    }

    /// The first answer of `visit` on this type and those inside it.
    pub fn find<'t, T>(&'t self, visit: &mut impl FnMut(&'t Type) -> Option<T>) -> Option<T> {
        visit(self).or_else(|| self.args().iter().find_map(|arg| arg.find(visit)))
    }

    pub fn contains(&self, test: impl Fn(&Head) -> bool) -> bool {
        self.find(&mut |ty| test(ty.head()).then_some(())).is_some()
    }

    pub fn is_generic(&self) -> bool {
        self.contains(|head| matches!(head, Head::Param { .. }))
    }

    /// Whether a written type has a part whose meaning takes more than looking up a name.
    pub fn is_computed(&self) -> bool {
        self.contains(|head| {
            matches!(
                head,
                Head::Alias(_) | Head::Relative(_) | Head::Qualified(_) | Head::Unevaluated(_)
            )
        })
    }

    /// The function whose generic parameters it mentions.
    pub fn parameter_owner(&self) -> Option<&DefId> {
        self.find(&mut |ty| match ty.head() {
            Head::Param { owner, .. } => Some(owner),
            _ => None,
        })
    }

    /// Fails with the description of a part that is outside the logic.
    pub fn inside(&self) -> Result<(), String> {
        let found = self.find(&mut |ty| match ty.head() {
            Head::Outside(what) => Some(what.to_string()),
            _ => None,
        });
        found.map_or(Ok(()), Err)
    }

    /// Binds the variables of this pattern so that it becomes `ty`. An associated type over
    /// variables matches anything, and is for the caller to check.
    pub fn matches(&self, ty: &Type, bindings: &mut [Option<Type>]) -> bool {
        match self.head() {
            Head::Variable(index) => bindings[*index].get_or_insert_with(|| ty.clone()) == ty,
            Head::Associated(_) if self.has_variables() => true,
            head => head == ty.head() && all_match(self.args(), ty.args(), bindings),
        }
    }

    pub fn has_variables(&self) -> bool {
        self.contains(|head| matches!(head, Head::Variable(_)))
    }
}

pub fn all_match(patterns: &[Type], types: &[Type], bindings: &mut [Option<Type>]) -> bool {
    patterns.len() == types.len()
        && patterns.iter().zip(types).all(|(pattern, ty)| pattern.matches(ty, bindings))
}

/// `A, B`.
pub fn listed(types: &[Type]) -> String {
    types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.parts() {
            (Head::Int(Integer { signed, bits }), _) => {
                let width = bits.map_or("size".to_owned(), |bits| bits.to_string());
                return write!(f, "{}{width}", if *signed { 'i' } else { 'u' });
            }
            (Head::Tuple, [single]) => return write!(f, "({single},)"),
            (Head::Tuple, fields) => return write!(f, "({})", listed(fields)),
            (Head::Array, [element, length]) => return write!(f, "[{element}; {length}]"),
            (Head::Slice, [element]) => return write!(f, "[{element}]"),
            (Head::Ref, [target]) => return write!(f, "&{target}"),
            (Head::RefMut, [target]) => return write!(f, "&mut {target}"),
            (Head::Value(value), _) => return write!(f, "{value}"),
            (Head::Associated(def), [subject, ..]) => {
                return write!(f, "{subject}::{}", def.name());
            }
            (Head::Closure(_), _) => return f.write_str("{closure}"),
            (Head::Bool, _) => "bool",
            (Head::Char, _) => "char",
            (Head::Str, _) => "str",
            (Head::Never, _) => "!",
            (Head::Vec, _) => "Vec",
            (Head::Box, _) => "Box",
            (Head::SelfType, _) => "Self",
            (Head::Adt(def) | Head::FnItem(def) | Head::Named(def) | Head::Alias(def), _) => {
                def.name()
            }
            (
                Head::Float(name)
                | Head::Param { name, .. }
                | Head::Printed(name)
                | Head::Numbered(name, _),
                _,
            ) => name,
            _ => "_",
        };
        match self.args() {
            [] => f.write_str(name),
            args => write!(f, "{name}<{}>", listed(args)),
        }
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}{:?}", self.head(), self.args())
    }
}
