//! The constants that bodies name. rustc evaluates each one that a compiled instance mentions, and
//! rejects the instance if one panics, so a body may assume from its start that none does.

use rustc_hash::FxHashSet;
use rustydl_logic::{Flags, Op, Rust, Term, Trust, Ty, TyKind};

use super::reached::Part;
use super::types::scalar;
use super::{Lowered, Lowerer, Lowering, sequence, specifying};
use crate::items::ItemKind;
use crate::resolve::{Instance, Target, bounded};
use crate::spec::{Specified, is_marker};
use crate::thir::{Block, Body, ExprId, ExprKind, Stmt};
use crate::types::{DefId, Head, Type};

/// How many callees of one function are searched for constants.
const MAX_CALLEES: usize = 64;

impl Lowerer {
    pub(super) fn is_constant(&self, def: &DefId) -> bool {
        matches!(self.crates().kind(def), Some(ItemKind::Const))
            || def.name().starts_with("{constant#")
    }

    pub(super) fn is_generic_constant(&self, instance: &Instance) -> bool {
        self.is_instance_of_constant(instance) && instance.args.iter().any(Type::is_generic)
    }

    /// A clause must mean the same at every instance, so each is read as the generic constant is.
    pub(super) fn is_instance_of_constant(&self, instance: &Instance) -> bool {
        !instance.def.is_model() && !instance.args.is_empty() && self.is_constant(&instance.def)
    }
}

impl Lowering<'_> {
    /// The value of a constant or of an immutable `static`.
    pub(super) fn constant(&mut self, def: &DefId, args: &[Type], ty: Ty) -> Lowered<Term> {
        self.check_constant_literals(def)?;
        if let Ok(value) = self.resolver().constant(def, args) {
            return Ok(scalar(value, ty).as_program(ty));
        }
        let target = self.here(self.resolver().target(def, args, &self.def))?;
        if let Target::Abstract(instance) = &target {
            self.here(self.lowerer.check_constants(ty))?;
            if instance.args.iter().any(Type::holds_callable) {
                return self
                    .unsupported("a constant of an unknown impl for a closure or a function");
            }
            // Whatever the impl, it is one value of the type.
            let unknown = Term::constant(self.lowerer.symbol_name(instance).as_str(), ty);
            let in_type = unknown.in_type(ty);
            self.lowerer.readings.truths.get(&in_type, || has_value(ty));
            return Ok(sequence(
                &[self.node(Rust::Assume(None), &[in_type])],
                unknown.as_program(ty),
            ));
        }
        let function = self.callee(&target)?;
        let body =
            self.here(bounded(|| function.body().map_err(|unsupported| unsupported.construct)))?;
        let is_closed = !body.has(Flags::VAR | Flags::BRANCHES);
        let value = if is_closed { body } else { self.node(Rust::Call(function), &[]) };
        let is_of_trait = self.lowerer.crates().declaring_trait(def).is_some()
            || self.resolver().implemented(target.instance()).is_some();
        let may_overflow = !body.is_simple() && !target.instance().def.is_model();
        if is_of_trait && may_overflow && self.lowerer.hides_invariants_in(ty) {
            return self
                .unsupported("a computed constant of a type parameter, beside type invariants");
        }
        Ok(if is_of_trait && may_overflow { self.within_type_in_clauses(value, ty) } else { value })
    }

    /// Generic code takes a trait's constant to be of its type, even where rustc never evaluates it.
    fn within_type_in_clauses(&self, value: Term, ty: Ty) -> Term {
        let computed = Term::new(Op::Bound(0, ty.sort()), &[]);
        let typed = computed.in_type(ty).ite(computed, Term::constant("{some value}", ty));
        let typed = self.node(Rust::Primitive(ty), &[typed, value]);
        self.node(Rust::If, &[specifying(), typed, value])
    }

    /// Evaluates the constants that can rule out an instance of this function.
    pub fn instance_checks(&mut self) -> Vec<Term> {
        let instance = Instance::new(&self.def, &self.scope.args);
        if self.def.is_model()
            || self.lowerer.is_constant(&self.def)
            || !instance.args.iter().any(Type::is_generic)
        {
            return Vec::new();
        }
        // Where rustc runs the function itself, it looks only at the callees that it gets to.
        let kind = self.lowerer.crates().kind(&self.def);
        let follows_calls = !matches!(kind, Some(ItemKind::Fn { is_const: true, .. }));
        let (found, seen) = (Vec::new(), FxHashSet::default());
        let mut search = Search { lowerer: self.lowerer, follows_calls, found, seen };
        search.function(&instance);
        // The checks that the body starts with are in their place already.
        let first = leading_constants(self.body);
        let check = |(constant, site): (Instance, Option<ExprId>)| {
            let target = self.resolver().target(&constant.def, &constant.args, &self.def).ok()?;
            let is_late = site.is_none_or(|site| !first.contains(&site));
            (is_late
                && matches!(target, Target::Body(_))
                && self.lowerer.is_generic_constant(target.instance()))
            .then_some(())?;
            let function = self.callee(&target).ok()?;
            let can_fail = bounded(|| {
                Ok(function.body().is_ok() && self.lowerer.reaches(function, Part::Assumption))
            });
            can_fail.ok()?.then(|| self.node(Rust::Call(function), &[]))
        };
        search.found.into_iter().filter_map(check).collect()
    }
}

