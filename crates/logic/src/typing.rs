//! The sort of each operator, and the type of each program construct.

use crate::op::{Field, Op};
use crate::operators::{Sort, Sorts};
use crate::program::{Pattern, Rust};
use crate::schema::{ProgramKind, SchemaKind};
use crate::term::{Flags, Term};
use crate::ty::{Ty, TyKind};

/// `None` if the children do not fit. Inside a taclet, whatever cannot be told yet has `any`.
pub(crate) fn type_of(op: Op, args: &[Term]) -> Option<Ty> {
    let is_open = |arg: &Term| arg.has(Flags::SCHEMA) && arg.ty().contains(|ty| ty == Ty::any());
    match op {
        Op::Rust(construct) => has_arity(construct, args.len())
            .then(|| program_type(construct, args).unwrap_or_else(Ty::any)),
        Op::Pattern(pattern) => pattern_has_arity(pattern, args.len()).then(Ty::any),
        Op::Meta(_) => Some(Ty::any()),
        _ => sort_of(op, args).or_else(|| args.iter().any(is_open).then(Ty::any)),
    }
}

fn field_type(owner: Ty, field: Field) -> Option<Ty> {
    owner.fields(field.variant)?.get(field.index as usize).copied()
}

fn is_value(sort: Ty) -> bool {
    sort != Ty::update() && sort != Ty::any()
}

fn is_program(term: Term) -> bool {
    matches!(term.op(), Op::Rust(_) | Op::Pattern(_))
}

/// Whether the sort is of the form. The first `A` that is met fixes `a`.
fn fits(form: Sort, sort: Ty, a: &mut Option<Ty>) -> bool {
    match (form, sort.kind()) {
        (Sort::A, _) => *a.get_or_insert(sort) == sort,
        (Sort::Bool, TyKind::Bool) | (Sort::Int, TyKind::Integer) => true,
        (Sort::Update, TyKind::Update) => true,
        (Sort::Seq(form), TyKind::Seq(of))
        | (Sort::Shared(form), TyKind::Shared(of))
        | (Sort::Mut(form), TyKind::Mut(of))
        | (Sort::Place(form), TyKind::Place(of)) => fits(*form, *of, a),
        _ => false,
    }
}

fn instance(form: Sort, a: Option<Ty>) -> Option<Ty> {
    Some(match form {
        Sort::Bool => Ty::bool(),
        Sort::Int => Ty::integer(),
        Sort::Update => Ty::update(),
        Sort::A => a?,
        Sort::Seq(of) => Ty::new(TyKind::Seq(instance(*of, a)?)),
        Sort::Shared(of) => Ty::new(TyKind::Shared(instance(*of, a)?)),
        Sort::Mut(of) => Ty::new(TyKind::Mut(instance(*of, a)?)),
        Sort::Place(of) => Ty::new(TyKind::Place(instance(*of, a)?)),
    })
}

fn sort_by_table(params: &[Sort], result: Sort, args: &[Term]) -> Option<Ty> {
    let mut a = None;
    for (&param, &arg) in params.iter().zip(args) {
        let fixes_a = matches!(param, Sort::A) && a.is_none();
        if is_program(arg) || fixes_a && !is_value(arg.sort()) || !fits(param, arg.sort(), &mut a) {
            return None;
        }
    }
    instance(result, a).filter(|_| params.len() == args.len())
}

