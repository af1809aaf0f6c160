//! Finds the dead code `if false { loop {} "rustydl::KIND"; PAYLOAD }` that carries an annotation.

use crate::thir::{Block, Body, ExprId, ExprKind, Literal, Stmt};
use crate::types::CONTRACTS;

const PREFIX: &str = "rustydl::";

#[derive(Clone, Copy)]
pub struct Marker<'b> {
    pub kind: &'b str,
    pub payload: ExprId,
}

impl<'b> Marker<'b> {
    pub fn at(body: &'b Body, id: ExprId) -> Option<Marker<'b>> {
        let kind = |id| &body[body.peel(id)].kind;
        let ExprKind::If { condition, then, otherwise } = kind(id) else { return None };
        let ExprKind::Literal(Literal::Bool(false)) = kind(*condition) else { return None };
        let block = block(body, *then)?;
        let (name, payload) = match (&block.stmts[..], block.value) {
            ([_, Stmt::Expr(name)], Some(payload)) => (name, payload),
            ([_, Stmt::Expr(name), Stmt::Expr(payload)], None) => (name, *payload),
            _ => return None,
        };
        let ExprKind::Literal(Literal::Str(name)) = kind(*name) else { return None };
        let name = name.strip_prefix(PREFIX)?;
        // The `else` is what runs, so it must do nothing, or be refused in code that runs.
        let is_harmless = match (name, otherwise.map(kind)) {
            (_, None) | ("formula" | "logic" | "equal", _) => true,
            ("snapshot", Some(ExprKind::Const { def, .. })) => def.root() == CONTRACTS,
            _ => false,
        };
        is_harmless.then_some(Marker { kind: name, payload })
    }

    fn is_statement(self) -> bool {
        matches!(self.kind, "assert" | "assume" | "ghost") || self.kind.starts_with("body_")
    }

    pub fn is_on_loop(self) -> bool {
        matches!(self.kind, "invariant" | "loop_variant")
    }
}

pub fn is_marker(body: &Body, id: ExprId) -> bool {
    Marker::at(body, id).is_some()
}

/// Whether the text of a body may hold a marker.
pub fn may_occur(text: &str) -> bool {
    may_have(text, "")
}

/// Whether it may hold one whose kind starts with `kind`.
pub fn may_have(text: &str, kind: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), format!("\"{PREFIX}{kind}").as_bytes()).is_some()
}

pub fn block(body: &Body, id: ExprId) -> Option<&Block> {
    if let ExprKind::Block(block) = &body[body.peel(id)].kind { Some(block) } else { None }
}

/// The markers whose payloads hold the expression.
pub fn around(body: &Body, inner: ExprId) -> impl Iterator<Item = Marker<'_>> {
    let markers = (inner.0..body.exprs.len()).filter_map(|index| Marker::at(body, ExprId(index)));
    markers.filter(move |marker| {
        body.any_within(marker.payload, &|kind| std::ptr::eq(kind, &body[inner].kind))
    })
}

/// The markers that a block starts with.
pub fn leading<'b>(body: &'b Body, block: &'b Block) -> impl Iterator<Item = Marker<'b>> {
    block.stmts.iter().map_while(|stmt| match stmt {
        Stmt::Expr(id) => Marker::at(body, *id),
        Stmt::Let { .. } => None,
    })
}

/// The markers that a function's attributes left.
pub fn of_function(body: &Body) -> impl Iterator<Item = Marker<'_>> {
    let value = without_reborrows(body, body.value);
    let block = block(body, value);
    let tail = block.map_or(Some(value), |block| block.value);
    let definition = tail.and_then(|tail| Marker::at(body, without_reborrows(body, tail)));
    let attributes = block.into_iter().flat_map(|block| leading(body, block));
    let attributes = attributes.filter(|marker| !marker.is_on_loop() && !marker.is_statement());
    attributes.chain(definition.filter(|marker| marker.kind == "logic"))
}

/// What rustc puts around an expression whose value is a reference.
fn without_reborrows(body: &Body, id: ExprId) -> ExprId {
    match body[body.peel(id)].kind {
        ExprKind::Borrow { place: inner, .. }
        | ExprKind::Deref(inner)
        | ExprKind::Unsize(inner) => without_reborrows(body, inner),
        _ => id,
    }
}

/// If the body is that of an external specification, the function that it names.
pub fn specified_function(body: &Body) -> Option<ExprId> {
    let marker = of_function(body).find(|marker| marker.kind == "extern_spec")?;
    let ExprKind::Return(Some(call)) = body[body.peel(marker.payload)].kind else { return None };
    match body[body.peel(without_reborrows(body, call))].kind {
        ExprKind::Call { callee, .. } => Some(callee),
        _ => None,
    }
}
