//! What other crates cannot do. The first example shows what they can, with the same names.
//!
//! ```
//! use rustydl_verdict::{Evidence, Linked, Obligations, Remarks, Unproved, Verdict};
//! fn read(verdict: &Verdict) -> usize { verdict.assumes().len() }
//! fn withdraw(verdict: &mut Verdict) { verdict.withdraw(Unproved::Open) }
//! fn copy(verdict: Verdict) -> Verdict { verdict.clone() }
//! fn count(obligations: &mut Obligations) -> usize { obligations.len() }
//! fn ask(evidence: &mut Evidence, linked: &mut Linked) -> bool {
//!     evidence.is_closed() && linked.needs_no_search()
//! }
//! fn parse(json: &str) -> Option<Remarks> { serde_json::from_str(json).ok() }
//! ```
//!
//! A verdict cannot be made, raised, given to another function, or rid of an assumption:
//!
//! ```compile_fail,E0451
//! use rustydl_verdict::Verdict;
//! fn copy(verdict: Verdict) -> Verdict {
//!     Verdict { status: rustydl_protocol::Status::Proved, ..verdict }
//! }
//! ```
//! ```compile_fail,E0308
//! use rustydl_verdict::Verdict;
//! fn withdraw(verdict: &mut Verdict) { verdict.withdraw(rustydl_protocol::Status::Proved) }
//! ```
//! ```compile_fail,E0616
//! fn rename(verdict: &mut rustydl_verdict::Verdict) { verdict.heading.name.clear() }
//! ```
//! ```compile_fail,E0616
//! fn clear(verdict: &mut rustydl_verdict::Verdict) { verdict.assumes.clear() }
//! ```
//!
//! No obligation can be left out or replaced:
//!
//! ```compile_fail,E0616
//! fn clear(obligations: &mut rustydl_verdict::Obligations) { obligations.all.clear() }
//! ```
//! ```compile_fail,E0596
//! fn reverse(obligations: &mut rustydl_verdict::Obligations) { obligations.reverse() }
//! ```
//!
//! Evidence cannot be edited:
//!
//! ```compile_fail,E0616
//! fn close(evidence: &mut rustydl_verdict::Evidence) { evidence.shown.closed = true }
//! ```
//! ```compile_fail,E0616
//! fn clear(linked: &mut rustydl_verdict::Linked) { linked.statement.contracts.assumes.clear() }
//! ```
//!
//! None of them can be read from text:
//!
//! ```compile_fail,E0277
//! fn parse(json: &str) -> Option<rustydl_verdict::Evidence> { serde_json::from_str(json).ok() }
//! ```
//! ```compile_fail,E0277
//! fn parse(json: &str) -> Option<rustydl_verdict::Linked> { serde_json::from_str(json).ok() }
//! ```
//! ```compile_fail,E0277
//! fn parse(json: &str) -> Option<rustydl_verdict::Verdict> { serde_json::from_str(json).ok() }
//! ```
