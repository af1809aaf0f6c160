//! Internal to rustydl, with no stable API: sorts, terms, updates, programs and sequents.
