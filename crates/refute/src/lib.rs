//! Internal to rustydl, with no stable API: the interpreter and the search for counterexamples.
