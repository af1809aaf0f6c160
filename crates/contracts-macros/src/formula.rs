//! Rewrites specification syntax (`==>`, `===`, quantifiers) into Rust that rustc can type-check.
//!
//! Only the extent of operands matters here, so this is no full expression parser: whatever binds
//! tighter than `===` is passed through.

use crate::marker;
use crate::tokens::*;
use proc_macro::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// Operators that a longer one begins with come after it.
const OPERATORS: &[&str] = &[
    "<==>", "==>", "<==", "===", "!==", "..=", "<<=", ">>=", "==", "!=", "<=", ">=", "=>", "&&",
    "||", "::", "->",
];
/// What ends one expression and may start another.
const SEPARATORS: &[&str] = &[",", ";", ":", "=", "=>", "<<=", ">>="];
/// The operators to split at, loosest first.
const LEVELS: &[&[&str]] = &[&["<==>"], &["==>", "<=="], &["||"], &["&&"], &["===", "!=="]];

/// An operator, or tokens that no operator can split.
struct Piece {
    operator: Option<&'static str>,
    tokens: Vec<TokenTree>,
}

pub fn rewrite(input: TokenStream) -> Result<TokenStream> {
    sequence(&list(input), true)
}

fn sequence(mut tokens: &[TokenTree], statements: bool) -> Result<TokenStream> {
    let mut out = TokenStream::new();
    let mut pieces: Vec<Piece> = Vec::new();
    while !tokens.is_empty() {
        let length = separator_len(tokens, pieces.is_empty());
        if length > 0 {
            out.extend([combine(&std::mem::take(&mut pieces), 0)?, stream(&tokens[..length])]);
            tokens = &tokens[length..];
            continue;
        }
        let is_member = pieces
            .last()
            .is_some_and(|last| is_sign(&last.tokens[0], '.') || last.operator == Some("::"));
        let (piece, length) = piece(tokens, is_member)?;
        tokens = &tokens[length..];
        let is_statement = statements
            && pieces.is_empty()
            && (is_block(&piece.tokens[0]) || opens_block(&piece.tokens[0]))
            && !operator(tokens)
                .is_some_and(|next| LEVELS.iter().any(|level| level.contains(&next)));
        if is_statement {
            out.extend(piece.tokens);
        } else {
            pieces.push(piece);
        }
    }
    out.extend([combine(&pieces, 0)?]);
    Ok(out)
}

fn operator(tokens: &[TokenTree]) -> Option<&'static str> {
    OPERATORS.iter().chain(SEPARATORS).copied().find(|signs| starts_with(tokens, signs))
}

fn separator_len(tokens: &[TokenTree], at_start: bool) -> usize {
    let first = &tokens[0];
    if at_start && is_sign(first, '|') {
        return closure_head_len(tokens).unwrap_or(1);
    }
    let is_guard = is_word(first, "if") && block_position(tokens).is_none();
    if is_guard || is_word(first, "return") || is_word(first, "move") {
        return 1;
    }
    operator(tokens).filter(|signs| SEPARATORS.contains(signs)).map_or(0, str::len)
}

fn closure_head_len(tokens: &[TokenTree]) -> Option<usize> {
    let closing = tokens.get(1..)?.iter().position(|token| is_sign(token, '|'))?;
    is_sign(&tokens[0], '|').then_some(closing + 2)
}

fn opens_block(token: &TokenTree) -> bool {
    word(token)
        .is_some_and(|word| matches!(word.as_str(), "if" | "match" | "while" | "for" | "loop"))
}

/// Where the block of the `if`, `match` or loop that `tokens` begin with is. A match guard has none.
pub fn block_position(tokens: &[TokenTree]) -> Option<usize> {
    let mut in_pattern = is_word(&tokens[0], "for");
    let mut expects_operand = !is_word(&tokens[0], "loop");
    let mut index = 1;
    while let Some(token) = tokens.get(index) {
        let signs = operator(&tokens[index..]);
        if signs == Some("=>") {
            return None;
        } else if in_pattern {
            in_pattern = signs != Some("=") && !is_word(token, "in");
        } else if is_word(token, "let") {
            in_pattern = true;
        } else if opens_block(token) {
            index += block_position(&tokens[index..])?;
            expects_operand = false;
        } else if is_block(token) && !expects_operand {
            return Some(index);
        } else {
            expects_operand = match token {
                TokenTree::Punct(sign) => !matches!(sign.as_char(), '?' | '.' | '>'),
                _ => word(token)
                    .is_some_and(|word| matches!(word.as_str(), "else" | "unsafe" | "const")),
            };
        }
        index += signs.map_or(1, str::len);
    }
    None
}

