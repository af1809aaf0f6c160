//! One precedence grammar for terms, formulas and updates.

use rustydl_logic::{BigInt, Span};

use super::{Dialect, Parser, too_deep};
use crate::error::{Result, fail};
use crate::lexer::Kind;
use crate::tree::{Expr, Form, Sides, Word};
use crate::{MAX_DEPTH, MAX_DIGITS};

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Parallel,
    Elementary,
    Mutating,
    Equivalence,
    Implication,
    Or,
    And,
    Equality,
    Order,
    Xor,
    Shift,
    Sum,
    Product,
    Quotient,
    Prefix,
}

impl Parser {
    pub fn term(&mut self) -> Result<Expr> {
        self.enclosed(false)
    }

    /// A term that ends before a comparison.
    pub fn arithmetic(&mut self) -> Result<Expr> {
        self.term_from(Level::Sum)
    }

    /// What stands before `closing`: a term, or a sequent with `==>`.
    pub fn sides(&mut self, closing: &str) -> Result<Sides> {
        let side = |parser: &mut Parser, end: &str| match parser.sees(end) {
            true => Ok(Vec::new()),
            false => parser.separated(",", Parser::term),
        };
        let mut antecedent = side(self, "==>")?;
        if antecedent.len() == 1 && !self.sees("==>") {
            return Ok(Sides::Term(antecedent.remove(0)));
        }
        self.expect("==>")?;
        Ok(Sides::Sequent(antecedent, side(self, closing)?))
    }

    fn enclosed(&mut self, in_update: bool) -> Result<Expr> {
        let outer = std::mem::replace(&mut self.in_update, in_update);
        let term = self.term_from(Level::Parallel);
        self.in_update = outer;
        term
    }

    fn node(&self, start: Span, form: Form, args: Vec<Expr>) -> Result<Expr> {
        let depth = args.iter().map(|arg| arg.depth).max().unwrap_or(0) + 1;
        if depth > MAX_DEPTH {
            return too_deep(self.here());
        }
        Ok(Expr { form, args, span: self.since(start), depth })
    }

    /// The operator ahead, its level, and the loosest level of its right operand.
    fn infix(&self, left: &Expr) -> Option<(Word, Level, Level)> {
        use Level::*;
        let key = self.dialect == Dialect::Key;
        let composes = self.in_update || matches!(left.form, Form::Infix(":=" | "*->"));
        let text = self.peek().text;
        Some(match text {
            "||" if key || composes => ("||", Parallel, Elementary),
            ":=" => (text, Elementary, Mutating),
            "*->" => (text, Mutating, Equivalence),
            "<->" => (text, Equivalence, Implication),
            "->" => (text, Implication, Implication),
            "==>" if !key => ("->", Implication, Implication),
            "||" => ("||", Or, if key { And } else { Or }),
            "|" => ("|", Or, And),
            // Specifications nest `&&` to the right.
            "&&" => ("&", And, And),
            "&" => ("&", And, Equality),
            "=" | "==" | "===" => ("=", Equality, Order),
            "!=" => (text, Equality, Order),
            "<" if self.sees_pair("<", "<") => ("<<", Shift, Sum),
            ">" if self.sees_pair(">", ">") => (">>", Shift, Sum),
            "<" | "<=" | ">" | ">=" => (text, Order, Xor),
            "^" => (text, Xor, Shift),
            "+" | "-" => (text, Sum, Product),
            "/" | "%" if key => (text, Quotient, Prefix),
            "*" | "/" | "%" => (text, Product, Quotient),
            _ => return None,
        })
    }

    fn term_from(&mut self, loosest: Level) -> Result<Expr> {
        self.nested(|parser| parser.operators(loosest))
    }

    fn operators(&mut self, loosest: Level) -> Result<Expr> {
        let start = self.here();
        let mut left = self.prefixed()?;
        let mut previous = None;
        while self.sees("as") && loosest < Level::Prefix {
            self.advance();
            let ty = Box::new(self.cast_type()?);
            left = self.node(start, Form::Cast(ty), vec![left])?;
        }
        if self.sees("is") && loosest <= Level::Order {
            self.advance();
            let variant = self.path()?;
            left = self.node(start, Form::Is(variant), vec![left])?;
        }
        while let Some((mark, level, right)) = self.infix(&left).filter(|found| found.1 >= loosest)
        {
            use Level::{Elementary, Equality, Mutating, Order};
            if previous == Some(level) && matches!(level, Elementary | Mutating | Equality | Order)
            {
                return fail(self.here(), format!("`{}` cannot be chained", self.peek().text));
            }
            previous = Some(level);
            self.at += if level == Level::Shift { 2 } else { 1 };
            let outer = self.in_update;
            self.in_update |= level <= Mutating;
            let right = self.term_from(right);
            self.in_update = outer;
            left = self.node(start, Form::Infix(mark), vec![left, right?])?;
        }
        Ok(left)
    }

