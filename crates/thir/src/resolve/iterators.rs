//! What can tell how an iterator is driven.
//!
//! The models drive an iterator item by item. `std` takes short cuts that depend on the types, and
//! these show only where a stage runs a user's code, is borrowed, or misbehaves. The models' module
//! `intrinsics` documents each fact and check; all of them err on the side of "it can show".

use num_bigint::BigInt;

use super::std_traits::ITERATOR;
use super::{Instance, Resolver};
use crate::thir::{BinOp, ExprKind, UnaryOp};
use crate::types::{DefId, Head, Type};

/// One iterator of a pipeline.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// A type that is not of `std`, or is not known.
    Custom,
    Borrowed,
    /// Over the elements of a slice, a text or a container.
    Sequence,
    Range,
    RangeFrom,
    Repeat,
    RepeatWith,
    FromFn,
    Successors,
    Chain,
    Cloned,
    Copied,
    Enumerate,
    Filter,
    Flatten,
    Map,
    Peekable,
    Rev,
    Skip,
    StepBy,
    Take,
    Zip,
    /// Another adapter with a closure, which ends for good if its input does.
    Selecting,
    /// An adapter with a closure that can give an item after `None`.
    Resuming,
}

impl Stage {
    fn of(ty: &Type) -> Stage {
        let name = match ty.head() {
            Head::RefMut | Head::Box => return Stage::Borrowed,
            Head::Adt(def) if def.is_model() => def.name(),
            _ => return Stage::Custom,
        };
        match name {
            "Iter" | "IterMut" | "IntoIter" | "Drain" | "Once" | "Empty" => Stage::Sequence,
            "Windows" | "Chunks" | "ChunksMut" | "ChunksExact" | "ChunksExactMut" => {
                Stage::Sequence
            }
            "Bytes" | "Chars" | "CharIndices" => Stage::Sequence,
            "Range" | "RangeInclusive" => Stage::Range,
            "RangeFrom" => Stage::RangeFrom,
            "Repeat" => Stage::Repeat,
            "RepeatWith" => Stage::RepeatWith,
            "FromFn" => Stage::FromFn,
            "Successors" => Stage::Successors,
            "Chain" => Stage::Chain,
            "Cloned" => Stage::Cloned,
            "Copied" => Stage::Copied,
            "Enumerate" => Stage::Enumerate,
            "Filter" => Stage::Filter,
            "Flatten" | "FlatMap" => Stage::Flatten,
            "Map" | "Inspect" => Stage::Map,
            "Peekable" => Stage::Peekable,
            "Rev" => Stage::Rev,
            "Skip" => Stage::Skip,
            "StepBy" => Stage::StepBy,
            "Take" => Stage::Take,
            "Zip" => Stage::Zip,
            "FilterMap" | "SkipWhile" | "TakeWhile" => Stage::Selecting,
            "MapWhile" | "Scan" => Stage::Resuming,
            _ => Stage::Custom,
        }
    }

    /// Whether it passes over some items of its input, or leaves them there.
    fn drops_items(self) -> bool {
        matches!(self, Stage::Skip | Stage::StepBy | Stage::Take | Stage::Zip)
    }
}

impl Resolver {
    /// Whether a fact of the models' module `intrinsics` holds. `None` if it is no such fact.
    pub fn fact(&self, fact: &Type) -> Option<bool> {
        let (Head::Adt(def), args) = fact.parts() else { return None };
        Some(match (def.name(), args) {
            ("Both", [a, b]) => self.fact(a)? && self.fact(b)?,
            ("Either", [a, b]) => self.fact(a)? || self.fact(b)?,
            ("Watched", [iter]) => self.is_watched(iter),
            ("Counted", [iter]) => self.may_be_counted(iter),
            ("Unfused", [iter]) => self.may_resume(iter),
            ("Hinting", [iter]) => self.hints_by_hand(iter),
            ("Trailing", [iter]) => {
                self.any_stage(iter, &|stage, ty| stage == Stage::StepBy && self.is_watched(ty))
            }
            ("Recycled", [iter]) => self.any_stage(iter, &|_, ty| is_model(ty, "IntoIter")),
            ("CountsUp", [iter]) => Stage::of(iter) == Stage::RangeFrom,
            ("Arrays", [item]) => is_array(item),
            ("ComparedByHand", [item]) => !self.compares_plainly(item),
            ("Different", [a, b]) => a != b,
            ("ShownByHand", [item]) => !self.shows_plainly(item),
            ("Sizeless", [item]) => !self.surely_has_size(item),
            _ => return None,
        })
    }

