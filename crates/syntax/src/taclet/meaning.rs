//! The formula that says that a first-order taclet is sound.

use rustc_hash::FxHashMap;
use rustydl_kernel::{Premise, Replacement, Taclet};
use rustydl_logic::{
    Flags, Meta, Op, SchemaKind, SchemaVar, Sequent, Side, Symbol, SymbolData, Term, Ty,
};

type Formulas = Vec<(Side, Term)>;

/// If this sequent is valid, then in each state the taclet's premises imply its conclusion. The
/// error says why the taclet has no such sequent.
pub fn lemma_obligation(taclet: &Taclet) -> Result<Sequent, String> {
    let mut meaning = Meaning::new(taclet)?;
    let assumes = meaning.formulas(&taclet.assumes)?;
    let find = taclet.find.map(|find| meaning.term(find)).transpose()?;
    let found: Formulas = taclet.side.zip(find).into_iter().collect();
    let mut conclusion = [assumes, found].concat();
    for premise in &taclet.premises {
        conclusion.extend(meaning.premise(premise, find)?);
    }
    let side = |side| conclusion.iter().filter(move |it| it.0 == side).map(|it| it.1);
    Ok(Sequent::new(
        &Vec::from_iter(side(Side::Antecedent)),
        &Vec::from_iter(side(Side::Succedent)),
    ))
}

struct Meaning<'a> {
    taclet: &'a Taclet,
    /// The quantified variables that may occur in what a schema variable matches.
    arguments: FxHashMap<SchemaVar, Vec<SchemaVar>>,
    /// The quantified variables around the term being translated.
    scope: Vec<SchemaVar>,
}

/// Declared symbols have the serial number 0, so this one is new.
fn symbol(variable: SchemaVar, args: &[Term]) -> Term {
    let sort = Term::new(Op::Schema(variable), &[]).sort();
    let params = args.iter().map(|arg| arg.sort()).collect();
    let symbol = Symbol::of(SymbolData { name: variable.name, serial: 1, params, result: sort });
    Term::new(Op::Symbol(symbol), args)
}

fn as_schema(term: Term) -> Option<SchemaVar> {
    if let Op::Schema(variable) = term.op() { Some(variable) } else { None }
}

