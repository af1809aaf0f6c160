//! `--trust-impls`: a method without a contract, whose impl depends on a generic parameter, is
//! assumed not to panic. Nothing is known of its result, or of what it was lent.

use rustydl_logic::{
    Contract, Definitions, Function, FunctionKind, Name, Rust, Signature, Term, Trust, Ty,
    Unsupported, Var,
};

use super::functions::without_impl;
use super::{Lowered, Lowering, Mentions};
use crate::resolve::Target;
use crate::spec::Specified;
use crate::types::Head;

struct UnknownImpl;

impl Definitions for UnknownImpl {
    fn body(&self, function: Function) -> Lowered<Term> {
        Err(Unsupported { construct: without_impl(&function.name), span: None })
    }

    fn contracts(&self, _: Function) -> Lowered<Vec<Contract>> {
        Ok(vec![Contract { diverges: true, ..Contract::empty() }])
    }

    fn meaning(&self, _: Function) -> Lowered<Option<Term>> {
        Ok(None)
    }
}

impl Lowering<'_> {
    /// The call, if it is one of those. `ty` is the type of the result.
    pub(super) fn trusted_call(&self, target: &Target, args: &[Term], ty: Ty) -> Option<Term> {
        let (lowerer, Target::Abstract(method)) = (self.lowerer, target) else { return None };
        // The impl would run this closure, whose panics are not the impl's to answer for.
        let is_code = |head: &Head| matches!(head, Head::Closure(_) | Head::FnItem(_));
        if !lowerer.trusts_impls
            || Specified::new(lowerer, target).is_specified()
            || method.args.iter().any(|arg| arg.contains(is_code))
        {
            return None;
        }
        let function = lowerer.functions.get(target, || {
            let params = (0..).zip(args).map(|(index, arg)| Var::new("arg", index, arg.ty()));
            let signature = Signature {
                name: Name::new(&lowerer.instance_name(method)),
                item: lowerer.item_name(&method.def),
                span: None,
                params: params.collect(),
                result: Var::new("result", 0, ty),
                constants: Vec::new(),
                kind: FunctionKind::Program,
                trust: Trust::External,
                may_keep_loans: true,
                is_ghost: false,
            };
            Ok(lowerer.make_function(signature, UnknownImpl))
        });
        let function = function.ok().filter(|function| function.trust == Trust::External)?;
        Mentions::note(function);
        Some(self.node(Rust::Call(function), args))
    }
}
