//! Internal to rustydl, with no stable API: a first-order solver that writes certificates.
