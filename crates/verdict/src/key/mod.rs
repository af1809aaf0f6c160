//! `.key` problems and users' rule files.

mod modalities;
mod rules;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use rustydl_logic::{Named, Panics, Source, Span};
use rustydl_lower::Program;
use rustydl_lower::driver::{Input, Package};
use rustydl_protocol::Finding;
use rustydl_syntax::{Error, Goal, KeyFile, MAX_TEXT_BYTES};

pub(crate) use self::modalities::is_modality;
pub(crate) use self::rules::Theory;
use crate::project::{LoadError, LoadOptions};
use crate::target::{Posed, Question, Target, Unit};
use crate::text_file::read_text;

fn beside(file: Source, path: &str) -> PathBuf {
    Path::new(&file.path).parent().unwrap_or(Path::new("")).join(path)
}

/// A file with all that it includes, and the text of each.
fn read(path: &Path, known: &[Named]) -> Result<(KeyFile, Vec<Source>), LoadError> {
    let (mut opened, mut sources) = (FxHashSet::default(), Vec::new());
    let mut open = |path: &Path| -> Result<Option<Source>, String> {
        if !opened.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            return Ok(None);
        }
        let text = read_text(path, MAX_TEXT_BYTES)?;
        sources.push(Source::new(path.display().to_string(), text, false));
        Ok(sources.last().copied())
    };
    let main = open(path)?.ok_or_else(|| format!("cannot read {}", path.display()))?;
    let file = KeyFile::read(main, &mut |path, from| open(&beside(from, path)), known)?;
    Ok((file, sources))
}

impl From<Error> for LoadError {
    /// The message, its place, and the text there with a mark below it.
    fn from(Error { message, span }: Error) -> LoadError {
        const CONTEXT: usize = 60;
        let (line, column) = span.position();
        let text = span.source.text.lines().nth(line as usize - 1).unwrap_or_default();
        let skipped = (column as usize - 1).saturating_sub(CONTEXT);
        let visible = |character: char| if character.is_control() { ' ' } else { character };
        let shown: String = text.chars().skip(skipped).take(2 * CONTEXT).map(visible).collect();
        let marked = span.text().chars().take_while(|&it| it != '\n').take(CONTEXT).count().max(1);
        let (blank, marks) = (" ".repeat(column as usize - 1 - skipped), "^".repeat(marked));
        let margin = " ".repeat(line.to_string().len());
        format!("{message}\n{margin}--> {span}\n{line} | {shown}\n{margin} | {blank}{marks}").into()
    }
}

fn fail<T>(span: Span, message: String) -> Result<T, LoadError> {
    Err(Error { message, span }.into())
}

/// The crate that a `.key` or `.proof` file speaks of, and what it asks: its lemmas, then its goal.
/// `compiled` is that crate, if another process has loaded the same file.
pub(crate) fn load(
    path: &Path,
    options: &LoadOptions,
    compiled: Option<Program>,
) -> Result<(Arc<Unit>, Vec<Target>), LoadError> {
    let (file, sources) = read(path, &[])?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let (program, goal) = match &file.goal {
        Some(Goal::Contract(contract, span)) => {
            let (program, question) = contract_of(&file, contract, *span, options, compiled)?;
            (program, Some((contract.clone(), *span, question)))
        }
        Some(Goal::Problem(problem)) => {
            let (program, blocks) =
                modalities::compile(&file, Some(problem), sources[0], options, compiled)?;
            let question = match blocks {
                Ok(blocks) => {
                    let sequent = problem.sequent(&file.scope, &blocks)?;
                    modalities::check_negated(&sequent, problem, &program)
                        .map_or_else(Question::Unsupported, |()| Question::Sequent(sequent))
                }
                Err(unsupported) => Question::Unsupported(unsupported),
            };
            (program, Some((name, problem.span, question)))
        }
        None => (modalities::compile(&file, None, sources[0], options, compiled)?.0, None),
    };
    let note = "the stored steps belong to another rule base; the problem is proved afresh";
    let warnings = Vec::from_iter(file.proof.map(|span| Finding::new("proof", note, Some(span))));
    let kernel_options = rustydl_kernel::Options {
        pointer_bits: program.pointer_bits() as u8,
        ..file.choices.options()
    };
    let mut theory = Theory { options: Some(kernel_options), ..Theory::default() };
    theory.add(file, sources)?;
    theory.add_files(&options.rules, &program)?;
    let unit = Unit::all(path, vec![(program, theory)]).remove(0);
    let mut targets = unit.lemmas();
    targets.extend(goal.map(|(name, span, question)| {
        let rules = Arc::clone(&unit.theory.rules);
        unit.posed(Arc::new(Posed { name, span, question, rules, warnings }))
    }));
    if targets.is_empty() {
        let wanted = "`\\problem`, `\\proofObligation` or `\\lemma`";
        return Err(format!("nothing to verify: {} has no {wanted}", path.display()).into());
    }
    Ok((unit, targets))
}

