//! The steps of a proof as lines. Each type and term is defined once, before its first use.

use std::collections::hash_map::Entry;
use std::fmt::{Display, Write};

use rustc_hash::FxHashMap;
use rustydl_kernel::{Application, Bound, GoalId, Inference, Literal, Proof, Step, Summary};
use rustydl_logic::{Claim, FormulaId, Function, Op, Sequent, Span, Term, TermMap, Ty, TyKind};

use super::words::{END_OF_LIST, NOTHING, PLAIN_TYPES, WRAPPING_TYPES, quoted};

/// The words, with a space between them.
macro_rules! words {
    ($($word:expr),*) => { joined([$($word.to_string()),*]) };
}

fn joined(words: impl IntoIterator<Item = impl Display>) -> String {
    let mut line = String::new();
    for word in words {
        let before = line.len();
        let _ = write!(line, "{}{word}", if before == 0 { "" } else { " " });
        if line.len() == before + 1 && before > 0 {
            line.pop();
        }
    }
    line
}

/// Appends the lines of `proof`. The error says what cannot be saved.
pub(super) fn steps(proof: &Proof, out: &mut String) -> Result<(), String> {
    with_summaries(proof, out, &mut Vec::new())
}

/// `summaries` are those that have been written, in order.
fn with_summaries(
    proof: &Proof,
    out: &mut String,
    summaries: &mut Vec<Summary>,
) -> Result<(), String> {
    let mut writer = Writer {
        proof,
        out,
        summaries,
        goal: Proof::ROOT,
        contents: None,
        types: FxHashMap::default(),
        terms: TermMap::default(),
        failure: None,
    };
    for applied in proof.steps() {
        (writer.goal, writer.contents) = (applied.goal, None);
        let step = writer.step(&applied.step);
        writer.line(words!("step", applied.goal.0, step));
    }
    writer.failure.map_or(Ok(()), Err)
}

/// Where the things of a goal are that have a place in the source. They are saved by position, so
/// that a proof survives when its function moves.
struct Contents {
    /// Each subterm, with its parent and its position there; a formula has its id.
    parents: TermMap<(Option<Term>, u32)>,
    claims: FxHashMap<Claim, Term>,
    spans: FxHashMap<Span, Term>,
}

impl Contents {
    fn of(goal: &Sequent) -> Contents {
        let (parents, claims, spans) = Default::default();
        let mut contents = Contents { parents, claims, spans };
        let mut pending: Vec<_> = goal.iter().map(|(id, it)| (it.formula, None, id.0)).collect();
        while let Some((term, parent, position)) = pending.pop() {
            let Entry::Vacant(entry) = contents.parents.entry(term) else { continue };
            entry.insert((parent, position));
            if let Op::Label(claim) = term.op() {
                contents.claims.insert(claim, term);
            }
            contents.spans.extend(term.span().map(|span| (span, term)));
            pending.extend(term.args().iter().zip(0..).map(|(&arg, at)| (arg, Some(term), at)));
        }
        contents
    }

    /// The formula's id, then the path in it.
    fn position(&self, term: Term) -> Option<Vec<u32>> {
        let (mut position, mut next) = (Vec::new(), Some(term));
        while let Some(term) = next {
            let &(parent, at) = self.parents.get(&term)?;
            position.push(at);
            next = parent;
        }
        position.reverse();
        Some(position)
    }
}

struct Writer<'a> {
    proof: &'a Proof,
    out: &'a mut String,
    summaries: &'a mut Vec<Summary>,
    goal: GoalId,
    contents: Option<Contents>,
    types: FxHashMap<Ty, usize>,
    terms: TermMap<usize>,
    failure: Option<String>,
}

fn function(function: Function) -> String {
    words!(quoted(&function.name), quoted(&function.item))
}

