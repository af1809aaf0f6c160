//! What the lowering refuses rather than guess.

use crate::sandbox::{Run, Sandbox, text};

#[track_caller]
fn assert_unsupported(run: &Run, name: &str, line: u64, reason: &str) {
    let result = run.result(name);
    let failure = &result["failures"][0];
    assert_eq!(result["status"], "unsupported", "{result}");
    assert!(text(&failure["message"]).contains(reason) && failure["line"] == line, "{result}");
}

#[test]
fn a_literal_that_cannot_keep_its_value_is_refused_at_its_place() {
    let sandbox = Sandbox::with(
        "
pub fn in_ghost_code(x: u8) {
    ghost! { let _is_small = x < 300; }
}
#[lemma]
fn in_a_pattern(x: u8) {
    if let 0x100 = x {}
}
#[requires(int(x) < 1 << 32)]
pub fn shifted(x: u64) {}",
    );
    let run = sandbox.verify("--all");
    assert_unsupported(&run, "in_ghost_code", 3, "`300`, which does not fit its type `u8`");
    assert_unsupported(&run, "in_a_pattern", 7, "`256`, which does not fit its type `u8`");
    assert_unsupported(&run, "shifted", 9, "a shift by 32 bits");
}

#[test]
fn literals_of_a_side_file_do_not_wrap() {
    let sandbox = Sandbox::new();
    let names = ["fits", "overflows", "in_range", "by_constant"];
    let function = |name| format!("pub fn {name}(x: u8, y: u8) -> u8 {{ x + y }}\n");
    sandbox.write("a.rs", names.map(function).concat());
    sandbox.write(
        "a.specs",
        "const LIMIT: u8 = 300;
         #[requires(x + y < 256 && matches!(x + y, 0..300))] fn fits();
         #[requires(x + y < 300)] fn overflows();
         #[requires(matches!(x + y, 0..300))] fn in_range();
         #[requires(x + y < LIMIT)] fn by_constant();",
    );
    assert_eq!(
        sandbox.verify("--all --specs a.specs").verdicts(),
        "fits: proved, overflows: refuted, in_range: refuted, by_constant: unsupported"
    );
}

#[test]
fn an_impl_that_cannot_run_does_not_meet_its_trait() {
    let sandbox = Sandbox::with(
        "
pub trait Size {
    #[pure]
    fn size(&self) -> u8;
}
impl Size for u8 {
    #[logic]
    fn size(&self) -> u8 { 1 }
}
impl Size for u16 {
    fn size(&self) -> u8 { 2 }
}",
    );
    let run = sandbox.verify("--all");
    assert_unsupported(&run, "<u8 as Size>::size", 8, "an impl that cannot run");
    assert_eq!(run.result("<u16 as Size>::size")["status"], "proved");
}

#[test]
fn an_external_specification_is_used_only_within_its_bounds() {
    let sandbox = Sandbox::with(
        "
pub trait Tiny {}
impl Tiny for u8 {}
#[extern_spec(std::mem)]
#[ensures(result == 1)]
fn size_of<T: Tiny>() -> usize;
pub fn tiny() { assert!(std::mem::size_of::<u8>() == 1) }
pub fn large() { assert!(std::mem::size_of::<u64>() == 1) }
pub fn any<T>() { assert!(std::mem::size_of::<T>() == 1) }",
    );
    let run = sandbox.verify("--all");
    let is_proved = |name| run.result(name)["status"] == "proved";
    assert_eq!(["tiny", "large", "any"].map(is_proved), [true, false, false]);
}
