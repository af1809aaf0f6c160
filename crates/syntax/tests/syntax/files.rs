//! The sections of `.key` files.

use rustydl_kernel::Integers;
use rustydl_logic::Source;
use rustydl_logic::decode;
use rustydl_syntax::{Goal, KeyFile};

use crate::{assert_refused, problem, read};

const DECLARATIONS: &str = r"
    \programVariables { k: u8; p: &mut u8; buf: [i64; 3]; }
    \predicates { ready; even(int); }
    \functions { pick<[E]>(E, E) -> E; bag -> Bag<[int, const 2]>; red -> Colour; }
    \datatypes { Chain = Stop | Link(v: int, rest: Chain); }
    \sorts { Colour; \generic G; Bag<[E, const N: int]>; }";

fn declared(formula: &str) -> rustydl_syntax::Result<String> {
    let sequent = problem(&format!("{DECLARATIONS} \\problem {{ {formula} }}"))?;
    Ok(sequent.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn the_grammar_of_key_has_its_own_precedence() {
    for (written, printed) in [
        ("6 * 3 / 2 = k % 2", "==> 6 * div(3, 2) == mod(k, 2)"),
        ("\\forall int n; n > 0 -> ready", "==> forall(|n: int| n > 0) -> ready"),
        ("{k := 1} k = k", "==> {k := 1} k == k"),
        ("!k = 1 & ready", "==> k != 1 && ready"),
        ("ready, even(k) ==>", "ready, even(k) ==>"),
        ("==> ready, prec(k, 2)", "==> ready, 0 <= k && k < 2"),
        ("{p *-> 1 || skip} derefM<[int]>(p) = 1", "<is a place>(p) ==> {p *-> 1 || skip} *p == 1"),
        ("len<[int, const 3]>(buf) = usize_MAX", "==> 3 == u64::MAX"),
        ("pick<[Colour]>(red, red) = red", "==> pick<[Colour]>(red, red) == red"),
        ("v(Link(1, Stop)) = 1", "==> (Chain::Link { v: 1, rest: Chain::Stop } as Link).v == 1"),
        (
            "get<[Tuple2<[int, bool]>, bool]>(tpl2<[int, bool]>(1, TRUE), Tuple$1<[bool]>)",
            "==> (1, true).1",
        ),
    ] {
        assert_eq!(declared(written).unwrap_or_else(|error| error.to_string()), printed);
    }
}

#[test]
fn ill_sorted_problems_are_refused() {
    for (written, place, reason) in [
        ("k = red", "red", "of the sort `Colour`, but should be of the sort `int`"),
        ("derefM<[bool]>(p) = 1", "derefM<[bool]>(p)", "do not fit"),
        ("arr_get<[int, const 4]>(buf, 0) = 1", "arr_get<[int, const 4]>(buf, 0)", "do not fit"),
        ("refM(arrPlace(p, 0)) = p", "arrPlace(p, 0)", "does not take"),
        ("pick(1, 2) = 1", "pick(1, 2)", "takes 1 argument"),
        ("ready -> ready || ready", "ready -> ready", "should be an update"),
        ("\\forall G g; ready", "G", "definite sort"),
        ("old(k) = k", "old(k) = k", "no meaning"),
        ("\\<{ k = 1; } } fn f() { { }\\> ready", "{ k = 1; } } fn f() { { }", "one Rust block"),
    ] {
        assert_refused(declared(written), place, reason);
    }
}

#[test]
fn wrong_declarations_are_refused() {
    for (text, place, reason) in [
        (r"\functions { f -> int; } \predicates { f; }", "f", "declared twice"),
        (r"\sorts { int; }", "int", "built in"),
        (r"\functions { f -> Colr; } \sorts { Colour; }", "Colr", "unknown sort"),
        (r"\sorts { B \extends Colr; }", "Colr", "unknown sort"),
        (r"\datatypes { Loop = Next(rest: Loop); }", "Loop", "no finite value"),
        (r"\problem { true } \problem { false }", r"\problem", "one goal"),
        (r"\problme { true }", r"\problme", r"did you mean `\problem`?"),
        (r#"\profile "Java Profile";"#, r#"\profile "Java Profile""#, "unknown profile"),
        (r"\include rules;", "rules", "there is no rules.key"),
        (r"\problem { \<{ x = 1; } true }", r"\<", r"has no `\>`"),
        ("/* open", "/*", "never ends"),
    ] {
        assert_refused(read(text), place, reason);
    }
}

#[test]
fn options_override_settings() {
    let options = |text: &str| read(text).unwrap().choices.options();
    let checked = r#"\settings { Choice: { "intRules": "intRules:rustSemantics", }, // why
        "Strategy": { "Timeout": -1, "options": { a: [1.5, true] } } }"#;
    assert_eq!(options("").integers, Integers::Unchecked);
    assert_eq!(options(checked).integers, Integers::Checked);
    let overridden =
        options(&format!(r"{checked} \withOptions intRules:ignoreOverFlow, architecture:A16;"));
    assert_eq!((overridden.integers, overridden.pointer_bits), (Integers::Unchecked, 16));
}

#[test]
fn a_misspelt_option_is_an_error() {
    for (text, place, reason) in [
        (r"\withOptions intRules:ignoreOverflow;", "intRules:ignoreOverflow", "unknown choice"),
        (r"\withOptions intRule:rustSemantics;", "intRule:rustSemantics", "mean `intRules`?"),
        (r"\withOptions panics:allow, panics:ignore;", "panics:ignore", "two values"),
        (r#"\settings { "Choise": {} }"#, r#""Choise""#, "mean `Choice`?"),
        (
            r#"\settings { Choice: { intRules: "panics:allow" } }"#,
            r#""panics:allow""#,
            "unknown choice",
        ),
        (r"\rules(panics:alow) {}", "panics:alow", "unknown choice"),
    ] {
        assert_refused(read(text), place, reason);
    }
}

#[test]
fn a_modality_ends_only_outside_comments_and_literals() {
    let block = r##"{ 'a: loop { break 'a; } /* /* \> */ \> */ ("\\>", r#"" \>"#, '}'); }"##;
    let file =
        read(&format!(r"\problem {{ \<{block}\> \box {{}} \endmodality true }} \proof {{ ( § "))
            .unwrap();
    let Some(Goal::Problem(problem)) = file.goal else { panic!("no problem") };
    assert_eq!(
        problem.programs.iter().map(|it| it.text().trim()).collect::<Vec<_>>(),
        [block, "{}"]
    );
    assert!(file.proof.is_some());
}

#[test]
fn an_included_file_declares_but_does_not_choose() {
    let including = |included: &str| {
        let source = |text: &str| Source::new("a.key".into(), text.into(), false);
        let main = source(r#"\include "b.key"; \problem { ready }"#);
        KeyFile::read(main, &mut |_, _| Ok(Some(source(included))), &[])
    };
    assert!(including(r"\predicates { ready; }").unwrap().scope.formula("ready").is_ok());
    assert_refused(including(r"\withOptions panics:ignore;"), r"\withOptions", "included file");
    assert_refused(including(r"\include again;"), "again", "more than 64 deep");
}

#[test]
fn every_encoding_gives_the_same_text() {
    let (text, windows) = ("\\problem {\n größe ≤ 1 }\n", "\\problem {\r\n größe ≤ 1 }\r\n");
    for saved in [text.to_owned(), windows.to_owned(), format!("\u{feff}{windows}")] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(bytes).collect();
        for bytes in [saved.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
        {
            assert_eq!(decode(&bytes).as_deref(), Ok(text));
        }
    }
    assert_eq!(decode(b"ab\ngr\xf6\xdfe").unwrap_err(), "line 2 is neither UTF-8 nor UTF-16");
    assert!(decode(b"\xff\xfea\0b").is_err());
}
