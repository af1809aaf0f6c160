//! Running expressions and statements.

use num_bigint::BigInt;
use rustydl_logic::{Claim, ClaimKind, Op, Rust, Term, Ty, TyKind};

use super::operators::wrapped;
use super::{MAX_DEPTH, Machine, Outcome, Stop, reference};
use crate::value::{Place, Step, Value};

/// What a place expression stands for.
#[derive(Clone)]
pub(super) enum Location {
    Place(Place),
    /// A temporary, or what is behind a shared reference.
    Value(Value),
}

const UNKNOWN_INDEX: Stop = Stop::Undecided("an unknown index or length");

impl Machine<'_> {
    pub(crate) fn execute(&mut self, program: Term) -> Outcome {
        if !self.spend(1) || self.depth >= MAX_DEPTH {
            return Err(Stop::Undecided("the budget of steps"));
        }
        let construct = match program.op() {
            Op::Var(var) => return Ok(self.variable(var)),
            Op::Rust(construct) => construct,
            _ => return Err(Stop::Undecided("a term where a program belongs")),
        };
        self.depth += 1;
        let outcome = self.construct(construct, program);
        self.depth -= 1;
        outcome
    }

    fn operands(&mut self, programs: &[Term]) -> Outcome<Vec<Value>> {
        programs.iter().map(|&program| self.execute(program)).collect()
    }

    fn condition(&mut self, program: Term) -> Outcome<bool> {
        let truth = self.execute(program)?.as_bool();
        self.branch(program, truth)
    }

    pub(super) fn branch(&mut self, on: Term, truth: Option<bool>) -> Outcome<bool> {
        let truth = truth.ok_or(Stop::Undecided("a branch on an unknown value"))?;
        self.branches.push(on.content_hash() ^ u64::from(truth));
        Ok(truth)
    }

    fn number(&mut self, program: Term) -> Outcome<BigInt> {
        match self.execute(program)? {
            Value::Int(number) => Ok(number),
            _ => Err(UNKNOWN_INDEX),
        }
    }

    /// The variables that `work` declares go out of scope after it.
    pub(super) fn scoped(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let visible = self.frame().visible.len();
        let outcome = work(self);
        self.frame_mut().visible.truncate(visible);
        outcome
    }

    fn construct(&mut self, construct: Rust, node: Term) -> Outcome {
        let args = node.args();
        match construct {
            Rust::Value(_) => Ok(self.eval(args[0])),
            Rust::Primitive(_) => {
                let (operands, outer) = (self.operands(&args[1..])?, self.bound.len());
                self.bound.extend(operands.into_iter().rev());
                let value = self.eval(args[0]);
                self.bound.truncate(outer);
                Ok(value)
            }
            Rust::Binary(op) => {
                let operands = [self.execute(args[0])?, self.execute(args[1])?];
                self.binary(op, args[0].ty(), operands, node)
            }
            Rust::And | Rust::Or => match self.condition(args[0])? {
                first if first == (construct == Rust::Or) => Ok(Value::Bool(first)),
                _ => self.execute(args[1]),
            },
            Rust::Not | Rust::Neg | Rust::Cast => self.unary(construct, node),
            Rust::Coerce(_) | Rust::Borrow => self.execute(args[0]),
            Rust::Tuple if args.is_empty() => Ok(Value::unit()),
            Rust::Tuple => Ok(Value::data(0, self.operands(args)?)),
            Rust::Construct(_, variant) => Ok(Value::data(variant, self.operands(args)?)),
            Rust::Array(_) => Ok(Value::sequence(self.operands(args)?)),
            Rust::Repeat => {
                let operands = self.operands(args)?;
                Ok(self.on_sequence(Op::Repeat, node.ty(), operands))
            }
            Rust::BorrowMut => {
                let location = self.locate(args[0])?;
                Ok(self.lend(location, args[0].ty()))
            }
            Rust::Deref | Rust::Field(_) | Rust::Index | Rust::At | Rust::Range => {
                let location = self.locate(node)?;
                Ok(self.load(&location))
            }
            Rust::Len(_) => {
                let location = self.locate(args[0])?;
                Ok(self.length(&location, args[0].ty()).map_or(Value::Unknown, Value::Int))
            }
            Rust::Seq => self.scoped(|machine| {
                let mut rest = node;
                while let (Op::Rust(Rust::Seq), &[first, next]) = rest.view() {
                    machine.execute(first)?;
                    rest = next;
                }
                machine.execute(rest)
            }),
            Rust::If => self.scoped(|machine| {
                let taken = if machine.condition(args[0])? { 1 } else { 2 };
                machine.decisions.push((node, taken == 1));
                machine.execute(args[taken])
            }),
            Rust::Test => {
                let location = self.locate(args[1])?;
                self.matches(args[0], location, args[1].ty()).map(Value::Bool)
            }
            Rust::Match => self.scoped(|machine| machine.arms(args[0], &args[1..])),
            Rust::Call(function) => {
                let arguments = self.operands(args)?;
                let has_contract = function.contracts().is_ok_and(|cases| !cases.is_empty());
                if has_contract && !self.callees.contains(&function) {
                    self.callees.push(function);
                }
                self.call(function, &arguments, node.span())
            }
            Rust::Break => Err(Stop::Break(args[0], self.execute(args[1])?)),
            Rust::Continue => Err(Stop::Continue(args[0])),
            Rust::Return => Err(Stop::Return(self.execute(args[0])?)),
            Rust::Panic(kind, template) => Err(self.panic(kind, &template, node)),
            Rust::Loop(_)
            | Rust::Labeled(_)
            | Rust::Frame
            | Rust::BlockScope
            | Rust::Round
            | Rust::LoopScope => self.control(construct, args),
            _ => self.statement(construct, node).map(|()| Value::unit()),
        }
    }

    fn statement(&mut self, construct: Rust, node: Term) -> Outcome<()> {
        let args = node.args();
        match construct {
            Rust::Let => {
                let location = self.locate(args[1])?;
                self.matches(args[0], location, args[1].ty())?;
            }
            Rust::Declare => {
                if let Some(var) = args[0].as_var() {
                    self.declare(var, self.uninit(var.ty));
                }
            }
            Rust::Assign | Rust::AssignOp(_) => {
                let mut value = self.execute(args[1])?;
                let location = self.locate(args[0])?;
                if let Rust::AssignOp(op) = construct {
                    let operands = [self.load(&location), value];
                    value = self.binary(op, args[0].ty(), operands, node)?;
                }
                if let Location::Place(place) = location {
                    self.write(&place, value);
                }
            }
            Rust::CheckIndex => {
                let (location, index) = (self.locate(args[0])?, self.number(args[1])?);
                self.check_index(&location, &index, node)?;
            }
            Rust::Assert => self.assert(args[0], ClaimKind::Assertion, node),
            Rust::Assume(_) => match self.holds(args[0]) {
                Some(true) => {}
                Some(false) => return Err(Stop::Excluded),
                None => return Err(Stop::Undecided("an assumption of unknown truth")),
            },
            Rust::Ghost => self.ghost(args[0])?,
            Rust::Unreachable => return Err(Stop::Unreachable),
            _ => return Err(Stop::Undecided("a construct that cannot run")),
        }
        Ok(())
    }

    /// Notes a formula that is false. An invariant is the proof's business and not the contract's.
    pub(super) fn assert(&mut self, formula: Term, kind: ClaimKind, node: Term) {
        let fallback = Claim::new(kind, "`{}` does not hold", node.span());
        let Err(claim) = self.check(formula, fallback) else { return };
        let failure = self.failure(claim);
        let is_annotation = kind == ClaimKind::Invariant
            || matches!(claim.kind, ClaimKind::Invariant | ClaimKind::Variant);
        if is_annotation && !self.in_modality {
            self.broken_annotation.get_or_insert(failure);
        } else {
            self.violation.get_or_insert(failure);
        }
    }

    fn unary(&mut self, construct: Rust, node: Term) -> Outcome {
        let operand = node.args()[0];
        Ok(match (construct, self.execute(operand)?, node.ty().as_int()) {
            (Rust::Not, Value::Bool(value), _) => Value::Bool(!value),
            (Rust::Not, Value::Int(number), Some(int)) => wrapped(int, Value::Int(!number)),
            (Rust::Neg, Value::Int(number), _) => {
                self.checked(Value::Int(-number), node.ty(), node)?
            }
            (Rust::Neg, ..) => return Err(Stop::Undecided("arithmetic on an unknown number")),
            (Rust::Cast, Value::Bool(value), _) => Value::int(u8::from(value)),
            (Rust::Cast, value @ Value::Int(_), Some(int)) => {
                // Only a problem can have an operand outside its type, and widening keeps it.
                let from = node.args()[0].ty().as_int();
                let widens = from.is_some_and(|it| int.min() <= it.min() && it.max() <= int.max());
                if widens { value } else { wrapped(int, value) }
            }
            (Rust::Cast, value @ Value::Int(_), None) => value,
            _ => Value::Unknown,
        })
    }

    fn arms(&mut self, scrutinee: Term, arms: &[Term]) -> Outcome {
        let location = self.locate(scrutinee)?;
        for arm in arms {
            let &[pattern, guard, body] = arm.args() else { break };
            if self.matches(pattern, location.clone(), scrutinee.ty())? && self.condition(guard)? {
                self.decisions.push((*arm, true));
                return self.execute(body);
            }
        }
        Err(Stop::Unreachable)
    }

    fn locate(&mut self, place: Term) -> Outcome<Location> {
        let mut indices = Vec::new();
        self.locate_with(place, &mut indices, false)
    }

    /// An index may change the references that the place before it goes through, so that place is
    /// found `again` afterwards, from the operands that were `saved` the first time.
    fn locate_with(&mut self, node: Term, saved: &mut Saved, again: bool) -> Outcome<Location> {
        let (op, args) = node.view();
        let construct = match op {
            Op::Var(var) => return Ok(Location::Place(self.place_of(var))),
            Op::Rust(
                construct @ (Rust::Deref | Rust::Field(_) | Rust::Index | Rust::At | Rust::Range),
            ) => construct,
            _ => return self.once(node, saved, again).map(Location::Value),
        };
        let (mut base, ty) = (self.locate_with(args[0], saved, again)?, args[0].ty());
        let mut operand =
            |machine: &mut Self, at: usize| match machine.once(args[at], saved, again)? {
                Value::Int(number) => Ok(number),
                _ => Err(UNKNOWN_INDEX),
            };
        let step = match construct {
            Rust::Deref => return self.dereference(&base, ty),
            Rust::Field(field) => Step::Field(field),
            Rust::Range => Step::Range(operand(self, 1)?, operand(self, 2)?),
            _ => Step::Element(operand(self, 1)?),
        };
        if !again && args[1..].iter().any(|index| index.has(rustydl_logic::Flags::WRITES)) {
            base = self.locate_with(args[0], saved, true)?;
        }
        if let (Rust::Index, Step::Element(index), false) = (construct, &step, again) {
            self.check_index(&base, index, node)?;
        }
        Ok(self.project(base, ty, step))
    }

    fn once(&mut self, operand: Term, saved: &mut Saved, again: bool) -> Outcome {
        if let Some((_, value)) = saved.iter().find(|(term, _)| again && *term == operand) {
            return Ok(value.clone());
        }
        let value = self.execute(operand)?;
        saved.push((operand, value.clone()));
        Ok(value)
    }

    fn check_index(&mut self, base: &Location, index: &BigInt, node: Term) -> Outcome<()> {
        let length = self.length(base, node.args()[0].ty()).ok_or(UNKNOWN_INDEX)?;
        if BigInt::ZERO <= *index && *index < length {
            return Ok(());
        }
        Err(self.panic(ClaimKind::Bounds, "`{}` can be out of bounds", node))
    }

    pub(super) fn length(&mut self, location: &Location, ty: Ty) -> Option<BigInt> {
        if let TyKind::Array(_, length) = ty.kind() {
            return self.eval(*length).as_int().cloned();
        }
        if let Location::Place(Place { path, .. }) = location
            && let Some(Step::Range(from, to)) = path.last()
        {
            return Some((to - from).max(BigInt::ZERO));
        }
        self.load(location).length().map(BigInt::from)
    }

    pub(super) fn load(&mut self, location: &Location) -> Value {
        match location {
            Location::Place(place) => self.read(place),
            Location::Value(value) => value.clone(),
        }
    }

    pub(super) fn project(&mut self, base: Location, ty: Ty, step: Step) -> Location {
        match base {
            Location::Place(place) => Location::Place(place.then(step)),
            Location::Value(value) => Location::Value(self.part(&value, ty, &step)),
        }
    }

    /// Where the reference of type `ty` at a location points.
    pub(super) fn dereference(&mut self, location: &Location, ty: Ty) -> Outcome<Location> {
        match (self.load(location), ty.kind()) {
            (Value::Mut(place), TyKind::Mut(_)) => Ok(Location::Place((*place).clone())),
            (_, TyKind::Mut(_)) => Err(Stop::Undecided("an unknown `&mut`")),
            (value, _) => Ok(Location::Value(value)),
        }
    }

    pub(super) fn lend(&mut self, location: Location, ty: Ty) -> Value {
        reference(match location {
            Location::Place(place) => place,
            Location::Value(value) => self.new_lender(value, ty),
        })
    }

    /// A place of its own for a value, which lasts as long as the run.
    pub(crate) fn new_lender(&mut self, value: Value, ty: Ty) -> Place {
        let outermost = &mut self.frames[0].values;
        let root = rustydl_logic::Var::new("(lender)", outermost.len() as u32, ty);
        outermost.insert(root, value);
        Place { frame: 0, root, path: Vec::new() }
    }
}

type Saved = Vec<(Term, Value)>;
