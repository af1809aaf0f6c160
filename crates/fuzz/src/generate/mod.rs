//! Random programs that pass the type and borrow checks.
//!
//! A reference lives in a block of its own, in which its lender is out of sight, or frozen if the
//! reference is shared. Every loop is bounded by construction.

mod borrows;
mod expressions;
mod loops;
mod numbers;
mod patterns;
mod places;
mod statements;
mod types;

use std::collections::BTreeSet;

use rustydl_logic::IntTy;
use rustydl_refute::Random;

use self::places::Variable;
use self::types::{Type, U8};
use crate::program::{Param, Program, RESULTS};

#[derive(Clone)]
struct Helper {
    name: String,
    param: Type,
    lent: Type,
    result: Type,
    /// It takes first the number of times that it calls itself.
    recurs: bool,
}

/// What the code in hand may do besides computing a value.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    /// The labels of the enclosing loops that have no value.
    loops: Vec<String>,
    /// The result type, if the code may return from a helper.
    returns: Option<Type>,
    /// Whether it may return from the program itself.
    is_main: bool,
    /// Whether loops may have annotations.
    annotates: bool,
}

struct Generator {
    random: Random,
    palette: [IntTy; 3],
    scope: Scope,
    helpers: Vec<Helper>,
    names: usize,
    /// How many more compound constructs the function in hand gets.
    fuel: usize,
}

/// A part that shrinking may replace.
pub(crate) fn replaceable(other: &str, text: &str) -> String {
    format!("⟦{other}¦{text}⟧")
}

pub fn generate(seed: u64) -> Program {
    let mut generator = Generator {
        random: Random::new(seed),
        palette: [IntTy::new(false, 8); 3],
        scope: Scope::default(),
        helpers: Vec::new(),
        names: 0,
        fuel: 0,
    };
    let usual = generator.any_int();
    generator.palette = [usual, usual, generator.any_int()];
    let is_abstracted = generator.random.one_in(4);
    let helpers =
        if generator.random.one_in(4) { generator.helper(is_abstracted) } else { String::new() };
    let params = generator.params();
    let variable = |param: &Param| {
        let ty = param.int.map_or(Type::Bool, Type::Int);
        if param.is_lent {
            Variable::behind(&param.name, ty, true)
        } else {
            Variable::new(&param.name, ty)
        }
    };
    let variables = params.iter().map(variable).collect();
    generator.scope =
        Scope { variables, is_main: true, annotates: is_abstracted, ..Scope::default() };
    let mut body = String::new();
    for _ in 0..1 + generator.random.below(2) {
        generator.fuel = 1;
        body += &replaceable("", &generator.declaration());
    }
    // Most programs are short, since the compiler's time to print them dominates a campaign.
    let most = if generator.random.one_in(8) { 10 } else { 4 };
    generator.fuel = 3 + generator.random.below(most);
    while generator.fuel > 0 {
        body += &generator.statement();
    }
    body += &generator.observations();
    Program { seed, params, helpers, body, replaced: BTreeSet::new() }
}

impl Generator {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Whether there is fuel for one more construct.
    fn burn(&mut self) -> bool {
        self.fuel.checked_sub(1).map(|rest| self.fuel = rest).is_some()
    }

