//! Has rustc compile the programs of a problem, each as the body of a function whose parameters
//! are the declared program variables.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustydl_kernel::Integers;
use rustydl_logic::{
    Claim, ClaimData, Flags, Op, Rust, Sequent, Side, Source, Span, Term, TermMap, Ty, TyKind,
    Unsupported, Var,
};
use rustydl_lower::driver::Input;
use rustydl_lower::{Program, load_for, load_with_module};
use rustydl_syntax::{KeyFile, Problem};

use super::{check_architecture, fail, program_source};
use crate::project::{LoadError, LoadOptions};

/// Holds the programs, where they are compiled inside the crate of `\programSource`.
const MODULE: &str = "__rustydl_problem";

/// With a number, the function that holds one program.
const FUNCTION: &str = "__rustydl_modality_";

pub(crate) fn is_modality(item: &str) -> bool {
    item.rsplit("::").next().is_some_and(|name| name.starts_with(FUNCTION))
}

/// Rusty KeY has this function in the scope of every modality.
fn helper(integers: Integers) -> String {
    let bound = if integers == Integers::Checked { "a + b <= u32::MAX" } else { "true" };
    format!(
        "#[requires({bound})] #[ensures(result == a + b)] fn dd_add(a: u32, b: u32) -> u32 {{ a + b }}"
    )
}

type Blocks = Result<Vec<Term>, Unsupported>;

pub(super) fn compile(
    file: &KeyFile,
    problem: Option<&Problem>,
    source: Source,
    options: &LoadOptions,
    compiled: Option<Program>,
) -> Result<(Program, Blocks), LoadError> {
    let (mut text, starts) = problem
        .map(|it| rust_text(it, file.choices.options().integers))
        .transpose()?
        .unwrap_or_default();
    let (program, prefix) = match program_source(file, options)? {
        Some((input, place)) => {
            if options.side_file.is_some() {
                return fail(place, "a problem cannot take contracts from `--specs`".into());
            }
            text.push_str("use super::*;");
            let options = options.driver();
            let program = match compiled {
                Some(program) => program,
                None => load_with_module(&input, &options, MODULE, &text, &source.path)?,
            };
            check_architecture(file, &program, place)?;
            (program, format!("{MODULE}::"))
        }
        None => {
            let input = Input::Text { name: source.path.clone(), source: text.clone() };
            let pointer_bits = file.choices.options().pointer_bits.into();
            let program = match compiled {
                Some(program) => program,
                None => load_for(&input, &options.driver(), Some(pointer_bits))?.remove(0),
            };
            (program, String::new())
        }
    };
    let Some(problem) = problem else { return Ok((program, Ok(Vec::new()))) };
    let block = |(index, (&written, start)): (usize, (&Span, u32))| {
        let mut origin = Origin { text: &text, start, written, done: TermMap::default() };
        let lowered =
            lowered(&program, &format!("{prefix}{FUNCTION}{index}"), &problem.variables, written);
        lowered.map(|block| origin.term(block)).map_err(|Unsupported { construct, span }| {
            Unsupported { construct, span: origin.span(span).or(Some(written)) }
        })
    };
    let blocks = problem.programs.iter().zip(starts).enumerate().map(block).collect();
    Ok((program, blocks))
}

