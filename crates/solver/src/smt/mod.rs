//! Goals as SMT-LIB, and the optional solvers that read it. Nobody checks their answers.

mod script;

use std::fmt;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::str::FromStr;
use std::time::{Duration, Instant};

pub use script::Script;

const POLL_INTERVAL: Duration = Duration::from_millis(2);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum External {
    Z3,
    Cvc5,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Answer {
    Valid,
    /// The script is satisfiable. It may know less about an operator than the logic does.
    Satisfiable,
    /// The solver gave up, or was stopped.
    Unknown,
}

#[derive(Debug)]
pub enum Error {
    Missing(External),
    Failed(External, String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Missing(solver) => write!(
                f,
                "`{solver}` is not on the PATH: install it, or leave out `--smt {solver}`"
            ),
            Error::Failed(solver, why) => write!(f, "`{solver}` failed: {why}"),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for External {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for External {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<External, Self::Err> {
        [External::Z3, External::Cvc5]
            .into_iter()
            .find(|solver| solver.name() == name)
            .ok_or("expected `z3` or `cvc5`")
    }
}

impl External {
    pub fn name(self) -> &'static str {
        match self {
            External::Z3 => "z3",
            External::Cvc5 => "cvc5",
        }
    }

    fn error(self, error: io::Error) -> Error {
        if error.kind() == io::ErrorKind::NotFound {
            Error::Missing(self)
        } else {
            Error::Failed(self, error.to_string())
        }
    }

    /// Fails unless the solver is installed and answers a trivial question.
    pub fn probe(self) -> Result<(), Error> {
        match self.ask(
            "(set-logic ALL)(assert false)(check-sat)",
            Duration::from_secs(10),
            &|| false,
        )? {
            Answer::Valid => Ok(()),
            _ => Err(Error::Failed(self, "it does not answer a trivial question".into())),
        }
    }

    pub fn ask(
        self,
        script: &str,
        allowed: Duration,
        cancelled: &dyn Fn() -> bool,
    ) -> Result<Answer, Error> {
        // The solver has a limit of its own, so that it ends even if this process is killed.
        let seconds = allowed.as_secs().min(1 << 20) + 2;
        let arguments = match self {
            External::Z3 => ["-in".to_owned(), format!("-T:{seconds}")],
            External::Cvc5 => ["--lang=smt2".to_owned(), format!("--tlimit={seconds}000")],
        };
        let mut command = Command::new(self.name());
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| self.error(error))?;
        let (input, output, script) = (child.stdin.take(), child.stdout.take(), script.to_owned());
        // A write fails only if the solver has ended, which its answer shows.
        std::thread::spawn(move || input.map(|mut input| input.write_all(script.as_bytes())));
        let reader = std::thread::spawn(move || {
            let mut text = String::new();
            output.map(|output| output.take(1 << 16).read_to_string(&mut text));
            text
        });
        let start = Instant::now();
        while !reader.is_finished() && start.elapsed() < allowed && !cancelled() {
            std::thread::sleep(POLL_INTERVAL);
        }
        let has_answered = reader.is_finished();
        child.kill().and_then(|()| child.wait()).map_err(|error| self.error(error))?;
        if !has_answered {
            return Ok(Answer::Unknown);
        }
        // After an error a solver may go on with the rest of the script, so only a lone word counts.
        match reader.join().unwrap_or_default().trim() {
            "unsat" => Ok(Answer::Valid),
            "sat" => Ok(Answer::Satisfiable),
            "unknown" | "timeout" => Ok(Answer::Unknown),
            other => {
                Err(Error::Failed(self, other.lines().next().unwrap_or("it gave no answer").into()))
            }
        }
    }
}