    /// Only a name, so that a `<` after it compares.
    fn cast_type(&mut self) -> Result<crate::tree::Type> {
        let span = self.placed_name()?;
        Ok(crate::tree::Type { form: crate::tree::TypeForm::Named(span.text(), Vec::new()), span })
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.here();
        let (form, operand) = match self.peek().text {
            "{" => return self.braced(),
            "\\forall" | "\\exists" => return self.key_quantifier(),
            "\\<" | "\\[" | "\\diamond" | "\\box" | "\\modality" => {
                (self.modality()?, Level::Equality)
            }
            "!" => (Form::Prefix(self.advance().text), Level::Equality),
            "&" if self.ahead(1).text == "mut" => {
                self.at += 2;
                (Form::Prefix("&mut"), Level::Prefix)
            }
            "-" | "*" | "&" | "&&" => (Form::Prefix(self.advance().text), Level::Prefix),
            _ => return self.suffixed(),
        };
        let operand = self.term_from(operand)?;
        self.node(start, form, vec![operand])
    }

    fn modality(&mut self) -> Result<Form> {
        let name = match self.advance().text {
            "\\<" | "\\diamond" => "diamond",
            "\\[" | "\\box" => "box",
            _ => {
                self.expect("{")?;
                let name = self.name()?;
                self.expect("}").map(|()| name)?
            }
        };
        let program = self.here();
        self.advance();
        Ok(Form::Modal { name, program })
    }

    fn braced(&mut self) -> Result<Expr> {
        let start = self.here();
        self.advance();
        let (form, first) = if self.eat("\\subst") {
            if self.ahead(1).text != ";" {
                self.ty()?;
            }
            let variable = self.name()?;
            self.expect(";")?;
            (Form::Substitution(variable), self.term()?)
        } else {
            (Form::Updated, self.enclosed(true)?)
        };
        self.expect("}")?;
        let target = self.term_from(Level::Prefix)?;
        self.node(start, form, vec![first, target])
    }

    /// `\forall int a, b; F`, or `\forall v; F` with a schema variable.
    fn key_quantifier(&mut self) -> Result<Expr> {
        let start = self.here();
        let universal = self.advance().text == "\\forall";
        let ty = (!matches!(self.ahead(1).text, ";" | ",")).then(|| self.ty()).transpose()?;
        let variables = self.separated(",", Parser::name)?;
        self.expect(";")?;
        let body = self.term_from(Level::Equality)?;
        variables.into_iter().rev().try_fold(body, |body, variable| {
            let ty = ty.clone().map(Box::new);
            self.node(
                start,
                Form::Quantifier { universal, variable, ty, ranged: false },
                vec![body],
            )
        })
    }

    /// `forall(|i: usize, j: usize| F)`.
    fn rust_quantifier(&mut self) -> Result<Expr> {
        let start = self.here();
        let universal = self.advance().text == "forall";
        self.at += 2;
        let binders = self.list("|", |parser| {
            let variable = parser.name()?;
            parser.expect(":")?;
            Ok((variable, Some(Box::new(parser.ty()?))))
        })?;
        let body = self.term()?;
        self.expect(")")?;
        binders.into_iter().rev().try_fold(body, |body, (variable, ty)| {
            self.node(start, Form::Quantifier { universal, variable, ty, ranged: true }, vec![body])
        })
    }

    fn suffixed(&mut self) -> Result<Expr> {
        let start = self.here();
        let mut term = self.atom()?;
        loop {
            let (form, rest) = match self.peek().text {
                "." => self.member()?,
                "[" => self.index()?,
                _ => return Ok(term),
            };
            term = self.node(start, form, std::iter::once(term).chain(rest).collect())?;
        }
    }

    fn member(&mut self) -> Result<(Form, Vec<Expr>)> {
        self.advance();
        let name =
            if self.peek().kind == Kind::Number { self.advance().text } else { self.name()? };
        Ok(match self.eat("(") {
            true => (Form::Method(name), self.list(")", Parser::term)?),
            false => (Form::Field(name), Vec::new()),
        })
    }

    fn index(&mut self) -> Result<(Form, Vec<Expr>)> {
        let start = self.here();
        self.advance();
        let mut args = vec![match self.sees("..") {
            true => self.node(start, Form::Number(0.into()), Vec::new())?,
            false => self.term()?,
        }];
        let form = if self.eat("..") { Form::Slice } else { Form::Index };
        if matches!(form, Form::Slice) && !self.sees("]") {
            args.push(self.term()?);
        }
        self.expect("]").map(|()| (form, args))
    }

