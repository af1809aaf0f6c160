// The stand-in for a reference that has no value yet need not hold a value of its type.
use rustydl_contracts::*;

pub enum Never {}

//@ fails
#[verified]
pub fn dead_stand_in(n: u8, mut o: Option<Never>) {
    let (mut x, mut y) = (0u8, 0u8);
    let (mut q, mut s) = (&mut x, &mut y);
    let mut p: &mut Never;
    let mut i = 0;
    #[invariant(true)]
    while i < n {
        if let Some(v) = &mut o {
            p = v;
        }
        let t = q;
        q = s;
        s = t;
        i += 1;
    }
    let mut j = 0;
    #[invariant(true)]
    while j < n {
        if let Some(v) = &mut o {
            p = v;
            let _q = &mut *p;
        }
        j += 1;
    }
    assert!(false);
}
// run: dead_stand_in(0, None)

//@ holds
pub fn one_that_has_a_value_keeps_its_type(n: u8) -> u16 {
    let (mut x, mut y) = (0u8, 0u8);
    let (mut q, mut s) = (&mut x, &mut y);
    for _ in 0..n {
        (q, s) = (s, q);
    }
    for _ in 0..n {
        *q /= 2;
    }
    *q as u16 + 1000
}
