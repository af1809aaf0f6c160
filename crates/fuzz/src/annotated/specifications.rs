//! Snapshots, assertions, ghost code, and logic and pure functions, in proofs and in code that runs.

use super::Generator;
use super::clauses::{attribute, hint};

/// A logic function panics if it runs, so it does that in the copy without annotations too.
pub(super) fn function(signature: &str, value: &str, is_logic: bool) -> String {
    match is_logic {
        true => format!("«#[logic]\n»fn {signature} {{ «/*»panic!();«*/» {value} }}\n"),
        false => format!("fn {signature} {{ {value} }}\n"),
    }
}

impl Generator {
    pub(super) fn specification(&mut self) -> String {
        match self.random.below(8) {
            0 | 1 => self.defined_function(),
            2 => self.constant_check(),
            3 | 4 if self.scope.is_main => self.allocation(),
            5 => {
                let (byte, ghost) = (self.read(), self.name("g"));
                let assertion = hint("proof_assert", &self.guess(&byte));
                format!("«ghost! {{ let {ghost} = {byte} - 1; }}\n»{assertion}")
            }
            _ => self.with_snapshot(),
        }
    }

    /// Asserts that the next statements keep a byte, which may be one that is borrowed.
    fn with_snapshot(&mut self) -> String {
        let lent: Vec<String> =
            self.scope.lenders.iter().flat_map(|(it, _)| it.shape.bytes(&it.place)).collect();
        let byte =
            lent.get(self.random.below(2 * lent.len())).cloned().unwrap_or_else(|| self.read());
        let (before, code) = (self.name("before"), self.statements());
        let assertion = hint("proof_assert", &format!("*{before} == {byte}"));
        format!("«let {before} = snapshot!({byte});\n»{code}{assertion}")
    }

    /// Uses a new logic or pure function in a proof, in code, or by way of `std`.
    fn defined_function(&mut self) -> String {
        let (name, is_logic) = (self.name("§_d"), self.random.one_in(2));
        let value = self.one_of(&["x / 2", "x % 3", "if x > 0 { x } else { 1 }"]);
        let kind = if is_logic { "" } else { "«#[pure]\n»" };
        let promise = attribute("ensures", &self.guess("result"));
        self.add_item(&format!(
            "{kind}{promise}{}",
            function(&format!("{name}(x: u8) -> u8"), &value, is_logic)
        ));
        let byte = self.read();
        let call = match self.random.below(6) {
            0 | 1 => return hint("proof_assert", &self.guess(&format!("{name}({byte})"))),
            2 => format!("{name}({byte})"),
            3 => format!("Some({byte}).map_or(0, {name})"),
            4 => format!("Some({byte}).map(|x| {name}(x)).unwrap_or(0)"),
            _ => format!("[{byte}].into_iter().map({name}).next().unwrap_or(0)"),
        };
        self.keep(&call)
    }

    /// A function on arrays that asserts something of their length, maybe only in ghost code.
    fn constant_check(&mut self) -> String {
        let (name, is_ghost) = (self.name("§_n"), !self.random.one_in(3));
        let (least, length) = (1 + self.random.below(2), self.random.below(3));
        let check = format!("const {{ assert!(N >= {least}) }};");
        let (check, length) = match is_ghost {
            true => (format!("«ghost! {{ {check} }}»"), length),
            false => (check, length.max(least)),
        };
        let contract = self.contract(&[], &[]);
        self.add_item(&format!("{contract}fn {name}<const N: usize>(all: [u8; N]) -> u8 {{ {check} all[{least} - 1] }}\n"));
        let byte = self.first_byte();
        self.keep(&format!("{name}([{byte}; {length}])"))
    }

    /// A `Vec` of the size `c`, which exists only if its items have the size zero.
    fn allocation(&mut self) -> String {
        let item = self.one_of(&["()", "()", "false", "[0u8; 0]"]);
        let made = match item.as_str() {
            "[0u8; 0]" => "Vec::<[u8; 0]>::with_capacity(c)".to_owned(),
            "false" if self.random.one_in(2) => "Vec::<bool>::with_capacity(c)".to_owned(),
            _ => format!("vec![{item}; c]"),
        };
        let (items, name) = (self.name("items"), self.name("§_len"));
        let (code, size) = match self.random.below(3) {
            0 => (format!("«ghost! {{ let {items} = {made}; }}\n»"), "c".to_owned()),
            1 => (format!("let {items} = {made};\n"), format!("{items}.len()")),
            _ => {
                let promise = attribute("ensures", "result <= isize::MAX as usize");
                self.add_item(&format!(
                    "{promise}fn {name}<T>(all: &[T]) -> usize {{ all.len() }}\n"
                ));
                (format!("let {items} = {made};\n"), format!("{name}(&{items})"))
            }
        };
        code + &self.keep(&format!("({size} > usize::MAX / 2) as u8"))
    }
}