pub(super) fn is_constant(body: &Body, id: ExprId) -> bool {
    match body[body.peel(id)].kind {
        ExprKind::Unsize(inner) => is_constant(body, inner),
        ref kind => matches!(kind, ExprKind::Const { .. } | ExprKind::ConstBlock(_)),
    }
}

fn leading_constants(body: &Body) -> Vec<ExprId> {
    let ExprKind::Block(block) = &body[body.peel(body.value)].kind else { return Vec::new() };
    let operands = block.stmts.iter().map_while(|stmt| match stmt {
        Stmt::Expr(value) | Stmt::Let { value: Some(value), .. } => Some(body.peel(*value)),
        Stmt::Let { .. } => None,
    });

    operands.filter(|&id| !is_marker(body, id)).take_while(|&id| is_constant(body, id)).collect()
}

/// Finds constants that rustc surely evaluates for an instance: those in it and in its callees,
/// but not in code that it drops unread because control cannot get there.
struct Search<'l> {
    lowerer: &'l std::sync::Arc<Lowerer>,
    follows_calls: bool,
    /// Each with its expression, if that is in the first body.
    found: Vec<(Instance, Option<ExprId>)>,
    seen: FxHashSet<Instance>,
}

struct Visit<'l> {
    body: &'l Body,
    scope: Instance,
    is_first: bool,
}

