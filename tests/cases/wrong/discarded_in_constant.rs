// `let _ = ..` evaluates its operand, in a constant too.
const K: u8 = 0;
const WRITTEN: u8 = { let mut x = 1; let _ = (K, { x = 5 }); x };
const KEPT: u8 = { let x = 1; x + K };
//@ fails
pub fn skipped() { assert!(WRITTEN == 1); }
//@ holds
pub fn kept() { assert!(KEPT == 1); }
