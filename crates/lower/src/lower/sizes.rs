//! What the size of a type means for a `Vec` of it: when it is full, and which capacity overflows.

use std::sync::Arc;

use num_bigint::BigInt;
use rustydl_logic::{BinOp, Function, IntTy, Op, Rust, Symbol, Term, Trust, Ty};

use super::{Lowered, Lowerer, Lowering};
use crate::items::ItemKind;
use crate::resolve::{Instance, bounded};
use crate::types::{CONTRACTS, Head, Type};

/// What is assumed of an item whose type is not known.
const UNKNOWN_ITEM_BYTES: u128 = 4096;
const NATURAL_ALIGNMENT: u128 = 16;
const GREATEST_ALIGNMENT: u128 = 1 << 29;

/// Starts each assumption about the items of a generic function, which every instance checks.
pub const ITEM_PROVISO: &str = "the size of ";

/// Bounds in bytes. rustc does not print layouts.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    least: u128,
    /// `None` if a part of it is not known.
    most: Option<u128>,
    alignment: u128,
}

impl Size {
    const UNKNOWN: Size = Size { least: 0, most: None, alignment: NATURAL_ALIGNMENT };

    fn between(least: u128, most: u128) -> Size {
        Size { least, most: Some(most), alignment: most.clamp(1, NATURAL_ALIGNMENT) }
    }

    /// Each field may be padded to the alignment of the whole.
    fn of_fields(fields: &[Size], alignment: u128) -> Size {
        let alignment = fields.iter().map(|it| it.alignment).fold(alignment, u128::max);
        let padded = |field: &Size| field.most?.checked_next_multiple_of(alignment);
        Size {
            least: fields.iter().fold(0, |sum, field| sum.saturating_add(field.least)),
            most: fields.iter().try_fold(0u128, |sum, field| sum.checked_add(padded(field)?)),
            alignment,
        }
    }
}

impl Lowerer {
    pub(super) fn takes_space(&self, ty: &Type) -> bool {
        self.size(ty).least > 0
    }

    fn size(&self, ty: &Type) -> Size {
        self.sizes.get(ty, || bounded(|| Ok(self.estimate(ty))).unwrap_or(Size::UNKNOWN))
    }

    /// The greatest size that is reckoned with. An array of unknown items has room for each.
    fn assumed_bytes(&self, ty: &Type) -> u128 {
        let length_of = |part: &Type| match part.parts() {
            (Head::Array, [_, length]) if let Head::Value(length) = length.head() => {
                u128::try_from(length).ok().filter(|&length| length > 1)
            }
            _ => None,
        };
        self.size(ty).most.unwrap_or_else(|| {
            let items = ty.find(&mut |part| length_of(part)).unwrap_or(1);
            items.saturating_mul(UNKNOWN_ITEM_BYTES).max(self.size(ty).least)
        })
    }

    fn sizes_of(&self, types: &[Type]) -> Vec<Size> {
        types.iter().map(|ty| self.size(ty)).collect()
    }

    fn estimate(&self, ty: &Type) -> Size {
        let exactly = |bytes: u32| Size::between(bytes.into(), bytes.into());
        let word = self.crates().pointer_bits / 8;
        match ty.parts() {
            (Head::Never | Head::FnItem(_), _) => exactly(0),
            (Head::Bool, _) => exactly(1),
            (Head::Char, _) => exactly(4),
            (Head::Int(integer), _) => exactly(self.resolver.width(*integer) / 8),
            (Head::Float(name), _) => {
                name[1..].parse().map_or(Size::UNKNOWN, |it: u32| exactly(it / 8))
            }
            (Head::Vec, _) => exactly(3 * word),
            (Head::Ref | Head::RefMut | Head::Box, _) => {
                Size::between(word.into(), (2 * word).into())
            }
            (Head::Tuple, fields) => Size::of_fields(&self.sizes_of(fields), 1),
            (Head::Array, [item, length]) if let Head::Value(length) = length.head() => {
                let (item, length) = (self.size(item), u128::try_from(length).unwrap_or(u128::MAX));
                let most = item.most.or((length == 0).then_some(0));
                let most = most.and_then(|most| most.checked_mul(length));
                Size { least: item.least.saturating_mul(length), most, ..item }
            }
            (Head::Closure(def), args) => match self.capture_types(&Instance::new(def, args)) {
                Ok(captures) => Size::of_fields(&self.sizes_of(&captures), 1),
                Err(_) => Size::UNKNOWN,
            },
            (Head::Adt(def), _) if def.root() == CONTRACTS => exactly(0),
            (Head::Adt(def), _) if def.is_model() && def.name() == "Opaque" => Size::UNKNOWN,
            (Head::Adt(def), _) if def.is_model() && def.name() == "PhantomData" => exactly(0),
            (Head::Adt(def), args) => self.of_adt(&Instance::new(def, args)),
            _ => Size::UNKNOWN,
        }
    }