/// A failed obligation inside a program makes its modality false, which must not prove anything.
pub(super) fn check_negated(
    sequent: &Sequent,
    problem: &Problem,
    program: &Program,
) -> Result<(), Unsupported> {
    fn is_negated(formula: Term, is_goal: bool) -> bool {
        let last = formula.args().len().saturating_sub(1);
        let inside = |(at, &part): (usize, &Term)| match formula.op() {
            Op::Not => is_negated(part, !is_goal),
            Op::Implies if at < last => is_negated(part, !is_goal),
            Op::Modal(_) => !is_goal || at == last && is_negated(part, true),
            Op::And | Op::Or | Op::Implies | Op::Label(_) => is_negated(part, is_goal),
            Op::Forall(..) | Op::Exists(..) | Op::Updated if at == last => {
                is_negated(part, is_goal)
            }
            _ => part.has(Flags::MODALITY),
        };
        formula.has(Flags::MODALITY) && formula.args().iter().enumerate().any(inside)
    }
    if !sequent.iter().any(|(_, it)| is_negated(it.formula, it.side == Side::Succedent)) {
        return Ok(());
    }
    for index in 0..problem.programs.len() {
        let names = [format!("{FUNCTION}{index}"), format!("{MODULE}::{FUNCTION}{index}")];
        let entry = names.iter().find_map(|name| program.entry_named(name.as_str().into()));
        let function = entry.and_then(|entry| program.function(&entry).ok());
        if function.is_none_or(|it| program.may_fail_in_proof_only(it)) {
            let construct = "an assumed or negated modality, beside a program that has ghost \
                             code, an assertion for the proof, or a formatted panic message";
            return Err(Unsupported { construct: construct.into(), span: Some(problem.span) });
        }
    }
    Ok(())
}

/// The crate, and where in it each block starts. A block keeps its line and, unless it shares that
/// line with code before it, its column, so that rustc's errors point into the problem file.
fn rust_text(problem: &Problem, integers: Integers) -> Result<(String, Vec<u32>), LoadError> {
    let (mut text, mut starts, mut lines) = (String::new(), Vec::new(), 1);
    let (mut sorts, mut params) = (BTreeSet::new(), String::new());
    for var in problem.variables.iter().filter(|_| !problem.programs.is_empty()) {
        let Some(ty) = rust_type(var.ty, &mut sorts) else {
            let message =
                format!("`{}` has the sort `{}`, which is no Rust type", var.name, var.ty);
            return fail(problem.programs[0], message);
        };
        let _ = write!(params, "mut {}: {ty}, ", var.name);
    }
    let sorts: String = sorts.iter().map(|sort| format!("{sort}: Copy, ")).collect();
    let copies: String =
        references(&problem.variables).map(|it| format!("let mut {0} = {0}; ", it.name)).collect();
    for (index, block) in problem.programs.iter().enumerate() {
        let has_annotations = block.text().contains("#[");
        let attribute = if has_annotations { "#[rustydl_contracts::requires(true)] " } else { "" };
        let _ = write!(text, "{attribute}fn {FUNCTION}{index}<{sorts}>({params}) {{ {copies}");
        let (line, column) = block.position();
        if line > lines {
            text.push_str(&"\n".repeat((line - lines) as usize));
            text.push_str(&" ".repeat(column as usize - 1));
        }
        starts.push(text.len() as u32);
        let _ = write!(text, "{}; }} ", block.text());
        lines = line + block.text().matches('\n').count() as u32;
    }
    let uses_helper = problem.programs.iter().any(|block| block.text().contains("dd_add"));
    text.push_str("\nuse rustydl_contracts::*; ");
    text.extend(uses_helper.then(|| helper(integers)));
    Ok((text, starts))
}

/// A parameter outlives the others, so it could not borrow them. These get a local of their name.
fn references(variables: &[Var]) -> impl Iterator<Item = Var> {
    let is_reference = |ty: Ty| matches!(ty.kind(), TyKind::Shared(_) | TyKind::Mut(_));
    variables.iter().copied().filter(move |var| var.ty.contains(is_reference))
}

/// Takes out the locals of [`references`] again.
fn without_copies(body: Term, variables: &[Var]) -> Option<Term> {
    references(variables).try_fold(body, |body, declared| {
        let (Op::Rust(Rust::Seq), &[first, rest]) = body.view() else { return None };
        let (Op::Rust(Rust::Let), &[pattern, value]) = first.view() else { return None };
        let local = pattern.args().first()?.as_var().filter(|it| it.ty == declared.ty)?;
        let mut renamed = |part: Term| {
            (part.as_var() == Some(local)).then(|| Term::var(declared).at(part.span()))
        };
        (value.as_var() == Some(declared)).then(|| rest.replace(&mut renamed))
    })
}