impl Writer<'_> {
    fn line(&mut self, line: String) {
        self.out.push_str(&line);
        self.out.push('\n');
    }

    fn contents(&mut self) -> &Contents {
        self.contents.get_or_insert_with(|| Contents::of(&self.proof.goal(self.goal).sequent))
    }

    fn in_goal(&mut self, term: Term) -> Option<String> {
        let position = self.contents().position(term)?;
        Some(words!(self.goal.0, joined(position), END_OF_LIST))
    }

    fn span(&mut self, span: Option<Span>) -> String {
        let holder = span.and_then(|span| self.contents().spans.get(&span).copied());
        holder.and_then(|holder| self.in_goal(holder)).unwrap_or_else(|| NOTHING.into())
    }

    fn ty(&mut self, ty: Ty) -> usize {
        if let Some(&number) = self.types.get(&ty) {
            return number;
        }
        use TyKind::*;
        let definition = match ty.written() {
            Int(int) => int.to_string(),
            Tuple(fields) => words!("tuple", self.types(fields)),
            Adt(adt) => words!("adt", quoted(&adt.name)),
            Opaque(name) => words!("opaque", quoted(name)),
            Array(of, length) => words!("array", self.ty(*of), self.term(*length)),
            kind @ (Seq(of) | Slice(of) | Vec(of) | Shared(of) | Mut(of) | Box(of) | Place(of)) => {
                let wrapper = WRAPPING_TYPES.iter().find(|(_, wrap)| wrap(*of) == *kind);
                words!(wrapper.map_or(NOTHING, |it| it.0), self.ty(*of))
            }
            kind => PLAIN_TYPES.iter().find(|it| it.1 == *kind).map_or(NOTHING, |it| it.0).into(),
        };
        self.line(words!("type", definition));
        self.types.insert(ty, self.types.len());
        self.types.len() - 1
    }

    fn types(&mut self, types: &[Ty]) -> String {
        joined(types.iter().map(|&ty| self.ty(ty)))
    }

    fn term(&mut self, term: Term) -> usize {
        if let Some(&number) = self.terms.get(&term) {
            return number;
        }
        let definition = match term.op() {
            _ if term == Term::empty_block() => "empty".into(),
            Op::Rust(_) | Op::Pattern(_) => {
                let position = self.in_goal(term).unwrap_or_else(|| self.fail("a new program"));
                words!("at", position)
            }
            op => words!(self.operator(op), self.terms(term.args())),
        };
        self.line(words!("term", definition));
        self.terms.insert(term, self.terms.len());
        self.terms.len() - 1
    }

    fn terms(&mut self, terms: &[Term]) -> String {
        joined(terms.iter().map(|&term| self.term(term)))
    }

    fn fail(&mut self, what: &str) -> String {
        self.failure.get_or_insert_with(|| format!("a step holds {what}"));
        String::new()
    }

    fn operator(&mut self, op: Op) -> String {
        match op {
            Op::Int(number) => words!("int", number),
            Op::Text(text) => words!("text", quoted(&text)),
            Op::Var(it) => words!("var", quoted(&it.name), it.index, it.serial, self.ty(it.ty)),
            Op::Symbol(it) => {
                let (result, params) = (self.ty(it.result), self.types(&it.params));
                words!("symbol", quoted(&it.name), it.serial, result, params, END_OF_LIST)
            }
            Op::Apply(callee) => words!("apply", function(callee)),
            Op::Forall(it) => words!("forall", quoted(&it.name), self.ty(it.ty)),
            Op::Exists(it) => words!("exists", quoted(&it.name), self.ty(it.ty)),
            Op::Bound(index, ty) => words!("bound", index, self.ty(ty)),
            Op::Label(claim) => {
                let holder = self.contents().claims.get(&claim).copied();
                match holder.and_then(|holder| self.in_goal(holder)) {
                    Some(position) => words!("labelAt", position),
                    None => {
                        let span = self.span(claim.span);
                        words!("label", quoted(claim.kind.name()), quoted(&claim.template), span)
                    }
                }
            }
            Op::Wrap(int) => words!("wrap", int),
            Op::InRange(int) => words!("inRange", int),
            Op::InType(ty) => words!("inType", self.ty(ty)),
            Op::Sequence(ty) => words!("sequence", self.ty(ty)),
            Op::Uninit(ty) => words!("uninit", self.ty(ty)),
            Op::Construct(adt, variant) => words!("construct", self.ty(adt.ty()), variant),
            Op::Is(variant) => words!("is", variant),
            Op::Select(field) => words!("select", field.variant, field.index),
            Op::FieldPlace(field) => words!("fieldPlace", field.variant, field.index),
            _ => match op.operator() {
                Some(operator) => operator.name.into(),
                None => self.fail(&format!("the operator {op:?}")),
            },
        }
    }

    fn step(&mut self, step: &Step) -> String {
        match step {
            Step::Taclet(application) => self.application(application),
            Step::Simplify(FormulaId(at)) => words!("simplify", at),
            Step::Unlabel(FormulaId(at)) => words!("unlabel", at),
            Step::LoopInvariant(FormulaId(at), spec) => {
                let variant = spec.variant.map_or(NOTHING.into(), |it| self.term(it).to_string());
                let (invariant, span) = (self.term(spec.invariant), self.span(spec.variant_span));
                words!("loop", at, invariant, variant, span, spec.keeps_references)
            }
            Step::Contract { formula, decreasing } => words!("contract", formula.0, decreasing),
            Step::Summary(FormulaId(at), summary) => words!("summary", at, self.summary(summary)),
            Step::Lemma { function: lemma, args, decreasing } => {
                words!("lemma", function(*lemma), decreasing, self.terms(args))
            }
            Step::Merge { formula, other } => words!("merge", formula.0, other.0),
            Step::Certificate(certificate) => {
                self.inferences(&certificate.inferences);
                "certificate".into()
            }
            Step::Oracle(solver, facts) => {
                self.inferences(facts);
                words!("oracle", quoted(solver))
            }
        }
    }

    fn summary(&mut self, summary: &Summary) -> usize {
        if let Some(number) = self.summaries.iter().position(|other| other == summary) {
            return number;
        }
        let clauses = self.terms(&[summary.proposal().requires, summary.proposal().ensures]);
        self.line(words!("propose", function(summary.function()), clauses));
        if let Err(failure) = with_summaries(summary.proof(), self.out, self.summaries) {
            self.failure.get_or_insert(failure);
        }
        self.line("qed".into());
        self.summaries.push(summary.clone());
        self.summaries.len() - 1
    }

    fn inferences(&mut self, inferences: &[Inference]) {
        for inference in inferences {
            let inference = self.inference(inference);
            self.line(words!("clause", inference));
        }
    }

    fn application(&mut self, application: &Application) -> String {
        let Application { rule, position, assumes, given, simplify } = application;
        let position =
            position.as_ref().map(|it| words!(it.formula.0, joined(&it.path), END_OF_LIST));
        let assumes = joined(assumes.iter().map(|formula| formula.0));
        let given = joined(given.iter().map(|(name, term)| words!(quoted(name), self.term(*term))));
        let position = position.unwrap_or_else(|| NOTHING.into());
        words!("rule", quoted(rule), simplify, position, assumes, END_OF_LIST, given)
    }

    fn clause(&mut self, clause: &[Literal]) -> String {
        let literal =
            |it: &Literal| format!("{}{}", if it.positive { "" } else { "!" }, self.term(it.atom));
        words!(joined(clause.iter().map(literal)), END_OF_LIST)
    }

    fn inference(&mut self, inference: &Inference) -> String {
        match inference {
            Inference::Input(FormulaId(at)) => words!("input", at),
            Inference::Axiom(name, terms) => words!("axiom", quoted(name), self.terms(terms)),
            Inference::Definition(term) => words!("definition", self.term(*term)),
            Inference::Variants(term) => words!("variants", self.term(*term)),
            Inference::Contract(term) => words!("contract", self.term(*term)),
            Inference::Fold(term) => words!("fold", self.term(*term)),
            Inference::Instance(all, terms) => {
                words!("instance", self.term(*all), self.terms(terms))
            }
            Inference::Witness(term) => words!("witness", self.term(*term)),
            Inference::Trichotomy(a, b) => words!("trichotomy", self.terms(&[*a, *b])),
            Inference::Connective(clause) => words!("connective", self.clause(clause)),
            Inference::Equality(clause, pairs) => {
                let pairs = joined(pairs.iter().map(|&(a, b)| self.terms(&[a, b])));
                words!("equality", self.clause(clause), pairs)
            }
            Inference::Arithmetic(clause, bounds) => {
                let bounds = joined(bounds.iter().map(|bound| self.bound(bound)));
                words!("arithmetic", self.clause(clause), bounds)
            }
            Inference::Resolution(clause, hints) => {
                words!("resolution", self.clause(clause), joined(hints))
            }
        }
    }

    fn bound(&mut self, bound: &Bound) -> String {
        match bound {
            Bound::Comparison(literal) => words!("comparison", literal),
            Bound::Equation(literal, factor) => words!("equation", literal, self.term(*factor)),
            Bound::Sum(parts) => {
                words!(
                    "sum",
                    joined(parts.iter().map(|(weight, at)| words!(weight, at))),
                    END_OF_LIST
                )
            }
            Bound::Product(left, right) => words!("product", left, right),
            Bound::Square(term) => words!("square", self.term(*term)),
            Bound::Round(bound) => words!("round", bound),
        }
    }
}
