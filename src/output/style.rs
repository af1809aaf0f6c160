//! Colours. The streams remove them where they are not wanted.

use anstyle::{AnsiColor, Style};
use rustydl_protocol::Status;

pub const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const SUCCESS: Style = AnsiColor::BrightGreen.on_default().bold();
pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

pub fn of_status(status: Status) -> Style {
    match status {
        Status::Proved => SUCCESS,
        Status::Refuted | Status::Open => ERROR,
        Status::Trusted | Status::Conditional | Status::Unsupported => WARNING,
    }
}
