//! Bodies of `-Zunpretty=thir-flat`.

use rustc_hash::FxHashMap;

use super::atoms::{self, Spans};
use super::tree::{Node, Read, Tree};
use super::types::{read_arguments, read_signature, read_type};
use crate::thir::*;
use crate::types::Type;

pub fn read_body(text: &str) -> Read<Body> {
    let tree = Tree::parse(text)?;
    let root = tree.root();
    let table = |label| root.field(label)?.list(|node| Ok(Some(node)));
    let mut reader = Reader {
        arms: table("arms")?,
        blocks: table("blocks")?,
        stmts: table("stmts")?,
        ids: Vec::new(),
        exprs: Vec::new(),
        types: Vec::new(),
        type_ids: FxHashMap::default(),
        spans: Spans::default(),
    };
    reader.expressions(root.field("exprs")?)?;
    let params = root.field("params")?.list(|param| {
        let pattern = param.field("pat")?.optional()?.map(|pat| reader.pattern(pat)).transpose()?;
        Ok(Param { pattern, ty: reader.ty(param.field("ty")?) })
    })?;
    let body_type = root.field("body_type")?;
    let result = match body_type.head() {
        "Const" => reader.ty(body_type.child(0)?),
        "Fn" if let Some((_, result)) = read_signature(body_type.child(0)?.text()) => {
            reader.add_type(result)
        }
        _ => return body_type.unexpected("the type of a body"),
    };
    let Some(&value) = reader.ids.last() else { return root.unexpected("an expression") };
    Ok(Body { exprs: reader.exprs, types: reader.types, params, result, value })
}

pub(super) struct Reader<'t> {
    /// Each entry of these three is taken by the one expression that holds it.
    arms: Vec<Option<Node<'t>>>,
    blocks: Vec<Option<Node<'t>>>,
    stmts: Vec<Option<Node<'t>>>,
    /// Our number for each of rustc's expressions so far; a scope gets that of its contents.
    ids: Vec<ExprId>,
    exprs: Vec<Expr>,
    types: Vec<Type>,
    type_ids: FxHashMap<&'t str, TypeId>,
    pub(super) spans: Spans,
}

fn take<'t>(table: &mut [Option<Node<'t>>], reference: Node, prefix: &str) -> Read<Node<'t>> {
    let entry = table.get_mut(reference.number_in::<usize>(prefix, "")?).and_then(Option::take);
    entry.map_or_else(|| reference.unexpected("a part that is used once"), Ok)
}

fn scope(node: Node) -> Read<Scope> {
    node.number_in("Node(", ")").map(Scope)
}

impl<'t> Reader<'t> {
    fn add_type(&mut self, ty: Type) -> TypeId {
        self.types.push(ty);
        TypeId(self.types.len() - 1)
    }

    pub(super) fn ty(&mut self, node: Node<'t>) -> TypeId {
        if let Some(&known) = self.type_ids.get(node.text()) {
            return known;
        }
        let id = self.add_type(read_type(node.text()));
        self.type_ids.insert(node.text(), id);
        id
    }

    fn expressions(&mut self, list: Node<'t>) -> Read<()> {
        // A loop is named by the scope around it, which follows it after its adjustments.
        let mut unnamed_loop: Option<ExprId> = None;
        for node in list.children() {
            let kind = node.field("kind")?;
            let id = match kind.head() {
                "Scope" => {
                    if let Some(ExprId(index)) = unnamed_loop.take()
                        && let ExprKind::Loop { scope: name, .. } = &mut self.exprs[index].kind
                    {
                        *name = scope(kind.field("region_scope")?)?;
                    }
                    self.operand(kind, "value")?
                }
                "PlaceTypeAscription" => self.operand(kind, "source")?,
                head => {
                    let kind = self
                        .kind(kind)
                        .unwrap_or_else(|error| ExprKind::Unknown(error.to_string()));
                    let (ty, span) =
                        (self.ty(node.field("ty")?), self.spans.read(node.field("span")?));
                    let id = ExprId(self.exprs.len());
                    self.exprs.push(Expr { kind, ty, span });
                    if head == "Loop" {
                        unnamed_loop = Some(id);
                    }
                    id
                }
            };
            self.ids.push(id);
        }
        Ok(())
    }

    fn expr(&self, reference: Node) -> Read<ExprId> {
        let id = self.ids.get(reference.number_in::<usize>("e", "")?);
        id.copied().map_or_else(|| reference.unexpected("an earlier expression"), Ok)
    }

    fn operand(&self, node: Node, label: &str) -> Read<ExprId> {
        self.expr(node.field(label)?)
    }

