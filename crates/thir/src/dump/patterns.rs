//! Patterns of the typed trees.

use super::atoms;
use super::bodies::Reader;
use super::tree::{Node, Read};
use crate::thir::{BindingMode, Pat, PatKind};

impl<'t> Reader<'t> {
    pub(super) fn pattern(&mut self, node: Node<'t>) -> Read<Pat> {
        let kind = self.pattern_kind(node.field("kind")?);
        Ok(Pat {
            kind: kind.unwrap_or_else(|error| PatKind::Unknown(error.to_string())),
            ty: self.ty(node.field("ty")?),
            span: self.spans.read(node.field("span")?),
        })
    }

    fn optional_pattern(&mut self, node: Node<'t>) -> Read<Option<Box<Pat>>> {
        node.optional()?.map(|pattern| self.pattern(pattern).map(Box::new)).transpose()
    }

    fn pattern_kind(&mut self, kind: Node<'t>) -> Read<PatKind> {
        Ok(match kind.head() {
            "Wild" => PatKind::Wild,
            "Binding" => {
                let modes = kind.field("mode")?;
                let mode = match modes.child(0)?.children().map(Node::head).collect::<Vec<_>>()[..]
                {
                    [] if modes.child(0)?.head() == "No" => BindingMode::Value,
                    ["Not", "Not"] => BindingMode::Ref,
                    ["Not", "Mut"] => BindingMode::RefMut,
                    _ => return modes.unexpected("a binding mode"),
                };
                PatKind::Binding {
                    name: atoms::quoted(kind.field("name")?.head(), '"')?.into(),
                    local: atoms::local(kind.field("var")?)?,
                    mode,
                    ty: self.ty(kind.field("ty")?),
                    inner: self.optional_pattern(kind.field("subpattern")?)?,
                }
            }
            head @ ("Leaf" | "Variant") => PatKind::Fields {
                variant: if head == "Leaf" { 0 } else { kind.field("variant_index")?.number()? },
                fields: kind.field("subpatterns")?.list(|field| {
                    Ok((field.field("field")?.number()?, self.pattern(field.field("pattern")?)?))
                })?,
            },
            "Deref" if kind.field("pin")?.head() == "Not" => {
                PatKind::Deref(Box::new(self.pattern(kind.field("subpattern")?)?))
            }
            "DerefPattern" if kind.field("borrow")?.head() == "Box" => {
                PatKind::Deref(Box::new(self.pattern(kind.field("subpattern")?)?))
            }
            "Constant" => constant(kind.field("value")?)?,
            "Range" => {
                let range = kind.child(0)?;
                let end = range.field("end")?;
                PatKind::Range {
                    low: bound(range.field("lo")?, "NegInfinity")?,
                    high: bound(range.field("hi")?, "PosInfinity")?,
                    inclusive: match end.head() {
                        "Included" => true,
                        "Excluded" => false,
                        _ => return end.unexpected("the end of a range"),
                    },
                }
            }
            "Slice" | "Array" => PatKind::Sequence {
                prefix: kind.field("prefix")?.list(|pattern| self.pattern(pattern))?,
                rest: self.optional_pattern(kind.field("slice")?)?,
                suffix: kind.field("suffix")?.list(|pattern| self.pattern(pattern))?,
            },
            "Or" => PatKind::Or(kind.field("pats")?.list(|pattern| self.pattern(pattern))?),
            other => PatKind::Unknown(format!("a pattern of the kind `{other}`")),
        })
    }
}

fn leaf(node: Node) -> Read<u128> {
    match node.head() {
        "Leaf" => Ok(atoms::scalar(node.child(0)?.head())?.0),
        _ => node.unexpected("a scalar"),
    }
}

fn bound(node: Node, infinite: &str) -> Read<Option<u128>> {
    match node.head() {
        "Finite" => leaf(node.child(0)?).map(Some),
        head if head == infinite => Ok(None),
        _ => node.unexpected("the bound of a range"),
    }
}

fn constant(value: Node) -> Read<PatKind> {
    let tree = value.field("valtree")?;
    if value.field("ty")?.text() != "str" {
        return leaf(tree).map(PatKind::Scalar);
    }
    let bytes = tree.child(0)?.list(|byte| {
        let digits =
            byte.head().strip_prefix("ValTree(Leaf(0x").and_then(|b| b.strip_suffix("): u8)"));
        digits
            .and_then(|d| u8::from_str_radix(d, 16).ok())
            .map_or_else(|| byte.unexpected("a byte"), Ok)
    })?;
    String::from_utf8(bytes).map(PatKind::Str).or_else(|_| tree.unexpected("a string"))
}