    fn of_adt(&self, adt: &Instance) -> Size {
        let (Ok(variants), Some(ItemKind::Adt { is_enum, .. })) =
            (self.resolver.fields(adt), self.crates().kind(&adt.def))
        else {
            return Size::UNKNOWN;
        };
        // Attributes are not printed, so any `repr(align(..))` of the file may be this type's.
        let is_aligned = !adt.def.is_model()
            && self.span_of(&adt.def).is_none_or(|it| may_align(&it.source.text));
        let alignment = match (is_aligned, is_enum) {
            (true, _) => GREATEST_ALIGNMENT,
            (_, true) => NATURAL_ALIGNMENT,
            _ => 1,
        };
        let tag = Size::between(0, if *is_enum { NATURAL_ALIGNMENT } else { 0 });
        let with_tag = |fields: &Vec<Type>| [self.sizes_of(fields), vec![tag]].concat();
        let fields = variants.iter().flat_map(|fields| self.sizes_of(fields));
        let alignment = fields.map(|it| it.alignment).fold(alignment, u128::max);
        let each: Vec<Size> =
            variants.iter().map(|fields| Size::of_fields(&with_tag(fields), alignment)).collect();
        // A variant that has neither a value nor a size needs no tag.
        let has_values = |fields: &&Vec<Type>| fields.iter().all(|field| *field == Type::unit());
        let needs_tag = variants.iter().filter(has_values).count() > 1;
        let size = Size {
            least: each.iter().map(|it| it.least).fold(u128::from(needs_tag), u128::max),
            most: each.iter().try_fold(0, |most: u128, it| Some(most.max(it.most?))),
            alignment,
        };
        if *is_enum || !adt.def.is_model() {
            return size;
        }
        // The fields of a model are not those of `std`, which keeps at most a few times as much.
        let inline = match &adt.args[..] {
            // That of an array holds the array itself.
            [_, _] if adt.def.name() == "IntoIter" => {
                self.size(&Type::new(Head::Array, adt.args.to_vec()))
            }
            _ => Size::between(0, 0),
        };
        let rest =
            Size { most: size.most.map(|it| it.saturating_mul(4).saturating_add(256)), ..size };
        Size { least: size.least.min(1), ..Size::of_fields(&[rest, inline], NATURAL_ALIGNMENT) }
    }

    /// What a generic proof assumed about sizes, and one of these instances in it does not meet.
    pub fn unmet_item_proviso(self: &Arc<Self>, functions: &[Function]) -> Option<String> {
        let items_of = |name: &'static str| {
            let instances = functions.iter().filter_map(|it| self.instances.get(it, || None));
            let growing = instances.filter(move |it| it.def.is_model() && it.def.name() == name);
            growing.filter_map(|instance| instance.args.first().cloned())
        };
        let is_empty =
            |ty: &Type| (self.size(ty).most.is_some() || !ty.is_generic()) && !self.takes_space(ty);
        let is_large = |ty: &Type| {
            self.assumed_bytes(ty) > UNKNOWN_ITEM_BYTES
                || self.size(ty).most.is_none() && !ty.is_generic()
        };
        if let Some(item) = items_of("allocate").chain(items_of("request")).find(is_empty) {
            return Some(format!("a `Vec` of `{item}`, which may have no size"));
        }
        if let Some(item) = items_of("request").find(is_large) {
            return Some(format!(
                "a `Vec` of `{item}`, which may exceed {UNKNOWN_ITEM_BYTES} bytes"
            ));
        }
        let is_endless = |ty: Ty| ty.element().is_some_and(|it| !it.takes_space() && !it.is_open());
        items_of("request").next()?;
        let endless_in = |&function: &Function| {
            let signature = function.params.iter().chain([&function.result]);
            let mut found = signature.map(|it| it.ty).find(|ty| ty.contains(is_endless));
            if let (Trust::Proved, Ok(body)) = (function.trust, function.body()) {
                body.walk(|part| {
                    let local = part.as_var().map(|it| it.ty);
                    found = found.or(local.filter(|ty| ty.contains(is_endless)));
                    true
                });
            }
            found
        };
        let source = functions.iter().find_map(endless_in)?;
        Some(format!("a `Vec` beside a `{source}`, whose items may have no size"))
    }
}