    fn optional_operand(&self, node: Node, label: &str) -> Read<Option<ExprId>> {
        node.field(label)?.optional()?.map(|reference| self.expr(reference)).transpose()
    }

    fn operands(&self, node: Node, label: &str) -> Read<Vec<ExprId>> {
        node.field(label)?.list(|reference| self.expr(reference))
    }

    fn kind(&mut self, node: Node<'t>) -> Read<ExprKind> {
        use ExprKind as K;
        let operand = |label| self.operand(node, label);
        let word = |label| node.field(label).map(Node::head);
        let outside = |what: &str| K::Unknown(what.to_owned());
        Ok(match node.head() {
            "Literal" => literal(node.field("lit")?.field("node")?, word("neg")? == "true")?,
            "NonHirLiteral" => K::Literal(Literal::Number {
                magnitude: atoms::scalar(word("lit")?)?.0,
                negative: false,
            }),
            "ZstLiteral" => K::ZeroSized,
            "VarRef" => K::Var(atoms::local(node.field("id")?)?),
            "UpvarRef" => K::Var(atoms::local(node.field("var_hir_id")?)?),
            "ConstParam" => K::ConstParam(self.ty(node.field("param")?)),
            "NamedConst" => {
                let Some(args) = read_arguments(node.field("args")?.text()) else {
                    return node.unexpected("generic arguments");
                };
                let args = args.into_iter().map(|arg| self.add_type(arg)).collect();
                K::Const { def: atoms::def_id(word("def_id")?)?, args }
            }
            "ConstBlock" => K::ConstBlock(atoms::def_id(word("did")?)?),
            "Call" => K::Call { callee: operand("fun")?, args: self.operands(node, "args")? },
            "Deref" => K::Deref(operand("arg")?),
            "Field" if word("variant_index")? == "0" => {
                K::Field { base: operand("lhs")?, index: node.field("name")?.number()? }
            }
            "Index" => K::Index { base: operand("lhs")?, index: operand("index")? },
            "Borrow" if let kind @ ("Shared" | "Mut") = word("borrow_kind")? => {
                K::Borrow { mutable: kind == "Mut", place: operand("arg")? }
            }
            "Unary" if word("op")? == "Not" => K::Unary(UnaryOp::Not, operand("arg")?),
            "Unary" if word("op")? == "Neg" => K::Unary(UnaryOp::Neg, operand("arg")?),
            "Binary" => {
                K::Binary(operator(node.field("op")?, "")?, operand("lhs")?, operand("rhs")?)
            }
            "LogicalOp" if word("op")? == "And" => K::And(operand("lhs")?, operand("rhs")?),
            "LogicalOp" if word("op")? == "Or" => K::Or(operand("lhs")?, operand("rhs")?),
            "Cast" => K::Cast(operand("source")?),
            "PointerCoercion" => match word("cast")? {
                "Unsize" => K::Unsize(operand("source")?),
                "ReifyFnPointer" => K::Cast(operand("source")?),
                "MutToConstPointer" | "ArrayToPointer" => outside("a raw pointer"),
                _ => outside("a function pointer"),
            },
            "NeverToAny" => K::NeverToAny(operand("source")?),
            "Use" | "ValueTypeAscription" => K::Use(operand("source")?),
            "Assign" => K::Assign(operand("lhs")?, operand("rhs")?),
            "AssignOp" => K::AssignOp(
                operator(node.field("op")?, "Assign")?,
                operand("lhs")?,
                operand("rhs")?,
            ),
            "Tuple" => K::Tuple(self.operands(node, "fields")?),
            "Array" => K::Array(self.operands(node, "fields")?),
            "Repeat" => K::Repeat(operand("value")?),
            "Adt" => self.adt(node.child(0)?)?,
            "Closure" => K::Closure { captures: self.operands(node.child(0)?, "upvars")? },
            "Block" => K::Block(self.block(node.field("block")?)?),
            "If" => K::If {
                condition: operand("cond")?,
                then: operand("then")?,
                otherwise: self.optional_operand(node, "else_opt")?,
            },
            "Let" => K::Let { value: operand("expr")?, pattern: self.pattern(node.field("pat")?)? },
            "Match" => K::Match {
                scrutinee: operand("scrutinee")?,
                source: match word("match_source")? {
                    "Normal" | "Postfix" | "FormatArgs" => MatchSource::Written,
                    "ForLoopDesugar" => MatchSource::For,
                    "TryDesugar" => MatchSource::Try,
                    "AwaitDesugar" => return Ok(outside("`async`")),
                    _ => return node.unexpected("the source of a match"),
                },
                arms: node.field("arms")?.list(|arm| self.arm(arm))?,
            },
            "Loop" => K::Loop { scope: Scope(u32::MAX), body: operand("body")? },
            "Break" => K::Break {
                scope: scope(node.field("label")?)?,
                value: self.optional_operand(node, "value")?,
            },
            "Continue" => K::Continue(scope(node.field("label")?)?),
            "Return" => K::Return(self.optional_operand(node, "value")?),
            "StaticRef" if word("ty")?.starts_with('&') => {
                K::Static(atoms::def_id(word("def_id")?)?)
            }
            "StaticRef" | "ThreadLocalRef" => outside("a mutable or external `static`"),
            "RawBorrow" => outside("a raw pointer"),
            "InlineAsm" => outside("inline assembly"),
            "Yield" => outside("`async`"),
            other => K::Unknown(format!("an expression of the kind `{other}`")),
        })
    }

