//! Digests of all that the proof of a function can depend on, for the cache.
//!
//! They are taken of the lowered program, in which constants, types, features, macros and the
//! target have already had their effect. Positions in the source are left out, so moving a
//! function does not change its digest.

use std::fmt::Write;
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use rustydl_logic::{
    Function, Op, Pattern, Rust, Signature, Span, Term, TermMap, Trust, Ty, TyKind, Unsupported,
};
use serde::{Deserialize, Serialize};
use siphasher::sip128::{Hasher128, SipHasher13};

/// Generic code can unfold into new instances for ever. Past this many, there is no digest.
const MAX_INSTANCES: usize = 4000;
/// Nor past this many of the user's bodies, or a chain of calls would take quadratic time to hash.
const MAX_OWN_BODIES: usize = 300;

pub(crate) fn digest(value: impl Hash) -> u128 {
    let mut hasher = SipHasher13::new();
    value.hash(&mut hasher);
    hasher.finish128().as_u128()
}

/// Which callees' bodies count.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Reach {
    /// Those without a contract, which a proof has to inline.
    Contracts,
    /// All of them, as when the function is run.
    Bodies,
}

pub(crate) struct Fingerprint {
    pub digest: u128,
    /// Every span that was met. Two equal digests have corresponding lists.
    pub spans: Vec<Span>,
    /// Every function that was met, likewise.
    pub functions: IndexSet<Function, FxBuildHasher>,
    /// The functions whose bodies count.
    pub bodies: FxHashSet<Function>,
}

impl Fingerprint {
    /// `others` are further functions that the attempt uses, though `root` does not mention them.
    pub fn of(root: Function, others: &[Function], reach: Reach) -> Option<Fingerprint> {
        let mut walk = Walk::default();
        walk.functions.extend([root].iter().chain(others));
        let (mut bodies, mut next_function, mut next_type) = (FxHashSet::default(), 0, 0);
        let mut own_bodies = 0;
        while walk.functions.len().max(walk.types.len()) <= MAX_INSTANCES
            && own_bodies <= MAX_OWN_BODIES
        {
            if let Some(&function) = walk.functions.get_index(next_function) {
                next_function += 1;
                let is_inlined = !function.contracts().is_ok_and(|all| !all.is_empty());
                let with_body = function == root
                    || reach == Reach::Bodies
                    || is_inlined
                    || lends_references(function);
                if with_body {
                    bodies.insert(function);
                    own_bodies += usize::from(function.trust == Trust::Proved);
                }
                walk.function(function, with_body);
            } else if let Some(&ty) = walk.types.get_index(next_type) {
                next_type += 1;
                walk.define(ty);
            } else {
                let digest = walk.hasher.finish128().as_u128();
                return Some(Fingerprint {
                    digest,
                    spans: walk.spans,
                    functions: walk.functions,
                    bodies,
                });
            }
        }
        None
    }
}

/// The contract rule looks at the body of such a function, to see if it moves those references.
fn lends_references(function: Function) -> bool {
    let is_nested = |ty: Ty| ty.referent().is_some_and(|referent| referent.holds_mut());
    function.params.iter().any(|param| param.ty.contains(is_nested))
}

/// Feeds the hasher each term, function and type once, and its number when it is met again.
#[derive(Default)]
struct Walk {
    hasher: SipHasher13,
    terms: TermMap<usize>,
    functions: IndexSet<Function, FxBuildHasher>,
    types: IndexSet<Ty, FxBuildHasher>,
    spans: Vec<Span>,
    text: String,
}

impl Walk {
    fn feed(&mut self, value: impl Hash) {
        value.hash(&mut self.hasher);
    }

    /// The `Hash` of an interned value has only 64 weak bits; its `Debug` text has everything.
    fn feed_debug(&mut self, value: impl std::fmt::Debug) {
        self.text.clear();
        let _ = write!(self.text, "{value:?}");
        self.hasher.write(self.text.as_bytes());
        self.hasher.write_u8(0xff);
    }

    fn span(&mut self, span: Option<Span>) {
        self.feed(span.is_some());
        self.spans.extend(span);
    }

    fn ty(&mut self, ty: Ty) {
        let (number, _) = self.types.insert_full(ty);
        self.feed(number);
    }

    fn define(&mut self, ty: Ty) {
        self.feed_debug(ty);
        match ty.kind() {
            TyKind::Adt(adt) => {
                self.feed_debug((adt.path, adt.kind, adt.takes_space, adt.variants()))
            }
            TyKind::Array(_, length) => self.term(*length),
            TyKind::Place(of) => self.ty(*of),
            _ => {}
        }
        ty.parts().into_iter().for_each(|part| self.ty(part));
    }

    fn function(&mut self, function: Function, with_body: bool) {
        let Signature {
            name,
            item,
            span,
            params,
            result,
            constants,
            kind,
            trust,
            may_keep_loans,
            is_ghost,
        } = &**function;
        self.feed_debug((name, item, kind, trust, may_keep_loans, is_ghost));
        self.span(*span);
        let variables = params.iter().chain([result]).map(|&var| Term::var(var));
        let terms = variables.chain(constants.iter().copied());
        self.feed((params.len(), constants.len()));
        terms.for_each(|term| self.term(term));
        let contracts = self.supported(function.contracts()).unwrap_or_default();
        self.feed(contracts.len());
        for contract in contracts {
            self.feed_debug((contract.name, contract.panics, contract.diverges));
            self.feed(contract.must_terminate);
            self.term(contract.requires);
            self.term(contract.ensures);
            self.optional(contract.variant);
        }
        let meaning = self.supported(function.meaning()).flatten();
        self.optional(meaning);
        if with_body {
            let body = self.supported(function.body());
            self.optional(body);
        }
    }

    fn supported<T>(&mut self, part: Result<T, Unsupported>) -> Option<T> {
        self.feed(part.as_ref().err().map(|unsupported| &unsupported.construct));
        part.map_err(|unsupported| self.span(unsupported.span)).ok()
    }

    fn optional(&mut self, term: Option<Term>) {
        self.feed(term.is_some());
        term.into_iter().for_each(|term| self.term(term));
    }

    fn term(&mut self, root: Term) {
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            let fresh = self.terms.len();
            let number = *self.terms.entry(term).or_insert(fresh);
            self.feed(number);
            if number == fresh {
                self.operator(term.op());
                self.ty(term.ty());
                self.span(term.span());
                self.feed(term.args().len());
                pending.extend(term.args().iter().rev());
            }
        }
    }

    fn operator(&mut self, op: Op) {
        if let Op::Label(claim) = op {
            self.feed_debug((claim.kind, claim.template));
            self.span(claim.span);
            return self.span(claim.related);
        }
        self.feed_debug(op);
        // The types that an operator holds besides that of its result.
        match op {
            Op::Apply(function) | Op::Rust(Rust::Call(function)) => {
                let (number, _) = self.functions.insert_full(function);
                self.feed(number);
            }
            Op::Forall(binder) | Op::Exists(binder) => self.ty(binder.ty),
            Op::InType(ty) | Op::Rust(Rust::Type(ty)) | Op::Pattern(Pattern::Variant(ty, _)) => {
                self.ty(ty);
            }
            _ => {}
        }
    }
}
