//! The reader takes what the printer gives, on random terms.

use fastrand::Rng;
use rustydl_logic::{Binder, IntTy, Named, Op, Term, Ty};

use crate::scope;

struct Terms {
    random: Rng,
    leaves: Vec<Term>,
    bound: u32,
}

impl Terms {
    fn leaf(&mut self, sort: Ty) -> Term {
        let fitting = self.leaves.iter().filter(|leaf| leaf.sort() == sort);
        *self.random.choice(fitting.collect::<Vec<_>>()).unwrap()
    }

    fn of(&mut self, sort: Ty, depth: u32) -> Term {
        let (int, bool, update) = (Ty::integer(), Ty::bool(), Ty::update());
        let bytes = self.leaves.iter().find(|leaf| leaf.ty().element().is_some()).unwrap().sort();
        let any = self.random.choice(&self.leaves).unwrap().sort();
        let any = if any == update { int } else { any };
        let mut shapes = vec![(Op::Updated, vec![update, sort])];
        if sort == update {
            let variable = self.leaves[self.random.usize(..4)];
            let value = self.of(variable.sort(), depth.saturating_sub(1));
            return Term::new(Op::Elementary, &[variable, value]);
        }
        shapes.push((Op::Ite, vec![bool, sort, sort]));
        if sort == int {
            use Op::*;
            let binary = [Add, Sub, Mul, Div, Mod, RustDiv, RustRem, Pow, BitAnd, BitOr, BitXor];
            shapes.extend(binary.map(|op| (op, vec![int, int])));
            shapes.extend([(Neg, vec![int]), (Wrap(IntTy::new(true, 8)), vec![int])]);
            shapes.extend([(Len, vec![bytes]), (Get, vec![bytes, int])]);
            shapes.extend(
                (self.bound > 0).then(|| (Bound(self.random.u32(..self.bound), int), vec![])),
            );
        } else if sort == bool {
            shapes.extend([Op::Lt, Op::Le, Op::Gt, Op::Ge].map(|op| (op, vec![int, int])));
            shapes.extend([Op::And, Op::Or, Op::Implies, Op::Eq].map(|op| (op, vec![bool, bool])));
            shapes.extend([(Op::Not, vec![bool]), (Op::Eq, vec![any, any])]);
            let binder = Binder { name: "i".into(), ty: int };
            shapes.extend([(Op::Forall(binder), vec![bool]), (Op::Exists(binder), vec![bool])]);
        } else if sort == bytes {
            shapes.extend([Op::Set, Op::Subsequence].map(|op| (op, vec![bytes, int, int])));
            shapes.extend([(Op::Push, vec![bytes, int]), (Op::Concat, vec![bytes, bytes])]);
            shapes.extend([(Op::Repeat, vec![int, int]), (Op::Sequence(int), vec![int, int])]);
        }
        if depth == 0 || self.random.u8(..8) == 0 {
            return self.leaf(sort);
        }
        let (op, sorts) = self.random.choice(shapes).unwrap();
        let binds = u32::from(matches!(op, Op::Forall(_) | Op::Exists(_)));
        self.bound += binds;
        let args: Vec<Term> = sorts.into_iter().map(|sort| self.of(sort, depth - 1)).collect();
        self.bound -= binds;
        Term::new(op, &args)
    }
}

/// What the text does not show: the names of binders, and how `&&` and `||` are nested.
fn normal(term: Term) -> Term {
    let unnamed = |binder: Binder| Binder { name: "_".into(), ..binder };
    match term.map_args(normal).view() {
        (Op::Forall(binder), args) => Term::new(Op::Forall(unnamed(binder)), args),
        (Op::Exists(binder), args) => Term::new(Op::Exists(unnamed(binder)), args),
        (op @ (Op::And | Op::Or), &[left, right]) if left.op() == op => {
            normal(Term::new(op, &[left.args()[0], Term::new(op, &[left.args()[1], right])]))
        }
        (op, args) => Term::new(op, args),
    }
}

#[test]
fn printed_terms_read_back_and_their_parts_are_marked() {
    let scope = scope();
    let mut variables: Vec<_> =
        scope.names().iter().filter(|it| matches!(it.1, Named::Var(_))).collect();
    variables.sort_by_key(|variable| variable.0);
    let others = ["0", "-7", "i64::MIN", "true", "p.x", "r.y", "t.1", "*r", "(n, b)", "o is Some"];
    let texts = variables.iter().map(|variable| variable.0).chain(others);
    let leaves = texts.map(|text| scope.term(text, None).unwrap()).collect();
    let mut terms = Terms { random: Rng::with_seed(1), leaves, bound: 0 };
    for _ in 0..2_000 {
        let term = terms.of(Ty::bool(), 4);
        let printed = scope.names().print(term, 60);
        let read =
            scope.formula(&printed.text).unwrap_or_else(|it| panic!("{it}\n{}", printed.text));
        assert_eq!(normal(read), normal(term), "{}", printed.text);
        for part in printed.subterms {
            assert_eq!(term.subterm(&part.path), Some(part.term));
            if part.term.as_var().is_some() {
                assert_eq!(printed.text[part.range], scope.names().line(part.term));
            }
        }
    }
}
