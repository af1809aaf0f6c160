//! The prompt, and the scripts that it saves.

use std::fs::{self, File};

use fastrand::Rng;

use crate::sandbox::{Run, Sandbox, repository, text};

/// Pipes `commands` into the prompt for a function of `a.rs`.
fn prove(sandbox: &Sandbox, function: &str, commands: &str) -> Run {
    sandbox.write("commands", commands);
    let input = File::open(sandbox.path("commands")).unwrap();
    Run::of(sandbox.command().args(["prove", "a.rs", "-f", function]).stdin(input))
}

/// What the prompt answers to the last command.
#[track_caller]
fn last_answer(sandbox: &Sandbox, function: &str, commands: &str) -> String {
    let output = prove(sandbox, function, commands).stdout;
    let (before, last) = output.rsplit_once("\n> ").unwrap();
    assert!(!before.contains("error"), "{output}");
    last.split_once('\n').unwrap().1.to_owned()
}

fn example(name: &str, with_script: bool) -> Sandbox {
    let sandbox = Sandbox::new();
    for extension in ["rs"].into_iter().chain(with_script.then_some("script")) {
        let path = repository().join(format!("examples/scripts/{name}.{extension}"));
        sandbox.write(&format!("a.{extension}"), fs::read(path).unwrap());
    }
    sandbox
}

#[test]
fn each_example_needs_its_script_which_proves_no_near_miss() {
    for (name, function, right, wrong) in [
        ("induction", "pyramid", "(2 * n + 1) / 6", "(2 * n + 1) / 5"),
        ("witness", "four_in_a_row", "(n + 3) + 1", "(n + 3) + 2"),
        ("lemma", "factorial", "fact(n) <= int(u64::MAX)", "fact(n) <= int(u128::MAX)"),
    ] {
        let status = |sandbox: &Sandbox| sandbox.verify("").result(function)["status"].clone();
        assert_eq!(status(&example(name, false)), "open", "{name}");
        let sandbox = example(name, true);
        assert_eq!(sandbox.verify("--proofs saved").code, Some(0), "{name}");
        assert_eq!(sandbox.run("check a.rs --proofs saved").code, Some(0), "{name}");
        sandbox.edit("a.rs", right, wrong);
        assert_ne!(status(&sandbox), "proved", "{name}");
    }
}

#[test]
fn a_script_survives_unrelated_edits_and_reformatting() {
    let sandbox = example("lemma", true);
    sandbox.edit("a.rs", "#[logic]", "fn unrelated() {}\n\n\n#[logic]");
    sandbox.edit("a.rs", "product *= i;", "product\n*= i; // Moved.");
    sandbox.edit("a.rs", "let mut i: u64 = 0;", "let mut i: u64 = 0; let _half = n / 2;");
    let script = fs::read_to_string(sandbox.path("a.script")).unwrap();
    sandbox.write("a.script", format!("\u{feff}{}", script.replace('\n', "\r\n")));
    let result = sandbox.verify("").result("factorial");
    assert_eq!(format!("{} {}", result["status"], result["warnings"]), "\"proved\" []");
}

#[test]
fn a_step_that_no_longer_fits_is_named_with_its_goal() {
    let sandbox = example("lemma", true);
    sandbox.edit("a.rs", "fact_grows", "fact_is_monotone");
    let failure = &sandbox.verify("").result("factorial")["failures"][0];
    assert_eq!(
        format!("{} {}:{}", failure["kind"], failure["file"], failure["line"]),
        r#""script" "a.script":6"#
    );
    let note = text(&failure["notes"][0]["text"]);
    assert!(
        note.contains("use `fact_grows(i + 1, n)`") && note.contains("product == fact(i)"),
        "{note}"
    );

    let script = fs::read(sandbox.path("a.script")).unwrap();
    assert!(prove(&sandbox, "factorial", "").stdout.contains("no longer fits"));
    assert_eq!(fs::read(sandbox.path("a.script")).unwrap(), script);
}

#[test]
fn a_malformed_script_is_refused_with_its_place_and_kept() {
    let sandbox = example("witness", true);
    sandbox.edit("a.script", "execute", "exectue");
    sandbox.verify("").assert_refused("a.script:4:3: ");
    prove(&sandbox, "four_in_a_row", "auto\nsave\n").assert_refused("did you mean `execute`?");
    assert!(fs::read_to_string(sandbox.path("a.script")).unwrap().contains("instantiate"));
}

const SOURCE: &str = "
#[ensures(result >= n)]
fn at_least(n: u32) -> u32 { n }

