//! Internal to rustydl, with no stable API: the proof workbench and the HTML report.
//!
//! The page is built from `web/` into `page/`.

mod guard;
mod http;
mod overview;
mod page;
mod protocol;
mod report;
mod server;
mod state;
mod watch;

pub use report::report;
pub use server::Server;
pub use state::{Loaded, Workbench};
