//! The value of a term, formula or update in the current state.

use rustydl_logic::{Function, FunctionKind, Modality, Op, Panics, Term, Ty};

use super::operators::{ordered, wrapped};
use super::{MAX_DEPTH, Machine, Stop, reference};
use crate::interval::Interval;
use crate::value::{Place, Step, Value, all};

impl Machine<'_> {
    /// The value of a term or formula, as far as it is certain.
    pub fn eval(&mut self, term: Term) -> Value {
        if !self.spend(1) || self.depth >= MAX_DEPTH {
            return Value::Unknown;
        }
        self.depth += 1;
        let value = self.eval_node(term);
        self.depth -= 1;
        value
    }

    pub fn holds(&mut self, formula: Term) -> Option<bool> {
        self.eval(formula).as_bool()
    }

    fn eval_node(&mut self, term: Term) -> Value {
        let (op, args) = term.view();
        match op {
            Op::Bool(value) => Value::Bool(value),
            Op::Int(number) => Value::Int(number.data().clone()),
            Op::Var(var) => self.variable(var),
            Op::Bound(index, _) => {
                self.bound.iter().rev().nth(index as usize).cloned().unwrap_or(Value::Unknown)
            }
            Op::Label(_) | Op::RefS | Op::DerefS | Op::RefM => self.eval(args[0]),
            Op::Not => Value::truth(self.holds(args[0]).map(|value| !value)),
            Op::And => match self.holds(args[0]) {
                Some(false) => Value::Bool(false),
                first => Value::truth(all([first, self.assuming(first, |m| m.holds(args[1]))])),
            },
            Op::Or | Op::Implies => {
                let first = self.holds(args[0]).map(|value| value == (op == Op::Implies));
                let second = std::iter::once_with(|| {
                    self.assuming(first, |machine| machine.holds(args[1])).map(|value| !value)
                });
                Value::truth(all(std::iter::once(first).chain(second)).map(|neither| !neither))
            }
            Op::Ite => match self.holds(args[0]) {
                Some(value) => self.eval(args[if value { 1 } else { 2 }]),
                None => self.assuming(None, |machine| match machine.eval(args[1]) {
                    Value::Unknown => Value::Unknown,
                    then => then.join(machine.eval(args[2])),
                }),
            },
            Op::Forall(_) | Op::Exists(_) => Value::truth(self.quantify(term).0),
            Op::Witness => match self.quantify(args[0]) {
                (_, Some(witness)) => witness,
                (Some(_), None) => self.uninit(term.sort()),
                (None, None) => Value::Unknown,
            },
            Op::VarPlace => {
                args[0].as_var().map_or(Value::Unknown, |v| reference(self.place_of(v)))
            }
            Op::Old => {
                let entry = self.frame().entry.clone();
                let outer = std::mem::replace(&mut self.past, entry);
                let value = if self.past.is_some() { self.eval(args[0]) } else { Value::Unknown };
                self.past = outer;
                value
            }
            Op::Updated => {
                self.updated(args[0], |machine| machine.eval(args[1])).unwrap_or(Value::Unknown)
            }
            Op::Modal(modality) => {
                self.undoing(|machine| machine.modal(modality, args[0], args[1]))
            }
            Op::Lt | Op::Le | Op::Gt | Op::Ge => {
                ordered(op, &self.eval(args[0]), &self.eval(args[1]))
            }
            Op::Eq => {
                let (left, right) = (self.eval(args[0]), self.eval(args[1]));
                Value::truth(self.equal(&left, &right, args[0].sort()))
            }
            Op::Add
            | Op::Sub
            | Op::Mul
            | Op::Div
            | Op::Mod
            | Op::RustDiv
            | Op::RustRem
            | Op::Pow
            | Op::BitAnd
            | Op::BitOr
            | Op::BitXor => {
                let (left, right) = (self.eval(args[0]), self.eval(args[1]));
                self.arithmetic(op, left, right)
            }
            _ => {
                let values = args.iter().map(|&arg| self.eval(arg)).collect();
                self.operator(term, values)
            }
        }
    }

    /// Evaluates what matters only under a condition, and notes if that is unknown.
    fn assuming<T>(&mut self, condition: Option<bool>, work: impl FnOnce(&mut Self) -> T) -> T {
        let doubt = u32::from(condition.is_none());
        self.speculation += doubt;
        let result = work(self);
        self.speculation -= doubt;
        result
    }

    /// An operator that needs the values of all its children.
    fn operator(&mut self, term: Term, values: Vec<Value>) -> Value {
        let (op, args) = term.view();
        let within = |place: &Place, step| reference(place.clone().then(step));
        match (op, &values[..]) {
            (Op::Neg, [value]) => Interval::of(value).negated().into_value(),
            (Op::Wrap(int), [value]) => wrapped(int, value.clone()),
            (Op::InRange(int), [value]) => Value::truth(self.in_type(value, Ty::int(int))),
            (Op::InType(ty), [value]) => Value::truth(self.in_type(value, ty)),
            (Op::Tuple, _) => Value::data(0, values),
            (Op::Construct(_, variant), _) => Value::data(variant, values),
            (Op::Select(field), [whole]) => self.part(whole, args[0].sort(), &Step::Field(field)),
            (Op::Is(variant), [Value::Data(built, _)]) => Value::Bool(variant == *built),
            (Op::Inside, [part, whole]) if part.is_known() && whole.is_known() => {
                Value::truth(self.is_inside((part, args[0].sort()), whole, args[1].sort()))
            }
            (Op::Sequence(_), _) => Value::sequence(values),
            (Op::Text(text), _) => Value::sequence(text.bytes().map(Value::int).collect()),
            (
                Op::Repeat
                | Op::Len
                | Op::Get
                | Op::Set
                | Op::Push
                | Op::Subsequence
                | Op::Splice
                | Op::Concat
                | Op::Canonical,
                _,
            ) => self.on_sequence(op, args[0].sort(), values),
            (Op::DerefM, [Value::Mut(place)]) => self.read(place),
            (Op::FieldPlace(field), [Value::Mut(place)]) => within(place, Step::Field(field)),
            (Op::ElementPlace, [Value::Mut(place), Value::Int(index)]) => {
                within(place, Step::Element(index.clone()))
            }
            (Op::RangePlace, [Value::Mut(place), Value::Int(from), Value::Int(to)]) => {
                within(place, Step::Range(from.clone(), to.clone()))
            }
            (Op::Symbol(_), _) if term == Term::unknown_items_take_space() => Value::Bool(true),
            (Op::Symbol(_), [Value::Mut(_)]) if term == args[0].is_proper() => Value::Bool(true),
            (Op::Symbol(_), _) => match self.constants.get(&term) {
                Some(value) => value.clone(),
                None => self.unspecified(op, &values, term.sort()),
            },
            (Op::Apply(function), _) => self.apply(function, values),
            (Op::Uninit(sort), _) => self.uninit(sort),
            _ => Value::Unknown,
        }
    }

    fn apply(&mut self, function: Function, arguments: Vec<Value>) -> Value {
        let runs_here = |running: &(Function, _)| running.0 == function;
        let recurs = self.frames.iter().rev().take(8).flat_map(|f| &f.running).any(runs_here);
        let reads_state = function.params.iter().any(|param| param.ty.holds_mut());
        let key = (function, arguments);
        if recurs && !reads_state {
            self.spend(key.1.iter().map(|argument| argument.parts().len() / 4).sum());
            if let Some(value) = self.applications.get(&key) {
                return value.clone();
            }
        }
        // Nothing says that the recursion ends where the condition that guards it is unknown.
        if recurs && self.speculation > 0 && !key.1.iter().all(Value::is_known) {
            return Value::Unknown;
        }
        let value = match function.meaning() {
            Ok(Some(meaning)) => {
                self.enter(function, &key.1, None);
                let value = self.eval(meaning);
                self.frames.pop();
                value
            }
            _ if function.kind == FunctionKind::Pure => self.run_pure(function, &key.1),
            _ => self.unspecified(Op::Apply(function), &key.1, function.result.ty),
        };
        if recurs && !reads_state && value.is_known() {
            self.applications.insert(key, value.clone());
        }
        value
    }

    /// A pure function has an unknown value where it panics or its precondition is false.
    fn run_pure(&mut self, function: Function, arguments: &[Value]) -> Value {
        let mut typed = arguments.iter().zip(&function.params);
        if !typed
            .all(|(value, param)| value.is_known() && self.in_type(value, param.ty) == Some(true))
        {
            return Value::Unknown;
        }
        let before = (self.violation.take(), self.broken_annotation.take(), self.past.take());
        let result = self.call(function, arguments, None).ok().filter(|_| self.violation.is_none());
        (self.violation, self.broken_annotation, self.past) = before;
        result.unwrap_or(Value::Unknown)
    }

    /// Puts the state back afterwards.
    fn undoing<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.spend(self.frame().values.len() / 4);
        let before = self.frames.clone();
        let result = work(self);
        self.frames = before;
        result
    }

    /// Works in the state after an update, if that is known.
    pub fn updated<T>(&mut self, update: Term, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let writes = self.writes(update)?;
        Some(self.undoing(|machine| {
            for (place, value) in writes {
                machine.write(&place, value);
            }
            work(machine)
        }))
    }

    /// What an update writes, in order, with places and values from the current state.
    fn writes(&mut self, update: Term) -> Option<Vec<(Place, Value)>> {
        Some(match update.view() {
            (Op::Skip, _) => Vec::new(),
            (Op::Elementary, &[var, value]) => {
                vec![(self.place_of(var.as_var()?), self.eval(value))]
            }
            (Op::Mutating, &[target, value]) => match self.eval(target) {
                Value::Mut(place) => vec![((*place).clone(), self.eval(value))],
                _ => return None,
            },
            (Op::Parallel, &[left, right]) => [self.writes(left)?, self.writes(right)?].concat(),
            (Op::Updated, &[first, second]) => self.updated(first, |m| m.writes(second))??,
            _ => return None,
        })
    }

    fn modal(&mut self, modality: Modality, program: Term, postcondition: Term) -> Value {
        let outer = self.violation.take();
        let was_in_modality = std::mem::replace(&mut self.in_modality, true);
        let outcome = self.execute(program);
        self.in_modality = was_in_modality;
        if std::mem::replace(&mut self.violation, outer).is_some() {
            return Value::Bool(false);
        }
        match (outcome, modality.panics) {
            (Ok(_), Panics::Required) | (Err(Stop::Panic(_)), Panics::Banned) => Value::Bool(false),
            (Ok(_), _) | (Err(Stop::Panic(_)), Panics::Required) => self.eval(postcondition),
            (Err(Stop::Panic(_)), Panics::Allowed) | (Err(Stop::Excluded), _) => Value::Bool(true),
            (Err(Stop::Replaced(value)), _) => value,
            (Err(Stop::Unreachable), _) => Value::Bool(false),
            (Err(_), _) => Value::Unknown,
        }
    }
}