    /// What keeps the iterator from passing a check of the models' module `intrinsics`, if anything.
    pub fn objection(&self, check: &str, iter: &Type) -> Option<&'static str> {
        let repeats = |ty: &Type| Stage::of(ty) == Stage::Repeat;
        let filters_hinted = |ty: &Type| Stage::of(ty) == Stage::Filter && self.hints_by_hand(ty);
        Some(match check {
            "check_measured" | "check_trimmed" if self.has_stage(iter, Stage::Custom) => {
                "an adapter that relies on the `len` of a hand-written iterator to work from the back"
            }
            "check_trimmed" if self.drops_watched_items(iter) => {
                "working from the back through two of `skip`, `take`, `step_by` and `zip`, over an \
                 iterator that is borrowed or runs a closure"
            }
            "check_reversed" if self.may_resume(iter) && self.counts_items(iter) => {
                "reversing twice an adapter that counts the items of an iterator that may resume"
            }
            "check_joined" | "check_reversed" if self.may_idle(iter) => {
                "jumping over the items of a `skip`, `take` or `flatten` whose input can tell, from \
                 inside `chain`, `flatten` or `rev`"
            }
            "check_counted" | "check_last" if self.is_handed_to(iter, &repeats) => {
                "`count` or `last` of an adapter over `repeat`"
            }
            "check_counted" if self.is_handed_to(iter, &filters_hinted) => {
                "`count` of an adapter over a `filter` of an iterator with its own `size_hint`"
            }
            "check_collected" if self.is_endless(iter) => "collecting an endless iterator",
            _ => return None,
        })
    }

    /// The length of an array, or of one behind a reference, if it is a number.
    pub fn fixed_length<'t>(&self, item: &'t Type) -> Option<&'t BigInt> {
        match referent(item).parts() {
            (Head::Array, [_, length]) if let Head::Value(length) = length.head() => Some(length),
            _ => None,
        }
    }

    /// The iterators that this one takes its items from. Of `flatten`, the outer comes first.
    fn inputs(&self, iter: &Type) -> Vec<Type> {
        use Stage::*;
        match (Stage::of(iter), iter.head()) {
            (Custom | Sequence | Range | RangeFrom, _) => Vec::new(),
            (Repeat | RepeatWith | FromFn | Successors, _) => Vec::new(),
            (Chain | Zip, _) => iter.args().to_vec(),
            // The mirror holds each of the two in an `Option`.
            (Flatten, Head::Adt(def)) => match self.fields(&Instance::new(def, iter.args())) {
                Ok(fields) => fields[0].iter().map(first_argument).collect(),
                Err(why) => vec![Type::outside(&why); 2],
            },
            _ => vec![first_argument(iter)],
        }
    }

    fn any_stage(&self, iter: &Type, test: &dyn Fn(Stage, &Type) -> bool) -> bool {
        test(Stage::of(iter), iter) || self.inputs(iter).iter().any(|ty| self.any_stage(ty, test))
    }

    fn has_stage(&self, iter: &Type, wanted: Stage) -> bool {
        self.any_stage(iter, &|stage, _| stage == wanted)
    }

    fn is_watched(&self, iter: &Type) -> bool {
        use Stage::*;
        self.any_stage(iter, &|stage, ty| match stage {
            Custom | Borrowed | RangeFrom | FromFn | Resuming => true,
            Enumerate => !self.is_short(ty),
            Repeat => !self.clones_plainly(&ty.args()[0]),
            Cloned => !self.item_of(ty).is_some_and(|item| self.clones_plainly(&item)),
            // The `into_iter` of the items can be the user's.
            Flatten => !self.item_of(&self.inputs(ty)[0]).is_some_and(|item| is_of_std(&item)),
            RepeatWith | Successors | Filter | Map | Selecting => {
                !ty.args().last().is_some_and(|function| self.is_harmless(function))
            }
            Sequence | Range | Chain | Copied | Peekable | Rev | Skip | StepBy | Take | Zip => {
                false
            }
        })
    }

    fn item_of(&self, iter: &Type) -> Option<Type> {
        let goal = self.trait_ref(&DefId::known(ITERATOR), iter.clone(), &[]);
        self.type_by_name(&goal, "Item", &[]).ok()
    }

    /// Whether it is a closure that surely returns, and does nothing else.
    fn is_harmless(&self, function: &Type) -> bool {
        use BinOp::*;
        use ExprKind::*;
        let is_harmless = |kind: &ExprKind| match kind {
            Literal(_) | Var(_) | Deref(_) | Field { .. } | Borrow { .. } | Use(_) | Cast(_) => {
                true
            }
            Tuple(_) | Array(_) | Adt { .. } | Block(_) | If { .. } | Let { .. } => true,
            Match { .. } | And(..) | Or(..) | Unary(UnaryOp::Not, _) => true,
            Binary(op, ..) => matches!(op, Eq | Ne | Lt | Le | Gt | Ge | BitAnd | BitOr | BitXor),
            _ => false,
        };
        let Head::Closure(def) = function.head() else { return false };
        self.crates.body(def).is_ok_and(|body| body.exprs.iter().all(|it| is_harmless(&it.kind)))
    }

    fn may_be_counted(&self, iter: &Type) -> bool {
        use Stage::*;
        !self.any_stage(iter, &|stage, ty| match stage {
            Custom | FromFn | Successors | Filter | Selecting | Resuming => true,
            Flatten => self.item_of(&self.inputs(ty)[0]).is_some_and(|item| !is_array(&item)),
            _ => false,
        })
    }

    fn may_resume(&self, iter: &Type) -> bool {
        self.any_stage(iter, &|stage, ty| match stage {
            Stage::Custom | Stage::FromFn | Stage::Resuming => true,
            // `nth` moves a bound of a range that starts after its end.
            Stage::Borrowed => is_model(&ty.args()[0], "Range"),
            // Each try takes another item from the first side.
            Stage::Zip => self.is_watched(&ty.args()[0]),
            _ => false,
        })
    }

    /// Whether it can promise more items than any sequence has.
    fn may_exceed_memory(&self, iter: &Type) -> bool {
        let is_narrow = |ty: &Type| match ty.args().first().map(Type::head) {
            Some(Head::Int(int)) => self.width(*int) <= 32,
            head => head == Some(&Head::Char),
        };
        let is_any = |ty: &Type, names: &[&str]| names.iter().any(|name| is_model(ty, name));
        self.any_stage(iter, &|stage, ty| {
            stage == Stage::Sequence
                && ty.args().first().is_some_and(|it| !self.surely_has_size(it))
                || is_any(ty, &["RangeFrom", "Repeat", "RepeatWith"])
                || is_any(ty, &["Range", "RangeInclusive"]) && !is_narrow(ty)
        })
    }

    /// Whether what it says of its length has to be asked as it runs: the answer is written by hand,
    /// or is that of an inner iterator which is yet to come.
    pub(super) fn hints_by_hand(&self, iter: &Type) -> bool {
        let iterator = DefId::known(ITERATOR);
        let headers = self.headers(&iterator);
        let hints = |of_impl: &DefId| self.crates.member(of_impl, "size_hint").is_some();
        self.any_stage(iter, &|stage, ty| {
            let mut impls = headers.iter().filter(|(_, it)| it.args[0].head() == ty.head());
            stage == Stage::Custom && impls.any(|(of_impl, _)| hints(of_impl))
                || stage == Stage::Flatten
                    && self.inputs(ty)[1..].iter().any(|it| self.may_exceed_memory(it))
                || matches!(stage, Stage::Custom | Stage::Borrowed)
                    && self.own_impls(&self.trait_ref(&iterator, ty.clone(), &[])).iter().any(hints)
        })
    }

    fn drops_watched_items(&self, iter: &Type) -> bool {
        self.any_stage(iter, &|stage, ty| stage.drops_items() && self.is_watched(ty))
    }

    fn counts_items(&self, iter: &Type) -> bool {
        self.any_stage(iter, &|stage, _| matches!(stage, Stage::Enumerate | Stage::StepBy))
    }

    /// Whether advancing it may have other effects than taking as many items: `take` asks its input
    /// to advance even by nothing, `skip` and `flatten` then take items and ignore a `None`, and
    /// `repeat` does not clone.
    fn may_idle(&self, iter: &Type) -> bool {
        let strays = |stage, ty: &Type| {
            matches!(stage, Stage::Repeat | Stage::Flatten) && self.is_watched(ty)
        };
        self.any_stage(iter, &|stage, ty| {
            let input = first_argument(ty);
            match stage {
                Stage::Take => self.drops_watched_items(&input) || self.any_stage(&input, &strays),
                Stage::Skip | Stage::Flatten => self.may_resume(&input),
                _ => false,
            }
        })
    }

    /// Whether `std` hands `count` or `last` on to an iterator that passes the test.
    fn is_handed_to(&self, iter: &Type, test: &dyn Fn(&Type) -> bool) -> bool {
        use Stage::*;
        let inputs = self.inputs(iter);
        let receivers = match Stage::of(iter) {
            Chain | Copied | Enumerate | Peekable | Skip => &inputs[..],
            Flatten => &inputs[1..],
            _ => &[],
        };
        test(iter) || receivers.iter().any(|input| self.is_handed_to(input, test))
    }

    /// Whether its `size_hint` may tell that it never ends.
    fn is_endless(&self, iter: &Type) -> bool {
        use Stage::*;
        let inputs = self.inputs(iter);
        match Stage::of(iter) {
            RangeFrom | Repeat | RepeatWith => true,
            Take | Filter | Selecting | Resuming => false,
            Zip => inputs.iter().all(|input| self.is_endless(input)),
            Flatten if self.item_of(&inputs[0]).is_some_and(|item| !is_array(&item)) => {
                self.is_endless(&inputs[1])
            }
            _ => inputs.iter().any(|input| self.is_endless(input)),
        }
    }

    /// Whether a `usize` can count the items, as far as they can be passed over at no cost.
    pub(super) fn is_short(&self, iter: &Type) -> bool {
        let is_free = |stage, ty: &Type| match stage {
            Stage::Range => true,
            Stage::Sequence => ty.args().first().is_some_and(|item| !self.surely_has_size(item)),
            _ => false,
        };
        let inputs = self.inputs(iter);
        match (Stage::of(iter), iter.args().first().map(Type::head)) {
            (Stage::Range, Some(Head::Int(int))) => {
                let bits = int.bits.unwrap_or(self.crates.pointer_bits);
                bits + u32::from(is_model(iter, "RangeInclusive")) <= self.crates.pointer_bits
            }
            (Stage::Take, _) => true,
            (Stage::Zip, _) => inputs.iter().any(|input| self.is_short(input)),
            (Stage::Chain, _) => !self.any_stage(iter, &is_free),
            (Stage::RangeFrom | Stage::Repeat, _) => false,
            _ => inputs.iter().all(|input| self.is_short(input)),
        }
    }

    fn surely_has_size(&self, ty: &Type) -> bool {
        match ty.parts() {
            (Head::Bool | Head::Char | Head::Int(_) | Head::Float(_), _) => true,
            (Head::Ref | Head::RefMut | Head::Vec | Head::Box, _) => true,
            (Head::Tuple, fields) => fields.iter().any(|field| self.surely_has_size(field)),
            (Head::Array, [item, length]) => {
                matches!(length.head(), Head::Value(length) if *length != 0.into())
                    && self.surely_has_size(item)
            }
            // A variant that holds a type without values takes no room.
            (Head::Adt(def), args) => match self.fields(&Instance::new(def, args)).as_deref() {
                Ok([fields]) => fields.iter().any(|field| self.surely_has_size(field)),
                Ok(variants) => {
                    let is_scalar = |ty: &Type| matches!(ty.head(), Head::Int(_) | Head::Bool);
                    variants.iter().filter(|fields| fields.iter().all(is_scalar)).count() > 1
                }
                Err(_) => false,
            },
            _ => false,
        }
    }
}

fn first_argument(ty: &Type) -> Type {
    ty.args().first().unwrap_or(ty).clone()
}

fn is_model(ty: &Type, name: &str) -> bool {
    matches!(ty.head(), Head::Adt(def) if def.is_model() && def.name() == name)
}

fn referent(ty: &Type) -> &Type {
    if let (Head::Ref | Head::RefMut, [target]) = ty.parts() { target } else { ty }
}

fn is_array(item: &Type) -> bool {
    *referent(item).head() == Head::Array
}

fn is_of_std(item: &Type) -> bool {
    match referent(item).head() {
        Head::Adt(def) => def.is_model(),
        head => matches!(head, Head::Array | Head::Slice | Head::Vec),
    }
}
