//! What a node must meet besides the sorts of its children: its types hide no terms, and its bound
//! variables have the sorts that their binders say.

use rustc_hash::FxHashSet;

use crate::op::Op;
use crate::program::{Pattern, Rust};
use crate::term::{Flags, Term};
use crate::ty::{Ty, TyKind};

/// What is wrong with the node, if anything.
pub(crate) fn fault(op: Op, args: &[Term]) -> Option<&'static str> {
    if !has_plain_types(op) {
        return Some("the length in an array type must be a number or a declared constant");
    }
    if args.iter().any(|arg| arg.has(Flags::SCHEMA)) {
        return None;
    }
    match (op, args) {
        (Op::Forall(binder) | Op::Exists(binder), &[body]) => {
            if binder.ty.sort() == Ty::update() || binder.ty.sort() == Ty::any() {
                return Some("a quantifier must range over values");
            }
            let fits = binds(body, &[binder.ty.sort()]);
            (!fits).then_some("a bound variable has another sort than its quantifier")
        }
        (Op::Rust(Rust::Primitive(_)), [template, operands @ ..]) => {
            let sorts: Vec<Ty> = operands.iter().map(|operand| operand.sort()).collect();
            let fits = template.loose() as usize <= operands.len()
                && operands.iter().all(|operand| operand.loose() == 0)
                && binds(*template, &sorts);
            (!fits).then_some("an operation does not fit its operands")
        }
        (Op::Modal(_), [program, _]) => {
            let is_program = matches!(program.op(), Op::Rust(_) | Op::Var(_));
            (!is_program).then_some("a modality must hold a program")
        }
        _ => None,
    }
}

/// Whether each `Bound(i)` that is loose in `body` has the sort `sorts[i]`, where there is one.
fn binds(body: Term, sorts: &[Ty]) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![(body, 0)]);
    while let Some((term, depth)) = pending.pop() {
        if term.loose() <= depth || !seen.insert((term, depth)) {
            continue;
        }
        if let Op::Bound(index, ty) = term.op()
            && sorts.get((index - depth) as usize).is_some_and(|&sort| sort != ty.sort())
        {
            return false;
        }
        let inner = depth + u32::from(term.is_quantifier());
        pending.extend(term.args().iter().map(|&arg| (arg, inner)));
    }
    true
}

fn has_plain_types(op: Op) -> bool {
    match op {
        Op::Forall(binder) | Op::Exists(binder) => is_plain(binder.ty),
        Op::Bound(_, ty) | Op::InType(ty) | Op::Sequence(ty) | Op::Uninit(ty) => is_plain(ty),
        Op::Var(var) => is_plain(var.ty),
        Op::Symbol(symbol) => symbol.params.iter().chain([&symbol.result]).all(|&it| is_plain(it)),
        Op::Rust(Rust::Value(ty) | Rust::Primitive(ty) | Rust::Coerce(ty) | Rust::Len(ty))
        | Op::Rust(Rust::Array(ty) | Rust::Loop(ty) | Rust::Labeled(ty) | Rust::Type(ty))
        | Op::Pattern(Pattern::Variant(ty, _)) => is_plain(ty),
        _ => true,
    }
}

/// No update, substitution or search for a fresh name looks into a type, so the length of an array
/// must be beyond their reach. The fields of a struct come from its declaration.
fn is_plain(ty: Ty) -> bool {
    match ty.written() {
        TyKind::Array(of, length) => {
            let is_fixed = matches!(length.view(), (Op::Int(_) | Op::Symbol(_), []));
            is_fixed && length.serial() == 0 && length.sort() == Ty::integer() && is_plain(*of)
        }
        TyKind::Tuple(fields) => fields.iter().all(|&field| is_plain(field)),
        TyKind::Seq(of) | TyKind::Slice(of) | TyKind::Vec(of) | TyKind::Box(of) => is_plain(*of),
        TyKind::Shared(of) | TyKind::Mut(of) | TyKind::Place(of) => is_plain(*of),
        _ => true,
    }
}
