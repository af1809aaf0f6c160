//! Guesses the variant of a logic or pure function that has none. It is proved like any other.

use rustydl_logic::{Function, Op, Term, Trust, Ty, TyKind};

use super::Specified;
use crate::lower::Mentions;
use crate::resolve::Target;

impl Specified<'_> {
    /// All instances share one proof, so they must have the variant that it lowers.
    pub(super) fn guessed_variant(&self, function: Function) -> Option<Term> {
        let def = &self.target.instance().def;
        let own_params = self.lowerer.resolver.at_own_params(def);
        let generic = Target::Body(own_params.clone());
        let generic = Mentions::unrecorded(|| self.lowerer.function(&generic));
        let Some((generic, proved)) = generic
            .ok()
            .filter(|it| it.name != function.name)
            .and_then(|it| Some((it, guess(it)?)))
        else {
            return guess(function);
        };
        let own = |part: Term| {
            if generic.constants.contains(&part) {
                let value = |argument| self.lowerer.constant_argument(argument, part.ty());
                let at = own_params.args.iter().position(|param| value(param) == part)?;
                return self.target.instance().args.get(at).map(value);
            }
            let at = generic.params.iter().position(|&param| part.as_var() == Some(param))?;
            function.params.get(at).map(|&param| Term::var(param))
        };
        // Anything else that depends on the generic parameters would keep its generic meaning.
        let mut stays_generic = false;
        proved.walk(|part| {
            stays_generic |= match part.op() {
                Op::Apply(callee) => callee.name != callee.item || callee.trust == Trust::Trait,
                Op::Symbol(_) => own(part).is_none(),
                _ => false,
            };
            true
        });
        let variant = proved.replace(&mut |part| own(part));
        (!stays_generic && variant.sort_error().is_none()).then_some(variant)
    }
}

fn guess(function: Function) -> Option<Term> {
    let meaning = function.meaning().ok()??;
    let (mut calls, mut comparisons, mut calls_others) = (Vec::new(), Vec::new(), false);
    meaning.walk(|part| {
        match part.view() {
            (Op::Apply(callee), args) if callee == function => calls.push(args),
            (Op::Apply(_), _) => calls_others = true,
            (Op::Lt | Op::Le | Op::Gt | Op::Ge | Op::Eq, &[left, right])
                if left.sort() == Ty::integer() && part.loose() == 0 =>
            {
                comparisons.extend([(left, right), (right, left)]);
            }
            _ => {}
        }
        true
    });
    let params: Vec<Term> = function.params.iter().map(|&param| Term::var(param)).collect();
    if calls.is_empty() {
        // It may still be one of several that call each other.
        let first = |test: fn(Ty) -> bool| params.iter().find(|param| test(param.sort()));
        let param = first(is_recursive).or_else(|| first(|ty| ty == Ty::integer()));
        return param.filter(|_| calls_others).copied();
    }
    let passed = |index: usize| calls.iter().map(move |args| args[index]);
    let position = |param: Term| params.iter().position(|&other| other == param);
    let is_fixed = |term: Term| {
        let is_kept = |index: usize| passed(index).all(|arg| arg == params[index]);
        (0..params.len()).all(|index| is_kept(index) || !term.mentions(params[index]))
    };
    // A bound that stays, or one that moves too, as in a bisection.
    let gap = comparisons.iter().find_map(|&(low, high)| {
        let index = position(low).filter(|_| !high.mentions(low))?;
        let rises = passed(index).any(|arg| arg.op() == Op::Add && !shrinks(low, arg));
        (rises && (is_fixed(high) || position(high).is_some())).then(|| high.minus(low))
    });
    let always = |test: fn(Term, Term) -> bool| {
        (0..params.len()).find(|&index| passed(index).all(|arg| test(params[index], arg)))
    };
    let single = |index: usize| params[index];
    always(is_part).map(single).or(gap).or_else(|| always(shrinks).map(single)).or_else(|| {
        let shrinking = (0..params.len()).filter(|&index| {
            passed(index).any(|arg| shrinks(params[index], arg) || is_part(params[index], arg))
        });
        let measures: Vec<Term> = shrinking.map(single).collect();
        (!measures.is_empty()).then(|| Term::new(Op::Tuple, &measures))
    })
}

pub(super) fn is_recursive(ty: Ty) -> bool {
    match ty.kind() {
        TyKind::Shared(target) => is_recursive(*target),
        _ => ty.parts().into_iter().any(|part| part.contains(|inner| inner.sort() == ty.sort())),
    }
}

/// Whether `arg` is taken from inside `param`.
fn is_part(param: Term, arg: Term) -> bool {
    fn descends(param: Term, arg: Term, stepped: bool) -> bool {
        match arg.view() {
            (Op::RefS | Op::DerefS, [inner]) => descends(param, *inner, stepped),
            (Op::Select(_) | Op::Get | Op::Subsequence, [whole, ..]) => {
                descends(param, *whole, true)
            }
            (Op::Ite, [_, branches @ ..]) => {
                branches.iter().all(|&arg| descends(param, arg, stepped))
            }
            _ => stepped && arg == param,
        }
    }
    descends(param, arg, false)
}

fn shrinks(param: Term, arg: Term) -> bool {
    match arg.view() {
        (Op::Sub | Op::Div | Op::RustDiv | Op::BitAnd, &[left, _]) => left == param,
        (Op::RustRem | Op::Mod, &[_, divisor]) => divisor == param,
        _ => false,
    }
}
