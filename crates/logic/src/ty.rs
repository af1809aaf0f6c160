//! Rust types, and the sorts of the logic as a subset of them.

use std::fmt;
use std::sync::{LazyLock, OnceLock};

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use crate::intern::{Interned, Name, Table, hash_of};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct IntTy {
    pub signed: bool,
    pub bits: u8,
    /// `usize` or `isize`, whose `bits` are the target's.
    pub pointer_sized: bool,
}

impl IntTy {
    pub const fn new(signed: bool, bits: u8) -> IntTy {
        IntTy { signed, bits, pointer_sized: false }
    }

    pub fn from_name(name: &str, pointer_bits: u8) -> Option<IntTy> {
        let (sign, width) = name.split_at_checked(1)?;
        let signed = sign == "i";
        let bits = match width {
            "size" => pointer_bits,
            "8" | "16" | "32" | "64" | "128" => width.parse().ok()?,
            _ => return None,
        };
        (signed || sign == "u").then_some(IntTy { signed, bits, pointer_sized: width == "size" })
    }

    pub fn min(self) -> BigInt {
        if self.signed { -self.max() - 1 } else { BigInt::ZERO }
    }

    pub fn max(self) -> BigInt {
        (BigInt::from(1) << (self.bits - u8::from(self.signed))) - 1
    }

    pub fn contains(self, value: &BigInt) -> bool {
        self.min() <= *value && *value <= self.max()
    }
}

impl fmt::Display for IntTy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.signed { 'i' } else { 'u' };
        if self.pointer_sized { write!(f, "{sign}size") } else { write!(f, "{sign}{}", self.bits) }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum TyKind {
    /// Also the sort of formulas.
    Bool,
    /// The unbounded integers: `Int`, and the sort of every integer type and of `char`.
    Integer,
    Int(IntTy),
    Char,
    Never,
    Tuple(Vec<Ty>),
    Adt(Adt),
    /// A logical sequence, and the sort of the next four. It is a length and a function on all
    /// integers; in the value of a Rust type, every element out of bounds is `Op::Uninit`.
    Seq(Ty),
    /// The length is a rigid term of sort `Integer`.
    Array(Ty, Term),
    Slice(Ty),
    Vec(Ty),
    /// The bytes of a `str`.
    Str,
    Shared(Ty),
    Mut(Ty),
    /// Means what it holds. Only [`Ty::written`] shows it.
    Box(Ty),
    /// A type parameter, a declared sort or a type whose inside is not modelled. It may be empty
    /// or have size zero. Its value includes what any `&mut` that is hidden in it points to.
    Opaque(Name),
    Place(Ty),
    Update,
    /// Fits every sort. For schema variables, and for program nodes that have no value.
    Any,
}

pub struct TyData {
    kind: TyKind,
    sort: OnceLock<Ty>,
    holds_mut: OnceLock<bool>,
}

pub type Ty = Interned<TyData>;

macro_rules! constant_types {
    ($($name:ident => $kind:expr,)*) => {$(
        pub fn $name() -> Ty {
            static TY: LazyLock<Ty> = LazyLock::new(|| Ty::new($kind));
            *TY
        }
    )*};
}

impl Ty {
    pub fn new(kind: TyKind) -> Ty {
        static TYPES: Table<TyData> = Table::new();
        let make =
            || TyData { kind: kind.clone(), sort: OnceLock::new(), holds_mut: OnceLock::new() };
        TYPES.get_or_make(hash_of(&kind), |other| other.kind == kind, make)
    }

    constant_types! {
        bool => TyKind::Bool,
        integer => TyKind::Integer,
        unit => TyKind::Tuple(Vec::new()),
        never => TyKind::Never,
        update => TyKind::Update,
        any => TyKind::Any,
    }

    pub fn int(int: IntTy) -> Ty {
        Ty::new(TyKind::Int(int))
    }

