//! The sections of one `.key` file, as they are written.

use rustydl_logic::{Source, Span};

use super::choices::{self, Choice};
use crate::error::{Result, fail, suggestion};
use crate::lexer::Kind;
use crate::parse::{Dialect, Parser};
use crate::scope::whole;
use crate::tree::{Sides, Type, Word};

pub(super) struct Sort {
    pub name: Span,
    pub parameters: usize,
    pub is_generic: bool,
    /// The sorts after `\extends` or `\oneof`.
    pub bounds: Vec<Type>,
}

/// A function, or a predicate if it has no result.
pub(super) struct Signature {
    pub name: Span,
    pub generics: Vec<Word>,
    pub params: Vec<Type>,
    pub result: Option<Type>,
    pub is_unique: bool,
}

pub(super) struct Constructor {
    pub name: Span,
    pub fields: Vec<(Span, Type)>,
}

pub(super) enum Aim {
    Problem(Sides),
    Contract(String),
}

pub(super) struct Sections {
    pub settings: Vec<Choice>,
    pub options: Vec<Choice>,
    pub declared_options: Vec<(Span, Vec<Word>)>,
    pub includes: Vec<(String, Span)>,
    pub program_source: Option<(String, Span)>,
    pub sorts: Vec<Sort>,
    pub datatypes: Vec<(Span, Vec<Constructor>)>,
    pub signatures: Vec<Signature>,
    pub variables: Vec<(Span, Type)>,
    /// Where the sections begin that are read once the declarations are known.
    pub schema_sections: Vec<usize>,
    pub rule_sections: Vec<usize>,
    pub aim: Option<(Aim, Span)>,
    pub proof: Option<Span>,
    /// The first section that only the file with the problem may have.
    pub first_global: Option<Span>,
    pub parser: Parser,
}

const KEYWORDS: [&str; 18] = [
    "\\profile",
    "\\settings",
    "\\withOptions",
    "\\programSource",
    "\\problem",
    "\\proofObligation",
    "\\proof",
    "\\include",
    "\\includeLDTs",
    "\\optionsDecl",
    "\\heuristicsDecl",
    "\\sorts",
    "\\datatypes",
    "\\functions",
    "\\predicates",
    "\\programVariables",
    "\\schemaVariables",
    "\\rules",
];

/// `{ entry; .. }`.
fn entries<T>(parser: &mut Parser, entry: impl Fn(&mut Parser) -> Result<T>) -> Result<Vec<T>> {
    let mut entries = Vec::new();
    parser.expect("{")?;
    while !parser.eat("}") {
        entries.push(entry(parser)?);
        parser.expect(";")?;
    }
    Ok(entries)
}

/// `<[E, const N: int]>`, if it follows.
fn parameters(parser: &mut Parser) -> Result<Vec<Word>> {
    if !parser.eat("<") {
        return Ok(Vec::new());
    }
    parser.expect("[")?;
    let names = parser.list("]", |parser| match parser.eat("const") {
        true => Ok(typed_name(parser)?.0.text()),
        false => parser.name(),
    })?;
    parser.expect(">").map(|()| names)
}

fn typed_name(parser: &mut Parser) -> Result<(Span, Type)> {
    let name = parser.placed_name()?;
    parser.expect(":")?;
    Ok((name, parser.ty()?))
}

fn sorts(parser: &mut Parser) -> Result<Vec<Sort>> {
    let is_generic = parser.eat("\\generic");
    let _ = parser.eat("\\abstract") || parser.eat("\\proxy");
    let names = parser.separated(",", |it| Ok((it.placed_name()?, parameters(it)?.len())))?;
    let mut bounds = Vec::new();
    if is_generic && parser.eat("\\oneof") {
        parser.expect("{")?;
        bounds = parser.list("}", Parser::ty)?;
    }
    if parser.eat("\\extends") {
        bounds.extend(parser.separated(",", Parser::ty)?);
        bounds.retain(|bound| bound.span.text() != "any");
    }
    let sort = |(name, parameters)| Sort { name, parameters, is_generic, bounds: bounds.clone() };
    Ok(names.into_iter().map(sort).collect())
}

fn signature(parser: &mut Parser, is_function: bool) -> Result<Signature> {
    let is_unique = is_function && parser.eat("\\unique");
    let (name, generics) = (parser.placed_name()?, parameters(parser)?);
    let params = if parser.eat("(") { parser.list(")", Parser::ty)? } else { Vec::new() };
    let result = is_function.then(|| parser.expect("->").and_then(|()| parser.ty())).transpose()?;
    Ok(Signature { name, generics, params, result, is_unique })
}

fn datatype(parser: &mut Parser) -> Result<(Span, Vec<Constructor>)> {
    let name = parser.placed_name()?;
    if parser.sees("<") {
        return fail(parser.here(), "a datatype with parameters is not supported");
    }
    parser.expect("=")?;
    let constructor = |parser: &mut Parser| {
        let name = parser.placed_name()?;
        let fields = if parser.eat("(") { parser.list(")", typed_name)? } else { Vec::new() };
        Ok(Constructor { name, fields })
    };
    Ok((name, parser.separated("|", constructor)?))
}

