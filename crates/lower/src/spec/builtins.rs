//! The operations of `Int` and `Seq` that the contracts crate cannot define in Rust, and the calls
//! that only the proof can make.

use rustydl_logic::{
    BinOp, ClaimKind, Function, FunctionKind, Op, Rust, Symbol, Term, Trust, Ty, TyKind,
};

use super::{Mode, Specified};
use crate::lower::{Lowered, Lowering, proving};
use crate::resolve::{Instance, Target};
use crate::types::{CONTRACTS, DefId, Head, Type};

/// Whether a value of the type would have to hold an `Int` or a `Seq` at run time.
pub(super) fn is_logical(ty: &Type) -> bool {
    match ty.head() {
        Head::Adt(def) if def.root() == CONTRACTS => def.name() != "Snapshot",
        Head::FnItem(def) if def.root() == CONTRACTS => true,
        _ => ty.args().iter().any(is_logical),
    }
}

impl Lowering<'_> {
    /// A call that needs no callee, before its impl is looked for.
    pub fn logical_operation(
        &mut self,
        def: &DefId,
        generics: &[Type],
        args: &[Term],
        ty: Ty,
    ) -> Lowered<Option<Term>> {
        let subject = match generics.first().map(Type::head) {
            Some(Head::Adt(adt)) if adt.root() == CONTRACTS && def.is_std() => adt.name(),
            _ => "",
        };
        let reads_snapshot = subject == "Snapshot" && def.name() == "deref";
        if def.root() == CONTRACTS || reads_snapshot || generics.iter().any(is_logical) {
            self.expect_logic(&format!("`{}`", def.name()))?;
        }
        if reads_snapshot {
            return Ok(Some(self.unless_compiled(args[0], self.specification_panic())));
        }
        // `[T]::contains::<Int>` is no method of `Int`.
        let is_operator = self.lowerer.crates().declaring_trait(def).is_some();
        if def.root() == CONTRACTS || is_operator && matches!(subject, "Int" | "Seq") {
            return Ok(self.logical_primitive(def.name(), args, ty));
        }
        self.library_operation(def, generics, args)
    }

    /// The operation of this name on `Int` or `Seq`.
    pub(super) fn logical_primitive(&mut self, name: &str, args: &[Term], ty: Ty) -> Option<Term> {
        let on_numbers = args.first().is_some_and(|first| {
            first.sort() == Ty::integer() || first.sort().referent() == Some(Ty::integer())
        });
        if (on_numbers || name == "int")
            && let Some(operation) = self.on_numbers(name, args)
        {
            return Some(operation);
        }
        let operand = |index: usize| Term::new(Op::Bound(index as u32, args[index].sort()), &[]);
        let behind = |index| operand(index).deref_shared();
        let all = |op| Term::new(op, &(0..args.len()).map(operand).collect::<Vec<_>>());
        let template = match (name, args.len()) {
            ("to", 1) => operand(0),
            ("seq" | "snap", 1) => behind(0),
            ("empty", 0) => all(Op::Sequence(ty.element()?.sort())),
            ("len", 1) => all(Op::Len),
            ("push", 2) => all(Op::Push),
            ("concat", 2) => all(Op::Concat),
            ("set", 3) => all(Op::Set),
            ("subsequence", 3) => all(Op::Subsequence),
            ("index", 2) => behind(0).get(operand(1)).ref_shared(),
            ("eq", 2) => behind(0).equals(behind(1)),
            ("ne", 2) => behind(0).equals(behind(1)).negated(),
            _ => return None,
        };
        Some(self.applied(template, args, ty))
    }

    fn on_numbers(&self, name: &str, args: &[Term]) -> Option<Term> {
        let number = |arg: Term| {
            let value = if arg.ty().referent().is_some() { self.dereference(arg) } else { arg };
            match value.ty().kind() {
                TyKind::Integer => value,
                // Which integer type it is, only an instance knows.
                TyKind::Opaque(_) => {
                    let number = Symbol::new("{int}", vec![value.sort()], Ty::integer());
                    let operand = Term::new(Op::Bound(0, value.sort()), &[]);
                    let template = Term::new(Op::Symbol(number), &[operand]);
                    self.node(Rust::Primitive(Ty::integer()), &[template, value])
                }
                _ => self.node(Rust::Coerce(Ty::integer()), &[value]),
            }
        };
        let (name, assigns) = name.strip_suffix("_assign").map_or((name, false), |op| (op, true));
        let op = match (name, args) {
            ("int", &[value]) => return Some(number(value)),
            ("neg", &[value]) => return Some(self.node(Rust::Neg, &[value])),
            ("add", _) => BinOp::Add,
            ("sub", _) => BinOp::Sub,
            ("mul", _) => BinOp::Mul,
            ("div", _) => BinOp::Div,
            ("rem", _) => BinOp::Rem,
            ("eq", _) => BinOp::Eq,
            ("ne", _) => BinOp::Ne,
            ("lt", _) => BinOp::Lt,
            ("le", _) => BinOp::Le,
            ("gt", _) => BinOp::Gt,
            ("ge", _) => BinOp::Ge,
            _ => return None,
        };
        let &[left, right] = args else { return None };
        let construct = if assigns { Rust::AssignOp(op) } else { Rust::Binary(op) };
        Some(self.node(construct, &[number(left), number(right)]))
    }

    /// A term of the logic over the values of `args`.
    fn applied(&mut self, template: Term, args: &[Term], ty: Ty) -> Term {
        if !self.needs_check(ty) {
            return self.node(Rust::Primitive(ty), &[&[template], args].concat());
        }
        let mut statements = Vec::new();
        let values: Vec<Term> = args.iter().map(|&arg| self.store(arg, &mut statements)).collect();
        Term::block(&statements, self.checked_value(template.instantiated(&values), ty))
    }

    /// A call of `function`, which is what `target` resolves to.
    pub fn specified_call(
        &mut self,
        target: &Target,
        function: Function,
        args: &[Term],
    ) -> Lowered<Term> {
        self.check_can_run(target, &format!("a call of `{}`", function.item))?;
        let specified = Specified::new(self.lowerer, target);
        if function.trust == Trust::Trait
            && function.kind == FunctionKind::Program
            && specified.is_logic()
        {
            let name = function.item;
            return self
                .unsupported(format!("`{name}`, a definition in a trait that takes a `&mut`"));
        }
        // In the body of a ghost instance, logic functions work.
        let is_for_proofs = specified.is_for_proofs() || function.is_ghost;
        let is_given = function.trust == Trust::Model || !is_for_proofs;
        let call = self.call_or_application(function, args);
        Ok(match specified.is_logic() {
            _ if is_given => call,
            true => self.unless_compiled(call, self.specification_panic()),
            // What a lemma does when it runs is not known.
            false => self.unless_compiled(call, self.node(Rust::Unreachable, &[])),
        })
    }

    /// Fails if code that runs names a function that exists only for specifications.
    pub fn check_can_run(&self, target: &Target, what: &str) -> Lowered<()> {
        if self.spec.mode != Mode::Program {
            return Ok(());
        }
        let is_for_proofs = |target: &Target| Specified::new(self.lowerer, target).is_for_proofs();
        let cannot_run = match target {
            Target::Abstract(method) => self
                .lowerer
                .implementations(&method.def)
                .any(|def| is_for_proofs(&Target::Body(self.resolver().at_own_params(def)))),
            Target::Body(Instance { def, .. }) => {
                def.root() == CONTRACTS && def.segments().next() != Some("snapshot")
            }
        };
        if cannot_run || is_for_proofs(target) || target.instance().args.iter().any(is_logical) {
            self.expect_logic(what)?;
        }
        Ok(())
    }

    /// A model serves specifications and code that runs alike. `compiled` is what the latter gets.
    fn unless_compiled(&self, logical: Term, compiled: Term) -> Term {
        match self.def.is_model() && self.spec.mode != Mode::Formula {
            true => self.node(Rust::If, &[proving(), logical, compiled]),
            false => logical,
        }
    }

    fn specification_panic(&self) -> Term {
        let template = "`{}` can run what exists only in specifications";
        self.node(Rust::Panic(ClaimKind::Panic, template.into()), &[])
    }

    fn call_or_application(&mut self, function: Function, args: &[Term]) -> Term {
        if function.kind != FunctionKind::Logic || self.spec.mode == Mode::Formula {
            return self.node(Rust::Call(function), args);
        }
        let operand = |(index, arg): (u32, &Term)| Term::new(Op::Bound(index, arg.sort()), &[]);
        let operands: Vec<Term> = (0..).zip(args).map(operand).collect();
        self.applied(Term::new(Op::Apply(function), &operands), args, function.result.ty)
    }
}
