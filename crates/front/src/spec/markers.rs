//! Finds the dead code `if false { loop {} "rustydl::KIND"; PAYLOAD }` that carries an annotation.

use crate::thir::{Block, Body, ExprId, ExprKind, Literal, Stmt};

const PREFIX: &str = "rustydl::";

#[derive(Clone, Copy)]
pub(super) struct Marker<'b> {
    pub kind: &'b str,
    pub payload: ExprId,
}

impl<'b> Marker<'b> {
    pub fn at(body: &'b Body, id: ExprId) -> Option<Marker<'b>> {
        let kind = |id| &body[body.peel(id)].kind;
        let ExprKind::If { condition, then, .. } = kind(id) else { return None };
        let ExprKind::Literal(Literal::Bool(false)) = kind(*condition) else { return None };
        let block = block(body, *then)?;
        let (name, payload) = match (&block.stmts[..], block.value) {
            ([_, Stmt::Expr(name)], Some(payload)) => (name, payload),
            ([_, Stmt::Expr(name), Stmt::Expr(payload)], None) => (name, *payload),
            _ => return None,
        };
        let ExprKind::Literal(Literal::Str(name)) = kind(*name) else { return None };
        Some(Marker { kind: name.strip_prefix(PREFIX)?, payload })
    }

    pub fn is_on_loop(self) -> bool {
        matches!(self.kind, "invariant" | "loop_variant")
    }
}

/// Whether the text of a body may hold a marker.
pub(super) fn may_occur(text: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), format!("\"{PREFIX}").as_bytes()).is_some()
}

pub(super) fn block(body: &Body, id: ExprId) -> Option<&Block> {
    if let ExprKind::Block(block) = &body[body.peel(id)].kind { Some(block) } else { None }
}

/// The markers that a block starts with.
pub(super) fn leading<'b>(body: &'b Body, block: &'b Block) -> impl Iterator<Item = Marker<'b>> {
    block.stmts.iter().map_while(|stmt| match stmt {
        Stmt::Expr(id) => Marker::at(body, *id),
        Stmt::Let { .. } => None,
    })
}

/// The markers that a function's attributes left.
pub(super) fn of_function(body: &Body) -> impl Iterator<Item = Marker<'_>> {
    let block = block(body, body.value);
    let tail = block.map_or(Some(body.value), |block| block.value);
    let definition = tail.and_then(|tail| Marker::at(body, tail));
    let attributes = block.into_iter().flat_map(|block| leading(body, block));
    attributes.chain(definition.filter(|marker| marker.kind == "logic"))
}
