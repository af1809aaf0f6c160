//! The one module that knows the shape of rustc's `-Zunpretty` text.
//!
//! The text is unstable, so everything here fails closed: what is not recognised is an error or an
//! `Unknown` node, never a guess. A text is first condensed and indexed; an item or a body is
//! parsed only when it is asked for.

mod atoms;
mod bodies;
mod items;
mod patterns;
pub mod surface;
mod tree;
mod types;

use std::ops::Range;

use rustydl_driver::SECTION;

use crate::types::DefId;
pub use atoms::map_positions;
pub use bodies::read_body;
pub use items::{Outline, outline, read_item};
pub use tree::{Read, Unreadable};
pub use types::path_segments;

pub fn sections(text: &str) -> Read<Vec<(DefId, Range<usize>)>> {
    let mut starts: Vec<usize> = memchr::memchr_iter(SECTION as u8, text.as_bytes()).collect();
    if starts.first().map_or(!text.trim().is_empty(), |&first| first != 0) {
        return tree::unreadable("a definition", text);
    }
    starts.push(text.len());
    let section = |bounds: &[usize]| {
        let section = &text[bounds[0] + 1..bounds[1]];
        match section
            .split_once('\n')
            .and_then(|(line, tree)| Some((line.strip_suffix(':')?, tree)))
        {
            Some((header, tree)) => Ok((atoms::def_id(header)?, bounds[1] - tree.len()..bounds[1])),
            None => tree::unreadable("a definition", section),
        }
    };
    starts.windows(2).map(section).collect()
}