#[ensures(result == n)]
fn same(n: u32) -> u32 { at_least(n) }

#[requires(n < 1000)]
#[ensures(result == 2 * n)]
fn double(n: u32) -> u32 {
    let (mut i, mut sum) = (0, 0);
    #[invariant(i <= n)]
    while i < n { i += 1; sum += 2; }
    sum
}

#[logic]
fn twice(n: Int) -> Int { n + n }

#[requires(a == b && forall(|i: usize| i < s.len() ==> s[i] < 10) && (s.len() > 2 || a > 200))]
#[ensures(int(result) == twice(int(b)))]
fn add(a: u8, b: u8, s: &[u8]) -> u16 { a as u16 + b as u16 }
";

#[test]
fn each_step_changes_the_goal_as_it_says() {
    let sandbox = Sandbox::with(SOURCE);
    for (commands, shown, gone) in [
        ("", "a + b == twice(b)", "\\<"),
        ("unfold twice", "a + b == b + b", "== twice(b)"),
        ("rewrite `a == b`", "b + b == twice(b)", "a + b"),
        ("rewrite `a == b` reversed at `b` in `twice(@)`", "a + b == twice(a)", "== twice(b)"),
        ("instantiate with `1`", "s[1] < 10", "\\<"),
        ("split `_ || _`", "goal 2 of 3", "||"),
        ("hide `forall(..)`", "a == b", "forall"),
        ("cut `b < 256`", "b < 256", "== twice(b)"),
        ("cases `b > 3`", "`b > 3` is true", "is false"),
        ("induction `b`", "base", "goal 2 of 2"),
        ("apply eqSymm at `_ == twice(_)`", "twice(b) == a + b", "== twice(b)"),
        ("hide `a == b`\nundo", "a == b", "\\<"),
        ("hide `a == b`\nundo\nredo", "forall", "a == b"),
        ("hide `a == b`\nprune", "\\<", "a + b == "),
        ("rules `a == b`", "rewrite `a == b`", "instantiate"),
    ] {
        let answer =
            last_answer(&sandbox, "add", &format!("execute\ngoal \"postcondition\"\n{commands}"));
        assert!(answer.contains(shown) && !answer.contains(gone), "{commands}\n{answer}");
    }
}

#[test]
fn an_invariant_can_be_changed_and_a_call_inlined() {
    let sandbox = Sandbox::with(SOURCE);
    for (function, fails, succeeds) in [
        ("double", "invariant `i <= n`", "invariant also `sum == 2 * i` variant `n - i`"),
        ("same", "contract at_least", "inline at_least"),
    ] {
        assert_eq!(prove(&sandbox, function, &format!("{fails}\nauto")).code, Some(1));
        let commands = format!("{fails}\nauto\n{succeeds}\nauto\nsave");
        assert_eq!(prove(&sandbox, function, &commands).code, Some(0));
    }
    assert_eq!(
        fs::read_to_string(sandbox.path("a.script")).unwrap(),
        "rustydl script 1\n\nproof double\n  invariant also `sum == 2 * i` variant `n - i`\n  auto\n\n\
         proof same\n  inline at_least\n  auto\n"
    );
    assert_eq!(sandbox.verify("").code, Some(0));
}

#[test]
fn pruning_one_branch_keeps_the_steps_on_another_where_they_were() {
    let steps = "split `_ || _`\ngoal 1\nexecute\ngoal with `{..} \\<{..}\\> _`\ncut `b < 9`";
    let answer = last_answer(&Sandbox::with(SOURCE), "add", &format!("{steps}\nprune 1\ngoals"));
    let goals: Vec<&str> = answer.lines().collect();
    assert!(
        goals.len() == 3 && goals[0].ends_with("case 1") && goals[1].contains("case 2 > show"),
        "{answer}"
    );
}

