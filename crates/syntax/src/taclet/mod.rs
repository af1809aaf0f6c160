//! Taclets. They are resolved as they are parsed, so their declarations must be known.

mod conditions;
mod meaning;
mod programs;
mod schemas;
mod transformers;

use rustydl_kernel::{Premise, Replacement, Standing, Taclet};
use rustydl_logic::{Name, Side, Span, Term};

pub use self::meaning::lemma_obligation;
pub(crate) use self::programs::program;
pub(crate) use self::schemas::Schemas;
pub(crate) use self::transformers::transformer;
use crate::error::{Result, fail};
use crate::file::Choices;
use crate::parse::{Dialect, Parser};
use crate::resolve::Resolver;
use crate::scope::Scope;
use crate::tree::{Expr, Sides};

pub(crate) struct TacletReader<'a> {
    pub parser: &'a mut Parser,
    pub scope: &'a Scope,
    pub schemas: &'a mut Schemas,
    pub choices: &'a Choices,
    pub standing: Standing,
}

/// What may follow the schema variables of a taclet that is more than a formula.
const CLAUSES: [&str; 6] =
    ["\\assumes", "\\find", "\\varcond", "\\closegoal", "\\replacewith", "\\add"];

impl TacletReader<'_> {
    /// A taclet and the span of its name; `None` if the options switch it off.
    pub fn taclet(&mut self) -> Result<Option<(Taclet, Span)>> {
        let start = self.parser.here();
        let is_lemma = self.parser.eat("\\lemma") && self.standing != Standing::Calculus;
        let name = self.parser.placed_name()?;
        let is_active = self.choices.guard(self.parser)?;
        self.parser.expect("{")?;
        let outer = self.schemas.begin_taclet();
        let mut taclet = Taclet {
            name: name.text().into(),
            text: "".into(),
            standing: if is_lemma { Standing::Lemma } else { self.standing },
            variables: Vec::new(),
            assumes: Vec::new(),
            find: None,
            side: None,
            in_sequent_state: false,
            conditions: Vec::new(),
            premises: Vec::new(),
            rule_sets: Vec::new(),
        };
        self.body(&mut taclet)?;
        self.parser.expect("}")?;
        taclet.variables = self.schemas.end_taclet(outer);
        taclet.text = self.parser.since(start).text().into();
        Ok(is_active.then_some((taclet, name)))
    }

    fn resolver(&mut self) -> Resolver<'_> {
        let mut resolver = Resolver::new(self.scope, Dialect::Key);
        resolver.schemas = Some(self.schemas);
        resolver
    }

    fn body(&mut self, taclet: &mut Taclet) -> Result<()> {
        while self.parser.eat("\\schemaVar") {
            self.schemas.declare(self.parser, self.scope)?;
        }
        if !self.sees_goal() && !CLAUSES.contains(&self.parser.peek().text) {
            let axiom = self.parser.term()?;
            let add = vec![(Side::Antecedent, self.resolver().formula(&axiom)?)];
            taclet.premises.push(Premise { add, ..Premise::default() });
            return self.modifiers(taclet);
        }
        if self.parser.eat("\\assumes") {
            taclet.assumes = self.sequent()?;
        }
        if self.parser.eat("\\find") {
            self.find(taclet)?;
        }
        while self.parser.eat("\\varcond") {
            self.parser.expect("(")?;
            let conditions =
                self.parser.list(")", |it| conditions::condition(it, self.schemas, taclet))?;
            taclet.conditions.extend(conditions.into_iter().flatten());
        }
        if !self.parser.eat("\\closegoal") {
            self.goals(taclet)?;
        }
        self.modifiers(taclet)
    }

    /// Whether a label or an option starts a goal here.
    fn sees_goal(&self) -> bool {
        self.parser.ahead(1).text == ":"
            || self.parser.sees("(") && self.parser.ahead(2).text == ":"
    }

    fn find(&mut self, taclet: &mut Taclet) -> Result<()> {
        let start = self.parser.here();
        taclet.find = Some(match self.parser.parenthesised(|parser| parser.sides(")"))? {
            Sides::Term(term) => self.resolver().term(&term, None)?,
            Sides::Sequent(left, right) => {
                let [(side, formula)] = self.formulas(&left, &right)?[..] else {
                    return fail(self.parser.since(start), "`\\find` takes one formula");
                };
                taclet.side = Some(side);
                formula
            }
        });
        loop {
            match self.parser.peek().text {
                // The kernel always keeps to it.
                "\\sameUpdateLevel" => {}
                "\\inSequentState" => taclet.in_sequent_state = true,
                "\\antecedentPolarity" if taclet.side.is_none() => {
                    taclet.side = Some(Side::Antecedent)
                }
                "\\succedentPolarity" if taclet.side.is_none() => {
                    taclet.side = Some(Side::Succedent)
                }
                _ => return Ok(()),
            }
            self.parser.advance();
        }
    }

    fn goals(&mut self, taclet: &mut Taclet) -> Result<()> {
        let start = self.parser.here();
        loop {
            let is_guarded = self.parser.sees("(");
            let is_active = self.choices.guard(self.parser)?;
            if is_guarded {
                self.parser.expect("{")?;
            }
            let premise = self.goal(taclet)?;
            if is_guarded {
                self.parser.expect("}")?;
            }
            taclet.premises.extend(is_active.then_some(premise));
            if !self.parser.eat(";") {
                break;
            }
        }
        if taclet.premises.is_empty() {
            let message = "the options leave this taclet no goal; guard the whole taclet instead";
            return fail(self.parser.since(start), message);
        }
        Ok(())
    }

    fn goal(&mut self, taclet: &Taclet) -> Result<Premise> {
        let mut premise = Premise::default();
        if self.parser.ahead(1).text == ":" {
            premise.label = Some(Name::new(&self.parser.string()?));
            self.parser.advance();
        }
        let start = self.parser.here();
        if self.parser.eat("\\replacewith") {
            let Some(find) = taclet.find else {
                return fail(start, "`\\replacewith` needs a `\\find`");
            };
            premise.replace =
                Some(match self.parser.parenthesised(|parser| parser.sides(")"))? {
                    Sides::Term(term) => {
                        Replacement::Term(self.resolver().of_sort(&term, find.sort())?)
                    }
                    Sides::Sequent(left, right) if taclet.side.is_some() => {
                        Replacement::Formulas(self.formulas(&left, &right)?)
                    }
                    Sides::Sequent(..) => {
                        return fail(start, "a term cannot be replaced by a sequent");
                    }
                });
        }
        if self.parser.eat("\\add") {
            premise.add = self.sequent()?;
        }
        match self.parser.peek().text {
            unsupported @ ("\\addrules" | "\\addprogvars") => {
                fail(self.parser.here(), format!("`{unsupported}` is not supported"))
            }
            _ if self.parser.here() == start => self.parser.expected("`\\replacewith` or `\\add`"),
            _ => Ok(premise),
        }
    }

    fn sequent(&mut self) -> Result<Vec<(Side, Term)>> {
        match self.parser.parenthesised(|parser| parser.sides(")"))? {
            Sides::Sequent(left, right) => self.formulas(&left, &right),
            Sides::Term(term) => fail(term.span, "expected a sequent, with `==>`"),
        }
    }

    fn formulas(&mut self, left: &[Expr], right: &[Expr]) -> Result<Vec<(Side, Term)>> {
        let left = left.iter().map(|formula| (Side::Antecedent, formula));
        let both = left.chain(right.iter().map(|formula| (Side::Succedent, formula)));
        both.map(|(side, formula)| Ok((side, self.resolver().formula(formula)?))).collect()
    }

    /// Only the rule sets and the trigger matter; the rest is for KeY's own display and search.
    fn modifiers(&mut self, taclet: &mut Taclet) -> Result<()> {
        loop {
            if self.parser.eat("\\heuristics") {
                self.parser.expect("(")?;
                taclet.rule_sets.extend(self.parser.list(")", |it| it.name().map(Name::new))?);
            } else if self.parser.eat("\\displayname") || self.parser.eat("\\helptext") {
                self.parser.string()?;
            } else if self.parser.eat("\\trigger") {
                self.parser.expect("{")?;
                self.parser.name()?;
                self.parser.expect("}")?;
                let trigger = self.parser.term()?;
                // It is what a taclet without a `\find` looks for.
                if taclet.find.is_none() {
                    taclet.find = self.resolver().term(&trigger, None).ok();
                }
                if self.parser.eat("\\avoid") {
                    self.parser.separated(",", Parser::term)?;
                }
                self.parser.expect(";")?;
            } else if !self.parser.eat("\\noninteractive") {
                return Ok(());
            }
        }
    }
}
