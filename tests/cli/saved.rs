//! `verify --proofs` and `check`.

use std::fs;

use fastrand::Rng;
use siphasher::sip128::SipHasher13;

use crate::sandbox::{Run, Sandbox, text};

const SOURCE: &str = "#[requires(n < 100)]\n#[ensures(result > n)]\nfn f(n: u8) -> u8 { n + 1 }";
const FILE: &str = "saved/a-f.steps";

fn saved(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(source);
    let run = sandbox.verify("--proofs saved");
    assert_eq!(run.code, Some(0), "{run:#?}");
    sandbox
}

fn check(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.run(&format!("check a.rs --proofs saved --format json {arguments}"))
}

#[track_caller]
fn assert_rejected(run: &Run, reason: &str) {
    let result = run.result("f");
    let message = text(&result["failures"][0]["message"]);
    assert!(
        run.code == Some(1) && result["status"] == "open" && message.contains(reason),
        "{result}"
    );
}

/// The text with the last line that `docs/formats.md` asks for.
pub fn signed(body: &str) -> String {
    format!("{body}end {:032x}\n", SipHasher13::new().hash(body.as_bytes()).as_u128())
}

pub fn body(proof: &str) -> &str {
    &proof[..proof.rfind("end ").unwrap()]
}

#[test]
fn a_bad_file_is_rejected_with_the_reason() {
    let sandbox = saved(SOURCE);
    let good = fs::read_to_string(sandbox.path(FILE)).unwrap();
    let without_last_step = &good[..good.rfind("step ").unwrap()];
    for (content, reason) in [
        (String::new(), "is empty"),
        ("hello\n".into(), "is not a saved proof"),
        (good[..good.len() / 2].into(), "is cut short"),
        (good.replacen("step 0", "step 1", 1), "has been edited"),
        (good.replacen("proof 2", "proof 3", 1), "a newer format, version 3"),
        (signed(without_last_step), "leaves 1 open goal"),
        (signed(&body(&good).replacen("step 0", "step 77", 1)), "is stale: in line"),
        (signed(&format!("{}obligation\n", body(&good))), "an obligation that is gone"),
        (signed(&format!("{without_last_step}step 0 oracle \"z3\"\n")), "in line"),
    ] {
        sandbox.write(FILE, content);
        assert_rejected(&check(&sandbox, ""), reason);
    }
    fs::remove_file(sandbox.path(FILE)).unwrap();
    assert_rejected(&check(&sandbox, ""), "is missing");
    sandbox.run("check a.rs --proofs nowhere").assert_refused("cannot read nowhere");
}

#[test]
fn a_proof_survives_moved_lines_and_windows_line_ends() {
    let sandbox = saved(SOURCE);
    sandbox.set(&format!("// Moved.\nfn other() {{}}\n{}", SOURCE.replace("{ ", "{\n")));
    sandbox.edit(FILE, "\n", "\r\n");
    assert_eq!(check(&sandbox, "").verdicts(), "f: proved");
}

#[test]
fn a_proof_of_other_code_or_under_other_options_is_rejected() {
    let sandbox = saved(SOURCE);
    assert_rejected(&check(&sandbox, "--ignore-overflow"), "was made with");
    for (old, new) in
        [("n + 1", "n + 0"), ("n < 100", "n <= 255"), ("result > n", "result > n + 1")]
    {
        sandbox.set(&SOURCE.replace(old, new));
        assert_rejected(&check(&sandbox, ""), "is stale");
    }
}

#[test]
fn a_failed_run_saves_its_open_proof_beside_the_good_one() {
    let sandbox = saved(SOURCE);
    let good = fs::read(sandbox.path(FILE)).unwrap();
    sandbox.edit("a.rs", "n + 1", "n");
    assert_eq!(sandbox.verify("--proofs saved").code, Some(1));
    assert_eq!(fs::read(sandbox.path(FILE)).unwrap(), good);
    assert!(check(&sandbox, "").stdout.contains("a-f.open.steps is unfinished"));
    sandbox.set(SOURCE);
    assert_eq!(check(&sandbox, "").code, Some(0));
    assert_eq!(sandbox.verify("--proofs saved").code, Some(0));
    assert!(!sandbox.path("saved/a-f.open.steps").exists());
}

#[test]
fn a_callers_proof_counts_only_with_its_callees() {
    let sandbox = saved(&format!("{SOURCE}\n#[ensures(result > 1)]\nfn g() -> u8 {{ f(1) }}"));
    fs::remove_file(sandbox.path(FILE)).unwrap();
    assert_eq!(check(&sandbox, "-f g").verdicts(), "g: conditional");
}

const HELPERS: &str = "#[logic]\nfn twice(n: Int) -> Int { n + n }\n\
    #[requires(n < 9)]\n#[ensures(result == n + 1)]\nfn next(n: u8) -> u8 { n + 1 }\n";

