//! Random sequences of steps, as a person could give them, on goals that are false.
//!
//! One goal is the claim about an annotated program that compiled code breaks. The others are
//! problems about that program's functions, which the interpreter finds false. All contracts that a
//! step can use are proved, so a proof that closes shows a fault of the kernel or of a rule.

mod problems;
mod taclets;
mod terms;
mod walk;

use rustydl_kernel::{Obligation, Proof};
use rustydl_logic::Function;
use rustydl_refute::Random;
use rustydl_session::catching;
use rustydl_verdict::Semantics;

use self::walk::Walk;
use crate::annotated::Settled;
use crate::compare::{Kind, Tally};

const WALKS_ON_THE_CLAIM: usize = 3;
const PROBLEMS: usize = 6;
const MAX_MOVES: usize = 8;

/// The first fault that walks on the program's goals show.
pub(crate) fn attack(program: &Settled, tally: &mut Tally) -> Option<(Kind, String)> {
    let (mut random, semantics) = (Random::new(program.seed), Semantics::default());
    let claim = program.claim.obligations(semantics).ok()?.last().cloned()?;
    let functions = program.helpers.iter().filter_map(|helper| helper.function().ok());
    let is_concrete = |it: &Function| {
        program.claim.program().parameter_owners(*it).is_empty() && it.constants.is_empty()
    };
    let functions: Vec<Function> = functions.filter(is_concrete).collect();
    let problems: Vec<Obligation> = (0..PROBLEMS)
        .filter_map(|_| problems::false_problem(&functions, &mut random))
        .filter_map(|problem| Obligation::problem(problem, claim.options()).ok())
        .collect();
    let claims = std::iter::repeat_n((claim, "walks on a false claim"), WALKS_ON_THE_CLAIM);
    for (goal, event) in
        claims.chain(problems.into_iter().map(|it| (it, "walks on a false problem")))
    {
        tally.count(event);
        let root = Proof::new(program.claim.rules(), goal);
        let moves: Vec<u64> = (0..1 + random.below(MAX_MOVES)).map(|_| random.bits()).collect();
        let closes = |moves: &[u64], tally: &mut Tally| {
            Walk::new(root.clone(), &functions, tally).closes(moves)
        };
        let (kind, report) = match catching(|| closes(&moves, tally)) {
            Ok(None) => continue,
            Ok(Some(log)) => {
                let shortest = fewest_moves(moves, log, |moves| {
                    catching(|| closes(moves, &mut Tally::default())).ok()?
                });
                (Kind::FalseGoalClosed, shortest.join("\n"))
            }
            Err(panic) => (Kind::Crash, panic),
        };
        return Some((kind, format!("on the goal\n{}\n{report}", root.obligation().sequent())));
    }
    None
}

/// The log of a walk from which no move can be left out.
fn fewest_moves(
    mut moves: Vec<u64>,
    mut log: Vec<String>,
    closes: impl Fn(&[u64]) -> Option<Vec<String>>,
) -> Vec<String> {
    for at in (0..moves.len()).rev() {
        let fewer = [&moves[..at], &moves[at + 1..]].concat();
        if let Some(shorter) = closes(&fewer) {
            (moves, log) = (fewer, shorter);
        }
    }
    log
}