impl Lowering<'_> {
    /// That a `Vec` of `item` grows to `count` items. Memory is assumed to suffice, but items
    /// without a size need none, and then the length can overflow.
    pub(super) fn allocation(&mut self, item: &Type, count: Term) -> Lowered<Term> {
        let mut statements = Vec::new();
        let count = self.store(count, &mut statements);
        let (ty, size) = (self.here(self.lowerer.ty(item))?, self.lowerer.size(item));
        let fits = ty.fit_memory(count, self.pointer_bits());
        match (size.least, size.most, &fits.conjuncts()[..]) {
            (0, None, &[is_countable, is_addressable]) if item.is_generic() => {
                statements.push(self.node(Rust::Assume(None), &[is_addressable]));
                statements.push(self.proviso(item, "is not zero", is_countable));
            }
            (0, Some(_), _) | (0, _, [_]) => statements.push(self.overflow_check(count, false)),
            (0, None, _) if !item.is_generic() => {
                let listed = Rust::Assume(Some(format!("`{item}` has a size").as_str().into()));
                statements.push(self.node(listed, &[Term::bool(true)]));
                statements.push(self.node(Rust::Assume(None), &[fits]));
            }
            _ => statements.push(self.node(Rust::Assume(None), &[fits])),
        }
        Ok(Term::block(&statements, Term::empty_block()))
    }

    /// That room for `count` items is asked for at once. `std` panics beyond `isize::MAX` bytes.
    pub(super) fn capacity_check(&mut self, item: &Type, count: Term) -> Term {
        let mut statements = Vec::new();
        let (count, size) = (self.store(count, &mut statements), self.lowerer.size(item));
        let assumed = self.lowerer.assumed_bytes(item);
        let bytes = |each: u128| count.times(Term::int(each)).fold();
        let (least, most) = (bytes(size.least), bytes(assumed));
        let limit: BigInt = IntTy::new(true, self.pointer_bits()).max();
        let is_unsure = least.at_most(Term::int(limit.clone())).and(Term::int(limit).less(most));
        let name = format!("<bytes for items of {}>", self.lowerer.type_name(item));
        // Two types can have one name, and their sorts then tell them apart.
        let sort = self.lowerer.ty(item).map_or(Ty::unit(), Ty::sort);
        let real = Symbol::new(name.as_str(), vec![Ty::integer(), sort], Ty::integer());
        let real = Term::new(Op::Symbol(real), &[count, Term::uninit(sort)]);
        let needed = if least == most { least } else { is_unsure.ite(real, least) };
        let needed = Term::unknown_items_take_space().ite(needed, Term::int(0)).fold();
        statements.push(self.overflow_check(needed, true));
        match size.most {
            None if item.is_generic() => {
                let range = format!("is 1 to {assumed} bytes");
                statements.push(self.proviso(item, &range, Term::bool(true)));
            }
            None => {
                let reason = format!("a `{item}` takes at most {assumed} bytes");
                let listed = Rust::Assume(Some(reason.as_str().into()));
                statements.push(self.node(listed, &[Term::bool(true)]));
            }
            Some(_) if size.least == 0 => statements.push(self.overflow_check(count, false)),
            _ => {}
        }
        Term::block(&statements, Term::empty_block())
    }

    fn pointer_bits(&self) -> u8 {
        self.lowerer.crates().pointer_bits as u8
    }

    fn proviso(&self, item: &Type, claim: &str, consequence: Term) -> Term {
        let reason = format!("{ITEM_PROVISO}`{item}` {claim}");
        self.node(Rust::Assume(Some(reason.as_str().into())), &[consequence])
    }

    /// An addition that overflows unless the number fits `isize` or `usize`.
    fn overflow_check(&mut self, number: Term, signed: bool) -> Term {
        let ty = Ty::int(IntTy { signed, bits: self.pointer_bits(), pointer_sized: true });
        let operands = [number, Term::int(0)].map(|operand| operand.as_program(ty));
        let (sum, mut statements) = (self.node(Rust::Binary(BinOp::Add), &operands), Vec::new());
        self.store(sum, &mut statements);
        statements[0]
    }
}

/// A macro can put the attribute together, so the two words are enough.
fn may_align(text: &str) -> bool {
    let has = |word| text.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == word);
    has("repr") && has("align")
}