impl Search<'_> {
    fn function(&mut self, instance: &Instance) {
        let is_first = self.seen.is_empty();
        if self.seen.len() < MAX_CALLEES
            && self.seen.insert(instance.clone())
            && let Ok(body) = self.lowerer.crates().body(&instance.def)
        {
            self.finishes(
                &Visit { body, scope: self.lowerer.resolver.scope_of(instance), is_first },
                body.value,
            );
        }
    }

    /// Searches the expression, and says whether the code after it is surely kept.
    fn finishes(&mut self, at: &Visit, id: ExprId) -> bool {
        let (body, resolver) = (at.body, &self.lowerer.resolver);
        let resolved = |id: ExprId| resolver.ty(&body.types[body[id].ty.0], &at.scope);
        let mut note = |constant: Instance| {
            if self.found.iter().all(|(other, _)| *other != constant) {
                self.found.push((constant, at.is_first.then_some(id)));
            }
        };
        let goes_on = match &body[id].kind {
            ExprKind::Const { def, args } => {
                let args = args.iter().map(|arg| resolver.ty(&body.types[arg.0], &at.scope));
                note(Instance { def: def.clone(), args: args.collect() });
                true
            }
            ExprKind::ConstBlock(def) => {
                note(Instance::new(def, &at.scope.args));
                true
            }
            ExprKind::Break { .. }
            | ExprKind::Continue(_)
            | ExprKind::Return(_)
            | ExprKind::Unknown(_) => {
                body[id].kind.operands().into_iter().for_each(|value| _ = self.finishes(at, value));
                false
            }
            ExprKind::Repeat(element)
                if is_constant(body, *element)
                    && resolved(id).args().last() == Some(&Type::leaf(Head::Value(0.into()))) =>
            {
                true
            }
            ExprKind::Block(block) => self.block(at, block),
            ExprKind::If { condition, then, .. } if tests_pattern(body, *condition) => {
                self.finishes(at, *condition) && self.finishes(at, *then)
            }
            ExprKind::If { condition, then, otherwise } => {
                self.finishes(at, *condition)
                    && self.finishes(at, *then) | otherwise.is_none_or(|it| self.finishes(at, it))
            }
            // No value may be left for a later arm.
            ExprKind::Match { scrutinee, arms, .. } => {
                self.finishes(at, *scrutinee)
                    && arms.first().is_some_and(|arm| {
                        arm.guard.is_none_or(|guard| self.finishes(at, guard))
                            && self.finishes(at, arm.body)
                    })
            }
            ExprKind::Loop { body: round, .. } => {
                self.finishes(at, *round);
                self.has_exit_at_head(at, id)
            }

            ExprKind::Assign(place, value) | ExprKind::AssignOp(_, place, value) => {
                self.finishes(at, *value) && self.finishes(at, *place)
            }
            kind => kind.operands().into_iter().all(|operand| self.finishes(at, operand)),
        };
        if let (true, ExprKind::Call { callee, .. }) = (goes_on, &body[id].kind)
            && let (Head::FnItem(def), args) = resolved(*callee).parts()
            && self.follows_calls
            && !def.is_std()
            && args.iter().any(Type::is_generic)
            && let Ok(target @ Target::Body(_)) = resolver.target(def, args, &at.scope.def)
            && Specified::new(self.lowerer, &target).trust() == Trust::Proved
        {
            self.function(target.instance());
        }
        let is_call = matches!(body[id].kind, ExprKind::Call { .. });
        goes_on && self.lowerer.ty(&resolved(id)).map_or(!is_call, may_have_value)
    }

    fn block(&mut self, at: &Visit, block: &Block) -> bool {
        let statements = block.stmts.iter().all(|stmt| match stmt {
            Stmt::Expr(id) => self.finishes(at, *id),
            Stmt::Let { value, .. } => value.is_none_or(|value| self.finishes(at, value)),
        });
        statements && block.value.is_none_or(|value| self.finishes(at, value))
    }

    /// Whether the loop starts with a test that can leave it, as `while` and `for` do.
    fn has_exit_at_head(&mut self, at: &Visit, id: ExprId) -> bool {
        let body = at.body;
        let ExprKind::Loop { scope, body: round } = body[id].kind else { return false };
        let leaves = |id: &ExprId| matches!(body[first_expression(body, *id)].kind, ExprKind::Break { scope: left, value: None } if left == scope);
        let (test, branches) = match &body[first_expression(body, round)].kind {
            ExprKind::If { condition, then, otherwise } if !tests_pattern(body, *condition) => {
                (*condition, otherwise.iter().chain([then]).copied().collect())
            }
            ExprKind::Match { scrutinee, arms, .. } => (
                *scrutinee,
                arms.iter()
                    .take(1)
                    .filter(|arm| arm.guard.is_none())
                    .map(|arm| arm.body)
                    .collect::<Vec<_>>(),
            ),
            _ => return false,
        };
        branches.iter().any(leaves) && self.finishes(at, test)
    }
}

/// A pattern may match every value, and rustc then drops the other branch.
fn tests_pattern(body: &Body, condition: ExprId) -> bool {
    body.any_within(condition, &|kind| matches!(kind, ExprKind::Let { .. }))
}

/// What a block, or any other expression, evaluates first as a whole.
fn first_expression(body: &Body, id: ExprId) -> ExprId {
    match &body[body.peel(id)].kind {
        ExprKind::Block(block) if let Some(Stmt::Expr(first)) = block.stmts.first() => {
            first_expression(body, *first)
        }
        _ => body.peel(id),
    }
}

/// Whether the type surely has a value.
pub(super) fn has_value(ty: Ty) -> bool {
    is_inhabited(ty, false, 0)
}

/// Whether it has one if its opaque parts do.
pub(super) fn may_have_value(ty: Ty) -> bool {
    is_inhabited(ty, true, 0)
}

/// `opaque` is the answer for a type about which nothing is known.
fn is_inhabited(ty: Ty, opaque: bool, depth: u32) -> bool {
    const MAX_DEPTH: u32 = 8;
    let inner = |ty: &Ty| depth < MAX_DEPTH && is_inhabited(*ty, opaque, depth + 1);
    match (ty.kind(), ty.variant_count()) {
        (TyKind::Never, _) => false,
        (TyKind::Opaque(_), _) => opaque,
        (TyKind::Shared(part) | TyKind::Mut(part) | TyKind::Array(part, _), _) => inner(part),
        (_, Some(count)) => {
            (0..count).any(|variant| ty.fields(variant).unwrap_or_default().iter().all(inner))
        }
        _ => true,
    }
}