    /// What the type is, looking through boxes.
    pub fn kind(self) -> &'static TyKind {
        match self.written() {
            TyKind::Box(inner) => inner.kind(),
            kind => kind,
        }
    }

    pub fn written(self) -> &'static TyKind {
        &self.data().kind
    }

    /// The type without ranges, lengths and boxes.
    pub fn sort(self) -> Ty {
        *self.data().sort.get_or_init(|| match self.kind() {
            TyKind::Int(_) | TyKind::Char => Ty::integer(),
            TyKind::Str => Ty::new(TyKind::Seq(Ty::integer())),
            TyKind::Seq(of) | TyKind::Array(of, _) | TyKind::Slice(of) | TyKind::Vec(of) => {
                Ty::new(TyKind::Seq(of.sort()))
            }
            TyKind::Tuple(of) => Ty::new(TyKind::Tuple(of.iter().map(|ty| ty.sort()).collect())),
            TyKind::Shared(of) => Ty::new(TyKind::Shared(of.sort())),
            TyKind::Mut(of) => Ty::new(TyKind::Mut(of.sort())),
            TyKind::Place(of) => Ty::new(TyKind::Place(of.sort())),
            kind => Ty::new(kind.clone()),
        })
    }

    pub fn as_int(self) -> Option<IntTy> {
        if let TyKind::Int(int) = self.kind() { Some(*int) } else { None }
    }

    pub fn element(self) -> Option<Ty> {
        match self.kind() {
            TyKind::Seq(of) | TyKind::Array(of, _) | TyKind::Slice(of) | TyKind::Vec(of) => {
                Some(*of)
            }
            TyKind::Str => Some(Ty::int(IntTy::new(false, 8))),
            _ => None,
        }
    }

    pub fn referent(self) -> Option<Ty> {
        if let TyKind::Shared(of) | TyKind::Mut(of) = self.kind() { Some(*of) } else { None }
    }

    /// How many constructors a tuple, struct or enum has.
    pub fn variant_count(self) -> Option<u32> {
        match self.kind() {
            TyKind::Tuple(_) => Some(1),
            TyKind::Adt(adt) => Some(adt.variants().len() as u32),
            _ => None,
        }
    }

    /// The types of the fields of one constructor. Tuples and structs have the constructor 0.
    pub fn fields(self, variant: u32) -> Option<&'static [Ty]> {
        match self.kind() {
            TyKind::Tuple(fields) if variant == 0 => Some(fields),
            TyKind::Adt(adt) => Some(&adt.variants().get(variant as usize)?.field_types),
            _ => None,
        }
    }

    /// The types directly inside this one, behind references too.
    pub fn parts(self) -> Vec<Ty> {
        let variants = 0..self.variant_count().unwrap_or(0);
        crate::work::tick(variants.len() as u64);
        let fields = variants.filter_map(|variant| self.fields(variant)).flatten().copied();
        fields.chain(self.element()).chain(self.referent()).collect()
    }

    /// This type and all that `parts` leads to. `None` if it never stops unfolding into new ones.
    pub(crate) fn all_inside(self, parts: impl Fn(Ty) -> Vec<Ty>) -> Option<Vec<Ty>> {
        let mut all = Vec::new();
        let is_endless = self.search(parts, |ty| {
            all.push(ty);
            false
        });
        (!is_endless).then_some(all)
    }

    fn search(self, parts: impl Fn(Ty) -> Vec<Ty>, mut test: impl FnMut(Ty) -> bool) -> bool {
        const MAX_TYPES: usize = 2000;
        let (mut seen, mut pending) = (FxHashSet::default(), vec![self]);
        while let Some(ty) = pending.pop() {
            crate::work::tick(4);
            if test(ty) || seen.len() > MAX_TYPES {
                return true;
            }
            pending.extend(parts(ty).into_iter().filter(|&part| seen.insert(part)));
        }
        false
    }

    /// Whether this type, or one at any depth inside it, passes the test. A type that never stops
    /// unfolding into new ones counts as passing.
    pub fn contains(self, test: impl Fn(Ty) -> bool) -> bool {
        self.search(Ty::parts, test)
    }

    /// The same, but it does not look behind references.
    pub fn owns(self, test: impl Fn(Ty) -> bool) -> bool {
        self.search(|ty| if ty.referent().is_some() { Vec::new() } else { ty.parts() }, test)
    }

    /// Whether the two sorts may be one at some instance, leaving aside opaque types. A struct does
    /// not show all its generic arguments, so only its declaration counts.
    pub fn is_alike(self, other: Ty) -> bool {
        match (self.sort().kind(), other.sort().kind()) {
            (TyKind::Adt(one), TyKind::Adt(other)) => one.path == other.path,
            (TyKind::Tuple(ones), TyKind::Tuple(others)) => {
                ones.len() == others.len() && ones.iter().zip(others).all(|(a, b)| a.is_alike(*b))
            }
            (TyKind::Seq(one), TyKind::Seq(other))
            | (TyKind::Shared(one), TyKind::Shared(other))
            | (TyKind::Mut(one), TyKind::Mut(other)) => one.is_alike(*other),
            (one, other) => one == other,
        }
    }

    pub fn holds_mut(self) -> bool {
        let is_mut = |ty: Ty| matches!(ty.kind(), TyKind::Mut(_));
        *self.data().holds_mut.get_or_init(|| crate::work::unmetered(|| self.contains(is_mut)))
    }
}

