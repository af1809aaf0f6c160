//! Rust types and KeY's sorts, in one grammar.

use super::Parser;
use crate::error::Result;
use crate::lexer::Kind;
use crate::tree::{Generic, Type, TypeForm, Word};

impl Parser {
    pub fn ty(&mut self) -> Result<Type> {
        let start = self.here();
        let form = self.nested(Parser::type_form)?;
        Ok(Type { form, span: self.since(start) })
    }

    fn type_form(&mut self) -> Result<TypeForm> {
        let start = self.here();
        if self.eat("&&") {
            let form = self.referent()?;
            return Ok(TypeForm::Shared(Box::new(Type { form, span: self.since(start) })));
        }
        Ok(if self.eat("&") {
            self.referent()?
        } else if self.eat("!") {
            TypeForm::Named("never", Vec::new())
        } else if self.eat("(") {
            TypeForm::Tuple(self.list(")", Parser::ty)?)
        } else if self.eat("[") {
            let element = Box::new(self.ty()?);
            let length = self.eat(";").then(|| self.term()).transpose()?;
            self.expect("]")?;
            match length {
                Some(length) => TypeForm::Array(element, length),
                None => TypeForm::Slice(element),
            }
        } else if self.peek().kind == Kind::Name {
            let path = self.path()?;
            TypeForm::Named(path, if self.sees("<") { self.generics()? } else { Vec::new() })
        } else {
            return self.expected("a type");
        })
    }

    fn referent(&mut self) -> Result<TypeForm> {
        let wrap = if self.eat("mut") { TypeForm::Mut } else { TypeForm::Shared };
        Ok(wrap(Box::new(self.ty()?)))
    }

    /// `a::b::c`.
    pub fn path(&mut self) -> Result<Word> {
        let start = self.here();
        self.name()?;
        while self.sees("::") && self.ahead(1).kind == Kind::Name {
            self.at += 2;
        }
        Ok(self.since(start).text())
    }

    /// `<[A, const 3]>` as in KeY, or `<A, 3>`.
    pub fn generics(&mut self) -> Result<Vec<Generic>> {
        self.expect("<")?;
        if !self.sees_key_generics() {
            return self.list(">", Parser::generic);
        }
        self.advance();
        let generics = self.list("]", Parser::generic)?;
        self.expect(">").map(|()| generics)
    }

    /// Tells `<[A, B]>` from Rust's `<[A; 3]>` and `<[A], B>`, just after the `<`.
    fn sees_key_generics(&self) -> bool {
        const LOOKAHEAD: usize = 200;
        let mut open = 0;
        for (at, token) in self.tokens[self.at..].iter().enumerate().take(LOOKAHEAD) {
            match token.text {
                "[" => open += 1,
                _ if open == 0 => return false,
                ";" if open == 1 => return false,
                "]" if open == 1 => return self.ahead(at + 1).text == ">",
                "]" => open -= 1,
                _ => {}
            }
        }
        true
    }

    fn generic(&mut self) -> Result<Generic> {
        if self.eat("const") || self.peek().kind == Kind::Number {
            self.arithmetic().map(Generic::Const)
        } else {
            self.ty().map(Generic::Type)
        }
    }
}