/// The piece that `tokens` begin with, rewritten, and how many tokens it took.
fn piece(tokens: &[TokenTree], is_member: bool) -> Result<(Piece, usize)> {
    let plain = |tokens: Vec<TokenTree>, length| Ok((Piece { operator: None, tokens }, length));
    let first = &tokens[0];
    if let Some(signs) = operator(tokens) {
        let turbofish = if signs == "::" { angles_len(&tokens[2..]) } else { 0 };
        let length = signs.len() + turbofish;
        return Ok((Piece { operator: Some(signs), tokens: tokens[..length].to_vec() }, length));
    }
    if opens_block(first)
        && let Some(block) = block_position(tokens)
    {
        let mut out = vec![first.clone()];
        out.extend(sequence(&tokens[1..block], false)?);
        out.push(inside(&tokens[block])?);
        let mut length = block + 1;
        if let [keyword, _, ..] = &tokens[length..]
            && is_word(keyword, "else")
        {
            let (branch, branch_length) = piece(&tokens[length + 1..], false)?;
            out.push(keyword.clone());
            out.extend(branch.tokens);
            length += 1 + branch_length;
        }
        return plain(out, length);
    }
    if (is_word(first, "forall") || is_word(first, "exists"))
        && let Some(arguments) =
            tokens.get(1).and_then(|next| delimited(next, Delimiter::Parenthesis))
        && let closure = list(arguments.stream())
        && let Some(head) = closure_head_len(&closure)
    {
        let body = quantified(&closure[1..head - 1], &closure[head..], arguments.span())?;
        return plain(vec![first.clone(), regroup(arguments, body)], 2);
    }
    if !is_member
        && is_word(first, "old")
        && let Some(argument) = tokens.get(1).filter(|next| is_parenthesised(next))
    {
        return plain(old_place(first, inside(argument)?, tokens.get(2)), 2);
    }
    plain(vec![inside(first)?], 1)
}

fn is_parenthesised(token: &TokenTree) -> bool {
    delimited(token, Delimiter::Parenthesis).is_some()
}

/// `*old(&(e))`, which also suits an `e` without a size, such as a slice.
fn old_place(name: &TokenTree, argument: TokenTree, next: Option<&TokenTree>) -> Vec<TokenTree> {
    let sign = |sign| at(name.span(), Punct::new(sign, Spacing::Alone).into());
    let span = argument.span();
    let borrowed = group(Delimiter::Parenthesis, span, stream(&[sign('&'), argument]));
    let place = vec![sign('*'), name.clone(), borrowed];
    let is_continued = next
        .is_some_and(|next| is_sign(next, '.') || delimited(next, Delimiter::Bracket).is_some());
    if is_continued {
        vec![group(Delimiter::Parenthesis, name.span(), stream(&place))]
    } else {
        place
    }
}

fn inside(token: &TokenTree) -> Result<TokenTree> {
    let TokenTree::Group(inner) = token else { return Ok(token.clone()) };
    let contents = sequence(&list(inner.stream()), inner.delimiter() == Delimiter::Brace)?;
    Ok(keep_precedence(regroup(inner, contents)))
}

/// rustc forgets the invisible brackets around a `$e:expr` once a macro has looked at them.
pub fn keep_precedence(token: TokenTree) -> TokenTree {
    let Some(inner) = delimited(&token, Delimiter::None) else { return token };
    let tokens = list(inner.stream());
    let is_operator = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Punct(sign) => match sign.as_char() {
            '+' | '/' | '%' | '^' | '|' | '*' => true,
            '-' => !starts_with(&tokens[index..], "->"),
            '!' => index == 0 || starts_with(&tokens[index..], "!="),
            '&' => {
                index > 0 && !is_sign(&tokens[index - 1], '<') && !is_sign(&tokens[index - 1], ',')
            }
            '<' => {
                angles_len(&tokens[index..]) == tokens.len() - index
                    && !is_sign(&tokens[tokens.len() - 1], '>')
            }
            '>' => closes_nothing(&tokens[..=index]),
            _ => starts_with(&tokens[index..], "==") || starts_with(&tokens[index..], ".."),
        },
        _ => is_word(token, "as") && !is_sign(&tokens[0], '<'),
    };
    let is_statement = tokens.iter().any(|token| {
        word(token).is_some_and(|word| {
            matches!(word.as_str(), "let" | "fn" | "use" | "const" | "static" | "impl")
        })
    });
    if !is_statement && tokens.iter().enumerate().any(is_operator) {
        group(Delimiter::Parenthesis, Span::call_site(), inner.stream())
    } else {
        token
    }
}

