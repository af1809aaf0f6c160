//! The environment of specifications: contracts that are proposed for functions without one, each
//! with its proof.
//!
//! Inlining a chain of `n` such functions into each of them takes time `n²`, and inlining a diamond
//! `2ⁿ`. So a function that stands for many inlined calls gets a summary, once for all its callers.
//! Which functions get one, and what it says, depends on the call graph below them alone.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_kernel::{Obligation, Options, Proof, Proposal, RuleBase, Subject, Summary};
use rustydl_logic::work::{self, Halt};
use rustydl_logic::{
    Flags, Function, FunctionKind, Op, Rust, Sequent, Side, Symbol, Term, TermMap, Trust, Ty,
};

use crate::intervals::{Interval, Intervals};
use crate::{Control, Settings};

/// A function that stands for more inlined calls gets a summary.
const MAX_INLINED: u32 = 24;
/// What each of the two proofs of a summary may cost.
const WORK: u64 = 15_000_000;
const MAX_EXACT_SIZE: u32 = 64;

/// What a caller has to know about a function.
#[derive(Clone)]
struct Entry {
    /// How many calls a proof inlines for one of this function.
    inlined: u32,
    summary: Option<Summary>,
}

/// A function has no entry if it leads to a recursion, or to a large function that has no summary.
type Entries = FxHashMap<(Function, Options, usize), (Option<Entry>, Arc<RuleBase>)>;

/// Terms live as long as the process, and so do these.
static ENTRIES: LazyLock<Mutex<Entries>> = LazyLock::new(Mutex::default);

pub(crate) struct Specifications {
    rules: Arc<RuleBase>,
    options: Options,
    in_progress: FxHashSet<Function>,
}

impl Specifications {
    /// The summary that a proof may use for a call.
    pub fn summary(proof: &Proof, callee: Function) -> Option<Summary> {
        let (rules, options) = (proof.rules().clone(), proof.obligation().options());
        let mut this = Specifications { rules, options, in_progress: FxHashSet::default() };
        let entry = match proof.obligation().subject() {
            // Its own callees are known by now. Any other may be waiting for this very proof.
            Subject::Proposal(own, _) if this.below(own).contains(&callee) => {
                this.known(callee)??
            }
            Subject::Contract(..) if is_candidate(callee) => {
                work::unmetered(|| this.entry(callee)).ok()??
            }
            _ => return None,
        };
        entry.summary
    }

    fn key(&self, function: Function) -> (Function, Options, usize) {
        (function, self.options, Arc::as_ptr(&self.rules).addr())
    }

    fn known(&self, function: Function) -> Option<Option<Entry>> {
        let entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
        entries.get(&self.key(function)).map(|(entry, _)| entry.clone())
    }

    /// The callees of a function whose entry is being made, down to those that have a summary.
    fn below(&self, function: Function) -> FxHashSet<Function> {
        let (mut found, mut pending) = (FxHashSet::default(), callees(function));
        while let Some(next) = pending.pop() {
            if found.insert(next)
                && self.known(next).flatten().is_some_and(|it| it.summary.is_none())
            {
                pending.extend(callees(next));
            }
        }
        found
    }

    /// Fails only if the work is stopped.
    fn entry(&mut self, function: Function) -> Result<Option<Entry>, Halt> {
        if let Some(known) = self.known(function) {
            return Ok(known);
        }
        if !self.in_progress.insert(function) {
            return Ok(None);
        }
        let entry = self.new_entry(function)?;
        self.in_progress.remove(&function);
        let mut entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(entries.entry(self.key(function)).or_insert((entry, self.rules.clone())).0.clone())
    }

    fn new_entry(&mut self, function: Function) -> Result<Option<Entry>, Halt> {
        let mut entry = Entry { inlined: 1, summary: None };
        for callee in callees(function) {
            let Some(callee) = self.entry(callee)? else { return Ok(None) };
            entry.inlined += callee.inlined;
        }
        if entry.inlined <= MAX_INLINED {
            return Ok(Some(entry));
        }
        let summary = self.find_summary(function);
        if work::is_stopped() {
            return Err(Halt::Stopped);
        }
        Ok(summary.map(|summary| Entry { inlined: 1, summary: Some(summary) }))
    }

