//! Internal to rustydl, with no stable API: the rule base.
