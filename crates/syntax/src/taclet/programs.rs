//! The Rust patterns in the modalities of taclets.

use rustydl_logic::{
    BinOp, BindingMode, Flags, Named, Op, Pattern, ProgramKind, Rust, SchemaKind, Span, Term, Ty,
};

use super::transformers;
use crate::MAX_DEPTH;
use crate::error::{Result, fail};
use crate::lexer::Kind;
use crate::parse::{Dialect, Parser, too_deep};
use crate::resolve::Resolver;

/// With their precedence. Of two that start alike, the longer comes first.
const OPERATORS: [(&str, Rust, u8); 18] = [
    ("||", Rust::Or, 1),
    ("&&", Rust::And, 2),
    ("<<", Rust::Binary(BinOp::Shl), 7),
    (">>", Rust::Binary(BinOp::Shr), 7),
    ("==", Rust::Binary(BinOp::Eq), 3),
    ("!=", Rust::Binary(BinOp::Ne), 3),
    ("<=", Rust::Binary(BinOp::Le), 3),
    (">=", Rust::Binary(BinOp::Ge), 3),
    ("<", Rust::Binary(BinOp::Lt), 3),
    (">", Rust::Binary(BinOp::Gt), 3),
    ("|", Rust::Binary(BinOp::BitOr), 4),
    ("^", Rust::Binary(BinOp::BitXor), 5),
    ("&", Rust::Binary(BinOp::BitAnd), 6),
    ("+", Rust::Binary(BinOp::Add), 8),
    ("-", Rust::Binary(BinOp::Sub), 8),
    ("*", Rust::Binary(BinOp::Mul), 9),
    ("/", Rust::Binary(BinOp::Div), 9),
    ("%", Rust::Binary(BinOp::Rem), 9),
];
const ASSIGNMENT: u8 = 0;
const COMPARISON: u8 = 3;
const CAST: u8 = 10;
const PREFIX: u8 = 11;

const MACROS: [(&str, Rust); 9] = [
    ("check_index", Rust::CheckIndex),
    ("fn_frame", Rust::Frame),
    ("block_scope", Rust::BlockScope),
    ("round", Rust::Round),
    ("loop_scope", Rust::LoopScope),
    ("ghost", Rust::Ghost),
    ("proof_assert", Rust::Assert),
    ("assume", Rust::Assume(None)),
    ("unreachable", Rust::Unreachable),
];

pub(crate) fn program(resolver: &mut Resolver, text: Span) -> Result<Term> {
    let mut parser = Parser::new(text, Dialect::Key)?;
    parser.expect("{")?;
    let program = if parser.eat("c#") {
        let active = statements(&mut parser, resolver, "#c")?;
        parser.expect("}").map(|()| Term::rust(Rust::Context, &[active]))?
    } else {
        statements(&mut parser, resolver, "}")?
    };
    parser.finish().map(|()| program)
}

fn node(parser: &Parser, construct: Rust, args: &[Term]) -> Result<Term> {
    match Term::rust(construct, args) {
        term if term.depth() > MAX_DEPTH => too_deep(parser.here()),
        term if term.has(Flags::ILL_SORTED) => fail(parser.here(), "wrong number of operands"),
        term => Ok(term),
    }
}

/// Up to and with `closing`. A semicolon after the last one means nothing.
fn statements(parser: &mut Parser, resolver: &mut Resolver, closing: &str) -> Result<Term> {
    let mut statements = Vec::new();
    while !parser.eat(closing) {
        statements.push(match parser.eat("let") {
            true => declaration(parser, resolver)?,
            false => expression(parser, resolver, ASSIGNMENT)?,
        });
        if !parser.sees(closing) && parser.previous() != "}" {
            parser.expect(";")?;
        }
        parser.eat(";");
    }
    let last = statements.pop().unwrap_or_else(Term::empty_block);
    statements
        .into_iter()
        .rev()
        .try_fold(last, |rest, first| node(parser, Rust::Seq, &[first, rest]))
}

fn block(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    parser.expect("{")?;
    parser.nested(|parser| statements(parser, resolver, "}"))
}

fn declaration(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    parser.eat("mut");
    let target = variable(parser, resolver)?;
    if !parser.eat("=") {
        return node(parser, Rust::Declare, &[target]);
    }
    let args = [as_pattern(target), expression(parser, resolver, ASSIGNMENT)?];
    node(parser, Rust::Let, &args)
}

fn as_pattern(target: Term) -> Term {
    match target.op() {
        Op::Schema(schema) if schema.kind == SchemaKind::Program(ProgramKind::Pattern) => target,
        _ => {
            let wild = Term::pattern(Pattern::Wild, &[]);
            Term::pattern(Pattern::Bind(BindingMode::Value), &[target, wild])
        }
    }
}

/// The operator ahead, its precedence and its length. The lexer splits some of them.
fn operator(parser: &Parser) -> Option<(Rust, u8, usize)> {
    let text = parser.rest();
    if parser.peek().kind != Kind::Punctuation {
        return parser.sees("as").then_some((Rust::Cast, CAST, 2));
    }
    match OPERATORS.iter().find(|operator| text.starts_with(operator.0)) {
        Some(&(mark, Rust::Binary(op), _))
            if !op.is_comparison() && text[mark.len()..].starts_with('=') =>
        {
            Some((Rust::AssignOp(op), ASSIGNMENT, mark.len() + 1))
        }
        Some(&(mark, construct, precedence)) => Some((construct, precedence, mark.len())),
        None => parser.sees("=").then_some((Rust::Assign, ASSIGNMENT, 1)),
    }
}