    /// A first proof of `returns(result)` shows what the result is, and a second one proves that.
    fn find_summary(&self, function: Function) -> Option<Summary> {
        let result = Term::var(function.result);
        let probe = Op::Symbol(Symbol::new("{returns}", vec![result.sort()], Ty::bool()));
        let first = self.attempt(function, Term::new(probe, &[result]))?;
        let mut returned = Vec::new();
        for goal in first.open_goals() {
            let sequent = &first.goal(goal).sequent;
            let mut claims = sequent.side(Side::Succedent).map(|(_, entry)| entry.formula);
            let claim = claims.find(|claim| claim.op() == probe)?;
            returned.push((*claim.args().first()?, sequent));
        }
        let exact = match returned[..] {
            [(value, goal)] => over_parameters(value, goal, first.obligation()),
            _ => None,
        };
        let bounded = || {
            let widest = Interval::of_type(function.result.ty.as_int()?);
            let each =
                returned.iter().map(|&(value, goal)| Intervals::default().estimate(value, goal));
            Some(each.reduce(Interval::join)?.meet(widest).formula(result))
        };
        let mut guesses = exact
            .map(|value| result.equals(value))
            .into_iter()
            .chain(bounded())
            .chain([Term::bool(true)]);
        guesses.find_map(|ensures| Summary::of(self.attempt(function, ensures)?).ok())
    }

    fn attempt(&self, function: Function, ensures: Term) -> Option<Proof> {
        let subject = Subject::Proposal(function, Proposal { requires: Term::bool(true), ensures });
        let prove = || {
            let obligation = Obligation::of(subject, self.options).ok()?;
            let (settings, control) = (Settings::default(), Control::default());
            Some(crate::prove(self.rules.clone(), obligation, &settings, &control).proof)
        };
        work::within(WORK, prove).ok()?
    }
}

/// A generic function has other instances in each caller, so there is nothing to reuse.
fn is_candidate(function: Function) -> bool {
    function.kind == FunctionKind::Program
        && function.trust == Trust::Proved
        && function.name == function.item
        && function.contracts().is_ok_and(<[_]>::is_empty)
}

/// One for each call in its body that is inlined unless it has a summary.
fn callees(function: Function) -> Vec<Function> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(function.body()));
    while let Some(part) = pending.pop() {
        match part.as_rust() {
            Some(Rust::Call(callee)) if is_candidate(callee) => found.push(callee),
            _ => {}
        }
        pending.extend(part.args().iter().filter(|arg| arg.has(Flags::BRANCHES)));
    }
    found
}

/// A short term over the parameters that the goal says the value is.
fn over_parameters(value: Term, goal: &Sequent, obligation: &Obligation) -> Option<Term> {
    let mut meanings = TermMap::default();
    for &param in obligation.function()?.params.iter().filter(|it| !it.ty.holds_mut()) {
        meanings.insert(obligation.entry().get(param), Term::var(param));
    }
    let meaning = |term: Term, meanings: &TermMap<Term>| {
        let meant = term.replace(&mut |part| meanings.get(&part).copied()).fold_all();
        (meant.serial() == 0 && meant.size() <= MAX_EXACT_SIZE).then_some(meant)
    };
    for (_, entry) in goal.side(Side::Antecedent) {
        if let (Op::Eq, &[left, right]) = entry.formula.view() {
            for (name, definition) in [(left, right), (right, left)] {
                if name.args().is_empty()
                    && name.serial() > 0
                    && let Some(meant) = meaning(definition, &meanings)
                {
                    meanings.entry(name).or_insert(meant);
                }
            }
        }
    }
    meaning(value, &meanings)
}
