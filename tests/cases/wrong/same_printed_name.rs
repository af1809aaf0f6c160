// Two traits of one name give two associated types, and so two constants.
pub mod input {
    pub trait Port {
        type Word;
    }
}
pub mod output {
    pub trait Port {
        type Word;
    }
}
pub trait Bytes {
    const BYTES: u8;
}
impl Bytes for u8 {
    const BYTES: u8 = 1;
}
impl Bytes for u16 {
    const BYTES: u8 = 2;
}
impl input::Port for () {
    type Word = u8;
}
impl output::Port for () {
    type Word = u16;
}

//@ fails
pub fn spare_bytes<P: input::Port + output::Port>() -> u8
where
    <P as input::Port>::Word: Bytes,
    <P as output::Port>::Word: Bytes,
{
    <<P as input::Port>::Word as Bytes>::BYTES - <<P as output::Port>::Word as Bytes>::BYTES
}

//@ holds
pub fn no_spare_bytes<P: input::Port + output::Port>() -> u8
where
    <P as input::Port>::Word: Bytes,
{
    <<P as input::Port>::Word as Bytes>::BYTES - <<P as input::Port>::Word as Bytes>::BYTES
}

pub struct Word;

//@ fails
pub fn parameter_named_like_a_struct<Word>() -> u8
where
    (Word, Word): Bytes,
    (Word, crate::Word): Bytes,
{
    <(Word, Word)>::BYTES - <(Word, crate::Word)>::BYTES
}

pub mod own {
    pub struct Vec<T>(pub T);
}

//@ fails
pub fn struct_named_like_one_of_std<T>() -> u8
where
    Vec<T>: Bytes,
    own::Vec<T>: Bytes,
{
    <Vec<T>>::BYTES - <own::Vec<T>>::BYTES
}

//@ holds
pub fn local_types_of_one_name() {
    let first = {
        struct Local;
        impl Bytes for Local {
            const BYTES: u8 = 1;
        }
        Local::BYTES
    };
    let second = {
        struct Local;
        impl Bytes for Local {
            const BYTES: u8 = 2;
        }
        Local::BYTES
    };
    assert!(first == 1 && second == 2);
}
