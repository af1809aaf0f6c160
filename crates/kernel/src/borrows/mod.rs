//! Which places a `&mut` may stand for, and so what a loop or a call may have changed.

pub(crate) mod arguments;
pub(crate) mod footprint;
pub(crate) mod history;
pub(crate) mod places;
pub(crate) mod stand_ins;
pub(crate) mod unknown;