/// What `\programSource` names, and where it does.
fn program_source(
    file: &KeyFile,
    options: &LoadOptions,
) -> Result<Option<(Input, Span)>, LoadError> {
    let Some((written, place)) = &file.program_source else { return Ok(None) };
    let path = beside(place.source, written);
    let input = if path.join("Cargo.toml").is_file() {
        Input::Package(Package { directory: path, ..options.package.clone() })
    } else if path.extension() == Some("rs".as_ref()) {
        Input::File(path)
    } else {
        return fail(*place, format!("{} has no Cargo.toml", path.display()));
    };
    Ok(Some((input, *place)))
}

/// The width of `usize` in a crate is the compiler's choice.
fn check_architecture(file: &KeyFile, program: &Program, span: Span) -> Result<(), LoadError> {
    match u32::from(file.choices.options().pointer_bits) {
        bits if bits == 64 || bits == program.pointer_bits() => Ok(()),
        bits => fail(
            span,
            format!("`architecture:A{bits}` needs a `--target` with {bits}-bit pointers"),
        ),
    }
}

/// Finds `function.case.0` in the crate of `\programSource`.
fn contract_of(
    file: &KeyFile,
    contract: &str,
    span: Span,
    options: &LoadOptions,
    compiled: Option<Program>,
) -> Result<(Program, Question), LoadError> {
    let Some((name, case)) = contract.strip_suffix(".0").and_then(|it| it.split_once('.')) else {
        return fail(span, format!("`{contract}` is not of the form `function.case.0`"));
    };
    let Some((input, _)) = program_source(file, options)? else {
        return fail(span, "`\\proofObligation` needs a `\\programSource`".into());
    };
    let programs = match compiled {
        Some(program) => vec![program],
        None => rustydl_lower::load(&input, &options.driver())?,
    };
    let mut found = Vec::new();
    let mut others = Vec::new();
    for program in &programs {
        for entry in program.entries().iter().filter(|it| crate::names(name, &it.name)) {
            match program.function(entry).and_then(|it| Ok((it, it.contracts()?))) {
                Ok((function, contracts)) => {
                    let names = case_names(contracts);
                    let cases = Vec::from_iter((0..names.len()).filter(|&at| names[at] == case));
                    others.extend(names.iter().map(|case| format!("`{name}.{case}.0`")));
                    found.extend(
                        (!cases.is_empty()).then(|| (program, Question::Cases(function, cases))),
                    );
                }
                Err(unsupported) => found.push((program, Question::Unsupported(unsupported))),
            }
        }
    }
    match found.pop() {
        Some(_) if !found.is_empty() => {
            fail(span, format!("several functions are called `{name}`; write the path of one"))
        }
        Some((program, question)) => {
            check_architecture(file, program, span).map(|()| (program.clone(), question))
        }
        None if others.is_empty() => fail(span, format!("no function `{name}` has a contract")),
        None => fail(span, format!("there is no `{contract}`, only {}", others.join(", "))),
    }
}

/// What Rusty KeY calls each case. It numbers the unnamed ones of a kind from the last.
fn case_names(contracts: &[rustydl_logic::Contract]) -> Vec<String> {
    let (mut names, mut unnamed) = (Vec::new(), [Vec::new(), Vec::new()]);
    for contract in contracts.iter().rev() {
        // A case that may diverge under a condition has been split in two.
        let name = contract.name.trim_end_matches(", ending").trim_end_matches(", diverging");
        let number = name.strip_prefix("case ").map(str::parse::<u32>);
        if name != "default" && !matches!(number, Some(Ok(_))) {
            names.push(name.to_owned());
            continue;
        }
        let kind = usize::from(contract.panics == Panics::Required);
        unnamed[kind].push(name);
        unnamed[kind].dedup();
        let number = unnamed[kind].len() - 1;
        names.push(format!("{} specification case {number}", ["normal", "panic"][kind]));
    }
    names.reverse();
    names
}
