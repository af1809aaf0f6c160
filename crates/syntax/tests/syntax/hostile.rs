//! No text makes a reader panic, hang or overflow its stack.

use fastrand::Rng;
use rustydl_logic::{Flags, Term};
use rustydl_syntax::{Error, Goal, MAX_DEPTH, MAX_TEXT_BYTES, lemma_obligation};

use crate::{read, scope};

const SAMPLE: &str = r#"\settings { "Choice": { "panics": "panics:allow" }, Strategy: [1, {a: 2}] }
\optionsDecl { mode: {a, b}; } \withOptions mode:b;
\sorts { S; \generic G; Bag<[E, const N: int]>; } \datatypes { L = Nil | Cons(h: int, t: L); }
\functions { \unique mk(int, bool) -> S; pick<[E, const N: int]>(E, Array<[E, const N]>) -> E; }
\predicates { even(int); } \programVariables { k: u8; p: &mut u8; buf: [i64; 3]; }
\schemaVariables { \term int n; \formula phi; \variables int x; \program Variable v; \update u; }
\rules(mode:b & !panics:ignore) {
  \lemma one { \assumes(n > 0 ==>) \find(==> \forall x; phi) \replacewith(==> {\subst x; n} phi) };
  two { \find(\<{c# if !s#v { s#v += s#v; } #c}\> phi) \varcond(\not \hasType(v, bool))
    "a": \replacewith({u || v := #max(v)} phi); \add(phi ==>) \heuristics(simplify) };
}
\problem { even(h(Cons(Z(1(#)), Nil))), \exists S s; s = mk(-1, TRUE) ==>
  {k := 1 || p *-> 2} \[{ k = 2; }\] (pick<[int, const 3]>(k, buf) = \if (k ≤ 0x1f) \then (1) \else (2)),
  refM<[int]>(arrPlace<[int, const 3]>(refM([[buf]]), 0)) != p }"#;

const FORMULA: &str = "forall(|j: usize| j < s.len() ==> (o as Some).0 + a[j..][0] * -r.x > n_1 as u8) \
    && {b := (t.1 || b)} (p == Point { x: 1, y: if flag is None { 2 } else { *&3 } }) && [1; 2] != *s";

/// Reads all that a file has.
fn load(text: &str) -> Result<(), Error> {
    let file = read(text)?;
    file.taclets.iter().for_each(|(taclet, _)| drop(lemma_obligation(taclet)));
    if let Some(Goal::Problem(problem)) = &file.goal {
        let programs = vec![Term::empty_block(); problem.programs.len()];
        let sequent = problem.sequent(&file.scope, &programs)?;
        assert!(
            sequent.iter().all(|(_, it)| !it.formula.has(Flags::ILL_SORTED | Flags::SCHEMA)),
            "{text}"
        );
        assert!(sequent.to_string().contains("==>"));
    }
    Ok(())
}

/// Drops, repeats or swaps a few words or characters.
fn damaged(text: &str, random: &mut Rng) -> String {
    let by_words = random.bool();
    let mut parts: Vec<&str> =
        text.split_inclusive(|it: char| !by_words || !it.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..4) {
        let (at, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
        match random.u8(..8) {
            0 => parts.truncate(at + 2),
            1..3 if parts.len() > 1 => drop(parts.remove(at)),
            3..6 => parts[at] = parts[other],
            _ => parts.insert(at, parts[other]),
        }
    }
    parts.concat()
}

#[test]
fn damaged_texts_are_read_or_refused() {
    let (scope, mut random) = (scope(), Rng::with_seed(7));
    load(SAMPLE).unwrap();
    scope.formula(FORMULA).unwrap();
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(4_000, |rounds| rounds.parse().unwrap());
    let mut accepted = 0;
    for _ in 0..rounds {
        let formula = scope.formula(&damaged(FORMULA, &mut random));
        let formula = formula.map(|it| assert!(!it.has(Flags::ILL_SORTED), "{it:?}"));
        for result in [load(&damaged(SAMPLE, &mut random)), formula] {
            match result {
                Ok(()) => accepted += 1,
                Err(error) => {
                    let (text, span) = (&error.span.source.text, error.span);
                    assert!(text.get(span.start as usize..span.end as usize).is_some(), "{error}");
                }
            }
        }
    }
    assert!(accepted > rounds / 50 && accepted < rounds, "{accepted} were accepted");
}

fn on_a_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_million_levels_are_refused() {
    on_a_large_stack(|| {
        let in_pattern = r"\schemaVariables { \program Variable v; } \rules { a { \find(\<{";
        for (before, level, after, count) in [
            (r"\problem {", "(", "", 1_000_000),
            (r"\problem {", "!", "", 9_000),
            (r"\problem {", "1 + ", "", 9_000),
            (r"\problem {", "true -> ", "", 9_000),
            (r"\problem { a", ".b", "", 9_000),
            (r"\problem {", "f<[const ", "", 9_000),
            (r"\problem { \forall int a", ", a", "; true }", 9_000),
            (r"\programVariables { x: ", "&", "", 9_000),
            (r"\settings { Strategy: ", "[", "", 9_000),
            (r"\rules", "(", "}", 9_000),
            (in_pattern, "{", r"\> true) } }", 9_000),
            (in_pattern, "v; ", r"}\> true) } }", 9_000),
        ] {
            let error = load(&format!("{before}{}{after}", level.repeat(count))).unwrap_err();
            assert!(error.message.contains("nested more than"), "{before}{level}: {error}");
        }
    });
}

#[test]
fn the_deepest_allowed_text_is_read() {
    on_a_large_stack(|| {
        let depth = MAX_DEPTH as usize - 2;
        for (open, close) in [("(", ")"), ("neg(", ")"), ("1 + ", ""), ("{skip} ", "")] {
            load(&format!(r"\problem {{ {}1{} = 1 }}", open.repeat(depth), close.repeat(depth)))
                .unwrap();
        }
    });
}

#[test]
fn sizes_have_limits() {
    let message = |text: &str| load(text).unwrap_err().message;
    assert!(message(&" ".repeat(MAX_TEXT_BYTES + 1)).contains("longer than 16 MiB"));
    assert!(
        message(&format!(r"\problem {{ {} > 0 }}", "9".repeat(1 << 20))).contains("digits at most")
    );
}
