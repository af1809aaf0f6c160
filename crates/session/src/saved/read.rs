//! Replays the lines of a saved proof. Nothing in them is believed: the kernel checks each step.

use std::sync::Arc;

use rustydl_kernel::{
    Application, Bound, Certificate, GoalId, Inference, Literal, LoopSpec, Obligation, Position,
    Proof, Proposal, Step, Subject, Summary,
};
use rustydl_logic::{
    BigInt, Binder, Claim, ClaimKind, Field, FormulaId, Function, IntTy, Op, Operator, Sequent,
    Span, Symbol, SymbolData, Term, Ty, TyKind, Var, VarData,
};
use rustydl_verdict::Target;

use super::known::Known;
use super::words::{PLAIN_TYPES, Parsed, WRAPPING_TYPES, Words};

/// These keep a crafted file from exhausting the stack or the time.
const MAX_TERM_DEPTH: u32 = 50_000;
const MAX_TYPE_SIZE: u32 = 10_000;
const MAX_NESTED_SUMMARIES: usize = 5_000;
const MAX_DIGITS: usize = 100_000;

pub(super) struct Replay<'a> {
    proof: Proof,
    target: &'a Target,
    known: Known,
    /// Each with its size as a tree.
    types: Vec<(Ty, u32)>,
    terms: Vec<Term>,
    /// The clauses of the certificate that comes next.
    inferences: Vec<Inference>,
    summaries: Vec<Summary>,
    /// The replays that wait for the proof of a proposed contract, the outermost first.
    waiting: Vec<Replay<'a>>,
}

fn formula(words: &mut Words) -> Parsed<FormulaId> {
    words.number().map(FormulaId)
}

fn position(words: &mut Words) -> Parsed<Position> {
    Ok(Position { formula: formula(words)?, path: words.list(Words::number)? })
}

fn integer(words: &mut Words) -> Parsed<BigInt> {
    let digits = Some(words.word()?).filter(|digits| digits.len() <= MAX_DIGITS);
    digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| "expected a number".into())
}

fn field(words: &mut Words) -> Parsed<Field> {
    Ok(Field { variant: words.number()?, index: words.number()? })
}

fn unknown<T>(word: &str) -> Parsed<T> {
    Err(format!("`{}` is unknown", word.chars().take(40).collect::<String>()))
}

fn open_goals(proof: &Proof) -> impl Iterator<Item = &Sequent> {
    proof.open_goals().map(|goal| &proof.goal(goal).sequent)
}

