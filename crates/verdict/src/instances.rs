//! What the use of a generic contract rests on besides its proof.
//!
//! That proof may unfold `f<T>() = !T::g()`, which is not recursive. For a type whose `g` is `f`
//! it is, and the proof does not stand there. A definition that is recursive anyway can get new
//! cycles in the same way, and is shown to end again for each instance.

use indexmap::IndexSet;
use rustydl_kernel::{Rejection, recursion_group};
use rustydl_logic::{Function, FunctionKind, Name, Trust, Unsupported};
use rustydl_lower::{Entry, ITEM_PROVISO, Program, Section};

use crate::dependencies::Standing;
use crate::evidence::{Facet, Part, Use};
use crate::key::is_modality;
use crate::target::Target;

const MAX_INSTANCES: usize = 5000;
/// Starts an assumption that is needed only if a generic proof leaves its text.
const HAND_PROVISO: &str = "the steps by hand in generic proofs ";

fn is_instance(function: Function) -> bool {
    function.name != function.item
}

impl Target {
    /// Whether its proof may speak of this instance. One at the generic parameters of another
    /// function has that function's bounds as assumptions, and nobody has shown them.
    pub fn can_use(&self, function: Function) -> bool {
        let owners = |function| self.program().parameter_owners(function);
        let own = self.subject().map(owners).unwrap_or_default();
        let is_own =
            |owner: &Name| own.contains(owner) || !self.is_function() && is_modality(owner);
        self.program().has_made(function) && owners(function).iter().all(is_own)
    }

    /// Whether it is about a function with no generic parameter left. The assumptions of its
    /// callees about the sizes of type parameters have then been checked.
    pub(crate) fn is_concrete(&self) -> bool {
        self.subject().is_some_and(|it| self.program().parameter_owners(it).is_empty())
    }

    pub(crate) fn is_generic(&self) -> bool {
        self.subject().is_some_and(|it| !self.program().parameter_owners(it).is_empty())
    }

    /// Whether its text leads to each of the functions. Only then do the checks at an instance of it
    /// see all that its proof rests on.
    pub(crate) fn leads_to(&self, mut wanted: Vec<Function>) -> bool {
        let Some(own) = self.subject() else { return false };
        let mut found: IndexSet<Function> = self
            .program()
            .mentioned(own, Section::Body)
            .into_iter()
            .flatten()
            .chain([own])
            .collect();
        let mut next = 0;
        while let Some(&function) = found.get_index(next).filter(|_| next < MAX_INSTANCES) {
            next += 1;
            wanted.retain(|other| !self.program().is_same_instance(*other, function));
            if wanted.is_empty() {
                break;
            }
            found.extend(visible_from(function, self.program()).unwrap_or_default());
        }
        wanted.is_empty()
    }

    /// The instance of a function of the crate that a person can bring into its proof.
    pub fn usable(&self, entry: &Entry) -> Option<Function> {
        let own = self.program().function(entry).ok().filter(|&it| self.can_use(it));
        own.or_else(|| self.program().instance_for(entry, self.subject()?))
            .filter(|&it| self.can_use(it))
    }
}

/// Those assumptions of the proofs that a target uses which it still rests on. An instance checks
/// only the provisos that the text of a generic function leads to, so if a proof leaves that text,
/// they stay assumptions.
pub(crate) fn remaining(standing: &Standing, is_concrete: bool) -> Vec<String> {
    let are_checked = is_concrete && !standing.leaves_text;
    let is_gone = |it: &str| {
        are_checked && it.starts_with(ITEM_PROVISO)
            || !standing.leaves_text && it.starts_with(HAND_PROVISO)
    };
    standing.assumes.iter().filter(|it| !is_gone(it)).cloned().collect()
}

/// How much of what the generic proofs went through the checks at their instances have seen.
#[derive(PartialEq)]
pub(crate) enum Sight {
    Whole,
    Partial,
}

