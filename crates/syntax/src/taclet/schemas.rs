//! The declarations of schema variables.

use rustc_hash::FxHashMap;
use rustydl_logic::{Modality, Op, ProgramKind, SchemaKind, SchemaVar, Span, Ty};

use crate::error::{Result, fail};
use crate::parse::{Dialect, Parser};
use crate::resolve::Resolver;
use crate::scope::Scope;
use crate::tree::Word;

#[derive(Clone, Copy, Debug)]
enum Declared {
    Variable(SchemaVar),
    /// The operator that a `\modalOperator` stands for.
    Modality(Op),
}

/// A later declaration hides an earlier one of its name.
#[derive(Clone, Default, Debug)]
pub(crate) struct Schemas {
    /// Each with the position of the one that it hides.
    declared: Vec<(Word, Declared, Option<usize>)>,
    positions: FxHashMap<Word, usize>,
    mentioned: Vec<usize>,
    /// Variables that must not be used, with the reason. Shared files declare many in vain.
    unsupported: FxHashMap<Word, String>,
}

pub(super) fn program_kind(parser: &mut Parser) -> Result<ProgramKind> {
    let span = parser.placed_name()?;
    let unknown = || fail(span, format!("the kind of program `{}` is not supported", span.text()));
    kind_named(span.text()).map_or_else(unknown, Ok)
}

fn kind_named(name: &str) -> Option<ProgramKind> {
    Some(match name {
        "Expression" => ProgramKind::Expression,
        "Variable" | "LeftHandSide" => ProgramKind::Variable,
        "SimpleExpression" => ProgramKind::SimpleExpression,
        "NonSimpleExpression" => ProgramKind::NonSimpleExpression,
        "SimplePlace" => ProgramKind::SimplePlace,
        "Unfoldable" => ProgramKind::Unfoldable,
        "Statement" => ProgramKind::Statement,
        "Jump" => ProgramKind::Jump,
        "Call" => ProgramKind::Call,
        "Match" => ProgramKind::Match,
        "Loop" => ProgramKind::Loop,
        "Panic" => ProgramKind::Panic,
        "Pattern" => ProgramKind::Pattern,
        "Label" => ProgramKind::Label,
        "Type" => ProgramKind::Type,
        _ => return None,
    })
}

fn modal_operator(parser: &mut Parser) -> Result<Op> {
    let start = parser.here();
    parser.expect("{")?;
    Ok(match parser.list("}", Parser::name)?[..] {
        ["diamond"] => Op::Modal(Modality::DIAMOND),
        ["box"] => Op::Modal(Modality::BOX),
        ["diamond", "box"] | ["box", "diamond"] => Op::SchemaModal,
        _ => return fail(parser.since(start), "the modalities are `diamond` and `box`"),
    })
}

impl Schemas {
    /// One declaration, with its semicolon.
    pub fn declare(&mut self, parser: &mut Parser, scope: &Scope) -> Result<()> {
        let (start, keyword) = (parser.here(), parser.advance().text);
        let has_modifier =
            parser.sees("[") && parser.ahead(2).text == "]" && keyword != "\\variables";
        if has_modifier {
            let what = format!("the modifier `{}`", parser.ahead(1).text);
            return self.declare_unsupported(parser, &what);
        }
        if keyword == "\\program" && kind_named(parser.peek().text).is_none() {
            let what = format!("the kind of program `{}`", parser.peek().text);
            return self.declare_unsupported(parser, &what);
        }
        // As `any`, it would no longer be tied to the other variables of its sort.
        if keyword.starts_with("\\variable")
            && scope.types.get(parser.peek().text) == Some(&Ty::any())
        {
            return fail(parser.here(), "a quantified variable of a generic sort is not supported");
        }
        let mut sort = || Resolver::new(scope, Dialect::Key).ty(&parser.ty()?).map(Ty::sort);
        let kind = match keyword {
            "\\formula" => Ok(SchemaKind::Term(Ty::bool())),
            "\\update" => Ok(SchemaKind::Term(Ty::update())),
            "\\skolemFormula" => Ok(SchemaKind::Skolem(Ty::bool())),
            "\\term" => Ok(SchemaKind::Term(sort()?)),
            "\\variables" | "\\variable" => Ok(SchemaKind::Bound(sort()?)),
            "\\skolemTerm" => Ok(SchemaKind::Skolem(sort()?)),
            "\\program" => Ok(SchemaKind::Program(program_kind(parser)?)),
            "\\modalOperator" => Err(modal_operator(parser)?),
            _ => return fail(start, "expected a schema variable, such as `\\term int t;`"),
        };
        for name in parser.separated(",", Parser::name)? {
            let variable = |kind| Declared::Variable(SchemaVar::new(name, kind));
            let hidden = self.positions.insert(name, self.declared.len());
            self.declared.push((name, kind.map_or_else(Declared::Modality, variable), hidden));
        }
        parser.expect(";")
    }

    /// Reads the rest of a declaration. Its names come before a comma or the semicolon.
    fn declare_unsupported(&mut self, parser: &mut Parser, what: &str) -> Result<()> {
        while !parser.at_end() && !parser.sees(";") {
            let name = parser.advance().text;
            if parser.sees(",") || parser.sees(";") {
                self.positions.remove(name);
                self.unsupported
                    .insert(name, format!("`{name}` has {what}, which is not supported"));
            }
        }
        parser.expect(";")
    }

    pub fn refuse_if_unsupported(&self, name: &str, span: Span) -> Result<()> {
        self.unsupported.get(name).map_or(Ok(()), |reason| fail(span, reason.clone()))
    }

    /// Looks a variable up, and notes that the taclet uses it.
    pub fn mention(&mut self, name: &str) -> Option<SchemaVar> {
        let position = *self.positions.get(name)?;
        let Declared::Variable(variable) = self.declared[position].1 else { return None };
        self.mentioned.push(position);
        Some(variable)
    }

    pub fn modality(&self, name: &str) -> Option<Op> {
        let declared = self.declared[*self.positions.get(name)?].1;
        if let Declared::Modality(op) = declared { Some(op) } else { None }
    }

    /// What `end_taclet` needs.
    pub fn begin_taclet(&mut self) -> usize {
        self.mentioned.clear();
        self.declared.len()
    }

    /// Forgets the taclet's own declarations. Returns the variables that it uses, in order.
    pub fn end_taclet(&mut self, outer: usize) -> Vec<SchemaVar> {
        self.mentioned.sort_unstable();
        self.mentioned.dedup();
        let variable = |&position: &usize| match self.declared[position].1 {
            Declared::Variable(variable) => Some(variable),
            Declared::Modality(_) => None,
        };
        let variables = self.mentioned.iter().filter_map(variable).collect();
        for (name, _, hidden) in self.declared.drain(outer..).rev() {
            match hidden {
                Some(position) => self.positions.insert(name, position),
                None => self.positions.remove(name),
            };
        }
        variables
    }
}