impl<'a> Meaning<'a> {
    fn new(taclet: &'a Taclet) -> Result<Meaning<'a>, String> {
        for variable in &taclet.variables {
            let is_open = |part: Ty| part == Ty::any() || part == Ty::update();
            match variable.kind {
                SchemaKind::Term(sort) | SchemaKind::Bound(sort) | SchemaKind::Skolem(sort)
                    if !sort.contains(is_open) => {}
                _ => return Err(format!("`{}` is no term of a definite sort", variable.name)),
            }
        }
        let mut meaning = Meaning { taclet, arguments: FxHashMap::default(), scope: Vec::new() };
        for pattern in taclet.assumes.iter().map(|it| it.1).chain(taclet.find) {
            meaning.note_arguments(pattern)?;
        }
        Ok(meaning)
    }

    fn note_arguments(&mut self, pattern: Term) -> Result<(), String> {
        match pattern.view() {
            (Op::Schema(variable), _) if matches!(variable.kind, SchemaKind::Skolem(_)) => {
                return Err(format!("`{}` is new, so it cannot be found", variable.name));
            }
            (Op::Schema(variable), _) => {
                let around = self.arguments.entry(variable).or_insert_with(|| self.scope.clone());
                around.retain(|bound| self.scope.contains(bound));
            }
            (Op::SchemaForall | Op::SchemaExists, &[bound, body]) => {
                if as_schema(bound).is_some_and(|bound| self.scope.contains(&bound)) {
                    return Err(format!("`{bound:?}` is bound twice"));
                }
                self.scope.extend(as_schema(bound));
                self.note_arguments(body)?;
                self.scope.pop();
            }
            (_, args) => args.iter().try_for_each(|&arg| self.note_arguments(arg))?,
        }
        Ok(())
    }

    /// What may be assumed because this premise holds.
    fn premise(&mut self, premise: &Premise, find: Option<Term>) -> Result<Formulas, String> {
        let mut formulas = self.formulas(&premise.add)?;
        match (&premise.replace, self.taclet.side, find) {
            (Some(Replacement::Formulas(new)), ..) => formulas.extend(self.formulas(new)?),
            (Some(Replacement::Term(new)), Some(side), _) => {
                formulas.push((side, self.term(*new)?))
            }
            (Some(Replacement::Term(new)), None, Some(old)) => {
                formulas.push((Side::Antecedent, old.equals(self.term(*new)?)));
            }
            _ => {}
        }
        let skolems =
            self.taclet.variables.iter().filter(|it| matches!(it.kind, SchemaKind::Skolem(_)));
        let skolems: Vec<Term> = skolems.map(|&variable| symbol(variable, &[])).collect();
        if let ([(Side::Antecedent, claim)], []) = (&formulas[..], &skolems[..]) {
            return Ok(vec![(Side::Succedent, *claim)]);
        }
        let literal =
            |&(side, it): &(Side, Term)| if side == Side::Antecedent { it.negated() } else { it };
        let holds = Term::any(formulas.iter().map(literal));
        Ok(vec![(Side::Antecedent, skolems.iter().fold(holds, |body, &it| Term::forall(it, body)))])
    }

    fn formulas(&mut self, formulas: &[(Side, Term)]) -> Result<Formulas, String> {
        formulas.iter().map(|&(side, formula)| Ok((side, self.term(formula)?))).collect()
    }

    fn term(&mut self, term: Term) -> Result<Term, String> {
        let translated = match term.view() {
            (op, _)
                if op == Op::SchemaModal
                    || term.has(Flags::UPDATE | Flags::MODALITY | Flags::OLD) =>
            {
                return Err("it has an update or a modality".into());
            }
            _ if !term.has(Flags::SCHEMA) => term,
            (Op::Schema(variable), _) => self.variable(variable)?,
            (Op::SchemaForall, &[bound, body]) => self.binding(bound, body, Term::forall)?,
            (Op::SchemaExists, &[bound, body]) => self.binding(bound, body, Term::exists)?,
            (Op::Meta(Meta::Subst), &[bound, value, body]) => {
                let value = self.term(value)?;
                self.binding(bound, body, |it, body| body.abstracted(it).instantiated(&[value]))?
            }
            (Op::Meta(_), _) => return Err("it has a transformer".into()),
            (op, args) => {
                let args = args.iter().map(|&arg| self.term(arg));
                Term::new(op, &args.collect::<Result<Vec<_>, _>>()?)
            }
        };
        translated.sort_error().map_or(Ok(translated), Err)
    }

    fn binding(
        &mut self,
        bound: Term,
        body: Term,
        bind: impl FnOnce(Term, Term) -> Term,
    ) -> Result<Term, String> {
        let bound = as_schema(bound).ok_or("a quantifier has no variable")?;
        self.scope.push(bound);
        let body = self.term(body)?;
        self.scope.pop();
        Ok(bind(symbol(bound, &[]), body))
    }

    fn variable(&self, variable: SchemaVar) -> Result<Term, String> {
        let own = matches!(variable.kind, SchemaKind::Bound(_)).then_some(variable);
        let arguments = self.arguments.get(&variable).filter(|_| own.is_none());
        let arguments = arguments.map_or(&[][..], Vec::as_slice);
        if let Some(free) = arguments.iter().chain(&own).find(|it| !self.scope.contains(it)) {
            return Err(format!(
                "`{}` is used outside the quantifier of `{}`",
                variable.name, free.name
            ));
        }
        Ok(symbol(variable, &Vec::from_iter(arguments.iter().map(|&bound| symbol(bound, &[])))))
    }
}