/// Functions called `NAME`, each with a piece of its text and a replacement that makes it wrong.
const TWINS: [[&str; 3]; 4] = [
    [
        "#[requires(n < 99)]\n#[ensures(int(result) == twice(int(n)))]\nfn NAME(n: u8) -> u8 {\n\
         let (mut i, mut sum) = (0, 0);\n#[invariant(i <= n && sum == 2 * i)]\n#[variant(n - i)]\n\
         while i < n { i += 1; sum += 2; }\nsum }",
        "n < 99",
        "n < 199",
    ],
    [
        "#[requires(i < 4 && forall(|j: usize| j < 4 ==> a[j] < 8))]\n\
         #[ensures(forall(|j: usize| j < 4 ==> a[j] < 9))]\n\
         fn NAME(a: &mut [u8; 4], i: usize) { let p = &mut a[i]; *p = next(*p); }",
        "a[j] < 8",
        "a[j] < 9",
    ],
    [
        "#[ensures(result <= 9)]\nfn NAME(o: Option<u8>, up: bool) -> u8 {\n\
         let n = match o { Some(n) => n % 9, None => 0 };\nlet m = if up { n + 1 } else { n };\nm }",
        "result <= 9",
        "result <= 8",
    ],
    [
        "#[requires(a <= 15 && b <= a)]\n#[ensures(result >= b * b)]\nfn NAME(a: u8, b: u8) -> u8 { a * b }",
        "a <= 15",
        "a <= 16",
    ],
];

/// Drops, repeats or exchanges a few lines or words, or changes a number.
fn damaged(proof: &str, random: &mut Rng) -> String {
    let mut lines: Vec<String> = body(proof).lines().map(str::to_owned).collect();
    for _ in 0..random.usize(1..4) {
        let (at, from) = (random.usize(3..lines.len()), random.usize(3..lines.len()));
        let other = lines[from].clone();
        let mut words: Vec<String> = lines[at].split(' ').map(str::to_owned).collect();
        let word = random.usize(..words.len());
        match (random.u8(..12), words[word].trim_start_matches('!').parse::<i64>()) {
            (0, _) => drop(lines.remove(at)),
            (1, _) => lines.insert(at, other),
            (2, _) => lines.swap(at, from),
            (kind, number) => {
                words[word] = match (kind, number) {
                    (3, _) => random
                        .choice(["", ";", "-", "-1", "4294967295", "\"é\"", "!0"])
                        .unwrap()
                        .into(),
                    (4, Ok(number)) => format!("!{number}"),
                    (5..9, Ok(number)) => (number + random.i64(-3..4)).to_string(),
                    _ => other.split(' ').cycle().nth(word).unwrap().to_owned(),
                };
                lines[at] = words.join(" ");
            }
        }
    }
    signed(&(lines.join("\n") + "\n"))
}

/// The checksums are made right again, so the reader and the kernel see all of the damage.
/// `FUZZ_ROUNDS` makes it longer.
#[test]
fn damaged_proofs_never_panic_and_never_prove_a_wrong_twin() {
    const COPIES: usize = 100;
    let source = |copies: usize, is_wrong: bool| {
        let function = |index: usize| {
            let [text, right, wrong] = TWINS[index % TWINS.len()];
            text.replace("NAME", &format!("f{index}"))
                .replace(right, if is_wrong { wrong } else { right })
        };
        HELPERS.to_owned() + &(0..copies * TWINS.len()).map(function).collect::<Vec<_>>().join("\n")
    };
    let sandbox = saved(&source(1, false));
    let file = |index: usize| format!("saved/a-f{index}.steps");
    let read = |index| fs::read_to_string(sandbox.path(&file(index))).unwrap();
    let proofs: Vec<String> = (0..TWINS.len()).map(read).collect();
    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap()) {
        let mut random = Rng::with_seed(seed);
        for index in 0..COPIES * TWINS.len() {
            sandbox.write(&file(index), damaged(&proofs[index % TWINS.len()], &mut random));
        }
        for is_wrong in [false, true] {
            sandbox.set(&source(COPIES, is_wrong));
            let run = check(&sandbox, "");
            let mut results = run.results();
            results.retain(|result| text(&result["name"]).starts_with('f'));
            assert_eq!(results.len(), COPIES * TWINS.len());
            for result in &results {
                let is_refused =
                    result["status"] == "open" && result["failures"][0]["kind"] == "proof";
                assert!(
                    is_refused || !is_wrong && result["status"] == "proved",
                    "{seed}: {result}"
                );
            }
            let by_the_kernel = run.stdout.matches("is refused").count();
            assert!(
                by_the_kernel > COPIES / 2,
                "only {by_the_kernel} files got as far as the kernel"
            );
        }
    }
}
