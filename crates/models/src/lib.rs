//! The standard library, as the verifier sees it.
