//! `#name(..)`: the functions on syntax that the kernel computes when it applies a taclet.

use rustydl_logic::{ClaimKind, Meta, Name, Op, Span, Term};

use crate::error::{Result, fail};
use crate::resolve::Resolver;
use crate::tree::{Expr, Form};

/// Each with the number of its children.
const TRANSFORMERS: [(&str, Meta, usize); 22] = [
    ("#reference", Meta::Reference, 1),
    ("#length", Meta::Length, 1),
    ("#min", Meta::Min, 1),
    ("#max", Meta::Max, 1),
    ("#bits", Meta::Bits, 1),
    ("#fits", Meta::Fits, 2),
    ("#wrap", Meta::Wrap, 2),
    ("#uninit", Meta::Uninit, 1),
    ("#matches", Meta::Matches, 2),
    ("#bindings", Meta::Bindings, 2),
    ("#unfold", Meta::Unfold, 1),
    ("#firstArm", Meta::FirstArm, 1),
    ("#inline", Meta::Inline, 2),
    ("#loopLabel", Meta::LoopLabel, 1),
    ("#loopBody", Meta::LoopBody, 1),
    ("#panicsWith", Meta::PanicsWith, 1),
    ("#finished", Meta::Finished, 1),
    ("#definition", Meta::Definition, 1),
    ("#applyOnRigid", Meta::ApplyOnRigid, 2),
    ("#dropEffectless", Meta::DropEffectless, 2),
    ("#dropOverridden", Meta::DropOverridden, 1),
    ("#simplify", Meta::Simplify, 1),
];

pub(super) fn applied(name: &str, args: &[Term], span: Span) -> Result<Term> {
    match TRANSFORMERS.iter().find(|transformer| transformer.0 == name) {
        Some(&(_, meta, count)) if count == args.len() => Ok(Term::new(Op::Meta(meta), args)),
        Some((_, _, count)) => fail(span, format!("`{name}` takes {count}, not {}", args.len())),
        None => fail(span, format!("the transformer `{name}` is not supported")),
    }
}

pub(crate) fn transformer(resolver: &mut Resolver, name: &str, written: &Expr) -> Result<Term> {
    let text = |at: usize| match &written.args.get(at)?.form {
        Form::Text(text) => Some(Name::new(text)),
        _ => None,
    };
    let kind = text(0).and_then(|name| ClaimKind::named(&name));
    match (name, kind.zip(text(1)), &written.args[..]) {
        ("#panics", Some((kind, template)), [_, _]) => {
            Ok(Term::new(Op::Meta(Meta::Panics(kind, template)), &[]))
        }
        ("#claim", Some((kind, template)), [_, _, formula]) => {
            Ok(Term::new(Op::Meta(Meta::Claim(kind, template)), &[resolver.formula(formula)?]))
        }
        (_, _, args) => {
            let args = args.iter().map(|arg| resolver.term(arg, None));
            applied(name, &args.collect::<Result<Vec<_>>>()?, written.span)
        }
    }
}
