//! `.key` and `.proof` files: declarations, taclets and a goal.

mod choices;
mod declarations;
mod problem;
mod sections;

use rustydl_kernel::{Standing, Taclet};
use rustydl_logic::{Named, Source, Span};

pub use self::choices::Choices;
use self::declarations::Declarations;
pub use self::problem::Problem;
use self::sections::{Aim, Sections};
use crate::error::{Result, fail};
use crate::scope::Scope;

const MAX_INCLUDE_DEPTH: usize = 64;

/// Opens the file that `\include` names, relative to the one that has it. It gives `None` for a
/// file that it has opened before.
pub type Includes<'a> = dyn FnMut(&str, Source) -> std::result::Result<Option<Source>, String> + 'a;

#[derive(Clone, Debug)]
pub enum Goal {
    Problem(Problem),
    /// A `\proofObligation`, by the name of its contract.
    Contract(String, Span),
}

/// A user's file, with all that it includes.
#[derive(Clone, Debug)]
pub struct KeyFile {
    pub choices: Choices,
    pub scope: Scope,
    /// Each with the span of its name.
    pub taclets: Vec<(Taclet, Span)>,
    pub program_source: Option<(String, Span)>,
    pub goal: Option<Goal>,
    /// Where the steps of another prover begin. They are not read.
    pub proof: Option<Span>,
    /// The first section that a mere rule file must not have.
    pub first_global: Option<Span>,
}

impl KeyFile {
    /// `known` are the names that it may use without declaring them.
    pub fn read(source: Source, includes: &mut Includes, known: &[Named]) -> Result<KeyFile> {
        let (mut main, mut files) = (Sections::parse(source)?, Vec::new());
        gather(&main, includes, &mut files, 0)?;
        let mut choices = Choices::default();
        for (name, values) in files.iter().chain([&main]).flat_map(|file| &file.declared_options) {
            choices.declare(*name, values.clone())?;
        }
        choices.choose(&main.settings)?;
        choices.choose(&main.options)?;
        let (aim, program_source) = (main.aim.take(), main.program_source.take());
        let (proof, first_global) = (main.proof, main.first_global);
        files.push(main);
        let mut declared = Declarations::new(choices.options().pointer_bits);
        declared.scope = declared.scope.with(known.iter().copied());
        declared.add(&mut files, &choices, Standing::Axiom)?;
        let Declarations { scope, variables, unique, taclets, .. } = declared;
        let goal = aim.map(|(aim, span)| match aim {
            Aim::Problem(sides) => Problem::new(sides, span, variables, unique).map(Goal::Problem),
            Aim::Contract(name) => Ok(Goal::Contract(name, span)),
        });
        Ok(KeyFile {
            choices,
            scope,
            taclets,
            program_source,
            goal: goal.transpose()?,
            proof,
            first_global,
        })
    }
}

/// Adds what a file includes, each after what it includes itself.
fn gather(
    file: &Sections,
    open: &mut Includes,
    files: &mut Vec<Sections>,
    depth: usize,
) -> Result<()> {
    for (path, span) in &file.includes {
        if depth == MAX_INCLUDE_DEPTH {
            return fail(*span, format!("files include each other more than {depth} deep"));
        }
        let Some(source) = open(path, span.source).or_else(|reason| fail(*span, reason))? else {
            continue;
        };
        let included = Sections::parse(source)?;
        if let Some(global) = included.first_global {
            return fail(global, format!("an included file cannot have `{}`", global.text()));
        }
        gather(&included, open, files, depth + 1)?;
        files.push(included);
    }
    Ok(())
}

/// The taclets of the calculus. Each file may use the declarations of those before it.
pub fn calculus(sources: impl IntoIterator<Item = Source>) -> Result<Vec<Taclet>> {
    let mut files = sources.into_iter().map(Sections::parse).collect::<Result<Vec<_>>>()?;
    let mut declared = Declarations::new(64);
    declared.add(&mut files, &Choices::default(), Standing::Calculus)?;
    Ok(declared.taclets.into_iter().map(|(taclet, _)| taclet).collect())
}
