//! Calls of new functions with random contracts, which may be generic in what they are given.

use super::shapes::Shape;
use super::{Generator, Scope, Variable};

/// A function that is yet to get its body and its contract.
struct Callee {
    params: String,
    arguments: String,
    /// Code for the caller, ahead of the call.
    preparation: String,
    /// The first code of its body.
    opening: String,
    /// What its contract is about.
    specified: Vec<Variable>,
    /// What its body works on.
    variables: Vec<Variable>,
    /// The first parameter's shape, as the callee sees it.
    seen: Shape,
}

impl Callee {
    fn new(ty: String, place: &str, seen: Shape, argument: String) -> Callee {
        let variables = vec![Variable { place: place.to_owned(), shape: seen.clone() }];
        let (preparation, opening) = (String::new(), String::new());
        let (params, specified) = (format!("mut p: {ty}"), variables.clone());
        Callee { params, arguments: argument, preparation, opening, specified, variables, seen }
    }
}

impl Generator {
    pub(super) fn call(&mut self) -> String {
        let mut callee = match (self.random.below(8), self.variable()) {
            (0, _) => return self.construction(),
            (1, _) => self.opening(),
            (2, _) | (_, None) => self.by_value(),
            (_, Some(variable)) => self.by_reference(&variable),
        };
        if self.random.one_in(3) {
            let second = Variable { place: "(*q)".to_owned(), shape: Shape::Byte };
            callee.params += ", q: &mut u8";
            callee.arguments += &format!(", &mut {}", self.lender(&Shape::Byte));
            callee.specified.push(second.clone());
            callee.variables.push(second);
        }
        let Callee { params, arguments, preparation, opening, specified, variables, seen } = callee;
        let (name, returns) = (self.name("§_f"), self.random.one_in(2));
        let body = self.body(Scope { variables, ..Scope::default() }, |generator| {
            let code = opening + &generator.statements();
            if returns { code + &generator.read() } else { code }
        });
        let contract = match self.random.one_in(10) {
            true => "«#[verified]\n»".to_owned(),
            false => {
                self.contract(&specified, &Vec::from_iter(returns.then(|| "result".to_owned())))
            }
        };
        let (generics, result) = (seen.generics(), if returns { " -> u8" } else { "" });
        let turbofish = match seen {
            Shape::Param(bound, _) if params.contains("p: &'a0 mut u8") => self.instance(bound),
            _ => String::new(),
        };
        self.add_item(&format!("{contract}fn {name}{generics}({params}){result} {body}"));
        let call = format!("{name}{turbofish}({arguments})");
        preparation + &if returns { self.keep(&call) } else { call + ";\n" }
    }

    /// The shape itself, or a type parameter in its place.
    fn seen_as(&mut self, shape: &Shape) -> Shape {
        match shape.bound().is_none() && self.random.one_in(2) {
            true => self.parameter_for(shape),
            false => shape.clone(),
        }
    }

    fn by_reference(&mut self, variable: &Variable) -> Callee {
        let whole = format!("(&mut {})", variable.place);
        let (reference, shape) = match self.random.one_in(4) {
            true => (self.reach(&whole, &variable.shape), Shape::Byte),
            false => self.route(&whole, &variable.shape),
        };
        let seen = self.seen_as(&shape);
        let ty = format!("&'r mut {}", seen.written());
        let mut callee = Callee::new(ty.clone(), "(*p)", seen.clone(), reference.clone());
        if self.random.one_in(8) {
            let (lent, before) = (self.name("lent"), self.name("before"));
            callee.preparation =
                format!("let {lent} = {reference};\n«let {before} = snapshot!({lent});\n»");
            callee.arguments = format!("{lent}«, {before}»");
            callee.params += &format!("«, before: Snapshot<{ty}>»");
            callee.specified.push(Variable { place: "(**before)".to_owned(), shape: seen });
        }
        callee
    }

    fn by_value(&mut self) -> Callee {
        let shape = self.shape(1);
        let (argument, seen) = (self.build(&shape, &mut None), self.seen_as(&shape));
        let mut callee = Callee::new(seen.written(), "p", seen.clone(), argument);
        if let (Shape::Param(bound, _), true) = (seen, self.random.one_in(2)) {
            callee.opening = self.consumption("p", bound);
            callee.variables.clear();
        }
        callee
    }

    /// A generic function that makes its `T` from the `&mut u8` that it is given.
    fn opening(&mut self) -> Callee {
        let shape = Some(self.shape(1)).filter(Shape::needs_one_byte).unwrap_or(Shape::Byte.lent());
        let (seen, bound) = (self.parameter_for(&shape), self.traits.len() - 1);
        let mut callee = Callee::new("&'a0 mut u8".to_owned(), "made", seen, self.byte_reference());
        callee.opening = format!("let mut made = {}(p);\n", self.constructor(bound));
        callee.specified = vec![Variable { place: "(*p)".to_owned(), shape: Shape::Byte }];
        callee
    }

    /// Calls a generic function that returns a trait's constant, maybe inside a struct.
    fn construction(&mut self) -> String {
        let item = if self.random.one_in(4) { Shape::Byte } else { self.guarded(Shape::Byte) };
        let (param, bound) = (self.parameter_for(&item), self.traits.len() - 1);
        let seen = if self.random.one_in(4) { param } else { self.guarded(param) };
        let actual = match seen.clone() {
            Shape::Guarded { name, recurs, .. } => {
                Shape::Guarded { name, recurs, item: Box::new(item) }
            }
            _ => item,
        };
        let (name, constant) = (self.name("§_new"), self.constant(bound));
        let value = self.build(&seen, &mut Some(constant));
        let (contract, generics) = (self.contract(&[], &[]), seen.generics());
        self.add_item(&format!(
            "{contract}fn {name}{generics}() -> {} {{ {value} }}\n",
            seen.written()
        ));
        let bytes = actual.bytes("made");
        let read = format!(
            "{{ let made = {name}{}(); {} }}",
            self.instance(bound),
            bytes[bytes.len() - 1 - self.random.below(bytes.len().min(2))]
        );
        self.keep(&read)
    }
}
