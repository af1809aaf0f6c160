//! Internal to rustydl, with no stable API: readers for formulas, taclets and problem files.