fn expression(parser: &mut Parser, resolver: &mut Resolver, loosest: u8) -> Result<Term> {
    parser.nested(|parser| {
        let mut left = prefixed(parser, resolver)?;
        while let Some((construct, precedence, length)) =
            operator(parser).filter(|it| it.1 >= loosest)
        {
            let end = parser.peek().start + length as u32;
            while parser.advance().end < end {}
            let tighter = precedence + u8::from(precedence != ASSIGNMENT);
            let right = expression(parser, resolver, tighter)?;
            left = node(parser, construct, &[left, right])?;
        }
        Ok(left)
    })
}

fn prefixed(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    let construct = match parser.peek().text {
        "!" => Rust::Not,
        "-" => Rust::Neg,
        "*" => Rust::Deref,
        "&" if parser.ahead(1).text == "mut" => Rust::BorrowMut,
        "&" => Rust::Borrow,
        _ => {
            let mut term = atom(parser, resolver)?;
            while parser.eat("[") {
                let index = expression(parser, resolver, ASSIGNMENT)?;
                term =
                    parser.expect("]").and_then(|()| node(parser, Rust::Index, &[term, index]))?;
            }
            return Ok(term);
        }
    };
    parser.advance();
    if construct == Rust::BorrowMut {
        parser.advance();
    }
    let operand = expression(parser, resolver, PREFIX)?;
    node(parser, construct, &[operand])
}

fn atom(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    let (span, word) = (parser.here(), parser.peek().text);
    let mut operands = |parser: &mut Parser| {
        parser.expect("(")?;
        parser.list(")", |parser| expression(parser, resolver, ASSIGNMENT))
    };
    match word {
        "{" => block(parser, resolver),
        "(" => match operands(parser)?[..] {
            [only] => Ok(only),
            ref fields => node(parser, Rust::Tuple, fields),
        },
        "true" | "false" => Ok(Term::bool(parser.advance().text == "true").as_program(Ty::bool())),
        "if" | "let" | "break" | "continue" | "return" => control(parser, resolver),
        _ if parser.peek().kind == Kind::Number => {
            fail(span, "a number in a program pattern is not supported: it has no type")
        }
        _ if parser.ahead(1).text == "!" => {
            let Some(&(_, construct)) = MACROS.iter().find(|known| known.0 == word) else {
                return fail(span, format!("`{word}!` is not supported in a program pattern"));
            };
            parser.advance();
            parser.advance();
            operands(parser).and_then(|args| node(parser, construct, &args))
        }
        _ if parser.peek().kind == Kind::Name && parser.ahead(1).text == "(" => {
            parser.advance();
            transformers::applied(word, &operands(parser)?, span)
        }
        _ => {
            let variable = variable(parser, resolver)?;
            if !parser.eat(":") {
                return Ok(variable);
            }
            let body = block(parser, resolver)?;
            node(parser, Rust::Labeled(Ty::any()), &[variable, body])
        }
    }
}

fn control(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    let value = |parser: &mut Parser, resolver: &mut Resolver| match parser.peek().text {
        ";" | "}" | "#c" => Ok(Term::empty_block()),
        _ => expression(parser, resolver, ASSIGNMENT),
    };
    let (construct, args) = match parser.advance().text {
        "if" => {
            let mut parts = vec![expression(parser, resolver, 1)?, block(parser, resolver)?];
            let otherwise = parser.eat("else").then(|| parser.nested(|it| atom(it, resolver)));
            parts.push(otherwise.transpose()?.unwrap_or_else(Term::empty_block));
            (Rust::If, parts)
        }
        "let" => {
            let pattern = as_pattern(variable(parser, resolver)?);
            parser.expect("=")?;
            (Rust::Test, vec![pattern, expression(parser, resolver, COMPARISON)?])
        }
        "break" => (Rust::Break, vec![variable(parser, resolver)?, value(parser, resolver)?]),
        "continue" => (Rust::Continue, vec![variable(parser, resolver)?]),
        _ => (Rust::Return, vec![value(parser, resolver)?]),
    };
    node(parser, construct, &args)
}

/// A schema variable, with or without `s#`, or a declared program variable.
fn variable(parser: &mut Parser, resolver: &mut Resolver) -> Result<Term> {
    let span = parser.placed_name()?;
    let name = span.text().strip_prefix("s#").unwrap_or(span.text());
    let schema = resolver.schemas.as_mut().and_then(|schemas| schemas.mention(name));
    match (schema, resolver.scope.names.meaning(span.text())) {
        (_, Some(Named::Var(var))) => Ok(Term::var(var)),
        (Some(schema), _) => Ok(Term::new(Op::Schema(schema), &[])),
        _ => {
            resolver.schemas.iter().try_for_each(|it| it.refuse_if_unsupported(name, span))?;
            fail(span, format!("`{name}` is no schema variable"))
        }
    }
}