impl<'a> Replay<'a> {
    pub fn new(proof: Proof, target: &'a Target) -> Replay<'a> {
        let (known, types, terms, inferences, summaries, waiting) = Default::default();
        Replay { proof, target, known, types, terms, inferences, summaries, waiting }
    }

    pub fn finish(self) -> Parsed<Proof> {
        if self.waiting.is_empty() { Ok(self.proof) } else { Err("a summary has no end".into()) }
    }

    fn propose(&mut self, words: &mut Words) -> Parsed<()> {
        let function = self.function(words)?;
        let proposal = Proposal { requires: self.term(words)?, ensures: self.term(words)? };
        let options = self.proof.obligation().options();
        let obligation = Obligation::of(Subject::Proposal(function, proposal), options)
            .map_err(|why| format!("the contract for `{}` is refused: {why}", function.name))?;
        if self.waiting.len() == MAX_NESTED_SUMMARIES {
            return Err(format!("summaries are nested more than {MAX_NESTED_SUMMARIES} deep"));
        }
        let inner = Replay::new(Proof::new(self.proof.rules().clone(), obligation), self.target);
        let outer = self.switch_to(inner);
        self.waiting.push(outer);
        Ok(())
    }

    fn conclude(&mut self) -> Parsed<()> {
        let outer = self.waiting.pop().ok_or("no contract was proposed")?;
        let summary = Summary::of(self.switch_to(outer).proof).map_err(|why| why.to_string())?;
        self.summaries.push(summary);
        Ok(())
    }

    /// Goes on with another proof, and gives back the present one.
    fn switch_to(&mut self, mut other: Replay<'a>) -> Replay<'a> {
        other.summaries = std::mem::take(&mut self.summaries);
        other.waiting = std::mem::take(&mut self.waiting);
        std::mem::replace(self, other)
    }

    pub fn line(&mut self, line: &str) -> Parsed<()> {
        let words = &mut Words(line);
        match words.word()? {
            "type" => self.define_type(words).map(|ty| self.types.push(ty))?,
            "term" => self.define_term(words).map(|term| self.terms.push(term))?,
            "clause" => self.inference(words).map(|inference| self.inferences.push(inference))?,
            "propose" => self.propose(words)?,
            "qed" => self.conclude()?,
            "step" => {
                let (goal, step) = (GoalId(words.number()?), self.step(words)?);
                let name = crate::proof_text::rule_name(&step);
                self.proof
                    .apply(goal, step)
                    .map_err(|why| format!("`{name}` is refused: {why}"))?;
            }
            other => return unknown(other),
        }
        if words.0.is_empty() { Ok(()) } else { Err("it goes on too long".into()) }
    }

    fn int_type(&self, word: &str) -> Parsed<IntTy> {
        let pointer_bits = self.proof.obligation().options().pointer_bits;
        IntTy::from_name(word, pointer_bits).map_or_else(|| unknown(word), Ok)
    }

    fn ty(&self, words: &mut Words) -> Parsed<Ty> {
        words.entry(&self.types).map(|(ty, _)| ty)
    }

    fn term(&self, words: &mut Words) -> Parsed<Term> {
        words.entry(&self.terms)
    }

    fn terms(&self, words: &mut Words) -> Parsed<Vec<Term>> {
        words.list(|words| self.term(words))
    }

    fn in_goal(&self, words: &mut Words) -> Parsed<Term> {
        let (goal, at) = (words.number::<usize>()?, position(words)?);
        let entry = self.proof.goals().get(goal).and_then(|goal| goal.sequent.get(at.formula));
        let found = entry.and_then(|entry| entry.formula.subterm(&at.path));
        found.ok_or_else(|| "the goal has no such subterm".into())
    }

    fn span(&self, words: &mut Words) -> Parsed<Option<Span>> {
        Ok(words.optional(|words| self.in_goal(words))?.and_then(Term::span))
    }

    fn function(&mut self, words: &mut Words) -> Parsed<Function> {
        let names = [words.name()?, words.name()?];
        let found = self.known.function(names, open_goals(&self.proof), self.target);
        found.ok_or_else(|| format!("there is no function `{}`", names[0]))
    }

    fn define_type(&mut self, words: &mut Words) -> Parsed<(Ty, u32)> {
        let mut size = 1u32;
        let mut part = |words: &mut Words| {
            let (ty, its_size) = words.entry(&self.types)?;
            size = size.saturating_add(its_size);
            Ok(ty)
        };
        let kind = match words.word()? {
            "tuple" => TyKind::Tuple(words.list(part)?),
            "opaque" => TyKind::Opaque(words.name()?),
            "array" => {
                let (element, length) = (part(words)?, self.term(words)?);
                if length.sort() != Ty::integer() || !length.is_rigid() || length.loose() > 0 {
                    return Err("the length of an array must be a constant".into());
                }
                size = size.saturating_add(length.size());
                TyKind::Array(element, length)
            }
            "adt" => {
                let name = words.name()?;
                let found = self.known.adt(name, open_goals(&self.proof));
                TyKind::Adt(found.ok_or_else(|| format!("there is no type `{name}`"))?)
            }
            word if let Some((_, wrap)) = WRAPPING_TYPES.iter().find(|it| it.0 == word) => {
                wrap(part(words)?)
            }
            word if let Some((_, kind)) = PLAIN_TYPES.iter().find(|it| it.0 == word) => {
                kind.clone()
            }
            word => TyKind::Int(self.int_type(word)?),
        };
        if size > MAX_TYPE_SIZE {
            return Err(format!("a type has more than {MAX_TYPE_SIZE} parts"));
        }
        Ok((Ty::new(kind), size))
    }

    fn define_term(&mut self, words: &mut Words) -> Parsed<Term> {
        let term = match words.word()? {
            "empty" => Term::empty_block(),
            "at" => self.in_goal(words)?,
            word => Term::new(self.operator(word, words)?, &self.terms(words)?),
        };
        if term.depth() > MAX_TERM_DEPTH || term.loose() > MAX_TERM_DEPTH {
            return Err(format!("a term is nested more than {MAX_TERM_DEPTH} deep"));
        }
        term.sort_error().map_or(Ok(term), Err)
    }

    fn operator(&mut self, word: &str, words: &mut Words) -> Parsed<Op> {
        Ok(match word {
            "int" => Term::int(integer(words)?).op(),
            "text" => Op::Text(words.name()?),
            "var" => {
                let (name, index, serial) = (words.name()?, words.number()?, words.number()?);
                Op::Var(Var::of(VarData { name, index, serial, ty: self.ty(words)? }))
            }
            "symbol" => {
                let (name, serial, result) = (words.name()?, words.number()?, self.ty(words)?);
                let params = words.list(|words| self.ty(words))?;
                Op::Symbol(Symbol::of(SymbolData { name, serial, params, result }))
            }
            "apply" => Op::Apply(self.function(words)?),
            "forall" => Op::Forall(Binder { name: words.name()?, ty: self.ty(words)? }),
            "exists" => Op::Exists(Binder { name: words.name()?, ty: self.ty(words)? }),
            "bound" => Op::Bound(words.number()?, self.ty(words)?),
            "label" => {
                let kind = ClaimKind::named(&words.name()?).ok_or("no label is of this kind")?;
                Op::Label(Claim::new(kind, &words.name()?, self.span(words)?))
            }
            "labelAt" => match self.in_goal(words)?.op() {
                label @ Op::Label(_) => label,
                _ => return Err("the goal has no label there".into()),
            },
            "wrap" => Op::Wrap(self.int_type(words.word()?)?),
            "inRange" => Op::InRange(self.int_type(words.word()?)?),
            "inType" => Op::InType(self.ty(words)?),
            "sequence" => Op::Sequence(self.ty(words)?),
            "uninit" => Op::Uninit(self.ty(words)?),
            "construct" => match self.ty(words)?.kind() {
                TyKind::Adt(adt) => Op::Construct(*adt, words.number()?),
                _ => return Err("the type has no constructors".into()),
            },
            "is" => Op::Is(words.number()?),
            "select" => Op::Select(field(words)?),
            "fieldPlace" => Op::FieldPlace(field(words)?),
            _ => Operator::named(word).map_or_else(|| unknown(word), |it| Ok(it.op))?,
        })
    }

    fn step(&mut self, words: &mut Words) -> Parsed<Step> {
        Ok(match words.word()? {
            "rule" => Step::Taclet(Application {
                rule: words.name()?,
                simplify: words.number()?,
                position: words.optional(position)?,
                assumes: words.list(formula)?,
                given: words.list(|words| Ok((words.name()?, self.term(words)?)))?,
            }),
            "simplify" => Step::Simplify(formula(words)?),
            "unlabel" => Step::Unlabel(formula(words)?),
            "loop" => Step::LoopInvariant(
                formula(words)?,
                LoopSpec {
                    invariant: self.term(words)?,
                    variant: words.optional(|words| self.term(words))?,
                    variant_span: self.span(words)?,
                    keeps_references: words.number()?,
                },
            ),
            "contract" => Step::Contract { formula: formula(words)?, decreasing: words.number()? },
            "summary" => {
                let (formula, number) = (formula(words)?, words.number::<usize>()?);
                Step::Summary(
                    formula,
                    self.summaries.get(number).ok_or("there is no such summary")?.clone(),
                )
            }
            "lemma" => Step::Lemma {
                function: self.function(words)?,
                decreasing: words.number()?,
                args: self.terms(words)?,
            },
            "merge" => Step::Merge { formula: formula(words)?, other: GoalId(words.number()?) },
            "certificate" => {
                let inferences = std::mem::take(&mut self.inferences);
                Step::Certificate(Arc::new(Certificate { inferences }))
            }
            "oracle" => Step::Oracle(words.name()?, std::mem::take(&mut self.inferences)),
            other => return unknown(other),
        })
    }

    fn clause(&self, words: &mut Words) -> Parsed<Vec<Literal>> {
        words.list(|words| {
            let negative = words.0.strip_prefix('!').map(|rest| words.0 = rest);
            Ok(Literal { atom: self.term(words)?, positive: negative.is_none() })
        })
    }

    fn inference(&self, words: &mut Words) -> Parsed<Inference> {
        let pair = |words: &mut Words| Ok((self.term(words)?, self.term(words)?));
        Ok(match words.word()? {
            "input" => Inference::Input(formula(words)?),
            "axiom" => Inference::Axiom(words.name()?, self.terms(words)?),
            "definition" => Inference::Definition(self.term(words)?),
            "variants" => Inference::Variants(self.term(words)?),
            "contract" => Inference::Contract(self.term(words)?),
            "fold" => Inference::Fold(self.term(words)?),
            "instance" => Inference::Instance(self.term(words)?, self.terms(words)?),
            "witness" => Inference::Witness(self.term(words)?),
            "trichotomy" => Inference::Trichotomy(self.term(words)?, self.term(words)?),
            "connective" => Inference::Connective(self.clause(words)?),
            "equality" => Inference::Equality(self.clause(words)?, words.list(pair)?),
            "arithmetic" => {
                Inference::Arithmetic(self.clause(words)?, words.list(|it| self.bound(it))?)
            }
            "resolution" => Inference::Resolution(self.clause(words)?, words.list(Words::number)?),
            other => return unknown(other),
        })
    }

    fn bound(&self, words: &mut Words) -> Parsed<Bound> {
        Ok(match words.word()? {
            "comparison" => Bound::Comparison(words.number()?),
            "equation" => Bound::Equation(words.number()?, self.term(words)?),
            "sum" => Bound::Sum(words.list(|words| Ok((integer(words)?, words.number()?)))?),
            "product" => Bound::Product(words.number()?, words.number()?),
            "square" => Bound::Square(self.term(words)?),
            "round" => Bound::Round(words.number()?),
            other => return unknown(other),
        })
    }
}
