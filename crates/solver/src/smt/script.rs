//! Writes a goal as an SMT-LIB script that is unsatisfiable only if the goal is valid.
//!
//! Connectives and arithmetic are SMT-LIB's own. Every other operator is an uninterpreted function,
//! with the kernel's axioms and definitions as quantified formulas.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use rustydl_kernel::{Checker, Inference, Options, RuleBase};
use rustydl_logic::{BigInt, Flags, Op, Sequent, Side, Term, Ty, TyKind};

use crate::Limits;

use crate::theory::{has_promise, sequence_axioms};

/// Terms of this size get a name, so that sharing survives.
const NAMED_SIZE: u32 = 40;
/// Some types unfold into new ones for ever.
const MAX_DESCRIBED: usize = 5000;

pub struct Script {
    pub text: String,
    /// The definitions and contracts of functions that it states.
    pub cited: Vec<Inference>,
}

struct Writer<'a> {
    checker: Checker<'a>,
    limits: &'a Limits<'a>,
    text: String,
    cited: Vec<Inference>,
    sorts: FxHashMap<Ty, String>,
    functions: FxHashMap<(Op, Vec<Ty>), String>,
    named: FxHashMap<(Term, Vec<Ty>), String>,
    compared: FxHashSet<Ty>,
    /// Operators, with the sorts of their operands, whose axioms are still to be written.
    undescribed: Vec<(Op, Vec<Ty>)>,
}

impl Script {
    pub fn new(rules: &RuleBase, options: Options, goal: &Sequent, limits: &Limits) -> Script {
        let mut writer = Writer {
            checker: Checker::new(rules, options, goal),
            limits,
            text: "(set-info :smt-lib-version 2.6)\n(set-logic ALL)\n".into(),
            cited: Vec::new(),
            sorts: FxHashMap::default(),
            functions: FxHashMap::default(),
            named: FxHashMap::default(),
            compared: FxHashSet::default(),
            undescribed: Vec::new(),
        };
        for (_, entry) in goal.iter().filter(|(_, entry)| !entry.formula.has(Flags::MODALITY)) {
            let formula = if entry.side == Side::Antecedent {
                entry.formula
            } else {
                entry.formula.negated()
            };
            let written = writer.term(formula, &[]);
            writer.line(format_args!("(assert {written})"));
        }
        for _ in 0..MAX_DESCRIBED {
            let Some((op, sorts)) = writer.undescribed.pop() else { break };
            writer.describe(op, &sorts);
        }
        Script { text: writer.text + "(check-sat)\n", cited: writer.cited }
    }
}

fn numeral(number: &BigInt) -> String {
    if *number < BigInt::ZERO { format!("(- {})", -number) } else { number.to_string() }
}

fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("({name} {})", arguments.join(" ")) }
}

/// Readable, and unique by its number.
fn identifier(hint: &str, number: usize) -> String {
    let letters: String =
        hint.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).take(40).collect();
    format!("_{letters}!{number}")
}

fn variables(count: usize) -> Vec<String> {
    (0..count).map(|level| format!("v{level}")).collect()
}

