//! The proof workbench and the HTML report. Internal to rustydl, with no stable API. Not trusted.
//!
//! The page is built from `web/` into `page/`.
//!
//! - The server's process holds plain data alone: no program, term or proof. All that lives in the
//!   desk, a second process, which each reload replaces.
//! - The desk may end at any moment. The server keeps the script of each session, and restores it.
//! - A command that fails or is stopped changes nothing.
//! - No request names a path on disk.

mod backend;
mod desk;
mod guard;
mod http;
mod messages;
mod overview;
mod page;
mod report;
mod server;
mod state;
mod watch;

pub use desk::{Loaded, serve_desk};
pub use messages::Refusal;
pub use report::report;
pub use server::Server;
pub use state::Workbench;
