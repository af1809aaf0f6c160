//! Internal to rustydl, with no stable API: loading, verifying, stepping and saving.