/// A declared sort becomes a type parameter, and is added to `sorts`.
fn rust_type(ty: Ty, sorts: &mut BTreeSet<&'static str>) -> Option<String> {
    Some(match ty.written() {
        TyKind::Bool | TyKind::Int(_) | TyKind::Char => ty.to_string(),
        TyKind::Opaque(name) if !name.contains('<') => {
            sorts.insert(name.as_str());
            name.to_string()
        }
        TyKind::Shared(of) => format!("&{}", rust_type(*of, sorts)?),
        TyKind::Mut(of) => format!("&mut {}", rust_type(*of, sorts)?),
        TyKind::Slice(of) => format!("[{}]", rust_type(*of, sorts)?),
        TyKind::Vec(of) => format!("Vec<{}>", rust_type(*of, sorts)?),
        TyKind::Array(of, length) => format!("[{}; {}]", rust_type(*of, sorts)?, length.as_int()?),
        TyKind::Tuple(fields) => {
            let fields = fields.iter().map(|&field| Some(rust_type(field, sorts)? + ","));
            format!("({})", fields.collect::<Option<String>>()?)
        }
        _ => return None,
    })
}

fn lowered(
    program: &Program,
    name: &str,
    variables: &[Var],
    span: Span,
) -> Result<Term, Unsupported> {
    let unsupported =
        |construct: &str| Unsupported { construct: construct.into(), span: Some(span) };
    let entry = program.entry_named(name.into());
    let function = program.function(&entry.ok_or_else(|| unsupported("this program"))?)?;
    rustydl_lower::reachable(function)?;
    if function.params != variables {
        return Err(unsupported("the types of these program variables"));
    }
    // A rule can move a program to any modality that the file names.
    let may_panic = ["must_panic", "may_panic"].iter().any(|name| span.source.text.contains(name));
    let body = if may_panic { program.panicking_body(function)? } else { function.body()? };
    let body = without_copies(body, variables);
    let body = body.ok_or_else(|| unsupported("these references as program variables"))?;
    let (mut returns, mut is_too_wide) = (false, false);
    body.walk(|part| {
        returns |= part.as_rust() == Some(Rust::Return);
        // rustc has checked the literals for this machine, not for the chosen architecture.
        if let (Op::Rust(Rust::Value(ty)), [value]) = part.view() {
            is_too_wide |=
                ty.as_int().zip(value.as_int()).is_some_and(|(int, it)| !int.contains(it));
        }
        true
    });
    if is_too_wide {
        return Err(unsupported("a constant that does not fit the chosen `architecture`"));
    }
    Ok(if returns { Term::rust(Rust::Frame, &[Term::var(function.result), body]) } else { body })
}

/// Moves spans from the compiled text into the problem file.
struct Origin<'a> {
    text: &'a str,
    start: u32,
    written: Span,
    done: TermMap<Term>,
}

impl Origin<'_> {
    fn span(&self, span: Option<Span>) -> Option<Span> {
        let span = span?;
        if span.source.text != self.text {
            return Some(span);
        }
        let Span { source, start, end } = self.written;
        let moved = |offset: u32| (offset.saturating_sub(self.start) + start).min(end);
        Some(Span { source, start: moved(span.start), end: moved(span.end) })
    }

    fn term(&mut self, term: Term) -> Term {
        if let Some(&moved) = self.done.get(&term) {
            return moved;
        }
        let op = match term.op() {
            Op::Label(claim) => {
                Op::Label(Claim::of(ClaimData { span: self.span(claim.span), ..*claim }))
            }
            op => op,
        };
        let args: Vec<Term> = term.args().iter().map(|&arg| self.term(arg)).collect();
        let moved = Term::spanned(op, &args, self.span(term.span()));
        self.done.insert(term, moved);
        moved
    }
}
