//! A proof in progress, with short ways to write steps and to look at goals.

use std::sync::Arc;

use rustydl_kernel::{
    Application, Execution, GoalId, Obligation, Options, Position, Proof, Rejection, Step, Subject,
};
use rustydl_logic::{FormulaId, Function, Named, Rust, Sequent, Source, Term};
use rustydl_lower::Program;
use rustydl_lower::driver::Input;
use rustydl_syntax::{Goal, KeyFile, Scope};

const DECLARATIONS: &str = r"
    \programVariables { x: u8; y: u8; b: bool; r: &mut u8; a: [u8; 3]; }
    \predicates { p; q; even(int); }
    \functions { m -> int; n -> int; f(int) -> int; g(int) -> int; light -> Light; }
    \datatypes { Light = Red | Green | Blink(rate: int); }";

pub struct Bench {
    pub proof: Proof,
    /// The goal that the next step works on.
    pub goal: GoalId,
    declared: Vec<Named>,
    file: Option<KeyFile>,
}

fn read(text: &str) -> KeyFile {
    let source = Source::new("test.key".into(), format!("{DECLARATIONS} {text}"), false);
    KeyFile::read(source, &mut |_, _| Ok(None), &[]).unwrap_or_else(|error| panic!("{error}"))
}

/// The program of each modality is `x = 1`, whatever the text says.
fn sequent_of(file: &KeyFile) -> Sequent {
    let Some(Goal::Problem(problem)) = &file.goal else { panic!("there is no problem") };
    let x = file.scope.term("x", None).unwrap();
    let program = Term::assign(x, Term::int(1).as_program(x.ty()));
    let programs = vec![program; problem.programs.len()];
    problem.sequent(&file.scope, &programs).unwrap_or_else(|error| panic!("{error}"))
}

pub fn compile(source: &str) -> Program {
    let source = format!("use rustydl_contracts::*;\n{source}");
    let input = Input::Text { name: "input.rs".into(), source };
    let programs = rustydl_lower::load(&input, &Default::default());
    programs.unwrap_or_else(|error| panic!("{error}")).remove(0)
}

pub fn function(program: &Program, name: &str) -> Function {
    program.function(&program.entry_named(name.into()).unwrap()).unwrap()
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T, Rejection>, reason: &str) {
    match result {
        Ok(value) => panic!("accepted, though {reason}: {value:?}"),
        Err(rejection) => assert!(rejection.to_string().contains(reason), "{rejection}"),
    }
}

pub fn one_line(text: impl ToString) -> String {
    text.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Bench {
    pub fn new(sequent: &str) -> Bench {
        Bench::with_rules("", sequent)
    }

    pub fn with_rules(rules: &str, sequent: &str) -> Bench {
        let file = read(&format!(r"\rules {{ {rules} }} \problem {{ {sequent} }}"));
        let mut rules = (**rustydl_calculus::rules()).clone();
        for (taclet, _) in &file.taclets {
            assert!(rules.add(taclet.clone()));
        }
        let obligation = Obligation::problem(sequent_of(&file), Options::default()).unwrap();
        let proof = Proof::new(Arc::new(rules), obligation);
        Bench { proof, goal: Proof::ROOT, declared: Vec::new(), file: Some(file) }
    }

    pub fn about(obligation: Obligation) -> Bench {
        let proof = Proof::new(rustydl_calculus::rules().clone(), obligation);
        Bench { proof, goal: Proof::ROOT, declared: Vec::new(), file: None }
    }

    /// At the start of the function's body.
    pub fn of(program: &Program, name: &str) -> Bench {
        let subject = Subject::Contract(function(program, name), 0);
        let mut bench = Bench::about(Obligation::of(subject, Options::default()).unwrap());
        let functions = program.entries().into_iter().filter_map(|it| program.function(&it).ok());
        bench.declared = functions.map(Named::Function).collect();
        bench
    }

    pub fn sequent(&self) -> &Sequent {
        &self.proof.goal(self.goal).sequent
    }

    #[track_caller]
    pub fn term(&self, text: &str) -> Term {
        let scope = Scope::new(self.sequent()).with(self.declared.iter().copied());
        let scope = self.file.iter().fold(scope, |scope, it| scope.with_declarations(&it.scope));
        scope.term(text, None).unwrap_or_else(|error| panic!("{text}: {error}"))
    }

    /// `rule 1.0.1 using 0 with t = x + 1`: the formula and the path in it, the formulas for
    /// `\assumes`, and a value for a schema variable. Each part but the rule may be left out.
    #[track_caller]
    pub fn step(&self, text: &str) -> Step {
        let (text, given) = text.split_once(" with ").unwrap_or((text, ""));
        let (text, assumes) = text.split_once(" using ").unwrap_or((text, ""));
        let (rule, place) = text.split_once(' ').unwrap_or((text, ""));
        let numbers = |text: &str| text.split('.').filter_map(|it| it.parse().ok()).collect();
        let (place, assumes): (Vec<u32>, Vec<u32>) = (numbers(place), numbers(assumes));
        let position = place
            .split_first()
            .map(|(&formula, path)| Position { formula: FormulaId(formula), path: path.to_vec() });
        let given = given.split_once(" = ").map(|(name, term)| (name.into(), self.term(term)));
        Step::Taclet(Application {
            assumes: assumes.into_iter().map(FormulaId).collect(),
            given: Vec::from_iter(given),
            ..Application::new(rule, position)
        })
    }

    /// The goals that the step leaves, with ` ; ` between them. The last one is worked on next.
    pub fn apply(&mut self, step: Step) -> Result<String, Rejection> {
        let children = self.proof.apply(self.goal, step)?;
        self.goal = children.last().copied().unwrap_or(self.goal);
        let shown = children.iter().map(|&child| one_line(&self.proof.goal(child).sequent));
        Ok(shown.collect::<Vec<_>>().join(" ; "))
    }

    #[track_caller]
    pub fn by(&mut self, text: &str) -> Result<String, Rejection> {
        self.apply(self.step(text))
    }

    pub fn running(&self) -> Execution {
        self.sequent().iter().find_map(|(id, _)| Execution::at(self.sequent(), id)).unwrap()
    }

    /// Applies the first taclet that executes the next statement, if there is one.
    pub fn advance(&mut self) -> bool {
        let run = self.running();
        let path = Vec::from_iter((run.state != Default::default()).then_some(1));
        let position = Position { formula: run.id, path };
        let mut executing =
            rustydl_calculus::rules().iter().filter(|it| it.rule_sets.contains(&"execute".into()));
        executing.any(|taclet| {
            let application = Application::new(taclet.name, Some(position.clone()));
            self.apply(Step::Taclet(Application { simplify: true, ..application })).is_ok()
        })
    }

    /// Follows the last branch of each rule up to a call or a loop, and gives its formula.
    pub fn run_to_call_or_loop(&mut self) -> FormulaId {
        while self.advance() {}
        let (_, value) = self.running().assignment().unwrap();
        assert!(matches!(value.as_rust(), Some(Rust::Call(_) | Rust::Loop(_))), "{value:?}");
        self.running().id
    }
}