/// Whether the `>` that `tokens` end in is an operator, and no part of `<..>` or `->`.
fn closes_nothing(tokens: &[TokenTree]) -> bool {
    let count =
        |signs: &str| (0..tokens.len()).filter(|&at| starts_with(&tokens[at..], signs)).count();
    count(">") > count("<") + count("->")
}

/// `{ let i: T; body }`. A closure would be borrow-checked even in dead code.
fn quantified(binders: &[TokenTree], rest: &[TokenTree], span: Span) -> Result<TokenStream> {
    if binders.is_empty() {
        return error(span, "a quantifier needs a variable, as in `forall(|i: usize| ..)`");
    }
    let mut block: TokenStream = split_commas(binders)
        .into_iter()
        .map(|binder| fill("let $0;", &[stream(binder)]))
        .collect();
    let triggers = rest
        .windows(3)
        .position(|w| is_sign(&w[0], ',') && is_word(&w[1], "triggers") && is_sign(&w[2], '='));
    let body = without_trailing_comma(&rest[..triggers.unwrap_or(rest.len())]);
    if body.is_empty() {
        return error(span, "this quantifier has no body");
    }
    block.extend([condition(stream(body))?]);
    Ok(group(Delimiter::Brace, span, block).into())
}

pub fn without_trailing_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [rest @ .., last] if is_sign(last, ',') => rest,
        _ => tokens,
    }
}

/// A formula, rewritten so that rustc insists on `bool`.
pub fn condition(input: TokenStream) -> Result<TokenStream> {
    let tokens = list(input);
    if tokens.is_empty() {
        return error(Span::call_site(), "expected a condition");
    }
    let tokens = without_trailing_comma(&tokens);
    let is_block = tokens.iter().any(|token| is_sign(token, ';'));
    let delimiter = if is_block { Delimiter::Brace } else { Delimiter::Parenthesis };
    // An expression takes the span of its parentheses if that is wider.
    let span = tokens.first().filter(|_| !is_block).map_or_else(Span::call_site, TokenTree::span);
    Ok(fill("true && $0", &[group(delimiter, span, sequence(tokens, is_block)?).into()]))
}

fn combine(pieces: &[Piece], level: usize) -> Result<TokenStream> {
    let Some(operators) = LEVELS.get(level) else {
        return Ok(pieces.iter().flat_map(|piece| piece.tokens.iter().cloned()).collect());
    };
    // A leading `&&` is a double borrow.
    let splits = |(index, piece): (usize, &Piece)| {
        let signs = piece.operator.filter(|signs| operators.contains(signs))?;
        (signs != "&&" || index > 0 && pieces[index - 1].operator.is_none())
            .then_some((index, signs))
    };
    let Some((index, signs)) = pieces.iter().enumerate().find_map(splits) else {
        return combine(pieces, level + 1);
    };
    let (left, right) =
        (combine(&pieces[..index], level + 1)?, combine(&pieces[index + 1..], level)?);
    if matches!(signs, "&&" | "||") {
        return Ok([left, stream(&pieces[index].tokens), right].into_iter().collect());
    }
    if left.is_empty() || right.is_empty() {
        return error(
            pieces[index].tokens[0].span(),
            &format!("`{signs}` needs an operand on each side"),
        );
    }
    let first = pieces[0].tokens[0].span();
    let last = pieces.iter().flat_map(|piece| &piece.tokens).last().map_or(first, TokenTree::span);
    let equal = |left, right| marker::bare("equal", fill("[&($0), &($1)];", &[left, right]));
    let (test, otherwise) = match signs {
        "==>" => (fill("if ($0) { true && ($1) }", &[left, right]), "true"),
        "<==" => (fill("if ($1) { true && ($0) }", &[left, right]), "true"),
        "<==>" => (fill("if (true && ($0)) == (true && ($1)) { true }", &[left, right]), "false"),
        "===" => (equal(left, right), "true"),
        _ => (fill("if ($0 else { true }) { false }", &[equal(left, right)]), "true"),
    };
    // The first and last tokens take the operands' spans, so that the whole covers the user's text.
    let mut whole = list(test);
    whole[0] = Ident::new("if", first).into();
    whole.extend(fill("else", &[]));
    whole.push(group(Delimiter::Brace, last, fill(otherwise, &[])));
    Ok(group(Delimiter::Parenthesis, first, stream(&whole)).into())
}
