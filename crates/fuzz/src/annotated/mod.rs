//! Random programs with random annotations, which may be true or false.
//!
//! The data are bytes inside tuples, enums, structs with invariants and `&mut`s. The code reaches
//! them through contracts, traits, generic functions and loops, so a proof must forget the right
//! things. A program ends by reading its variables, and its claim denies what compiled code read.

mod calls;
mod check;
mod clauses;
mod loops;
mod references;
mod shapes;
mod specifications;
mod statements;
mod traits;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustydl_logic::IntTy;
use rustydl_refute::Random;

pub(crate) use self::check::{Settled, check};
use self::shapes::Shape;
use self::traits::Trait;
use crate::generate::replaceable;
use crate::program::{Param, Program, RESULTS};

/// Each number that a program returns holds so many bytes.
const BYTES_PER_RESULT: usize = 3;

#[derive(Clone)]
struct Variable {
    /// An expression that can be borrowed mutably.
    place: String,
    shape: Shape,
}

/// What is known about the function in hand.
#[derive(Default)]
struct Scope {
    /// Those that the code may use here.
    variables: Vec<Variable>,
    /// The variables that exist to be borrowed. They are declared first, with these values.
    lenders: Vec<(Variable, String)>,
    /// Whether it is the program itself, which has the inputs and outlives all references.
    is_main: bool,
    /// Whether it returns a reference, which then cannot point to a lender of its own.
    returns_reference: bool,
    /// A `body_invariant!` that waits for a place among the statements of its loop.
    pending_invariant: Option<String>,
}

struct Generator {
    random: Random,
    scope: Scope,
    items: String,
    traits: Vec<Trait>,
    names: usize,
    /// How many more compound constructs the program gets.
    fuel: usize,
}

pub(crate) fn generate(seed: u64) -> Program {
    let mut generator =
        Generator::new(Random::new(seed), Scope { is_main: true, ..Scope::default() });
    generator.fuel = 2 + generator.random.below(3);
    let mut code = String::new();
    for _ in 0..1 + generator.random.below(2) {
        let shape = generator.shape(2);
        code += &generator.declaration(shape, &mut None);
    }
    code += &generator.statement();
    code += &generator.statements();
    code += &generator.observations();
    let body = generator.lender_declarations() + &code;
    let helpers = generator.traits.iter().map(Trait::text).collect::<String>() + &generator.items;
    Program { seed, params: params(), helpers, body, replaced: BTreeSet::new() }
}

/// A small number, a truth value, and a size that no allocation has.
fn params() -> Vec<Param> {
    let size = IntTy { signed: false, bits: usize::BITS as u8, pointer_sized: true };
    let inputs = [
        ("a", Some(IntTy::new(false, 8)), 0, 3),
        ("b", None, 0, 2),
        ("c", Some(size), usize::MAX - 1, 2),
    ];
    let param = |(name, int, low, count): (&str, _, usize, _)| Param {
        name: name.to_owned(),
        int,
        is_lent: false,
        low: low as i128,
        count,
    };
    inputs.map(param).into()
}

impl Generator {
    fn new(random: Random, scope: Scope) -> Generator {
        Generator { random, scope, items: String::new(), traits: Vec::new(), names: 0, fuel: 0 }
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Whether to spend fuel on a construct that has a chance of one in `odds`.
    fn affords(&mut self, odds: usize) -> bool {
        let is_spent = self.fuel > 0 && self.random.one_in(odds);
        self.fuel -= usize::from(is_spent);
        is_spent
    }

    fn one_of(&mut self, choices: &[&str]) -> String {
        (*self.random.pick(choices)).to_owned()
    }

    fn add_item(&mut self, text: &str) {
        self.items += &replaceable("", text);
    }

    /// The body of another function, whose code `work` writes.
    fn body(&mut self, scope: Scope, work: impl FnOnce(&mut Self) -> String) -> String {
        let outer = std::mem::replace(&mut self.scope, scope);
        let code = work(self);
        let body = format!("{{\n{}{code}\n}}\n", self.lender_declarations());
        self.scope = outer;
        body
    }

    fn lender_declarations(&self) -> String {
        let declared = self.scope.lenders.iter().map(|(Variable { place, shape }, value)| {
            replaceable("", &format!("let mut {place}: {} = {value};\n", shape.inferred()))
        });
        declared.collect()
    }

    /// Reads what holds references before what they point to, as the borrow checker wants it.
    fn observations(&mut self) -> String {
        let lenders = self.scope.lenders.iter().map(|(lender, _)| lender);
        let mut variables: Vec<Variable> =
            self.scope.variables.iter().chain(lenders).cloned().collect();
        variables.sort_by_key(|variable| Reverse(variable.shape.height()));
        let mut bytes: Vec<String> =
            variables.iter().flat_map(|it| it.shape.bytes(&it.place)).collect();
        while bytes.len() > RESULTS * BYTES_PER_RESULT {
            bytes.remove(self.random.below(bytes.len()));
        }
        let (mut code, mut results) = (String::new(), vec!["0".to_owned(); RESULTS]);
        for (at, byte) in bytes.iter().enumerate() {
            code += &replaceable("", &format!("let o{at} = ({byte}) as i128;\n"));
            let weight = 1 << (8 * (at / RESULTS));
            results[at % RESULTS] += &replaceable("", &format!(" + o{at} * {weight}"));
        }
        format!("{code}({})\n", results.join(", "))
    }
}