    fn atom(&mut self) -> Result<Expr> {
        let (start, token) = (self.here(), self.peek());
        let (form, args) = match (token.kind, token.text) {
            (Kind::Number, _) => (Form::Number(self.number()?), Vec::new()),
            (Kind::String, _) => (Form::Text(self.string()?), Vec::new()),
            (_, "forall" | "exists") if self.ahead(1).text == "(" && self.ahead(2).text == "|" => {
                return self.rust_quantifier();
            }
            (_, "(") => return self.tuple(),
            (_, "[") => self.sequence()?,
            (_, "\\if") => (Form::If, self.key_conditional()?),
            (_, "if") if self.dialect == Dialect::Rust => (Form::If, self.rust_conditional()?),
            (_, "Z") if self.sees_numeral() => (Form::Number(self.numeral()?), Vec::new()),
            (Kind::Name, _) => self.named()?,
            (_, "\\ifEx" | "@") => {
                return fail(start, format!("`{}` is not supported", token.text));
            }
            _ => return self.expected("a term"),
        };
        self.node(start, form, args)
    }

    fn sees_numeral(&self) -> bool {
        let starts = self.ahead(2).kind == Kind::Number || self.ahead(2).text == "neglit";
        starts && self.ahead(1).text == "(" && self.ahead(3).text == "("
    }

    /// KeY's inner form of a number, last digit first: `Z(5(2(#)))` is 25.
    fn numeral(&mut self) -> Result<BigInt> {
        self.at += 2;
        let sign = if self.eat("neglit") { self.expect("(").map(|()| -1)? } else { 1 };
        let mut digits = Vec::new();
        while !self.eat("#") {
            match self.peek().text.as_bytes() {
                [digit @ b'0'..=b'9'] if digits.len() < MAX_DIGITS => digits.push(digit - b'0'),
                _ => return self.expected("a digit or `#`"),
            }
            self.advance();
            self.expect("(")?;
        }
        (0..=digits.len() + usize::from(sign < 0)).try_for_each(|_| self.expect(")"))?;
        Ok(digits.iter().rev().fold(BigInt::ZERO, |value, &digit| value * 10 + digit) * sign)
    }

    fn tuple(&mut self) -> Result<Expr> {
        let start = self.here();
        self.advance();
        let mut fields = self.list(")", Parser::term)?;
        if fields.len() == 1 && self.tokens[self.at - 2].text != "," {
            return Ok(fields.remove(0));
        }
        self.node(start, Form::Tuple, fields)
    }

    fn sequence(&mut self) -> Result<(Form, Vec<Expr>)> {
        if self.sees_pair("[", "[")
            && self.ahead(2).kind == Kind::Name
            && (self.ahead(3).text, self.ahead(4).text) == ("]", "]")
        {
            self.at += 2;
            let variable = self.atom()?;
            self.at += 2;
            return Ok((Form::Place, vec![variable]));
        }
        self.advance();
        if self.eat("]") {
            return Ok((Form::Sequence, Vec::new()));
        }
        let mut args = vec![self.term()?];
        if self.eat(";") {
            args.push(self.term()?);
            return self.expect("]").map(|()| (Form::Repeat, args));
        }
        if !self.sees("]") {
            self.expect(",")?;
        }
        args.extend(self.list("]", Parser::term)?);
        Ok((Form::Sequence, args))
    }

    fn key_conditional(&mut self) -> Result<Vec<Expr>> {
        let part = |keyword| {
            self.expect(keyword)?;
            self.parenthesised(Parser::term)
        };
        ["\\if", "\\then", "\\else"].into_iter().map(part).collect()
    }

    fn rust_conditional(&mut self) -> Result<Vec<Expr>> {
        let block = |parser: &mut Parser| {
            parser.expect("{")?;
            let value = parser.term()?;
            parser.expect("}").map(|()| value)
        };
        self.advance();
        let (condition, then) = (self.term()?, block(self)?);
        self.expect("else")?;
        let otherwise = if self.sees("if") { self.nested(Parser::atom)? } else { block(self)? };
        Ok(vec![condition, then, otherwise])
    }

    fn named(&mut self) -> Result<(Form, Vec<Expr>)> {
        let start = self.here();
        let mut path = self.path()?;
        let has_generics = self.sees_pair("<", "[") || self.ahead(1).text == "<" && self.eat("::");
        let generics = if has_generics { self.generics()? } else { Vec::new() };
        if has_generics && self.eat("::") {
            self.path()?;
            path = self.since(start).text();
        }
        if self.sees("{") && self.ahead(1).kind == Kind::Name && self.ahead(2).text == ":" {
            self.advance();
            let field = |parser: &mut Parser| {
                let name = parser.name()?;
                parser.expect(":")?;
                Ok((name, parser.term()?))
            };
            let (fields, values) = self.list("}", field)?.into_iter().unzip();
            return Ok((Form::Struct { path, fields }, values));
        }
        let called = self.eat("(");
        let args = if called { self.list(")", Parser::term)? } else { Vec::new() };
        Ok((Form::Name { path, generics, called }, args))
    }
}
