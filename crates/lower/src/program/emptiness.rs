//! Whether a type without a model may have no value, as `Cell<Infallible>` has none.
//!
//! The logic does not see into such a type, so a counterexample could use a value that cannot exist.

use rustc_hash::FxHashMap;
use rustydl_logic::{Adt, Function, Ty, TyKind};

use super::Program;
use crate::crates::Crates;
use crate::items::ItemKind;
use crate::types::{DefId, Head, Type};

/// The generic types of `std` that have values whatever their arguments are.
const NEVER_EMPTY: [&str; 10] = [
    "AtomicPtr",
    "BinaryHeap",
    "HashMap",
    "MaybeUninit",
    "NonNull",
    "OnceLock",
    "Option",
    "PhantomData",
    "Vec",
    "Weak",
];

impl Program {
    /// Whether an opaque field in the function's parameters may have no value. A type parameter has
    /// one, since its instance can be chosen.
    pub fn may_hide_empty_type(&self, function: Function) -> bool {
        let search = || Search { crates: self.lowerer.crates(), answers: FxHashMap::default() };
        let hides_one = |ty: Ty| matches!(ty.kind(), TyKind::Adt(adt) if search().hides_one(*adt));
        function.params.iter().any(|param| param.ty.contains(hides_one))
    }
}

struct Search<'a> {
    crates: &'a Crates,
    answers: FxHashMap<DefId, bool>,
}

impl Search<'_> {
    /// Goes by name, and so looks at namesakes too. That can only cost a counterexample.
    fn hides_one(&mut self, adt: Adt) -> bool {
        let crates = self.crates;
        let is_opaque = |ty: Ty| ty.contains(|part| matches!(part.kind(), TyKind::Opaque(_)));
        let fields = adt.variants().iter().flat_map(|variant| &variant.field_types);
        let opaque: Vec<bool> = fields.map(|&ty| is_opaque(ty)).collect();
        if !opaque.contains(&true) {
            return false;
        }
        let arguments = adt.name.split_once('<').map_or("", |(_, arguments)| arguments);
        let words = arguments.split(|c: char| !c.is_alphanumeric() && c != '_');
        if words.flat_map(|word| crates.types_named(word)).any(|def| self.is_named_empty(def)) {
            return true;
        }
        crates.types_named(adt.path.rsplit("::").next().unwrap_or_default()).iter().any(|def| {
            let Some(ItemKind::Adt { variants, .. }) = crates.kind(def) else { return false };
            let declared = variants.iter().flat_map(|variant| &variant.fields);
            declared.zip(&opaque).any(|((_, ty), &is_opaque)| is_opaque && self.may_be_empty(ty))
        })
    }

    fn may_be_empty(&mut self, ty: &Type) -> bool {
        let is_itself_empty = match ty.head() {
            Head::Never => true,
            Head::Named(def) if def.is_std() && NEVER_EMPTY.contains(&def.name()) => return false,
            Head::Named(def) => self.is_named_empty(def),
            Head::Alias(def) => !def.is_std(),
            _ => false,
        };
        is_itself_empty || ty.args().iter().any(|argument| self.may_be_empty(argument))
    }

    fn is_named_empty(&mut self, def: &DefId) -> bool {
        let crates = self.crates;
        let Some(ItemKind::Adt { variants, .. }) = crates.kind(def) else {
            return def.name() == "Infallible";
        };
        if let Some(&known) = self.answers.get(def) {
            return known;
        }
        // A type that holds itself is taken to have an end.
        self.answers.insert(def.clone(), false);
        let answer =
            variants.iter().all(|it| it.fields.iter().any(|(_, ty)| self.may_be_empty(ty)));
        self.answers.insert(def.clone(), answer);
        answer
    }
}
