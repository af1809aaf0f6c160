//! Calls and ghost code.

use rustydl_logic::{
    Claim, ClaimData, ClaimKind, Contract, Flags, Function, Op, Panics, Rust, Span, Term, Trust, Ty,
};

use super::{Machine, Outcome, Stop};
use crate::value::Value;

impl Machine<'_> {
    /// Checks the precondition and runs the body. Without a body, the contract gives the result.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: &[Value],
        span: Option<Span>,
    ) -> Outcome {
        let case = self.check_precondition(function, arguments, span)?;
        self.enter(function, arguments, span);
        self.check_recursion(case, span);
        let decided = self.decisions.len();
        let outcome = match function.body() {
            // What is assumed may have any body, such as `unimplemented!()`.
            Ok(body)
                if !is_assumed(function)
                    || self.runs_trusted_code && function.trust == Trust::Trusted =>
            {
                if body.has(Flags::OLD) {
                    self.remember_entry();
                }
                self.returning(body)
            }
            _ => self.by_contract(function, case),
        };
        self.frames.pop();
        self.decisions.truncate(decided);
        outcome
    }

    /// The case of the contract that applies, if one certainly does.
    fn check_precondition(
        &mut self,
        function: Function,
        arguments: &[Value],
        span: Option<Span>,
    ) -> Outcome<Option<&'static Contract>> {
        let cases = function.contracts().map_err(|_| Stop::Undecided("an unsupported contract"))?;
        if cases.is_empty() {
            return Ok(None);
        }
        let unmet = ClaimData {
            kind: ClaimKind::Precondition,
            template: "`{}` does not meet the precondition".into(),
            span,
            related: None,
        };
        self.enter(function, arguments, span);
        let checks: Vec<_> =
            cases.iter().map(|case| self.check(case.requires, Claim::of(unmet.clone()))).collect();
        self.frames.pop();
        let is_unmet = checks.iter().all(Result::is_err) && !self.in_modality;
        if let (true, Err(clause)) = (is_unmet, checks[0]) {
            let related = clause.span.filter(|clause| !clause.source.is_model);
            let failure = self.failure(Claim::of(ClaimData { related, ..unmet }));
            self.violation.get_or_insert(failure);
        }
        Ok(checks.iter().position(|check| *check == Ok(true)).map(|at| &cases[at]))
    }

    /// Measures the call that has just started, and compares it with an enclosing one.
    pub(crate) fn check_recursion(&mut self, case: Option<&Contract>, span: Option<Span>) {
        let Some(variant) = case.and_then(|case| case.variant).filter(|_| self.checks_loops) else {
            return;
        };
        let now = self.eval(variant);
        let Some(mut frame) = self.frames.pop() else { return };
        if let Some((function, measure)) = &mut frame.running {
            let mut outer = self.frames.iter().rev().flat_map(|frame| &frame.running);
            if let Some((_, Some(before))) = outer.find(|(other, _)| other == function).cloned() {
                self.check_variant(&now, &before, span);
            }
            *measure = Some(now);
        }
        self.frames.push(frame);
    }

    /// Whatever the postcondition does not fix by an equation is unknown.
    fn by_contract(&mut self, function: Function, case: Option<&Contract>) -> Outcome {
        let case = case.filter(|case| case.panics == Panics::Banned && !case.diverges);
        let case = case.ok_or(Stop::Undecided("a call of a function without a body"))?;
        self.remember_entry();
        let mut lent = Vec::new();
        for &param in &function.params {
            let referent = param.ty.referent().unwrap_or(param.ty);
            match self.variable(param) {
                _ if !param.ty.holds_mut() => {}
                Value::Mut(place) if !referent.holds_mut() => lent.push((Term::var(param), place)),
                _ => return Err(Stop::Undecided("a call of a function without a body")),
            }
        }
        for (_, place) in &lent {
            self.write(place, Value::Unknown);
        }
        let is_unit = function.result.ty == Ty::unit();
        self.assign(function.result, if is_unit { Value::unit() } else { Value::Unknown });
        let result = Term::var(function.result);
        for conjunct in case.ensures.unlabelled().conjuncts() {
            let (Op::Eq, &[left, right]) = conjunct.view() else { continue };
            for (target, value) in [(left, right), (right, left)] {
                let lender = lent.iter().find(|(param, _)| target == param.deref_mutable());
                let place = lender.map(|(_, place)| (**place).clone());
                let place = place.or((target == result).then(|| self.place_of(function.result)));
                if let Some((place, value)) = place.map(|place| (place, self.eval(value)))
                    && value.is_known()
                {
                    self.write(&place, value);
                }
            }
        }
        Ok(self.variable(function.result))
    }

    /// Ghost code cannot change what the program does, so it is given up when it takes too long.
    pub(super) fn ghost(&mut self, statement: Term) -> Outcome<()> {
        let outcome = self.sparingly(|machine| match lemma_call(statement) {
            Some((lemma, call)) => {
                let arguments: Outcome<Vec<_>> =
                    call.args().iter().map(|&arg| machine.execute(arg)).collect();
                machine.check_precondition(lemma, &arguments?, call.span()).map(drop)
            }
            None => machine.execute(statement).map(drop),
        });
        match outcome {
            Err(Stop::Panic(failure)) => drop(self.violation.get_or_insert(*failure)),
            Err(Stop::Undecided(_)) => {}
            outcome => return outcome,
        }
        self.forget_variables(statement);
        Ok(())
    }

    /// Makes unknown what a statement that was cut short might have written.
    fn forget_variables(&mut self, statement: Term) {
        statement.walk(|term| {
            if let (
                Op::Rust(Rust::Assign | Rust::AssignOp(_) | Rust::BorrowMut) | Op::Pattern(_),
                [target, ..],
            ) = term.view()
            {
                let mut root = *target;
                while let (None, [base, ..]) = (root.as_var(), root.args()) {
                    root = *base;
                }
                if let Some(var) = root.as_var() {
                    self.assign(var, Value::Unknown);
                }
            }
            true
        });
    }
}

fn is_assumed(function: Function) -> bool {
    matches!(function.trust, Trust::Trusted | Trust::External | Trust::Trait)
}

/// The call that is all of this statement, if it is made for its contract alone.
fn lemma_call(statement: Term) -> Option<(Function, Term)> {
    match statement.view() {
        (Op::Rust(Rust::Seq), &[first, rest])
            if rest.op() == Op::Rust(Rust::Tuple) && rest.args().is_empty() =>
        {
            lemma_call(first)
        }
        (Op::Rust(Rust::Call(function)), _) => {
            let writes = function.params.iter().any(|param| param.ty.holds_mut());
            let has_contract = function.contracts().is_ok_and(|cases| !cases.is_empty());
            (has_contract && !writes).then_some((function, statement))
        }
        _ => None,
    }
}