#[test]
fn a_generic_lemma_is_used_only_where_its_bounds_hold() {
    let sandbox = Sandbox::with(
        "pub trait Void { #[pure] #[ensures(false)] fn void() -> bool; }
         #[lemma] #[ensures(false)] fn absurd<T: Void>() { T::void(); }
         #[ensures(false)] fn bounded<T: Void>() {}
         #[ensures(false)] fn unbounded<T>() {}
         #[ensures(false)] fn plain() {}
         #[lemma] #[ensures(int(N) < int(256))] fn small<const N: u8>() {}
         #[ensures(N < 256)] fn wide<const N: usize>() {}",
    );
    let script =
        ["bounded", "unbounded", "plain"].map(|it| format!("proof {it}\nuse `absurd()`\n"));
    sandbox.write(
        "a.script",
        format!("rustydl script 1\n{}proof wide\nuse `small()`", script.concat()),
    );
    let proved = |run: Run| {
        run.verdicts()
            .split(", ")
            .filter(|it| it.ends_with("proved"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let wanted = "absurd: proved, bounded: proved, small: proved";
    assert_eq!(proved(sandbox.verify("--proofs saved")), wanted);
    for name in ["unbounded", "plain"] {
        fs::copy(
            sandbox.path("saved/a-bounded.steps"),
            sandbox.path(&format!("saved/a-{name}.steps")),
        )
        .unwrap();
    }
    assert_eq!(proved(sandbox.run("check a.rs --proofs saved --format json")), wanted);
}

#[test]
fn an_open_goal_speaks_of_the_source() {
    let answer = last_answer(&Sandbox::with(SOURCE), "double", "invariant `i <= n`\nauto");
    let words = answer.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in ["n < 1000 // precondition, line 8", "i < n // is true, line 13", "in_u32(sum + 2)"]
    {
        assert!(words.contains(line), "{answer}");
    }
    assert!(!answer.contains("tmp") && !answer.contains("in_type"), "{answer}");
}

const STEPS: &str = "step|step|execute|simplify|goal 1|goal 2|goal 3|goal all|undo|redo|prune 7|unroll|\
    hide 1|hide 3|split 2|split 3|split 4|rules 2|show all|state|tree|cut `b < 9`|cases `a > b`|\
    cases `n > 1`|cut `n * n >= n`|instantiate with `a + 1`|rewrite 1|rewrite 1 reversed at `b`|\
    unfold twice|induction `b`|induction `n`|invariant `i <= n`, `sum >= i` variant `n - i`|\
    apply pullOut at `_ + _` right|apply eqSymm at 1|apply cut with phi = `true`|inline at_least|\
    contract at_least|use `at_least(n)`|goal \"postcondition\" with `a == _` left";

/// A step, of which one in four has a stretch replaced by a piece of another.
fn random_step(random: &mut Rng) -> String {
    let steps: Vec<&str> = STEPS.split('|').collect();
    let (mut step, other) =
        (random.choice(&steps).unwrap().to_string(), random.choice(&steps).unwrap());
    if random.u8(..4) == 0 {
        let (start, from) = (random.usize(..step.len()), random.usize(..other.len()));
        let piece = [&other[from..], "é", "`", "@", "..", "99999999999999999999999"]
            [random.usize(..9).saturating_sub(3)];
        step.replace_range(start..random.usize(start..=step.len()), piece);
    }
    step + "\n"
}

/// `FUZZ_ROUNDS` makes it longer.
#[test]
fn random_steps_never_panic_and_replay_as_they_were_seen() {
    let sandbox = Sandbox::with(SOURCE);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap());
    let mut saved_lines = 0;
    for seed in 0..rounds {
        let (mut random, function) =
            (Rng::with_seed(seed), ["add", "double", "add", "same"][seed as usize % 4]);
        let steps: String = (0..60).map(|_| random_step(&mut random)).collect();
        sandbox.write("a.script", "");
        let run = prove(&sandbox, function, &format!("{steps}save\ntree\n"));
        assert!(
            matches!(run.code, Some(0 | 1)) && !run.stdout.contains("a bug"),
            "{seed}: {}{}",
            run.stdout,
            run.stderr
        );
        let script = fs::read_to_string(sandbox.path("a.script")).unwrap();
        let again = prove(&sandbox, function, "tree\n").stdout;
        let tree = |output: &str| output.rsplit_once("> tree\n").map(|it| it.1.to_owned());
        assert!(
            !again.contains("no longer fits") && tree(&again) == tree(&run.stdout),
            "{seed}: {script}\n{again}"
        );
        saved_lines += script.lines().count() as u64;
    }
    assert!(saved_lines > 5 * rounds, "only {saved_lines} lines were saved");
}

#[test]
fn an_open_check_may_fail_and_a_script_names_it_with_either_word() {
    let sandbox = example("lemma", true);
    assert_eq!(sandbox.verify("").result("factorial")["status"], "proved");
    for (old, new, status) in [("may overflow", "can overflow", "proved"), ("can", "must", "open")]
    {
        sandbox.edit("a.script", old, new);
        assert_eq!(sandbox.verify("").result("factorial")["status"], status, "{new}");
    }
    let goals = last_answer(&example("lemma", false), "factorial", "execute\ngoals");
    assert!(goals.contains("`product *= i` may overflow") && !goals.contains(" can "), "{goals}");
}