    fn adt(&self, node: Node) -> Read<ExprKind> {
        let base = node.field("base")?;
        Ok(ExprKind::Adt {
            variant: node.field("variant_index")?.number()?,
            fields: (node.field("fields")?)
                .list(|field| Ok((field.field("name")?.number()?, self.operand(field, "expr")?)))?,
            base: match base.head() {
                "None" => None,
                "Base" => Some(self.operand(base.child(0)?, "base")?),
                _ => return base.unexpected("the base of a struct expression"),
            },
        })
    }

    fn arm(&mut self, reference: Node) -> Read<Arm> {
        let node = take(&mut self.arms, reference, "a")?;
        Ok(Arm {
            pattern: self.pattern(node.field("pattern")?)?,
            guard: self.optional_operand(node, "guard")?,
            body: self.operand(node, "body")?,
            span: self.spans.read(node.field("span")?),
        })
    }

    fn block(&mut self, reference: Node) -> Read<Block> {
        let node = take(&mut self.blocks, reference, "b")?;
        let targeted = node.field("targeted_by_break")?.head() == "true";
        Ok(Block {
            scope: targeted.then(|| scope(node.field("region_scope")?)).transpose()?,
            stmts: node.field("stmts")?.list(|stmt| self.stmt(stmt))?,
            value: self.optional_operand(node, "expr")?,
            is_unsafe: !matches!(node.field("safety_mode")?.head(), "Safe" | "BuiltinUnsafe"),
        })
    }

    fn stmt(&mut self, reference: Node) -> Read<Stmt> {
        let node = take(&mut self.stmts, reference, "s")?.field("kind")?;
        match node.head() {
            "Expr" => self.operand(node, "expr").map(Stmt::Expr),
            "Let" => Ok(Stmt::Let {
                pattern: self.pattern(node.field("pattern")?)?,
                value: self.optional_operand(node, "initializer")?,
                otherwise: node
                    .field("else_block")?
                    .optional()?
                    .map(|b| self.block(b).map(Box::new))
                    .transpose()?,
                span: self.spans.read(node.field("span")?),
            }),
            _ => node.unexpected("a statement"),
        }
    }
}

fn operator(node: Node, suffix: &str) -> Read<BinOp> {
    use BinOp::*;
    Ok(match node.head().strip_suffix(suffix).unwrap_or_default() {
        "Add" => Add,
        "Sub" => Sub,
        "Mul" => Mul,
        "Div" => Div,
        "Rem" => Rem,
        "BitAnd" => BitAnd,
        "BitOr" => BitOr,
        "BitXor" => BitXor,
        "Shl" => Shl,
        "Shr" => Shr,
        "Eq" => Eq,
        "Ne" => Ne,
        "Lt" => Lt,
        "Le" => Le,
        "Gt" => Gt,
        "Ge" => Ge,
        _ => return node.unexpected("an operator"),
    })
}

fn literal(node: Node, negative: bool) -> Read<ExprKind> {
    let value = node.child(0)?;
    let number = |magnitude| Literal::Number { magnitude, negative };
    Ok(ExprKind::Literal(match node.head() {
        "Bool" => Literal::Bool(value.number()?),
        "Int" => number(value.child(0)?.number()?),
        "Byte" => number(value.number()?),
        "Char" => match atoms::quoted(value.head(), '\'')?.parse::<char>() {
            Ok(character) => number(character.into()),
            Err(_) => return value.unexpected("a character"),
        },
        "Str" => Literal::Str(atoms::quoted(value.head(), '"')?),
        "ByteStr" => Literal::Bytes(value.list(Node::number)?),
        "Float" => return Ok(ExprKind::Unknown("a floating-point number".to_owned())),
        other => return Ok(ExprKind::Unknown(format!("a literal of the kind `{other}`"))),
    }))
}
