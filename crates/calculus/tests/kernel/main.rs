//! Steps that the kernel accepts, each beside near misses that it refuses. The strategy never tries
//! most of these misses, but a script or a saved proof can.

mod bench;
mod calls;
mod certificates;
mod loops;
mod proofs;
mod summaries;
mod taclets;
mod updates;
