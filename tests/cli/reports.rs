//! What people read. `UPDATE_EXPECT=1` rewrites the snapshots.

use expect_test::{Expect, expect};

use crate::sandbox::Sandbox;

/// Leaves out steps and times, which are in brackets at the end of a status line.
pub fn timeless(report: &str) -> String {
    let trim = |line: &str| match line.rsplit_once(" (") {
        Some((head, figures)) if figures.ends_with(" ms)") || figures.ends_with(" s)") => {
            let remark = figures.split_once("; ").map(|(remark, _)| format!(" ({remark})"));
            format!("{head}{}\n", remark.unwrap_or_default())
        }
        _ => format!("{line}\n"),
    };
    report.lines().map(trim).collect()
}

fn check(source: &str, options: &str, expected: Expect) {
    let run = Sandbox::with(source).run(&format!("verify a.rs {options}"));
    assert_eq!(run.stderr, "");
    expected.assert_eq(&timeless(&run.stdout));
}

#[test]
fn unsupported_constructs_are_ranked() {
    let source = "
pub fn half(x: f32) -> f32 { x / 2.0 }
pub fn third(x: f32) -> f32 { x / 3.0 }
pub unsafe fn read(p: *const u8) -> u8 { unsafe { *p } }";
    check(
        source,
        "",
        expect![[r#"
         unsupported half
        error[unsupported]: not supported: floating-point numbers (`f32`)
         --> a.rs:2:1
          |
        2 | pub fn half(x: f32) -> f32 { x / 2.0 }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^

         unsupported third
        error[unsupported]: not supported: floating-point numbers (`f32`)
         --> a.rs:3:1
          |
        3 | pub fn third(x: f32) -> f32 { x / 3.0 }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^

         unsupported read
        error[unsupported]: not supported: a raw pointer
         --> a.rs:4:1
          |
        4 | pub unsafe fn read(p: *const u8) -> u8 { unsafe { *p } }
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^


           functions blocked by
                   2 floating-point numbers (`f32`) (a.rs:2:1)
                   1 a raw pointer (a.rs:4:1)

            finished 3 unsupported
    "#]],
    );
}
