//! Depends on `base64`, so that cargo fetches the source that `specs.rs` speaks of.
