use crate::intrinsics::Opaque;

pub struct Error(Opaque);