impl Part {
    pub fn check_instances(&self, target: &Target) -> Result<(), Rejection> {
        for function in self.uses.iter().map(|used| used.function) {
            let name = function.name;
            if !target.can_use(function) {
                return Err(format!(
                    "a use of `{name}` at the generic parameters of another function"
                )
                .into());
            }
            // rustc has shown the bounds of what the text names. Another function may have made this
            // instance under bounds of its own, which can be false.
            if !target.program().meets_bounds(function) && !target.leads_to(vec![function]) {
                return Err(format!("a use of `{name}`, whose bounds may not hold").into());
            }
        }
        Ok(())
    }

    /// Adds the recursive definitions that the proofs of the contracts it uses can have unfolded.
    /// Fails if an instance does not meet what those proofs assumed about sizes.
    pub fn add_instantiated_definitions(&mut self, target: &Target) -> Result<Sight, Rejection> {
        let program = target.program();
        let contracts = self.uses.iter().filter(|used| used.facet == Facet::Contracts);
        let mut found: IndexSet<Function> =
            contracts.map(|used| used.function).filter(|&it| is_instance(it)).collect();
        for &function in found.iter().filter(|it| matches!(it.trust, Trust::Proved | Trust::Trait))
        {
            if program.is_delicate(function) {
                self.assumes.push(format!("{HAND_PROVISO}hold at `{}`", function.name));
            }
        }
        // Generic code unfolds what a trait's contract mentions, so each impl answers for that.
        if let Some(method) = target.subject().filter(|&it| program.inherits_contract(it)) {
            found.extend(
                program
                    .mentioned(method, Section::Contracts)?
                    .into_iter()
                    .filter(|&it| is_instance(it)),
            );
        }
        let mut next = 0;
        while let Some(&function) = found.get_index(next) {
            next += 1;
            if next > MAX_INSTANCES {
                return Err("generic code that unfolds into ever more instances".into());
            }
            found.extend(visible_from(function, program)?);
            let is_defined = is_instance(function) && function.kind != FunctionKind::Program;
            if is_defined && !recursion_group(function)?.is_empty() {
                check_was_guarded(function, program)?;
                let facet = Facet::Definition;
                self.uses.push(Use { function, facet, logical: true, decreases: false });
            }
        }
        // A generic proof may have gone through a model where this instance does not.
        let hides = |function: &Function| match function.trust {
            Trust::External => function.span.is_some(),
            Trust::Model => {
                function.kind == FunctionKind::Program
                    && function.contracts().is_ok_and(<[_]>::is_empty)
                    && function.body().is_err()
            }
            _ => false,
        };
        let sight = if found.iter().any(hides) { Sight::Partial } else { Sight::Whole };
        match program.unmet_item_proviso(&Vec::from_iter(found)) {
            Some(vector) => {
                let construct = format!("a generic contract at an instance that grows {vector}");
                Err(Unsupported { construct, span: None }.into())
            }
            None => Ok(sight),
        }
    }
}

/// A recursive definition holds only where it is shown to end. A generic proof has unfolded one that
/// is not recursive at any arguments.
fn check_was_guarded(instance: Function, program: &Program) -> Result<(), Rejection> {
    let generic = program.entry_named(instance.item).map(|entry| program.function(&entry));
    match generic.transpose()? {
        Some(generic) if !recursion_group(generic)?.is_empty() => Ok(()),
        _ => {
            let construct = format!(
                "a generic contract about `{}`, which is recursive only at this instance",
                instance.name
            );
            Err(Unsupported { construct, span: instance.span }.into())
        }
    }
}

/// What a generic proof can have seen of the function.
fn visible_from(function: Function, program: &Program) -> Result<Vec<Function>, Unsupported> {
    let mut visible = program.mentioned(function, Section::Contracts)?;
    if function.kind != FunctionKind::Program {
        visible.extend(program.mentioned(function, Section::Meaning)?);
    }
    let has_own_proof = !is_instance(function) && !function.contracts()?.is_empty();
    if !has_own_proof && function.kind != FunctionKind::Logic {
        match function.trust {
            Trust::Proved => visible.extend(program.mentioned(function, Section::Body)?),
            // Some models stand for an impl that a generic proof knows only by an assumed contract.
            Trust::Model => {
                visible.extend(program.mentioned(function, Section::Body).unwrap_or_default())
            }
            Trust::Trusted | Trust::External | Trust::Trait => {}
        }
    }
    Ok(visible)
}
