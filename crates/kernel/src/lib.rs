//! Internal to rustydl, with no stable API: the proof checker.
