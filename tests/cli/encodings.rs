//! Our own formats, as Windows and its editors save them.

use std::fs;

use crate::sandbox::{Sandbox, repository};

/// The same text with a byte-order mark and CRLF, in UTF-8 and in both orders of UTF-16.
fn spellings(text: &str) -> [Vec<u8>; 3] {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn a_problem_keeps_its_verdict_and_its_columns() {
    let sandbox = Sandbox::new();
    for bytes in spellings("// Größe\n\\problem { \\forall int x; x < x + 1 }\n") {
        sandbox.write("a.key", bytes);
        assert_eq!(sandbox.run("verify a.key").code, Some(0));
    }
    for bytes in spellings("\n/* 大 */ \\problem { missing }\n") {
        sandbox.write("a.key", bytes);
        sandbox.run("verify a.key").assert_refused("a.key:2:20");
    }
}

#[test]
fn a_side_file_keeps_its_verdict_and_its_columns() {
    let sandbox = Sandbox::with("pub fn größe(n: u8) -> u8 { n + 1 }");
    for bytes in spellings("#[requires(n < 255)]\nfn größe(n: u8) -> u8;\n") {
        sandbox.write("specs.rs", bytes);
        assert_eq!(sandbox.verify("--specs specs.rs").verdicts(), "größe: proved");
    }
    for bytes in spellings("\n/* 大 */ fn missing();\n") {
        sandbox.write("specs.rs", bytes);
        sandbox.verify("--specs specs.rs").assert_refused("specs.rs:2:12");
    }
}

#[test]
fn a_script_and_its_saved_proof_keep_their_verdict() {
    let example = |name| fs::read_to_string(repository().join("examples/scripts").join(name));
    let sandbox = Sandbox::new();
    sandbox.write("a.rs", example("witness.rs").unwrap());
    for bytes in spellings(&example("witness.script").unwrap()) {
        sandbox.write("a.script", bytes);
        assert_eq!(sandbox.verify("--proofs saved").verdicts(), "four_in_a_row: proved");
    }
    let [saved] = &sandbox.files_under("saved")[..] else { panic!("one proof is saved") };
    for bytes in spellings(&fs::read_to_string(saved).unwrap()) {
        fs::write(saved, bytes).unwrap();
        let run = sandbox.run("check a.rs --proofs saved --format json");
        assert_eq!(run.verdicts(), "four_in_a_row: proved");
    }
}