fn sort_of(op: Op, args: &[Term]) -> Option<Ty> {
    if let Some(Sorts::Takes(params, result)) = op.operator().map(|operator| operator.sorts) {
        return sort_by_table(params, result, args);
    }
    let (bool, int, update) = (Ty::bool(), Ty::integer(), Ty::update());
    let takes = |params: &[Ty], result: Ty| {
        let fits = |(param, &arg): (&Ty, &Term)| param.sort() == arg.sort() && !is_program(arg);
        (params.len() == args.len() && params.iter().zip(args).all(fits)).then_some(result)
    };
    let sort = |index: usize| Some(args.get(index)?.sort());
    let value = |index: usize| sort(index).filter(|&sort| is_value(sort));
    let wrap = |kind: fn(Ty) -> TyKind, inner: Ty| Ty::new(kind(inner.sort()));
    let lent = || if let TyKind::Mut(of) = sort(0)?.kind() { Some(*of) } else { None };
    let names_variable = || args.first()?.as_var();
    match op {
        Op::Label(_) | Op::Forall(_) | Op::Exists(_) => takes(&[bool], bool),
        Op::Inside => takes(&[value(0)?, value(1)?], bool),
        Op::Bound(_, ty) | Op::Uninit(ty) => takes(&[], ty.sort()),
        Op::Witness => match args.first()?.op() {
            Op::Forall(binder) | Op::Exists(binder) => takes(&[bool], binder.ty.sort()),
            _ => None,
        },
        Op::Int(_) => takes(&[], int),
        Op::Wrap(_) => takes(&[int], int),
        Op::InRange(_) => takes(&[int], bool),
        Op::InType(ty) => takes(&[ty], bool),
        Op::Tuple => {
            let sorts = (0..args.len()).map(value).collect::<Option<Vec<Ty>>>()?;
            takes(&sorts, Ty::new(TyKind::Tuple(sorts.clone())))
        }
        Op::Construct(adt, variant) => takes(adt.ty().fields(variant)?, adt.ty()),
        Op::Select(field) => takes(&[sort(0)?], field_type(sort(0)?, field)?.sort()),
        Op::Is(variant) => sort(0)?.fields(variant).and(takes(&[sort(0)?], bool)),
        Op::Sequence(of) => takes(&vec![of; args.len()], wrap(TyKind::Seq, of)),
        Op::Text(_) => takes(&[], wrap(TyKind::Seq, int)),
        Op::VarPlace => takes(&[sort(0)?], wrap(TyKind::Place, names_variable()?.ty)),
        Op::FieldPlace(field) => {
            takes(&[sort(0)?], wrap(TyKind::Place, field_type(lent()?, field)?))
        }
        Op::Var(var) => takes(&[], var.ty),
        Op::Symbol(symbol) => takes(&symbol.params, symbol.result),
        Op::Apply(function) => {
            let params: Vec<Ty> = function.params.iter().map(|param| param.ty).collect();
            takes(&params, function.result.ty.sort())
        }
        Op::Elementary => takes(&[names_variable()?.ty, names_variable()?.ty], update),
        Op::Updated => takes(&[update, sort(1)?], sort(1)?),
        Op::Modal(_) => (args.len() == 2 && sort(1)? == bool).then_some(bool),
        Op::Schema(schema) => match schema.kind {
            SchemaKind::Term(sort) | SchemaKind::Bound(sort) | SchemaKind::Skolem(sort) => {
                Some(sort)
            }
            SchemaKind::Program(ProgramKind::Jump | ProgramKind::Panic) => Some(Ty::never()),
            SchemaKind::Program(_) => Some(Ty::any()),
        },
        Op::SchemaForall | Op::SchemaExists | Op::SchemaModal => (args.len() == 2).then_some(bool),
        _ => None,
    }
}