impl Writer<'_> {
    fn line(&mut self, line: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
    }

    fn sort(&mut self, sort: Ty) -> String {
        match sort.kind() {
            TyKind::Bool => return "Bool".into(),
            TyKind::Integer => return "Int".into(),
            _ => {}
        }
        if !self.sorts.contains_key(&sort) {
            let name = identifier(&sort.to_string(), self.sorts.len());
            self.line(format_args!("(declare-sort {name} 0)"));
            self.sorts.insert(sort, name);
        }
        self.sorts[&sort].clone()
    }

    fn parameters(&mut self, scope: &[Ty]) -> String {
        let each: Vec<String> = scope
            .iter()
            .enumerate()
            .map(|(level, sort)| format!("(v{level} {})", self.sort(*sort)))
            .collect();
        each.join(" ")
    }

    fn declare(&mut self, name: &str, operands: &[Ty], result: Ty) {
        let operands: Vec<String> = operands.iter().map(|sort| self.sort(*sort)).collect();
        let result = self.sort(result);
        self.line(format_args!("(declare-fun {name} ({}) {result})", operands.join(" ")));
    }

    /// `scope` has the sorts of the bound variables, outermost first.
    fn term(&mut self, term: Term, scope: &[Ty]) -> String {
        let is_opaque =
            matches!(term.op(), Op::Witness | Op::VarPlace | Op::Updated | Op::Modal(_) | Op::Old);
        if !is_opaque && term.size() < NAMED_SIZE {
            return self.spelled_out(term, scope);
        }
        let hidden = scope.len() - term.loose() as usize;
        let key = (term, scope[hidden..].to_vec());
        if !self.named.contains_key(&key) {
            let body = (!is_opaque).then(|| self.spelled_out(term, &key.1));
            let name = format!("t{}", self.named.len());
            if let Some(body) = body {
                let (parameters, sort) = (self.parameters(&key.1), self.sort(term.sort()));
                self.line(format_args!("(define-fun {name} ({parameters}) {sort} {body})"));
            } else {
                self.declare(&name, &key.1, term.sort());
            }
            self.named.insert(key.clone(), name);
        }
        call(&self.named[&key], &variables(scope.len())[hidden..])
    }

    fn spelled_out(&mut self, term: Term, scope: &[Ty]) -> String {
        let (op, operands) = term.view();
        if let Op::Forall(binder) | Op::Exists(binder) = op {
            let body = self.term(operands[0], &[scope, &[binder.ty.sort()]].concat());
            let keyword = if matches!(op, Op::Forall(_)) { "forall" } else { "exists" };
            return format!(
                "({keyword} ((v{} {})) {body})",
                scope.len(),
                self.sort(binder.ty.sort())
            );
        }
        let arguments: Vec<String> =
            operands.iter().map(|operand| self.term(*operand, scope)).collect();
        let within = |int: rustydl_logic::IntTy| {
            format!("(<= {} {} {})", numeral(&int.min()), arguments[0], numeral(&int.max()))
        };
        let name = match op {
            Op::Bool(value) => return value.to_string(),
            Op::Int(number) => return numeral(&number),
            Op::Bound(index, _) => return format!("v{}", scope.len() - 1 - index as usize),
            Op::Label(_) => return arguments[0].clone(),
            Op::InRange(int) => return within(int),
            Op::Wrap(int) => {
                let (least, size) = (numeral(&int.min()), BigInt::from(1) << int.bits);
                return format!("(+ (mod (- {} {least}) {size}) {least})", arguments[0]);
            }
            Op::RustDiv | Op::RustRem => {
                let (native, unknown) =
                    (if op == Op::RustDiv { "div" } else { "mod" }, self.function(term));
                let signed = format!("(ite (>= a 0) ({native} a b) (- ({native} (- a) b)))");
                return format!(
                    "(let ((a {}) (b {})) (ite (= b 0) ({unknown} a b) {signed}))",
                    arguments[0], arguments[1]
                );
            }
            Op::Eq => {
                let sort = operands[0].sort();
                self.undescribed.extend(self.compared.insert(sort).then(|| (op, vec![sort, sort])));
                "="
            }
            Op::Not => "not",
            Op::And => "and",
            Op::Or => "or",
            Op::Implies => "=>",
            Op::Ite => "ite",
            Op::Add => "+",
            Op::Sub | Op::Neg => "-",
            Op::Mul => "*",
            Op::Div => "div",
            Op::Mod => "mod",
            Op::Lt => "<",
            Op::Le => "<=",
            Op::Gt => ">",
            Op::Ge => ">=",
            _ => &self.function(term),
        };
        call(name, &arguments)
    }

    fn function(&mut self, term: Term) -> String {
        let key =
            (term.op(), term.args().iter().map(|operand| operand.sort()).collect::<Vec<Ty>>());
        if !self.functions.contains_key(&key) {
            let hint = match term.op() {
                Op::Var(var) => var.name.to_string(),
                Op::Symbol(symbol) => symbol.name.to_string(),
                op => format!("{op:?}"),
            };
            let name = identifier(&hint, self.functions.len());
            self.declare(&name, &key.1, term.sort());
            self.undescribed.push(key.clone());
            self.functions.insert(key.clone(), name);
        }
        self.functions[&key].clone()
    }

    /// States what the kernel says about an operator at arbitrary operands.
    fn describe(&mut self, op: Op, sorts: &[Ty]) {
        // No source can write these names, so the facts hold for all values of them.
        let arbitrary = |at: usize, sort: Ty| Term::constant(format!("any {at}").as_str(), sort);
        let operands: Vec<Term> =
            sorts.iter().enumerate().map(|(at, sort)| arbitrary(at, *sort)).collect();
        let (term, index) = (Term::new(op, &operands), arbitrary(sorts.len(), Ty::integer()));
        let indexed = [&operands[..], &[index]].concat();
        let axiom = |name: &str, terms: &[Term]| Inference::Axiom(name.into(), terms.to_vec());
        let mut state = |inference| self.state(inference, &operands, &[term]);
        match op {
            Op::Len => state(axiom("lenNonNegative", &operands)),
            Op::RefS => state(axiom("derefOfRef", &operands)),
            Op::BitAnd => ["bitandBounds", "bitandSame", "bitandCommutes"]
                .into_iter()
                .for_each(|name| state(axiom(name, &operands))),
            Op::BitOr => state(axiom("bitorByAnd", &operands)),
            Op::BitXor => state(axiom("bitxorByAnd", &operands)),
            Op::Pow => {
                state(axiom("powBasics", &operands));
                state(axiom(
                    "powStep",
                    &[operands[0], operands[1], operands[1].minus(Term::int(1))],
                ));
            }
            Op::Is(_) => [Inference::Variants(operands[0]), Inference::Definition(term)]
                .into_iter()
                .for_each(state),
            Op::Canonical => {
                state(axiom("canonicalIntro", &operands));
                self.state(
                    axiom("canonicalOutside", &indexed),
                    &indexed,
                    &[term, operands[0].get(index)],
                );
            }
            Op::Eq if sorts[0].element().is_some() => {
                self.state(
                    axiom("sequenceExtensionality", &operands),
                    &operands,
                    &[operands[0].length(), operands[1].length()],
                );
            }
            Op::Eq if matches!(sorts[0].kind(), TyKind::Shared(_)) => {
                self.state(
                    axiom("sharedExtensionality", &operands),
                    &operands,
                    &[operands[0].deref_shared(), operands[1].deref_shared()],
                );
            }
            Op::Select(field) => {
                self.state(Inference::Variants(operands[0]), &operands, &[term]);
                self.state(
                    Inference::Definition(operands[0].is_variant(field.variant)),
                    &operands,
                    &[term],
                );
            }
            Op::Apply(function) => {
                let definition =
                    (self.limits.may_unfold)(function).then_some(Inference::Definition(term));
                let contract = (has_promise(function) && (self.limits.may_use_contract)(function))
                    .then_some(Inference::Contract(term));
                definition
                    .into_iter()
                    .chain(contract)
                    .for_each(|inference| self.state(inference, &operands, &[term]));
            }
            Op::InType(_) | Op::Tuple | Op::Construct(..) | Op::Sequence(_) | Op::Text(_) => {
                state(Inference::Definition(term))
            }
            _ => {
                let Some((length, element)) = sequence_axioms(op) else { return };
                state(axiom(length, &operands));
                self.state(axiom(element, &indexed), &indexed, &[term.get(index)]);
            }
        }
    }

    /// Asserts the conclusion for all values of `constants`, unless the kernel refuses it.
    fn state(&mut self, inference: Inference, constants: &[Term], trigger: &[Term]) {
        let Ok(&[conclusion]) = self.checker.clause(&inference, &[]).as_deref() else { return };
        if matches!(inference, Inference::Definition(term) | Inference::Contract(term) if matches!(term.op(), Op::Apply(_)))
        {
            self.cited.push(inference);
        }
        let scope: Vec<Ty> = constants.iter().map(|constant| constant.sort()).collect();
        let bind =
            |term: Term| constants.iter().fold(term, |body, constant| body.abstracted(*constant));
        let body = self.term(
            bind(if conclusion.positive { conclusion.atom } else { conclusion.atom.negated() }),
            &scope,
        );
        if constants.is_empty() {
            return self.line(format_args!("(assert {body})"));
        }
        let patterns: Vec<String> =
            trigger.iter().map(|term| self.spelled_out(bind(*term), &scope)).collect();
        let parameters = self.parameters(&scope);
        self.line(format_args!(
            "(assert (forall ({parameters}) (! {body} :pattern ({}))))",
            patterns.join(" ")
        ));
    }
}
