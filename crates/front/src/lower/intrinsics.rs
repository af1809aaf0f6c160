//! The functions of the models' module `intrinsics`.

use rustydl_logic::{Term, Ty};

use super::{Lowered, Lowering};
use crate::types::Type;

impl Lowering<'_> {
    /// `ty` is the type of the result.
    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        generics: &[Type],
        args: &[Term],
        _ty: Ty,
    ) -> Lowered<Term> {
        match (name, generics, args) {
            ("same", [from, to], [value]) if from == to => Ok(*value),
            _ => self.unsupported(format!("the intrinsic `{name}`")),
        }
    }
}
