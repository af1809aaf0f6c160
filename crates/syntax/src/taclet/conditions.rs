//! What may stand in a `\varcond`.

use rustydl_kernel::{Condition, Taclet, Test, TypeClass};
use rustydl_logic::{Op, SchemaVar, Term};

use super::schemas::{Schemas, program_kind};
use crate::error::{Result, fail};
use crate::parse::Parser;

/// `None` for a condition that always holds here.
pub(super) fn condition(
    parser: &mut Parser,
    schemas: &mut Schemas,
    taclet: &Taclet,
) -> Result<Option<Condition>> {
    let is_negated = parser.eat("\\not");
    let (span, keyword) = (parser.here(), parser.advance().text);
    let mut variable = |parser: &mut Parser, before| -> Result<SchemaVar> {
        parser.expect(before)?;
        let name = parser.placed_name()?;
        let unknown = || fail(name, format!("`{}` is no schema variable", name.text()));
        schemas.mention(name.text()).map_or_else(unknown, Ok)
    };
    let test = match keyword {
        "\\newTypeOf" | "\\newDependingOn" if !is_negated => {
            let new = Condition::NewTypeOf(variable(parser, "(")?, variable(parser, ",")?);
            // A Skolem constant is always new, and there are no free variables to depend on.
            return parser.expect(")").map(|()| (keyword == "\\newTypeOf").then_some(new));
        }
        // A variable can be free in a matched term only below its own quantifier.
        "\\notFreeIn" if !is_negated => {
            let bound = Term::new(Op::Schema(variable(parser, "(")?), &[]);
            while parser.sees(",") {
                variable(parser, ",")?;
            }
            let mut patterns = taclet.find.into_iter().chain(taclet.assumes.iter().map(|it| it.1));
            if patterns.any(|pattern| pattern.mentions(bound)) {
                return fail(span, "`\\notFreeIn` is not supported for a variable that is matched");
            }
            return parser.expect(")").map(|()| None);
        }
        "\\is" => Test::Is(
            variable(parser, "(")?,
            parser.expect(",").and_then(|()| program_kind(parser))?,
        ),
        "\\hasType" => Test::HasType(variable(parser, "(")?, type_class(parser)?),
        "\\widens" => Test::Widens(variable(parser, "(")?, variable(parser, ",")?),
        "\\targets" => Test::Targets(variable(parser, "(")?, variable(parser, ",")?),
        "\\different" => Test::Different(variable(parser, "(")?, variable(parser, ",")?),
        "\\rigid" => Test::Rigid(variable(parser, "(")?),
        _ => return fail(span, format!("the condition `{}` is not supported", span.excerpt())),
    };
    parser.expect(")")?;
    Ok(Some(if is_negated { Condition::Fails(test) } else { Condition::Holds(test) }))
}

fn type_class(parser: &mut Parser) -> Result<TypeClass> {
    parser.expect(",")?;
    let span = parser.placed_name()?;
    Ok(match span.text() {
        "bool" => TypeClass::Bool,
        "signed" => TypeClass::Signed,
        "unsigned" => TypeClass::Unsigned,
        "never" => TypeClass::Never,
        "shared" => TypeClass::Shared,
        "mutable" => TypeClass::Mutable,
        other => return fail(span, format!("unknown class of types `{other}`")),
    })
}