    /// Forgets afterwards what `work` declares, hides or freezes.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let result = work(self);
        self.scope = outer;
        result
    }

    /// For code that may write nothing outside itself, and may not jump out.
    fn purely<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.nested(|generator| {
            let mut variables = std::mem::take(&mut generator.scope.variables);
            variables.iter_mut().for_each(|variable| variable.is_mutable = false);
            generator.scope = Scope { variables, ..Scope::default() };
            work(generator)
        })
    }

    fn params(&mut self) -> Vec<Param> {
        let count = 1 + self.random.below(3);
        let param = |at: usize| {
            let (name, is_lent) = (["a", "b", "c"][at].to_owned(), self.random.one_in(5));
            if at > 0 && self.random.one_in(3) {
                return Param { name, int: None, is_lent, low: 0, count: 2 };
            }
            let int = self.int();
            let count = if count == 1 && int.bits == 8 { 256 } else { [24, 8, 4][count - 1] };
            let unused = 128 - u32::from(int.bits);
            let (least, greatest) = match int.signed {
                true => (i128::MIN >> unused, i128::MAX >> unused),
                false => (0, (u128::MAX >> unused) as i128),
            };
            let low = match self.random.below(12) {
                _ if count == 256 => least,
                0 => least,
                1 => greatest - (count as i128 - 1),
                2..8 if int.signed => -(count as i128) / 2,
                _ => 0,
            };
            Param { name, int: Some(int), is_lent, low, count }
        };
        (0..count).map(param).collect()
    }

    fn helper(&mut self, is_abstracted: bool) -> String {
        let name = format!("§_{}", self.name("h"));
        let (param, lent, result) = (self.ty(1), Type::Int(self.int()), self.ty(1));
        let variables =
            vec![Variable::new("x", param.clone()), Variable::behind("r", lent.clone(), true)];
        self.scope = Scope { variables, returns: Some(result.clone()), ..Scope::default() };
        self.fuel = 4;
        let recurs = self.random.one_in(5);
        let (mut head, mut counter) = (String::new(), "");
        if recurs {
            let argument = self.purely(|generator| generator.expression(&param, 1));
            head = replaceable(
                "",
                &format!("if n > 0 {{ let y = {argument}; {name}(n - 1, y, r); }}\n"),
            );
            counter = "n: u8, ";
            self.scope.variables.push(Variable { is_mutable: false, ..Variable::new("n", U8) });
        }
        let contract =
            if is_abstracted && self.random.one_in(2) { "«#[ensures(true)]\n»" } else { "" };
        let (first, second, value) =
            (self.statement(), self.statement(), self.expression(&result, 2));
        let signature = format!("fn {name}({counter}mut x: {param}, r: &mut {lent}) -> {result}");
        self.helpers.push(Helper { name, param, lent, result, recurs });
        format!("{contract}{signature} {{\n{head}{first}{second}{value}\n}}\n")
    }

    /// The program's result: numbers from its variables.
    fn observations(&mut self) -> String {
        let mut numbers: Vec<String> = Vec::new();
        for variable in self.scope.variables.clone().iter().rev().cycle().take(4 * RESULTS) {
            let number = self.observation(&variable.place, &variable.ty);
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        while numbers.len() > RESULTS {
            numbers.remove(self.random.below(numbers.len()));
        }
        numbers.resize(RESULTS, "0".to_owned());
        let numbers: Vec<String> = numbers.iter().map(|number| replaceable("0", number)).collect();
        format!("({})\n", numbers.join(", "))
    }

    fn observation(&mut self, place: &str, ty: &Type) -> String {
        let second = self.random.one_in(2);
        match ty {
            Type::Int(_) | Type::Bool | Type::Char | Type::Level => format!("{place} as i128"),
            Type::Tuple(a, b) => self
                .observation(&format!("{place}.{}", u8::from(second)), if second { b } else { a }),
            Type::Pair(_, b) if second => self.observation(&format!("{place}.right"), b),
            Type::Pair(a, _) => self.observation(&format!("{place}.left"), a),
            Type::Array(of, length) => {
                let index = self.random.below(*length);
                self.observation(&format!("{place}[{index}]"), of)
            }
            Type::Option(of) => {
                format!("match {place} {{ Some(o) => {}, None => -7 }}", self.observation("o", of))
            }
            Type::Shape(of) => {
                let (field, inner) = (if second { "h" } else { "w" }, self.observation("o", of));
                format!(
                    "match {place} {{ Shape::Line(o) | Shape::Rect {{ {field}: o, .. }} => {inner}, _ => -7 }}"
                )
            }
            _ if second => format!("{place}.len() as i128"),
            Type::Slice(of) | Type::Vec(of) => {
                let index = self.random.below(3);
                let inner = self.observation(&format!("{place}[{index}]"), of);
                format!("if {place}.len() > {index} {{ {inner} }} else {{ -7 }}")
            }
        }
    }
}