/// Programs come typed from rustc, so this only finds the type; it checks nothing.
fn program_type(construct: Rust, args: &[Term]) -> Option<Ty> {
    let ty = |index: usize| args[index].ty();
    let first_with_value = |types: &mut dyn Iterator<Item = Ty>| {
        types.fold(Ty::never(), |found, ty| if found == Ty::never() { ty } else { found })
    };
    Some(match construct {
        Rust::Value(ty) | Rust::Primitive(ty) | Rust::Coerce(ty) | Rust::Len(ty) => ty,
        Rust::Loop(ty) | Rust::Labeled(ty) | Rust::Type(ty) => ty,
        Rust::Binary(op) if op.is_comparison() => Ty::bool(),
        Rust::And | Rust::Or | Rust::Test => Ty::bool(),
        Rust::Binary(_) | Rust::Not | Rust::Neg => ty(0),
        Rust::Cast | Rust::Seq => ty(1),
        Rust::Arm => ty(2),
        Rust::Tuple => Ty::new(TyKind::Tuple(args.iter().map(|arg| arg.ty()).collect())),
        Rust::Construct(adt, _) => adt.ty(),
        Rust::Array(of) => Ty::new(TyKind::Array(of, Term::int(args.len()))),
        Rust::Repeat => Ty::new(TyKind::Array(ty(0), *args[1].args().first()?)),
        Rust::Borrow => Ty::new(TyKind::Shared(ty(0))),
        Rust::BorrowMut => Ty::new(TyKind::Mut(ty(0))),
        Rust::Deref => ty(0).referent()?,
        Rust::Field(field) => field_type(ty(0), field)?,
        Rust::Index | Rust::At => ty(0).element()?,
        Rust::Range if *ty(0).kind() == TyKind::Str => ty(0),
        Rust::Range => Ty::new(TyKind::Slice(ty(0).element()?)),
        Rust::If | Rust::Match => first_with_value(&mut args[1..].iter().map(|arg| arg.ty())),
        Rust::Call(function) => function.result.ty,
        Rust::Break | Rust::Continue | Rust::Return | Rust::Panic(..) | Rust::Unreachable => {
            Ty::never()
        }
        Rust::Tag(..) | Rust::Absent | Rust::Context => Ty::any(),
        Rust::Let | Rust::Declare | Rust::Assign | Rust::AssignOp(_) | Rust::CheckIndex => {
            Ty::unit()
        }
        Rust::Assert | Rust::Assume(_) | Rust::Ghost => Ty::unit(),
        Rust::Frame | Rust::BlockScope | Rust::Round | Rust::LoopScope => Ty::unit(),
    })
}

fn has_arity(construct: Rust, count: usize) -> bool {
    count
        == match construct {
            Rust::Tuple | Rust::Array(_) => count,
            Rust::Match | Rust::Primitive(_) => count.max(1),
            Rust::Construct(adt, variant) => {
                adt.ty().fields(variant).map_or(usize::MAX, <[_]>::len)
            }
            Rust::Call(function) => function.params.len(),
            Rust::Panic(..) | Rust::Unreachable | Rust::Tag(..) | Rust::Type(_) | Rust::Absent => 0,
            Rust::Value(_) | Rust::Not | Rust::Neg | Rust::Coerce(_) | Rust::Len(_) => 1,
            Rust::Borrow | Rust::BorrowMut | Rust::Deref | Rust::Field(_) | Rust::Declare => 1,
            Rust::Continue | Rust::Return | Rust::Assert | Rust::Assume(_) => 1,
            Rust::Ghost | Rust::Context => 1,
            Rust::Binary(_) | Rust::And | Rust::Or | Rust::Cast | Rust::Repeat => 2,
            Rust::Index | Rust::At | Rust::CheckIndex | Rust::Seq | Rust::Let | Rust::Test => 2,
            Rust::Assign | Rust::AssignOp(_) | Rust::Labeled(_) | Rust::Break | Rust::Frame => 2,
            Rust::Range | Rust::If | Rust::Arm | Rust::BlockScope => 3,
            Rust::Loop(_) | Rust::Round | Rust::LoopScope => 4,
        }
}

fn pattern_has_arity(pattern: Pattern, count: usize) -> bool {
    match pattern {
        Pattern::Wild => count == 0,
        Pattern::Constant | Pattern::Deref => count == 1,
        Pattern::Bind(_) | Pattern::Range => count == 2,
        Pattern::Variant(ty, variant) => ty.fields(variant).is_some_and(|all| all.len() == count),
        Pattern::Slice(rest) => rest.is_none_or(|position| (position as usize) < count),
        Pattern::Or => true,
    }
}
