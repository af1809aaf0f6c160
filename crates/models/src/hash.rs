use crate::intrinsics::Opaque;

pub struct RandomState(Opaque);