fn declared_option(parser: &mut Parser) -> Result<(Span, Vec<Word>)> {
    let name = parser.placed_name()?;
    parser.expect(":")?;
    parser.expect("{")?;
    Ok((name, parser.list("}", Parser::name)?))
}

fn include(parser: &mut Parser) -> Result<(String, Span)> {
    let (span, is_bare) = (parser.here(), parser.peek().kind == Kind::Name);
    Ok((choices::word(parser)? + if is_bare { ".key" } else { "" }, span))
}

/// Only the contract selects anything.
fn obligation(parser: &mut Parser) -> Result<Aim> {
    let (start, mut contract) = (parser.here(), None);
    choices::object(parser, |parser, key, _| match key.as_str() {
        "contract" => choices::word(parser).map(|name| contract = Some(name)),
        _ => choices::skip_value(parser),
    })?;
    contract.map(Aim::Contract).map_or_else(|| fail(start, "this names no `contract`"), Ok)
}

/// Moves past the next `{ .. }`.
fn skip_braces(parser: &mut Parser) -> Result<()> {
    let (start, mut open) = (parser.here(), 0usize);
    while !parser.at_end() {
        match parser.advance().text {
            "{" => open += 1,
            "}" if open <= 1 => return Ok(()),
            "}" => open -= 1,
            _ => {}
        }
    }
    fail(start, "this section has no closing `}`")
}

impl Sections {
    pub fn parse(source: Source) -> Result<Sections> {
        let mut sections = Sections {
            settings: Vec::new(),
            options: Vec::new(),
            declared_options: Vec::new(),
            includes: Vec::new(),
            program_source: None,
            sorts: Vec::new(),
            datatypes: Vec::new(),
            signatures: Vec::new(),
            variables: Vec::new(),
            schema_sections: Vec::new(),
            rule_sections: Vec::new(),
            aim: None,
            proof: None,
            first_global: None,
            parser: Parser::new(whole(source), Dialect::Key)?,
        };
        while !sections.parser.at_end() {
            if sections.parser.peek().kind != Kind::Keyword {
                return sections.parser.expected("a section, such as `\\problem`");
            }
            sections.declaration()?;
            sections.parser.eat(";");
        }
        Ok(sections)
    }

    fn declaration(&mut self) -> Result<()> {
        let parser = &mut self.parser;
        let (span, keyword) = (parser.here(), parser.advance().text);
        match keyword {
            "\\include" | "\\includeLDTs" => self.includes.extend(parser.separated(",", include)?),
            "\\optionsDecl" => self.declared_options.extend(entries(parser, declared_option)?),
            "\\heuristicsDecl" => drop(entries(parser, Parser::name)?),
            "\\sorts" => self.sorts.extend(entries(parser, sorts)?.into_iter().flatten()),
            "\\datatypes" => self.datatypes.extend(entries(parser, datatype)?),
            "\\functions" | "\\predicates" => {
                let signature = |parser: &mut Parser| signature(parser, keyword == "\\functions");
                self.signatures.extend(entries(parser, signature)?);
            }
            "\\programVariables" => self.variables.extend(entries(parser, typed_name)?),
            "\\schemaVariables" => {
                self.schema_sections.push(parser.position());
                skip_braces(parser)?;
            }
            "\\rules" | "\\axioms" => {
                self.rule_sections.push(parser.position());
                skip_braces(parser)?;
            }
            "\\profile" => match parser.string()?.as_str() {
                "Rust Profile" => {}
                other => return fail(parser.since(span), format!("unknown profile `{other}`")),
            },
            _ => return self.global(keyword, span),
        }
        Ok(())
    }

    fn global(&mut self, keyword: Word, span: Span) -> Result<()> {
        let parser = &mut self.parser;
        self.first_global.get_or_insert(span);
        match keyword {
            "\\settings" => self.settings.extend(choices::settings(parser)?),
            "\\withOptions" => self.options.extend(parser.separated(",", Choice::parse)?),
            "\\programSource" if self.program_source.is_none() => {
                self.program_source = Some((parser.string()?, parser.since(span)));
            }
            "\\problem" if self.aim.is_none() => {
                parser.expect("{")?;
                let sides = parser.sides("}")?;
                parser.expect("}")?;
                self.aim = Some((Aim::Problem(sides), parser.since(span)));
            }
            "\\proofObligation" if self.aim.is_none() => {
                self.aim = Some((obligation(parser)?, parser.since(span)));
            }
            "\\programSource" => return fail(span, "a file has one `\\programSource` at most"),
            "\\problem" | "\\proofObligation" => return fail(span, "a file has one goal at most"),
            "\\proof" => self.proof = Some(span),
            "\\proofScript" => self.proof = parser.string().map(|_| Some(span))?,
            "\\contracts" | "\\invariants" | "\\transformers" => {
                return fail(span, format!("`{keyword}` is not supported"));
            }
            _ => {
                let hint = suggestion(keyword, KEYWORDS);
                return fail(span, format!("unknown section `{}`{hint}", span.excerpt()));
            }
        }
        Ok(())
    }
}