impl fmt::Display for TyData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            TyKind::Bool => write!(f, "bool"),
            TyKind::Integer => write!(f, "int"),
            TyKind::Int(int) => write!(f, "{int}"),
            TyKind::Char => write!(f, "char"),
            TyKind::Never => write!(f, "!"),
            TyKind::Tuple(of) if of.len() == 1 => write!(f, "({},)", of[0]),
            TyKind::Tuple(of) => {
                write!(f, "({})", of.iter().map(Ty::to_string).collect::<Vec<_>>().join(", "))
            }
            TyKind::Adt(adt) => write!(f, "{}", adt.name),
            TyKind::Seq(of) => write!(f, "Seq<{of}>"),
            TyKind::Array(of, length) => write!(f, "[{of}; {length:?}]"),
            TyKind::Slice(of) => write!(f, "[{of}]"),
            TyKind::Vec(of) => write!(f, "Vec<{of}>"),
            TyKind::Str => write!(f, "str"),
            TyKind::Shared(of) => write!(f, "&{of}"),
            TyKind::Mut(of) => write!(f, "&mut {of}"),
            TyKind::Box(of) => write!(f, "Box<{of}>"),
            TyKind::Opaque(name) => write!(f, "{name}"),
            TyKind::Place(of) => write!(f, "Place<{of}>"),
            TyKind::Update => write!(f, "update"),
            TyKind::Any => write!(f, "any"),
        }
    }
}

impl fmt::Debug for TyData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum AdtKind {
    Struct,
    Enum,
    /// The captures of a closure, or a function item as a value.
    Closure,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Name,
    /// `0`, `1`, .. where the fields have no names.
    pub field_names: Vec<Name>,
    pub field_types: Vec<Ty>,
}

pub struct AdtData {
    /// With its type arguments, as in `Option<u8>`. Saved proofs find the type by this name.
    pub name: Name,
    /// Without them, as a constructor is written: `Option`.
    pub path: Name,
    pub kind: AdtKind,
    /// Its size is surely not zero.
    pub takes_space: bool,
    variants: OnceLock<Vec<Variant>>,
    define: Box<dyn Fn(Adt) -> Vec<Variant> + Send + Sync>,
}

/// One instance of a struct or enum. Each call of [`Adt::new`] makes a different type.
pub type Adt = Interned<AdtData>;

impl Adt {
    /// `define` runs when the fields are first needed, so that types can be recursive.
    pub fn new(
        name: Name,
        path: Name,
        kind: AdtKind,
        takes_space: bool,
        define: impl Fn(Adt) -> Vec<Variant> + Send + Sync + 'static,
    ) -> Adt {
        let (variants, define) = (OnceLock::new(), Box::new(define));
        Interned::unique(
            name.content_hash(),
            AdtData { name, path, kind, takes_space, variants, define },
        )
    }

    pub fn variants(self) -> &'static [Variant] {
        crate::function::lazily::<Vec<Variant>>(&self.data().variants, || (self.define)(self))
    }

    pub fn ty(self) -> Ty {
        Ty::new(TyKind::Adt(self))
    }
}

impl fmt::Debug for AdtData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name)
    }
}
