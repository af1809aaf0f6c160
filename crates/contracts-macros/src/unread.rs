//! Guesses which variables of a function its running code never reads. A wrong guess only shows or
//! hides a warning, as long as `lints` keeps the hygiene of the names that it marks.

use crate::marker;
use crate::tokens::*;
use proc_macro::{Delimiter, Span, TokenTree};

const SPECIFICATION_MACROS: &str = "proof_assert ghost snapshot formula body_invariant \
    body_variant prusti_assert prusti_assert_eq prusti_assert_ne prusti_assume prusti_refute";

struct Variable {
    name: String,
    binding: Vec<Span>,
    /// The assignments to it since it was last read.
    writes: Vec<Span>,
    is_read: bool,
    /// A specification has read it, and running code has not since.
    is_specified: bool,
}

#[derive(Default)]
struct Scopes {
    visible: Vec<Variable>,
    unread: Vec<Span>,
}

/// The tokens that bind or assign a value which running code does not read.
pub fn variables(function: &[TokenTree]) -> Vec<Span> {
    let mut scopes = Scopes::default();
    let keyword = function.iter().position(|token| is_word(token, "fn")).unwrap_or(0);
    let header = &function[keyword..];
    let is_list = |token: &TokenTree| delimited(token, Delimiter::Parenthesis).is_some();
    if let Some(TokenTree::Group(parameters)) =
        find_outside_angles(header, is_list).map(|at| &header[at])
    {
        for parameter in split_commas(&list(parameters.stream())) {
            scopes.visible.extend(bound_by(parameter));
        }
    }
    scopes.block(&function[function.len().saturating_sub(1)..], false);
    scopes.leave(0);
    scopes.unread
}

/// The variables of a pattern, which may have a type behind it.
fn bound_by(pattern: &[TokenTree]) -> Vec<Variable> {
    let is_colon = |at: usize| {
        is_sign(&pattern[at], ':')
            && !starts_with(&pattern[at..], "::")
            && !(at > 0 && starts_with(&pattern[at - 1..], "::"))
    };
    names(&pattern[..(0..pattern.len()).find(|&at| is_colon(at)).unwrap_or(pattern.len())])
}

fn names(pattern: &[TokenTree]) -> Vec<Variable> {
    let variables = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(inner) => names(&list(inner.stream())),
        TokenTree::Ident(name)
            if name.to_string().starts_with(char::is_lowercase)
                && !is_word(token, "mut")
                && !starts_with(&pattern[at + 1..], ":") =>
        {
            let start = at - usize::from(at > 0 && is_word(&pattern[at - 1], "mut"));
            let binding = pattern[start..=at].iter().map(TokenTree::span).collect();
            let (name, writes) = (name.to_string(), Vec::new());
            vec![Variable { name, binding, writes, is_read: false, is_specified: false }]
        }
        _ => Vec::new(),
    };
    pattern.iter().enumerate().flat_map(variables).collect()
}

impl Scopes {
    fn leave(&mut self, depth: usize) {
        for variable in self.visible.drain(depth..) {
            if !variable.is_read {
                self.unread.extend(variable.binding);
            }
            if !variable.is_read || variable.is_specified {
                self.unread.extend(variable.writes);
            }
        }
    }

    fn block(&mut self, tokens: &[TokenTree], is_specification: bool) {
        let depth = self.visible.len();
        // Bound from the end of the statement on, or in the next block alone.
        let (mut after_statement, mut in_block) = (Vec::new(), Vec::new());
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (before, rest) = (&tokens[..at], &tokens[at + 1..]);
            at += 1;
            let length = |ends: &dyn Fn(&TokenTree) -> bool| rest.iter().position(ends);
            if is_word(token, "let")
                && let Some(length) = length(&|it| is_sign(it, '=') || is_sign(it, ';'))
            {
                let is_statement = before
                    .last()
                    .is_none_or(|it| is_sign(it, ';') || matches!(it, TokenTree::Group(_)));
                let pending = if is_statement { &mut after_statement } else { &mut in_block };
                pending.extend(bound_by(&rest[..length]));
                at += length;
            } else if is_word(token, "for")
                && let Some(length) = length(&|it| is_word(it, "in") || is_sign(it, ';'))
            {
                in_block.extend(bound_by(&rest[..length]));
                at += length;
            } else if is_sign(token, ';') {
                self.visible.append(&mut after_statement);
            } else if let TokenTree::Group(inner) = token {
                let outer = self.visible.len();
                if is_block(token) {
                    self.visible.append(&mut in_block);
                    self.visible.extend(arm_before(before));
                }
                let is_hint = matches!(before, [.., name, bang] if is_sign(bang, '!')
                    && SPECIFICATION_MACROS.split(' ').any(|known| is_word(name, known)));
                let is_specification = is_specification || is_hint || marker::is_payload(token);
                self.block(&list(inner.stream()), is_specification);
                self.leave(outer);
            } else if let Some(name) = word(token) {
                self.mention(&name, &tokens[at - 1..], before.last(), is_specification);
            }
        }
        self.leave(depth);
    }

    fn mention(
        &mut self,
        name: &str,
        tokens: &[TokenTree],
        previous: Option<&TokenTree>,
        is_specification: bool,
    ) {
        let Some(variable) = self.visible.iter_mut().rev().find(|it| it.name == name) else {
            return;
        };
        let assigns = |signs| starts_with(&tokens[1..], signs);
        let is_assigned = previous.is_none_or(|it| is_sign(it, ';') || is_block(it))
            && (["+=", "-=", "*=", "|=", "&=", "^="].into_iter().any(assigns)
                || assigns("=") && !assigns("==") && !assigns("=>"));
        if is_specification {
            variable.is_specified = true;
        } else if is_assigned {
            if variable.is_specified && assigns("=") {
                self.unread.append(&mut variable.writes);
                self.unread.extend(&variable.binding);
            }
            variable.writes.push(tokens[0].span());
        } else {
            (variable.is_read, variable.is_specified) = (true, false);
            variable.writes.clear();
        }
    }
}

/// The variables of the arm whose `=>` ends `tokens`.
fn arm_before(tokens: &[TokenTree]) -> Vec<Variable> {
    let Some(arrow) = tokens.len().checked_sub(2).filter(|&at| starts_with(&tokens[at..], "=>"))
    else {
        return Vec::new();
    };
    let ends_an_arm = |at: usize| {
        is_sign(&tokens[at], ',')
            || at >= 2 && is_block(&tokens[at]) && starts_with(&tokens[at - 2..], "=>")
    };
    let start = (0..arrow).rfind(|&at| ends_an_arm(at)).map_or(0, |at| at + 1);
    let pattern = tokens[start..arrow].split(|token| is_word(token, "if")).next();
    names(pattern.unwrap_or_default())
}
