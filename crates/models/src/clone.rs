use crate::intrinsics::ClonesAfresh;
use crate::num::Scalar;

fn clone_from<T: Clone + ClonesAfresh>(target: &mut T, source: &T) {
    let _ = <T as Clone>::clone_from;
    *target = source.clone();
}

fn clone<T: Scalar>(value: &T) -> T {
    let _ = <T as Clone>::clone;
    *value
}

mod references {
    fn clone<'a, T: ?Sized>(reference: &&'a T) -> &'a T {
        let _ = <&T as Clone>::clone;
        *reference
    }
}
